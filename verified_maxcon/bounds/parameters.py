"""The parameters of a theorem, read with no rounding.

A convolution needs only integers and fractions here. So FLINT, which is slow to load, is imported
only for other numbers.
"""

import math
from fractions import Fraction
from typing import TYPE_CHECKING, Any, NamedTuple

from ..errors import InputError
from ..exact import Rational, brief, to_count, to_rational

if TYPE_CHECKING:
    from .balls import Real


class Case(NamedTuple):
    """What is known of a vector, and the error `delta` to stay under."""

    terms: int
    delta: Rational
    least_multiplicity: int
    greatest_multiplicity: int
    gap: Rational


def read_case(terms: Any, delta: Any, multiplicity: Any, gap: Any) -> Case:
    """Check the keywords that the theorems share. An unknown multiplicity may be 1 to N."""
    terms = max(1, to_count(terms, "terms", 0))
    delta = to_rational(delta, "delta")
    gap = to_rational(gap, "gap")
    if delta <= 0:
        raise InputError(f"delta must be positive, not {brief(delta)}")
    if gap < 0:
        raise InputError(f"gap must be at least 0, not {brief(gap)}")
    if multiplicity is None:
        return Case(terms, delta, 1, terms, gap)
    multiplicity = to_count(multiplicity, "multiplicity")
    if multiplicity > terms:
        raise InputError(f"multiplicity must be at most the number of terms, {brief(terms)}")
    return Case(terms, delta, multiplicity, multiplicity, gap)


def read_integer_case(terms: Any, delta: Any, multiplicity: Any, gap: Any) -> Case:
    """Do as `read_case` does, for a theorem about integer entries, whose gaps are whole."""
    case = read_case(terms, delta, multiplicity, gap)
    if case.gap < 1:
        raise InputError(
            f"this bound needs integer entries, so a gap of at least 1, not {brief(case.gap)}"
        )
    return case._replace(gap=math.ceil(case.gap))


def positive(value: Any, name: str) -> "Real":
    """Return a positive real parameter, which may be a constant such as `mp.e`."""
    if type(value) not in (int, Fraction):
        from .balls import to_real

        value = to_real(value, name)
    if compare(value, 0) <= 0:
        shown = f", not {brief(value)}" if isinstance(value, int | Fraction) else ""
        raise InputError(f"{name} must be positive{shown}")
    return value


def positive_rational(value: Any, name: str) -> Rational:
    """Return a positive parameter that must be rational."""
    exact = to_rational(value, name)
    positive(exact, name)
    return exact


def read_alpha(alpha: Any) -> "Real":
    """Return the ratio between the two bases of D."""
    alpha = positive(alpha, "alpha")
    if alpha == 1:
        raise InputError(
            "alpha must not be 1, since D divides by log alpha; the limit there is the ratio R"
        )
    return alpha


def compare(number: "Real", other: int) -> int:
    """Return the sign of number - other."""
    if isinstance(number, int | Fraction):
        return (number > other) - (number < other)
    from .balls import ball, sign

    return sign(lambda: ball(number) - other, number, other)
