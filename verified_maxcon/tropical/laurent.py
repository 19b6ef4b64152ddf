"""The Laurent polynomial F of an integer vector, and the base of the logarithms."""

import math
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

import numpy as np
from flint import arb

from ..bounds.balls import logarithm
from ..bounds.shared_precision import to_double
from ..errors import InputError, LimitError
from ..exact import Array, Rational, as_vector, brief, to_rational

MAX_DEGREE = 1000
MAX_ENTRY = 10**15
LEAST_BASE = 1 + Fraction(1, 10**15)
_MAX_POWER_BITS = 1024  # of a power of the base that is written as a fraction


def integer_entries(v: Any) -> Array:
    """Return the entries of v, which must be integers. An entry of -inf adds no term to F."""
    vector = as_vector(v, "v")
    entries = vector.numerators
    if vector.denominator != 1:
        entries = entries.astype(object)
        fractional = np.flatnonzero(entries % vector.denominator)
        if len(fractional):
            index = int(fractional[0])
            raise InputError(
                f"v[{index}] is {brief(vector[index])}, and the entries must be integers"
            )
        entries = entries // vector.denominator
    if vector.missing is not None:
        entries = entries[~vector.missing]
    if not len(entries):
        raise InputError("v has no finite entry")
    return entries


@dataclass(frozen=True)
class Laurent:
    """F(t) = t**least * P(t**stride), where P has these coefficients, from its constant term up."""

    least: int
    stride: int
    coefficients: tuple[int, ...]

    @property
    def degree(self) -> int:
        """The degree of P."""
        return len(self.coefficients) - 1

    @property
    def greatest(self) -> int:
        """The greatest exponent of F, which is the maximum of the vector."""
        return self.least + self.stride * self.degree


def laurent_of(v: Any) -> Laurent:
    """Return F for the vector v, with P of the least possible degree."""
    entries = integer_entries(v)
    least = int(entries.min())
    greatest = int(entries.max())
    if max(greatest, -least) > MAX_ENTRY:
        raise LimitError("v has an entry past the limit of 10^15 in size")
    offsets = entries.astype(np.int64) - least
    stride = int(np.gcd.reduce(offsets)) or 1
    degree = (greatest - least) // stride
    if degree > MAX_DEGREE:
        raise LimitError(
            f"v gives a polynomial of degree {degree:,}, past the limit of {MAX_DEGREE:,}"
        )
    counts = np.bincount(offsets // stride)
    return Laurent(least, stride, tuple(counts.tolist()))


@dataclass(frozen=True)
class Base:
    """The base tau of the logarithms. None stands for e."""

    value: Rational | None

    def log(self) -> arb:
        """Enclose the natural logarithm of tau at the current precision."""
        return arb(1) if self.value is None else logarithm(self.value)

    def log_double(self) -> float:
        """Return the natural logarithm of tau."""
        return to_double(self.log, bits=80)

    def rational_power(self, exponent: Rational) -> Fraction | None:
        """Return tau**exponent if tau is rational and the exponent is small and whole, or 0."""
        if not exponent:
            return Fraction(1)
        if self.value is None or exponent.denominator != 1:
            return None
        if abs(exponent.numerator) > _MAX_POWER_BITS / math.log2(self.value.numerator):
            return None
        return Fraction(self.value) ** exponent.numerator


def base_of(base: Any) -> Base:
    """Read the keyword `base`."""
    if base is None:
        return Base(None)
    value = to_rational(base, "base")
    if value <= 1:
        raise InputError(f"base must be greater than 1, not {brief(value)}")
    if value < LEAST_BASE:
        raise LimitError("base is closer to 1 than the limit of 10^-15")
    return Base(value)
