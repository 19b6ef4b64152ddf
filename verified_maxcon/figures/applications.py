"""Plots of best subsums and of service curves."""

from __future__ import annotations

import math
from collections.abc import Sequence
from fractions import Fraction
from typing import Any

import numpy as np

from ..aliases import Number, Vector
from ..bounds.parameters import positive_rational
from ..errors import InputError
from ..exact import Array, Exact, entries_of, to_exact
from ..experiments import service_errors
from ..experiments.kernels import positive_double
from . import style
from .canvas import Axes, axes_or_new, finish, require

MOST_MARKED = 40  # a curve with at most this many samples shows each one
MOST_SHADED = 4000  # samples; matplotlib thins a long line by itself, but not a region's outline
MOST_BITS = 800  # numbers beyond 2^800 or below 2^-800 are drawn in another unit


def _exact(values: Vector, name: str) -> list[Exact]:
    """Return the entries exactly. Both infinities are allowed, since nothing is convolved."""
    return [
        entry if type(entry) in (int, Fraction) else to_exact(entry)
        for entry in entries_of(values, name)
    ]


def _unit_exponent(*curves: Sequence[Exact]) -> int:
    """Return the power of ten in whose units the curves fit in doubles. It is usually 0."""
    sizes = []
    for curve in curves:
        nonzero = (value for value in curve if value and not isinstance(value, float))
        sizes += [x.numerator.bit_length() - x.denominator.bit_length() for x in nonzero]
    bits = max(sizes, default=0)
    return round(bits * math.log10(2)) if abs(bits) > MOST_BITS else 0


def _doubles(curve: Sequence[Exact], exponent: int) -> Array:
    """Return a curve in units of 10^exponent. An infinity becomes NaN, which leaves a gap."""
    if exponent:
        unit = Fraction(10) ** exponent
        curve = [value if isinstance(value, float) else value / unit for value in curve]
    doubles = np.array(curve, float)
    return np.where(np.isinf(doubles), math.nan, doubles)


def _with_unit(label: str, exponent: int) -> str:
    return f"{label} (in units of $10^{{{exponent}}}$)" if exponent else label


def _sampled_line(pen: style.Pen, samples: int) -> dict[str, Any]:
    """Return matplotlib's keywords for a line, which marks its samples if they are few."""
    if samples > MOST_MARKED:
        return pen.line()
    return pen.line() | {"marker": pen.marker, "markersize": 4}


