"""Check the top of a table, so that no value is skipped and no header is read as values."""

import math
import re

from ..errors import InputError
from .layout import Layout, fits_body, have_times_in_one_column, ragged
from .notation import is_damaged_value, is_number
from .options import Options, fault, line_of, quote, warn
from .rows import SPACE, Row
from .times.spellings import is_time

_UNDERLINE = re.compile(r"-{4,}|={3,}")
# One or two words, the last with a digit in it, such as "q7" or "about 3".
_ALMOST_A_VALUE = re.compile(r"(?:\S+ )?(?=\S*\d)\S+")


def check_top(layout: Layout, index: int, options: Options) -> None:
    """Refuse to skip a line that may hold a value, or to read one that may be a header.

    `index` is that of the column of values.
    """
    header = layout.header
    if header and layout.columns > 1 and not fits_body(header, layout.body, layout.width):
        raise ragged(layout, layout.body[0], len(header.cells))
    if options.first:
        return  # the user has said where the values begin
    if header and header.is_comment:
        header = None  # a comment holds no value
    if header and header.has_name(options.column):
        _check_above_named_header(layout, header, index)
    elif layout.columns == 1:
        _check_above_list(layout, [*layout.titles, header] if header else layout.titles)
    elif header:
        _check_header(layout, header, index)
    else:
        check_titles(layout)
        _check_first_row(layout)


def _check_above_named_header(layout: Layout, header: Row, index: int) -> None:
    """The header is certain, since the user named it. Report values that stand above it."""
    for row in layout.titles:
        reaches_column = len(row.cells) == layout.width and row.filled > index
        has_value = reaches_column and is_number(row.cells[index])
        if has_value and layout.columns == 1:
            raise fault(layout.name, header.line, f"{quote(header.text)} lies among the values")
        if has_value or all(map(is_number, row.cells)):
            message = f"skipped {quote(row.text)}, which lies above the header"
            warn(line_of(layout.name, row.line), message)


def _doubt(layout: Layout, row: Row, complaint: str = "is not a number") -> InputError:
    """Return the refusal of a row that may or may not hold a value, with --lines for each case."""
    lines_below = (other.line for other in layout.body if other.line > row.line)
    following = next(lines_below, row.line + 1)
    remedy = f"if the values begin below it, give --lines {following}:"
    if layout.columns > 1 and len(row.cells) == layout.width:
        remedy += f", and if with it, --lines {row.line}:"
    return fault(layout.name, row.line, f"{quote(row.text)} {complaint}; {remedy}")


def _warn_of_guessed_header(layout: Layout, header: Row) -> None:
    message = f"took {quote(header.text)} for the header; --column can confirm it"
    warn(line_of(layout.name, header.line), message)


def _check_above_list(layout: Layout, rows: list[Row]) -> None:
    """Check the rows of words above a single column, of which the last is taken for its header."""
    if len(rows) > 1:
        # An empty cell may separate the title from the header, and a rule may underline it.
        rows = [row for row in rows if row.cells[0] or row is rows[-1]]
        rows = [row for row in rows if not _UNDERLINE.fullmatch(row.cells[0])]
    for row in rows:
        if is_damaged_value(row.cells[0]):
            raise _doubt(layout, row)
    if not rows:
        return
    *titles, header = rows
    # One word directly above another is more like a header and a bad value than like a title.
    if titles and len(titles[-1].text.split()) == 1 and titles[-1].line + 1 == header.line:
        raise _doubt(layout, header)
    if titles or _ALMOST_A_VALUE.fullmatch(header.cells[0]):
        _warn_of_guessed_header(layout, header)


def _check_header(layout: Layout, header: Row, index: int) -> None:
    """Refuse a guessed header that may be a row whose value is damaged."""
    complaint = f"has no number in column {index + 1}"
    cell = header.cells[index] if index < len(header.cells) else ""
    # pandas leaves the cell above its index empty.
    is_unnamed_index = index == 0 and not cell and not any(map(is_damaged_value, header.cells[1:]))
    # A name such as Jan-24 is usual for a column, and 2024-01-31 is not.
    has_date = any(is_time(name) and name[0].isdigit() for name in header.cells)
    if has_date or (is_damaged_value(cell) and not is_unnamed_index):
        raise _doubt(layout, header, complaint)
    for row in layout.titles:
        if all(map(is_number, row.cells)):
            raise _doubt(layout, header, complaint)
        if layout.delimiter == SPACE and len(row.cells) == layout.width:
            _warn_of_guessed_header(layout, header)


def check_titles(layout: Layout) -> None:
    """With no header found, refuse a title that may be a row, or a header of another width."""
    full_lines = [row.line for row in layout.titles if len(row.cells) == layout.width]
    possible_header_line = min(full_lines, default=math.inf)
    for row in layout.titles:
        # Spaces separate a title's words too, so there it takes a number to look like a row.
        is_like_row = row.filled > 1 and (layout.delimiter != SPACE or row.has_number)
        if is_like_row or row.line > possible_header_line or is_damaged_value(row.text.strip()):
            raise _doubt(layout, row, f"does not have {layout.width} cells, as the rows below do")


def _check_first_row(layout: Layout) -> None:
    """In a table with no header, look for signs that the first row is one after all."""
    first, *others = (row for row in layout.body if len(row.cells) == layout.width)
    if not others or have_times_in_one_column(first, others[0]):
        return
    if _stands_apart(first, others):
        raise _doubt(layout, first, "may be a header with numbers for names, or a row of values")
    if _counts_up(first) and not any(map(_counts_up, others)):
        warn(
            line_of(layout.name, first.line),
            f"took {quote(first.text)} for values; if it is a header, give --lines",
        )


def _stands_apart(row: Row, others: list[Row]) -> bool:
    """Tell whether the row has a word or nothing in a column where all the others have digits."""
    for index, cell in enumerate(row.cells):
        if _has_digit(cell) or is_number(cell):
            continue
        if all(_has_digit(other.cells[index]) for other in others):
            return True
    return False


def _has_digit(cell: str) -> bool:
    return any(map(str.isdigit, cell))


def _counts_up(row: Row) -> bool:
    """Tell whether the numbers are pandas' default names 0, 1, 2, ... or successive years."""
    numbers = [int(cell) for cell in row.cells if re.fullmatch("[0-9]{1,4}", cell)]
    if len(numbers) < 2:
        return False
    first = numbers[0]
    if numbers != list(range(first, first + len(numbers))):
        return False
    are_years = 1900 < first < 2100
    are_default_names = first == 0 and len(numbers) == len(row.cells) > 2
    return are_years or are_default_names
