"""Search one strip of outputs: descend by the bound rule, and switch rules where that stalls."""

import itertools

import numpy as np

from ...prooflog.steps import Enumerate
from ..kernels import Kernels, kernels_for
from ..kernels.tiles import Block, Stalled, Tiles
from ..problem import Problem, Solution
from ..runtime.costs import Tuning
from ..runtime.meter import Meter, OverBudget
from .window import try_window

SCANS_PER_SPLIT = 12  # Each of four parts scans x, y and one diagonal across the block's width.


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
    widest = power_above(len(problem.x)) // tuning.top_tiles
    size = max(tuning.leaf, min(power_above(problem.count), widest))
    kernels = kernels_for(problem, size, tuning, meter)
    stalled = kernels.descend(Tiles.covering(problem, size))
    while stalled:
        to_split = [one.block for one in stalled if not _settle(kernels, one)]
        to_split.sort(key=lambda block: (block.size, block.start))
        stalled = []
        for _, blocks in itertools.groupby(to_split, key=lambda block: block.size):
            stalled += kernels.descend(Tiles.of(list(blocks)), split_first=True)
    return kernels.solution()


def _settle(kernels: Kernels, stalled: Stalled) -> bool:
    """Settle a stalled block by a window or by enumeration, unless splitting it looks cheaper."""
    block, tuning, problem = stalled.block, kernels.tuning, kernels.problem
    start, stop = block.outputs(problem)
    pair_cost = tuning.dense_pair(min(stalled.depth, problem.span))
    dense_cost = (stop - start) * block.width * pair_cost
    if block.size > tuning.stalled_rows:
        # Smaller blocks lie closer to a line, so a costly window does better after a split.
        split_cost = SCANS_PER_SPLIT * block.width * tuning.entry
        allowance = block.size * tuning.window_allowance + tuning.window_splits * split_cost
        return try_window(kernels, block, min(allowance, dense_cost))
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
    tuning, meter = kernels.tuning, kernels.meter
    if len(block.indices) > tuning.crowded_share * block.size:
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
    return (meter.spent - spent) * (stop - start) / size < dense_cost
