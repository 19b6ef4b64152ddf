"""The parameters of Algorithms 1 and 2, the bound on them, and the rounding margin."""

import decimal
import math
from dataclasses import dataclass
from fractions import Fraction

import gmpy2

from ... import bounds
from ...errors import BoundError, MaxconError
from ...exact import Rational, brief, format_exact
from ...exact.display import decimal_context

MARGIN_DIGITS = 9


@dataclass(frozen=True)
class Rounding:
    """A t, and for Algorithm 2 an alpha, that are proved for maxima of up to `terms` integers."""

    t: Rational
    alpha: Rational | None
    terms: int

    @property
    def points(self) -> list[Rational]:
        """Where F is evaluated, in increasing order. Swapping them leaves D alone (Lemma B4)."""
        return [self.t] if self.alpha is None else sorted([self.t, self.t * self.alpha])

    @property
    def base(self) -> Fraction:
        """The base of the logarithm that is rounded."""
        if self.alpha is None:
            return Fraction(self.t)
        lower, higher = self.points
        return Fraction(higher) / lower

    @property
    def theorem(self) -> str:
        """The theorem that proves the rounding, as a certificate names it."""
        return "Theorem 3.1" if self.alpha is None else "Theorem 3.6, sharpened"

    @property
    def bound(self) -> str:
        """That theorem's condition with the numbers filled in, as a certificate states it."""
        if self.alpha is None:
            return logsumexp_bound(self.t, self.terms)
        return sharp_bound(self.points[0], self.terms)

    @property
    def precision(self) -> int:
        """Enough bits to prove a positive margin, however tight the bound is."""
        sizes = [
            max(number.numerator, number.denominator).bit_length()
            for number in (*self.points, self.base)
        ]
        return 160 + 2 * sum(sizes)

    def margin(self, ratio: Fraction) -> str:
        """Return a lower bound on the margin, 1 - log(ratio) / log(base) (Lemmas R5 and R6).

        `ratio` is an upper bound, over the outputs with maximum c, on F(t) / t**c for Algorithm 1
        and on alpha**c F(t) / F(alpha t) for Algorithm 2.
        """
        # The margin is log(base / ratio) / log(base), and both logarithms are positive.
        numerator = _logarithm(self.base / ratio, self.precision, gmpy2.RoundDown)
        denominator = _logarithm(self.base, self.precision, gmpy2.RoundUp)
        return format_margin(numerator / denominator)


def _logarithm(value: Fraction, bits: int, direction: int) -> Fraction:
    """Return a bound on log(value), from the side that `direction` names."""
    # MPFR rounds both steps in that direction, and the logarithm increases. The context is entered,
    # for this thread alone, because gmpy2 2.2 ignores its precision in some of its own methods.
    with gmpy2.context(precision=bits, round=direction):
        rounded = gmpy2.mpfr(gmpy2.mpq(value.numerator, value.denominator))
        numerator, denominator = gmpy2.log(rounded).as_integer_ratio()
    return Fraction(int(numerator), int(denominator))


def format_margin(least: Fraction) -> str:
    """Round a lower bound down, with enough to spare for a checker of finite precision."""
    if least <= 0:
        raise MaxconError("the rounding margin could not be proved positive; no result was made")
    spared = least * (1 - Fraction(1, 10**15))
    context = decimal_context(MARGIN_DIGITS, decimal.ROUND_FLOOR)
    rounded = context.divide(spared.numerator, spared.denominator)
    decimal_places = MARGIN_DIGITS - 1 - rounded.adjusted()
    return f"{rounded:.{decimal_places}f}"


def logsumexp_bound(t: Rational, terms: int) -> str:
    """Return Theorem 3.1's condition. Checkers compare this text, so it must not change."""
    return f"t > N: {format_exact(t)} > {terms}"


def sharp_bound(t: Rational, terms: int) -> str:
    """Return Lemma B3's condition. Checkers compare this text, so it must not change."""
    written = format_exact(t)
    return f"t >= 2 and t^2 > N - 1: {written} >= 2 and ({written})^2 > {terms - 1}"


def advice(name: str, value: int) -> str:
    """Suggest a parameter's value, unless it is so long that passing it could exceed a limit."""
    if value.bit_length() > 64:
        return "leave it out, and one that works is chosen"
    return f"{name} = {value} works"


def for_logsumexp(terms: int, t: Rational | None = None) -> Rounding:
    """Check a given t, or choose the least power of two that is proved.

    With a power of two, a logarithm is a bit length.
    """
    least = int(bounds.logsumexp_base(terms))
    if t is None:
        t = 1 << (least - 1).bit_length()
    if t <= 0 or not bounds.logsumexp_holds(t, terms):
        raise BoundError(
            f"t = {brief(t)} proves nothing: Theorem 3.1 needs t > N, "
            f"and a maximum here has up to N = {terms} terms; {advice('t', least)}"
        )
    return Rounding(t, None, terms)


def for_difference(
    terms: int, t: Rational | None = None, alpha: Rational | None = None
) -> Rounding:
    """Check given parameters, or choose the least whole t that is proved, and alpha t = t + 1."""
    # The bound is about the lower of the two points, which is shrink * t.
    shrink = min(1, alpha or 1)
    least = math.ceil(Fraction(bounds.sharp_base(terms)) / shrink)
    if t is None:
        t = least
    if t <= 0 or not bounds.sharp_holds(t * shrink, terms):
        subject = "t" if shrink == 1 else "(alpha t)"
        raise BoundError(
            f"t = {brief(t)} proves nothing: the bound needs {subject} >= 2 and "
            f"{subject}^2 > N - 1, and a maximum here has up to N = {terms} terms; "
            f"{advice('t', least)}"
        )
    if alpha is None:
        alpha = Fraction(math.floor(t) + 1) / t
    return Rounding(t, alpha, terms)
