"""Draw one pair of vectors within a domain."""

from random import Random

from .domain import Domain, Entries, Pair
from .families import FAMILIES, Request
from .profiles import risky_index, upside_down, with_shape

# The shape that a vector has after it is turned upside down.
_OPPOSITE: dict[str | None, str | None] = {
    None: None,
    "convex": "concave",
    "concave": "convex",
    "increasing": "decreasing",
    "decreasing": "increasing",
}

# Where a machine type overflows or starts to round, and round numbers that programs take as limits.
_THRESHOLDS = (
    *(2**bits for bits in (7, 8, 11, 15, 16, 24, 30, 31, 32, 53, 60, 61, 62)),
    10**6,
    10**9,
    10**18,
)

# Other numbers that programs use for infinity, or for an entry that is not set.
_SENTINELS = (
    1,
    0x3F3F3F3F,
    0x7F7F7F7F,
    0x3F3F3F3F3F3F3F3F,
    10**9 + 7,
    2 * 10**9,
    2 * 10**18,
    4 * 10**18,
)

_MOST_LANDMARK_BITS = 130  # a little more than the widest machine integer


def make_pair(rng: Random, grid: Domain, family: str, n: int, m: int) -> Pair:
    """Return vectors of the family, with lengths n and m, within the domain.

    The family draws entries from 0 to some width. Adding a base then moves them into `values`.
    """
    width = _choose_width(rng, grid.high - grid.low, max(n, m))
    shapes = list(grid.shapes)
    if grid.minimum:  # The vectors will be turned upside down, since families aim at maxima.
        shapes = [_OPPOSITE[shape] for shape in shapes]
    drawn = _draw_family(rng, family, n, m, width, shapes)

    base = _choose_base(rng, grid, width)
    has_infinities = grid.infinities and rng.random() < 0.5
    placed = []
    for side, vector in enumerate(drawn):
        vector = with_shape(vector, shapes[side], width)
        if grid.minimum:
            vector = upside_down(vector, width)
        vector = [base + value for value in vector]
        if has_infinities and grid.allows_infinities(side):
            vector = _with_infinities(rng, grid, side, vector)
        placed.append(vector)
        if rng.random() >= 0.7:  # Now and then the two vectors lie far apart.
            base = _choose_base(rng, grid, width)
    return placed[0], placed[1]


def _draw_family(
    rng: Random, family: str, n: int, m: int, width: int, shapes: list[str | None]
) -> Pair:
    """Draw the family's pair, in either order.

    A family puts its special entries in its second vector, where imposing a shape would erase them.
    So if only one of a and b must have a shape, that one is drawn first.
    """
    a_shape, b_shape = shapes
    if (a_shape is None) == (b_shape is None):
        is_b_first = rng.random() < 0.5
    else:
        is_b_first = b_shape is not None
    if is_b_first:
        b, a = FAMILIES[family](Request(rng, m, n, width, b_shape))
    else:
        a, b = FAMILIES[family](Request(rng, n, m, width, a_shape))
    return a, b


def _choose_width(rng: Random, widest: int, length: int) -> int:
    """Choose how far apart the least and greatest entry of a vector may be."""
    small = rng.choice([1, 2, 3, 9, 100, 1000])
    roomy = length * rng.choice([4, length])  # enough for distinct entries, or for distinct slopes
    threshold = rng.choice(_THRESHOLDS) // rng.choice([1, 1, 2])
    at_or_below_threshold = threshold - rng.choice([0, 1])
    wide = widest >> rng.choice([0, 0, 1, 8])
    return min(widest, rng.choice([small, small, roomy, roomy, at_or_below_threshold, wide]))


def _choose_base(rng: Random, grid: Domain, width: int) -> int:
    """Place `width` values beside zero, at an end of the range, or across a threshold."""
    # Entries at half of a threshold have sums at the threshold.
    threshold = rng.choice(_THRESHOLDS) // rng.choice([1, 2])
    threshold *= rng.choice([1, -1])
    near_zero = rng.choice([0, 0, -width // 2, -width])
    at_an_end = rng.choice([grid.low, grid.high])
    across_threshold = threshold - rng.choice([0, width // 2, width])
    base = rng.choice([near_zero, near_zero, at_an_end, across_threshold])
    return max(grid.low, min(base, grid.high - width))


def _with_infinities(rng: Random, grid: Domain, side: int, vector: Entries) -> Entries:
    """Make some entries infinite: those at both ends, a run in the middle, or scattered ones."""
    first, last = sorted(risky_index(rng, len(vector)) for _ in range(2))
    if grid.shapes[side]:
        where = "ends"
    else:
        where = rng.choice(["ends", "middle", "scattered", "scattered"])

    if where == "scattered":
        share = rng.choice([0.05, 0.5, 0.5, 0.9, 0.99, 1])
        return [grid.absent if rng.random() < share else value for value in vector]
    infinite = [grid.absent] * len(vector)
    if where == "ends":
        return infinite[:first] + vector[first : last + 1] + infinite[last + 1 :]
    return vector[:first] + infinite[first : last + 1] + vector[last + 1 :]


def with_one_change(rng: Random, grid: Domain, pair: Pair) -> Pair:
    """Set one entry to the best value allowed, unless that leaves the domain.

    A cache that is keyed on only part of the input then returns the answer for the old pair.
    """
    a = list(pair[0])
    b = list(pair[1])
    vector = rng.choice([a, b])
    vector[rng.randrange(len(vector))] = grid.low if grid.minimum else grid.high
    return (a, b) if grid.contains(a, b) else pair


def landmarks(grid: Domain) -> list[int]:
    """Return the grid's landmarks, the smallest in size first.

    A landmark is a value that a program may treat specially: an end of the range, or a number at or
    beside a power of two or ten, a threshold or a sentinel.
    """
    bits = min(max(grid.high, -grid.low).bit_length(), _MOST_LANDMARK_BITS)
    sizes = {2**power for power in range(bits + 1)}
    sizes |= {10**power for power in range(19)}
    sizes |= set(_SENTINELS)
    sizes |= {threshold // 2 for threshold in _THRESHOLDS}
    sizes |= {size - 1 for size in sizes}
    sizes |= {threshold + 1 for threshold in _THRESHOLDS}

    values = sizes | {-size for size in sizes} | {grid.low, grid.high}
    inside = [value for value in values if grid.low <= value <= grid.high]
    return sorted(inside, key=lambda value: (abs(value), value))


def landmark_pair(grid: Domain, landmark: int, n: int, m: int) -> Pair:
    """Return vectors whose entries are the landmark, except that one is 0 if the domain allows.

    Both the landmark and twice the landmark are then outputs.
    """
    a = [landmark] * n
    b = [landmark] * m
    if m > 1:
        b[-1] = grid.simplest
    # The odd entry may break a shape, unless it is in the other vector or at the other end.
    for choice in (a, b), (b, a), (a, b[::-1]):
        if len(choice[0]) == n and grid.contains(*choice):
            return choice
    return a, [landmark] * m
