"""The maximum of integer entries as a Cauchy integral (Remark 2.5), by the trapezoid rule."""

import math
from fractions import Fraction

import mpmath
from flint import acb, arb, fmpq_series

from ..aliases import Number, Vector
from ..bounds.balls import Ball, ball, size_of
from ..bounds.parameters import positive_rational
from ..bounds.powers import Terms, powers_of
from ..bounds.search import least
from ..bounds.shared_precision import full_series, precision
from ..errors import LimitError
from ..exact import Rational, to_count
from ..machine import within_memory
from .discs import default_radius, proven_disc
from .inputs import read_integer_terms, read_order
from .quotients import Quotient, symbolic_derivatives
from .refinement import (
    GUARD_BITS,
    POWER_COST,
    Output,
    Quantity,
    Value,
    check_output,
    deliver,
    deliver_rational,
    locate,
    midpoint,
    wanted_bits,
)
from .series import (
    Gaps,
    Kind,
    derivatives_from_moments,
    expansion,
    from_fmpq,
    gaps_of,
    moment_terms,
    series_cost,
)

MAX_NODES = 10**6


@within_memory()
def cauchy(
    v: Vector,
    k: int = 1,
    radius: Number | None = None,
    nodes: int | None = None,
    *,
    output: Output = "rounded",
) -> Value:
    """Return the maximum of integer entries as a Cauchy integral (Remark 2.5).

    The integral is the mean of ``ratio(v, 1 / s, k)`` over a small circle of complex s around 0.

    Parameters
    ----------
    v : Vector
        The entries, which must be integers. An entry of -inf is no entry.
    k : int
        The order of the `ratio` that is integrated, from 1.
    radius : Number, optional
        The radius of the circle. The default of 1 / (4 N), for N finite entries, is always safe.
    nodes : int, optional
        If given, the result is the trapezoid sum, which is the mean over this many evenly spaced
        points. `cauchy_error` bounds its distance from the maximum.
    output : {"rounded", "enclosure", "exact"}
        Whether to return an mpmath number at ``mp.prec``, a FLINT ball that is proved to contain
        the value, or a `Fraction`.

    Returns
    -------
    mpf, arb or Fraction
        The maximum, or the trapezoid sum, in the form that `output` asks for.

    Raises
    ------
    InputError
        If an argument is not as described, or if v has no finite entry.
    BoundError
        If the circle is not proved to leave out every other pole. The integral around another pole
        would be a wrong integer.
    LimitError
        If the nodes, the work or the memory needed exceed a stated limit.

    Examples
    --------
    >>> print(cauchy([3, 1, 2, 2]))
    3.0
    >>> print(cauchy([3, 1, 2, 2], nodes=4))
    3.0000305180...
    """
    check_output(output)
    integral = _Integral(v, k, radius)
    if nodes is not None:
        return deliver(integral.trapezoid_sum(_read_nodes(nodes)), output)
    bits = wanted_bits() + GUARD_BITS
    # The integral is an integer, and within 2^(1 - bits) of this estimate.
    estimate = locate(integral.trapezoid_sum(integral.nodes_for(bits)), bits)
    return deliver_rational(round(estimate), output)


@within_memory()
def cauchy_error(
    v: Vector, k: int = 1, radius: Number | None = None, nodes: int | None = None
) -> mpmath.mpf:
    """Return a proven bound on the distance from the trapezoid sum of `cauchy` to the maximum.

    Parameters
    ----------
    v : Vector
        The entries, which must be integers. An entry of -inf is no entry.
    k : int
        The order of the `ratio` that is integrated, from 1.
    radius : Number, optional
        The radius of the circle. The default of 1 / (4 N), for N finite entries, is always safe.
    nodes : int, optional
        The number of points in the sum. By default it is the number that `cauchy` chooses at
        ``mp.prec``.

    Returns
    -------
    mpf
        The bound of Lemma B7, rounded up. It does not include the rounding of the sum itself.

    Raises
    ------
    InputError
        If an argument is not as described, or if v has no finite entry.
    BoundError
        If the circle is not proved to leave out every other pole. The integral around another pole
        would be a wrong integer.
    LimitError
        If the nodes, the work or the memory needed exceed a stated limit.

    Examples
    --------
    >>> print(cauchy_error([3, 1, 2, 2], nodes=4))
    0.1971618646...
    """
    integral = _Integral(v, k, radius)
    bits = wanted_bits()
    count = integral.nodes_for(bits + GUARD_BITS) if nodes is None else _read_nodes(nodes)
    bound = integral.disc.error(integral.order, count)
    return mpmath.mpf(midpoint(bound), prec=bits, rounding="u")


def _read_nodes(nodes: int) -> int:
    count = to_count(nodes, "nodes")
    if count > MAX_NODES:
        raise LimitError(f"nodes is past the limit of {MAX_NODES:,}")
    return count


