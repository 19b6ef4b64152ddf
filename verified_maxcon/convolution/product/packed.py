"""Algorithm 1 with t a power of two, and each polynomial packed into one integer (Lemma R5).

Each output has a *slot* of digits in base t, which spell its F(t). Digit e counts the output's
pairs with sum e. There are fewer than t of those, so no digit carries into the next.
"""

from fractions import Fraction

import numpy as np

from ...exact import Array
from ..problem import Problem, Solution
from ..runtime.costs import Tuning
from ..runtime.meter import Meter
from .factors import Factor, factors, most_terms, product_step
from .multiply import multiply_integers
from .rounding import for_logsumexp

RATIO_BITS = 64  # of F that are read for the margin, which has nine decimal digits


def slot_bits(x: Factor, y: Factor) -> int:
    """Return the bits for one output: a digit for each possible sum, in whole bytes."""
    possible_sums = x.top + y.top + 1
    digit_bits = most_terms(x, y).bit_length()
    slot_bytes = (possible_sums * digit_bits + 7) // 8
    return 8 * slot_bytes


def _pack(factor: Factor, digit_bits: int, slot_bytes: int) -> int:
    """Return the integer that has a 1 at each kept entry's digit, in the slot of its index."""
    slots = np.zeros((factor.length, slot_bytes), np.uint8)
    byte, bit = np.divmod(factor.exponents.astype(np.int64) * digit_bits, 8)
    slots[factor.places, byte] = 1 << bit
    return int.from_bytes(slots.data, "little")


class _Slots:
    """The base-t digits of the wanted coefficients of a product."""

    def __init__(
        self, problem: Problem, x: Factor, y: Factor, digit_bits: int, threads: int
    ) -> None:
        self.problem = problem
        self.digit_bits = digit_bits
        self.slot_bytes = slot_bits(x, y) // 8
        left = _pack(x, digit_bits, self.slot_bytes)
        right = _pack(y, digit_bits, self.slot_bytes)
        product = multiply_integers(left, right, threads)
        # Eight spare bytes let a whole word be read from the last digit.
        self.data = product.to_bytes((x.length + y.length) * self.slot_bytes + 8, "little")

    def digits(self, exponent: int, outputs: Array) -> Array:
        """Return one digit of each of `outputs`, which are counted from the problem's first."""
        # N is below 2**27, so a digit lies within the eight bytes that start at its first.
        byte, bit = divmod(exponent * self.digit_bits, 8)
        offset = self.problem.first * self.slot_bytes + byte
        words: Array = np.ndarray(
            self.problem.count, "<i8", buffer=self.data, offset=offset, strides=(self.slot_bytes,)
        )
        digit_mask = (1 << self.digit_bits) - 1
        return (words[outputs] >> bit) & digit_mask

    def greatest_ratio(self, exponent: int, outputs: Array) -> Fraction:
        """Bound F(t) / t**exponent from above, over outputs that have their leading digit there."""
        last = max(0, exponent - RATIO_BITS // self.digit_bits - 1)
        # The greatest F has the greatest first digit, the greatest second among those, and so on.
        leading = 0
        for place in range(exponent, last - 1, -1):
            digits = self.digits(place, outputs)
            greatest = int(digits.max())
            leading = (leading << self.digit_bits) + greatest
            outputs = outputs[digits == greatest]
        # The digits that were not read add up to less than 1 in the last place.
        unread = 1 if last > 0 else 0
        fraction_bits = self.digit_bits * (exponent - last)
        return Fraction(leading + unread, 1 << fraction_bits)


def solve_packed(
    problem: Problem, tuning: Tuning, meter: Meter, floor: int, threads: int
) -> Solution:
    """Return each output's best sum over the entries that can reach `floor`."""
    x, y = factors(problem, floor)
    rounding = for_logsumexp(most_terms(x, y))
    digit_bits = int(rounding.t).bit_length() - 1
    slots = _Slots(problem, x, y, digit_bits, threads)
    solution = Solution.empty(problem)
    unread = np.arange(problem.count)
    ratio = Fraction(1)
    # An output's maximum is the place of its highest digit that is not 0.
    for exponent in range(x.top + y.top, -1, -1):
        meter.spend(len(unread) * tuning.scatter_pair)
        has_digit = slots.digits(exponent, unread) != 0
        if has_digit.any():
            settled = unread[has_digit]
            solution.values[settled] = exponent + x.low + y.low
            ratio = max(ratio, slots.greatest_ratio(exponent, settled))
            unread = unread[~has_digit]
    solution.records.append(product_step(problem, floor, rounding, ratio))
    return solution
