"""Algorithms 1 and 2 of the paper, run as they stand on all the finite entries."""

import math
from fractions import Fraction

import numpy as np

from ...errors import LimitError
from ...exact import Array, Rational, brief
from ..options import Options
from ..problem import Problem, Solution
from ..runtime.costs import PEAK_BYTES_PER_BIT
from .factors import Factor, factors, most_terms, product_step
from .multiply import multiply_polynomials
from .reading import Powers, read_algorithm_1, read_algorithm_2
from .rounding import Rounding, for_difference, for_logsumexp

MAX_PRODUCT_BITS = 2**32
# Halving the length of the pieces doubles the work, so a product that needs more is refused.
MOST_PIECES = 64
COEFFICIENT_BYTES = 160  # of Python's and FLINT's bookkeeping for one output


def _coefficients(factor: Factor, point: Rational) -> Array:
    """Return point**exponent for each kept entry, scaled to an integer, and 0 for the others."""
    coefficients = np.zeros(factor.length, object)
    coefficients[factor.places] = Powers(point, factor.top).of(factor.exponents)
    return coefficients


def _piece_length(x: Factor, y: Factor, rounding: Rounding, memory: int, piece_bits: int) -> int:
    """Return how many coefficients to multiply at a time, or refuse a product that cannot fit."""
    outputs = x.length + y.length - 1
    greatest_numerator = max(point.numerator for point in rounding.points)
    # The exponent may be too large for a float, so the logarithm is a whole number of sixteenths.
    sixteenths = math.ceil(16 * math.log2(greatest_numerator))
    power_bits = (x.top + y.top) * sixteenths // 16
    # A coefficient is at most N times the greatest power.
    coefficient_bits = power_bits + rounding.terms.bit_length() + 1
    bits = coefficient_bits * outputs
    if bits > MAX_PRODUCT_BITS:
        raise _too_large(bits, f"{MAX_PRODUCT_BITS // 8:,} bytes")

    # Up to three copies of each point's product are held at once.
    bytes_per_point = 3 * bits // 8 + COEFFICIENT_BYTES * outputs
    spare_bytes = memory - len(rounding.points) * bytes_per_point
    affordable_bits = min(piece_bits, int(spare_bytes / PEAK_BYTES_PER_BIT))
    # The product of two pieces has twice as many coefficients as each.
    piece = affordable_bits // (2 * coefficient_bits)
    if piece < max(1, outputs // MOST_PIECES):
        raise _too_large(bits, f"{memory:,} bytes of working memory")
    return piece


def _too_large(bits: int, limit: str) -> LimitError:
    megabytes = f" ({bits / 8e6:,.1f} MB)" if bits < 2**80 else ""
    return LimitError(
        f"the exact product would have {brief(bits)} bits{megabytes}, too many for the limit of "
        f'{limit}; use method="auto", with no t or alpha'
    )


def solve_literally(
    problem: Problem, options: Options, memory: int, piece_bits: int, threads: int
) -> Solution:
    """Run one algorithm on all the finite entries, as the paper does.

    `memory` is the bytes that it may use, and `piece_bits` the most bits in one call of FLINT.
    """
    x, y = factors(problem, floor=0)
    if options.method == "lse":
        rounding = for_logsumexp(most_terms(x, y), options.t)
    else:
        rounding = for_difference(most_terms(x, y), options.t, options.alpha)
    piece = _piece_length(x, y, rounding, memory, piece_bits)

    sums = []  # for each point, F at every output
    for point in rounding.points:
        left = _coefficients(x, point).tolist()
        right = _coefficients(y, point).tolist()
        product = multiply_polynomials(left, right, piece, options.progress, threads)
        every_output = np.fromiter(product, object, len(product))
        sums.append(every_output[slice(*problem.outputs)])

    solution = Solution.empty(problem)
    ratio = Fraction(1)
    finite = np.flatnonzero(sums[0])  # F is 0 at an output with no finite pair.
    if len(finite):
        top = x.top + y.top
        if rounding.alpha is None:
            exponents, ratio = read_algorithm_1(sums[0][finite], rounding, top)
        else:
            exponents, ratio = read_algorithm_2(sums[0][finite], sums[1][finite], rounding, top)
        solution.values[finite] = exponents + x.low + y.low
    solution.records.append(product_step(problem, 0, rounding, ratio))
    return solution
