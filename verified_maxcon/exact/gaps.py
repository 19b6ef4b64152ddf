"""The ways in which Python and its data libraries mark a value that is not there."""

import contextlib
import math
import sys
from collections.abc import Iterator
from decimal import Decimal
from typing import Any

import numpy as np

from ..errors import InputError


class GapError(InputError):
    """A number was needed, and a marker of missing data was found."""


@contextlib.contextmanager
def advising(remedy: str) -> Iterator[None]:
    """Add a remedy to the refusal of a gap. Only the caller knows what its operation accepts."""
    try:
        yield
    except GapError as error:
        raise InputError(f"{error}; {remedy}") from None


def gap_name(value: Any) -> str | None:
    """Return what to call the value if it marks missing data, and otherwise None."""
    if value is None:
        return "None"
    if value is np.ma.masked:
        return "a masked entry"
    if isinstance(value, float | np.floating):
        return "NaN" if math.isnan(value) else None
    if isinstance(value, Decimal):
        return "NaN" if value.is_nan() else None
    # A library that was never imported cannot have made the value.
    pandas = sys.modules.get("pandas")
    if pandas and value is pandas.NA:
        return "pandas.NA"
    return None


def column_as_list(vector: Any) -> list[Any] | None:
    """Return the entries of a column that `numpy.asarray` would change, and otherwise None.

    `numpy.asarray` drops a mask. It turns a null into NaN, and rounds the integers beside it to
    doubles. It cannot convert the 128-bit integers of polars.
    """
    library = type(vector).__module__.partition(".")[0]
    if library == "polars" and hasattr(vector, "to_list"):
        is_wide = str(vector.dtype) in ("Int128", "UInt128")
        return vector.to_list() if is_wide or vector.null_count() else None
    if library == "pyarrow" and hasattr(vector, "null_count") and vector.null_count:
        return vector.to_pylist()
    if library == "pandas" and getattr(vector, "ndim", 0) == 1:
        is_nullable = not isinstance(vector.dtype, np.dtype)
        return vector.tolist() if is_nullable and vector.isna().any() else None
    # Testing the class first spares an ordinary array the import of numpy.ma.
    is_array_subclass = np.ndarray in type(vector).__mro__[1:]
    if is_array_subclass and vector.ndim == 1 and np.ma.is_masked(vector):
        entries = list(np.asarray(vector))
        for index in np.flatnonzero(vector.mask).tolist():
            entries[index] = np.ma.masked
        return entries
    return None
