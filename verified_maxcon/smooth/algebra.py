"""What balls cannot settle: whether a sum of powers is exactly 0, and its value if rational."""

import math
from collections.abc import Callable
from fractions import Fraction
from typing import Any

import gmpy2
from flint import acb, arb

from ..bounds.balls import Ball, Constant, Gaussian, Number, doublings, precision, size_of
from ..bounds.powers import (
    Terms,
    classes_of,
    cleared,
    evaluate,
    has_constants,
    independent_base,
    without_cancellation,
)
from ..errors import InputError, LimitError
from ..exact import Rational
from .refinement import POWER_COST, Formula, check_work

MAX_EXACT_BITS = 2**20
_MAX_SEPARATION_BITS = 2**18
_PROBE_BITS = 2**12

Sum = tuple[Terms, Number]


def exact_parameter(terms: Terms, parameter: Number) -> Rational:
    """Return the parameter of a request for an exact result."""
    if isinstance(parameter, Constant | Gaussian) or has_constants(terms):
        raise InputError('output="exact" needs real, rational entries and parameters')
    return parameter


def check_exact_size(bits: Rational) -> None:
    if bits > MAX_EXACT_BITS:
        raise LimitError(f"the exact value needs more than the limit of {MAX_EXACT_BITS:,} bits")


def as_rational(t: Number) -> Rational | None:
    """Return t if it is a positive rational, whatever its type."""
    if isinstance(t, Gaussian):
        return t.real if t.imag == 0 and t.real > 0 else None
    return None if isinstance(t, Constant) else t


def common_denominator(terms: Terms) -> int:
    return math.lcm(*{exponent.denominator for exponent in terms})


def simplified(terms: Terms, t: Number) -> Terms:
    """Return terms with the same sum at t, less exact cancellation; none if the sum is proved 0."""
    if has_constants(terms) or isinstance(t, Constant):
        return terms
    if (point := as_rational(t)) is not None:
        return without_cancellation(terms, point)
    return {} if is_zero(lambda: evaluate(terms, t), (terms, t)) else terms


def is_zero(expression: Formula, *sums: Sum) -> bool:
    """Decide whether an expression is 0.

    It is a difference of two products of the sums or their conjugates, each used at most once in a
    product, or the imaginary part of one such product.
    """
    separation = _separation(sums)
    ceiling = _PROBE_BITS if separation is None else 2 * separation + _PROBE_BITS
    for bits in doublings(128, ceiling):
        check_work(POWER_COST * sum(len(terms) for terms, _ in sums), bits)
        with precision(bits):
            value = expression()
            if abs(value) > 0:
                return False
            # Lemma B11: a value that is not 0 is at least 2^-separation in modulus.
            if value.is_zero() or (separation is not None and abs(value) < arb((1, -separation))):
                return True
    raise LimitError("telling this value from 0 is past the limit on precision")


def _separation(sums: tuple[Sum, ...]) -> int | None:
    degree, height = 2, 2
    for terms, t in sums:
        if isinstance(t, Constant) or has_constants(terms):
            return None
        point = t if isinstance(t, Gaussian) else Gaussian(t, 0)
        denominator = math.lcm(point.real.denominator, point.imag.denominator)
        clearing = int(denominator**3 * (point.real**2 + point.imag**2))
        total = sum(cleared(terms.values()))
        reach = math.ceil(max(map(abs, terms), default=0))
        degree *= common_denominator(terms) ** (2 if isinstance(t, Gaussian) else 1)
        height += total.bit_length() + 2 * reach * (clearing - 1).bit_length()
    return degree * height if degree * height <= _MAX_SEPARATION_BITS else None


def principal_log(is_real: bool) -> Callable[[Ball], Ball]:
    """Return the logarithm to use for a value that is proved real, or for any other.

    A complex ball across the branch cut never narrows, so a real value needs its own.
    """
    return lambda value: (acb(value.real) if is_real else value).log()


def exact_quotient(numerator: Terms, denominator: Terms, t: Rational) -> Fraction | None:
    """Return the quotient of two sums, the second not 0, or None if it is irrational."""
    if t == 1:
        return Fraction(sum(numerator.values())) / sum(denominator.values())
    numerator, denominator = (
        without_cancellation(numerator, t),
        without_cancellation(denominator, t),
    )
    if not numerator:
        return Fraction(0)
    exponents = [*numerator, *denominator]
    base, multiple = independent_base(t, exponents)
    above, below = classes_of(numerator, multiple), classes_of(denominator, multiple)
    # Lemma B10: the quotient is rational just when it is the same in every class.
    if above.keys() != below.keys():
        return None
    span = (max(exponents) - min(exponents)) * abs(multiple)
    check_exact_size(span * base.numerator.bit_length())
    check_work(len(exponents) * math.ceil(span * size_of(base) / 2**13), 0)
    low = math.floor(min(exponent * multiple for exponent in exponents))
    quotients = {_horner(above[key], base, low) / _horner(below[key], base, low) for key in above}
    return Fraction(*map(int, quotients.pop().as_integer_ratio())) if len(quotients) == 1 else None


def _horner(members: list[tuple[int, Rational]], base: Fraction, low: int) -> Any:
    factor, total, previous = gmpy2.mpq(base), gmpy2.mpq(0), members[0][0]
    for exponent, coefficient in [*members, (low, 0)]:
        total, previous = total * factor ** (previous - exponent) + gmpy2.mpq(coefficient), exponent
    return total
