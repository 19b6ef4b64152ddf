"""L and D as quantities. Each is the logarithm of a value, divided by the logarithm of a base.

`terms` maps each entry to its count, and F(t) is the sum of count * t**entry. Then
L = log F(t) / log t, and D = log(F(alpha t) / F(t)) / log alpha.

The value may be 1, or so near 1 that no precision shows the difference. Or it may lie on the
negative real axis, which is the branch cut of the complex logarithm. The rearranged formulas
settle both cases by exact algebra.
"""

from fractions import Fraction

from flint import acb, arb

from ..bounds.balls import Ball, Gaussian, Real, Scalar, logarithm, product, size_of
from ..bounds.powers import (
    Terms,
    collect,
    common_denominator,
    evaluate,
    has_constants,
    minus_power,
    without_cancellation,
)
from ..errors import InputError
from ..exact import Rational
from .algebra import as_rational, exact_parameter, is_zero, simplified
from .inputs import entry_size
from .refinement import POWER_COST, Formula, Quantity, locate


def logsumexp_quantity(terms: Terms, t: Scalar) -> Quantity:
    """Describe L = log F(t) / log t."""

    def exact() -> Rational | None:
        base = exact_parameter(terms, t)
        candidate = _only_candidate(quantity, terms, base)
        # L is the candidate exactly when F - t**candidate is 0.
        remainder = without_cancellation(minus_power(terms, candidate), base)
        return None if remainder else candidate

    quantity = Quantity(
        "L",
        formula=lambda: evaluate(terms, t).log() / logarithm(t),
        rearrange=lambda: _rearranged_logsumexp(terms, t),
        exact=exact,
        operations=POWER_COST * (len(terms) + 2),
        size=entry_size(terms) + size_of(t),
    )
    return quantity


def difference_quantity(terms: Terms, t: Scalar, alpha: Real) -> Quantity:
    """Describe D = log(F(alpha t) / F(t)) / log alpha."""

    def formula() -> Ball:
        quotient = evaluate(terms, product(t, alpha)) / evaluate(terms, t)
        return quotient.log() / logarithm(alpha)

    def exact() -> Rational | None:
        rational_t = exact_parameter(terms, t)
        rational_alpha = exact_parameter(terms, alpha)
        candidate = _only_candidate(quantity, terms, rational_alpha)
        is_equal = _difference_equals(candidate, terms, rational_t, rational_alpha)
        return candidate if is_equal else None

    quantity = Quantity(
        "D",
        formula,
        rearrange=lambda: _rearranged_difference(terms, t, alpha),
        exact=exact,
        operations=2 * POWER_COST * (len(terms) + 2),
        size=entry_size(terms) + size_of(t) + size_of(alpha),
    )
    return quantity


def _only_candidate(quantity: Quantity, terms: Terms, base: Rational) -> Fraction:
    """Return the one fraction that a logarithm to this base can be, if it is rational at all."""
    # Lemma B10: a rational L or D has a denominator of at most `greatest`. Two such fractions are
    # at least 1 / greatest^2 apart, so an estimate within half of that tells which it is.
    greatest = common_denominator(terms) * size_of(base)
    estimate = locate(quantity, places=2 * greatest.bit_length() + 1)
    return estimate.limit_denominator(greatest)


def _difference_equals(value: Rational, terms: Terms, t: Rational, alpha: Rational) -> bool:
    """Decide whether D = value, which is F(alpha t) = alpha**value F(t)."""
    remainder = _in_powers_of_alpha(value, terms, t, alpha)
    if remainder is not None:
        return not remainder
    # Divide both sides by (alpha t)**value. An entry equal to `value` then gives 1 on both.
    rest = {entry - value: count for entry, count in terms.items() if entry != value}
    alpha_t = alpha * t
    return is_zero(lambda: evaluate(rest, alpha_t) - evaluate(rest, t), (rest, alpha_t), (rest, t))


