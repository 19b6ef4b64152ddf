"""The tentacle lines of an amoeba (the paper's Proposition 4.1).

F(t) is the sum of t**x over the entries x of a vector v. Its *amoeba* is the set of the points
(u, s) = (log|t|, log|F(t)|) for complex t. A *tentacle* is a part of it that runs to infinity.
"""

import math
from dataclasses import dataclass

from flint import arb

from ..aliases import Number, Vector
from ..bounds.shared_precision import to_double
from ..machine import within_memory
from .laurent import base_of, laurent_of
from .moduli import FIRST_PRECISION, distinct_moduli


@dataclass(frozen=True)
class TentacleLine:
    """A line in the (u, s) plane that a tentacle of an amoeba approaches.

    Attributes
    ----------
    slope : int or None
        The slope of the line s = offset + slope * u, or None for the vertical line u = offset.
    offset : float
        Where the line meets the s axis, or the u axis if it is vertical.
    multiplicity : int
        How many entries of the vector equal the slope. For a vertical line, how many roots t of
        the vector's power sum F have log|t| = u.

    Examples
    --------
    >>> line = tentacle_lines([0, 1, 1], base=2)[0]
    >>> line
    TentacleLine(slope=1, offset=1.0, multiplicity=2)
    >>> print(line)
    s = 1 + 1 u
    >>> line.vertical
    False
    """

    slope: int | None
    offset: float
    multiplicity: int

    @property
    def vertical(self) -> bool:
        """Whether the line is u = offset."""
        return self.slope is None

    def __str__(self) -> str:
        if self.slope is None:
            return f"u = {self.offset:.6g}"
        if self.slope == 0:
            return f"s = {self.offset:.6g}"
        sign = "-" if self.slope < 0 else "+"
        return f"s = {self.offset:.6g} {sign} {abs(self.slope)} u"


@within_memory()
def tentacle_lines(v: Vector, *, base: Number | None = None) -> list[TentacleLine]:
    """Return the lines that the amoeba's tentacles approach (the paper's Proposition 4.1).

    F(t) is the sum of t**x over the entries x of v, and the amoeba is the set of the points
    (u, s) = (log|t|, log|F(t)|) for complex t.

    There is one vertical line for each distinct modulus of a non-zero root of F. The number of
    lines, their order and their multiplicities are proved. The offsets are rounded to doubles.

    Parameters
    ----------
    v : Vector
        The exponents of F, which must be integers. An entry of -inf adds no term.
    base : Number, optional
        The base of the logarithms, which must exceed 1. By default it is e.

    Returns
    -------
    list of TentacleLine
        The lines of slope max v and min v, then the vertical lines from left to right. A constant
        vector has one line in all.

    Raises
    ------
    InputError
        If an entry is not an integer, none is finite, or `base` is at most 1.
    LimitError
        If max v - min v, divided by the greatest common divisor of the entries' differences,
        exceeds `MAX_DEGREE`. Also if an entry or the base is too long, or two moduli can be proved
        neither equal nor different. The manual's page on limits has the figures.

    Examples
    --------
    >>> [str(line) for line in tentacle_lines([0, 0, 0, 0, 2], base=2)]
    ['s = 0 + 2 u', 's = 2', 'u = 1']
    """
    laurent = laurent_of(v)
    log_base = base_of(base).log_double()
    # For a constant vector these two slopes are the same key, and give one line.
    counts = {laurent.greatest: laurent.coefficients[-1], laurent.least: laurent.coefficients[0]}
    lines = [
        TentacleLine(slope, math.log(count) / log_base, count) for slope, count in counts.items()
    ]
    # F(t) = t**least * P(t**stride), for the polynomial P that has these coefficients.
    # So a root z of P gives `stride` roots of F, each with log|t| = log(|z|^2) / (2 stride).
    for square, count in distinct_moduli(laurent.coefficients):
        offset = _log_or_zero(square) / (2 * laurent.stride * log_base)
        lines.append(TentacleLine(None, offset, count * laurent.stride))
    return lines


def _log_or_zero(square: arb) -> float:
    """Return the logarithm of a squared modulus, which is given as a narrow interval.

    If the interval contains 1, the result is exactly 0. Its midpoint would give only noise.
    """
    if square.contains(1):
        return 0.0
    return to_double(square.mid().log, FIRST_PRECISION)
