"""The ordinary convolution of positive balls, with every output accurate relative to its own size.

The balls differ hugely in size. One product of polynomials would cost their number times the
range of their exponents, in bits. Instead:

1. The *height* of a ball is its binary exponent, less the greatest one in its factor. The max-plus
   convolution of the heights gives the height of each output's greatest pair. The output's *floor*
   lies below that by `depth`, which is the number of bits of accuracy that the caller asks for.
2. A pair that is not above its output's floor may be left out, and covered by an error term
   (Lemma B13).
3. A *block* is a set of rows, which are indices of the left factor, with a set of columns, which
   are indices of the right one. Blocks are halved until one of two things holds:
   - Once a slope is removed, the heights have a narrow range. The block is then one product of
     polynomials.
   - The block has few pairs. Those above their floors are then added one by one, or by a product
     of polynomials if that is most of them.

These floors and blocks belong to this file, and are not those of the solver.
"""

import random
from typing import NamedTuple

import numpy as np
from flint import arb, arb_poly

from ..bounds.balls import Ball
from ..convolution import Options, convolve
from ..errors import LimitError
from ..exact import Array, ExactVector, integer_array
from ..exact.vectors import SAFE, magnitude

# Work is counted in pairs whose heights are compared. Other steps cost this many pairs:
_BLOCK_COST = 2**13  # visiting a block
_COEFFICIENT_COST = 64  # one output of a product of polynomials
_MULTIPLICATION_COST = 32  # one product of two balls
_LONG_HEIGHTS_FACTOR = 16  # on all work, when the heights do not fit machine words

MAX_PAIRS = 2**33
_SURELY_SHORT_PAIRS = 2**26  # with no more pairs than this in all, the work is not predicted
_SAMPLED_BLOCKS = 64
_PREDICTION_SLACK = 1.25  # so that work within the limit is not refused for an error of sampling
_OVERRUN = 4  # work that was admitted is stopped only at this multiple of the limit

_LEAF_PAIRS = 2**15  # a block with no more pairs than this is not halved
_PAIRS_PER_OUTPUT = 8  # with more than this, a product of polynomials beats a loop
# FLINT cannot be interrupted and aborts without memory, so products stay small.
_PRODUCT_BITS = 2**26
_SPARE_RANGE = 512  # bits by which the heights in a narrow block may differ, beyond twice the depth


class _Factor:
    """Positive balls by index. Each is at most 2**(top + height), with height <= 0."""

    def __init__(self, balls: dict[int, Ball]) -> None:
        exponents = [_binary_exponent(ball) for ball in balls.values()]
        self.balls = balls
        self.top = max(exponents)
        self.indices = np.fromiter(balls, np.int64, len(balls))
        heights = integer_array([exponent - self.top for exponent in exponents])
        self.heights = np.zeros(self.indices[-1] + 1, heights.dtype)
        self.heights[self.indices] = heights

    def height_vector(self) -> ExactVector:
        """Return the heights, with no entry where there is no ball."""
        missing = np.ones(len(self.heights), bool)
        missing[self.indices] = False
        return ExactVector(self.heights, 1, missing)

    def polynomial(self, indices: Array) -> arb_poly:
        """Return the balls at these indices as coefficients, the first as the constant term."""
        first = int(indices[0])
        coefficients = [arb(0)] * _extent(indices)
        for index in indices.tolist():
            coefficients[index - first] = self.balls[index]
        return arb_poly(coefficients)


class _Block(NamedTuple):
    """The pairs of some rising indices of the left factor with some of the right."""

    rows: Array
    columns: Array

    @property
    def pairs(self) -> int:
        return len(self.rows) * len(self.columns)

    @property
    def extent(self) -> int:
        """One more than the number of outputs from the first to the last."""
        return _extent(self.rows) + _extent(self.columns)

    @property
    def first_output(self) -> int:
        return int(self.rows[0] + self.columns[0])

    @property
    def last_output(self) -> int:
        return int(self.rows[-1] + self.columns[-1])

    def halves(self) -> list["_Block"]:
        """Cut the longer side in two."""
        if _extent(self.rows) >= _extent(self.columns):
            return [_Block(half, self.columns) for half in _halves(self.rows)]
        return [_Block(self.rows, half) for half in _halves(self.columns)]


