"""The ways of extending an array past its edges."""

from typing import Literal

import numpy as np

from ..exact import Array

# Past its edges, the axis a b c continues as:
#   "none"      nothing
#   "constant"  k k | a b c | k k
#   "nearest"   a a | a b c | c c
#   "wrap"      b c | a b c | a b
#   "reflect"   b a | a b c | c b
#   "mirror"    c b | a b c | b a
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
        # One period goes there and back, and has each end twice.
        period = 2 * length
        phase = coordinates % period
        return np.minimum(phase, period - 1 - phase)
    if border == "mirror":
        # One period goes there and back, and has each end once.
        period = max(2 * length - 2, 1)
        phase = coordinates % period
        return np.minimum(phase, period - phase)
    inside = (coordinates >= 0) & (coordinates < length)
    return np.where(inside, coordinates, OUTSIDE)
