"""Plots of the Newton polygon, the amoeba and the tropical fan of the curve y = F(t).

F(t) is the sum of t^entry over a vector of integers. The amoeba and the fan lie in the plane of
u = log|t| and s = log|y|.
"""

from __future__ import annotations

import math
from collections.abc import Sequence

import numpy as np

from .. import tropical
from ..aliases import Number, Vector
from ..errors import InputError
from ..exact import Array, ExactVector, as_vector
from ..experiments.kernels import positive_double, ratio_error
from ..tropical.laurent import base_of, integer_entries, laurent_of
from . import style
from .canvas import Axes, LegendPlace, axes_or_new, finish, new_figure, require
from .titles import name_vector, vector_title

SAMPLES = 301  # evenly spaced along the amoeba
FEW_TENTACLES = 24  # up to this many vertical tentacles each get extra samples and a bold line
THREE_PLOTS = (10.0, 3.6)  # width and height, in inches


def _read(v: Vector) -> ExactVector:
    require()
    return as_vector(v, "v")


def plot_polygon(v: Vector, *, ax: Axes | None = None) -> Axes:
    """Plot the Newton polygon of y - F(t), with a dot for each of its terms.

    Parameters
    ----------
    v : Vector
        Integers, which are the exponents of F. An entry of -inf is no entry.
    ax : matplotlib.axes.Axes, optional
        Where to draw. By default a new figure is made.

    Returns
    -------
    matplotlib.axes.Axes
        The axes that were drawn on.

    Raises
    ------
    InputError
        If an entry is not an integer.
    LimitError
        If v exceeds a limit of `verified_maxcon.tropical`.

    Examples
    --------
    >>> plot_polygon([0, 1, 3]).get_xlabel()
    'exponent of $t$'
    """
    vector = _read(v)
    laurent = laurent_of(vector)
    vertices = np.array(tropical.newton_polygon([laurent.least, laurent.greatest]), float)
    exponents = laurent.least + laurent.stride * np.flatnonzero(laurent.coefficients)
    # The term y is at (0, 1), and the terms of F are on the horizontal axis.
    terms = np.array([(0, 1), *((exponent, 0) for exponent in exponents)])
    ax = axes_or_new(ax)
    ax.fill(*vertices.T, facecolor=style.REGION, edgecolor=style.OUTLINE.colour, linewidth=1.8)
    ax.plot(*terms.T, **style.OUTLINE.points(5))
    ax.locator_params(axis="x", integer=True, min_n_ticks=1)
    ax.set(yticks=[0, 1], ylim=(-0.25, 1.25))
    name_vector(ax, vector)
    return finish(ax, "exponent of $t$", "exponent of $y$", None)


def plot_fan(v: Vector, *, ax: Axes | None = None) -> Axes:
    """Plot the rays of the tropical curve, which are the directions of the amoeba's tentacles.

    Parameters
    ----------
    v : Vector
        Integers, which are the exponents of F. An entry of -inf is no entry.
    ax : matplotlib.axes.Axes, optional
        Where to draw. By default a new figure is made.

    Returns
    -------
    matplotlib.axes.Axes
        The axes that were drawn on.

    Raises
    ------
    InputError
        If an entry is not an integer.
    LimitError
        If v exceeds a limit of `verified_maxcon.tropical`.

    Examples
    --------
    >>> plot_fan([1, 2, 7]).get_legend_handles_labels()[1]
    ['$(0, -1)$', '$(1, 7)$', '$(-1, -1)$']
    """
    vector = _read(v)
    laurent = laurent_of(vector)
    height = max(laurent.greatest, -laurent.least, 1)
    pens = {1: style.GREATEST_SLOPE, -1: style.LEAST_SLOPE, 0: style.VERTICAL}
    ax = axes_or_new(ax)
    for u, s in tropical.tropical_rays([laurent.least, laurent.greatest]):
        # Each ray is drawn to the edge of the plot.
        length = 1 if u else height
        ax.plot([0, length * u], [0, length * s], label=f"$({u}, {s})$", **pens[u].line())
    ax.plot([0], [0], **style.OUTLINE.points(5))
    ax.set(xlim=(-1, 1), xticks=[-1, 0, 1], ylim=(-height, height))
    name_vector(ax, vector)
    return finish(ax, "$u$", "$s$")


