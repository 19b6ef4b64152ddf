"""The ordinary convolution of positive balls, with every output accurate relative to its own size.

One product of everything would cost its length times the range of the exponents, in bits. So pairs
too small to matter are replaced by an error term (Lemma B13), and the rest is cut into blocks of
small range.
"""

import random
from typing import Any

import numpy as np
from flint import arb, arb_poly

from ..bounds.balls import Ball
from ..convolution import Options, convolve
from ..errors import LimitError
from ..exact import Array, ExactVector, integer_array
from ..exact.vectors import SAFE, magnitude

MAX_PAIRS = 2**33  # looked at one by one, or the equal of that in other work
_SURELY_SHORT_PAIRS = 2**26  # with no more pairs than this in all, the work is not predicted
_SAMPLED_BLOCKS = 64
_PREDICTION_SLACK = 1.25  # so that work within the limit is not refused for an error of sampling
_OVERRUN = 4  # work that was admitted is stopped only at this multiple of the limit
_LEAF_PAIRS = 2**15
_PAIRS_PER_OUTPUT = 8  # with more than this, a polynomial product beats a loop
# FLINT cannot be interrupted and aborts without memory, so products stay small.
_PRODUCT_BITS = 2**26
_SPARE_RANGE = 512


class _Side:
    """Positive balls by index. Each is at most 2**(top + height), with height <= 0."""

    def __init__(self, weights: dict[int, Ball]) -> None:
        pairs = (weight.upper().man_exp() for weight in weights.values())
        heights = [int(exponent) + mantissa.bit_length() for mantissa, exponent in pairs]
        self.weights, self.top = weights, max(heights)
        self.indices = np.fromiter(weights, np.int64, len(weights))
        known = integer_array([height - self.top for height in heights])
        self.heights = np.zeros(self.indices[-1] + 1, known.dtype)
        self.heights[self.indices] = known

    def as_vector(self) -> ExactVector:
        missing = np.ones(len(self.heights), bool)
        missing[self.indices] = False
        return ExactVector(self.heights, 1, missing)

    def polynomial(self, indices: Array) -> Any:
        first = int(indices[0])
        coefficients = [arb(0)] * (int(indices[-1]) - first + 1)
        for index in indices.tolist():
            coefficients[index - first] = self.weights[index]
        return arb_poly(coefficients)


def _peak_heights(left: _Side, right: _Side) -> ExactVector:
    outputs, options = (
        range(len(left.heights) + len(right.heights) - 1),
        Options.checked(None, None, False),
    )
    return convolve(left.as_vector(), right.as_vector(), outputs, options, minimum=False).values


