"""Pairs of vectors whose entries are too long for int64: long integers, and doubles.

A *plane* is two vectors with all their pairs. Each class here gives the leading bits of its
entries, its whole entries, and an exact comparison of two pairs.
"""

import dataclasses
import math
from typing import Protocol

import numpy as np

from ..exact import Array, DoubleVector, ExactVector
from ..exact.doubles import bits_before_point
from ..exact.vectors import DOUBLE_INTEGERS, LEAST_DOUBLE_PLACES, magnitude, times_power_of_two
from .entries import limb_type, stored, with_missing
from .kernels.backend import backend
from .kernels.vectors import doubles_as_limbs
from .problem import Problem

LEADING_BITS = 50  # of the span. A double holds them with 3 to spare, and int64 with 8 for slopes.
SLACK = 32  # Lemma S2: it covers an error of 6 in the last leading bit of each entry.
SAFE_EXPONENT = 1021  # Lemma S3: with doubles under 2**1021, no step of `_two_sum` overflows.


class LongPlane(Protocol):
    """Leading bits stand for the whole entries divided by 2**shift."""

    shift: int
    span: int

    def leading(self) -> Problem:
        """Return the problem on the leading bits, which fit int64."""

    def whole(self) -> Problem:
        """Return the problem on the whole entries."""

    def exceeds(self, outputs: Array, challengers: Array, holders: Array) -> Array:
        """Tell, exactly, where the pair with one index of x is greater than that with another."""


def limbs_for(span: int) -> np.dtype | None:
    """Return the limbs for a span, if the compiled kernels are in use and have some that long."""
    return None if backend() == "numpy" else limb_type(span)


class LongIntegers:
    """A normalised problem of Python integers."""

    def __init__(self, problem: Problem) -> None:
        self._problem = problem
        self.span = problem.span
        self.shift = problem.span.bit_length() - LEADING_BITS

    def leading(self) -> Problem:
        problem = self._problem
        # Rounding down takes a missing entry, -(S + 1), to -(the new span + 1).
        x = (problem.x >> self.shift).astype(np.int64)
        y = (problem.y >> self.shift).astype(np.int64)
        return dataclasses.replace(problem, x=x, y=y, span=problem.span >> self.shift, slack=SLACK)

    def whole(self) -> Problem:
        problem = self._problem
        limbs = limbs_for(problem.span)
        if limbs is None:
            return problem
        return dataclasses.replace(problem, x=stored(problem.x, limbs), y=stored(problem.y, limbs))

    def exceeds(self, outputs: Array, challengers: Array, holders: Array) -> Array:
        x = self._problem.x
        y = self._problem.y
        ours = x[challengers] + y[outputs - challengers]
        theirs = x[holders] + y[outputs - holders]
        return ours > theirs


def as_doubles(vector: ExactVector) -> DoubleVector | None:
    """Return a vector as one double for each entry, if that is plainly exact."""
    if isinstance(vector, DoubleVector):
        return vector if len(vector.terms) == 1 else None
    places = vector.denominator.bit_length() - 1
    if vector.denominator != 1 << places or places > LEAST_DOUBLE_PLACES:
        return None
    if vector.numerators.dtype == object or magnitude(vector.numerators) > DOUBLE_INTEGERS:
        return None
    doubles = times_power_of_two(vector.numerators.astype(np.float64), -places)
    return DoubleVector((doubles,), vector.missing, vector.absent, places)


def _scaled(double: float, places: int) -> int:
    """Return double * 2**places, which must be an integer, so that the division is exact."""
    numerator, denominator = double.as_integer_ratio()
    return (numerator << places) // denominator


class _Side:
    """One vector of doubles, negated for a minimum, with the least and greatest finite entry."""

    def __init__(self, vector: DoubleVector, *, minimum: bool) -> None:
        self.doubles = -vector.terms[0] if minimum else vector.terms[0]
        self.missing = vector.missing
        self.finite = self.doubles if self.missing is None else self.doubles[~self.missing]
        self.low = float(self.finite.min()) if len(self.finite) else 0.0
        self.high = float(self.finite.max()) if len(self.finite) else 0.0

    def leading(self, exponent: int) -> Array:
        """Return (finite - low) * 2**exponent, which is under 2**50, to within 2 (Lemma S3)."""
        # Scale down before subtracting and up after it, so that nothing overflows.
        with np.errstate(under="ignore"):
            if exponent < 0:
                scaled = times_power_of_two(self.finite, exponent) - math.ldexp(self.low, exponent)
            else:
                scaled = times_power_of_two(self.finite - self.low, exponent)
        return scaled.astype(np.int64)

    def whole(self, places: int, limbs: np.dtype | None) -> Array:
        """Return (finite - low) * 2**places exactly, in limbs or as Python integers."""
        if limbs is not None:
            return doubles_as_limbs(self.finite, self.low, places, limbs)
        integers = DoubleVector((self.finite,), None, -math.inf, places).numerators
        return integers.astype(object) - _scaled(self.low, places)


class Doubles:
    """The plane of two vectors of doubles: each less its least entry, times 2**places."""

    def __init__(self, x: DoubleVector, y: DoubleVector, outputs: range, *, minimum: bool) -> None:
        self._sides = _Side(x, minimum=minimum), _Side(y, minimum=minimum)
        self._outputs = outputs
        self.places = max(x.places, y.places)
        self.span = 0
        for side in self._sides:
            self.span += _scaled(side.high, self.places) - _scaled(side.low, self.places)
        self.shift = self.span.bit_length() - LEADING_BITS

    def _problem(self, finite: list[Array], span: int, slack: int) -> Problem:
        x = with_missing(finite[0], self._sides[0].missing, span)
        y = with_missing(finite[1], self._sides[1].missing, span)
        return Problem(x, y, self._outputs.start, len(self._outputs), span, slack=slack)

    def leading(self) -> Problem:
        finite = [side.leading(self.places - self.shift) for side in self._sides]
        span = sum(int(entries.max(initial=0)) for entries in finite)
        return self._problem(finite, span, SLACK)

    def whole(self) -> Problem:
        limbs = limbs_for(self.span)
        finite = [side.whole(self.places, limbs) for side in self._sides]
        return self._problem(finite, self.span, slack=0)

    def exceeds(self, outputs: Array, challengers: Array, holders: Array) -> Array:
        x, y = (side.doubles for side in self._sides)
        ours = x[challengers], y[outputs - challengers]
        theirs = x[holders], y[outputs - holders]
        if max(map(bits_before_point, (*ours, *theirs))) > SAFE_EXPONENT:
            # These sums could overflow, which Lemma S3 excludes, so they are made as integers.
            our_sums = DoubleVector(ours, None, -math.inf, self.places).numerators
            their_sums = DoubleVector(theirs, None, -math.inf, self.places).numerators
            return our_sums > their_sums
        # Rounding keeps the order, and equal rounded sums differ by their errors (Lemma S3).
        our_sums, our_errors = _two_sum(*ours)
        their_sums, their_errors = _two_sum(*theirs)
        return (our_sums > their_sums) | ((our_sums == their_sums) & (our_errors > their_errors))


def _two_sum(left: Array, right: Array) -> tuple[Array, Array]:
    """Return the rounded sums, and what rounding took from each. Knuth's formula is exact."""
    rounded = left + right
    from_right = rounded - left
    from_left = rounded - from_right
    return rounded, (left - from_left) + (right - from_right)
