"""Functions with finitely many linear pieces, and their lower envelope.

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

from ...errors import LimitError

Number: TypeAlias = mpq  # A value may also be one of the two infinite floats.

INFINITY = math.inf
ZERO = mpq(0)
MOST_PAIRS = 2_000_000  # of pieces, in one convolution

time_of = attrgetter("time")


def is_infinite(value: Number) -> bool:
    return type(value) is float


def plus(first: Number, second: Number) -> Number:
    """Add two values, where +inf absorbs -inf."""
    if type(first) is float or type(second) is float:
        return INFINITY if INFINITY in (first, second) else -INFINITY
    return first + second


class Piece(NamedTuple):
    """A time, the value there, and the line from just after it. An infinite line has slope 0."""

    time: Number
    value: Number
    right: Number
    slope: Number

    def line_at(self, time: Number) -> Number:
        if not self.slope:
            return self.right
        return self.right + self.slope * (time - self.time)

    def from_time(self, time: Number) -> "Piece":
        """Return what is left of the piece from `time` on."""
        if time == self.time:
            return self
        level = self.line_at(time)
        return Piece(time, level, level, self.slope)

    def moved(self, later: Number, higher: Number) -> "Piece":
        value = plus(self.value, higher)
        return Piece(self.time + later, value, plus(self.right, higher), self.slope)

    def negated(self) -> "Piece":
        return Piece(self.time, -self.value, -self.right, -self.slope)


Pieces = Sequence[Piece]

_BEFORE = Piece(-INFINITY, INFINITY, INFINITY, ZERO)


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


def piece_at(pieces: Pieces, time: Number) -> Piece:
    """Return the function's value at a time, and its line from there, as a piece."""
    count = bisect_right(pieces, time, key=time_of)
    return (pieces[count - 1] if count else _BEFORE).from_time(time)


def restricted(pieces: Pieces, start: Number, stop: Number) -> list[Piece]:
    """Return the function from `start` to `stop`, both included, and +inf elsewhere."""
    end = Piece(stop, piece_at(pieces, stop).value, INFINITY, ZERO)
    if start == stop:
        return [end]
    first = bisect_right(pieces, start, key=time_of)
    last = bisect_left(pieces, stop, key=time_of)
    return [piece_at(pieces, start), *pieces[first:last], end]


def aligned(first: Pieces, second: Pieces) -> Iterator[tuple[Piece, Piece, Number]]:
    """At each breakpoint of either function, yield the piece of each and the next such time."""
    first_pieces = iter(first)
    second_pieces = iter(second)
    after = Piece(INFINITY, INFINITY, INFINITY, ZERO)
    one = other = _BEFORE
    next_one = next(first_pieces)
    next_other = next(second_pieces)
    time = min(next_one.time, next_other.time)
    while not is_infinite(time):
        if next_one.time == time:
            one = next_one
            next_one = next(first_pieces, after)
        if next_other.time == time:
            other = next_other
            next_other = next(second_pieces, after)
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
        if (high.right, high.slope) < (low.right, low.slope):
            low, high = high, low
        extend(pieces, low._replace(value=high.value) if high.value < low.value else low)
        if low.slope > high.slope and not is_infinite(low.right) and not is_infinite(high.right):
            crossing = low.time + (high.right - low.right) / (low.slope - high.slope)
            if crossing < stop:
                pieces.append(high.from_time(crossing))
    return pieces


class Corner(NamedTuple):
    """A piece together with the limit from the left at its time."""

    time: Number
    left: Number
    value: Number
    right: Number
    slope: Number


def corners(pieces: Pieces) -> list[Corner]:
    return [
        Corner(piece.time, before.line_at(piece.time), piece.value, piece.right, piece.slope)
        for before, piece in zip([_BEFORE, *pieces], pieces, strict=False)
    ]


def levels(pieces: Pieces) -> Iterator[Number]:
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


class _Copy(NamedTuple):
    """The sums of one function's corner with those of the other's corners that `indices` names."""

    anchor: Corner
    others: list[Corner]
    indices: range

    def pieces(self) -> list[Piece]:
        # Lemma C3: an infimum over s is reached at a breakpoint, or next to one.
        anchor = self.anchor
        least = min(anchor.left, anchor.value, anchor.right)
        pieces = []
        for index in self.indices:
            other = self.others[index]
            value = min(
                plus(anchor.value, other.value),
                plus(anchor.left, other.right),
                plus(anchor.right, other.left),
            )
            right = plus(least, other.right)
            slope = ZERO if is_infinite(right) else other.slope
            pieces.append(Piece(anchor.time + other.time, value, right, slope))
        return pieces


def _copies(anchors: list[Corner], others: list[Corner], stop: Number) -> Iterator[_Copy]:
    """Yield the copies that can matter from time 0 to `stop`."""
    for anchor in anchors:
        first = max(bisect_right(others, -anchor.time, key=time_of) - 1, 0)
        last = bisect_right(others, stop - anchor.time, key=time_of)
        if first < last:
            yield _Copy(anchor, others, range(first, last))


def _envelope(copies: Sequence[_Copy]) -> list[Piece]:
    if len(copies) == 1:
        return copies[0].pieces()
    half = len(copies) // 2
    return lower(_envelope(copies[:half]), _envelope(copies[half:]))


def too_large(count: int, things: str, limit: int) -> LimitError:
    """Return the error for an operation that would take too long, with its remedies."""
    needed = f"{count:,}" if count < 10**30 else f"about 10^{round(math.log10(count))}"
    return LimitError(
        f"the operation needs {needed} {things}, past the limit of {limit:,}. The usual cause is "
        "two periods with a large common multiple. Write a decimal period as text, such as '0.1', "
        "since the float 0.1 is not one tenth. To round periods safely, shorten that of an arrival "
        "staircase and lengthen that of a service staircase. For any curves it is safe to use "
        "arrivals.token_bucket_above() and service.rate_latency_below(), which have no period"
    )


def convolved(first: Pieces, second: Pieces, stop: Number) -> list[Piece]:
    """Return the min-plus convolution from time 0 to `stop`, of two restricted functions."""
    first_corners = corners(first)
    second_corners = corners(second)
    copies = [
        *_copies(first_corners, second_corners, stop),
        *_copies(second_corners, first_corners, stop),
    ]
    # Each pair of pieces is met from both sides.
    pairs = sum(len(copy.indices) for copy in copies) // 2
    if pairs > MOST_PAIRS:
        things = f"pairs from {len(first):,} and {len(second):,} pieces"
        raise too_large(pairs, things, MOST_PAIRS)
    return restricted(_envelope(copies) if copies else [], ZERO, stop)
