"""Random planes at the edges of each integer type, and plain loops to judge a kernel by."""

import dataclasses
import random

import numpy as np

from tests.reference import SHAPES, SMALL
from verified_maxcon.convolution.entries import as_numbers, limb_type, storage_type, stored
from verified_maxcon.convolution.kernels.backend import backend
from verified_maxcon.convolution.kernels.compiled import CompiledKernels
from verified_maxcon.convolution.kernels.twin import NumpyKernels
from verified_maxcon.convolution.problem import Problem
from verified_maxcon.convolution.runtime.meter import Meter

# Both sides of each lane's limit, of the room for slopes in int32, and of each type of entries.
SPANS = [
    *(0, 1, 127, 128, 2**15 - 1, 2**15, 2**20 - 1, 2**20, 2**28 - 1),
    *(2**30 - 2, 2**30 - 1, 2**31 - 1, 2**31, 2**58 - 1, 2**58),
    *(2**122 - 1, 2**122, 2**250 - 1, 2**762 - 1, 2**2170 - 1),
]
SLACK = 32
LARGEST_TILE = 8192
TUNING = dataclasses.replace(SMALL, entry=0.1, tile=25, lane_byte=0.007, spare_near_ties=10**7)
TUNING = dataclasses.replace(TUNING, chunk_bytes=2**16)


def span_name(span):
    return f"{span.bit_length()}bits-{span % 4}"


@dataclasses.dataclass
class Plane:
    """Lists of Python integers, in which -span - 1 is a missing entry."""

    x: list
    y: list
    first: int
    count: int
    span: int
    slack: int = 0
    wanted: list | None = None

    @classmethod
    def random(cls, rng: random.Random, span, lengths, *, slack=0, holes=None):
        """Each vector reaches 0 and its share of the span, so the extreme sums occur."""
        holes = rng.choice([0, 0, 0.3]) if holes is None else holes
        shape = rng.choice(SHAPES)
        x_top = rng.choice([span // 2, span // 2, span, 0])
        vectors = []
        for length, top in zip(lengths, (x_top, span - x_top), strict=True):
            values = shape(rng, length)
            low = min(values)
            width = max(values) - low or 1
            values = [(value - low) * top // width for value in values]
            jitter = rng.choice([0, 1, 50])
            values = [max(0, value - rng.randint(0, jitter)) for value in values]
            vectors.append([-span - 1 if rng.random() < holes else value for value in values])
        every_output = sum(lengths) - 1
        first = rng.choice([0, 0, rng.randrange(every_output)])
        return cls(*vectors, first, every_output - first, span, slack)

    def pairs(self, output, indices=None):
        """Return the sum of each pair of an output, by its index."""
        total = self.first + output
        start, stop = max(0, total - len(self.y) + 1), min(len(self.x), total + 1)
        chosen = (
            range(start, stop) if indices is None else (i for i in indices if start <= i < stop)
        )
        return {i: self.x[i] + self.y[total - i] for i in chosen}

    def maximum(self, output, indices=None):
        return max([-1, *self.pairs(output, indices).values()])

    def twins(self, tuning=TUNING):
        """Return the NumPy kernels and, unless NumPy is the back end, the compiled ones."""
        wanted = None if self.wanted is None else np.array(self.wanted)

        def problem(dtype):
            x, y = (stored(np.array(values, object), dtype) for values in (self.x, self.y))
            return Problem(x, y, self.first, self.count, self.span, wanted, self.slack)

        dtype = storage_type(self.span)
        twins = [NumpyKernels(problem(dtype), LARGEST_TILE, tuning, Meter())]
        if backend() != "numpy":
            compiled_type = limb_type(self.span) if dtype.hasobject else dtype
            twins.append(CompiledKernels(problem(compiled_type), tuning, Meter()))
        return twins

    def best_sums(self, kernels):
        """Return the kernels' sums, once each is seen to be that of its witness."""
        sums = as_numbers(kernels.best).tolist()
        for output, (value, index) in enumerate(zip(sums, kernels.witness.tolist(), strict=True)):
            if self.wanted is not None and not self.wanted[output]:
                assert (value, index) == (self.span, -1)
            elif value == -1:
                assert index == -1
            else:
                assert self.pairs(output, [index]) == {index: value}
        return sums

    def assert_near_ties(self, kernels, indices=None):
        """Every finite pair within the slack of its output is the witness, or is listed."""
        listed = {tuple(row) for ties in kernels.ties() for row in ties.tolist()}
        for output, best in enumerate(kernels.best.tolist()):
            pairs = self.pairs(output, indices)
            close = {i for i, value in pairs.items() if value >= max(0, best - self.slack)}
            assert {(output, i) for i in close - {kernels.witness[output]}} <= listed


def int32(values):
    return np.array(values, np.int32)
