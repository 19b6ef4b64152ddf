"""Timings of everything but a plain large convolution. Each yields a description and seconds."""

import math
import tempfile
from pathlib import Path

import mpmath
import numpy as np

import verified_maxcon as vm

from .baselines import python_loop, require_equal, spot_check
from .measure import best_of
from .workloads import prefix_pair, wide


def small_calls(rng):
    a, b = rng.integers(10**9, size=(2, 100)).tolist()
    require_equal(vm.maxcon(a, b), python_loop(a, b), "maxcon")
    yield "`maxcon`, n = 100", best_of(lambda: vm.maxcon(a, b).values, 200)
    yield "a Python double loop, n = 100", best_of(lambda: python_loop(a, b), 200)
    yield (
        "`max_subsums` of 10 bits",
        best_of(lambda: vm.max_subsums((0, 1, 1, 0, 1) * 2).values, 200),
    )


def doubles(rng):
    (a, b), integers = rng.random((2, 10**6)), (wide(10**6, rng), wide(10**6, rng))
    result = vm.maxcon(a, b, tolerance=1e-9)
    if not result.lower[10**6 - 1] <= (a + b[::-1]).max() <= result.upper[10**6 - 1]:
        raise SystemExit("the enclosure is wrong")
    del result

    def both_ends():
        result = vm.maxcon(a, b, tolerance=1e-9)
        return result.lower, result.upper

    yield "`wide`, n = 10⁶, and its list of values", best_of(lambda: vm.maxcon(*integers).values)
    yield "10⁶ doubles with `tolerance=1e-9`", best_of(lambda: vm.maxcon(a, b, tolerance=1e-9))
    yield (
        "the same, and the `Fraction` list `lower`",
        best_of(lambda: vm.maxcon(a, b, tolerance=1e-9).lower),
    )
    yield "the same, and both `lower` and `upper`", best_of(both_ends)
    yield (
        "10⁵ normal doubles exactly, in over 64 bits",
        best_of(lambda: vm.maxcon(*rng.normal(size=(2, 10**5)))),
    )


def subsums(rng):
    bits = rng.integers(2, size=50_000)
    yield "`max_subsums` of 50,000 bits", best_of(lambda: vm.max_subsums(bits).values)
    yield "`maxcon` of their prefix sums", best_of(lambda: vm.maxcon(*prefix_pair(bits)).values)
    series = rng.integers(101, size=10**6)
    spot_check(*prefix_pair(series), vm.max_subsums(series).values[::-1], "max_subsums")
    with tempfile.TemporaryDirectory() as folder:
        np.savetxt(path := Path(folder, "series.txt"), series, "%d")
        require_equal(vm.read_vector(path), series, "read_vector")
        yield "reading 10⁶ lines of integers", best_of(lambda: vm.read_vector(path))
    yield "their `max_subsums`", best_of(lambda: vm.max_subsums(series).values)


def knapsack(rng):
    items, table = rng.integers(1, 1001, (1000, 2)).tolist(), np.zeros(5001, int)
    for weight, profit in items:
        table[weight:] = np.maximum(table[weight:], table[:-weight] + profit)
    vectors = [[0, *[-math.inf] * (weight - 1), profit] for weight, profit in items]
    require_equal([max(vm.maxcon_all(vectors, 5001))], table[-1:], "maxcon_all")
    yield (
        "a knapsack of 1,000 items and capacity 5,000",
        best_of(lambda: vm.maxcon_all(vectors, 5001).values),
    )


def smooth(rng):
    v = rng.integers(1001, size=10**5).tolist()
    with mpmath.workdps(100):
        t = mpmath.mpf("1.01")
        if not mpmath.almosteq(vm.smooth.power_sum(v, t), mpmath.fsum(t**x for x in v), 1e-95):
            raise SystemExit("power_sum is wrong")
        yield (
            "`smooth.ratio` with k = 10, 10⁵ entries, 100 digits",
            best_of(lambda: vm.smooth.ratio(v, t, 10)),
        )
        yield "a plain mpmath loop for F on the same", best_of(lambda: mpmath.fsum(t**x for x in v))


TASKS = small_calls, doubles, subsums, knapsack, smooth
