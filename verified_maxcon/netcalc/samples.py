"""Take in a sampled curve, and warn if it is not what network calculus assumes."""

import math
import sys
import warnings

import numpy as np

from ..aliases import Vector
from ..errors import InputError
from ..exact import Array, ExactVector, as_finite_vector, as_vector, require_room
from .continuous.curve import Curve


class CurveWarning(UserWarning):
    """A sampled curve is not what network calculus assumes, or its samples end too soon.

    The result is still exact, but it may not be the bound that you want.

    Examples
    --------
    >>> import warnings
    >>> from verified_maxcon.netcalc import arrival_curve
    >>> with warnings.catch_warnings(action="error", category=CurveWarning):
    ...     arrival_curve([0, 5, 3])
    Traceback (most recent call last):
    verified_maxcon.netcalc.samples.CurveWarning: trace decreases at time 2; ...
    """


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
    samples: Vector, name: str, limit: int | None = None, *, finite: bool = False, hint: str = ""
) -> ExactVector:
    """Convert a curve within a limit on memory. If it decreases, warn, and add the `hint`."""
    refuse_continuous(samples, name)
    convert = as_finite_vector if finite else as_vector
    curve = convert(samples, name, math.inf)
    require_room([curve], 0, limit, as_integers=True)
    falls = curve.numerators[1:] < curve.numerators[:-1]
    if curve.missing is not None:
        # A step from +inf to a finite sample is a fall, and a step to +inf never is.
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
    numerators = curve.numerators.copy()
    numerators[0] = first
    missing = None
    if curve.missing is not None:
        missing = curve.missing.copy()
        missing[0] = False
    return ExactVector(numerators, curve.denominator, missing, curve.absent)


def held(curve: ExactVector, length: int) -> ExactVector:
    """Cut the curve to `length` samples, or hold its last one until then."""
    times = np.minimum(np.arange(length), len(curve) - 1)
    missing = None if curve.missing is None else curve.missing[times]
    return ExactVector(curve.numerators[times], curve.denominator, missing, curve.absent)
