"""Run the cases through a function of arrays until one fails, and shrink that one."""

import contextlib
import time
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace

import numpy as np

from ..cases.array_domain import ArrayCall, ArrayDomain, with_any_length
from ..cases.array_series import ArrayCase, stages
from ..cases.domain import Pair
from ..judging.comparison import Failure
from .coverage import Coverage
from .pacing import Pace, share_by_stage
from .shrinking import OutOfEffort, shrink

#: Runs the function on one call, and returns what went wrong, if anything.
Trial = Callable[[ArrayCall], Failure | None]

_SHORT_AXIS = 8  # On an axis up to this long, inner slices are left out too.


@dataclass
class ArrayFinding:
    """A case that failed, and the simplest failing call that has been made from it."""

    case: ArrayCase
    call: ArrayCall
    failure: Failure
    #: Whether the call passed when it was repeated.
    is_erratic: bool = False
    shrinking_timed_out: bool = False


def search_arrays(
    trial: Trial, calls: ArrayDomain, seed: int, pace: Pace
) -> tuple[Coverage, ArrayFinding | None]:
    """Return what was tried, and the first failure, shrunk."""
    coverage = Coverage(calls.domain)
    series = stages(calls, seed)
    for number, stage in enumerate(series, 1):
        share = share_by_stage(number, len(series))
        for case in stage:
            # The first case runs whatever the budget, so that a pass is never vacuous.
            if coverage.cases and not pace.allows(*case.sizes, share):
                coverage.skipped += 1
                continue
            call = case.build()
            start = time.monotonic()
            failure = trial(call)
            pace.record(*case.sizes, time.monotonic() - start)
            a, b = call.pair
            coverage.record(case.grid, [a] if call.flat else [a, b])
            if failure:
                finding = ArrayFinding(case, call, failure)
                pace.restart()
                with contextlib.suppress(OutOfEffort):
                    _Shrinker(trial, calls, finding, pace).run()
                return coverage, finding
    return coverage, None


@dataclass
class _Shrinker:
    """Improves a finding in place, by cutting its shapes and simplifying its entries in turn."""

    trial: Trial
    calls: ArrayDomain
    finding: ArrayFinding
    pace: Pace

    def run(self) -> None:
        if not self.still_fails(self.finding.call):
            self.finding.is_erratic = True
            return
        self.cut_shapes()
        self.simplify_entries()
        while self.cut_shapes():
            self.simplify_entries()
        self.finding.is_erratic = not self.still_fails(self.finding.call)

    def still_fails(self, call: ArrayCall) -> bool:
        """Adopt the call if it fails in the same way."""
        if not self.pace.allows(call.a.size, call.b.size):
            self.finding.shrinking_timed_out = True
            raise OutOfEffort
        failure = self.trial(call)
        if failure is None or failure.kind != self.finding.failure.kind:
            return False
        self.finding.call = call
        self.finding.failure = failure
        return True

    def cut_shapes(self) -> bool:
        """Leave out slices for as long as that keeps the failure. Tell whether any went."""
        before = self.finding.call
        while self.cut_once():
            pass
        return self.finding.call is not before

    def cut_once(self) -> bool:
        """Adopt the first smaller call that still fails, and tell whether there was one."""
        allowed = filter(self.calls.allows, _smaller_calls(self.finding.call))
        return any(self.still_fails(call) for call in allowed)

    def simplify_entries(self) -> None:
        """Shrink the flat entries as if they were vectors, but refuse any change of length."""
        call = self.finding.call

        def fails(pair: Pair) -> bool:
            a, b = pair
            keeps_shapes = len(a) == call.a.size and len(b) == call.b.size
            return keeps_shapes and self.still_fails(call.with_pair(pair))

        shrink(call.pair, with_any_length(call.grid), fails)


def _smaller_calls(call: ArrayCall) -> Iterator[ArrayCall]:
    """Yield the call with slices left out of either array or both, the largest cuts first."""
    for axis in range(call.a.ndim):
        n = call.a.shape[axis]
        m = call.b.shape[axis]
        for dropped in _cuts(n):
            yield _cut_a(call, dropped, axis)
        for dropped in _cuts(m):
            yield _cut_b(call, dropped, axis)
        for dropped in _cuts(min(n, m)):
            yield _cut_a(_cut_b(call, dropped, axis), dropped, axis)
    if call.form == "both":
        yield replace(call, footprint=None)
        yield replace(call, flat=True)


def _cuts(length: int) -> Iterator[list[int]]:
    """Yield sets of coordinates to leave out: from either end, from both, or from the middle."""
    count = length // 2
    while count:
        head = list(range(count))
        tail = list(range(length - count, length))
        yield tail
        yield head
        if 2 * count < length:
            yield head + tail
        count //= 2
    if 2 < length <= _SHORT_AXIS:
        for coordinate in range(1, length - 1):
            yield [coordinate]
        # Leaving out two at once keeps the parity of a kernel's length.
        for coordinate in range(length - 1):
            yield [coordinate, coordinate + 1]


def _cut_a(call: ArrayCall, dropped: list[int], axis: int) -> ArrayCall:
    return replace(call, a=np.delete(call.a, dropped, axis))


def _cut_b(call: ArrayCall, dropped: list[int], axis: int) -> ArrayCall:
    footprint = None if call.footprint is None else np.delete(call.footprint, dropped, axis)
    return replace(call, b=np.delete(call.b, dropped, axis), footprint=footprint)
