"""One measurement, made in a fresh process so that its peak memory is its own."""

import json
import multiprocessing
import os
import resource
import subprocess
import sys
import tempfile
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

import numpy as np

import verified_maxcon as vm

from . import baselines
from .baselines import timed
from .workloads import WORKLOADS

REPEAT_UNDER = 4.0  # seconds: a shorter run is made three times, and the best is kept


def apart(function, *arguments, **keywords):
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
        return pool.submit(function, *arguments, **keywords).result()


def peak_megabytes():
    # On Linux, getrusage also counts the process that this one was started from.
    if os.path.exists("/proc/self/status"):
        return int(Path("/proc/self/status").read_text().split("VmHWM:")[1].split()[0]) / 1024
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / (
        2**20 if sys.platform == "darwin" else 2**10
    )


def best_of(function, repeats=3):
    """Return the least time of a few runs, or of one long run."""
    times = [timed(function)[0]]
    return min(times + [timed(function)[0] for _ in range(repeats - 1) if times[0] < REPEAT_UNDER])


def _solve(name, n, seed, path, keywords):
    a, b = WORKLOADS[name](n, np.random.default_rng(seed))

    def run():
        result = vm.maxcon(a, b, progress=False, **keywords)
        return result, result.values

    vm.maxcon(a[:500], b[:500])
    seconds, (result, values) = timed(run)
    row = {"solve": seconds, "peak": peak_megabytes()}
    baselines.spot_check(a, b, values, "maxcon")
    row |= {"simd": baselines.simd_seconds(a, b, values), "numpy": baselines.numpy_seconds(a, b)}
    row["scipy"] = baselines.scipy_seconds(a, b)
    if path:
        row["save"], _ = timed(result.certificate.save, path)
        plain = sum(
            len(json.dumps(list(map(str, vector)), separators=(",", ":")))
            for vector in (a.tolist(), b.tolist(), values)
        )
        row |= {"file": os.path.getsize(path) / 2**20, "ratio": os.path.getsize(path) / plain}
    del result, values
    if seconds < REPEAT_UNDER:
        row["solve"] = min(seconds, best_of(run, 2))
    return row


_CHECK = """
import runpy, sys, time
began, checker = time.perf_counter(), runpy.run_path(sys.argv[1])
checker["verify"](open(sys.argv[2], "rb").read())
status = open("/proc/self/status").read() if sys.platform == "linux" else "VmHWM: nan"
print(time.perf_counter() - began, float(status.split("VmHWM:")[1].split()[0]) / 1024)
"""


def measure(name, n, seed, *, check=False, **keywords):
    """Return the times of solving and of the baselines and, with `check`, of the lone checker."""
    with tempfile.TemporaryDirectory() as folder:
        path = os.path.join(folder, "certificate.json") if check else None
        row = apart(_solve, name, n, seed, path, keywords)
        if check:
            command = [
                sys.executable,
                "-I",
                "-S",
                "-c",
                _CHECK,
                Path(vm.__file__).with_name("checker.py"),
                path,
            ]
            row["check"], row["check_peak"] = map(float, subprocess.check_output(command).split())
    return row
