"""Turn a user's vector, of any supported types, into an exact one."""

import itertools
import math
import sys
from collections.abc import Iterable, Mapping, Sequence, Set, Sized
from typing import Any

import numpy as np

from ..errors import InputError, LimitError
from .doubles import DoubleVector
from .gaps import advising, column_as_list, gap_name
from .scalars import naming, to_exact
from .text import Exact, is_too_long
from .vectors import (
    DOUBLE_INTEGERS,
    MAX_LENGTH,
    SAFE,
    Array,
    ExactVector,
    FractionVector,
    check_size,
    integer_array,
    magnitude,
    numerators_over,
)

FINITE_REMEDY = "replace it with a finite number"


class _WrongInfinity(InputError):
    """An entry is the infinity that would decide every output that it reaches."""


def no_entry_remedy(absent: float) -> str:
    """Say what to do about a gap, where the infinity `absent` is accepted."""
    return (
        f"replace it with a number, or with {absent:+} for no entry "
        "(an array of integers needs astype(object) first)"
    )


def as_vector(vector: Any, name: str, absent: float = -math.inf) -> ExactVector:
    """Copy a user's vector exactly.

    `absent` is the infinity that means "no entry". The other one is refused.
    """
    try:
        with advising(no_entry_remedy(absent)):
            return _convert(vector, name, absent)
    except _WrongInfinity as error:
        raise InputError(f"{error} (where an entry may be missing, {absent:+} marks it)") from None


def as_finite_vector(
    vector: Any, name: str, absent: float = -math.inf, *, remedy: str = FINITE_REMEDY
) -> ExactVector:
    """Copy a user's vector in which every place must have an entry.

    The refusal of a gap, such as None or NaN, ends with `remedy`.
    """
    try:
        with advising(remedy):
            converted = _convert(vector, name, absent)
    except _WrongInfinity as error:
        raise InputError(f"{error}; every entry must be finite") from None
    if converted.missing is not None:
        index = int(converted.missing.argmax())
        raise InputError(f"{name}[{index}] is infinite; every entry must be finite here")
    return converted


def _convert(vector: Any, name: str, absent: float) -> ExactVector:
    """Convert integers or doubles in bulk, and any other entries one at a time."""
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
        if integers.dtype != object or not is_too_long(magnitude(integers)):
            return ExactVector(integers, absent=absent)
    if types <= {float, np.float64} or _are_doubles_and_small_integers(entries, types):
        return _from_doubles(np.array(entries, np.float64), name, absent)
    return _from_mixed(entries, name, absent)


def _are_doubles_and_small_integers(entries: list[Any], types: set[type]) -> bool:
    """Tell whether a list has a finite float, and no integer that a double cannot hold."""
    return (
        types <= {int, float, np.float64}
        and any(type(entry) is not int and math.isfinite(entry) for entry in entries)
        and all(abs(entry) <= DOUBLE_INTEGERS for entry in entries if type(entry) is int)
    )


def entries_of(vector: Any, name: str) -> list[Any] | Array:
    """Return the unconverted entries of a vector that is flat, not empty and not too long.

    A null or a masked entry stays a marker that `gap_name` knows, and `to_exact` refuses.
    """
    entries: Any
    if type(vector) is list:
        entries = vector
    elif isinstance(vector, ExactVector):
        entries = vector.tolist()
    else:
        entries = _entries_of_container(vector, name)
    check_length(entries, name)
    if not len(entries):
        raise InputError(f"{name} is empty; it needs at least one entry")
    return entries


def _entries_of_container(vector: Any, name: str) -> list[Any] | Array:
    """Return the entries of an array, a column of a data frame, or any other iterable."""
    refuse_scipy_sparse(vector, name)
    if hasattr(vector, "__array__"):
        column = column_as_list(vector)
        if column is not None:
            return column
        entries = np.asarray(vector)
        if entries.ndim != 1:
            raise InputError(
                f"{name} has shape {entries.shape}, so {name}[0] is not a number; use a vector"
            )
        return entries
    if isinstance(vector, str | bytes | Mapping | Set) or not isinstance(vector, Iterable):
        raise InputError(f"{name} must be a sequence of numbers, not {type(vector).__name__}")
    check_length(vector, name)
    return list(itertools.islice(vector, MAX_LENGTH + 1))


