"""What a search asks of the inner loops. twin.py answers in NumPy, and compiled.py in C++."""

import abc
import functools
from fractions import Fraction

import numpy as np

from ...exact import Array
from ...prooflog.steps import Range, Record, TileSteps
from ..entries import as_numbers, repeated
from ..problem import NO_PAIR, NO_WITNESS, Problem, Solution
from ..runtime.costs import Tuning
from ..runtime.meter import Meter
from .tiles import Block, Line, Stalled, Tiles


@functools.cache
def _slope_unit(bits: int) -> Fraction:
    return Fraction(1, 1 << bits)


class Kernels(abc.ABC):
    """The inner loops over one problem, and the best pair that they have found for each output.

    Outputs are counted from the problem's first. best[k] is the sum of the pair whose index is
    witness[k]. With no witness it is NO_PAIR, or the span for an output that is not wanted, so that
    no pair exceeds it. To *compare* a pair is to keep it if it is better, and to list any near-tie.
    """

    def __init__(self, problem: Problem, tuning: Tuning, meter: Meter) -> None:
        self.problem = problem
        self.tuning = tuning
        self.meter = meter
        self.records: list[Record] = []
        self.most_ties = tuning.ties_per_output * problem.count + tuning.spare_near_ties
        self.best = repeated(NO_PAIR, problem.count, problem.x.dtype)
        self.witness = np.full(problem.count, NO_WITNESS, np.int32)
        if problem.wanted is not None:
            self.best[~problem.wanted] = repeated(problem.span, 1, problem.x.dtype)

    @abc.abstractmethod
    def descend(self, tiles: Tiles, *, split_first: bool = False) -> list[Stalled]:
        """Bound tiles, split the survivors, enumerate the leaves, and log it all.

        Returns the large blocks on which bounding stalls, which are neither settled nor logged.
        """

    @abc.abstractmethod
    def diagonals(self, outputs: Array, starts: Array, size: int) -> Array:
        """Compare the pairs of some outputs with `size` indices from each of `starts`.

        Returns the greatest sums, or NO_PAIR, with a row for each start.
        """

    @abc.abstractmethod
    def enumerate(self, outputs: Range, run: Range, slope: int = 0) -> None:
        """Compare every pair of a region. A `slope` that its outputs follow makes that faster."""

    @abc.abstractmethod
    def sweep(self, indices: Array) -> None:
        """Compare every pair of some entries of x, given in increasing order."""

    @abc.abstractmethod
    def list_pairs(
        self, block: Block, line: Line, most: int, every: int = 1, done: Line | None = None
    ) -> bool:
        """Compare the pairs that reach a line, for one in `every` entries of x.

        Those that reach `done`, a higher line with the same tilt, may be left out.
        Returns False, with the work unfinished, if there are more than about `most`.
        """

    @abc.abstractmethod
    def open_outputs(self, block: Block, line: Line) -> Array:
        """Return the wanted outputs that a pair below the line could still exceed or nearly tie."""

    @abc.abstractmethod
    def attain_ties(self, block: Block, line: Line, centre: int, reach: int) -> None:
        """Try to close open outputs with the many pairs that tie just under the line.

        One such pair has the index `centre`, and they are expected within `reach` of each other.
        """

    @abc.abstractmethod
    def ties(self) -> list[Array]:
        """Return the near-ties, as `Solution` holds them."""

    def sums(self, outputs: Array) -> Array:
        """Return the best sums of some outputs, in a type that NumPy can add."""
        return as_numbers(self.best[outputs])

    def log_tiles(self, tiles: Tiles, slopes: Array | None = None, bits: int = 0) -> None:
        """Log tiles as bounded along slopes / 2**bits, or without slopes as enumerated."""
        if len(tiles):
            stops = self.problem.count, len(self.problem.x)
            unit = _slope_unit(bits)
            steps = TileSteps(tiles.size, tiles.outputs, tiles.indices, stops, slopes, unit)
            self.records.append(steps)

    def solution(self) -> Solution:
        records = [record.moved(self.problem.first, 0) for record in self.records]
        return Solution(self.best, self.witness, records, self.ties())
