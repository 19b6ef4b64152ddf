"""The inputs that an implementation claims to handle."""

import math
import operator
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cached_property
from typing import Any

import numpy as np

from ..errors import InputError, LimitError
from ..exact import Rational, brief, to_count, to_rational
from ..exact.display import NumberStyle

Vector = list[Any]  # integers, and the infinity that means no entry
Pair = tuple[Vector, Vector]

SHAPES = ("convex", "concave", "increasing", "decreasing")
LONGEST = 10**7
_INT64_HALF = 2**62 - 1
_WIDEST = 10**300


def _float_format(dtype: np.dtype[Any]) -> "np.finfo[Any]":
    """Return the precision and range of the cases: the type's own, and at most a double's."""
    return np.finfo(dtype if dtype.itemsize < 8 else np.float64)


def _exponent_above(size: Rational) -> int:
    """Return the least e with size < 2**e, for a positive size."""
    exponent = size.numerator.bit_length() - size.denominator.bit_length()
    return exponent + (size >= Fraction(2) ** exponent)


def _leading_bits(value: int, bits: int) -> int:
    """Round an integer down to one with at most this many significant bits."""
    dropped = max(value.bit_length() - bits, 0)
    return value >> dropped << dropped


@dataclass(frozen=True)
class Domain:
    """Vectors are held as integers, each of which stands for itself over 2**places.

    A domain with its `places` chosen is called a grid. `inexact_sums` says that the tolerance
    allows for rounding a sum. On a `rounded` grid the integers are longer than the floats, and each
    stands for its leading bits.
    """

    minimum: bool
    values: tuple[Rational, Rational]
    min_length: int
    max_length: int | None
    dtype: np.dtype[Any] | None
    equal_lengths: bool
    shapes: tuple[str | None, str | None]
    infinities: bool
    places: int = 0
    inexact_sums: bool = False
    rounded: bool = False

    @cached_property
    def low(self) -> int:
        low = math.ceil(self.values[0] * Fraction(2) ** self.places)
        # Entries are rounded down, so the least must be one that rounding leaves alone.
        return -_leading_bits(-low, self._format.nmant + 1) if self.rounded else low

    @cached_property
    def high(self) -> int:
        return math.floor(self.values[1] * Fraction(2) ** self.places)

    @property
    def has_floats(self) -> bool:
        return self.dtype is not None and self.dtype.kind == "f"

    @property
    def _format(self) -> "np.finfo[Any]":
        assert self.dtype is not None
        return _float_format(self.dtype)

    @property
    def absent(self) -> float:
        return math.inf if self.minimum else -math.inf

    def grids(self) -> list["Domain"]:
        """Return the grids of most cases: whole numbers and, for floats, ordinary fractions."""
        if not self.has_floats:
            return [self]
        bits = self._format.nmant
        size = max(-self.values[0], self.values[1])
        # The type holds every integer up to 2**(bits + 1). Values that stop there are all tried.
        whole = self if size <= 2 ** (bits + 1) else self._grid(0, bits)
        fine = self._grid(max(2, self._places_to_span()), bits)
        ordinary = [grid for grid in (whole, fine) if grid.low <= grid.high]
        varied = [grid for grid in ordinary if grid.low < grid.high]
        return varied or self.scaled_grids() or ordinary

    def scaled_grids(self) -> list["Domain"]:
        """Return overlapping grids of floats, from the greatest values down to the subnormal ones.

        Integers of up to `bits` bits have exact sums, and scaling by a power of two keeps them so.
        """
        if not self.has_floats:
            return []
        bits = self._format.nmant
        scales = [*range(self._places_to_span(), self._most_places, bits // 2), self._most_places]
        grids = [self._grid(places, bits) for places in scales]
        # Rounding keeps entries in order, but it can spoil a convex or concave shape.
        if self.inexact_sums and not {"convex", "concave"} & set(self.shapes):
            for places in scales[::2]:
                finer = min(places + 3 * bits, self._most_places)
                grids.append(replace(self._grid(finer, bits + finer - places), rounded=True))
        return [grid for grid in grids if grid.low <= grid.high and (grid.low or grid.high)]

    @property
    def _most_places(self) -> int:
        """The places of the least positive float."""
        return self._format.nmant - self._format.minexp

    def _places_to_span(self) -> int:
        """Return the most places with which a grid of exact sums reaches both ends of `values`."""
        size = max(-self.values[0], self.values[1])
        if size <= 0:
            return 0
        return min(self._format.nmant - _exponent_above(size), self._most_places)

    def _grid(self, places: int, bits: int) -> "Domain":
        """Return the multiples of 2**-places in this domain, up to 2**bits of them from zero."""
        most = Fraction(2) ** (bits - places)
        values = max(self.values[0], -most), min(self.values[1], most)
        return replace(self, values=values, places=places)

    def allows_gaps(self, side: int) -> bool:
        """Tell whether a vector may lack entries.

        Ends at -inf keep it concave, and ends at +inf keep it convex.
        """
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
        if self.rounded:
            bits = self._format.nmant + 1
            vector = [
                value if value == self.absent else _leading_bits(value, bits) for value in vector
            ]
        if self.places or self.rounded:
            return [math.ldexp(value, -self.places) for value in vector]
        return list(vector)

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
    rtol: Rational = 0,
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
    if domain.has_floats and rtol >= Fraction(1, 2 ** (domain._format.nmant + 1)):
        domain = replace(domain, inexact_sums=True)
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
    """Return the least and greatest entry. By default they are those whose sums cannot overflow."""
    if dtype is None:
        least, most = -_WIDEST, _WIDEST
        default = -_INT64_HALF, _INT64_HALF
    elif dtype.kind == "f":
        most = int(_float_format(dtype).max)
        least = -most
        default = -(most // 2), most // 2
    else:
        least, most = int(np.iinfo(dtype).min), int(np.iinfo(dtype).max)
        default = -(most // 2) if least else 0, most // 2
    if values is None:
        return default
    if not isinstance(values, tuple | list) or len(values) != 2:
        raise InputError(f"values must be a pair, the least and the greatest, not {values!r}")
    low, high = (to_rational(end, "values") for end in values)
    if low < least or high > most:
        style = NumberStyle(decimals=dtype is None or dtype.kind == "f")
        limits = f"{style.write(least)} and {style.write(most)}{style.note}"
        raise InputError(f"values must lie between {limits}")
    if dtype is not None and dtype.kind == "f":
        # No function can return a sum that overflows, and no tolerance allows for it.
        return max(low, default[0]), min(high, default[1])
    return low, high


def _shapes(shape: Any) -> tuple[str | None, str | None]:
    pair = tuple(shape) if isinstance(shape, tuple | list) else (shape, shape)
    if len(pair) != 2 or any(part is not None and part not in SHAPES for part in pair):
        raise InputError(
            f"shape must be one of {', '.join(SHAPES)}, or a pair for a and b, not {shape!r}"
        )
    return pair[0], pair[1]
