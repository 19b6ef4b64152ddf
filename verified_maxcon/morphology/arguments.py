"""Read the arguments that `scipy.ndimage` gives to grey morphology."""

import math
import operator
import reprlib
import warnings
from collections.abc import Sequence
from typing import Literal

import numpy as np

from ..arrays.borders import Border
from ..errors import InputError
from ..exact import Array, DoubleVector, ExactVector, Rational, to_exact
from ..exact.arrays import ExactArray, Shape, as_array, check_shape
from ..exact.scalars import naming

#: How an image continues past its edges, by the names that `scipy.ndimage` uses.
BorderMode = Literal[
    "reflect", "constant", "nearest", "mirror", "wrap", "grid-mirror", "grid-constant", "grid-wrap"
]

#: One integer for every axis, or one for each.
PerAxis = int | Sequence[int]

# One name for each of the five borders.
BORDER_MODES = ("reflect", "constant", "nearest", "mirror", "wrap")

_BORDERS: dict[str, Border] = {
    "reflect": "reflect",
    "constant": "constant",
    "nearest": "nearest",
    "mirror": "mirror",
    "wrap": "wrap",
    "grid-mirror": "reflect",
    "grid-constant": "constant",
    "grid-wrap": "wrap",
}


def border_and_fill(mode: object, cval: object, absent: float) -> tuple[Border, Rational | None]:
    """Return the certificate's border for one of SciPy's modes, and the constant if it has one."""
    if not isinstance(mode, str) or mode not in _BORDERS:
        raise InputError(
            "mode must be one of 'reflect', 'constant', 'nearest', 'mirror' and 'wrap', "
            f"the same for every axis, not {reprlib.repr(mode)}"
        )
    if _BORDERS[mode] != "constant":
        return _BORDERS[mode], None
    with naming("cval"):
        fill = to_exact(cval)
    if not isinstance(fill, float):  # Only an infinity is still a float.
        return "constant", fill
    if fill != absent:
        raise InputError(f"cval cannot be {fill:+}; {absent:+} leaves out what lies past the edge")
    return "none", None


def kernel_of(size: PerAxis | None, footprint: object, structure: object, axes: int) -> ExactArray:
    """Return the heights of the structuring element, with -inf outside its footprint."""
    if footprint is None and structure is None:
        if size is None:
            raise InputError("give a size, a footprint or a structure")
        return _flat(_box(size, axes))
    if footprint is None:
        return _read_kernel(structure, "structure", axes)
    if size is not None:
        # The user's call is above this function, the public one, and its `within_memory`.
        warnings.warn("size is ignored because there is a footprint", stacklevel=4)

    members = _read_kernel(footprint, "footprint", axes)
    if members.entries.missing is not None:
        raise InputError("footprint holds -inf; heights belong in structure")
    outside = members.entries.numerators == 0
    if outside.all():
        raise InputError("footprint is empty; it needs at least one entry that is not 0")

    if structure is None:
        heights = _flat(members.shape)
    else:
        heights = _read_kernel(structure, "structure", axes)
    if heights.shape != members.shape:
        raise InputError(
            f"footprint has shape {members.shape} and structure has shape {heights.shape}; "
            "they must be equal"
        )
    return ExactArray(heights.shape, _without(heights.entries, outside))


def centre_of(shape: Shape, origin: PerAxis) -> tuple[int, ...]:
    """Return the position in the kernel that is placed on each pixel."""
    centre = []
    for axis, shift in enumerate(_per_axis(origin, "origin", len(shape))):
        middle = shape[axis] // 2
        if not 0 <= middle + shift < shape[axis]:
            raise InputError(
                f"origin {shift} is outside the kernel: on axis {axis}, of length {shape[axis]}, "
                f"it must be from {-middle} to {shape[axis] - 1 - middle}"
            )
        centre.append(middle + shift)
    return tuple(centre)


def _per_axis(value: PerAxis, name: str, axes: int) -> tuple[int, ...]:
    """Read one integer for every axis, or one for each."""
    try:
        if isinstance(value, Sequence) or np.ndim(value):
            numbers = tuple(map(operator.index, value))  # type: ignore[arg-type]
        else:
            numbers = (operator.index(value),) * axes
    except TypeError:
        raise InputError(
            f"{name} must be an integer, or one for each axis, not {reprlib.repr(value)}"
        ) from None
    if len(numbers) != axes:
        raise InputError(f"{name} is {numbers}, but the number of axes of input is {axes}")
    return numbers


def _box(size: PerAxis, axes: int) -> Shape:
    """Return the shape of the kernel that `size` describes."""
    shape = _per_axis(size, "size", axes)
    if min(shape) < 1:
        raise InputError(f"size must be at least 1 on every axis, not {size}")
    check_shape(shape, "a kernel of this size")
    return shape


def _flat(shape: Shape) -> ExactArray:
    """Return a kernel whose heights are all 0."""
    zeros = np.zeros(math.prod(shape), np.int64)
    return ExactArray(shape, ExactVector(zeros))


def _read_kernel(array: object, name: str, axes: int) -> ExactArray:
    """Read a footprint or a structure, which must have as many axes as the input."""
    converted = as_array(array, name, -math.inf)
    if len(converted.shape) != axes:
        raise InputError(
            f"{name} has shape {converted.shape}, but the number of axes of input is {axes}"
        )
    return converted


def _without(vector: ExactVector, dropped: Array) -> ExactVector:
    """Return the vector with no entry where `dropped` is true."""
    missing = dropped if vector.missing is None else dropped | vector.missing
    if isinstance(vector, DoubleVector) and len(vector.terms) == 1:
        doubles = np.where(missing, 0.0, vector.terms[0])
        return DoubleVector((doubles,), missing, vector.absent)
    numerators = np.where(missing, 0, vector.numerators)
    return ExactVector(numerators, vector.denominator, missing, vector.absent)
