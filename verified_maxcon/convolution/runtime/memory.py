"""Fit the work to the memory that the user allows and the machine has.

GMP and FLINT abort the process when it runs out, so the need is estimated before the work starts.
"""

import dataclasses
import functools
import importlib
from dataclasses import dataclass

import numpy as np

from ...errors import LimitError
from ...machine import NEGLIGIBLE, address_space, available, cores
from ..problem import Problem
from .costs import PEAK_BYTES_PER_BIT, Tuning

THREAD_ADDRESS_SPACE = 2**28  # reserved for a thread's stack and heap
KEPT_ENTRY_BYTES = 160  # for each entry that a window in NumPy sorts
SCRATCH_ARRAYS = 24  # that a NumPy kernel holds at once
LEAST_SCRATCH = SCRATCH_ARRAYS * 2**12
# For each entry of a twisted problem: the longer vectors and their places, and a thread's search.
TWIST_ENTRY_BYTES = 128
TWIST_THREAD_BYTES = 96


def _room_beside_flint() -> int | None:
    """Load FLINT, and return the address space that is left after it."""
    try:
        importlib.import_module("flint")
    except ImportError as error:
        raise LimitError(
            f"FLINT could not be loaded under this process's cap on memory: {error}"
        ) from None
    return address_space()


@functools.cache
def keep_scratch_mapped() -> None:
    """Free one large, untouched block. glibc then reuses smaller ones without new page faults."""
    np.empty(2**25 - 2**16, np.uint8)


@dataclass(frozen=True)
class Room:
    """The bytes left after the vectors themselves, and the threads and sizes that fit in them."""

    spare: int
    threads: int
    tuning: Tuning


def plan_memory(problem: Problem, tuning: Tuning, limit: int | None, *, for_product: bool) -> Room:
    """Share out the memory, or raise `LimitError` if even one thread's work does not fit."""
    entries = len(problem.x) + len(problem.y)
    size = problem.entry_bytes
    # The inputs as given and as normalised; the outputs in both forms, and their witnesses.
    shared = 2 * size * entries + (2 * size + 8) * problem.count
    # A search pads or narrows the vectors, and holds some rows as long as its strip.
    strip = min(problem.count, max(tuning.least_strip, problem.count // 8))
    per_thread = 3 * size * entries + 16 * size * strip
    if limit is None and not for_product and shared + per_thread < NEGLIGIBLE:
        # Asking the system would take longer than the work.
        return Room(NEGLIGIBLE, 1, tuning)

    threads = cores()
    addresses = address_space()
    if for_product and addresses is not None:
        addresses = _room_beside_flint()
    allowed = available() * 3 // 4 if limit is None else limit
    if addresses is not None:
        # Under a cap on address space, as from `ulimit -v`, each thread's reservation counts too.
        threads = max(1, min(threads, addresses // (4 * THREAD_ADDRESS_SPACE)))
        allowed = min(allowed, (addresses - (threads - 1) * THREAD_ADDRESS_SPACE) * 3 // 4)
    least = shared + per_thread + LEAST_SCRATCH
    if allowed < least:
        source = "memory_limit is" if allowed == limit else "the memory available is"
        raise LimitError(
            f"this convolution needs {least:,} bytes, and {source} {max(allowed, 0):,}"
        )

    spare = allowed - shared
    if spare > THREAD_ADDRESS_SPACE:
        keep_scratch_mapped()
    threads = max(1, min(threads, spare // (2 * per_thread + LEAST_SCRATCH)))
    scratch = spare // threads - per_thread
    fitted = dataclasses.replace(
        tuning,
        chunk_bytes=min(tuning.chunk_bytes, scratch // SCRATCH_ARRAYS),
        most_kept=min(tuning.most_kept, scratch // (KEPT_ENTRY_BYTES + 4 * size)),
        product_bits=min(tuning.product_bits, int(spare * 3 // 4 / PEAK_BYTES_PER_BIT)),
    )
    return Room(spare, threads, fitted)


def twist_fits(problem: Problem, room: Room) -> bool:
    """Tell whether there is room for the renumbered vectors, and for searching them."""
    entry_bytes = TWIST_ENTRY_BYTES + TWIST_THREAD_BYTES * room.threads
    entries = len(problem.x) + len(problem.y)
    return room.spare > entry_bytes * entries * problem.entry_bytes // 8
