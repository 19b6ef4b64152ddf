"""Numbers in and out: everything is converted once, exactly, at the boundary."""

from .scalars import Exact, Rational, to_count, to_exact, to_rational
from .text import MAX_DIGITS, abbreviate, brief, format_decimal, format_exact, parse_number
from .vectors import (
    MAX_LENGTH,
    Array,
    ExactVector,
    as_finite_vector,
    as_vector,
    entries_of,
    integer_array,
)

__all__ = [
    "MAX_DIGITS",
    "MAX_LENGTH",
    "Array",
    "Exact",
    "ExactVector",
    "Rational",
    "abbreviate",
    "as_finite_vector",
    "as_vector",
    "brief",
    "entries_of",
    "format_decimal",
    "format_exact",
    "integer_array",
    "parse_number",
    "to_count",
    "to_exact",
    "to_rational",
]
