"""The seeded series of cases for functions of arrays, and the smaller cases near a failing one."""

import itertools
import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from random import Random
from typing import Literal

import numpy as np

from ..errors import InputError, LimitError
from ..exact import Array
from ..exact.arrays import Shape
from .domain import LONGEST, Domain, Pair
from .families import ROTATION
from .generator import landmark_pair, landmarks, make_pair

KernelForm = Literal["footprint", "structure", "both"]  # the arrays that are passed

MOST_AXES = 8

# Each stage has the most entries of the first array and of the second, and a number of cases.
_SMALL_STAGES = ((16, 9, 120), (64, 27, 120), (8, 64, 40))
_LARGE_STAGES = ((400, 64, 40), (300, 300, 6), (4500, 130, 6), (70_000, 9, 2))
_SCALED_CASES = 100
_PROBE_WIDTH = 60  # of the values of a probe: enough to tell entries apart, and no type overflows


@dataclass(frozen=True, eq=False)
class ArrayInput:
    """The arguments of one call. `a` and `b` hold the grid's integers, as Python objects.

    In morphology a is the image and b the structure, which is not passed if the kernel is `flat`.
    """

    grid: Domain
    a: Array
    b: Array
    mode: str
    footprint: Array | None = None
    flat: bool = False

    @classmethod
    def of_vectors(cls, grid: Domain, pair: Pair, mode: str) -> "ArrayInput":
        return cls(grid, np.array(pair[0], object), np.array(pair[1], object), mode)

    @property
    def pair(self) -> Pair:
        return self.a.ravel().tolist(), self.b.ravel().tolist()

    @property
    def form(self) -> KernelForm:
        if self.footprint is None:
            return "structure"
        return "footprint" if self.flat else "both"

    def with_pair(self, pair: Pair) -> "ArrayInput":
        """Return the same call with other entries."""
        return replace(self, a=_shaped(pair[0], self.a.shape), b=_shaped(pair[1], self.b.shape))


def _shaped(entries: list[object], shape: Shape) -> Array:
    return np.array(entries, object).reshape(shape)


@dataclass(frozen=True)
class ArrayDomain:
    """The calls that a function claims to handle. Lengths in `domain` apply to each axis."""

    domain: Domain
    axes: int
    modes: tuple[str, ...]
    is_morphology: bool = False
    kernel_forms: tuple[KernelForm, ...] = ("structure",)
    even_kernels: bool = True
    long_kernels: bool = True

    def __post_init__(self) -> None:
        if self.axes > MOST_AXES:
            raise LimitError(f"ndim exceeds the limit of {MOST_AXES} for generated cases")
        least = self.domain.min_length
        if (least + 1) ** self.axes > LONGEST and self.axes > 1:
            raise LimitError(f"min_length makes arrays past the limit of {LONGEST:,} entries")
        if not self.even_kernels and least % 2 == 0 and self.domain.max_length == least:
            raise InputError(f"there is no odd length from {least} to {least}")

    def description(self) -> str:
        """Say which modes and kernels a pass is evidence about."""
        text = f"Modes: {', '.join(self.modes)}."
        if not self.is_morphology:
            return text
        forms = {"footprint": "a footprint", "structure": "a structure", "both": "both arrays"}
        text += f" Kernels were given by {' or '.join(forms[form] for form in self.kernel_forms)}."
        if not self.even_kernels:
            text += " Their lengths were odd."
        if not self.long_kernels:
            text += " None was longer than the input."
        return text

    def allows(self, call: ArrayInput) -> bool:
        """Tell whether the shapes and the kernel of a call are within the domain."""
        lengths = list(zip(call.a.shape, call.b.shape, strict=True))
        if not all(self._allows_lengths(n, m) for n, m in lengths):
            return False
        if not self.is_morphology:
            one_fits = all(n <= m for n, m in lengths) or all(n >= m for n, m in lengths)
            return one_fits or call.mode != "valid"
        if call.footprint is not None and not call.footprint.any():
            return False
        return call.form in self.kernel_forms

    def _allows_lengths(self, n: int, m: int) -> bool:
        domain = self.domain
        if min(n, m) < domain.min_length or max(n, m) > (domain.max_length or LONGEST):
            return False
        if domain.equal_lengths and n != m:
            return False
        return m <= self._longest_kernel(n) and (self.even_kernels or m % 2 == 1)

    def _longest_kernel(self, length: int) -> int:
        if not self.is_morphology:
            return LONGEST
        # This reaches twice round the image. With far longer ones, SciPy reads outside its input.
        return 4 * length + 3 if self.long_kernels else length

    def fitted(self, a_shape: Shape, b_shape: Shape, mode: str) -> tuple[Shape, Shape]:
        """Return shapes near these that the domain allows."""
        lengths = [self._fitted_lengths(n, m) for n, m in zip(a_shape, b_shape, strict=True)]
        if mode == "valid":
            is_a_smaller = math.prod(a_shape) < math.prod(b_shape)
            lengths = [(min(pair), max(pair)) for pair in lengths]
            lengths = lengths if is_a_smaller else [(n, m) for m, n in lengths]
        return tuple(n for n, _ in lengths), tuple(m for _, m in lengths)

    def _fitted_lengths(self, n: int, m: int) -> tuple[int, int]:
        least = self.domain.min_length
        most = self.domain.max_length or LONGEST
        n = min(max(n, least), most)
        m = min(max(m, least), most, self._longest_kernel(n))
        if not self.even_kernels and m % 2 == 0:
            m += 1 if m == least else -1
        if self.domain.equal_lengths or m > self._longest_kernel(n):
            n = m
        return n, m


