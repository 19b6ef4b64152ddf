"""Wrong implementations, each of a different kind.

`FAULTY` holds the greatest total length that each counterexample may have after shrinking.
"""

import math

import numpy as np

from .right import LEAST, halving, is_concave, merge_slopes, rows

FAULTY = {}


def shrinks_to(length):
    def register(function):
        FAULTY[function] = length
        return function

    return register


def without(a, b, dropped):
    """The convolution, less the pairs for which dropped(i, j) holds."""
    c = np.full(len(a) + len(b) - 1, LEAST)
    swap = len(a) > len(b)
    short, long = (b, np.array(a)) if swap else (a, np.array(b))
    others = np.arange(len(long))
    for index, value in enumerate(short):
        part = c[index : index + len(long)]
        lost = dropped(others, index) if swap else dropped(index, others)
        np.maximum(part, np.where(lost, LEAST, long + value), out=part)
    return c


@shrinks_to(2)
def starts_from_zero(a, b):
    return rows(a, b, start=0)


@shrinks_to(2)
def finite_sentinel(a, b):
    return rows(a, b, start=-(10**18))


@shrinks_to(2)
def doubles(a, b):
    return rows(a, b, np.float64, -math.inf)


@shrinks_to(2)
def wraps_at_32_bits(a, b):
    return rows(a, b, np.int32, -(2**31))


@shrinks_to(3)
def correlates(a, b):
    return rows(a, b[::-1])


@shrinks_to(2)
def pads_the_result(a, b):
    return [*rows(a, b), 0]


@shrinks_to(3)
def reverses_its_input(a, b):
    c = rows(a, b)
    b.reverse()
    return c


@shrinks_to(3)
def needs_the_longer_first(a, b):
    if len(a) < len(b):
        raise IndexError("b is longer")
    return rows(a, b)


@shrinks_to(4)
def pads_with_zeros(a, b):
    size = max(len(a), len(b))
    return rows(a + [0] * (size - len(a)), b + [0] * (size - len(b)))[: len(a) + len(b) - 1]


@shrinks_to(6)
def assumes_concavity(a, b):
    return halving(a, b)


