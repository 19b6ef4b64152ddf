"""Find the pairs behind outputs that a product gave, since a product tells only the sum."""

import numpy as np

from ..errors import MaxconError
from ..exact import Array
from . import costs
from .problem import NO_PAIR, NO_WITNESS, Problem, clip_indices


def best_pair(problem: Problem, output: int) -> tuple[int, int]:
    """Return the greatest sum at one output, and its index in x (Lemma R2)."""
    start, stop = clip_indices((output, output + 1), (0, len(problem.x)), len(problem.y))
    sums = problem.x[start:stop] + problem.y[output - stop + 1 : output - start + 1][::-1]
    place = int(sums.argmax())
    return max(NO_PAIR, int(sums[place])), start + place


def complete_witnesses(problem: Problem, values: Array, witnesses: Array) -> Array:
    """Return `witnesses` with one for every finite output."""
    witnesses = witnesses.copy()
    pending, batch = np.flatnonzero((witnesses == NO_WITNESS) & (values != NO_PAIR)), 1
    while len(pending):
        middle = pending[len(pending) // 2 :][:batch].tolist()
        for place in middle:
            value, witnesses[place] = best_pair(problem, problem.first + place)
            if value != values[place]:
                raise MaxconError(f"output {problem.first + place} disagrees with direct enumeration")
        # An entry that is best for one output is often best for many. Try that less often if it is not.
        outputs, index = problem.first + pending, int(witnesses[middle[0]])
        for indices in np.full(len(pending), index), outputs - (problem.first + middle[0] - index):
            attained = _attains(problem, outputs, indices, values[pending])
            witnesses[pending[attained]] = indices[attained]
        before, pending = len(pending), pending[witnesses[pending] == NO_WITNESS]
        saved = (before - len(pending) - len(middle)) * len(problem.x) * costs.TUNING.diagonal_pair
        batch = 1 if saved > before * costs.TUNING.sort_entry else 2 * batch
    return witnesses


def _attains(problem: Problem, outputs: Array, indices: Array, values: Array) -> Array:
    partners = outputs - indices
    inside = (indices >= 0) & (indices < len(problem.x)) & (partners >= 0) & (partners < len(problem.y))
    return inside & (problem.x.take(indices, mode="clip") + problem.y.take(partners, mode="clip") == values)
