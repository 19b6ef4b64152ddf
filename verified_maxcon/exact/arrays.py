"""Turn a user's array, or nested lists, into an exact array."""

import itertools
import math
import re
from collections.abc import Iterable, Mapping, Sequence, Set
from dataclasses import dataclass

import numpy as np

from ..errors import InputError, LimitError
from .conversion import as_vector, no_entry_remedy, refuse_scipy_sparse
from .gaps import GapError, advising, column_as_list
from .text import Exact
from .vectors import MAX_LENGTH, Array, ExactVector

Shape = tuple[int, ...]
Position = tuple[int, ...]

MAX_AXES = 64  # NumPy's own limit


@dataclass(frozen=True, eq=False)
class ExactArray:
    """The entries of an array, with the last axis varying fastest."""

    shape: Shape
    entries: ExactVector

    def __getitem__(self, position: Position) -> Exact:
        return self.entries[int(np.ravel_multi_index(position, self.shape))]


class HoldsExactArray:
    """The base of results that can be passed on as arrays without being converted."""

    _array: ExactArray


def position_of(index: int, shape: Shape) -> Position:
    """Return the position of the entry that comes at `index` when the last axis varies fastest."""
    return tuple(int(coordinate) for coordinate in np.unravel_index(index, shape))


def subscript(name: str, position: Sequence[int]) -> str:
    """Write an entry as NumPy would index it, such as `a[2, 0]`."""
    return f"{name}[{', '.join(map(str, position))}]" if position else name


def as_array(array: object, name: str, absent: float) -> ExactArray:
    """Copy a user's array exactly. `absent` is the infinity that means no entry."""
    with advising(no_entry_remedy(absent)):
        shape, entries = shape_and_entries(array, name)
    try:
        return ExactArray(shape, as_vector(entries, name, absent))
    except (InputError, LimitError) as error:
        # The message names an entry by its index in the flat list. The user knows its position.
        message = str(error)
        flat_entry = re.match(rf"{re.escape(name)}\[(\d+)\]", message)
        if flat_entry is None:
            raise
        position = position_of(int(flat_entry[1]), shape)
        complaint = message[flat_entry.end() :]
        raise type(error)(subscript(name, position) + complaint) from None


def shape_and_entries(array: object, name: str) -> tuple[Shape, ExactVector | Array | list[object]]:
    """Return the shape of a rectangular array, and its unconverted entries in one flat sequence."""
    if isinstance(array, HoldsExactArray):
        array = array._array
    if isinstance(array, ExactArray):
        return array.shape, array.entries
    if isinstance(array, ExactVector):
        return (len(array),), array
    refuse_scipy_sparse(array, name)
    if not _is_nested(array):
        raise InputError(f"{name} must be an array or nested lists, not {type(array).__name__}")
    if not hasattr(array, "__array__"):
        return _flattened(array, name)
    converted = _ndarray(array, name, ())
    check_shape(converted.shape, name)
    return converted.shape, converted.reshape(-1)


def has_rows(value: object) -> bool:
    """Tell whether a value is an array that may have several axes, without consuming it."""
    if isinstance(value, ExactArray | HoldsExactArray) or getattr(value, "ndim", 0) > 1:
        return True
    return isinstance(value, list | tuple) and len(value) > 0 and _is_nested(value[0])


def check_shape(shape: Shape, name: str) -> None:
    """Refuse an array with no entries, or with too many."""
    if not shape:
        raise InputError(f"{name} has no axes; it needs at least one")
    if 0 in shape:
        raise InputError(
            f"axis {shape.index(0)} of {name} is empty; every axis needs at least one entry"
        )
    if math.prod(shape) > MAX_LENGTH:
        raise LimitError(
            f"{name} has shape {shape}, which exceeds the limit of {MAX_LENGTH:,} entries"
        )


