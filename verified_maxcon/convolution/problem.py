"""The integer max-plus problem that every rule works on, and what a rule returns."""

from dataclasses import dataclass, field

import numpy as np

from ..exact import Array, Rational
from ..prooflog.steps import Range, Record
from .entries import repeated

NO_PAIR = -1  # the value of an output with no finite pair
NO_WITNESS = -1


class TooManyTies(Exception):
    """Leading bits leave so many near-ties that a search on whole numbers would be faster."""


def clip_indices(outputs: Range, indices: Range, partners: int) -> Range:
    """Return the part of `indices` that pairs with one of `partners` entries to reach `outputs`."""
    return max(indices[0], outputs[0] - partners + 1), min(indices[1], outputs[1])


@dataclass(frozen=True, eq=False)
class Problem:
    """Outputs first, ..., first + count - 1 of the max-plus convolution of x and y.

    Finite entries are at least 0, and no sum of two exceeds `span`. A missing entry is
    -(span + 1), so that a pair is finite exactly when its sum is at least 0 (Lemma R1).

    A search settles only the outputs that are `wanted`, if that mask is given. If `slack` is not
    0, the entries are the leading bits of longer ones, and sums that close are near-ties (S2).
    """

    x: Array
    y: Array
    first: int
    count: int
    span: int
    wanted: Array | None = None
    slack: int = 0

    @property
    def outputs(self) -> Range:
        return self.first, self.first + self.count

    @property
    def entry_bytes(self) -> int:
        if self.x.dtype == object:
            # A pointer, an object's header, and four bytes for each thirty bits.
            return 48 + self.span.bit_length() // 7
        return max(8, self.x.itemsize)

    def terms(self, outputs: Array) -> Array:
        """Return the number of pairs, finite or not, behind each of `outputs`."""
        return np.minimum(outputs + 1, len(self.x)) - np.maximum(outputs - len(self.y) + 1, 0)

    def pairs(self) -> int:
        """Return the number of pairs behind all the outputs."""
        start, stop = self.outputs
        return self._pairs_before(stop) - self._pairs_before(start)

    def _pairs_before(self, output: int) -> int:
        def triangle(side: int) -> int:
            return side * (side + 1) // 2 if side > 0 else 0

        # Count every i + j < output, less those with i or j too large, plus those with both.
        rows = len(self.x)
        columns = len(self.y)
        too_large = triangle(output - rows) + triangle(output - columns)
        return triangle(output) - too_large + triangle(output - rows - columns)

    def part(self, outputs: Range, indices: Range | None = None) -> "Part":
        """Cut out some outputs, over all indices or some, with only the entries that they need."""
        x_start, x_stop = clip_indices(outputs, indices or (0, len(self.x)), len(self.y))
        start = max(outputs[0], x_start)
        stop = min(outputs[1], x_stop + len(self.y) - 1)
        y_start = max(0, start - x_stop + 1)
        y_stop = stop - x_start
        own = slice(start - self.first, stop - self.first)
        smaller = Problem(
            x=self.x[x_start:x_stop],
            y=self.y[y_start:y_stop],
            first=start - x_start - y_start,
            count=stop - start,
            span=self.span,
            wanted=None if self.wanted is None else self.wanted[own],
            slack=self.slack,
        )
        return Part(smaller, output_shift=x_start + y_start, index_shift=x_start)


@dataclass(frozen=True, eq=False)
class Part:
    """A smaller problem, and what to add to its outputs and indices to get the larger one's."""

    problem: Problem
    output_shift: int
    index_shift: int


@dataclass(eq=False)
class Solution:
    """The best sum for each output of a problem, an index of x for it where known, and the steps.

    Each array in `ties` has a row for each near-tie: the place of its output, and its index.
    """

    values: Array
    witnesses: Array
    records: list[Record] = field(default_factory=list)
    ties: list[Array] = field(default_factory=list)
    drift: Rational = 0  # the steps are about the problem with this slope removed

    @classmethod
    def empty(cls, problem: Problem) -> "Solution":
        values = repeated(NO_PAIR, problem.count, problem.x.dtype)
        return cls(values, np.full(problem.count, NO_WITNESS, np.int32))

    def absorb(self, problem: Problem, part: Part, found: "Solution") -> None:
        """Take in the solution of a part of `problem` that has all the pairs of its outputs."""
        own = self._take_records(problem, part, found)
        self.values[own] = found.values
        self.witnesses[own] = found.witnesses
        if part.index_shift:
            witnesses = self.witnesses[own]
            witnesses += (witnesses != NO_WITNESS) * np.int32(part.index_shift)
        shifts = np.array([own.start, part.index_shift], np.int32)
        self.ties += [ties + shifts for ties in found.ties]

    def absorb_maxima(self, problem: Problem, part: Part, found: "Solution") -> None:
        """Take in a product, which has no witnesses and may share its outputs with others."""
        own = self._take_records(problem, part, found)
        np.maximum(self.values[own], found.values, out=self.values[own])

    def _take_records(self, problem: Problem, part: Part, found: "Solution") -> slice:
        """Log a part's steps, and return where its outputs are."""
        shifts = part.output_shift, part.index_shift
        self.records += [record.moved(*shifts) for record in found.records]
        start = part.problem.first + part.output_shift - problem.first
        return slice(start, start + part.problem.count)
