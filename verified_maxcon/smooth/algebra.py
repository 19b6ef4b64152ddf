"""What balls cannot settle: whether a sum of powers is exactly 0, and its value if rational."""

import math
from fractions import Fraction
from typing import Any

import gmpy2
from flint import arb

from ..bounds.balls import FIRST_BITS, Constant, Gaussian, Scalar, doublings, size_of
from ..bounds.powers import (
    Terms,
    WholeTerms,
    by_fractional_part,
    common_denominator,
    evaluate,
    has_constants,
    independent_base,
    integer_norm,
    without_cancellation,
)
from ..bounds.shared_precision import precision
from ..errors import InputError, LimitError
from ..exact import Rational
from .refinement import POWER_COST, Formula, check_work

MAX_EXACT_BITS = 2**20
_MAX_SEPARATION_BITS = 2**18
_SPARE_BITS = 2**12  # of precision, beyond what Lemma B11 asks for
_BITS_PER_OPERATION = 2**13  # an exact product of this length costs about one ball operation

Sum = tuple[Terms, Scalar]  # the terms, and the t at which they are taken


def exact_parameter(terms: Terms, parameter: Scalar) -> Rational:
    """Return the parameter, or refuse output="exact" if it or an entry is not rational."""
    if isinstance(parameter, Constant | Gaussian) or has_constants(terms):
        raise InputError('output="exact" needs real, rational entries and parameters')
    return parameter


def check_exact_size(bits: Rational) -> None:
    if bits > MAX_EXACT_BITS:
        raise LimitError(f"the exact value needs more than the limit of {MAX_EXACT_BITS:,} bits")


def as_rational(t: Scalar) -> Rational | None:
    """Return t if it is a positive rational, even one of a complex type, and otherwise None."""
    if isinstance(t, Gaussian):
        return t.real if t.imag == 0 and t.real > 0 else None
    return None if isinstance(t, Constant) else t


def simplified(terms: Terms, t: Scalar) -> Terms:
    """Drop the terms that are proved to cancel at t. A sum that is proved 0 comes back empty."""
    if has_constants(terms) or isinstance(t, Constant):
        return terms
    rational_t = as_rational(t)
    if rational_t is not None:
        return without_cancellation(terms, rational_t)
    return {} if is_zero(lambda: evaluate(terms, t), (terms, t)) else terms


def is_zero(expression: Formula, *sums: Sum) -> bool:
    """Decide whether an expression in the given sums is 0.

    As Lemma B11 requires, the expression must be a difference of two products of the sums or their
    conjugates, each used at most once in a product, or the imaginary part of one such product.
    """
    separation = _separation(sums)
    ceiling = _SPARE_BITS if separation is None else 2 * separation + _SPARE_BITS
    operations = POWER_COST * sum(len(terms) for terms, _ in sums)
    for bits in doublings(FIRST_BITS, ceiling):
        check_work(operations, bits)
        with precision(bits):
            modulus = abs(expression())
        if modulus > 0:
            return False
        if modulus.is_zero():
            return True
        # Lemma B11: a value that is not 0 is at least 2^-separation in modulus.
        if separation is not None and modulus < arb((1, -separation)):
            return True
    raise LimitError("telling this value from 0 is past the limit on precision")


def _separation(sums: tuple[Sum, ...]) -> int | None:
    """Return an upper bound on n log2(4 prod A), in the symbols of Lemma B11.

    The result is None if the lemma does not apply, or would need too much precision.
    """
    degree = 2  # n
    height_bits = 2  # log2(4 prod A)
    for terms, t in sums:
        if isinstance(t, Constant) or has_constants(terms):
            return None
        point = t if isinstance(t, Gaussian) else Gaussian(t, 0)
        # With t = z / q, the lemma's Delta = q |z|^2 is q^3 |t|^2.
        q = common_denominator([point.real, point.imag])
        delta = int(q**3 * (point.real**2 + point.imag**2))
        greatest_exponent = math.ceil(max(map(abs, terms), default=0))
        # A = w (1 + sum |c|) Delta^(2E).
        weight = common_denominator(terms.values()) + integer_norm(terms.values())
        height_bits += weight.bit_length() + 2 * greatest_exponent * (delta - 1).bit_length()
        root_degree = common_denominator(terms)
        degree *= root_degree**2 if isinstance(t, Gaussian) else root_degree
    separation = degree * height_bits
    return separation if separation <= _MAX_SEPARATION_BITS else None


def exact_quotient(numerator: Terms, denominator: Terms, t: Rational) -> Fraction | None:
    """Return the quotient of two sums, the second not 0, or None if it is irrational."""
    if t == 1:
        return Fraction(sum(numerator.values())) / sum(denominator.values())
    numerator = without_cancellation(numerator, t)
    denominator = without_cancellation(denominator, t)
    if not numerator:
        return Fraction(0)
    exponents = [*numerator, *denominator]
    base, multiple = independent_base(t, exponents)

    # Lemma B10: the quotient is rational exactly when it is the same for every fractional part.
    above = by_fractional_part(numerator, multiple)
    below = by_fractional_part(denominator, multiple)
    if above.keys() != below.keys():
        return None
    degree = (max(exponents) - min(exponents)) * abs(multiple)
    check_exact_size(degree * base.numerator.bit_length())
    check_work(len(exponents) * math.ceil(degree * size_of(base) / _BITS_PER_OPERATION))
    lowest = math.floor(min(exponent * multiple for exponent in exponents))
    quotients = {
        _horner(above[part], base, lowest) / _horner(below[part], base, lowest) for part in above
    }
    if len(quotients) > 1:
        return None
    quotient = quotients.pop()
    return Fraction(int(quotient.numerator), int(quotient.denominator))


def _horner(terms: WholeTerms, base: Fraction, lowest: int) -> Any:
    """Return the sum of c * base**(n - lowest) over the pairs (n, c), as gmpy2's rational."""
    factor = gmpy2.mpq(base)
    total = gmpy2.mpq(0)
    previous_exponent = terms[0][0]
    for exponent, coefficient in terms:
        total = total * factor ** (previous_exponent - exponent) + gmpy2.mpq(coefficient)
        previous_exponent = exponent
    return total * factor ** (previous_exponent - lowest)
