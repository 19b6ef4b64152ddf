"""The typed record of one convolution's proof. docs/format.md says what each field means."""

import dataclasses
import itertools
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import ClassVar, Self

import numpy as np

from ..exact import Array, ExactVector, Rational

Range = tuple[int, int]  # from the first number up to, but not including, the second


@dataclass(frozen=True)
class Step:
    """The claim that no pair (i, k - i) with k in `outputs` and i in `indices` exceeds output k."""

    rule: ClassVar[str]
    outputs: Range
    indices: tuple[Range, ...]

    def moved(self, output_shift: int, index_shift: int) -> Self:
        """Return the step as it reads when its slices of the vectors are put back in place."""
        outputs = self.outputs[0] + output_shift, self.outputs[1] + output_shift
        indices = tuple((start + index_shift, stop + index_shift) for start, stop in self.indices)
        return dataclasses.replace(self, outputs=outputs, indices=indices)


@dataclass(frozen=True)
class Enumerate(Step):
    """Every pair was compared (Lemma R2)."""

    rule = "enumerate"


@dataclass(frozen=True)
class Bound(Step):
    """Each `block` indices in a row were ruled out by one inequality along `slope` (Lemma R3)."""

    rule = "bound"
    block: int
    slope: Rational


@dataclass(frozen=True)
class Window(Step):
    """Only the pairs on or above a line were compared, except at outputs below it (Lemma R4)."""

    rule = "window"
    slope: Rational
    floor: Rational


@dataclass(frozen=True)
class Product(Step):
    """Algorithm 1, or Algorithm 2 if there is an `alpha`, on the entries that reach `floor` (R5, R6)."""

    rule = "product"
    floor: int
    theorem: str
    t: Rational
    alpha: Rational | None
    bound: str
    margin: str


@dataclass(frozen=True)
class Twist(Step):
    """`steps` are about the entries renumbered by i -> multiplier * i mod modulus (Lemma R14)."""

    rule = "twist"
    multiplier: int
    modulus: int
    steps: tuple["Record", ...]


@dataclass(frozen=True)
class Normalise:
    """How the vectors became non-negative integers, with x the first unless `swap` (Lemma R1)."""

    slope: Rational
    unit: Rational
    swap: bool


@dataclass(frozen=True)
class Estimate:
    """How one smooth approximation rounds to the maximum of a vector (Lemma R13)."""

    method: str
    theorem: str
    parameters: dict[str, Rational]
    bound: str
    margin: str


def merge_runs(starts: Iterable[int], size: int, stop: int) -> tuple[Range, ...]:
    """Join increasing blocks of `size` indices that touch, and cut the last at `stop`."""
    runs: list[Range] = []
    for start in starts:
        first = runs.pop()[0] if runs and runs[-1][1] == start else start
        runs.append((first, min(start + size, stop)))
    return tuple(runs)


@dataclass(frozen=True)
class TileSteps:
    """Many `Bound` steps, or `Enumerate` steps if there are no slopes, kept as arrays until they are read.

    Tile r is `size` outputs from outputs[r] by `size` indices from indices[r], cut at `stops`.
    Its slope is slopes[r] * slope_unit, and the slopes are fixed-width or Python integers.
    Tiles are sorted, and those with the same outputs have the same slope and form one step.
    """

    size: int
    outputs: Array
    indices: Array
    stops: Range
    slopes: Array | None = None
    slope_unit: Rational = 1

    def moved(self, output_shift: int, index_shift: int) -> "TileSteps":
        stops = self.stops[0] + output_shift, self.stops[1] + index_shift
        outputs, indices = self.outputs + output_shift, self.indices + index_shift
        return dataclasses.replace(self, outputs=outputs, indices=indices, stops=stops)

    def __iter__(self) -> Iterator[Step]:
        firsts = np.unique(self.outputs, return_index=True)[1].tolist()
        for first, last in itertools.pairwise([*firsts, len(self.outputs)]):
            start = int(self.outputs[first])
            outputs = start, min(start + self.size, self.stops[0])
            runs = merge_runs(self.indices[first:last].tolist(), self.size, self.stops[1])
            if self.slopes is None:
                yield Enumerate(outputs, runs)
            else:
                yield Bound(outputs, runs, self.size, int(self.slopes[first]) * self.slope_unit)


Record = Step | TileSteps


def expand(records: Iterable[Record]) -> Iterator[Step]:
    for record in records:
        yield from record if isinstance(record, TileSteps) else [record]


@dataclass(frozen=True, eq=False)
class Proof:
    """Why one convolution is right. A witness of -1 stands for none.

    `c` holds the outputs where they are an intermediate result, which the claim itself does not state.
    """

    normalise: Normalise
    witnesses: Array
    records: Sequence[Record]
    c: ExactVector | None = None

    @property
    def steps(self) -> list[Step]:
        return list(expand(self.records))
