"""One value a line, a single row, or one column of a table."""

import re
import shlex
from dataclasses import dataclass, replace

from ..errors import InputError
from .cells import Cells, Values, code_advice, convert
from .codes import with_coded_gaps
from .columns import count_lines, read_columns
from .delimiters import find_delimiter
from .digits import read_plain
from .layout import Layout, choose_column, find_layout, time_columns
from .legend import without_legend
from .notation import decimal_marks, has_doubtful, is_gap, is_number
from .options import Options, fault, quote, warn
from .rows import SPACE, WHOLE_LINE, Row, declared_delimiter, first_rows
from .strays import Strays
from .times.fields import Fields, take_apart
from .times.labels import Labels, find_labels, joined
from .top import check_titles, check_top
from .totals import find_total, warn_of_total

# 1.2.2024 or 01.02.24, but not a version such as 1.2.10 or an address such as 10.10.10.1.
_DOTTED_DATE = re.compile(r"(?:\d\d?\.\d\d?\.\d{4}|\d\d\.\d\d\.\d\d)(?![.\d])")
_SAMPLE_WIDTH = 1000  # cells of a row that are searched for a decimal mark
_NUMBER_AFTER_DELIMITER = re.compile(r"[\t;|, ]-?[0-9]")
_BYTES_PER_CELL_OF_A_ROW = 100  # the row is held as each possible delimiter splits it
_BYTES_PER_PLAIN_LINE = 32  # for the arrays in which `read_plain` converts it


@dataclass(frozen=True)
class Stamps:
    """The times of a table's rows, and what to write after --time to name their columns."""

    cells: Cells
    fields: Fields
    option: str


def read_table(name: str, text: str, options: Options) -> tuple[Values, Stamps | None]:
    """Return the values of a column, and the times that label them if there are any."""
    _require_room_for_long_row(name, text, options)
    declared, text = declared_delimiter(text)
    stated = options.delimiter or declared
    text = without_legend(name, text, stated, options)
    delimiter = stated or find_delimiter(name, text, options)
    rows = first_rows(name, text, delimiter, options)
    options = _year_as_name(options, rows)
    layout = find_layout(name, rows, delimiter, options)
    if _is_single_row(layout, options):
        cells = _single_row(layout, options, delimiter_is_stated=bool(stated))
        return _convert(layout, cells, options), None
    index = choose_column(layout, options)
    check_top(layout, index, options)
    _check_units(layout, index, options)
    labels = _choose_labels(layout, index, options)
    stamps = None
    if labels:
        values, stamps = _labelled_column(layout, text, index, labels, options)
    else:
        values = _bare_column(layout, text, index, options)
    column = layout.name_of(index)
    return replace(values, column=quote(column) if column else str(index + 1)), stamps


def _require_room_for_long_row(name: str, text: str, options: Options) -> None:
    """Refuse a single row that is too long, since finding the layout already splits all of it."""
    if text.count("\n") <= 2:  # a title may stand above it
        cells = sum(1 for _ in _NUMBER_AFTER_DELIMITER.finditer(text))
        options.require_room(name, 2 * len(text) + _BYTES_PER_CELL_OF_A_ROW * cells)


def _choose_labels(layout: Layout, index: int, options: Options) -> Labels | None:
    """Return the columns of times that the options name, or else any that label the rows."""
    if not options.time:
        rows = [row.cells for row in layout.body if len(row.cells) == layout.width]
        return find_labels(layout.names, rows, index) if rows and layout.columns > 1 else None
    columns = time_columns(layout, options)
    if index in columns:
        raise InputError(f"{layout.name}: column {index + 1} cannot be both --time and the values")
    return Labels(columns)


def _bare_column(layout: Layout, text: str, index: int, options: Options) -> Values:
    """Read the column of a table whose rows have no times."""
    values = _plain_lines(layout, text, options)
    if values is None:
        (cells,) = read_columns(layout, text, [index], options, labelled=False)
        values = _convert(layout, cells, options)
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
    below_header = layout.header.line + 1 if layout.header else first
    if first > (options.first or below_header):
        return None  # there may be a blank row to report
    # The text is held as the file's bytes, as a string, and in two copies without its header.
    line_bytes = _BYTES_PER_PLAIN_LINE * count_lines(text, first, None)
    options.require_room(layout.name, 4 * len(text) + line_bytes)
    vector = read_plain(text.split("\n", first - 1)[-1].rstrip("\n"))
    if vector is None:
        return None
    return Values(layout.name, vector, range(first, first + len(vector)))