def _sample_places(left: float, right: float, tentacles: list[float]) -> Array:
    """Return values of u that crowd towards each vertical tentacle, which narrows exponentially."""
    places = [np.linspace(left, right, SAMPLES)]
    if len(tentacles) <= FEW_TENTACLES:
        offsets = (right - left) * np.geomspace(1e-5, 0.02, 14)
        for tentacle in tentacles:
            places += [tentacle - offsets, tentacle + offsets]
    return np.setdiff1d(np.concatenate(places), tentacles)


def _draw_amoeba(
    ax: Axes, entries: Array, base: Number | None, tentacles: list[float], left: float, right: float
) -> None:
    """Draw the amoeba for u from `left` to `right`. Its vertical tentacles are at `tentacles`."""
    region = tropical.amoeba(entries, base=base)
    between = _sample_places(left, right, tentacles)
    # On a tentacle the lower boundary is -inf, whatever rounding has done to the tentacle's u.
    places = np.concatenate([between, tentacles])
    lower = np.concatenate([region.lower(between), np.full(len(tentacles), -math.inf)])
    order = np.argsort(places)
    places = places[order]
    lower = lower[order]
    upper = region.upper(places)

    margin = max(0.1 * np.ptp(upper), 1 / base_of(base).log_double())
    bottom = upper.min() - 4 * margin
    # The tentacles are cut off just out of sight.
    lower = np.maximum(lower, bottom - margin)
    ax.fill_between(places, lower, upper, color=style.REGION, linewidth=0, label="amoeba")
    ax.plot(places, lower, color=style.OUTLINE.colour, linewidth=0.7)
    ax.plot(places, upper, label=r"$s = \log F$", **style.OUTLINE.line())
    ax.set(xlim=(left, right), ylim=(bottom, upper.max() + margin / 2))


def _view(entries: Array, base: Number | None, tentacles: list[float]) -> tuple[float, float]:
    """Return the least and the greatest u to show, which enclose every vertical tentacle."""
    laurent = laurent_of(entries)
    # The higher the degree, the sooner one term of F outweighs the others and the amoeba is thin.
    margin = 9 / (max(laurent.degree, 6) * laurent.stride * base_of(base).log_double())
    left = min(tentacles, default=0) - margin
    right = max(tentacles, default=0) + margin
    return left, right


def _legend_place(entries: Array) -> LegendPlace:
    """Choose the upper left corner if the amoeba rises to the right, and so leaves it free."""
    return "upper left" if entries.max() > 0 else "best"


def plot_amoeba(
    v: Vector, *, base: Number | None = None, lines: bool = True, ax: Axes | None = None
) -> Axes:
    """Plot the amoeba of y = F(t), as in the paper's Figure 12.

    Parameters
    ----------
    v : Vector
        Integers, which are the exponents of F. An entry of -inf is no entry.
    base : Number, optional
        The base of the logarithms, above 1. By default it is e.
    lines : bool
        Whether to draw the lines that the tentacles approach.
    ax : matplotlib.axes.Axes, optional
        Where to draw. By default a new figure is made.

    Returns
    -------
    matplotlib.axes.Axes
        The axes that were drawn on.

    Raises
    ------
    InputError
        If an entry is not an integer, or the base is not above 1.
    LimitError
        If v exceeds a limit of `verified_maxcon.tropical`.

    Examples
    --------
    >>> plot_amoeba([0, 1, 1]).get_title()
    '$v = (0, 1, 1)$'
    """
    vector = _read(v)
    entries = integer_entries(vector)
    found = tropical.tentacle_lines(entries, base=base)
    tentacles = [line.offset for line in found if line.vertical]
    left, right = _view(entries, base, tentacles)
    ax = axes_or_new(ax)
    _draw_amoeba(ax, entries, base, tentacles, left, right)
    if lines:
        _draw_tentacle_lines(ax, found, tentacles)
    name_vector(ax, vector)
    log = r"\log" if base is None else r"\log_\tau"
    return finish(ax, f"$u = {log}|t|$", f"$s = {log}|y|$", _legend_place(entries))


def _draw_tentacle_lines(
    ax: Axes, lines: list[tropical.TentacleLine], tentacles: list[float]
) -> None:
    ends = np.array(ax.get_xlim())
    # The lines of the greatest and the least slope come first.
    for line, pen in zip(lines, (style.GREATEST_SLOPE, style.LEAST_SLOPE), strict=False):
        if line.slope is not None:
            ax.plot(ends, line.offset + line.slope * ends, label=f"${line}$", **pen.line())
    if tentacles:
        keywords = style.VERTICAL.line()
        keywords["linewidth"] = 1.2 if len(tentacles) <= FEW_TENTACLES else 0.4
        bottom, top = ax.get_ylim()
        label = r"$u = \log|\xi|$, where $F(\xi) = 0$"
        ax.vlines(tentacles, bottom, top, label=label, **keywords)


