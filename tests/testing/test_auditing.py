"""`audit` finds and shrinks faults of functions of vectors, and passes right ones."""

import functools
import itertools
import math
import sys
from types import SimpleNamespace

import numpy as np
import pytest

from verified_maxcon import InputError
from verified_maxcon.testing import audit
from verified_maxcon.testing.cases.vector_series import Case
from verified_maxcon.testing.judging import truths
from verified_maxcon.testing.searching import shrinking, vector_search

from . import faulty, right
from .pasted import run_pasted_test


def really_fails(function, a, b):
    x, y = list(a), list(b)
    try:
        claim = np.array(function(x, y), object).tolist()
    except IndexError:
        return True
    truth = right.definition(a, b) if len(a) * len(b) < 10**4 else right.rows(a, b).tolist()
    return claim != truth or (x, y) != (a, b)


def by_name(function):
    return function.__name__


@pytest.fixture(scope="module")
def shared_series():
    """Build and solve each case once, since the default audits all run the same series."""
    solve = truths.solve
    solved = {}

    def remembered(a, b, minimum, mode):
        key = (tuple(a.tolist()), tuple(b.tolist()), minimum, mode)
        if key not in solved:
            result = solve(a, b, minimum, mode)
            solved[key] = SimpleNamespace(values=result.values, witnesses=result.witnesses)
        return solved[key]

    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(truths, "solve", remembered)
        patch.setattr(Case, "build", functools.cache(Case.build))
        yield


def stop_shrinking_at(most_entries, monkeypatch):
    """End the shrinking once a failing pair is this short. It could only get shorter."""

    def shrink(pair, grid, fails):
        def fails_until_short(pair):
            failed = fails(pair)
            if failed and len(pair[0]) + len(pair[1]) <= most_entries:
                raise shrinking.OutOfEffort
            return failed

        shrinking.shrink(pair, grid, fails_until_short)

    monkeypatch.setattr(vector_search, "shrink", shrink)


@pytest.mark.usefixtures("shared_series")
@pytest.mark.parametrize("function", faulty.FAULTY, ids=by_name)
def test_the_default_audit_catches(function, monkeypatch):
    if faulty.FAULTY[function] > 1000:  # Simplifying so many values takes thousands of slow calls.
        stop_shrinking_at(faulty.FAULTY[function], monkeypatch)
    report = audit(function, time_budget=None)
    assert not report and not report.passed
    a, b = report.counterexample
    assert really_fails(function, a, b)
    assert len(a) + len(b) <= faulty.FAULTY[function]
    with pytest.raises((AssertionError, IndexError)):
        run_pasted_test(report, function)


def test_a_right_implementation_passes_the_whole_series():
    report = audit(right.rows, time_budget=None)
    assert report and report.counterexample is None and report.test is None
    assert report.cases > 2000 and report.skipped == 0


def test_values_shrink_to_the_threshold():
    a, b = audit(faulty.doubles).counterexample
    assert sorted(map(abs, a + b)) == [0, 2**53 + 1]


def test_the_seed_decides_the_report():
    first, again, other = (audit(faulty.minus_one_means_unset, seed=seed) for seed in (5, 5, 6))
    assert (first, str(first), first.counterexample) == (again, str(again), again.counterexample)
    assert first.cases != other.cases


@pytest.mark.parametrize("make", [faulty.stale_buffer, faulty.careless_cache], ids=by_name)
def test_state_between_calls(make):
    report = audit(make())
    assert "state" in str(report) or "cache" in str(report)
    with pytest.raises(AssertionError):
        run_pasted_test(report, make())


def test_a_fault_that_does_not_repeat_is_still_reported():
    calls = itertools.count()
    report = audit(lambda a, b: right.rows(a, b) + (next(calls) == 20))
    assert report.cases == 21 and "does not always give the same result" in str(report)


