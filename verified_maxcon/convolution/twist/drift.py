"""Remove a fractional slope from a problem. It is logged as part of the normalising step."""

from fractions import Fraction

import numpy as np

from ...exact import Array, Rational
from ..entries import INT64_SPAN, storage_type, with_missing
from ..problem import NO_PAIR, Problem, Solution


class Detrended:
    """For a drift p/q, `problem` has the entries q x[i] - p i and q y[j] - p j (Lemma R1).

    Each vector is then lowered until its least entry is 0. If those entries could overflow,
    nothing is removed: `drift` is 0, and `problem` is the original.
    """

    def __init__(self, original: Problem, drift: Rational) -> None:
        self.original = original
        self.problem = original
        greatest_height = drift.denominator * (original.span + 1)
        greatest_height += abs(drift.numerator) * (len(original.x) + len(original.y))
        fits = 2 * greatest_height < INT64_SPAN
        self.drift = Fraction(drift if fits else 0)
        if not self.drift:
            return
        x = self._finite_heights(original.x)
        y = self._finite_heights(original.y)
        self.offset = int(x.min()) + int(y.min())
        span = int(x.max()) + int(y.max()) - self.offset
        dtype = storage_type(span)
        x = with_missing((x - x.min()).astype(dtype), original.x < 0, span)
        y = with_missing((y - y.min()).astype(dtype), original.y < 0, span)
        self.problem = Problem(x, y, original.first, original.count, span)

    def _finite_heights(self, entries: Array) -> Array:
        """Return q * entries[i] - p * i for each finite entry."""
        indices = np.flatnonzero(entries >= 0)
        scaled = self.drift.denominator * entries[indices].astype(np.int64)
        return scaled - self.drift.numerator * indices

    def undo(self, found: Solution) -> Solution:
        """Turn a solution of `problem` into one of the original."""
        if not self.drift:
            return found
        ramp = self.drift.numerator * np.arange(*self.original.outputs)
        scaled = found.values.astype(np.int64) + self.offset + ramp
        values = scaled // self.drift.denominator
        values = np.where(found.values == NO_PAIR, NO_PAIR, values).astype(self.original.x.dtype)
        return Solution(values, found.witnesses, found.records, drift=self.drift)
