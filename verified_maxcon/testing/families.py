"""Pairs of vectors, each family aimed at one way in which fast max-plus convolutions go wrong."""

from collections.abc import Callable
from dataclasses import dataclass
from random import Random

from . import profiles
from .domain import Pair, Vector
from .profiles import Profile, block_size, edge, flipped, uniform


@dataclass
class Frame:
    """What a family fills: lengths n and m, and entries from 0 to `width`.

    The first vector must have `shape`, if that is given.
    """

    rng: Random
    n: int
    m: int
    width: int
    shape: str | None

    def first(self, profile: Profile, width: int) -> Vector:
        return profiles.conform(profile(self.rng, self.n, width), self.shape, width)

    def both(self, profile: Profile, width: int) -> Pair:
        return self.first(profile, width), profile(self.rng, self.m, width)


def random(frame: Frame) -> Pair:
    return frame.both(uniform, frame.width)


def extremes(frame: Frame) -> Pair:
    """The ends of the range, and all magnitudes between.

    These expose overflow, rounding and finite stand-ins for infinity.
    """
    return frame.both(frame.rng.choice([profiles.extremes, profiles.magnitudes]), frame.width)


def ties(frame: Frame) -> Pair:
    """Many pairs with the same sum, which a count or a logarithm mistakes for a greater one."""
    choices = [profiles.constant, profiles.ramp, profiles.periodic, profiles.plateaus]
    return frame.both(frame.rng.choice(choices), frame.width)


def curves(frame: Frame) -> Pair:
    """Smooth vectors, where the best pair moves along a path, and fast special cases take over."""
    choices = [profiles.concave, profiles.convex, profiles.noisy, profiles.walk, profiles.monotone]
    return frame.both(frame.rng.choice(choices), frame.width)


def mixed(frame: Frame) -> Pair:
    """Two unrelated profiles, sometimes on very different scales."""
    rng, width = frame.rng, frame.width
    narrower = width >> rng.choice([0, 0, rng.randint(0, width.bit_length())])
    return frame.first(rng.choice(profiles.PROFILES), width), rng.choice(profiles.PROFILES)(
        rng, frame.m, narrower
    )


def dented(frame: Frame) -> Pair:
    """A shape that holds at all but one place, which a sampled or tolerant test overlooks."""
    rng = frame.rng
    profile = rng.choice(
        [profiles.concave] * 4
        + [profiles.convex, profiles.monotone, profiles.ramp, profiles.constant]
    )
    dent = min(frame.width // 2, rng.choice([1, 2, frame.width >> rng.randint(1, 12)]) or 1)
    a = frame.first(profile, frame.width - dent)
    b = profile(rng, frame.m, frame.width - dent)
    at = edge(rng, frame.m)
    reach = rng.choice([range(at, at + 1), range(at, frame.m), range(at)])
    return a, [value + dent * (j in reach) for j, value in enumerate(b)]


def needles(frame: Frame) -> Pair:
    """A straight line with a few entries off by 1, so each bound is tight or misses by 1."""
    rng, n, m = frame.rng, frame.n, frame.m
    slope = rng.choice([0, 0, rng.randint(0, max(frame.width - 2, 0) // max(n, m))])
    base = int(frame.width > 1)
    a, b = ([base + slope * i for i in range(length)] for length in (n, m))
    for _ in range(rng.choice([1, 2, 5])):
        vector = rng.choice([a, b])
        index = edge(rng, len(vector))
        vector[index] = min(max(vector[index] + rng.choice([1, 1, -1]), 0), frame.width)
    return a, b


def spike(frame: Frame) -> Pair:
    """One entry so high that it decides an output with every entry of the other vector."""
    a, b = frame.first(uniform, frame.width // 3), uniform(frame.rng, frame.m, frame.width // 3)
    b[edge(frame.rng, frame.m)] = frame.width
    return a, b


def corners(frame: Frame) -> Pair:
    """High entries at both ends of every block, so that the corners of each tile decide outputs."""
    size, low = block_size(frame.rng, max(frame.n, frame.m)), frame.width // 4

    def comb(length: int) -> Vector:
        vector = uniform(frame.rng, length, low)
        step = size if size < length else block_size(frame.rng, length)
        for index in {length - 1, *range(0, length, step), *range(step - 1, length, step)}:
            vector[index] += frame.width - low
        return vector

    return comb(frame.n), comb(frame.m)


def crossing(frame: Frame) -> Pair:
    """A high entry in each vector, beside its last power of two.

    The parity of the length decides on which side.
    """

    def vector(length: int) -> Vector:
        entries = uniform(frame.rng, length, frame.width // 3)
        entries[max(0, (1 << (length - 1).bit_length() >> 1) - length % 2)] = frame.width
        return entries

    return vector(frame.n), vector(frame.m)


def planted(frame: Frame) -> Pair:
    """On one diagonal all pairs tie but one, which wins by 1 although its entries are ordinary."""
    rng, n, m, width = frame.rng, frame.n, frame.m, max(frame.width - 1, 0)
    profile = rng.choice([uniform] * 6 + list(profiles.PROFILES))
    a, b = frame.both(profile, width)
    i, j = edge(rng, n), edge(rng, m)
    if rng.random() < 0.5:  # a longest diagonal, for the most rivals
        j = min(max(rng.randint(min(n, m), max(n, m)) - 1 - i, 0), m - 1)
    first, last = max(0, i + j - n + 1), min(m - 1, i + j)
    b[first : last + 1] = flipped(a[i + j - last : i + j - first + 1][::-1], width)
    b[j] += frame.width - width
    return a, b


_ALL = (planted, random, corners, dented, extremes, needles, spike, curves, ties, mixed, crossing)
FAMILIES: dict[str, Callable[[Frame], Pair]] = {family.__name__: family for family in _ALL}

# The order in which a series uses them. Those whose one special place must fall just right come
# more often. Crossings have a stage of their own.
ROTATION = (*list(FAMILIES)[:-1], "dented", "planted", "dented")
