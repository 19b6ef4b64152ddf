"""Find where a table's values begin, and which column holds them."""

import re
from dataclasses import dataclass

from ..errors import InputError
from .notation import is_gap, is_number
from .options import Column, Options, counted, fault, quote
from .rows import SPACE, WHOLE_LINE, Row, same_name, usual_width
from .times.spellings import kind_of

_MOST_LISTED = 40  # columns in a message


@dataclass
class Layout:
    """The rows that open a table. Comments are left out, unless one serves as the header."""

    name: str  # of the file
    delimiter: str
    titles: list[Row]  # the rows above the values, other than the header
    header: Row | None
    body: list[Row]  # the first rows of values
    width: int  # cells in each row of values

    @property
    def names(self) -> list[str]:
        return self.header.cells if self.header else []

    def name_of(self, index: int) -> str:
        """Return a column's name, which is empty if it has none."""
        return self.names[index] if index < len(self.names) else ""

    @property
    def columns(self) -> int:
        """The width, less the empty columns that a delimiter at the end of each line makes."""
        rows = [self.header, *self.body] if self.header else self.body
        return max(1, *(row.filled for row in rows))


def find_layout(name: str, rows: list[Row], delimiter: str, options: Options) -> Layout:
    """Tell the titles, the header and the body apart, among the opening rows of a table."""
    uncommented = _with_row_names([row for row in rows if not row.is_comment], delimiter)
    width = _width(uncommented, delimiter, options)
    header = _named_header(uncommented, width, options)
    if options.first:
        above = [row for row in uncommented if row.line < options.first]
        start = len(above)
        header = header or next((row for row in above if len(row.cells) == width), None)
    elif header:
        start = uncommented.index(header) + 1
    else:
        start, header = _start(name, uncommented, width, delimiter, options)
    body = uncommented[start:]
    if not body:
        raise InputError(f"{name}: there are no values")
    titles = [row for row in uncommented[:start] if row is not header]
    header = header or _commented_header(rows, body[0], options)
    return Layout(name, delimiter, titles, header, body, width or len(body[0].cells))


def _width(rows: list[Row], delimiter: str, options: Options) -> int:
    """Return the number of cells in a row of values, or 0 if no row has a value."""
    if options.first:
        return usual_width([row for row in rows if row.line >= options.first])
    # Titles have one cell, and must not outvote a short table.
    several_cells = [row for row in rows if len(row.cells) > 1 and delimiter != WHOLE_LINE]
    return usual_width(several_cells) or usual_width(rows)


def _with_row_names(rows: list[Row], delimiter: str) -> list[Row]:
    """Widen the header of a table from R, which has no cell above the names of the rows."""
    if len(rows) < 2:
        return rows
    header, *body = rows
    if header.has_number or any(len(row.cells) != len(header.cells) + 1 for row in body):
        return rows
    # R quotes every name unless told not to, and by default it names the rows 1, 2, 3 and so on.
    header_is_quoted = header.text.count('"') == 2 * len(header.cells)
    rows_are_quoted = all(row.text.startswith('"') for row in body)
    rows_are_numbered = all(row.cells[0] == str(number) for number, row in enumerate(body, 1))
    if (header_is_quoted and rows_are_quoted) or (delimiter == "\t" and rows_are_numbered):
        return [header._replace(cells=["", *header.cells]), *body]
    return rows


def _named_header(rows: list[Row], width: int, options: Options) -> Row | None:
    """Return the row above the values that has the column's name, if there is one."""
    matches = []
    for row in rows:
        is_above_values = not options.first or row.line < options.first
        if is_above_values and row.has_name(options.column):
            matches.append(row)
        if matches and row.has_number and len(row.cells) == width:
            break

    def fullness(row: Row) -> tuple[bool, int]:
        return len(row.cells) == width, row.filled

    # A title may repeat the name, so the fullest row wins, and of equal ones the lowest.
    return max(reversed(matches), key=fullness, default=None)


