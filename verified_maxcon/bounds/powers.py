"""Sums of terms c * t**e with rational c: their enclosures, exact cancellation and signs."""

import math
from collections import defaultdict
from collections.abc import Callable, Collection, Iterable, Mapping
from fractions import Fraction
from typing import Any

import gmpy2

from ..exact import Rational
from .balls import (
    FIRST_BITS,
    Ball,
    Constant,
    Real,
    Scalar,
    ball,
    logarithm,
    sign,
    size_of,
    try_sign,
)

# A sum, as a mapping from each exponent, a `Real`, to its coefficient. For the power sum of a
# vector, the exponents are the distinct entries and the coefficients count them.
Terms = Mapping[Any, Rational]

# A sum with whole exponents, as pairs (exponent, coefficient) from the greatest exponent down.
WholeTerms = list[tuple[int, Rational]]

# A whole exponent of fewer bits than this is raised by squaring, which keeps exact cases exact.
_SQUARING_BITS = 32


def collect(pairs: Iterable[tuple[Real, Rational]]) -> Terms:
    """Add up the coefficients of equal exponents, and leave out those that cancel."""
    terms: dict[Real, Rational] = defaultdict(int)
    for exponent, coefficient in pairs:
        terms[exponent] += coefficient
    return {exponent: coefficient for exponent, coefficient in terms.items() if coefficient}


def minus_power(terms: Terms, exponent: Rational) -> Terms:
    """Return the sum less t**exponent."""
    return collect([*terms.items(), (exponent, -1)])


def common_denominator(numbers: Iterable[Rational]) -> int:
    return math.lcm(*{number.denominator for number in numbers})


def integer_norm(coefficients: Collection[Rational]) -> int:
    """Return the sum of the absolute values, once the denominators are multiplied away."""
    denominator = common_denominator(coefficients)
    return sum(abs(int(coefficient * denominator)) for coefficient in coefficients)


def has_constants(terms: Terms) -> bool:
    """Tell whether an exponent is a `Constant`, which rules out exact algebra."""
    return Constant in set(map(type, terms))


def powers_of(t: Scalar) -> Callable[[Real], Ball]:
    """Return a function that encloses the principal value of t**e, at the current precision."""
    base = ball(t)
    log_base = logarithm(t)

    def power(exponent: Real) -> Ball:
        if (
            isinstance(exponent, Constant)
            or exponent.denominator != 1
            or size_of(exponent) > _SQUARING_BITS
        ):
            return (ball(exponent) * log_base).exp()
        return base**exponent.numerator

    return power


def evaluate(terms: Terms, t: Scalar) -> Ball:
    """Enclose the sum at the current precision."""
    power = powers_of(t)
    total = 0 * ball(t)  # complex if t is, even with no terms
    for exponent, coefficient in terms.items():
        total += ball(coefficient) * power(exponent)
    return total


def rational_root(value: Rational, degree: int) -> Fraction | None:
    """Return the root of a positive rational, or None if the root is irrational."""
    # A whole number above 1 has no whole root of a degree beyond its length in bits.
    if degree >= max(value.numerator, value.denominator).bit_length():
        return Fraction(1) if value == 1 else None
    numerator, numerator_is_exact = gmpy2.iroot(value.numerator, degree)
    denominator, denominator_is_exact = gmpy2.iroot(value.denominator, degree)
    if numerator_is_exact and denominator_is_exact:
        return Fraction(int(numerator), int(denominator))
    return None


def independent_base(t: Rational, exponents: Iterable[Rational]) -> tuple[Fraction, int]:
    """Write a positive t other than 1 as b**m, with a b > 1 that suits Lemma B10. Return b and m.

    The lemma asks that b is not a p-th power for any prime p in an exponent's denominator.
    """
    base = Fraction(t)
    multiple = 1
    if base < 1:
        base = 1 / base
        multiple = -1
    denominator = common_denominator(exponents)
    prime = 2
    while prime <= min(denominator, base.numerator.bit_length()):
        root = rational_root(base, prime) if denominator % prime == 0 else None
        if root is None:
            prime = int(gmpy2.next_prime(prime))
        else:
            base = root
            multiple *= prime
    return base, multiple


def by_fractional_part(terms: Terms, multiple: int) -> dict[Rational, WholeTerms]:
    """Write each term as c * b**(n + f), with n whole and 0 <= f < 1, and group the terms by f.

    Here t = b**multiple. Each group lists its pairs (n, c).
    """
    groups = defaultdict(list)
    for exponent, coefficient in terms.items():
        whole, fraction = divmod(exponent * multiple, 1)
        groups[fraction].append((whole, coefficient))
    return {fraction: sorted(group, reverse=True) for fraction, group in groups.items()}


def without_cancellation(terms: Terms, t: Rational) -> Terms:
    """Drop the terms with the highest exponents, as far as they add up to exactly 0 at this t.

    The result has the same sum. It is empty if and only if that sum is 0.
    """
    if t == 1:
        return collect((0, coefficient) for coefficient in terms.values())
    base, multiple = independent_base(t, terms)
    kept = {}
    # Lemma B10: the sum is 0 only if the sum of each group is.
    for fraction, group in by_fractional_part(terms, multiple).items():
        cancelled = _vanishing_prefix(group, base)
        for whole, coefficient in group[cancelled:]:
            kept[Fraction(whole + fraction, multiple)] = coefficient
    return kept


def _vanishing_prefix(terms: WholeTerms, base: Fraction) -> int:
    """Return the greatest number of leading terms whose sum is 0, by Horner's rule.

    Lemma B10: on its way to 0, Horner's rule meets only integers of size at most `norm`. So the
    search ends at the first value that is not one, and never forms a huge power.
    """
    coefficients = [coefficient for _, coefficient in terms]
    denominator = common_denominator(coefficients)
    norm = integer_norm(coefficients)
    longest = 0
    value = 0
    previous_exponent = 0
    for count, (exponent, coefficient) in enumerate(terms, 1):
        if value:
            step = previous_exponent - exponent
            # An integer next value would be a multiple of base.numerator**step, and so too large.
            if step * (base.numerator.bit_length() - 1) > norm.bit_length():
                break
            value, remainder = divmod(value * base.numerator**step, base.denominator**step)
            if remainder or abs(value) > norm:
                break
        value += int(coefficient * denominator)
        previous_exponent = exponent
        if value == 0:
            longest = count
    return longest


def sign_of_sum(terms: Terms, t: Real) -> int:
    """Return the sign of a sum with rational exponents. For a rational t, it can prove a 0."""
    quick = try_sign(lambda: evaluate(terms, t), FIRST_BITS)
    if quick is not None:
        return quick
    rest = terms if isinstance(t, Constant) else without_cancellation(terms, t)
    return sign(lambda: evaluate(rest, t), t, *rest, *rest.values())
