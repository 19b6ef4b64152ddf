"""One value a line, a single row, or one column of a table."""

import re
import shlex
from dataclasses import dataclass, replace

from ..errors import InputError
from .cells import Cells, Values, code_advice, convert
from .codes import with_coded_gaps
from .columns import read_columns
from .digits import read_plain
from .layout import Layout, check_titles, check_top, choose_column, find_layout, time_columns
from .legend import without_legend
from .notation import decimal_marks, is_gap, is_number
from .options import Options, fault, quote
from .rows import SPACE, WHOLE_LINE, Row, declared_delimiter, find_delimiter, first_rows, same_name
from .summaries import check_strays, find_total, stray_rows, warn_of_strays, warn_of_total
from .times.fields import Fields, take_apart
from .times.labels import Labels, find_labels, joined

_DOTTED_DATE = re.compile(r"[0-9]{1,2}\.[0-9]{1,2}\.[0-9]{2}")


@dataclass(frozen=True)
class Stamps:
    """The times of a table's rows, and what to write after --time to name their columns."""

    cells: Cells
    fields: Fields
    option: str


def read_table(name: str, text: str, options: Options) -> tuple[Values, Stamps | None]:
    """Return the values of a column, and the times that label them if there are any."""
    declared, text = declared_delimiter(text)
    stated = options.delimiter or declared
    text = without_legend(name, text, stated, options)
    delimiter = stated or find_delimiter(name, text, options)
    rows = first_rows(name, text, delimiter, options)
    options = _year_as_name(options, rows)
    layout = find_layout(name, rows, delimiter, options)
    if _is_single_row(layout, options):
        cells = _single_row(layout, options, bool(stated))
        return convert(cells, options, _presumed_mark(layout, cells)), None
    index = choose_column(layout, options)
    check_top(layout, index, options)
    _check_units(layout, index, options)
    labels = _choose_labels(layout, index, options)
    if labels:
        values, stamps = _labelled_column(layout, text, index, labels, options)
    else:
        values, stamps = _bare_column(layout, text, index, options), None
    column = layout.names[index] if index < len(layout.names) else ""
    return replace(values, column=quote(column) if column else str(index + 1)), stamps


def _choose_labels(layout: Layout, index: int, options: Options) -> Labels | None:
    if not options.time:
        rows = [row.cells for row in layout.body if len(row.cells) == layout.width]
        return find_labels(layout.names, rows, index) if rows and layout.columns > 1 else None
    columns = time_columns(layout, options)
    if index in columns:
        raise InputError(f"{layout.name}: column {index + 1} cannot be both --time and the values")
    return Labels(columns)


def _bare_column(layout: Layout, text: str, index: int, options: Options) -> Values:
    values = _plain_lines(layout, text, options)
    if values is None:
        (cells,) = read_columns(layout, text, [index], options, labelled=False)
        values = convert(cells, options, _presumed_mark(layout, cells))
    values = with_coded_gaps(values, options)
    total = find_total(values.finite, options, has_labels=layout.columns > 1)
    if total is not None:
        warn_of_total(values, total)
    return values


def _plain_lines(layout: Layout, text: str, options: Options) -> Values | None:
    """Read one plain decimal a line without making cells, or return None for any other table."""
    if layout.delimiter != WHOLE_LINE or options.decimal == "," or options.last:
        return None
    first = layout.body[0].line
    if first > (options.first or (layout.header.line + 1 if layout.header else first)):
        return None  # there may be a blank row to report
    vector = read_plain(text.split("\n", first - 1)[-1].rstrip("\n"))
    if vector is None:
        return None
    return Values(layout.name, vector, range(first, first + len(vector)))


def _labelled_column(
    layout: Layout, text: str, index: int, labels: Labels, options: Options
) -> tuple[Values, Stamps]:
    cells, *parts = read_columns(layout, text, [index, *labels.columns], options, labelled=True)
    times = replace(cells, texts=joined([part.texts for part in parts]))
    fields = take_apart(times.texts)
    if fields is None:
        raise InputError(f"{times.place(0)}: {quote(times.texts[0])} is not a date or a time")
    if labels.certain:
        check_strays(layout.name, text, cells.lines, fields.rows, options)
    values = with_coded_gaps(convert(cells, options, _presumed_mark(layout, cells)), options)
    strays = stray_rows(len(cells.lines), fields.rows)
    if len(strays) and not labels.certain:
        # Here a row without a label is only in doubt, unless it also adds up the others.
        if find_total(values.finite, options, has_labels=True) in strays.tolist():
            check_strays(layout.name, text, cells.lines, fields.rows, options)
        else:
            warn_of_strays(layout.name, text, cells.lines, strays)
    return values, Stamps(times.only(fields.rows), fields, _as_option(layout, labels))


def _as_option(layout: Layout, labels: Labels) -> str:
    """Name the columns as --time takes them: by their headers where those are plain and unique."""
    words = []
    for index in labels.columns:
        name = layout.names[index] if index < len(layout.names) else ""
        is_usable = (
            re.match(r"[^\W\d]", name) and name.isprintable() and layout.names.count(name) == 1
        )
        words.append(shlex.quote(name) if is_usable else str(index + 1))
    return " --time ".join(words)


def _check_units(layout: Layout, index: int, options: Options) -> None:
    """Refuse a row of nothing but words under the header, and say how to pass over it."""
    first, *others = layout.body
    if options.first or layout.columns == 1 or index >= len(first.cells):
        return
    cell = first.cells[index]
    if first.has_number or first.has_time or is_gap(cell, options.missing):
        return
    below = next((row for row in others if row.has_number or row.has_time), None)
    if below:
        raise fault(
            layout.name,
            first.line,
            f"{quote(cell)} is not a number{code_advice(cell, options)}; "
            f"if this is a row of units, give --lines {below.line}:",
        )


def _year_as_name(options: Options, rows: list[Row]) -> Options:
    """Take a number such as 2020 for a name, where the table has too few columns for a place."""
    column, widest = options.column, max((len(row.cells) for row in rows), default=0)
    if isinstance(column, int) and column > max(999, widest) and widest > 1:
        opening = next(row for row in rows if len(row.cells) == widest)
        if str(column) in opening.cells and len(rows) > 1:
            return replace(options, column=str(column))
    return options


def _presumed_mark(layout: Layout, cells: Cells) -> str | None:
    """Return the decimal mark that the rest of the table suggests, for a column that shows none."""
    sample = [cell for row in layout.body for cell in row.cells[:1000]]
    marks = decimal_marks(sample)
    if len(marks) == 1:
        return next(iter(marks))
    if marks or layout.delimiter == ";":
        return None
    # Where dates have dots, 1.200 beside 950 is likely to be 1200.
    if any(map(_DOTTED_DATE.match, sample)) and any(map(str.isdigit, cells.texts)):
        return None
    return "."


def _is_single_row(layout: Layout, options: Options) -> bool:
    if len(layout.body) > 1 or layout.columns == 1 or options.time:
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
