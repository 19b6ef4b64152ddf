"""Plot a curve."""

import math
from itertools import pairwise

from ...errors import InputError
from ...figures.canvas import Axes, axes_or_new, finish
from ...figures.style import pen_in_turn
from .periodic import Periodic
from .pieces import ZERO, Number, corners, is_infinite

MOST_MARKED = 60  # jumps


def _double(number: Number) -> float:
    """Round a number for drawing. An infinity leaves a gap."""
    if is_infinite(number):
        return math.nan
    if abs(number) > 10**300:
        raise InputError("the curve is too large to draw; use larger units")
    return float(number)


def draw(function: Periodic, until: Number, ax: Axes | None, label: str | None) -> Axes:
    window = corners(function.window(ZERO, until))
    times = []
    heights = []
    for corner, following in pairwise(window):
        times += [_double(corner.time), _double(following.time)]
        heights += [_double(corner.right), _double(following.left)]
    if window[0].value != window[0].right:
        times.insert(0, 0.0)
        heights.insert(0, _double(window[0].value))

    ax = axes_or_new(ax)
    # Every curve adds one line to the axes, so that the next one takes the next pen.
    style = pen_in_turn(len(ax.lines)).line()
    ax.plot(times, heights, label=label, **style)

    # A dot shows which value the curve takes at a jump.
    jumps = [corner for corner in window[1:-1] if not corner.left == corner.value == corner.right]
    if window[0].value != window[0].right:
        jumps.append(window[0])
    if len(jumps) <= MOST_MARKED:
        dot_times = [_double(corner.time) for corner in jumps]
        dot_heights = [_double(corner.value) for corner in jumps]
        ax.scatter(dot_times, dot_heights, s=12, color=style["color"], zorder=3)

    for corner, following in pairwise(window):
        if is_infinite(corner.right):
            span = (_double(corner.time), _double(following.time))
            ax.axvspan(*span, color=style["color"], alpha=0.1, linewidth=0)
    has_labels = bool(ax.get_legend_handles_labels()[1])
    return finish(ax, "time", "cumulative amount", "upper left" if has_labels else None)
