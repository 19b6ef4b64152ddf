"""Round the values of F to maxima, with every decision made in integers (Lemmas R5 and R6).

The arrays hold FLINT's integers, since converting those to Python's costs more than the product.
`top` is the greatest exponent. F(t) is scaled by the denominator of t to that power, which makes
it whole.
"""

import functools
import math
from collections.abc import Callable
from fractions import Fraction
from typing import Any

import numpy as np

from ...exact import Array, Rational
from .rounding import Rounding

GUIDE_BITS = 60  # of F, from which an exponent is guessed in floats


class Powers:
    """The powers of a point, scaled to whole numbers for the exponents from 0 to `top`."""

    def __init__(self, point: Rational, top: int) -> None:
        import flint

        numerator = flint.fmpz(point.numerator)
        denominator = flint.fmpz(point.denominator)

        @functools.lru_cache(4096)
        def power(exponent: int) -> Any:
            return numerator**exponent * denominator ** (top - exponent)

        self._power = power
        self.log2_scale = top * math.log2(point.denominator)

    def of(self, exponents: Array) -> Array:
        """Return the power for each exponent. Equal ones share one integer."""
        distinct, places = np.unique(exponents, return_inverse=True)
        powers = np.fromiter(map(self._power, distinct.tolist()), object, len(distinct))
        return powers[places]


def _bit_lengths(sums: Array) -> Array:
    import flint

    return np.fromiter(map(flint.fmpz.bit_length, sums), np.int64, len(sums))


def _log2(value: Rational) -> float:
    """Return about log2 of a value above 1, which may be too long for a float."""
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
    # Testing c needs t**(c + 1), so the powers go up to top + 1.
    powers = Powers(rounding.t, top + 1)
    digit_bits = rounding.t.numerator.bit_length() - 1
    if rounding.t == 1 << digit_bits:
        exponents = (_bit_lengths(sums) - 1) // digit_bits
    else:
        if rounding.t.denominator != 1:
            # This gives the sums the same scale as the powers.
            sums = sums * rounding.t.denominator
        exponents = _floor_logarithms(sums, powers, _log2(rounding.t), top)

    # Among outputs with the same exponent, only the greatest F can give the greatest ratio.
    order = np.argsort(exponents, kind="stable")
    firsts = np.flatnonzero(np.diff(exponents[order], prepend=-1))
    greatest = np.maximum.reduceat(sums[order], firsts)
    ratios = (greatest << rounding.precision) // powers.of(exponents[order[firsts]])
    # The division rounded down, so adding 1 gives an upper bound.
    return exponents, Fraction(int(ratios.max()) + 1, 1 << rounding.precision)


def _floor_logarithms(sums: Array, powers: Powers, log2_base: float, top: int) -> Array:
    """Return the c with t**c <= F(t) < t**(c + 1) for each output, by a guess that is tested."""
    # If t >= 2, the bit length of F leaves two possible exponents. This guess is the greater.
    guesses = (_bit_lengths(sums) - powers.log2_scale) / log2_base + 1e-9
    exponents = np.clip(guesses, 0, top).astype(np.int64)
    was_too_high = sums < powers.of(exponents)
    exponents = np.maximum(exponents - was_too_high, 0)
    # Where the guess was lowered, F < t**(c + 1) is known, and t**c <= F is still to be tested.
    # Elsewhere it is the other way round.
    untested = np.where(was_too_high, exponents, exponents + 1)
    is_under = sums < powers.of(untested)
    wrong = np.flatnonzero(is_under == was_too_high)
    exponents[wrong] = _last_where(lambda tried: powers.of(tried) <= sums[wrong], len(wrong), top)
    return exponents


def read_algorithm_2(
    low_sums: Array, high_sums: Array, rounding: Rounding, top: int
) -> tuple[Array, Fraction]:
    """Return the c with 1 <= r < alpha for each output, and the greatest of those ratios.

    The ratio r is alpha**c F(t) / F(alpha t), and the sums are at the lower and the higher point.
    """
    low_powers, high_powers = (Powers(point, top) for point in rounding.points)
    one = 1 << rounding.precision  # in fixed point

    def ratios(exponents: Array, chosen: Array | slice) -> Array:
        """Return r in fixed point, rounded down."""
        numerators = low_sums[chosen] * high_powers.of(exponents) << rounding.precision
        return numerators // (high_sums[chosen] * low_powers.of(exponents))

    # Guess c in floats, as the paper's D = log(F(alpha t) / F(t)) / log(alpha) rounded up.
    rises = _logarithms(high_sums, high_powers) - _logarithms(low_sums, low_powers)
    guesses = np.ceil(rises / _log2(rounding.base) - 1e-6)
    exponents = np.clip(guesses, 0, top).astype(np.int64)
    found = ratios(exponents, slice(None))
    # r < (found + 1) / one, so found < floor(alpha * one) proves that r < alpha.
    alpha_rounded_down = math.floor(rounding.base * one)
    wrong = np.flatnonzero((found < one) | (found >= alpha_rounded_down))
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
