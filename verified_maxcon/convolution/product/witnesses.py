"""Find pairs that attain given sums. A product tells only sums, and only those that reach its floor."""

import numpy as np

from ...errors import MaxconError
from ...exact import Array
from ..problem import NO_PAIR, NO_WITNESS, Problem, clip_indices

# Nanoseconds for a pair of an output that is enumerated, and for a guess at one output.
DIAGONAL_PAIR = 0.35
TRIED_PAIR = 30.0


def pair_sums(problem: Problem, output: int) -> tuple[Array, int]:
    """Return every sum at one output, and the index in x of the first."""
    start, stop = clip_indices((output, output + 1), (0, len(problem.x)), len(problem.y))
    return problem.x[start:stop] + problem.y[output - stop + 1 : output - start + 1][::-1], start


def attain(problem: Problem, outputs: Array, ceilings: Array) -> tuple[Array, Array]:
    """Return the maximum and a witness for each of `outputs`, given sums that no pair exceeds."""
    values, witnesses = ceilings.copy(), np.full(len(outputs), NO_WITNESS, np.int32)
    pending, batch = np.arange(len(outputs)), 1
    while len(pending):
        middle = pending[len(pending) // 2 :][:batch].tolist()
        for place in middle:
            sums, start = pair_sums(problem, int(outputs[place]))
            values[place], witnesses[place] = max(NO_PAIR, sums.max()), start + sums.argmax()
        # An entry that is best for one output is often best for many. Try that less often if it is not.
        before, index = len(pending), int(witnesses[middle[0]])
        pending = pending[witnesses[pending] == NO_WITNESS]
        for along_x in False, True:
            indices = index + along_x * (outputs[pending] - outputs[middle[0]])
            reached = _reaches(problem, outputs[pending], indices, ceilings[pending])
            witnesses[pending[reached]], pending = indices[reached], pending[~reached]
        saved = (before - len(pending) - len(middle)) * len(problem.x) * DIAGONAL_PAIR
        batch = 1 if saved > before * TRIED_PAIR else 2 * batch
    return values, np.where(values == NO_PAIR, NO_WITNESS, witnesses)


def _reaches(problem: Problem, outputs: Array, indices: Array, sums: Array) -> Array:
    partners = outputs - indices
    inside = (
        (indices >= 0) & (indices < len(problem.x)) & (partners >= 0) & (partners < len(problem.y))
    )
    return inside & (
        problem.x.take(indices, mode="clip") + problem.y.take(partners, mode="clip") == sums
    )


def complete_witnesses(problem: Problem, values: Array, witnesses: Array) -> Array:
    """Return `witnesses` with one for every finite output."""
    witnesses, places = (
        witnesses.copy(),
        np.flatnonzero((witnesses == NO_WITNESS) & (values != NO_PAIR)),
    )
    found, witnesses[places] = attain(problem, problem.first + places, values[places])
    if (found != values[places]).any():
        raise MaxconError(
            "a product disagrees with direct enumeration; the result must not be used"
        )
    return witnesses
