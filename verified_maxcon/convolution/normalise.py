"""The normalise rule: turn exact vectors into small non-negative integers, and back (Lemma R1)."""

import math
from dataclasses import dataclass
from fractions import Fraction

import numpy as np

from ..exact import Array, ExactVector, Rational
from ..exact.vectors import SAFE, affine
from ..prooflog.steps import Normalise
from .entries import storage_type, with_missing
from .problem import NO_PAIR, Problem

SAMPLE = 32  # entries of each vector that show whether a slope or a factor is worth removing
SLOPE_GAIN = 4  # A slope is removed only if that makes the range this many times smaller.


@dataclass(frozen=True, eq=False)
class Normalised:
    """A problem, and the way back.

    Output k is sign * (unit * value + slope * k + offset) / denominator.
    """

    problem: Problem
    sign: int
    denominator: int
    slope: int
    unit: int
    offset: int
    has_missing: bool

    def record(self, drift: Rational, *, swap: bool) -> Normalise:
        """Return the step for the log, with a further slope that the planner removed."""
        unit = Fraction(self.unit, self.denominator)
        slope = Fraction(self.slope, self.denominator) + drift * unit
        return Normalise(slope, unit / drift.denominator, swap)

    def restore(self, values: Array) -> ExactVector:
        """Return the outputs in the user's terms."""
        factor = self.sign * self.unit
        slope = self.sign * self.slope
        offset = self.sign * self.offset + slope * self.problem.first
        greatest = (self.problem.span + 1) * self.unit + abs(offset) + abs(slope) * len(values)
        numerators = values.astype(np.int64 if greatest < SAFE else object)
        missing = values == NO_PAIR if self.has_missing else None
        # A long offset would take its length in memory at every missing output too.
        finite = ~missing if missing is not None and numerators.dtype.hasobject else True
        if factor != 1:
            np.multiply(numerators, factor, out=numerators, where=finite)
        if slope:
            numerators += _ramp(offset, slope, len(values), numerators.dtype)
        elif offset:
            np.add(numerators, offset, out=numerators, where=finite)
        if missing is not None:
            numerators[missing] = 0
        return ExactVector(numerators, self.denominator, missing, -self.sign * math.inf)


def _ramp(start: int, slope: int, count: int, dtype: np.dtype) -> Array:
    ramp = np.arange(count).astype(dtype, copy=False)
    ramp *= slope
    ramp += start
    return ramp


def normalise(
    x: ExactVector, y: ExactVector, outputs: range, *, minimum: bool, shrink: bool
) -> Normalised:
    """Scale, negate for a minimum, and shift. With `shrink`, remove a common slope and factor."""
    denominator = math.lcm(x.denominator, y.denominator)
    arrays = [x.over(denominator), y.over(denominator)]
    if minimum:
        arrays = [-array for array in arrays]
    masks = [x.missing, y.missing]
    has_missing = x.missing is not None or y.missing is not None

    slope = _common_slope(arrays) if shrink and not has_missing else 0
    finite = [
        affine(array, slope=-slope) if mask is None else array[~mask]
        for array, mask in zip(arrays, masks, strict=True)
    ]
    lows = [int(entries.min()) if len(entries) else 0 for entries in finite]
    highs = [int(entries.max()) if len(entries) else 0 for entries in finite]
    span = sum(highs) - sum(lows)
    finite = [_lowered(entries, low, span) for entries, low in zip(finite, lows, strict=True)]

    unit = _common_factor(finite) if shrink else 1
    if unit != 1:
        span //= unit
        finite = [(entries // unit).astype(storage_type(span)) for entries in finite]
    x_entries, y_entries = map(with_missing, finite, masks, [span, span])
    problem = Problem(x_entries, y_entries, outputs.start, len(outputs), span)
    sign = -1 if minimum else 1
    return Normalised(problem, sign, denominator, slope, unit, sum(lows), has_missing)


def _lowered(entries: Array, low: int, span: int) -> Array:
    """Return entries - low, which are at most `span`, in the type for that span."""
    # Entries are below 2**62 in size or are Python integers, so the differences cannot wrap.
    lowered = np.empty(len(entries), storage_type(span))
    return np.subtract(entries, low, out=lowered, dtype=entries.dtype, casting="unsafe")


def _common_slope(arrays: list[Array]) -> int:
    """Return the slope of the chords, if removing it shrinks a sample's range well."""
    rise = sum(int(array[-1]) - int(array[0]) for array in arrays)
    run = sum(len(array) - 1 for array in arrays)
    slope = (2 * rise + run) // (2 * run) if run else 0
    if not slope:
        return 0
    before = after = 0
    for array in arrays:
        step = len(array) // SAMPLE + 1
        sample = array[::step].tolist()
        tilted = [value - slope * step * place for place, value in enumerate(sample)]
        before += max(sample) - min(sample)
        after += max(tilted) - min(tilted)
    return slope if SLOPE_GAIN * after < before else 0


def _common_factor(arrays: list[Array]) -> int:
    # A sample usually shows that there is none. An odd step sees both phases of an alternation.
    samples = (array[:: len(array) // SAMPLE | 1].tolist() for array in arrays)
    if math.gcd(*(math.gcd(*sample) for sample in samples)) == 1:
        return 1
    return math.gcd(*(int(np.gcd.reduce(array, initial=0)) for array in arrays)) or 1
