"""The product rule: Algorithms 1 and 2 of the paper, with every rounding decided in integers (R5, R6)."""

import bisect
import functools
import math
from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction

import gmpy2
import numpy as np

from ...errors import LimitError
from ...exact import Array, Rational, brief
from ...prooflog.steps import Product
from ..options import Options
from ..problem import Problem, Solution
from .multiply import PEAK_BYTES_PER_BIT, multiply_polynomials
from .rounding import Rounding, for_difference, for_logsumexp

MAX_PRODUCT_BITS = 2**32
COEFFICIENT_BYTES = 160  # of Python's and FLINT's bookkeeping for one output


@dataclass(frozen=True, eq=False)
class Factor:
    """The entries of one vector that go into a product: entry places[r] is low + exponents[r]."""

    length: int
    places: Array
    exponents: Array
    low: int

    @classmethod
    def of(cls, entries: Array, least: int) -> "Factor":
        places = np.flatnonzero(entries >= least)
        low = int(entries[places].min()) if len(places) else 0
        return cls(len(entries), places, entries[places] - low, low)

    @functools.cached_property
    def top(self) -> int:
        return int(self.exponents.max(initial=0))


def factors(problem: Problem, floor: int) -> tuple[Factor, Factor]:
    """Keep the entries that can be in a pair whose sum is at least `floor`, which is at least 0."""
    x, y = problem.x, problem.y
    return Factor.of(x, floor - int(y.max())), Factor.of(y, floor - int(x.max()))


def most_terms(x: Factor, y: Factor) -> int:
    return max(1, min(len(x.places), len(y.places)))


def product_step(problem: Problem, floor: int, rounding: Rounding, ratio: Fraction) -> Product:
    region = problem.outputs, ((0, len(problem.x)),)
    return Product(
        *region,
        floor,
        rounding.theorem,
        rounding.t,
        rounding.alpha,
        rounding.bound,
        rounding.margin(ratio),
    )


def _powers(point: Rational, top: int) -> Callable[[int], gmpy2.mpz]:
    """Return e -> point**e, scaled to whole numbers for e from 0 to `top`."""
    above, below = gmpy2.mpz(point.numerator), gmpy2.mpz(point.denominator)
    return functools.lru_cache(4096)(lambda exponent: above**exponent * below ** (top - exponent))


def _coefficients(factor: Factor, point: Rational) -> list[int]:
    power, exponents = _powers(point, factor.top), factor.exponents.tolist()
    table = {exponent: int(power(exponent)) for exponent in set(exponents)}
    coefficients = [0] * factor.length
    for place, exponent in zip(factor.places.tolist(), exponents, strict=True):
        coefficients[place] = table[exponent]
    return coefficients


def _piece_length(x: Factor, y: Factor, rounding: Rounding, memory: int, piece_bits: int) -> int:
    """Return how many coefficients to multiply at a time, or refuse a product that cannot fit."""
    outputs, size = x.length + y.length - 1, max(point.numerator for point in rounding.points)
    slot = (x.top + y.top) * math.ceil(16 * math.log2(size)) // 16 + rounding.terms.bit_length() + 1
    bits = slot * outputs
    spare = memory - len(rounding.points) * (bits // 3 + COEFFICIENT_BYTES * outputs)
    piece = (
        int(min(piece_bits, spare / PEAK_BYTES_PER_BIT)) // (2 * slot)
        if bits <= MAX_PRODUCT_BITS
        else 0
    )
    # Each halving of the pieces doubles the work, so very short ones are no way out.
    if piece < max(1, outputs // 64):
        limit = (
            f"{MAX_PRODUCT_BITS // 8:,} bytes"
            if bits > MAX_PRODUCT_BITS
            else f"{memory:,} bytes of working memory"
        )
        megabytes = f" ({bits / 8e6:,.1f} MB)" if bits < 2**80 else ""
        raise LimitError(
            f"the exact product would have {brief(bits)} bits{megabytes}, too many for the limit of {limit}; "
            'use method="auto", with no t or alpha'
        )
    return piece


class _Reader:
    """Turns the values of F at one output into its maximum, and keeps the ratio behind the least margin."""

    def __init__(self, rounding: Rounding, top: int) -> None:
        self.top, self.precision = top, rounding.precision
        self.powers = [_powers(point, top) for point in rounding.points]
        self.log_base = math.log(rounding.base.numerator) - math.log(rounding.base.denominator)
        self.log_scales = [top * math.log(point.denominator) for point in rounding.points]
        self.worst = 1 << self.precision

    def _ratio(self, sums: tuple[int, ...], exponent: int) -> tuple[gmpy2.mpz, gmpy2.mpz]:
        """Return F(t) / t**c for Algorithm 1, and alpha**c F(t) / F(alpha t) for Algorithm 2."""
        if len(sums) == 1:
            return gmpy2.mpz(sums[0]), self.powers[0](exponent)
        return sums[0] * self.powers[1](exponent), sums[1] * self.powers[0](exponent)

    def _guess(self, sums: tuple[int, ...]) -> int:
        logs = [math.log(value) - scale for value, scale in zip(sums, self.log_scales, strict=True)]
        base = max(self.log_base, 1e-12)
        guess = (
            math.floor(logs[0] / base + 1e-9)
            if len(sums) == 1
            else math.ceil((logs[1] - logs[0]) / base - 1e-6)
        )
        return min(max(guess, 0), self.top)

    def _at_least_one(self, sums: tuple[int, ...], exponent: int) -> bool:
        if not 0 <= exponent <= self.top:
            return False
        above, below = self._ratio(sums, exponent)
        return bool(above >= below)

    def maximum(self, sums: tuple[int, ...]) -> int:
        # The floor is the last c with t**c <= F(t); the ceiling, the first with F(alpha t) <= alpha**c F(t).
        holds, onward = functools.partial(self._at_least_one, sums), 1 if len(sums) == 1 else -1
        exponent = self._guess(sums)
        if not holds(exponent) or holds(exponent + onward):
            backward = range(self.top + 1)[::-onward]
            exponent = backward[bisect.bisect_left(backward, True, key=holds)]
        above, below = self._ratio(sums, exponent)
        self.worst = max(self.worst, int(gmpy2.c_div(above << self.precision, below)))
        return exponent


def solve_literally(problem: Problem, options: Options, memory: int, piece_bits: int) -> Solution:
    """Run one algorithm on all the finite entries, as the paper does."""
    x, y = factors(problem, 0)
    terms, t = most_terms(x, y), options.t
    rounding = (
        for_logsumexp(terms, t)
        if options.method == "lse"
        else for_difference(terms, t, options.alpha)
    )
    piece, wanted = _piece_length(x, y, rounding, memory, piece_bits), slice(*problem.outputs)
    rows = [
        multiply_polynomials(
            _coefficients(x, point), _coefficients(y, point), piece, options.progress
        )[wanted]
        for point in rounding.points
    ]
    reader, solution = _Reader(rounding, x.top + y.top), Solution.empty(problem)
    for output, sums in enumerate(zip(*rows, strict=True)):
        if sums[0]:
            solution.values[output] = reader.maximum(sums) + x.low + y.low
    solution.records.append(
        product_step(problem, 0, rounding, Fraction(reader.worst, 1 << reader.precision))
    )
    return solution
