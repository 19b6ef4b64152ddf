"""The inputs that an implementation claims to handle."""

import math
import operator
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cached_property
from typing import Any, Literal, TypeAlias, get_args

import numpy as np

from ...errors import InputError, LimitError
from ...exact import Rational, brief, to_count, to_rational

#: A vector as the audit holds it: integers, and the infinity that means no entry.
Entries: TypeAlias = list[Any]
Pair: TypeAlias = tuple[Entries, Entries]

#: A shape that an implementation may require of a vector. None of them is strict.
VectorShape: TypeAlias = Literal["convex", "concave", "increasing", "decreasing"]
#: One shape for both vectors, or one for a and one for b, where None allows any.
VectorShapes: TypeAlias = VectorShape | tuple[VectorShape | None, VectorShape | None]

SHAPES = get_args(VectorShape)
MAX_CASE_LENGTH = 10**7

_HALF_OF_INT64 = 2**62 - 1
# Sums of such entries still convert to doubles. The float 1e300 is a little more than 10**300, and
# a user may write either.
_MAX_INTEGER = int(1e300)


@dataclass(frozen=True)
class Domain:
    """The keywords of `audit` that restrict the inputs, once they have been validated.

    Cases are drawn and shrunk as integers, whatever type the implementation takes. The integer v
    stands for the number v / 2**places. A domain whose `places` has been chosen is called a grid.
    Integer types need only one grid, with no places. Float types have one for each scale.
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
    #: Whether the tolerance allows for rounding a sum in the float type.
    sums_may_round: bool = False
    #: Whether the integers have more bits than the floats, and are rounded down to fit them.
    rounds_entries: bool = False

    @cached_property
    def low(self) -> int:
        """The least integer on the grid."""
        low = math.ceil(self.values[0] * Fraction(2) ** self.places)
        if not self.rounds_entries:
            return low
        # Round this end up to a float, so that no entry is rounded down out of the domain.
        return -_leading_bits(-low, self._format.nmant + 1)

    @cached_property
    def high(self) -> int:
        """The greatest integer on the grid."""
        return math.floor(self.values[1] * Fraction(2) ** self.places)

    @property
    def simplest(self) -> int:
        """The integer on the grid that is nearest to zero."""
        return max(self.low, min(0, self.high))

    @property
    def absent(self) -> float:
        """The infinity that means no entry."""
        return math.inf if self.minimum else -math.inf

    @property
    def has_floats(self) -> bool:
        return self.dtype is not None and self.dtype.kind == "f"

    def grids(self) -> list["Domain"]:
        """Return the grids of most cases: whole numbers and, for floats, ordinary fractions."""
        if not self.has_floats:
            return [self]
        bits = self._format.nmant
        # The type holds every integer up to 2**(bits + 1), so values within that need no cutting.
        fits_whole = self._greatest_size <= 2 ** (bits + 1)
        whole = self if fits_whole else self._grid(0, bits)
        fractional = self._grid(max(2, self._fewest_places), bits)
        with_a_value = [grid for grid in (whole, fractional) if grid.low <= grid.high]
        with_several = [grid for grid in with_a_value if grid.low < grid.high]
        return with_several or self.scaled_grids() or with_a_value

    def scaled_grids(self) -> list["Domain"]:
        """Return overlapping grids of floats, from the greatest values down to the subnormal ones.

        Two integers of size up to 2**nmant have a sum that the type holds exactly, and scaling by a
        power of two keeps it exact. So a right implementation needs no tolerance on these grids.
        Grids whose sums do round are added only if the tolerance allows for that.
        """
        if not self.has_floats:
            return []
        bits = self._format.nmant
        scales = [*range(self._fewest_places, self._most_places, bits // 2), self._most_places]
        grids = [self._grid(places, bits) for places in scales]

        # Rounding keeps entries in order, but it can spoil a convex or concave shape.
        is_curved = "convex" in self.shapes or "concave" in self.shapes
        if self.sums_may_round and not is_curved:
            for places in scales[::2]:
                # The same range in finer steps holds entries of very different sizes.
                finer = min(places + 3 * bits, self._most_places)
                grid = self._grid(finer, bits + finer - places)
                grids.append(replace(grid, rounds_entries=True))

        with_a_value = [grid for grid in grids if grid.low <= grid.high]
        return [grid for grid in with_a_value if (grid.low, grid.high) != (0, 0)]

    @property
    def _format(self) -> "np.finfo[Any]":
        assert self.dtype is not None
        return _float_format(self.dtype)

    @property
    def _greatest_size(self) -> Rational:
        return max(-self.values[0], self.values[1])

    @property
    def _most_places(self) -> int:
        """The places of the finest grid, whose step is the least positive float."""
        return self._format.nmant - self._format.minexp

    @property
    def _fewest_places(self) -> int:
        """The places of the coarsest grid, which just reaches both ends of `values`."""
        if self._greatest_size <= 0:
            return 0
        places = self._format.nmant - _exponent_above(self._greatest_size)
        return min(places, self._most_places)

    def _grid(self, places: int, bits: int) -> "Domain":
        """Return the multiples of 2**-places in this domain, up to 2**bits steps from zero."""
        reach = Fraction(2) ** (bits - places)
        least = max(self.values[0], -reach)
        greatest = min(self.values[1], reach)
        return replace(self, values=(least, greatest), places=places)

    def allows_infinities(self, side: int) -> bool:
        """Tell whether a (side 0) or b (side 1) may hold the infinity that means no entry.

        Ends at -inf keep a vector concave, and ends at +inf keep it convex. Other shapes have none.
        """
        kept_by_infinite_ends = "convex" if self.minimum else "concave"
        return self.infinities and self.shapes[side] in (None, kept_by_infinite_ends)

    def contains(self, a: Entries, b: Entries) -> bool:
        """Tell whether the implementation claims to handle this pair."""
        if self.equal_lengths and len(a) != len(b):
            return False
        return self._holds(a, 0) and self._holds(b, 1)

    def _holds(self, vector: Entries, side: int) -> bool:
        if not self.min_length <= len(vector) <= (self.max_length or MAX_CASE_LENGTH):
            return False
        shape = self.shapes[side]
        finite = vector
        if self.absent in vector:
            if not self.allows_infinities(side):
                return False
            indices = [i for i, value in enumerate(vector) if value != self.absent]
            if not indices:
                return shape is None
            is_one_run = indices[-1] - indices[0] == len(indices) - 1
            if shape and not is_one_run:
                return False
            finite = [vector[i] for i in indices]
        return self.low <= min(finite) and max(finite) <= self.high and has_shape(finite, shape)

    def numbers(self, vector: Entries) -> list[Any]:
        """Return a new list of the numbers that the grid's integers stand for."""
        if self.rounds_entries:
            bits = self._format.nmant + 1
            vector = [
                value if value == self.absent else _leading_bits(value, bits) for value in vector
            ]
        if self.places or self.rounds_entries:
            return [math.ldexp(value, -self.places) for value in vector]
        return list(vector)

    def argument(self, vector: Entries) -> Any:
        """Return the vector as the implementation takes it: a list, or an array of `dtype`."""
        numbers = self.numbers(vector)
        return numbers if self.dtype is None else np.array(numbers, self.dtype)


