"""Plot a curve."""

import math
from itertools import pairwise

from ...errors import InputError
from ...figures.canvas import Axes, axes_or_new, finish
from ...figures.style import pen_in_turn
from .periodic import Periodic, common_period
from .pieces import ZERO, Corner, Scalar, corners, is_infinite

MOST_MARKED = 60  # jumps


def _double(number: Scalar) -> float:
    """Round a number for drawing. An infinity leaves a gap."""
    if is_infinite(number):
        return math.nan
    if abs(number) > 10**300:
        raise InputError("the curve is too large to draw; use larger units")
    return float(number)


def _default_end(function: Periodic) -> Scalar:
    """Return a last time that shows the whole shape: three periods, or a part of the last line."""
    if function.period is None and function.start:
        return 2 * function.start
    return function.start + 3 * common_period(function)


def _line_through(window: list[Corner]) -> tuple[list[float], list[float]]:
    """Return the times and heights of a line that follows each piece and each jump."""
    times = []
    heights = []
    if window[0].value != window[0].right:
        times.append(0.0)
        heights.append(_double(window[0].value))
    for corner, following in pairwise(window):
        times += [_double(corner.time), _double(following.time)]
        heights += [_double(corner.right), _double(following.left)]
    return times, heights


def _jumps(window: list[Corner]) -> list[Corner]:
    """Return the corners at which the curve jumps. The ends of the window are not jumps."""
    jumps = [corner for corner in window[1:-1] if not corner.left == corner.value == corner.right]
    if window[0].value != window[0].right:
        jumps.append(window[0])
    return jumps


def draw(function: Periodic, until: Scalar | None, ax: Axes | None, label: str | None) -> Axes:
    """Draw a function as `Curve.plot` describes."""
    end = _default_end(function) if until is None else until
    window = corners(function.window(ZERO, end))
    times, heights = _line_through(window)

    ax = axes_or_new(ax)
    # Every curve adds one line to the axes, so that the next one takes the next pen.
    pen = pen_in_turn(len(ax.lines))
    ax.plot(times, heights, label=label, **pen.line())

    # A dot shows which value the curve takes at a jump.
    jumps = _jumps(window)
    if len(jumps) <= MOST_MARKED:
        dot_times = [_double(corner.time) for corner in jumps]
        dot_heights = [_double(corner.value) for corner in jumps]
        ax.scatter(dot_times, dot_heights, s=12, color=pen.colour, zorder=3)

    for corner, following in pairwise(window):
        if is_infinite(corner.right):
            left = _double(corner.time)
            right = _double(following.time)
            ax.axvspan(left, right, color=pen.colour, alpha=0.1, linewidth=0)
    _, labels = ax.get_legend_handles_labels()
    return finish(ax, "time", "cumulative amount", "upper left" if labels else None)
