"""The seeded series of cases, each with its lengths, its family and its place in the values."""

import itertools
from collections.abc import Iterator
from dataclasses import dataclass
from random import Random

from .domain import Domain, Pair, Vector
from .families import FAMILIES, ROTATION, Frame
from .profiles import conform, edge, flipped

_OPPOSITE = {
    "convex": "concave",
    "concave": "convex",
    "increasing": "decreasing",
    "decreasing": "increasing",
}

# Where a machine type overflows or starts to round, and what programs use for infinity.
_THRESHOLDS = (
    *(2**bits for bits in (7, 8, 11, 15, 16, 24, 30, 31, 32, 53, 60, 61, 62)),
    10**6,
    10**9,
    10**18,
)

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

# Each stage has a least length, a greatest length and a number of cases.
_BALANCED = (
    (1, 4, 195),
    (3, 12, 325),
    (9, 70, 390),
    (60, 300, 390),
    (250, 1100, 260),
    (1020, 4200, 78),
)
_LOPSIDED = ((60, 1100, 104), (1020, 9000, 52))
_LARGE, _LONG = (8190, 10_100, 13), (32_760, 70_000, 10)
_SCALED_SHORT, _SCALED_LONG = (1, 70, 260), (60, 4200, 52)
_LARGEST, _LONGEST = 2**16 + 9, 2**18 + 9  # past 16-bit indices, and 32-bit products of two


@dataclass(frozen=True)
class Case:
    """A recipe, so that a case costs nothing until it is built.

    A `twin` is the pair of the case before it, with one entry changed.
    """

    domain: Domain
    family: str
    n: int
    m: int
    seed: str
    twin: bool = False
    landmark: int | None = None

    def build(self) -> Pair:
        rng = Random(self.seed)
        if self.landmark is not None:
            return landmark_pair(self.domain, self.landmark, self.n, self.m)
        pair = make_pair(rng, self.domain, self.family, self.n, self.m)
        return _changed(rng, self.domain, pair) if self.twin else pair


def stages(domain: Domain, seed: int) -> list[list[Case]]:
    """Return the cases in stages of growing size.

    The last stage is small again, to expose state that the large cases left behind.
    """
    rng, grids, families = Random(seed), domain.grids(), itertools.cycle(ROTATION)
    result = []
    for number, lengths in enumerate(_lengths(rng, domain)):
        stage = []
        for index, (n, m) in enumerate(lengths):
            family = (
                next(families)
                if len(lengths) >= len(FAMILIES)
                else ("planted", "random")[index % 2]
            )
            recipe = (
                rng.choice(grids),
                family,
                *_fit(rng, domain, n, m),
                f"{seed} {number} {index}",
            )
            stage.append(Case(*recipe))
            if index % 16 == 15:
                stage.append(Case(*recipe, twin=True))
        result.append(stage)
    result.insert(len(_BALANCED), _crossing_cases(rng, grids[0], seed))
    result.insert(1, _landmark_cases(rng, grids[0]))
    # These follow the ordinary cases of like length, whose counterexamples are easier to read.
    if scaled := domain.scaled_grids():
        result.insert(3, _scaled_landmark_cases(rng, scaled))
        result.insert(4, _scaled_cases(rng, scaled, _SCALED_SHORT, seed))
        result.insert(-3, _scaled_cases(rng, scaled, _SCALED_LONG, seed))
    return result


def _scaled_landmark_cases(rng: Random, grids: list[Domain]) -> list[Case]:
    """Try the ends of every grid, and its values nearest to zero."""
    cases = []
    for grid in grids:
        for value in dict.fromkeys((grid.low, grid.high, -1, 1)):
            if grid.low <= value <= grid.high:
                cases.append(Case(grid, "landmark", *_fit(rng, grid, 3, 3), "", landmark=value))
    return cases


