"""The solver: a package for each family of rules, and a planner that chooses among them."""

from .kernels.backend import backend
from .options import Options
from .solver import Convolution, convolve

__all__ = ["Convolution", "Options", "backend", "convolve"]