@dataclass(frozen=True)
class ArrayCase:
    """A recipe, so that a case costs nothing until it is built."""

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
        return math.prod(self.a_shape), math.prod(self.b_shape)

    def build(self) -> ArrayInput:
        rng = Random(self.seed)
        a, b = self._entries(rng)
        footprint = None
        if self.form != "structure":
            share = rng.choice([0.3, 0.7, 0.7, 1])
            members = [rng.random() < share for _ in b]
            members[rng.randrange(len(b))] = True
            footprint = np.array(members).reshape(self.b_shape)
        return ArrayInput(
            self.grid,
            _shaped(a, self.a_shape),
            _shaped(b, self.b_shape),
            self.mode,
            footprint,
            flat=self.form == "footprint",
        )

    def _entries(self, rng: Random) -> Pair:
        grid = any_length(self.grid)
        if self.landmark is not None:
            return landmark_pair(grid, self.landmark, *self.sizes)
        if self.family == "probe":
            return _probe_entries(rng, grid, *self.sizes)
        a, b = make_pair(rng, grid, self.family, *self.sizes)
        if self.calls.is_morphology:  # The footprint, and no infinity, marks the gaps in a kernel.
            b = [grid.low if height == grid.absent else height for height in b]
        return a, b


def any_length(grid: Domain) -> Domain:
    """Return the grid for the flat lists of entries, to which the lengths of axes do not apply."""
    return replace(grid, min_length=1, max_length=None, equal_lengths=False)


def _probe_entries(rng: Random, grid: Domain, n: int, m: int) -> Pair:
    if any(grid.shapes):
        return make_pair(rng, grid, "random", n, m)
    low = max(grid.low, min(0, grid.high - _PROBE_WIDTH))
    high = min(grid.high, low + _PROBE_WIDTH)
    return [rng.randint(low, high) for _ in range(n)], [rng.randint(low, high) for _ in range(m)]


