"""Split text into rows of cells."""

import functools
import re
import unicodedata
from collections import Counter
from collections.abc import Iterator
from typing import NamedTuple

from .notation import is_number
from .options import Column, Options, fault, quote
from .times.spellings import is_time

# Two delimiters have a special meaning.
SPACE = " "  # any run of spaces and tabs
WHOLE_LINE = "\n"  # none: each line is one cell
# The usual delimiters, beginning with those that are least likely to stand within a cell.
DELIMITERS = ("\t", ";", "|", ",", SPACE)
SAMPLE = 200  # rows that decide the layout

# A spreadsheet's errors, such as #N/A and #DIV/0!, are cells and not comments.
_HASH = r"#(?!(?i:N/?[AVD]\b|[A-Z/0]+[!?](?:[,;\t|]|\s*$))|[A-Z/0]+[!?])"
_COMMENT = re.compile(rf"[ \t]*(?:{_HASH}|%|//)")
# Numbers, and then a comment. After any other text, a # may be part of a cell.
_TRAILING_COMMENT = re.compile(rf"([-+0-9.,;eE/ \t]*?[0-9.,;]|[ \t]*[-+]?inf)[ \t]+{_HASH}.*")
# A cell between spaces, in quotes or bare.
_WORD = re.compile(r'"((?:[^"]|"")*+)"(?![^ \t])|([^ \t]+)')
_DECLARATION = re.compile(r'"?sep=(.)"?[,; ]*(?:\n|\Z)', re.IGNORECASE)


class Row(NamedTuple):
    """A row's first line, its stripped cells, and its text as the file has it."""

    line: int
    cells: list[str]
    text: str
    is_comment: bool = False

    @property
    def filled(self) -> int:
        """The number of cells, up to the last that holds anything."""
        count = len(self.cells)
        while count and not self.cells[count - 1]:
            count -= 1
        return count

    @property
    def is_blank(self) -> bool:
        # Quotes around nothing are how pandas and csv write a missing value in a single column.
        is_missing_value = len(self.cells) == 1 and '"' in self.text
        return not is_missing_value and not any(self.cells)

    @property
    def has_number(self) -> bool:
        if len(self.cells) == 1 and is_number(self.cells[0], ","):  # such as 1 234
            return True
        return any(is_number(cell) for cell in self.cells[:SAMPLE])

    @property
    def has_time(self) -> bool:
        return any(map(is_time, self.cells[:SAMPLE]))

    def has_name(self, column: Column | None) -> bool:
        """Tell whether one of the cells is the name of this column."""
        return isinstance(column, str) and any(same_name(cell, column) for cell in self.cells)


def declared_delimiter(text: str) -> tuple[str | None, str]:
    """Return the delimiter of Excel's `sep=;` line, and the text with that line blanked."""
    match = _DECLARATION.match(text)
    return (match[1], "\n" + text[match.end() :]) if match else (None, text)


def lines_of(text: str) -> Iterator[str]:
    """Yield the lines, splitting ever longer pieces, since most callers want only the first few."""
    start = 0
    size = 2**12
    while start < len(text):
        stop = text.find("\n", start + size) + 1 or len(text)
        yield from text[start:stop].removesuffix("\n").split("\n")
        start = stop
        size = min(2 * size, 2**20)


def split_rows(name: str, text: str, delimiter: str, strict: bool = True) -> Iterator[Row]:
    """Yield every row, with comments and blank rows. Unless `strict`, an open quote is text."""
    return rows_of(name, enumerate(lines_of(text), 1), delimiter, strict)


def rows_of(
    name: str, numbered: Iterator[tuple[int, str]], delimiter: str, strict: bool = True
) -> Iterator[Row]:
    """Split numbered lines as `split_rows` does, taking no line before it is needed."""
    for number, line in numbered:
        if "#" in line or "%" in line or "//" in line:
            if comment := _COMMENT.match(line):
                yield Row(number, _split(line[comment.end() :], delimiter), line, is_comment=True)
                continue
            if trailing := _TRAILING_COMMENT.fullmatch(line):
                line = trailing[1]
        if '"' not in line or delimiter in (SPACE, WHOLE_LINE):
            yield Row(number, _split(line, delimiter), line)
        elif row := _quoted_row(number, line, delimiter, numbered):
            yield row
        elif strict:
            raise fault(
                name, number, f"a quote in {quote(line)} is never closed at the end of a cell"
            )
        else:
            yield Row(number, _split(line, delimiter), line)


