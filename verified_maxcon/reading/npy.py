"""NumPy's .npy format, with nothing unpickled and no size taken on trust."""

import io
import math
import tokenize
from dataclasses import replace

import numpy as np

from ..errors import InputError
from ..exact import Array, as_vector
from ..exact.arrays import MAX_AXES
from .cells import Values
from .codes import nearest_double, numeric_codes
from .options import Column, Options

MAGIC = b"\x93NUMPY"
_BYTES_PER_VALUE = 24  # it is widened to 64 bits, and then indexed and copied for the summary
_HEADER_READERS = {
    1: np.lib.format.read_array_header_1_0,
    2: np.lib.format.read_array_header_2_0,
    3: np.lib.format.read_array_header_2_0,  # it differs only in the encoding of field names
}


def read_npy(name: str, content: bytes, options: Options) -> Values:
    """Read a vector, or one column or field of a table."""
    if options.lines:
        raise InputError(f"{name}: a .npy file has no lines to choose from")
    if options.time:
        raise InputError(f"{name}: --time does not apply to a .npy file")
    array = _array(name, content)
    if array.ndim > 2:
        raise InputError(
            f"{name}: the array has shape {array.shape}; a vector or a table is needed, "
            "unless the command has --nd"
        )
    array = _numeric(name, _column(name, array, options))
    options.require_room(name, len(content) + _BYTES_PER_VALUE * array.size)
    if array.dtype.kind != "f":
        return Values(name, as_vector(array, name))
    # A code such as -999.9 is in the array as the nearest value that its type has.
    with np.errstate(over="ignore"):
        codes = np.array([nearest_double(code) for code in numeric_codes(options)], array.dtype)
    gaps = np.isnan(array) | np.isin(array, codes)
    infinite = np.isinf(array) & ~gaps
    finite = as_vector(np.where(infinite | gaps, 0, array), name)
    values = Values(name, finite, signs=np.sign(np.where(infinite, array, 0)))
    if not gaps.any():
        return values
    return replace(values, gaps=gaps, first_gap=str(array[gaps.argmax()]).replace("nan", "NaN"))


def read_npy_array(name: str, content: str | bytes) -> Array:
    """Return the numbers of a .npy file in their own shape, with any number of axes."""
    if not (isinstance(content, bytes) and content.startswith(MAGIC)):
        raise InputError(f"{name}: an array must be a .npy file, which numpy.save writes")
    return _numeric(name, _array(name, content))


def _numeric(name: str, array: Array) -> Array:
    if array.dtype.kind not in "biuf":
        raise InputError(
            f"{name}: the array holds {array.dtype}; integers or real numbers are needed"
        )
    return array


def _array(name: str, content: bytes) -> Array:
    """Return the array without copying it, once its header is known to match its bytes."""
    file = io.BytesIO(content)
    try:
        version, _ = np.lib.format.read_magic(file)
        shape, by_columns, dtype = _HEADER_READERS[version](file)
    except (ValueError, KeyError, TypeError, SyntaxError, RecursionError, tokenize.TokenError):
        raise InputError(f"{name}: the .npy header is damaged") from None
    if dtype.hasobject:
        raise InputError(
            f"{name}: the array holds pickled objects, which are never loaded; "
            "save it with a numeric dtype, or save a vector as text"
        )
    count = math.prod(shape)
    held = len(content) - file.tell()
    if min(shape, default=0) < 0 or count * dtype.itemsize != held:
        raise InputError(
            f"{name}: the header gives shape {shape} of {dtype}, but {held:,} bytes follow it"
        )
    if not held:
        raise InputError(f"{name}: there are no values")
    if len(shape) > MAX_AXES or dtype.shape:
        raise InputError(f"{name}: the .npy header is damaged")
    entries = np.frombuffer(content, dtype, count, file.tell())
    return entries.reshape(shape, order="F" if by_columns else "C")


def _column(name: str, array: Array, options: Options) -> Array:
    """Return the vector that the options choose from an array of at most two axes."""
    column = options.column
    if array.dtype.names:
        field = _field(name, array.dtype.names, column)
        return _column(name, array[field], Options())
    is_one_column = array.ndim < 2 or array.shape[1] == 1
    if is_one_column or (len(array) == 1 and (column is None or options.shared)):
        options.expect_plain_list(name)
        return array.ravel()
    if column is None or isinstance(column, str) or column > array.shape[1]:
        raise InputError(
            f"{name}: the array has {array.shape[1]} columns; choose one by number with --column, "
            "or give --nd to conv or check for the whole array"
        )
    return array[:, column - 1]


def _field(name: str, fields: tuple[str, ...], column: Column | None) -> str:
    """Return the field of a record array that has this name or number."""
    if isinstance(column, str):
        if column in fields:
            return column
        wanted = column.strip().casefold()
        similar = [field for field in fields if field.strip().casefold() == wanted]
        if len(similar) == 1:
            return similar[0]
    elif column is not None and column <= len(fields):
        return fields[column - 1]
    listing = ", ".join(map(repr, fields))
    raise InputError(f"{name}: choose one of the fields with --column: {listing}")
