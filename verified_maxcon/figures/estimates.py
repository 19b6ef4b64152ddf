"""Draw estimates that tend to a limit, and mark where a theorem proves that they are close."""

import math
from collections import Counter
from collections.abc import Callable, Iterable
from decimal import ROUND_CEILING
from typing import Any, NamedTuple

import numpy as np

from ..aliases import Number, Vector
from ..errors import InputError, LimitError
from ..exact import Array, ExactVector, Rational, as_vector, to_rational
from ..exact.display import decimal_context
from ..experiments.kernels import positive_double
from .canvas import Axes, axes_or_new, require
from .style import BAND, GREY, Pen

SAMPLES = 160  # on each curve
MAX_ENTRIES = 10**5
MAX_DISTINCT = 2000
MAX_SIZE = 10**12  # beyond this, doubles cannot show an error of 1 beside the maximum
LEAST_DEFAULT_STOP = 12
LONGEST_LINEAR_AXIS = 50


class Profile(NamedTuple):
    """A vector, and the facts about it that the theorems use."""

    entries: ExactVector
    terms: int  # the number of finite entries
    maximum: Rational
    multiplicity: int
    gap: Rational  # from the maximum to the next value; 1 for a constant vector, where any will do


class Estimate(NamedTuple):
    """One curve. From `threshold` on, a theorem proves that it is close to its limit."""

    label: str
    pen: Pen
    function: Callable[[float], Any]
    threshold: Rational | None = None
    has_poles: bool = False


def profile_of(v: Vector) -> Profile:
    """Read a vector, and refuse one that would take too long to plot."""
    require()
    entries = as_vector(v, "v")
    if len(entries) > MAX_ENTRIES:
        raise LimitError(f"v is longer than the limit of {MAX_ENTRIES:,} entries for this plot")
    # Among exact values, only an infinity is a float.
    counts = Counter(entry for entry in entries.tolist() if not isinstance(entry, float))
    if not counts:
        raise InputError("v has no finite entry")
    if len(counts) > MAX_DISTINCT:
        raise LimitError(
            f"v has more than the limit of {MAX_DISTINCT:,} distinct entries for this plot"
        )
    if max(counts) > MAX_SIZE or min(counts) < -MAX_SIZE:
        raise LimitError("v has an entry past the limit of 10^12 in size for this plot")
    maximum, *lower = sorted(counts, reverse=True)
    gap = maximum - lower[0] if lower else 1
    return Profile(entries, counts.total(), maximum, counts[maximum], gap)


def as_list(one_or_several: Any) -> list[Any]:
    """Return the values of an argument that may be one number or several."""
    if isinstance(one_or_several, Iterable) and not isinstance(one_or_several, str):
        return list(one_or_several)
    return [one_or_several]


def exact_alphas(alphas: Number | Vector) -> list[Rational]:
    """Return each alpha exactly, and refuse one that is not a positive number of moderate size."""
    given = as_list(alphas)
    for alpha in given:
        positive_double(alpha, "alpha")
    return [to_rational(alpha, "alpha") for alpha in given]


def difference_label(alpha: Rational) -> str:
    return rf"$D$, $\alpha = {float(alpha):.4g}$"


def evaluate(function: Callable[[float], Any], places: Array) -> Array:
    """Return a function's values as doubles."""
    return np.array([float(function(place)) for place in places.tolist()])


def _cut_at_poles(heights: Array) -> Array:
    """Leave a gap at each pole, so that no line joins two branches.

    A pole shows as one long step in the direction opposite to the steps on both sides of it.
    """
    steps = np.diff(heights)
    before = steps[:-2]
    middle = steps[1:-1]
    after = steps[2:]
    is_opposite = (before * middle < 0) & (middle * after < 0)
    is_long = abs(middle) > abs(before + after)
    # middle[i] ends at heights[i + 2].
    follows_a_pole = np.pad(is_opposite & is_long, (2, 1))
    return np.where(follows_a_pole, math.nan, heights)


def _right_end(estimates: list[Estimate], stop: Number | None) -> float:
    """Return where the horizontal axis ends. By default that is well beyond every threshold."""
    if stop is None:
        furthest = max(estimate.threshold or 0 for estimate in estimates)
        stop = max(LEAST_DEFAULT_STOP, 2 * min(furthest, 10**99))
    end = positive_double(stop, "stop")
    if end <= 1.001:
        raise InputError("stop must be greater than 1.001")
    return end


def _rounded_up(threshold: Rational) -> str:
    # Rounding down would name a t that the theorem does not cover.
    context = decimal_context(5, ROUND_CEILING)
    return f"{float(context.divide(threshold.numerator, threshold.denominator)):.5g}"


def draw_estimates(
    ax: Axes | None, estimates: list[Estimate], variable: str, stop: Number | None
) -> Axes:
    """Draw the curves from just above 1 to `stop`, and mark each threshold on its curve."""
    end = _right_end(estimates, stop)
    places = np.geomspace(1, end, SAMPLES + 1)[1:]
    # Evaluate first, so that an error leaves no empty figure open.
    curves = [evaluate(estimate.function, places) for estimate in estimates]
    ax = axes_or_new(ax)
    for estimate, heights in zip(estimates, curves, strict=True):
        if estimate.has_poles:
            heights = _cut_at_poles(heights)
        ax.plot(places, heights, label=estimate.label, **estimate.pen.line())
        if estimate.threshold is not None and estimate.threshold <= end:
            place = float(estimate.threshold)
            height = float(estimate.function(place))
            label = rf"proved for ${variable} \geq$ {_rounded_up(estimate.threshold)}"
            ax.plot([place], [height], label=label, zorder=3, **estimate.pen.points())
    ax.set(xscale="log" if end > LONGEST_LINEAR_AXIS else "linear", xlim=(1, end))
    return ax


def draw_limit(ax: Axes, limit: Rational, *, below: float, above: float, label: str) -> None:
    """Draw the limit as a line, shade the band around it, and centre the view on that band."""
    centre = float(limit)
    ax.axhline(centre, color=GREY, linewidth=0.8, zorder=1)
    ax.axhspan(centre - below, centre + above, color=BAND, zorder=0, label=label)
    # A side from which no curve approaches needs only a margin.
    width = max(below, above)
    room_below = 3 * width if below else width / 2
    room_above = 3 * width if above else width / 2
    ax.set_ylim(centre - room_below, centre + room_above)
