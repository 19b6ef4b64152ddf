"""Exact grey morphology, with certificates: dilation, erosion and the rolling ball."""

from .ball import rolling_ball
from .grey import grey_dilation, grey_erosion

__all__ = ["grey_dilation", "grey_erosion", "rolling_ball"]


def __dir__() -> list[str]:
    return sorted(__all__)
