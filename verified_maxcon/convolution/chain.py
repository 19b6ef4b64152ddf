"""Convolve one long vector with many in turn, each of which has only a few finite entries.

That is a knapsack. All the vectors are normalised together, once, so each stage is one short loop
over integers.
"""

import math
from collections.abc import Callable, Iterator, Sequence
from functools import cached_property

import numpy as np

from ..exact import Array, DoubleVector, ExactVector, Rational, SparseVector, integer_array
from ..exact.vectors import affine, check_size, integer_bytes
from ..machine import require_memory
from .entries import as_numbers, extremes, storage_type, stored, with_missing
from .kernels.backend import warn_once_if_not_compiled
from .kernels.vectors import convolve_few
from .long_numbers import limbs_for
from .runtime import costs

ARRAYS_HELD = 4  # as long as the outputs: the total before and after a stage, and in its last form


def _finite_entries(vector: ExactVector) -> dict[int, tuple[int, int]]:
    """Return each finite entry's index, with its numerator and denominator."""
    values: Sequence[Rational | float]
    if isinstance(vector, SparseVector):
        indices = vector.indices
        values = list(vector.entries)
    else:
        if vector.missing is None:
            indices = np.arange(len(vector))
        else:
            indices = np.flatnonzero(~vector.missing)
        if isinstance(vector, DoubleVector) and len(vector.terms) == 1:
            values = vector.terms[0][indices].tolist()
        else:
            values = [vector[index] for index in indices.tolist()]
    ratios = [value.as_integer_ratio() for value in values]
    return dict(zip(indices.tolist(), ratios, strict=True))


class Chain:
    """The first `count` outputs of `start` convolved with each of `vectors`.

    Every vector is scaled to integers, negated for a minimum, and lowered to a least entry of 0.
    A missing entry of the total is -(span + 1), and so stays negative through all the stages.
    """

    def __init__(
        self,
        start: ExactVector,
        vectors: Sequence[ExactVector],
        count: int,
        memory_limit: int | None,
        *,
        minimum: bool,
    ) -> None:
        self._sign = -1 if minimum else 1
        self._memory_limit = memory_limit
        items = [_finite_entries(vector) for vector in vectors]
        denominators = {below for item in items for _, below in item.values()}
        self._denominator = math.lcm(start.denominator, *denominators)
        check_size(count, self._denominator)

        self._offset = 0  # the sum of what each vector was lowered by
        self._span = 0  # the greatest sum of one lowered entry from each vector
        self._indices: list[Array] = []  # of each vector's finite entries
        self._lengths: list[int] = []  # of the total, after each vector
        lowered: list[int] = []
        length = len(start)
        for vector, item in zip(vectors, items, strict=True):
            length = min(count, length + len(vector) - 1)
            indices = [index for index in item if index < length]
            lowered += self._lowered([item[index] for index in indices])
            self._indices.append(np.array(indices, np.int32))
            self._lengths.append(length)

        finite = self._sign * start.over(self._denominator)
        if start.missing is not None:
            finite = finite[~start.missing]
        low, high = extremes(finite)
        self._offset += low
        self._span += high - low
        need = ARRAYS_HELD * length * integer_bytes(self._span.bit_length())
        require_memory(need, "this convolution", memory_limit)

        if len(lowered) * length >= costs.NUMPY.slow_pairs:
            warn_once_if_not_compiled()

        dtype = storage_type(self._span)
        if dtype.hasobject:
            dtype = limbs_for(self._span) or dtype
        self._start = with_missing(stored(finite - low, dtype), start.missing, self._span)
        self._entries = stored(np.array(lowered, object), dtype)

    def _lowered(self, ratios: list[tuple[int, int]]) -> list[int]:
        """Return one vector's normalised entries, and add its part to the offset and span."""
        entries = [self._sign * above * (self._denominator // below) for above, below in ratios]
        low = min(entries, default=0)
        self._offset += low
        self._span += max(entries, default=0) - low
        return [entry - low for entry in entries]

    def _stages(self) -> Iterator[tuple[Array, Array, int]]:
        """Yield each vector's indices and entries, and the length of the total after it."""
        used = 0
        for indices, length in zip(self._indices, self._lengths, strict=True):
            yield indices, self._entries[used : used + len(indices)], length
            used += len(indices)

    def outputs(self, after_stage: Callable[[], object]) -> ExactVector:
        """Run the stages, and return the last total in the user's terms."""
        total = self._start
        for indices, entries, length in self._stages():
            total = convolve_few(total, indices, entries, -self._span - 1, length)
            after_stage()
        total = integer_array(as_numbers(total))
        missing = total < 0
        numerators = affine(total, self._sign, self._sign * self._offset)
        numerators[missing] = 0
        return ExactVector(numerators, self._denominator, missing, -self._sign * math.inf)

    @cached_property
    def _ranks(self) -> list[Array]:
        """For each stage and output, the place of the best entry among the finite ones.

        The stages are run again for this, since most callers want only the values.
        """
        require_memory(sum(self._lengths), "finding the choices", self._memory_limit)
        missing = -self._span - 1
        all_ranks = []
        total = self._start
        for indices, entries, length in self._stages():
            best = convolve_few(total, indices, entries, missing, length)
            ranks = np.zeros(length, np.min_scalar_type(len(indices)))
            for rank in range(1, len(indices)):
                one = slice(rank, rank + 1)
                alone = convolve_few(total, indices[one], entries[one], missing, length)
                ranks[alone == best] = rank
            all_ranks.append(ranks)
            total = best
        return all_ranks

    def choices(self, output: int) -> list[int]:
        """Return the index taken from each vector for a finite output. The rest is from `start`."""
        chosen = []
        for indices, ranks in zip(self._indices[::-1], self._ranks[::-1], strict=True):
            chosen.append(int(indices[ranks[output]]))
            output -= chosen[-1]
        return chosen[::-1]
