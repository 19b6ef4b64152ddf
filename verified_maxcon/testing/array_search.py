"""Run the array cases through a function until one fails, and shrink that one."""

import contextlib
import time
from collections.abc import Callable
from dataclasses import dataclass

from .array_cases import ArrayCase, ArrayDomain, ArrayInput, any_length, smaller, stages
from .comparison import Failure
from .domain import Pair
from .pacing import Pace
from .search import Outcome
from .shrinking import Spent, shrink

Trial = Callable[[ArrayInput], Failure | None]


@dataclass
class ArrayFinding:
    """A failing call. If it is `erratic`, it did not fail again when it was repeated."""

    case: ArrayCase
    call: ArrayInput
    failure: Failure
    erratic: bool = False
    shrinking_timed_out: bool = False


def search_arrays(
    trial: Trial, calls: ArrayDomain, seed: int, pace: Pace
) -> tuple[Outcome, ArrayFinding | None]:
    """Return what was tried, and the first failure, shrunk."""
    outcome = Outcome(calls.domain)
    series = stages(calls, seed)
    for number, stage in enumerate(series, 1):
        # Each stage leaves time for the later ones, so that even a slow function meets them.
        share = 0.2 + 0.8 * number / len(series)
        for case in stage:
            if outcome.cases and not pace.allows(*case.sizes, share):
                outcome.skipped += 1
                continue
            call = case.build()
            start = time.monotonic()
            failure = trial(call)
            pace.record(*case.sizes, time.monotonic() - start)
            outcome.record(case.grid, call.pair[:1] if call.flat else call.pair)
            if failure:
                finding = ArrayFinding(case, call, failure)
                pace.restart()
                with contextlib.suppress(Spent):
                    _Shrinker(trial, calls, finding, pace).run()
                return outcome, finding
    return outcome, None


@dataclass
class _Shrinker:
    """Improves a finding in place, by cutting its shapes and simplifying its entries in turn."""

    trial: Trial
    calls: ArrayDomain
    finding: ArrayFinding
    pace: Pace

    def run(self) -> None:
        if not self.still_fails(self.finding.call):
            self.finding.erratic = True
            return
        self.cut()
        self.simplify()
        while self.cut():
            self.simplify()
        self.finding.erratic = not self.still_fails(self.finding.call)

    def still_fails(self, call: ArrayInput) -> bool:
        """Adopt the call if it fails in the same way."""
        if not self.pace.allows(call.a.size, call.b.size, 1):
            self.finding.shrinking_timed_out = True
            raise Spent
        failure = self.trial(call)
        if failure is None or failure.kind != self.finding.failure.kind:
            return False
        self.finding.call = call
        self.finding.failure = failure
        return True

    def cut(self) -> bool:
        """Leave out slices for as long as that keeps the failure. Tell whether any went."""
        before = self.finding.call
        while any(map(self.still_fails, filter(self.calls.allows, smaller(self.finding.call)))):
            pass
        return self.finding.call is not before

    def simplify(self) -> None:
        call = self.finding.call

        def fails(pair: Pair) -> bool:
            keeps_shapes = (len(pair[0]), len(pair[1])) == (call.a.size, call.b.size)
            return keeps_shapes and self.still_fails(call.with_pair(pair))

        shrink(call.pair, any_length(call.grid), fails)
