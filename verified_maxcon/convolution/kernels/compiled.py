"""The kernels in C++. This file only carries arrays there and back; module.cpp receives them."""

import numpy as np

from ...exact import Array
from ...prooflog.steps import Range
from ..entries import as_numbers, has_limbs, wide_type
from ..problem import Problem, TooManyTies
from ..runtime.costs import Tuning
from ..runtime.meter import Meter
from .backend import compiled_class
from .interface import Kernels
from .tiles import Block, Line, Stalled, Tiles


def as_bytes(array: Array) -> Array:
    """Return an array's bytes, which are a view of it if it is contiguous and aligned."""
    if not (array.flags.c_contiguous and array.flags.aligned):
        array = array.copy()
    return array.view(np.uint8)


def _indices(data: bytes) -> Array:
    return np.frombuffer(data, np.int32)


def _refuse_ties() -> None:
    raise TooManyTies


def _block_and_line(
    block: Block, line: Line
) -> tuple[tuple[int, int, Array], tuple[int, int, int]]:
    return (block.start, block.size, block.indices), (line.tilt.slope, line.tilt.bits, line.level)


class CompiledKernels(Kernels):
    def __init__(self, problem: Problem, tuning: Tuning, meter: Meter) -> None:
        super().__init__(problem, tuning, meter)
        self._sheet = compiled_class(problem.x.dtype)(
            *map(as_bytes, (problem.x, problem.y, self.best, self.witness)),
            problem.first,
            problem.span,
            problem.slack,
            self.most_ties,
            (tuning.entry, tuning.tile, tuning.lane_byte, tuning.scatter_pair),
            meter.spend,
            _refuse_ties,
        )

    def descend(self, tiles: Tiles, *, split_first: bool = False) -> list[Stalled]:
        if not len(tiles):
            return []
        bounded, enumerated, stalled = self._sheet.descend(
            tiles.size, tiles.outputs, tiles.indices, split_first, self.tuning
        )
        for size, outputs, indices, slopes, bits in bounded:
            logged = Tiles(size, _indices(outputs), _indices(indices))
            self.log_tiles(logged, self._slopes(logged, slopes), bits)
        for size, outputs, indices in enumerated:
            self.log_tiles(Tiles(size, _indices(outputs), _indices(indices)))
        return [
            Stalled(Block(start, size, _indices(indices)), slope, depth)
            for start, size, indices, slope, depth in stalled
        ]

    def _slopes(self, tiles: Tiles, data: bytes) -> Array:
        slopes = np.frombuffer(data, wide_type(self.best.dtype))
        if has_limbs(slopes.dtype):
            # The tiles of a block share one slope, and so one Python integer.
            return tiles.per_tile(as_numbers(slopes[tiles.firsts]))
        return slopes

    def diagonals(self, outputs: Array, starts: Array, size: int) -> Array:
        maxima = np.frombuffer(self._sheet.diagonals(outputs, starts, size), self.best.dtype)
        return as_numbers(maxima).reshape(len(starts), len(outputs))

    def enumerate(self, outputs: Range, run: Range, slope: int = 0) -> None:
        self._sheet.enumerate(*outputs, *run, slope)

    def sweep(self, indices: Array) -> None:
        self._sheet.sweep(indices)

    def list_pairs(
        self, block: Block, line: Line, most: int, every: int = 1, done: Line | None = None
    ) -> bool:
        # A height is at most 3 (S + 1) 2**bits (bound.hpp), so no sum of two reaches this.
        out_of_reach = (8 * (self.problem.span + 1)) << line.tilt.bits
        done_level = out_of_reach if done is None else done.level
        return self._sheet.list_pairs(*_block_and_line(block, line), most, every, done_level)

    def open_outputs(self, block: Block, line: Line) -> Array:
        return _indices(self._sheet.open_outputs(*_block_and_line(block, line)))

    def attain_ties(self, block: Block, line: Line, centre: int, reach: int) -> None:
        self._sheet.attain_ties(*_block_and_line(block, line), centre, reach)

    def ties(self) -> list[Array]:
        return [_indices(self._sheet.ties()).reshape(-1, 2)] if self.problem.slack else []
