"""Run the cases through a function or program of vectors until one fails, and shrink that one."""

import contextlib
import time
from collections.abc import Callable
from dataclasses import dataclass

from ..cases.domain import Domain, Pair
from ..cases.vector_series import Case, stages
from ..judging.comparison import Failure
from .coverage import Coverage
from .pacing import Pace, share_by_stage
from .shrinking import OutOfEffort, shrink

#: Runs the implementation on two vectors, and returns what went wrong, if anything. The vectors
#: hold integers, which the `Domain` turns into the entries that the implementation takes.
Trial = Callable[[Domain, Pair], Failure | None]

_RECHECKED_CASES = 200


@dataclass
class Finding:
    """A case that failed, and the simplest failing pair that has been made from it."""

    case: Case
    pair: Pair
    failure: Failure
    #: The pair of a call that must come first, if the failure needs one.
    earlier_pair: Pair | None = None
    #: Whether repeating the same calls gave a different outcome.
    is_erratic: bool = False
    shrinking_timed_out: bool = False


def search(trial: Trial, domain: Domain, seed: int, pace: Pace) -> tuple[Coverage, Finding | None]:
    """Return what was tried, and the first failure, shrunk."""
    coverage = Coverage(domain)
    series = stages(domain, seed)
    passed: list[Case] = []
    for number, stage in enumerate(series, 1):
        share = share_by_stage(number, len(series))
        for case in stage:
            # The first case runs whatever the budget, so that a pass is never vacuous.
            if passed and not pace.allows(case.n, case.m, share):
                coverage.skipped += 1
                continue
            pair = case.build()
            start = time.monotonic()
            failure = trial(case.grid, pair)
            # A program's timeout grows with the recorded times, so a hang is not recorded.
            if failure is None or failure.kind != "hang":
                pace.record(case.n, case.m, time.monotonic() - start)
            coverage.record(case.grid, pair)
            if failure:
                finding = Finding(case, pair, failure)
                pace.restart()
                with contextlib.suppress(OutOfEffort):
                    _Examiner(trial, finding, passed, pace).run()
                return coverage, finding
            passed.append(case)
    return coverage, None


@dataclass
class _Examiner:
    """Improves a finding in place: shrinks it, and finds out whether it depends on other calls."""

    trial: Trial
    finding: Finding
    passed: list[Case]
    pace: Pace

    def run(self) -> None:
        finding = self.finding
        grid = finding.case.grid
        if finding.failure.kind == "hang":
            # It is not confirmed as other failures are, since each repeat costs a whole timeout.
            shrink(finding.pair, grid, lambda pair: self.still_fails(pair, None))
            return
        if not self.fails_again():
            finding.is_erratic = True
            return

        shrink(finding.pair, grid, lambda pair: self.still_fails(pair, finding.earlier_pair))
        if finding.earlier_pair:
            shrink(finding.earlier_pair, grid, lambda pair: self.still_fails(finding.pair, pair))
        if self.a_passed_case_fails() or not self.still_fails(finding.pair, finding.earlier_pair):
            finding.is_erratic = True

    def fails_again(self) -> bool:
        """Tell whether the pair fails again, alone or else after the case that came before it."""
        if self.still_fails(self.finding.pair, None):
            return True
        if not self.passed or self.passed[-1].grid != self.finding.case.grid:
            return False
        return self.still_fails(self.finding.pair, self.passed[-1].build())

    def still_fails(self, pair: Pair, earlier_pair: Pair | None) -> bool:
        """Adopt the pair if it fails in the same way, after a call on `earlier_pair` if given."""
        finding = self.finding
        a, b = pair
        if not self.pace.allows(len(a), len(b)):
            finding.shrinking_timed_out = True
            raise OutOfEffort
        if earlier_pair:
            self.trial(finding.case.grid, earlier_pair)
        failure = self.trial(finding.case.grid, pair)
        if failure is None or failure.kind != finding.failure.kind:
            return False
        finding.pair = pair
        finding.earlier_pair = earlier_pair
        finding.failure = failure
        return True

    def a_passed_case_fails(self) -> bool:
        """Tell whether one of the first cases, which passed, fails now."""
        for case in self.passed[:_RECHECKED_CASES]:
            if self.pace.allows(case.n, case.m) and self.trial(case.grid, case.build()):
                return True
        return False
