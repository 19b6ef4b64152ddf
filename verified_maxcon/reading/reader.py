"""Recognise a file's format by its content, and hand over its values."""

import math
from dataclasses import dataclass, replace

import numpy as np

from ..errors import InputError
from ..exact import Exact, ExactVector, as_vector, format_decimal
from ..exact.conversion import check_length
from ..exact.text import shorten
from .archives import is_archive, unpack
from .cells import Values
from .lists import read_list
from .npy import MAGIC, read_npy
from .options import Column, Options
from .printed import read_printed
from .source import Source, fetch, to_text
from .tables import Stamps, read_table
from .workbooks import is_workbook, sheet_as_text


@dataclass(frozen=True)
class Loaded:
    """A vector, and one line that says what was read."""

    vector: ExactVector
    summary: str


def read_vector(
    source: Source,
    column: Column | None = None,
    *,
    decimal: str | None = None,
    delimiter: str | None = None,
    lines: tuple[int | None, int | None] | None = None,
    sheet: str | None = None,
) -> list[Exact]:
    """Read exact numbers from a list, a table, a workbook or a .npy array, perhaps compressed.

    Parameters
    ----------
    source
        A path, "-" for standard input, or an open file.
    column
        The column of a table, by name or by number from 1.
    decimal
        The decimal mark, "." or ",", where the file leaves it ambiguous.
    delimiter
        The character between cells, where the file leaves it ambiguous.
    lines
        The first and last lines that hold values. Either may be None.
    sheet
        The name of the sheet, in a workbook that has several.

    Returns
    -------
    list
        `int` entries if every finite value is whole, and otherwise `Fraction` entries.

    Raises
    ------
    InputError
        If the file is ambiguous, or a value is missing or is not a number.
    LimitError
        If the file or a number is too large.

    Examples
    --------
    >>> import io
    >>> read_vector(io.StringIO("day;Rain\\n1;0,1\\n2;2,5\\n"), "rain")
    [Fraction(1, 10), Fraction(5, 2)]
    """
    values = read_values(source, Options(column, decimal, delimiter, lines, sheet))[0]
    _refuse_gaps(values, "write a number, or an infinity for no entry")
    entries = values.finite.tolist()
    if values.signs is not None:
        for index in np.flatnonzero(values.signs).tolist():
            entries[index] = math.copysign(math.inf, values.signs[index])
    return entries


def load_vector(
    source: Source,
    column: Column | None = None,
    *,
    absent: float | None = -math.inf,
    decimal: str | None = None,
    delimiter: str | None = None,
    lines: tuple[int | None, int | None] | None = None,
    shared: bool = False,
) -> ExactVector:
    """Read as `read_vector` does, and refuse any infinity but `absent`, which means "no entry"."""
    return load(source, Options(column, decimal, delimiter, lines, shared=shared), absent).vector


def load(source: Source, options: Options, absent: float | None) -> Loaded:
    """Read a vector that has no gap, and no infinity but `absent`."""
    values = read_values(source, options)[0]
    _refuse_gaps(
        values, f"write a number, or {absent} for no entry" if absent else "write a number"
    )
    refuse_infinities(values, absent)
    finite = values.finite
    infinity = absent or -math.inf
    if values.signs is None or not values.signs.any():
        vector = as_vector(finite, values.name, infinity)
    else:
        vector = ExactVector(finite.numerators, finite.denominator, values.signs != 0, infinity)
    return Loaded(vector, summarise(values, vector, len(vector)))


def _refuse_gaps(values: Values, remedy: str) -> None:
    if values.gaps is not None:
        raise InputError(f"{values.describe_first_gap()}; {remedy}")


def refuse_infinities(values: Values, absent: float | None) -> None:
    if values.signs is None:
        return
    wrong = (values.signs != 0) & (values.signs != np.sign(absent or 0))
    if wrong.any():
        index = int(wrong.argmax())
        found = math.copysign(math.inf, values.signs[index])
        reason = "every value must be finite"
        if absent:
            reason = f"{absent:+} is the infinity that means no entry"
        raise InputError(f"{values.place(index)}: {found:+} is not allowed here; {reason}")


def summarise(values: Values, vector: ExactVector, count: int) -> str:
    """Say where `count` values came from, and give the first, least and greatest finite one."""
    parts = [f"{values.name}: read {count:,} value{'s' * (count != 1)}"]
    if values.column:
        parts[0] += f" from column {values.column}"
    if values.lines is not None:
        first, last = values.lines[0], values.lines[-1]
        parts.append(f"line {first}" if first == last else f"lines {first} to {last}")
    present = np.arange(len(vector)) if vector.missing is None else np.flatnonzero(~vector.missing)
    if not len(present):
        return ", ".join(parts)
    numerators = vector.numerators[present]
    indices = {
        "first": present[0],
        "least": present[numerators.argmin()],
        "greatest": present[numerators.argmax()],
    }
    figures = [
        f"{word} {shorten(format_decimal(vector[int(i)]), 24)}" for word, i in indices.items()
    ]
    return f"{', '.join(parts)}; {', '.join(figures)}"


def read_values(source: Source, options: Options) -> tuple[Values, Stamps | None]:
    """Return all that the source holds, with the times of a table's rows if it has any."""
    name, content = fetch(source)
    if isinstance(content, bytes) and is_archive(content) and not is_workbook(name, content):
        content = unpack(name, content)
    if isinstance(content, bytes) and is_workbook(name, content):
        text = to_text(name, sheet_as_text(name, content, options))
        return read_table(name, text, replace(options, delimiter=","))
    if isinstance(content, bytes) and is_archive(content):
        raise InputError(f"{name}: this is an archive within an archive; unpack it first")
    if options.sheet is not None and not options.shared_sheet:
        raise InputError(f"{name}: there is no sheet {options.sheet!r}; this is not a workbook")
    if isinstance(content, bytes) and content.startswith(MAGIC):
        return read_npy(name, content, options), None
    text = to_text(name, content)
    values = read_printed(name, text, options) or read_list(name, text, options)
    if values is None:
        values, stamps = read_table(name, text, options)
    else:
        stamps = None
    check_length(values.finite, name)
    return values, stamps
