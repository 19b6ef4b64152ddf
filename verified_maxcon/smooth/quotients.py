"""Derivatives of log F as exact quotients of sparse polynomials, so that no digits cancel."""

import math
from fractions import Fraction
from typing import Any, NamedTuple

from flint import ctx, fmpq_mpoly_ctx

from ..bounds.balls import Ball, Scalar
from ..bounds.powers import Terms, common_denominator, evaluate, has_constants, integer_norm
from ..bounds.shared_precision import precision
from ..errors import InputError, LimitError
from ..exact import Rational
from .algebra import as_rational, exact_quotient, simplified
from .inputs import entry_size
from .refinement import POWER_COST, Formula, check_work
from .series import Kind, derivatives_from_moments, from_fmpq, moment_terms, to_fmpq

_MAX_BITS = 2**29  # of one polynomial
_MAX_TERM_PRODUCTS = 2**30  # of terms of the least size
_TERM_BITS = 1024  # that a term takes besides its coefficient

# FLINT's polynomials in several variables are sparse, so they serve for one variable too.
_RING = fmpq_mpoly_ctx.get(("x",))
Polynomial = Any


class Quotient(NamedTuple):
    """A quotient of polynomials in x = t**unit."""

    numerator: Polynomial
    denominator: Polynomial
    unit: Rational

    def formula(self, t: Scalar, name: str) -> Formula:
        """Return a formula for the value at t, without the terms that cancel exactly there."""
        numerator, denominator = self._simplified(t, name)

        def quotient() -> Ball:
            check_work(POWER_COST * (len(numerator) + len(denominator)), ctx.prec)
            return evaluate(numerator, t) / evaluate(denominator, t)

        return quotient

    def exact(self, t: Rational, name: str) -> Rational | None:
        """Return the value at t, or None if it is irrational."""
        numerator, denominator = self._simplified(t, name)
        return exact_quotient(numerator, denominator, t)

    def _simplified(self, t: Scalar, name: str) -> tuple[Terms, Terms]:
        denominator = simplified(self._in_powers_of_t(self.denominator), t)
        if not denominator:
            raise InputError(f"{name} has a zero denominator at this t; another t is needed")
        return simplified(self._in_powers_of_t(self.numerator), t), denominator

    def _in_powers_of_t(self, polynomial: Polynomial) -> Terms:
        return {
            int(power) * self.unit: from_fmpq(coefficient)
            for (power,), coefficient in polynomial.to_dict().items()
        }


class Derivatives(NamedTuple):
    """The last few derivatives up to `order`, as polynomials in x = t**unit.

    The derivative of order j is its numerator divided by power_sum**j.
    """

    numerators: list[Polynomial]
    power_sum: Polynomial
    unit: Rational
    order: int

    def last(self) -> Quotient:
        return Quotient(self.numerators[-1], self.power_sum**self.order, self.unit)


def symbolic_derivatives(
    terms: Terms, t: Scalar, order: int, kind: Kind, keep: int = 1
) -> Derivatives:
    """Return the last `keep` of the ratios or cumulants 1..order, in a form that is valid at t."""
    if has_constants(terms):
        raise LimitError("constants among the entries have no exact form")
    if as_rational(t) == 1:
        return Derivatives(_at_one(terms, order, kind)[-keep:], _RING.constant(1), 1, order)

    # F is t**lowest times a polynomial in x = t**unit.
    lowest = min(terms)
    unit = _common_step([entry - lowest for entry in terms], common_denominator(terms))
    powers = {int((entry - lowest) / unit): count for entry, count in terms.items()}
    _check_cost(terms, max(powers), order + keep - 1)
    power_sum = _RING.from_dict({(power,): to_fmpq(count) for power, count in powers.items()})

    def theta(polynomial: Polynomial) -> Polynomial:
        """Apply t d/dt, which is unit * x d/dx."""
        return polynomial.derivative(0) * (_RING.gen(0) * to_fmpq(unit))

    slope = theta(power_sum)
    numerators = [slope + power_sum * to_fmpq(lowest)]
    for j in range(1, order):
        last = numerators[-1]
        # By the quotient rule, this is the numerator of theta(last / power_sum^j).
        derivative = theta(last) * power_sum - last * slope * j
        # Lemma B9: R(j + 1) = R(j) - theta R(j) / j, and the next cumulant is theta of the last.
        numerators.append(last * power_sum - derivative / j if kind is Kind.RATIO else derivative)
        del numerators[:-keep]
    return Derivatives(numerators, power_sum, unit, order)


def _common_step(offsets: list[Rational], denominator: int) -> Fraction:
    """Return the greatest number that divides all these multiples of 1 / denominator."""
    divisor = math.gcd(*(int(offset * denominator) for offset in offsets))
    return Fraction(divisor or 1, denominator)


def _at_one(terms: Terms, order: int, kind: Kind) -> list[Polynomial]:
    """Return the derivatives at t = 1, where every power is 1 and the moments are rational."""
    check_work(2 * len(terms) * order + order * order, order * entry_size(terms))
    counts = [to_fmpq(count) for count in terms.values()]
    entries = [to_fmpq(entry) for entry in terms]
    moments = [sum(row) for row in moment_terms(counts, entries, order, kind)]
    with precision(64, order + 1):
        return [_RING.constant(value) for value in derivatives_from_moments(moments, kind)]


def _check_cost(terms: Terms, degree: int, factors: int) -> None:
    """Refuse polynomials as large as a product of this many copies of the power sum."""
    length = min(math.comb(len(terms) + factors - 1, factors), factors * degree + 1)
    bits_per_factor = (
        integer_norm(terms.values()).bit_length() + entry_size(terms) + factors.bit_length()
    )
    term_bits = factors * bits_per_factor + _TERM_BITS
    term_products = (factors - 1) * length * len(terms) * term_bits // _TERM_BITS
    if length * term_bits > _MAX_BITS or term_products > _MAX_TERM_PRODUCTS:
        raise LimitError("the exact form of this derivative is past the limit on size")
