"""One value a line, a single row, or one column of a table."""

import re
from collections import deque
from dataclasses import replace

from ..errors import InputError
from ..exact import ExactVector
from .cells import Cells, Values, convert
from .digits import read_plain
from .layout import (
    Layout,
    check_titles,
    check_top,
    choose_column,
    find_layout,
    ragged,
    stands_apart,
)
from .notation import decimal_marks, is_number
from .options import Options, fault, quote, warn
from .rows import (
    SPACE,
    WHOLE_LINE,
    Row,
    declared_delimiter,
    find_delimiter,
    first_rows,
    same_name,
    split_rows,
)

_SUMMARY = re.compile(
    r"(?:(?:grand|sub)[- ]?)?(?:totals?|totale|totaal|sum|summe|somme|suma|gesamt|mean|average|avg|median)"
    r"(?:\W*|[ :(].*)",
    re.IGNORECASE,
)
_FOOTER_ROWS = 4


def read_table(name: str, text: str, options: Options) -> Values:
    declared, text = declared_delimiter(text)
    stated = options.delimiter or declared
    delimiter = stated or find_delimiter(name, text, options)
    rows = first_rows(name, text, delimiter, options)
    options = _year_as_name(options, rows)
    layout = find_layout(name, rows, delimiter, options)
    if _is_single_row(layout, options):
        return convert(
            _single_row(layout, options, bool(stated)), options.decimal, _presumed_mark(layout)
        )
    index = choose_column(layout, options)
    check_top(layout, index, options)
    if delimiter == WHOLE_LINE and options.decimal != "," and not options.last:
        vector = read_plain(text.split("\n", layout.body[0].line - 1)[-1].rstrip("\n"))
        if vector is not None:
            return Values(vector)
    cells, last_rows = _column(layout, text, index, options)
    values = convert(cells, options.decimal, _presumed_mark(layout))
    if not options.last:
        _check_footer(layout, last_rows, values.finite)
    return values


def _year_as_name(options: Options, rows: list[Row]) -> Options:
    """Take a number such as 2020 for a column's name, where the table is too narrow for it to be a place."""
    column, widest = options.column, max((len(row.cells) for row in rows), default=0)
    if isinstance(column, int) and column > max(999, widest) and widest > 1:
        opening = next(row for row in rows if len(row.cells) == widest)
        if str(column) in opening.cells and len(rows) > 1:
            return replace(options, column=str(column))
    return options


def _presumed_mark(layout: Layout) -> str | None:
    """Return the decimal mark that the rest of the table suggests, for a column that proves none."""
    marks = decimal_marks(cell for row in layout.body for cell in row.cells[:1000])
    if len(marks) == 1:
        return next(iter(marks))
    return None if marks or layout.delimiter == ";" else "."


def _is_single_row(layout: Layout, options: Options) -> bool:
    if len(layout.body) > 1 or layout.columns == 1:
        return False
    header = layout.header
    if header and (
        not header.is_comment or any(same_name(cell, options.column) for cell in header.cells)
    ):
        return False
    return options.column is None or options.shared


def _single_row(layout: Layout, options: Options, stated: bool) -> Cells:
    row = layout.body[0]
    if not options.first:
        check_titles(layout)
    if not stated and _may_be_fewer_numbers(row.text.strip(), layout.delimiter):
        raise fault(
            layout.name,
            row.line,
            f"{quote(row.text)} is ambiguous; for a row of values give --delimiter "
            f"{'space' if layout.delimiter == SPACE else layout.delimiter}, "
            "and for marks within a number name the decimal mark with --decimal",
        )
    texts = row.cells if row.cells[-1] else row.cells[:-1]  # one delimiter may end the row
    return Cells(layout.name, texts, [row.line] * len(texts))


def _may_be_fewer_numbers(text: str, delimiter: str) -> bool:
    if delimiter not in (",", SPACE) or '"' in text:
        return False
    if re.search(rf"(?<![0-9.])[0-9]{{1,3}}{delimiter}0[0-9]{{2}}(?![0-9])", text):
        return True
    pieces = text.split(", ")
    return (
        delimiter == "," and any("," in piece for piece in pieces) and all(map(is_number, pieces))
    )


