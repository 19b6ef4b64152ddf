"""The derivatives of log F in t (the ratios) and in log t (the cumulants), and Theorem 3.11."""

from collections.abc import Callable

from ..aliases import Vector
from ..bounds.balls import Ball, Scalar, ball, minus, size_of
from ..bounds.powers import Terms, powers_of
from ..errors import InputError
from ..exact import Rational
from ..machine import within_memory
from .algebra import exact_parameter
from .inputs import Point, dominant, entry_size, read_order, read_point, read_terms
from .quotients import Quotient, symbolic_derivatives
from .refinement import POWER_COST, Formula, Output, Quantity, Value, deliver
from .series import Kind, derivatives_from_moments, moment_terms, series_cost


@within_memory()
def ratio(v: Vector, t: Point, k: int = 1, *, output: Output = "rounded") -> Value:
    """Return the smooth maximum R = t F'(t) / F(t), or its analogue of a higher order.

    F(t) is the sum of t**x over the entries x. For real t, R is the mean of the entries under the
    weights t**x, so it rises from the minimum to the maximum as t goes from 0 to infinity.

    The ratio R(k) is -(-t)**k / (k - 1)! times the k-th derivative of log F, so that R(1) = R. Each
    R(k) tends to the maximum as t grows.

    Parameters
    ----------
    v : Vector
        The entries, each taken at its exact value. They may be mpmath constants such as ``mp.e``.
        An entry of -inf is no entry.
    t : Number or complex
        The base. A real one must be positive. A number of a complex type may be anything but 0, and
        gives principal powers and logarithms.
    k : int
        The order of the derivative, from 1.
    output : {"rounded", "enclosure", "exact"}
        Whether to return an mpmath number at ``mp.prec``, a FLINT ball that is proved to contain
        the value, or a `Fraction`.

    Returns
    -------
    mpf, mpc, arb, acb or Fraction
        R(k), in the form that `output` asks for.

    Raises
    ------
    InputError
        If an argument is not as described, if v has no finite entry, if t is a pole, or if
        ``output="exact"`` meets a value that is irrational or an argument that is not rational.
    LimitError
        If the work, the precision or the memory needed exceeds a stated limit.

    Examples
    --------
    >>> ratio([1, 2, 3, 4, 5, 6, 7], 3, output="exact")
    Fraction(7108, 1093)
    >>> print(ratio([1, 2, 3, 4, 5, 6, 7], 3, k=4))
    3.32258434507...
    """
    quantity = _derivative("R", read_terms(v), read_point(t), read_order(k), Kind.RATIO)
    return deliver(quantity, output)


@within_memory()
def cumulant(v: Vector, t: Point, k: int = 1, *, output: Output = "rounded") -> Value:
    """Return the k-th derivative of log F(t) with respect to log t.

    F(t) is the sum of t**x over the entries x. For real t, this is the k-th cumulant of the entries
    under the weights t**x: their mean for k = 1, and their variance for k = 2.

    Parameters
    ----------
    v : Vector
        The entries, each taken at its exact value. They may be mpmath constants such as ``mp.e``.
        An entry of -inf is no entry.
    t : Number or complex
        The base. A real one must be positive. A number of a complex type may be anything but 0, and
        gives principal powers and logarithms.
    k : int
        The order of the derivative, from 1.
    output : {"rounded", "enclosure", "exact"}
        Whether to return an mpmath number at ``mp.prec``, a FLINT ball that is proved to contain
        the value, or a `Fraction`.

    Returns
    -------
    mpf, mpc, arb, acb or Fraction
        The cumulant, in the form that `output` asks for.

    Raises
    ------
    InputError
        If an argument is not as described, if v has no finite entry, if t is a pole, or if
        ``output="exact"`` meets a value that is irrational or an argument that is not rational.
    LimitError
        If the work, the precision or the memory needed exceeds a stated limit.

    Examples
    --------
    >>> cumulant([0, 1], 1, k=2)
    mpf('0.25')
    >>> cumulant([0, 1, 1], "1/2", k=3)
    mpf('0.0')
    """
    name = "the cumulant"
    quantity = _derivative(name, read_terms(v), read_point(t), read_order(k), Kind.CUMULANT)
    return deliver(quantity, output)


@within_memory()
def accelerated(v: Vector, t: Point, *, output: Output = "rounded") -> Value:
    """Return Theorem 3.11's estimate of the maximum, which converges faster than `ratio`.

    With Rk for ``ratio(v, t, k)``, it is (2 R1 R3 - R2 (R1 + R2)) / (R1 - 3 R2 + 2 R3). No bound on
    its error is given.

    Parameters
    ----------
    v : Vector
        The entries, each taken at its exact value. They may be mpmath constants such as ``mp.e``.
        An entry of -inf is no entry. At least two finite entries must differ.
    t : Number or complex
        The base. A real one must be positive. A number of a complex type may be anything but 0, and
        gives principal powers and logarithms.
    output : {"rounded", "enclosure", "exact"}
        Whether to return an mpmath number at ``mp.prec``, a FLINT ball that is proved to contain
        the value, or a `Fraction`.

    Returns
    -------
    mpf, mpc, arb, acb or Fraction
        The estimate, in the form that `output` asks for.

    Raises
    ------
    InputError
        If an argument is not as described, if t is a pole, or if ``output="exact"`` meets a value
        that is irrational or an argument that is not rational.
    LimitError
        If the work, the precision or the memory needed exceeds a stated limit.

    Examples
    --------
    >>> print(accelerated([1, 2, 3, 4, 5, 6, 7], 1000))
    6.999998999999
    """
    terms = _read_varied_terms(v)
    point = read_point(t)
    cumulants = _enclosures(terms, point, 3, Kind.CUMULANT)

    # Lemma B9: in the cumulants C1, C2 and C3, the formula is C1 - C2^2 / C3.
    def formula() -> Ball:
        first, second, third = cumulants()
        return first - second * second / third

    def quotient() -> Quotient:
        # Each Cj is its numerator over F^j.
        symbolic = symbolic_derivatives(terms, point, 3, Kind.CUMULANT, keep=3)
        first, second, third = symbolic.numerators
        return Quotient(first * third - second * second, symbolic.power_sum * third, symbolic.unit)

    quantity = _quantity("the accelerated estimate", terms, point, 3, formula, quotient)
    return deliver(quantity, output)


