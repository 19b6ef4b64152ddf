"""Time amoebas and smooth convolutions:  python -m benchmarks.tropical"""

import argparse
import itertools
from fractions import Fraction

import numpy as np

from verified_maxcon import smooth, tropical

from .baselines import timed
from .tables import print_table
from .workloads import PAPER_ARRIVALS


def amoebas(degree):
    """Yield a description and seconds, for 5 * degree random entries from 0 to `degree`."""
    v = np.random.default_rng(0).integers(degree + 1, size=5 * degree)
    seconds, lines = timed(tropical.tentacle_lines, v)
    if sum(line.multiplicity for line in lines if line.vertical) != v.max() - v.min():
        raise SystemExit("tentacle_lines has lost a root")
    yield f"`tropical.tentacle_lines`, degree {degree:,}", seconds

    region = tropical.amoeba(v)
    edge = region.lower(0)
    seconds_inside, inside = timed(region.contains, 0, edge + 1e-6)
    seconds_outside, outside = timed(region.contains, 0, edge - 1e-6)
    if not inside or outside:
        raise SystemExit("contains disagrees with lower")
    description = f"`Amoeba.contains`, 10⁻⁶ from the lower boundary, degree {degree:,}"
    yield description, max(seconds_inside, seconds_outside)


def smooth_convolutions(n):
    """Yield a description and seconds, for two vectors of n entries, at mpmath's 15 digits."""
    times = np.linspace(0, 7, n)
    t = Fraction(1, (n - 1) ** 25)
    seconds, _ = timed(smooth.convolve, np.polyval(PAPER_ARRIVALS[::-1], times), times, t, "1.01")
    yield f"`smooth.convolve`, D of the service curves of section 6.2, n = {n:,}", seconds

    a, b = np.random.default_rng(0).integers(10**9, size=(2, n))
    seconds, _ = timed(smooth.convolve, a, b, 2)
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
    groups = [*map(amoebas, options.degrees), *map(smooth_convolutions, options.lengths)]
    print_table(("Task", "Seconds"), itertools.chain(*groups))


if __name__ == "__main__":
    main()
