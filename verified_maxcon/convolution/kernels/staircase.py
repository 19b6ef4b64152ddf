"""List the pairs of one block that lie on or above a line, without looking at the others (Lemma R4)."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from ...exact import Array
from ..problem import wide_type
from .sheet import Sheet, Tiles, offer, windows


@dataclass(frozen=True)
class Tilt:
    """The height of a sum s at `offset` outputs into a block is resolution * s - slope * offset.

    The maker keeps resolution * (span + 1) <= INT64_SPAN and |slope| * size <= 2 * that, for int64 sheets.
    """

    slope: int
    resolution: int

    def heights(self, sums: Array, offsets: Array) -> Array:
        wide = wide_type(sums)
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
        return Entries(
            self.tiles[chosen], self.places[chosen], self.values[chosen], self.heights[chosen]
        )


def _reaching(values: Array, heights: Array, least: Array, first_tile: int) -> tuple[Array, ...]:
    kept = np.flatnonzero(heights >= least[:, None])
    tiles, places = np.divmod(kept, heights.shape[1])
    return tiles + first_tile, places, values.ravel()[kept], heights.ravel()[kept]


def keep_entries(
    sheet: Sheet, block: Tiles, tilt: Tilt, level: int, most: float
) -> tuple[Entries, Entries] | None:
    """Return the entries that can be in a pair of height `level` or more, or None if there are over `most`."""
    size, partners, ramp = (
        block.size,
        sheet.partner_starts(block),
        np.arange(1 - block.size, block.size),
    )
    x_kept, y_kept = [], []
    for chunk in sheet.chunks(len(block), size):
        x, y = (
            _rows(sheet.x, block.indices[chunk], size),
            _rows(sheet.y, partners[chunk], 2 * size - 1),
        )
        x_heights, y_heights = tilt.heights(x, ramp[size - 1 :]), tilt.heights(y, ramp)
        x_kept.append(_reaching(x, x_heights, level - y_heights.max(axis=1), chunk.start))
        y_kept.append(_reaching(y, y_heights, level - x_heights.max(axis=1), chunk.start))
        most -= len(x_kept[-1][0]) + len(y_kept[-1][0])
        if most < 0:
            return None
    x_entries, y_entries = (
        Entries(*map(np.concatenate, zip(*kept, strict=True))) for kept in (x_kept, y_kept)
    )
    return x_entries, y_entries


def _rows(array: Array, starts: Array, width: int) -> Array:
    # One long row needs no copy.
    return (
        array[None, starts[0] : starts[0] + width]
        if len(starts) == 1
        else windows(array, width)[starts]
    )


def _stable_order(keys: Array) -> Array:
    """Return the stable order of non-negative keys, which is the same on every machine."""
    bits = len(keys).bit_length()
    if keys.dtype == object or int(keys.max(initial=0)).bit_length() + bits > 62:
        return np.argsort(keys, kind="stable")
    return np.sort(keys << bits | np.arange(len(keys))) & ((1 << bits) - 1)  # many times faster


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
        order = _stable_order(keys)
        self.keys, self.y = keys[order], y[order]

    def _keys(self, tiles: Array, depths: Array) -> Array:
        return tiles.astype(self.key_type) * self.stride + depths.astype(self.key_type)

    def cut(self, level: int | None) -> Array:
        """Return, for each entry of x, where its partners fall below `level`; for None, where they begin."""
        if level is None:
            return np.searchsorted(self.y.tiles, np.arange(len(self.block)))[self.x.tiles]
        depths = np.minimum(np.maximum(self.x.heights + (self.top - level), -1), self.stride - 1)
        return np.searchsorted(self.keys, self._keys(self.x.tiles, depths), side="right")

    def scatter(self, starts: Array, stops: Array, chosen: slice = slice(None)) -> None:
        """Offer the pairs of each chosen entry of x with its partners from `starts` up to `stops`."""
        sheet, block, first = self.sheet, self.block, int(self.block.outputs[0])
        counts = (stops - starts)[chosen]
        # Entries with about as many partners go together, as rows of one length. The stable sort fixes witnesses.
        order = np.argsort(np.minimum(counts, 2**16 - 1).astype(np.uint16), kind="stable")[::-1][
            : np.count_nonzero(counts)
        ]
        x, starts, counts = self.x[chosen][order], starts[chosen][order], counts[order]
        indices, widths = (
            block.indices[x.tiles] + x.places,
            np.maximum.accumulate(counts[::-1])[::-1],
        )
        # One more place holds `span`, which no sum exceeds. Pairs of other outputs are sent there.
        own = slice(first, first + block.size)
        best, witness = np.append(sheet.best[own], sheet.best[-1:]), sheet.witness[own]
        offsets = self.y.places + (1 - block.size) - block.indices[self.y.tiles]
        for rows in _batches(widths, sheet.tuning.chunk_bytes // (2 * sheet.problem.entry_bytes)):
            sheet.meter.poll()
            # A row that runs on past its own partners lists other true pairs, which does no harm.
            width = int(widths[rows.start])
            from_here = np.minimum(starts[rows], len(offsets) - width)
            positions, sums = (
                windows(offsets, width)[from_here],
                windows(self.y.values, width)[from_here],
            )
            positions += indices[rows, None]
            sums += x.values[rows, None]
            # As unsigned numbers the negative positions are too large as well. A branch here would cost more.
            np.minimum(positions.view(np.uint64), block.size, out=positions.view(np.uint64))
            better = np.flatnonzero(sums > best.take(positions))
            offer(
                best,
                witness,
                positions.ravel()[better],
                sums.ravel()[better],
                indices[rows][better // width],
            )
        sheet.best[own] = best[:-1]


def _batches(widths: Array, most: int) -> Iterator[slice]:
    """Split rows of falling widths into batches of about `most` cells, with little padding."""
    start, rising = 0, -widths
    while start < len(widths):
        width = int(widths[start])
        alike = max(int(np.searchsorted(rising, -(width * 3 // 4))), start + most // (8 * width))
        stop = max(start + 1, min(alike, start + most // width))
        yield slice(start, stop)
        start = stop
