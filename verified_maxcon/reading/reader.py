"""Recognise a file's format by its content, and hand over its values."""

import math

import numpy as np

from ..errors import InputError
from ..exact import Exact, ExactVector, as_vector
from ..exact.conversion import check_length
from .cells import Values
from .lists import read_list
from .npy import MAGIC, read_npy
from .options import Options
from .source import Source, fetch, to_text
from .tables import read_table


def read_vector(
    source: Source,
    column: str | int | None = None,
    *,
    decimal: str | None = None,
    delimiter: str | None = None,
    lines: tuple[int | None, int | None] | None = None,
) -> list[Exact]:
    """Read exact numbers from a path, from "-" for standard input, or from an open file.

    The source holds one value a line, a single row, a JSON or Python list, a table or a .npy array.
    `column` is a name or a number from 1. The keywords settle what a file leaves ambiguous: the `decimal`
    mark, the `delimiter` between cells, and the first and last of the `lines` that hold values.

    >>> import io
    >>> read_vector(io.StringIO("day;Rain\\n1;0,1\\n2;2,5\\n"), "rain")
    [Fraction(1, 10), Fraction(5, 2)]
    """
    values = _read(source, Options(column, decimal, delimiter, lines))[1]
    entries = values.finite.tolist()
    if values.signs is not None:
        for index in np.flatnonzero(values.signs).tolist():
            entries[index] = math.copysign(math.inf, values.signs[index])
    return entries


def load_vector(
    source: Source,
    column: str | int | None = None,
    *,
    absent: float | None = -math.inf,
    decimal: str | None = None,
    delimiter: str | None = None,
    lines: tuple[int | None, int | None] | None = None,
    shared: bool = False,
) -> ExactVector:
    """Read as `read_vector` does, and refuse any infinity but `absent`, which means "no entry"."""
    name, values = _read(source, Options(column, decimal, delimiter, lines, shared))
    finite, signs = values.finite, values.signs
    if signs is None or not signs.any():
        return as_vector(finite, name, absent or -math.inf)
    for index in np.flatnonzero((signs != 0) & (signs != np.sign(absent or 0)))[:1].tolist():
        reason = (
            f"{absent:+} is the infinity that means no entry"
            if absent
            else "every value must be finite"
        )
        found = math.copysign(math.inf, signs[index])
        raise InputError(f"{values.place(index)}: {found:+} is not allowed here; {reason}")
    return ExactVector(finite.numerators, finite.denominator, signs != 0, absent or -math.inf)


def _read(source: Source, options: Options) -> tuple[str, Values]:
    name, content = fetch(source)
    if isinstance(content, bytes) and content.startswith(MAGIC):
        return name, read_npy(name, content, options)
    text = to_text(name, content)
    values = read_list(name, text, options) or read_table(name, text, options)
    check_length(values.finite, name)
    return name, values
