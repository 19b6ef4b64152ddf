"""List the pairs of one block that reach a line, without looking at the others (Lemma R4)."""

from dataclasses import dataclass

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from ...exact import Array
from .diagonals import offer_diagonals, sweep_entry
from .sheet import Sheet
from .tiles import Block, Line

MOST_WIDTHS = 3  # for each doubling of the count; with all three, padding is at most 26%
PAIRS_PER_WIDTH = 2**17  # With fewer pairs, padding costs less than a second width would.
USEFUL_SWEEP = 1 / 16  # of the open outputs: a sweep that closes fewer is the last...
FEW_OPEN = 64  # ...unless only this many are open, too few to tell


@dataclass(frozen=True, eq=False)
class Kept:
    """Some entries of x or of y: the tile of each, its index in the vector, and its height."""

    tiles: Array
    indices: Array
    heights: Array

    def __getitem__(self, chosen: Array | slice) -> "Kept":
        return Kept(self.tiles[chosen], self.indices[chosen], self.heights[chosen])

    @classmethod
    def reaching(cls, heights: Array, least: Array, first_tile: int, starts: Array) -> "Kept":
        """Keep the heights of each row that are at least its `least`."""
        places = np.flatnonzero(heights >= least[:, None])
        rows, columns = np.divmod(places, heights.shape[1])
        return cls(rows + first_tile, starts[rows] + columns, heights.ravel()[places])

    @classmethod
    def joined(cls, parts: list["Kept"]) -> "Kept":
        tiles = np.concatenate([part.tiles for part in parts])
        indices = np.concatenate([part.indices for part in parts])
        heights = np.concatenate([part.heights for part in parts])
        return cls(tiles, indices, heights)


def _keep_entries(sheet: Sheet, block: Block, line: Line) -> tuple[Kept, Kept] | None:
    """Return the entries whose pairs can reach the line, or None if they exceed the memory."""
    size = block.size
    tuning = sheet.tuning
    y_starts = sheet.problem.first + block.start - block.indices + 1 - size
    offsets = np.arange(1 - size, size)
    x_kept = []
    y_kept = []
    room = tuning.most_kept
    for chunk in sheet.chunks(len(block.indices), size, 8 * tuning.entry):
        x_starts = block.indices[chunk]
        x = line.tilt.heights(sheet.x.rows(x_starts, size), offsets[size - 1 :])
        y = line.tilt.heights(sheet.y.rows(y_starts[chunk], 2 * size - 1), offsets)
        # An entry is kept if it reaches the line with the highest entry of the other vector.
        x_kept.append(Kept.reaching(x, line.level - y.max(axis=1), chunk.start, x_starts))
        y_kept.append(Kept.reaching(y, line.level - x.max(axis=1), chunk.start, y_starts[chunk]))
        kept = len(x_kept[-1].tiles) + len(y_kept[-1].tiles)
        sheet.meter.spend(4 * kept * tuning.scatter_pair)
        room -= kept
        if room < 0:
            return None
    return Kept.joined(x_kept), Kept.joined(y_kept)


def _sort_partners(x: Kept, y: Kept, line: Line, done: Line | None) -> tuple[Kept, Array, Array]:
    """Sort y from the highest down in each tile. Return it, and each x's range of partners."""
    top = int(y.heights.max())
    # One integer key orders by tile, and within a tile by depth below the top.
    stride = top - int(y.heights.min()) + 1
    key_type = np.int64 if stride * (int(y.tiles[-1]) + 1) < 2**62 else object

    def keys(tiles: Array, depths: Array) -> Array:
        return tiles.astype(key_type) * stride + depths.astype(key_type)

    y_keys = keys(y.tiles, top - y.heights)
    order = np.argsort(y_keys, kind="stable")
    sorted_keys = y_keys[order]

    def end_of_partners(level: int) -> Array:
        """Return, for each x, the place after the last y with which it reaches a level."""
        # Clipping keeps the key away from other tiles' partners. A depth of -1 means none.
        deepest = np.clip(x.heights + (top - level), -1, stride - 1)
        return np.searchsorted(sorted_keys, keys(x.tiles, deepest), side="right")

    starts = np.searchsorted(y.tiles, x.tiles) if done is None else end_of_partners(done.level)
    return y[order], starts, end_of_partners(line.level)


