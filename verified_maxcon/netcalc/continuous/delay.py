"""The horizontal deviation, from the times at which the service reaches each level (Lemma C8)."""

import math
from bisect import bisect_left, bisect_right
from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

from .periodic import Periodic, common_period
from .pieces import (
    INFINITY,
    MOST_PAIRS,
    ZERO,
    Number,
    Piece,
    Pieces,
    is_infinite,
    levels,
    too_large,
)


class _Inverse:
    """The times at which a function that never decreases reaches each level."""

    def __init__(self, function: Periodic) -> None:
        self.function = function
        self.pieces = function.pieces
        if function.period is not None:
            self.pieces = tuple(function.window(ZERO, function.start + 2 * function.period))
        self.rights = [piece.right for piece in self.pieces]

    def reaching(self, level: Number) -> Number:
        """Return the infimum of the times at which the function is at least `level`."""
        return self._time(level, strictly=False)

    def passing(self, level: Number) -> Number:
        """Return the infimum of the times at which the function is above a finite `level`."""
        return self._time(level, strictly=True)

    def _time(self, level: Number, *, strictly: bool) -> Number:
        function = self.function
        shift = ZERO
        if function.period is not None:
            # Such a function is finite and has a positive rate, or it would end in a line.
            if is_infinite(level):
                return INFINITY
            excess = level - function.cycle[0].value
            periods = math.ceil(excess / (function.rate * function.period)) - 1
            shift = max(periods, 0) * function.period
            level -= shift * function.rate

        # The first `count` pieces begin too low. The last of them may still rise far enough.
        count = (bisect_right if strictly else bisect_left)(self.rights, level)
        time = self.pieces[count].time if count < len(self.pieces) else INFINITY
        if count and self.pieces[count - 1].slope and not is_infinite(level):
            rising = self.pieces[count - 1]
            time = min(time, rising.time + (level - rising.right) / rising.slope)
        return time if is_infinite(time) else time + shift


class _Rise(NamedTuple):
    """A rising piece of the arrivals, its end, and the span in which the service passes it."""

    piece: Piece
    stop: Number
    first_departure: Number
    last_departure: Number

    def waits(self, inverse: _Inverse) -> Iterator[Number]:
        """Yield the limits of the wait at the ends of the intervals on which it is linear."""
        piece = self.piece
        top = piece.line_at(self.stop)
        yield self.last_departure - self.stop
        service = inverse.function.window(self.first_departure, self.last_departure)
        for level in {piece.right, *levels(service)}:
            if piece.right <= level < top:
                arrival = piece.time + (level - piece.right) / piece.slope
                yield inverse.passing(level) - arrival


def horizontal_deviation(f: Periodic, g: Periodic) -> Number:
    """Return the supremum of the least d >= 0 with f(t) <= g(t + d), where g never decreases."""
    if f.rate > g.rate and not g.is_ever_infinite():
        return INFINITY
    arrivals = f.window(ZERO, max(f.start, g.start) + common_period(f, g), g)
    inverse = _Inverse(g)
    if is_infinite(inverse.reaching(_highest(arrivals))):
        return INFINITY

    # On a piece that does not rise, the wait is longest at the start.
    waits = [inverse.reaching(piece.value) - piece.time for piece in arrivals]
    rises = []
    for piece, following in pairwise(arrivals):
        first_departure = inverse.reaching(piece.right)
        waits.append(first_departure - piece.time)
        if piece.slope > 0:
            last_departure = inverse.reaching(piece.line_at(following.time))
            rises.append(_Rise(piece, following.time, first_departure, last_departure))

    pairs = sum(
        g.number_at(rise.last_departure) - g.number_at(rise.first_departure) for rise in rises
    )
    if pairs > MOST_PAIRS:
        raise too_large(pairs, "pairs of pieces", MOST_PAIRS)
    waits += [max(rise.waits(inverse)) for rise in rises]
    return max(ZERO, *waits)


def _highest(window: Pieces) -> Number:
    """Return the supremum of a function over its window."""
    # The first and last levels are the limits from outside the window.
    return max(list(levels(window))[1:-1])
