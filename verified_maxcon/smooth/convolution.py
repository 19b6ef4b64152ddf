"""The unrounded L or D of every output of a convolution, as section 6 uses them."""

import math
from typing import Any

import mpmath
import numpy as np

from ..bounds.balls import (
    Ball,
    Number,
    Real,
    ball,
    logarithm,
    minus,
    plus,
    precision,
    product,
    size_of,
)
from ..bounds.powers import Terms, collect, powers_of
from ..bounds.theorems import positive, step_ratio
from ..errors import InputError
from .inputs import Entries, away_from_one, dominant, read_entries, tally
from .products import convolve_balls
from .refinement import (
    GUARD_BITS,
    POWER_COST,
    Output,
    check_output,
    check_work,
    enclose,
    is_tight,
    rounded,
)
from .sums import difference_quantity, logsumexp_quantity, no_entry

_ENTRY_COST = 4 * POWER_COST  # of one entry in one product
_RETRIES = 4


def convolve(a: Any, b: Any, t: Any, alpha: Any = None, *, output: Output = "rounded") -> list[Any]:
    """Return, for each k, L of the sums a[i] + b[k - i], or their D if `alpha` is given.

    These tend to the max-plus convolution as t grows, and to the min-plus one as t nears 0.
    An output with no finite pair is -inf.

    >>> [round(float(x), 5) for x in convolve([3, 1, 2, 4, 1, 2], [5, 3, 0, 4], 6)]
    [8.0, 6.38685, 7.00301, 9.01571, 7.09923, 7.09045, 8.00258, 5.00258, 6.0]
    """
    check_output(output)
    if output == "exact":
        raise InputError('convolve has no output="exact"; maxcon and mincon give the exact limits')
    base, step, bits = (
        positive(t, "t"),
        None if alpha is None else step_ratio(alpha),
        mpmath.mp.prec,
    )
    if step is None:
        away_from_one(base)
    left, right = read_entries(a, "a"), read_entries(b, "b")
    count = len(left.vector) + len(right.vector) - 1
    check_work(_ENTRY_COST * count * (1 if step is None else 2), bits)
    balls = _Convolution(left, right, base, step).enclose(bits)
    if output == "rounded":
        balls = {k: rounded(enclosure, bits) for k, enclosure in balls.items()}
    absent = no_entry(output)
    return [balls.get(k, absent) for k in range(count)]


class _Convolution:
    def __init__(self, left: Entries, right: Entries, t: Real, alpha: Real | None) -> None:
        self.sides, self.t, self.alpha = (left, right), t, alpha
        self.entries = left.finite(), right.finite()
        self.length = len(left.vector) + len(right.vector)

    def enclose(self, bits: int) -> dict[int, Ball]:
        """Return a tight ball for each output that has a finite pair."""
        if not all(self.entries):
            return {}
        origins = [dominant(dict.fromkeys(entries.values(), 1), self.t) for entries in self.entries]
        offsets = [
            {index: minus(entry, origin) for index, entry in entries.items()}
            for entries, origin in zip(self.entries, origins, strict=True)
        ]
        working = bits + 2 * GUARD_BITS + self.length.bit_length() + self._lost_bits(offsets)
        # Outputs near 0 need more digits. Many are worth new products; a few are done one by one.
        for attempt in range(_RETRIES):
            balls = self._from_products(offsets, plus(*origins), working << attempt)
            loose = [k for k, enclosure in balls.items() if not is_tight(enclosure, bits)]
            if sum(len(self._rows(k)) for k in loose) <= 4 * self.length:
                break
        return balls | self._one_by_one(loose, bits)

    def _lost_bits(self, offsets: list[dict[int, Real]]) -> int:
        """Estimate the bits lost to large exponents, and to dividing by a small logarithm."""
        with precision(64 + size_of(self.t)):
            spread = max(
                abs(ball(offset)).upper() for side in offsets for offset in set(side.values())
            )
            divisor = abs(logarithm(self.t if self.alpha is None else self.alpha))
            loss = (1 + spread * (abs(logarithm(self.t)) + divisor)) * (1 + 1 / divisor)
            return math.ceil(float(loss.log_base(2)))

    def _from_products(
        self, offsets: list[dict[int, Real]], origin: Real, bits: int
    ) -> dict[int, Ball]:
        check_work(_ENTRY_COST * self.length, bits)
        with precision(bits):
            sums, divisor, shift = (
                _power_sums(offsets, self.t, bits),
                logarithm(self.t),
                ball(origin),
            )
            if self.alpha is not None:
                far, divisor = (
                    _power_sums(offsets, product(self.t, self.alpha), bits),
                    logarithm(self.alpha),
                )
                sums = {k: far[k] / near for k, near in sums.items()}
            return {k: shift + total.log() / divisor for k, total in sums.items()}

    def _rows(self, k: int) -> range:
        return range(
            max(0, k - len(self.sides[1].vector) + 1), min(k + 1, len(self.sides[0].vector))
        )

    def _one_by_one(self, outputs: list[int], bits: int) -> dict[int, Ball]:
        work, balls = sum(len(self._rows(k)) for k in outputs) // 4, {}
        check_work(work, 0)
        for k in outputs:
            terms = self._diagonal(k)
            if self.alpha is None:
                quantity = logsumexp_quantity(terms, self.t)
            else:
                quantity = difference_quantity(terms, self.t, self.alpha)
            work += 4 * quantity.operations
            check_work(work, 0)
            balls[k] = enclose(quantity, bits)
        return balls

    def _diagonal(self, k: int) -> Terms:
        rows, (left, right) = self._rows(k), self.entries
        if any(side.constants for side in self.sides):
            return collect(
                (plus(left[i], right[k - i]), 1) for i in rows if i in left and k - i in right
            )
        x = self.sides[0].vector[rows.start : rows.stop]
        y = self.sides[1].vector[k - rows[-1] : k - rows[0] + 1][::-1]
        denominator, present = math.lcm(x.denominator, y.denominator), np.ones(len(rows), bool)
        for part in (x, y):
            if part.missing is not None:
                present &= ~part.missing
        return tally((x.over(denominator) + y.over(denominator))[present], denominator)


def _power_sums(offsets: list[dict[int, Real]], t: Number, bits: int) -> dict[int, Ball]:
    power = powers_of(t)
    left, right = ({index: power(offset) for index, offset in side.items()} for side in offsets)
    return convolve_balls(left, right, bits)
