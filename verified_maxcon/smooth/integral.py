"""The maximum of integer entries as a Cauchy integral (Remark 2.5), by the trapezoid rule."""

import math
from fractions import Fraction
from typing import Any

import mpmath
from flint import acb, arb, fmpq_series

from ..bounds.balls import Ball, ball, precision, size_of
from ..bounds.powers import Terms, powers_of
from ..bounds.search import least
from ..bounds.theorems import positive_rational
from ..errors import LimitError
from ..exact import Rational, to_count
from ..machine import within_memory
from .discs import Disc, default_radius, proven_disc
from .inputs import read_integer_terms, read_order
from .quotients import Quotient, symbolic
from .refinement import (
    GUARD_BITS,
    POWER_COST,
    Output,
    Quantity,
    check_output,
    deliver,
    deliver_rational,
    locate,
    wanted_bits,
)
from .series import derivatives, expansion, from_fmpq, gaps_of, moment_terms, series_cost

MAX_NODES = 10**6


class _Integral:
    def __init__(self, v: Any, k: Any, radius: Any) -> None:
        terms = read_integer_terms(v, "the Cauchy integral")
        self.top, self.gaps, self.order = max(terms), gaps_of(terms), read_order(k)
        self.radius = (
            default_radius(self.gaps) if radius is None else positive_rational(radius, "radius")
        )
        self.disc: Disc = proven_disc(self.gaps, self.radius)

    def nodes_for(self, bits: int) -> int:
        """Return a number of nodes whose error bound is below 2**-bits."""

        def enough(nodes: Rational) -> bool:
            return nodes > MAX_NODES or self.disc.error(self.order, int(nodes)) < arb((1, -bits))

        nodes = int(least(enough, 1))
        if nodes > MAX_NODES:
            raise LimitError(
                f"this radius and precision need more than the limit of {MAX_NODES:,} nodes"
            )
        return nodes

    def trapezoid_sum(self, nodes: int) -> Quantity:
        point, name = 1 / Fraction(self.radius), "the trapezoid sum"
        transforms = nodes * (self.order + 1) * nodes.bit_length()
        operations = len(self.gaps) * (POWER_COST + 3 * self.order) + transforms
        return Quantity(
            name,
            lambda: self._mean(nodes),
            lambda: self._quotient(nodes).formula(point, name),
            lambda: self._quotient(nodes).exact(point, name),
            operations + nodes * series_cost(self.order),
            nodes * size_of(self.radius) + self.order * size_of(max(self.gaps)),
            self.order + 1,
        )

    def _mean(self, nodes: int) -> Ball:
        power = powers_of(self.radius)
        weights = [power(gap) * count for gap, count in self.gaps.items()]
        columns = moment_terms(weights, [ball(-gap) for gap in self.gaps], self.order, True)
        at_nodes = zip(*(self._at_nodes(column, nodes) for column in columns), strict=True)
        return self.top + sum(derivatives(moments, True)[-1].real for moments in at_nodes) / nodes

    def _at_nodes(self, column: list[Ball], nodes: int) -> list[Ball]:
        """Evaluate the sum of column * w**gap at every root of unity w, by one FFT."""
        folded = [arb(0)] * nodes
        for gap, term in zip(self.gaps, column, strict=True):
            folded[gap % nodes] += term
        return acb.dft(folded)

    def _quotient(self, nodes: int) -> Quotient:
        # Lemma B7: the sum over the nodes is R(k) of the product of F over the nodes.
        unit = math.gcd(*self.gaps) or nodes
        distinct = nodes // math.gcd(nodes, unit)
        product = _product_over_nodes(
            {gap // unit: count for gap, count in self.gaps.items()}, distinct
        )
        terms = {(self.top - power * unit) * distinct: value for power, value in product.items()}
        quotient = symbolic(terms, 1 / Fraction(self.radius), self.order, True).last(self.order)
        return quotient._replace(denominator=quotient.denominator * distinct)


def _product_over_nodes(gaps: dict[int, int], nodes: int) -> Terms:
    """Return G, up to a factor, where G(s**nodes) is the product of the polynomial at each s w."""
    degree = max(gaps)
    kept = expansion(gaps, degree * nodes)[nodes - 1 :: nodes]
    with precision(64, degree + 1):
        product = fmpq_series([0, *(alpha * nodes for alpha in kept)], prec=degree + 1).exp()
        return {power: from_fmpq(value) for power, value in enumerate(product.coeffs()) if value}


def _read_nodes(nodes: Any) -> int:
    count = to_count(nodes, "nodes")
    if count > MAX_NODES:
        raise LimitError(f"nodes is past the limit of {MAX_NODES:,}")
    return count


@within_memory()
def cauchy(
    v: Any, k: int = 1, radius: Any = None, nodes: Any = None, *, output: Output = "rounded"
) -> Any:
    """Return the mean of R(k)(1/s) over a circle, which is the maximum of integer entries.

    The radius is 1/(4N) unless given; one that is not proved to leave out every other pole raises
    `BoundError`. With `nodes`, the result is the trapezoid sum on that many points instead.

    >>> print(cauchy([3, 1, 2, 2]), cauchy([3, 1, 2, 2], nodes=4))
    3.0 3.0000305180...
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
def cauchy_error(v: Any, k: int = 1, radius: Any = None, nodes: Any = None) -> Any:
    """Return a proven bound on the distance from the trapezoid sum of `cauchy` to the maximum.

    >>> print(cauchy_error([3, 1, 2, 2], nodes=4))
    0.1971618646...
    """
    integral, bits = _Integral(v, k, radius), wanted_bits()
    count = integral.nodes_for(bits + GUARD_BITS) if nodes is None else _read_nodes(nodes)
    pair = tuple(map(int, integral.disc.error(integral.order, count).man_exp()))
    return mpmath.mpf(pair, prec=bits, rounding="u")
