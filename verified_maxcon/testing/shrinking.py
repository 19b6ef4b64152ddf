"""Make a failing pair shorter and its values simpler, without leaving the domain."""

import contextlib
import itertools
from collections.abc import Callable, Iterator

from .domain import Domain, Pair, Vector, differences

# The effort is counted, not timed, so that one seed gives one counterexample.
_MOST_CALLS = 3000
_MOST_WORK = 3 * 10**10
_WORK_PER_ENTRY = 1000  # pairs that a compiled loop adds in the time that Python handles one entry
_SHORT = 48
_SIDES = ((0,), (1,), (0, 1))


class Spent(Exception):
    """No more effort may go into shrinking."""


def shrink(pair: Pair, domain: Domain, fails: Callable[[Pair], bool]) -> Pair:
    """Return the simplest failing pair that was found. `fails` may raise `Spent`."""
    shrinker = _Shrinker(pair, domain, fails)
    with contextlib.suppress(Spent):
        shrinker.run()
    return shrinker.pair


def _steps(most: int) -> Iterator[int]:
    """Yield the powers of two up to `most`, the greatest first."""
    return (1 << power for power in reversed(range(most.bit_length())))


def _toward_zero(value: int, divisor: int) -> int:
    return abs(value) // divisor * (1 if value > 0 else -1)


