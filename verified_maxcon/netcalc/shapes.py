"""Samples of the two standard curves."""

import math
from fractions import Fraction

import numpy as np

from ..aliases import Number
from ..errors import InputError, LimitError
from ..exact import MAX_LENGTH, Exact, ExactVector, Rational, to_count, to_rational
from ..exact.vectors import affine, integer_bytes
from ..machine import require_memory, within_memory
from .samples import starting_at

POINTER_BYTES = 8
INTEGER_BYTES = 32  # a short Python integer
FRACTION_BYTES = 112  # the object and its two short integers


def _not_negative(value: Number, name: str) -> Rational:
    exact = to_rational(value, name)
    if exact < 0:
        raise InputError(f"{name} must not be negative")
    return exact


def _step(step: Number) -> Fraction:
    exact = to_rational(step, "step")
    if exact <= 0:
        raise InputError("step must be positive")
    return Fraction(exact)


def _line(offset: Rational, slope: Rational, length: int) -> ExactVector:
    """Return max(0, offset + slope * k) for each k below `length`."""
    count = to_count(length, "length")
    if count > MAX_LENGTH:
        raise LimitError(f"length is past the limit of {MAX_LENGTH:,} samples")
    denominator = math.lcm(offset.denominator, slope.denominator)
    start = int(offset * denominator)
    rise = int(slope * denominator)

    # Each sample is held in two arrays, and then in a list of Python numbers.
    bits = max(abs(start) + rise * count, denominator).bit_length()
    object_bytes = INTEGER_BYTES if denominator == 1 else FRACTION_BYTES
    each = 2 * integer_bytes(bits) + POINTER_BYTES + object_bytes
    require_memory(count * each, f"a list of {count:,} samples")

    numerators = affine(np.zeros(count, np.int64), offset=start, slope=rise)
    return ExactVector(np.maximum(numerators, 0), denominator)


@within_memory()
def rate_latency(rate: Number, latency: Number, length: int, *, step: Number = 1) -> list[Exact]:
    """Return samples of the service curve rate * max(0, time - latency).

    Parameters
    ----------
    rate, latency : Number
        The rate of service, and the time before it begins.
    length : int
        The number of samples, of which the first is at time 0.
    step : Number
        The time between samples.

    Returns
    -------
    list of int or Fraction
        The exact samples.

    Raises
    ------
    InputError
        If the rate or the latency is negative, or the length or the step is not positive.
    LimitError
        If the length exceeds the limit on vectors, or the list does not fit in memory.

    See Also
    --------
    Curve.rate_latency : The same curve for all time, which a guarantee needs.

    Examples
    --------
    >>> rate_latency(3, 2, 6)
    [0, 0, 0, 3, 6, 9]
    """
    slope = _not_negative(rate, "rate")
    offset = -slope * _not_negative(latency, "latency")
    return _line(offset, slope * _step(step), length).tolist()


@within_memory()
def token_bucket(rate: Number, burst: Number, length: int, *, step: Number = 1) -> list[Exact]:
    """Return samples of the arrival curve that is 0 at time 0, and burst + rate * time after it.

    Parameters
    ----------
    rate, burst : Number
        The long-run rate, and the most that can arrive at once.
    length : int
        The number of samples, of which the first is at time 0.
    step : Number
        The time between samples.

    Returns
    -------
    list of int or Fraction
        The exact samples.

    Raises
    ------
    InputError
        If the rate or the burst is negative, or the length or the step is not positive.
    LimitError
        If the length exceeds the limit on vectors, or the list does not fit in memory.

    See Also
    --------
    Curve.token_bucket : The same curve for all time, which a guarantee needs.

    Examples
    --------
    >>> token_bucket(1, 5, 4)
    [0, 6, 7, 8]
    """
    offset = _not_negative(burst, "burst")
    slope = _not_negative(rate, "rate")
    line = _line(offset, slope * _step(step), length)
    return starting_at(line, 0).tolist()
