"""Derivatives of log F as exact quotients of sparse polynomials, so that no digits cancel."""

import math
from fractions import Fraction
from typing import Any, NamedTuple

from flint import ctx, fmpq_mpoly_ctx

from ..bounds.balls import Number, precision
from ..bounds.powers import Terms, cleared, evaluate, has_constants
from ..errors import InputError, LimitError
from ..exact import Rational
from .algebra import as_rational, common_denominator, exact_quotient, simplified
from .inputs import entry_size
from .refinement import POWER_COST, Formula, check_work
from .series import derivatives, from_fmpq, moment_terms, to_fmpq

_MAX_BITS = 2**29  # of one polynomial
_MAX_WORD_PRODUCTS = 2**30
_RING = fmpq_mpoly_ctx.get(("x",))

Polynomial = Any


class Quotient(NamedTuple):
    """A quotient of polynomials in x = t**unit."""

    numerator: Polynomial
    denominator: Polynomial
    unit: Rational

    def _terms(self, t: Number, name: str) -> tuple[Terms, Terms]:
        above, below = (
            {
                int(power) * self.unit: from_fmpq(value)
                for (power,), value in polynomial.to_dict().items()
            }
            for polynomial in (self.numerator, self.denominator)
        )
        if not (below := dict(simplified(below, t))):
            raise InputError(f"{name} has a zero denominator at this t; another t is needed")
        return simplified(above, t), below

    def formula(self, t: Number, name: str) -> Formula:
        above, below = self._terms(t, name)

        def quotient() -> Any:
            check_work(POWER_COST * (len(above) + len(below)), ctx.prec)
            return evaluate(above, t) / evaluate(below, t)

        return quotient

    def exact(self, t: Rational, name: str) -> Rational | None:
        return exact_quotient(*self._terms(t, name), t)


class Derivatives(NamedTuple):
    """The derivative of order j is numerators[j - 1] / power_sum**j, in x = t**unit."""

    numerators: list[Polynomial]
    power_sum: Polynomial
    unit: Rational

    def last(self, order: int) -> Quotient:
        return Quotient(self.numerators[-1], self.power_sum**order, self.unit)


def symbolic(terms: Terms, t: Number, order: int, falling: bool, keep: int = 1) -> Derivatives:
    """Return the last `keep` of the cumulants, or of the R(j), up to `order`."""
    if has_constants(terms):
        raise LimitError("constants among the entries have no exact form")
    if as_rational(t) == 1:
        return Derivatives(_at_one(terms, order, falling)[-keep:], _RING.constant(1), 1)
    low, denominator = min(terms), common_denominator(terms)
    unit = Fraction(
        math.gcd(*(int((entry - low) * denominator) for entry in terms)) or 1, denominator
    )
    _check_cost(terms, int((max(terms) - low) / unit), order + keep - 1)
    power_sum = _RING.from_dict(
        {(int((e - low) / unit),): to_fmpq(count) for e, count in terms.items()}
    )
    scaled_x = _RING.gen(0) * to_fmpq(unit)
    slope = power_sum.derivative(0) * scaled_x
    numerators = [slope + power_sum * to_fmpq(low)]
    for j in range(1, order):
        # Lemma B9: with ' for t d/dt, the next cumulant is C', and R(j + 1) = R(j) - R(j)' / j.
        derivative = (
            numerators[-1].derivative(0) * scaled_x * power_sum - numerators[-1] * slope * j
        )
        numerators.append(numerators[-1] * power_sum - derivative / j if falling else derivative)
        del numerators[:-keep]
    return Derivatives(numerators, power_sum, unit)


def _at_one(terms: Terms, order: int, falling: bool) -> list[Polynomial]:
    check_work(2 * len(terms) * order + order * order, order * entry_size(terms))
    weights, offsets = list(map(to_fmpq, terms.values())), list(map(to_fmpq, terms))
    with precision(64, order + 1):
        moments = [sum(column) for column in moment_terms(weights, offsets, order, falling)]
        return [_RING.constant(value) for value in derivatives(moments, falling)]


def _check_cost(terms: Terms, degree: int, order: int) -> None:
    length = min(math.comb(len(terms) + order - 1, order), order * degree + 1)
    growth = cleared(terms.values())[1].bit_length() + entry_size(terms) + order.bit_length()
    bits = order * growth + 1024
    if (
        length * bits > _MAX_BITS
        or (order - 1) * length * len(terms) * bits // 1024 > _MAX_WORD_PRODUCTS
    ):
        raise LimitError("the exact form of this derivative is past the limit on size")
