"""The checker's own arithmetic on whole vectors. No result of it can wrap."""

import math
from functools import cached_property
from typing import Any

import numpy as np

from ...exact import Array, DoubleVector, ExactVector

INT64_LIMIT = 2**63


class LimbVector(ExactVector):
    """A vector whose numerators are the rows of an int64 table, least significant limb first."""

    def __init__(self, limbs: Array, denominator: int, missing: Array, absent: float) -> None:
        self.limbs = limbs
        self._denominator = denominator
        self.missing = missing if missing.any() else None
        self.absent = absent

    @cached_property
    def numerators(self) -> Array:
        return from_limbs(self.limbs)

    def __len__(self) -> int:
        return len(self.limbs)


def from_limbs(limbs: Array) -> Array:
    """Return the rows of a table of limbs as int64, if there is one limb, or as Python integers."""
    if limbs.shape[1] == 1:
        return limbs[:, 0]
    rows = limbs.view(f"V{8 * limbs.shape[1]}")[:, 0].tolist()
    return np.array([int.from_bytes(row, "little", signed=True) for row in rows], object)


def to_limbs(integers: Array) -> Any:
    """Return integers as the compiled loops take them: a table of limbs, or a list."""
    if integers.dtype == object or integers.dtype == np.uint64:
        return integers.tolist()
    return np.ascontiguousarray(integers, np.int64).reshape(-1, 1)


def magnitude(integers: Array) -> int:
    """Return the greatest absolute value, or 0 if there is none."""
    return max(int(integers.max(initial=0)), -int(integers.min(initial=0)))


def widened(integers: Array, bound: int) -> Array:
    """Return the integers in a type that also holds every number up to `bound` in size."""
    is_short = integers.dtype != object and bound < INT64_LIMIT
    return integers.astype(np.int64 if is_short else object, copy=False)


def numerators(vector: ExactVector, denominator: int, room: int = 0) -> Array:
    """Return the entries times a multiple of their denominator, with 0 where they are missing.

    The type has room to add a number up to `room` in size to each. The array must not be changed.
    """
    integers = vector.numerators
    if vector.missing is not None:
        integers = np.where(vector.missing, 0, integers)
    factor = denominator // vector.denominator
    if integers.dtype != object:
        integers = widened(integers, (magnitude(integers) + 1) * factor + room)
    return integers if factor == 1 else integers * factor


def finite(vector: ExactVector, integers: Array) -> Array:
    """Return those of `integers` that stand where the vector has an entry."""
    return integers if vector.missing is None else integers[~vector.missing]


def same_missing(one: ExactVector, other: ExactVector) -> bool:
    """Tell whether two vectors have the same length, and are missing in the same places."""
    if len(one) != len(other):
        return False
    if one.missing is None or other.missing is None:
        return one.missing is other.missing
    return np.array_equal(one.missing, other.missing)


def same_vector(one: ExactVector, other: ExactVector) -> bool:
    """Tell whether two vectors have the same entries."""
    if not same_missing(one, other):
        return False
    denominator = math.lcm(one.denominator, other.denominator)
    return np.array_equal(numerators(one, denominator), numerators(other, denominator))


def negated(vector: ExactVector) -> ExactVector:
    """Negate every entry, and the infinity that stands for none."""
    if isinstance(vector, DoubleVector):
        return -vector
    integers = numerators(vector, vector.denominator)
    return ExactVector(-integers, vector.denominator, vector.missing, -vector.absent)


def continued(vector: ExactVector, size: int) -> ExactVector:
    """Cut a vector to `size` entries, or repeat its last entry until it has as many."""
    if size <= len(vector):
        return vector[:size]
    places = np.minimum(np.arange(size), len(vector) - 1)
    missing = None if vector.missing is None else vector.missing[places]
    return ExactVector(vector.numerators[places], vector.denominator, missing, vector.absent)


def starting_at_zero(vector: ExactVector) -> ExactVector:
    """Put 0 in place of the first entry."""
    integers = vector.numerators.copy()
    integers[0] = 0
    missing = None if vector.missing is None else vector.missing.copy()
    if missing is not None:
        missing[0] = False
    return ExactVector(integers, vector.denominator, missing, vector.absent)
