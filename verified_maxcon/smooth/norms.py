"""The p-norm."""

from fractions import Fraction
from typing import Any

from ..bounds.balls import Ball, Constant, Real, ball, logarithm, size_of
from ..bounds.powers import Terms, rational_root
from ..bounds.theorems import positive
from ..errors import InputError
from ..exact import Rational, brief
from ..machine import within_memory
from .algebra import check_exact_size, exact_parameter
from .inputs import dominant, entry_size, read_entries
from .refinement import POWER_COST, Output, Quantity, deliver, deliver_rational


@within_memory()
def pnorm(v: Any, p: Any, *, output: Output = "rounded") -> Any:
    """Return the p-th root of the sum of x**p, for entries x >= 0 and p > 0.

    >>> pnorm([3, 4], 2), pnorm([3, 4, 5], 3, output="exact")
    (mpf('5.0'), Fraction(6, 1))
    """
    terms, power = read_entries(v, "v").terms(), positive(p, "p")
    for entry in terms:
        if not isinstance(entry, Constant) and entry < 0:
            raise InputError(f"the p-norm needs entries of at least 0, and v holds {brief(entry)}")
    terms = {entry: count for entry, count in terms.items() if entry != 0}
    return deliver(_pnorm(terms, power), output) if terms else deliver_rational(0, output)


def _pnorm(terms: Terms, p: Real) -> Quantity:
    top = dominant(terms, 2)

    def formula() -> Ball:
        power, log_top = ball(p), logarithm(top)
        others = (
            count * ((logarithm(x) - log_top) * power).exp()
            for x, count in terms.items()
            if x != top
        )
        return ball(top) * (sum(others, ball(terms[top] - 1)).log1p() / power).exp()

    def exact() -> Rational | None:
        return _exact(terms, exact_parameter(terms, p))

    size = entry_size(terms) + size_of(p)
    return Quantity(
        "the p-norm", formula, lambda: formula, exact, 2 * POWER_COST * len(terms), size
    )


def _exact(terms: Terms, p: Rational) -> Rational | None:
    # Lemma B10: positive radicals, one of them 1, add up to a radical only if each is rational.
    top, total = max(terms), Fraction(0)
    for entry, count in terms.items():
        if (term := _rational_power(Fraction(entry, top), p)) is None:
            return None
        total += count * term
        check_exact_size(size_of(total))
    factor = _rational_power(total, 1 / Fraction(p))
    return None if factor is None else top * factor


def _rational_power(value: Fraction, exponent: Rational) -> Fraction | None:
    root = rational_root(value, exponent.denominator)
    if root is None or root == 1:
        return root
    check_exact_size(size_of(root) * exponent.numerator)
    return root**exponent.numerator
