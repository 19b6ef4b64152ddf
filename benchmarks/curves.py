"""Time the convolution of two curves, and its check:  python -m benchmarks.curves [PIECES...]"""

import argparse
import itertools
import math
import random
import time
from fractions import Fraction

import verified_maxcon as vm
from verified_maxcon import netcalc

from .tables import print_table

# For each shape: a function that gives the slope of piece `index` among `count`, and whether the
# curve jumps at its breakpoints.
SHAPES = {
    "whole slopes": (lambda rng, index, count: rng.randint(0, 9), True),
    "fractional slopes": (
        lambda rng, index, count: Fraction(rng.randint(0, 50), rng.randint(1, 7)),
        True,
    ),
    "staircase": (lambda rng, index, count: 0, True),
    "convex": (lambda rng, index, count: index, False),
    "concave": (lambda rng, index, count: count - index, False),
}


def make_curve(shape, count, repeats, rng):
    """Return a rising curve with `count` pieces at random whole times in [0, 5 * count)."""
    slope_of, jumps = SHAPES[shape]
    end = 5 * count
    times = [0, *sorted(rng.sample(range(1, end), count - 1)), end]
    breakpoints = []
    level = 0
    for index in range(count):
        right = level + (rng.randint(1, 5) if jumps else 0)
        slope = slope_of(rng, index, count)
        breakpoints.append((times[index], level, right, slope))
        level = right + slope * (times[index + 1] - times[index])
    if repeats:
        return netcalc.Curve(breakpoints, repeat_from=0, period=end, increment=level)
    return netcalc.Curve(breakpoints)


def measure(shape, count, repeats):
    """Return the pieces of the result, and the CPU seconds to find it and to check it."""
    rng = random.Random(0)
    f = make_curve(shape, count, repeats, rng)
    g = make_curve(shape, count, repeats, rng)
    started = time.process_time()
    result = netcalc.convolve(f, g, check=False)
    solved = time.process_time()
    vm.check(result.certificate, max_work=math.inf)
    checked = time.process_time()
    return len(result.breakpoints), solved - started, checked - solved


def row(shape, repeats, count):
    pieces, solve, check = measure(shape, count, repeats)
    return shape, "yes" if repeats else "no", count, pieces, solve, check, solve + check


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument(
        "pieces", type=int, nargs="*", default=[50, 100, 200, 400], help="pieces in each curve"
    )
    parser.add_argument(
        "--shape", choices=SHAPES, action="append", help="a shape to time; by default, all"
    )
    options = parser.parse_args()
    header = "Shape", "Repeats", "Pieces", "In the result", "Solve (s)", "Check (s)", "Both (s)"
    cases = itertools.product(options.shape or SHAPES, (False, True), options.pieces)
    print_table(header, itertools.starmap(row, cases))


if __name__ == "__main__":
    main()
