"""The derivatives of log F in t (the R(k)) and in log t (the cumulants), and Theorem 3.11."""

from collections.abc import Callable
from typing import Any

from ..bounds.balls import Ball, Number, ball, minus, size_of
from ..bounds.powers import Terms, powers_of
from ..errors import InputError
from ..exact import Rational
from ..machine import within_memory
from .algebra import exact_parameter
from .inputs import dominant, entry_size, read_order, read_point, read_terms
from .quotients import Quotient, symbolic
from .refinement import POWER_COST, Formula, Output, Quantity, deliver
from .series import derivatives, moment_terms, series_cost


@within_memory()
def ratio(v: Any, t: Any, k: int = 1, *, output: Output = "rounded") -> Any:
    """Return R(k) = -(-t)**k / (k - 1)! times the k-th derivative of log F. R(1) is t F' / F.

    >>> ratio([1, 2, 3, 4, 5, 6, 7], 3, output="exact")
    Fraction(7108, 1093)
    >>> print(ratio([1, 2, 3, 4, 5, 6, 7], 3, 4))
    3.32258434507...
    """
    return deliver(_derivative("R", read_terms(v), read_point(t), read_order(k), True), output)


@within_memory()
def cumulant(v: Any, t: Any, k: int = 1, *, output: Output = "rounded") -> Any:
    """Return the k-th derivative of log F in log t.

    It is the k-th cumulant of the entries x, weighted by t**x.

    >>> cumulant([0, 1], 1, 2), cumulant([0, 1, 1], "1/2", 3)
    (mpf('0.25'), mpf('0.0'))
    """
    return deliver(
        _derivative("the cumulant", read_terms(v), read_point(t), read_order(k), False), output
    )


def _derivative(name: str, terms: Terms, t: Number, order: int, falling: bool) -> Quantity:
    series = _series(terms, t, order, falling)

    def quotient() -> Quotient:
        return symbolic(terms, t, order, falling).last(order)

    return _quantity(name, terms, t, order, lambda: series()[-1], quotient)


def _series(terms: Terms, t: Number, order: int, falling: bool) -> Callable[[], list[Ball]]:
    # Measured from the dominant entry, the moments are as small as their terms, so little cancels.
    origin = dominant(terms, t)
    offsets = [minus(entry, origin) for entry in terms]

    def series() -> list[Ball]:
        power = powers_of(t)
        weights = [
            power(offset) * count for offset, count in zip(offsets, terms.values(), strict=True)
        ]
        columns = moment_terms(weights, list(map(ball, offsets)), order, falling)
        values = derivatives([sum(column) for column in columns], falling)
        # Lemma B9: a shift of the entries moves every R(k), and of the cumulants only the first.
        return [
            value + ball(origin) if falling or not index else value
            for index, value in enumerate(values)
        ]

    return series


def _quantity(
    name: str,
    terms: Terms,
    t: Number,
    order: int,
    formula: Formula,
    quotient: Callable[[], Quotient],
) -> Quantity:
    def exact() -> Rational | None:
        point = exact_parameter(terms, t)
        return quotient().exact(point, name)

    operations = len(terms) * (POWER_COST + 3 * order) + series_cost(order)
    size = size_of(t) + order * entry_size(terms)
    return Quantity(
        name, formula, lambda: quotient().formula(t, name), exact, operations, size, order + 1
    )


def _read_varied_terms(v: Any) -> Terms:
    terms = read_terms(v)
    if len(terms) == 1:
        raise InputError(
            "v is constant, so it has no second gap; two different finite entries are needed"
        )
    return terms


@within_memory()
def accelerated(v: Any, t: Any, *, output: Output = "rounded") -> Any:
    """Return Theorem 3.11's estimate of the maximum, (2 R1 R3 - R2 (R1 + R2)) / (R1 - 3 R2 + 2 R3).

    >>> print(accelerated([1, 2, 3, 4, 5, 6, 7], 1000))
    6.999998999999
    """
    terms, point = _read_varied_terms(v), read_point(t)
    series = _series(terms, point, 3, False)

    # Lemma B9: in cumulants the formula is C1 - C2^2 / C3.
    def formula() -> Ball:
        first, second, third = series()
        return first - second * second / third

    def quotient() -> Quotient:
        (first, second, third), power_sum, unit = symbolic(terms, point, 3, False, keep=3)
        return Quotient(first * third - second * second, power_sum * third, unit)

    return deliver(
        _quantity("the accelerated estimate", terms, point, 3, formula, quotient), output
    )


@within_memory()
def second_gap(v: Any, t: Any, *, output: Output = "rounded") -> Any:
    """Return Theorem 3.11's estimate of the gap below the maximum, (R1 - 3 R2 + 2 R3) / (R2 - R1).

    As t nears 0 it tends to the minimum less the next entry, which is negative.

    >>> print(second_gap([9, 9, 6, 1], 100))
    2.99999700...
    """
    terms, point = _read_varied_terms(v), read_point(t)
    series = _series(terms, point, 3, False)

    # Lemma B9: in cumulants the formula is -C3 / C2.
    def formula() -> Ball:
        _, second, third = series()
        return -third / second

    def quotient() -> Quotient:
        (second, third), power_sum, unit = symbolic(terms, point, 3, False, keep=2)
        return Quotient(-third, power_sum * second, unit)

    return deliver(_quantity("the gap estimate", terms, point, 3, formula, quotient), output)
