"""Profiles: ways of drawing one vector of a given length, with entries from 0 to `width`.

Throughout this package, an item that is repeated in the list given to `rng.choice` is drawn more
often.
"""

import itertools
from collections.abc import Callable
from random import Random

from .domain import Entries, differences, has_shape

Profile = Callable[[Random, int, int], Entries]

_OTHER_BLOCK_SIZES = (3, 6, 10, 24, 48, 96, 100, 192, 384, 1000, 10_000)


def block_size(rng: Random, length: int) -> int:
    """Return a size of block, below the length, that an implementation is likely to use."""
    sizes = [2**power for power in range(1, (length - 1).bit_length())]
    if rng.random() < 0.2:
        sizes = [size for size in _OTHER_BLOCK_SIZES if size < length]
    if not sizes:
        return 1
    # Large sizes are favoured, since the edges of large blocks are edges of small ones too.
    candidates = rng.choice([sizes, sizes[-3:]])
    return rng.choice(candidates)


def risky_index(rng: Random, length: int) -> int:
    """Return an index near an end, beside the edge of a block, in the middle, or anywhere."""
    size = block_size(rng, length)
    block_edge = size * rng.randint(1, max(1, length // size))
    near_an_end = rng.choice([0, 1, length - 2, length - 1, length - 1])
    anywhere = rng.randrange(length)
    index = rng.choice([near_an_end, block_edge - 1, block_edge, anywhere, length // 2])
    return clamped(index, 0, length - 1)


def clamped(value: int, least: int, greatest: int) -> int:
    """Return the integer from `least` to `greatest` that is nearest to the value."""
    return min(max(value, least), greatest)


def uniform(rng: Random, length: int, width: int) -> Entries:
    """Independent entries."""
    # This is faster than `randint`, and the 8 spare bits make its bias negligible.
    bits = width.bit_length() + 8
    return [rng.getrandbits(bits) % (width + 1) for _ in range(length)]


def constant(rng: Random, length: int, width: int) -> Entries:
    """Every entry at the bottom of the range, or every entry at the top."""
    return [rng.choice([0, width])] * length


def extremes(rng: Random, length: int, width: int) -> Entries:
    """Entries at the two ends of the range, or next to them."""
    ends = [0, width]
    ends_and_neighbours = [0, min(1, width), max(width - 1, 0), width]
    rarely_the_top = [0] * 15 + [width]
    levels = rng.choice([ends, ends_and_neighbours, rarely_the_top])
    return [levels[index] for index in uniform(rng, length, len(levels) - 1)]


def magnitudes(rng: Random, length: int, width: int) -> Entries:
    """Entries of every order of magnitude, measured from the bottom or from the top."""
    shifts = uniform(rng, length, width.bit_length())
    values = uniform(rng, length, width)
    vector = [value >> shift for value, shift in zip(values, shifts, strict=True)]
    return rng.choice([vector, upside_down(vector, width)])


def periodic(rng: Random, length: int, width: int) -> Entries:
    """A pattern whose period is the size of a block, or 1 more or less."""
    period = max(1, block_size(rng, length) + rng.choice([-1, 0, 0, 1]))
    pattern = uniform(rng, period, width)
    return list(itertools.islice(itertools.cycle(pattern), length))


def plateaus(rng: Random, length: int, width: int) -> Entries:
    """One value in each block."""
    size = block_size(rng, length)
    levels = uniform(rng, length // size + 1, width)
    return [levels[i // size] for i in range(length)]


def ramp(rng: Random, length: int, width: int) -> Entries:
    """A straight line, rising or falling. If the range is too narrow for that, a staircase."""
    steepest = width // length
    slope = rng.choice([min(1, steepest), steepest])
    if slope:
        vector = [slope * i for i in range(length)]
    else:
        vector = [width * i // length for i in range(length)]
    direction = rng.choice([1, -1])
    return vector[::direction]


def walk(rng: Random, length: int, width: int) -> Entries:
    """A random walk."""
    longest_step = max(1, width // (1 + length))
    steps = [value - longest_step for value in uniform(rng, length - 1, 2 * longest_step)]
    vector = _from_slopes(steps)
    top = max(vector)
    if top <= width:
        return vector
    return [value * width // top for value in vector]


def concave(rng: Random, length: int, width: int) -> Entries:
    """A concave vector that rises and then falls, only rises, or only falls."""
    # With slopes from -s to s, the peak is about s * length / 4 above the ends.
    fills_the_range = 4 * width // length
    steepness = max(1, rng.choice([fills_the_range, fills_the_range, length, 3]))
    least_slope = rng.choice([-steepness, -steepness, 0, -2 * steepness])
    slopes = [least_slope + value for value in uniform(rng, length - 1, 2 * steepness)]
    return _concave_from(slopes, width)


def convex(rng: Random, length: int, width: int) -> Entries:
    """A concave vector turned upside down."""
    return upside_down(concave(rng, length, width), width)


def monotone(rng: Random, length: int, width: int) -> Entries:
    """Random entries in rising or falling order."""
    profile = rng.choice([uniform, magnitudes])
    vector = profile(rng, length, width)
    return sorted(vector, reverse=rng.random() < 0.5)


def noisy(rng: Random, length: int, width: int) -> Entries:
    """A curve or a line, with a little noise added."""
    loudness = min(width // 2, rng.choice([1, 3, length, width // 64]))
    profile = rng.choice([concave, concave, convex, ramp])
    curve = profile(rng, length, width - loudness)
    noise = uniform(rng, length, loudness)
    return [value + error for value, error in zip(curve, noise, strict=True)]


PROFILES: tuple[Profile, ...] = (
    uniform,
    constant,
    extremes,
    magnitudes,
    periodic,
    plateaus,
    ramp,
    walk,
    concave,
    convex,
    monotone,
    noisy,
)


def upside_down(vector: Entries, width: int) -> Entries:
    """Exchange the top and the bottom of the range."""
    return [width - value for value in vector]


def with_shape(vector: Entries, shape: str | None, width: int) -> Entries:
    """Return the vector if it has the shape, and otherwise one made of its entries or slopes."""
    if has_shape(vector, shape):
        return vector
    if shape in ("increasing", "decreasing"):
        return sorted(vector, reverse=shape == "decreasing")
    curve = _concave_from(differences(vector), width)
    return curve if shape == "concave" else upside_down(curve, width)


def _from_slopes(slopes: Entries) -> Entries:
    """Return the vector that has these slopes, and whose least entry is 0."""
    heights = list(itertools.accumulate(slopes, initial=0))
    least = min(heights)
    return [height - least for height in heights]


def _concave_from(slopes: Entries, width: int) -> Entries:
    """Return the vector that has these slopes in falling order, flattened until it fits."""
    while True:
        slopes = sorted(slopes, reverse=True)
        vector = _from_slopes(slopes)
        top = max(vector)
        if top <= width:
            return vector
        # Rounding the heights would break concavity, so it is the slopes that are reduced.
        slopes = _gentler(slopes, top, width)


def _gentler(slopes: Entries, top: int, width: int) -> Entries:
    """Reduce the slopes of a vector whose greatest entry, `top`, exceeds `width`."""
    scaled = [_sign(slope) * (abs(slope) * width // top) for slope in slopes]
    sloping_count = len(slopes) - slopes.count(0)
    if any(scaled) or sloping_count <= 2:
        return scaled
    # Scaling made every slope 0. To keep some curvature, make only every other one 0.
    thinned = [_sign(slope) if i % 2 else 0 for i, slope in enumerate(slopes)]
    is_lower = max(_from_slopes(thinned)) < top
    return thinned if is_lower else scaled


def _sign(value: int) -> int:
    return (value > 0) - (value < 0)