@pytest.mark.parametrize(
    ("function", "message"),
    [
        (lambda a, b: 1 / 0, "raised ZeroDivisionError"),
        (lambda a, b: sys.exit(), "raised SystemExit"),
        (lambda a, b: (1 / 0 for _ in a), "raised ZeroDivisionError"),
        (lambda a, b: None, "not a vector"),
        (lambda a, b: np.add(a, 1, out=a), "changed its input a"),
    ],
)
def test_kinds_of_failure(function, message):
    assert message in audit(function, dtype=np.int32).failure


def check_domain(a, b, options):
    low, high = options.get("values", (-(2**62), 2**62))
    absent = math.inf if options.get("minimum") else -math.inf
    assert len(a) == len(b) or not options.get("equal_lengths")
    for vector, shape in zip((a, b), options.get("shape", (None, None)), strict=True):
        assert options.get("min_length", 1) <= len(vector) <= 12
        assert getattr(vector, "dtype", None) == options.get("dtype")
        finite = [
            x for x in np.array(vector, object) if not (options.get("infinities") and x == absent)
        ]
        assert all(low <= x <= high for x in finite)
        assert shape != "concave" or right.is_concave(finite)
        assert shape != "convex" or right.is_concave([-x for x in finite])
        assert shape != "increasing" or finite == sorted(finite)


DOMAINS = [
    {"values": (5, 9), "equal_lengths": True, "min_length": 3},
    {"values": (0, 10**9), "shape": ("convex", None), "minimum": True, "infinities": True},
    {"values": (-3, 3), "shape": ("concave", "convex")},
    {"values": (-(10**30), 10**30), "shape": ("increasing", "concave"), "infinities": True},
    {"values": (0.25, 0.75), "dtype": np.float32, "infinities": True},
    {"values": (0, 127), "dtype": np.uint8, "minimum": True},
]


@pytest.mark.parametrize("options", DOMAINS, ids=str)
def test_cases_and_shrinking_stay_in_the_domain(options):
    seen = []

    def function(a, b):
        seen.append((a.copy(), b.copy()))
        c = right.definition(a, b, min if options.get("minimum") else max)
        return c if len(seen) < 400 or len(a) < 4 or len(set(b)) < 2 else c[1:]

    report = audit(function, max_length=12, **options)
    assert "length" in report.failure and len(seen) > report.cases >= 400
    for a, b in seen:
        check_domain(a, b, options)


@pytest.mark.parametrize(
    ("function", "options"),
    [
        (right.halving, {"shape": (None, "concave")}),
        (
            lambda a, b: right.rows(a, b, np.float32, -math.inf),
            {"dtype": np.float32, "infinities": True},
        ),
        (faulty.doubles, {"rtol": 1e-15, "values": (0, 2**62)}),
    ],
)
def test_a_function_is_not_blamed_outside_its_domain(function, options):
    assert not audit(function, max_length=9)
    assert audit(function, max_length=9, **options)


def test_floats_have_fractions_and_infinities():
    truncating = audit(right.rows, dtype=float)
    assert any(value % 1 for vector in truncating.counterexample for value in vector)
    report = audit(lambda a, b: right.rows(a, b, float, -1e300), dtype=float, infinities=True)
    assert -math.inf in np.concatenate(report.counterexample) and "math.inf" in report.test
    with pytest.raises(AssertionError):
        run_pasted_test(truncating, right.rows)


def float_loop(a, b, start=-math.inf):
    return right.rows(a, b, a.dtype, start)


def flushing(a, b, below=1e-6):
    c = float_loop(a, b)
    return np.where(abs(c) < below, 0, c)


@pytest.mark.parametrize(
    ("function", "dtype"),
    [
        (flushing, np.float64),
        (functools.partial(flushing, below=sys.float_info.min), np.float64),
        (functools.partial(float_loop, start=-1e30), np.float64),
        (functools.partial(float_loop, start=-1e308), np.float64),
        (functools.partial(float_loop, start=-1e38), np.float32),
    ],
)
def test_tiny_and_huge_floats_are_tried(function, dtype):
    report = audit(function, dtype=dtype, max_length=4)
    a, b = report.counterexample
    assert function(a, b).tolist() != right.definition(a.tolist(), b.tolist())


