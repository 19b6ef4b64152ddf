"""The enumerate rule: compare every pair of a region, in the narrowest safe type (Lemma R2)."""

import math

import numpy as np

from ...exact import Array
from ...prooflog.steps import Enumerate, Range, Window
from ..problem import Problem, Solution, clip_indices, wide_type
from ..runtime.costs import Tuning
from ..runtime.meter import Meter
from .diagonals import Stretches, sweep
from .sheet import Sheet, Tiles, round_up, windows

ROW = 4096  # outputs in one pass; NumPy copies shorter rows through a buffer


def narrow(x: Array, y: Array, floors: Array) -> tuple[Array, Array, int]:
    """Return small non-negative rows, and a depth D, that keep every sum above its row's floor (Lemma S1).

    A new sum is above D exactly when the old one was above the floor, and then by the same amount.
    """
    x_tops = x.max(axis=1)
    depth = max(0, int((x_tops + y.max(axis=1) - floors).max()))
    # Both new rows lie in [0, depth], so their sums fit a type that holds 2 * depth.
    dtype = np.min_scalar_type(2 * depth)
    x = np.maximum(x + (depth - x_tops)[:, None], 0)
    y = np.maximum(y + (x_tops - floors)[:, None], 0)
    return x.astype(dtype), y.astype(dtype), depth


def _tilted(rows: Array, slopes: Array, origin: int = 0) -> Array:
    """Subtract slope * (column - origin) from each row, in the slopes' type."""
    if not slopes.any():
        return rows.astype(slopes.dtype, copy=False)
    return rows - slopes[:, None] * np.arange(-origin, rows.shape[1] - origin).astype(slopes.dtype)


def _slope_array(sheet: Sheet, slopes: Array, reach: int) -> Array:
    # A slope steeper than this would widen the range instead of narrowing it, and might overflow.
    steepest = 2 * (sheet.span + 1) // reach
    # Tilted entries are then within 3 (span + 1) of 0, and every number made from them within 18 (span + 1).
    dtype = np.int32 if sheet.span < 2**26 else wide_type(sheet.x)
    return np.where(abs(slopes) <= steepest, slopes, 0).astype(dtype)


