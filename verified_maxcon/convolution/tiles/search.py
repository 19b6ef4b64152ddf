"""Search one strip of outputs: bound, split what survives, and switch rules where bounding stops paying."""

import numpy as np

from ...exact import Array
from ..kernels.bound import Bounder
from ..kernels.diagonals import settle
from ..kernels.enumerate import enumerate_region, enumerate_tiles
from ..kernels.seeds import seed
from ..kernels.sheet import Sheet, Tiles
from ..problem import Problem, Solution
from ..runtime import costs
from ..runtime.costs import Tuning
from ..runtime.meter import Meter, OverBudget
from .probe import roughness
from .window import try_window

STALLED = 0.55  # a split that leaves more than this share of a block has not paid
SLOWING = 0.3  # and in small blocks of noisy entries, one that leaves more than this soon will not
SMOOTH = 8  # where the bound misses by this many times the entries' jumps, c is far from any line
SLICE_TILES = 256  # tested in a thin slice
MOST_TILES = 2**15  # split at once, which bounds the memory of a search


def power_above(number: int) -> int:
    return 1 << (number - 1).bit_length()


def search_within(problem: Problem, tuning: Tuning, meter: Meter, budget: float) -> Solution | None:
    """Solve a problem, or give up as soon as its modelled cost would pass `budget`."""
    meter.left = budget
    try:
        return _search(problem, tuning, meter)
    except OverBudget:
        return None


def _search(problem: Problem, tuning: Tuning, meter: Meter) -> Solution:
    size = max(tuning.leaf, power_above(min(problem.count, len(problem.x))))
    sheet = Sheet(problem, size, tuning, meter)
    tiles = sheet.all_tiles()
    # Every other block takes its far anchor from the next one.
    settle(sheet, sheet.wanted[-1:], tiles.block(int(sheet.wanted.max(initial=0)) // size))
    _descend(sheet, Bounder(sheet), tiles)
    return sheet.solution()


def _descend(sheet: Sheet, bounder: Bounder, tiles: Tiles) -> None:
    survivors = _prune(sheet, bounder, tiles)
    if not len(survivors):
        return
    # Split four ways, after one split in two if that is needed to arrive at the leaves.
    smaller = tiles.size // (4 if (tiles.size // sheet.tuning.leaf).bit_length() % 2 else 2)
    batches = survivors.per_tile(survivors.firsts // MOST_TILES)
    for batch in np.unique(batches):
        children = sheet.split(survivors[batches == batch], smaller)
        if len(children):
            _descend(sheet, bounder, children)


def _prune(sheet: Sheet, bounder: Bounder, tiles: Tiles) -> Tiles:
    """Settle what can be settled at this size, and return the tiles that should be split."""
    size, tuning, resolution = tiles.size, sheet.tuning, bounder.resolution
    sheet.meter.spend(len(tiles) * size * costs.BOUND_TILE)
    slopes = bounder.slopes(*seed(sheet, tiles), size)
    excess = bounder.excess(tiles, slopes)
    alive = excess >= 0
    sheet.record_tiles(tiles[~alive], tiles.per_tile(slopes)[~alive], resolution)
    shares = np.add.reduceat(alive, tiles.firsts, dtype=np.int64) / tiles.counts
    depths = np.maximum.reduceat(excess, tiles.firsts) // resolution
    whole_slopes = (slopes + resolution // 2) // resolution
    if size >= tuning.least_window:
        for number in np.flatnonzero(
            shares > (SLOWING if size <= tuning.stalled_rows else STALLED)
        ):
            own = slice(tiles.firsts[number], tiles.firsts[number] + tiles.counts[number])
            block = tiles[own][alive[own]]
            if _switch(
                sheet,
                bounder,
                block,
                shares[number],
                int(depths[number]),
                int(whole_slopes[number]),
            ):
                alive[own] = False
    if size <= tuning.stalled_leaf:
        leaves = alive & tiles.per_tile((shares > STALLED) | (size <= tuning.leaf))
        _enumerate_leaves(
            sheet, tiles[leaves], tiles.per_tile(whole_slopes)[leaves], int(depths.max())
        )
        alive &= ~leaves
    return tiles[alive]


def _enumerate_leaves(sheet: Sheet, leaves: Tiles, slopes: Array, depth: int) -> None:
    sheet.meter.spend(2 * len(leaves) * leaves.size**2 * costs.dense_pair(depth))
    enumerate_tiles(sheet, leaves, slopes)


def _switch(
    sheet: Sheet, bounder: Bounder, block: Tiles, share: float, depth: int, slope: int
) -> bool:
    """Try to settle a block on which bounding has stalled by another rule."""
    size, tuning = block.size, sheet.tuning
    dense_cost = len(block) * size**2 * costs.dense_pair(min(depth, sheet.span))
    if dense_cost < size * tuning.direct_cost * 4 or (
        size < tuning.stalled_rows and len(block) < tuning.many_tiles
    ):
        return False
    jumps = roughness(sheet, block)
    if (
        share <= STALLED and depth > jumps
    ):  # otherwise noise is what the bound misses by, and it will stall
        return False
    if size > tuning.stalled_rows:
        # Smaller blocks lie closer to a line, but each split costs more than the last.
        splitting_cost = size * (tuning.window_allowance + 16 * len(block) * costs.BOUND_TILE)
    else:
        left = _share_at_leaves(sheet, bounder, block)
        splitting_cost = (
            2 * left * dense_cost
            + size * len(block) * costs.BOUND_TILE * size / tuning.stalled_leaf / 2
        )
    allowance = min(dense_cost, splitting_cost, sheet.meter.left)
    if depth <= SMOOTH * jumps and try_window(sheet, block, allowance):
        return True
    if size == tuning.stalled_rows and dense_cost < splitting_cost:
        sheet.meter.spend(dense_cost)
        enumerate_region(sheet, *sheet.region(block), slope)
        return True
    return False


def _share_at_leaves(sheet: Sheet, bounder: Bounder, block: Tiles) -> float:
    """Bound thin slices of a block in small tiles, and return the share of them that survives."""
    size, first = min(sheet.tuning.stalled_leaf, block.size // 4 or 1), int(block.outputs[0])
    indices, shares = (block.indices[:, None] + np.arange(0, block.size, size)).ravel(), []
    for offset in block.size // 4, 3 * block.size // 4:
        start = first + offset // size * size
        # The output after the slice is the far end of its chord.
        settle(sheet, np.array([min(start + size, first + block.size - 1)]), block)
        thin = Tiles(size, np.full(len(indices), start), indices)
        slopes = bounder.slopes(*seed(sheet, thin), size)
        shares.append(
            float(np.mean(bounder.excess(thin[:: len(thin) // SLICE_TILES | 1], slopes) >= 0))
        )
        if (
            shares[0] < SLOWING
        ):  # only a poor result, which may lead to enumeration, needs a second look
            break
    return sum(shares) / len(shares)
