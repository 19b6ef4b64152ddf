"""Guess, from a few enumerated outputs, where a window's line should lie. A bad guess costs only time."""

import math
from fractions import Fraction

import numpy as np

from ...exact import Array
from ..kernels.bound import finest_resolution
from ..kernels.diagonals import LONGEST, Stretches
from ..kernels.sheet import Sheet, Tiles, windows
from ..kernels.staircase import Tilt
from ..problem import NO_PAIR, wide_type

STRETCHES = 128  # about this many to each sampled output


def spread(candidates: Array | range, count: int) -> Array:
    """Choose up to `count` of `candidates`: both ends, and others with no common period."""
    if len(candidates) <= count:
        return np.asarray(candidates)
    # Squares times the golden ratio, modulo 1, in 32-bit fixed point.
    fractions = [number**2 * 0x9E3779B9 % 2**32 for number in range(1, count - 1)]
    inner = [
        ((part << 32) + fraction) * len(candidates) // (count - 2) >> 32
        for part, fraction in enumerate(fractions)
    ]
    return np.array([candidates[place] for place in sorted({0, *inner, len(candidates) - 1})])


def fit_tilt(sheet: Sheet, block: Tiles, samples: Array) -> Tilt:
    """Return a slope along which the sampled outputs are nearly level, and a whole one if that will do."""
    values, places = sheet.best[samples].tolist(), samples.tolist()
    if len(values) < 2 or NO_PAIR in values:
        return Tilt(0, 1)
    resolution, half = finest_resolution(sheet.span, block.size), len(values) // 2
    rise, run = (sum(column[-half:]) - sum(column[:half]) for column in (values, places))
    fitted = round(Fraction(rise * resolution, run))

    def scatter(slope: int) -> int:
        heights = [
            resolution * value - slope * place for value, place in zip(values, places, strict=True)
        ]
        return max(heights) - min(heights)

    # A fractional slope breaks ties between equal sums, and a window pays for each that it lifts.
    choices = 0, round(Fraction(fitted, resolution)) * resolution, fitted
    slope = next(
        slope for slope in choices if 4 * scatter(slope) <= 5 * scatter(fitted) + 2 * resolution
    )
    if abs(slope) * block.size > 2 * resolution * (sheet.span + 1):
        return Tilt(0, 1)
    common = math.gcd(slope, resolution)
    return Tilt(slope // common, resolution // common)


def roughness(sheet: Sheet, block: Tiles) -> int:
    """Return the sharpest bend between neighbours in a typical stretch of x, plus the same for y."""
    some, size = block[np.arange(1, 6, 2) * len(block) // 6], min(block.size, LONGEST // 2)
    middles = (
        some.indices + (block.size - size) // 2,
        sheet.partner_starts(some) + block.size - size // 2 - 1,
    )
    total = 0
    for entries, starts in zip((sheet.x, sheet.y), middles, strict=True):
        rows = windows(entries, size)[starts].astype(wide_type(entries))
        total += sorted(abs(np.diff(rows, 2)).max(axis=1, initial=0).tolist())[1]
    return total


class Probe:
    """A few outputs of a block, enumerated in short stretches, and the slope along which they lie."""

    def __init__(self, sheet: Sheet, block: Tiles, samples: Array) -> None:
        self.sheet, self.start, self.count = sheet, int(block.outputs[0]), len(samples)
        size = min(
            LONGEST,
            max(sheet.tuning.leaf, 1 << (len(block) * block.size // STRETCHES).bit_length()),
        )
        self.stretches = Stretches.across(samples, block, size)
        maxima = self.stretches.search(sheet)
        self.tilt = fit_tilt(sheet, block, samples)
        self.heights = self.tilt.heights(maxima, self.stretches.outputs - self.start)
        self.sampled: list[int] = sorted(
            self.tilt.heights(sheet.best[samples], samples - self.start).tolist()
        )

    def height_for(self, density: float) -> int:
        """Return a height that every sample reaches, with about `density` pairs each if they are scattered."""
        rank = min(int(density * self.count), len(self.heights) // 4)
        return min(self.sampled[0], int(np.partition(self.heights, -1 - rank)[-1 - rank]))

    def density(self, level: int) -> tuple[float, float]:
        """Return the pairs of height `level` or more for each output, and how closely they crowd together."""
        reaching = np.flatnonzero(self.heights >= level)
        some = self.stretches[reaching[:: len(reaching) // STRETCHES | 1]]
        pairs = crowded = 0
        for chunk, sums in some.sums(self.sheet):
            # A sum reaches the level when it is at least this quotient, rounded up.
            offsets = (some.outputs[chunk] - self.start).astype(self.heights.dtype)
            least = -(-(level + offsets * self.tilt.slope) // self.tilt.resolution)
            above = (
                sums
                >= np.clip(least, -2 * self.sheet.span - 2, self.sheet.span + 1).astype(sums.dtype)[
                    :, None
                ]
            ).ravel()
            pairs += int(np.count_nonzero(above))
            crowded += int(np.count_nonzero(above[1:] & above[:-1]))
        return pairs * len(reaching) / max(1, len(some.outputs)) / self.count, crowded / max(
            1, pairs
        )
