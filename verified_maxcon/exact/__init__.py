"""Numbers in and out: everything is converted once, exactly, at the boundary.

`ExactVector` (vectors.py) is the form in which the rest of the package sees a vector. Its
subclasses hold doubles (doubles.py) or only the finite entries (sparse.py), and make the common
form on demand. A user's input comes in through scalars.py, conversion.py and arrays.py, and numbers
go out as text through text.py and display.py.
"""

from .conversion import as_finite_vector, as_vector, entries_and_gaps, entries_of
from .doubles import DoubleVector
from .footprint import require_room
from .scalars import Exact, Rational, to_count, to_exact, to_rational
from .sparse import SparseVector, as_sparse_vector
from .text import MAX_DIGITS, abbreviate, brief, format_decimal, format_exact, parse_number
from .vectors import MAX_LENGTH, Array, ExactVector, integer_array

__all__ = [
    "MAX_DIGITS",
    "MAX_LENGTH",
    "Array",
    "DoubleVector",
    "Exact",
    "ExactVector",
    "Rational",
    "SparseVector",
    "abbreviate",
    "as_finite_vector",
    "as_sparse_vector",
    "as_vector",
    "brief",
    "entries_and_gaps",
    "entries_of",
    "format_decimal",
    "format_exact",
    "integer_array",
    "parse_number",
    "require_room",
    "to_count",
    "to_exact",
    "to_rational",
]
