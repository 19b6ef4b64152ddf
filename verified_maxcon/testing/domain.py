"""The inputs that an implementation claims to handle."""

import math
import operator
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from ..errors import InputError, LimitError
from ..exact import Rational, brief, to_count, to_rational

Vector = list[Any]  # integers, and the infinity that means no entry
Pair = tuple[Vector, Vector]

SHAPES = ("convex", "concave", "increasing", "decreasing")
LONGEST = 10**7
_INT64_HALF = 2**62 - 1
_WIDEST = 10**300


@dataclass(frozen=True)
class Domain:
    """Vectors are held as integers, each of which stands for itself over 2**places."""

    minimum: bool
    values: tuple[Rational, Rational]
    min_length: int
    max_length: int | None
    dtype: np.dtype[Any] | None
    equal_lengths: bool
    shapes: tuple[str | None, str | None]
    infinities: bool
    places: int = 0

    @property
    def low(self) -> int:
        return math.ceil(self.values[0] * 2**self.places)

    @property
    def high(self) -> int:
        return math.floor(self.values[1] * 2**self.places)

    @property
    def absent(self) -> float:
        return math.inf if self.minimum else -math.inf

    def grids(self) -> list["Domain"]:
        """Return this domain on whole numbers and, for floats, on a grid of fractions with exact sums."""
        if self.dtype is None or self.dtype.kind != "f":
            return [self]
        bits = min(np.finfo(self.dtype).nmant, 52)
        places = max(2, bits - math.ceil(max(-self.values[0], self.values[1])).bit_length())
        most = 2 ** (bits - places)
        fine = replace(
            self, values=(max(self.values[0], -most), min(self.values[1], most)), places=places
        )
        return [grid for grid in (self, fine) if grid.low <= grid.high]

    def allows_gaps(self, side: int) -> bool:
        """Tell whether a vector may lack entries. Ends at -inf keep it concave, and at +inf convex."""
        return self.infinities and self.shapes[side] in (
            None,
            "convex" if self.minimum else "concave",
        )

    def contains(self, a: Vector, b: Vector) -> bool:
        equal = len(a) == len(b) or not self.equal_lengths
        return equal and self._holds(a, 0) and self._holds(b, 1)

    def _holds(self, vector: Vector, side: int) -> bool:
        if not self.min_length <= len(vector) <= (self.max_length or LONGEST):
            return False
        finite, shape = vector, self.shapes[side]
        if self.absent in vector:
            places = [i for i, value in enumerate(vector) if value != self.absent]
            unbroken = bool(places) and places[-1] - places[0] == len(places) - 1
            if not self.allows_gaps(side) or (shape and not unbroken):
                return False
            finite = [vector[i] for i in places]
        return not finite or (
            self.low <= min(finite) and max(finite) <= self.high and has_shape(finite, shape)
        )

    def numbers(self, vector: Vector) -> Vector:
        """Return a new list of the numbers that the vector stands for."""
        return (
            [math.ldexp(value, -self.places) for value in vector] if self.places else list(vector)
        )

    def argument(self, vector: Vector) -> Any:
        """Return the vector as the implementation takes it."""
        return (
            self.numbers(vector)
            if self.dtype is None
            else np.array(self.numbers(vector), self.dtype)
        )


def differences(vector: Vector) -> Vector:
    return list(map(operator.sub, vector[1:], vector))


def has_shape(vector: Vector, shape: str | None) -> bool:
    if shape is None:
        return True
    ordered = differences(vector) if shape in ("convex", "concave") else vector
    return ordered == sorted(ordered, reverse=shape in ("concave", "decreasing"))


def make_domain(
    *,
    minimum: bool = False,
    values: Any = None,
    min_length: int = 1,
    max_length: int | None = None,
    dtype: Any = None,
    equal_lengths: bool = False,
    shape: Any = None,
    infinities: bool = False,
) -> Domain:
    """Check the options that `audit` documents."""
    dtype = _dtype(dtype)
    if infinities and dtype is not None and dtype.kind != "f":
        raise InputError(f"{dtype} cannot hold an infinity")
    min_length = to_count(min_length, "min_length")
    max_length = None if max_length is None else to_count(max_length, "max_length", min_length)
    if max(min_length, max_length or 0) > LONGEST:
        raise LimitError(f"the length is past the limit of {LONGEST:,} for generated cases")
    domain = Domain(
        minimum=bool(minimum),
        values=_values(values, dtype),
        min_length=min_length,
        max_length=max_length,
        dtype=dtype,
        equal_lengths=bool(equal_lengths),
        shapes=_shapes(shape),
        infinities=bool(infinities),
    )
    if not any(grid.low <= grid.high for grid in domain.grids()):
        raise InputError(
            f"there are no values from {brief(domain.values[0])} to {brief(domain.values[1])}"
        )
    return domain


def _dtype(dtype: Any) -> np.dtype[Any] | None:
    try:
        if dtype is None or np.dtype(dtype).kind in "iuf":
            return None if dtype is None else np.dtype(dtype)
    except TypeError:
        pass
    raise InputError(f"dtype must be a NumPy integer or floating type, not {dtype!r}")


def _values(values: Any, dtype: np.dtype[Any] | None) -> tuple[Rational, Rational]:
    if dtype is None:
        least, most = -_WIDEST, _WIDEST
    elif dtype.kind == "f":
        most = 2 ** (min(np.finfo(dtype).nmant, 52) + 1)  # every integer up to here is held exactly
        least = -most
    else:
        least, most = int(np.iinfo(dtype).min), int(np.iinfo(dtype).max)
    if values is None:
        return (
            (-_INT64_HALF, _INT64_HALF)
            if dtype is None
            else (-(most // 2) if least else 0, most // 2)
        )
    if not isinstance(values, tuple | list) or len(values) != 2:
        raise InputError(f"values must be a pair, the least and the greatest, not {values!r}")
    low, high = (to_rational(end, "values") for end in values)
    if low < least or high > most:
        held = (
            "-1e300 and 1e300"
            if dtype is None
            else f"{least} and {most}, where {dtype} holds every integer"
        )
        raise InputError(f"values must lie between {held}")
    return low, high


def _shapes(shape: Any) -> tuple[str | None, str | None]:
    pair = tuple(shape) if isinstance(shape, tuple | list) else (shape, shape)
    if len(pair) != 2 or any(part is not None and part not in SHAPES for part in pair):
        raise InputError(
            f"shape must be one of {', '.join(SHAPES)}, or a pair for a and b, not {shape!r}"
        )
    return pair[0], pair[1]
