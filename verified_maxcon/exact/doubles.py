"""Exact vectors held as doubles. Their integers can be long, and are made only on demand."""

import functools
import math
from fractions import Fraction
from functools import cached_property
from typing import Any

import numpy as np

from .vectors import SAFE, Array, ExactVector, times_power_of_two

MANTISSA_BITS = 53
SAMPLE = 1024  # entries that give a first guess at a vector's binary places
_BITS_OF_ZERO = -(2**11)  # less than the exponent of any other double
_SAFE_BITS = SAFE.bit_length() - 1


def mantissas_and_exponents(doubles: Array) -> tuple[Array, Array]:
    """Return int64 arrays with doubles[i] = mantissas[i] * 2**exponents[i], exactly."""
    fractions, exponents = np.frexp(doubles)
    mantissas = times_power_of_two(fractions, MANTISSA_BITS).astype(np.int64)
    return mantissas, exponents.astype(np.int64) - MANTISSA_BITS


def trailing_zeros(integers: Array) -> Array:
    """Return the position of the lowest set bit of each int64, or -1 for 0."""
    lowest_bits = integers & -integers
    # Each lowest bit is a power of two, so it is exact as a float, and frexp gives its position.
    return np.frexp(lowest_bits.astype(np.float64))[1] - 1


def _greatest_places(doubles: Array) -> int:
    """Return the most binary places that any entry has, from each mantissa and exponent."""
    mantissas, exponents = mantissas_and_exponents(doubles[doubles != 0])
    return -int((exponents + trailing_zeros(mantissas)).min(initial=0))


def binary_places(doubles: Array) -> int:
    """Return the least p >= 0 for which every entry times 2**p is an integer."""
    if len(doubles) <= SAMPLE:
        return _greatest_places(doubles)
    # A sample settles most entries, so that only those with more places are taken apart.
    stride = len(doubles) // SAMPLE + 1
    guess = _greatest_places(doubles[::stride])
    # Scaling up by a power of two is exact. Where it overflows, the product was an integer.
    with np.errstate(over="ignore"):
        scaled = times_power_of_two(doubles, guess)
    finer = doubles[scaled != np.floor(scaled)]
    return max(guess, _greatest_places(finer))


def bits_before_point(doubles: Array) -> int:
    """Return an e for which every entry is below 2**e in size."""
    greatest = max(float(doubles.max(initial=0)), -float(doubles.min(initial=0)))
    return math.frexp(greatest)[1] if greatest else _BITS_OF_ZERO


def _scaled_integers(doubles: Array, places: int) -> Array:
    """Return the doubles times 2**places, which must be integers."""
    # Under 2**61, the sum of two such arrays is still below `SAFE`.
    if bits_before_point(doubles) + places < _SAFE_BITS:
        return times_power_of_two(doubles, places).astype(np.int64)
    mantissas, exponents = mantissas_and_exponents(doubles)
    shifts = exponents + places
    # A negative shift drops only zeros, since the product is an integer.
    mantissas >>= np.clip(-shifts, 0, MANTISSA_BITS)
    return mantissas.astype(object) << np.maximum(shifts, 0).astype(object)


class DoubleVector(ExactVector):
    """Entry i is the exact sum of terms[t][i] over t, or the infinity `absent` where missing[i].

    An input has one term, and a convolution of two inputs has two. Each term is an array of finite
    doubles, with 0 where missing. The denominator is 2**places, and `places` is found if not given.
    """

    def __init__(
        self,
        terms: tuple[Array] | tuple[Array, Array],
        missing: Array | None,
        absent: float,
        places: int | None = None,
    ) -> None:
        self.terms = terms
        self.missing = missing if missing is not None and missing.any() else None
        self.absent = absent
        self._places = places

    @property
    def places(self) -> int:
        """The number of binary places, which makes every term an integer."""
        if self._places is None:
            self._places = max(map(binary_places, self.terms))
        return self._places

    @property
    def denominator(self) -> int:
        return 1 << self.places

    @cached_property
    def numerators(self) -> Array:
        scaled = [_scaled_integers(term, self.places) for term in self.terms]
        return functools.reduce(np.add, scaled)

    def __len__(self) -> int:
        return len(self.terms[0])

    def __getitem__(self, index: Any) -> Any:
        if isinstance(index, slice):
            terms: Any = tuple(term[index] for term in self.terms)
            missing = None if self.missing is None else self.missing[index]
            return DoubleVector(terms, missing, self.absent, self.places)
        if self.missing is not None and self.missing[index]:
            return self.absent
        total = sum(Fraction(float(term[index])) for term in self.terms)
        return total if self.places else int(total)

    def __neg__(self) -> "DoubleVector":
        terms: Any = tuple(-term for term in self.terms)
        return DoubleVector(terms, self.missing, -self.absent, self._places)

    def _rounded(self) -> Array:
        # One addition of doubles rounds their exact sum to nearest. Adding 0 turns -0 into 0.
        with np.errstate(over="ignore"):
            return functools.reduce(np.add, self.terms) + 0.0

    def _scaled_exactly(self, exponent: int) -> Array | None:
        """Return the entries over 2**exponent as doubles, if those are exact and below `SAFE`."""
        # Scaling up by a power of two is exact for doubles, short of overflow.
        if len(self.terms) > 1 or exponent > 0:
            return None
        doubles = self.terms[0]
        if bits_before_point(doubles) - exponent >= _SAFE_BITS:
            return None
        return times_power_of_two(doubles, -exponent)

    def is_coarser_than(self, exponent: int) -> bool:
        scaled = self._scaled_exactly(exponent)
        if scaled is None:
            return super().is_coarser_than(exponent)
        return bool((scaled == np.floor(scaled)).all())

    def floor(self, exponent: int) -> Array:
        scaled = self._scaled_exactly(exponent)
        return super().floor(exponent) if scaled is None else np.floor(scaled).astype(np.int64)