def _labelled_column(
    layout: Layout, text: str, index: int, labels: Labels, options: Options
) -> tuple[Values, Stamps]:
    """Read the column of a table whose rows have times, and check the rows that have none."""
    cells, *parts = read_columns(layout, text, [index, *labels.columns], options, labelled=True)
    times = replace(cells, texts=joined([part.texts for part in parts]))
    fields = take_apart(times.texts)
    if fields is None:
        raise InputError(f"{times.place(0)}: {quote(times.texts[0])} is not a date or a time")
    strays = Strays(text, times, fields, options)
    # This comes first, since a summary row or a second header often has no number either.
    if labels.certain:
        strays.refuse_unexplained()
    values = with_coded_gaps(_convert(layout, cells, options), options)
    strays.refuse_totals(values.finite)
    strays.warn()
    return values, Stamps(times.only(fields.rows), fields, _as_option(layout, labels))


def _as_option(layout: Layout, labels: Labels) -> str:
    """Name the columns as --time takes them: by their headers where those are plain and unique."""
    words = []
    for index in labels.columns:
        name = layout.name_of(index)
        begins_with_letter = re.match(r"[^\W\d]", name)
        is_usable = begins_with_letter and name.isprintable() and layout.names.count(name) == 1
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
    """Take a number such as 2020 for a name, where the table has far fewer columns than that."""
    column = options.column
    widest = max((len(row.cells) for row in rows), default=0)
    if isinstance(column, int) and column > max(999, widest) and widest > 1:
        opening = next(row for row in rows if len(row.cells) == widest)
        if str(column) in opening.cells and len(rows) > 1:
            return replace(options, column=str(column))
    return options


def _convert(layout: Layout, cells: Cells, options: Options) -> Values:
    """Read a column. If it shows no decimal mark, the rest of the table may suggest one."""
    sample = []
    for row in layout.body:
        sample += row.cells[:_SAMPLE_WIDTH]
    marks = list(decimal_marks(sample))
    if len(marks) == 1:
        return convert(cells, options, marks[0])
    if marks or layout.delimiter == ";":  # semicolons usually go with decimal commas
        return convert(cells, options, None)
    # Where dates have dots, 1.200 beside 950 may well be 1200.
    if any(map(_DOTTED_DATE.match, sample)) and any(map(str.isdigit, cells.texts)):
        if layout.delimiter != ",":
            return convert(cells, options, None)
        # Commas between cells usually go with decimal points, so here the doubt is slight.
        _warn_of_doubtful_point(cells, options)
    return convert(cells, options, ".")


def _warn_of_doubtful_point(cells: Cells, options: Options) -> None:
    if options.decimal or decimal_marks(set(cells.texts)):
        return
    for index, text in enumerate(cells.texts):
        if "." in text and has_doubtful(text):
            message = f"took the point in {quote(text)} for the decimal mark"
            warn(cells.place(index), f"{message}; if it separates thousands, give --decimal ,")
            return


def _is_single_row(layout: Layout, options: Options) -> bool:
    """Tell whether the values lie along one row, and not down a column."""
    if len(layout.body) > 1 or layout.columns == 1 or options.time:
        return False
    header = layout.header
    if header and (not header.is_comment or header.has_name(options.column)):
        return False
    return options.column is None or options.shared


def _single_row(layout: Layout, options: Options, *, delimiter_is_stated: bool) -> Cells:
    row = layout.body[0]
    if not options.first:
        check_titles(layout)
    if not delimiter_is_stated and _may_be_fewer_numbers(row.text.strip(), layout.delimiter):
        delimiter = "space" if layout.delimiter == SPACE else layout.delimiter
        raise fault(
            layout.name,
            row.line,
            f"{quote(row.text)} is ambiguous; for a row of values give --delimiter {delimiter} "
            "and for marks within a number name the decimal mark with --decimal",
        )
    texts = row.cells if row.cells[-1] else row.cells[:-1]  # one delimiter may end the row
    return Cells(layout.name, texts, [row.line] * len(texts))


def _may_be_fewer_numbers(text: str, delimiter: str) -> bool:
    """Tell whether some of a row's delimiters may really stand within its numbers."""
    if delimiter not in (",", SPACE) or '"' in text:
        return False
    # No number is written 000 or 050, but a group of thousands is.
    if re.search(rf"(?<![0-9.])[0-9]{{1,3}}{delimiter}0[0-9]{{2}}(?![0-9])", text):
        return True
    if delimiter == SPACE:
        return False
    # In "1,5, 2,5" only the commas with a space after them may be delimiters.
    pieces = text.split(", ")
    return any("," in piece for piece in pieces) and all(map(is_number, pieces))
