"""The window rule: compare only the pairs that reach a line, and lower it until few outputs are open.

An output at most 1 below the line is final, since a better pair would reach the line (Lemma R4).
"""

import math
from fractions import Fraction

import numpy as np

from ..exact import Array
from ..prooflog.steps import Window
from .diagonals import settle, sweep
from .probe import fit_tilt, highest_pairs, spread
from .sheet import Sheet, Tiles
from .staircase import Staircase, keep_entries

MOST_ROUNDS = 12
MOST_SAMPLED_PAIRS = 4096


def try_window(sheet: Sheet, block: Tiles, allowance: float) -> bool:
    """Settle one block by a window, unless that would cost more than `allowance`."""
    return _Attempt(sheet, block, allowance).run()


class _Attempt:
    def __init__(self, sheet: Sheet, block: Tiles, allowance: float) -> None:
        self.sheet, self.block, self.allowance, self.tuning = sheet, block, allowance, sheet.tuning
        self.start, self.width = int(block.outputs[0]), len(block) * block.size
        self.open = sheet.wanted[slice(*np.searchsorted(sheet.wanted, [self.start, self.start + block.size]))]
        self.level: int | None = None  # every pair of this height or more has been offered
        self.diagonal_cost = self.width * self.tuning.diagonal_pair
        # Each further pair for every output leaves 1/e as many open. Stop where that no longer pays.
        self.density = math.log(2 + self.diagonal_cost / (2 * self.tuning.scatter_pair))
        self.round_cost = sheet.tuning.window_round + 3 * self.width * self.tuning.scan_entry
        self.round_cost += sheet.tuning.samples * self.diagonal_cost

    def run(self) -> bool:
        if not len(self.open) or self.round_cost > self.allowance:
            return False
        samples = self._sample()
        self.tilt = fit_tilt(self.sheet, self.block, samples)
        height = self._first_height(samples)
        if height is None or not self._reach(height, 0):
            return False
        for number in range(1, MOST_ROUNDS):
            if len(self.open) * self.diagonal_cost <= self.round_cost + self._scatter_cost(2):
                break
            if not self._reach(int(self._heights(self._sample()).min()), number):
                break
        return self._finish()

    def _scatter_cost(self, density: float) -> float:
        return 2 * density * self.block.size * self.tuning.scatter_pair

    def _heights(self, outputs: Array) -> Array:
        return self.tilt.heights(self.sheet.best[outputs], outputs - self.start)

    def _pay(self, cost: float) -> bool:
        if cost > self.allowance:
            return False
        self.sheet.meter.spend(cost)
        self.allowance -= cost
        return True

    def _sample(self) -> Array:
        samples = spread(self.open, self.tuning.samples)
        self.sheet.meter.spend(len(samples) * self.diagonal_cost)
        settle(self.sheet, samples, self.block)
        return samples

    def _first_height(self, samples: Array) -> int | None:
        """Return a height that most outputs should reach, or None if too many pairs lie above it."""
        affordable = int(min(MOST_SAMPLED_PAIRS, len(samples) * self.allowance / self._scatter_cost(1))) + 1
        highest = highest_pairs(self.sheet, self.block, samples, self.tilt, affordable)
        sampled = np.sort(self._heights(samples)).tolist()
        dense_enough = int(highest[min(int(self.density * len(samples)), len(highest) - 1)])
        # One low sample may be an outlier, which is cheaper to enumerate.
        for height in (min(sampled[0], dense_enough), *sampled[:2]):
            if len(highest) < affordable or highest[-1] < height + self.tilt.resolution:
                # Once the samples are level with the missing entries, only finite pairs matter.
                return max(height, -1) if self.tilt.slope == 0 else height
        return None

    def _reach(self, height: int, number: int) -> bool:
        """Settle the outputs of this height or more: all of them, or most if many pairs tie there."""
        level = height + self.tilt.resolution
        level = level if self.level is None else min(level, self.level)
        ties_matter = height >= 0 or self.tilt.slope != 0
        lowest = level - self.tilt.resolution if ties_matter and not self._sweep_ties(level) else level
        most = min((self.allowance - self.round_cost) / self.tuning.sort_entry, self.tuning.most_kept)
        entries = keep_entries(self.sheet, self.block, self.tilt, lowest, most)
        if entries is None:
            return False
        self._pay(self.round_cost + sum(len(kept.tiles) for kept in entries) * self.tuning.sort_entry)
        stairs = Staircase(self.sheet, self.block, *entries)
        done, above, tied = stairs.cut(self.level), stairs.cut(level), stairs.cut(lowest)
        # Pairs that tie with the line cannot beat it, so a share of them is enough to attain it.
        ties = int((tied - above).sum())
        every = max(1, int(ties * self.tuning.scatter_pair / self._scatter_cost(self.density + 1)))
        if not self._pay((int((above - done).sum()) + ties / every) * self.tuning.scatter_pair):
            return False
        stairs.scatter(done, tied if every == 1 else above)
        if every > 1:
            stairs.scatter(above, tied, slice(number % every, None, every))
        self.level = lowest if every == 1 else level
        self.open = self._below(self.level)
        return True

    def _below(self, level: int) -> Array:
        return self.open[self._heights(self.open) + self.tilt.resolution < level]

    def _sweep_ties(self, level: int) -> bool:
        """Where a great share of the pairs tie at the top, settle all outputs by a few entries of x."""
        remaining = self._below(level)
        while len(remaining) and self.level is None:
            settle(self.sheet, remaining[:1], self.block)
            sweep(self.sheet, int(self.sheet.witness[remaining[0]]), self.start, self.start + self.block.size)
            before, remaining = len(remaining), self._below(level)
            if 8 * len(remaining) > 7 * before:
                break
        return not len(remaining)

    def _finish(self) -> bool:
        if self.level is None or not self._pay(len(self.open) * self.diagonal_cost):
            return False
        settle(self.sheet, self.open, self.block)
        slope, floor = (Fraction(part, self.tilt.resolution) for part in (self.tilt.slope, self.level))
        self.sheet.records.append(Window(*self.sheet.region(self.block), slope, floor))
        return True
