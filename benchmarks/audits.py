"""Time an audit and an assertion.

Run it as `python -m benchmarks.audits`. The times are CPU seconds, of one run each.
"""

import time

import numpy as np

import verified_maxcon as vm
from verified_maxcon.testing import assert_maxcon, audit

LENGTH = 10**6


def numpy_loop(a, b):
    """A right convolution, with one NumPy operation for each entry of the shorter vector."""
    short, long = sorted((np.array(a), np.array(b)), key=len)
    c = np.full(len(a) + len(b) - 1, np.iinfo(np.int64).min)
    for i, value in enumerate(short):
        reached = c[i : i + len(long)]
        np.maximum(reached, long + value, out=reached)
    return c


def print_time(title, function, *arguments, **keywords):
    began = time.process_time()
    result = function(*arguments, **keywords)
    print(f"{title}: {time.process_time() - began:.1f} s")
    return result


def main():
    report = print_time("The default audit of a NumPy loop", audit, numpy_loop)
    if not report.passed or report.skipped:
        raise SystemExit(f"the audit did not pass in full: {report}")

    a, b = np.random.default_rng(0).integers(0, 10**9, (2, LENGTH))
    c = np.asarray(vm.maxcon(a, b, progress=False))
    title = f"assert_maxcon on two vectors of {LENGTH:,} random integers below 10**9"
    print_time(title, assert_maxcon, a, b, c)
    title = "The same for a float32 result, with rtol"
    print_time(title, assert_maxcon, a, b, c.astype(np.float32), rtol=2**-24)


if __name__ == "__main__":
    main()
