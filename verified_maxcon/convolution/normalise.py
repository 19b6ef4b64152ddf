"""The normalise rule: turn exact vectors into small non-negative integers, and back (Lemma R1)."""

import math
from dataclasses import dataclass
from fractions import Fraction

import numpy as np

from ..exact import Array, ExactVector, Rational
from ..exact.vectors import affine
from ..prooflog.steps import Normalise
from .problem import NO_PAIR, NO_WITNESS, Problem, filled, wide_type

SAMPLE = 256


@dataclass(frozen=True, eq=False)
class Normalised:
    """A problem, and the way back: output k is sign * (unit * value + slope * k + offset) / denominator."""

    problem: Problem
    sign: int
    denominator: int
    slope: int
    unit: int
    offset: int
    swap: bool

    def record(self, drift: Rational) -> Normalise:
        """Return the step for the log, with a further slope that the planner removed."""
        unit = Fraction(self.unit, self.denominator)
        return Normalise(
            Fraction(self.slope, self.denominator) + drift * unit,
            unit / drift.denominator,
            self.swap,
        )

    def restore(self, values: Array) -> ExactVector:
        """Return the outputs in the user's terms."""
        offset, missing = self.offset + self.slope * self.problem.first, values == NO_PAIR
        wide = values.astype(wide_type(values))
        numerators = affine(wide, self.sign * self.unit, self.sign * offset, self.sign * self.slope)
        numerators[missing] = 0
        return ExactVector(numerators, self.denominator, missing, -self.sign * math.inf)

    def restore_witnesses(self, witnesses: Array) -> Array:
        """Return indices of the user's first vector."""
        if not self.swap:
            return witnesses
        return np.where(
            witnesses == NO_WITNESS,
            NO_WITNESS,
            np.arange(*self.problem.outputs, dtype=np.int32) - witnesses,
        )


def normalise(
    a: ExactVector, b: ExactVector, first: int, count: int, *, minimum: bool, shrink: bool
) -> Normalised:
    """Scale, negate for a minimum, and shift. With `shrink`, remove a common slope and factor too."""
    sign, denominator = -1 if minimum else 1, math.lcm(a.denominator, b.denominator)
    swap = b.finite_count < a.finite_count
    vectors = (b, a) if swap else (a, b)
    masks = [vector.missing for vector in vectors]
    arrays = [
        -vector.over(denominator) if minimum else vector.over(denominator) for vector in vectors
    ]
    slope = _common_slope(arrays) if shrink and all(mask is None for mask in masks) else 0
    arrays = [affine(array, slope=-slope) for array in arrays]
    # Entries are below 2**62 in size or are Python integers, so these differences cannot wrap.
    finite = [
        array if mask is None else array[~mask] for array, mask in zip(arrays, masks, strict=True)
    ]
    lows = [int(entries.min()) if len(entries) else 0 for entries in finite]
    finite = [entries - low for entries, low in zip(finite, lows, strict=True)]
    unit = _common_factor(finite) if shrink else 1
    if unit != 1:
        finite = [entries // unit if entries.any() else entries for entries in finite]
    span = sum(int(entries.max(initial=0)) for entries in finite)
    x, y = (filled(entries, mask, span) for entries, mask in zip(finite, masks, strict=True))
    return Normalised(
        Problem(x, y, first, count, span), sign, denominator, slope, unit, sum(lows), swap
    )


def _common_slope(arrays: list[Array]) -> int:
    """Return the slope of the chords, if removing it shrinks a sample's range well."""
    rise, run = (
        sum(int(array[-1]) - int(array[0]) for array in arrays),
        sum(len(array) - 1 for array in arrays),
    )
    slope = (2 * rise + run) // (2 * run) if run else 0
    if not slope:
        return 0
    before = after = 0
    for array in arrays:
        step = len(array) // SAMPLE + 1
        sample, tilted = array[::step], affine(array[::step], slope=-slope * step)
        before += int(sample.max()) - int(sample.min())
        after += int(tilted.max()) - int(tilted.min())
    return slope if 4 * after < before else 0


def _common_factor(arrays: list[Array]) -> int:
    # A sample usually shows that there is none.
    if (
        math.gcd(
            *(int(np.gcd.reduce(array[:: len(array) // SAMPLE | 1], initial=0)) for array in arrays)
        )
        == 1
    ):
        return 1
    return math.gcd(*(int(np.gcd.reduce(array, initial=0)) for array in arrays)) or 1
