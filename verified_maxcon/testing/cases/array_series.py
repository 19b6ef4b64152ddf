"""The seeded series of cases for functions of arrays."""

import itertools
import math
from collections.abc import Iterator
from dataclasses import dataclass
from random import Random
from typing import NamedTuple

import numpy as np

from ...exact import Array
from ...exact.arrays import Shape
from .array_domain import ArrayCall, ArrayDomain, KernelForm, shaped, with_any_length
from .domain import Domain, Pair
from .families import ROTATION
from .pairs import landmark_pair, landmarks, make_pair


class Sizes(NamedTuple):
    """The numbers of entries that a and b aim at in a stage, and the number of its cases."""

    a_entries: int
    b_entries: int
    cases: int


_SMALL_STAGES = (Sizes(16, 9, cases=120), Sizes(64, 27, cases=120), Sizes(8, 64, cases=40))
_SCALED_STAGE = Sizes(16, 9, cases=100)
_LARGE_STAGES = (
    Sizes(400, 64, cases=40),
    Sizes(300, 300, cases=6),
    Sizes(4500, 130, cases=6),
    Sizes(70_000, 9, cases=2),
)
_SMALL_AGAIN = Sizes(16, 9, cases=20)
_LANDMARK_ENTRIES = 4
_LONG_AXIS = 1030  # a little more than a block of 1,024

_PROBES = 4
_PROBE_WIDTH = 60  # of the values of a probe: enough to tell entries apart, and no type overflows


@dataclass(frozen=True)
class ArrayCase:
    """How to draw one call, so that a case costs nothing until it is built."""

    calls: ArrayDomain
    grid: Domain
    family: str
    a_shape: Shape
    b_shape: Shape
    mode: str
    form: KernelForm
    seed: str
    landmark: int | None = None

    @property
    def sizes(self) -> tuple[int, int]:
        """The numbers of entries of a and b."""
        return math.prod(self.a_shape), math.prod(self.b_shape)

    def build(self) -> ArrayCall:
        """Return the call, which is the same every time."""
        rng = Random(self.seed)
        a, b = self._entries(rng)
        footprint = None if self.form == "structure" else _footprint(rng, self.b_shape)
        return ArrayCall(
            self.grid,
            shaped(a, self.a_shape),
            shaped(b, self.b_shape),
            self.mode,
            footprint,
            flat=self.form == "footprint",
        )

    def _entries(self, rng: Random) -> Pair:
        """Draw the entries as two vectors, which `build` folds into the shapes."""
        grid = with_any_length(self.grid)
        if self.landmark is not None:
            return landmark_pair(grid, self.landmark, *self.sizes)
        if self.family == "probe":
            return _probe_entries(rng, grid, *self.sizes)
        a, b = make_pair(rng, grid, self.family, *self.sizes)
        if self.calls.is_morphology:
            # Heights are finite, since it is the footprint that leaves positions out of a kernel.
            b = [grid.low if height == grid.absent else height for height in b]
        return a, b


def _footprint(rng: Random, shape: Shape) -> Array:
    """Return random booleans, of which at least one is true."""
    size = math.prod(shape)
    share = rng.choice([0.3, 0.7, 0.7, 1])
    members = [rng.random() < share for _ in range(size)]
    members[rng.randrange(size)] = True
    return np.array(members).reshape(shape)


def _probe_entries(rng: Random, grid: Domain, n: int, m: int) -> Pair:
    if any(grid.shapes):
        return make_pair(rng, grid, "random", n, m)
    low = max(grid.low, min(0, grid.high - _PROBE_WIDTH))
    high = min(grid.high, low + _PROBE_WIDTH)
    a = [rng.randint(low, high) for _ in range(n)]
    b = [rng.randint(low, high) for _ in range(m)]
    return a, b


