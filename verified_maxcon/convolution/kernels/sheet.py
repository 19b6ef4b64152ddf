"""The working arrays of one search, and the square tiles in which it sees the pairs."""

from collections.abc import Iterator
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property

import numpy as np
from numpy.lib.stride_tricks import as_strided

from ...exact import Array
from ...prooflog.steps import Range, Record, TileSteps, merge_runs
from ..problem import NO_PAIR, NO_WITNESS, Problem, Solution
from ..runtime.costs import Tuning
from ..runtime.meter import Meter


def windows(array: Array, width: int) -> Array:
    """Return a view whose row r is array[r : r + width]."""
    shape, strides = (len(array) - width + 1, width), array.strides * 2
    if array.dtype == object:
        return as_strided(array, shape, strides, writeable=False)
    return np.ndarray(
        shape, array.dtype, array, strides=strides
    )  # the same, in a tenth of the time


def round_up(number: int, multiple: int) -> int:
    return -(-number // multiple) * multiple


def run_starts(sorted_values: Array) -> Array:
    """Return the positions at which a new value begins."""
    return np.flatnonzero(np.concatenate([[True], sorted_values[1:] != sorted_values[:-1]]))


@dataclass(frozen=True, eq=False)
class Tiles:
    """Tile r holds the pairs of `size` outputs from outputs[r] and `size` indices from indices[r].

    Tiles are sorted by output and then by index. Those with the same outputs form a block.
    """

    size: int
    outputs: Array
    indices: Array

    def __len__(self) -> int:
        return len(self.outputs)

    def __getitem__(self, chosen: Array | slice) -> "Tiles":
        return Tiles(self.size, self.outputs[chosen], self.indices[chosen])

    @cached_property
    def firsts(self) -> Array:
        """The first tile of each block."""
        return run_starts(self.outputs)

    @cached_property
    def counts(self) -> Array:
        """The number of tiles in each block."""
        return np.diff(self.firsts, append=len(self))

    @property
    def starts(self) -> Array:
        """The first output of each block."""
        return self.outputs[self.firsts]

    def per_tile(self, per_block: Array) -> Array:
        return np.repeat(per_block, self.counts, axis=0)

    def block(self, number: int) -> "Tiles":
        return self[self.firsts[number] : self.firsts[number] + self.counts[number]]


class Sheet:
    """A problem padded with missing entries, so that no tile of up to `size` needs a test at the edges.

    Outputs are numbered from 0 and indices from `size`. Index i meets y[k - i + shift] at output k.
    best[k] is a sum that index witness[k] attains, or NO_PAIR. An output that is not wanted holds `span`,
    which no pair exceeds.
    """

    def __init__(self, problem: Problem, size: int, tuning: Tuning, meter: Meter) -> None:
        self.problem, self.size, self.span = problem, size, problem.span
        self.tuning, self.meter = tuning, meter
        self.records: list[Record] = []
        self.index_stop = size + len(problem.x)
        self.shift = round_up(len(problem.x), size) + 2 * size
        length = round_up(problem.count, size) + size
        self.x = self._padded(problem.x, size, self.shift)
        self.y_start = self.shift - size - problem.first
        self.y = self._padded(problem.y, self.y_start, length + self.shift)
        self.best = np.full(length, self.span, problem.x.dtype)
        self.best[: problem.count][slice(None) if problem.wanted is None else problem.wanted] = (
            NO_PAIR
        )
        self.witness = np.full(length, size, np.int32)

    def _padded(self, entries: Array, start: int, length: int) -> Array:
        padded, inside = np.empty(length, entries.dtype), entries[max(0, -start) : length - start]
        low, high = max(0, start), max(0, start) + len(inside)
        padded[:low], padded[low:high], padded[high:] = -self.span - 1, inside, -self.span - 1
        return padded

    @cached_property
    def wanted(self) -> Array:
        """The outputs that the search must settle, in order."""
        return (
            np.arange(self.problem.count)
            if self.problem.wanted is None
            else np.flatnonzero(self.problem.wanted)
        )

    @cached_property
    def y_reversed(self) -> Array:
        return self.y[::-1].copy()

    def chunks(self, rows: int, width: int) -> Iterator[slice]:
        """Split `rows` rows of `width` entries into slices that fit the cache."""
        step = max(1, self.tuning.chunk_bytes // (width * self.problem.entry_bytes))
        for start in range(0, rows, step):
            self.meter.poll()
            yield slice(start, start + step)

    def partner_starts(self, tiles: Tiles) -> Array:
        """Return where each tile's 2 * size - 1 entries of y begin."""
        return tiles.outputs - tiles.indices + (self.shift - tiles.size + 1)

    def all_tiles(self) -> Tiles:
        """Return tiles of the greatest size that cover every pair."""
        outputs = np.arange(0, self.problem.count, self.size)
        indices = np.arange(self.size, self.index_stop, self.size)
        return self._inhabited(
            Tiles(self.size, np.repeat(outputs, len(indices)), np.tile(indices, len(outputs)))
        )

    def split(self, tiles: Tiles, size: int) -> Tiles:
        """Return tiles of a smaller size that cover the same pairs."""
        offsets = np.arange(0, tiles.size, size)
        outputs = np.repeat(offsets[:, None] + tiles.outputs, len(offsets), axis=1).ravel()
        indices = np.tile((tiles.indices[:, None] + offsets).ravel(), len(offsets))
        return self._inhabited(Tiles(size, outputs, indices)[np.argsort(outputs, kind="stable")])

    def _inhabited(self, tiles: Tiles) -> Tiles:
        low = self.partner_starts(tiles) - self.y_start
        has_partner = (low + 2 * tiles.size - 1 > 0) & (low < len(self.problem.y))
        return tiles[
            has_partner & (tiles.outputs < self.problem.count) & (tiles.indices < self.index_stop)
        ]

    def region(self, block: Tiles) -> tuple[Range, tuple[Range, ...]]:
        """Return the outputs and the runs of indices of one block."""
        start = int(block.outputs[0])
        outputs = start, min(start + block.size, self.problem.count)
        return outputs, merge_runs(block.indices.tolist(), block.size, self.index_stop)

    def record_tiles(self, tiles: Tiles, slopes: Array | None = None, resolution: int = 1) -> None:
        if len(tiles):
            outputs, indices = tiles.outputs.astype(np.int32), tiles.indices.astype(np.int32)
            stops = self.problem.count, self.index_stop
            self.records.append(
                TileSteps(tiles.size, outputs, indices, stops, slopes, Fraction(1, resolution))
            )

    def solution(self) -> Solution:
        values = self.best[: self.problem.count]
        witnesses = np.where(values == NO_PAIR, NO_WITNESS, self.witness[: len(values)] - self.size)
        records = [record.moved(self.problem.first, -self.size) for record in self.records]
        return Solution(values, witnesses, records)


def offer(best: Array, witness: Array, positions: Array, sums: Array, indices: Array) -> None:
    """Raise `best` to attained sums, and keep their indices. A position may come more than once."""
    np.maximum.at(best, positions, sums)
    winners = np.flatnonzero(best[positions] == sums)
    witness[positions[winners]] = indices[winners]
