"""`audit` with modes and several axes."""

import functools
import itertools

import numpy as np
import pytest

from tests.arrays import loops
from verified_maxcon.testing import audit

from .pasted import run_pasted_test


@pytest.mark.parametrize(("mode", "ndim"), [("valid", 3), ("wrap", 2), ("same", 2), ("wrap", 1)])
def test_audit_takes_modes_and_axes(mode, ndim):
    def correlate(a, b):
        return loops.convolution(a, np.flip(b), mode)

    report = audit(correlate, mode=mode, ndim=ndim, max_length=5)
    assert "correlation" in report.failure
    assert max(map(np.size, report.counterexample)) <= 3
    with pytest.raises(AssertionError):
        run_pasted_test(report, correlate)


@pytest.mark.usefixtures("short_series")
def test_audit_passes_a_right_convolution_of_arrays():
    right = functools.partial(loops.convolution, mode="valid", minimum=True)
    assert audit(right, True, mode="valid", ndim=2, max_length=3, values=(-5, 5), infinities=True)


def test_a_fault_that_does_not_repeat_is_reported_with_the_whole_audit():
    def wrong_at_the_third_call():
        calls = itertools.count(1)
        return lambda a, b: loops.convolution(a, b) + (next(calls) == 3)

    report = audit(wrong_at_the_third_call(), ndim=2, values=(0, "7/2"))
    assert report.cases == 3 and "does not always give the same result" in str(report)
    assert "audit(function, values=(0, '7/2'), ndim=2)" in report.test
    with pytest.raises(AssertionError):
        run_pasted_test(report, wrong_at_the_third_call())


def test_the_time_budget_leaves_cases_out_and_ends_the_shrinking(clock):
    def slow(a, b):
        clock.seconds += 1
        return loops.convolution(a, b)

    report = audit(slow, ndim=2, max_length=3, time_budget=10)
    assert report.passed and report.cases <= 10 and report.skipped > 500
    report = audit(lambda a, b: slow(a, b) + 1, ndim=2, time_budget=1.5)
    assert not report.passed and "cut the shrinking short" in str(report)
