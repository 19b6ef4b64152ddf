"""Search one strip of outputs: descend by the bound rule, and switch rules where that stalls."""

import enum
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
from .probe import is_smooth
from .window import try_window


class _Way(enum.Enum):
    """What can be done with a stalled block."""

    WINDOW = enum.auto()
    ENUMERATE = enum.auto()
    SPLIT = enum.auto()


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
            to_split = _settle_or_defer(kernels, alike)
            if to_split:
                stalled += kernels.descend(Tiles.of(to_split), split_first=True)
    return kernels.solution()


def _settle_or_defer(kernels: Kernels, stalled: Iterable[Stalled]) -> list[Block]:
    """Settle what is worth settling among blocks of one size, and return those to be split."""
    tuning = kernels.tuning
    to_split = []
    last_way = None
    in_a_row = 0  # blocks that have gone that way
    for one in stalled:
        if len(one.block.indices) <= tuning.smooth_tiles and is_smooth(kernels, one):
            to_split.append(one.block)
            continue

        # Neighbours are usually alike, and trying the ways has its cost. So once two in a row were
        # split, or enumerated, `skipped_blocks` follow untried, and then one is tried again.
        is_turn_to_try = in_a_row < 2 or (in_a_row - 1) % (tuning.skipped_blocks + 1) == 0
        may_split_again = last_way is _Way.SPLIT and not _is_crowded(one.block, tuning)
        repeats = not is_turn_to_try and (may_split_again or last_way is _Way.ENUMERATE)
        way = last_way if repeats else _try_ways(kernels, one)
        in_a_row = in_a_row + 1 if way is last_way else 1
        last_way = way

        if way is _Way.SPLIT:
            to_split.append(one.block)
        elif way is _Way.ENUMERATE:
            _enumerate(kernels, one)
    return to_split


def _is_crowded(block: Block, tuning: Tuning) -> bool:
    """Tell whether splitting would log more tiles than the memory should hold."""
    return len(block.indices) > tuning.crowded_share * block.size


def _try_ways(kernels: Kernels, stalled: Stalled) -> _Way:
    """Settle a stalled block by a window if that is cheap, or else return the best other way."""
    block = stalled.block
    tuning = kernels.tuning
    dense_cost = _dense_cost(kernels, stalled)
    if block.size > tuning.stalled_rows:
        # Smaller blocks lie closer to a line, so a costly window does better after a split.
        split_cost = costs.SCANS_PER_SPLIT * block.width * tuning.entry
        allowance = block.size * tuning.window_allowance + tuning.window_splits * split_cost
        once_begun = min(tuning.window_overrun * allowance, dense_cost)
        is_settled = try_window(kernels, block, min(allowance, dense_cost), once_begun)
        return _Way.WINDOW if is_settled else _Way.SPLIT
    if try_window(kernels, block, dense_cost / 2):
        return _Way.WINDOW
    return _Way.SPLIT if _splitting_pays(kernels, block, dense_cost) else _Way.ENUMERATE


def _dense_cost(kernels: Kernels, stalled: Stalled) -> float:
    """Return the predicted cost of enumerating a block."""
    start, stop = stalled.block.outputs(kernels.problem)
    pair_cost = kernels.tuning.dense_pair(min(stalled.depth, kernels.problem.span))
    return (stop - start) * stalled.block.width * pair_cost


def _enumerate(kernels: Kernels, stalled: Stalled) -> None:
    """Compare every pair of a block, and log that."""
    kernels.meter.require(_dense_cost(kernels, stalled))
    outputs = stalled.block.outputs(kernels.problem)
    runs = stalled.block.runs(kernels.problem)
    for run in runs:
        kernels.enumerate(outputs, run, stalled.slope)
    kernels.records.append(Enumerate(outputs, runs))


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
