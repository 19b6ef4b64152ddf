"""Convolutions in several dimensions, each reduced to one convolution of vectors."""

# `layout` says where each entry of the arrays stands in the vectors, and `borders` which entry
# stands past an edge. `solver` fills the vectors, convolves them and makes the certificate.

from .api import maxcon_nd, mincon_nd
from .result import ArrayResult

__all__ = ["ArrayResult", "maxcon_nd", "mincon_nd"]
