"""The typed record of one convolution's proof. docs/format.md says what each field means.

A proof is a list of steps. Each shows, by one rule, that no pair in its region exceeds its output.
The region is a range of outputs k, and some ranges of indices i, which are called runs.
"""

import dataclasses
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import Any, ClassVar, NamedTuple, Self

import numpy as np

from ..exact import Array, ExactVector, Rational, integer_array
from ..exact.vectors import affine

Range = tuple[int, int]  # from the first number up to, but not including, the second
# Tiles are turned into steps in groups of this many, so that doing so takes little memory.
TILES_AT_A_TIME = 2**16


def _shifted(ends: Range, shift: int) -> Range:
    start, stop = ends
    return start + shift, stop + shift


@dataclass(frozen=True)
class Step:
    """The claim that no pair (i, k - i) with k in `outputs` and i in `indices` exceeds output k."""

    rule: ClassVar[str]
    outputs: Range
    indices: tuple[Range, ...]

    def moved(self, output_shift: int, index_shift: int) -> Self:
        """Renumber a step that was found for slices of the vectors, to fit the whole vectors."""
        if output_shift == index_shift == 0:
            return self
        outputs = _shifted(self.outputs, output_shift)
        indices = tuple(_shifted(run, index_shift) for run in self.indices)
        return dataclasses.replace(self, outputs=outputs, indices=indices)


@dataclass(frozen=True)
class Enumerate(Step):
    """Every pair was compared (Lemma R2)."""

    rule = "enumerate"


@dataclass(frozen=True)
class Bound(Step):
    """One inequality along `slope` settles each `block` consecutive indices (Lemma R3)."""

    rule = "bound"
    block: int
    slope: Rational


@dataclass(frozen=True)
class Window(Step):
    """Pairs whose sum reaches a line were compared, and all pairs of outputs below it (R4)."""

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
    """How the vectors a and b became the non-negative integers x and y (Lemma R1).

    x comes from b if `swap` is true, and otherwise from a.
    """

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
        run_start = start
        touches_last_run = runs and runs[-1][1] == start
        if touches_last_run:
            run_start, _ = runs.pop()
        runs.append((run_start, min(start + size, stop)))
    return tuple(runs)


class StepTable(NamedTuple):
    """The steps of some tiles, as columns."""

    outputs: list[Range]  # of each step
    runs: list[Range]  # of all the steps, one after another
    first_runs: list[int]  # where each step's runs begin in `runs`, and then the number of runs
    slopes: ExactVector | None  # of each step, if they are `Bound` steps

    def runs_of(self, step: int) -> slice:
        """Return the part of `runs` that belongs to the step with this number."""
        return slice(self.first_runs[step], self.first_runs[step + 1])


@dataclass(frozen=True)
class TileSteps:
    """Many `Bound` steps, or `Enumerate` steps if there are no slopes, kept as arrays.

    Tile r is a square: `size` outputs from outputs[r], by `size` indices from indices[r]. Outputs
    end before stops[0], and indices before stops[1]. The tile's slope is slopes[r] * slope_unit,
    where the slopes are fixed-width or Python integers.

    The tiles are sorted. Those with the same outputs have the same slope, and form one step.
    """

    size: int
    outputs: Array
    indices: Array
    stops: Range
    slopes: Array | None = None
    slope_unit: Rational = 1

    def moved(self, output_shift: int, index_shift: int) -> "TileSteps":
        """Renumber the tiles, as `Step.moved` does a step."""
        output_stop, index_stop = self.stops
        stops = (output_stop + output_shift, index_stop + index_shift)
        # An array that does not move is shared, and not copied.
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
            last_tile = min(start + tiles, len(self.outputs)) - 1
            # The group goes on to the end of that tile's step, so that no step is split.
            stop = np.searchsorted(self.outputs, self.outputs[last_tile], side="right")
            part = slice(start, int(stop))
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
        # A tile begins a run if it begins a step, or does not touch the tile before it.
        begins_run = np.ones(len(indices), bool)
        begins_run[1:] = indices[1:] != indices[:-1] + self.size
        begins_run[first_tiles] = True
        ends_run = np.append(begins_run[1:], True)

        output_stop, index_stop = self.stops
        output_starts = outputs[first_tiles]
        output_stops = np.minimum(output_starts + self.size, output_stop)
        run_starts = indices[begins_run]
        run_stops = np.minimum(indices[ends_run] + self.size, index_stop)
        first_runs = np.searchsorted(np.flatnonzero(begins_run), first_tiles)
        slopes = None
        if self.slopes is not None:
            in_units = integer_array(self.slopes[first_tiles])
            numerators = affine(in_units, self.slope_unit.numerator)
            slopes = ExactVector(numerators, self.slope_unit.denominator)
        return StepTable(
            outputs=list(zip(output_starts.tolist(), output_stops.tolist(), strict=True)),
            runs=list(zip(run_starts.tolist(), run_stops.tolist(), strict=True)),
            first_runs=[*first_runs.tolist(), len(run_stops)],
            slopes=slopes,
        )

    def __iter__(self) -> Iterator[Step]:
        for part in self.parts(TILES_AT_A_TIME):
            table = part.table()
            slopes: Any = None if table.slopes is None else table.slopes.tolist()
            for number, outputs in enumerate(table.outputs):
                runs = tuple(table.runs[table.runs_of(number)])
                if slopes is None:
                    yield Enumerate(outputs, runs)
                else:
                    yield Bound(outputs, runs, self.size, slopes[number])


Record = Step | TileSteps  # one step, or many


def expand(records: Iterable[Record]) -> Iterator[Step]:
    """Yield the steps one by one."""
    for record in records:
        if isinstance(record, TileSteps):
            yield from record
        else:
            yield record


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
