"""Plots, drawn with matplotlib (the `plot` extra). Importing this package does not import matplotlib."""

from .applications import plot_service, plot_subsums
from .canvas import require, save

__all__ = ["plot_service", "plot_subsums", "require", "save"]
