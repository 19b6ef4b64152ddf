"""Remove a fractional slope from a problem. It is a second normalising step, logged as part of the first."""

from fractions import Fraction

import numpy as np

from ...exact import Rational
from ..problem import INT64_SPAN, NO_PAIR, Problem, Solution, filled


class Detrended:
    """For a drift p/q, `problem` has the entries q x[i] - p i and q y[j] - p j, less their minima (Lemma R1)."""

    def __init__(self, original: Problem, drift: Rational) -> None:
        self.original = self.problem = original
        reach = drift.denominator * (original.span + 1) + abs(drift.numerator) * (
            len(original.x) + len(original.y)
        )
        self.drift = Fraction(drift if reach < INT64_SPAN else 0)
        if self.drift:
            masks = [entries < 0 for entries in (original.x, original.y)]
            p, q = self.drift.as_integer_ratio()
            tilted = [
                q * entries.astype(np.int64) - p * np.arange(len(entries))
                for entries in (original.x, original.y)
            ]
            finite = [entries[~mask] for entries, mask in zip(tilted, masks, strict=True)]
            self.offset, span = (
                sum(int(entries.min()) for entries in finite),
                sum(int(np.ptp(entries)) for entries in finite),
            )
            x, y = (
                filled(entries - entries.min(), mask, span)
                for entries, mask in zip(finite, masks, strict=True)
            )
            self.problem = Problem(x, y, original.first, original.count, span)

    def undo(self, found: Solution) -> Solution:
        if not self.drift:
            return found
        p, q = self.drift.as_integer_ratio()
        values = (
            found.values.astype(np.int64) + self.offset + p * np.arange(*self.original.outputs)
        ) // q
        values = np.where(found.values == NO_PAIR, NO_PAIR, values).astype(self.original.x.dtype)
        return Solution(values, found.witnesses, found.records, self.drift)
