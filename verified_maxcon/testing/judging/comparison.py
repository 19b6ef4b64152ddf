"""Read a claimed result, and compare it with the true one."""

import reprlib
from fractions import Fraction
from typing import Any, NamedTuple

import numpy as np

from ...errors import MaxconError
from ...exact import ExactVector, to_exact
from ...exact.arrays import Shape, shape_and_entries
from .tolerance import NotANumber, Tolerance
from .truths import Truth
from .wrong_outputs import describe_wrong_outputs

# Python compares these with one another exactly. NumPy scalars and mpf round first.
_COMPARABLE = {int, float, Fraction}


class Failure(NamedTuple):
    """What went wrong in one call.

    Shrinking keeps the `kind`, so that it does not drift from one fault to another. The kinds are
    "value", "shape", "changed" and the name of an exception, and for a program also "crash",
    "hang", "endless" and "unreadable".
    """

    kind: str
    message: str


class Claims(NamedTuple):
    """A result, as a flat list of numbers that compare exactly."""

    shape: Shape
    entries: list[Any]


def compare(result: object, truth: Truth, tolerance: Tolerance) -> Failure | None:
    """Return what is wrong with a result, if anything."""
    return judge(read_claims(result, truth), truth, tolerance)


def read_claims(result: object, truth: Truth) -> Claims | Failure:
    """Read a result, or say why it cannot be read. An iterator is used up."""
    try:
        shape, entries = shape_and_entries(result, truth.name)
    except (MaxconError, TypeError, ValueError) as error:
        expected = "a vector" if len(truth.shape) == 1 else "an array"
        return Failure("shape", f"the result is not {expected} of numbers: {error}")
    numbers = _as_list(entries)
    if not set(map(type, numbers)) <= _COMPARABLE:
        numbers = list(map(_comparable, numbers))
    return Claims(shape, numbers)


def _as_list(entries: Any) -> list[Any]:
    # On other arrays `tolist` could make numbers of what are not, such as dates.
    is_numeric_array = isinstance(entries, np.ndarray) and entries.dtype.kind in "biuf"
    if is_numeric_array or isinstance(entries, ExactVector):
        return entries.tolist()
    return list(entries)


def _comparable(claim: Any) -> Any:
    """Return the claim's exact value in one of Python's own types, or `NotANumber`."""
    if isinstance(claim, float):  # NumPy's float64 is a subclass
        return float(claim)
    try:
        return to_exact(claim)
    except MaxconError:
        return NotANumber(reprlib.repr(claim))


def judge(claims: Claims | Failure, truth: Truth, tolerance: Tolerance) -> Failure | None:
    """Return what is wrong with a result that has been read, if anything."""
    if isinstance(claims, Failure):
        return claims
    if claims.shape != truth.shape:
        return Failure("shape", _describe_wrong_shape(claims.shape, truth))
    if claims.entries == truth.values:  # the usual case, and far faster than the loop below
        return None
    wrong = tolerance.wrong(claims.entries, truth.values)
    if not wrong:
        return None
    return Failure("value", describe_wrong_outputs(claims.entries, truth, wrong, tolerance))


def _describe_wrong_shape(shape: Shape, truth: Truth) -> str:
    if len(truth.shape) > 1:
        return f"the result has shape {shape}, not {truth.shape}"
    if len(shape) > 1:
        return f"the result is not a vector: it has shape {shape}"
    return f"the result has length {shape[0]:,}, not {truth.describe_length()}"
