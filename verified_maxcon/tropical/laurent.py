"""The Laurent polynomial F of an integer vector, and the base of the logarithms."""

import math
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

import numpy as np
from flint import arb

from ..bounds.balls import logarithm, precision
from ..errors import InputError, LimitError
from ..exact import Array, Rational, as_vector, brief, to_rational

MAX_DEGREE = 1000
MAX_ENTRY = 10**15
LEAST_BASE = 1 + Fraction(1, 10**15)


def integer_entries(v: Any) -> Array:
    """Return the entries of v, which must be integers. An entry of -inf adds no term to F."""
    vector = as_vector(v, "v")
    entries = vector.numerators
    if vector.denominator != 1:
        entries = entries.astype(object)
        for index in np.flatnonzero(entries % vector.denominator)[:1].tolist():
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
        return len(self.coefficients) - 1

    @property
    def greatest(self) -> int:
        return self.least + self.stride * self.degree


def laurent_of(v: Any) -> Laurent:
    entries = integer_entries(v)
    least, greatest = int(entries.min()), int(entries.max())
    if max(greatest, -least) > MAX_ENTRY:
        raise LimitError("v has an entry past the limit of 10^15 in size")
    offsets = entries.astype(np.int64) - least
    stride = int(np.gcd.reduce(offsets)) or 1
    degree = (greatest - least) // stride
    if degree > MAX_DEGREE:
        raise LimitError(
            f"v gives a polynomial of degree {degree:,}, past the limit of {MAX_DEGREE:,}"
        )
    return Laurent(least, stride, tuple(np.bincount(offsets // stride).tolist()))


@dataclass(frozen=True)
class Base:
    """The base tau of an amoeba. None stands for e."""

    value: Rational | None

    def log(self) -> arb:
        return arb(1) if self.value is None else logarithm(self.value)

    def log_double(self) -> float:
        with precision(80):
            return float(self.log())

    def rational_power(self, exponent: Rational) -> Fraction | None:
        """Return tau**exponent where it is plainly rational and of modest size."""
        if not exponent:
            return Fraction(1)
        if self.value is None or exponent.denominator != 1:
            return None
        small = abs(exponent.numerator) <= 1024 / math.log2(self.value.numerator)
        return Fraction(self.value) ** exponent.numerator if small else None


def base_of(base: Any) -> Base:
    value = None if base is None else to_rational(base, "base")
    if value is not None and value <= 1:
        raise InputError(f"base must be greater than 1, not {brief(value)}")
    if value is not None and value < LEAST_BASE:
        raise LimitError("base is closer to 1 than the limit of 10^-15")
    return Base(value)
