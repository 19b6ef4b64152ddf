"""Find pairs that attain given sums.

A product finds each maximum without finding the pair that attains it, and it can miss a maximum
that is below its floor. Both are made up for here.
"""

import numpy as np

from ...errors import MaxconError
from ...exact import Array
from ..problem import NO_PAIR, NO_WITNESS, Problem, clip_indices
from ..runtime import costs


def pair_sums(problem: Problem, output: int) -> tuple[Array, int]:
    """Return every sum at one output, and the index in x of the first."""
    start, stop = clip_indices((output, output + 1), (0, len(problem.x)), len(problem.y))
    partners = problem.y[output - stop + 1 : output - start + 1]
    return problem.x[start:stop] + partners[::-1], start


def attain(problem: Problem, outputs: Array, ceilings: Array) -> tuple[Array, Array]:
    """Return the maximum and a witness for each of `outputs`.

    No pair of an output exceeds its ceiling, so any pair that reaches the ceiling is a witness.
    Each round enumerates a batch of outputs, and then guesses witnesses for the rest.
    """
    values = ceilings.copy()
    witnesses = np.full(len(outputs), NO_WITNESS, np.int32)
    pending = np.arange(len(outputs))
    batch = 1
    while len(pending):
        pending_before = len(pending)
        middle = len(pending) // 2
        enumerated = pending[middle : middle + batch].tolist()
        for place in enumerated:
            sums, start = pair_sums(problem, int(outputs[place]))
            values[place] = max(NO_PAIR, sums.max())
            witnesses[place] = start + sums.argmax()
        pending = pending[witnesses[pending] == NO_WITNESS]

        # An entry that is best for one output is often best for many. With step 0 the guess keeps
        # the anchor's entry of x. With step 1 the index moves with the output, to keep that of y.
        anchor = enumerated[0]
        index = int(witnesses[anchor])
        for step in 0, 1:
            indices = index + step * (outputs[pending] - outputs[anchor])
            reached = _reaches(problem, outputs[pending], indices, ceilings[pending])
            witnesses[pending[reached]] = indices[reached]
            pending = pending[~reached]

        # Where guessing costs more than it saves, enumerate more outputs between guesses.
        guessed = pending_before - len(pending) - len(enumerated)
        saved = guessed * len(problem.x) * costs.DIAGONAL_PAIR
        spent = pending_before * costs.WITNESS_GUESS
        batch = 1 if saved > spent else 2 * batch
    return values, np.where(values == NO_PAIR, NO_WITNESS, witnesses)


def _reaches(problem: Problem, outputs: Array, indices: Array, sums: Array) -> Array:
    """Tell for each output whether the pair with the given index exists and has the given sum."""
    partners = outputs - indices
    has_x = (indices >= 0) & (indices < len(problem.x))
    has_y = (partners >= 0) & (partners < len(problem.y))
    found = problem.x.take(indices, mode="clip") + problem.y.take(partners, mode="clip")
    return has_x & has_y & (found == sums)


def complete_witnesses(problem: Problem, values: Array, witnesses: Array) -> Array:
    """Return `witnesses` with one for every finite output."""
    places = np.flatnonzero((witnesses == NO_WITNESS) & (values != NO_PAIR))
    maxima, found = attain(problem, problem.first + places, values[places])
    if (maxima != values[places]).any():
        raise MaxconError(
            "a product disagrees with direct enumeration; the result must not be used"
        )
    completed = witnesses.copy()
    completed[places] = found
    return completed