def stages(calls: ArrayDomain, seed: int) -> list[list[ArrayCase]]:
    """Return the cases in stages of growing size, and then small ones again."""
    draw = _CaseDrawer(calls, Random(seed))
    grids = calls.domain.grids()
    series = [draw.stage(grids, sizes) for sizes in _SMALL_STAGES]
    series.append([draw.landmark_case(grids[0], value) for value in landmarks(grids[0])])

    if scaled := calls.domain.scaled_grids():
        ends = []
        for grid in scaled:
            ends.append(draw.landmark_case(grid, grid.low))
            ends.append(draw.landmark_case(grid, grid.high))
        series.append(ends)
        series.append(draw.stage(scaled, _SCALED_STAGE))

    series += [draw.stage(grids, sizes) for sizes in _LARGE_STAGES]
    series.append([draw.long_case(grids[0], axis) for axis in range(calls.axes)])
    series.append(draw.stage(grids, _SMALL_AGAIN))
    return series


class _CaseDrawer:
    """Draws cases, each with a random mode and form of kernel, and with the families in turn."""

    def __init__(self, calls: ArrayDomain, rng: Random) -> None:
        self.calls = calls
        self.rng = rng
        self.families = itertools.cycle(("random", *ROTATION))

    def stage(self, grids: list[Domain], sizes: Sizes) -> list[ArrayCase]:
        cases = []
        for _ in range(sizes.cases):
            grid = self.rng.choice(grids)
            a_shape = self._shape(sizes.a_entries)
            b_shape = self._shape(sizes.b_entries)
            cases.append(self._case(grid, a_shape, b_shape))
        return cases

    def landmark_case(self, grid: Domain, landmark: int) -> ArrayCase:
        a_shape = self._shape(_LANDMARK_ENTRIES)
        b_shape = self._shape(_LANDMARK_ENTRIES)
        return self._case(grid, a_shape, b_shape, landmark)

    def long_case(self, grid: Domain, axis: int) -> ArrayCase:
        """Return a thin case in which one axis of a has `max_length`, or else `_LONG_AXIS`."""
        a_shape = [2] * self.calls.axes
        b_shape = [2] * self.calls.axes
        a_shape[axis] = self.calls.domain.max_length or _LONG_AXIS
        # Where the lengths must be equal, a is later given the shape of b.
        b_shape[axis] = a_shape[axis] if self.calls.domain.equal_lengths else 5
        return self._case(grid, tuple(a_shape), tuple(b_shape))

    def _shape(self, entries: int) -> Shape:
        """Return a shape of about max(entries, 2**axes) entries at most, and often far fewer."""
        longest = max(2, round(entries ** (1 / self.calls.axes)))
        shortest = 1 if longest <= 8 else longest // 2
        return tuple(self.rng.randint(shortest, longest) for _ in range(self.calls.axes))

    def _case(
        self, grid: Domain, a_shape: Shape, b_shape: Shape, landmark: int | None = None
    ) -> ArrayCase:
        mode = self.rng.choice(self.calls.modes)
        family = next(self.families) if landmark is None else "landmark"
        form = self.rng.choice(self.calls.kernel_forms)
        a_shape, b_shape = self.calls.fitted(a_shape, b_shape, mode)
        seed = str(self.rng.random())
        return ArrayCase(self.calls, grid, family, a_shape, b_shape, mode, form, seed, landmark)


def probes(calls: ArrayDomain, failing: ArrayCall) -> Iterator[ArrayCall]:
    """Yield calls like a failing one, with enough distinct entries to tell mistakes apart.

    A shrunk call cannot do that: with two outputs, a shift and a mirror look the same.
    """
    grid = calls.domain.grids()[0]
    length = 9 if calls.axes <= 3 else 4
    # Neighbouring axes differ in length, so that a transposed result has the wrong shape.
    # That is lost where the lengths must be equal, since a is then given the shape of b.
    a_shape = tuple(length + axis % 2 for axis in range(calls.axes))
    # The kernel keeps the parity of each length, on which a shift usually depends.
    b_shape = tuple(3 if kernel_length % 2 else 4 for kernel_length in failing.b.shape)
    shapes = calls.fitted(a_shape, b_shape, failing.mode)
    for seed in range(_PROBES):
        case = ArrayCase(calls, grid, "probe", *shapes, failing.mode, failing.form, str(seed))
        yield case.build()
