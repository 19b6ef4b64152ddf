"""The power sum F, and the logarithms L and D taken from it."""

import math
from fractions import Fraction
from typing import Any

import mpmath
from flint import arb

from ..bounds.balls import Ball, Gaussian, Number, Real, compare, logarithm, product, size_of
from ..bounds.powers import (
    Terms,
    collect,
    evaluate,
    has_constants,
    sign_of_sum,
    without_cancellation,
)
from ..bounds.theorems import positive, step_ratio
from ..errors import InputError
from ..exact import Rational
from ..machine import within_memory
from .algebra import (
    as_rational,
    common_denominator,
    exact_parameter,
    exact_quotient,
    is_zero,
    principal_log,
    simplified,
)
from .inputs import (
    away_from_one,
    entry_size,
    read_entries,
    read_integer_terms,
    read_point,
    read_terms,
)
from .refinement import POWER_COST, Formula, Output, Quantity, check_output, deliver, locate


@within_memory()
def power_sum(v: Any, t: Any, *, output: Output = "rounded") -> Any:
    """Return F, the sum of t**x over the entries x. A complex t takes principal powers.

    >>> power_sum([3, 1, -2], 2), power_sum([3, 1, -2], 3, output="exact")
    (mpf('10.25'), Fraction(271, 9))
    """
    return deliver(_power_sum("F", read_entries(v, "v").terms(), read_point(t)), output)


def _power_sum(name: str, terms: Terms, t: Number) -> Quantity:
    def rearrange() -> Formula:
        rest = simplified(terms, t)
        return lambda: evaluate(rest, t)

    def exact() -> Rational | None:
        return exact_quotient(terms, {0: 1}, exact_parameter(terms, t))

    size = entry_size(terms) + size_of(t)
    return Quantity(
        name, lambda: evaluate(terms, t), rearrange, exact, POWER_COST * len(terms), size
    )


@within_memory()
def logsumexp(v: Any, t: Any, *, output: Output = "rounded") -> Any:
    """Return L = log F / log t.

    It falls to the maximum as t grows, and rises to the minimum as t nears 0.

    >>> print(logsumexp([1, 2, 3, 4, 5, 6, 7], 8))
    7.06421479667054
    >>> logsumexp([5, 5], 4, output="exact")
    Fraction(11, 2)
    """
    terms, point = read_entries(v, "v").terms(), read_point(t)
    away_from_one(point)
    return deliver(logsumexp_quantity(terms, point), output) if terms else no_entry(output)


def no_entry(output: Output) -> Any:
    check_output(output)
    return {"rounded": mpmath.ninf, "enclosure": arb.neg_inf(), "exact": -math.inf}[output]


def logsumexp_quantity(terms: Terms, t: Number) -> Quantity:
    def formula() -> Ball:
        return evaluate(terms, t).log() / logarithm(t)

    def rearrange() -> Formula:
        _refuse_root(terms, t, "t")
        excess = simplified(collect([*terms.items(), (0, -1)]), t)
        log = principal_log(
            isinstance(t, Gaussian) and is_zero(lambda: evaluate(terms, t).imag, (terms, t))
        )

        def careful() -> Ball:
            small = evaluate(excess, t)
            return (small.log1p() if 2 * abs(small) < 1 else log(evaluate(terms, t))) / logarithm(t)

        return careful

    def exact() -> Rational | None:
        base = exact_parameter(terms, t)
        guess = _only_candidate(quantity, terms, base)
        return None if without_cancellation(collect([*terms.items(), (guess, -1)]), base) else guess

    size = entry_size(terms) + size_of(t)
    quantity = Quantity("L", formula, rearrange, exact, POWER_COST * (len(terms) + 2), size)
    return quantity


def _refuse_root(terms: Terms, t: Number, name: str) -> None:
    if isinstance(t, Gaussian) and not simplified(terms, t):
        raise InputError(f"F is 0 at {name}, so it has no logarithm; another t is needed")


def _only_candidate(quantity: Quantity, terms: Terms, base: Rational) -> Fraction:
    # Lemma B10: a rational L or D has a denominator of at most `most`. Such fractions lie 1/most^2
    # apart.
    most = common_denominator(terms) * size_of(base)
    return locate(quantity, 2 * most.bit_length() + 1).limit_denominator(most)