def list_pairs(
    sheet: Sheet, block: Block, line: Line, most: int, every: int, done: Line | None
) -> bool:
    """Compare the pairs that reach the line but not `done`, for one in `every` entries of x.

    Returns False, with none compared, if there are more than `most`, or if more than
    `tuning.most_kept` entries would have to be sorted.
    """
    kept = _keep_entries(sheet, block, line)
    if kept is None:
        return False
    x, y = kept
    x = x[::every]
    if not len(x.tiles):
        return True
    y, starts, stops = _sort_partners(x, y, line, done)
    if (stops - starts).sum() > most:
        return False
    _scatter(sheet, block, x.indices, y.indices, starts, stops - starts)
    return True


def _scatter(
    sheet: Sheet, block: Block, x_indices: Array, y_indices: Array, starts: Array, counts: Array
) -> None:
    """Compare each of `x_indices` with `counts` of `y_indices`, from its own start on."""
    start, stop = block.outputs(sheet.problem)
    # Entries with about as many partners go together, as rows of one width. A row that runs on
    # past its own partners lists other true pairs, which does no harm.
    widths_per_doubling = min(MOST_WIDTHS, np.sqrt(counts.sum() / PAIRS_PER_WIDTH))
    width_classes = np.ceil(widths_per_doubling * np.log2(np.maximum(counts, 1))).astype(np.int16)
    # Repeat the last partner, so that the widest row fits from any start.
    y_indices = np.append(y_indices, np.full(max(1, counts.max()), y_indices[-1]))
    y_values = sheet.y.at(y_indices)
    y_offsets = y_indices - sheet.problem.first - start
    # One more place holds the span, which no sum exceeds. Pairs of other blocks are sent there.
    span = np.full(1, sheet.problem.span, sheet.best.entries.dtype)
    to_beat = np.append(sheet.to_beat(np.arange(start, stop)), span)

    order = np.argsort(width_classes, kind="stable")
    class_starts = np.flatnonzero(np.diff(width_classes[order])) + 1
    for alike in np.split(order, class_starts):
        width = max(1, int(counts[alike].max()))
        value_rows = sliding_window_view(y_values, width)
        offset_rows = sliding_window_view(y_offsets, width)
        for chunk in sheet.chunks(len(alike), 2 * width, sheet.tuning.scatter_pair / 2):
            indices = x_indices[alike[chunk]]
            sums = value_rows[starts[alike[chunk]]]
            sums += sheet.x.at(indices)[:, None]
            offsets = offset_rows[starts[alike[chunk]]]
            offsets += indices[:, None]
            # As unsigned numbers, the negative offsets are too large as well.
            np.minimum(offsets.view(np.uint64), stop - start, out=offsets.view(np.uint64))
            better = np.flatnonzero(sums > to_beat.take(offsets))
            outputs = start + offsets.ravel()[better]
            sheet.offer(outputs, indices[better // width], sums.ravel()[better])
            to_beat[outputs - start] = sheet.to_beat(outputs)


def still_open(sheet: Sheet, block: Block, line: Line, outputs: Array) -> Array:
    """Return those of some outputs that a pair below the line could exceed, or nearly tie."""
    next_sums = sheet.best.at(outputs) + (1 - sheet.problem.slack)
    return outputs[line.tilt.heights(next_sums, outputs - block.start) < line.level]


def open_outputs(sheet: Sheet, block: Block, line: Line) -> Array:
    """Return the block's wanted outputs that are still open."""
    low, high = np.searchsorted(sheet.wanted, block.outputs(sheet.problem))
    return still_open(sheet, block, line, sheet.wanted[low:high])


def attain_ties(sheet: Sheet, block: Block, line: Line, centre: int) -> None:
    """Close open outputs by sweeping the entry `centre` of x, and then others, while that pays.

    Each further entry is the witness of the first output that is still open. Where a great share
    of the pairs tie, a few entries close nearly every output. The C++ twin searches near `centre`
    for each output instead.
    """
    remaining = open_outputs(sheet, block, line)
    while len(remaining):
        sweep_entry(sheet, block.outputs(sheet.problem), centre)
        before = len(remaining)
        remaining = still_open(sheet, block, line, remaining)
        is_slow = before > FEW_OPEN and before - len(remaining) < USEFUL_SWEEP * before
        if is_slow or not len(remaining):
            return
        offer_diagonals(sheet, remaining[:1], block.indices, block.size)
        centre = max(0, int(sheet.witness.at(remaining[0])))
        remaining = remaining[1:]
