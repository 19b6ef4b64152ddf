"""Split text into rows of cells, and find the delimiter that does it."""

import functools
import re
import unicodedata
from collections import Counter
from collections.abc import Iterator
from typing import NamedTuple

from .notation import is_number
from .options import Options, fault, quote
from .times.spellings import is_time

SPACE, WHOLE_LINE = " ", "\n"
SAMPLE = 200  # rows that decide the layout

# A spreadsheet's errors, such as #N/A and #DIV/0!, are cells and not comments.
_HASH = r"#(?!(?i:N/?[AVD]\b|[A-Z/0]+[!?](?:[,;\t|]|\s*$))|[A-Z/0]+[!?])"
_COMMENT = re.compile(rf"[ \t]*(?:{_HASH}|%|//)")
_TRAILING_COMMENT = re.compile(rf"([-+0-9.,;eE/ \t]*?[0-9.,;]|[ \t]*[-+]?inf)[ \t]+{_HASH}.*")
_WORD = re.compile(r'"((?:[^"]|"")*+)"(?![^ \t])|([^ \t]+)')
_DECLARATION = re.compile(r'"?sep=(.)"?[,; ]*(?:\n|\Z)', re.IGNORECASE)


class Row(NamedTuple):
    line: int
    cells: list[str]
    text: str
    is_comment: bool = False

    @property
    def filled(self) -> int:
        """The number of cells, up to the last that holds anything."""
        return next((count for count in range(len(self.cells), 0, -1) if self.cells[count - 1]), 0)

    @property
    def is_blank(self) -> bool:
        # Quotes around nothing are how pandas and csv write a missing value in a single column.
        return not any(self.cells) and not (len(self.cells) == 1 and '"' in self.text)

    @property
    def has_number(self) -> bool:
        spaced = len(self.cells) == 1 and is_number(self.cells[0], ",")  # such as 1 234
        return spaced or any(is_number(cell) for cell in self.cells[:SAMPLE])

    @property
    def has_time(self) -> bool:
        return any(map(is_time, self.cells[:SAMPLE]))


def declared_delimiter(text: str) -> tuple[str | None, str]:
    """Return the delimiter of Excel's `sep=;` line, and the text with that line blanked."""
    match = _DECLARATION.match(text)
    return (match[1], "\n" + text[match.end() :]) if match else (None, text)


def lines_of(text: str) -> Iterator[str]:
    start, size = 0, 2**12
    while start < len(text):
        stop = text.find("\n", start + size) + 1 or len(text)
        yield from text[start:stop].removesuffix("\n").split("\n")
        start, size = stop, min(2 * size, 2**20)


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
                yield Row(number, _split(line[comment.end() :], delimiter), line, True)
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
    mark, gap = re.escape(delimiter), " *+" if delimiter == "\t" else "[ \t]*+"
    quoted = rf'{gap}"((?:[^"]++|"")*+)'
    cell = rf'(?:{quoted}"{gap}|([^{mark}\n]*+))({mark}|\Z)'
    return re.compile(cell), re.compile(quoted + r"\Z")


def _quoted_row(
    number: int, line: str, delimiter: str, following: Iterator[tuple[int, str]]
) -> Row | None:
    """Split a row whose quoted cells may run over more lines. Return None if a quote stays open.

    The csv module cannot do this job: it drops the line's text, and reads "1"2 as 12.
    """
    cell, unfinished = _cell_patterns(delimiter)
    cells, position = [], 0
    while True:
        if unfinished.match(line, position):
            if (rest := _rest_of_cell(following)) is None:
                return None
            line += rest
        match = cell.match(line, position)
        if not match or (match[1] is None and "\n" in line[position:]):
            return None
        cells.append((match[2] if match[1] is None else match[1].replace('""', '"')).strip())
        position = match.end()
        if not match[3]:
            return Row(number, cells, line)


def _rest_of_cell(numbered: Iterator[tuple[int, str]]) -> str | None:
    lines = [""]
    for _, line in numbered:
        lines.append(line)
        if '"' in line.replace('""', ""):
            return "\n".join(lines)
    return None


def _split(line: str, delimiter: str) -> list[str]:
    if delimiter == SPACE and line.isascii() and '"' not in line:
        return line.split()
    if delimiter == SPACE:  # a no-break space groups thousands, and does not part cells
        return [(quoted or bare).strip() for quoted, bare in _WORD.findall(line)]
    cells = list(map(str.strip, line.split(delimiter)))
    if '"' in line:
        return [cell[1:-1].strip() if re.fullmatch('"[^"]*"', cell) else cell for cell in cells]
    return cells