@pytest.mark.parametrize(
    ("options", "stated"),
    [
        ({"dtype": np.float64}, "float64 from -8.99e+307 to 8.99e+307, as small as 4.94e-324"),
        ({"dtype": np.float16, "infinities": True, "rtol": 2**-11}, "5.96e-08 in size, and -inf."),
        ({"dtype": float, "values": (1e100, 1e300), "rtol": 2**-53}, "from 1e+100 to 1e+300"),
    ],
)
def test_a_plain_float_loop_passes_and_the_domain_is_stated(options, stated, monkeypatch):
    def by_definition(a, b, minimum, mode):  # quicker than the solver on thousands of tiny cases
        return SimpleNamespace(values=right.definition(list(a), list(b)))

    monkeypatch.setattr(truths, "solve", by_definition)
    low, high = options.get("values", (-math.inf, math.inf))

    def function(a, b):
        assert all(low <= value <= high for value in [*a.tolist(), *b.tolist()])
        return float_loop(a, b)

    report = audit(function, max_length=2, **options)
    assert report.passed and stated in str(report)


def test_a_tolerance_brings_sums_that_round():
    def shifted_to_zero(a, b):  # loses the small entries of a vector that has a large one
        return float_loop(a - a.max(), b) + a.max()

    assert not audit(shifted_to_zero, dtype=float, values=(0, 1e200), rtol=1e-9, max_length=3)


def test_the_time_budget_leaves_cases_out(clock):
    def slow(a, b):
        clock.seconds += 0.1 + 1e-6 * len(a) * len(b)
        return right.rows(a, b)

    report = audit(slow, time_budget=10)
    assert report.passed and report.skipped > 1000 and "left out" in str(report)
    assert clock.seconds < 11


@pytest.mark.parametrize(
    "options",
    [
        {"values": (2, 1)},
        {"values": 5},
        {"values": (0, 300), "dtype": np.int8},
        {"dtype": str},
        {"dtype": "no such type"},
        {"dtype": int, "infinities": True},
        {"shape": "round"},
        {"min_length": 5, "max_length": 4},
        {"time_budget": 0},
        {"seed": -1},
    ],
    ids=str,
)
def test_bad_options(options):
    with pytest.raises(InputError):
        audit(right.rows, **options)


def test_the_time_budget_ends_the_shrinking(clock):
    def slow(a, b):
        clock.seconds += 1
        return faulty.starts_from_zero(a, b)

    report = audit(slow, time_budget=2)
    assert "cut the shrinking short" in str(report)
    assert really_fails(faulty.starts_from_zero, *report.counterexample)


@pytest.mark.usefixtures("short_series")
def test_a_pass_states_every_restriction():
    report = audit(
        right.rows, values=(0, 5), min_length=2, max_length=3, equal_lengths=True, shape="convex"
    )
    assert str(report).endswith(
        "Entries were integers from 0 to 5, and never infinite. Every a was convex. "
        "Every b was convex. The two lengths were always equal. No length was under 2."
    )


def test_the_function_must_be_callable():
    with pytest.raises(InputError, match="needs a function"):
        audit([1, 2])


def test_an_entry_that_is_replaced_by_an_array_is_a_changed_input():
    def replaces_an_entry(a, b):
        a[0] = np.zeros(2)

    assert "changed its input a" in audit(replaces_an_entry).failure


def test_shrinking_ends_after_a_fixed_number_of_calls(monkeypatch):
    monkeypatch.setattr(shrinking, "_MOST_CALLS", 0)
    report = audit(faulty.correlates)
    assert "shrunk" not in str(report)
    assert really_fails(faulty.correlates, *report.counterexample)
