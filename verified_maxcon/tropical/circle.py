"""Enclose the least modulus of a polynomial on a circle, in ball arithmetic."""

import heapq
import math
from collections.abc import Iterator

from flint import acb, acb_poly, arb

from .roots import Polynomial

MAX_ORDER = 32
MAX_ARCS = 40_000


class CircleImage:
    """The function w(x) = P(r e^(ix)) / P(r), for x in [0, pi]. Use it at one working precision."""

    def __init__(self, polynomial: Polynomial, log_radius: arb) -> None:
        terms = [c * (j * log_radius).exp() if c else arb(0) for j, c in enumerate(polynomial)]
        self.greatest = sum(terms, arb(0))
        self._terms = [term / self.greatest for term in terms]
        # A factor e^(-i centre x) leaves |w| alone, and this centre makes the derivatives small.
        centre = sum((j * term for j, term in enumerate(self._terms)), arb(0)).mid()
        self._frequencies = [j - centre for j in range(len(polynomial))]
        self._taylor: list[tuple[acb_poly, arb]] = []

    def _order(self, k: int) -> tuple[acb_poly, arb]:
        """Return Taylor coefficient k as a polynomial in e^(ix), and a bound on it for all x."""
        while len(self._taylor) <= k:
            self._taylor.append((acb_poly(list(self._terms)), sum(map(abs, self._terms), arb(0))))
            divisor = len(self._taylor)
            self._terms = [
                t * f / divisor for t, f in zip(self._terms, self._frequencies, strict=True)
            ]
        return self._taylor[k]

    def _arc(self, centre: arb, half_width: arb) -> tuple[arb, arb]:
        """Return a lower bound on |w| over the arc, and an upper bound on |w| at its centre."""
        point = acb(0, centre).exp()
        value, velocity = self._order(0)[0](point), self._order(1)[0](point) * acb(0, 1)
        # Lemma T2: |w| >= Re(conj(direction) w) / |direction|, whatever the direction.
        direction = _nearest(value.mid(), velocity.mid(), half_width.mid()).conjugate()
        if direction.is_zero():
            return arb(0), abs(value).upper()
        linear = ((direction * value).real - abs((direction * velocity).real) * half_width) / abs(
            direction
        )
        spent = arb(0)
        for k in range(2, MAX_ORDER + 1):
            polynomial, bound = self._order(k)
            remainder = bound * half_width**k
            if k == MAX_ORDER or remainder < spent or not spent < linear:
                break
            spent += abs(polynomial(point)) * half_width**k
        lower = (linear - spent - remainder).lower()
        return lower if lower > 0 else arb(0), abs(value).upper()

    def enclosures(self, depth: int) -> Iterator[tuple[arb, arb]]:
        """Yield narrowing bounds on min |w|.

        They end when an arc has been halved `depth` times, or the work runs out.
        """
        # Arc number `index` of a level runs from pi index / 2^level to pi (index + 1) / 2^level.
        # Among equal bounds the shortest arc goes first, so the search follows one root at a time.
        arcs, upper = [(arb(0), 0, 0)], arb(1)
        pi = arb.pi()
        for _ in range(MAX_ARCS // 2):
            lower, negated_level, index = heapq.heappop(arcs)
            level = -negated_level
            yield lower, upper
            if level == depth:
                return
            half_width = pi / 2 ** (level + 2)
            for half in (2 * index, 2 * index + 1):
                least, attained = self._arc((2 * half + 1) * half_width, half_width)
                upper = min(upper, attained)
                heapq.heappush(arcs, (max(least, lower), -level - 1, half))


def _nearest(value: acb, velocity: acb, half_width: arb) -> acb:
    """Return roughly the point of the tangent segment nearest to 0. It only guides the bound."""
    if velocity.is_zero():
        return value
    step = max(-half_width, min(half_width, -(value / velocity).real.mid()))
    return (value + step * velocity).mid()


def working_precision(polynomial: Polynomial, bits: int) -> int:
    """Return a precision that leaves about `bits`. Each product widens a ball by sqrt(2)."""
    return bits + 64 + math.ceil(len(polynomial) / 2)