def first_rows(
    name: str, text: str, delimiter: str, options: Options, strict: bool = True
) -> list[Row]:
    """Return the rows that are not blank, as far as the first `SAMPLE` that may hold values."""
    rows, count = [], 0
    for row in split_rows(name, text, delimiter, strict):
        if count == SAMPLE or (options.last and row.line > options.last):
            break
        if not row.is_blank:
            rows.append(row)
            count += not row.is_comment and row.line >= (options.first or 1)
    return rows


def usual_width(rows: list[Row]) -> int:
    """Of the widths that rows with numbers, or else with times, have, return the commonest."""
    overall = Counter(len(row.cells) for row in rows)
    with_values = [row for row in rows if row.has_number] or [row for row in rows if row.has_time]
    numeric = Counter(len(row.cells) for row in with_values)
    return max(numeric, key=lambda width: (overall[width], numeric[width]), default=0)


def find_delimiter(name: str, text: str, options: Options) -> str:
    """Return the delimiter that gives most rows one width, or of several the rarest in a cell."""
    start = "\n".join(
        row.text for row in first_rows(name, text, WHOLE_LINE, options) if not row.is_comment
    )
    order = [WHOLE_LINE, "\t", ";", "|", ",", SPACE]
    candidates = [
        mark
        for mark in order
        if mark in start or mark == WHOLE_LINE or (mark == SPACE and "\t" in start)
    ]
    samples = {mark: _sample(name, text, mark, options) for mark in candidates}
    scores = {mark: _score(rows, mark, options) for mark, rows in samples.items()}
    best = max(scores, key=lambda mark: scores[mark])
    naming = [mark for mark in scores if scores[mark][0] and _has_name(name, text, mark, options)]
    if naming and best not in naming:
        return max(naming, key=lambda mark: scores[mark])
    if best == "," and scores.get(SPACE) == scores[best] and _only_decimal_commas(samples[SPACE]):
        if options.decimal is None:
            row = next(row for row in samples[SPACE] if "," in row.text and row.has_number)
            raise fault(
                name,
                row.line,
                f"{quote(row.text)} is ambiguous: its commas may part values or lie within them; "
                "give --delimiter , or name the decimal mark with --decimal",
            )
        return SPACE
    return best


def _has_name(name: str, text: str, delimiter: str, options: Options) -> bool:
    """Tell whether the delimiter makes a cell of the wanted column's name."""
    if not isinstance(options.column, str) or options.shared:
        return False
    rows = first_rows(name, text, delimiter, options, strict=False)
    return any(same_name(cell, options.column) for row in rows for cell in row.cells[:SAMPLE])


def _sample(name: str, text: str, delimiter: str, options: Options) -> list[Row]:
    rows = [
        row
        for row in first_rows(name, text, delimiter, options, strict=False)
        if not row.is_comment
    ]
    above = sum(row.line < (options.first or 1) for row in rows)
    return rows[above:]


def _score(rows: list[Row], delimiter: str, options: Options) -> tuple[int, int]:
    """Count the rows of the usual width that hold values, and then all rows of that width."""
    if delimiter == WHOLE_LINE:
        named = any(same_name(row.cells[0], options.column) for row in rows)
        wants_table = options.column not in (None, 1) and not named and not options.shared
        commas = named or (options.decimal is not None and not wants_table)
        count = sum(
            is_number(row.cells[0], options.decimal)
            and (commas or "," not in row.text or '"' in row.text)
            for row in rows
        )
        # A header with a tab in it makes a table, even if one of the columns is empty.
        return count, sum("\t" not in row.cells[0] for row in rows) * bool(count)
    width = usual_width([row for row in rows if len(row.cells) > 1])
    fitting = [row for row in rows if len(row.cells) == width]
    # A row whose value is missing still has its time. Spaces cut pieces that look like one too.
    count = sum(row.has_number or (delimiter != SPACE and row.has_time) for row in fitting)
    return count, len(fitting)


def _only_decimal_commas(rows: list[Row]) -> bool:
    cells = [cell for row in rows if row.has_number for cell in row.cells if "," in cell]
    # In "1, 2" the comma parts values: a decimal comma has digits after it.
    return bool(cells) and all(is_number(cell) and not cell.endswith(",") for cell in cells)


def same_name(cell: str, column: str | int | None) -> bool:
    return isinstance(column, str) and _folded(cell) == _folded(column)


def _folded(name: str) -> list[str]:
    return unicodedata.normalize("NFKC", name).casefold().split()
