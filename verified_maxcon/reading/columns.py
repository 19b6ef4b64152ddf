"""Take some columns out of a table's body, and check each row on the way."""

import itertools
import re
from array import array
from collections.abc import Iterator, Sequence

from .cells import Cells
from .layout import Layout, ragged
from .notation import is_number
from .options import Options, fault, line_of, quote, warn
from .rows import SPACE, WHOLE_LINE, Row, lines_of, rows_of

_BATCH = 2**12  # lines that are split together
_BYTES_PER_ROW = 40  # for its line's number, and the arrays in which its value is converted
_BYTES_PER_CELL = 50  # for a short string in a list


def read_columns(
    layout: Layout, text: str, indices: Sequence[int], options: Options, *, labelled: bool
) -> list[Cells]:
    """Return the cells of each column. The first index is that of the values.

    `labelled` says that the rows have times, so that a blank row is no row of the series.
    """
    rows = count_lines(text, layout.body[0].line, options.last)
    row_bytes = _BYTES_PER_ROW + _BYTES_PER_CELL * len(indices)
    options.require_room(layout.name, 2 * len(text) + rows * row_bytes)
    body = _Body(layout, indices, options, blanks_are_gaps=options.accepts_gaps and not labelled)
    lines = lines_of(text)
    line = 1
    while not (options.last and line > options.last):
        batch = list(itertools.islice(lines, _BATCH))
        if not batch:
            break
        if body.add_plain_batch(batch, line):
            line += len(batch)
        else:
            line = body.add_rows(itertools.chain(batch, lines), line, line + len(batch))
    body.warn_of_blanks()
    return [Cells(layout.name, texts, body.lines) for texts in body.columns]


def count_lines(text: str, first: int, last: int | None) -> int:
    """Return about the number of lines from `first` to `last`, or to the end of the text."""
    end = text.count("\n") + 1
    return min(end, last or end) - first


class _Body:
    """The cells that have been read so far."""

    def __init__(
        self, layout: Layout, indices: Sequence[int], options: Options, *, blanks_are_gaps: bool
    ) -> None:
        self.layout = layout
        self.indices = indices
        self.options = options
        self.blanks_are_gaps = blanks_are_gaps
        self.is_single = layout.columns == 1
        self.first_line = layout.body[0].line
        self.columns: list[list[str]] = [[] for _ in indices]
        self.lines = array("q")
        self.skipped: list[int] = []  # the lines of blank rows among the values
        self.pending_blanks: list[Row] = []  # they count only if a value follows

    def add_plain_batch(self, batch: list[str], line: int) -> bool:
        """Split all the lines at once if each is an ordinary row, and tell whether that was so."""
        delimiter = self.layout.delimiter
        width = self.layout.width
        last_line = line + len(batch) - 1
        if line < self.first_line or (self.options.last and last_line > self.options.last):
            return False
        if self.is_single or delimiter in (SPACE, WHOLE_LINE):
            return False
        if self.pending_blanks or max(self.indices) >= width:
            return False
        delimiter_counts = set(map(str.count, batch, itertools.repeat(delimiter)))
        if delimiter_counts != {width - 1}:
            return False
        joined = delimiter.join(batch)
        if "#" in joined or "%" in joined or "//" in joined:
            return False  # a line may be a comment
        cells = joined.split(delimiter)
        if '"' in joined and not _strip_simple_quotes(cells, width):
            return False
        columns = [list(map(str.strip, cells[index::width])) for index in self.indices]
        if "" in columns[0] and not all(map(str.strip, cells[::width])):
            return False  # a row may be blank
        for texts, column in zip(self.columns, columns, strict=True):
            texts += column
        self.lines.extend(range(line, line + len(batch)))
        return True

    def add_rows(self, lines: Iterator[str], line: int, stop: int) -> int:
        """Add rows one by one from `line` until `stop`, and return the line that comes next."""
        for row in rows_of(self.layout.name, enumerate(lines, line), self.layout.delimiter):
            if self.options.last and row.line > self.options.last:
                return row.line
            self._add(row)
            line = row.line + row.text.count("\n") + 1
            if line >= stop:
                break
        return line

    def _add(self, row: Row) -> None:
        if row.is_comment:
            _check_comment(self.layout, row, self.indices[0])
        elif row.is_blank:
            if self._is_in_table(row.line):
                self.pending_blanks.append(row)
        elif row.line >= self.first_line:
            self._check(row)
            if self.pending_blanks:
                self._settle_blanks()
            for texts, index in zip(self.columns, self.indices, strict=True):
                texts.append(row.cells[index])
            self.lines.append(row.line)

    def _is_in_table(self, line: int) -> bool:
        """Tell whether a blank row on this line stands where a value could."""
        if self.options.first:
            return line >= self.options.first
        header = self.layout.header
        if header is None or header.is_comment or self._is_title(header):
            return line > self.first_line
        return line > header.line

    def _is_title(self, header: Row) -> bool:
        """Tell whether a sentence stands above a list, where a blank line below it is usual."""
        is_named = header.has_name(self.options.column)
        return self.is_single and not is_named and len(header.text.split()) > 2

    def _settle_blanks(self) -> None:
        """Make each blank row above a value a gap, or note that it was skipped."""
        for row in self.pending_blanks:
            # In a table, a row of empty cells has its delimiters, and a mere empty line has none.
            if self.blanks_are_gaps and (self.is_single or len(row.cells) == self.layout.width):
                for texts in self.columns:
                    texts.append("")
                self.lines.append(row.line)
            else:
                self.skipped.append(row.line)
        self.pending_blanks.clear()

    def _check(self, row: Row) -> None:
        layout = self.layout
        index = self.indices[0]
        if self.is_single:
            _check_lone_cell(layout, row, self.options)
        elif len(row.cells) != layout.width or max(self.indices) >= layout.width:
            raise ragged(layout, row, max(layout.width, max(self.indices) + 1))
        if "\n" in row.text:
            _check_quoted_lines(layout, row, index)

    def warn_of_blanks(self) -> None:
        if self.skipped:
            more = f", and {len(self.skipped) - 1:,} more" if len(self.skipped) > 1 else ""
            place = line_of(self.layout.name, self.skipped[0])
            warn(place, f"skipped a blank row among the values{more}")


