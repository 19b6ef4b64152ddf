"""The bound rule: rule out a whole tile by one inequality along a slope (Lemma R3)."""

import numpy as np

from ...exact import Array
from ..entries import wide_type
from .sheet import Padded, Sheet
from .tiles import Tiles, slope_bits, steepest_slope

INT32_ROOM = 2**28  # A height is at most 3 times this in size, so it fits.
ENOUGH_BITS = 8  # of a slope, for tiles of any size


class Bounder:
    """Tests tiles of one size. Entries are scaled by 2**bits, so that slopes are whole numbers."""

    def __init__(self, sheet: Sheet, size: int) -> None:
        self.sheet = sheet
        self.size = size
        span = sheet.problem.span
        self.wide = wide_type(sheet.problem.x.dtype)
        # int32 is faster, and is used if it leaves enough binary places for the slopes.
        needed = min(size.bit_length() - 1, ENOUGH_BITS)
        if span << needed < INT32_ROOM:
            self.bits = slope_bits(span, size, INT32_ROOM)
            self.lane = np.dtype(np.int32)
        else:
            self.bits = slope_bits(span, size)
            self.lane = self.wide

    def slopes(self, rises: Array, runs: Array) -> Array:
        """Return the scaled slopes nearest to rises / runs that keep the heights in range."""
        steepest = steepest_slope(self.sheet.problem.span, self.size, self.bits)
        runs = runs.astype(self.wide)
        nearest = ((rises.astype(self.wide) << self.bits) + runs // 2) // runs
        return np.minimum(np.maximum(nearest, -steepest), steepest)

    def excesses(self, tiles: Tiles, slopes: Array) -> Array:
        """Return how far each tile's bound reaches past its outputs. Below 0, it is ruled out.

        With q = 2**bits and p the slope of the tile's block, this is
        max(q x_i - p i) + max(q y_j - p j) - min(q (best_k + 1 - slack) - p k),
        over one more j than Lemma R3 needs.
        """
        sheet = self.sheet
        size = self.size
        lowest = self._extremes(np.minimum, sheet.best, tiles.starts, slopes)
        limits = tiles.per_tile(lowest) + ((1 - sheet.problem.slack) << self.bits)
        slopes = tiles.per_tile(slopes)
        x_tops = self._extremes(np.maximum, sheet.x, tiles.indices, slopes)

        # The partners of a tile lie in two halves about its corner. Its upper half is the lower
        # half of the tile before it, if the two touch.
        corners = tiles.corners(sheet.problem)
        lower = self._extremes(np.maximum, sheet.y, corners + 1 - size, slopes)
        upper = np.roll(lower, 1)
        alone = np.diff(tiles.indices, prepend=-2 * size) != size
        alone[tiles.firsts] = True
        upper[alone] = self._extremes(np.maximum, sheet.y, corners[alone] + 1, slopes[alone])
        y_tops = np.maximum(lower + slopes * (size - 1), upper - slopes)
        return x_tops + y_tops - limits

    def _extremes(self, choose: np.ufunc, vector: Padded, starts: Array, slopes: Array) -> Array:
        """Return the greatest or least height in the row from each start, at offsets from 0."""
        offsets = np.arange(self.size).astype(self.lane)
        extremes = np.empty(len(starts), self.wide)
        for chunk in self.sheet.chunks(len(starts), self.size, 2 * self.sheet.tuning.entry):
            heights = vector.rows(starts[chunk], self.size).astype(self.lane, copy=False)
            if self.bits:
                heights <<= self.bits
            heights -= slopes[chunk, None].astype(self.lane) * offsets
            # On short rows this is several times faster than reducing along an axis.
            row_starts = np.arange(0, heights.size, self.size)
            extremes[chunk] = choose.reduceat(heights.ravel(), row_starts)
        return extremes