def plot_subsums(
    values: Vector,
    *,
    minimum: bool = False,
    ax: Axes | None = None,
    lengths: Vector | None = None,
    unit: str | None = None,
    mean: bool = False,
) -> Axes:
    """Plot the best sum, or the best mean, against the window's length.

    Parameters
    ----------
    values : Vector
        The sums or means, such as those of `max_subsums`. An infinity leaves a gap.
    minimum : bool
        Whether they are the least sums. This changes only the label.
    ax : matplotlib.axes.Axes, optional
        Where to draw. By default a new figure is made.
    lengths : Vector, optional
        The length of each window, or its duration. By default ``values[k - 1]`` has length k.
    unit : str, optional
        The unit in which `lengths` are durations, such as "seconds".
    mean : bool
        Whether `values` are means, which are drawn against a logarithmic axis of lengths.

    Returns
    -------
    matplotlib.axes.Axes
        The axes that were drawn on.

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
    sums = _exact(values, "values")
    sum_exponent = _unit_exponent(sums)
    heights = _doubles(sums, sum_exponent)
    windows = range(1, len(sums) + 1) if lengths is None else _exact(lengths, "lengths")
    length_exponent = _unit_exponent(windows)
    places = _doubles(windows, length_exponent)
    if len(places) != len(heights) or not (places > 0).all():
        raise InputError("lengths must have one positive number for each of the values")

    order = np.argsort(places, kind="stable")
    ax = axes_or_new(ax)
    ax.plot(places[order], heights[order], **_sampled_line(style.DATA, len(heights)))
    if mean:
        ax.set_xscale("log")
        ax.xaxis.set_major_formatter("{x:,.12g}")
    else:
        are_whole = bool((places % 1 == 0).all())
        ax.locator_params(axis="x", integer=are_whole, min_n_ticks=1)

    # A dollar sign in a label would begin a formula.
    x_label = "window length" if unit is None else f"duration ({unit})".replace("$", r"\$")
    extreme = "least" if minimum else "greatest"
    quantity = "mean" if mean else "sum"
    y_label = _with_unit(f"{extreme} {quantity}", sum_exponent)
    return finish(ax, _with_unit(x_label, length_exponent), y_label, None)


def _shade_between(ax: Axes, times: Array, lower: Array, upper: Array) -> None:
    count = min(len(lower), len(upper))
    kept = np.linspace(0, count - 1, min(count, MOST_SHADED)).round().astype(int)
    ax.fill_between(times[kept], lower[kept], upper[kept], color=style.REGION, linewidth=0)


def plot_service(
    arrivals: Vector,
    lower: Vector,
    upper: Vector | None = None,
    *,
    step: Number = 1,
    ax: Axes | None = None,
) -> Axes:
    """Plot what has arrived at a server and bounds on what has left, as in the paper's Figure 19.

    Parameters
    ----------
    arrivals : Vector
        The amount that has arrived by each sampled time.
    lower, upper : Vector
        The bounds, such as those of `netcalc.output_bounds`. `upper` may be left out. An infinity
        leaves a gap.
    step : Number
        The time between samples.
    ax : matplotlib.axes.Axes, optional
        Where to draw. By default a new figure is made.

    Returns
    -------
    matplotlib.axes.Axes
        The axes that were drawn on.

    Raises
    ------
    InputError
        If an entry is not a number, or the step is not positive.

    Examples
    --------
    >>> plot_service([0, 4, 4, 5], [0, 0, 2, 4]).get_legend_handles_labels()[1]
    ['arrivals', 'lower bound on the output']
    """
    spacing = positive_rational(step, "step")
    exact_curves = [_exact(arrivals, "arrivals"), _exact(lower, "lower")]
    if upper is not None:
        exact_curves.append(_exact(upper, "upper"))
    amount_exponent = _unit_exponent(*exact_curves)
    curves = [_doubles(curve, amount_exponent) for curve in exact_curves]
    time_exponent = _unit_exponent([spacing])
    times = np.arange(max(map(len, curves))) * _doubles([spacing], time_exponent)

    ax = axes_or_new(ax)
    labels = ("arrivals", "lower bound on the output", "upper bound on the output")
    pens = (style.DATA, style.LOWER_BOUND, style.UPPER_BOUND)
    for curve, label, pen in zip(curves, labels, pens, strict=False):
        ax.plot(times[: len(curve)], curve, label=label, **_sampled_line(pen, len(curve)))
    if upper is not None:
        _shade_between(ax, times, lower=curves[1], upper=curves[2])
    x_label = _with_unit("time", time_exponent)
    y_label = _with_unit("cumulative amount", amount_exponent)
    return finish(ax, x_label, y_label, "upper left")


def plot_service_errors(
    arrivals: Vector,
    service: Vector,
    *,
    step: Number = 1,
    t: Number | None = None,
    alpha: Number = "1.01",
    ax: Axes | None = None,
) -> Axes:
    """Plot how far the unrounded D lies above a min-plus convolution, as in Figures 20 and 21.

    Parameters
    ----------
    arrivals, service : Vector
        The two curves, with the same number n of finite samples.
    step : Number
        The time between samples.
    t : Number, optional
        The base of D, between 0 and 1. By default it is the paper's (n - 1)^-25.
    alpha : Number
        The ratio between the two bases of D.
    ax : matplotlib.axes.Axes, optional
        Where to draw. By default a new figure is made.

    Returns
    -------
    matplotlib.axes.Axes
        The axes that were drawn on.

    Raises
    ------
    InputError
        If the lengths differ, alpha is 1, or t or alpha * t is not between 0 and 1.
    LimitError
        If the curves exceed a limit of `experiments.service_errors`.

    Examples
    --------
    >>> plot_service_errors([0, 4, 4, 5], [0, 0, 2, 4]).get_ylabel()
    '$D$ minus the minimum'
    """
    require()
    spacing = positive_double(step, "step")
    errors = service_errors(arrivals, service, t=t, alpha=alpha)
    times = np.arange(len(errors)) * spacing
    # The curve is alone and can be jagged, so it has the colour of D without its dashes.
    pen = style.DIFFERENCE._replace(dashes=())
    ax = axes_or_new(ax)
    ax.plot(times, errors, **_sampled_line(pen, len(errors)))
    return finish(ax, "time", "$D$ minus the minimum", None)
