"""Search one strip of outputs: descend by the bound rule, and switch rules where that stalls."""

import itertools
from collections.abc import Iterable

import numpy as np

from ...prooflog.steps import Enumerate
from ..kernels import Kernels, kernels_for
from ..kernels.tiles import Block, Stalled, Tiles
from ..problem import Problem, Solution
from ..runtime import costs
from ..runtime.costs import Tuning
from ..runtime.meter import Meter, OverBudget
from .window import try_window


def power_above(number: int) -> int:
    """Return the least power of two that is at least `number`."""
    return 1 << (number - 1).bit_length()


def search_within(problem: Problem, tuning: Tuning, meter: Meter, budget: float) -> Solution | None:
    """Solve a problem, or give up as soon as its modelled cost would exceed `budget`."""
    meter.budget = budget
    try:
        return _search(problem, tuning, meter)
    except OverBudget:
        return None


def _search(problem: Problem, tuning: Tuning, meter: Meter) -> Solution:
    """Descend from the largest tiles, and decide about each block on which the descent stalls."""
    widest = power_above(len(problem.x)) // tuning.top_tiles
    size = max(tuning.leaf, min(power_above(problem.count), widest))
    kernels = kernels_for(problem, size, tuning, meter)
    stalled = kernels.descend(Tiles.covering(problem, size))
    while stalled:
        in_order = sorted(stalled, key=lambda one: (one.block.size, one.block.start))
        stalled = []
        for _, alike in itertools.groupby(in_order, key=lambda one: one.block.size):
            to_split = _unsettled(kernels, alike)
            if to_split:
                stalled += kernels.descend(Tiles.of(to_split), split_first=True)
    return kernels.solution()


def _unsettled(kernels: Kernels, stalled: Iterable[Stalled]) -> list[Block]:
    """Settle what is worth settling among blocks of one size, and return those to be split."""
    tuning = kernels.tuning
    to_split = []
    in_a_row = 0  # blocks that have been left to split
    for one in stalled:
        # Neighbours are usually alike, and finding that a block is best split has its cost.
        is_turn_to_try = in_a_row < 2 or (in_a_row - 1) % (tuning.skipped_blocks + 1) == 0
        is_tried = is_turn_to_try or _is_crowded(one.block, tuning)
        if is_tried and _settle(kernels, one):
            in_a_row = 0
        else:
            to_split.append(one.block)
            in_a_row += 1
    return to_split


def _is_crowded(block: Block, tuning: Tuning) -> bool:
    """Tell whether splitting would log more tiles than the memory should hold."""
    return len(block.indices) > tuning.crowded_share * block.size


def _settle(kernels: Kernels, stalled: Stalled) -> bool:
    """Settle a stalled block by a window or by enumeration, unless splitting it looks cheaper."""
    block = stalled.block
    tuning = kernels.tuning
    problem = kernels.problem
    start, stop = block.outputs(problem)
    pair_cost = tuning.dense_pair(min(stalled.depth, problem.span))
    dense_cost = (stop - start) * block.width * pair_cost
    if block.size > tuning.stalled_rows:
        # Smaller blocks lie closer to a line, so a costly window does better after a split.
        split_cost = costs.SCANS_PER_SPLIT * block.width * tuning.entry
        allowance = block.size * tuning.window_allowance + tuning.window_splits * split_cost
        once_begun = min(tuning.window_overrun * allowance, dense_cost)
        return try_window(kernels, block, min(allowance, dense_cost), once_begun)
    if try_window(kernels, block, dense_cost / 2):
        return True
    if _splitting_pays(kernels, block, dense_cost):
        return False
    kernels.meter.require(dense_cost)
    runs = block.runs(problem)
    for run in runs:
        kernels.enumerate((start, stop), run, stalled.slope)
    kernels.records.append(Enumerate((start, stop), runs))
    return True


def _splitting_pays(kernels: Kernels, block: Block, dense_cost: float) -> bool:
    """Descend through one thin slice of a block, and compare its cost with enumeration."""
    tuning = kernels.tuning
    meter = kernels.meter
    if _is_crowded(block, tuning):
        return False
    if dense_cost < tuning.slice_worth:
        return True
    start, stop = block.outputs(kernels.problem)
    size = min(tuning.stalled_leaf, block.size)
    middle = start + (stop - start) // 2 // size * size
    indices = block.pieces(size)
    thin = Tiles(size, np.full(len(indices), middle, np.int32), indices)

    spent = meter.spent
    logged = len(kernels.records)
    kernels.descend(thin.with_pairs(kernels.problem))
    # Whichever rule is chosen covers the slice again.
    del kernels.records[logged:]
    slices = (stop - start) / size
    splitting_cost = (meter.spent - spent) * slices
    return splitting_cost < tuning.slice_gain * dense_cost
