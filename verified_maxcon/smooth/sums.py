"""The power sum F, and the estimates that are read from it with no derivative."""

from ..aliases import Number, Vector
from ..bounds.balls import Scalar, size_of
from ..bounds.parameters import compare, positive, read_alpha
from ..bounds.powers import Terms, evaluate, minus_power, sign_of_sum
from ..exact import Rational
from ..machine import within_memory
from .algebra import exact_parameter, exact_quotient, simplified
from .inputs import (
    Point,
    entry_size,
    read_entries,
    read_integer_terms,
    read_point,
    read_terms,
    refuse_one,
)
from .logarithms import difference_quantity, logsumexp_quantity
from .refinement import (
    POWER_COST,
    Formula,
    Output,
    Quantity,
    Value,
    deliver,
    locate,
    minus_infinity,
)


@within_memory()
def power_sum(v: Vector, t: Point, *, output: Output = "rounded") -> Value:
    """Return the power sum F(t), which adds up t**x over the entries x.

    Parameters
    ----------
    v : Vector
        The entries, each taken at its exact value. They may be mpmath constants such as ``mp.e``.
        An entry of -inf is no entry.
    t : Number or complex
        The base. A real one must be positive. A number of a complex type may be anything but 0, and
        gives principal powers and logarithms.
    output : {"rounded", "enclosure", "exact"}
        Whether to return an mpmath number at ``mp.prec``, a FLINT ball that is proved to contain
        the value, or a `Fraction`.

    Returns
    -------
    mpf, mpc, arb, acb or Fraction
        F, in the form that `output` asks for. It is 0 if v has no finite entry.

    Raises
    ------
    InputError
        If an argument is not as described, or if ``output="exact"`` meets a value that is
        irrational or an argument that is not rational.
    LimitError
        If the work, the precision or the memory needed exceeds a stated limit.

    Examples
    --------
    >>> power_sum([3, 1, -2], 2)
    mpf('10.25')
    >>> power_sum([3, 1, -2], 3, output="exact")
    Fraction(271, 9)
    """
    terms = read_entries(v, "v").terms()
    return deliver(_sum_quantity("F", terms, read_point(t)), output)


@within_memory()
def logsumexp(v: Vector, t: Point, *, output: Output = "rounded") -> Value:
    """Return the smooth maximum L = log F(t) / log t.

    F(t) is the sum of t**x over the entries x. For t > 1, L is at least the maximum and tends to it
    as t grows. For t < 1, L is at most the minimum and tends to it as t nears 0.

    Parameters
    ----------
    v : Vector
        The entries, each taken at its exact value. They may be mpmath constants such as ``mp.e``.
        An entry of -inf is no entry.
    t : Number or complex
        The base, which must not be 1. A real one must be positive. A number of a complex type may
        be anything but 0 and 1, and gives principal powers and logarithms.
    output : {"rounded", "enclosure", "exact"}
        Whether to return an mpmath number at ``mp.prec``, a FLINT ball that is proved to contain
        the value, or a `Fraction`.

    Returns
    -------
    mpf, mpc, arb, acb or Fraction
        L, in the form that `output` asks for. It is -inf if v has no finite entry.

    Raises
    ------
    InputError
        If an argument is not as described, if F is 0 at a complex t, or if ``output="exact"`` meets
        a value that is irrational or an argument that is not rational.
    LimitError
        If the work, the precision or the memory needed exceeds a stated limit.

    Examples
    --------
    >>> print(logsumexp([1, 2, 3, 4, 5, 6, 7], 8))
    7.06421479667054
    >>> logsumexp([5, 5], 4, output="exact")
    Fraction(11, 2)
    """
    terms = read_entries(v, "v").terms()
    point = read_point(t)
    refuse_one(point)
    if not terms:
        return minus_infinity(output)
    return deliver(logsumexp_quantity(terms, point), output)