@within_memory()
def difference(v: Any, t: Any, alpha: Any, *, output: Output = "rounded") -> Any:
    """Return D = log(F(alpha t) / F(t)) / log alpha, for a positive alpha other than 1.

    >>> print(difference([1, 2, 3, 4, 5, 6, 7], 3, 2))
    6.67872657081935
    """
    return deliver(difference_quantity(read_terms(v), read_point(t), step_ratio(alpha)), output)


def difference_quantity(terms: Terms, t: Number, alpha: Real) -> Quantity:
    def formula() -> Ball:
        return (evaluate(terms, product(t, alpha)) / evaluate(terms, t)).log() / logarithm(alpha)

    def exact() -> Rational | None:
        point, base = exact_parameter(terms, t), exact_parameter(terms, alpha)
        guess = _only_candidate(quantity, terms, base)
        return guess if _difference_equals(guess, terms, point, base) else None

    size, operations = (
        entry_size(terms) + size_of(t) + size_of(alpha),
        2 * POWER_COST * (len(terms) + 2),
    )
    quantity = Quantity(
        "D", formula, lambda: _careful_difference(terms, t, alpha), exact, operations, size
    )
    return quantity


def _in_one_base(guess: Rational, terms: Terms, t: Number, alpha: Real) -> Terms | None:
    """Write F(alpha t) - alpha**guess F(t) in powers of alpha, if t is a rational power of it."""
    point, base = as_rational(t), as_rational(alpha)
    if point is None or base is None or has_constants(terms):
        return None
    power = logsumexp_quantity({0: point}, base).exact()
    if power is None:
        return None
    pairs = [((power + 1) * entry, count) for entry, count in terms.items()]
    pairs += [(power * entry + guess, -count) for entry, count in terms.items()]
    return without_cancellation(collect(pairs), base)


def _difference_equals(guess: Rational, terms: Terms, t: Rational, alpha: Rational) -> bool:
    if (change := _in_one_base(guess, terms, t, alpha)) is not None:
        return not change
    # A term with the entry `guess` is the same on both sides.
    rest = {entry - guess: count for entry, count in terms.items() if entry != guess}
    return is_zero(
        lambda: evaluate(rest, t * alpha) - evaluate(rest, t), (rest, t * alpha), (rest, t)
    )


def _careful_change(terms: Terms, t: Number, alpha: Real) -> Formula:
    """Return a formula for F(alpha t) - F(t)."""
    if (change := _in_one_base(0, terms, t, alpha)) is not None:
        return lambda: evaluate(change, alpha)
    rest, far = {entry: count for entry, count in terms.items() if entry != 0}, product(t, alpha)

    def formula() -> Ball:
        return evaluate(rest, far) - evaluate(rest, t)

    return (lambda: arb(0)) if is_zero(formula, (rest, far), (rest, t)) else formula


def _careful_difference(terms: Terms, t: Number, alpha: Real) -> Formula:
    far = product(t, alpha)
    _refuse_root(terms, t, "t")
    _refuse_root(terms, far, "alpha t")
    change = _careful_change(terms, t, alpha)

    def turn() -> Ball:
        return (evaluate(terms, far) * evaluate(terms, t).conjugate()).imag

    log = principal_log(isinstance(t, Gaussian) and is_zero(turn, (terms, far), (terms, t)))

    def careful() -> Ball:
        near = evaluate(terms, t)
        small = change() / near
        return (
            small.log1p() if 2 * abs(small) < 1 else log(evaluate(terms, far) / near)
        ) / logarithm(alpha)

    return careful


@within_memory()
def multiplicity(v: Any, t: Any, *, output: Output = "rounded") -> Any:
    """Return t**(L - floor L), which estimates how often the maximum occurs (Theorem 3.9).

    The entries must be integers.

    For t below 1 it is t**(L - ceil L), which estimates the same for the minimum.

    >>> multiplicity([7, 7, 7, 6, 5], 10, output="exact")
    Fraction(311, 100)
    """
    terms, base = read_integer_terms(v, "the multiplicity estimate"), positive(t, "t")
    away_from_one(base)
    whole = round(locate(logsumexp_quantity(terms, base), 2))
    if sign_of_sum(collect([*terms.items(), (whole, -1)]), base) < 0:
        whole -= compare(base, 1)
    shifted = {entry - whole: count for entry, count in terms.items()}
    return deliver(_power_sum("the multiplicity estimate", shifted, base), output)
