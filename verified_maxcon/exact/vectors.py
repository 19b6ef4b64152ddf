"""A vector of exact numbers, held as integers over one denominator."""

import copy
import math
from collections.abc import Sequence
from fractions import Fraction
from functools import cached_property
from typing import Any, overload

import numpy as np
from numpy.typing import NDArray

from ..errors import LimitError
from ..machine import require_memory
from .text import MAX_DIGITS, Exact, Rational, format_exact, is_too_long

Array = NDArray[Any]

MAX_LENGTH = 10**8
MAX_TOTAL_BITS = 2**33  # of one vector, over its common denominator
SAFE = 2**62  # an int64 array stays below this in size, so one sum or difference cannot wrap
LEAST_DOUBLE_PLACES = 1074  # the least positive double is 2**-1074
DOUBLE_RANGE_BITS = 1024  # every finite double is below 2**1024
DOUBLE_INTEGERS = 2**53  # every integer up to this size is a double

# Equal entries share one Python object in a vector that is at least this long, and has at least
# this many entries for each value in its range.
_SHARING_LENGTH = 256
_SHARING_REPEATS = 4
_SMALL_INTEGERS = range(-5, 257)  # CPython shares these itself.


def magnitude(integers: Array) -> int:
    """Return the greatest absolute value, or 0 for an empty array."""
    return max(int(integers.max()), -int(integers.min())) if len(integers) else 0


