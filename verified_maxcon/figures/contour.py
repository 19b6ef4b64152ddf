"""Plots of the Cauchy integral for the maximum (Remark 2.5)."""

import math
from typing import Any

import numpy as np

from .. import smooth
from ..errors import LimitError
from ..exact import Array, to_count
from ..experiments.kernels import positive_double
from ..tropical.laurent import MAX_DEGREE, integer_entries, laurent_of
from ..tropical.moduli import FIRST_PRECISION
from ..tropical.roots import factors_of, roots_of
from .canvas import BLACK, BLUE, RED, Axes, axes_or_new, finish, pen, require

MAX_NODES = 256


def _node_count(nodes: Any) -> int:
    count = to_count(nodes, "nodes")
    if count > MAX_NODES:
        raise LimitError(f"nodes is past the limit of {MAX_NODES} for this plot")
    return count


def _poles(v: Array) -> Array:
    """Return the s other than 0 at which F(1/s) is 0."""
    laurent = laurent_of(v)
    if laurent.greatest - laurent.least > MAX_DEGREE:
        raise LimitError(f"max v - min v is past the limit of {MAX_DEGREE:,} for this plot")
    factors = factors_of(laurent.coefficients)
    roots = np.array(
        [complex(z) for factor, _ in factors for z in roots_of(factor, FIRST_PRECISION)], complex
    )
    turns = np.exp(2j * math.pi * np.arange(laurent.stride) / laurent.stride)
    return np.outer(roots ** (-1 / laurent.stride), turns).ravel()


def plot_cauchy_contour(
    v: Any, *, radius: Any = None, nodes: Any = 16, ax: Axes | None = None
) -> Axes:
    """Plot the circle |s| = radius, its nodes and the poles of R(1/s) / s.

    The default radius is 1/(4N).
    """
    require()
    v, count = integer_entries(v), _node_count(nodes)
    size, poles = (
        1 / (4 * len(v)) if radius is None else positive_double(radius, "radius"),
        _poles(v),
    )
    outline, points = (size * np.exp(2j * math.pi * np.arange(n + 1) / n) for n in (256, count))
    ax = axes_or_new(ax)
    ax.plot(outline.real, outline.imag, label=f"$|s| = {size:.4g}$", **pen(0))
    ax.plot(points.real, points.imag, "o", color=BLUE, markersize=4, label=f"{count} nodes")
    ax.plot([0], [0], "+", color=BLACK, markersize=9, label="$s = 0$, with residue $M$")
    if len(poles):
        ax.plot(poles.real, poles.imag, "x", color=RED, markeredgewidth=1.8, label="other poles")
    reach = 1.15 * max(size, np.abs(poles).max(initial=0))
    # The room above is for the legend.
    ax.set(xlim=(-1.5 * reach, 1.5 * reach), ylim=(-reach, 1.8 * reach), aspect="equal")
    return finish(ax, r"$\mathrm{Re}\,s$", r"$\mathrm{Im}\,s$", "upper left")


def _log_error(v: Array, radius: Any, nodes: int) -> float:
    # With the maximum moved to 0, the sum equals its error, so even a tiny error keeps its digits.
    return _log10(smooth.cauchy(v, radius=radius, nodes=nodes))


def _log10(value: Any) -> float:
    _, mantissa, exponent, _ = value._mpf_
    return math.log10(int(mantissa)) + exponent * math.log10(2) if mantissa else math.nan


def plot_cauchy_error(
    v: Any, *, radius: Any = None, nodes: Any = 32, ax: Axes | None = None
) -> Axes:
    """Plot the trapezoid rule's error and its proved bound, for 1 to `nodes` nodes.

    An error of 0 leaves a gap in the line.
    """
    require()
    v, counts = integer_entries(v), range(1, _node_count(nodes) + 1)
    v = v - v.max()
    errors = [_log_error(v, radius, count) for count in counts]
    proved = [_log10(smooth.cauchy_error(v, radius=radius, nodes=count)) for count in counts]
    ax = axes_or_new(ax)
    ax.plot(counts, errors, marker="o", markersize=4, label="error", **pen(0))
    ax.plot(counts, proved, label="proved bound", **pen(1))
    if np.isnan(errors).all():
        ax.text(0.5, 0.5, "every error is exactly 0", ha="center", transform=ax.transAxes)
    ax.set_xlim(0, len(counts) + 1)
    ax.locator_params(axis="x", integer=True, min_n_ticks=1)
    return finish(ax, "number of nodes", r"$\log_{10}$ of the distance to $M$", "lower left")
