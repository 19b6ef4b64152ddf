"""The typed record of one convolution's proof. docs/format.md says what each field means."""

import dataclasses
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import Any, ClassVar, NamedTuple, Self

import numpy as np

from ..exact import Array, ExactVector, Rational, integer_array
from ..exact.vectors import affine

Range = tuple[int, int]  # from the first number up to, but not including, the second
TILES_AT_A_TIME = 2**16  # that are turned into steps, which bounds the memory for that


@dataclass(frozen=True)
class Step:
    """The claim that no pair (i, k - i) with k in `outputs` and i in `indices` exceeds output k."""

    rule: ClassVar[str]
    outputs: Range
    indices: tuple[Range, ...]

    def moved(self, output_shift: int, index_shift: int) -> Self:
        """Return the step as it reads when its slices of the vectors are put back in place."""
        if output_shift == index_shift == 0:
            return self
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
    """Algorithm 1, or 2 if there is an `alpha`, on the entries that reach `floor` (R5, R6)."""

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


class StepTable(NamedTuple):
    """The steps of some tiles, as columns. Step s has runs first_runs[s] to first_runs[s + 1]."""

    outputs: tuple[list[int], list[int]]  # the start and the stop of each step's outputs
    runs: tuple[list[int], list[int]]  # the start and the stop of each run
    first_runs: list[int]
    slopes: ExactVector | None


@dataclass(frozen=True)
class TileSteps:
    """Many `Bound` steps, or `Enumerate` steps if there are no slopes, kept as arrays.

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
        outputs = self.outputs + output_shift if output_shift else self.outputs
        indices = self.indices + index_shift if index_shift else self.indices
        return TileSteps(self.size, outputs, indices, stops, self.slopes, self.slope_unit)

    @property
    def rule(self) -> str:
        return Enumerate.rule if self.slopes is None else Bound.rule

    def _first_tiles(self) -> Array:
        """Return the position of each step's first tile."""
        return np.flatnonzero(np.diff(self.outputs, prepend=-1))

    def count(self) -> int:
        """Return the number of steps."""
        return len(self._first_tiles())

    def parts(self, tiles: int) -> Iterator["TileSteps"]:
        """Yield the same steps in groups of about this many tiles."""
        start = 0
        while start < len(self.outputs):
            last_output = self.outputs[min(start + tiles, len(self.outputs)) - 1]
            part = slice(start, int(np.searchsorted(self.outputs, last_output, side="right")))
            slopes = None if self.slopes is None else self.slopes[part]
            yield dataclasses.replace(
                self, outputs=self.outputs[part], indices=self.indices[part], slopes=slopes
            )
            start = part.stop

    def table(self) -> StepTable:
        """Join each step's touching tiles into runs. There must be at least one tile."""
        outputs = self.outputs.astype(np.int64)
        indices = self.indices.astype(np.int64)
        first_tiles = self._first_tiles()
        begins_run = np.ones(len(indices), bool)
        begins_run[1:] = indices[1:] != indices[:-1] + self.size
        begins_run[first_tiles] = True
        ends_run = np.append(begins_run[1:], True)

        output_starts = outputs[first_tiles]
        output_stops = np.minimum(output_starts + self.size, self.stops[0])
        run_stops = np.minimum(indices[ends_run] + self.size, self.stops[1])
        first_runs = np.searchsorted(np.flatnonzero(begins_run), first_tiles)
        slopes = None
        if self.slopes is not None:
            numerators = affine(integer_array(self.slopes[first_tiles]), self.slope_unit.numerator)
            slopes = ExactVector(numerators, self.slope_unit.denominator)
        return StepTable(
            outputs=(output_starts.tolist(), output_stops.tolist()),
            runs=(indices[begins_run].tolist(), run_stops.tolist()),
            first_runs=[*first_runs.tolist(), len(run_stops)],
            slopes=slopes,
        )

    def __iter__(self) -> Iterator[Step]:
        for part in self.parts(TILES_AT_A_TIME):
            table = part.table()
            all_runs = list(zip(*table.runs, strict=True))
            slopes: Any = None if table.slopes is None else table.slopes.tolist()
            for number, outputs in enumerate(zip(*table.outputs, strict=True)):
                runs = tuple(all_runs[table.first_runs[number] : table.first_runs[number + 1]])
                if slopes is None:
                    yield Enumerate(outputs, runs)
                else:
                    yield Bound(outputs, runs, self.size, slopes[number])


Record = Step | TileSteps


def expand(records: Iterable[Record]) -> Iterator[Step]:
    """Yield the steps one by one."""
    for record in records:
        yield from record if isinstance(record, TileSteps) else [record]


@dataclass(frozen=True, eq=False)
class Proof:
    """Why one convolution is right. A witness of -1 stands for none.

    `c` holds the outputs where they are an intermediate result, which the claim does not state.
    """

    normalise: Normalise
    witnesses: Array
    records: Sequence[Record]
    c: ExactVector | None = None

    @property
    def steps(self) -> list[Step]:
        return list(expand(self.records))
