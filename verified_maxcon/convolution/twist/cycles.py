"""Look for a cycle and a drift that two vectors share. All of this is in floats, and only guides a choice."""

import math
from fractions import Fraction

import numpy as np

from ...exact import Array, Rational
from ..entries import outline
from ..problem import Problem
from .twisting import Twisting

LONGEST = 2**20  # entries of each vector that are looked at
LEAST_CYCLES = 16
MOST_HARMONIC = 32
MODULI = 2**16  # tried for the best approximation of a frequency
SAMPLE = 2**15
BIN = 16  # sampled entries in one bin of phases


def _outlines(problem: Problem) -> list[Array]:
    return [outline(entries[:LONGEST], problem.span) for entries in (problem.x, problem.y)]


def find_frequency(problem: Problem) -> float | None:
    """Return cycles per index, if that phase explains the entries much better than their position does."""
    vectors = _outlines(problem)
    if min(map(len, vectors)) < 4 * LEAST_CYCLES or any((entries < 0).all() for entries in vectors):
        return None
    signals, length = _signals(vectors), max(map(len, vectors))
    slope = _slope(signals)
    signals = [signal - slope * (np.arange(len(signal)) - len(signal) / 2) for signal in signals]
    strongest = _strongest_frequency(signals)
    # The strongest wave may be a harmonic. A longer cycle must earn its place, since it makes more humps.
    frequency, unexplained = None, 0.8 * _unexplained(signals, 1 / length)
    for harmonic in range(1, 1 + min(MOST_HARMONIC, int(strongest * length) // LEAST_CYCLES)):
        if (left := _unexplained(signals, strongest / harmonic)) < unexplained:
            frequency, unexplained = strongest / harmonic, 0.8 * left
    return frequency


def find_drift(problem: Problem, twisting: Twisting) -> Rational:
    """Return the slope that a twist would turn into noise, or 0 if it is small beside the noise that there is."""
    vectors = _outlines(problem)
    if min(int((entries >= 0).sum()) for entries in vectors) < 4:
        return 0
    bends, index_bends = np.concatenate([_bends(entries, twisting) for entries in vectors], axis=1)
    telling = abs(index_bends) > 1
    # Where neighbours in the new order are evenly spaced in the old one, they say nothing about a slope.
    slope = (
        float(np.median(bends[telling] / index_bends[telling]))
        if telling.mean() > 0.2
        else _slope(_signals(vectors))
    )
    noise, length = (
        float(np.median(abs(bends - slope * index_bends))),
        max(len(problem.x), len(problem.y)),
    )
    resolution = 1 << length.bit_length() + 2
    return (
        Fraction(round(slope * resolution), resolution)
        if abs(slope) * length > max(noise / 4, 0.25)
        else 0
    )


def _bends(entries: Array, twisting: Twisting) -> Array:
    """Return how far each entry, and its index, lies from the chord between its neighbours in the new order."""
    indices = np.flatnonzero(entries >= 0)
    places = twisting.places(0, len(entries))[indices]
    order = np.argsort(places)
    rows, gaps = np.array([entries[indices[order]], indices[order]], float), np.diff(places[order])
    bends = rows[:, 1:-1] - (rows[:, :-2] * gaps[1:] + rows[:, 2:] * gaps[:-1]) / (
        gaps[1:] + gaps[:-1]
    )
    return bends[:, :: bends.shape[1] // (4 * SAMPLE) | 1]


def _signals(vectors: list[Array]) -> list[Array]:
    return [np.where(entries < 0, 0, entries - entries[entries >= 0].mean()) for entries in vectors]


def _slope(signals: list[Array]) -> float:
    # The taper keeps a part of a cycle at either end from passing for a drift.
    rise = run = 0.0
    for signal in signals:
        offsets = np.arange(len(signal)) - (len(signal) - 1) / 2
        weights = np.hanning(len(signal)) * offsets
        rise, run = rise + float((weights * signal).sum()), run + float((weights * offsets).sum())
    return rise / run


def _strongest_frequency(signals: list[Array]) -> float:
    size = 1 << (max(map(len, signals)) - 1).bit_length()
    power = sum(abs(np.fft.rfft(signal * np.hanning(len(signal)), size)) ** 2 for signal in signals)
    frequency = (LEAST_CYCLES + int(np.argmax(power[LEAST_CYCLES:]))) / size  # type: ignore[index]
    # What is left of the frequency turns the phase between the two halves of a signal.
    signal = max(signals, key=len)
    half = len(signal) // 2
    taper = np.hanning(half) * np.exp(-2j * np.pi * frequency * np.arange(half))
    early, late = ((signal[start : start + half] * taper).sum() for start in (0, half))
    turn = np.angle(late * early.conjugate() * np.exp(-2j * np.pi * frequency * half)) / (2 * np.pi)
    frequency += float(turn) / half
    # A whole period is the common case. Rounding also hides the last bits, which differ between machines.
    simple = Fraction(frequency).limit_denominator(4 * math.isqrt(len(signal)))
    return (
        float(simple)
        if abs(simple - frequency) * len(signal) < 1e-3
        else round(frequency * 2**40) / 2**40
    )


def _sample(length: int) -> Array:
    """Return indices from all over a vector, with no period of their own."""
    if length <= SAMPLE:
        return np.arange(length)
    numbers = np.arange(SAMPLE)
    return numbers * length // SAMPLE + (numbers**2 % 1000003) % (length // SAMPLE)


def _unexplained(signals: list[Array], frequency: float) -> float:
    """Return the variance that is left among entries of about the same phase."""
    total = 0.0
    for signal in signals:
        indices = _sample(len(signal))
        sample, bins = signal[indices], max(8, len(indices) // BIN) | 1
        phases = (np.modf(indices * frequency + 0.37 / bins)[0] * bins).astype(np.int64)
        counts, sums = np.bincount(phases), np.bincount(phases, sample)
        explained = float((sums**2 / np.maximum(counts, 1)).sum())
        total += (float((sample**2).sum()) - explained) / max(
            1, len(sample) - int(np.count_nonzero(counts))
        )
    return max(total / len(signals), 1e-3)


def twisting_for(frequency: float, least: int) -> Twisting:
    """Return the fraction in lowest terms nearest the frequency, with a denominator a little above `least`."""
    moduli = np.arange(least, least + min(MODULI, least // 8 + 8))
    multipliers = np.maximum(np.rint(moduli * frequency), 1).astype(np.int64)
    errors = np.where(np.gcd(multipliers, moduli) == 1, abs(multipliers / moduli - frequency), 1)
    # Of those that are about as good, the first is the least work.
    best = int(np.argmax(errors <= 1.2 * errors.min()))
    return Twisting(int(multipliers[best]) if errors[best] < 1 else 1, int(moduli[best]))
