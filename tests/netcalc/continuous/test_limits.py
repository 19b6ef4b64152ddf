"""Too much work on curves is refused before it starts, and never ends the process."""

import subprocess
import sys

import pytest

import verified_maxcon as vm
from verified_maxcon import machine
from verified_maxcon import netcalc as nc
from verified_maxcon.netcalc import Curve
from verified_maxcon.netcalc.continuous import envelope, limits
from verified_maxcon.netcalc.continuous.periodic import Periodic

from .test_operations import FUNCTIONS


@pytest.mark.parametrize("operation", FUNCTIONS)
def test_long_numbers_in_many_pieces_are_refused_before_they_fill_the_memory(
    operation, monkeypatch
):
    monkeypatch.setattr(machine, "usable_memory", lambda: 10**9)
    long = Curve.rate_latency(10**90_000, 100_000)
    with pytest.raises(vm.LimitError, match="an operation on these curves needs"):
        FUNCTIONS[operation](Curve.staircase(1, 1), long)


def test_too_many_pairs_are_refused():
    flow = Curve.from_trace(range(3000), [1] * 3000)
    with pytest.raises(vm.LimitError, match="pairs from 3,000 and 3,00"):
        nc.convolve(flow, flow)
    teeth = Curve([(0, 0, 0, 10**4)], 0, 1, 0)
    with pytest.raises(vm.LimitError, match="pairs of pieces"):
        nc.horizontal_deviation(teeth, Curve([(0, 0, 0, 0), (500, 0, 1, 0)], 500, 1, 1))


def test_pairs_of_long_numbers_count_for_more():
    flow = Curve.from_trace(range(500), [10**9000] * 500)
    with pytest.raises(vm.LimitError, match="with numbers of up to 3,7.. bytes.* limit of 133,333"):
        nc.convolve(flow, flow)


@pytest.mark.parametrize("long_start", [True, False])
def test_neither_part_of_a_convolution_is_solved_if_one_is_too_large(long_start, monkeypatch):
    monkeypatch.setattr(limits, "MOST_PAIRS", 1000)
    monkeypatch.setattr(envelope.Envelope, "pieces", lambda self: pytest.fail("work began"))
    steps = [(time, time**2, time**2 + 1, 0) for time in range(60)]
    slow = Curve(steps) if long_start else Curve(steps, period=60, increment=3600)
    fast = Curve([*steps, (60, 3600, 3600, 100)])
    with pytest.raises(vm.LimitError, match="pairs from"):
        nc.convolve(slow, fast)


def test_too_many_breakpoints_or_samples_are_refused(monkeypatch):
    monkeypatch.setattr(limits, "MOST_BREAKPOINTS", 2)
    with pytest.raises(vm.LimitError, match="limit of 2 breakpoints"):
        Curve.from_trace([0, 1, 2], [1, 1, 1])
    with pytest.raises(vm.LimitError, match="limit of 2 breakpoints"):
        Curve([(time, 0, 1, 0) for time in range(3)])
    with pytest.raises(vm.LimitError, match="limit of 100,000,000 samples"):
        Curve.token_bucket(1, 1).sample(10**9)
    with pytest.raises(vm.LimitError, match="limit of 100,000,000 samples"):
        nc.token_bucket(1, 1, 10**9)


@pytest.mark.parametrize(
    "call",
    [
        *FUNCTIONS.values(),
        lambda f, g: f.token_bucket_above(),
        lambda f, g: g.rate_latency_below(),
        lambda f, g: f.plot(),
    ],
)
def test_memory_that_runs_out_anyway_is_a_limit_error(call, monkeypatch):
    def out_of_memory(*arguments):
        raise MemoryError

    monkeypatch.setattr(Periodic, "window", out_of_memory)
    with pytest.raises(vm.LimitError, match="memory ran out"):
        call(Curve.staircase(1, 2), Curve.rate_latency(1, 1))


UNDER_A_CAP = """
import resource, psutil, verified_maxcon as vm
from verified_maxcon.netcalc import Curve, horizontal_deviation, minimum
minimum(Curve.staircase(1, 2), Curve.staircase(1, 3))  # loads the libraries
long = 10**99999
cap = psutil.Process().memory_info().vms + 50 * 2**20
resource.setrlimit(resource.RLIMIT_AS, (cap, cap))
for call in [
    lambda: Curve([(time, 0, long, 0) for time in range(5000)]),
    lambda: Curve([(time, 0, 1, 0) for time in range(5000)], period=5000, increment=long),
    lambda: Curve.from_trace(range(5000), [long] * 5000),
    lambda: Curve([(0, long, long, 0), (5000, 0, 0, 0)]).sample(6000),
    lambda: Curve.staircase(1, 1) + Curve.staircase(1, 190_000),
    lambda: horizontal_deviation(Curve([(0, 0, long, 5000), (1, 0, 0, 0)]), Curve.staircase(1, 1)),
]:
    try:
        call()
    except vm.LimitError as error:
        print(error)
"""


@pytest.mark.skipif(sys.platform != "linux", reason="caps on address space are Linux's")
def test_under_a_cap_on_memory_each_refusal_comes_from_an_estimate():
    ran = subprocess.run([sys.executable, "-c", UNDER_A_CAP], capture_output=True, text=True)
    assert not ran.stderr
    assert ["memory available" in line for line in ran.stdout.splitlines()] == [True] * 6
