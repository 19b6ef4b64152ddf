"""The shapes in which a search sees the pairs: square tiles, blocks of them, and lines."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from ...exact import Array
from ...prooflog.steps import Range, merge_runs
from ..entries import INT64_SPAN, wide_type
from ..problem import Problem


@dataclass(frozen=True, eq=False)
class Block:
    """Tiles that share their outputs: `size` outputs from `start`, by `size` from each index.

    Outputs are counted from the problem's first. The indices are int32, and increase.
    """

    start: int
    size: int
    indices: Array

    @property
    def width(self) -> int:
        """The number of pairs behind each output, counting those past the ends."""
        return len(self.indices) * self.size

    def outputs(self, problem: Problem) -> Range:
        return self.start, min(self.start + self.size, problem.count)

    def runs(self, problem: Problem) -> tuple[Range, ...]:
        """Return the ranges of indices that the tiles cover, with neighbours joined."""
        return merge_runs(self.indices.tolist(), self.size, len(problem.x))

    def pieces(self, size: int) -> Array:
        """Return the first index of each piece, when the tiles are cut to a smaller size."""
        return (self.indices[:, None] + np.arange(0, self.size, size, dtype=np.int32)).ravel()


@dataclass(frozen=True, eq=False)
class Stalled:
    """A block on which bounding has stopped paying.

    Its outputs lie roughly along the whole `slope`, and its bounds miss by up to `depth`.
    """

    block: Block
    slope: int
    depth: int


@dataclass(frozen=True, eq=False)
class Tiles:
    """Tile r holds the pairs of `size` outputs from outputs[r] and `size` indices from indices[r].

    The arrays are int32. Tiles are sorted by output and then by index.
    """

    size: int
    outputs: Array
    indices: Array

    @classmethod
    def covering(cls, problem: Problem, size: int) -> "Tiles":
        """Return tiles that cover every pair."""
        outputs = np.arange(0, problem.count, size, dtype=np.int32)
        indices = np.arange(0, len(problem.x), size, dtype=np.int32)
        grid = cls(size, np.repeat(outputs, len(indices)), np.tile(indices, len(outputs)))
        return grid.with_pairs(problem)

    @classmethod
    def of(cls, blocks: Sequence[Block]) -> "Tiles":
        """Join blocks of one size, in order."""
        starts = np.array([block.start for block in blocks], np.int32)
        outputs = np.repeat(starts, [len(block.indices) for block in blocks])
        return cls(blocks[0].size, outputs, np.concatenate([block.indices for block in blocks]))

    def __len__(self) -> int:
        return len(self.outputs)

    def __getitem__(self, chosen: Array | slice) -> "Tiles":
        return Tiles(self.size, self.outputs[chosen], self.indices[chosen])

    @cached_property
    def firsts(self) -> Array:
        """The first tile of each block."""
        return np.flatnonzero(np.diff(self.outputs, prepend=-1))

    @cached_property
    def counts(self) -> Array:
        """The number of tiles in each block."""
        return np.diff(self.firsts, append=len(self))

    @property
    def starts(self) -> Array:
        """The first output of each block."""
        return self.outputs[self.firsts]

    def per_tile(self, per_block: Array) -> Array:
        """Repeat each block's value once for each of its tiles."""
        return np.repeat(per_block, self.counts, axis=0)

    def corners(self, problem: Problem) -> Array:
        """Return the index of y that meets each tile's first index at its first output."""
        return self.outputs - self.indices + problem.first

    def with_pairs(self, problem: Problem) -> "Tiles":
        """Return the tiles that hold at least one pair."""
        rows = np.minimum(problem.count - self.outputs, self.size)
        corners = self.corners(problem)
        has_partner = (corners + rows > 0) & (corners - self.size + 1 < len(problem.y))
        return self[has_partner & (rows > 0) & (self.indices < len(problem.x))]

    def split(self, problem: Problem, size: int) -> "Tiles":
        """Return tiles of a smaller size that cover the same pairs."""
        offsets = np.arange(0, self.size, size, dtype=np.int32)
        outputs = np.repeat(offsets[:, None] + self.outputs, len(offsets), axis=1).ravel()
        indices = np.tile((self.indices[:, None] + offsets).ravel(), len(offsets))
        order = np.argsort(outputs, kind="stable")
        return Tiles(size, outputs[order], indices[order]).with_pairs(problem)


def slope_bits(span: int, size: int, room: int = INT64_SPAN) -> int:
    """Return how many binary places a slope has across `size` outputs.

    Unless there are none, 2**bits * (span + 1) <= room.
    """
    spare = room.bit_length() - 1 - span.bit_length()
    return max(0, min(spare, size.bit_length() - 1))


def steepest_slope(span: int, size: int, bits: int) -> int:
    """Return the limit on a tilt's slope. A height is then within 3 * 2**bits * (span + 1) of 0."""
    return ((span + 1) << (bits + 1)) // size


def nearest_whole(slope: Any, bits: int) -> Any:
    """Return slope / 2**bits rounded to nearest, for one integer or an array of them."""
    half = (1 << bits) // 2
    return (slope + half) >> bits


@dataclass(frozen=True)
class Tilt:
    """The *height* of a value at an offset is value * 2**bits - slope * offset.

    Its maker keeps within `slope_bits` and `steepest_slope`, so heights fit the wide type.
    """

    slope: int
    bits: int

    @property
    def unit(self) -> int:
        """The height of 1."""
        return 1 << self.bits

    def heights(self, values: Array, offsets: Array) -> Array:
        wide = wide_type(values.dtype)
        heights = values.astype(wide, copy=False) << self.bits
        return heights - offsets.astype(wide) * self.slope if self.slope else heights


@dataclass(frozen=True)
class Line:
    """A pair *reaches* a line if its height, at its offset into the block, is at least `level`."""

    tilt: Tilt
    level: int
