"""Discs around s = 0 in which the Cauchy integral meets no other pole, and the trapezoid's error.

With s = 1/t, the power sum is t**M Z(s), where the polynomial Z adds up s**gap over the entries'
gaps below the maximum M. The other poles are the zeros of Z. In a disc with none, log Z has a
power series, whose coefficients are called alpha_j.
"""

import math
from fractions import Fraction
from typing import NamedTuple

import numpy as np
from flint import arb

from ..bounds.balls import Ball, ball, size_of
from ..bounds.polynomials import complex_roots
from ..bounds.powers import evaluate
from ..bounds.shared_precision import precision
from ..errors import BoundError
from ..exact import Rational, brief
from .series import Gaps

MAX_ROOT_DEGREE = 200
_BITS = 128


class Disc(NamedTuple):
    """A proof that |alpha_j| radius**j <= scale * ratio**j for every j, where ratio < 1."""

    scale: Ball
    ratio: Ball

    def error(self, order: int, nodes: int) -> Ball:
        """Return a ball of radius 0 that is at least the error of the trapezoid sum."""
        with precision(_BITS + nodes.bit_length()):
            # Lemma B7: for order k and K nodes, the error is at most
            # scale * k C(K + k - 1, k) * (the sum of m^k ratio^(mK) over m >= 1).
            weight = order * math.comb(nodes + order - 1, order)
            series = (self.ratio**nodes).polylog(-order)
            return (self.scale * weight * series).upper()


def default_radius(gaps: Gaps) -> Fraction:
    """Return 1 / (4N) for N entries, which is half the radius that Lemma B7 proves safe."""
    return Fraction(1, 4 * sum(gaps.values()))


def proven_disc(gaps: Gaps, radius: Rational) -> Disc:
    """Prove that the disc of this radius holds no zero of Z, or raise `BoundError`."""
    if len(gaps) == 1:
        return Disc(scale=arb(0), ratio=arb(0))  # Z is constant
    with precision(_BITS + size_of(max(gaps))):
        if radius <= default_radius(gaps):
            # Lemma B7: |alpha_j| <= (2N)^j log 2.
            return Disc(scale=arb.const_log2(), ratio=ball(radius * 2 * sum(gaps.values())))

        # Lemma B12: |alpha_j| <= pi / safe_radius^j.
        scale = arb.pi()
        safe_radius = _radius_of_dominance(gaps)
        # Finding the zeros is slow, so it is done only if that radius leaves less than 10% spare.
        has_room = 10 * ball(radius) < 9 * safe_radius
        stride = math.gcd(*gaps)
        degree = max(gaps) // stride
        if not has_room and degree <= MAX_ROOT_DEGREE:
            # Lemma B12: |alpha_j| <= degree / safe_radius^j.
            scale = arb(degree)
            safe_radius = _radius_of_nearest_zero(gaps, stride, degree)

        ratio = ball(radius) / safe_radius
        if not ratio < 1 - 2.0**-50:
            advised = float(safe_radius) * (1 - 1e-5)  # still safe when rounded to six digits
            raise BoundError(
                f"the radius {brief(radius)} is not proved to leave out every other pole;"
                f" use one below {advised:.6g}, or leave it out"
            )
        return Disc(scale, ratio)


def _radius_of_dominance(gaps: Gaps) -> Ball:
    """Return a radius at which the maximum's terms of Z outweigh all the others."""
    multiplicity = gaps[0]
    others = {gap: count for gap, count in gaps.items() if gap}

    # Guess the greatest such radius by bisecting its logarithm in doubles.
    exponents = np.array([min(gap, 2**60) for gap in others], float)
    log_counts = np.log(list(others.values()))
    low, high = -64.0, 64.0
    while high - low > 2**-40:
        middle = (low + high) / 2
        log_sum = np.logaddexp.reduce(log_counts + middle * exponents)
        if log_sum < math.log(multiplicity):
            low = middle
        else:
            high = middle
    guess = Fraction(math.exp(low - 2**-30))

    if evaluate(others, guess) < multiplicity:
        return ball(guess)
    # At 1/N the other terms add up to less than 1, whatever they are.
    return ball(Fraction(1, sum(gaps.values())))


def _radius_of_nearest_zero(gaps: Gaps, stride: int, degree: int) -> Ball:
    """Return a lower bound on the modulus of every zero of Z, a polynomial in s**stride."""
    polynomial = tuple(gaps.get(power * stride, 0) for power in range(degree + 1))
    nearest = min(root.abs_lower() for root in complex_roots(polynomial, _BITS))
    return (nearest.log() / stride).exp().lower()
