"""Find the delimiter of a table, by trying each on its opening rows."""

from typing import NamedTuple

from .notation import is_number
from .options import Options, fault, quote
from .rows import DELIMITERS, SAMPLE, SPACE, WHOLE_LINE, Row, first_rows, same_name, usual_width


class _Score(NamedTuple):
    """How many rows have the usual width under some delimiter. Scores compare in this order."""

    rows_with_values: int
    rows: int


def find_delimiter(name: str, text: str, options: Options) -> str:
    """Return the delimiter that gives most rows one width.

    Of several that do equally well, the one least likely to stand within a cell is chosen.
    """
    samples = {
        mark: _sample(name, text, mark, options) for mark in _candidates(name, text, options)
    }
    scores = {mark: _score(rows, mark, options) for mark, rows in samples.items()}
    best = max(scores, key=scores.__getitem__)

    # A delimiter that yields the column that the user named is better than any that does not.
    with_values = [mark for mark, score in scores.items() if score.rows_with_values]
    with_name = [mark for mark in with_values if _has_name(name, text, mark, options)]
    if with_name and best not in with_name:
        return max(with_name, key=scores.__getitem__)

    # The row "1,5 2,5" splits as well at its commas as at its space.
    if best == "," and scores.get(SPACE) == scores[best] and _only_decimal_commas(samples[SPACE]):
        if options.decimal is not None:
            return SPACE
        row = next(row for row in samples[SPACE] if "," in row.text and row.has_number)
        raise fault(
            name,
            row.line,
            f"{quote(row.text)} is ambiguous: its commas may separate values or lie within them; "
            "give --delimiter , or name the decimal mark with --decimal",
        )
    return best


def _candidates(name: str, text: str, options: Options) -> list[str]:
    """Return the delimiters that occur in the opening lines, in order of preference."""
    lines = first_rows(name, text, WHOLE_LINE, options)
    opening = "\n".join(row.text for row in lines if not row.is_comment)
    if "\t" in opening:
        opening += SPACE  # which stands for tabs too
    return [WHOLE_LINE, *(mark for mark in DELIMITERS if mark in opening)]


def _has_name(name: str, text: str, delimiter: str, options: Options) -> bool:
    """Tell whether the delimiter makes a cell of the wanted column's name."""
    if not isinstance(options.column, str) or options.shared:
        return False
    for row in first_rows(name, text, delimiter, options, strict=False):
        if any(same_name(cell, options.column) for cell in row.cells[:SAMPLE]):
            return True
    return False


def _sample(name: str, text: str, delimiter: str, options: Options) -> list[Row]:
    """Return the opening rows that may hold values, as this delimiter splits them."""
    rows = first_rows(name, text, delimiter, options, strict=False)
    return [row for row in rows if not row.is_comment and row.line >= (options.first or 1)]


def _score(rows: list[Row], delimiter: str, options: Options) -> _Score:
    if delimiter == WHOLE_LINE:
        return _score_as_one_column(rows, options)
    width = usual_width([row for row in rows if len(row.cells) > 1])
    fitting = [row for row in rows if len(row.cells) == width]
    # A row whose value is missing still has its time. But spaces cut any date into pieces, such
    # as "May", that look like times too.
    times_count = delimiter != SPACE
    with_values = sum(row.has_number or (times_count and row.has_time) for row in fitting)
    return _Score(with_values, len(fitting))


def _score_as_one_column(rows: list[Row], options: Options) -> _Score:
    # A comma outside quotes belongs to a number only if the options show that a line is one cell.
    header_is_named = any(row.has_name(options.column) for row in rows)
    allows_commas = header_is_named or (options.decimal is not None and not options.needs_table)
    with_values = 0
    for row in rows:
        has_bare_comma = "," in row.text and '"' not in row.text
        if is_number(row.cells[0], options.decimal) and (allows_commas or not has_bare_comma):
            with_values += 1
    if not with_values:
        return _Score(0, 0)
    # A header with a tab in it makes a table, even if one of the columns is empty.
    return _Score(with_values, sum("\t" not in row.cells[0] for row in rows))


def _only_decimal_commas(rows: list[Row]) -> bool:
    """Tell whether the rows of values have commas, and each of them can belong to a number."""
    with_commas = []
    for row in rows:
        if row.has_number:
            with_commas += [cell for cell in row.cells if "," in cell]
    if not with_commas:
        return False
    # In "1, 2" the comma separates values, since a decimal comma has digits after it.
    return all(is_number(cell) and not cell.endswith(",") for cell in with_commas)
