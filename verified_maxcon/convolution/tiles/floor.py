"""Choose the floor of the window that logs a sweep, so that it is quick to check.

Once every output is right, a window with any floor holds (Lemma R4). A higher floor leaves the
checker fewer pairs to list, and more outputs to enumerate.
"""

import numpy as np

from ...exact import Array
from ..entries import is_machine_integer
from ..problem import Problem
from ..runtime.costs import Tuning

LEAST_ENTRIES = 4096  # of x. Comparing all the pairs of fewer costs less than sorting for a window.
SAMPLE = 2**14  # entries of each vector, from which the pairs that reach a floor are counted
LOW_SHARES = (0, 0.001, 0.003, 0.01, 0.02, 0.04, 0.08)  # of the outputs, that may be under it
NEAR = 16  # The checker enumerates low outputs together if they are this close.
SCANS_PER_GROUP = 20  # of x and y, to start on such a group
LEAST_GAIN = 4  # A checker skips many entries of a dense loop too, so a smaller gain may be a loss.


def cheapest_floor(problem: Problem, best: Array, finite: int, tuning: Tuning) -> int:
    """Return a floor for these outputs, where x has `finite` entries. 0 lists every finite pair."""
    if finite < LEAST_ENTRIES or not is_machine_integer(problem.x.dtype):
        return 0
    # Odd steps do not keep to a few columns of an array whose rows have even length.
    x = problem.x[:: len(problem.x) // SAMPLE | 1].astype(np.int64)
    y = np.sort(problem.y[:: len(problem.y) // SAMPLE | 1]).astype(np.int64)
    dense_output = finite * tuning.sweep_pair

    def cost(floor: int) -> float:
        share_reaching = 1 - np.searchsorted(y, floor - x).mean() / len(y)
        # For each pair of an output, another is listed that falls outside the strip.
        listing = 2 * share_reaching * problem.pairs() * tuning.scatter_pair
        low = np.flatnonzero(best + 1 < floor)
        groups = np.count_nonzero(np.diff(low, prepend=-NEAR - 1) > NEAR)
        scanning = groups * SCANS_PER_GROUP * len(problem.x) * tuning.entry
        return float(listing + scanning + len(low) * dense_output)

    rising = np.sort(best)
    floors = [max(0, int(rising[int(share * len(best))]) + 1) for share in LOW_SHARES]
    least_cost, floor = min((cost(floor), floor) for floor in set(floors))
    return floor if LEAST_GAIN * least_cost < problem.count * dense_output else 0
