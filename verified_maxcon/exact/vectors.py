"""A vector of exact numbers, held as integers over one denominator."""

import itertools
import math
from collections.abc import Iterable, Mapping, Sequence, Set, Sized
from fractions import Fraction
from functools import cached_property
from typing import Any, overload

import numpy as np
from numpy.typing import NDArray

from ..errors import InputError, LimitError
from .fractions import fraction_list
from .scalars import naming, to_exact
from .text import MAX_BITS, MAX_DIGITS, Exact, format_exact

Array = NDArray[Any]

MAX_LENGTH = 10**8
MAX_TOTAL_BITS = 2**33  # of one vector, over its common denominator
SAFE = 2**62  # an int64 array stays below this in size, so one sum or difference cannot wrap


def magnitude(integers: Array) -> int:
    return max(int(integers.max()), -int(integers.min())) if len(integers) else 0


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
    size = (magnitude(integers) + 1) * abs(factor) + abs(offset) + abs(slope) * len(integers)
    dtype = np.int64 if size < SAFE and factor else object
    result = integers.astype(dtype)
    if factor != 1:
        result *= factor
    if slope:
        result += np.arange(len(integers)).astype(dtype, copy=False) * slope
    result += offset
    return result


class ExactVector(Sequence[Exact]):
    """Entry i is numerators[i] / denominator, or the infinity `absent` where missing[i].

    The numerators are as `integer_array` makes them, and are 0 where missing. Nothing changes the arrays.
    """

    def __init__(
        self,
        numerators: Array,
        denominator: int = 1,
        missing: Array | None = None,
        absent: float = -math.inf,
    ) -> None:
        self._scaled = numerators, denominator
        self.missing = missing if missing is not None and missing.any() else None
        self.absent = absent

    @property
    def numerators(self) -> Array:
        return self._scaled[0]

    @property
    def denominator(self) -> int:
        return self._scaled[1]

    @property
    def finite_count(self) -> int:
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

    def tolist(self) -> list[Exact]:
        """Return `int` entries if the denominator is 1, and otherwise `Fraction` entries."""
        whole = self.denominator == 1
        values = (
            self.numerators.tolist() if whole else fraction_list(self.numerators, self.denominator)
        )
        return self._fill(values, self.absent)

    def strings(self) -> list[str]:
        """Return the entries as certificates hold them."""
        if self.numerators.dtype == object or self.denominator >= SAFE:
            return list(map(format_exact, self.tolist()))
        return list(map(str, self.tolist()))

    def _fill(self, values: list[Any], filler: Any) -> list[Any]:
        if self.missing is not None:
            for index in np.flatnonzero(self.missing).tolist():
                values[index] = filler
        return values

    def over(self, denominator: int) -> Array:
        """Return the numerators over a multiple of the denominator."""
        if denominator != self.denominator:
            _check_size(len(self), denominator)
        return affine(self.numerators, denominator // self.denominator)

    def is_coarser_than(self, exponent: int) -> bool:
        """Tell whether rounding to multiples of 2**exponent would leave the numerators as long as they are."""
        if exponent > 0:
            return self.denominator == 1 and self.numerators.dtype != object
        return self.denominator <= 1 << -exponent

    def floor(self, exponent: int) -> Array:
        """Return the floor of each entry divided by 2**exponent."""
        _check_size(len(self), 1 << abs(exponent))
        scaled = affine(self.numerators, 1 << max(0, -exponent))
        divisor = self.denominator << max(0, exponent)
        return integer_array((scaled if divisor < SAFE else scaled.astype(object)) // divisor)


class _DoubleVector(ExactVector):
    """Doubles, whose exact integers can be long and are made only when they are needed."""

    def __init__(self, doubles: Array, missing: Array | None, absent: float) -> None:
        self._doubles, self.missing, self.absent = doubles, missing, absent

    def __len__(self) -> int:
        return len(self._doubles)

    @cached_property
    def _scaled(self) -> tuple[Array, int]:  # type: ignore[override]
        fractions, exponents = np.frexp(self._doubles)
        mantissas = np.ldexp(fractions, 53).astype(np.int64)
        # The lowest set bit of a mantissa is a power of two, so its frexp is exact.
        lowest = exponents - 54 + np.frexp((mantissas & -mantissas).astype(float))[1]
        places = -int(lowest[mantissas != 0].min(initial=0))
        if int(exponents[mantissas != 0].max(initial=-places)) + places <= 62:
            return np.ldexp(self._doubles, places).astype(np.int64), 1 << places
        shifts = np.where(mantissas != 0, exponents + places, 0).astype(object)
        return mantissas.astype(object) << shifts >> 53, 1 << places

    def _in_double_steps(self, exponent: int) -> Array | None:
        # Scaling up by a power of two is exact for doubles, short of overflow.
        if exponent <= 0 and math.frexp(np.abs(self._doubles).max())[1] - exponent < 62:
            return np.ldexp(self._doubles, -exponent)
        return None

    def is_coarser_than(self, exponent: int) -> bool:
        steps = self._in_double_steps(exponent)
        return (
            super().is_coarser_than(exponent)
            if steps is None
            else bool((steps == np.floor(steps)).all())
        )

    def floor(self, exponent: int) -> Array:
        steps = self._in_double_steps(exponent)
        return super().floor(exponent) if steps is None else np.floor(steps).astype(np.int64)


def as_vector(vector: Any, name: str, absent: float = -math.inf) -> ExactVector:
    """Copy a user's vector exactly. `absent` is the infinity that means "no entry"; the other is refused."""
    if isinstance(vector, ExactVector) and (vector.missing is None or vector.absent == absent):
        return vector if vector.absent == absent else ExactVector(*vector._scaled, None, absent)
    entries = entries_of(vector, name)
    if isinstance(entries, np.ndarray):
        if entries.dtype.kind in "biu":
            return ExactVector(integer_array(entries), absent=absent)
        if entries.dtype.kind == "f" and entries.dtype.itemsize <= 8:
            return _from_doubles(entries.astype(np.float64), name, absent)
        entries = list(entries)
    types = set(map(type, entries))
    if types == {int}:
        integers = integer_array(entries)
        if integers.dtype != object or magnitude(integers).bit_length() <= MAX_BITS:
            return ExactVector(integers, absent=absent)
    if types <= {float, np.float64}:
        return _from_doubles(np.array(entries, np.float64), name, absent)
    return _from_mixed(entries, name, absent)


def as_finite_vector(vector: Any, name: str, absent: float = -math.inf) -> ExactVector:
    """Copy a user's vector in which every place must have an entry."""
    converted = as_vector(vector, name, absent)
    if converted.missing is not None:
        raise InputError(
            f"{name}[{int(converted.missing.argmax())}] is infinite; every entry must be finite here"
        )
    return converted


def entries_of(vector: Any, name: str) -> list[Any] | Array:
    """Return the unconverted entries of a non-empty, one-dimensional vector within the limit on length."""
    if np.ndarray in type(vector).__mro__[1:] and np.ma.is_masked(vector):
        index = int(np.flatnonzero(vector.mask)[0])
        raise InputError(
            f"{name}[{index}] is masked; fill it with a number, or an infinity for no entry"
        )
    entries: Any
    if type(vector) is list:
        entries = vector
    elif isinstance(vector, ExactVector):
        entries = vector.tolist()
    elif hasattr(vector, "__array__"):
        entries = np.asarray(vector)
        if entries.ndim != 1:
            raise InputError(
                f"{name} has shape {entries.shape}, so {name}[0] is not a number; use a vector"
            )
    elif isinstance(vector, str | bytes | Mapping | Set) or not isinstance(vector, Iterable):
        raise InputError(f"{name} must be a sequence of numbers, not {type(vector).__name__}")
    else:
        check_length(vector, name)
        entries = list(itertools.islice(vector, MAX_LENGTH + 1))
    check_length(entries, name)
    if not len(entries):
        raise InputError(f"{name} is empty; it needs at least one entry")
    return entries


def check_length(vector: Any, name: str) -> None:
    past = (
        vector[MAX_LENGTH:]
        if isinstance(vector, range)
        else isinstance(vector, Sized) and len(vector) > MAX_LENGTH
    )
    if past:
        raise LimitError(f"{name} is longer than the limit of {MAX_LENGTH:,} entries")


def _check_size(length: int, denominator: int) -> None:
    if denominator.bit_length() > MAX_BITS:
        raise LimitError(
            f"the common denominator needs more than the limit of {MAX_DIGITS:,} digits"
        )
    if length * denominator.bit_length() > MAX_TOTAL_BITS:
        raise LimitError(
            "over their common denominator the entries need more than the limit of 1 GiB"
        )


def _wrong_infinity(absent: float) -> InputError:
    return InputError(
        f"{-absent:+} is not allowed here (where an entry may be missing, {absent:+} marks it)"
    )


def _from_doubles(doubles: Array, name: str, absent: float) -> ExactVector:
    if np.isfinite(doubles).all():
        return _DoubleVector(doubles, None, absent)
    missing = doubles == absent
    for index in np.flatnonzero(~np.isfinite(doubles) & ~missing)[:1]:
        with naming(f"{name}[{index}]"):
            to_exact(doubles[index])
            raise _wrong_infinity(absent)
    return _DoubleVector(np.where(missing, 0.0, doubles), missing, absent)


def _from_mixed(entries: list[Any], name: str, absent: float) -> ExactVector:
    indices = [i for i, entry in enumerate(entries) if type(entry) is not float or entry != absent]
    finite: dict[int, Any] = {}
    try:
        for index in indices:
            value = to_exact(entries[index])
            if not isinstance(value, float):
                finite[index] = value
            elif value != absent:
                raise _wrong_infinity(absent)
    except (InputError, LimitError) as error:
        raise type(error)(f"{name}[{index}]: {error}") from None
    with naming(name):
        return _from_finite(finite, len(entries), absent)


def from_exact(values: Sequence[Exact], absent: float) -> ExactVector:
    """Gather numbers that are exact already, with `absent` as their only infinity."""
    return _from_finite(
        {i: value for i, value in enumerate(values) if type(value) is not float},
        len(values),
        absent,
    )


def _from_finite(finite: dict[int, Any], length: int, absent: float) -> ExactVector:
    denominator = 1
    for part in {value.denominator for value in finite.values()}:
        denominator = math.lcm(denominator, part)
        _check_size(len(finite), denominator)
    integers = integer_array(
        [value.numerator * (denominator // value.denominator) for value in finite.values()]
    )
    numerators, missing = np.zeros(length, integers.dtype), np.ones(length, bool)
    places = np.fromiter(finite, np.int64, len(finite))
    numerators[places], missing[places] = integers, False
    return ExactVector(numerators, denominator, missing, absent)
