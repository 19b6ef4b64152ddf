"""Price the product rule for a problem, and cut it into products that fit the memory."""

import math
from dataclasses import dataclass

import numpy as np

from ..entries import is_machine_integer
from ..problem import Part, Problem, clip_indices
from ..runtime import costs
from ..runtime.costs import Tuning
from ..tiles.probe import spread
from .factors import factors
from .packed import slot_bits
from .witnesses import pair_sums


@dataclass(frozen=True)
class ProductPlan:
    """How the product rule would solve a problem, and its modelled cost."""

    floor: int  # Entries that cannot be in a sum this high are left out.
    piece: int  # outputs, and indices, in one product
    cost: float

    def parts(self, problem: Problem) -> list[Part]:
        """Cut a problem into squares of outputs by indices, one for each product."""
        parts = []
        first, stop = problem.outputs
        for start in range(first, stop, self.piece):
            outputs = start, min(start + self.piece, stop)
            low, high = clip_indices(outputs, (0, len(problem.x)), len(problem.y))
            for index in range(low, high, self.piece):
                indices = index, min(index + self.piece, high)
                parts.append(problem.part(outputs, indices))
        return parts


def _can_multiply(problem: Problem) -> bool:
    """Tell whether the entries are machine integers, and not the leading bits of longer ones."""
    return is_machine_integer(problem.x.dtype) and not problem.slack


def product_cost(problem: Problem, tuning: Tuning) -> float:
    """Return the cost of one product of everything, from the sizes alone."""
    if not _can_multiply(problem):
        return math.inf
    bits_per_output = (problem.span + 1) * len(problem.x).bit_length()
    return bits_per_output * (len(problem.x) + len(problem.y)) * tuning.product_bit


def plan_product(problem: Problem, tuning: Tuning) -> ProductPlan:
    """Return the cheapest product that should settle nearly every output."""
    if not _can_multiply(problem):
        return ProductPlan(floor=0, piece=0, cost=math.inf)
    whole = problem.part(problem.outputs).problem
    everything = _priced(whole, 0, tuning)
    floored = _priced(whole, _floor(problem, tuning), tuning)
    return floored if floored.cost < tuning.floor_gain * everything.cost else everything


def _floor(problem: Problem, tuning: Tuning) -> int:
    """Guess a floor from the maxima of a few outputs.

    A higher floor makes the product smaller. But an output that is more than 1 below the floor
    has to be enumerated, by the checker too, and one that is 1 below may need a witness.
    """
    start, stop = problem.outputs
    end_length = int(problem.count * costs.END_SHARE)
    middle = range(start + end_length, stop - end_length)
    sampled = []  # for each output, its maximum and the share of its pairs that attain it
    for output in spread(middle, tuning.floor_samples).tolist():
        sums, _ = pair_sums(problem, output)
        top = int(sums.max())
        tied_share = np.count_nonzero(sums == top) / len(sums)
        sampled.append((top, tied_share))
    sampled.sort()
    lowest, tied_share = sampled[0]
    low_quantile, _ = sampled[int(len(sampled) * costs.LONE_SHARE)]
    if lowest < low_quantile:
        # Few samples are this low, so some other outputs are probably lower still.
        return max(0, lowest - 1)
    if tied_share > tuning.common_ties:
        # So many pairs attain the lowest value that a witness for it is quick to find.
        return max(0, lowest + 1)
    return max(0, lowest)


def _priced(whole: Problem, floor: int, tuning: Tuning) -> ProductPlan:
    """Return the plan for one floor: a single product if that fits, and otherwise pieces."""
    slot = slot_bits(*factors(whole, floor))
    length = len(whole.x) + len(whole.y)
    if slot * length <= tuning.product_bits:
        return ProductPlan(floor, length, slot * length * tuning.product_bit)
    # A piece of s outputs and s indices takes s entries of x and 2s of y, so it has 3s slots.
    piece = tuning.product_bits // (3 * slot)
    if piece == 0:
        return ProductPlan(floor, piece, math.inf)
    pieces = max(whole.pairs() / piece**2, whole.count / piece)
    return ProductPlan(floor, piece, pieces * tuning.product_bits * tuning.product_bit)
