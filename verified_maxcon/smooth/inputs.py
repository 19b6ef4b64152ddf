"""Vectors and parameters as the smooth maxima need them, with no rounding."""

import math
import numbers
from collections.abc import Collection
from fractions import Fraction
from typing import Any, NamedTuple

import gmpy2
import numpy as np

from ..bounds.balls import (
    Constant,
    Gaussian,
    Number,
    Real,
    ball,
    logarithm,
    mpmath_constant,
    precision,
    size_of,
)
from ..bounds.powers import Terms, collect, has_constants
from ..bounds.theorems import positive
from ..errors import InputError, LimitError
from ..exact import (
    Array,
    ExactVector,
    as_vector,
    brief,
    entries_of,
    to_count,
    to_rational,
)
from ..exact.vectors import integer_bytes, magnitude
from ..machine import require_memory

MAX_ORDER = 1000
TERM_BYTES = 200  # of a distinct entry in the dictionaries that hold a sum


class Entries(NamedTuple):
    """A vector whose constants, such as `mp.e`, are held apart by index."""

    vector: ExactVector
    constants: dict[int, Real]

    def terms(self) -> Terms:
        """Return each distinct finite entry with its count."""
        numerators, missing = self.vector.numerators, self.vector.missing
        terms = tally(
            numerators if missing is None else numerators[~missing], self.vector.denominator
        )
        if self.constants:
            return collect(
                [*terms.items(), *((constant, 1) for constant in self.constants.values())]
            )
        return terms

    def finite(self) -> dict[int, Real]:
        """Return the finite entries by rising index."""
        pairs = (
            (index, self.constants.get(index, entry))
            for index, entry in enumerate(self.vector.tolist())
        )
        return {index: entry for index, entry in pairs if not isinstance(entry, float)}


def tally(numerators: Array, denominator: int) -> Terms:
    """Return each distinct entry with its count."""
    distinct, counts = np.unique(numerators, return_counts=True)
    # Subtracting one entry from the others can make each as long as the longest.
    each = TERM_BYTES + integer_bytes(magnitude(distinct).bit_length())
    require_memory(len(distinct) * each, f"a sum over {len(distinct):,} distinct entries")
    values = distinct.tolist()
    if denominator != 1:
        values = [Fraction(value, denominator) for value in values]
    return dict(zip(values, counts.tolist(), strict=True))


def read_entries(vector: Any, name: str) -> Entries:
    entries = entries_of(vector, name)
    constants: dict[int, Real] = {}
    if isinstance(entries, list) or entries.dtype == object:
        samples = dict(zip(map(type, entries), entries, strict=True))
        if kinds := {
            kind for kind, sample in samples.items() if mpmath_constant(sample) is not None
        }:
            entries = list(entries)
            for index, entry in enumerate(entries):
                if type(entry) in kinds and (constant := mpmath_constant(entry)) is not None:
                    constants[index], entries[index] = constant, -math.inf
    return Entries(as_vector(entries, name), constants)


def read_terms(v: Any) -> Terms:
    """Return the distinct finite entries with their counts; there must be one."""
    terms = read_entries(v, "v").terms()
    if not terms:
        raise InputError("every entry of v is -inf; at least one finite entry is needed")
    return terms


def read_integer_terms(v: Any, purpose: str) -> dict[int, int]:
    terms = read_terms(v)
    for entry in terms:
        if isinstance(entry, Constant) or entry.denominator != 1:
            shown = entry.name if isinstance(entry, Constant) else brief(entry)
            raise InputError(f"{purpose} needs integer entries, and v holds {shown}")
    return {int(entry): int(count) for entry, count in terms.items()}


def read_point(t: Any) -> Number:
    """Return a t that is positive, or of a complex type and not 0."""
    plain = isinstance(t, numbers.Complex) and not isinstance(t, numbers.Real)
    if not (plain or isinstance(t, gmpy2.mpc) or hasattr(t, "_mpc_")):
        return positive(t, "t")
    point = Gaussian(
        to_rational(t.real, "the real part of t"), to_rational(t.imag, "the imaginary part of t")
    )
    if point == Gaussian(0, 0):
        raise InputError("t must not be 0")
    return point


def away_from_one(t: Number) -> None:
    if t in (1, Gaussian(1, 0)):
        raise InputError("t must not be 1, since the formula divides by log t")


def read_order(k: Any, name: str = "k") -> int:
    order = to_count(k, name)
    if order > MAX_ORDER:
        raise LimitError(f"{name} is past the limit of {MAX_ORDER:,}")
    return order


def entry_size(entries: Collection[Real]) -> int:
    return max(map(size_of, entries), default=0)


def dominant(terms: Terms, t: Number) -> Real:
    """Return an entry with about the largest |t**entry|. The choice affects speed, never truth."""
    with precision(128 + size_of(t)):
        choose = min if logarithm(t).real < 0 else max
    if not has_constants(terms):
        return choose(terms)
    with precision(128 + 2 * entry_size(terms)):
        return choose(terms, key=lambda entry: ball(entry).mid())
