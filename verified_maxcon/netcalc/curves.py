"""Take in a sampled curve, or make one of the two standard ones."""

import math
import sys
import warnings
from fractions import Fraction
from typing import Any

import numpy as np

from ..errors import InputError, LimitError
from ..exact import (
    MAX_LENGTH,
    Array,
    Exact,
    ExactVector,
    Rational,
    as_finite_vector,
    as_vector,
    require_room,
    to_count,
    to_rational,
)
from ..exact.vectors import affine, integer_bytes
from ..machine import require_memory, within_memory
from .continuous.curve import Curve

FRACTION_BYTES = 112  # the object and its two short integers


class CurveWarning(UserWarning):
    """A curve is not what network calculus assumes, or its samples end too soon."""


def warn(message: str) -> None:
    """Give a `CurveWarning` that points at the line of the user's own code."""
    frame = sys._getframe()
    level = 1
    while frame.f_back is not None and _is_internal(frame.f_globals.get("__name__", "")):
        frame = frame.f_back
        level += 1
    warnings.warn(message, CurveWarning, stacklevel=level)


def _is_internal(module: str) -> bool:
    # `within_memory`, as a decorator, puts a frame of contextlib around each public function.
    return module.partition(".")[0] in ("verified_maxcon", "contextlib")


def refuse_continuous(samples: object, name: str) -> None:
    """Tell a user who passes a `Curve` in place of samples what to call instead."""
    if isinstance(samples, Curve):
        raise InputError(
            f"{name} is a Curve, and this function takes samples. Pass curve.sample(length), or "
            "for all time use horizontal_deviation, vertical_deviation, convolve or deconvolve"
        )


def as_curve(
    samples: Any, name: str, limit: int | None = None, *, finite: bool = False, hint: str = ""
) -> ExactVector:
    """Convert a curve within a limit on memory. If it decreases, warn, and add the `hint`."""
    refuse_continuous(samples, name)
    convert = as_finite_vector if finite else as_vector
    curve = convert(samples, name, math.inf)
    require_room([curve], 0, limit, as_integers=True)
    falls = curve.numerators[1:] < curve.numerators[:-1]
    if curve.missing is not None:
        falls = (falls | curve.missing[:-1]) & ~curve.missing[1:]
    if falls.any():
        time = int(falls.argmax()) + 1
        warn(f"{name} decreases at time {time}; a cumulative curve never does{hint}")
    return curve


def over_one_denominator(first: ExactVector, second: ExactVector) -> tuple[Array, Array]:
    """Return the numerators of two curves over their common denominator."""
    denominator = math.lcm(first.denominator, second.denominator)
    return first.over(denominator), second.over(denominator)


def starting_at(curve: ExactVector, first: int) -> ExactVector:
    """Return the curve with another numerator at time 0."""
    numerators, missing = (
        curve.numerators.copy(),
        None if curve.missing is None else curve.missing.copy(),
    )
    numerators[0] = first
    if missing is not None:
        missing[0] = False
    return ExactVector(numerators, curve.denominator, missing, curve.absent)


def held(curve: ExactVector, length: int) -> ExactVector:
    """Cut the curve to `length` samples, or hold its last one until then."""
    times = np.minimum(np.arange(length), len(curve) - 1)
    missing = None if curve.missing is None else curve.missing[times]
    return ExactVector(curve.numerators[times], curve.denominator, missing, curve.absent)


def _not_negative(value: Any, name: str) -> Rational:
    exact = to_rational(value, name)
    if exact < 0:
        raise InputError(f"{name} must not be negative")
    return exact


def _line(offset: Rational, slope: Rational, length: Any) -> ExactVector:
    """Return max(0, offset + slope * time)."""
    count = to_count(length, "length")
    if count > MAX_LENGTH:
        raise LimitError(f"length is past the limit of {MAX_LENGTH:,} samples")
    denominator = math.lcm(offset.denominator, slope.denominator)
    start = int(offset * denominator)
    rise = int(slope * denominator)
    # Each sample is held in two arrays, and then in a list of Python numbers.
    bits = max(abs(start) + rise * count, denominator).bit_length()
    listed = 8 + integer_bytes(bits) + (32 if denominator == 1 else FRACTION_BYTES)
    require_memory(count * (integer_bytes(bits) + listed), f"a list of {count:,} samples")
    numerators = affine(np.zeros(count, np.int64), offset=start, slope=rise)
    return ExactVector(np.maximum(numerators, 0), denominator)


def _step(step: Any) -> Fraction:
    exact = to_rational(step, "step")
    if exact <= 0:
        raise InputError("step must be positive")
    return Fraction(exact)


@within_memory()
def rate_latency(rate: Any, latency: Any, length: int, *, step: Any = 1) -> list[Exact]:
    """Return `length` samples of rate * max(0, time - latency), `step` units of time apart.

    See Also
    --------
    Curve.rate_latency : The same curve for all time, which a guarantee needs.

    Examples
    --------
    >>> rate_latency(3, 2, 6)
    [0, 0, 0, 3, 6, 9]
    """
    slope = _not_negative(rate, "rate")
    return _line(-slope * _not_negative(latency, "latency"), slope * _step(step), length).tolist()


@within_memory()
def token_bucket(rate: Any, burst: Any, length: int, *, step: Any = 1) -> list[Exact]:
    """Return `length` samples of burst + rate * time, `step` units of time apart, with 0 at time 0.

    See Also
    --------
    Curve.token_bucket : The same curve for all time, which a guarantee needs.

    Examples
    --------
    >>> token_bucket(1, 5, 4)
    [0, 6, 7, 8]
    """
    line = _line(_not_negative(burst, "burst"), _not_negative(rate, "rate") * _step(step), length)
    return starting_at(line, 0).tolist()
