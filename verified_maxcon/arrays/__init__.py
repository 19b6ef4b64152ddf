"""Convolutions in several dimensions, each reduced to one convolution of vectors."""

from .api import maxcon_nd, mincon_nd
from .result import ArrayResult

__all__ = ["ArrayResult", "maxcon_nd", "mincon_nd"]
