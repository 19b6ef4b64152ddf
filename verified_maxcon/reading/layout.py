"""Find where a table's values begin, and which column holds them."""

import math
import re
from dataclasses import dataclass

from ..errors import InputError
from .notation import is_damaged_value, is_gap, is_number
from .options import Column, Options, fault, line_of, quote, warn
from .rows import SPACE, WHOLE_LINE, Row, same_name, usual_width
from .times.spellings import is_time


@dataclass
class Layout:
    """The rows that open a table. Comments are left out, unless one serves as the header."""

    name: str
    delimiter: str
    titles: list[Row]
    header: Row | None
    body: list[Row]
    width: int  # cells in each row of values

    @property
    def names(self) -> list[str]:
        return self.header.cells if self.header else []

    @property
    def columns(self) -> int:
        """The width, less the empty columns that a delimiter at the end of each line makes."""
        return max(1, *(row.filled for row in [*self.body, self.header] if row))


def find_layout(name: str, rows: list[Row], delimiter: str, options: Options) -> Layout:
    """Tell the titles, the header and the body apart, among the opening rows of a table."""
    live = _with_row_names([row for row in rows if not row.is_comment], delimiter)
    width = usual_width([row for row in live if row.line >= (options.first or 1)])
    if delimiter != WHOLE_LINE and not options.first:
        width = usual_width([row for row in live if len(row.cells) > 1]) or width
    header = _named_header(live, width, options)
    if options.first:
        start = sum(row.line < options.first for row in live)
        above = [row for row in live[:start] if len(row.cells) == width]
        header = header or next(iter(above), None)
    elif header:
        start = live.index(header) + 1
    else:
        start, header = _start(name, live, width, delimiter, options)
    if start == len(live):
        raise InputError(f"{name}: there are no values")
    titles = [row for row in live[:start] if row is not header]
    header = header or _commented_header(rows, live[start], options)
    return Layout(name, delimiter, titles, header, live[start:], width or len(live[start].cells))


def _with_row_names(rows: list[Row], delimiter: str) -> list[Row]:
    """Widen the header of a table from R, which has no cell above the names of the rows."""
    if len(rows) < 2 or any(len(row.cells) != len(rows[0].cells) + 1 for row in rows[1:]):
        return rows
    header, *body = rows
    all_quoted = header.text.count('"') == 2 * len(header.cells)
    quoted_names = all_quoted and all(row.text.startswith('"') for row in body)
    counted = delimiter == "\t" and all(row.cells[0] == str(i) for i, row in enumerate(body, 1))
    if header.has_number or not (quoted_names or counted):
        return rows
    return [header._replace(cells=["", *header.cells]), *body]


def _named_header(rows: list[Row], width: int, options: Options) -> Row | None:
    """Return the row with the column's name. A title that repeats it gives way to a fuller row."""
    matches = []
    for row in rows:
        if any(same_name(cell, options.column) for cell in row.cells) and row.line < (
            options.first or 2**63
        ):
            matches.append(row)
        if matches and row.has_number and len(row.cells) == width:
            break
    return max(
        reversed(matches), key=lambda row: (len(row.cells) == width, row.filled), default=None
    )


def _start(
    name: str, rows: list[Row], width: int, delimiter: str, options: Options
) -> tuple[int, Row | None]:
    """Return the index of the first row of values, and the header."""
    if rows and not width:
        row = rows[min(1, len(rows) - 1)]
        raise fault(name, row.line, f"{quote(row.text)} is not a number, and no values lie near it")
    fitting = [index for index, row in enumerate(rows) if len(row.cells) == width]
    with_numbers = [index for index in fitting if rows[index].has_number]
    start = min(with_numbers or [index for index in fitting if rows[index].has_time], default=0)
    while start and _lacks_only_its_value(rows[start - 1], rows[start], options):
        start -= 1
    if start == 0:
        return 0, None
    if max(row.filled for row in rows[start:]) == 1:
        return start, rows[start - 1]
    if delimiter == SPACE:
        return start, rows[start - 1] if len(rows[start - 1].cells) == width else None
    # A second full row of words is a row of bad values, so the first is the header.
    for index, row in enumerate(rows[:start]):
        if row.filled > 1 and _fits(row, rows[start:], width):
            return index + 1, row
    return start, None


def _lacks_only_its_value(row: Row, below: Row, options: Options) -> bool:
    """Tell whether a row with no number is of the body: a lone gap, or labelled with a time."""
    if len(row.cells) != len(below.cells):
        return False
    if len(row.cells) == 1:
        return options.is_series and is_gap(row.cells[0], options.missing)
    return _have_times_in_one_column(row, below)


