"""Recognise a file's format by its content, and hand over its values."""

import math
from dataclasses import dataclass, replace
from typing import Literal

import numpy as np

from ..errors import InputError
from ..exact import Array, Exact, ExactVector, as_vector, format_decimal
from ..exact.conversion import check_length
from ..exact.text import shorten
from ..machine import within_memory
from .archives import is_archive, unpack
from .cells import Values
from .lists import read_list
from .npy import MAGIC, read_npy, read_npy_array
from .options import Column, Options, counted
from .printed import read_printed
from .source import Source, fetch, to_text
from .tables import Stamps, read_table
from .workbooks import is_workbook, sheet_as_text


@dataclass(frozen=True)
class Loaded:
    """A vector, and one line that says what was read."""

    vector: ExactVector
    summary: str


@within_memory()
def read_vector(
    source: Source,
    column: Column | None = None,
    *,
    decimal: Literal[".", ","] | None = None,
    delimiter: str | None = None,
    lines: tuple[int | None, int | None] | None = None,
    sheet: str | None = None,
) -> list[Exact]:
    """Read exact numbers from a list, a table, a workbook or a .npy array, perhaps compressed.

    The content decides the format. Decimals are exact, so 0.1 is 1/10.

    Parameters
    ----------
    source : str, path or file
        A path, ``"-"`` for standard input, or a file that is open for reading.
    column : str or int, optional
        The column of a table, by name or by number from 1.
    decimal : {".", ","}, optional
        The decimal mark, where the file leaves it ambiguous. The other mark then separates
        thousands.
    delimiter : str, optional
        The character between cells, where the file leaves it ambiguous. A space stands for any
        run of spaces and tabs.
    lines : (int or None, int or None), optional
        The first and last lines that hold values, counted from 1. Either may be None.
    sheet : str, optional
        The name of the sheet, in a workbook that has several.

    Returns
    -------
    list
        `int` entries if every finite value is whole, and otherwise `Fraction` entries. An infinity
        is ``math.inf`` or ``-math.inf``.

    Raises
    ------
    InputError
        If the file is ambiguous, or a value is missing or is not a number.
    LimitError
        If the file or a number is too large.
    MaxconError
        If the file is a workbook, and the extra ``excel`` is not installed.
    OSError
        If the file cannot be opened.

    Warns
    -----
    UserWarning
        If something was read or skipped on a guess, such as a last value that may be a total.

    Examples
    --------
    >>> import io
    >>> read_vector(io.StringIO("day;Rain\\n1;0,1\\n2;2,5\\n"), "rain")
    [Fraction(1, 10), Fraction(5, 2)]
    """
    values, _ = read_values(source, Options(column, decimal, delimiter, lines, sheet))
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
    values, _ = read_values(source, options)
    return _as_loaded(values, absent)


def load_with_either_infinity(source: Source, options: Options) -> Loaded:
    """Read a vector that has no gap, and in which either +inf or -inf means "no entry"."""
    values, _ = read_values(source, options)
    has_plus_infinity = values.signs is not None and values.signs.max() > 0
    return _as_loaded(values, math.inf if has_plus_infinity else -math.inf)


def _as_loaded(values: Values, absent: float | None) -> Loaded:
    remedy = f"write a number, or {absent} for no entry" if absent else "write a number"
    _refuse_gaps(values, remedy)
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
    """Refuse any infinity but `absent`, which is None where every value must be finite."""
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
    origin = f"{values.name}: read {counted(count, 'value')}"
    if values.column:
        origin += f" from column {values.column}"
    if values.lines is not None:
        first_line = values.lines[0]
        last_line = values.lines[-1]
        if first_line == last_line:
            origin += f", line {first_line}"
        else:
            origin += f", lines {first_line} to {last_line}"
    present = np.arange(len(vector)) if vector.missing is None else np.flatnonzero(~vector.missing)
    if not len(present):
        return origin

    def shown(rank: int | np.integer) -> str:
        return shorten(format_decimal(vector[int(present[rank])]), 24)

    numerators = vector.numerators[present]
    least = shown(numerators.argmin())
    greatest = shown(numerators.argmax())
    return f"{origin}; first {shown(0)}, least {least}, greatest {greatest}"


def read_values(source: Source, options: Options) -> tuple[Values, Stamps | None]:
    """Return all that the source holds, with the times of a table's rows if it has any."""
    name, content = fetch(source, options)
    if isinstance(content, bytes) and is_archive(content) and not is_workbook(name, content):
        content = unpack(name, content, options)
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
    stamps = None
    if values is None:
        values, stamps = read_table(name, text, options)
    check_length(values.finite, name)
    return values, stamps


def read_array(source: Source, options: Options) -> tuple[str, Array]:
    """Return a name for messages, and the numbers of a .npy file in their own shape."""
    name, content = fetch(source, options)
    if isinstance(content, bytes) and is_archive(content) and not is_workbook(name, content):
        content = unpack(name, content, options)
    return name, read_npy_array(name, content)