@within_memory()
def difference(v: Vector, t: Point, alpha: Number, *, output: Output = "rounded") -> Value:
    """Return the smooth maximum D = log(F(alpha t) / F(t)) / log alpha.

    F(t) is the sum of t**x over the entries x. For real t, D lies between the minimum and the
    maximum, and tends to the maximum as t grows. As alpha nears 1, D tends to `ratio`.

    Parameters
    ----------
    v : Vector
        The entries, each taken at its exact value. They may be mpmath constants such as ``mp.e``.
        An entry of -inf is no entry.
    t : Number or complex
        The base. A real one must be positive. A number of a complex type may be anything but 0, and
        gives principal powers and logarithms.
    alpha : Number
        The ratio between the two bases. It must be positive and not 1.
    output : {"rounded", "enclosure", "exact"}
        Whether to return an mpmath number at ``mp.prec``, a FLINT ball that is proved to contain
        the value, or a `Fraction`.

    Returns
    -------
    mpf, mpc, arb, acb or Fraction
        D, in the form that `output` asks for.

    Raises
    ------
    InputError
        If an argument is not as described, if v has no finite entry, if F is 0 at a complex base,
        or if ``output="exact"`` meets a value that is irrational or an argument that is not
        rational.
    LimitError
        If the work, the precision or the memory needed exceeds a stated limit.

    Examples
    --------
    >>> print(difference([1, 2, 3, 4, 5, 6, 7], 3, 2))
    6.67872657081935
    """
    quantity = difference_quantity(read_terms(v), read_point(t), read_alpha(alpha))
    return deliver(quantity, output)


@within_memory()
def multiplicity(v: Vector, t: Number, *, output: Output = "rounded") -> Value:
    """Estimate how often the maximum occurs, as t**(L - floor(L)) (Theorem 3.9).

    L is `logsumexp`. `bounds.multiplicity_holds` tells whether t is large enough. For t < 1 the
    result is t**(L - ceil(L)), which estimates how often the minimum occurs.

    Parameters
    ----------
    v : Vector
        The entries, which must be integers. An entry of -inf is no entry.
    t : Number
        The base, which must be positive and not 1.
    output : {"rounded", "enclosure", "exact"}
        Whether to return an mpmath number at ``mp.prec``, a FLINT ball that is proved to contain
        the value, or a `Fraction`.

    Returns
    -------
    mpf, arb or Fraction
        The estimate, in the form that `output` asks for.

    Raises
    ------
    InputError
        If an argument is not as described, if v has no finite entry, or if ``output="exact"`` meets
        a t that is not rational.
    LimitError
        If the work, the precision or the memory needed exceeds a stated limit.

    Examples
    --------
    >>> multiplicity([7, 7, 7, 6, 5], 10, output="exact")
    Fraction(311, 100)
    """
    name = "the multiplicity estimate"
    terms = read_integer_terms(v, name)
    base = positive(t, "t")
    refuse_one(base)
    # The floor or ceiling of L is the whole number w with the greatest t**w <= F. An integer
    # near L is either w or its neighbour with the greater power.
    whole = round(locate(logsumexp_quantity(terms, base), places=2))
    if sign_of_sum(minus_power(terms, whole), base) < 0:
        whole -= compare(base, 1)
    # t**(L - w) = F / t**w.
    shifted = {entry - whole: count for entry, count in terms.items()}
    return deliver(_sum_quantity(name, shifted, base), output)


def _sum_quantity(name: str, terms: Terms, t: Scalar) -> Quantity:
    """Describe the sum of these terms at t."""

    def rearrange() -> Formula:
        rest = simplified(terms, t)
        return lambda: evaluate(rest, t)

    def exact() -> Rational | None:
        one = {0: 1}
        return exact_quotient(terms, one, exact_parameter(terms, t))

    return Quantity(
        name,
        formula=lambda: evaluate(terms, t),
        rearrange=rearrange,
        exact=exact,
        operations=POWER_COST * len(terms),
        size=entry_size(terms) + size_of(t),
    )
