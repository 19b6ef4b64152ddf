"""What an audit has tried, so that a pass can say what it is evidence about."""

import math
from collections.abc import Iterable
from dataclasses import dataclass

from ...exact import Exact
from ..cases.domain import Domain, Entries


@dataclass
class Coverage:
    """The numbers of cases, and the extremes of their lengths and finite entries."""

    domain: Domain
    cases: int = 0
    skipped: int = 0
    longest: int = 0
    least: Exact = math.inf
    greatest: Exact = -math.inf
    tiniest: Exact = math.inf  # the least size of an entry other than 0

    def record(self, grid: Domain, vectors: Iterable[Entries]) -> None:
        """Count a case that was run on these vectors."""
        self.cases += 1
        for vector in vectors:
            self.longest = max(self.longest, len(vector))
            finite = set(vector) - {grid.absent}
            if not finite:
                continue
            nearest_to_zero = min(finite - {0}, key=abs, default=grid.absent)
            least, greatest, tiniest = grid.numbers([min(finite), max(finite), nearest_to_zero])
            self.least = min(self.least, least)
            self.greatest = max(self.greatest, greatest)
            self.tiniest = min(self.tiniest, abs(tiniest))
