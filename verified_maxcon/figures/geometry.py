"""Plots of the Newton polygon, the amoeba and the tropical fan."""

import math
from typing import Any

import numpy as np

from .. import tropical
from ..errors import InputError
from ..exact import Array
from ..experiments.kernels import positive_double, ratio_error
from ..tropical.laurent import base_of, integer_entries, laurent_of
from .canvas import BLACK, BLUE, GREY, PALE, Axes, axes_or_new, finish, new_figure, pen, require

SAMPLES = 301
DETAILED = 24  # with more vertical tentacles than this, none is given samples of its own


def plot_polygon(v: Any, *, ax: Axes | None = None) -> Axes:
    """Plot the Newton polygon of y - F(t), with the exponents that occur."""
    laurent = laurent_of(v)
    x, y = np.array(tropical.newton_polygon([laurent.least, laurent.greatest]), float).T
    powers = laurent.least + laurent.stride * np.flatnonzero(laurent.coefficients)
    ax = axes_or_new(ax)
    ax.fill(x, y, facecolor=PALE, edgecolor=BLUE, linewidth=1.8)
    ax.plot([0, *powers], [1, *0 * powers], "o", color=BLACK, markersize=5)
    ax.locator_params(axis="x", integer=True, min_n_ticks=1)
    ax.set(yticks=[0, 1], ylim=(-0.25, 1.25))
    return finish(ax, "exponent of $t$", "exponent of $y$", None)


def plot_fan(v: Any, *, ax: Axes | None = None) -> Axes:
    """Plot the rays of the tropical curve."""
    laurent = laurent_of(v)
    height = max(laurent.greatest, -laurent.least, 1)
    ax = axes_or_new(ax)
    for index, (u, s) in enumerate(tropical.tropical_rays([laurent.least, laurent.greatest])):
        reach = 1 if u else height
        ax.plot([0, reach * u], [0, reach * s], label=f"$({u}, {s})$", **pen(index))
    ax.plot([0], [0], "o", color=BLACK, markersize=5)
    ax.set(xlim=(-1, 1), xticks=[-1, 0, 1], ylim=(-height, height))
    return finish(ax, "$u$", "$s$")


def _places(left: float, right: float, tentacles: list[float]) -> Array:
    """Return values of u that crowd towards each vertical tentacle, which narrows exponentially."""
    offsets = (right - left) * np.geomspace(1e-5, 0.02, 14)
    crowded = [
        u + sign * offsets for u in tentacles for sign in (-1, 1) if len(tentacles) <= DETAILED
    ]
    return np.setdiff1d(np.concatenate([np.linspace(left, right, SAMPLES), *crowded]), tentacles)


def _draw_amoeba(
    ax: Axes, v: Any, base: Any, tentacles: list[float], left: float, right: float
) -> None:
    region, u = tropical.amoeba(v, base=base), _places(left, right, tentacles)
    # On a tentacle the lower boundary is -inf, whatever rounding has done to the tentacle's u.
    lower = np.concatenate([region.lower(u), np.full(len(tentacles), -math.inf)])
    u = np.concatenate([u, tentacles])
    u, lower = np.sort(u), lower[np.argsort(u)]
    upper = region.upper(u)
    margin = max(0.1 * np.ptp(upper), 1 / base_of(base).log_double())
    bottom = upper.min() - 4 * margin
    lower = np.maximum(lower, bottom - margin)
    ax.fill_between(u, lower, upper, color=PALE, linewidth=0, label="amoeba")
    ax.plot(u, lower, color=BLUE, linewidth=0.7)
    ax.plot(u, upper, color=BLUE, linewidth=1.8, label=r"$s = \log F$")
    ax.set(xlim=(left, right), ylim=(bottom, upper.max() + margin / 2))


def _span(v: Any, base: Any, tentacles: list[float]) -> tuple[float, float]:
    # The higher the degree, the sooner one end of F outweighs the other.
    laurent = laurent_of(v)
    margin = 9 / (max(laurent.degree, 6) * laurent.stride * base_of(base).log_double())
    return min(tentacles, default=0) - margin, max(tentacles, default=0) + margin


def plot_amoeba(v: Any, *, base: Any = None, lines: bool = True, ax: Axes | None = None) -> Axes:
    """Plot the amoeba, with its tentacle lines unless `lines` is false."""
    require()
    v = integer_entries(v)
    found = tropical.tentacle_lines(v, base=base)
    tentacles = [line.offset for line in found if line.vertical]
    ends = np.array(_span(v, base, tentacles))
    ax = axes_or_new(ax)
    _draw_amoeba(ax, v, base, tentacles, *ends)
    for index, line in enumerate(found if lines else []):
        if line.slope is not None:
            ax.plot(ends, line.offset + line.slope * ends, label=f"${line}$", **pen(index + 1))
    if lines and tentacles:
        style = pen(3) | {"linewidth": 1.2 if len(tentacles) <= DETAILED else 0.4}
        ax.vlines(tentacles, *ax.get_ylim(), label=r"$u = \log|\xi|$, where $F(\xi) = 0$", **style)
    log = r"\log" if base is None else r"\log_\tau"
    return finish(ax, f"$u = {log}|t|$", f"$s = {log}|y|$", "upper left" if v.max() > 0 else "best")


def plot_tropical(v: Any, *, base: Any = None, ax: Any = None) -> list[Axes]:
    """Plot the polygon, the amoeba and the fan side by side. `ax`, if given, is three axes."""
    require()
    v = integer_entries(v)
    laurent_of(v), base_of(base)  # so that bad input leaves no empty figure open
    axes = list(new_figure((12, 4)).subplots(1, 3) if ax is None else np.ravel(ax))
    if len(axes) != 3:
        raise InputError(f"ax must hold three axes, not {len(axes)}")
    plot_polygon(v, ax=axes[0]).set_title("Newton polygon")
    plot_amoeba(v, base=base, lines=False, ax=axes[1]).set_title("amoeba")
    plot_fan(v, ax=axes[2]).set_title("tropical fan")
    return axes


def plot_slopes(v: Any, u: Any = 1, *, ax: Axes | None = None) -> Axes:
    """Plot L(e^u) as the slope of a ray from the origin, and R(e^u) as that of a tangent."""
    require()
    v, u = integer_entries(v), positive_double(u, "u")
    tentacles = [line.offset for line in tropical.tentacle_lines(v) if line.vertical]
    height, ratio = (
        tropical.amoeba(v).upper(u),
        v.max() - ratio_error((v.max() - v).astype(float), u),
    )
    left, right = _span(v, None, tentacles)
    left, right = min(left, -0.2 * u), max(right, 2 * u)
    ax = axes_or_new(ax)
    _draw_amoeba(ax, v, None, tentacles, left, right)
    secant, tangent = np.array([0, right]), np.array([left, right])
    ax.plot(secant, height / u * secant, label=f"slope $L = {height / u:.4g}$", **pen(1))
    ax.plot(tangent, height + ratio * (tangent - u), label=f"slope $R = {ratio:.4g}$", **pen(3))
    ax.plot([0, u], [0, height], "o", color=GREY, markersize=5)
    bottom, top = ax.get_ylim()
    ax.set_ylim(min(bottom, -0.5), max(top, 0.5))
    return finish(ax, r"$u = \log|t|$", r"$s = \log|y|$", "upper left" if v.max() > 0 else "best")
