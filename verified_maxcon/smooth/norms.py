"""The p-norm."""

from fractions import Fraction

from ..aliases import Number, Vector
from ..bounds.balls import Ball, Constant, Real, ball, logarithm, size_of
from ..bounds.parameters import positive
from ..bounds.powers import Terms, rational_root
from ..errors import InputError
from ..exact import Rational, brief
from ..machine import within_memory
from .algebra import check_exact_size, exact_parameter
from .inputs import dominant, entry_size, read_entries
from .refinement import POWER_COST, Output, Quantity, Value, deliver, deliver_rational


@within_memory()
def pnorm(v: Vector, p: Number, *, output: Output = "rounded") -> Value:
    """Return the p-norm: the p-th root of the sum of x**p over the entries x.

    It is at least the maximum, and tends to it as p grows.

    Parameters
    ----------
    v : Vector
        The entries, each taken at its exact value. They may be mpmath constants such as ``mp.e``.
        An entry of -inf is no entry. The others must be at least 0.
    p : Number
        The exponent, which must be positive.
    output : {"rounded", "enclosure", "exact"}
        Whether to return an mpmath number at ``mp.prec``, a FLINT ball that is proved to contain
        the value, or a `Fraction`.

    Returns
    -------
    mpf, arb or Fraction
        The norm, in the form that `output` asks for. It is 0 if v has no finite entry.

    Raises
    ------
    InputError
        If an argument is not as described, or if ``output="exact"`` meets a value that is
        irrational or an argument that is not rational.
    LimitError
        If the work, the precision or the memory needed exceeds a stated limit.

    Examples
    --------
    >>> pnorm([3, 4], 2)
    mpf('5.0')
    >>> pnorm([3, 4, 5], 3, output="exact")
    Fraction(6, 1)
    """
    terms = read_entries(v, "v").terms()
    exponent = positive(p, "p")
    for entry in terms:
        # Every constant of mpmath is positive.
        if not isinstance(entry, Constant) and entry < 0:
            raise InputError(f"the p-norm needs entries of at least 0, and v holds {brief(entry)}")
    positive_terms = {entry: count for entry, count in terms.items() if entry != 0}
    if not positive_terms:
        return deliver_rational(0, output)
    return deliver(_norm_quantity(positive_terms, exponent), output)


def _norm_quantity(terms: Terms, p: Real) -> Quantity:
    """Describe the norm of positive entries."""
    maximum = dominant(terms, 2)  # at any t > 1 the greatest entry dominates

    def formula() -> Ball:
        # The norm is maximum * (1 + excess)^(1/p), where 1 + excess adds up (x / maximum)^p.
        exponent = ball(p)
        log_maximum = logarithm(maximum)
        excess = ball(terms[maximum] - 1)
        for entry, count in terms.items():
            if entry != maximum:
                excess += count * ((logarithm(entry) - log_maximum) * exponent).exp()
        return ball(maximum) * (excess.log1p() / exponent).exp()

    return Quantity(
        "the p-norm",
        formula,
        rearrange=lambda: formula,  # positive terms cannot cancel
        exact=lambda: _exact_norm(terms, exact_parameter(terms, p)),
        operations=2 * POWER_COST * len(terms),
        size=entry_size(terms) + size_of(p),
    )


def _exact_norm(terms: Terms, p: Rational) -> Rational | None:
    """Return the norm of positive entries, or None if it is irrational."""
    maximum = max(terms)
    total = Fraction(0)
    # Lemma B10: positive radicals, one of them 1, add up to a radical only if each is rational.
    for entry, count in terms.items():
        term = _rational_power(Fraction(entry, maximum), p)
        if term is None:
            return None
        total += count * term
        check_exact_size(size_of(total))
    factor = _rational_power(total, 1 / Fraction(p))
    return None if factor is None else maximum * factor


def _rational_power(value: Fraction, exponent: Rational) -> Fraction | None:
    """Return value**exponent, or None if it is irrational."""
    root = rational_root(value, exponent.denominator)
    if root is None or root == 1:
        return root
    check_exact_size(size_of(root) * exponent.numerator)
    return root**exponent.numerator