def stages(calls: ArrayDomain, seed: int) -> list[list[ArrayCase]]:
    """Return the cases in stages of growing size, and then small ones again."""
    rng = Random(seed)
    families = itertools.cycle(("random", *ROTATION))
    grids = calls.domain.grids()

    def case(grid: Domain, shapes: tuple[Shape, Shape], landmark: int | None = None) -> ArrayCase:
        mode = rng.choice(calls.modes)
        family = next(families) if landmark is None else "landmark"
        form = rng.choice(calls.kernel_forms)
        fitted = calls.fitted(*shapes, mode)
        return ArrayCase(calls, grid, family, *fitted, mode, form, str(rng.random()), landmark)

    def shapes(a_entries: int, b_entries: int) -> tuple[Shape, Shape]:
        return _shape(rng, calls.axes, a_entries), _shape(rng, calls.axes, b_entries)

    def stage(a_entries: int, b_entries: int, count: int) -> list[ArrayCase]:
        return [case(rng.choice(grids), shapes(a_entries, b_entries)) for _ in range(count)]

    series = [stage(*sizes) for sizes in _SMALL_STAGES]
    series.append([case(grids[0], shapes(4, 4), value) for value in landmarks(grids[0])])
    if scaled := calls.domain.scaled_grids():
        ends = [(grid, end) for grid in scaled for end in (grid.low, grid.high)]
        series.append([case(grid, shapes(4, 4), end) for grid, end in ends])
        series.append([case(rng.choice(scaled), shapes(16, 9)) for _ in range(_SCALED_CASES)])
    series += [stage(*sizes) for sizes in _LARGE_STAGES]
    # Each axis in turn is long, as far as `max_length` allows.
    longest = calls.domain.max_length or 1030
    series.append(
        [
            case(grids[0], (_long_on(axis, longest, calls.axes), _long_on(axis, 5, calls.axes)))
            for axis in range(calls.axes)
        ]
    )
    series.append(stage(16, 9, 20))
    return series


def _shape(rng: Random, axes: int, entries: int) -> Shape:
    """Return a shape of about this many entries at most, and often far fewer."""
    side = max(2, round(entries ** (1 / axes)))
    shortest = 1 if side <= 8 else side // 2
    return tuple(rng.randint(shortest, side) for _ in range(axes))


def _long_on(axis: int, length: int, axes: int) -> Shape:
    return tuple(length if number == axis else 2 for number in range(axes))


def probes(calls: ArrayDomain, failing: ArrayInput) -> Iterator[ArrayInput]:
    """Yield calls like a failing one, with enough distinct entries to tell mistakes apart.

    A shrunk call cannot do that: with two outputs, a shift and a mirror look the same.
    """
    side = 9 if calls.axes <= 3 else 4
    grid = calls.domain.grids()[0]
    for number in range(4):
        a_shape = tuple(side + axis % 2 for axis in range(calls.axes))
        # The kernel keeps the parity of each length, on which a shift usually depends.
        b_shape = tuple(4 - length % 2 for length in failing.b.shape)
        fitted = calls.fitted(a_shape, b_shape, failing.mode)
        yield ArrayCase(
            calls, grid, "probe", *fitted, failing.mode, failing.form, str(number)
        ).build()


def smaller(call: ArrayInput) -> Iterator[ArrayInput]:
    """Yield the call with slices left out of either array or both, the largest cuts first."""
    for axis in range(call.a.ndim):
        for dropped in _cuts(call.a.shape[axis]):
            yield replace(call, a=np.delete(call.a, dropped, axis))
        for dropped in _cuts(call.b.shape[axis]):
            yield _without_in_kernel(call, dropped, axis)
        for dropped in _cuts(min(call.a.shape[axis], call.b.shape[axis])):
            cut = _without_in_kernel(call, dropped, axis)
            yield replace(cut, a=np.delete(call.a, dropped, axis))
    if call.form == "both":
        yield replace(call, footprint=None)
        yield replace(call, flat=True)


def _cuts(length: int) -> Iterator[list[int]]:
    """Yield sets of coordinates to leave out: from either end, from both, or from the middle."""
    count = length // 2
    while count:
        head = list(range(count))
        tail = list(range(length - count, length))
        yield tail
        yield head
        if 2 * count < length:
            yield head + tail
        count //= 2
    if length <= 8:
        yield from ([coordinate] for coordinate in range(1, length - 1))
        yield from ([coordinate, coordinate + 1] for coordinate in range(length - 1) if length > 2)


def _without_in_kernel(call: ArrayInput, dropped: list[int], axis: int) -> ArrayInput:
    footprint = None if call.footprint is None else np.delete(call.footprint, dropped, axis)
    return replace(call, b=np.delete(call.b, dropped, axis), footprint=footprint)
