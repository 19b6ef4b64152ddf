"""The enumerate rule: compare every pair of a region, in the narrowest safe type (Lemma R2).

Narrowed sums only show where the best pair is. `offer_stretches` then adds the real entries.
"""

import math
from dataclasses import dataclass

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from ...exact import Array
from ...prooflog.steps import Range
from ..entries import wide_type
from ..problem import clip_indices
from .diagonals import offer_diagonals, offer_stretches
from .sheet import Sheet
from .tiles import Tiles, steepest_slope

ROW = 4096  # outputs in one pass; NumPy copies shorter rows through a buffer


@dataclass(frozen=True, eq=False)
class Narrowed:
    """Rows of x and y within [0, depth], and the sums that they must exceed to matter (S1)."""

    x: Array
    y: Array
    to_beat: Array
    depth: int

    @classmethod
    def of(cls, sheet: Sheet, x: Array, y: Array, best: Array, slopes: Array) -> "Narrowed":
        """Narrow each row along its slope. A row of y begins len(x) - 1 before its corner."""
        span = sheet.problem.span
        # A steeper slope would widen the range instead of narrowing it, and might overflow.
        steepest = steepest_slope(span, max(x.shape[1], best.shape[1]), bits=0)
        # A height is then within 3 (span + 1) of 0, and every number below within 18 (span + 1).
        dtype = np.int32 if span < 2**26 else wide_type(x.dtype)
        slopes = np.where(abs(slopes) <= steepest, slopes, 0).astype(dtype)

        def heights(rows: Array, origin: int = 0) -> Array:
            offsets = np.arange(-origin, rows.shape[1] - origin).astype(dtype)
            return rows - slopes[:, None] * offsets

        y = heights(y, origin=x.shape[1] - 1)
        x = heights(x)
        best = heights(best)
        x_tops = x.max(axis=1, keepdims=True)
        y_tops = y.max(axis=1, keepdims=True)
        floors = best.min(axis=1, keepdims=True)
        # An entry more than `depth` below its row's top is in no sum above the floor.
        depth = max(0, int((x_tops + y_tops - floors).max()))
        lane = np.min_scalar_type(2 * depth)
        x = np.maximum(x + (depth - x_tops), 0).astype(lane)
        y = np.maximum(y + (x_tops - floors), 0).astype(lane)
        return cls(x, y, best + (depth - floors), depth)


def enumerate_tiles(sheet: Sheet, tiles: Tiles, slopes: Array) -> None:
    """Enumerate many small tiles side by side. `slopes` are whole numbers, one for each tile."""
    size = tiles.size
    for chunk in sheet.chunks(len(tiles), size, 6 * sheet.tuning.entry):
        some = tiles[chunk]
        outputs = some.outputs[:, None] + np.arange(size, dtype=np.int32)
        if sheet.problem.slack:
            # Any tile might hold a near-tie.
            rows, places = np.nonzero(outputs < sheet.problem.count)
        else:
            rows, places = _winning_tiles(sheet, some, slopes[chunk])
        offer_stretches(sheet, outputs[rows, places], some.indices[rows], size)


def _winning_tiles(sheet: Sheet, tiles: Tiles, slopes: Array) -> tuple[Array, Array]:
    """Return a tile, and a place among its outputs, for each output that can be improved."""
    size = tiles.size
    narrowed = Narrowed.of(
        sheet,
        sheet.x.rows(tiles.indices, size),
        sheet.y.rows(tiles.corners(sheet.problem) + 1 - size, 2 * size - 1),
        sheet.best.rows(tiles.outputs, size),
        slopes,
    )
    sheet.meter.spend(len(tiles) * size**2 * sheet.tuning.dense_pair(narrowed.depth))
    # With the tiles along the fast axis, each NumPy call does one index of every tile.
    x = np.ascontiguousarray(narrowed.x.T)
    y = np.ascontiguousarray(narrowed.y.T)
    maxima = np.zeros_like(x)
    for index in range(size):
        np.maximum(maxima, y[size - 1 - index : 2 * size - 1 - index] + x[index], out=maxima)

    # For each output of a block, find the last tile with the greatest gain over its best sum.
    gains = maxima.T.astype(narrowed.to_beat.dtype) - narrowed.to_beat
    best_gains = np.maximum.reduceat(gains, tiles.firsts)
    numbers = np.arange(len(tiles), dtype=np.int32)[:, None]
    is_best = gains == tiles.per_tile(best_gains)
    winners = np.maximum.reduceat(numbers * is_best, tiles.firsts)
    blocks, places = np.nonzero(best_gains > 0)
    return winners[blocks, places], places


def enumerate_run(sheet: Sheet, outputs: Range, run: Range, slope: int) -> None:
    """Enumerate a long range of outputs over a run of indices."""
    problem = sheet.problem
    longest = max(1, 2 * sheet.tuning.chunk_bytes // problem.entry_bytes)
    for start in range(*outputs, ROW):
        stop = min(start + ROW, outputs[1])
        reached = start + problem.first, stop + problem.first
        low, high = clip_indices(reached, run, len(problem.y))
        for index in range(low, high, longest):
            length = min(longest, high - index)
            is_small = (stop - start) * length * problem.entry_bytes <= sheet.tuning.chunk_bytes
            if is_small or problem.slack:
                offer_diagonals(sheet, np.arange(start, stop), np.array([index]), length)
            else:
                _enumerate_rows(sheet, (start, stop), (index, index + length), slope)


def _enumerate_rows(sheet: Sheet, outputs: Range, indices: Range, slope: int) -> None:
    """Find each output's best group of indices in narrow lanes, and then add up that group."""
    start, stop = outputs
    low, high = indices
    first = sheet.problem.first
    x = sheet.x.between(low, high)[None]
    y = sheet.y.between(first + start - high + 1, first + stop - low)[None]
    best = sheet.best.between(start, stop)[None]
    choices = [Narrowed.of(sheet, x, y, best, np.array([tried], object)) for tried in {0, slope}]
    narrowed = min(choices, key=lambda choice: choice.depth)
    maxima, group_starts, group = _row_maxima(sheet, narrowed)
    places = np.flatnonzero(maxima.astype(narrowed.to_beat.dtype) > narrowed.to_beat[0])
    offer_stretches(sheet, start + places, low + group_starts[places], group)


def _row_maxima(sheet: Sheet, narrowed: Narrowed) -> tuple[Array, Array, int]:
    """Return each output's best sum, where a group of indices that has it starts, and its size."""
    x = narrowed.x[0]
    y = narrowed.y[0]
    count = len(y) - len(x) + 1
    lane_bytes = sheet.problem.entry_bytes if x.dtype == object else x.itemsize
    batch = max(1, sheet.tuning.chunk_bytes // (4 * count * lane_bytes))
    # Each output pays once for every group, and once for every index of its best group. The total
    # is least when there are about as many groups as indices in one.
    group = min(len(x), max(2 * math.isqrt(len(x)), batch))
    partners = sliding_window_view(y, count)[::-1]
    maxima = np.zeros(count, x.dtype)
    group_starts = np.zeros(count, np.int32)
    for first in range(0, len(x), group):
        last = min(first + group, len(x))
        sheet.meter.spend((last - first) * count * sheet.tuning.dense_pair(narrowed.depth))
        before = maxima.copy()
        for index in range(first, last, batch):
            some = slice(index, min(index + batch, last))
            np.maximum(maxima, (partners[some] + x[some, None]).max(axis=0), out=maxima)
        np.putmask(group_starts, maxima > before, last - group)
    return maxima, np.maximum(group_starts, 0), group
