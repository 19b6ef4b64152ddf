"""The logarithms of the greatest and least modulus of a polynomial on a circle, as doubles."""

import math
from fractions import Fraction

import numpy as np
from flint import arb

from ..bounds.balls import precision
from ..errors import LimitError
from ..exact import Array
from .circle import CircleImage, working_precision
from .moduli import has_root_of_modulus
from .roots import Polynomial

ACCURACY = 1e-10  # of the least modulus, relative to itself
SHALLOW = (
    1e-6  # below this share of the greatest modulus, cancellation leaves doubles too few digits
)
MAX_WAVES = 10**7  # complex numbers held at once
NEGLIGIBLE_BITS = 512


def _weights(polynomial: Polynomial, log_radius: float) -> tuple[Array, Array, float]:
    """Return the powers that occur, each term's share of P(r), and log P(r)."""
    powers = np.flatnonzero(polynomial)
    top = powers[-1] if log_radius > 0 else 0
    terms = np.array(polynomial, float)[powers] * np.exp((powers - top) * log_radius)
    return powers, terms / terms.sum(), top * log_radius + math.log(terms.sum())


def log_greatest(polynomial: Polynomial, log_radius: float) -> float:
    return _weights(polynomial, log_radius)[2]


def log_least(polynomial: Polynomial, log_radius: float) -> float:
    powers, weights, greatest = _weights(polynomial, log_radius)
    share = _least_in_doubles(powers, weights)
    return (
        greatest + math.log(share)
        if share >= SHALLOW
        else _log_least_in_balls(polynomial, log_radius)
    )


def _least_in_doubles(powers: Array, weights: Array) -> float:
    """Halve the arcs that may hold the minimum, by Lemma T2 at order 2. Return 0 on giving up."""
    frequencies = powers - weights @ powers
    bend = weights @ frequencies**2 / 2
    # The first, evenly spaced arcs are evaluated all at once by a Fourier transform.
    count = 32 * (int(powers[-1]) + 1)
    terms = np.zeros((2, 2 * count), complex)
    terms[:, powers] = weights, 1j * frequencies * weights
    values, velocities = np.fft.ifft(terms, norm="forward")[:, : count + 1]
    centres, half_width, least = np.linspace(0, math.pi, count + 1), math.pi / (2 * count), 1.0
    while len(centres):
        least = min(least, float(np.abs(values).min()))
        if least < SHALLOW:
            break
        steps = -(values * velocities.conj()).real / np.maximum(np.abs(velocities) ** 2, 1e-200)
        lower = (
            np.abs(values + steps.clip(-half_width, half_width) * velocities) - bend * half_width**2
        )
        kept, half_width = centres[lower < least * (1 - ACCURACY)], half_width / 2
        centres = np.concatenate([kept - half_width, kept + half_width])
        if len(centres) * len(powers) > MAX_WAVES:
            return 0.0
        waves = np.exp(1j * np.outer(centres, frequencies))
        values, velocities = waves @ weights, waves @ (1j * frequencies * weights)
    return least


def _log_least_in_balls(polynomial: Polynomial, log_radius: float) -> float:
    for bits in (96, NEGLIGIBLE_BITS + 64):
        with precision(working_precision(polynomial, bits)):
            image = CircleImage(polynomial, arb(log_radius))
            for lower, upper in image.enclosures(bits):
                if lower > upper * (1 - ACCURACY):
                    return float((upper * image.greatest).log())
                if upper < arb(2) ** -NEGLIGIBLE_BITS:
                    return -math.inf
                if upper < arb(2) ** -bits:
                    break
        if not log_radius and has_root_of_modulus(polynomial, Fraction(1)):
            return -math.inf
    raise LimitError("finding the least |F| on this circle is past the limit on work")
