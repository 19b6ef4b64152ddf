"""The bound rule: rule out a whole tile by one inequality along a slope (Lemma R3)."""

import numpy as np

from ...exact import Array
from ..problem import INT64_SPAN, wide_type
from .sheet import Sheet, Tiles, windows

LEAST_INT32_RESOLUTION = 256


def finest_resolution(span: int, size: int, room: int = INT64_SPAN) -> int:
    """Return a power of two q, at most `size`, for slopes p/q. Unless q is 1, q * (span + 1) <= room."""
    return 1 << max(1, min(size, room // (span + 1))).bit_length() - 1


def row_maxima(rows: Array) -> Array:
    # Several times faster than rows.max(axis=1) on short rows.
    return np.maximum.reduceat(rows.ravel(), np.arange(0, rows.size, rows.shape[1]))


class Bounder:
    """Tests tiles of one sheet. Entries are scaled by `resolution`, so that slopes are whole numbers."""

    def __init__(self, sheet: Sheet) -> None:
        self.sheet = sheet
        # A scaled entry is at most q(span + 1) in size and its tilt at most 4 times that: 5 * 2**28 < 2**31.
        self.resolution = finest_resolution(sheet.span, sheet.size, 2**28)
        self.wide = wide_type(sheet.x)
        self.dtype = np.dtype(np.int32)
        if self.resolution < LEAST_INT32_RESOLUTION:
            # Over a wide range, whole slopes are fine enough.
            self.resolution, self.dtype = (
                finest_resolution(sheet.span, sheet.size, 2**30),
                self.wide,
            )
        self.x, self.y = self._scaled(sheet.x), self._scaled(sheet.y)

    def _scaled(self, entries: Array) -> Array:
        entries = entries.astype(self.dtype, copy=False)
        return entries if self.resolution == 1 else entries * self.resolution

    def slopes(self, rises: Array, runs: Array, size: int) -> Array:
        """Return the scaled slopes nearest to rises / runs that keep a tile's tilt within its type."""
        steepest = 2 * self.resolution * (self.sheet.span + 1) // size
        nearest = (rises.astype(self.wide) * self.resolution + runs // 2) // runs
        return np.minimum(np.maximum(nearest, -steepest), steepest).astype(self.dtype)

    def excess(self, tiles: Tiles, slopes: Array) -> Array:
        """Return how far each tile's bound reaches past its outputs. A negative number rules it out.

        With q the resolution and p the block's slope, this is
        max(q x_i - p i) + max(q y_j - p j) - min(q (best_k + 1) - p k),
        over one more j than Lemma R3 needs.
        """
        size, sheet = tiles.size, self.sheet
        ramp, starts = np.arange(size).astype(self.dtype), tiles.starts
        lows = np.empty(len(starts), self.wide)
        for chunk in sheet.chunks(len(starts), size):
            best = self._scaled(windows(sheet.best, size)[starts[chunk]])
            lows[chunk] = -row_maxima(slopes[chunk, None] * ramp - best)
        slopes, partners = tiles.per_tile(slopes), sheet.partner_starts(tiles)
        # A tile's entries of y lie in two halves, and its upper half is the lower half of the tile before it.
        alone = np.ones(len(tiles), bool)
        alone[1:] = (tiles.outputs[1:] != tiles.outputs[:-1]) | (np.diff(tiles.indices) != size)
        x_maxima, lower = self._tilted_maxima(
            slopes, size, (self.x, tiles.indices), (self.y, partners)
        )
        upper = np.roll(lower, 1)
        (upper[alone],) = self._tilted_maxima(slopes[alone], size, (self.y, partners[alone] + size))
        # The lower half begins size - 1 before the tile's corner, and the upper half 1 after it.
        y_maxima = np.maximum(lower + slopes.astype(self.wide) * size, upper) - slopes
        return x_maxima + y_maxima - tiles.per_tile(lows) - self.resolution

    def _tilted_maxima(self, slopes: Array, size: int, *sources: tuple[Array, Array]) -> Array:
        """Return max(entries[start + r] - slope * r) over r < size, for each source and each of its starts."""
        ramp, maxima = (
            np.arange(size).astype(self.dtype),
            np.empty((len(sources), len(slopes)), self.wide),
        )
        for chunk in self.sheet.chunks(len(slopes), size):
            tilt = slopes[chunk, None] * ramp
            for number, (entries, starts) in enumerate(sources):
                rows = windows(entries, size)[starts[chunk]]
                rows -= tilt
                maxima[number, chunk] = row_maxima(rows)
        return maxima
