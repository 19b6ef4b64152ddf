"""Price the product rule for a problem, and cut it into products that fit the memory."""

import math
from dataclasses import dataclass

import numpy as np

from ..problem import Part, Problem, clip_indices
from ..runtime.costs import Tuning
from ..tiles.probe import spread
from .literal import factors
from .packed import slot_bits
from .witnesses import pair_sums

FLOOR_SAMPLES = 48
COMMON_TIES = (
    1 / 16
)  # with this share of the pairs at the maximum, a few entries attain nearly every output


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
            parts += [
                problem.part(outputs, (i, min(i + self.piece, high)))
                for i in range(low, high, self.piece)
            ]
        return parts


def product_cost(problem: Problem, tuning: Tuning) -> float:
    """Return the cost of one product of everything, from the sizes alone."""
    digits = min(problem.span + 1, 2**64)
    return (
        digits
        * len(problem.x).bit_length()
        * (len(problem.x) + len(problem.y))
        * tuning.product_bit
    )


def plan_product(problem: Problem, tuning: Tuning) -> ProductPlan:
    """Return the cheapest product that should settle nearly every output."""
    if problem.x.dtype == object:
        return ProductPlan(0, 0, math.inf)
    whole, margin = problem.part(problem.outputs).problem, problem.count // 64
    samples = spread(
        range(problem.first + margin, problem.outputs[1] - margin), FLOOR_SAMPLES
    ).tolist()
    everything, windowed = (
        _priced(whole, 0, tuning),
        _priced(whole, _floor(problem, samples), tuning),
    )
    # With a floor, some outputs may be left to enumerate, so it must earn its place.
    return windowed if windowed.cost < 0.7 * everything.cost else everything


def _floor(problem: Problem, samples: list[int]) -> int:
    """Return a floor that nearly every output should reach, or miss by 1 with many pairs to spare."""
    diagonals = (pair_sums(problem, output)[0] for output in samples)
    sampled = sorted((int(sums.max()), float(np.mean(sums == sums.max()))) for sums in diagonals)
    lowest, share = sampled[0]
    if lowest < sampled[len(sampled) // 8][0]:
        return max(0, lowest - 1)  # it stands alone, so some outputs are likely to be lower still
    return max(0, lowest + (share > COMMON_TIES))


def _priced(whole: Problem, floor: int, tuning: Tuning) -> ProductPlan:
    slot, length = slot_bits(*factors(whole, floor)), len(whole.x) + len(whole.y)
    if slot * length <= tuning.product_bits:
        return ProductPlan(floor, length, slot * length * tuning.product_bit)
    # A piece of s outputs and s indices takes 2s entries of y.
    piece = tuning.product_bits // (3 * slot)
    pieces = max(whole.pairs() / piece**2, whole.count / piece) if piece else math.inf
    return ProductPlan(floor, piece, pieces * tuning.product_bits * tuning.product_bit)
