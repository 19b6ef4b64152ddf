"""Functions with finitely many linear pieces, and their sums and minima.

Such a function is a list of pieces in order of time. It is +inf before the first piece, and the
last piece goes on for ever. Every operation is written as an infimum, and a supremum is found by
negating. So +inf means "no term here" and absorbs every sum, even one with -inf.
"""

import math
from bisect import bisect_left, bisect_right
from collections.abc import Iterable, Iterator, Sequence
from operator import attrgetter
from typing import NamedTuple, TypeAlias

from gmpy2 import mpq

# A time, a slope or a value. A value may also be one of the two infinite floats.
Scalar: TypeAlias = mpq

INFINITY = math.inf
ZERO = mpq(0)

time_of = attrgetter("time")


def is_infinite(value: Scalar) -> bool:
    return type(value) is float


def plus(first: Scalar, second: Scalar) -> Scalar:
    """Add two values, where +inf absorbs -inf."""
    if type(first) is float or type(second) is float:
        return INFINITY if INFINITY in (first, second) else -INFINITY
    return first + second


class Piece(NamedTuple):
    """A time, the value there, and the line from just after it. An infinite line has slope 0."""

    time: Scalar
    value: Scalar
    right: Scalar
    slope: Scalar

    def line_at(self, time: Scalar) -> Scalar:
        """Return the value at `time` of the piece's line, which ignores a jump at its start."""
        if not self.slope:
            return self.right
        return self.right + self.slope * (time - self.time)

    def from_time(self, time: Scalar) -> "Piece":
        """Return what is left of the piece from `time` on."""
        if time == self.time:
            return self
        level = self.line_at(time)
        return Piece(time, level, level, self.slope)

    def moved(self, later: Scalar, higher: Scalar) -> "Piece":
        """Return the piece moved right by `later` and up by `higher`."""
        value = plus(self.value, higher)
        right = plus(self.right, higher)
        return Piece(self.time + later, value, right, self.slope)

    def negated(self) -> "Piece":
        return Piece(self.time, -self.value, -self.right, -self.slope)


Pieces = Sequence[Piece]

# Stand-ins for what comes before a function's first piece, and after its last.
_BEFORE = Piece(-INFINITY, INFINITY, INFINITY, ZERO)
_AFTER = Piece(INFINITY, INFINITY, INFINITY, ZERO)


def extend(pieces: list[Piece], piece: Piece) -> None:
    """Append a piece, unless it only continues the last one."""
    if pieces:
        last = pieces[-1]
        if piece.slope == last.slope and piece.value == piece.right == last.line_at(piece.time):
            return
    pieces.append(piece)


def joined(pieces: Iterable[Piece]) -> list[Piece]:
    """Return the same function, with a breakpoint only where it jumps or bends."""
    kept: list[Piece] = []
    for piece in pieces:
        extend(kept, piece)
    return kept


def piece_at(pieces: Pieces, time: Scalar) -> Piece:
    """Return the function's value at a time, and its line from there, as a piece."""
    count = bisect_right(pieces, time, key=time_of)
    current = pieces[count - 1] if count else _BEFORE
    return current.from_time(time)


def restricted(pieces: Pieces, start: Scalar, stop: Scalar) -> list[Piece]:
    """Return the function from `start` to `stop`, both included, and +inf elsewhere."""
    end = Piece(stop, piece_at(pieces, stop).value, INFINITY, ZERO)
    if start == stop:
        return [end]
    first = bisect_right(pieces, start, key=time_of)
    last = bisect_left(pieces, stop, key=time_of)
    return [piece_at(pieces, start), *pieces[first:last], end]


def aligned(first: Pieces, second: Pieces) -> Iterator[tuple[Piece, Piece, Scalar]]:
    """At each breakpoint of either function, yield the piece of each and the next such time."""
    first_pieces = iter(first)
    second_pieces = iter(second)
    one = other = _BEFORE
    next_one = next(first_pieces)
    next_other = next(second_pieces)
    time = min(next_one.time, next_other.time)
    while not is_infinite(time):
        if next_one.time == time:
            one = next_one
            next_one = next(first_pieces, _AFTER)
        if next_other.time == time:
            other = next_other
            next_other = next(second_pieces, _AFTER)
        stop = min(next_one.time, next_other.time)
        yield one.from_time(time), other.from_time(time), stop
        time = stop


def total(first: Pieces, second: Pieces) -> list[Piece]:
    """Return the sum of two functions, with every breakpoint of either."""
    pieces = []
    for one, other, _ in aligned(first, second):
        right = plus(one.right, other.right)
        slope = ZERO if is_infinite(right) else one.slope + other.slope
        pieces.append(Piece(one.time, plus(one.value, other.value), right, slope))
    return pieces


def lower(first: Pieces, second: Pieces) -> list[Piece]:
    """Return the minimum of two functions."""
    pieces: list[Piece] = []
    for low, high, stop in aligned(first, second):
        # `low` is to be the lower line just after this time.
        if (high.right, high.slope) < (low.right, low.slope):
            low, high = high, low
        # At the time itself the other function may still be lower.
        if high.value < low.value:
            low = low._replace(value=high.value)
        extend(pieces, low)
        are_finite = not is_infinite(low.right) and not is_infinite(high.right)
        if are_finite and low.slope > high.slope:
            crossing = low.time + (high.right - low.right) / (low.slope - high.slope)
            if crossing < stop:
                pieces.append(high.from_time(crossing))
    return pieces


class Corner(NamedTuple):
    """A piece together with the limit from the left at its time."""

    time: Scalar
    left: Scalar
    value: Scalar
    right: Scalar
    slope: Scalar


def corners(pieces: Pieces) -> list[Corner]:
    """Return each piece with its limit from the left."""
    return [
        Corner(piece.time, before.line_at(piece.time), piece.value, piece.right, piece.slope)
        for before, piece in zip([_BEFORE, *pieces], pieces, strict=False)
    ]


def levels(pieces: Pieces) -> Iterator[Scalar]:
    """Yield the values and one-sided limits at the breakpoints, which hold the extremes."""
    for corner in corners(pieces):
        yield from (corner.left, corner.value, corner.right)


def reflected(pieces: Pieces) -> list[Piece]:
    """Return t -> f(-t), for a function f that is +inf after its last breakpoint."""
    slopes_before = [ZERO, *(piece.slope for piece in pieces[:-1])]
    mirrored = [
        Piece(-corner.time, corner.value, corner.left, -slope)
        for corner, slope in zip(corners(pieces), slopes_before, strict=True)
    ]
    return mirrored[::-1]
