"""Single vectors with entries from 0 to `width`, and the indices at which blocks begin and end."""

import itertools
from collections.abc import Callable
from random import Random

from .domain import Vector, differences, has_shape

Profile = Callable[[Random, int, int], Vector]


def block_size(rng: Random, length: int) -> int:
    """Return a likely size of block, below the length.

    A multiple of a large size is a multiple of the smaller ones too.
    """
    sizes = [2**power for power in range(1, (length - 1).bit_length())]
    if rng.random() < 0.2:
        sizes = [
            size for size in (3, 6, 10, 24, 48, 96, 100, 192, 384, 1000, 10_000) if size < length
        ]
    return rng.choice(rng.choice([sizes, sizes[-3:]])) if sizes else 1


def edge(rng: Random, length: int) -> int:
    """Return an index near an end, near the edge of a block, or anywhere."""
    size = block_size(rng, length)
    boundary = size * rng.randint(1, max(1, length // size))
    near_end = [0, 1, length - 2, length - 1, length - 1]
    index = rng.choice(
        [rng.choice(near_end), boundary - 1, boundary, rng.randrange(length), length // 2]
    )
    return min(max(index, 0), length - 1)


def uniform(rng: Random, length: int, width: int) -> Vector:
    bits = width.bit_length() + 8
    return [rng.getrandbits(bits) % (width + 1) for _ in range(length)]


def constant(rng: Random, length: int, width: int) -> Vector:
    return [rng.choice([0, width])] * length


def extremes(rng: Random, length: int, width: int) -> Vector:
    levels = rng.choice(
        [[0, width], [0, min(1, width), max(width - 1, 0), width], [0] * 15 + [width]]
    )
    return [levels[index] for index in uniform(rng, length, len(levels) - 1)]


def magnitudes(rng: Random, length: int, width: int) -> Vector:
    """Entries of every order of magnitude, measured from the bottom or from the top."""
    shifts = uniform(rng, length, width.bit_length())
    vector = [
        value >> shift for value, shift in zip(uniform(rng, length, width), shifts, strict=True)
    ]
    return rng.choice([vector, flipped(vector, width)])


def periodic(rng: Random, length: int, width: int) -> Vector:
    period = uniform(rng, max(1, block_size(rng, length) + rng.choice([-1, 0, 0, 1])), width)
    return list(itertools.islice(itertools.cycle(period), length))


def plateaus(rng: Random, length: int, width: int) -> Vector:
    run = block_size(rng, length)
    return [level for level in uniform(rng, length // run + 1, width) for _ in range(run)][:length]


def ramp(rng: Random, length: int, width: int) -> Vector:
    slope = rng.choice([min(1, width // length), width // length])
    vector = [slope * i if slope else width * i // length for i in range(length)]
    return vector[:: rng.choice([1, -1])]


def walk(rng: Random, length: int, width: int) -> Vector:
    step = max(1, width // (1 + length))
    vector = _from_slopes([value - step for value in uniform(rng, length - 1, 2 * step)])
    return _squeezed(vector, width)


def concave(rng: Random, length: int, width: int) -> Vector:
    steepest = max(1, rng.choice([4 * width // length, 4 * width // length, length, 3]))
    least = rng.choice([-steepest, -steepest, 0, -2 * steepest])
    return _concave([least + value for value in uniform(rng, length - 1, 2 * steepest)], width)


def convex(rng: Random, length: int, width: int) -> Vector:
    return flipped(concave(rng, length, width), width)


def monotone(rng: Random, length: int, width: int) -> Vector:
    return sorted(rng.choice([uniform, magnitudes])(rng, length, width), reverse=rng.random() < 0.5)


def noisy(rng: Random, length: int, width: int) -> Vector:
    noise = min(width // 2, rng.choice([1, 3, length, width // 64]))
    curve = rng.choice([concave, concave, convex, ramp])(rng, length, width - noise)
    return [value + error for value, error in zip(curve, uniform(rng, length, noise), strict=True)]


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


def flipped(vector: Vector, width: int) -> Vector:
    return [width - value for value in vector]


def conform(vector: Vector, shape: str | None, width: int) -> Vector:
    """Return the vector if it has the shape, and otherwise one made of its entries or slopes."""
    if has_shape(vector, shape):
        return vector
    if shape in ("increasing", "decreasing"):
        return sorted(vector, reverse=shape == "decreasing")
    bent = _concave(differences(vector), width)
    return bent if shape == "concave" else flipped(bent, width)


def _from_slopes(slopes: Vector) -> Vector:
    heights = list(itertools.accumulate(slopes, initial=0))
    least = min(heights)
    return [height - least for height in heights]


def _squeezed(vector: Vector, width: int) -> Vector:
    top = max(vector)
    return vector if top <= width else [value * width // top for value in vector]


def _concave(slopes: Vector, width: int) -> Vector:
    """Sum the slopes in falling order.

    Rounding the heights would break concavity, so the slopes are reduced to fit instead.
    """
    while True:
        slopes = sorted(slopes, reverse=True)
        vector = _from_slopes(slopes)
        if (top := max(vector)) <= width:
            return vector
        scaled = [abs(slope) * width // top * (1 if slope > 0 else -1) for slope in slopes]
        if any(scaled) or sum(map(bool, slopes)) <= 2:
            slopes = scaled
        else:  # the range is too narrow for so many slopes, so level half of them
            slopes = [(slope > 0) - (slope < 0) if i % 2 else 0 for i, slope in enumerate(slopes)]
            slopes = slopes if max(_from_slopes(slopes)) < top else scaled
