"""Turn a user's vector, of any supported types, into an exact one."""

import itertools
import math
from collections.abc import Iterable, Mapping, Sequence, Set, Sized
from typing import Any

import numpy as np

from ..errors import InputError, LimitError
from .doubles import DoubleVector
from .scalars import naming, to_exact
from .text import MAX_BITS, Exact
from .vectors import MAX_LENGTH, Array, ExactVector, check_size, integer_array, magnitude


def as_vector(vector: Any, name: str, absent: float = -math.inf) -> ExactVector:
    """Copy a user's vector exactly. `absent` is the infinity that means "no entry"; the other is refused."""
    if isinstance(vector, ExactVector) and (vector.missing is None or vector.absent == absent):
        return vector.with_absent(absent)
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
    if types <= {float, np.float64} or _are_doubles_and_small_integers(entries, types):
        return _from_doubles(np.array(entries, np.float64), name, absent)
    return _from_mixed(entries, name, absent)


def _are_doubles_and_small_integers(entries: list[Any], types: set[type]) -> bool:
    """Tell whether a list such as [0, 0.1] has a finite float, and only integers that are doubles."""
    return (
        types <= {int, float, np.float64}
        and any(type(entry) is not int and math.isfinite(entry) for entry in entries)
        and all(abs(entry) <= 2**53 for entry in entries if type(entry) is int)
    )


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


def _wrong_infinity(absent: float) -> InputError:
    return InputError(
        f"{-absent:+} is not allowed here (where an entry may be missing, {absent:+} marks it)"
    )


def _from_doubles(doubles: Array, name: str, absent: float) -> ExactVector:
    if np.isfinite(doubles).all():
        return DoubleVector((doubles,), None, absent)
    missing = doubles == absent
    for index in np.flatnonzero(~np.isfinite(doubles) & ~missing)[:1]:
        with naming(f"{name}[{index}]"):
            to_exact(doubles[index])
            raise _wrong_infinity(absent)
    return DoubleVector((np.where(missing, 0.0, doubles),), missing, absent)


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
        check_size(len(finite), denominator)
    integers = integer_array(
        [value.numerator * (denominator // value.denominator) for value in finite.values()]
    )
    numerators, missing = np.zeros(length, integers.dtype), np.ones(length, bool)
    places = np.fromiter(finite, np.int64, len(finite))
    numerators[places], missing[places] = integers, False
    return ExactVector(numerators, denominator, missing, absent)
