"""Guess, from a few enumerated outputs, where a window's line should lie. A bad guess costs only time."""

import math
from fractions import Fraction

import numpy as np

from ..exact import Array
from .bound import finest_resolution
from .diagonals import across, diagonal_sums
from .problem import NO_PAIR
from .sheet import Sheet, Tiles
from .staircase import Tilt


def spread(candidates: Array | range, count: int) -> Array:
    """Choose up to `count` of `candidates`: both ends, and others with no common period."""
    if len(candidates) <= count:
        return np.asarray(candidates)
    # Squares times the golden ratio, modulo 1, in 32-bit fixed point.
    fractions = [number**2 * 0x9E3779B9 % 2**32 for number in range(1, count - 1)]
    inner = [
        ((part << 32) + fraction) * len(candidates) // (count - 2) >> 32 for part, fraction in enumerate(fractions)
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
        heights = [resolution * value - slope * place for value, place in zip(values, places, strict=True)]
        return max(heights) - min(heights)

    # A fractional slope breaks ties between equal sums, and a window pays for each that it lifts.
    choices = 0, round(Fraction(fitted, resolution)) * resolution, fitted
    slope = next(slope for slope in choices if 4 * scatter(slope) <= 5 * scatter(fitted) + 2 * resolution)
    if abs(slope) * block.size > 2 * resolution * (sheet.span + 1):
        return Tilt(0, 1)
    common = math.gcd(slope, resolution)
    return Tilt(slope // common, resolution // common)


def highest_pairs(sheet: Sheet, block: Tiles, samples: Array, tilt: Tilt, count: int) -> Array:
    """Return the heights of the `count` highest pairs behind the sampled outputs, from the highest down."""
    kept = np.empty(0, np.result_type(sheet.x.dtype, np.int64))
    for outputs, _, sums in diagonal_sums(sheet, *across(samples, block)):
        offsets = outputs - block.outputs[0]
        if len(kept) < count:
            heights = tilt.heights(sums, offsets[:, None]).ravel()
        else:
            least = (kept[0] + offsets.astype(kept.dtype) * tilt.slope) // tilt.resolution
            least = np.clip(least, -sheet.span - 1, sheet.span).astype(sums.dtype)
            above = np.flatnonzero(sums > least[:, None])
            heights = tilt.heights(sums.ravel()[above], offsets[above // sums.shape[1]])
        if len(heights):
            kept = np.sort(np.concatenate([kept, heights]))[-count:]
    return kept[::-1]
