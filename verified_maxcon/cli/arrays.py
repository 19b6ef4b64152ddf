"""Print and save the arrays that `maxcon conv` gives with `--nd` or `--output`."""

import math
import sys

import numpy as np

from ..errors import InputError
from ..exact import Array, DoubleVector, ExactVector, format_decimal
from ..exact.arrays import Shape
from ..files import atomic_path


def print_array(entries: ExactVector, shape: Shape) -> None:
    """Print the last axis along each line, with an empty line between the planes of a volume."""
    width = shape[-1]
    plane = math.prod(shape[-2:])
    for start in range(0, len(entries), width):
        if start and start % plane == 0:
            print()
        print(" ".join(map(format_decimal, entries[start : start + width].tolist())))


def is_integer_input(entries: ExactVector) -> bool:
    """Tell whether an input was given as integers, whose sums must never be rounded."""
    return not isinstance(entries, DoubleVector) and entries.denominator == 1


def storable(entries: ExactVector, *, may_round: bool) -> Array:
    """Return the outputs as 64-bit integers or floats. Rounding is reported on standard error."""
    if not may_round and entries.missing is None:
        least = int(entries.numerators.min())
        greatest = int(entries.numerators.max())
        for dtype in (np.int64, np.uint64):
            limits = np.iinfo(dtype)
            if limits.min <= least and greatest <= limits.max:
                return entries.numerators.astype(dtype)
    doubles = entries.floats()
    rounded = _count_rounded(entries, doubles)
    overflows = np.count_nonzero(np.isfinite(doubles)) < entries.finite_count
    if overflows or (rounded and not may_round):
        raise InputError(
            "no type of .npy file holds these outputs; leave out --output to print them exactly"
        )
    if rounded:
        print(
            f"maxcon: {rounded:,} of {len(entries):,} outputs are rounded to the nearest double "
            "in the .npy file; the certificate has the exact values",
            file=sys.stderr,
        )
    return doubles


def _count_rounded(entries: ExactVector, doubles: Array) -> int:
    """Return how many of the entries differ from their nearest `doubles`."""
    if not isinstance(entries, DoubleVector) or len(entries.terms) != 2:
        pairs = zip(doubles.tolist(), entries.tolist(), strict=True)
        return sum(double != value for double, value in pairs)
    # Taking the larger term from a rounded sum is exact, so it leaves the other term only if the
    # sum was exact. This saves making a fraction of every output.
    first, second = entries.terms
    with np.errstate(all="ignore"):
        sums = first + second
        return int(np.count_nonzero((sums - first != second) | (sums - second != first)))


def save_array(path: str, array: Array) -> None:
    """Write a .npy file under exactly this name, whole or not at all."""
    with atomic_path(path) as scratch, scratch.open("wb") as file:
        np.save(file, array, allow_pickle=False)
