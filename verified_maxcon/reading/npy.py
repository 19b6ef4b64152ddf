"""NumPy's .npy format, with nothing unpickled and no size taken on trust."""

import io
import math
import tokenize
from dataclasses import replace

import numpy as np

from ..errors import InputError
from ..exact import Array, as_vector
from .cells import Values
from .codes import nearest_double, numeric_codes
from .options import Options

MAGIC = b"\x93NUMPY"
MOST_AXES = 64  # NumPy's own limit


def read_npy(name: str, content: bytes, options: Options) -> Values:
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
    file, formats = io.BytesIO(content), np.lib.format
    try:
        # Version 3 differs from 2 only in the encoding of field names.
        readers = {
            1: formats.read_array_header_1_0,
            **dict.fromkeys((2, 3), formats.read_array_header_2_0),
        }
        shape, by_columns, dtype = readers[formats.read_magic(file)[0]](file)
    except (ValueError, KeyError, TypeError, SyntaxError, RecursionError, tokenize.TokenError):
        raise InputError(f"{name}: the .npy header is damaged") from None
    if dtype.hasobject:
        raise InputError(
            f"{name}: the array holds pickled objects, which are never loaded; save it as text"
        )
    count, held = math.prod(shape), len(content) - file.tell()
    if min(shape, default=0) < 0 or count * dtype.itemsize != held:
        raise InputError(
            f"{name}: the header gives shape {shape} of {dtype}, but {held:,} bytes follow it"
        )
    if not held:
        raise InputError(f"{name}: there are no values")
    if len(shape) > MOST_AXES or dtype.shape:
        raise InputError(f"{name}: the .npy header is damaged")
    return np.frombuffer(content, dtype, count, file.tell()).reshape(
        shape, order="F" if by_columns else "C"
    )


def _column(name: str, array: Array, options: Options) -> Array:
    column, fields = options.column, array.dtype.names
    if fields:
        folded = [field.strip().casefold() for field in fields]
        if isinstance(column, str) and folded.count(column.strip().casefold()) == 1:
            column = fields[folded.index(column.strip().casefold())]
        elif column is not None and not isinstance(column, str) and column <= len(fields):
            column = fields[column - 1]
        if column not in fields:
            raise InputError(
                f"{name}: choose one of the fields with --column: {', '.join(map(repr, fields))}"
            )
        return _column(name, array[column], Options())
    if (
        array.ndim < 2
        or array.shape[1] == 1
        or (len(array) == 1 and (column is None or options.shared))
    ):
        options.expect_plain_list(name)
        return array.ravel()
    if column is None or isinstance(column, str) or column > array.shape[1]:
        raise InputError(
            f"{name}: the array has {array.shape[1]} columns; choose one by number with --column, "
            "or give --nd to conv or check for the whole array"
        )
    return array[:, column - 1]
