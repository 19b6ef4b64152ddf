"""The calls that a function of arrays claims to handle."""

import math
from dataclasses import dataclass, replace
from typing import Literal

import numpy as np

from ...arrays.api import one_fits_in_the_other
from ...errors import InputError, LimitError
from ...exact import Array
from ...exact.arrays import Shape
from .domain import MAX_CASE_LENGTH, Domain, Entries, Pair
from .profiles import clamped

#: Which arrays describe the kernel of a dilation. The other, if any, is passed as None.
KernelForm = Literal["footprint", "structure", "both"]

MAX_CASE_AXES = 8

_FORM_NAMES = {"footprint": "a footprint", "structure": "a structure", "both": "both arrays"}


@dataclass(frozen=True, eq=False)
class ArrayCall:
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
    def of_vectors(cls, grid: Domain, pair: Pair, mode: str) -> "ArrayCall":
        a, b = pair
        return cls(grid, np.array(a, object), np.array(b, object), mode)

    @property
    def pair(self) -> Pair:
        """The entries of a and b, in flat lists."""
        return self.a.ravel().tolist(), self.b.ravel().tolist()

    @property
    def form(self) -> KernelForm:
        if self.footprint is None:
            return "structure"
        return "footprint" if self.flat else "both"

    def with_pair(self, pair: Pair) -> "ArrayCall":
        """Return the same call with other entries."""
        a, b = pair
        return replace(self, a=shaped(a, self.a.shape), b=shaped(b, self.b.shape))


def shaped(entries: Entries, shape: Shape) -> Array:
    """Return the entries as an array of Python objects, which NumPy does not round."""
    return np.array(entries, object).reshape(shape)


def with_any_length(grid: Domain) -> Domain:
    """Return the grid for the flat lists of entries, to which the lengths of axes do not apply."""
    return replace(grid, min_length=1, max_length=None, equal_lengths=False)


@dataclass(frozen=True)
class ArrayDomain:
    """A `Domain`, whose lengths now apply to each axis, and what only arrays have."""

    domain: Domain
    axes: int
    modes: tuple[str, ...]
    is_morphology: bool = False
    kernel_forms: tuple[KernelForm, ...] = ("structure",)
    even_kernels: bool = True
    long_kernels: bool = True

    def __post_init__(self) -> None:
        if self.axes > MAX_CASE_AXES:
            raise LimitError(f"ndim exceeds the limit of {MAX_CASE_AXES} for generated cases")
        shortest = self.domain.min_length
        # An even length may grow by 1, to make a kernel odd.
        if self.axes > 1 and (shortest + 1) ** self.axes > MAX_CASE_LENGTH:
            raise LimitError(
                f"min_length makes arrays that exceed the limit of {MAX_CASE_LENGTH:,} entries"
            )
        has_only_an_even_length = shortest % 2 == 0 and self.domain.max_length == shortest
        if has_only_an_even_length and not self.even_kernels:
            raise InputError(f"there is no odd length from {shortest} to {shortest}")

    def description(self) -> str:
        """Say which modes and kernels a pass is evidence about."""
        text = f"Modes: {', '.join(self.modes)}."
        if not self.is_morphology:
            return text
        forms = " or ".join(_FORM_NAMES[form] for form in self.kernel_forms)
        text += f" Kernels were given by {forms}."
        if not self.even_kernels:
            text += " Their lengths were odd."
        if not self.long_kernels:
            text += " None was longer than the input."
        return text

    def allows(self, call: ArrayCall) -> bool:
        """Tell whether the shapes and the kernel of a call are within the domain."""
        lengths = zip(call.a.shape, call.b.shape, strict=True)
        if not all(self._allows_lengths(n, m) for n, m in lengths):
            return False
        if not self.is_morphology:
            return call.mode != "valid" or one_fits_in_the_other(call.a.shape, call.b.shape)
        if call.footprint is not None and not call.footprint.any():
            return False
        return call.form in self.kernel_forms

    def _allows_lengths(self, n: int, m: int) -> bool:
        """Tell whether a may have length n on an axis where b has length m."""
        if min(n, m) < self.domain.min_length or max(n, m) > self._longest_axis:
            return False
        if self.domain.equal_lengths and n != m:
            return False
        if m % 2 == 0 and not self.even_kernels:
            return False
        return m <= self._longest_kernel(n)

    @property
    def _longest_axis(self) -> int:
        return self.domain.max_length or MAX_CASE_LENGTH

    def _longest_kernel(self, image_length: int) -> int:
        if not self.is_morphology:
            return MAX_CASE_LENGTH
        if not self.long_kernels:
            return image_length
        # This reaches twice round the image. With far longer ones, SciPy reads outside its input.
        return 4 * image_length + 3

    def fitted(self, a_shape: Shape, b_shape: Shape, mode: str) -> tuple[Shape, Shape]:
        """Return shapes near these that the domain allows."""
        lengths = [self._fitted_lengths(n, m) for n, m in zip(a_shape, b_shape, strict=True)]
        if mode != "valid":
            return tuple(n for n, _ in lengths), tuple(m for _, m in lengths)
        # The array with fewer entries takes the shorter length on every axis.
        inner = tuple(map(min, lengths))
        outer = tuple(map(max, lengths))
        is_a_smaller = math.prod(a_shape) < math.prod(b_shape)
        return (inner, outer) if is_a_smaller else (outer, inner)

    def _fitted_lengths(self, n: int, m: int) -> tuple[int, int]:
        shortest = self.domain.min_length
        n = clamped(n, shortest, self._longest_axis)
        m = clamped(m, shortest, min(self._longest_axis, self._longest_kernel(n)))
        if m % 2 == 0 and not self.even_kernels:
            m = m + 1 if m == shortest else m - 1
        if self.domain.equal_lengths or m > self._longest_kernel(n):
            n = m
        return n, m