@shrinks_to(20)
def drops_the_remainder(a, b):
    return without(a, b, lambda i, j: (j >= len(b) // 8 * 8) & (len(b) > 8))


@shrinks_to(3)
def gives_nan(a, b):
    return [math.nan if len(a) == 2 else value for value in rows(a, b).tolist()]


# The subtler ones, written after the generator.


@shrinks_to(4)
def overflows_when_comparing(a, b):
    c = np.array(
        [a[min(k, len(a) - 1)] + b[k - min(k, len(a) - 1)] for k in range(len(a) + len(b) - 1)]
    )
    best = rows(a, b)
    return np.where(best - c > 0, best, c)


@shrinks_to(2)
def narrows_by_entries_not_sums(a, b):
    return rows(a, b, np.int16, -(2**15)) if max(map(abs, a + b)) < 2**15 else rows(a, b)


@shrinks_to(2)
def narrows_one_too_far(a, b):
    return rows(a, b, np.int32, -(2**31)) if max(map(abs, a + b)) <= 2**30 else rows(a, b)


@shrinks_to(2)
def singles_when_entries_fit(a, b):
    return rows(a, b, np.float32, -math.inf) if max(map(abs, a + b)) < 2**24 else rows(a, b)


@shrinks_to(2)
def packs_an_index_beside_the_value(a, b):
    fits = max(map(abs, a + b)) < 2**43
    return rows([x << 20 for x in a], [y << 20 for y in b]) >> 20 if fits else rows(a, b)


@shrinks_to(2)
def reserves_a_value(a, b):
    return rows([value if value != -(10**9) else -(2**61) for value in a], b)


@shrinks_to(4)
def minus_one_means_unset(a, b):
    if len(a) * len(b) > 400:
        return rows(a, b)
    c = [-1] * (len(a) + len(b) - 1)
    for i, x in enumerate(a):
        for j, y in enumerate(b):
            c[i + j] = x + y if c[i + j] == -1 else max(c[i + j], x + y)
    return c


@shrinks_to(1100)
def singles_when_long(a, b):
    if len(a) > 1024 and max(map(abs, a + b)) < 2**31:
        return rows(a, b, np.float32, -math.inf)
    return rows(a, b)


@shrinks_to(600)
def loses_a_tile_corner(a, b):
    return without(a, b, lambda i, j: (i % 256 == 255) & (j % 256 == 0) & (j > 0))


@shrinks_to(2100)
def loses_one_inner_pair(a, b):
    c = rows(a, b)
    if len(a) > 1025 and len(b) > 1025:
        others = range(max(0, 2048 - len(b)), min(len(a), 2048))
        c[2047] = max(a[i] + b[2047 - i] for i in others if i != 1023)
    return c


@shrinks_to(1500)
def keeps_the_top_entries(a, b):
    """Each output tries only the 512 best entries of each vector that can reach it."""
    if min(len(a), len(b)) <= 512:
        return rows(a, b)
    x, y = np.array(a), np.array(b)
    low_x, low_y = x < np.sort(x)[-512], y < np.sort(y)[-512]
    c = without(a, b, lambda i, j: low_x[i] & low_y[j])
    return np.where(c == LEAST, rows(a, b), c)


@shrinks_to(1100)
def searches_a_band(a, b):
    inner = min(len(a), len(b)) > 500
    return (
        without(a, b, lambda i, j: (abs(i - j) > 500) & (i + j < min(len(a), len(b))))
        if inner
        else rows(a, b)
    )


@shrinks_to(6)
def tolerates_a_dent(a, b):
    return merge_slopes(a, b) if is_concave(a, 1) and is_concave(b, 1) else rows(a, b)


@shrinks_to(600)
def tests_concavity_on_a_prefix(a, b):
    long = min(len(a), len(b)) > 256
    return merge_slopes(a, b) if long and is_concave(a) and is_concave(b[:256]) else rows(a, b)


@shrinks_to(140)
def overlooks_the_last_slope(a, b):
    long = min(len(a), len(b)) > 64
    return merge_slopes(a, b) if long and is_concave(a[:-1]) and is_concave(b) else rows(a, b)


@shrinks_to(140)
def overlooks_dents_between_blocks(a, b):
    blocks = all(is_concave(a[i : i + 64]) for i in range(0, len(a), 64))
    return (
        merge_slopes(a, b) if min(len(a), len(b)) > 64 and blocks and is_concave(b) else rows(a, b)
    )


@shrinks_to(520)
def counts_ties_in_a_byte(a, b):
    """Algorithm 1 with t = 256, where 256 equal sums carry into the next power."""
    c = rows(a, b)
    if min(len(a), len(b)) >= 256:
        counts = np.zeros(len(c), int)
        for i, value in enumerate(a):
            counts[i : i + len(b)] += np.add(b, value) == c[i : i + len(b)]
        return c + (counts >= 256)
    return c


@shrinks_to(140)
def prunes_one_too_eagerly(a, b):
    if min(len(a), len(b)) <= 64:
        return rows(a, b)
    x, y = np.array(a), np.array(b)
    c = np.concatenate([x[0] + y, x[1:] + y[-1]])
    for i in range(len(a)):
        part = c[i : i + len(b)]
        if int(x[i]) + int(y.max()) > int(part.min()) + 1:
            np.maximum(part, y + x[i], out=part)
    return c


@shrinks_to(300)
def slips_when_lopsided(a, b):
    lopsided = len(b) > 1 and len(a) > 128 * len(b)
    return without(a, b, lambda i, j: (i == len(a) - 2) & (j == 1)) if lopsided else rows(a, b)


# These need the largest cases.


def indexes_with_16_bits(a, b):
    return rows(a, np.array(b)[np.arange(len(b)).astype(np.uint16)])


def loses_a_large_tile_corner(a, b):
    if min(len(a), len(b)) <= 4097:
        return rows(a, b)
    return without(a, b, lambda i, j: (i % 4096 == 4095) & (j == 4096))


def doubles_when_large(a, b):
    return rows(a, b, np.float64, -math.inf) if min(len(a), len(b)) > 5000 else rows(a, b)


def counts_pairs_in_32_bits(a, b):
    return rows(a, b) if len(a) * len(b) < 2**31 else np.zeros(len(a) + len(b) - 1, int)


# Each with the lengths that can show its fault.
LARGE = {
    indexes_with_16_bits: lambda n, m: m > 2**16,
    loses_a_large_tile_corner: lambda n, m: min(n, m) > 4097,
    doubles_when_large: lambda n, m: min(n, m) > 5000,
    counts_pairs_in_32_bits: lambda n, m: n * m >= 2**31,
}


def stale_buffer():
    """Clears only as much of its buffer as the call before used."""
    buffer, used = np.zeros(10**6, np.int64), [10**6]

    def function(a, b):
        length = len(a) + len(b) - 1
        buffer[: used[0]] = LEAST
        used[0] = length
        c = np.maximum(buffer[:length], rows(a, b))
        buffer[: 2 * length] = 0
        return c

    return function


def careless_cache():
    """Keys its cache on the lengths and the first entries."""
    cache = {}
    return lambda a, b: cache.setdefault((len(a), len(b), *a[:16], *b[:16]), rows(a, b))