def _column(layout: Layout, text: str, index: int, options: Options) -> tuple[Cells, list[Row]]:
    """Return the column's cells and the table's last rows."""
    texts: list[str] = []
    lines, blanks = [], []
    last_rows: deque[Row] = deque(maxlen=_FOOTER_ROWS)
    first, last, width, single = (
        layout.body[0].line,
        options.last,
        layout.width,
        layout.columns == 1,
    )
    bare_commas = bool(options.decimal) or bool(
        layout.header and same_name(layout.header.cells[0], options.column)
    )
    for row in split_rows(layout.name, text, layout.delimiter):
        line, cells, raw, is_comment = row
        if last and line > last:
            break
        if is_comment:
            _check_comment(layout, row, index)
        elif line < first:
            continue
        elif not (cells and cells[0]) and row.is_blank:
            blanks.append(line)
        else:
            if single:
                _check_lone_cell(layout, row, bare_commas, options)
            elif len(cells) != width or index >= width:
                raise ragged(layout, row, max(width, index + 1))
            if "\n" in raw:
                _check_quoted_lines(layout, row, index)
            texts.append(cells[index])
            lines.append(line)
            last_rows.append(row)
    _warn_of_blanks(layout.name, [line for line in blanks if line < lines[-1]])
    return Cells(layout.name, texts, lines), list(last_rows)


def _check_lone_cell(layout: Layout, row: Row, bare_commas: bool, options: Options) -> None:
    cell = row.cells[0]
    if any(row.cells[1:]):
        raise ragged(layout, row, 1)
    if layout.delimiter != WHOLE_LINE or '"' in row.text or options.decimal:
        return
    if (" " in cell or ("," in cell and not bare_commas)) and (
        is_number(cell, ".") or is_number(cell, ",")
    ):
        message = (
            f"{quote(cell)} is ambiguous; if it is one number, name the decimal mark with --decimal"
        )
        raise fault(layout.name, row.line, message)


def _check_comment(layout: Layout, row: Row, index: int) -> None:
    """Warn of a comment that would be a whole row, as when a label begins with a hash."""
    below_header = row.line > (layout.header.line if layout.header else 0)
    whole = len(row.cells) == layout.width > index > 0 and is_number(row.cells[index])
    if below_header and whole and re.match(r"\s*(?:#|%|//)[^\s#]", row.text):
        warn(
            layout.name,
            row.line,
            f"skipped {quote(row.text)} as a comment; if it is a row, quote its first cell",
        )


def _check_quoted_lines(layout: Layout, row: Row, index: int) -> None:
    """Warn when a cell of several lines holds what would be a row, as between two stray quotes."""
    for line in row.text.split("\n")[1:]:
        cells = line.split(layout.delimiter)
        if len(cells) == layout.width > index and is_number(cells[index].strip()):
            opening = row.text.split("\n", 1)[0].split(layout.delimiter)
            if len(opening) == layout.width and is_number(opening[index].strip()):
                warn(
                    layout.name,
                    row.line,
                    f"a quote opened here takes in {quote(line)}, which looks like a row",
                )
                return


def _warn_of_blanks(name: str, lines: list[int]) -> None:
    if lines:
        more = f", and {len(lines) - 1:,} more" if len(lines) > 1 else ""
        warn(name, lines[0], f"skipped a blank row among the values{more}")


def _check_footer(layout: Layout, last_rows: list[Row], vector: ExactVector) -> None:
    """Refuse a closing row that sums up the others, which would be read as one more value."""
    if layout.columns == 1:
        return
    opening = layout.body[0]
    for offset, row in enumerate(last_rows, len(vector) - len(last_rows)):
        labelled = any(
            _SUMMARY.fullmatch(cell) and not _SUMMARY.fullmatch(first)
            for cell, first in zip(row.cells, opening.cells, strict=True)
        )
        above = [other for other in layout.body if other.line < row.line]
        if labelled or (
            offset > 1 and stands_apart(row, above) and _is_sum_of_earlier(vector, offset)
        ):
            raise _footer(layout.name, row, last_rows[-1].line)


def _is_sum_of_earlier(vector: ExactVector, index: int) -> bool:
    return 0 != int(vector.numerators[index]) == sum(vector.numerators[:index].tolist())


def _footer(name: str, row: Row, last: int) -> InputError:
    hint = f"give --lines :{row.line - 1} to leave it out, or --lines :{last} to keep it"
    return fault(
        name, row.line, f"{quote(row.text)} looks like a summary of the rows above; {hint}"
    )