def differences(vector: Entries) -> Entries:
    """Return the slopes vector[i + 1] - vector[i]."""
    return list(map(operator.sub, vector[1:], vector))


def has_shape(vector: Entries, shape: str | None) -> bool:
    """Tell whether a finite vector has one of `SHAPES`. Every vector has the shape None."""
    if shape is None:
        return True
    # A vector is convex when its slopes increase, and concave when they decrease.
    ordered = differences(vector) if shape in ("convex", "concave") else vector
    return ordered == sorted(ordered, reverse=shape in ("concave", "decreasing"))


def _float_format(dtype: np.dtype[Any]) -> "np.finfo[Any]":
    """Return the precision and range of the cases: the type's own, and at most a double's."""
    return np.finfo(dtype if dtype.itemsize < 8 else np.float64)


def _exponent_above(size: Rational) -> int:
    """Return the least e with size < 2**e, for a positive size."""
    exponent = size.numerator.bit_length() - size.denominator.bit_length()
    return exponent if size < Fraction(2) ** exponent else exponent + 1


def _leading_bits(value: int, bits: int) -> int:
    """Round an integer down to one with at most this many significant bits."""
    dropped = max(value.bit_length() - bits, 0)
    return (value >> dropped) << dropped


def make_domain(
    *,
    minimum: bool = False,
    values: object = None,
    min_length: int = 1,
    max_length: int | None = None,
    dtype: object = None,
    equal_lengths: bool = False,
    shape: object = None,
    infinities: bool = False,
    rtol: Rational = 0,
) -> Domain:
    """Validate the keywords that `audit` documents, and return the domain that they state."""
    numpy_type = _read_dtype(dtype)
    if infinities and numpy_type is not None and numpy_type.kind != "f":
        raise InputError(f"{numpy_type} cannot hold an infinity")
    min_length = to_count(min_length, "min_length")
    if max_length is not None:
        max_length = to_count(max_length, "max_length", min_length)
    if (max_length or min_length) > MAX_CASE_LENGTH:
        raise LimitError(f"the length exceeds the limit of {MAX_CASE_LENGTH:,} for generated cases")
    domain = Domain(
        minimum=bool(minimum),
        values=_read_values(values, numpy_type),
        min_length=min_length,
        max_length=max_length,
        dtype=numpy_type,
        equal_lengths=bool(equal_lengths),
        shapes=_read_shapes(shape),
        infinities=bool(infinities),
    )
    if domain.has_floats:
        # Rounding a sum to nearest changes it by at most this share of its size.
        unit_roundoff = Fraction(1, 2 ** (domain._format.nmant + 1))
        domain = replace(domain, sums_may_round=rtol >= unit_roundoff)
    if not any(grid.low <= grid.high for grid in domain.grids()):
        least, greatest = domain.values
        raise InputError(f"there are no values from {brief(least)} to {brief(greatest)}")
    return domain


