"""Enclose the least modulus of a polynomial on a circle, in ball arithmetic (Lemma T2)."""

import heapq
import math
from collections.abc import Iterator
from typing import NamedTuple

from flint import acb, acb_poly, arb

from ..bounds.polynomial_worker import Polynomial

MAX_ORDER = 32  # of the Taylor polynomial on one arc
MAX_ARCS = 40_000


class _Coefficient(NamedTuple):
    """A Taylor coefficient of w at x, apart from a power of i and a factor of modulus 1."""

    polynomial: acb_poly  # its value, as a polynomial in e^(ix)
    bound: arb  # on its modulus, for every x


class _Arc(NamedTuple):
    """The x from pi number / 2^level to pi (number + 1) / 2^level.

    Arcs sort by their lower bound on |w|. Among equal bounds the shortest is first, so that the
    search follows one root at a time.
    """

    lower: arb
    negated_level: int
    number: int


class CircleImage:
    """The function w(x) = P(r e^(ix)) / P(r). Make and use it at one working precision.

    P has real coefficients, so x in [0, pi] gives every value of |w|. `greatest` encloses P(r).
    """

    def __init__(self, polynomial: Polynomial, log_radius: arb) -> None:
        terms = [
            coefficient * (power * log_radius).exp() if coefficient else arb(0)
            for power, coefficient in enumerate(polynomial)
        ]
        self.greatest = sum(terms, arb(0))
        weights = [term / self.greatest for term in terms]
        # A factor e^(-i mean x) leaves |w| alone, and makes the derivatives small.
        mean = sum((power * weight for power, weight in enumerate(weights)), arb(0)).mid()
        self._frequencies = [power - mean for power in range(len(polynomial))]
        self._coefficients: list[_Coefficient] = []
        self._next_terms = weights  # of the first Taylor coefficient that is not yet listed

    def enclosures(self, depth: int) -> Iterator[tuple[arb, arb]]:
        """Yield ever closer lower and upper bounds on the least |w|.

        They end when an arc has been halved `depth` times, or the work runs out.
        """
        arcs = [_Arc(arb(0), 0, 0)]
        upper = arb(1)
        pi = arb.pi()
        for _ in range(MAX_ARCS // 2):
            arc = heapq.heappop(arcs)
            yield arc.lower, upper
            level = -arc.negated_level
            if level == depth:
                return
            half_width = pi / 2 ** (level + 2)
            for number in (2 * arc.number, 2 * arc.number + 1):
                centre = (2 * number + 1) * half_width
                lower, at_centre = self._bounds_on_arc(centre, half_width)
                upper = min(upper, at_centre)
                heapq.heappush(arcs, _Arc(max(lower, arc.lower), -(level + 1), number))

    def _coefficient(self, order: int) -> _Coefficient:
        """Return the Taylor coefficient of this order. Each is computed when first needed."""
        while len(self._coefficients) <= order:
            terms = self._next_terms
            bound = sum(map(abs, terms), arb(0))
            self._coefficients.append(_Coefficient(acb_poly(list(terms)), bound))
            next_order = len(self._coefficients)
            self._next_terms = [
                term * frequency / next_order
                for term, frequency in zip(terms, self._frequencies, strict=True)
            ]
        return self._coefficients[order]

    def _bounds_on_arc(self, centre: arb, half_width: arb) -> tuple[arb, arb]:
        """Return a lower bound on |w| over the arc, and an upper bound on |w| at its centre."""
        point = acb(0, centre).exp()
        value = self._coefficient(0).polynomial(point)
        velocity = self._coefficient(1).polynomial(point) * acb(0, 1)
        at_centre = abs(value).upper()

        # Lemma T2: a modulus is at least the component along z, whatever the direction z.
        direction = _nearest_on_tangent(value.mid(), velocity.mid(), half_width.mid())
        if direction.is_zero():
            return arb(0), at_centre
        value_along = (direction.conjugate() * value).real
        velocity_along = (direction.conjugate() * velocity).real
        tangent_bound = (value_along - abs(velocity_along) * half_width) / abs(direction)

        # Take off the higher terms, until the remainder is the smaller loss or nothing is left.
        higher_terms = arb(0)
        for order in range(2, MAX_ORDER + 1):
            coefficient = self._coefficient(order)
            remainder = coefficient.bound * half_width**order
            if order == MAX_ORDER or remainder < higher_terms or not higher_terms < tangent_bound:
                break
            higher_terms += abs(coefficient.polynomial(point)) * half_width**order
        lower = (tangent_bound - higher_terms - remainder).lower()
        return (lower if lower > 0 else arb(0)), at_centre


def _nearest_on_tangent(value: acb, velocity: acb, half_width: arb) -> acb:
    """Return roughly the point of the tangent segment nearest to 0. It only guides the bound."""
    if velocity.is_zero():
        return value
    best_step = -(value / velocity).real.mid()
    step = max(-half_width, min(half_width, best_step))
    return (value + step * velocity).mid()


def working_precision(polynomial: Polynomial, bits: int) -> int:
    """Return a precision at which the polynomial's values keep about `bits`.

    FLINT's complex balls are rectangles, so each product in Horner's rule can lose half a bit.
    """
    return bits + 64 + math.ceil(len(polynomial) / 2)
