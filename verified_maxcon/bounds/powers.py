"""Sums of c * t**e with rational c and e: their enclosures, exact cancellation and signs."""

import math
from collections import defaultdict
from collections.abc import Callable, Collection, Iterable, Mapping
from fractions import Fraction
from typing import Any

import gmpy2

from ..exact import Rational
from .balls import Ball, Constant, Number, Real, ball, logarithm, sign, size_of, try_sign

Terms = Mapping[Any, Rational]  # each exponent, a `Real`, with its coefficient

_SMALL_BITS = (
    32  # a whole exponent up to this long is raised by squaring, which keeps exact cases exact
)


def collect(pairs: Iterable[tuple[Real, Rational]]) -> Terms:
    """Add up the coefficients of equal exponents, and leave out those that cancel."""
    terms: dict[Real, Rational] = defaultdict(int)
    for exponent, coefficient in pairs:
        terms[exponent] += coefficient
    return {exponent: coefficient for exponent, coefficient in terms.items() if coefficient}


def cleared(coefficients: Collection[Rational]) -> tuple[int, int]:
    """Return the common denominator, and the sum of the sizes of the numerators over it."""
    scale = math.lcm(*{coefficient.denominator for coefficient in coefficients})
    return scale, sum(abs(int(coefficient * scale)) for coefficient in coefficients)


def has_constants(terms: Terms) -> bool:
    return Constant in set(map(type, terms))


def powers_of(t: Number) -> Callable[[Real], Ball]:
    """Return the function that encloses the principal t**e at the current precision."""
    base, log_base = ball(t), logarithm(t)

    def power(exponent: Real) -> Ball:
        if (
            isinstance(exponent, Constant)
            or exponent.denominator != 1
            or size_of(exponent) > _SMALL_BITS
        ):
            return (ball(exponent) * log_base).exp()
        return base**exponent.numerator

    return power


def evaluate(terms: Terms, t: Number) -> Ball:
    """Enclose the sum at the current precision."""
    power = powers_of(t)
    return sum(
        (ball(coefficient) * power(exponent) for exponent, coefficient in terms.items()),
        0 * ball(t),
    )


def rational_root(value: Rational, degree: int) -> Fraction | None:
    """Return the root of a positive rational if that is rational."""
    if degree >= max(value.numerator, value.denominator).bit_length():
        return Fraction(1) if value == 1 else None
    (top, whole_top), (bottom, whole_bottom) = (
        gmpy2.iroot(x, degree) for x in value.as_integer_ratio()
    )
    return Fraction(int(top), int(bottom)) if whole_top and whole_bottom else None


def independent_base(t: Rational, exponents: Iterable[Rational]) -> tuple[Fraction, int]:
    """Return b > 1 and m with t = b**m, for a t other than 1.

    For no prime p that divides an exponent's denominator is b a p-th power.
    """
    base, multiple = (Fraction(t), 1) if t > 1 else (1 / Fraction(t), -1)
    denominator, prime = math.lcm(*{exponent.denominator for exponent in exponents}), 2
    while prime <= min(denominator, base.numerator.bit_length()):
        if denominator % prime == 0 and (root := rational_root(base, prime)) is not None:
            base, multiple = root, multiple * prime
        else:
            prime = int(gmpy2.next_prime(prime))
    return base, multiple


def classes_of(terms: Terms, multiple: int) -> dict[Rational, list[tuple[int, Rational]]]:
    """Group the terms c * b**(n + f), 0 <= f < 1, by f. Each group lists (n, c) with n falling."""
    classes = defaultdict(list)
    for exponent, coefficient in terms.items():
        whole, fraction = divmod(exponent * multiple, 1)
        classes[fraction].append((whole, coefficient))
    return {fraction: sorted(members, reverse=True) for fraction, members in classes.items()}


def without_cancellation(terms: Terms, t: Rational) -> Terms:
    """Drop the largest terms where they add up to exactly 0.

    The result is empty if and only if the whole sum is 0.
    """
    if t == 1:
        return collect((0, coefficient) for coefficient in terms.values())
    base, multiple = independent_base(t, terms)
    # Lemma B10: the sum vanishes only if the sum of each class does.
    return {
        Fraction(whole + fraction, multiple): coefficient
        for fraction, members in classes_of(terms, multiple).items()
        for whole, coefficient in members[_vanishing_prefix(members, base) :]
    }


def _vanishing_prefix(members: list[tuple[int, Rational]], base: Fraction) -> int:
    """Return the length of the longest prefix whose sum is 0."""
    scale, total = cleared([coefficient for _, coefficient in members])
    length, partial, previous = 0, 0, 0
    for index, (exponent, coefficient) in enumerate(members, 1):
        if partial:
            # Lemma B10: on the way to 0, Horner's rule meets only integers of size at most `total`.
            step = previous - exponent
            if step * (base.numerator.bit_length() - 1) > total.bit_length():
                break
            partial, remainder = divmod(partial * base.numerator**step, base.denominator**step)
            if remainder or abs(partial) > total:
                break
        partial, previous = partial + int(coefficient * scale), exponent
        if not partial:
            length = index
    return length


def sign_of_sum(terms: Terms, t: Real) -> int:
    """Return the sign of a sum with rational exponents, also at an exact tie."""
    if (quick := try_sign(lambda: evaluate(terms, t), 128)) is not None:
        return quick
    rest = terms if isinstance(t, Constant) else without_cancellation(terms, t)
    return sign(lambda: evaluate(rest, t), t, *rest, *rest.values())
