"""Fit the work to the memory that the user allows and the machine has. GMP and FLINT abort without it."""

import dataclasses
import functools
import importlib
from dataclasses import dataclass

import numpy as np

from ...errors import LimitError
from ...machine import NEGLIGIBLE, address_space, available, cores
from ..problem import Problem
from ..product.multiply import PEAK_BYTES_PER_BIT
from .costs import Tuning

THREAD_ADDRESS_SPACE = 2**28  # reserved for a thread's stack and heap
KEPT_ENTRY_BYTES = 160
TWIST_ENTRY_BYTES = 128
SCRATCH_ARRAYS = 24


def _room_beside_flint() -> int | None:
    try:
        importlib.import_module("flint")
    except ImportError as error:
        raise LimitError(
            f"FLINT could not be loaded under this process's cap on memory: {error}"
        ) from None
    return address_space()


@functools.cache
def keep_scratch_mapped() -> None:
    """Free one large, untouched block. glibc then reuses smaller ones, instead of faulting in new pages for each."""
    np.empty(2**25 - 2**16, np.uint8)


@dataclass(frozen=True)
class Budget:
    """The bytes left after the vectors themselves, and the threads and sizes that fit in them."""

    spare: int
    threads: int
    tuning: Tuning


def plan_memory(problem: Problem, tuning: Tuning, limit: int | None, *, ask: bool) -> Budget:
    """Share out the memory. Without `ask`, the caller makes no product and a small need is taken as met."""
    entries, size = len(problem.x) + len(problem.y), problem.entry_bytes
    # The inputs as given and as normalised; the outputs in both forms, and their witnesses.
    fixed = 2 * size * entries + (2 * size + 8) * problem.count
    # A search pads, reverses and scales the vectors, and holds some rows as long as its strip.
    each = 3 * size * entries + 16 * size * min(
        problem.count, max(tuning.least_strip, problem.count // 8)
    )
    if limit is None and not ask and fixed + each < NEGLIGIBLE:
        return Budget(NEGLIGIBLE, 1, tuning)
    room, threads = address_space(), cores()
    if ask and room is not None:
        room = _room_beside_flint()
    allowed = available() * 3 // 4 if limit is None else limit
    if room is not None:
        threads = max(1, min(threads, room // (4 * THREAD_ADDRESS_SPACE)))
        allowed = min(allowed, (room - (threads - 1) * THREAD_ADDRESS_SPACE) * 3 // 4)
    least_scratch = SCRATCH_ARRAYS * 2**12
    if allowed < fixed + each + least_scratch:
        source = "memory_limit is" if allowed == limit else "the memory available is"
        raise LimitError(
            f"this convolution needs {fixed + each + least_scratch:,} bytes, and {source} {max(allowed, 0):,}"
        )
    spare = allowed - fixed
    if spare > THREAD_ADDRESS_SPACE:
        keep_scratch_mapped()
    threads = max(1, min(threads, spare // (2 * each + least_scratch)))
    scratch = spare // threads - each
    fitted = dataclasses.replace(
        tuning,
        chunk_bytes=min(tuning.chunk_bytes, scratch // SCRATCH_ARRAYS),
        most_kept=min(tuning.most_kept, scratch // (KEPT_ENTRY_BYTES + 4 * size)),
        product_bits=min(tuning.product_bits, int(spare * 3 // 4 / PEAK_BYTES_PER_BIT)),
    )
    return Budget(spare, threads, fitted)


def twist_fits(problem: Problem, budget: Budget) -> bool:
    """Tell whether there is room for the renumbered vectors, which are longer, and for searching them."""
    return budget.spare > (TWIST_ENTRY_BYTES + 96 * budget.threads) * (
        len(problem.x) + len(problem.y)
    )