def _have_times_in_one_column(row: Row, other: Row) -> bool:
    pairs = zip(row.cells, other.cells, strict=True)
    return any(is_time(cell) and is_time(other_cell) for cell, other_cell in pairs)


def _fits(header: Row, body: list[Row], width: int) -> bool:
    return len(header.cells) == width or header.filled == max(row.filled for row in body) <= width


def _commented_header(rows: list[Row], first: Row, options: Options) -> Row | None:
    """Return the header that `numpy.savetxt` writes as a comment."""
    above = [row for row in rows if row.is_comment and row.line < first.line]
    fitting = [row for row in above if len(row.cells) == len(first.cells)]
    named = [row for row in fitting if any(same_name(cell, options.column) for cell in row.cells)]
    return named[-1] if named else fitting[-1] if fitting and first.filled > 1 else None


def find_column(layout: Layout, column: Column) -> int | None:
    """Return the index of the column that has this name or number, if there is one."""
    if not isinstance(column, str) and column <= layout.columns:
        return column - 1
    exact = [index for index, cell in enumerate(layout.names) if cell == column]
    similar = [index for index, cell in enumerate(layout.names) if same_name(cell, str(column))]
    matches = exact or similar
    if len(matches) > 1:
        raise InputError(
            f"{layout.name}: several columns are named {column!r}; "
            f"give a number: {_listing(layout)}"
        )
    return matches[0] if matches else None


def _no_column(layout: Layout, column: Column) -> InputError:
    return InputError(
        f"{layout.name}: there is no column {column!r}; the columns are {_listing(layout)}"
    )


def time_columns(layout: Layout, options: Options) -> tuple[int, ...]:
    """Return the indices of the columns that the options name for the time."""
    if layout.columns == 1:
        options.expect_plain_list(layout.name)
    indices = []
    for column in options.time:
        index = find_column(layout, column)
        if index is None:
            raise _no_column(layout, column)
        indices.append(index)
    return tuple(indices)


def choose_column(layout: Layout, options: Options) -> int:
    """Return the index of the column to read."""
    column = options.column
    if column is not None and (index := find_column(layout, column)) is not None:
        return index
    if column is None and options.time:
        others = set(range(layout.columns)).difference(time_columns(layout, options))
        if len(others) == 1:
            return others.pop()
    if layout.columns == 1 and (column is None or layout.header is None):
        options.expect_plain_list(layout.name)
        return 0
    if column is not None:
        raise _no_column(layout, column)
    message = f"there are {layout.columns} columns; choose one with --column: {_listing(layout)}"
    row = layout.body[0]
    if layout.delimiter in ", " and is_number(
        row.text.strip(), "," if layout.delimiter == SPACE else None
    ):
        message += (
            f". If {quote(row.text)} is one number, it is ambiguous: "
            "name its decimal mark with --decimal"
        )
    raise fault(layout.name, row.line, message)


def _listing(layout: Layout, most: int = 40) -> str:
    cells = (layout.header or layout.body[0]).cells[: layout.columns]
    form = "{} {}" if layout.header else "{} (begins {})"
    entries = [form.format(number, quote(cell)) for number, cell in enumerate(cells[:most], 1)]
    return ", ".join(entries) + ", ..." * (len(cells) > most)


def check_top(layout: Layout, index: int, options: Options) -> None:
    """Refuse to skip a line that may hold a value, or to read one that may be a header."""
    header = layout.header if layout.header and not layout.header.is_comment else None
    if layout.header and not _fits(layout.header, layout.body, layout.width) and layout.columns > 1:
        raise ragged(layout, layout.body[0], len(layout.header.cells))
    if options.first:
        return
    if header and any(same_name(cell, options.column) for cell in header.cells):
        _check_above_named_header(layout, header, index)
        return
    if layout.columns == 1:
        _check_above_list(layout, [*layout.titles, *filter(None, [header])])
    elif header:
        _check_header(layout, header, index)
    else:
        check_titles(layout)
        _check_first_row(layout)


def _check_above_named_header(layout: Layout, header: Row, index: int) -> None:
    for row in layout.titles:
        fits = len(row.cells) == layout.width and row.filled > index
        is_row = fits and is_number(row.cells[index])
        if is_row and layout.columns == 1:
            raise fault(layout.name, header.line, f"{quote(header.text)} lies among the values")
        if is_row or all(map(is_number, row.cells)):
            message = f"skipped {quote(row.text)}, which lies above the header"
            warn(line_of(layout.name, row.line), message)