class _Integral:
    """The mean of R(k) at t = 1/s over a circle |s| = radius that is proved to hold no other pole.

    The nodes of its trapezoid sum are the points s = radius * w, for the roots of unity w.
    """

    def __init__(self, v: Vector, k: int, radius: Number | None) -> None:
        terms = read_integer_terms(v, "the Cauchy integral")
        self.maximum = max(terms)
        self.gaps = gaps_of(terms)
        self.order = read_order(k)
        if radius is None:
            self.radius: Rational = default_radius(self.gaps)
        else:
            self.radius = positive_rational(radius, "radius")
        self.disc = proven_disc(self.gaps, self.radius)

    def nodes_for(self, bits: int) -> int:
        """Return a number of nodes whose error bound is below 2**-bits."""
        tolerance = arb((1, -bits))

        def ends_search(nodes: Rational) -> bool:
            return nodes > MAX_NODES or self.disc.error(self.order, int(nodes)) < tolerance

        nodes = int(least(ends_search, 1))
        if nodes > MAX_NODES:
            raise LimitError(
                f"this radius and precision need more than the limit of {MAX_NODES:,} nodes;"
                " use a smaller radius or fewer digits"
            )
        return nodes

    def trapezoid_sum(self, nodes: int) -> Quantity:
        """Describe the mean over this many nodes."""
        name = "the trapezoid sum"
        t = 1 / Fraction(self.radius)
        for_moments = len(self.gaps) * (POWER_COST + 3 * self.order)
        for_transforms = (self.order + 1) * nodes * nodes.bit_length()
        return Quantity(
            name,
            formula=lambda: self._mean(nodes),
            rearrange=lambda: self._quotient(nodes).formula(t, name),
            exact=lambda: self._quotient(nodes).exact(t, name),
            operations=for_moments + for_transforms + nodes * series_cost(self.order),
            size=nodes * size_of(self.radius) + self.order * size_of(max(self.gaps)),
            series_length=self.order + 1,
        )

    def _mean(self, nodes: int) -> Ball:
        """Enclose the mean at the current precision, with the maximum moved to 0 meanwhile."""
        power = powers_of(self.radius)
        weights = [power(gap) * count for gap, count in self.gaps.items()]
        offsets = [ball(-gap) for gap in self.gaps]
        summands = moment_terms(weights, offsets, self.order, Kind.RATIO)
        moments_by_order = [self._at_nodes(row, nodes) for row in summands]
        total = arb(0)
        for moments in zip(*moments_by_order, strict=True):
            # The nodes come in conjugate pairs, so the imaginary parts cancel.
            total += derivatives_from_moments(moments, Kind.RATIO)[-1].real
        return self.maximum + total / nodes

    def _at_nodes(self, summands: list[Ball], nodes: int) -> list[Ball]:
        """Evaluate the sum of summand * w**gap at every root of unity w, by one FFT."""
        by_residue = [arb(0)] * nodes
        for gap, summand in zip(self.gaps, summands, strict=True):
            by_residue[gap % nodes] += summand
        return acb.dft(by_residue)

    def _quotient(self, nodes: int) -> Quotient:
        """Return the mean in exact form.

        Lemma B7: the sum of R(k) over the nodes is R(k) of the product of F over the nodes.
        """
        # F depends only on s**stride, which takes `distinct` values at the nodes.
        stride = math.gcd(*self.gaps) or nodes
        distinct = nodes // math.gcd(nodes, stride)
        reduced_gaps = {gap // stride: count for gap, count in self.gaps.items()}
        product = _product_over_nodes(reduced_gaps, distinct)
        terms = {
            (self.maximum - power * stride) * distinct: coefficient
            for power, coefficient in product.items()
        }
        t = 1 / Fraction(self.radius)
        total = symbolic_derivatives(terms, t, self.order, Kind.RATIO).last()
        return total._replace(denominator=total.denominator * distinct)


def _product_over_nodes(gaps: Gaps, nodes: int) -> Terms:
    """Return the polynomial G, up to a factor, for which G(s**nodes) is the product of Z(s w).

    Z adds up s**gap over the gaps, and w runs through the roots of unity. Adding the series of
    log Z(s w) over w leaves the powers of s that are multiples of `nodes`, each times `nodes`.
    """
    degree = max(gaps)
    length = degree + 1
    surviving = expansion(gaps, degree * nodes)[nodes - 1 :: nodes]
    with precision(64, length):
        log_product = fmpq_series([0, *(alpha * nodes for alpha in surviving)], prec=length)
        coefficients = full_series(log_product.exp, length).coeffs()
    return {power: from_fmpq(value) for power, value in enumerate(coefficients) if value}
