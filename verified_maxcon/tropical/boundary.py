"""The logarithms of the greatest and least modulus of a polynomial P on a circle, as doubles.

The coefficients of P are not negative. So on the circle of radius r, |P| is greatest at r itself.
"""

import math
from fractions import Fraction
from typing import NamedTuple

import numpy as np
from flint import arb

from ..bounds.polynomial_worker import Polynomial
from ..bounds.shared_precision import precision, to_double
from ..errors import LimitError
from ..exact import Array
from .circle import CircleImage, working_precision
from .moduli import has_root_of_modulus

ACCURACY = 1e-10  # of the least modulus, relative to itself
NEGLIGIBLE_BITS = 512  # a least modulus this far below the greatest is reported as 0
# Below this share of the greatest modulus, cancellation leaves doubles too few digits.
_LEAST_SHARE_IN_DOUBLES = 1e-6
_MAX_WAVES = 10**7  # complex numbers held at once
_FIRST_ARCS_PER_COEFFICIENT = 32


class _Terms(NamedTuple):
    """The non-zero terms of P(r)."""

    powers: Array
    weights: Array  # each term's share of P(r)
    log_total: float  # log P(r)


def log_greatest(polynomial: Polynomial, log_radius: float) -> float:
    """Return the logarithm of the greatest |P| on the circle."""
    return _terms(polynomial, log_radius).log_total


def log_least(polynomial: Polynomial, log_radius: float) -> float:
    """Return the logarithm of the least |P| on the circle."""
    terms = _terms(polynomial, log_radius)
    share = _least_share_in_doubles(terms.powers, terms.weights)
    if share is None:
        return _log_least_in_balls(polynomial, log_radius)
    return terms.log_total + math.log(share)


def _terms(polynomial: Polynomial, log_radius: float) -> _Terms:
    powers = np.flatnonzero(polynomial)
    # Dividing by the largest power of r prevents overflow.
    dominant = powers[-1] if log_radius > 0 else 0
    scaled = np.array(polynomial, float)[powers] * np.exp((powers - dominant) * log_radius)
    total = scaled.sum()
    return _Terms(powers, scaled / total, dominant * log_radius + math.log(total))


def _least_share_in_doubles(powers: Array, weights: Array) -> float | None:
    """Return the least |P| on the circle divided by P(r), or None if doubles cannot find it.

    Up to a factor of modulus 1, P(r e^(ix)) / P(r) is the function w(x) of Lemma T2. Arcs of x in
    [0, pi] are halved for as long as that lemma, at order 2, lets them hold a smaller |w|.
    """
    frequencies = powers - weights @ powers
    derivative_weights = 1j * frequencies * weights
    second_order_bound = weights @ frequencies**2 / 2

    # The first arcs are evenly spaced, so one Fourier transform gives w and w' at all of them.
    count = _FIRST_ARCS_PER_COEFFICIENT * (int(powers[-1]) + 1)
    coefficients = np.zeros((2, 2 * count), complex)
    coefficients[0, powers] = weights
    coefficients[1, powers] = derivative_weights
    values, velocities = np.fft.ifft(coefficients, norm="forward")[:, : count + 1]
    centres = np.linspace(0, math.pi, count + 1)
    half_width = math.pi / (2 * count)

    least = 1.0
    while len(centres):
        least = min(least, float(np.abs(values).min()))
        if least < _LEAST_SHARE_IN_DOUBLES:
            return None
        tangent_distances = _distances_of_tangents(values, velocities, half_width)
        lower_bounds = tangent_distances - second_order_bound * half_width**2
        kept = centres[lower_bounds < least * (1 - ACCURACY)]
        half_width /= 2
        centres = np.concatenate([kept - half_width, kept + half_width])
        if len(centres) * len(powers) > _MAX_WAVES:
            return None
        waves = np.exp(1j * np.outer(centres, frequencies))
        values = waves @ weights
        velocities = waves @ derivative_weights
    return least


def _distances_of_tangents(values: Array, velocities: Array, half_width: float) -> Array:
    """Return the least |value + step * velocity| over |step| <= half_width, for each arc."""
    squared_speeds = np.maximum(np.abs(velocities) ** 2, 1e-200)
    best_steps = -(values * velocities.conj()).real / squared_speeds
    return np.abs(values + best_steps.clip(-half_width, half_width) * velocities)


def _log_least_in_balls(polynomial: Polynomial, log_radius: float) -> float:
    """Do the work of `log_least` in ball arithmetic, at a low precision and then at a high one."""
    for bits in (96, NEGLIGIBLE_BITS + 64):
        with precision(working_precision(polynomial, bits)):
            image = CircleImage(polynomial, arb(log_radius))
            for lower, upper in image.enclosures(bits):
                if lower > upper * (1 - ACCURACY):
                    return _log_of_product(upper, image.greatest.mid())
                if upper < arb(2) ** -NEGLIGIBLE_BITS:
                    return -math.inf
                if upper < arb(2) ** -bits:
                    break  # too small for this precision
        # Roots on the unit circle are common, and a proof of one saves the long second search.
        if log_radius == 0 and has_root_of_modulus(polynomial, Fraction(1)):
            return -math.inf
    raise LimitError("finding the least |F| on this circle is past the limit on work")


def _log_of_product(first: arb, second: arb) -> float:
    """Return the logarithm of the product of two positive balls of radius 0."""
    return to_double(lambda: (first * second).log(), bits=128)