def _in_powers_of_alpha(value: Rational, terms: Terms, t: Scalar, alpha: Real) -> Terms | None:
    """Write F(alpha t) - alpha**value F(t) in powers of alpha, without the terms that cancel.

    The result is None unless t is a rational power of alpha.
    """
    rational_t = as_rational(t)
    rational_alpha = as_rational(alpha)
    if rational_t is None or rational_alpha is None or has_constants(terms):
        return None
    # The sum with the one term t * alpha**0 is t, so its L is the power for which t = alpha**power.
    power = logsumexp_quantity({0: rational_t}, rational_alpha).exact()
    if power is None:
        return None
    # (alpha t)**entry = alpha**((power + 1) * entry), and
    # alpha**value * t**entry = alpha**(power * entry + value).
    pairs = [((power + 1) * entry, count) for entry, count in terms.items()]
    pairs += [(power * entry + value, -count) for entry, count in terms.items()]
    return without_cancellation(collect(pairs), rational_alpha)


def _rearranged_logsumexp(terms: Terms, t: Scalar) -> Formula:
    """Return a formula for L that finds F - 1 without cancellation."""
    _refuse_root(terms, t, "t")
    excess_terms = simplified(minus_power(terms, 0), t)
    is_on_axis = isinstance(t, Gaussian) and is_zero(lambda: evaluate(terms, t).imag, (terms, t))

    def formula() -> Ball:
        excess = evaluate(excess_terms, t)
        return _log(excess, lambda: evaluate(terms, t), is_on_axis) / logarithm(t)

    return formula


def _rearranged_difference(terms: Terms, t: Scalar, alpha: Real) -> Formula:
    """Return a formula for D that finds F(alpha t) / F(t) - 1 without cancellation."""
    alpha_t = product(t, alpha)
    _refuse_root(terms, t, "t")
    _refuse_root(terms, alpha_t, "alpha t")
    change = _change_formula(terms, t, alpha)

    def imaginary_part() -> Ball:
        # This is the imaginary part of F(alpha t) / F(t), times the positive |F(t)|^2.
        return (evaluate(terms, alpha_t) * evaluate(terms, t).conjugate()).imag

    is_on_axis = isinstance(t, Gaussian) and is_zero(imaginary_part, (terms, alpha_t), (terms, t))

    def formula() -> Ball:
        at_t = evaluate(terms, t)
        excess = change() / at_t
        return _log(excess, lambda: evaluate(terms, alpha_t) / at_t, is_on_axis) / logarithm(alpha)

    return formula


def _change_formula(terms: Terms, t: Scalar, alpha: Real) -> Formula:
    """Return a formula for F(alpha t) - F(t), without the terms that cancel."""
    remainder = _in_powers_of_alpha(0, terms, t, alpha)
    if remainder is not None:
        return lambda: evaluate(remainder, alpha)
    # An entry of 0 gives 1 at both bases.
    rest = {entry: count for entry, count in terms.items() if entry != 0}
    alpha_t = product(t, alpha)

    def formula() -> Ball:
        return evaluate(rest, alpha_t) - evaluate(rest, t)

    if is_zero(formula, (rest, alpha_t), (rest, t)):
        return lambda: arb(0)
    return formula


def _log(excess: Ball, value: Formula, is_on_axis: bool) -> Ball:
    """Return the principal logarithm of a value, which is 1 + excess.

    `is_on_axis` says that the value is of a complex type and is proved to be real.
    """
    if 2 * abs(excess) < 1:
        return excess.log1p()
    if is_on_axis:
        # A ball that crosses the branch cut has a wide logarithm at every precision.
        return acb(value().real).log()
    return value().log()


def _refuse_root(terms: Terms, t: Scalar, name: str) -> None:
    """Refuse a t at which F is 0, which can happen only if t is complex."""
    if isinstance(t, Gaussian) and not simplified(terms, t):
        raise InputError(f"F is 0 at {name}, so it has no logarithm; another t is needed")
