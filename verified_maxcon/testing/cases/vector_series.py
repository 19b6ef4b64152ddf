"""The seeded series of cases for functions of vectors.

A series is a list of stages, and a stage is a list of cases of about one size.
"""

import itertools
from collections.abc import Iterator
from dataclasses import dataclass, replace
from random import Random
from typing import NamedTuple

from .domain import Domain, Pair
from .families import FAMILIES, ROTATION
from .pairs import landmark_pair, landmarks, make_pair, with_one_change

Lengths = tuple[int, int]  # of a and b


class Sizes(NamedTuple):
    """The range of a stage's lengths, and the number of its cases."""

    shortest: int
    longest: int
    cases: int


# Both vectors have lengths in the range. Here and below, most counts are multiples of
# len(ROTATION), so that the families get whole turns.
_BALANCED = (
    Sizes(1, 4, cases=195),
    Sizes(3, 12, cases=325),
    Sizes(9, 70, cases=390),
    Sizes(60, 300, cases=390),
    Sizes(250, 1100, cases=260),
    Sizes(1020, 4200, cases=78),
)
_LARGE = Sizes(8190, 10_100, cases=13)
_SMALL_AGAIN = Sizes(1, 70, cases=36)
_SCALED_SHORT = Sizes(1, 70, cases=260)
_SCALED_LONG = Sizes(60, 4200, cases=52)

# One vector has a length in the range, and the other is usually much shorter.
_LOPSIDED = (
    Sizes(60, 1100, cases=104),
    Sizes(1020, 9000, cases=52),
    Sizes(32_760, 70_000, cases=10),
)

# Without a `max_length`, the series ends at these lengths, a little past a power of two.
_LONGEST_BALANCED = 2**16 + 9  # An index overflows 16 bits, and n * m overflows 32.
_LONGEST_LOPSIDED = 2**18 + 9

_CASES_PER_NEAR_REPEAT = 16

_ROUND_LENGTHS = [2**power for power in range(20)] + [10**power for power in range(1, 6)]
_NEAR_ROUND_LENGTHS = [
    length + step for length, step in itertools.product(_ROUND_LENGTHS, (-1, 0, 1, 2))
]


@dataclass(frozen=True)
class Case:
    """How to draw one pair, so that a case costs nothing until it is built."""

    grid: Domain
    family: str
    n: int
    m: int
    seed: str
    #: Whether this is the pair of the case before it, with one entry changed.
    is_near_repeat: bool = False
    landmark: int | None = None

    def build(self) -> Pair:
        """Return the pair, which is the same at every call."""
        if self.landmark is not None:
            return landmark_pair(self.grid, self.landmark, self.n, self.m)
        rng = Random(self.seed)
        pair = make_pair(rng, self.grid, self.family, self.n, self.m)
        return with_one_change(rng, self.grid, pair) if self.is_near_repeat else pair


def stages(domain: Domain, seed: int) -> list[list[Case]]:
    """Return the cases in stages of roughly growing size.

    The last stage is small again, to expose state that the large cases left behind.
    """
    rng = Random(seed)
    grids = domain.grids()
    ordinary = _ordinary_stages(rng, domain, seed)
    shortest, short, *longer = ordinary[: len(_BALANCED)]
    *lopsided, large, longest, small_again = ordinary[len(_BALANCED) :]

    crossing = _crossing_cases(rng, grids[0], seed)
    landmarks = _landmark_cases(rng, grids[0])
    scaled_short = []
    scaled_long = []
    if scaled := domain.scaled_grids():
        scaled_short.append(_scaled_landmark_cases(rng, scaled))
        scaled_short.append(_scaled_cases(rng, scaled, _SCALED_SHORT, seed))
        scaled_long.append(_scaled_cases(rng, scaled, _SCALED_LONG, seed))

    # Special stages follow some ordinary ones, whose counterexamples are easier to read.
    early = [shortest, landmarks, short, *scaled_short]
    middle = [*longer, crossing, *lopsided, *scaled_long]
    return [*early, *middle, large, longest, small_again]


def _ordinary_stages(rng: Random, domain: Domain, seed: int) -> list[list[Case]]:
    """Return stages in which the families take turns."""
    grids = domain.grids()
    rotation = itertools.cycle(ROTATION)
    series = []
    for number, stage_lengths in enumerate(_lengths_by_stage(rng, domain)):
        # A stage that has too few cases for every family uses the two most general ones.
        has_room_for_all = len(stage_lengths) >= len(FAMILIES)
        families = rotation if has_room_for_all else itertools.cycle(["planted", "random"])
        stage = []
        for index, lengths in enumerate(stage_lengths):
            grid = rng.choice(grids)
            n, m = _fitted(rng, domain, *lengths)
            case = Case(grid, next(families), n, m, f"{seed} {number} {index}")
            stage.append(case)
            if (index + 1) % _CASES_PER_NEAR_REPEAT == 0:
                stage.append(replace(case, is_near_repeat=True))
        series.append(stage)
    return series