def plot_tropical(
    v: Vector, *, base: Number | None = None, ax: Sequence[Axes] | Array | None = None
) -> list[Axes]:
    """Plot the Newton polygon, the amoeba and the fan side by side, as in the paper's Figure 11.

    Parameters
    ----------
    v : Vector
        Integers, which are the exponents of F. An entry of -inf is no entry.
    base : Number, optional
        The base of the amoeba's logarithms, above 1. By default it is e.
    ax : sequence of three matplotlib.axes.Axes, optional
        Where to draw. By default a new figure is made.

    Returns
    -------
    list of matplotlib.axes.Axes
        The three axes, from left to right.

    Raises
    ------
    InputError
        If an entry is not an integer, the base is not above 1, or `ax` is not three axes.
    LimitError
        If v exceeds a limit of `verified_maxcon.tropical`.

    Examples
    --------
    >>> [ax.get_title() for ax in plot_tropical([0, 1, 1])]
    ['Newton polygon', 'amoeba', 'tropical fan']
    """
    vector = _read(v)
    # Refuse bad input now, so that it leaves no empty figure open.
    laurent_of(vector)
    base_of(base)
    if ax is None:
        figure = new_figure(THREE_PLOTS)
        figure.suptitle(vector_title(vector))
        ax = figure.subplots(1, 3)
    axes = list(np.asarray(ax, object).flat)
    if len(axes) != 3:
        raise InputError(f"ax must hold three axes, not {len(axes)}")
    plot_polygon(vector, ax=axes[0]).set_title("Newton polygon")
    plot_amoeba(vector, base=base, lines=False, ax=axes[1]).set_title("amoeba")
    plot_fan(vector, ax=axes[2]).set_title("tropical fan")
    return axes


def plot_slopes(v: Vector, u: Number = 1, *, ax: Axes | None = None) -> Axes:
    """Plot L and R as slopes on the amoeba, as in the paper's Figure 13.

    Take the point of the upper boundary above u. The ray from the origin through that point has the
    slope L(e^u), and the tangent there has the slope R(e^u).

    Parameters
    ----------
    v : Vector
        Integers, which are the exponents of F. An entry of -inf is no entry.
    u : Number
        The logarithm of the base t. It must be positive.
    ax : matplotlib.axes.Axes, optional
        Where to draw. By default a new figure is made.

    Returns
    -------
    matplotlib.axes.Axes
        The axes that were drawn on.

    Raises
    ------
    InputError
        If an entry is not an integer, or u is not positive.
    LimitError
        If v exceeds a limit of `verified_maxcon.tropical`.

    Examples
    --------
    >>> plot_slopes([0, 1, 1], u=2).get_legend_handles_labels()[1][-2:]
    ['slope $L = 1.379$', 'slope $R = 0.9366$']
    """
    vector = _read(v)
    entries = integer_entries(vector)
    place = positive_double(u, "u")
    height = tropical.amoeba(entries).upper(place)
    logsumexp = height / place
    gaps = (entries.max() - entries).astype(float)
    ratio = entries.max() - ratio_error(gaps, place)

    tentacles = [line.offset for line in tropical.tentacle_lines(entries) if line.vertical]
    left, right = _view(entries, None, tentacles)
    # The view must hold the origin and the point too.
    left = min(left, -0.2 * place)
    right = max(right, 2 * place)
    ax = axes_or_new(ax)
    _draw_amoeba(ax, entries, None, tentacles, left, right)
    bottom, top = ax.get_ylim()
    ax.set_ylim(min(bottom, -0.5), max(top, 0.5))

    ray = np.array([0, right])
    ax.plot(ray, logsumexp * ray, label=f"slope $L = {logsumexp:.4g}$", **style.LOGSUMEXP.line())
    ends = np.array([left, right])
    tangent = height + ratio * (ends - place)
    ax.plot(ends, tangent, label=f"slope $R = {ratio:.4g}$", **style.RATIO.line())
    ax.plot([0, place], [0, height], **style.OUTLINE.points(5))
    name_vector(ax, vector)
    return finish(ax, r"$u = \log|t|$", r"$s = \log|y|$", _legend_place(entries))
