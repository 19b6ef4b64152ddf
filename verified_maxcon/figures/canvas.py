"""Make and save figures, leaving matplotlib's global settings alone."""

from __future__ import annotations

import importlib.util
import sys
from pathlib import Path
from typing import TYPE_CHECKING, Any, Literal

from ..errors import InputError, MaxconError
from ..files import FilePath, atomic_path

if TYPE_CHECKING:
    from matplotlib.axes import Axes as Axes
    from matplotlib.figure import Figure as Figure
else:
    # matplotlib is optional and slow to import, so only editors and type checkers see its types.
    Axes = Figure = Any

LegendPlace = Literal["best", "upper left", "upper right", "lower left", "lower right"]

FORMATS = ("png", "pdf", "svg", "eps", "jpg", "jpeg", "tif", "tiff", "webp")
ONE_PLOT = (6.0, 4.0)  # width and height, in inches
DOTS_PER_INCH = 300


def require(path: FilePath | None = None) -> None:
    """Confirm that a picture can be drawn, before any long work that leads to one.

    Parameters
    ----------
    path : str or path, optional
        The name under which the picture will be saved. Only its suffix is examined.

    Raises
    ------
    InputError
        If `save` does not know the suffix.
    MaxconError
        If matplotlib is not installed.

    Examples
    --------
    >>> require("amoeba.pdf")
    """
    if path is not None:
        _format_of(path)
    if importlib.util.find_spec("matplotlib") is None:
        raise MaxconError(
            'drawing needs matplotlib; install the plot extra, "verified-maxcon[plot]"'
        )


def _format_of(path: FilePath) -> str:
    suffix = Path(path).suffix.lower().removeprefix(".")
    if suffix not in FORMATS:
        raise InputError(f"{path}: the name of a picture must end in one of .{', .'.join(FORMATS)}")
    return suffix


def blank_figure(size: tuple[float, float]) -> Figure:
    """Return a figure that no window or backend knows about."""
    require()
    import matplotlib.figure

    return matplotlib.figure.Figure(figsize=size, layout="constrained")


def new_figure(size: tuple[float, float] = ONE_PLOT) -> Figure:
    """Return a figure, which `pyplot.show` will show if the caller has imported pyplot."""
    pyplot = sys.modules.get("matplotlib.pyplot")
    if pyplot is None:
        return blank_figure(size)
    return pyplot.figure(figsize=size, layout="constrained")


def axes_or_new(ax: Axes | None) -> Axes:
    """Return the user's axes, or those of a new figure."""
    return new_figure().add_subplot() if ax is None else ax


def finish(ax: Axes, x_label: str, y_label: str, legend: LegendPlace | None = "best") -> Axes:
    """Label the axes and add a grid. `legend` is where the legend goes, or None for no legend."""
    ax.set(xlabel=x_label, ylabel=y_label)
    ax.grid(color="0.9", linewidth=0.6)
    ax.set_axisbelow(True)
    if legend:
        ax.legend(loc=legend, fontsize=9, handlelength=3.6, labelspacing=0.3, framealpha=0.95)
    return ax


def _whole_figure(part: Any) -> Figure:
    """Return the figure that holds some axes, a list of axes, or a subfigure."""
    if isinstance(part, list):
        part = part[0]
    # Only a whole figure is its own `figure`.
    while part.figure is not part:
        part = part.figure
    return part


def save(ax_or_figure: Axes | Figure | list[Axes], path: FilePath) -> None:
    """Write a whole figure at 300 dots per inch, and close it.

    If the writing fails, an older file of the same name is left as it was.

    Parameters
    ----------
    ax_or_figure : Axes, list of Axes, or Figure
        What one of the plotting functions returned, or the figure itself.
    path : str or path
        The file. Its suffix chooses the format: png, pdf, svg, eps, jpg, jpeg, tif, tiff or webp.

    Raises
    ------
    InputError
        If the suffix is none of those.
    OSError
        If the file cannot be written.

    Examples
    --------
    >>> import pathlib, tempfile
    >>> from verified_maxcon.figures import plot_polygon
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     save(plot_polygon([0, 1, 3]), pathlib.Path(folder, "polygon.svg"))
    """
    require(path)
    figure = _whole_figure(ax_or_figure)
    try:
        with atomic_path(path) as scratch:
            figure.savefig(scratch, format=_format_of(path), dpi=DOTS_PER_INCH)
    finally:
        if pyplot := sys.modules.get("matplotlib.pyplot"):
            pyplot.close(figure)
