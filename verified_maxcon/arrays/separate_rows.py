"""Solve the rows of c one at a time, where nearly all the outputs between them are unclaimed.

That happens in mode "valid" with arrays of nearly one size. Each row's pairs are logged as
enumerated, and one inequality covers each gap, since no pair exceeds an unclaimed output.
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
# The other rules can beat a dense loop by far, but only if the outputs are solved together.
LEAST_GAIN = 8


def cheapest_rows(a: ExactVector, b: ExactVector, layout: Layout) -> list[range] | None:
    """Return ranges of outputs that hold all of c, or None if one range is about as cheap.

    A row may extend along several axes: it is all of c that shares its first few coordinates.
    """
    terms = min(a.finite_count, b.finite_count)
    row_overhead = ROW_COST + ENTRY_COST * min(len(a), len(b))
    shape = layout.c_shape

    def row_length(fixed: int) -> int:
        return layout.length((1,) * fixed + shape[fixed:])

    def cost(fixed: int) -> int:
        return math.prod(shape[:fixed]) * (row_overhead + row_length(fixed) * terms)

    fixed = min(range(len(shape) + 1), key=cost)
    if LEAST_GAIN * cost(fixed) > cost(0):
        return None
    rest = (0,) * (len(shape) - fixed)
    starts = (
        layout.outputs.start + layout.place(prefix + rest) for prefix in np.ndindex(shape[:fixed])
    )
    return [range(start, start + row_length(fixed)) for start in starts]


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

    swap = b.finite_count < a.finite_count
    length = len(b) if swap else len(a)
    every_index = ((0, length),)
    steps: list[Step] = [Enumerate((row.start, row.stop), every_index) for row in rows]
    for before, after in itertools.pairwise(rows):
        if before.stop < after.start:
            # Lemma R3, with z = S: max x + max y < S + 1.
            steps.append(Bound((before.stop, after.start), every_index, block=length, slope=0))
    unit = Fraction(1, math.lcm(a.denominator, b.denominator))
    proof = Proof(Normalise(slope=0, unit=unit, swap=swap), witnesses, steps)
    return Convolution(_sums(a, b, witnesses, outputs), proof)


def _witnesses_of_row(
    a: ExactVector, b: ExactVector, row: range, options: Options, *, minimum: bool
) -> Array:
    """Solve one row from only the entries that can reach it, and return indices of all of a."""
    a_start = max(0, row.start - len(b) + 1)
    b_start = max(0, row.start - len(a) + 1)
    shift = a_start + b_start
    found = convolve(
        a[a_start : row.stop],
        b[b_start : row.stop],
        range(row.start - shift, row.stop - shift),
        options,
        minimum=minimum,
    ).witnesses
    return np.where(found < 0, -1, found + a_start)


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
        terms = at_outputs(a.terms[0][in_a]), at_outputs(b.terms[0][in_b])
        return DoubleVector(terms, missing, a.absent, max(a.places, b.places))
    denominator = math.lcm(a.denominator, b.denominator)
    sums = a.over(denominator)[in_a].astype(object) + b.over(denominator)[in_b].astype(object)
    return ExactVector(at_outputs(integer_array(sums)), denominator, missing, a.absent)
