"""Plots of the Cauchy integral for the maximum (Remark 2.5).

With s = 1/t, the maximum M is the residue of R(1/s) / s at s = 0. The trapezoid rule finds it from
equally spaced nodes on a circle about 0.
"""

from __future__ import annotations

import math

import numpy as np
from mpmath import mpf

from .. import smooth
from ..aliases import Number, Vector
from ..errors import LimitError
from ..exact import Array, as_vector, to_count
from ..experiments.kernels import positive_double
from ..tropical.laurent import MAX_DEGREE, integer_entries, laurent_of
from ..tropical.moduli import FIRST_PRECISION
from ..tropical.roots import factors_of, roots_of
from . import style
from .canvas import Axes, axes_or_new, finish, require
from .titles import name_vector

MAX_NODES = 256
SIDES_OF_A_CIRCLE = 256


def _node_count(nodes: int) -> int:
    count = to_count(nodes, "nodes")
    if count > MAX_NODES:
        raise LimitError(f"nodes is past the limit of {MAX_NODES} for this plot")
    return count


def _roots_of_unity(count: int) -> Array:
    return np.exp(2j * math.pi * np.arange(count) / count)


def _poles(entries: Array) -> Array:
    """Return the s other than 0 at which F(1/s) is 0."""
    laurent = laurent_of(entries)
    if laurent.greatest - laurent.least > MAX_DEGREE:
        raise LimitError(f"max v - min v is past the limit of {MAX_DEGREE:,} for this plot")
    roots: list[complex] = []
    for factor, _ in factors_of(laurent.coefficients):
        roots += map(complex, roots_of(factor, FIRST_PRECISION))
    # Those are the roots of a polynomial in t^stride, so each gives `stride` values of s = 1/t.
    one_of_each = np.array(roots, complex) ** (-1 / laurent.stride)
    return np.outer(one_of_each, _roots_of_unity(laurent.stride)).ravel()


def plot_cauchy_contour(
    v: Vector, *, radius: Number | None = None, nodes: int = 16, ax: Axes | None = None
) -> Axes:
    """Plot the circle of the Cauchy integral, its nodes, and the poles of the integrand.

    The integral is the maximum if the circle encloses no pole but 0. Any radius is drawn, even one
    that encloses others.

    Parameters
    ----------
    v : Vector
        Integers. An entry of -inf is no entry.
    radius : Number, optional
        The radius of the circle. By default it is 1/(4N) for N entries, which is always safe.
    nodes : int
        The number of nodes of the trapezoid rule.
    ax : matplotlib.axes.Axes, optional
        Where to draw. By default a new figure is made.

    Returns
    -------
    matplotlib.axes.Axes
        The axes that were drawn on.

    Raises
    ------
    InputError
        If an entry is not an integer, or the radius or the number of nodes is not positive.
    LimitError
        If there are more than 256 nodes, or max v - min v exceeds 1,000.

    Examples
    --------
    >>> plot_cauchy_contour([3, 1, 1], radius="1/2").get_legend_handles_labels()[1][:2]
    ['$|s| = 0.5$', '16 nodes']
    """
    require()
    vector = as_vector(v, "v")
    entries = integer_entries(vector)
    count = _node_count(nodes)
    size = 1 / (4 * len(entries)) if radius is None else positive_double(radius, "radius")
    poles = _poles(entries)
    circle = np.append(size * _roots_of_unity(SIDES_OF_A_CIRCLE), size)
    points = size * _roots_of_unity(count)

    ax = axes_or_new(ax)
    ax.plot(circle.real, circle.imag, label=f"$|s| = {size:.4g}$", **style.DATA.line())
    ax.plot(points.real, points.imag, label=f"{count} nodes", **style.DATA.points(4))
    ax.plot([0], [0], "+", color=style.BLACK, markersize=9, label="$s = 0$, with residue $M$")
    if len(poles):
        ax.plot(poles.real, poles.imag, "x", color=style.BLACK, label="other poles")
    reach = 1.15 * max(size, np.abs(poles).max(initial=0))
    # The room above is for the legend.
    ax.set(xlim=(-1.7 * reach, 1.7 * reach), ylim=(-reach, 1.9 * reach), aspect="equal")
    name_vector(ax, vector)
    return finish(ax, r"$\mathrm{Re}\,s$", r"$\mathrm{Im}\,s$", "upper left")


def _log10_of_size(value: mpf) -> float:
    """Return log10 |value|, even where the value is too small for a double. 0 gives NaN."""
    _, mantissa, exponent, _ = value._mpf_
    if not mantissa:
        return math.nan
    return math.log10(int(mantissa)) + exponent * math.log10(2)


def plot_cauchy_error(
    v: Vector, *, radius: Number | None = None, nodes: int = 32, ax: Axes | None = None
) -> Axes:
    """Plot the trapezoid rule's error, and its proved bound, against the number of nodes.

    An error of 0 leaves a gap in the line.

    Parameters
    ----------
    v : Vector
        Integers. An entry of -inf is no entry.
    radius : Number, optional
        The radius of the circle. By default it is 1/(4N) for N entries, which is always safe.
    nodes : int
        The greatest number of nodes.
    ax : matplotlib.axes.Axes, optional
        Where to draw. By default a new figure is made.

    Returns
    -------
    matplotlib.axes.Axes
        The axes that were drawn on.

    Raises
    ------
    InputError
        If an entry is not an integer, or the radius or the number of nodes is not positive.
    BoundError
        If the circle is not proved to leave out the other poles.
    LimitError
        If there are more than 256 nodes.

    Examples
    --------
    >>> plot_cauchy_error([8, 7], nodes=4).get_legend_handles_labels()[1]
    ['error', 'proved bound']
    """
    require()
    vector = as_vector(v, "v")
    entries = integer_entries(vector)
    counts = range(1, _node_count(nodes) + 1)
    # With the maximum moved to 0, the sum equals its error, so even a tiny error keeps its digits.
    lowered = entries - entries.max()
    errors = []
    proved = []
    for count in counts:
        errors.append(_log10_of_size(smooth.cauchy(lowered, radius=radius, nodes=count)))
        proved.append(_log10_of_size(smooth.cauchy_error(lowered, radius=radius, nodes=count)))

    ax = axes_or_new(ax)
    ax.plot(counts, errors, marker="o", markersize=4, label="error", **style.DATA.line())
    ax.plot(counts, proved, label="proved bound", **style.UPPER_BOUND.line())
    if np.isnan(errors).all():
        ax.text(0.5, 0.5, "every error is exactly 0", ha="center", transform=ax.transAxes)
    ax.set_xlim(0, len(counts) + 1)
    ax.locator_params(axis="x", integer=True, min_n_ticks=1)
    name_vector(ax, vector)
    return finish(ax, "number of nodes", r"$\log_{10}$ of the distance to $M$", "lower left")