def enumerate_tiles(sheet: Sheet, tiles: Tiles, slopes: Array) -> None:
    """Enumerate many small tiles side by side. `slopes` are whole numbers, one for each tile."""
    slopes, size = _slope_array(sheet, slopes, tiles.size), tiles.size
    for chunk in sheet.chunks(len(tiles), size // 2 or 1):
        some = tiles[chunk]
        best = _tilted(windows(sheet.best, size)[some.starts], slopes[chunk][some.firsts])
        floors = best.min(axis=1)
        x = _tilted(windows(sheet.x, size)[some.indices], slopes[chunk])
        y = _tilted(
            windows(sheet.y, 2 * size - 1)[sheet.partner_starts(some)], slopes[chunk], size - 1
        )
        x, y, depth = narrow(x, y, some.per_tile(floors))
        maxima = _tile_maxima(x, y)
        block_maxima = np.maximum.reduceat(maxima, some.firsts, axis=1)
        winners = np.where(
            maxima == np.repeat(block_maxima, some.counts, axis=1),
            np.arange(len(some), dtype=np.int32),
            0,
        )
        winners = np.maximum.reduceat(winners, some.firsts, axis=1).T
        blocks, places = np.nonzero(
            block_maxima.T.astype(best.dtype) > best + (depth - floors)[:, None]
        )
        Stretches(size, some.starts[blocks] + places, some.indices[winners[blocks, places]]).search(
            sheet
        )
    sheet.record_tiles(tiles)


def _tile_maxima(x: Array, y: Array) -> Array:
    """Return the best sum for each output (row) of each tile (column)."""
    # With the tiles along the fast axis, each NumPy call does one index of every tile.
    x, y = np.ascontiguousarray(x.T), np.ascontiguousarray(y.T)
    size, maxima, sums = len(x), np.zeros_like(x), np.empty_like(x)
    for index in range(size):
        np.add(y[size - 1 - index : 2 * size - 1 - index], x[index], out=sums)
        np.maximum(maxima, sums, out=maxima)
    return maxima


def enumerate_region(sheet: Sheet, outputs: Range, runs: tuple[Range, ...], slope: int = 0) -> None:
    """Enumerate a long range of outputs over runs of indices."""
    origin = sheet.y_start - sheet.shift  # where index 0 would meet y's first entry
    longest = max(1, sheet.tuning.chunk_bytes * 2 // sheet.problem.entry_bytes)
    for start in range(*outputs, ROW):
        stop = min(start + ROW, outputs[1])
        for run in runs:
            low, high = clip_indices((start - origin, stop - origin), run, len(sheet.problem.y))
            for index in range(low, high, longest):
                _enumerate_rows(sheet, (start, stop), (index, min(index + longest, high)), slope)
    sheet.records.append(Enumerate(outputs, runs))


def _narrowed_rows(
    sheet: Sheet, outputs: Range, indices: Range, slope: int
) -> tuple[int, Array, Array, Array]:
    """Return the depth, the narrowed x and y, and the narrowed sum that each output has to beat."""
    (start, stop), (low, high) = outputs, indices
    slopes = _slope_array(sheet, np.array([slope], object), max(stop - start, high - low))
    best = _tilted(sheet.best[None, start:stop], slopes)
    y = _tilted(
        sheet.y[None, start - high + 1 + sheet.shift : stop - low + sheet.shift],
        slopes,
        high - low - 1,
    )
    floors = best.min(axis=1)
    x, y, depth = narrow(_tilted(sheet.x[None, low:high], slopes), y, floors)
    return depth, x[0], y[0], best[0] + (depth - floors[0])


def _enumerate_rows(sheet: Sheet, outputs: Range, indices: Range, slope: int) -> None:
    choices = (
        _narrowed_rows(sheet, outputs, indices, choice) for choice in dict.fromkeys([0, slope])
    )
    _, x, y, to_beat = min(choices, key=lambda choice: choice[0])
    maxima, firsts, group = _row_maxima(sheet, x, y)
    places = np.flatnonzero(maxima.astype(to_beat.dtype) > to_beat)
    Stretches(group, outputs[0] + places, indices[0] + firsts[places]).search(sheet)


def _row_maxima(sheet: Sheet, x: Array, y: Array) -> tuple[Array, Array, int]:
    """Return each output's best sum, the first index of a group that attains it, and the size of a group."""
    length = len(y) - len(x) + 1
    entry_bytes = sheet.problem.entry_bytes if x.dtype == object else x.itemsize
    batch = min(len(x), max(1, sheet.tuning.chunk_bytes // (4 * length * entry_bytes)))
    # Noting the best group costs about as much for each group as the last search does for each index.
    group = min(len(x), round_up(2 * math.isqrt(len(x)), batch))
    rows, sums = windows(y, length)[::-1], np.empty((batch, length), x.dtype)
    maxima, firsts = np.zeros(length, x.dtype), np.zeros(length, np.int32)
    for first in range(0, len(x), group):
        sheet.meter.poll()
        before = maxima.copy()
        for index in range(first, min(first + group, len(x)), batch):
            some = x[index : index + batch, None]
            np.add(rows[index : index + batch], some, out=sums[: len(some)])
            np.maximum(maxima, np.maximum.reduce(sums[: len(some)]), out=maxima)
        np.putmask(firsts, maxima > before, min(first, len(x) - group))
    return maxima, firsts, group


def solve_directly(problem: Problem, tuning: Tuning, meter: Meter) -> Solution:
    """Enumerate a whole problem."""
    sheet = Sheet(problem, 1, tuning, meter)
    outputs, runs = (0, problem.count), ((sheet.size, sheet.index_stop),)
    if problem.count * len(problem.x) <= tuning.tiny_pairs:
        Stretches(len(problem.x), sheet.wanted, np.full(problem.count, sheet.size)).search(sheet)
        sheet.records.append(Enumerate(outputs, runs))
    else:
        enumerate_region(sheet, outputs, runs)
    return sheet.solution()


def solve_sparse(problem: Problem, tuning: Tuning, meter: Meter) -> Solution:
    """Enumerate the finite entries of x only. That is a window with its floor at 0 (Lemma R4)."""
    sheet = Sheet(problem, 1, tuning, meter)
    for index in np.flatnonzero(sheet.x >= 0).tolist():
        meter.poll()
        sweep(sheet, index, 0, problem.count)
    sheet.records.append(Window((0, problem.count), ((sheet.size, sheet.index_stop),), 0, 0))
    return sheet.solution()