class BallProduct:
    """A product that is planned, and within the limit on work. `run` carries it out.

    The factors are positive balls by index. A pair is left out if it is more than `depth` bits
    below the greatest pair of its output.
    """

    def __init__(
        self, left_balls: dict[int, Ball], right_balls: dict[int, Ball], depth: int
    ) -> None:
        left, right = _Side(left_balls), _Side(right_balls)
        self.left, self.right, self.depth = left, right, depth
        peaks = _peak_heights(left, right)
        self.reached = np.ones(len(peaks), bool) if peaks.missing is None else ~peaks.missing
        # A tilted height is at most this in size.
        size = 4 * len(peaks) * (magnitude(left.heights) + magnitude(right.heights) + depth)
        self.dtype = np.int64 if size < SAFE else object
        self.floors = peaks.numerators.astype(self.dtype) - depth
        self.x, self.y = left.heights.astype(self.dtype), right.heights.astype(self.dtype)
        self.totals = [arb(0)] * len(peaks)
        self.dropped = False
        self.work = 0
        self._refuse_if_too_long()

    def _refuse_if_too_long(self) -> None:
        """Predict the work from a sample of the blocks at each level of halving."""
        if len(self.x) * len(self.y) <= _SURELY_SHORT_PAIRS:
            return
        rng = random.Random(0)
        blocks = [(self.left.indices, self.right.indices)]
        weight = 1.0  # the number of blocks that each sampled one stands for
        predicted = 0.0
        while blocks:
            if len(blocks) > _SAMPLED_BLOCKS:
                weight *= len(blocks) / _SAMPLED_BLOCKS
                blocks = rng.sample(blocks, _SAMPLED_BLOCKS)
            self.work = 0
            blocks = [half for block in blocks for half in self._visit(*block, trial=True)]
            predicted += weight * self.work
            if predicted > _PREDICTION_SLACK * MAX_PAIRS:
                raise _too_many_pairs()
        self.work = 0
        self.dropped = False

    def run(self) -> dict[int, Ball]:
        """Return the outputs that some pair reaches, by index."""
        blocks = [(self.left.indices, self.right.indices)]
        while blocks:
            blocks += self._visit(*blocks.pop(), trial=False)
            if self.work > _OVERRUN * MAX_PAIRS:
                raise _too_many_pairs()
        reached = np.flatnonzero(self.reached).tolist()
        if not self.dropped:
            return {k: self.totals[k] for k in reached}
        # Lemma B13: each pair left out of output k is at most 2^(tops + floor of k).
        count = min(len(self.left.indices), len(self.right.indices))
        tops, floors = self.left.top + self.right.top, self.floors.tolist()
        return {k: self.totals[k] + arb(0, (count, tops + floors[k])) for k in reached}

    def _visit(self, rows: Array, columns: Array, *, trial: bool) -> list[tuple[Array, Array]]:
        """Add the block's pairs to the totals, or return its halves. A trial only counts work."""
        self._charge(_LEAF_PAIRS // 4 + _extent(rows) + _extent(columns))
        rows, columns = self._significant(rows, columns)
        if not len(rows):
            return []
        pairs, extent = len(rows) * len(columns), _extent(rows) + _extent(columns)
        if pairs > _PAIRS_PER_OUTPUT * extent and self._is_narrow(rows, columns, extent):
            self._multiply(rows, columns, trial)
        elif pairs <= _LEAF_PAIRS:
            self._enumerate(rows, columns, extent, trial)
        elif _extent(rows) >= _extent(columns):
            return [(half, columns) for half in _halves(rows)]
        else:
            return [(rows, half) for half in _halves(columns)]
        return []

    def _charge(self, pairs: int) -> None:
        self.work += pairs * (16 if self.dtype is object else 1)

    def _tilted(self, heights: Array, indices: Array, scale: int, rise: int) -> Array:
        return heights[indices] * scale - (indices - indices[0]).astype(self.dtype) * rise

    def _slope(self, rows: Array, columns: Array) -> tuple[int, int]:
        low, high = int(rows[0] + columns[0]), int(rows[-1] + columns[-1])
        return max(1, high - low), int(self.floors[high] - self.floors[low])

    def _significant(self, rows: Array, columns: Array) -> tuple[Array, Array]:
        """Drop each row and column with no pair above its output's floor (Lemma B13)."""
        low, high = rows[0] + columns[0], rows[-1] + columns[-1]
        slope = self._slope(rows, columns)
        floor = self._tilted(
            self.floors, low + np.flatnonzero(self.reached[low : high + 1]), *slope
        ).min()
        x, y = self._tilted(self.x, rows, *slope), self._tilted(self.y, columns, *slope)
        kept = rows[x + y.max() > floor], columns[y + x.max() > floor]
        self.dropped |= (len(kept[0]), len(kept[1])) != (len(rows), len(columns))
        return kept

    def _is_narrow(self, rows: Array, columns: Array, extent: int) -> bool:
        # FLINT takes out a whole number of bits per index by itself.
        scale, rise = self._slope(rows, columns)
        slope = 1, (2 * rise + scale) // (2 * scale)
        x, y = self._tilted(self.x, rows, *slope), self._tilted(self.y, columns, *slope)
        spread = int(x.max() - x.min() + y.max() - y.min())
        return (
            spread <= 2 * self.depth + _SPARE_RANGE
            and extent * (spread + 2 * self.depth) <= _PRODUCT_BITS
        )

    def _multiply(self, rows: Array, columns: Array, trial: bool) -> None:
        self._charge(64 * (_extent(rows) + _extent(columns) - 1))
        if trial:
            return
        product = self.left.polynomial(rows) * self.right.polynomial(columns)
        for k, coefficient in enumerate(product.coeffs(), int(rows[0] + columns[0])):
            self.totals[k] += coefficient

    def _enumerate(self, rows: Array, columns: Array, extent: int, trial: bool) -> None:
        self._charge(len(rows) * len(columns))
        above = (
            np.add.outer(self.x[rows], self.y[columns]) > self.floors[np.add.outer(rows, columns)]
        )
        first, second = np.nonzero(above)
        if len(first) > _PAIRS_PER_OUTPUT * extent and 4 * extent * self.depth <= _PRODUCT_BITS:
            return self._multiply(rows, columns, trial)
        self.dropped |= len(first) < above.size
        self._charge(32 * len(first))
        if trial:
            return
        for i, j in zip(rows[first].tolist(), columns[second].tolist(), strict=True):
            self.totals[i + j] += self.left.weights[i] * self.right.weights[j]


def _extent(indices: Array) -> int:
    return int(indices[-1] - indices[0]) + 1


def _halves(indices: Array) -> list[Array]:
    return np.split(indices, [np.searchsorted(indices, indices[0] + _extent(indices) // 2)])


def _too_many_pairs() -> LimitError:
    return LimitError(
        f"this convolution is past the limit of about {MAX_PAIRS:,} pairs looked at one by one"
    )
