"""Search one strip of outputs: bound, split what survives, and switch rules where bounding stops paying."""

import numpy as np

from ..exact import Array
from . import costs
from .bound import Bounder
from .costs import Tuning
from .diagonals import settle
from .enumerate import enumerate_region, enumerate_tiles
from .meter import Meter
from .problem import Problem, Solution
from .seeds import seed
from .sheet import Sheet, Tiles
from .window import try_window

STALLED = 0.55  # a split that leaves more than this share of a block has not paid
HOPELESS = 0.8
MOST_TILES = 2**15  # split at once, which bounds the memory of a search


def power_above(number: int) -> int:
    return 1 << (number - 1).bit_length()


def search(problem: Problem, tuning: Tuning, meter: Meter) -> Solution:
    size = max(tuning.leaf, power_above(min(problem.count, len(problem.x))))
    sheet = Sheet(problem, size, tuning, meter)
    tiles = sheet.all_tiles()
    # Every other block takes its far anchor from the next one.
    settle(sheet, sheet.wanted[-1:], tiles.block(-1))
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
        for number in np.flatnonzero(shares > STALLED):
            own = slice(tiles.firsts[number], tiles.firsts[number] + tiles.counts[number])
            block = tiles[own][alive[own]]
            if _switch(sheet, block, shares[number], int(depths[number]), int(whole_slopes[number])):
                alive[own] = False
    if size <= tuning.stalled_leaf:
        leaves = alive & tiles.per_tile((shares > STALLED) | (size <= tuning.leaf))
        _enumerate_leaves(sheet, tiles[leaves], tiles.per_tile(whole_slopes)[leaves], int(depths.max()))
        alive &= ~leaves
    return tiles[alive]


def _enumerate_leaves(sheet: Sheet, leaves: Tiles, slopes: Array, depth: int) -> None:
    sheet.meter.spend(2 * len(leaves) * leaves.size**2 * costs.dense_pair(depth))
    enumerate_tiles(sheet, leaves, slopes)


def _switch(sheet: Sheet, block: Tiles, share: float, depth: int, slope: int) -> bool:
    """Try to settle a block on which bounding has stalled by another rule."""
    size, tuning = block.size, sheet.tuning
    allowance = dense_cost = len(block) * size**2 * costs.dense_pair(depth)
    if size > tuning.stalled_rows:
        # Smaller blocks lie closer to a line, but each split costs more than the last.
        allowance = min(allowance, size * (tuning.window_allowance + 16 * len(block) * costs.BOUND_TILE))
    if try_window(sheet, block, min(allowance, sheet.meter.left)):
        return True
    if size == tuning.stalled_rows and share > HOPELESS and len(block) > 4:
        sheet.meter.spend(dense_cost)
        enumerate_region(sheet, *sheet.region(block), slope)
        return True
    return False
