"""A vector that is given, kept and saved as its finite entries only."""

import math
import operator
import reprlib
from collections.abc import Mapping
from functools import cached_property
from typing import Any

import numpy as np

from ..errors import InputError, LimitError
from .conversion import from_exact, refuse_scipy_sparse
from .gaps import advising
from .scalars import naming, to_exact
from .text import Exact
from .vectors import MAX_LENGTH, Array, ExactVector


class SparseVector(ExactVector):
    """Entry indices[r] is entries[r], and every other one of `length` entries is missing.

    The indices are int64, increasing, and below `length`. `entries` has none missing, and may be
    empty. The arrays of an ordinary vector are made only if they are asked for.
    """

    def __init__(self, length: int, indices: Array, entries: ExactVector, absent: float) -> None:
        self.length = length
        self.indices = indices
        self.entries = entries
        self.absent = absent

    @cached_property
    def numerators(self) -> Array:
        numerators = np.zeros(self.length, self.entries.numerators.dtype)
        numerators[self.indices] = self.entries.numerators
        return numerators

    @property
    def denominator(self) -> int:
        return self.entries.denominator

    @cached_property
    def missing(self) -> Array | None:  # type: ignore[override]
        if len(self.indices) == self.length:
            return None
        missing = np.ones(self.length, bool)
        missing[self.indices] = False
        return missing

    @property
    def finite_count(self) -> int:
        return len(self.indices)

    def __len__(self) -> int:
        return self.length

    def __getitem__(self, index: Any) -> Any:
        chosen = range(self.length)[index]
        if isinstance(chosen, int):
            rank = int(np.searchsorted(self.indices, chosen))
            is_given = rank < len(self.indices) and self.indices[rank] == chosen
            return self.entries[rank] if is_given else self.absent
        if chosen.step != 1:
            return super().__getitem__(index)
        first_rank, stop_rank = np.searchsorted(self.indices, [chosen.start, chosen.stop])
        ranks = slice(first_rank, stop_rank)
        indices = self.indices[ranks] - chosen.start
        return SparseVector(len(chosen), indices, self.entries[ranks], self.absent)


def as_sparse_vector(
    mapping: Mapping[Any, Any], name: str, absent: float = -math.inf
) -> SparseVector:
    """Copy a user's mapping from index to value. The vector ends at its greatest index."""
    refuse_scipy_sparse(mapping, name)  # one of its formats is a mapping
    if not mapping:
        raise InputError(f"{name} is empty; it needs at least one entry")
    given: dict[int, Exact] = {}
    for key, value in mapping.items():
        index = _index(key, name)
        with advising("leave out a missing entry"), naming(f"{name}[{index}]"):
            given[index] = to_exact(value)
            if given[index] == -absent:
                raise InputError(f"{-absent:+} is not allowed here; leave out a missing entry")
    indices = sorted(index for index, value in given.items() if value != absent)
    with naming(name):
        entries = from_exact([given[index] for index in indices], absent)
    return SparseVector(max(given) + 1, np.array(indices, np.int64), entries, absent)


def _index(key: Any, name: str) -> int:
    """Return a mapping's key as an index, or refuse it."""
    try:
        index = operator.index(key)
    except TypeError:
        raise InputError(f"{name} has the key {reprlib.repr(key)}; an index is an int") from None
    if index < 0:
        raise InputError(f"{name} has a negative index; indices start at 0")
    if index >= MAX_LENGTH:
        raise LimitError(f"{name} is longer than the limit of {MAX_LENGTH:,} entries")
    return index
