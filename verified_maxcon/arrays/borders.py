"""The ways of extending an array past its edges."""

from typing import Literal

import numpy as np

from ..exact import Array

Border = Literal["none", "constant", "nearest", "wrap", "reflect", "mirror"]

OUTSIDE = -1  # the source of a coordinate that does not come from the array


def sources(coordinates: Array, length: int, border: Border) -> Array:
    """Return the coordinate of the array that each one stands for, on an axis of this length.

    >>> sources(np.arange(-3, 6), 3, "reflect").tolist()
    [2, 1, 0, 0, 1, 2, 2, 1, 0]
    >>> sources(np.arange(-3, 6), 3, "mirror").tolist()
    [1, 2, 1, 0, 1, 2, 1, 0, 1]
    """
    if border == "nearest":
        return np.clip(coordinates, 0, length - 1)
    if border == "wrap":
        return coordinates % length
    if border == "reflect":
        phase = coordinates % (2 * length)
        return np.minimum(phase, 2 * length - 1 - phase)
    if border == "mirror":
        period = max(2 * length - 2, 1)
        phase = coordinates % period
        return np.minimum(phase, period - phase)
    inside = (coordinates >= 0) & (coordinates < length)
    return np.where(inside, coordinates, OUTSIDE)