def _read_dtype(dtype: Any) -> np.dtype[Any] | None:
    if dtype is None:
        return None
    refusal = InputError(f"dtype must be a NumPy integer or floating type, not {dtype!r}")
    try:
        numpy_type = np.dtype(dtype)
    except TypeError:
        raise refusal from None
    if numpy_type.kind not in "iuf":
        raise refusal
    return numpy_type


def _read_values(values: object, dtype: np.dtype[Any] | None) -> tuple[Rational, Rational]:
    """Return the least and greatest entry. By default they are those whose sums cannot overflow."""
    is_float = dtype is not None and dtype.kind == "f"
    type_low, type_high = _range_of(dtype)
    safe_high = _HALF_OF_INT64 if dtype is None else type_high // 2
    safe_low = -safe_high if type_low < 0 else 0
    if values is None:
        return safe_low, safe_high

    if not isinstance(values, tuple | list) or len(values) != 2:
        raise InputError(f"values must be a pair, the least and the greatest, not {values!r}")
    low = to_rational(values[0], "values")
    high = to_rational(values[1], "values")
    if low < type_low or high > type_high:
        # The long limits are doubles, which Python writes briefly and reads back exactly.
        if dtype is None or is_float:
            raise InputError(f"values must lie between {float(type_low)} and {float(type_high)}")
        raise InputError(f"values must lie between {type_low} and {type_high}")
    if is_float:
        # No function can return a sum that overflows, and no tolerance allows for it.
        return max(low, safe_low), min(high, safe_high)
    return low, high


def _range_of(dtype: np.dtype[Any] | None) -> tuple[int, int]:
    """Return the least and greatest number that a case of this type can hold."""
    if dtype is None:
        return -_MAX_INTEGER, _MAX_INTEGER
    if dtype.kind == "f":
        greatest = int(_float_format(dtype).max)
        return -greatest, greatest
    return int(np.iinfo(dtype).min), int(np.iinfo(dtype).max)


def _read_shapes(shape: Any) -> tuple[str | None, str | None]:
    pair = tuple(shape) if isinstance(shape, tuple | list) else (shape, shape)
    if len(pair) != 2 or any(part not in (None, *SHAPES) for part in pair):
        raise InputError(
            f"shape must be one of {', '.join(SHAPES)}, or a pair for a and b, not {shape!r}"
        )
    return pair[0], pair[1]
