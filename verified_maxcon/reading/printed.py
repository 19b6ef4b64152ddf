"""Vectors as R, MATLAB, Octave, Julia and Mathematica print them at their prompts."""

import re
from dataclasses import replace

from ..errors import InputError
from .cells import Cells, Values, convert
from .options import Options, fault, quote

# Each pattern for a start allows the command that was typed above the output. R Markdown puts ##
# or #> before each line.
_R_LINE = re.compile(r"(?:##|#>)? *\[([0-9]{1,9})\] +(\S.*)")
_R_START = re.compile(r"\s*(?:> .*\n\s*)*(?:(?:##|#>) *)?\[1\] +[^\s#]")
_JULIA_START = re.compile(
    r"\s*(?:julia> .*\n\s*)*"
    r"(?:(?:1×)?(?P<count>[0-9]{1,9})(?:-element|×1)?) (?:Vector|Array|Matrix|BitVector)\b.*:\n"
)
_MATLAB_START = re.compile(r"\s*(?:>> .*\n\s*)*[A-Za-z]\w* = *\n")
# MATLAB prints a common factor, such as "1.0e+03 *", above numbers that are large or small.
_MATLAB_SCALE = re.compile(r"1\.0+e([-+][0-9]{2,3}) +\*")
_MATLAB_COLUMNS = re.compile(r"Columns? [0-9,]+(?: (?:through|and) [0-9,]+)?:?")
_LITERALS = (
    (re.compile(r"(-?[0-9]+)L"), r"\1"),  # an integer of R
    (re.compile(r"NA_(?:real|integer)_"), "NA"),
    (re.compile(r"(-?[0-9]+)//([0-9]+)"), r"\1/\2"),  # a fraction of Julia
    (re.compile(r"(-?[0-9.]+)f(-?[0-9]+)"), r"\1e\2"),  # a Float32 of Julia
)


def plain_literal(item: str) -> str:
    """Respell a number of R or Julia, and leave any other text as it is."""
    for pattern, replacement in _LITERALS:
        if match := pattern.fullmatch(item):
            return match.expand(replacement)
    return item


def from_mathematica(body: str) -> str:
    """Respell the numbers of a list such as {1.5`20.*^-3, -(1/2)}."""
    body = re.sub(r"\\\n *", "", body)  # a long number goes on after a backslash
    body = re.sub(r"`+[0-9.]*", "", body)  # the precision
    body = re.sub(r"-\(([0-9]+/[0-9]+)\)", r"-\1", body)
    body = re.sub(r"Missing\[[^\[\]]*\]|Indeterminate", "NaN", body)
    return body.replace("*^", "e").replace("\\[Infinity]", "Infinity")


def read_printed(name: str, text: str, options: Options) -> Values | None:
    """Read the text if it is a printed vector, and otherwise return None."""
    if options.lines or options.delimiter:
        return None  # these options speak of a table
    # The rows of a table may be numbered [1], [2] and so on too.
    if _R_START.match(text) and not options.needs_table:
        cells: Cells | None = _from_r(name, text)
    elif start := _JULIA_START.match(text):
        cells = _from_julia(name, _rows_after(text, start), int(start["count"]))
    elif start := _MATLAB_START.match(text):
        cells = _from_matlab(name, _rows_after(text, start))
    else:
        return None
    if cells is None:
        return None
    if not cells.texts:
        raise InputError(f"{name}: there are no values")
    options.expect_plain_list(name)
    return convert(cells, replace(options, decimal=options.decimal or "."))


def _rows_after(text: str, start: re.Match[str]) -> list[tuple[int, str]]:
    """Return the number and the text of each line after the match, except for blank ones."""
    first_line = start[0].count("\n") + 1
    numbered = enumerate(text[start.end() :].split("\n"), first_line)
    return [(line, row.strip()) for line, row in numbered if row.strip()]


def _words(name: str, rows: list[tuple[int, str]], exponent: str = "") -> Cells:
    """Make a cell of each word in the rows, with an `exponent` such as "e+03" after each number."""
    texts = []
    lines = []
    for line, row in rows:
        for word in row.split():
            suffix = exponent if word[-1].isdigit() else ""
            texts.append(plain_literal(word) + suffix)
            lines.append(line)
    return Cells(name, texts, lines)


def _from_r(name: str, text: str) -> Cells:
    """Read lines such as `[4] 2.5 7.0`, in which 4 is the position of the first value."""
    rows = []
    count = 0
    for line, row in enumerate(map(str.strip, text.split("\n")), 1):
        if not row or row.startswith(">"):
            continue
        match = _R_LINE.fullmatch(row)
        if not match or int(match[1]) != count + 1:
            raise fault(
                name, line, f"{quote(row)} does not go on from value {count:,} of R's vector"
            )
        rows.append((line, match[2]))
        count += len(match[2].split())
    return _words(name, rows)


def _from_julia(name: str, rows: list[tuple[int, str]], count: int) -> Cells:
    """Read the rows under a heading that announces `count` elements."""
    cells = _words(name, rows)
    if len(cells.texts) != count or {"⋮", "…"}.intersection(cells.texts):
        raise InputError(
            f"{name}: Julia's vector has {count:,} elements, and not just those are shown; "
            "print it whole with println"
        )
    return cells


def _from_matlab(name: str, rows: list[tuple[int, str]]) -> Cells | None:
    """Read a row, which may be cut into groups of columns, or a column. A matrix is a table."""
    scale = _MATLAB_SCALE.fullmatch(rows[0][1]) if rows else None
    below_scale = rows[1:] if scale else rows
    values = [(line, row) for line, row in below_scale if not _MATLAB_COLUMNS.fullmatch(row)]
    groups = len(below_scale) - len(values)  # each has a heading such as "Columns 1 through 8"
    is_row = len(values) <= max(groups, 1)
    is_column = not groups and all(len(row.split()) == 1 for _, row in values)
    if not (is_row or is_column):
        if scale or groups:
            raise fault(name, rows[0][0], "this is a matrix of MATLAB; save it with writematrix")
        return None
    if not scale and not groups and any(re.search("[,;#%]", row) for _, row in values):
        return None  # MATLAB prints none of these, so the first line is only a title
    return _words(name, values, f"e{scale[1]}" if scale else "")