def _crossing_cases(rng: Random, grid: Domain, seed: int) -> list[Case]:
    """For each power of two, try the "crossing" family with all four parities of the lengths."""
    cases = []
    for power, n_parity, m_parity in itertools.product(range(2, 13), (0, 1), (0, 1)):
        block = 2**power
        n = block + 2 * rng.randint(1, block // 4) + n_parity
        m = block + 2 * rng.randint(1, block // 4) + m_parity
        n, m = _fitted(rng, grid, n, m)
        cases.append(Case(grid, "crossing", n, m, f"{seed} {power} {n_parity} {m_parity}"))
    return cases


def _landmark_cases(rng: Random, grid: Domain) -> list[Case]:
    cases = []
    for landmark in landmarks(grid):
        lengths = rng.choice([(3, 3), (3, 4), (4, 3), (40, 40)])
        n, m = _fitted(rng, grid, *lengths)
        cases.append(Case(grid, "landmark", n, m, seed="", landmark=landmark))
    return cases


def _scaled_landmark_cases(rng: Random, grids: list[Domain]) -> list[Case]:
    """Try the ends of every grid, and its values nearest to zero."""
    cases = []
    for grid in grids:
        for landmark in dict.fromkeys((grid.low, grid.high, -1, 1)):
            if grid.low <= landmark <= grid.high:
                n, m = _fitted(rng, grid, 3, 3)
                cases.append(Case(grid, "landmark", n, m, seed="", landmark=landmark))
    return cases


def _scaled_cases(rng: Random, grids: list[Domain], sizes: Sizes, seed: int) -> list[Case]:
    """Try the usual families on tiny and huge floats."""
    cases = []
    for index in range(sizes.cases):
        grid = rng.choice(grids)
        n = _length(rng, sizes.shortest, sizes.longest)
        m = _length(rng, sizes.shortest, sizes.longest)
        n, m = _fitted(rng, grid, n, m)
        family = ROTATION[index % len(ROTATION)]
        cases.append(Case(grid, family, n, m, f"{seed} scaled {sizes.longest} {index}"))
    return cases


def _lengths_by_stage(rng: Random, domain: Domain) -> Iterator[list[Lengths]]:
    """Yield the lengths of each ordinary stage, before they are fitted to the domain."""
    for sizes in _BALANCED:
        yield _balanced_lengths(rng, sizes)
    if not domain.equal_lengths:
        for sizes in _LOPSIDED:
            yield _lopsided_lengths(rng, sizes)
        longest = domain.max_length or _LONGEST_LOPSIDED
        yield [(longest, 3), (2, longest)]
    yield _balanced_lengths(rng, _LARGE)

    # The length grows fourfold at a time, so that each case's time predicts that of the next.
    longest = domain.max_length or _LONGEST_BALANCED
    approach = [longest // 4**power for power in range(5, 0, -1)]
    untried = [length for length in approach if length > _LARGE.longest]
    yield [(length, length) for length in (*untried, longest)]
    yield _balanced_lengths(rng, _SMALL_AGAIN)


def _balanced_lengths(rng: Random, sizes: Sizes) -> list[Lengths]:
    """Return lengths in the range, and make a quarter of the pairs equal."""
    pairs = []
    for _ in range(sizes.cases):
        n = _length(rng, sizes.shortest, sizes.longest)
        m = _length(rng, sizes.shortest, sizes.longest)
        pairs.append((n, m))
    return [(n, n) if rng.random() < 0.25 else (n, m) for n, m in pairs]


def _lopsided_lengths(rng: Random, sizes: Sizes) -> list[Lengths]:
    """Return one length in the range and one usually much shorter, in alternating order."""
    pairs = []
    for index in range(sizes.cases):
        short_limit = rng.choice([4, 70, min(sizes.longest // 16, 600)])
        short = _length(rng, 1, short_limit)
        long = _length(rng, sizes.shortest, sizes.longest)
        pairs.append((long, short) if index % 2 else (short, long))
    return pairs


def _length(rng: Random, shortest: int, longest: int) -> int:
    """Return a length in the range, half the time at or beside a round number."""
    near_round = [length for length in _NEAR_ROUND_LENGTHS if shortest <= length <= longest]
    if near_round and rng.random() < 0.5:
        return rng.choice(near_round)
    return rng.randint(shortest, longest)


def _fitted(rng: Random, domain: Domain, n: int, m: int) -> Lengths:
    """Return these lengths, or others in their place where the domain does not allow them."""

    def fit(length: int) -> int:
        limit = domain.max_length
        if limit is not None and length > limit:
            length = rng.choice([limit, rng.randint(limit // 2, limit)])
        return max(length, domain.min_length)

    n = fit(n)
    m = n if domain.equal_lengths else fit(m)
    return n, m
