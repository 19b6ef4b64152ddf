"""Make a failing pair shorter and its values simpler, without leaving the domain.

Each move proposes pairs, and one is adopted if it is simpler and still fails. The moves are
repeated until none helps. Side 0 is the vector a, and side 1 is b.
"""

import contextlib
import itertools
from collections.abc import Callable, Iterable, Iterator
from functools import partial

from ..cases.domain import Domain, Entries, Pair, differences

Sides = tuple[int, ...]

# The effort is counted, not timed, so that one seed gives one counterexample. Work is counted in
# pairs that a compiled loop adds.
_MOST_CALLS = 3000
_MOST_WORK = 3 * 10**10
_WORK_PER_ENTRY = 1000  # for handling one entry in Python

# Moves that take a call for each entry are tried only up to this many entries.
_SHORT = 48
# Moves that take a call for each pair of entries are tried only up to this length.
_VERY_SHORT = 12
# Pairs that passed are remembered, and not tried again, up to this many entries.
_MOST_REMEMBERED_ENTRIES = 192

_A: Sides = (0,)
_B: Sides = (1,)
_BOTH: Sides = (0, 1)


class OutOfEffort(Exception):
    """No more calls or time may go into shrinking."""


def shrink(pair: Pair, grid: Domain, fails: Callable[[Pair], bool]) -> None:
    """Call `fails` on ever simpler pairs. The last for which it is true is the simplest found.

    `fails` may raise `OutOfEffort` to end the search.
    """
    with contextlib.suppress(OutOfEffort):
        _Shrinker(pair, grid, fails).run()


