"""Look for a cycle and a drift that two vectors share. These floats only guide a choice."""

import math
from fractions import Fraction

import numpy as np

from ...exact import Array, Rational
from ..entries import outline
from ..problem import Problem
from ..runtime import costs
from .twisting import Twisting


class _Signal:
    """One vector as floats about its mean and the common trend, with 0 for a missing entry."""

    def __init__(self, entries: Array, trend: float) -> None:
        self._entries = entries
        self._trend = trend
        self.sample_indices = _sample(len(entries))
        sampled = entries[self.sample_indices]
        finite = sampled >= 0
        level = sampled[finite] - trend * self.sample_indices[finite]
        self._mean = float(level.mean()) if len(level) else 0.0
        self.sample = self.at(self.sample_indices)

    def __len__(self) -> int:
        return len(self._entries)

    def at(self, indices: Array) -> Array:
        entries = self._entries[indices]
        return np.where(entries < 0, 0, entries - self._trend * indices - self._mean)


def _sample(length: int) -> Array:
    """Return indices from all over a vector, with no period of their own."""
    if length <= costs.CYCLE_SAMPLE:
        return np.arange(length)
    numbers = np.arange(costs.CYCLE_SAMPLE)
    jitter = numbers**2 % 1_000_003 % (length // costs.CYCLE_SAMPLE)
    return numbers * length // costs.CYCLE_SAMPLE + jitter


def _trend(vectors: list[Array]) -> float:
    """Return the slope that the vectors share, by least squares on the means of their blocks."""
    rise = run = 0.0
    for entries in vectors:
        size = max(1, len(entries) // costs.TREND_POINTS)
        blocks = entries[: len(entries) // size * size].reshape(-1, size)
        counts = np.count_nonzero(blocks >= 0, axis=1)
        means = np.maximum(blocks, 0).sum(axis=1, dtype=float) / np.maximum(counts, 1)
        # The taper keeps a part of a cycle at either end from passing for a drift.
        weights = np.hanning(len(means)) * counts
        if weights.any():
            offsets = np.arange(len(means)) * size
            offsets = offsets - np.average(offsets, weights=weights)
            rise += float((weights * offsets * means).sum())
            run += float((weights * offsets**2).sum())
    return rise / run if run else 0.0


def find_frequency(problem: Problem) -> float | None:
    """Return cycles per index, if the phase explains the entries better than their position."""
    vectors = [outline(entries, problem.span) for entries in (problem.x, problem.y)]
    if min(map(len, vectors)) < 4 * costs.LEAST_CYCLES:
        return None
    trend = _trend(vectors)
    signals = [_Signal(entries, trend) for entries in vectors]
    length = max(map(len, signals))
    strongest = _refined(_strongest_frequency(signals), max(signals, key=len))

    # The strongest wave may be a harmonic. A longer cycle makes more humps, so it must gain too.
    frequency = None
    to_beat = costs.EXPLAINS_MORE * _unexplained(signals, 1 / length)
    for harmonic in range(
        1, 1 + min(costs.MOST_HARMONIC, int(strongest * length) // costs.LEAST_CYCLES)
    ):
        variance = _unexplained(signals, strongest / harmonic)
        if variance < to_beat:
            frequency = strongest / harmonic
            to_beat = costs.EXPLAINS_MORE * variance
    return frequency


def _strongest_frequency(signals: list[_Signal]) -> float:
    size = min(costs.SPECTRUM, 1 << (max(map(len, signals)) - 1).bit_length())
    power = np.zeros(size // 2 + 1)
    for signal in signals:
        length = min(size, len(signal))
        tapered = signal.at(np.arange(length)) * np.hanning(length)
        power += abs(np.fft.rfft(tapered, size)) ** 2
    return (costs.LEAST_CYCLES + int(np.argmax(power[costs.LEAST_CYCLES :]))) / size


def _refined(frequency: float, signal: _Signal) -> float:
    """Correct a frequency by how its phase turns between two stretches, ever further apart."""
    offsets = np.arange(min(costs.SPECTRUM, len(signal)) // 2)
    wave = np.hanning(len(offsets)) * np.exp(-2j * np.pi * frequency * offsets)
    early = (signal.at(offsets) * wave).sum()
    baseline = len(offsets)
    while True:
        late = (signal.at(offsets + baseline) * wave).sum()
        turn = late * early.conjugate() * np.exp(-2j * np.pi * frequency * baseline)
        frequency += float(np.angle(turn)) / (2 * np.pi * baseline)
        if baseline == len(signal) - len(offsets):
            break
        baseline = min(costs.BASELINE_GROWTH * baseline, len(signal) - len(offsets))
    # A whole period is the common case. Rounding also hides the last bits, which vary by machine.
    simple = Fraction(frequency).limit_denominator(4 * math.isqrt(len(signal)))
    if abs(simple - frequency) * len(signal) < costs.WHOLE_PERIOD_ERROR:
        return float(simple)
    return round(frequency * 2**40) / 2**40


def _unexplained(signals: list[_Signal], frequency: float) -> float:
    """Return the variance that is left among entries of about the same phase."""
    total = 0.0
    for signal in signals:
        bins = max(8, len(signal.sample) // costs.PHASE_BIN) | 1
        # The offset keeps the phases of a whole period away from the edges of the bins.
        turns = signal.sample_indices * frequency + 0.37 / bins
        phases = ((turns - np.floor(turns)) * bins).astype(np.int64)
        counts = np.bincount(phases)
        sums = np.bincount(phases, signal.sample)
        explained = float((sums**2 / np.maximum(counts, 1)).sum())
        freedom = max(1, len(signal.sample) - int(np.count_nonzero(counts)))
        total += (float((signal.sample**2).sum()) - explained) / freedom
    return max(total / len(signals), costs.LEAST_VARIANCE)


def twisting_for(frequency: float, least: int) -> Twisting:
    """Return a fraction in lowest terms near the frequency, with a denominator above `least`."""
    period = round(1 / frequency)
    if period * frequency == 1 and least >= period * costs.ALIGNED_STEP:
        # Each phase of a whole period becomes a step of `multiplier` places. If steps begin where
        # blocks do, no block holds outputs of two heights.
        multiplier = (least // (period * costs.ALIGNED_STEP) + 1) * costs.ALIGNED_STEP
        return Twisting(multiplier, multiplier * period - 1)
    moduli = np.arange(least, least + min(costs.MODULI, least // 8 + 8))
    multipliers = np.maximum(np.rint(moduli * frequency), 1).astype(np.int64)
    is_unit = np.gcd(multipliers, moduli) == 1
    errors = np.where(is_unit, abs(multipliers / moduli - frequency), 1)
    best = int(np.argmax(errors <= costs.NEARLY_BEST * errors.min()))
    return Twisting(int(multipliers[best]) if is_unit[best] else 1, int(moduli[best]))


def find_drift(problem: Problem, twisting: Twisting) -> Rational:
    """Return the slope that a twist would turn into noise, or 0 if the noise would hide it."""
    vectors = [problem.x, problem.y]
    bends, index_bends = np.concatenate([_bends(entries, twisting) for entries in vectors], axis=1)
    if not len(bends):
        return 0
    # Neighbours in the new order that are evenly spaced in the old one say nothing about a slope.
    telling = abs(index_bends) > 1
    if telling.mean() > costs.TELLING_SHARE:
        slope = float(np.median(bends[telling] / index_bends[telling]))
    else:
        slope = _trend(vectors)
    noise = float(np.median(abs(bends - slope * index_bends)))
    length = max(map(len, vectors))
    # A drift matters if it adds a quarter of the noise, or of a unit, over the whole length.
    if 4 * abs(slope) * length <= max(noise, 1):
        return 0
    resolution = 1 << length.bit_length() + 2
    return Fraction(round(slope * resolution), resolution)


def _bends(entries: Array, twisting: Twisting) -> Array:
    """Return how far entries, and their indices, lie from the chord of their new neighbours."""
    stride = max(costs.BEND_PLACES, twisting.modulus // costs.BEND_RANGES)
    starts = np.arange(0, twisting.modulus, stride)
    places = (starts[:, None] + np.arange(costs.BEND_PLACES)).ravel()
    places = places[places < twisting.modulus]
    indices = twisting.indices(places)
    is_finite = (indices < len(entries)) & (entries.take(indices, mode="clip") >= 0)
    indices = indices[is_finite]
    gaps = np.diff(places[is_finite])
    rows = np.array([entries[indices], indices], float)
    chords = (rows[:, :-2] * gaps[1:] + rows[:, 2:] * gaps[:-1]) / (gaps[1:] + gaps[:-1])
    return rows[:, 1:-1] - chords
