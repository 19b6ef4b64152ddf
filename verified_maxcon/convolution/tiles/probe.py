"""Guess, from a few enumerated outputs, where a window's line should lie.

A bad guess costs only time.
"""

import math

import numpy as np

from ...exact import Array
from ..entries import as_numbers
from ..kernels import Kernels
from ..kernels.tiles import Block, Stalled, Tilt, nearest_whole, slope_bits, steepest_slope
from ..problem import NO_PAIR, NO_WITNESS, clip_indices
from ..runtime import costs

GOLDEN_RATIO = 0x9E3779B9  # its fractional part, in 32-bit fixed point
LEVEL = Tilt(slope=0, bits=0)


def spread(candidates: Array | range, count: int) -> Array:
    """Choose up to `count` of `candidates`: both ends, and others with no common period."""
    if len(candidates) <= count:
        return np.asarray(candidates, np.int32)
    places = {0, len(candidates) - 1}
    parts = count - 2
    for part in range(parts):
        # One place in each equal part, at an irregular fraction of it that has 32 binary places.
        fraction = (part + 1) ** 2 * GOLDEN_RATIO % 2**32
        position = (part << 32) + fraction
        places.add((position * len(candidates) // parts) >> 32)
    return np.array([candidates[place] for place in sorted(places)], np.int32)


def fit_tilt(sums: list[int], offsets: list[int], span: int, size: int) -> Tilt:
    """Return a slope along which the sampled sums are nearly level: a whole one if that will do."""
    if len(sums) < 2 or NO_PAIR in sums:
        return LEVEL
    bits = slope_bits(span, size)
    # The line through the mean of the first half of the samples and the mean of the last half.
    half = len(sums) // 2
    rise = sum(sums[-half:]) - sum(sums[:half])
    run = sum(offsets[-half:]) - sum(offsets[:half])
    fitted = ((rise << bits) + run // 2) // run
    whole = nearest_whole(fitted, bits)

    def height_range(tilt: Tilt) -> int:
        """Return the range of the samples' heights, in steps of 2**-bits."""
        pairs = zip(sums, offsets, strict=True)
        heights = [(value << tilt.bits) - tilt.slope * offset for value, offset in pairs]
        return (max(heights) - min(heights)) << (bits - tilt.bits)

    # A fractional slope breaks ties between equal sums, and a window pays for each that it lifts.
    # So take the plainest slope whose range is at most 1.5 times the fitted one's plus half a unit.
    choices = LEVEL, Tilt(whole, 0), Tilt(fitted, bits)
    tolerated = (3 * height_range(choices[-1]) + (1 << bits)) // 2
    tilt = next(tilt for tilt in choices if height_range(tilt) <= tolerated)
    return tilt if abs(tilt.slope) <= steepest_slope(span, size, tilt.bits) else LEVEL


def sums_near_best(kernels: Kernels, output: int) -> Array:
    """Return the sums of an output's best pair and its neighbours, or none if it has no pair."""
    problem = kernels.problem
    centre = int(kernels.witness[output])
    if centre == NO_WITNESS:
        return np.empty(0, np.int64)
    total = problem.first + output
    reach = costs.NEIGHBOURS // 2
    near = max(centre - reach, 0), min(centre + reach, len(problem.x))
    start, stop = clip_indices((total, total + 1), near, len(problem.y))
    entries = as_numbers(problem.x[start:stop])
    partners = as_numbers(problem.y[total - stop + 1 : total - start + 1])
    return entries + partners[::-1]


def is_smooth(kernels: Kernels, stalled: Stalled) -> bool:
    """Tell whether a block's high pairs come in runs, as they do in a random walk.

    Small tiles find a run for less than a window does. In noise each high pair stands alone.
    This judges by the block's first output, which the descent has settled.
    """
    sums = sums_near_best(kernels, stalled.block.start)
    if not len(sums):
        return False
    least_high = int(sums.max()) - stalled.depth // costs.HIGH_PART
    return _is_a_run(int(np.count_nonzero(sums >= least_high)))


def _is_a_run(high_neighbours: int) -> bool:
    return high_neighbours > costs.NEIGHBOURS / 4


class Probe:
    """A few outputs of a block, enumerated in short stretches of indices.

    The maximum of every stretch is kept. Their heights, which are the sums less the tilt, show how
    many pairs lie near the top.
    """

    def __init__(self, kernels: Kernels, block: Block, samples: Array, tilt: Tilt | None) -> None:
        tuning = kernels.tuning
        # A power of two that cuts the width into about `stretches` parts, within some limits.
        stretch = 1 << (block.width // tuning.stretches).bit_length()
        stretch = min(max(stretch, tuning.leaf), tuning.longest_stretch, block.size)
        maxima = kernels.diagonals(samples, block.pieces(stretch), stretch)
        sums = kernels.sums(samples)
        offsets = samples - block.start
        if tilt is None:
            # A sum a few places below the maximum follows the same slope, with much less noise.
            # With few stretches, it is taken from their top eighth.
            rank = min(costs.STEADY_RANK, len(maxima) // 8)
            steady = np.sort(maxima, axis=0)[-1 - rank]
            guide = sums if NO_PAIR in steady else steady
            tilt = fit_tilt(guide.tolist(), offsets.tolist(), kernels.problem.span, block.size)
        self.tilt = tilt
        self.samples = samples
        self._kernels = kernels
        self._offsets = offsets
        self._sample_heights = tilt.heights(sums, offsets)
        self.sorted_heights: list[int] = sorted(self._sample_heights.tolist())
        self._stretches = len(maxima)
        self._heights = tilt.heights(maxima, offsets).ravel()

    def crowding(self, level: int) -> float:
        """Return how many pairs at `level` or above lie together at the highest sample's best.

        A stretch shows such a cluster as one pair. If over a quarter of the neighbours reach
        `level`, this is infinite: the pairs come in runs, which small tiles find for less.
        """
        highest = int(self._sample_heights.argmax())
        sums = sums_near_best(self._kernels, int(self.samples[highest]))
        heights = self.tilt.heights(sums, self._offsets[highest : highest + 1])
        together = int(np.count_nonzero(heights >= level))
        return math.inf if _is_a_run(together) else max(1, together)

    def height_for(self, density: float) -> int:
        """Return a height that every sample reaches, with about `density` pairs each."""
        rank = min(int(density * len(self.samples)), len(self._heights) // 4)
        by_rank = int(np.partition(self._heights, -1 - rank)[-1 - rank])
        # Scattered pairs put that below the lowest sample by about half the samples' range.
        # Where pairs cluster in a few stretches, it can be far lower than there is any need for.
        lowest = self.sorted_heights[0]
        highest = self.sorted_heights[-1]
        return min(lowest, max(by_rank, lowest - (highest - lowest) // 2))

    def density(self, level: int) -> float:
        """Return the pairs at `level` or above for each output, if they are scattered at random.

        If nearly every stretch has one, there is no telling, and this is infinite.
        """
        empty = int(np.count_nonzero(self._heights < level))
        if empty < len(self.samples):
            return math.inf
        # A stretch with a mean of m such pairs has none with probability exp(-m).
        return self._stretches * math.log(len(self._heights) / empty)