def _is_nested(value: object) -> bool:
    """Tell whether a value holds entries, as opposed to being one."""
    if isinstance(value, str | bytes | Mapping | Set) or getattr(value, "ndim", None) == 0:
        return False
    if isinstance(value, Iterable):
        return True
    # A single number may offer `__array__` too, as mpmath's does.
    return hasattr(value, "__array__") and np.asarray(value).ndim > 0


def _ndarray(array: object, name: str, position: Position) -> Array:
    """Convert something that NumPy understands, without losing a mask or a digit."""
    if isinstance(array, np.ma.MaskedArray) and np.ma.is_masked(array):
        masked = position_of(int(np.ma.getmaskarray(array).argmax()), array.shape)
        raise GapError(f"{subscript(name, position + masked)} is masked")
    column = column_as_list(array)
    if column is not None:
        return np.array(column, object)
    # NumPy would turn the nulls of a Polars frame into NaN.
    if hasattr(array, "rows") and hasattr(array, "null_count") and any(array.null_count().row(0)):
        return np.array(array.rows(), object)
    # NumPy would round the integer columns of a data frame that also has columns of floats.
    if _has_columns_of_several_types(array):
        if hasattr(array, "rows"):  # Polars
            return np.array(array.rows(), object)
        if hasattr(array, "astype"):  # pandas
            return np.asarray(array.astype(object))
    return np.asarray(array)


def _has_columns_of_several_types(array: object) -> bool:
    if not hasattr(array, "columns"):
        return False
    return len({str(dtype) for dtype in getattr(array, "dtypes", ())}) > 1


def _children(value: object, name: str, position: Position) -> Sequence[object]:
    """Return the items one level down."""
    if isinstance(value, list | tuple | range):
        return value
    if hasattr(value, "__array__"):
        return list(_ndarray(value, name, position))
    if hasattr(value, "tolist"):  # mpmath's matrix, which iterates over entries and not rows
        return value.tolist()
    assert isinstance(value, Iterable)
    return list(itertools.islice(value, MAX_LENGTH + 1))


def _flattened(array: object, name: str) -> tuple[Shape, list[object]]:
    """Flatten nested lists one axis at a time. NumPy would round their entries to one type."""
    shape: Shape = ()
    level = [array]  # all the items at one depth, with the last axis varying fastest
    while _is_nested(level[0]):
        if len(shape) == MAX_AXES:
            raise LimitError(f"{name} has more than the limit of {MAX_AXES} axes")
        # The first item sets the length of the next axis, and the others must agree with it.
        deeper = list(_children_within_limit(level[0], name, shape))
        length = len(deeper)
        origin = subscript(name, (0,) * len(shape))
        placed_items = zip(np.ndindex(shape), level, strict=True)
        for position, item in itertools.islice(placed_items, 1, None):
            if not _is_nested(item):
                raise _ragged(name, position, f"is not a list, but {origin} is")
            children = _children(item, name, position)
            if len(children) != length:
                raise _ragged(
                    name, position, f"has length {len(children)}, but {origin} has {length}"
                )
            deeper.extend(children)
        shape += (length,)
        level = deeper
    _refuse_lists_among(level, name, shape)
    return shape, level


def _children_within_limit(first: object, name: str, shape: Shape) -> Sequence[object]:
    """Return the children of a level's first item, whose number is the next axis's length."""
    children = _children(first, name, (0,) * len(shape))
    # A range can be too long for `len`.
    check_shape((*shape, len(children[: MAX_LENGTH + 1])), name)
    return children


def _refuse_lists_among(entries: list[object], name: str, shape: Shape) -> None:
    """Refuse nested lists that go deeper somewhere than at their first entry."""
    if set(map(type, entries)) <= {int, float}:
        return
    for index, entry in enumerate(entries):
        if _is_nested(entry):
            origin = subscript(name, (0,) * len(shape))
            raise _ragged(name, position_of(index, shape), f"is a list, but {origin} is not")


def _ragged(name: str, position: Position, difference: str) -> InputError:
    return InputError(f"{name} is ragged: {subscript(name, position)} {difference}")
