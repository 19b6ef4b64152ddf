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
COEFFICIENT_BYTES = 160  # of Python's and FLINT's bookkeeping for one output


def _coefficients(factor: Factor, point: Rational) -> Array:
    coefficients = np.zeros(factor.length, object)
    coefficients[factor.places] = Powers(point, factor.top).of(factor.exponents)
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


def solve_literally(
    problem: Problem, options: Options, memory: int, piece_bits: int, threads: int
) -> Solution:
    """Run one algorithm on all the finite entries, as the paper does."""
    x, y = factors(problem, 0)
    if options.method == "lse":
        rounding = for_logsumexp(most_terms(x, y), options.t)
    else:
        rounding = for_difference(most_terms(x, y), options.t, options.alpha)
    piece = _piece_length(x, y, rounding, memory, piece_bits)

    sums = []
    for point in rounding.points:
        left = _coefficients(x, point).tolist()
        right = _coefficients(y, point).tolist()
        product = multiply_polynomials(left, right, piece, options.progress, threads)
        sums.append(np.fromiter(product, object, len(product))[slice(*problem.outputs)])

    solution = Solution.empty(problem)
    ratio = Fraction(1)
    finite = np.flatnonzero(sums[0])
    if len(finite):
        top = x.top + y.top
        if rounding.alpha is None:
            exponents, ratio = read_algorithm_1(sums[0][finite], rounding, top)
        else:
            exponents, ratio = read_algorithm_2(sums[0][finite], sums[1][finite], rounding, top)
        solution.values[finite] = exponents + x.low + y.low
    solution.records.append(product_step(problem, 0, rounding, ratio))
    return solution
