"""Round the values of F to maxima, with every decision made in integers (Lemmas R5 and R6).

The arrays hold FLINT's integers, since converting those to Python's costs more than the product.
F(t) is scaled by the denominator of t to the power `top`, which makes it whole.
"""

import functools
import math
import operator
from collections.abc import Callable
from fractions import Fraction
from typing import Any

import numpy as np

from ...exact import Array, Rational
from .rounding import Rounding

GUIDE_BITS = 60  # of F that a float's guess looks at


class Powers:
    """The powers of a point, scaled to whole numbers for the exponents from 0 to `top`."""

    def __init__(self, point: Rational, top: int) -> None:
        import flint

        above = flint.fmpz(point.numerator)
        below = flint.fmpz(point.denominator)
        self.log2_scale = top * math.log2(point.denominator)
        self.one: Callable[[int], Any] = functools.lru_cache(4096)(
            lambda exponent: above**exponent * below ** (top - exponent)
        )

    def of(self, exponents: Array) -> Array:
        """Return the power for each exponent. Equal ones share one integer."""
        distinct, places = np.unique(exponents, return_inverse=True)
        return np.fromiter(map(self.one, distinct.tolist()), object, len(distinct))[places]


def _bit_lengths(sums: Array) -> Array:
    return np.fromiter(map(operator.methodcaller("bit_length"), sums), np.int64, len(sums))


def _log2(value: Rational) -> float:
    # Close to 1, the difference of two logarithms would be all rounding error.
    if value < 2:
        return max(math.log1p(value - 1) / math.log(2), 1e-12)
    return math.log2(value.numerator) - math.log2(value.denominator)


def _last_where(holds: Callable[[Array], Array], count: int, top: int) -> Array:
    """Bisect for `count` exponents from 0 to `top`, each the last at which its condition holds."""
    low = np.zeros(count, np.int64)
    high = np.full(count, top)
    while (low < high).any():
        middle = (low + high + 1) // 2
        is_low_enough = holds(middle)
        low = np.where(is_low_enough, middle, low)
        high = np.where(is_low_enough, high, middle - 1)
    return low


def read_algorithm_1(sums: Array, rounding: Rounding, top: int) -> tuple[Array, Fraction]:
    """Return the last c with t**c <= F(t) for each output, and the greatest F(t) / t**c."""
    powers = Powers(rounding.t, top + 1)
    width = rounding.t.numerator.bit_length() - 1
    if rounding.t == 1 << width:
        exponents = (_bit_lengths(sums) - 1) // width
    else:
        # Scaled for top + 1, the power after each exponent is whole too.
        sums = sums if rounding.t.denominator == 1 else sums * rounding.t.denominator
        exponents = _floor_logarithms(sums, powers, _log2(rounding.t), top)

    order = np.argsort(exponents, kind="stable")
    firsts = np.flatnonzero(np.diff(exponents[order], prepend=-1))
    greatest = np.maximum.reduceat(sums[order], firsts)
    ratios = (greatest << rounding.precision) // powers.of(exponents[order[firsts]])
    return exponents, Fraction(int(ratios.max()) + 1, 1 << rounding.precision)


def _floor_logarithms(sums: Array, powers: Powers, log2_base: float, top: int) -> Array:
    # With t >= 2, the length of F leaves two possible exponents. This guess is the greater.
    guesses = (_bit_lengths(sums) - powers.log2_scale) / log2_base + 1e-9
    exponents = np.clip(guesses, 0, top).astype(np.int64)
    is_above = sums < powers.of(exponents)
    exponents = np.maximum(exponents - is_above, 0)
    # One of the two inequalities has just been tested at each output. Now test the other.
    other_is_above = sums < powers.of(exponents + ~is_above)
    wrong = np.flatnonzero(is_above == other_is_above)
    exponents[wrong] = _last_where(lambda tried: powers.of(tried) <= sums[wrong], len(wrong), top)
    return exponents


def read_algorithm_2(
    low_sums: Array, high_sums: Array, rounding: Rounding, top: int
) -> tuple[Array, Fraction]:
    """Return the c with 1 <= r < alpha for each output, and the greatest of those ratios.

    The ratio r is alpha**c F(t) / F(alpha t), and the sums are at the lower and the higher point.
    """
    low_powers, high_powers = (Powers(point, top) for point in rounding.points)
    one = 1 << rounding.precision

    def ratios(exponents: Array, chosen: Array | slice) -> Array:
        """Return r in fixed point, rounded down."""
        above = low_sums[chosen] * high_powers.of(exponents) << rounding.precision
        return above // (high_sums[chosen] * low_powers.of(exponents))

    logs = _logarithms(high_sums, high_powers) - _logarithms(low_sums, low_powers)
    exponents = np.clip(np.ceil(logs / _log2(rounding.base) - 1e-6), 0, top).astype(np.int64)
    found = ratios(exponents, slice(None))
    # r < (found + 1) / one, so the second test passes only where r < alpha.
    wrong = np.flatnonzero((found < one) | (found >= math.floor(rounding.base * one)))
    if len(wrong):
        # c is the first exponent with r >= 1, so the search goes down from the top.
        steps_down = _last_where(lambda steps: ratios(top - steps, wrong) >= one, len(wrong), top)
        exponents[wrong] = top - steps_down
        found[wrong] = ratios(exponents[wrong], wrong)
    return exponents, Fraction(int(found.max()) + 1, one)


def _logarithms(sums: Array, powers: Powers) -> Array:
    """Return about log2 F, which only guides a guess."""
    dropped = np.maximum(_bit_lengths(sums) - GUIDE_BITS, 0)
    leading = np.fromiter(map(int, sums >> dropped.astype(object)), np.float64, len(sums))
    return np.log2(leading) + dropped - powers.log2_scale
