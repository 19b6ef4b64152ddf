"""The unrounded L or D of every output of a convolution, as section 6 uses them."""

import math
from typing import Any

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
from ..exact import entries_of, require_room
from ..machine import require_memory, within_memory
from .inputs import Entries, away_from_one, dominant, read_entries, tally
from .products import BallProduct
from .refinement import (
    GUARD_BITS,
    POWER_COST,
    Output,
    Quantity,
    check_output,
    check_work,
    enclose,
    is_tight,
    rounded,
    wanted_bits,
)
from .sums import difference_quantity, logsumexp_quantity, no_entry

_ENTRY_COST = 4 * POWER_COST  # of one entry in one product
_RETRIES = 4
_SAMPLED_OUTPUTS = 32
_OUTPUT_BYTES = 500  # of the integers, lists and dictionaries around the balls
_BALL_BYTES = 130  # of a ball and its place in a dictionary, without its digits
_BALLS_PER_OUTPUT = 3  # in each product: a power, a sum and its logarithm


@within_memory()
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
    base = positive(t, "t")
    step = None if alpha is None else step_ratio(alpha)
    bits = wanted_bits()
    if step is None:
        away_from_one(base)
    given_a, given_b = entries_of(a, "a"), entries_of(b, "b")
    count = len(given_a) + len(given_b) - 1
    # The lengths alone may be past a limit, and then no entry needs converting.
    check_work(_ENTRY_COST * count * (1 if step is None else 2), bits)
    _check_products(count, _least_working_bits(bits, count), step)
    left, right = read_entries(given_a, "a"), read_entries(given_b, "b")
    require_room([left.vector, right.vector], count, None, as_integers=True)
    balls = _Convolution(left, right, base, step).enclose(bits)
    if output == "rounded":
        balls = {k: rounded(enclosure, bits) for k, enclosure in balls.items()}
    absent = no_entry(output)
    return [balls.get(k, absent) for k in range(count)]


def _least_working_bits(bits: int, count: int) -> int:
    return bits + 2 * GUARD_BITS + count.bit_length()


def _check_products(count: int, bits: int, alpha: Real | None) -> None:
    """Refuse products with this many outputs, at this precision, if they are too long or large."""
    check_work(_ENTRY_COST * count, bits)
    products = 1 if alpha is None else 2
    ball_bytes = _BALL_BYTES + bits // 8
    need = count * (_OUTPUT_BYTES + _BALLS_PER_OUTPUT * products * ball_bytes)
    require_memory(need, f"a smooth convolution with {count:,} outputs")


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
        working = _least_working_bits(bits, self.length) + self._lost_bits(offsets)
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
        _check_products(self.length, bits, self.alpha)
        with precision(bits):
            shift = ball(origin)
            near = _planned_product(offsets, self.t, bits)
            if self.alpha is None:
                sums = near.run()
                divisor = logarithm(self.t)
            else:
                # Both products are planned, and so may be refused, before either is run.
                far_sums = _planned_product(offsets, product(self.t, self.alpha), bits).run()
                sums = {k: far_sums[k] / total for k, total in near.run().items()}
                divisor = logarithm(self.alpha)
            return {k: shift + total.log() / divisor for k, total in sums.items()}

    def _rows(self, k: int) -> range:
        return range(
            max(0, k - len(self.sides[1].vector) + 1), min(k + 1, len(self.sides[0].vector))
        )

    def _one_by_one(self, outputs: list[int], bits: int) -> dict[int, Ball]:
        """Enclose each of these outputs from its own pairs."""
        listing = sum(len(self._rows(k)) for k in outputs) // 4
        check_work(listing, 0)
        # Evenly spaced outputs predict the work of all, so that a refusal comes before it.
        stride = len(outputs) // _SAMPLED_OUTPUTS + 1
        sampled = {k: self._quantity(k) for k in outputs[stride // 2 :: stride]}
        summing = 4 * stride * sum(quantity.operations for quantity in sampled.values())
        check_work(listing + summing, 0)
        return {k: enclose(sampled.get(k) or self._quantity(k), bits) for k in outputs}

    def _quantity(self, k: int) -> Quantity:
        terms = self._diagonal(k)
        if self.alpha is None:
            return logsumexp_quantity(terms, self.t)
        return difference_quantity(terms, self.t, self.alpha)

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


def _planned_product(offsets: list[dict[int, Real]], t: Number, bits: int) -> BallProduct:
    power = powers_of(t)
    left, right = ({index: power(offset) for index, offset in side.items()} for side in offsets)
    return BallProduct(left, right, bits)
