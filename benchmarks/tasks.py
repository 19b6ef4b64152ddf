"""Timings of everything but a plain large convolution. Each yields a description and seconds."""

import math
import tempfile
from pathlib import Path

import mpmath
import numpy as np

import verified_maxcon as vm

from .baselines import python_loop, require_equal, spot_check
from .measure import best_of
from .tables import print_table
from .workloads import prefix_pair


def small_calls(rng):
    a, b = rng.integers(10**9, size=(2, 100)).tolist()
    require_equal(vm.maxcon(a, b), python_loop(a, b), "maxcon")
    yield "`maxcon` of 100 integers", best_of(lambda: vm.maxcon(a, b).values, 200)
    yield "a Python double loop on the same", best_of(lambda: python_loop(a, b), 200)

    x, y = rng.normal(size=(2, 100)).tolist()
    require_equal(np.asarray(vm.maxcon(x, y), float), python_loop(x, y), "maxcon")
    yield "`maxcon` of 100 doubles", best_of(lambda: np.asarray(vm.maxcon(x, y), float), 200)
    yield "a Python double loop, which rounds", best_of(lambda: python_loop(x, y), 200)

    bits = (0, 1, 1, 0, 1) * 2
    yield "`max_subsums` of 10 bits", best_of(lambda: vm.max_subsums(bits).values, 200)


def long_numbers(rng):
    a, b = rng.normal(size=(2, 10**6))
    spot_check(a, b, np.asarray(vm.maxcon(a, b), float), "maxcon")
    yield "`doubles`, with its list of `Fraction` values", best_of(lambda: vm.maxcon(a, b).values)
    high, low = rng.integers(10**18, size=(2, 2, 10**6)).astype(object)
    a, b = high * 10**22 + low
    spot_check(a, b, vm.maxcon(a, b).values, "maxcon", count=4)
    yield "10⁶ random integers of 40 digits", best_of(lambda: vm.maxcon(a, b).values)


def subsums(rng):
    bits = rng.integers(2, size=50_000)
    yield "`max_subsums` of 50,000 bits", best_of(lambda: vm.max_subsums(bits).values)
    yield "`maxcon` of their prefix sums", best_of(lambda: vm.maxcon(*prefix_pair(bits)).values)
    series = rng.integers(101, size=10**6)
    spot_check(*prefix_pair(series), vm.max_subsums(series).values[::-1], "max_subsums")
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "series.txt")
        np.savetxt(path, series, "%d")
        require_equal(vm.read_vector(path), series, "read_vector")
        yield "reading 10⁶ lines of integers", best_of(lambda: vm.read_vector(path))
    yield "their `max_subsums`", best_of(lambda: vm.max_subsums(series).values)


def knapsack(rng):
    items = rng.integers(1, 1001, (3000, 2)).tolist()
    capacity = 50_000

    def in_place():
        table = np.zeros(capacity + 1, int)
        for weight, profit in items:
            np.maximum(table[weight:], table[:-weight] + profit, out=table[weight:])
        return table[-1]

    def best(vectors, check):
        return max(vm.maxcon_all(vectors, capacity + 1, check=check).values)

    mappings = [{0: 0, weight: profit} for weight, profit in items]
    lists = [[0, *[-math.inf] * (weight - 1), profit] for weight, profit in items]
    require_equal([best(mappings, True), best(lists, True)], [in_place()] * 2, "maxcon_all")
    yield "a knapsack of 3,000 mappings, capacity 50,000", best_of(lambda: best(mappings, True))
    yield "the same, unchecked", best_of(lambda: best(mappings, False))
    yield "the same from lists, checked", best_of(lambda: best(lists, True))
    yield "the same by an in-place NumPy loop", best_of(in_place)


def smooth(rng):
    v = rng.integers(1001, size=10**5).tolist()
    with mpmath.workdps(100):
        t = mpmath.mpf("1.01")
        if not mpmath.almosteq(vm.smooth.power_sum(v, t), mpmath.fsum(t**x for x in v), 1e-95):
            raise SystemExit("power_sum is wrong")
        seconds = best_of(lambda: vm.smooth.ratio(v, t, 10))
        yield "`smooth.ratio` with k = 10, 10⁵ entries, 100 digits", seconds
        yield "a plain mpmath loop for F on the same", best_of(lambda: mpmath.fsum(t**x for x in v))


def tasks(options):
    rows = []
    for task in small_calls, long_numbers, subsums, knapsack, smooth:
        for description, seconds in task(np.random.default_rng(options.seed)):
            rows.append((description, 1000 * seconds))
    print_table(("Task", "Milliseconds"), rows)
