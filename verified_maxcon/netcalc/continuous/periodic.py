"""Functions on t >= 0 that repeat with an increment, and their least form (Lemma C1)."""

from bisect import bisect_right
from dataclasses import dataclass
from functools import cached_property
from itertools import chain

import gmpy2
from gmpy2 import mpq

from .limits import MOST_PIECES, longest_bytes, require_room_for_pieces, too_large
from .pieces import (
    INFINITY,
    ZERO,
    Piece,
    Pieces,
    Scalar,
    aligned,
    corners,
    is_infinite,
    joined,
    piece_at,
    restricted,
    time_of,
)


@dataclass(frozen=True)
class Periodic:
    """A function with f(t + d) = f(t) + rate * d for all t > start, where d is its period.

    With a period, the pieces describe it before start + period, and the rule holds at `start` too.
    With none, the last piece begins at `start` and goes on for ever, so that any d will do.
    """

    pieces: tuple[Piece, ...]
    start: Scalar
    period: Scalar | None
    rate: Scalar

    @classmethod
    def ending_in_a_line(cls, pieces: Pieces) -> "Periodic":
        """Return, in least form, the function whose last piece goes on for ever."""
        kept = tuple(joined(pieces))
        return cls(kept, kept[-1].time, None, kept[-1].slope)

    def negated(self) -> "Periodic":
        pieces = tuple(piece.negated() for piece in self.pieces)
        return Periodic(pieces, self.start, self.period, -self.rate)

    @cached_property
    def cycle(self) -> list[Piece]:
        """The pieces of the first period, or the last piece if there is no period."""
        later = bisect_right(self.pieces, self.start, key=time_of)
        return [piece_at(self.pieces, self.start), *self.pieces[later:]]

    @cached_property
    def longest(self) -> int:
        """The bytes of the longest number in the function."""
        rule = (self.start, self.period or ZERO, self.rate)
        return longest_bytes(chain(rule, *self.pieces))

    def tail_levels(self) -> list[Scalar]:
        """Return the values and limits from the right that recur for ever."""
        if self.period is None:
            return [self.pieces[-1].right]
        return [level for piece in self.cycle for level in (piece.value, piece.right)]

    def is_ever_infinite(self) -> bool:
        return any(is_infinite(piece.value) or is_infinite(piece.right) for piece in self.pieces)

    def index_at(self, time: Scalar) -> int:
        """Return the index of the piece that holds a time, counting on through the repetitions."""
        if self.period is None or time < self.start + self.period:
            return bisect_right(self.pieces, time, key=time_of) - 1
        periods = int((time - self.start) // self.period)
        place = bisect_right(self.cycle, time - periods * self.period, key=time_of) - 1
        return len(self.pieces) + (periods - 1) * len(self.cycle) + place

    def piece(self, index: int) -> Piece:
        """Return a piece by its index, counting on through the repetitions."""
        if self.period is None or index < len(self.pieces):
            return self.pieces[index]
        periods, place = divmod(index - len(self.pieces), len(self.cycle))
        shift = (periods + 1) * self.period
        return self.cycle[place].moved(shift, shift * self.rate)

    def at(self, time: Scalar) -> Piece:
        """Return the value at a time, and the line from there, as a piece."""
        return self.piece(self.index_at(time)).from_time(time)

    def left_limit(self, time: Scalar) -> Scalar:
        """Return the limit from the left at a positive time."""
        index = self.index_at(time)
        if self.piece(index).time == time:
            index -= 1
        return self.piece(index).line_at(time)

    def window(self, start: Scalar, stop: Scalar, other: "Periodic | None" = None) -> list[Piece]:
        """Return the function from `start` to `stop`, both included, and +inf elsewhere.

        `other` is the function that the window will be combined with. Its numbers can make every
        piece long, so they count when room is confirmed.
        """
        first = self.index_at(start)
        last = self.index_at(stop)
        count = last - first + 1
        if last - first > MOST_PIECES + len(self.pieces):
            raise too_large(count, "pieces of one curve", MOST_PIECES)
        longest = max(self.longest, longest_bytes([start, stop]))
        if other is not None:
            longest += other.longest
        require_room_for_pieces(count, longest)
        unrolled = joined(map(self.piece, range(first, last + 1)))
        return restricted(unrolled, start, stop)

    def first_fall(self) -> Scalar | None:
        """Return the first time at which the function decreases, or None if it never does."""
        # Lemma C8: two periods show every fall. The last corner is only the window's end.
        window = self.window(ZERO, self.start + 2 * common_period(self))
        for corner in corners(window)[:-1]:
            falls_to_it = corner.time > 0 and corner.value < corner.left
            if falls_to_it or corner.right < corner.value or corner.slope < 0:
                return corner.time
        return None


def common_period(*functions: Periodic) -> Scalar:
    """Return the least common multiple of the periods, or 1 if there are none."""
    periods = [function.period for function in functions if function.period is not None]
    if not periods:
        return mpq(1)
    numerator = gmpy2.lcm(*(period.numerator for period in periods))
    denominator = gmpy2.gcd(*(period.denominator for period in periods))
    return mpq(numerator, denominator)


def common_start(f: Periodic, g: Periodic) -> Scalar:
    """Return a time after which both functions repeat."""
    return max(f.start, g.start)


def horizon(f: Periodic, g: Periodic) -> Scalar:
    """Return the time by which two functions have gone through one common period."""
    return common_start(f, g) + common_period(f, g)


def repeating(pieces: Pieces, start: Scalar, period: Scalar, rate: Scalar) -> Periodic:
    """Return, in least form, the function that repeats for t > start.

    The pieces give it from time 0 to start + period, both included.
    """
    stop = start + period
    rise = period * rate
    require_room_for_pieces(len(pieces), longest_bytes(chain([stop, rise], *pieces)))
    # The line after `stop` repeats the one after `start`. The value at `start` need not repeat.
    seam = piece_at(pieces, start).moved(period, rise)
    seam = seam._replace(value=piece_at(pieces, stop).value)
    before_stop = [piece for piece in pieces if piece.time < stop]
    known = joined([*before_stop, seam])
    cycle = [piece for piece in known if piece.time > start]
    if not cycle:
        return Periodic.ending_in_a_line(known)

    next_cycle = [piece.moved(period, rise) for piece in cycle]
    period = _least_period(cycle + next_cycle, rate)
    known += next_cycle
    start = _least_start(known, start, period, rate)
    kept = tuple(piece for piece in known if piece.time < start + period)
    return Periodic(kept, start, period, rate)


def _least_period(two_cycles: Pieces, rate: Scalar) -> Scalar:
    """Return the least shift that maps the breakpoints of a cycle onto later ones."""
    count = len(two_cycles) // 2
    # Lemma C1: the pieces in the least period divide those in this one.
    for step in range(1, count):
        if count % step:
            continue
        shift = two_cycles[step].time - two_cycles[0].time
        pairs = zip(two_cycles, two_cycles[step:], strict=False)
        if all(piece.moved(shift, shift * rate) == later for piece, later in pairs):
            return shift
    return two_cycles[count].time - two_cycles[0].time


def _least_start(pieces: Pieces, start: Scalar, period: Scalar, rate: Scalar) -> Scalar:
    """Return the least time from which the function repeats, given that it does after `start`.

    If it repeats after some time but not at that time, there is no least one. The next breakpoint
    is taken then.
    """
    now = restricted(pieces, ZERO, start)
    later = restricted(pieces, period, start + period)
    brought_back = [piece.moved(-period, -period * rate) for piece in later]
    # Compare f(t) with f(t + period) - increment, from `start` back to the last difference.
    for one, other, stop in reversed(list(aligned(now, brought_back))):
        if (one.right, one.slope) != (other.right, other.slope):
            return stop
        if one.value != other.value:
            following = bisect_right(pieces, one.time, key=time_of)
            return pieces[following].time
    return ZERO


ALWAYS_ZERO = Periodic.ending_in_a_line([Piece(ZERO, ZERO, ZERO, ZERO)])
ALWAYS_INFINITE = Periodic.ending_in_a_line([Piece(ZERO, INFINITY, INFINITY, ZERO)])
