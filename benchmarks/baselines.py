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

SAMPLED_PAIRS = 2 * 10**9  # about how many the C loop is timed on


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
    flags = ["-O3", "-march=native", "-funroll-loops", "-shared", "-fPIC"]
    if platform.machine() == "x86_64":
        flags.append("-mprefer-vector-width=512")
    entry = "double" if dtype == "float64" else f"{dtype}_t"
    with tempfile.TemporaryDirectory() as folder:
        source = Path(__file__).with_name("loop.c")
        library = Path(folder, "loop.so")
        subprocess.run(["cc", *flags, f"-DENTRY={entry}", source, "-o", library], check=True)
        function = ctypes.CDLL(str(library)).strips
    array = np.ctypeslib.ndpointer(dtype)
    count = ctypes.c_int64
    function.argtypes = [array, count, array, count, count, array]
    function.restype = None
    return function


def _narrowest(a, b):
    """Return the C loop's type, its value for no entry, and what to subtract from a and from b."""
    if a.dtype == float:
        return "float64", -np.inf, 0.0, 0.0
    span = int(np.ptp(a)) + int(np.ptp(b))
    bits = next(bits for bits in (16, 32, 64) if span < 2 ** (bits - 2))
    return f"int{bits}", -(2 ** (bits - 2)), a.min(), b.min()


def simd_seconds(a, b, values):
    """Time the C loop in the narrowest type that fits, and compare its outputs with `values`."""
    if not shutil.which("cc"):
        return float("nan")
    dtype, no_entry, a_low, b_low = _narrowest(a, b)
    strip = 512 // np.dtype(dtype).itemsize
    stride = strip * max(1, len(a) * len(b) // SAMPLED_PAIRS)
    outputs = np.add.outer(np.arange(0, len(values), stride), np.arange(strip)).ravel()
    left = (a - a_low).astype(dtype)
    right = np.pad((b - b_low).astype(dtype), strip, constant_values=no_entry)
    result = np.empty(len(outputs), dtype)
    arguments = left, len(a), right, len(b), stride, result
    seconds = min(timed(_compiled(dtype), *arguments)[0] for _ in range(3))

    inside = outputs < len(values)
    outputs = outputs[inside]
    expected = result[inside].astype(a.dtype) + a_low + b_low
    require_equal([values[k] for k in outputs], expected, "maxcon or the C loop")
    pairs = np.minimum(np.minimum(outputs + 1, len(values) - outputs), min(len(a), len(b)))
    return seconds * len(a) * len(b) / pairs.sum()


def bare_product(a, b):
    """Algorithm 1 as one FLINT product with its conversions, and no bound, margin or test."""
    import flint

    width = min(len(a), len(b)).bit_length()
    left, right = (flint.fmpz_poly([1 << width * entry for entry in vector]) for vector in (a, b))
    return [(total.bit_length() - 1) // width for total in (left * right).coeffs()]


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
