"""One convolution as the checker is given it, and the making of its plane (Lemma R1)."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from ...checker import require
from ...exact import Array, DoubleVector, ExactVector, Rational
from .loops import backend, compiled
from .regions import Shape
from .vectors import LimbVector, finite, magnitude, numerators, to_limbs, widened


@dataclass(frozen=True)
class Convolution:
    """The claim that c is the outputs of a and b from `first` on, with its proof.

    `sign` is -1 for a minimum. An output where `unclaimed` is true has no value and no witness.
    """

    a: ExactVector
    b: ExactVector
    c: ExactVector
    first: int
    sign: int
    unclaimed: Array | None
    slope: Rational
    unit: Rational
    swap: bool
    witnesses: Array  # int32, and negative for none
    steps: Sequence[Any]  # records of the log, or the JSON objects of a file

    @property
    def columns(self) -> tuple[ExactVector, ExactVector, ExactVector]:
        """The vectors that become x, y and z."""
        return (self.b, self.a, self.c) if self.swap else (self.a, self.b, self.c)

    @property
    def shape(self) -> Shape:
        x, y, z = self.columns
        return Shape(len(x), len(y), (self.first, self.first + len(z)))


def make_plane(convolution: Convolution, least_bits: int) -> Any:
    """Return the compiled plane, in a type of integer with at least `least_bits` bits."""
    unit = convolution.unit
    require(unit > 0, "the unit is not positive")
    # In units, entry i is numerator * sign / (unit * denominator) - i * slope / unit.
    ratios = [
        (convolution.sign * unit.denominator, unit.numerator * vector.denominator)
        for vector in convolution.columns
    ]
    slope = convolution.slope
    ratios.append((slope.numerator * unit.denominator, slope.denominator * unit.numerator))
    if all(above % below == 0 for above, below in ratios):
        sources = [_source(vector) for vector in convolution.columns]
        numbers = [above // below for above, below in ratios]
    else:
        sources = _divided_by_unit(convolution)
        numbers = [1, 1, 1, 0]
    unclaimed = _contiguous(convolution.unclaimed)
    return compiled.make_plane(
        *sources, numbers, convolution.first, unclaimed, least_bits, backend()
    )


def _contiguous(mask: Array | None) -> Array | None:
    return None if mask is None else np.ascontiguousarray(mask)


def _source(vector: ExactVector) -> Any:
    """Hand over a vector's numerators, in the form in which it holds them."""
    missing = _contiguous(vector.missing)
    if isinstance(vector, DoubleVector):
        terms = [np.ascontiguousarray(term, np.float64) for term in vector.terms]
        return compiled.Source.of_doubles(terms, vector.places, missing)
    limbs = vector.limbs if isinstance(vector, LimbVector) else to_limbs(vector.numerators)
    return compiled.Source.of_integers(limbs, missing)


def _divided_by_unit(convolution: Convolution) -> list[Any]:
    """Make the finite entries of the plane here, for a unit that divides only their differences."""
    x, y, z = convolution.columns
    rationals = (x, y, z, convolution.slope, convolution.unit)
    scale = math.lcm(*(number.denominator for number in rationals))
    slope = int(convolution.slope * scale)
    unit = int(convolution.unit * scale)

    levelled = []
    for vector, first in (x, 0), (y, 0), (z, convolution.first):
        rise = abs(slope) * (first + len(vector))
        signed = numerators(vector, scale, room=rise) * convolution.sign
        if slope:
            signed -= widened(np.arange(first, first + len(vector)), rise) * slope
        levelled.append(signed)
    least_x = _least(finite(x, levelled[0]))
    least_y = _least(finite(y, levelled[1]))

    sources = []
    for column, least in enumerate((least_x, least_y, least_x + least_y)):
        vector = convolution.columns[column]
        bound = magnitude(levelled[column]) + abs(least) + unit
        lowered = widened(levelled[column], bound) - least
        in_units = lowered // unit
        is_off_grid = in_units * unit != lowered
        if column == 2 and convolution.unclaimed is not None:
            is_off_grid &= ~convolution.unclaimed
        require(not finite(vector, is_off_grid).any(), "a value is off the unit's grid")
        sources.append(compiled.Source.of_integers(to_limbs(in_units), _contiguous(vector.missing)))
    return sources


def _least(integers: Array) -> int:
    return int(integers.min()) if len(integers) else 0
