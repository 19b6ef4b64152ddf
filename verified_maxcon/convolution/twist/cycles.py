"""Look for a cycle and a drift that two vectors share. These floats only guide a choice.

A frequency is in cycles per index. The *phase* of index i is the fractional part of i times it.
"""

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
        detrended = sampled[finite] - trend * self.sample_indices[finite]
        self._mean = float(detrended.mean()) if len(detrended) else 0.0
        self.sample = self.at(self.sample_indices)

    def __len__(self) -> int:
        return len(self._entries)

    def at(self, indices: Array) -> Array:
        """Return the signal at some indices."""
        entries = self._entries[indices]
        return np.where(entries < 0, 0, entries - self._trend * indices - self._mean)


def _sample(length: int) -> Array:
    """Return indices from all over a vector, with no period of their own."""
    if length <= costs.CYCLE_SAMPLE:
        return np.arange(length)
    numbers = np.arange(costs.CYCLE_SAMPLE)
    spacing = length // costs.CYCLE_SAMPLE
    # Squares modulo a prime look random, and are the same in every run.
    jitter = numbers**2 % 1_000_003 % spacing
    return numbers * length // costs.CYCLE_SAMPLE + jitter


def _trend(vectors: list[Array]) -> float:
    """Return the slope that the vectors share, by least squares on the means of their blocks."""
    covariance = 0.0
    variance = 0.0
    for entries in vectors:
        size = max(1, len(entries) // costs.TREND_POINTS)
        whole_blocks = len(entries) // size
        blocks = entries[: whole_blocks * size].reshape(-1, size)
        # A missing entry is negative, and counts for nothing.
        counts = np.count_nonzero(blocks >= 0, axis=1)
        totals = np.maximum(blocks, 0).sum(axis=1, dtype=float)
        means = totals / np.maximum(counts, 1)
        # The taper keeps a part of a cycle at either end from being taken for a slope.
        weights = np.hanning(len(means)) * counts
        if weights.any():
            offsets = np.arange(len(means)) * size
            offsets = offsets - np.average(offsets, weights=weights)
            covariance += float((weights * offsets * means).sum())
            variance += float((weights * offsets**2).sum())
    return covariance / variance if variance else 0.0


def find_frequency(problem: Problem) -> float | None:
    """Return a frequency whose phase predicts the entries better than position does, or None."""
    vectors = [outline(entries, problem.span) for entries in (problem.x, problem.y)]
    if min(map(len, vectors)) < 4 * costs.LEAST_CYCLES:
        return None
    trend = _trend(vectors)
    signals = [_Signal(entries, trend) for entries in vectors]
    longer = max(signals, key=len)
    strongest = _refined(_strongest_frequency(signals), longer)
    repeats = int(strongest * len(longer))
    last_harmonic = min(costs.MOST_HARMONIC, repeats // costs.LEAST_CYCLES)

    # With one cycle over the whole length, the phase is just the position.
    to_beat = costs.EXPLAINS_MORE * _unexplained(signals, 1 / len(longer))
    frequency = None
    # The strongest wave may be a harmonic of a longer cycle, as a day is of a week. Twisting along
    # the longer cycle leaves more peaks, so it is taken only if it explains clearly more.
    for harmonic in range(1, last_harmonic + 1):
        variance = _unexplained(signals, strongest / harmonic)
        if variance < to_beat:
            frequency = strongest / harmonic
            to_beat = costs.EXPLAINS_MORE * variance
    return frequency


def _strongest_frequency(signals: list[_Signal]) -> float:
    """Return the peak of the power spectrum, among the frequencies that repeat often enough."""
    longest = max(map(len, signals))
    size = min(costs.SPECTRUM, 1 << (longest - 1).bit_length())
    power = np.zeros(size // 2 + 1)
    for signal in signals:
        length = min(size, len(signal))
        tapered = signal.at(np.arange(length)) * np.hanning(length)
        power += abs(np.fft.rfft(tapered, size)) ** 2
    peak = costs.LEAST_CYCLES + int(np.argmax(power[costs.LEAST_CYCLES :]))
    return peak / size


def _refined(frequency: float, signal: _Signal) -> float:
    """Correct a frequency by comparing the wave's phase in two stretches of the signal.

    The *baseline* is the distance between the stretches. A longer one measures the frequency more
    finely, but only up to whole turns of the phase, so it grows in stages.
    """
    offsets = np.arange(min(costs.SPECTRUM, len(signal)) // 2)
    wave = np.hanning(len(offsets)) * np.exp(-2j * np.pi * frequency * offsets)
    early = (signal.at(offsets) * wave).sum()
    baseline = len(offsets)
    longest_baseline = len(signal) - len(offsets)
    while True:
        late = (signal.at(offsets + baseline) * wave).sum()
        # The angle of this is the part of the change in phase that the frequency fails to predict.
        turn = late * early.conjugate() * np.exp(-2j * np.pi * frequency * baseline)
        frequency += float(np.angle(turn)) / (2 * np.pi * baseline)
        if baseline == longest_baseline:
            break
        baseline = min(costs.BASELINE_GROWTH * baseline, longest_baseline)
    # A whole period is the common case. Rounding also hides the last bits, which vary by machine.
    simple = Fraction(frequency).limit_denominator(4 * math.isqrt(len(signal)))
    if abs(simple - frequency) * len(signal) < costs.WHOLE_PERIOD_ERROR:
        return float(simple)
    return round(frequency * 2**40) / 2**40


def _unexplained(signals: list[_Signal], frequency: float) -> float:
    """Return the variance that is left among entries of about the same phase."""
    total = 0.0
    for signal in signals:
        # An odd number of bins, and the offset below, keep the phases of a whole period away from
        # the edges of the bins.
        bins = max(8, len(signal.sample) // costs.PHASE_BIN) | 1
        turns = signal.sample_indices * frequency + 0.37 / bins
        phases = turns - np.floor(turns)
        bin_numbers = (phases * bins).astype(np.int64)
        counts = np.bincount(bin_numbers)
        sums = np.bincount(bin_numbers, signal.sample)
        # This is an analysis of variance, with a group for each bin.
        squares = float((signal.sample**2).sum())
        explained = float((sums**2 / np.maximum(counts, 1)).sum())
        degrees_of_freedom = max(1, len(signal.sample) - int(np.count_nonzero(counts)))
        total += (squares - explained) / degrees_of_freedom
    return max(total / len(signals), costs.LEAST_VARIANCE)


def twisting_for(frequency: float, least: int) -> Twisting:
    """Return a twisting with multiplier / modulus near the frequency, and modulus >= `least`."""
    period = round(1 / frequency)
    if period * frequency == 1 and least >= period * costs.ALIGNED_STEP:
        # With a whole period, the entries of each phase fill `multiplier` places in a row, at about
        # one height. If those rows begin where blocks do, no block holds outputs of two heights.
        blocks_per_phase = least // (period * costs.ALIGNED_STEP) + 1
        multiplier = blocks_per_phase * costs.ALIGNED_STEP
        return Twisting(multiplier, multiplier * period - 1)
    moduli = np.arange(least, least + min(costs.MODULI, least // 8 + 8))
    multipliers = np.maximum(np.rint(moduli * frequency), 1).astype(np.int64)
    is_coprime = np.gcd(multipliers, moduli) == 1
    errors = np.where(is_coprime, abs(multipliers / moduli - frequency), 1)
    # The work grows with the modulus, so take the first that is nearly as good as any.
    best = int(np.argmax(errors <= costs.NEARLY_BEST * errors.min()))
    multiplier = int(multipliers[best]) if is_coprime[best] else 1
    return Twisting(multiplier, int(moduli[best]))


def find_drift(problem: Problem, twisting: Twisting) -> Rational:
    """Return a slope to remove before twisting, or 0 if it would be small beside the noise.

    A twist makes neighbours of entries that were far apart, so a slope would make them jagged.
    A slope s adds s times an index's bend to the bend of its entry, which is how s is measured.
    """
    vectors = [problem.x, problem.y]
    measured = [_bends(entries, twisting) for entries in vectors]
    bends, index_bends = np.concatenate(measured, axis=1)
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
    # Rounding the slope to this resolution errs by under 1/8 over the whole length.
    resolution = 1 << (length.bit_length() + 2)
    return Fraction(round(slope * resolution), resolution)


def _bends(entries: Array, twisting: Twisting) -> Array:
    """Return a row of bends for a sample of the entries, and a row for their original indices.

    The *bend* of a value is its height above the line through its two neighbours after the twist.
    """
    stride = max(costs.BEND_PLACES, twisting.modulus // costs.BEND_RANGES)
    starts = np.arange(0, twisting.modulus, stride)
    places = (starts[:, None] + np.arange(costs.BEND_PLACES)).ravel()
    places = places[places < twisting.modulus]
    indices = twisting.indices(places)
    is_finite = (indices < len(entries)) & (entries.take(indices, mode="clip") >= 0)
    indices = indices[is_finite]
    gaps = np.diff(places[is_finite])
    rows = np.array([entries[indices], indices], float)
    gaps_before = gaps[:-1]
    gaps_after = gaps[1:]
    chords = (rows[:, :-2] * gaps_after + rows[:, 2:] * gaps_before) / (gaps_after + gaps_before)
    return rows[:, 1:-1] - chords
