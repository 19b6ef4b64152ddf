"""Other ways to compute the same convolution.

The quadratic ones run on a sample of the pairs, and their times are scaled up.
"""

import ctypes
import functools
import platform
import shutil
import subprocess
import tempfile
import time
from pathlib import Path

import numpy as np


def timed(function, *arguments, **keywords):
    began = time.perf_counter()
    result = function(*arguments, **keywords)
    return time.perf_counter() - began, result


def require_equal(found, expected, who):
    if list(found) != list(expected):
        raise SystemExit(f"{who} gave a wrong answer")


def python_loop(a, b):
    c = [a[0] + b[0]] + [-float("inf")] * (len(a) + len(b) - 2)
    for i, x in enumerate(a):
        for k, y in enumerate(b, i):
            if x + y > c[k]:
                c[k] = x + y
    return c


def spot_check(a, b, values, who, count=64):
    """Compare some outputs with their definition."""
    outputs = np.unique(np.random.default_rng(0).integers(len(values), size=count))
    indices = [np.arange(max(0, k - len(b) + 1), min(len(a), k + 1)) for k in outputs]
    expected = [(a[i] + b[k - i]).max() for k, i in zip(outputs, indices, strict=True)]
    require_equal([values[k] for k in outputs], expected, who)


def _scaled(function, a, b, rows, who):
    """Time a function of (short, long) on the first rows of the shorter vector."""
    short, long = sorted((a, b), key=len)
    part = short[: max(1, rows)]
    seconds, values = timed(function, part, long)
    spot_check(part, long, values, who)
    return seconds * len(short) / len(part)


def numpy_seconds(a, b):
    def loop(short, long):
        c, scratch = np.full(len(short) + len(long) - 1, -(2**62)), np.empty_like(long)
        for i, x in enumerate(short):
            np.maximum(c[i : i + len(long)], np.add(long, x, out=scratch), out=c[i : i + len(long)])
        return c

    return _scaled(loop, a, b, 4 * 10**8 // max(len(a), len(b)), "the NumPy loop")


def scipy_seconds(a, b):
    from scipy.ndimage import grey_dilation

    def dilation(short, long):
        padded = np.pad(
            long.astype(float), (len(short) // 2, (len(short) - 1) // 2), constant_values=-np.inf
        )
        return grey_dilation(padded, structure=short.astype(float), mode="constant", cval=-np.inf)

    # Its table of offsets grows with the square of the structure's length.
    return _scaled(dilation, a, b, min(2000, 10**8 // max(len(a), len(b))), "SciPy")


@functools.cache
def _compiled(dtype):
    flags = ["-O3", "-march=native", "-funroll-loops"] + ["-mprefer-vector-width=512"] * (
        platform.machine() == "x86_64"
    )
    with tempfile.TemporaryDirectory() as folder:
        source, library = Path(__file__).with_name("loop.c"), Path(folder, "loop.so")
        subprocess.run(
            ["cc", *flags, f"-DENTRY={dtype}_t", "-shared", "-fPIC", source, "-o", library],
            check=True,
        )
        function = ctypes.CDLL(str(library)).strips
    array, count = np.ctypeslib.ndpointer(dtype), ctypes.c_int64
    function.argtypes, function.restype = [array, count, array, count, count, array], None
    return function


def simd_seconds(a, b, values):
    """Time the C loop in the narrowest type that fits, and compare its outputs with `values`."""
    if not shutil.which("cc"):
        return float("nan")
    bits = next(bits for bits in (16, 32, 64) if int(np.ptp(a)) + int(np.ptp(b)) < 2 ** (bits - 2))
    dtype, strip = f"int{bits}", 4096 // bits
    stride = strip * max(1, len(a) * len(b) // (5 * 10**9))
    outputs = np.add.outer(np.arange(0, len(values), stride), np.arange(strip)).ravel()
    left, result = (a - a.min()).astype(dtype), np.empty(len(outputs), dtype)
    right = np.pad((b - b.min()).astype(dtype), strip, constant_values=-(2 ** (bits - 2)))
    seconds, _ = timed(_compiled(dtype), left, len(a), right, len(b), stride, result)
    outputs, result = outputs[outputs < len(values)], result[outputs < len(values)]
    require_equal(
        [values[k] for k in outputs],
        result.astype(np.int64) + a.min() + b.min(),
        "maxcon or the C loop",
    )
    pairs = np.minimum.reduce(
        [outputs + 1, len(values) - outputs, np.full(len(outputs), min(len(a), len(b)))]
    )
    return seconds * len(a) * len(b) / pairs.sum()


def fft_difference(a, b, log_t, alpha):
    """The paper's Algorithm 2 on a double-precision FFT, unrounded, for real entries."""
    from scipy.signal import fftconvolve

    with np.errstate(all="ignore"):
        shifts = [vector[np.argmax(log_t * vector)] for vector in (a, b)]
        logs = [
            np.log(fftconvolve(np.exp(u * (a - shifts[0])), np.exp(u * (b - shifts[1]))))
            for u in (log_t, log_t + np.log(alpha))
        ]
        return (logs[1] - logs[0]) / np.log(alpha) + sum(shifts)