@functools.cache
def _cell_patterns(delimiter: str) -> tuple[re.Pattern[str], re.Pattern[str]]:
    """Return the patterns of a cell with the delimiter after it, and of one whose quote is open."""
    mark = re.escape(delimiter)
    padding = " *+" if delimiter == "\t" else "[ \t]*+"
    opened = rf'{padding}"(?P<quoted>(?:[^"]++|"")*+)'
    bare = rf"(?P<bare>[^{mark}\n]*+)"
    cell = rf'(?:{opened}"{padding}|{bare})(?P<delimiter>{mark}|\Z)'
    return re.compile(cell), re.compile(opened + r"\Z")


def _quoted_row(
    number: int, line: str, delimiter: str, following: Iterator[tuple[int, str]]
) -> Row | None:
    """Split a row whose quoted cells may run over more lines. Return None if a quote stays open.

    The csv module cannot do this job: it drops the line's text, and reads "1"2 as 12.
    """
    whole_cell, open_cell = _cell_patterns(delimiter)
    cells = []
    position = 0
    while True:
        if open_cell.match(line, position):
            rest = _rest_of_cell(following)
            if rest is None:
                return None
            line += rest
        match = whole_cell.match(line, position)
        if not match:
            return None
        if match["quoted"] is not None:
            cells.append(match["quoted"].replace('""', '"').strip())
        elif "\n" in line[position:]:
            return None  # the quote was closed in the middle of a cell
        else:
            cells.append(match["bare"].strip())
        position = match.end()
        if not match["delimiter"]:
            return Row(number, cells, line)


def _rest_of_cell(numbered: Iterator[tuple[int, str]]) -> str | None:
    """Take the lines as far as the one that closes a quote, with a line feed before each."""
    lines = [""]
    for _, line in numbered:
        lines.append(line)
        if '"' in line.replace('""', ""):
            return "\n".join(lines)
    return None


def _split(line: str, delimiter: str) -> list[str]:
    """Split one line at its delimiters. Only spaces are protected by quotes here."""
    if delimiter == SPACE and line.isascii() and '"' not in line:
        return line.split()
    if delimiter == SPACE:  # a no-break space groups thousands, and does not separate cells
        return [(quoted or bare).strip() for quoted, bare in _WORD.findall(line)]
    cells = list(map(str.strip, line.split(delimiter)))
    if '"' in line:
        return [cell[1:-1].strip() if re.fullmatch('"[^"]*"', cell) else cell for cell in cells]
    return cells


def first_rows(
    name: str, text: str, delimiter: str, options: Options, strict: bool = True
) -> list[Row]:
    """Return the rows that are not blank, as far as the first `SAMPLE` that may hold values."""
    rows = []
    count = 0
    for row in split_rows(name, text, delimiter, strict):
        if count == SAMPLE or (options.last and row.line > options.last):
            break
        if row.is_blank:
            continue
        rows.append(row)
        if not row.is_comment and row.line >= (options.first or 1):
            count += 1
    return rows


def usual_width(rows: list[Row]) -> int:
    """Of the widths that rows with numbers, or else with times, have, return the commonest."""
    overall = Counter(len(row.cells) for row in rows)
    with_values = [row for row in rows if row.has_number] or [row for row in rows if row.has_time]
    numeric = Counter(len(row.cells) for row in with_values)
    return max(numeric, key=lambda width: (overall[width], numeric[width]), default=0)


def same_name(cell: str, column: Column | None) -> bool:
    """Tell whether the cell is the column's name, apart from letter case and spacing."""
    return isinstance(column, str) and _folded(cell) == _folded(column)


def _folded(name: str) -> list[str]:
    return unicodedata.normalize("NFKC", name).casefold().split()
