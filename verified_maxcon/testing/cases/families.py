"""Families: ways of drawing a pair, each aimed at one way in which fast convolutions go wrong.

They are written for max-plus, with entries from 0 to a width. `pairs.make_pair` turns them upside
down for min-plus, and moves them into the domain.
"""

from collections.abc import Callable
from dataclasses import dataclass
from random import Random

from . import profiles
from .domain import Entries, Pair
from .profiles import Profile, block_size, clamped, risky_index, uniform, upside_down


@dataclass
class Request:
    """What a family must draw: a of length n and b of length m, with entries from 0 to `width`.

    If `shape` is given, a is made to have it at once, so that b can be built to suit the final a.
    """

    rng: Random
    n: int
    m: int
    width: int
    shape: str | None

    def draw_a(self, profile: Profile, width: int) -> Entries:
        vector = profile(self.rng, self.n, width)
        return profiles.with_shape(vector, self.shape, width)

    def draw_b(self, profile: Profile, width: int) -> Entries:
        return profile(self.rng, self.m, width)

    def draw_both(self, profile: Profile, width: int) -> Pair:
        return self.draw_a(profile, width), self.draw_b(profile, width)


def random(request: Request) -> Pair:
    """Independent entries."""
    return request.draw_both(uniform, request.width)


def extremes(request: Request) -> Pair:
    """The ends of the range, and all magnitudes between.

    These expose overflow, rounding and finite stand-ins for infinity.
    """
    profile = request.rng.choice([profiles.extremes, profiles.magnitudes])
    return request.draw_both(profile, request.width)


def ties(request: Request) -> Pair:
    """Many pairs with the same sum, which a count or a logarithm mistakes for a greater sum."""
    choices = [profiles.constant, profiles.ramp, profiles.periodic, profiles.plateaus]
    return request.draw_both(request.rng.choice(choices), request.width)


def curves(request: Request) -> Pair:
    """Smooth vectors, for which implementations often have a fast special case."""
    choices = [profiles.concave, profiles.convex, profiles.noisy, profiles.walk, profiles.monotone]
    return request.draw_both(request.rng.choice(choices), request.width)


def mixed(request: Request) -> Pair:
    """Two unrelated profiles, sometimes on very different scales."""
    rng = request.rng
    dropped_bits = rng.choice([0, 0, rng.randint(0, request.width.bit_length())])
    a = request.draw_a(rng.choice(profiles.PROFILES), request.width)
    b = request.draw_b(rng.choice(profiles.PROFILES), request.width >> dropped_bits)
    return a, b


def dented(request: Request) -> Pair:
    """A shape that holds at all but one place, which a sampled or tolerant test overlooks."""
    rng = request.rng
    other_shapes = [profiles.convex, profiles.monotone, profiles.ramp, profiles.constant]
    profile = rng.choice([profiles.concave] * 4 + other_shapes)
    dent = rng.choice([1, 2, request.width >> rng.randint(1, 12)])
    dent = clamped(dent, 1, request.width // 2)
    a, b = request.draw_both(profile, request.width - dent)

    # Raise one entry of b, or all from that one on, or all before it.
    place = risky_index(rng, request.m)
    for j in rng.choice([range(place, place + 1), range(place, request.m), range(place)]):
        b[j] += dent
    return a, b


def needles(request: Request) -> Pair:
    """A straight line with a few entries off by 1, so each bound is tight or misses by 1."""
    rng = request.rng
    # The line stays 1 away from both ends of the range, where the range is wide enough.
    start = 1 if request.width > 1 else 0
    steepest = max(request.width - 2, 0) // max(request.n, request.m)
    slope = rng.choice([0, 0, rng.randint(0, steepest)])
    a = [start + slope * i for i in range(request.n)]
    b = [start + slope * j for j in range(request.m)]
    for _ in range(rng.choice([1, 2, 5])):
        vector = rng.choice([a, b])
        index = risky_index(rng, len(vector))
        vector[index] = clamped(vector[index] + rng.choice([1, 1, -1]), 0, request.width)
    return a, b


def spike(request: Request) -> Pair:
    """One entry so high that it decides an output with every entry of the other vector."""
    a, b = request.draw_both(uniform, request.width // 3)
    b[risky_index(request.rng, request.m)] = request.width
    return a, b


def corners(request: Request) -> Pair:
    """High entries at both ends of every block, so that the corners of each tile decide outputs."""
    rng = request.rng
    shared_size = block_size(rng, max(request.n, request.m))
    background = request.width // 4

    def draw(length: int) -> Entries:
        vector = uniform(rng, length, background)
        size = shared_size if shared_size < length else block_size(rng, length)
        block_starts = range(0, length, size)
        block_ends = range(size - 1, length, size)
        for index in {*block_starts, *block_ends, length - 1}:
            vector[index] += request.width - background
        return vector

    return draw(request.n), draw(request.m)


def crossing(request: Request) -> Pair:
    """One high entry in each vector, where the first large block ends or the second begins.

    With p the greatest power of two below the length, the entry is at p - 1 for an odd length and
    at p for an even one. So the four parities of n and m reach the corners of four tiles that meet.
    """

    def draw(length: int) -> Entries:
        vector = uniform(request.rng, length, request.width // 3)
        power_below = 2 ** (length - 1).bit_length() // 2
        vector[max(0, power_below - length % 2)] = request.width
        return vector

    return draw(request.n), draw(request.m)


def planted(request: Request) -> Pair:
    """At one output all pairs tie but one, which wins by 1 although its entries are ordinary."""
    rng = request.rng
    n = request.n
    m = request.m
    tied_sum = max(request.width - 1, 0)
    profile = rng.choice([uniform] * 6 + list(profiles.PROFILES))
    a, b = request.draw_both(profile, tied_sum)

    winning_i = risky_index(rng, n)
    winning_j = risky_index(rng, m)
    if rng.random() < 0.5:
        # Aim at one of the outputs that have the most pairs.
        crowded_output = rng.randint(min(n, m), max(n, m)) - 1
        winning_j = clamped(crowded_output - winning_i, 0, m - 1)

    # Make a[k - j] + b[j] equal to tied_sum for every pair of output k.
    k = winning_i + winning_j
    first_j = max(0, k - n + 1)
    last_j = min(m - 1, k)
    partners = [a[k - j] for j in range(first_j, last_j + 1)]
    b[first_j : last_j + 1] = upside_down(partners, tied_sum)
    if request.width > 0:
        b[winning_j] += 1
    return a, b


_ALL = (planted, random, corners, dented, extremes, needles, spike, curves, ties, mixed, crossing)
FAMILIES: dict[str, Callable[[Request], Pair]] = {family.__name__: family for family in _ALL}

# The order in which a series uses the families. "crossing" has a stage of its own. "dented" and
# "planted" come more often, since they find a fault only if their one special place falls on it.
ROTATION = (*(name for name in FAMILIES if name != "crossing"), "dented", "planted", "dented")
