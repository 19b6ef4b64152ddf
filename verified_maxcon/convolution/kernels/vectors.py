"""The two kernels that work on whole vectors, with no search around them."""

import numpy as np

from ...exact import Array
from .backend import compiled_class, runs_compiled
from .compiled import as_bytes
from .diagonals import shifted_maxima


def convolve_few(total: Array, indices: Array, entries: Array, missing: int, count: int) -> Array:
    """Return the first `count` outputs for `total` and a few entries, at int32 `indices`.

    `missing` is so low that it stays negative whatever entries are added to it.
    """
    if not runs_compiled(total.dtype):
        return shifted_maxima(total, indices, entries, missing, count)
    result = np.empty(count, total.dtype)
    kernel = compiled_class(total.dtype).convolve_few
    kernel(as_bytes(total), indices, as_bytes(entries), missing, as_bytes(result))
    return result


def doubles_as_limbs(doubles: Array, least: float, places: int, dtype: np.dtype) -> Array:
    """Return (doubles - least) * 2**places exactly. `DoubleVector.numerators` is its twin."""
    result = np.empty(len(doubles), dtype)
    compiled_class(dtype).scale_doubles(as_bytes(doubles), least, places, as_bytes(result))
    return result
