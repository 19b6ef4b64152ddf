"""The window rule: compare only the pairs that reach a line, and lower it until few outputs are open.

An output at most 1 below the line is final, since a better pair would reach the line (Lemma R4).
"""

import math
from fractions import Fraction

import numpy as np

from ...exact import Array
from ...prooflog.steps import Window
from ..kernels.diagonals import settle, sweep
from ..kernels.sheet import Sheet, Tiles
from ..kernels.staircase import Staircase, keep_entries
from .probe import Probe, spread

MOST_ROUNDS = 12
CROWDED = 4
CACHED_OUTPUTS = 2**18  # in a longer block, each pair misses the cache


def try_window(sheet: Sheet, block: Tiles, allowance: float) -> bool:
    """Settle one block by a window, unless that would cost more than `allowance`."""
    return _Attempt(sheet, block, allowance).run()


class _Attempt:
    def __init__(self, sheet: Sheet, block: Tiles, allowance: float) -> None:
        self.sheet, self.block, self.allowance, self.tuning = sheet, block, allowance, sheet.tuning
        self.start, self.width = int(block.outputs[0]), len(block) * block.size
        self.open = sheet.wanted[
            slice(*np.searchsorted(sheet.wanted, [self.start, self.start + block.size]))
        ]
        self.level: int | None = None  # every pair of this height or more has been offered
        self.diagonal_cost = self.width * self.tuning.diagonal_pair
        # Each further pair for every output leaves 1/e as many open. Stop where that no longer pays.
        pair_cost = self.tuning.scatter_pair * (1 if block.size <= CACHED_OUTPUTS else 3)
        self.density = math.log(2 + self.diagonal_cost / (2 * pair_cost))
        self.round_cost = sheet.tuning.window_round + 3 * self.width * self.tuning.scan_entry
        self.round_cost += sheet.tuning.samples * self.diagonal_cost

    def run(self) -> bool:
        if not len(self.open) or 2 * self.round_cost > self.allowance:
            return False
        probe = Probe(self.sheet, self.block, self._samples())
        self.tilt = probe.tilt
        height = self._first_height(probe)
        if height is None or not self._reach(height, 0):
            return False
        for number in range(1, MOST_ROUNDS):
            if len(self.open) * self.diagonal_cost <= self.round_cost + self._scatter_cost(2):
                break
            settle(self.sheet, samples := self._samples(), self.block)
            if not self._reach(int(self._heights(samples).min()), number):
                break
        return self._finish()

    def _scatter_cost(self, density: float) -> float:
        # As many pairs again fall outside the block's outputs.
        return 2 * density * self.block.size * self.tuning.scatter_pair

    def _heights(self, outputs: Array) -> Array:
        return self.tilt.heights(self.sheet.best[outputs], outputs - self.start)

    def _pay(self, cost: float) -> bool:
        if cost > self.allowance:
            return False
        self.sheet.meter.spend(cost)
        self.allowance -= cost
        return True

    def _samples(self) -> Array:
        samples = spread(self.open, self.tuning.samples)
        self.sheet.meter.spend(len(samples) * self.diagonal_cost)
        return samples

    def _first_height(self, probe: Probe) -> int | None:
        """Return a height that most outputs should reach, or None if too many pairs lie above it."""
        # One low sample may be an outlier, which is cheaper to enumerate.
        for height in dict.fromkeys([probe.height_for(self.density), *probe.sampled[:2]]):
            # Once the samples are level with the missing entries, only finite pairs matter.
            height = max(height, -1) if self.tilt.slope == 0 else height
            density, crowding = probe.density(height + self.tilt.resolution)
            # Pairs that come in runs sit in few small tiles, which bounding will find for less.
            allowance = self.allowance / (CROWDED if crowding > 0.5 else 1)
            if 2 * self._scatter_cost(density) < allowance:
                self.allowance = allowance
                with_ties, crowding = probe.density(height)
                if 16 * with_ties > self.width and self._sweep_ties(height + self.tilt.resolution):
                    return height
                return (
                    None if crowding > 0.5 and self._scatter_cost(with_ties) > allowance else height
                )
        return None

    def _reach(self, height: int, number: int) -> bool:
        """Settle the outputs of this height or more: all of them, or most if many pairs tie there."""
        level = height + self.tilt.resolution
        level = level if self.level is None else min(level, self.level)
        ties_matter = (height >= 0 or self.tilt.slope != 0) and len(
            self._below(level, self.open)
        ) > 0
        lowest = level - self.tilt.resolution if ties_matter else level
        most = min(
            (self.allowance - self.round_cost) / self.tuning.sort_entry, self.tuning.most_kept
        )
        entries = keep_entries(self.sheet, self.block, self.tilt, lowest, most)
        if entries is None:
            return False
        self._pay(
            self.round_cost + sum(len(kept.tiles) for kept in entries) * self.tuning.sort_entry
        )
        stairs, enough = (
            Staircase(self.sheet, self.block, *entries),
            2 * self.density * self.block.size,
        )
        done, tied = stairs.cut(self.level), stairs.cut(lowest)
        # Pairs that tie with the line cannot beat it, so a share of them is enough to attain it.
        above = (
            tied
            if lowest == level or int((tied - done).sum()) < 1.5 * enough
            else stairs.cut(level)
        )
        ties = int((tied - above).sum())
        every = max(1, round(ties / enough))
        if not self._pay((int((above - done).sum()) + ties / every) * self.tuning.scatter_pair):
            return False
        stairs.scatter(done, tied if every == 1 else above)
        if every > 1:
            stairs.scatter(above, tied, slice(number % every, None, every))
        self.level = lowest if every == 1 else level
        self.open = self._below(self.level, self.open)
        return True

    def _below(self, level: int, outputs: Array) -> Array:
        return outputs[self._heights(outputs) + self.tilt.resolution < level]

    def _sweep_ties(self, level: int) -> bool:
        """Where a great share of the pairs tie at the top, settle all outputs by a few entries of x."""
        remaining = self._below(level, self.open)
        while len(remaining):
            settle(self.sheet, remaining[:1], self.block)
            sweep(
                self.sheet,
                int(self.sheet.witness[remaining[0]]),
                self.start,
                self.start + self.block.size,
            )
            before, remaining = len(remaining), self._below(level, remaining[1:])
            if before > 64 and 16 * len(remaining) > 15 * before:
                return False
        return True

    def _finish(self) -> bool:
        if self.level is None or not self._pay(len(self.open) * self.diagonal_cost):
            return False
        settle(self.sheet, self.open, self.block)
        slope, floor = (
            Fraction(part, self.tilt.resolution) for part in (self.tilt.slope, self.level)
        )
        self.sheet.records.append(Window(*self.sheet.region(self.block), slope, floor))
        return True
