"""Names for the kinds of argument that the public functions take, for editors and type checkers.

They are wider than what is accepted. Each value is examined when it arrives, and one that is not
an exact real number, such as NaN, raises `InputError`.
"""

from collections.abc import Iterable, Mapping
from typing import Literal, SupportsFloat, SupportsInt, TypeAlias

#: An integer, fraction, decimal or float, of Python, NumPy, mpmath, gmpy2, FLINT or SymPy, or its
#: text, such as ``"1/3"``. It is taken at its exact value.
Number: TypeAlias = SupportsFloat | SupportsInt | str

#: Numbers in order: a list, a one-dimensional array, a pandas series, or an earlier result.
Vector: TypeAlias = Iterable[Number]

#: Numbers along any number of axes: a NumPy array, nested lists, or an earlier result.
NumberArray: TypeAlias = Iterable["Number | NumberArray"]

#: A vector given by its entries alone, as a mapping from index to number.
Sparse: TypeAlias = Mapping[int, Number]

#: How a convolution is found: by the planner's choice, the paper's Algorithm 1, its Algorithm 2,
#: or trying every pair.
Method: TypeAlias = Literal["auto", "lse", "difference", "direct"]

#: Which outputs of a convolution are returned, as in `numpy.convolve`.
Mode: TypeAlias = Literal["full", "same", "valid"]
