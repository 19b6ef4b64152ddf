"""Run the cases through any implementation until one fails, and shrink that one."""

import contextlib
import math
import time
from collections.abc import Callable, Iterable
from dataclasses import dataclass

from ..exact import Exact
from .comparison import Failure
from .domain import Domain, Pair, Vector
from .generator import Case, stages
from .pacing import Pace
from .shrinking import Spent, shrink

Trial = Callable[[Domain, Pair], Failure | None]

_RECHECKED = 200


@dataclass
class Finding:
    """A failing pair.

    It may fail only after a call on `prelude`. If it is `erratic`, it fails only now and then.
    """

    case: Case
    pair: Pair
    failure: Failure
    prelude: Pair | None = None
    erratic: bool = False
    shrinking_timed_out: bool = False


@dataclass
class Outcome:
    """What was tried, and the failure if there was one."""

    domain: Domain
    cases: int = 0
    skipped: int = 0
    longest: int = 0
    least: Exact = math.inf  # of the finite entries that were tried
    greatest: Exact = -math.inf
    tiniest: Exact = math.inf  # the least size of an entry other than 0
    finding: Finding | None = None

    def record(self, grid: Domain, vectors: Iterable[Vector]) -> None:
        """Count a case that was run on these vectors."""
        self.cases += 1
        for vector in vectors:
            self.longest = max(self.longest, len(vector))
            finite = set(vector) - {grid.absent}
            if not finite:
                continue
            nearest_zero = min(finite - {0}, key=abs, default=grid.absent)
            least, greatest, tiniest = grid.numbers([min(finite), max(finite), nearest_zero])
            self.least = min(self.least, least)
            self.greatest = max(self.greatest, greatest)
            self.tiniest = min(self.tiniest, abs(tiniest))


def search(trial: Trial, domain: Domain, seed: int, pace: Pace) -> Outcome:
    outcome, series = Outcome(domain), stages(domain, seed)
    passed: list[Case] = []
    for number, stage in enumerate(series, 1):
        # Each stage leaves time for the later ones, so that even a slow program meets them.
        share = 0.2 + 0.8 * number / len(series)
        for case in stage:
            if passed and not pace.allows(case.n, case.m, share):
                outcome.skipped += 1
                continue
            pair, start = case.build(), time.monotonic()
            failure = trial(case.domain, pair)
            if not (failure and failure.kind == "hang"):
                pace.record(case.n, case.m, time.monotonic() - start)
            outcome.record(case.domain, pair)
            if failure:
                outcome.finding = _examine(trial, Finding(case, pair, failure), passed, pace)
                return outcome
            passed.append(case)
    return outcome


def _examine(trial: Trial, finding: Finding, passed: list[Case], pace: Pace) -> Finding:
    domain = finding.case.domain
    pace.restart()

    def fails(pair: Pair, prelude: Pair | None) -> bool:
        if not pace.allows(len(pair[0]), len(pair[1]), 1):
            finding.shrinking_timed_out = True
            raise Spent
        if prelude:
            trial(domain, prelude)
        failure = trial(domain, pair)
        if failure is None or failure.kind != finding.failure.kind:
            return False
        finding.pair, finding.prelude, finding.failure = pair, prelude, failure
        return True

    if finding.failure.kind == "hang":  # each repeat would cost a whole timeout
        shrink(finding.pair, domain, lambda pair: fails(pair, None))
        return finding
    with contextlib.suppress(Spent):
        previous = passed[-1].build() if passed and passed[-1].domain == domain else None
        if not (fails(finding.pair, None) or (previous and fails(finding.pair, previous))):
            finding.erratic = True
            return finding
        shrink(finding.pair, domain, lambda pair: fails(pair, finding.prelude))
        if finding.prelude:
            shrink(finding.prelude, domain, lambda prelude: fails(finding.pair, prelude))
        finding.erratic = _has_memory(trial, passed, pace) or not fails(
            finding.pair, finding.prelude
        )
    return finding


def _has_memory(trial: Trial, passed: list[Case], pace: Pace) -> bool:
    """Tell whether a case that passed before fails now."""
    early = (case for case in passed[:_RECHECKED] if pace.allows(case.n, case.m, 1))
    return any(trial(case.domain, case.build()) for case in early)
