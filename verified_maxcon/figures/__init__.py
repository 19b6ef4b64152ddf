"""Plots of the paper's quantities, for its own examples or for yours. See docs/figures.md.

They need matplotlib, from the `plot` extra, which is imported on first use. Without it, each
function raises `MaxconError`.
"""

from .applications import plot_service, plot_service_errors, plot_subsums
from .canvas import require, save
from .contour import plot_cauchy_contour, plot_cauchy_error
from .convergence import plot_convergence, plot_multiplicity, plot_pnorm, plot_second_gap
from .gallery import draw_all
from .geometry import plot_amoeba, plot_fan, plot_polygon, plot_slopes, plot_tropical
from .heatmaps import plot_clusters, plot_race, plot_subsum_errors
from .magnitudes import plot_magnitudes

__all__ = [
    "draw_all",
    "plot_amoeba",
    "plot_cauchy_contour",
    "plot_cauchy_error",
    "plot_clusters",
    "plot_convergence",
    "plot_fan",
    "plot_magnitudes",
    "plot_multiplicity",
    "plot_pnorm",
    "plot_polygon",
    "plot_race",
    "plot_second_gap",
    "plot_service",
    "plot_service_errors",
    "plot_slopes",
    "plot_subsum_errors",
    "plot_subsums",
    "plot_tropical",
    "require",
    "save",
]


def __dir__() -> list[str]:
    return sorted(__all__)
