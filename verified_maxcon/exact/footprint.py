"""What a problem's long integers will cost, estimated before any of them is made."""

import math
from collections.abc import Sequence

from ..machine import require_memory
from .doubles import DoubleVector, bits_before_point
from .sparse import SparseVector
from .vectors import ExactVector, FractionVector, integer_bytes, magnitude


def numerator_bits(vector: ExactVector) -> int:
    """Return about the bit length of the longest numerator, without making the numerators."""
    if isinstance(vector, SparseVector):
        return numerator_bits(vector.entries)
    if isinstance(vector, DoubleVector):
        whole_bits = max(map(bits_before_point, vector.terms))
        return max(whole_bits + vector.places, 0)
    if isinstance(vector, FractionVector):
        return vector.bits
    return magnitude(vector.numerators).bit_length()


def _has_machine_numbers(vector: ExactVector) -> bool:
    """Tell whether the entries are doubles or 64-bit integers."""
    if isinstance(vector, DoubleVector):
        return True
    if isinstance(vector, SparseVector):
        return _has_machine_numbers(vector.entries)
    return vector.denominator == 1 and vector.numerators.dtype != object


def long_integer_bytes(vectors: Sequence[ExactVector], outputs: int) -> int:
    """Return the bytes of one copy of the entries and the outputs, as integers in common units.

    Subtracting the least entry, summing prefixes, or passing to a common denominator makes every
    entry as long as the longest. So one long entry is charged for all of them.
    """
    denominator = math.lcm(*(vector.denominator for vector in vectors))
    # Multiplying by a factor f adds at most ceil(log2 f) bits, which is the bit length of f - 1.
    bits = max(
        numerator_bits(vector) + (denominator // vector.denominator - 1).bit_length()
        for vector in vectors
    )
    entries = sum(vector.finite_count for vector in vectors)
    return (entries + outputs) * integer_bytes(bits)


def require_room(
    vectors: Sequence[ExactVector], outputs: int, limit: int | None, *, as_integers: bool = False
) -> None:
    """Raise `LimitError` if the integers of an operation on these vectors cannot fit in memory.

    Call this between `as_vector` and the first use of `numerators`. The solver works on doubles by
    their leading bits, so machine numbers are charged only if the caller takes them `as_integers`.
    """
    if as_integers or not all(map(_has_machine_numbers, vectors)):
        need = long_integer_bytes(vectors, outputs)
        require_memory(need, "this input, with every entry as long as the longest,", limit)
