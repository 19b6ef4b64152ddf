"""The inner loops. Each is written in NumPy, with a C++ twin beside it that does the same job."""

from ..problem import Problem
from ..runtime.costs import Tuning
from ..runtime.meter import Meter
from .backend import runs_compiled
from .compiled import CompiledKernels
from .interface import Kernels
from .twin import NumpyKernels

__all__ = ["Kernels", "kernels_for"]


def kernels_for(problem: Problem, size: int, tuning: Tuning, meter: Meter) -> Kernels:
    """Return the kernels for a problem whose tiles will have at most `size` a side."""
    if runs_compiled(problem.x.dtype):
        return CompiledKernels(problem, tuning, meter)
    return NumpyKernels(problem, size, tuning, meter)
