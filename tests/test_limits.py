"""Work that cannot fit is refused before it starts, and work that runs can be stopped."""

import os
import signal
import subprocess
import sys
import threading
import time
import tracemalloc
from fractions import Fraction

import numpy as np
import psutil
import pytest

import verified_maxcon as vm
from verified_maxcon import netcalc, smooth
from verified_maxcon.bounds import polynomials
from verified_maxcon.smooth import products

LIMIT = {"memory_limit": 10**7}
LONG = 10**19999  # 3,000 numbers of this length take 26 MB


@pytest.mark.filterwarnings("ignore::verified_maxcon.netcalc.CurveWarning")
@pytest.mark.parametrize("first", [-LONG, Fraction(1, LONG)], ids=["numerator", "denominator"])
@pytest.mark.parametrize(
    "operation",
    [
        lambda v: vm.maxcon(v, [0, 1], **LIMIT),
        lambda v: vm.mincon([1] * len(v), v[:2], **LIMIT),
        lambda v: vm.maxcon(v, [0, 1], tolerance=1, **LIMIT),
        lambda v: vm.maxcon_all([v, [0, 1]], **LIMIT),
        lambda v: vm.max_subsums(v, **LIMIT),
        lambda v: vm.max_subsums([*v, None], gaps="avoid", **LIMIT),
        lambda v: vm.maxcon_nd([v], [[0, 1]], **LIMIT),
        lambda v: vm.morphology.grey_erosion([[1, 2]], structure=[v], **LIMIT),
        lambda v: netcalc.deconvolve(v, [0, 1], **LIMIT),
        lambda v: netcalc.arrival_curve(v, **LIMIT),
        lambda v: netcalc.arrival_curve(v, increments=True, **LIMIT),
        lambda v: netcalc.subadditive_closure([0, *v], **LIMIT),
        lambda v: netcalc.tandem([v[:1] * 2 + v, [1] * len(v)], **LIMIT),
        lambda v: netcalc.output_bounds(v, [1] * len(v), **LIMIT),
        lambda v: netcalc.backlog([1] * len(v), v, **LIMIT),
        lambda v: netcalc.delay(v, [1] * len(v), **LIMIT),
    ],
)
def test_one_long_entry_is_refused_within_the_limit(operation, first):
    vector = [first] + [1] * 3000
    tracemalloc.start()
    try:
        with pytest.raises(vm.LimitError, match="memory_limit"):
            operation(vector)
        peak = tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()
    assert peak < LIMIT["memory_limit"]


UNDER_A_CAP = """
import resource, numpy as np, psutil, verified_maxcon as vm
vm.certify_max([1, 2])  # loads the libraries
cap = psutil.Process().memory_info().vms + 100 * 2**20
resource.setrlimit(resource.RLIMIT_AS, (cap, cap))
for call in [
    lambda: vm.netcalc.token_bucket(1, 1, 10**8),
    lambda: vm.netcalc.rate_latency("1/3", 1, 10**7),
    lambda: vm.netcalc.Curve.token_bucket(1, 1).sample(10**8),
    lambda: vm.netcalc.Curve.from_trace(range(4000), [10**99999] + [1] * 3999),
    lambda: vm.certify_max(np.arange(10**6)),
    lambda: vm.certify_max(np.broadcast_to(0, 2 * 10**7)),
    lambda: vm.smooth.ratio(np.arange(10**6), 2),
    lambda: vm.smooth.convolve(np.arange(10**6), [0, 1], 2),
    lambda: vm.tropical.newton_polygon(np.broadcast_to(0, 2 * 10**7)),
]:
    try:
        call()
    except vm.LimitError as error:
        print(error)
"""


@pytest.mark.skipif(sys.platform != "linux", reason="caps on address space are Linux's")
def test_under_a_cap_on_memory_the_refusal_is_a_limit_error():
    ran = subprocess.run([sys.executable, "-c", UNDER_A_CAP], capture_output=True, text=True)
    assert not ran.stderr
    assert ["memory" in line for line in ran.stdout.splitlines()] == [True] * 9


def test_the_limit_on_digits_is_the_stated_one():
    longest = 10**100_000 - 1
    for entry in longest, -longest, Fraction(1, longest):
        assert vm.maxcon([entry], [0], check=True).values == [entry]
    assert vm.maxcon(["9" * 100_000], [0]).values == [longest]
    for entry in longest + 1, -longest - 1, Fraction(1, longest + 1):
        with pytest.raises(vm.LimitError, match="100,000 digits"):
            vm.maxcon([entry], [0])


def test_a_smooth_convolution_is_refused_before_any_pair_is_summed(monkeypatch):
    monkeypatch.setattr(products, "MAX_PAIRS", 10**7)
    monkeypatch.setattr(products, "arb_poly", lambda _: pytest.fail("pairs were summed"))
    sawtooth = np.arange(9000) % 97 * 1000  # no block of pairs can be left out
    with pytest.raises(vm.LimitError, match="pairs"):
        smooth.convolve(sawtooth, sawtooth, 2)


def test_roots_from_a_child_process_are_enclosures():
    degree = 90
    roots = polynomials.complex_roots((-2, *[0] * (degree - 1), 1), bits=80)
    assert len(roots) == degree
    assert all((root**degree).contains(2) and root.rel_accuracy_bits() >= 80 for root in roots)
    assert sum(root.imag.is_zero() for root in roots) == 2


@pytest.mark.skipif(sys.platform == "win32", reason="sends a POSIX signal")
def test_ctrl_c_ends_root_isolation():
    entries = np.random.default_rng(0).integers(0, 290, 20_000)
    process = psutil.Process()
    earlier = set(process.children())
    isolating = []

    def interrupt_once_isolating():
        deadline = time.monotonic() + 30
        while not isolating and time.monotonic() < deadline:
            time.sleep(0.05)
            isolating.extend(set(process.children()) - earlier)
        os.kill(process.pid, signal.SIGINT)

    before = signal.signal(signal.SIGINT, signal.default_int_handler)
    thread = threading.Thread(target=interrupt_once_isolating)
    try:
        with pytest.raises(KeyboardInterrupt):
            thread.start()
            vm.tropical.tentacle_lines(entries)
            thread.join()
    finally:
        signal.signal(signal.SIGINT, before)
    assert isolating
    assert not psutil.wait_procs(isolating, timeout=5)[1]
