"""The kernels in NumPy: the readable definitions, and what runs where nothing was compiled."""

import dataclasses

from ...exact import Array
from ...prooflog.steps import Range
from ..entries import as_numbers, stored
from ..problem import Problem, Solution
from ..runtime.costs import Tuning
from ..runtime.meter import Meter
from . import staircase
from .descent import Descent
from .diagonals import offer_diagonals, sweep_entry
from .enumerate import enumerate_run
from .interface import Kernels
from .sheet import Sheet
from .tiles import Block, Line, Stalled, Tiles


class NumpyKernels(Kernels):
    def __init__(self, problem: Problem, size: int, tuning: Tuning, meter: Meter) -> None:
        # A caller with compiled kernels may send limbs to a worker with none. NumPy cannot add
        # limbs, so they become Python integers here, and `solution` turns them back.
        self._given_type = problem.x.dtype
        problem = dataclasses.replace(problem, x=as_numbers(problem.x), y=as_numbers(problem.y))
        super().__init__(problem, tuning, meter)
        self._sheet = Sheet(problem, self.best, size, self.most_ties, tuning, meter)
        self.best = self._sheet.best.entries
        self.witness = self._sheet.witness.entries

    def descend(self, tiles: Tiles, *, split_first: bool = False) -> list[Stalled]:
        descent = Descent(self._sheet, self.log_tiles)
        descent.search(tiles, split_first=split_first)
        return descent.stalled

    def diagonals(self, outputs: Array, starts: Array, size: int) -> Array:
        return offer_diagonals(self._sheet, outputs, starts, size)

    def enumerate(self, outputs: Range, run: Range, slope: int = 0) -> None:
        enumerate_run(self._sheet, outputs, run, slope)

    def sweep(self, indices: Array) -> None:
        for index in indices.tolist():
            sweep_entry(self._sheet, (0, self.problem.count), index)

    def list_pairs(
        self, block: Block, line: Line, most: int, every: int = 1, done: Line | None = None
    ) -> bool:
        return staircase.list_pairs(self._sheet, block, line, most, every, done)

    def open_outputs(self, block: Block, line: Line) -> Array:
        return staircase.open_outputs(self._sheet, block, line)

    def attain_ties(self, block: Block, line: Line, centre: int, reach: int) -> None:
        staircase.attain_ties(self._sheet, block, line, centre)

    def ties(self) -> list[Array]:
        if self.problem.slack:
            self._sheet.drop_stale_ties()
        return self._sheet.ties

    def solution(self) -> Solution:
        found = super().solution()
        found.values = stored(found.values, self._given_type)
        return found
