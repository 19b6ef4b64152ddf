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
    floor: int
    piece: int  # outputs, and indices, in one product
    cost: float

    def parts(self, problem: Problem) -> list[Part]:
        parts = []
        for start in range(*problem.outputs, self.piece):
            outputs = start, min(start + self.piece, problem.outputs[1])
            low, high = clip_indices(outputs, (0, len(problem.x)), len(problem.y))
            for index in range(low, high, self.piece):
                parts.append(problem.part(outputs, (index, min(index + self.piece, high))))
        return parts


def _can_multiply(problem: Problem) -> bool:
    return is_machine_integer(problem.x.dtype) and not problem.slack


def product_cost(problem: Problem, tuning: Tuning) -> float:
    """Return the cost of one product of everything, from the sizes alone."""
    if not _can_multiply(problem):
        return math.inf
    slot = (problem.span + 1) * len(problem.x).bit_length()
    return slot * (len(problem.x) + len(problem.y)) * tuning.product_bit


def plan_product(problem: Problem, tuning: Tuning) -> ProductPlan:
    """Return the cheapest product that should settle nearly every output."""
    if not _can_multiply(problem):
        return ProductPlan(0, 0, math.inf)
    whole = problem.part(problem.outputs).problem
    everything = _priced(whole, 0, tuning)
    floored = _priced(whole, _floor(problem, tuning), tuning)
    return floored if floored.cost < tuning.floor_gain * everything.cost else everything


def _floor(problem: Problem, tuning: Tuning) -> int:
    """Return a floor that nearly every output should reach, or miss by 1 with pairs to spare."""
    start, stop = problem.outputs
    margin = int(problem.count * costs.END_SHARE)
    sampled = []
    for output in spread(range(start + margin, stop - margin), tuning.floor_samples).tolist():
        sums, _ = pair_sums(problem, output)
        top = int(sums.max())
        sampled.append((top, np.count_nonzero(sums == top) / len(sums)))
    sampled.sort()
    lowest, tied_share = sampled[0]
    if lowest < sampled[int(len(sampled) * costs.LONE_SHARE)][0]:
        return max(0, lowest - 1)
    return max(0, lowest + 1 if tied_share > tuning.common_ties else lowest)


def _priced(whole: Problem, floor: int, tuning: Tuning) -> ProductPlan:
    slot = slot_bits(*factors(whole, floor))
    length = len(whole.x) + len(whole.y)
    if slot * length <= tuning.product_bits:
        return ProductPlan(floor, length, slot * length * tuning.product_bit)
    # A piece of s outputs and s indices takes 2s entries of y.
    piece = tuning.product_bits // (3 * slot)
    pieces = max(whole.pairs() / piece**2, whole.count / piece) if piece else math.inf
    return ProductPlan(floor, piece, pieces * tuning.product_bits * tuning.product_bit)
