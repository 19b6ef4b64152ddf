"""Vectors and parameters as the smooth maxima need them, with no rounding."""

import math
import numbers
from collections.abc import Collection
from fractions import Fraction
from typing import Any, NamedTuple, SupportsComplex, TypeAlias

import gmpy2
import numpy as np

from ..aliases import Number
from ..bounds.balls import (
    Constant,
    Gaussian,
    Real,
    Scalar,
    ball,
    logarithm,
    mpmath_constant,
    size_of,
)
from ..bounds.parameters import positive
from ..bounds.powers import Terms, collect
from ..bounds.shared_precision import precision
from ..errors import InputError, LimitError
from ..exact import Array, ExactVector, as_vector, brief, entries_of, to_count, to_rational
from ..exact.vectors import integer_bytes, magnitude
from ..machine import require_memory

#: A base t: a positive real number, or a number of a complex type that is not 0.
Point: TypeAlias = Number | SupportsComplex

MAX_ORDER = 1000
TERM_BYTES = 200  # of a distinct entry in the dictionaries that hold a sum


class Entries(NamedTuple):
    """A vector whose constants, such as `mp.e`, are held apart by index.

    In `vector`, the place of a constant is missing.
    """

    vector: ExactVector
    constants: dict[int, Real]

    def terms(self) -> Terms:
        """Return each distinct finite entry with its count."""
        numerators = self.vector.numerators
        if self.vector.missing is not None:
            numerators = numerators[~self.vector.missing]
        terms = tally(numerators, self.vector.denominator)
        if not self.constants:
            return terms
        constant_terms = [(constant, 1) for constant in self.constants.values()]
        return collect([*terms.items(), *constant_terms])

    def finite(self) -> dict[int, Real]:
        """Return the finite entries by rising index."""
        finite: dict[int, Real] = {}
        for index, entry in enumerate(self.vector.tolist()):
            if index in self.constants:
                finite[index] = self.constants[index]
            elif not isinstance(entry, float):  # the only floats in the list are infinities
                finite[index] = entry
        return finite


def tally(numerators: Array, denominator: int) -> Terms:
    """Return each distinct entry with its count."""
    distinct, counts = np.unique(numerators, return_counts=True)
    # Subtracting one entry from the others can make each as long as the longest.
    bytes_each = TERM_BYTES + integer_bytes(magnitude(distinct).bit_length())
    require_memory(len(distinct) * bytes_each, f"a sum over {len(distinct):,} distinct entries")
    values = distinct.tolist()
    if denominator != 1:
        values = [Fraction(value, denominator) for value in values]
    return dict(zip(values, counts.tolist(), strict=True))


def read_entries(vector: Any, name: str) -> Entries:
    """Read a vector that may hold mpmath's constants."""
    entries = entries_of(vector, name)
    constants = _find_constants(entries)
    if constants:
        entries = list(entries)
        for index in constants:
            entries[index] = -math.inf
    return Entries(as_vector(entries, name), constants)


def _find_constants(entries: Any) -> dict[int, Real]:
    """Return mpmath's constants among the entries, by index."""
    if not isinstance(entries, list) and entries.dtype != object:
        return {}
    # Testing one entry of each type is much quicker than testing all.
    samples = dict(zip(map(type, entries), entries, strict=True))
    kinds = {kind for kind, sample in samples.items() if mpmath_constant(sample) is not None}
    if not kinds:
        return {}
    constants = {}
    for index, entry in enumerate(entries):
        constant = mpmath_constant(entry) if type(entry) in kinds else None
        if constant is not None:
            constants[index] = constant
    return constants


def read_terms(v: Any) -> Terms:
    """Return the distinct finite entries with their counts. There must be at least one."""
    terms = read_entries(v, "v").terms()
    if not terms:
        raise InputError("every entry of v is -inf; at least one finite entry is needed")
    return terms


def read_integer_terms(v: Any, purpose: str) -> dict[int, int]:
    """Do as `read_terms` does, for a `purpose` that needs integers."""
    terms = read_terms(v)
    for entry in terms:
        if isinstance(entry, Constant) or entry.denominator != 1:
            shown = entry.name if isinstance(entry, Constant) else brief(entry)
            raise InputError(f"{purpose} needs integer entries, and v holds {shown}")
    return {int(entry): int(count) for entry, count in terms.items()}


def read_point(t: Any) -> Scalar:
    """Return a t that is positive, or of a complex type and not 0."""
    if not _has_complex_type(t):
        return positive(t, "t")
    # gmpy2 fits the parts of an `mpc` into the range of the current context, which is this
    # thread's own. So it is given the widest range.
    with gmpy2.context(emin=gmpy2.get_emin_min(), emax=gmpy2.get_emax_max()):
        real, imaginary = t.real, t.imag
    point = Gaussian(
        to_rational(real, "the real part of t"), to_rational(imaginary, "the imaginary part of t")
    )
    if point == Gaussian(0, 0):
        raise InputError("t must not be 0")
    return point


def _has_complex_type(t: Any) -> bool:
    if isinstance(t, gmpy2.mpc) or hasattr(t, "_mpc_"):
        return True
    return isinstance(t, numbers.Complex) and not isinstance(t, numbers.Real)


def refuse_one(t: Scalar) -> None:
    if t in (1, Gaussian(1, 0)):
        raise InputError("t must not be 1, since the formula divides by log t")


def read_order(k: Any, name: str = "k") -> int:
    """Return the order of a derivative."""
    order = to_count(k, name)
    if order > MAX_ORDER:
        raise LimitError(f"{name} is past the limit of {MAX_ORDER:,}")
    return order


def entry_size(entries: Collection[Real]) -> int:
    """Return the bits that it takes to write the longest entry."""
    return max(map(size_of, entries), default=0)


def dominant(entries: Collection[Any], t: Scalar) -> Real:
    """Return an entry with about the largest |t**entry|. A poor choice costs only time."""
    with precision(128 + size_of(t)):
        choose = min if logarithm(t).real < 0 else max
    if Constant not in set(map(type, entries)):
        return choose(entries)
    with precision(128 + 2 * entry_size(entries)):
        return choose(entries, key=lambda entry: ball(entry).mid())