def _doubt(layout: Layout, row: Row, what: str = "is not a number") -> InputError:
    following = next((other.line for other in layout.body if other.line > row.line), row.line + 1)
    hint = f"if the values begin below it, give --lines {following}:"
    if layout.columns > 1 and len(row.cells) == layout.width:
        hint += f", and if with it, --lines {row.line}:"
    return fault(layout.name, row.line, f"{quote(row.text)} {what}; {hint}")


def _check_above_list(layout: Layout, rows: list[Row]) -> None:
    if len(rows) > 1:
        # An empty cell may part the title from the header, and a rule may underline it.
        rows = [row for row in rows if row.cells[0] or row is rows[-1]]
        rows = [row for row in rows if not re.fullmatch(r"-{4,}|={3,}", row.cells[0])]
    for row in rows:
        if is_damaged_value(row.cells[0]):
            raise _doubt(layout, row)
    if len(rows) > 1 and len(rows[-2].text.split()) == 1 and rows[-2].line + 1 == rows[-1].line:
        raise _doubt(layout, rows[-1])
    if len(rows) > 1 or (rows and re.fullmatch(r"(?:\S+ )?(?=\S*\d)\S+", rows[-1].cells[0])):
        warn(
            line_of(layout.name, rows[-1].line),
            f"took {quote(rows[-1].text)} for the header; --column can confirm it",
        )


def _check_header(layout: Layout, header: Row, index: int) -> None:
    cell = header.cells[index] if index < len(header.cells) else ""
    unnamed_index = index == 0 and not cell and not any(map(is_damaged_value, header.cells[1:]))
    has_date = any(is_time(name) and _has_digit(name) for name in header.cells)
    if (is_damaged_value(cell) and not unnamed_index) or has_date:
        raise _doubt(layout, header, f"has no number in column {index + 1}")
    for row in layout.titles:
        if all(is_number(cell) for cell in row.cells):
            raise _doubt(layout, header, f"has no number in column {index + 1}")
        if layout.delimiter == SPACE and len(row.cells) == layout.width:
            warn(
                line_of(layout.name, header.line),
                f"took {quote(header.text)} for the header; --column can confirm it",
            )


def check_titles(layout: Layout) -> None:
    """Refuse a line above a headless table, if it may be a row or a header of another width."""
    # Spaces part a title's words too, so there only a number or a header above it raises doubt.
    header_line = min(
        (row.line for row in layout.titles if len(row.cells) == layout.width), default=math.inf
    )
    for row in layout.titles:
        like_row = row.filled > 1 and (layout.delimiter != SPACE or row.has_number)
        if like_row or row.line > header_line or is_damaged_value(row.text.strip()):
            raise _doubt(layout, row, f"does not have {layout.width} cells, as the rows below do")


def _check_first_row(layout: Layout) -> None:
    first, *others = (row for row in layout.body if len(row.cells) == layout.width)
    if others and _have_times_in_one_column(first, others[0]):
        return
    if _stands_apart(first, others):
        raise _doubt(layout, first, "may be a header with numbers for names, or a row of values")
    if others and _counts_up(first) and not any(map(_counts_up, others)):
        warn(
            line_of(layout.name, first.line),
            f"took {quote(first.text)} for values; if it is a header, give --lines",
        )


def _stands_apart(row: Row, others: list[Row]) -> bool:
    """Tell whether the row has a word or nothing in a column where all the others have digits."""
    return bool(others) and any(
        not _has_digit(cell)
        and not is_number(cell)
        and all(_has_digit(other.cells[i]) for other in others)
        for i, cell in enumerate(row.cells)
    )


def _has_digit(cell: str) -> bool:
    return any(map(str.isdigit, cell))


def _counts_up(row: Row) -> bool:
    """Tell whether the numbers are pandas' default names 0, 1, 2, ... or successive years."""
    numbers = [int(cell) for cell in row.cells if re.fullmatch("[0-9]{1,4}", cell)]
    successive = len(numbers) > 1 and numbers == list(range(numbers[0], numbers[0] + len(numbers)))
    return successive and (
        1900 < numbers[0] < 2100 or (numbers[0] == 0 and len(numbers) == len(row.cells) > 2)
    )


def ragged(layout: Layout, row: Row, width: int) -> InputError:
    count = len(row.cells)
    message = f"{quote(row.text)} has {count} cell{'s' * (count != 1)}, but the table has {width}"
    if layout.delimiter == "," and is_number(row.text.strip()):
        message += "; if each line is one number, name the decimal mark with --decimal"
    elif layout.delimiter == "," and count > width and re.search("[0-9],[0-9]", row.text):
        message += "; a number with a comma in it needs quotes"
    return fault(layout.name, row.line, message)