class _Slope(NamedTuple):
    """The slope rise / run, in bits for each index."""

    rise: int
    run: int


class BallProduct:
    """A product that is planned, and within the limit on work. `run` carries it out.

    The factors are positive balls by rising index. A pair may be left out if it is `depth` bits or
    more below the greatest pair of its output.
    """

    def __init__(
        self, left_balls: dict[int, Ball], right_balls: dict[int, Ball], depth: int
    ) -> None:
        self.left = _Factor(left_balls)
        self.right = _Factor(right_balls)
        self.depth = depth
        peaks = _peak_heights(self.left, self.right)
        self.reached = np.ones(len(peaks), bool) if peaks.missing is None else ~peaks.missing

        deepest_floor = magnitude(self.left.heights) + magnitude(self.right.heights) + depth
        # A tilted height is height * run - step * rise. No height or rise exceeds `deepest_floor`
        # in size, and no run or step exceeds len(peaks). `_trimmed` adds two, which is four terms.
        greatest_tilted = 4 * len(peaks) * deepest_floor
        self.dtype = np.int64 if greatest_tilted < SAFE else object
        self.floors = peaks.numerators.astype(self.dtype) - depth
        self.row_heights = self.left.heights.astype(self.dtype)
        self.column_heights = self.right.heights.astype(self.dtype)

        self.totals = [arb(0)] * len(peaks)
        self.has_dropped_pairs = False
        self.work = 0
        self._refuse_if_too_long()

    def run(self) -> dict[int, Ball]:
        """Return the outputs that some pair reaches, by index."""
        blocks = [_Block(self.left.indices, self.right.indices)]
        while blocks:
            blocks += self._visit(blocks.pop(), trial=False)
            if self.work > _OVERRUN * MAX_PAIRS:
                raise _too_many_pairs()
        reached = np.flatnonzero(self.reached).tolist()
        if not self.has_dropped_pairs:
            return {k: self.totals[k] for k in reached}
        # Lemma B13: output k has lost at most `count` pairs, each at most 2^(tops + floors[k]).
        count = min(len(self.left.indices), len(self.right.indices))
        tops = self.left.top + self.right.top
        floors = self.floors.tolist()
        return {k: self.totals[k] + arb(0, (count, tops + floors[k])) for k in reached}

    def _refuse_if_too_long(self) -> None:
        """Predict the work from a sample of the blocks at each level of halving."""
        if len(self.row_heights) * len(self.column_heights) <= _SURELY_SHORT_PAIRS:
            return
        generator = random.Random(0)
        blocks = [_Block(self.left.indices, self.right.indices)]
        weight = 1.0  # the number of blocks that each sampled one stands for
        predicted = 0.0
        while blocks:
            if len(blocks) > _SAMPLED_BLOCKS:
                weight *= len(blocks) / _SAMPLED_BLOCKS
                blocks = generator.sample(blocks, _SAMPLED_BLOCKS)
            self.work = 0
            next_level = []
            for block in blocks:
                next_level += self._visit(block, trial=True)
            blocks = next_level
            predicted += weight * self.work
            if predicted > _PREDICTION_SLACK * MAX_PAIRS:
                raise _too_many_pairs()
        self.work = 0
        self.has_dropped_pairs = False

    def _visit(self, block: _Block, *, trial: bool) -> list[_Block]:
        """Add the block's pairs to the totals, or return its halves. A trial only counts work."""
        self._charge(_BLOCK_COST + block.extent)
        block = self._trimmed(block)
        if not block.pairs:
            return []
        if block.pairs > _PAIRS_PER_OUTPUT * block.extent and self._is_narrow(block):
            self._multiply(block, trial)
            return []
        if block.pairs <= _LEAF_PAIRS:
            self._enumerate(block, trial)
            return []
        return block.halves()

    def _charge(self, pairs: int) -> None:
        self.work += pairs * (_LONG_HEIGHTS_FACTOR if self.dtype is object else 1)

    def _slope_of_floors(self, block: _Block) -> _Slope:
        """Return the slope from the floor of the block's first output to that of its last."""
        rise = int(self.floors[block.last_output] - self.floors[block.first_output])
        return _Slope(rise, run=max(1, block.last_output - block.first_output))

    def _tilted(self, heights: Array, indices: Array, slope: _Slope) -> Array:
        """Return the heights at these indices less a line of this slope, all times its run."""
        steps = (indices - indices[0]).astype(self.dtype)
        return heights[indices] * slope.run - steps * slope.rise

    def _trimmed(self, block: _Block) -> _Block:
        """Drop the rows and columns that are proved to have no pair above its output's floor."""
        reached = self.reached[block.first_output : block.last_output + 1]
        outputs = block.first_output + np.flatnonzero(reached)
        slope = self._slope_of_floors(block)
        floor = self._tilted(self.floors, outputs, slope).min()
        x = self._tilted(self.row_heights, block.rows, slope)
        y = self._tilted(self.column_heights, block.columns, slope)
        # Lemma B13: no pair of row i is above its floor if x[i] + max(y) <= floor.
        kept = _Block(block.rows[x + y.max() > floor], block.columns[y + x.max() > floor])
        self.has_dropped_pairs |= kept.pairs < block.pairs
        return kept

    def _is_narrow(self, block: _Block) -> bool:
        """Tell whether the heights differ little enough for one product of polynomials."""
        # FLINT itself takes out a slope, but only one of a whole number of bits for each index.
        rise, run = self._slope_of_floors(block)
        nearest_whole = _Slope((2 * rise + run) // (2 * run), run=1)
        x = self._tilted(self.row_heights, block.rows, nearest_whole)
        y = self._tilted(self.column_heights, block.columns, nearest_whole)
        height_range = int(x.max() - x.min() + y.max() - y.min())
        product_bits = block.extent * (height_range + 2 * self.depth)
        return height_range <= 2 * self.depth + _SPARE_RANGE and product_bits <= _PRODUCT_BITS

    def _multiply(self, block: _Block, trial: bool) -> None:
        """Add all the block's pairs, by one product of polynomials."""
        self._charge(_COEFFICIENT_COST * (block.extent - 1))
        if trial:
            return
        product = self.left.polynomial(block.rows) * self.right.polynomial(block.columns)
        for k, coefficient in enumerate(product.coeffs(), block.first_output):
            self.totals[k] += coefficient

    def _enumerate(self, block: _Block, trial: bool) -> None:
        """Add the pairs that are above their floors: one by one, unless there are many."""
        self._charge(block.pairs)
        heights = np.add.outer(self.row_heights[block.rows], self.column_heights[block.columns])
        outputs = np.add.outer(block.rows, block.columns)
        row_places, column_places = np.nonzero(heights > self.floors[outputs])
        count = len(row_places)
        # This is the estimate of `_is_narrow`, with the range of heights guessed to be 2 * depth.
        # A wider range only costs time: the block is small, and any product of balls is sound.
        product_fits = 4 * block.extent * self.depth <= _PRODUCT_BITS
        if count > _PAIRS_PER_OUTPUT * block.extent and product_fits:
            self._multiply(block, trial)
            return
        self.has_dropped_pairs |= count < block.pairs
        self._charge(_MULTIPLICATION_COST * count)
        if trial:
            return
        rows = block.rows[row_places].tolist()
        columns = block.columns[column_places].tolist()
        for i, j in zip(rows, columns, strict=True):
            self.totals[i + j] += self.left.balls[i] * self.right.balls[j]


def _binary_exponent(ball: Ball) -> int:
    """Return an e for which the ball is below 2**e."""
    mantissa, exponent = ball.upper().man_exp()
    return int(exponent) + mantissa.bit_length()


def _peak_heights(left: _Factor, right: _Factor) -> ExactVector:
    """Return the height of each output's greatest pair.

    Lemma B13 holds for any floors, so a wrong peak could only widen a ball.
    """
    outputs = range(len(left.heights) + len(right.heights) - 1)
    options = Options.checked(progress=False)
    peaks = convolve(left.height_vector(), right.height_vector(), outputs, options, minimum=False)
    return peaks.values


def _extent(indices: Array) -> int:
    """Return the length of the range from the first index to the last."""
    return int(indices[-1] - indices[0]) + 1


def _halves(indices: Array) -> list[Array]:
    """Split rising indices at the middle of their range."""
    middle = indices[0] + _extent(indices) // 2
    return np.split(indices, [np.searchsorted(indices, middle)])


def _too_many_pairs() -> LimitError:
    return LimitError(
        f"this convolution is past the limit of about {MAX_PAIRS:,} pairs looked at one by one"
    )
