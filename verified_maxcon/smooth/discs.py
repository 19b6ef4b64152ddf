"""Discs around 0 that are proved free of zeros of F(1/s), and the trapezoid rule's error."""

import math
from fractions import Fraction
from typing import NamedTuple

import numpy as np
from flint import arb

from ..bounds.balls import Ball, ball, precision, size_of
from ..bounds.polynomials import complex_roots
from ..bounds.powers import evaluate
from ..errors import BoundError
from ..exact import Rational, brief

MAX_ROOT_DEGREE = 200
_BITS = 128


class Disc(NamedTuple):
    """A proof that |alpha_j| r**j <= scale * ratio**j for every j, where ratio < 1."""

    scale: Ball
    ratio: Ball

    def error(self, order: int, nodes: int) -> Ball:
        """Return an exact ball that is at least the error of the trapezoid sum."""
        with precision(_BITS + nodes.bit_length()):
            # Lemma B7: the error is at most scale * k C(K + k - 1, k) * sum of m^k ratio^(mK).
            weight = order * math.comb(nodes + order - 1, order)
            return (self.scale * weight * (self.ratio**nodes).polylog(-order)).upper()


def default_radius(gaps: dict[int, int]) -> Fraction:
    return Fraction(1, 4 * sum(gaps.values()))


def proven_disc(gaps: dict[int, int], radius: Rational) -> Disc:
    """Return a disc for the radius, or raise `BoundError`."""
    if len(gaps) == 1:
        return Disc(arb(0), arb(0))
    with precision(_BITS + size_of(max(gaps))):
        if radius <= default_radius(gaps):
            # Lemma B7: |alpha_j| <= (2N)^j log 2.
            return Disc(arb.const_log2(), ball(radius * 2 * sum(gaps.values())))
        scale, reach = arb.pi(), _reach_of_dominance(gaps)
        unit = math.gcd(*gaps)
        if not 10 * ball(radius) < 9 * reach and max(gaps) // unit <= MAX_ROOT_DEGREE:
            scale, reach = arb(max(gaps) // unit), _reach_of_roots(gaps, unit)
        ratio = ball(radius) / reach
        if not ratio < 1 - 2.0**-50:
            raise BoundError(
                f"the radius {brief(radius)} is not proved to leave out every other pole;"
                f" use one below {float(reach) * (1 - 1e-5):.6g}, or leave it out"
            )
        return Disc(scale, ratio)


def _reach_of_dominance(gaps: dict[int, int]) -> Ball:
    """Return a radius at which the maximum's own term outweighs all the others (Lemma B12)."""
    others = {gap: count for gap, count in gaps.items() if gap}
    exponents, logs = (
        np.array([min(gap, 2**60) for gap in others], float),
        np.log(list(others.values())),
    )
    low, high = -64.0, 64.0
    while high - low > 2**-40:
        middle = (low + high) / 2
        below = np.logaddexp.reduce(logs + middle * exponents) < math.log(gaps[0])
        low, high = (middle, high) if below else (low, middle)
    guess = Fraction(math.exp(low - 2**-30))
    # At 1/N the others add up to less than 1, whatever they are.
    return ball(guess if evaluate(others, guess) < gaps[0] else Fraction(1, sum(gaps.values())))


def _reach_of_roots(gaps: dict[int, int], unit: int) -> Ball:
    """Return a lower bound on the modulus of every zero (Lemma B12)."""
    polynomial = tuple(gaps.get(power * unit, 0) for power in range(max(gaps) // unit + 1))
    nearest = min(root.abs_lower() for root in complex_roots(polynomial, _BITS))
    return (nearest.log() / unit).exp().lower()
