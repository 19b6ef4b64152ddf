"""What a convolution of arrays returns."""

from collections.abc import Sequence
from functools import cached_property
from typing import Any

import numpy as np

from ..convolution import Convolution
from ..exact import Array, abbreviate
from ..exact.arrays import ExactArray, HoldsExactArray, Position, Shape
from ..exact.display import NumberStyle
from ..machine import within_memory
from ..prooflog import Certificate
from ..results import VectorResult
from .borders import OUTSIDE, sources
from .layout import Layout


def nested(entries: list[Any], shape: Sequence[int]) -> list[Any]:
    """Group a flat list into nested lists of this shape."""
    for length in reversed(shape[1:]):
        entries = [entries[start : start + length] for start in range(0, len(entries), length)]
    return entries


class ArrayResult(VectorResult, HoldsExactArray):
    """An exact array and its certificate.

    It is indexed and iterated as its nested `values` are, or with a whole position such as
    ``result[2, 0]``. `numpy.asarray` keeps its shape, and it can be passed on as an array.

    Examples
    --------
    >>> import numpy as np
    >>> from verified_maxcon import maxcon_nd
    >>> result = maxcon_nd([[1, 2], [3, 4]], [["1/2"]])
    >>> result.shape, result[1, 0]
    ((2, 2), Fraction(7, 2))
    >>> np.asarray(result, float)
    array([[1.5, 2.5],
           [3.5, 4.5]])
    """

    def __init__(
        self, array: ExactArray, certificate: Certificate, layout: Layout, found: Convolution
    ) -> None:
        super().__init__(array.entries, certificate)
        self._array = array
        self._layout = layout
        self._found = found

    @property
    def shape(self) -> Shape:
        """The length of each axis."""
        return self._array.shape

    @cached_property
    @within_memory()
    def values(self) -> list[Any]:
        """Nested lists: `int` if every finite input is whole, otherwise `Fraction`."""
        return nested(self._vector.tolist(), self.shape)

    @cached_property
    @within_memory()
    def witnesses(self) -> list[Any]:
        """Nested lists with, for each output, the position in the first array that attains it.

        A position is a tuple. It is None where the output is infinite, or comes from `cval`.
        """
        layout = self._layout
        places = layout.claimed(self._found.witnesses)
        has_none = places < 0
        coordinates = []
        for extended, length in zip(layout.coordinates_of_a(places), layout.a_shape, strict=True):
            # A witness in the border is reported as the entry that the border copies.
            inside = sources(extended, length, layout.border)
            has_none |= inside == OUTSIDE
            coordinates.append(inside.tolist())
        positions: list[Position | None] = list(zip(*coordinates, strict=True))
        for index in np.flatnonzero(has_none).tolist():
            positions[index] = None
        return nested(positions, self.shape)

    def _pair(self, output: Position) -> tuple[Position | None, Position]:
        """Return the positions in a and b that attain a finite output, with None for `cval`."""
        layout = self._layout
        index = layout.place(output)
        witness = self._found.witnesses[index : index + 1]
        in_a = []
        in_b = []
        for axis, extended in enumerate(layout.coordinates_of_a(witness)):
            inside = sources(extended, layout.a_shape[axis], layout.border)
            in_a.append(inside.item())
            in_full_output = layout.first[axis] + output[axis]
            in_b.append(in_full_output - extended.item())
        if OUTSIDE in in_a:
            return None, tuple(in_b)
        return tuple(in_a), tuple(in_b)

    def __len__(self) -> int:
        return self.shape[0]

    def __getitem__(self, index: Any) -> Any:
        if not isinstance(index, tuple):
            return self.values[index]
        chosen = self._objects[index]
        return chosen.tolist() if isinstance(chosen, np.ndarray) else chosen

    @cached_property
    @within_memory()
    def _objects(self) -> Array:
        return np.array(self._vector.tolist(), object).reshape(self.shape)

    def __array__(self, dtype: Any = None, copy: bool | None = None) -> Array:
        return super().__array__(dtype, copy).reshape(self.shape)

    def _summary(self, style: NumberStyle) -> str:
        return f"shape {self.shape}, values {abbreviate(self._vector, write=style.write)}"