def _scaled_cases(
    rng: Random, grids: list[Domain], stage: tuple[int, int, int], seed: int
) -> list[Case]:
    """Try the usual families on tiny and huge floats."""
    least, most, count = stage
    cases = []
    for index in range(count):
        grid = rng.choice(grids)
        n, m = _fit(rng, grid, _length(rng, least, most), _length(rng, least, most))
        family = ROTATION[index % len(ROTATION)]
        cases.append(Case(grid, family, n, m, f"{seed} scaled {most} {index}"))
    return cases


def _crossing_cases(rng: Random, domain: Domain, seed: int) -> list[Case]:
    """Make each of the four pairs at the first corner between tiles decide an output."""
    cases = []
    for power, i, j in itertools.product(range(2, 13), (0, 1), (0, 1)):
        n, m = (2**power + 2 * rng.randint(1, 2**power // 4) + odd for odd in (i, j))
        cases.append(Case(domain, "crossing", *_fit(rng, domain, n, m), f"{seed} {power} {i} {j}"))
    return cases


def landmarks(domain: Domain) -> list[int]:
    """Return the values at the edges of machine types, and those that programs use for infinity."""
    bits = min(max(domain.high, -domain.low).bit_length(), 130)
    sizes = {
        *(2**power for power in range(bits + 1)),
        *(10**power for power in range(19)),
        *_SENTINELS,
    }
    sizes |= {size // 2 for size in _THRESHOLDS}
    near = {sign * (size + step) for size in sizes for sign in (1, -1) for step in (-1, 0)}
    near |= {sign * (size + 1) for size in _THRESHOLDS for sign in (1, -1)}
    inside = [
        value for value in near | {domain.low, domain.high} if domain.low <= value <= domain.high
    ]
    return sorted(inside, key=lambda value: (abs(value), value))


def _landmark_cases(rng: Random, domain: Domain) -> list[Case]:
    lengths = [(3, 3), (3, 4), (4, 3), (40, 40)]
    return [
        Case(domain, "landmark", *_fit(rng, domain, *rng.choice(lengths)), "", landmark=value)
        for value in landmarks(domain)
    ]


def landmark_pair(domain: Domain, value: int, n: int, m: int) -> Pair:
    """Return vectors that have the value, and its double, among their outputs.

    No entry is larger in size than the value.
    """
    plain = max(domain.low, min(0, domain.high))
    pair = [value] * n, [value] * (m - 1) + [plain if m > 1 else value]
    choices = (pair, pair[::-1], ([value] * n, pair[1][::-1]))
    fitting = (choice for choice in choices if len(choice[0]) == n and domain.contains(*choice))
    return next(fitting, ([value] * n, [value] * m))


def _lengths(rng: Random, domain: Domain) -> Iterator[list[tuple[int, int]]]:
    def balanced(least: int, most: int, count: int) -> list[tuple[int, int]]:
        pairs = [(_length(rng, least, most), _length(rng, least, most)) for _ in range(count)]
        return [(n, n if rng.random() < 0.25 else m) for n, m in pairs]

    def lopsided(least: int, most: int, count: int) -> list[tuple[int, int]]:
        shorts = (_length(rng, 1, rng.choice([4, 70, min(most // 16, 600)])) for _ in range(count))
        pairs = [(_length(rng, least, most), short) for short in shorts]
        return [(n, m) if index % 2 else (m, n) for index, (n, m) in enumerate(pairs)]

    limit = domain.max_length
    yield from (balanced(*stage) for stage in _BALANCED)
    if not domain.equal_lengths:
        yield from (lopsided(*stage) for stage in (*_LOPSIDED, _LONG))
        yield [(limit or _LONGEST, 3), (2, limit or _LONGEST)]
    yield balanced(*_LARGE)
    top = limit or _LARGEST
    # Steps of four in length let the time of each case be foreseen from the one before.
    climb = [top >> shift for shift in range(10, 0, -2) if top >> shift > _LARGE[1]]
    yield [(length, length) for length in (*climb, top)]
    yield balanced(1, 70, 36)


def _length(rng: Random, least: int, most: int) -> int:
    """Return a length in the range, half the time beside a round number."""
    round_numbers = [2**power for power in range(20)] + [10**power for power in range(1, 6)]
    special = [
        size + step
        for size in round_numbers
        for step in (-1, 0, 1, 2)
        if least <= size + step <= most
    ]
    return rng.choice(special) if special and rng.random() < 0.5 else rng.randint(least, most)


def _fit(rng: Random, domain: Domain, n: int, m: int) -> tuple[int, int]:
    def fit(length: int) -> int:
        if domain.max_length and length > domain.max_length:
            length = rng.choice(
                [domain.max_length, rng.randint(domain.max_length // 2, domain.max_length)]
            )
        return max(length, domain.min_length)

    n = fit(n)
    return n, n if domain.equal_lengths else fit(m)


def make_pair(rng: Random, domain: Domain, family: str, n: int, m: int) -> Pair:
    """Return vectors of the family within the domain."""
    width = _width(rng, domain.high - domain.low, max(n, m))
    # Families aim at maxima, and are turned upside down for minima.
    shapes = [_OPPOSITE[shape] if shape and domain.minimum else shape for shape in domain.shapes]
    swap = bool(shapes[1]) if bool(shapes[0]) != bool(shapes[1]) else rng.random() < 0.5
    frame = Frame(rng, m, n, width, shapes[1]) if swap else Frame(rng, n, m, width, shapes[0])
    vectors = FAMILIES[family](frame)[:: -1 if swap else 1]
    base = _base(rng, domain, width)
    gaps = domain.infinities and rng.random() < 0.5
    result = []
    for side, vector in enumerate(vectors):
        vector = conform(vector, shapes[side], width)
        vector = [base + value for value in (flipped(vector, width) if domain.minimum else vector)]
        result.append(
            _with_gaps(rng, domain, side, vector) if gaps and domain.allows_gaps(side) else vector
        )
        base = base if rng.random() < 0.7 else _base(rng, domain, width)
    return result[0], result[1]


def _width(rng: Random, span: int, length: int) -> int:
    small = rng.choice([1, 2, 3, 9, 100, 1000])
    roomy = length * rng.choice([4, length])  # enough for distinct entries, or for distinct slopes
    threshold = rng.choice(_THRESHOLDS) // rng.choice([1, 1, 2]) - rng.choice([0, 1])
    return min(
        span, rng.choice([small, small, roomy, roomy, threshold, span >> rng.choice([0, 0, 1, 8])])
    )


def _base(rng: Random, domain: Domain, width: int) -> int:
    """Place a band of values beside zero, at an end of the range, or across a threshold."""
    threshold = rng.choice(_THRESHOLDS) // rng.choice([1, 2]) * rng.choice([1, -1])
    near_zero = rng.choice([0, 0, -width // 2, -width])
    ends = rng.choice([domain.low, domain.high])
    base = rng.choice([near_zero, near_zero, ends, threshold - rng.choice([0, width // 2, width])])
    return max(domain.low, min(base, domain.high - width))


def _with_gaps(rng: Random, domain: Domain, side: int, vector: Vector) -> Vector:
    first, last = sorted((edge(rng, len(vector)), edge(rng, len(vector))))
    style = (
        "ends" if domain.shapes[side] else rng.choice(["ends", "middle", "scattered", "scattered"])
    )
    if style == "scattered":
        share = rng.choice([0.05, 0.5, 0.5, 0.9, 0.99, 1])
        return [domain.absent if rng.random() < share else value for value in vector]
    return [
        value if (first <= i <= last) == (style == "ends") else domain.absent
        for i, value in enumerate(vector)
    ]


def _changed(rng: Random, domain: Domain, pair: Pair) -> Pair:
    """Set one entry to the best value allowed. A cache keyed on part of the input misses that."""
    a, b = changed = list(pair[0]), list(pair[1])
    vector = rng.choice(changed)
    vector[rng.randrange(len(vector))] = domain.low if domain.minimum else domain.high
    return changed if domain.contains(a, b) else pair
