"""Make and save figures, leaving matplotlib's global settings alone."""

import importlib.util
import sys
from pathlib import Path
from typing import Any

from ..errors import InputError, MaxconError
from ..files import FilePath, atomic_path

# matplotlib is optional, so its types cannot be named where users' type checkers would look for
# them.
Axes = Any
Figure = Any

FORMATS = ("png", "pdf", "svg", "eps", "jpg", "jpeg", "tif", "tiff", "webp")
PANEL = (6.4, 4.2)  # inches
DOTS_PER_INCH = 130

# Okabe and Ito's colours, which colour-blind readers can tell apart. Dashes tell the lines apart
# when printed in grey.
BLUE, RED, GREEN, ORANGE, PURPLE, SKY = (
    "#0072B2",
    "#D55E00",
    "#009E73",
    "#E69F00",
    "#CC79A7",
    "#56B4E9",
)
BLACK, GREY, PALE = "#000000", "#666666", "#C4DFF0"
_COLOURS = (BLUE, RED, GREEN, BLACK, PURPLE, ORANGE)
_DASHES = (
    "-",
    (0, (5, 2)),
    (0, (6, 1.5, 1, 1.5)),
    (0, (1, 1.2)),
    (0, (4, 1, 1, 1, 1, 1)),
    (0, (10, 2)),
)


def pen(index: int) -> dict[str, Any]:
    """Return the colour and dashes of a plot's curve number `index`."""
    return {"color": _COLOURS[index % 6], "linestyle": _DASHES[index % 6], "linewidth": 1.8}


def require(path: FilePath | None = None) -> None:
    """Raise an error now if matplotlib is missing, or cannot write the format of `path`."""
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


def new_figure(size: tuple[float, float] = PANEL) -> Figure:
    """Return a figure, which `pyplot.show` will show if the caller has imported pyplot."""
    pyplot = sys.modules.get("matplotlib.pyplot")
    return pyplot.figure(figsize=size, layout="constrained") if pyplot else blank_figure(size)


def axes_or_new(ax: Axes | None) -> Axes:
    return new_figure().add_subplot() if ax is None else ax


def finish(ax: Axes, x_label: str, y_label: str, legend: str | None = "best") -> Axes:
    """Label the axes, and add a grid and a legend."""
    ax.set(xlabel=x_label, ylabel=y_label)
    ax.grid(color="0.9", linewidth=0.6)
    ax.set_axisbelow(True)
    if legend:
        ax.legend(loc=legend, fontsize=9, handlelength=3.2, framealpha=0.95)
    return ax


def save(ax_or_figure: Axes | Figure, path: FilePath) -> None:
    """Write the whole figure atomically, in the format that the suffix names, and close it."""
    require(path)
    figure = (
        ax_or_figure[0] if isinstance(ax_or_figure, list) else ax_or_figure
    )  # as from `plot_tropical`
    while figure.figure is not figure:
        figure = figure.figure
    try:
        with atomic_path(path) as scratch:
            figure.savefig(scratch, format=_format_of(path), dpi=DOTS_PER_INCH)
    finally:
        if pyplot := sys.modules.get("matplotlib.pyplot"):
            pyplot.close(figure)