def _strip_simple_quotes(cells: list[str], width: int) -> bool:
    """Unquote the cells if each column has no quotes, or just a pair around every cell."""
    for index in range(width):
        column = cells[index::width]
        text = "\n".join(column)
        if '"' not in text:
            continue
        inner = text[1:-1].split('"\n"')
        is_wrapped = text[0] == text[-1] == '"' and len(inner) == len(column)
        if not is_wrapped or text.count('"') != 2 * len(column):
            return False
        cells[index::width] = inner
    return True


def _check_lone_cell(layout: Layout, row: Row, options: Options) -> None:
    """In a single column, refuse a line that has two cells, or that may be two numbers."""
    cell = row.cells[0]
    if any(row.cells[1:]):
        raise ragged(layout, row, 1)
    if layout.delimiter != WHOLE_LINE or '"' in row.text or options.decimal:
        return
    # A header that the user named shows that there is one column, so a comma is in a number.
    may_be_two = " " in cell
    if "," in cell and not (layout.header and layout.header.has_name(options.column)):
        may_be_two = True
    if may_be_two and (is_number(cell, ".") or is_number(cell, ",")):
        message = (
            f"{quote(cell)} is ambiguous; if it is one number, name the decimal mark with --decimal"
        )
        raise fault(layout.name, row.line, message)


def _check_comment(layout: Layout, row: Row, index: int) -> None:
    """Warn of a comment that would be a whole row, as when a label begins with a hash."""
    if layout.header and row.line <= layout.header.line:
        return
    has_label_and_value = index > 0 and _has_value(layout, row.cells, index)
    # People put a space after the sign of a comment, and a label such as #3 has none.
    if has_label_and_value and re.match(r"\s*(?:#|%|//)[^\s#]", row.text):
        warn(
            line_of(layout.name, row.line),
            f"skipped {quote(row.text)} as a comment; if it is a row, quote its first cell",
        )


def _check_quoted_lines(layout: Layout, row: Row, index: int) -> None:
    """Warn when a cell of several lines holds what would be a row, as between two stray quotes."""
    opening, *others = row.text.split("\n")
    if not _has_value(layout, opening.split(layout.delimiter), index):
        return
    for line in others:
        if _has_value(layout, line.split(layout.delimiter), index):
            warn(
                line_of(layout.name, row.line),
                f"a quote opened here takes in {quote(line)}, which looks like a row",
            )
            return


def _has_value(layout: Layout, cells: list[str], index: int) -> bool:
    """Tell whether the cells make a whole row, with a number in the column of values."""
    return len(cells) == layout.width and index < len(cells) and is_number(cells[index].strip())
