"""Solve the rows of c one at a time, where nearly all the outputs between them are unclaimed.

That happens in mode "valid" with arrays of nearly one size. In the proof, one `enumerate` step
covers each row. The checker takes an unclaimed output to be the greatest possible sum, which no
pair exceeds, so one `bound` step covers all the outputs between two rows.
"""

import itertools
import math
from dataclasses import replace
from fractions import Fraction

import numpy as np

from ..convolution import Convolution, Options, convolve
from ..exact import Array, DoubleVector, ExactVector, integer_array
from ..progress import progress_bar
from ..prooflog.steps import Bound, Enumerate, Normalise, Proof, Step
from .layout import Layout

# Rough costs of solving and checking, counted in pairs of a dense loop.
ROW_COST = 4_000_000  # of one more convolution and two more steps
ENTRY_COST = 300  # of each entry that a row reads
# Separate rows must be this many times cheaper, since their proof enumerates every pair. Outputs
# that are solved together can use the other rules, which often beat a dense loop by far.
LEAST_GAIN = 8


def cheapest_rows(a: ExactVector, b: ExactVector, layout: Layout) -> list[range] | None:
    """Return ranges of outputs that hold all of c, or None if one range is about as cheap.

    A row may extend along several axes: it is all of c that shares its first few coordinates.
    """
    pairs_per_output = min(a.finite_count, b.finite_count)
    row_overhead = ROW_COST + ENTRY_COST * min(len(a), len(b))
    shape = layout.c_shape

    def row_length(fixed_axes: int) -> int:
        return layout.length((1,) * fixed_axes + shape[fixed_axes:])

    def cost(fixed_axes: int) -> int:
        row_count = math.prod(shape[:fixed_axes])
        return row_count * (row_overhead + row_length(fixed_axes) * pairs_per_output)

    # With no axis fixed, all of c is one row.
    fixed_axes = min(range(len(shape) + 1), key=cost)
    if LEAST_GAIN * cost(fixed_axes) > cost(0):
        return None
    length = row_length(fixed_axes)
    zeros = (0,) * (len(shape) - fixed_axes)
    rows = []
    for coordinates in np.ndindex(shape[:fixed_axes]):
        start = layout.outputs.start + layout.place(coordinates + zeros)
        rows.append(range(start, start + length))
    return rows


def convolve_rows(
    a: ExactVector, b: ExactVector, rows: list[range], options: Options, *, minimum: bool
) -> Convolution:
    """Return the outputs from the first row to the last, with those between the rows missing."""
    outputs = range(rows[0].start, rows[-1].stop)
    witnesses = np.full(len(outputs), -1, np.int32)
    quietly = replace(options, progress=False)
    with progress_bar(rows, len(rows), options.progress, "row") as each_row:
        for row in each_row:
            own = slice(row.start - outputs.start, row.stop - outputs.start)
            witnesses[own] = _witnesses_of_row(a, b, row, quietly, minimum=minimum)
    values = _sums(a, b, witnesses, outputs)
    return Convolution(values, _proof(a, b, rows, witnesses))


def _proof(a: ExactVector, b: ExactVector, rows: list[range], witnesses: Array) -> Proof:
    """Return a proof that enumerates each row, and bounds the outputs between the rows."""
    # Steps list indices of x, and enumerating is cheapest if x is the vector with fewer entries.
    swap = b.finite_count < a.finite_count
    x_length = len(b) if swap else len(a)
    every_index = ((0, x_length),)
    steps: list[Step] = [Enumerate((row.start, row.stop), every_index) for row in rows]
    for before, after in itertools.pairwise(rows):
        if before.stop < after.start:
            # Lemma R3, where each output z is the span S: max x + max y < S + 1.
            steps.append(Bound((before.stop, after.start), every_index, block=x_length, slope=0))
    unit = Fraction(1, math.lcm(a.denominator, b.denominator))
    return Proof(Normalise(slope=0, unit=unit, swap=swap), witnesses, steps)


def _witnesses_of_row(
    a: ExactVector, b: ExactVector, row: range, options: Options, *, minimum: bool
) -> Array:
    """Solve one row from only the entries that can reach it, and return indices of all of a."""
    a_start = max(0, row.start - len(b) + 1)
    b_start = max(0, row.start - len(a) + 1)
    shift = a_start + b_start
    near_a = a[a_start : row.stop]
    near_b = b[b_start : row.stop]
    outputs = range(row.start - shift, row.stop - shift)
    witnesses = convolve(near_a, near_b, outputs, options, minimum=minimum).witnesses
    return np.where(witnesses < 0, -1, witnesses + a_start)


def _sums(a: ExactVector, b: ExactVector, witnesses: Array, outputs: range) -> ExactVector:
    """Return the sum of each output's witness, and a missing entry where it has none."""
    missing = witnesses < 0
    attained = np.flatnonzero(~missing)
    in_a = witnesses[attained]
    in_b = outputs.start + attained - in_a

    def at_outputs(entries: Array) -> Array:
        spread = np.zeros(len(outputs), entries.dtype)
        spread[attained] = entries
        return spread

    if isinstance(a, DoubleVector) and isinstance(b, DoubleVector) and len(a.terms + b.terms) == 2:
        # Each entry is one double, so each exact sum is kept as its two terms.
        from_a = at_outputs(a.terms[0][in_a])
        from_b = at_outputs(b.terms[0][in_b])
        return DoubleVector((from_a, from_b), missing, a.absent, max(a.places, b.places))

    # Python's integers cannot overflow.
    denominator = math.lcm(a.denominator, b.denominator)
    from_a = a.over(denominator)[in_a].astype(object)
    from_b = b.over(denominator)[in_b].astype(object)
    numerators = at_outputs(integer_array(from_a + from_b))
    return ExactVector(numerators, denominator, missing, a.absent)
