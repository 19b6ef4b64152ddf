"""Lemma A1: the convolution of two arrays, reduced to one convolution of vectors.

The lengths on each axis come from the plain checker's `kept_axis`. Entries are moved by NumPy.
"""

import math
from collections.abc import Callable, Sequence
from fractions import Fraction

import numpy as np

from ... import checker
from ...checker import Axis, require
from ...exact import Array, DoubleVector, ExactVector
from ...machine import require_memory
from .claims import Claim
from .loops import compiled
from .vectors import LimbVector, numerators

PLACE_UNITS = 10  # of the limit on work, for each limb of each place. This pays for its memory.
PLACE_BYTES = 9  # of a number and its mark for missing

# Rearranges the rows of a table, and puts its second argument in any row that has no entry.
Move = Callable[[Array, int], Array]


def check_arrays(claim: Claim) -> str:
    """c is a block of the convolution of two arrays, the first extended by a border."""
    a_shape = _shape(claim, "a")
    a = claim.array_input("a", a_shape)
    b_shape = _shape(claim, "b")
    b = claim.array_input("b", b_shape)
    c_shape = _shape(claim, "c")
    c = claim.result("c")
    for key, shape, entries in ("a", a_shape, a), ("b", b_shape, b), ("c", c_shape, c):
        require(math.prod(shape) == len(entries), f"the entries of {key} do not fill its shape")
    first = claim.integers("first")
    have_same_axes = len(a_shape) == len(b_shape) == len(c_shape) == len(first)
    require(have_same_axes, "the numbers of axes differ")

    border = claim.fields.take("border", str)
    require(border in checker.BORDERS, f"unknown border {border!a:.30}")
    if border == "constant":
        fill = claim.finite_input("fill")
        require(len(fill) == 1, "fill is not one entry")
        a = _with_fill(a, fill)

    lengths = zip(a_shape, b_shape, c_shape, first, strict=True)
    axes = [checker.kept_axis(*axis, border) for axis in lengths]
    pitches = [axis.pitch for axis in axes]
    _admit(claim, axes, (a, b, c))

    def move_a(table: Array, gap: int) -> Array:
        return _spread(_extended(table, a_shape, axes, border), pitches, gap)

    def move_b(table: Array, gap: int) -> Array:
        kept = tuple(slice(axis.b.start, axis.b.stop) for axis in axes)
        return _spread(_folded(table, b_shape)[kept], pitches, gap)

    def move_c(table: Array, gap: int) -> Array:
        return _spread(_folded(table, c_shape), pitches, gap)

    unclaimed = move_c(np.zeros((len(c), 1), bool), 1)[:, 0]
    start = _place([axis.c.start for axis in axes], pitches)
    outputs = range(start, start + len(unclaimed))
    claim.confirm_convolution(
        claim.side, _moved(a, move_a), _moved(b, move_b), outputs, _moved(c, move_c), unclaimed
    )
    return (
        f"as arrays of shapes {a_shape} and {b_shape} with the border {border}, "
        f"outputs of shape {c_shape} from position {first}"
    )


def _shape(claim: Claim, key: str) -> list[int]:
    """Take the shape of the array `key`."""
    shape = claim.integers(f"{key}_shape")
    require(1 <= len(shape) <= 64, f"{key} does not have from 1 to 64 axes")
    require(min(shape) >= 1, f"an axis of {key} is empty")
    return shape


def _place(position: Sequence[int], pitches: list[int]) -> int:
    """Return L(position) of Lemma A1: the index that a position has in the long vector."""
    place = 0
    for coordinate, pitch in zip(position, pitches, strict=True):
        place = place * pitch + coordinate
    return place


def _admit(claim: Claim, axes: list[Axis], vectors: tuple[ExactVector, ...]) -> None:
    """Count the long vectors before they are made, since a few entries can describe them."""
    rows = len(axes[0].a) + len(axes[0].b) + len(axes[0].c)
    places = rows * math.prod(axis.pitch for axis in axes[1:])
    limbs = max(
        vector.limbs.shape[1] if isinstance(vector, LimbVector) else 1 for vector in vectors
    )
    checker.spend(PLACE_UNITS * limbs * places)
    # The tables need one more axis than the arrays have, and NumPy allows 64.
    if places >= compiled.LENGTH_LIMIT or len(axes) == 64:
        raise compiled.TooWide
    limit = claim.resources.memory_limit
    require_memory(PLACE_BYTES * limbs * places, "checking these arrays", limit)


def _with_fill(a: ExactVector, fill: ExactVector) -> ExactVector:
    """Return a with the fill as one more entry at its end."""
    missing = None if a.missing is None else np.append(a.missing, False)
    value = Fraction(fill[0])
    is_double = abs(value) < 2**1023 and Fraction(float(value)) == value
    if is_double and isinstance(a, DoubleVector) and len(a.terms) == 1:
        return DoubleVector((np.append(a.terms[0], float(value)),), missing, a.absent)
    scale = math.lcm(a.denominator, fill.denominator)
    # If either part holds Python integers, so does the whole.
    integers = np.concatenate([numerators(a, scale), numerators(fill, scale)])
    return ExactVector(integers, scale, missing, a.absent)


def _moved(vector: ExactVector, move: Move) -> ExactVector:
    """Rearrange a vector in the form in which it holds its numbers."""

    def move_column(column: Array, gap: int) -> Array:
        return move(column.reshape(-1, 1), gap)[:, 0]

    given = np.zeros(len(vector), bool) if vector.missing is None else vector.missing
    missing = move_column(given, 1)
    if isinstance(vector, LimbVector):
        return LimbVector(move(vector.limbs, 0), vector.denominator, missing, vector.absent)
    if isinstance(vector, DoubleVector):
        first, *others = (move_column(term, 0) for term in vector.terms)
        terms = (first, others[0]) if others else (first,)
        return DoubleVector(terms, missing, vector.absent, vector.places)
    return ExactVector(
        move_column(vector.numerators, 0), vector.denominator, missing, vector.absent
    )


def _folded(table: Array, shape: list[int]) -> Array:
    """Give a table's rows this shape. Its columns become the last axis."""
    return table.reshape(*shape, table.shape[1])


def _extended(table: Array, shape: list[int], axes: list[Axis], border: str) -> Array:
    """Return the kept block of the extended a. A constant border's fill is the table's last row."""
    block = _folded(table[: math.prod(shape)], shape)
    for number, (axis, length) in enumerate(zip(axes, shape, strict=True)):
        if axis.a == range(length):
            continue
        coordinates = np.arange(axis.a.start, axis.a.stop)
        sources = coordinates.clip(0, length - 1)
        outside = np.flatnonzero(sources != coordinates)
        if border != "constant":
            # With no border, no kept coordinate is outside.
            source_of = checker.BORDERS[border]
            sources[outside] = [source_of(p, length) for p in coordinates[outside].tolist()]
        block = block.take(sources, number)
        if border == "constant":
            block.swapaxes(0, number)[outside] = table[-1]
    return block


def _spread(block: Array, pitches: list[int], gap: int) -> Array:
    """Return a table that has row p of the block at L(p), and `gap` in every other row."""
    *shape, columns = block.shape
    whole = np.full((shape[0], *pitches[1:], columns), gap, block.dtype)
    whole[tuple(map(slice, shape))] = block
    last = _place([length - 1 for length in shape], pitches)
    return whole.reshape(-1, columns)[: last + 1]
