"""The inequality of each lemma in proofs/bounds.md, decided with proof.

In the comments, N is the number of entries and mu the multiplicity of the maximum. Where mu is not
known, each inequality is tested at its worst mu. FLINT, which is slow to load, is imported only
when fractions cannot decide.
"""

import math
from fractions import Fraction
from typing import TYPE_CHECKING, Any, NamedTuple

from ..exact import Rational
from .parameters import Case, compare

if TYPE_CHECKING:
    from .balls import Ball, Real

_EXACT_BITS = 4096  # powers of up to this size are compared as fractions


class _Term(NamedTuple):
    """The term coefficient * t**exponent."""

    coefficient: Rational
    exponent: Rational = 0


def logsumexp_condition(t: "Real", case: Case) -> bool:
    """Lemma B1: t > 1 and t^delta > mu + (N - mu) t^-gap."""
    mu = case.greatest_multiplicity  # the right side rises with mu
    left = _Term(1, case.delta)
    right = [_Term(mu), _Term(case.terms - mu, -case.gap)]
    return compare(t, 1) > 0 and _exceeds(t, left, *right)


def ratio_condition(t: "Real", case: Case) -> bool:
    """Lemma B2, or Lemma B8 if no gap is known."""
    mu = case.least_multiplicity
    if case.gap == 0:
        # Lemma B8: mu t^delta > N.
        return _exceeds(t, _Term(mu, case.delta), _Term(case.terms))
    # Lemma B2: t > e^(1/gap), and delta mu t^gap > (N - mu) gap.
    left = _Term(case.delta * mu, case.gap)
    right = _Term((case.terms - mu) * case.gap)
    return _exceeds_root_of_e(t, case.gap) and _exceeds(t, left, right)


def sharp_condition(t: "Real", case: Case) -> bool:
    """Lemma B3: t >= 2, and delta mu t^g > (N - mu)(g - delta) for g = h and g = h + 1.

    Here h is the least integer with h >= gap and h > delta.
    """
    if compare(t, 2) < 0:
        return False
    mu = case.least_multiplicity
    h = max(case.gap, math.floor(case.delta) + 1)
    for g in (h, h + 1):
        left = _Term(case.delta * mu, g)
        right = _Term((case.terms - mu) * (g - case.delta))
        if not _exceeds(t, left, right):
            return False
    return True


def difference_condition(t: "Real", alpha: "Real", case: Case) -> bool:
    """Lemma B4, at the smaller of the two bases t and alpha t."""
    from .balls import ball, logarithm, product, sign

    # D(t, alpha) = D(alpha t, 1 / alpha), which turns an alpha below 1 into one above.
    base: Any = t if compare(alpha, 1) > 0 else product(t, alpha)
    mu = case.least_multiplicity
    if case.gap == 0 or mu == case.terms:
        # R <= D <= M, so what bounds the error of R bounds that of D.
        return ratio_condition(base, case)

    def left_minus_right() -> "Ball":
        # delta mu t^gap log(alpha) > (N - mu)(1 - alpha^-gap).
        gap = ball(case.gap)
        log_alpha = abs(logarithm(alpha))
        left = ball(case.delta * mu) * (gap * logarithm(base)).exp() * log_alpha
        right = -(case.terms - mu) * (-gap * log_alpha).expm1()
        return left - right

    return _exceeds_root_of_e(base, case.gap) and sign(left_minus_right, base, alpha, *case) > 0


def pnorm_condition(p: Rational, maximum: Rational, case: Case) -> bool:
    """Lemma B5: (1 + delta / maximum)^p > mu + (N - mu) exp(-p gap / max(1, maximum))."""
    growth = 1 + Fraction(case.delta) / maximum
    mu = case.greatest_multiplicity  # the right side rises with mu
    if case.gap == 0 or mu == case.terms:
        return _exceeds(growth, _Term(1, p), _Term(case.terms))
    # The left side may be exactly mu, and balls cannot see that a tiny decay breaks that tie.
    if not _exceeds(growth, _Term(1, p), _Term(mu)):
        return False
    from .balls import ball, logarithm, sign

    def left_minus_right() -> "Ball":
        left = (ball(p) * logarithm(growth)).exp()
        decay = ball(-p * Fraction(case.gap) / max(1, maximum)).exp()
        return left - mu - (case.terms - mu) * decay

    return sign(left_minus_right, p, growth, *case) > 0


def multiplicity_condition(t: "Real", case: Case) -> bool:
    """Lemma B6: t proves floor(L) = M, and delta t^gap > N - mu."""
    if not logsumexp_condition(t, case._replace(delta=1)):
        return False
    return _exceeds(t, _Term(case.delta, case.gap), _Term(case.terms - case.least_multiplicity))


def _exceeds(t: "Real", left: _Term, *right: _Term) -> bool:
    """Decide whether, at this t, the left term is greater than the sum of the right ones."""
    pairs = [(left.exponent, left.coefficient)]
    pairs += [(term.exponent, -term.coefficient) for term in right]
    if isinstance(t, int | Fraction) and all(_is_small_power(t, exponent) for exponent, _ in pairs):
        total = sum(coefficient * Fraction(t) ** int(exponent) for exponent, coefficient in pairs)
        return total > 0
    from .powers import collect, sign_of_sum

    return sign_of_sum(collect(pairs), t) > 0


def _is_small_power(t: Rational, exponent: Rational) -> bool:
    """Tell whether t**exponent is a fraction that is quick to write out."""
    if exponent == 0:
        return True
    bits = max(t.numerator, t.denominator).bit_length()
    return isinstance(exponent, int) and abs(exponent) * bits <= _EXACT_BITS


def _exceeds_root_of_e(t: "Real", gap: Rational) -> bool:
    """Decide t > e^(1/gap), which makes x t^-x a falling function for x >= gap."""
    from .balls import ball, logarithm, sign

    return sign(lambda: logarithm(t) * ball(gap) - 1, t, gap) > 0
