"""Time amoebas and smooth convolutions:  python -m benchmarks.tropical"""

import argparse
import time
from fractions import Fraction

import numpy as np

from verified_maxcon import smooth, tropical

# The arrivals of the paper's section 6.2, as a polynomial in time from its highest power down.
ARRIVALS = [0.0002085, -0.001579, -0.01101, 0.1085, -0.08694, -0.7492, 1.6738, 0]


def timed(function, *arguments):
    """Return the result and the seconds on the clock, which include those of child processes."""
    started = time.perf_counter()
    result = function(*arguments)
    return result, time.perf_counter() - started


def amoebas(degree):
    """Yield a description and seconds, for 5 * degree random entries from 0 to `degree`."""
    v = np.random.default_rng(0).integers(degree + 1, size=5 * degree)
    lines, seconds = timed(tropical.tentacle_lines, v)
    if sum(line.multiplicity for line in lines if line.vertical) != v.max() - v.min():
        raise SystemExit("tentacle_lines has lost a root")
    yield f"`tropical.tentacle_lines`, degree {degree:,}", seconds

    region = tropical.amoeba(v)
    edge = region.lower(0)
    inside, seconds_inside = timed(region.contains, 0, edge + 1e-6)
    outside, seconds_outside = timed(region.contains, 0, edge - 1e-6)
    if not inside or outside:
        raise SystemExit("contains disagrees with lower")
    description = f"`Amoeba.contains`, 10⁻⁶ from the lower boundary, degree {degree:,}"
    yield description, max(seconds_inside, seconds_outside)


def smooth_convolutions(n):
    """Yield a description and seconds, for two vectors of n entries, at mpmath's 15 digits."""
    times = np.linspace(0, 7, n)
    t = Fraction(1, (n - 1) ** 25)
    _, seconds = timed(smooth.convolve, np.polyval(ARRIVALS, times), times, t, "1.01")
    yield f"`smooth.convolve`, D of the service curves of section 6.2, n = {n:,}", seconds

    a, b = np.random.default_rng(0).integers(10**9, size=(2, n))
    _, seconds = timed(smooth.convolve, a, b, 2)
    yield f"`smooth.convolve`, L of random integers below 10⁹ at t = 2, n = {n:,}", seconds


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument(
        "--degrees", type=int, nargs="*", default=[100, 1000], help="degrees of the amoebas"
    )
    parser.add_argument(
        "--lengths",
        type=int,
        nargs="*",
        default=[10**3, 10**4, 10**5],
        help="lengths of the convolved vectors",
    )
    options = parser.parse_args()
    smooth.convolve([0, 1], [0, 1], 2)  # loads the libraries
    print("| Task | Seconds |")
    print("|---|---|")
    for task, sizes in (amoebas, options.degrees), (smooth_convolutions, options.lengths):
        for size in sizes:
            for description, seconds in task(size):
                print(f"| {description} | {seconds:.2f} |", flush=True)


if __name__ == "__main__":
    main()
