"""Solve a problem with no search: by all its pairs, or by those of its finite entries."""

import numpy as np

from ...prooflog.steps import Enumerate, Window
from ..entries import is_finite
from ..kernels import kernels_for
from ..problem import Problem, Solution
from ..runtime.costs import Tuning
from ..runtime.meter import Meter
from .floor import cheapest_floor


def solve_directly(problem: Problem, tuning: Tuning, meter: Meter) -> Solution:
    """Enumerate a whole problem (Lemma R2)."""
    kernels = kernels_for(problem, 1, tuning, meter)
    outputs = 0, problem.count
    run = 0, len(problem.x)
    kernels.enumerate(outputs, run)
    kernels.records.append(Enumerate(outputs, (run,)))
    return kernels.solution()


def solve_sparse(problem: Problem, tuning: Tuning, meter: Meter) -> Solution:
    """Enumerate the finite entries of x only. That is logged as a window (Lemma R4)."""
    kernels = kernels_for(problem, 1, tuning, meter)
    finite = np.flatnonzero(is_finite(problem.x)).astype(np.int32)
    kernels.sweep(finite)
    floor = cheapest_floor(problem, kernels.best, len(finite), tuning)
    kernels.records.append(Window((0, problem.count), ((0, len(problem.x)),), slope=0, floor=floor))
    return kernels.solution()
