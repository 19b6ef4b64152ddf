"""The window rule: compare only the pairs that reach a line (Lemma R4).

An output at most 1 below the line is then final, since a better pair would reach the line. Any
other is *open*. The line is lowered until so few are open that they can be enumerated.
"""

import math
from fractions import Fraction

import numpy as np

from ...exact import Array
from ...prooflog.steps import Window
from ..kernels import Kernels
from ..kernels.tiles import Block, Line
from ..runtime import costs
from .probe import LEVEL, Probe, spread

ALL_FINITE = Line(LEVEL, 0)  # Exactly the finite pairs reach it (Lemma R1).


def try_window(kernels: Kernels, block: Block, allowance: float, once_begun: float = 0) -> bool:
    """Settle one block by a window, unless that would cost more than `allowance`.

    Once a first line has worked, giving up would waste it, so the allowance rises to
    `once_begun`, if that is more.
    """
    left = kernels.meter.left
    return _Attempt(kernels, block, min(allowance, left), min(once_begun, left)).run()


class _Attempt:
    """One try at a window. It lowers a line in rounds, and `open` holds the outputs left over.

    A *density* is a number of pairs on or above the line, for each output.
    """

    def __init__(self, kernels: Kernels, block: Block, allowance: float, once_begun: float) -> None:
        tuning = kernels.tuning
        self.kernels = kernels
        self.block = block
        self.tuning = tuning
        self.first_deadline = kernels.meter.spent + allowance
        self.last_deadline = kernels.meter.spent + max(allowance, once_begun)
        self.line: Line | None = None  # Every pair that reaches it has been compared.

        start, stop = block.outputs(kernels.problem)
        wanted = kernels.problem.wanted
        self.open: Array | range = range(start, stop)
        if wanted is not None:
            self.open = start + np.flatnonzero(wanted[start:stop])

        self.diagonal_cost = block.width * tuning.entry
        scans = tuning.samples + costs.SCANS_PER_ROUND
        self.round_cost = tuning.window_round + scans * self.diagonal_cost
        # For each pair of an output, another is listed that falls outside the block.
        self.pairs_per_density = 2 * (stop - start)
        self.pair_cost = tuning.scatter_pair
        if block.size > tuning.cached_outputs:
            self.pair_cost *= tuning.miss_factor
        # Each further pair for every output leaves 1/e as many open. Stop where that ceases to pay.
        self.density = math.log(2 + self.diagonal_cost / (2 * self.pair_cost))

    @property
    def allowance(self) -> float:
        deadline = self.first_deadline if self.line is None else self.last_deadline
        return deadline - self.kernels.meter.spent

    def _listing_cost(self, density: float) -> float:
        return density * self.pairs_per_density * self.pair_cost

    def run(self) -> bool:
        """Lower the line until enumerating the open outputs is cheaper than another round."""
        for _ in range(self.tuning.most_rounds):
            least_cost = self.round_cost + self._listing_cost(costs.LEAST_DENSITY)
            if self.line is not None and len(self.open) * self.diagonal_cost <= least_cost:
                break
            if least_cost > self.allowance or not self._round():
                break
        return self._finish()

    def _round(self) -> bool:
        """Sample the open outputs, and lower the line to them."""
        self.kernels.meter.spend(self.tuning.window_round)
        samples = spread(self.open, self.tuning.samples)
        tilt = None if self.line is None else self.line.tilt
        probe = Probe(self.kernels, self.block, samples, tilt)
        # One low sample may be an outlier, which is cheaper to enumerate.
        heights = [probe.height_for(self.density), *probe.sorted_heights[:2]]
        for height in dict.fromkeys(heights):
            level = height + probe.tilt.unit
            # The highest sample is the most crowded, so it counts for half.
            density = max(probe.density(level), 1) * (1 + probe.crowding(level)) / 2
            is_cheap = self._listing_cost(density) < self.allowance
            if is_cheap or self._is_below_all(probe, height):
                return self._reach(probe, height)
        return False

    def _is_below_all(self, probe: Probe, height: int) -> bool:
        """Tell whether a line at this height would have every finite pair on or above it."""
        return probe.tilt == LEVEL and height <= self.kernels.problem.slack

    def _reach(self, probe: Probe, height: int) -> bool:
        """Close the outputs of this height or more: all of them, or most if many pairs tie."""
        tilt = probe.tilt
        slack = self.kernels.problem.slack
        if self._is_below_all(probe, height) and (slack or height < 0):
            return self._lower(ALL_FINITE)
        on_ties = Line(tilt, height - slack * tilt.unit)
        if slack:
            return self._lower(on_ties)
        ties = probe.density(height)
        needed = self.tuning.spare_ties * self.density
        most_cost = self._listing_cost(costs.TIE_OVERRUN * needed)
        if ties <= needed and self._lower(on_ties, most_cost):
            return True

        # A pair that ties cannot beat an output of that height. So the line goes just above the
        # ties, and one of them is enough to close each output.
        if not self._lower(Line(tilt, height + tilt.unit)):
            return False
        self._attain_ties(probe, self.tuning.close_ties)
        if needed < ties < math.inf and len(self.open) * self.diagonal_cost > self.round_cost:
            # The ties are far apart, so list a share of them, and scan further for the rest.
            # A scan costs one gap between ties, where a diagonal would cost the whole width.
            gap = math.ceil(self.block.width / ties)
            density = math.log(2 + gap * self.tuning.entry / self.pair_cost)
            every = max(1, round(ties / density))
            self.kernels.list_pairs(self.block, on_ties, self._affordable_pairs(), every)
            self._attain_ties(probe, min(self.tuning.tie_reach * gap, self.block.width))
        return True

    def _attain_ties(self, probe: Probe, reach: int) -> None:
        """Close open outputs by looking for a tie near the first sample's witness."""
        centre = int(self.kernels.witness[probe.samples[0]])
        if self.line is not None and len(self.open):
            self.kernels.attain_ties(self.block, self.line, max(centre, 0), reach)
            self._update_open()

    def _affordable_pairs(self, most_cost: float = math.inf) -> int:
        pairs = min(most_cost, self.allowance) / self.pair_cost
        return int(min(pairs, 2**62))  # The kernels count in int64, and the cost may be infinite.

    def _lower(self, line: Line, most_cost: float = math.inf) -> bool:
        """Compare every pair that reaches a line, unless there are too many."""
        if self.line is None or line.level < self.line.level:
            most = self._affordable_pairs(most_cost)
            if not self.kernels.list_pairs(self.block, line, most, done=self.line):
                return False
            self.line = line
        self._update_open()
        return True

    def _update_open(self) -> None:
        if self.line == ALL_FINITE:
            self.open = range(0)
        elif self.line is not None:
            self.open = self.kernels.open_outputs(self.block, self.line)

    def _finish(self) -> bool:
        """Enumerate the outputs that are still open, and log the window."""
        if self.line is None or len(self.open) * self.diagonal_cost > max(self.allowance, 0):
            return False
        kernels = self.kernels
        block = self.block
        tilt = self.line.tilt
        if len(self.open):
            stretch = min(block.size, 4 * self.tuning.longest_stretch)
            kernels.diagonals(np.asarray(self.open, np.int32), block.pieces(stretch), stretch)
        floor = Fraction(self.line.level, tilt.unit)
        if self.line != ALL_FINITE:
            # A pair whose whole sum reaches this floor has leading bits that reach the line (S2).
            floor += kernels.problem.slack // 2
        region = block.outputs(kernels.problem), block.runs(kernels.problem)
        kernels.records.append(Window(*region, Fraction(tilt.slope, tilt.unit), floor))
        return True
