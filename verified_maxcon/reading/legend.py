"""Find a table by its body, so that a legend above it has no say in the delimiter or the header."""

from itertools import chain, pairwise

from .delimiters import find_delimiter
from .notation import is_number
from .options import Options
from .rows import DELIMITERS, WHOLE_LINE, Row, first_rows, same_name
from .times.spellings import is_time

_WIDEST = 40  # cells of a row that are looked at


def without_legend(name: str, text: str, stated: str | None, options: Options) -> str:
    """Blank the lines above a table's header, unless one of them could be a row of values.

    `stated` is the delimiter, if the user or the file gave it. The lines keep their numbers.
    """
    if options.first:
        return text
    opening = "\n".join(row.text for row in first_rows(name, text, WHOLE_LINE, options))
    candidates = [stated] if stated else [mark for mark in DELIMITERS if mark in opening]
    samples = {
        delimiter: first_rows(name, text, delimiter, options, strict=False)
        for delimiter in candidates
    }
    for delimiter, rows in samples.items():
        top = _top_of_table(rows, options)
        if top is None:
            continue
        # The lines above might be a table with another delimiter, so they are judged under each.
        above = [row for row in chain(*samples.values()) if row.line < top]
        if not above or any(_is_mostly_values(row) for row in above if not row.is_comment):
            return text
        table = "\n" * (top - 1) + text.split("\n", top - 1)[-1]
        if stated or find_delimiter(name, table, options) == delimiter:
            return table
    return text


def _kinds(row: Row) -> list[str]:
    return [_kind(cell) for cell in row.cells[:_WIDEST]]


def _kind(cell: str) -> str:
    if is_number(cell):
        return "number"
    return "time" if is_time(cell) else "text"


def _has_values(row: Row) -> bool:
    return any(kind != "text" for kind in _kinds(row))


def _is_mostly_values(row: Row) -> bool:
    """Tell whether the row begins with a number or a time, and at least half of it is such."""
    kinds = [_kind(cell) for cell in row.cells[:_WIDEST] if cell]
    return bool(kinds) and kinds[0] != "text" and 2 * kinds.count("text") <= len(kinds)


def _top_of_table(rows: list[Row], options: Options) -> int | None:
    """Return the line of the header that stands above the last run of rows of one width."""
    # The body is rows[start:end], and rows[top:start] are the rows of words directly above it.
    end = len(rows)
    while end and (rows[end - 1].is_comment or not rows[end - 1].has_number):
        end -= 1
    if not end or len(rows[end - 1].cells) == 1:
        return None
    width = len(rows[end - 1].cells)
    start = end
    while start and len(rows[start - 1].cells) == width and _has_values(rows[start - 1]):
        start -= 1
    # Rows of words may be a header and its units, or a header and bad values: keep them all.
    top = start
    while top and _may_head(rows[top - 1], rows[start]):
        top -= 1
        if top and rows[top - 1].line + 1 < rows[top].line:
            break  # a blank line ends the header
    if top == start or _has_table_above(rows[:top], rows[start], options):
        return None
    return rows[top].line


def _may_head(row: Row, first: Row) -> bool:
    """Tell whether the row may be the header of a body that begins with `first`."""
    fits = len(row.cells) == len(first.cells) or row.filled == first.filled
    return fits and row.filled > 1 and not _has_values(row)


def _is_like(row: Row, first: Row) -> bool:
    """Tell whether a row shares a column of numbers with the body, and lacks none of its times."""
    if len(row.cells) != len(first.cells):
        return False
    pairs = set(zip(_kinds(row), _kinds(first), strict=True))
    return ("number", "number") in pairs and ("text", "time") not in pairs


def _has_table_above(above: list[Row], first: Row, options: Options) -> bool:
    """Tell whether the rows above hold another table, or the top of this one."""
    live = [row for row in above if not row.is_comment]
    if any(_is_like(row, first) for row in live):
        return True
    for row, below in pairwise(live):
        # A header above a row with an empty last cell, or the wanted name above a number.
        lacks_value = len(below.cells) == len(first.cells) and below.filled < first.filled
        if _may_head(row, first) and lacks_value:
            return True
        for cell, lower in zip(row.cells, below.cells, strict=False):
            if same_name(cell, options.column) and is_number(lower):
                return True
    return False