@within_memory()
def second_gap(v: Vector, t: Point, *, output: Output = "rounded") -> Value:
    """Return Theorem 3.11's estimate of the distance from the maximum to the next entry below.

    With Rk for ``ratio(v, t, k)``, it is (R1 - 3 R2 + 2 R3) / (R2 - R1). It converges as t grows,
    and no bound on its error is given. As t nears 0 it tends to the minimum less the next entry
    above, which is negative.

    Parameters
    ----------
    v : Vector
        The entries, each taken at its exact value. They may be mpmath constants such as ``mp.e``.
        An entry of -inf is no entry. At least two finite entries must differ.
    t : Number or complex
        The base. A real one must be positive. A number of a complex type may be anything but 0, and
        gives principal powers and logarithms.
    output : {"rounded", "enclosure", "exact"}
        Whether to return an mpmath number at ``mp.prec``, a FLINT ball that is proved to contain
        the value, or a `Fraction`.

    Returns
    -------
    mpf, mpc, arb, acb or Fraction
        The estimate, in the form that `output` asks for.

    Raises
    ------
    InputError
        If an argument is not as described, if t is a pole, or if ``output="exact"`` meets a value
        that is irrational or an argument that is not rational.
    LimitError
        If the work, the precision or the memory needed exceeds a stated limit.

    Examples
    --------
    >>> print(second_gap([9, 9, 6, 1], 100))
    2.99999700...
    """
    terms = _read_varied_terms(v)
    point = read_point(t)
    cumulants = _enclosures(terms, point, 3, Kind.CUMULANT)

    # Lemma B9: in the cumulants C2 and C3, the formula is -C3 / C2.
    def formula() -> Ball:
        _, second, third = cumulants()
        return -third / second

    def quotient() -> Quotient:
        # Each Cj is its numerator over F^j.
        symbolic = symbolic_derivatives(terms, point, 3, Kind.CUMULANT, keep=2)
        second, third = symbolic.numerators
        return Quotient(-third, symbolic.power_sum * second, symbolic.unit)

    quantity = _quantity("the gap estimate", terms, point, 3, formula, quotient)
    return deliver(quantity, output)


def _read_varied_terms(v: Vector) -> Terms:
    terms = read_terms(v)
    if len(terms) == 1:
        raise InputError(
            "v is constant, so it has no second gap; two different finite entries are needed"
        )
    return terms


def _derivative(name: str, terms: Terms, t: Scalar, order: int, kind: Kind) -> Quantity:
    """Describe the ratio or cumulant of this order."""
    derivatives = _enclosures(terms, t, order, kind)

    def quotient() -> Quotient:
        return symbolic_derivatives(terms, t, order, kind).last()

    return _quantity(name, terms, t, order, lambda: derivatives()[-1], quotient)


def _enclosures(terms: Terms, t: Scalar, order: int, kind: Kind) -> Callable[[], list[Ball]]:
    """Return a function that encloses the derivatives 1..order at the current precision."""
    # With the dominant entry moved to 0, its large term is in moment 0 alone. So the
    # derivatives are not small differences of large numbers.
    origin = dominant(terms, t)
    offsets = [minus(entry, origin) for entry in terms]
    counts = list(terms.values())

    def derivatives() -> list[Ball]:
        power = powers_of(t)
        weights = [power(offset) * count for offset, count in zip(offsets, counts, strict=True)]
        summands = moment_terms(weights, [ball(offset) for offset in offsets], order, kind)
        values = derivatives_from_moments([sum(row) for row in summands], kind)
        # Lemma B9: a shift of the entries moves every ratio, but only the first cumulant.
        shift = ball(origin)
        if kind is Kind.RATIO:
            return [value + shift for value in values]
        return [values[0] + shift, *values[1:]]

    return derivatives


def _quantity(
    name: str,
    terms: Terms,
    t: Scalar,
    order: int,
    formula: Formula,
    quotient: Callable[[], Quotient],
) -> Quantity:
    """Describe a value that has a quick `formula`, and a slow exact form as a `quotient`."""

    def exact() -> Rational | None:
        rational_t = exact_parameter(terms, t)
        return quotient().exact(rational_t, name)

    return Quantity(
        name,
        formula,
        rearrange=lambda: quotient().formula(t, name),
        exact=exact,
        operations=len(terms) * (POWER_COST + 3 * order) + series_cost(order),
        size=size_of(t) + order * entry_size(terms),
        series_length=order + 1,
    )
