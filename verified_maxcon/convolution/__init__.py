"""The solver: one file for each rule, and a planner that chooses among them."""

from .options import Options
from .solver import Convolution, convolve

__all__ = ["Convolution", "Options", "convolve"]
