"""Heat maps of the experiments. Colours grow lighter with the value, so they print in grey."""

from __future__ import annotations

import re
from typing import Any

import numpy as np

from .. import experiments
from ..aliases import Number, Vector
from ..errors import InputError
from ..exact import Array, entries_of
from ..experiments.kernels import positive_double
from ..experiments.noise import RULES
from . import style
from .canvas import Axes, axes_or_new, finish, require
from .titles import name_vector

COLOURS = "viridis"
FIRST_ROW_SHARE = 0.3  # of the height of a race's plot
# By default the ticks of a race would change as the layout moves its parts, and so outgrow their
# margins. This many intervals are allowed whatever the size.
TICKS = 5
BASES = 100  # columns in the plot of the subsums' errors
DECADES = 4  # of those errors that the colours tell apart

_RULE_TITLES = {
    RULES["ratio"]: r"$R$ at $t = (4g/\epsilon)^{1/g}$",
    RULES["ratio-guarded"]: r"$R$ at $t = \max(e, 4g/\epsilon)^{1/g}$",
    RULES["logsumexp"]: r"$L$ at the $t$ for $N = 5$, $\mu = 1$",
    RULES["logsumexp-all"]: r"$L$ at the $t$ for $N = 100$, $\mu = 20$",
}


def _draw_table(ax: Axes, x: Array, y: Array, table: Array, meaning: str, **scale: Any) -> Axes:
    """Draw table[j, i] at (x[i], y[j]), with a colour bar that is labelled with its `meaning`.

    Both x and y count up in steps of their first value. `scale` is passed to `imshow`. The
    result is the axes of the colour bar.
    """
    half_width = x[0] / 2
    half_height = y[0] / 2
    extent = (half_width, x[-1] + half_width, half_height, y[-1] + half_height)
    image = ax.imshow(table, cmap=COLOURS, origin="lower", extent=extent, aspect="auto", **scale)
    is_clipped = np.nanmin(table) < image.norm.vmin
    extend = "min" if is_clipped else "neither"
    return ax.figure.colorbar(image, ax=ax, label=meaning, extend=extend).ax


def _axes_below(ax: Axes) -> Axes:
    """Give the lower part of the axes' place to new axes, which share the horizontal scale."""
    cell = ax.get_subplotspec()
    if cell is None:  # The user placed the axes by their coordinates.
        left, bottom, width, height = ax.get_position().bounds
        taken = FIRST_ROW_SHARE * height
        ax.set_position((left, bottom + taken, width, height - taken))
        return ax.figure.add_axes((left, bottom, width, 0.9 * taken), sharex=ax)
    rows = cell.subgridspec(2, 1, height_ratios=[1 - FIRST_ROW_SHARE, FIRST_ROW_SHARE])
    ax.set_subplotspec(rows[0])
    return ax.figure.add_subplot(rows[1], sharex=ax)


def _draw_first_row(ax: Axes, lengths: Array, scores: Array) -> None:
    """Draw the scores for multiplicity 1 as bars, each in the colour of the estimate it favours."""
    edges = np.append(lengths - 0.5, lengths[-1] + 0.5)
    ax.stairs(np.maximum(scores, 0), edges, fill=True, color=style.RATIO.colour)
    ax.stairs(np.minimum(scores, 0), edges, fill=True, color=style.LOGSUMEXP.colour)
    ax.axhline(0, color=style.GREY, linewidth=0.8)
    ax.use_sticky_edges = False
    ax.margins(y=0.1)
    ax.locator_params(axis="y", nbins=TICKS)
    finish(ax, "length $n$", r"score, $\mu = 1$", None)