class _Shrinker:
    def __init__(self, pair: Pair, domain: Domain, fails: Callable[[Pair], bool]) -> None:
        self.pair, self.domain, self.fails = pair, domain, fails
        self.plain = max(domain.low, min(0, domain.high))  # the simplest value
        self.size = self.measure(pair)
        self.calls = self.work = 0
        self.passed: set[str] = set()

    def run(self) -> None:
        self.attempt(([self.plain] * self.domain.min_length, [self.plain] * self.domain.min_length))
        before = None
        while before != self.pair:
            before = self.pair
            for step in (self.trim, self.shift, self.balance, self.flatten, self.cut):
                step()
            for step in (self.scale, self.tilt, self.lower):
                step()

    def measure(self, pair: Pair) -> tuple[int, int]:
        distances = (
            abs(value - self.plain) if type(value) is int else 1 for value in itertools.chain(*pair)
        )
        return len(pair[0]) + len(pair[1]), sum(distances)

    def attempt(self, pair: Pair) -> bool:
        """Adopt the pair if it is simpler, within the domain, and still fails."""
        n, m = map(len, pair)
        key = repr(pair) if n + m <= 4 * _SHORT else ""
        if (
            key in self.passed
            or not self.domain.contains(*pair)
            or (size := self.measure(pair)) >= self.size
        ):
            return False
        self.calls, self.work = self.calls + 1, self.work + n * m + _WORK_PER_ENTRY * (n + m)
        if self.calls > _MOST_CALLS or self.work > _MOST_WORK:
            raise Spent
        if not self.fails(pair):
            self.passed.update([key] if key else [])
            return False
        self.pair, self.size = pair, size
        return True

    def edit(self, sides: tuple[int, ...], change: Callable[..., Vector], *arguments: int) -> bool:
        a, b = (
            change(vector, *arguments) if side in sides else vector
            for side, vector in enumerate(self.pair)
        )
        return self.attempt((a, b))

    def trim(self) -> None:
        """Drop entries from the ends. One vector's head shares diagonals with the other's tail."""
        for count in _steps(max(map(len, self.pair))):
            tail, head, whole = slice(-count), slice(count, None), slice(None)
            moves = [(tail, tail), (tail, whole), (whole, tail)]
            if (
                count >= max(map(len, self.pair)) // 64
            ):  # small steps cost many calls, and tails suffice for them
                moves += [(head, tail), (tail, head), (head, head), (head, whole), (whole, head)]
            for first, second in moves:
                while self.attempt((self.pair[0][first], self.pair[1][second])):
                    pass

    def cut(self) -> None:
        """Drop runs from the middle."""
        for sides in _SIDES:
            for count in _steps(len(self.pair[sides[0]]) // 2):
                length = len(self.pair[sides[0]])
                if length <= _SHORT or length <= 8 * count:
                    for start in reversed(range(0, length, count)):
                        self.edit(sides, _without, start, count)
        if max(map(len, self.pair)) <= _SHORT // 4:
            for i, j in itertools.product(*(reversed(range(len(vector))) for vector in self.pair)):
                self.attempt((_without(self.pair[0], i, 1), _without(self.pair[1], j, 1)))

    def flatten(self) -> None:
        """Replace runs by the simplest value, halving any run that matters."""
        runs = [(side, 0, len(vector)) for side, vector in enumerate(self.pair)]
        for side, start, stop in runs:
            run = self.pair[side][start:stop]
            if run.count(self.plain) < len(run) and not self.edit(
                (side,), _filled, start, stop, self.plain
            ):
                middle = (start + stop) // 2
                runs += [(side, start, middle), (side, middle, stop)] if len(run) > 1 else []

    def shift(self) -> None:
        """Move whole vectors, which changes no comparison between pairs."""
        for side in (0, 1):
            finite = sorted(value for value in self.pair[side] if type(value) is int)
            for anchor in dict.fromkeys(
                (finite[len(finite) // 2], finite[0], finite[-1]) if finite else ()
            ):
                if self.edit((side,), _moved, self.plain - anchor, 0):
                    break
            if finite and len(finite) <= _SHORT:
                distance = min(finite, key=lambda value: abs(value - self.plain)) - self.plain
                for step in _steps(abs(distance)):
                    self.edit((side,), _moved, -step if distance > 0 else step, 0)

    def balance(self) -> None:
        """Move the vectors in opposite directions, which changes no sum."""
        for side in (0, 1):
            for value in dict.fromkeys(self.pair[side][:4]):
                if type(value) is int:
                    offset = (self.plain - value) * (-1 if side else 1)
                    if self.attempt(
                        (_moved(self.pair[0], offset, 0), _moved(self.pair[1], -offset, 0))
                    ):
                        return

    def scale(self) -> None:
        """Divide the entries, or else the slopes, which keeps a convex shape."""
        for sides, change in itertools.product(_SIDES[::-1], (_divided, _slopes_divided)):
            for bits in (32, 8, 2, 1):
                while self.edit(sides, change, 2**bits, self.plain):
                    pass
        levels = sorted({value for value in itertools.chain(*self.pair) if type(value) is int})
        ranks = {value: self.plain + rank for rank, value in enumerate(levels)}
        self.edit((0, 1), lambda vector: [ranks.get(value, value) for value in vector])

    def tilt(self) -> None:
        """Take one slope from both vectors, which also changes no comparison."""
        for side in (0, 1):
            vector = self.pair[side]
            if len(vector) > 1 and type(vector[0]) is type(vector[1]) is int:
                tilted = [_moved(other, 0, vector[0] - vector[1]) for other in self.pair]
                a, b = (_moved(other, self.plain - _least(other), 0) for other in tilted)
                self.attempt((a, b))

    def lower(self) -> None:
        """Bring each value toward the simplest: all its copies together, and then one at a time."""
        places = [
            (side, i)
            for side in (0, 1)
            for i, value in enumerate(self.pair[side])
            if value != self.plain
        ]
        if len(places) > _SHORT:
            return
        for together, (side, i) in itertools.product((True, False), places):
            if type(self.pair[side][i]) is not int:
                continue

            def move(value: int, side: int = side, i: int = i, together: bool = together) -> bool:
                if together:
                    return self.edit((0, 1), _replaced, self.pair[side][i], value)
                return self.edit((side,), _filled, i, i + 1, value)

            self.descend(self.pair[side][i] - self.plain, move)

    def descend(self, distance: int, move: Callable[[int], bool]) -> None:
        sign, size = (1 if distance > 0 else -1), abs(distance)
        # A fault that needs a large value tends to begin at a power of two, or just past it.
        for guess in (2**power + extra for power in range(size.bit_length()) for extra in (0, 1)):
            if guess < size and move(self.plain + sign * guess):
                size = guess
                break
        for step in _steps(size):
            if step <= size and move(self.plain + sign * (size - step)):
                size -= step


def _least(vector: Vector) -> int:
    return min((value for value in vector if type(value) is int), default=0)


def _without(vector: Vector, start: int, count: int) -> Vector:
    return vector[:start] + vector[start + count :]


def _filled(vector: Vector, start: int, stop: int, value: int) -> Vector:
    return vector[:start] + [value] * (stop - start) + vector[stop:]


def _replaced(vector: Vector, old: int, new: int) -> Vector:
    return [new if value == old else value for value in vector]


def _moved(vector: Vector, offset: int, slope: int) -> Vector:
    return [value + offset + slope * i for i, value in enumerate(vector)]


def _divided(vector: Vector, divisor: int, plain: int) -> Vector:
    return [
        plain + _toward_zero(value - plain, divisor) if type(value) is int else value
        for value in vector
    ]


def _slopes_divided(vector: Vector, divisor: int, plain: int) -> Vector:
    finite = [value for value in vector if type(value) is int]
    heights = list(
        itertools.accumulate(
            (_toward_zero(slope, divisor) for slope in differences(finite)), initial=0
        )
    )
    lowered = iter(_moved(heights, plain - min(heights), 0))
    return [next(lowered) if type(value) is int else value for value in vector]
