"""Choose the floor of the window that logs a sweep, so that it is quick to check.

Once every output is right, a window with any floor holds (Lemma R4). A higher floor leaves the
checker fewer pairs to list, and more outputs to enumerate.
"""

import numpy as np

from ...exact import Array
from ..entries import is_machine_integer
from ..problem import Problem
from ..runtime import costs
from ..runtime.costs import Tuning


def _sample(entries: Array) -> Array:
    # An even step could keep to a few columns of an array whose rows have even length.
    odd_step = (len(entries) // costs.FLOOR_SAMPLE) | 1
    return entries[::odd_step].astype(np.int64)


def cheapest_floor(problem: Problem, best: Array, finite: int, tuning: Tuning) -> int:
    """Return a floor for these outputs, where x has `finite` entries. 0 lists every finite pair."""
    if finite < costs.LEAST_FLOOR_ENTRIES or not is_machine_integer(problem.x.dtype):
        return 0
    x = np.sort(_sample(problem.x))  # so that the searches of y move through it in order
    y = np.sort(_sample(problem.y))
    dense_output = finite * tuning.sweep_pair

    def cost(floor: int) -> float:
        """Predict the cost of listing the pairs above a floor, and enumerating outputs below."""
        share_reaching = 1 - np.searchsorted(y, floor - x).mean() / len(y)
        # For each pair of an output, another is listed that falls outside the strip.
        listing = 2 * share_reaching * problem.pairs() * tuning.scatter_pair
        low = np.flatnonzero(best + 1 < floor)
        distances = np.diff(low, prepend=-costs.NEAR_OUTPUTS - 1)
        groups = np.count_nonzero(distances > costs.NEAR_OUTPUTS)
        scanning = groups * costs.SCANS_PER_GROUP * len(problem.x) * tuning.entry
        return float(listing + scanning + len(low) * dense_output)

    rising = np.sort(best)
    floors = [max(0, int(rising[int(share * len(best))]) + 1) for share in costs.LOW_SHARES]
    least_cost, floor = min((cost(floor), floor) for floor in set(floors))
    return floor if costs.LEAST_FLOOR_GAIN * least_cost < problem.count * dense_output else 0