def _start(
    name: str, rows: list[Row], width: int, delimiter: str, options: Options
) -> tuple[int, Row | None]:
    """Return the index of the first row of values, and the header."""
    if len(rows) == 1 and not width:
        raise fault(
            name, rows[0].line, f"{quote(rows[0].text)} is not a number, and there are no values"
        )
    if rows and not width:
        row = rows[1]  # the first may be a header
        raise fault(name, row.line, f"{quote(row.text)} is not a number, and no values lie near it")
    fitting = [index for index, row in enumerate(rows) if len(row.cells) == width]
    with_numbers = [index for index in fitting if rows[index].has_number]
    with_values = with_numbers or [index for index in fitting if rows[index].has_time]
    start = min(with_values, default=0)
    while start and _lacks_only_its_value(rows[start - 1], rows[start], options):
        start -= 1
    if start == 0:
        return 0, None
    row_above = rows[start - 1]
    if max(row.filled for row in rows[start:]) == 1:
        return start, row_above
    if delimiter == SPACE:  # any title has several cells, so only the nearest row can be the header
        return start, (row_above if len(row_above.cells) == width else None)
    # A second full row of words is a row of bad values, so the first is the header.
    for index, row in enumerate(rows[:start]):
        if row.filled > 1 and fits_body(row, rows[start:], width):
            return index + 1, row
    return start, None


def _lacks_only_its_value(row: Row, below: Row, options: Options) -> bool:
    """Tell whether a row with no number is of the body: a lone gap, or labelled with a time."""
    if len(row.cells) != len(below.cells):
        return False
    if len(row.cells) == 1:
        return options.is_series and is_gap(row.cells[0], options.missing)
    return have_times_in_one_column(row, below)


def have_times_in_one_column(row: Row, other: Row) -> bool:
    """Tell whether two rows of one width have times of the same kind in some column.

    The kinds must agree, since a header such as "sun" or "dec" is spelled like a time too.
    """
    for cell, other_cell in zip(row.cells, other.cells, strict=True):
        kind = kind_of(cell)
        if kind is not None and kind == kind_of(other_cell):
            return True
    return False


def fits_body(header: Row, body: list[Row], width: int) -> bool:
    """Tell whether the header is as wide as the body, apart from empty cells at the end."""
    if len(header.cells) == width:
        return True
    filled = max(row.filled for row in body)
    return header.filled == filled and filled <= width


def _commented_header(rows: list[Row], first: Row, options: Options) -> Row | None:
    """Return the header that `numpy.savetxt` writes as a comment, above the `first` row."""
    above = [row for row in rows if row.is_comment and row.line < first.line]
    fitting = [row for row in above if len(row.cells) == len(first.cells)]
    named = [row for row in fitting if row.has_name(options.column)]
    if named:
        return named[-1]
    # Above a single column every comment fits, so there it takes the name to make a header.
    return fitting[-1] if fitting and first.filled > 1 else None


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
    if _may_be_one_number(row.text.strip(), layout.delimiter):
        message += (
            f". If {quote(row.text)} is one number, it is ambiguous: "
            "name its decimal mark with --decimal"
        )
    raise fault(layout.name, row.line, message)


def _may_be_one_number(text: str, delimiter: str) -> bool:
    if delimiter == SPACE:
        return is_number(text, ",")  # such as 1 234,5
    return delimiter == "," and is_number(text)


def _listing(layout: Layout) -> str:
    """List the columns by number, with the name or else the first cell of each."""
    cells = (layout.header or layout.body[0]).cells[: layout.columns]
    form = "{} {}" if layout.header else "{} (begins {})"
    entries = [form.format(number, quote(cell)) for number, cell in enumerate(cells, 1)]
    if len(entries) > _MOST_LISTED:
        entries[_MOST_LISTED:] = ["..."]
    return ", ".join(entries)


def ragged(layout: Layout, row: Row, width: int) -> InputError:
    """Return the refusal of a row that does not have `width` cells."""
    count = len(row.cells)
    message = f"{quote(row.text)} has {counted(count, 'cell')}, but the table has {width}"
    if layout.delimiter == "," and is_number(row.text.strip()):
        message += "; if each line is one number, name the decimal mark with --decimal"
    elif layout.delimiter == "," and count > width and re.search("[0-9],[0-9]", row.text):
        message += "; a number with a comma in it needs quotes"
    return fault(layout.name, row.line, message)
