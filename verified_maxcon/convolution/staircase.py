"""List the pairs of one block that lie on or above a line, without looking at the others (Lemma R4)."""

from dataclasses import dataclass

import numpy as np

from ..exact import Array
from .sheet import Sheet, Tiles, offer, windows


@dataclass(frozen=True)
class Tilt:
    """The height of a sum s at `offset` outputs into a block is resolution * s - slope * offset.

    The maker keeps resolution * (span + 1) <= INT64_SPAN and |slope| * size <= 2 * that, for int64 sheets.
    """

    slope: int
    resolution: int

    def heights(self, sums: Array, offsets: Array) -> Array:
        wide = np.result_type(sums.dtype, np.int64)
        heights = sums.astype(wide, copy=False)
        if self.resolution != 1:
            heights = heights * self.resolution
        return heights - offsets.astype(wide, copy=False) * self.slope if self.slope else heights


@dataclass(frozen=True, eq=False)
class Entries:
    """Some entries of x or of y: the tile of each, its place in the tile, its value and its height."""

    tiles: Array
    places: Array
    values: Array
    heights: Array

    def __getitem__(self, chosen: Array | slice) -> "Entries":
        return Entries(self.tiles[chosen], self.places[chosen], self.values[chosen], self.heights[chosen])


def _reaching(values: Array, heights: Array, least: Array, first_tile: int) -> tuple[Array, ...]:
    kept = np.flatnonzero(heights >= least[:, None])
    tiles, places = np.divmod(kept, heights.shape[1])
    return tiles + first_tile, places, values.ravel()[kept], heights.ravel()[kept]


def keep_entries(sheet: Sheet, block: Tiles, tilt: Tilt, level: int, most: float) -> tuple[Entries, Entries] | None:
    """Return the entries that can be in a pair of height `level` or more, or None if there are over `most`."""
    size, partners, ramp = block.size, sheet.partner_starts(block), np.arange(1 - block.size, block.size)
    x_kept, y_kept = [], []
    for chunk in sheet.chunks(len(block), size):
        x, y = _rows(sheet.x, block.indices[chunk], size), _rows(sheet.y, partners[chunk], 2 * size - 1)
        x_heights, y_heights = tilt.heights(x, ramp[size - 1 :]), tilt.heights(y, ramp)
        x_kept.append(_reaching(x, x_heights, level - y_heights.max(axis=1), chunk.start))
        y_kept.append(_reaching(y, y_heights, level - x_heights.max(axis=1), chunk.start))
        most -= len(x_kept[-1][0]) + len(y_kept[-1][0])
        if most < 0:
            return None
    x_entries, y_entries = (Entries(*map(np.concatenate, zip(*kept, strict=True))) for kept in (x_kept, y_kept))
    return x_entries, y_entries


def _rows(array: Array, starts: Array, width: int) -> Array:
    # One long row needs no copy.
    return array[None, starts[0] : starts[0] + width] if len(starts) == 1 else windows(array, width)[starts]


class Staircase:
    """The kept entries of a block, with y's sorted from the highest down within each tile.

    The partners of one entry of x between two levels are then a range of that order.
    """

    def __init__(self, sheet: Sheet, block: Tiles, x: Entries, y: Entries) -> None:
        self.sheet, self.block, self.x = sheet, block, x
        self.top = int(y.heights.max()) if len(y.heights) else 0
        self.stride = self.top - int(y.heights.min(initial=self.top)) + 1
        self.key_type = np.int64 if self.stride * (len(block) + 1) < 2**62 else object
        keys = self._keys(y.tiles, self.top - y.heights)
        # The order of ties differs between machines, but an entry of x meets each output once in any order.
        order = np.argsort(keys)
        self.keys, self.y = keys[order], y[order]

    def _keys(self, tiles: Array, depths: Array) -> Array:
        return tiles.astype(self.key_type) * self.stride + depths.astype(self.key_type)

    def cut(self, level: int | None) -> Array:
        """Return, for each entry of x, where its partners fall below `level`; for None, where they begin."""
        if level is None:
            depths = np.full(len(self.x.tiles), -1)
        else:
            depths = np.minimum(np.maximum(self.x.heights + (self.top - level), -1), self.stride - 1)
        return np.searchsorted(self.keys, self._keys(self.x.tiles, depths), side="right")

    def scatter(self, starts: Array, stops: Array, chosen: slice = slice(None)) -> None:
        """Offer the pairs of each chosen entry of x with its partners from `starts` up to `stops`."""
        sheet, size, first = self.sheet, self.block.size, int(self.block.outputs[0])
        x, starts, counts = self.x[chosen], starts[chosen], (stops - starts)[chosen]
        # Half of a tile's pairs fall outside its outputs. They land on `span`, which no sum exceeds.
        best, witness = np.full(3 * size, sheet.span, sheet.best.dtype), np.empty(3 * size, np.int32)
        inside = slice(size - 1, 2 * size - 1)
        best[inside], witness[inside] = sheet.best[first : first + size], sheet.witness[first : first + size]
        indices, ends = self.block.indices[x.tiles] + x.places, np.cumsum(counts)
        for chunk in sheet.chunks(int(counts.sum()), 2):
            low, high = np.searchsorted(ends, [chunk.start, chunk.stop], side="right")
            if low < high:
                some = slice(low, high)
                owners = np.repeat(np.arange(low, high), counts[some])
                partners = np.repeat(starts[some] + counts[some] - ends[some], counts[some])
                partners += np.arange(ends[low] - counts[low], ends[high - 1])
                positions = x.places[owners] + self.y.places[partners]
                sums = x.values[owners] + self.y.values[partners]
                better = np.flatnonzero(sums > best[positions])
                offer(best, witness, positions[better], sums[better], indices[owners[better]])
        sheet.best[first : first + size], sheet.witness[first : first + size] = best[inside], witness[inside]