class _Shrinker:
    """The simplest failing pair so far, and the moves that may simplify it."""

    def __init__(self, pair: Pair, grid: Domain, fails: Callable[[Pair], bool]) -> None:
        self.grid = grid
        self.fails = fails
        self.simplest = grid.simplest
        self.pair = pair
        self.complexity = self.complexity_of(pair)
        self.calls = 0
        self.work = 0
        self.passed: set[str] = set()

    def run(self) -> None:
        shortest = self.grid.min_length
        self.attempt([self.simplest] * shortest, [self.simplest] * shortest)
        before = None
        while before != self.pair:
            before = self.pair
            self.trim_ends()
            self.shift_each_vector()
            self.shift_in_opposite_directions()
            self.flatten_runs()
            self.cut_runs()
            self.scale_down()
            self.remove_slope()
            self.simplify_each_value()

    def complexity_of(self, pair: Pair) -> tuple[int, int]:
        """Return the number of entries, and then their total distance from the simplest value."""
        entries = pair[0] + pair[1]
        distances = (abs(value - self.simplest) if type(value) is int else 1 for value in entries)
        return len(entries), sum(distances)

    def attempt(self, a: Entries, b: Entries) -> bool:
        """Adopt the pair if it is within the domain, is simpler, and still fails."""
        pair = (a, b)
        entry_count = len(a) + len(b)
        key = repr(pair) if entry_count <= _MOST_REMEMBERED_ENTRIES else None
        if key in self.passed or not self.grid.contains(a, b):
            return False
        complexity = self.complexity_of(pair)
        if complexity >= self.complexity:
            return False

        self.calls += 1
        self.work += len(a) * len(b) + _WORK_PER_ENTRY * entry_count
        if self.calls > _MOST_CALLS or self.work > _MOST_WORK:
            raise OutOfEffort
        if not self.fails(pair):
            if key is not None:
                self.passed.add(key)
            return False
        self.pair = pair
        self.complexity = complexity
        return True

    def attempt_change(self, sides: Sides, change: Callable[..., Entries], *arguments: int) -> bool:
        """Attempt the pair in which `change(vector, *arguments)` replaces each of these sides."""
        vectors = list(self.pair)
        for side in sides:
            vectors[side] = change(vectors[side], *arguments)
        return self.attempt(*vectors)

    @property
    def longest(self) -> int:
        return max(len(self.pair[0]), len(self.pair[1]))

    def trim_ends(self) -> None:
        """Drop entries from the ends, many at first and then fewer."""
        for count in _falling_powers_of_two(self.longest):
            whole = slice(None)
            no_head = slice(count, None)
            no_tail = slice(-count)
            trims = [(no_tail, no_tail), (no_tail, whole), (whole, no_tail)]
            # Small steps take many calls, so those are tried only at the tails.
            if count >= self.longest // 64:
                # At one output, the head of one vector meets the tail of the other.
                trims += [(no_head, no_tail), (no_tail, no_head)]
                trims += [(no_head, no_head), (no_head, whole), (whole, no_head)]
            for kept_a, kept_b in trims:
                while self.attempt(self.pair[0][kept_a], self.pair[1][kept_b]):
                    pass

    def shift_each_vector(self) -> None:
        """Add a constant to a vector, which changes no comparison between pairs."""
        for side in _BOTH:
            finite = sorted(_finite(self.pair[side]))
            if not finite:
                continue
            # Try to move the median to the simplest value, or else an end.
            median = finite[len(finite) // 2]
            for anchor in dict.fromkeys((median, finite[0], finite[-1])):
                if self.attempt_change((side,), _shifted, self.simplest - anchor):
                    break
            if len(finite) <= _SHORT:
                distance = min((value - self.simplest for value in finite), key=abs)
                for step in _falling_powers_of_two(abs(distance)):
                    self.attempt_change((side,), _shifted, -step if distance > 0 else step)

    def shift_in_opposite_directions(self) -> None:
        """Add a constant to a and take it from b, which changes no sum."""
        for side in _BOTH:
            for value in dict.fromkeys(_finite(self.pair[side][:4])):
                # This offset gives that entry the simplest value.
                offset = self.simplest - value if side == 0 else value - self.simplest
                a, b = self.pair
                if self.attempt(_shifted(a, offset), _shifted(b, -offset)):
                    return

    def flatten_runs(self) -> None:
        """Fill runs with the simplest value. Where that loses the failure, try each half."""
        runs = [(side, 0, len(self.pair[side])) for side in _BOTH]
        for side, start, stop in runs:  # The list grows as it is read.
            run = self.pair[side][start:stop]
            if run.count(self.simplest) == len(run):
                continue
            is_filled = self.attempt_change((side,), _filled, start, stop, self.simplest)
            if not is_filled and len(run) > 1:
                middle = (start + stop) // 2
                runs += [(side, start, middle), (side, middle, stop)]

    def cut_runs(self) -> None:
        """Drop runs from the middle, and from very short vectors any one entry of each."""
        for sides in _A, _B, _BOTH:
            side = sides[0]
            for count in _falling_powers_of_two(len(self.pair[side]) // 2):
                length = len(self.pair[side])
                if length > _SHORT and length > 8 * count:
                    continue  # That would take too many calls.
                for start in reversed(range(0, length, count)):
                    self.attempt_change(sides, _without, start, count)

        if self.longest <= _VERY_SHORT:
            a_indices = reversed(range(len(self.pair[0])))
            b_indices = reversed(range(len(self.pair[1])))
            for i, j in itertools.product(a_indices, b_indices):
                self.attempt(_without(self.pair[0], i, 1), _without(self.pair[1], j, 1))

    def scale_down(self) -> None:
        """Divide the entries or the slopes, and then replace each value by its rank."""
        # Dividing the slopes keeps a convex or concave shape, which dividing the entries may not.
        for sides, divide in itertools.product((_BOTH, _B, _A), (_divided, _slopes_divided)):
            for bits in (32, 8, 2, 1):
                while self.attempt_change(sides, divide, 2**bits, self.simplest):
                    pass

        levels = sorted(set(_finite(self.pair[0] + self.pair[1])))
        ranks = {value: self.simplest + rank for rank, value in enumerate(levels)}
        self.attempt_change(_BOTH, lambda vector: [ranks.get(value, value) for value in vector])

    def remove_slope(self) -> None:
        """Take one vector's first slope from both, which changes no comparison between pairs."""
        for side in _BOTH:
            first_two = _finite(self.pair[side][:2])
            if len(first_two) == 2:
                slope = first_two[1] - first_two[0]
                self.attempt_change(_BOTH, _without_slope, slope, self.simplest)

    def simplify_each_value(self) -> None:
        """Bring each value toward the simplest: all its copies together, and then one at a time."""
        places = []
        for side, vector in enumerate(self.pair):
            places += [(side, i) for i, value in enumerate(vector) if value != self.simplest]
        if len(places) > _SHORT:
            return
        for attempt_value in self.attempt_every_copy, self.attempt_one_entry:
            for side, i in places:
                value = self.pair[side][i]
                if type(value) is int:
                    self.approach_simplest(value, partial(attempt_value, side, i))

    def attempt_every_copy(self, side: int, i: int, value: int) -> bool:
        return self.attempt_change(_BOTH, _replaced, self.pair[side][i], value)

    def attempt_one_entry(self, side: int, i: int, value: int) -> bool:
        return self.attempt_change((side,), _filled, i, i + 1, value)

    def approach_simplest(self, value: int, attempt_value: Callable[[int], bool]) -> None:
        """Search between a value and the simplest one, for the nearest that still fails."""
        sign = 1 if value > self.simplest else -1
        distance = abs(value - self.simplest)
        # A fault that needs a large value tends to begin at a power of two, or just past it.
        for power, extra in itertools.product(range(distance.bit_length()), (0, 1)):
            guess = 2**power + extra
            if guess < distance and attempt_value(self.simplest + sign * guess):
                distance = guess
                break
        for step in _falling_powers_of_two(distance):
            if step <= distance and attempt_value(self.simplest + sign * (distance - step)):
                distance -= step


def _falling_powers_of_two(most: int) -> Iterator[int]:
    """Yield the powers of two up to `most`, the greatest first."""
    return (2**power for power in reversed(range(most.bit_length())))


def _finite(entries: Iterable[object]) -> list[int]:
    """Return the integers. Every other entry is an infinity."""
    return [value for value in entries if type(value) is int]


def _without(vector: Entries, start: int, count: int) -> Entries:
    return vector[:start] + vector[start + count :]


def _filled(vector: Entries, start: int, stop: int, value: int) -> Entries:
    return vector[:start] + [value] * (stop - start) + vector[stop:]


def _replaced(vector: Entries, old: int, new: int) -> Entries:
    return [new if value == old else value for value in vector]


def _shifted(vector: Entries, offset: int) -> Entries:
    return [value + offset for value in vector]


def _with_least(vector: Entries, least: int) -> Entries:
    """Shift a vector so that this is its least finite entry."""
    return _shifted(vector, least - min(_finite(vector), default=0))


def _without_slope(vector: Entries, slope: int, simplest: int) -> Entries:
    levelled = [value - slope * i for i, value in enumerate(vector)]
    return _with_least(levelled, simplest)


def _divided(vector: Entries, divisor: int, simplest: int) -> Entries:
    """Divide each finite entry's distance from the simplest value."""
    return [
        simplest + _toward_zero(value - simplest, divisor) if type(value) is int else value
        for value in vector
    ]


def _slopes_divided(vector: Entries, divisor: int, simplest: int) -> Entries:
    """Divide the slopes between finite entries, and leave the infinities where they are."""
    slopes = [_toward_zero(slope, divisor) for slope in differences(_finite(vector))]
    heights = list(itertools.accumulate(slopes, initial=0))
    replacements = iter(_with_least(heights, simplest))
    return [next(replacements) if type(value) is int else value for value in vector]


def _toward_zero(value: int, divisor: int) -> int:
    """Divide, and round toward zero."""
    quotient = abs(value) // divisor
    return quotient if value > 0 else -quotient
