"""One measurement, made in a fresh process so that its peak memory is its own."""

import functools
import multiprocessing
import os
import resource
import sys
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

import numpy as np

import verified_maxcon as vm

from . import baselines
from .baselines import timed
from .workloads import WORKLOADS

REPEAT_UNDER = 1.0  # seconds: a shorter run is made three times, and the best is kept


def apart(function, *arguments, **keywords):
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
        return pool.submit(function, *arguments, **keywords).result()


def peak_megabytes():
    # On Linux, getrusage also counts the process that this one was started from.
    if os.path.exists("/proc/self/status"):
        return int(Path("/proc/self/status").read_text().split("VmHWM:")[1].split()[0]) / 1024
    units_per_megabyte = 2**20 if sys.platform == "darwin" else 2**10
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / units_per_megabyte


def best_of(function, repeats=3):
    """Return the least time of a few runs, or of one long run."""
    best, _ = timed(function)
    if best < REPEAT_UNDER:
        for _ in range(repeats - 1):
            seconds, _ = timed(function)
            best = min(best, seconds)
    return best


def read_out(a, b, **keywords):
    """Convolve, and read the result as a user would: doubles as an array, integers as a list."""
    result = vm.maxcon(a, b, progress=False, **keywords)
    return np.asarray(result, float) if a.dtype == float else result.values


def _solve(name, n, seed, backend, keywords):
    if backend:
        os.environ["VERIFIED_MAXCON_BACKEND"] = backend
    a, b = WORKLOADS[name](n, np.random.default_rng(seed))
    read_out(a[:500], b[:500])
    row = {}
    # Without the compiled checker, checking is far too slow to be the default.
    for label in ["unchecked"] if backend == "numpy" else ["checked", "unchecked"]:
        run = functools.partial(read_out, a, b, check=label == "checked", **keywords)
        seconds, values = timed(run)
        row.setdefault("peak", peak_megabytes())
        baselines.spot_check(a, b, values, "maxcon")
        if "simd" not in row:
            row["simd"] = baselines.simd_seconds(a, b, values)
        del values
        if seconds < REPEAT_UNDER:
            seconds = min(seconds, best_of(run, 2 if n > 10**5 else 8))
        row[label] = seconds
    return row


def measure(name, n, seed, *, backend=None, **keywords):
    """Return the seconds "checked", "unchecked" and for the "simd" loop, and the "peak" in MB."""
    return apart(_solve, name, n, seed, backend, keywords)
