"""The min-plus convolution of two functions with finitely many pieces (Lemma C3).

An infimum of f(s) + g(t - s) is attained or approached where s is a breakpoint of f, or t - s is
one of g. So it is the lower envelope of moved copies: one of g for each breakpoint of f, and one of
f for each breakpoint of g.
"""

from bisect import bisect_right
from collections.abc import Iterator, Sequence
from itertools import chain
from typing import NamedTuple

from .limits import longest_bytes, require_few_pairs, require_room_for_pieces
from .pieces import (
    ZERO,
    Corner,
    Piece,
    Pieces,
    Scalar,
    corners,
    is_infinite,
    lower,
    plus,
    restricted,
    time_of,
)


class _Copy(NamedTuple):
    """The pieces `indices` of one function, moved by a breakpoint of the other, the `anchor`."""

    anchor: Corner
    others: list[Corner]
    indices: range

    def pieces(self) -> list[Piece]:
        anchor = self.anchor
        # Between its breakpoints the copied function is continuous, so either side of the anchor
        # can be approached.
        least = min(anchor.left, anchor.value, anchor.right)
        pieces = []
        for index in self.indices:
            other = self.others[index]
            # Where two breakpoints meet, s approaches from one side and t - s from the other.
            value = min(
                plus(anchor.value, other.value),
                plus(anchor.left, other.right),
                plus(anchor.right, other.left),
            )
            right = plus(least, other.right)
            slope = ZERO if is_infinite(right) else other.slope
            pieces.append(Piece(anchor.time + other.time, value, right, slope))
        return pieces


def _copies(anchors: list[Corner], others: list[Corner], stop: Scalar) -> Iterator[_Copy]:
    """Yield a copy of `others` for each anchor, cut to the pieces that land in [0, stop]."""
    for anchor in anchors:
        first = max(bisect_right(others, -anchor.time, key=time_of) - 1, 0)
        last = bisect_right(others, stop - anchor.time, key=time_of)
        if first < last:
            yield _Copy(anchor, others, range(first, last))


class Envelope:
    """The convolution on [0, stop] of two functions that are +inf after their last breakpoints.

    Making one only counts the work, and refuses too much. `pieces` then does the work.
    """

    def __init__(self, first: Pieces, second: Pieces, stop: Scalar) -> None:
        first_corners = corners(first)
        second_corners = corners(second)
        self.stop = stop
        self.copies = [
            *_copies(first_corners, second_corners, stop),
            *_copies(second_corners, first_corners, stop),
        ]
        self.longest = longest_bytes(chain(*first, *second))
        # Each pair of pieces is met from both sides.
        pairs = sum(len(copy.indices) for copy in self.copies) // 2
        things = f"pairs from {len(first):,} and {len(second):,} pieces"
        require_few_pairs(pairs, things, self.longest)

    def pieces(self) -> list[Piece]:
        least = self._least_of(self.copies) if self.copies else []
        return restricted(least, ZERO, self.stop)

    def _least_of(self, copies: Sequence[_Copy]) -> list[Piece]:
        if len(copies) == 1:
            return copies[0].pieces()
        half = len(copies) // 2
        first = self._least_of(copies[:half])
        second = self._least_of(copies[half:])
        # An envelope can have a piece for each pair, but seldom does. So its size is not estimated
        # at the start, and room is confirmed as it grows.
        require_room_for_pieces(len(first) + len(second), self.longest)
        return lower(first, second)
