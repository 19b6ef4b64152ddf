"""Algorithm 1 with t a power of two, and each polynomial packed into one integer (Lemma R5).

Digit e of an output's slot, in base t, counts its pairs with sum e. There are fewer than t, so nothing carries.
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


def slot_bits(x: Factor, y: Factor) -> int:
    """Return the bits for one output: a digit for each possible sum, in whole bytes."""
    bits = (x.top + y.top + 1) * most_terms(x, y).bit_length()
    return -(-bits // 8) * 8


def _pack(factor: Factor, width: int, slot: int) -> int:
    packed, bits = (
        np.zeros((factor.length, slot), np.uint8),
        factor.exponents.astype(np.int64) * width,
    )
    packed[factor.places, bits >> 3] = 1 << (bits & 7)
    return int.from_bytes(packed.data, "little")


class _Slots:
    """The base-t digits of the wanted coefficients of a product."""

    def __init__(self, problem: Problem, x: Factor, y: Factor, width: int, threads: int) -> None:
        self.problem, self.width, self.slot = problem, width, slot_bits(x, y) // 8
        product = multiply_integers(_pack(x, width, self.slot), _pack(y, width, self.slot), threads)
        self.data = product.to_bytes((x.length + y.length) * self.slot + 8, "little")

    def digits(self, exponent: int, outputs: Array) -> Array:
        # A digit has at most 27 bits, so it lies within the eight bytes from its first.
        byte, bit = divmod(exponent * self.width, 8)
        offset = self.problem.first * self.slot + byte
        words: Array = np.ndarray(self.problem.count, "<i8", self.data, offset, (self.slot,))
        return (words[outputs] >> bit) & ((1 << self.width) - 1)

    def greatest_ratio(self, exponent: int, outputs: Array) -> Fraction:
        """Bound F(t) / t**exponent from above, over outputs whose leading digit is at `exponent`."""
        leading, last = 0, max(0, exponent - 64 // self.width - 1)
        for place in range(exponent, last - 1, -1):
            digits = self.digits(place, outputs)
            leading, outputs = (
                (leading << self.width) + int(digits.max()),
                outputs[digits == digits.max()],
            )
        # The digits that were not read add up to less than 1 in the last place.
        return Fraction(leading + (last > 0), 1 << self.width * (exponent - last))


def solve_packed(
    problem: Problem, tuning: Tuning, meter: Meter, floor: int, threads: int
) -> Solution:
    """Return each output's best sum over the entries that can reach `floor`."""
    x, y = factors(problem, floor)
    rounding = for_logsumexp(most_terms(x, y))
    slots, solution = (
        _Slots(problem, x, y, int(rounding.t).bit_length() - 1, threads),
        Solution.empty(problem),
    )
    outputs, ratio = np.arange(problem.count), Fraction(1)
    for exponent in range(x.top + y.top, -1, -1):
        meter.spend(len(outputs) * tuning.scatter_pair)
        leads = slots.digits(exponent, outputs) != 0
        if leads.any():
            solution.values[outputs[leads]] = exponent + x.low + y.low
            ratio = max(ratio, slots.greatest_ratio(exponent, outputs[leads]))
            outputs = outputs[~leads]
    solution.records.append(product_step(problem, floor, rounding, ratio))
    return solution
