"""How a problem's entries are stored: as int32, int64, rows of limbs, or Python integers.

NumPy can slice and permute an array of limbs, but only the compiled kernels can add them. The
functions here give the rest of the solver what little else it needs from any of the four.
"""

from typing import Any

import numpy as np

from ..exact import Array

# The *span* of a problem is its greatest sum. Each type leaves room for the numbers that the
# kernels make from the entries: twice the span in int32, and 32 times it in the others. With
# the sign, that is six spare bits.
INT32_SPAN = 2**30 - 1
INT64_SPAN = 2**58
LIMB_COUNTS = 2, 4, 12, 34  # The last holds any sum of doubles.
SPARE_BITS = 6
OUTLINE_BITS = 52  # so that a double holds them exactly


def storage_type(span: int) -> np.dtype[Any]:
    """Return the narrowest type in which NumPy can work on entries with this span."""
    if span < INT32_SPAN:
        return np.dtype(np.int32)
    return np.dtype(np.int64 if span < INT64_SPAN else object)


def limb_type(span: int) -> np.dtype[Any] | None:
    """Return the shortest rows of limbs for this span, or None if all are too short."""
    for count in LIMB_COUNTS:
        if span.bit_length() + SPARE_BITS <= 64 * count:
            return np.dtype([("limbs", "<u8", (count,))], align=True)
    return None


def has_limbs(dtype: np.dtype[Any]) -> bool:
    return dtype.names is not None


def is_machine_integer(dtype: np.dtype[Any]) -> bool:
    return dtype.kind == "i"


def wide_type(dtype: np.dtype[Any]) -> np.dtype[Any]:
    """Return the type in which entries are scaled and tilted."""
    return np.dtype(np.int64) if is_machine_integer(dtype) else dtype


def stored(integers: Array, dtype: np.dtype[Any]) -> Array:
    """Return integers, which must fit, in one of the four types."""
    if not has_limbs(dtype):
        return integers.astype(dtype, copy=False)
    size = dtype.itemsize
    rows = [integer.to_bytes(size, "little", signed=True) for integer in integers.tolist()]
    return np.frombuffer(bytearray().join(rows), dtype)


def repeated(integer: int, count: int, dtype: np.dtype[Any]) -> Array:
    """Return an array with one integer in every place."""
    if has_limbs(dtype):
        return np.repeat(stored(np.array([integer], object), dtype), count)
    return np.full(count, integer, dtype)


def as_numbers(entries: Array) -> Array:
    """Return entries in a type that NumPy can add and compare."""
    if not has_limbs(entries.dtype):
        return entries
    data = entries.tobytes()
    size = entries.itemsize
    rows = (data[start : start + size] for start in range(0, len(data), size))
    return np.array([int.from_bytes(row, "little", signed=True) for row in rows], object)


def is_finite(entries: Array) -> Array:
    """Tell which entries, or sums, are not missing."""
    if has_limbs(entries.dtype):
        return entries["limbs"][:, -1].astype(np.int64) >= 0
    return entries >= 0


def outline(entries: Array, span: int) -> Array:
    """Return the entries over a power of two, as machine integers that only guide a choice."""
    if is_machine_integer(entries.dtype):
        return entries
    shift = max(0, span.bit_length() - OUTLINE_BITS)
    if not has_limbs(entries.dtype):
        return (entries >> shift).astype(np.int64)
    place, bits = divmod(shift, 64)
    limbs = entries["limbs"]
    leading = limbs[:, place] >> np.uint64(bits)
    if bits and place + 1 < limbs.shape[1]:
        leading |= limbs[:, place + 1] << np.uint64(64 - bits)
    return np.where(is_finite(entries), leading.astype(np.int64), -1)


def extremes(finite: Array) -> tuple[int, int]:
    """Return the least and the greatest of some finite entries, or zeros if there is none."""
    if not len(finite):
        return 0, 0
    return int(finite.min()), int(finite.max())


def with_missing(finite: Array, missing: Array | None, span: int) -> Array:
    """Put the finite entries in their places, and -(span + 1) in the missing ones."""
    if missing is None:
        return finite
    entries = repeated(-span - 1, len(missing), finite.dtype)
    entries[~missing] = finite
    return entries