def integer_bytes(bits: int) -> int:
    """Return the bytes that an array takes for each integer of this many bits."""
    if bits < SAFE.bit_length():
        return 8
    # A pointer, and a CPython integer: a header, and four bytes for every 30 bits.
    return 8 + 28 + 4 * (bits // 30)


def integer_array(integers: Sequence[int] | Array) -> Array:
    """Copy integers to int64 if all are below `SAFE` in size, and to Python integers otherwise."""
    if isinstance(integers, np.ndarray):
        return integers.astype(np.int64 if magnitude(integers) < SAFE else object)
    try:
        array = np.array(integers, np.int64)
    except OverflowError:
        return np.array(integers, object)
    return array if magnitude(array) < SAFE else array.astype(object)


def affine(integers: Array, factor: int = 1, offset: int = 0, slope: int = 0) -> Array:
    """Return factor * integers[i] + offset + slope * i, in a type that cannot wrap."""
    if (factor, offset, slope) == (1, 0, 0):
        return integers
    # This bounds every intermediate value. With a factor other than 0, it bounds the input too.
    bound = (magnitude(integers) + 1) * abs(factor) + abs(offset) + abs(slope) * len(integers)
    dtype = np.int64 if bound < SAFE and factor else object
    result = integers.astype(dtype)
    if factor != 1:
        result *= factor
    if slope:
        result += np.arange(len(integers)).astype(dtype, copy=False) * slope
    result += offset
    return result


def check_size(length: int, denominator: int) -> None:
    """Raise `LimitError` if this many entries over this denominator would be too large."""
    if is_too_long(denominator):
        raise LimitError(
            f"the common denominator needs more than the limit of {MAX_DIGITS:,} digits"
        )
    if length * denominator.bit_length() > MAX_TOTAL_BITS:
        raise LimitError(
            "over their common denominator the entries need more than the limit of 1 GiB"
        )


def times_power_of_two(doubles: Array, exponent: int) -> Array:
    """Return doubles * 2**exponent, rounded once. Where it can, it multiplies, which is faster."""
    if -LEAST_DOUBLE_PLACES <= exponent < DOUBLE_RANGE_BITS:  # the power is itself a double
        return doubles * 2.0**exponent
    return np.ldexp(doubles, exponent)


def _quotient(numerator: int, denominator: int) -> float:
    """Divide as Python does, which rounds to nearest, and give an infinity where it overflows."""
    try:
        return numerator / denominator
    except OverflowError:
        return math.inf if numerator > 0 else -math.inf


def _one_by_one(numerators: Array, denominator: int) -> list[Exact]:
    """Return each numerator over the denominator, as an `int` if that is 1."""
    if denominator == 1:
        return numerators.tolist()
    return [Fraction(numerator, denominator) for numerator in numerators.tolist()]


def _listed(numerators: Array, denominator: int) -> list[Exact]:
    """Return the same list as `_one_by_one`. If few values differ, each is made only once."""
    if len(numerators) < _SHARING_LENGTH or numerators.dtype == object:
        return _one_by_one(numerators, denominator)
    least = int(numerators.min())
    greatest = int(numerators.max())
    are_few = greatest - least < len(numerators) // _SHARING_REPEATS
    are_shared = denominator == 1 and least in _SMALL_INTEGERS and greatest in _SMALL_INTEGERS
    if are_shared or not are_few:
        return _one_by_one(numerators, denominator)
    table = np.empty(greatest - least + 1, object)
    table[:] = _one_by_one(np.arange(least, greatest + 1), denominator)
    return table[numerators - least].tolist()


class ExactVector(Sequence[Exact]):
    """Entry i is numerators[i] / denominator, or the infinity `absent` where missing[i].

    The numerators are as `integer_array` makes them, and are 0 where missing. Nothing changes the
    arrays.
    """

    def __init__(
        self,
        numerators: Array,
        denominator: int = 1,
        missing: Array | None = None,
        absent: float = -math.inf,
    ) -> None:
        self._numerators = numerators
        self._denominator = denominator
        self.missing = missing if missing is not None and missing.any() else None
        self.absent = absent

    @property
    def numerators(self) -> Array:
        return self._numerators

    @property
    def denominator(self) -> int:
        return self._denominator

    @property
    def finite_count(self) -> int:
        """The number of entries that are not missing."""
        return len(self) - (0 if self.missing is None else int(np.count_nonzero(self.missing)))

    def __len__(self) -> int:
        return len(self.numerators)

    @overload
    def __getitem__(self, index: int) -> Exact: ...
    @overload
    def __getitem__(self, index: slice) -> "ExactVector": ...
    def __getitem__(self, index: int | slice) -> "Exact | ExactVector":
        if isinstance(index, slice):
            missing = None if self.missing is None else self.missing[index]
            return ExactVector(self.numerators[index], self.denominator, missing, self.absent)
        if self.missing is not None and self.missing[index]:
            return self.absent
        numerator = int(self.numerators[index])
        return numerator if self.denominator == 1 else Fraction(numerator, self.denominator)

    def __neg__(self) -> "ExactVector":
        return ExactVector(-self.numerators, self.denominator, self.missing, -self.absent)

    def with_absent(self, absent: float) -> "ExactVector":
        """Return the same entries, with `absent` as the infinity that stands for no entry."""
        if absent == self.absent:
            return self
        changed = copy.copy(self)
        changed.absent = absent
        return changed

    def floats(self) -> Array:
        """Return each entry rounded to the nearest double, or to an infinity past their range."""
        rounded = self._rounded()
        if self.missing is not None:
            rounded[self.missing] = self.absent
        return rounded

    def _rounded(self) -> Array:
        """Return a new array of the nearest doubles, with 0 where an entry is missing."""
        numerators = self.numerators
        denominator = self.denominator
        if numerators.dtype != object:
            places = denominator.bit_length() - 1
            if denominator == 1 << places and places <= LEAST_DOUBLE_PLACES:
                # The cast is the one rounding. A quotient that is subnormal has a numerator under
                # 2**53, and is a multiple of the least double, so the scaling is exact.
                with np.errstate(under="ignore"):
                    return times_power_of_two(numerators.astype(np.float64), -places)
            if max(magnitude(numerators), denominator) <= DOUBLE_INTEGERS:
                # Both sides are exact as doubles, so the division is the one rounding.
                return numerators.astype(np.float64) / denominator
        try:
            return (numerators.astype(object) / denominator).astype(np.float64)
        except OverflowError:
            return np.array(
                [_quotient(numerator, denominator) for numerator in numerators.tolist()]
            )

    def tolist(self) -> list[Exact]:
        """Return `int` entries if the denominator is 1, and otherwise `Fraction` entries."""
        values = _listed(self.numerators, self.denominator)
        if self.missing is not None:
            for index in np.flatnonzero(self.missing).tolist():
                values[index] = self.absent
        return values

    def strings(self) -> list[str]:
        """Return the entries as certificates hold them."""
        if self.numerators.dtype == object or self.denominator >= SAFE:
            return list(map(format_exact, self.tolist()))
        # For short numbers, `str` gives the same text faster.
        return list(map(str, self.tolist()))

    def over(self, denominator: int) -> Array:
        """Return the numerators over a multiple of the denominator."""
        if denominator != self.denominator:
            check_size(len(self), denominator)
        return affine(self.numerators, denominator // self.denominator)

    def is_coarser_than(self, exponent: int) -> bool:
        """Tell whether rounding to multiples of 2**exponent would not shorten the numerators."""
        if exponent > 0:
            return self.denominator == 1 and self.numerators.dtype != object
        return self.denominator <= 1 << -exponent

    def floor(self, exponent: int) -> Array:
        """Return the floor of each entry divided by 2**exponent."""
        check_size(len(self), 1 << abs(exponent))
        scaled = affine(self.numerators, 1 << max(0, -exponent))
        divisor = self.denominator << max(0, exponent)
        if divisor >= SAFE:
            scaled = scaled.astype(object)
        return integer_array(scaled // divisor)


class FractionVector(ExactVector):
    """Entry i is finite[i], or the infinity `absent` where that is not given.

    One long denominator makes every numerator long, so the numerators are made only on demand.
    That lets an operation estimate their cost first.
    """

    def __init__(
        self, finite: dict[int, Rational], length: int, denominator: int, absent: float
    ) -> None:
        self._finite = finite
        self._length = length
        self._denominator = denominator
        self.absent = absent
        self.missing = None
        if len(finite) < length:
            self.missing = np.ones(length, bool)
            self.missing[list(finite)] = False

    def __len__(self) -> int:
        return self._length

    @cached_property
    def bits(self) -> int:
        """An upper bound on the bit length of every numerator."""
        # p / q < 2**(bits of p) / 2**(bits of q - 1)
        bits_before_point = max(
            value.numerator.bit_length() - value.denominator.bit_length() + 1
            for value in self._finite.values()
        )
        return bits_before_point + self.denominator.bit_length()

    @cached_property
    def numerators(self) -> Array:
        need = len(self._finite) * integer_bytes(self.bits)
        require_memory(need, "putting the entries over their common denominator")
        return numerators_over(self.denominator, self._finite, self._length)


def numerators_over(denominator: int, finite: dict[int, Rational], length: int) -> Array:
    """Return finite[i] * denominator at each index i that is given, and 0 at the others."""
    integers = integer_array(
        [value.numerator * (denominator // value.denominator) for value in finite.values()]
    )
    numerators = np.zeros(length, integers.dtype)
    numerators[np.fromiter(finite, np.int64, len(finite))] = integers
    return numerators