def entries_and_gaps(vector: Any, name: str) -> tuple[list[Any] | Array, Array | None]:
    """Return the unconverted entries with 0 in each gap, and a mask of the gaps if there are any.

    A gap is None, NaN, `pandas.NA`, a null or a masked entry.

    >>> entries_and_gaps([1, None, 3], "series")
    ([1, 0, 3], array([False,  True, False]))
    """
    if isinstance(vector, np.ma.MaskedArray) and vector.dtype.kind in "biuf":
        entries, gaps = entries_and_gaps(vector.filled(0), name)
        masked = np.ma.getmaskarray(vector)
        gaps = masked.copy() if gaps is None else masked | gaps
        return entries, (gaps if gaps.any() else None)
    entries = entries_of(vector, name)
    if isinstance(entries, np.ndarray) and entries.dtype != object:
        if entries.dtype.kind != "f":
            return entries, None
        gaps = np.isnan(entries)
        if not gaps.any():
            return entries, None
        return np.where(gaps, 0, entries), gaps
    if set(map(type, entries)) == {int}:
        return entries, None
    gaps = np.array([gap_name(entry) is not None for entry in entries])
    if not gaps.any():
        return entries, None
    return [0 if is_gap else entry for entry, is_gap in zip(entries, gaps, strict=True)], gaps


def refuse_scipy_sparse(vector: Any, name: str) -> None:
    """Refuse a SciPy sparse array, whose unstored entries could mean either 0 or no entry."""
    sparse = sys.modules.get("scipy.sparse")
    if sparse and sparse.issparse(vector):
        raise InputError(
            f"{name} is a SciPy sparse array, whose unstored entries are zeros and not missing; "
            "if zeros are meant, pass its toarray(), flattened for a vector"
        )


def check_length(vector: Any, name: str) -> None:
    """Raise `LimitError` if the vector has a length, and that exceeds the limit."""
    if isinstance(vector, range):  # its len() overflows from 2**63
        exceeds_limit = bool(vector[MAX_LENGTH:])
    else:
        exceeds_limit = isinstance(vector, Sized) and len(vector) > MAX_LENGTH
    if exceeds_limit:
        raise LimitError(f"{name} is longer than the limit of {MAX_LENGTH:,} entries")


def _wrong_infinity(absent: float) -> InputError:
    return _WrongInfinity(f"{-absent:+} is not allowed here")


def _from_doubles(doubles: Array, name: str, absent: float) -> ExactVector:
    """Wrap an array of doubles, and refuse NaN and the wrong infinity."""
    if np.isfinite(doubles).all():
        return DoubleVector((doubles,), None, absent)
    missing = doubles == absent
    refused = ~np.isfinite(doubles) & ~missing
    if refused.any():
        index = int(refused.argmax())
        with naming(f"{name}[{index}]"):
            to_exact(doubles[index])  # raises for NaN
            raise _wrong_infinity(absent)
    return DoubleVector((np.where(missing, 0.0, doubles),), missing, absent)


def _from_mixed(entries: list[Any], name: str, absent: float) -> ExactVector:
    """Convert entries of any types, one at a time."""
    # A sparse vector is mostly `absent`, and this passes over those entries cheaply.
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
    finite = {index: value for index, value in enumerate(values) if type(value) is not float}
    return _from_finite(finite, len(values), absent)


def _from_finite(finite: dict[int, Any], length: int, absent: float) -> ExactVector:
    """Put the finite entries, given by index, over their least common denominator."""
    denominator = 1
    for part in {value.denominator for value in finite.values()}:
        denominator = math.lcm(denominator, part)
        check_size(len(finite), denominator)
    if denominator >= SAFE:
        return FractionVector(finite, length, denominator, absent)
    missing = np.ones(length, bool)
    missing[np.fromiter(finite, np.int64, len(finite))] = False
    return ExactVector(numerators_over(denominator, finite, length), denominator, missing, absent)
