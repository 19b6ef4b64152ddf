"""Convolutions whose proof is null, computed from the definition (Lemma F9)."""

import math
from collections.abc import Sequence

import numpy as np

from ... import checker
from ...exact import Array, ExactVector, SparseVector
from ...machine import require_memory
from ...progress import progress_bar
from .tasks import Resources
from .vectors import INT64_LIMIT, finite

INT32_LIMIT = 2**31
# In two limbs, a number is high * 2**LOW_BITS + low. Each has room for a sum or a difference.
LOW_BITS = 62
LOW_MASK = 2**LOW_BITS - 1
TWO_LIMB_LIMIT = 2 ** (LOW_BITS + 61)
# A stage loops over one factor's finite entries. If the vector has more than this many, the total
# so far is counted too, and the loop goes over whichever has fewer.
FEW_ENTRIES = 16
# For the limit on work: the cost of starting a loop, and the short sums that make one unit.
LOOP_UNITS = 100
SUMS_PER_UNIT = 32
LONG_SUM_UNITS = 2
ARRAYS = 4  # that are held at a time, each as long as the outputs
OBJECT_BYTES = 40  # of a Python integer and its pointer, besides its digits

Entries = tuple[Array, list[int]]  # the indices of a vector's finite entries, and their values


def convolve_directly(
    vectors: Sequence[ExactVector], size: int, sign: int, resources: Resources
) -> ExactVector:
    """Convolve some vectors in turn, keeping at most `size` outputs. `sign` is -1 for a minimum."""
    scale = math.lcm(*{vector.denominator for vector in vectors})
    stages = [_entries(vector, size, scale, sign) for vector in vectors]
    # A finite sum is at least -reach, and a sum with the filler in it is below that.
    reach = sum(max(map(abs, values), default=0) for _, values in stages)
    filler = -2 * reach - 1
    dtype = _type_for(3 * reach + 1)
    entry_bytes = OBJECT_BYTES + reach.bit_length() // 7 if dtype is object else 8
    require_memory(ARRAYS * size * entry_bytes, "checking the stages", resources.memory_limit)

    # Sums of doubles seldom fit in one limb, and nearly always in two.
    in_two_limbs = dtype is object and 3 * reach + 1 < TWO_LIMB_LIMIT
    pack = _split if in_two_limbs else np.asarray
    unpack = _joined if in_two_limbs else np.asarray
    stage = _stage_in_two_limbs if in_two_limbs else _stage

    packed = pack(_dense(stages[0], min(size, len(vectors[0])), filler, dtype))
    later = zip(vectors[1:], stages[1:], strict=True)
    with progress_bar(later, len(vectors) - 1, resources.progress, "check") as counted:
        for vector, entries in counted:
            length = min(size, packed.shape[-1] + len(vector) - 1)
            if len(entries[1]) > FEW_ENTRIES:
                total = unpack(packed)
                indices = np.flatnonzero(total >= -reach)
                if len(indices) < len(entries[1]):
                    packed = pack(_dense(entries, min(size, len(vector)), filler, dtype))
                    entries = indices, total[indices].tolist()
            checker.spend((len(entries[1]) + 1) * _loop_units(length, reach, dtype))
            packed = stage(packed, entries, length, filler)

    total = unpack(packed)
    missing = total < -reach
    total[missing] = 0
    if dtype is not object:
        total = total.astype(np.int64)
    return ExactVector(total * sign, scale, missing, -sign * math.inf)


def _type_for(bound: int) -> type:
    """Return the narrowest type that holds every number up to `bound` in size."""
    if bound < INT32_LIMIT:
        return np.int32
    return np.int64 if bound < INT64_LIMIT else object


def _loop_units(length: int, reach: int, dtype: type) -> int:
    """Return the work of adding one entry to `length` others."""
    if dtype is object:
        return LOOP_UNITS + length * (LONG_SUM_UNITS + reach.bit_length() // checker.BITS_PER_UNIT)
    return LOOP_UNITS + length // SUMS_PER_UNIT


def _entries(vector: ExactVector, size: int, scale: int, sign: int) -> Entries:
    """Return the finite entries before index `size`, times `scale` and `sign`."""
    if isinstance(vector, SparseVector):
        indices = vector.indices
        integers = vector.entries.numerators
    else:
        indices = finite(vector, np.arange(len(vector)))
        integers = finite(vector, vector.numerators)
    count = int(indices.searchsorted(size))
    factor = sign * (scale // vector.denominator)
    return indices[:count], [factor * value for value in integers[:count].tolist()]


def _dense(entries: Entries, length: int, filler: int, dtype: type) -> Array:
    """Return a vector that has these entries, and the filler everywhere else."""
    vector: Array = np.full(length, filler, dtype)
    vector[entries[0]] = entries[1]
    return vector


def _stage(total: Array, entries: Entries, length: int, filler: int) -> Array:
    """Return the first `length` outputs of the max-plus convolution."""
    best = np.full(length, filler, total.dtype)
    sums = np.empty_like(total)
    for index, value in zip(entries[0].tolist(), entries[1], strict=True):
        target = best[index : index + len(total)]
        count = len(target)
        candidates = np.add(total[:count], value, out=sums[:count]) if value else total[:count]
        np.maximum(target, candidates, out=target)
    return best


def _split(integers: Array) -> Array:
    """Return a table whose two rows are the high and the low limbs."""
    return np.array([integers >> LOW_BITS, integers & LOW_MASK], np.int64)


def _joined(limbs: Array) -> Array:
    """Undo `_split`."""
    high, low = limbs.astype(object)
    return (high << LOW_BITS) + low


def _stage_in_two_limbs(total: Array, entries: Entries, length: int, filler: int) -> Array:
    """Do what `_stage` does, on the tables that `_split` makes."""
    best = np.empty((2, length), np.int64)
    best[0] = filler >> LOW_BITS
    best[1] = filler & LOW_MASK
    for index, value in zip(entries[0].tolist(), entries[1], strict=True):
        best_high, best_low = best[:, index : index + total.shape[1]]
        count = len(best_high)
        low = total[1, :count] + (value & LOW_MASK)
        high = total[0, :count] + (value >> LOW_BITS)
        high += low >> LOW_BITS
        low &= LOW_MASK
        # A sum is at least the best if its high limb is, after any borrow from the low limbs.
        is_better = high - (low < best_low) >= best_high
        np.copyto(best_high, high, where=is_better)
        np.copyto(best_low, low, where=is_better)
    return best
