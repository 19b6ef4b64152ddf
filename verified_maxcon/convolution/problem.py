"""The integer max-plus problem that every rule works on, and what a rule returns."""

from dataclasses import dataclass, field
from typing import Any

import numpy as np

from ..exact import Array, Rational
from ..prooflog.steps import Range, Record

NO_PAIR = -1  # the value of an output with no finite pair
NO_WITNESS = -1

# With a span below this, no tilted sum leaves int64: each is under 32 * (span + 1) in size.
INT64_SPAN = 2**58


def storage_type(span: int) -> type:
    """Return the narrowest type that holds any sum of two entries, missing ones included."""
    return np.int32 if span < 2**30 - 1 else np.int64 if span < INT64_SPAN else object


def wide_type(array: Array) -> np.dtype[Any]:
    """Return the type in which entries may be scaled and tilted: int64, or Python integers if they are those."""
    return np.result_type(array.dtype, np.int64)


def filled(finite: Array, missing: Array | None, span: int) -> Array:
    """Put the finite entries in their places, and -(span + 1) in the missing ones."""
    if missing is None:
        return finite.astype(storage_type(span), copy=False)
    entries: Array = np.full(len(missing), -span - 1, storage_type(span))
    entries[~missing] = finite
    return entries


def clip_indices(outputs: Range, indices: Range, partners: int) -> Range:
    """Return the part of `indices` that pairs with one of `partners` entries to reach `outputs`."""
    return max(indices[0], outputs[0] - partners + 1), min(indices[1], outputs[1])


@dataclass(frozen=True, eq=False)
class Problem:
    """Outputs first, ..., first + count - 1 of the max-plus convolution of x and y.

    Finite entries are at least 0 and no sum of two exceeds `span`. A missing entry is -(span + 1), so that
    a pair is finite exactly when its sum is at least 0 (Lemma R1). A search settles only the outputs that are
    `wanted`, if that mask is given.
    """

    x: Array
    y: Array
    first: int
    count: int
    span: int
    wanted: Array | None = None

    @property
    def outputs(self) -> Range:
        return self.first, self.first + self.count

    @property
    def entry_bytes(self) -> int:
        return 48 + self.span.bit_length() // 7 if self.x.dtype == object else 8

    def terms(self, outputs: Array) -> Array:
        """Return the number of pairs, finite or not, behind each of `outputs`."""
        return np.minimum(outputs + 1, len(self.x)) - np.maximum(outputs - len(self.y) + 1, 0)

    def pairs(self) -> int:
        """Return the number of pairs behind all the outputs, by inclusion and exclusion of triangles."""
        n, m = len(self.x), len(self.y)

        def before(stop: int) -> int:
            sides = [max(0, stop - cut) for cut in (0, n, m, n + m)]
            return sum(
                sign * side * (side + 1) // 2
                for sign, side in zip((1, -1, -1, 1), sides, strict=True)
            )

        return before(self.outputs[1]) - before(self.outputs[0])

    def part(self, outputs: Range, indices: Range | None = None) -> "Part":
        """Cut out some outputs, over all indices or some, with only the entries that they need."""
        start, stop = clip_indices(outputs, indices or (0, len(self.x)), len(self.y))
        outputs = max(outputs[0], start), min(outputs[1], stop + len(self.y) - 1)
        low, high = max(0, outputs[0] - stop + 1), outputs[1] - start
        first, count = outputs[0] - start - low, outputs[1] - outputs[0]
        wanted = None if self.wanted is None else self.wanted[outputs[0] - self.first :][:count]
        return Part(
            Problem(self.x[start:stop], self.y[low:high], first, count, self.span, wanted),
            start + low,
            start,
        )


@dataclass(frozen=True, eq=False)
class Part:
    """A smaller problem, and what to add to its outputs' and indices' numbers to get the larger one's."""

    problem: Problem
    output_shift: int
    index_shift: int


@dataclass(eq=False)
class Solution:
    """The best sums found for a problem's outputs, an index of x for each where known, and the steps."""

    values: Array
    witnesses: Array
    records: list[Record] = field(default_factory=list)
    drift: Rational = 0  # the steps are about the problem with this slope removed

    @classmethod
    def empty(cls, problem: Problem) -> "Solution":
        values = np.full(problem.count, NO_PAIR, problem.x.dtype)
        return cls(values, np.full(problem.count, NO_WITNESS, np.int32))

    def absorb(self, problem: Problem, part: Part, found: "Solution") -> None:
        """Take in the solution of a part of `problem`."""
        start = part.problem.first + part.output_shift - problem.first
        values = self.values[start : start + len(found.values)]
        witnesses = self.witnesses[start : start + len(found.values)]
        known = found.witnesses != NO_WITNESS
        better = (found.values > values) | (known & (found.values == values))
        np.copyto(
            witnesses, np.where(known, found.witnesses + part.index_shift, NO_WITNESS), where=better
        )
        np.maximum(values, found.values, out=values)
        self.records += [
            record.moved(part.output_shift, part.index_shift) for record in found.records
        ]
