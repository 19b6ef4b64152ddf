"""Lay arrays out as vectors, so that one convolution of those holds the convolution of the arrays.

An entry's index in its vector is the sum of its coordinates times the strides. The three arrays a,
b and c share their strides, so adding positions is adding indices. The rows are spaced with gaps,
far enough apart that no pair from the wrong rows reaches a claimed output: an entry of c
(Lemma A1 in proofs/rules.md). The outputs that fall between the claimed ones are not used.

For a of shape (2, 2) and b of shape (2, 2), the rows of the full c have 3 entries, so:

    a00 a01  .  a10 a11
    b00 b01  .  b10 b11
    c00 c01 c02 c10 c11 c12 c20 c21 c22
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ..exact import Array
from ..exact.arrays import Shape
from .borders import OUTSIDE, Border, sources


@dataclass(frozen=True)
class Axis:
    """The coordinates on one axis that are laid out.

    `a` and `b` are those that can reach a claimed output. `a` may extend past the array, where the
    border supplies entries. `c` holds the claimed outputs, counted from a.start + b.start.
    """

    a: range
    b: range
    c: range

    @classmethod
    def of(cls, a_length: int, b_length: int, outputs: range, border: Border) -> "Axis":
        # i + j is in `outputs` for some 0 <= j < b_length only if i is in this range.
        kept_a = range(outputs.start - b_length + 1, outputs.stop)
        kept_b = range(b_length)
        if border == "none":
            # Now also 0 <= i < a_length, which bounds j in the same way.
            kept_a = range(max(0, kept_a.start), min(a_length, outputs.stop))
            kept_b = range(max(0, outputs.start - a_length + 1), min(b_length, outputs.stop))
        shift = kept_a.start + kept_b.start
        return cls(kept_a, kept_b, range(outputs.start - shift, outputs.stop - shift))

    @property
    def pitch(self) -> int:
        """The least spacing of rows at which no sum of coordinates wraps onto a claimed output."""
        # A sum s has 0 <= s < sum_count. It must not land on a claimed output of the next row, so
        # s - pitch < c.start, nor of the row before, so s + pitch >= c.stop.
        sum_count = len(self.a) + len(self.b) - 1
        return max(sum_count - self.c.start, self.c.stop)


class Layout:
    """Where the entries of a, b and c stand in their vectors. It holds no entries itself."""

    def __init__(
        self, a_shape: Shape, b_shape: Shape, outputs: Sequence[range], border: Border
    ) -> None:
        self.a_shape = a_shape
        self.b_shape = b_shape
        self.c_shape = tuple(map(len, outputs))
        self.first = tuple(axis.start for axis in outputs)
        self.border = border
        self.axes = [
            Axis.of(a_length, b_length, claimed, border)
            for a_length, b_length, claimed in zip(a_shape, b_shape, outputs, strict=True)
        ]
        self.pitches = tuple(axis.pitch for axis in self.axes)
        self.strides = tuple(math.prod(self.pitches[axis + 1 :]) for axis in range(len(outputs)))

    @classmethod
    def of_filter(
        cls, image_shape: Shape, kernel_shape: Shape, centre: Sequence[int], border: Border
    ) -> "Layout":
        """Return the layout with one output for each pixel, where the kernel's centre meets it."""
        axes = zip(centre, image_shape, strict=True)
        outputs = [range(first, first + length) for first, length in axes]
        return cls(image_shape, kernel_shape, outputs, border)

    def place(self, position: Sequence[int]) -> int:
        """Return the index in a vector of this position."""
        terms = zip(position, self.strides, strict=True)
        return sum(coordinate * stride for coordinate, stride in terms)

    def length(self, shape: Sequence[int]) -> int:
        """Return the length of the vector that holds a block of this shape."""
        last = [length - 1 for length in shape]
        return self.place(last) + 1

    @cached_property
    def outputs(self) -> range:
        """The outputs of the vectors' convolution, from the first claimed one to the last."""
        start = self.place([axis.c.start for axis in self.axes])
        return range(start, start + self.length(self.c_shape))

    @property
    def total_length(self) -> int:
        """The lengths of the three vectors together."""
        a_length = self.length([len(axis.a) for axis in self.axes])
        b_length = self.length([len(axis.b) for axis in self.axes])
        return a_length + b_length + self.length(self.c_shape)

    def claimed_mask(self) -> Array:
        """Return whether each of `outputs` is an entry of c."""
        return self._spread(np.ones(self.c_shape, bool), False)

    def spread_a(self, entries: Array, outside: object, gap: object) -> Array:
        """Lay out a, with `outside` where the border has no source, and `gap` between the rows."""
        block = entries.reshape(self.a_shape)
        for number, axis in enumerate(self.axes):
            length = self.a_shape[number]
            if axis.a == range(length):
                continue
            coordinates = np.arange(axis.a.start, axis.a.stop)
            chosen = sources(coordinates, length, self.border)
            block = block.take(chosen, axis=number)  # a copy, so the caller's entries are safe
            np.moveaxis(block, number, 0)[chosen == OUTSIDE] = outside
        return self._spread(block, gap)

    def spread_b(self, entries: Array, gap: object) -> Array:
        """Lay out b, with `gap` between the rows."""
        kept = tuple(slice(axis.b.start, axis.b.stop) for axis in self.axes)
        return self._spread(entries.reshape(self.b_shape)[kept], gap)

    def _spread(self, block: Array, gap: object) -> Array:
        """Return a vector that holds the block, with `gap` everywhere else."""
        vector = np.full(self.length(block.shape), gap, block.dtype)
        self._view(vector, block.shape)[...] = block
        return vector

    def claimed(self, outputs: Array) -> Array:
        """Pick the entries of c, in order, from an array with an entry for each of `outputs`."""
        return self._view(outputs, self.c_shape).flatten()

    def _view(self, vector: Array, shape: Shape) -> Array:
        """Return the block of this shape that a vector holds, without a copy."""
        # With this length the block's last entry is the vector's, so the view stays inside it.
        assert len(vector) == self.length(shape)
        # The stride of an axis of one entry is never used, and can be too large for NumPy.
        strides = [
            stride * vector.strides[0] if length > 1 else 0
            for stride, length in zip(self.strides, shape, strict=True)
        ]
        return np.lib.stride_tricks.as_strided(vector, shape, strides)

    def coordinates_of_a(self, places: Array) -> list[Array]:
        """Return, axis by axis, the positions in the extended a of these indices of its vector."""
        # The coordinates are the digits of an index, in the mixed base of the pitches.
        coordinates = []
        for axis in reversed(self.axes):
            places, remainders = np.divmod(places, axis.pitch)
            coordinates.append(remainders + axis.a.start)
        return coordinates[::-1]
