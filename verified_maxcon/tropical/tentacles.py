"""The tentacle lines of an amoeba (Proposition 4.1)."""

import math
from dataclasses import dataclass
from typing import Any

from flint import arb

from ..bounds.balls import precision
from ..machine import within_memory
from .laurent import base_of, laurent_of
from .moduli import FIRST_PRECISION, distinct_moduli


@dataclass(frozen=True)
class TentacleLine:
    """The line s = offset + slope * u, or the vertical line u = offset if `slope` is None.

    `multiplicity` counts the entries of v equal to the slope, or the roots of F on the vertical
    line.
    """

    slope: int | None
    offset: float
    multiplicity: int

    @property
    def vertical(self) -> bool:
        return self.slope is None

    def __str__(self) -> str:
        if self.slope is None:
            return f"u = {self.offset:.6g}"
        term = f" {'-' if self.slope < 0 else '+'} {abs(self.slope)} u" if self.slope else ""
        return f"s = {self.offset:.6g}{term}"


@within_memory()
def tentacle_lines(v: Any, *, base: Any = None) -> list[TentacleLine]:
    """Return the lines of slope max v and min v, then the vertical lines from left to right.

    There is one vertical line for each distinct modulus of a non-zero root of F. A constant vector
    has one line in all. The logarithms are to `base`, which is e unless given.

    >>> [str(line) for line in tentacle_lines([0, 0, 0, 0, 2], base=2)]
    ['s = 0 + 2 u', 's = 2', 'u = 1']
    """
    laurent, unit = laurent_of(v), base_of(base).log_double()
    ends = {laurent.greatest: laurent.coefficients[-1], laurent.least: laurent.coefficients[0]}
    slanted = [TentacleLine(slope, math.log(count) / unit, count) for slope, count in ends.items()]
    return slanted + [
        TentacleLine(None, _log(square) / (2 * laurent.stride * unit), count * laurent.stride)
        for square, count in distinct_moduli(laurent.coefficients)
    ]


def _log(square: arb) -> float:
    with precision(max(FIRST_PRECISION, square.bits())):
        logarithm = square.log()
    # The midpoint of a ball around 0 is only rounding error.
    return 0.0 if logarithm.contains(0) else float(logarithm)