def plot_race(race: experiments.Race, *, ax: Axes | None = None) -> Axes:
    """Plot by how much R beats L, for each length and multiplicity, as in Figures 14 and 15.

    A positive score favours R, and a negative one favours L. In the paper's experiments L wins
    only where the multiplicity is 1, so that row is drawn again as bars beneath the heat map. A
    cross marks a negative score in any other row.

    Parameters
    ----------
    race : Race
        A result of `experiments.integers` or `experiments.uniform`.
    ax : matplotlib.axes.Axes, optional
        Where to draw. These axes shrink to make room for the bars. By default a new figure is made.

    Returns
    -------
    matplotlib.axes.Axes
        The axes of the heat map.

    Raises
    ------
    InputError
        If `race` is anything else.

    Examples
    --------
    >>> plot_race(experiments.integers(10, length=5, repetitions=2)).get_title()
    'integers, $M = 10$'
    """
    require()
    if not isinstance(race, experiments.Race):
        raise InputError("race must be a result of experiments.integers or experiments.uniform")
    counts = np.arange(1, len(race.score) + 1)
    ax = axes_or_new(ax)
    colour_bar = _draw_table(ax, counts, counts, race.score, "score")
    colour_bar.locator_params(axis="y", nbins=TICKS)
    rows, columns = np.nonzero(race.score[1:] < 0)
    ax.plot(counts[columns], counts[1:][rows], "x", color=style.LOGSUMEXP.colour, markersize=3)
    ax.locator_params(integer=True, min_n_ticks=1)
    ax.tick_params(labelbottom=False)
    ax.set_ylabel(r"multiplicity $\mu$")
    # A description ends in a formula, such as "M = 10" or "1/n".
    ax.set_title(re.sub(r"((M = )?\S+)$", r"$\1$", race.description))

    first_row = _axes_below(ax)
    _draw_first_row(first_row, counts, race.score[0])
    # The multiplicity never exceeds the length, so the upper left of the heat map is empty.
    ax.legend(
        first_row.patches,
        ["bar favours $R$", "bar favours $L$"],
        title="score: the mean of\n" r"$\log(\alpha + t^*_L - t^*_R) - \log\alpha$",
        loc="upper left",
        alignment="left",
        frameon=False,
        fontsize=8,
        title_fontsize=8,
        handlelength=1,
        labelspacing=0.3,
    )
    return ax


def plot_clusters(
    errors: experiments.ClusterErrors, *, successes: bool = False, ax: Axes | None = None
) -> Axes:
    """Plot the error on noisy measurements, for each noise and gap, as in Figures 16 and 17.

    Parameters
    ----------
    errors : ClusterErrors
        A result of `experiments.clusters`.
    successes : bool
        Whether to show how many trials had an error below the noise, in place of the mean error.
    ax : matplotlib.axes.Axes, optional
        Where to draw. By default a new figure is made.

    Returns
    -------
    matplotlib.axes.Axes
        The axes that were drawn on.

    Raises
    ------
    InputError
        If `errors` is anything else.

    Examples
    --------
    >>> plot_clusters(experiments.clusters(resolution=4, repetitions=2)).get_ylabel()
    'gap $g$'
    """
    require()
    if not isinstance(errors, experiments.ClusterErrors):
        raise InputError("errors must be a result of experiments.clusters")
    if successes:
        table = errors.successes
        meaning = rf"trials with error below $\epsilon$, of {errors.repetitions}"
        greatest = errors.repetitions
    else:
        table = errors.mean_error
        meaning = "mean error"
        greatest = None
    ax = axes_or_new(ax)
    _draw_table(ax, errors.noises, errors.gaps, table, meaning, vmin=0, vmax=greatest)
    ax.set(xlabel=r"noise $\epsilon$", ylabel="gap $g$")
    ax.set_title(_RULE_TITLES.get(errors.description, errors.description))
    return ax


def plot_subsum_errors(v: Vector, *, log_base: Number = 100, ax: Axes | None = None) -> Axes:
    """Plot the error of L as an estimate of the greatest sum of each length, as in Figure 18.

    Parameters
    ----------
    v : Vector
        Finite numbers, whose consecutive entries are summed.
    log_base : Number
        The greatest value of log t to show.
    ax : matplotlib.axes.Axes, optional
        Where to draw. By default a new figure is made.

    Returns
    -------
    matplotlib.axes.Axes
        The axes that were drawn on.

    Raises
    ------
    InputError
        If an entry is not a finite number, or `log_base` is not positive.
    LimitError
        If v exceeds a limit of `experiments.subsum_errors`.

    Examples
    --------
    >>> plot_subsum_errors([3, 1, 4, 1, 5], log_base=10).get_ylabel()
    'window length $k$'
    """
    require()
    vector = entries_of(v, "v")
    log_bases = positive_double(log_base, "log_base") * np.arange(1, BASES + 1) / BASES
    errors = experiments.subsum_errors(vector, log_bases)
    greatest = errors.max() or 1.0
    least = greatest / 10**DECADES
    # A logarithmic scale has no colour for 0, so smaller errors are put just below the scale.
    table = np.maximum(errors, least / 2)
    lengths = np.arange(1, len(errors) + 1)
    meaning = "$L$ minus the greatest sum"
    ax = axes_or_new(ax)
    _draw_table(ax, log_bases, lengths, table, meaning, norm="log", vmin=least, vmax=greatest)
    ax.set(xlabel=r"$\log t$", ylabel="window length $k$")
    name_vector(ax, list(vector))
    return ax
