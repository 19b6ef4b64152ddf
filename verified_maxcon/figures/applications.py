"""Plots of best subsums and of service curves."""

import math
from collections.abc import Sequence
from fractions import Fraction
from typing import Any

import numpy as np

from ..errors import InputError
from ..exact import Array, Exact, brief, entries_of, to_exact, to_rational
from ..experiments import service_errors
from ..experiments.kernels import positive_double
from .canvas import PALE, Axes, axes_or_new, finish, pen, require

MARKED = 40  # a curve with at most this many samples shows each one
SHADED = 4000  # matplotlib thins a long line by itself, but not the outline of a region


def _exact(values: Any, name: str) -> list[Exact]:
    return [
        entry if type(entry) in (int, Fraction) else to_exact(entry)
        for entry in entries_of(values, name)
    ]


def _doubles(*curves: Sequence[Exact]) -> tuple[list[Array], str]:
    """Return the curves as doubles with gaps for infinities, and a note of any unit they need."""
    sizes = (
        x.numerator.bit_length() - x.denominator.bit_length()
        for curve in curves
        for x in curve
        if x and not isinstance(x, float)
    )
    bits = max(sizes, default=0)
    power = round(bits * math.log10(2)) if abs(bits) > 800 else 0
    unit = Fraction(10) ** power
    arrays = [
        np.array(
            [math.nan if isinstance(x, float) else x / unit if power else x for x in curve], float
        )
        for curve in curves
    ]
    return arrays, f" (in units of $10^{{{power}}}$)" if power else ""


def _marker(count: int, shape: str) -> dict[str, Any]:
    return {"marker": shape, "markersize": 4} if count <= MARKED else {}


def plot_subsums(
    values: Any,
    *,
    minimum: bool = False,
    ax: Axes | None = None,
    lengths: Any = None,
    unit: str | None = None,
    mean: bool = False,
) -> Axes:
    """Plot the best sum, or the best mean, against the window's length. Infinities leave gaps.

    Parameters
    ----------
    values
        The sums.
    minimum
        Whether they are the least sums, for the label.
    ax
        The axes to draw on. By default a new figure is made.
    lengths
        The length of each window, or its duration. By default `values[k - 1]` has length k.
    unit
        The name of the unit in which `lengths` are durations, such as "seconds".
    mean
        Whether `values` are means, which are drawn against a logarithmic axis of lengths.

    Returns
    -------
    matplotlib.axes.Axes
        The axes.

    Raises
    ------
    InputError
        If `lengths` does not have one positive number for each value.

    Examples
    --------
    >>> ax = plot_subsums([900, 400, 300], lengths=[5, 60, 1200], unit="seconds", mean=True)
    >>> ax.get_xlabel(), ax.get_ylabel(), ax.get_xscale()
    ('duration (seconds)', 'greatest mean', 'log')
    """
    (heights,), scale = _doubles(_exact(values, "values"))
    places, length_scale = np.arange(1, len(heights) + 1), ""
    if lengths is not None:
        (places,), length_scale = _doubles(_exact(lengths, "lengths"))
        if len(places) != len(heights) or not (places > 0).all():
            raise InputError("lengths must have one positive number for each of the values")
    order = np.argsort(places, kind="stable")
    ax = axes_or_new(ax)
    ax.plot(places[order], heights[order], **pen(0), **_marker(len(heights), "o"))
    if mean:
        ax.set_xscale("log")
        ax.xaxis.set_major_formatter("{x:,.12g}")
    else:
        ax.locator_params(axis="x", integer=bool((places % 1 == 0).all()), min_n_ticks=1)
    # A dollar sign in a label would begin a formula.
    x_label = "window length" if unit is None else f"duration ({unit})".replace("$", r"\$")
    y_label = f"{'least' if minimum else 'greatest'} {'mean' if mean else 'sum'}{scale}"
    return finish(ax, x_label + length_scale, y_label, None)


def plot_service(
    arrivals: Any, lower: Any, upper: Any = None, *, step: Any = 1, ax: Axes | None = None
) -> Axes:
    """Plot arrivals and bounds on the output, sampled `step` apart. Infinities leave gaps."""
    step = to_rational(step, "step")
    if step <= 0:
        raise InputError(f"step must be positive, not {brief(step)}")
    named = {"arrivals": arrivals, "lower": lower} | ({} if upper is None else {"upper": upper})
    curves, unit = _doubles(*(_exact(curve, name) for name, curve in named.items()))
    (spacing,), time_unit = _doubles([step])
    times = np.arange(max(map(len, curves))) * spacing[0]
    ax = axes_or_new(ax)
    labels = ("arrivals", "lower bound on the output", "upper bound on the output")
    for index, curve in enumerate(curves):
        style = pen((0, 1, 3)[index]) | _marker(len(curve), "o^v"[index])
        ax.plot(times[: len(curve)], curve, label=labels[index], **style)
    if upper is not None:
        count = min(len(curves[1]), len(curves[2]))
        kept = np.linspace(0, count - 1, min(count, SHADED)).round().astype(int)
        ax.fill_between(times[kept], curves[1][kept], curves[2][kept], color=PALE, linewidth=0)
    return finish(ax, f"time{time_unit}", f"cumulative amount{unit}", "upper left")


def plot_service_errors(
    arrivals: Any,
    service: Any,
    *,
    step: Any = 1,
    t: Any = None,
    alpha: Any = "1.01",
    ax: Axes | None = None,
) -> Axes:
    """Plot how far D, with no rounding, lies above the min-plus convolution of two curves."""
    require()
    spacing, errors = (
        positive_double(step, "step"),
        service_errors(arrivals, service, t=t, alpha=alpha),
    )
    ax = axes_or_new(ax)
    ax.plot(np.arange(len(errors)) * spacing, errors, **pen(0), **_marker(len(errors), "o"))
    return finish(ax, "time", "$D$ minus the minimum", None)
