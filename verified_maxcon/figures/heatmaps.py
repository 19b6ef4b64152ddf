"""Heat maps of the experiments. Colours grow lighter with the value, so they print in grey."""

from typing import Any

import numpy as np

from .. import experiments
from ..errors import InputError
from ..exact import Array
from ..experiments.kernels import positive_double
from .canvas import ORANGE, Axes, axes_or_new, require

COLOURS = "viridis"


def _heat(
    ax: Axes | None, x: Array, y: Array, table: Array, labels: tuple[str, str, str], **scale: Any
) -> Axes:
    """Draw table[j, i] at (x[i], y[j]). Each axis counts up in steps of its first value."""
    ax = axes_or_new(ax)
    extent = x[0] / 2, x[-1] + x[0] / 2, y[0] / 2, y[-1] + y[0] / 2
    image = ax.imshow(table, cmap=COLOURS, origin="lower", extent=extent, aspect="auto", **scale)
    clipped = bool(np.nanmin(table) < image.norm.vmin)
    ax.figure.colorbar(image, ax=ax, label=labels[2], extend="min" if clipped else "neither")
    ax.set(xlabel=labels[0], ylabel=labels[1])
    return ax


def plot_race(race: experiments.Race, *, ax: Axes | None = None) -> Axes:
    """Plot the result of `experiments.integers` or `experiments.uniform`.

    Crosses mark scores below 0.
    """
    require()
    if not isinstance(race, experiments.Race):
        raise InputError("race must be a result of experiments.integers or experiments.uniform")
    counts = np.arange(1, len(race.score) + 1)
    score = r"mean of $\log(\alpha + t^*_L - t^*_R) - \log\alpha$"
    ax = _heat(ax, counts, counts, race.score, ("length $n$", r"multiplicity $\mu$", score))
    rows, columns = np.nonzero(race.score < 0)
    if len(rows):
        ax.plot(columns + 1, rows + 1, "x", color=ORANGE, markersize=3, label="score below 0")
        ax.legend(loc="upper left", fontsize=9)
    ax.set_title(race.description)
    return ax


def plot_clusters(
    errors: experiments.ClusterErrors, *, successes: bool = False, ax: Axes | None = None
) -> Axes:
    """Plot the mean error from `experiments.clusters`, or the number of successes."""
    require()
    if not isinstance(errors, experiments.ClusterErrors):
        raise InputError("errors must be a result of experiments.clusters")
    table = errors.successes if successes else errors.mean_error
    meaning = rf"errors below $\epsilon$, of {errors.repetitions}" if successes else "mean error"
    top = errors.repetitions if successes else None
    ax = _heat(
        ax,
        errors.noises,
        errors.gaps,
        table,
        (r"noise $\epsilon$", "gap $g$", meaning),
        vmin=0,
        vmax=top,
    )
    ax.set_title(errors.description)
    return ax


def plot_subsum_errors(v: Any, *, log_base: Any = 100, ax: Axes | None = None) -> Axes:
    """Plot the error of L as the best sum of each length, for log t up to `log_base`."""
    require()
    u = positive_double(log_base, "log_base") * np.arange(1, 101) / 100
    errors = experiments.subsum_errors(v, u)
    top = errors.max() or 1.0
    least = top * 1e-4
    labels = r"$\log t$", "window length $k$", "$L$ minus the best sum"
    lengths = np.arange(1, len(errors) + 1)
    return _heat(
        ax, u, lengths, np.maximum(errors, least / 2), labels, norm="log", vmin=least, vmax=top
    )
