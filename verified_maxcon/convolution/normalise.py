"""The normalise rule: turn exact vectors into small non-negative integers, and back (Lemma R1)."""

import math
from dataclasses import dataclass
from fractions import Fraction

import numpy as np

from ..exact import Array, ExactVector, Rational
from ..exact.vectors import SAFE, affine
from ..prooflog.steps import Normalise
from .entries import extremes, storage_type, with_missing
from .problem import NO_PAIR, Problem

SAMPLE = 32  # entries of each vector that show whether a slope or a factor is worth removing
SLOPE_GAIN = 4  # A slope is removed only if that makes the range this many times smaller.


@dataclass(frozen=True, eq=False)
class Normalised:
    """A normalised problem, with what turns its outputs back into the user's numbers.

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
        # Removing a slope of p/q leaves multiples of 1/q, so the unit becomes q times finer.
        return Normalise(slope, unit / drift.denominator, swap)

    def restore(self, values: Array) -> ExactVector:
        """Return the outputs in the user's terms."""
        factor = self.sign * self.unit
        slope = self.sign * self.slope
        offset = self.sign * self.offset + slope * self.problem.first
        # Every number made below is at most this in size, so int64 is used only where it is safe.
        greatest = (self.problem.span + 1) * self.unit + abs(offset) + abs(slope) * len(values)
        numerators = values.astype(np.int64 if greatest < SAFE else object)
        missing = values == NO_PAIR if self.has_missing else None
        # A long offset would take its length in memory at every missing output too.
        finite: Array | bool = True
        if missing is not None and numerators.dtype.hasobject:
            finite = ~missing
        if factor != 1:
            np.multiply(numerators, factor, out=numerators, where=finite)
        if slope:
            numerators += _ramp(offset, slope, len(values), numerators.dtype)
        elif offset:
            np.add(numerators, offset, out=numerators, where=finite)
        if missing is not None:
            numerators[missing] = 0
        absent = -self.sign * math.inf
        return ExactVector(numerators, self.denominator, missing, absent)


def _ramp(start: int, slope: int, count: int, dtype: np.dtype) -> Array:
    """Return start + slope * k for each k below `count`."""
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
    has_missing = x.missing is not None or y.missing is not None

    slope = _common_slope(arrays) if shrink and not has_missing else 0
    x_finite = _finite_entries(arrays[0], x.missing, slope)
    y_finite = _finite_entries(arrays[1], y.missing, slope)

    # Lower each vector to a least entry of 0. The greatest sum is then the sum of their ranges.
    x_low, x_high = extremes(x_finite)
    y_low, y_high = extremes(y_finite)
    span = (x_high - x_low) + (y_high - y_low)
    x_finite = _lowered(x_finite, x_low, span)
    y_finite = _lowered(y_finite, y_low, span)

    unit = _common_factor([x_finite, y_finite]) if shrink else 1
    if unit != 1:
        span //= unit
        x_finite = (x_finite // unit).astype(storage_type(span))
        y_finite = (y_finite // unit).astype(storage_type(span))

    x_entries = with_missing(x_finite, x.missing, span)
    y_entries = with_missing(y_finite, y.missing, span)
    problem = Problem(x_entries, y_entries, outputs.start, len(outputs), span)
    sign = -1 if minimum else 1
    return Normalised(problem, sign, denominator, slope, unit, x_low + y_low, has_missing)


def _finite_entries(array: Array, missing: Array | None, slope: int) -> Array:
    """Return the entries that are not missing, less the slope, which is 0 if any are."""
    if missing is None:
        return affine(array, slope=-slope)
    return array[~missing]


def _lowered(entries: Array, low: int, span: int) -> Array:
    """Return entries - low, which are at most `span`, in the type for that span."""
    # Entries are below 2**62 in size or are Python integers, so the differences cannot wrap.
    lowered = np.empty(len(entries), storage_type(span))
    return np.subtract(entries, low, out=lowered, dtype=entries.dtype, casting="unsafe")


def _common_slope(arrays: list[Array]) -> int:
    """Return the mean slope from first entries to last, or 0 if removing it would gain little."""
    rise = sum(int(array[-1]) - int(array[0]) for array in arrays)
    run = sum(len(array) - 1 for array in arrays)
    if not run:
        return 0
    slope = (2 * rise + run) // (2 * run)  # the integer nearest to rise / run
    if not slope:
        return 0
    range_before = 0
    range_after = 0
    for array in arrays:
        step = len(array) // SAMPLE + 1
        sample = array[::step].tolist()
        tilted = [value - slope * step * place for place, value in enumerate(sample)]
        range_before += max(sample) - min(sample)
        range_after += max(tilted) - min(tilted)
    return slope if SLOPE_GAIN * range_after < range_before else 0


def _common_factor(arrays: list[Array]) -> int:
    """Return the greatest common divisor of all the entries, or 1 if they are all 0."""
    # A sample usually shows that there is none. An odd step sees both phases of an alternation.
    of_samples = 0
    for array in arrays:
        odd_step = (len(array) // SAMPLE) | 1
        of_samples = math.gcd(of_samples, *array[::odd_step].tolist())
    if of_samples == 1:
        return 1
    of_each = [int(np.gcd.reduce(array, initial=0)) for array in arrays]
    return math.gcd(*of_each) or 1
