"""The horizontal deviation, from the times at which the service reaches each level (Lemma C8)."""

import math
from bisect import bisect_left, bisect_right
from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

from .limits import require_few_pairs
from .periodic import Periodic, horizon
from .pieces import (
    INFINITY,
    ZERO,
    Piece,
    Pieces,
    Scalar,
    is_infinite,
    levels,
)


class _Inverse:
    """The times at which a function that never decreases reaches each level."""

    def __init__(self, function: Periodic) -> None:
        self.function = function
        self.pieces = function.pieces
        if function.period is not None:
            self.pieces = tuple(function.window(ZERO, function.start + 2 * function.period))
        self.rights = [piece.right for piece in self.pieces]

    def reaching(self, level: Scalar) -> Scalar:
        """Return the infimum of the times at which the function is at least `level`."""
        return self._time(level, strictly=False)

    def passing(self, level: Scalar) -> Scalar:
        """Return the infimum of the times at which the function is above a finite `level`."""
        return self._time(level, strictly=True)

    def _time(self, level: Scalar, *, strictly: bool) -> Scalar:
        function = self.function
        shift = ZERO
        if function.period is not None:
            # Such a function is finite and has a positive rate, or it would end in a line.
            if is_infinite(level):
                return INFINITY
            # Lower the level by whole periods, until the two unrolled ones reach it.
            excess = level - function.cycle[0].value
            periods = math.ceil(excess / (function.rate * function.period)) - 1
            shift = max(periods, 0) * function.period
            level -= shift * function.rate

        # The first `count` pieces begin too low. The last of them may still rise far enough.
        bisect = bisect_right if strictly else bisect_left
        count = bisect(self.rights, level)
        time = self.pieces[count].time if count < len(self.pieces) else INFINITY
        if count and self.pieces[count - 1].slope and not is_infinite(level):
            rising = self.pieces[count - 1]
            time = min(time, rising.time + (level - rising.right) / rising.slope)
        return time if is_infinite(time) else time + shift


class _Rise(NamedTuple):
    """A rising piece of the arrivals, its end, and when its first and last data leave."""

    piece: Piece
    stop: Scalar
    first_departure: Scalar
    last_departure: Scalar

    def waits(self, inverse: _Inverse) -> Iterator[Scalar]:
        """Yield the limits of the wait at the ends of the intervals on which it is linear."""
        piece = self.piece
        top = piece.line_at(self.stop)
        yield self.last_departure - self.stop
        service = inverse.function.window(self.first_departure, self.last_departure)
        # The wait bends or jumps only where the arrivals pass a level of a service breakpoint.
        for level in {piece.right, *levels(service)}:
            if piece.right <= level < top:
                arrival = piece.time + (level - piece.right) / piece.slope
                yield inverse.passing(level) - arrival


def horizontal_deviation(f: Periodic, g: Periodic) -> Scalar:
    """Return the supremum of the least d >= 0 with f(t) <= g(t + d), where g never decreases."""
    if f.rate > g.rate and not g.is_ever_infinite():
        return INFINITY
    arrivals = f.window(ZERO, horizon(f, g), g)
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

    # Each rising piece is compared with every piece of the service during which its data leave.
    pairs = 0
    for rise in rises:
        pairs += g.index_at(rise.last_departure) - g.index_at(rise.first_departure)
    require_few_pairs(pairs, "pairs of pieces", max(f.longest, g.longest))
    waits += [max(rise.waits(inverse)) for rise in rises]
    return max(ZERO, *waits)


def _highest(window: Pieces) -> Scalar:
    """Return the supremum of a function over its window."""
    # The first and last levels are the limits from outside the window.
    return max(list(levels(window))[1:-1])
