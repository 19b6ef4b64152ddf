"""Run the cases through any implementation until one fails, and shrink that one."""

import contextlib
import time
from collections.abc import Callable
from dataclasses import dataclass

from .comparison import Failure
from .domain import Domain, Pair
from .generator import Case, stages
from .pacing import Pace
from .shrinking import Spent, shrink

Trial = Callable[[Domain, Pair], Failure | None]

_RECHECKED = 200


@dataclass
class Finding:
    """A failing pair. It may fail only after a call on `prelude`, or be `erratic`, failing now and then."""

    case: Case
    pair: Pair
    failure: Failure
    prelude: Pair | None = None
    erratic: bool = False
    shrinking_timed_out: bool = False


@dataclass
class Outcome:
    cases: int = 0
    skipped: int = 0
    longest: int = 0
    finding: Finding | None = None


def search(trial: Trial, domain: Domain, seed: int, pace: Pace) -> Outcome:
    outcome, series = Outcome(), stages(domain, seed)
    passed: list[Case] = []
    for number, stage in enumerate(series, 1):
        # Each stage leaves time for the later ones, so that a program that is slow to start still meets them.
        share = 0.2 + 0.8 * number / len(series)
        for case in stage:
            if passed and not pace.allows(case.n, case.m, share):
                outcome.skipped += 1
                continue
            pair, start = case.build(), time.monotonic()
            failure = trial(case.domain, pair)
            if not (failure and failure.kind == "hang"):
                pace.record(case.n, case.m, time.monotonic() - start)
            outcome.cases, outcome.longest = outcome.cases + 1, max(outcome.longest, case.n, case.m)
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
