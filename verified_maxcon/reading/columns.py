"""Take some columns out of a table's body, and check each row on the way."""

import itertools
import re
from array import array
from collections.abc import Iterator, Sequence

from .cells import Cells
from .layout import Layout, ragged
from .notation import is_number
from .options import Options, fault, line_of, quote, warn
from .rows import SPACE, WHOLE_LINE, Row, lines_of, rows_of, same_name

_BATCH = 2**12  # lines that are split together


def read_columns(
    layout: Layout, text: str, indices: Sequence[int], options: Options, *, labelled: bool
) -> list[Cells]:
    """Return the cells of each column. The first index is that of the values.

    `labelled` says that the rows have times, so that a blank row is no row of the series.
    """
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
        self.skipped: list[int] = []
        self.pending_blanks: list[Row] = []  # they count only if a value follows

    def add_plain_batch(self, batch: list[str], line: int) -> bool:
        """Split all the lines at once if each is an ordinary row, and tell whether that was so."""
        delimiter = self.layout.delimiter
        width = self.layout.width
        last = self.options.last
        within_body = line >= self.first_line and not (last and line + len(batch) - 1 > last)
        if self.is_single or delimiter in (SPACE, WHOLE_LINE) or not within_body:
            return False
        if self.pending_blanks or max(self.indices) >= width:
            return False
        if set(map(str.count, batch, itertools.repeat(delimiter))) != {width - 1}:
            return False
        joined = delimiter.join(batch)
        if "#" in joined or "%" in joined or "//" in joined:
            return False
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
        elif not (row.cells and row.cells[0]) and row.is_blank:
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
        if self.options.first:
            return line >= self.options.first
        header = self.layout.header
        if header is None or header.is_comment or self._is_title(header):
            return line > self.first_line
        return line > header.line

    def _is_title(self, header: Row) -> bool:
        """Tell whether a sentence stands above a list, where a blank line below it is usual."""
        is_named = same_name(header.cells[0], self.options.column)
        return self.is_single and not is_named and len(header.text.split()) > 2

    def _settle_blanks(self) -> None:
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
    cell = row.cells[0]
    if any(row.cells[1:]):
        raise ragged(layout, row, 1)
    if layout.delimiter != WHOLE_LINE or '"' in row.text or options.decimal:
        return
    # A header that the user named shows that there is one column, so a comma is in a number.
    has_doubtful_comma = "," in cell and not (
        layout.header and same_name(layout.header.cells[0], options.column)
    )
    if (" " in cell or has_doubtful_comma) and (is_number(cell, ".") or is_number(cell, ",")):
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
            line_of(layout.name, row.line),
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
                    line_of(layout.name, row.line),
                    f"a quote opened here takes in {quote(line)}, which looks like a row",
                )
                return
