"""Compare a claimed result with the true one, and say what is wrong with it."""

import contextlib
import decimal
import math
import reprlib
import sys
from collections.abc import Callable
from fractions import Fraction
from typing import Any, NamedTuple

import gmpy2
import numpy as np

from ..arrays.api import Mode
from ..errors import LimitError, MaxconError
from ..exact import ExactVector, brief, format_decimal, to_exact
from ..exact.arrays import Shape, position_of, shape_and_entries, subscript
from ..exact.display import decimal_context
from . import misplacement
from .misplacement import Grid
from .tolerance import NotANumber, Tolerance, is_finite
from .truths import ConvolutionTruth, Truth

# Python compares these with one another exactly. NumPy scalars and mpf round first.
_COMPARABLE = {int, float, Fraction}
_DOUBLE_ROUNDING = gmpy2.mpq(1, 2**53)
_SHORT = 20  # characters; enough for any int64


class Failure(NamedTuple):
    kind: str
    message: str


class Claims(NamedTuple):
    """A result, as a flat list of numbers that compare exactly."""

    shape: Shape
    entries: list[Any]


def compare(
    a: Any, b: Any, c: Any, minimum: bool, tolerance: Tolerance, mode: Mode = "full"
) -> Failure | None:
    """Return what is wrong with the convolution c, if anything. Bad a or b raises `InputError`."""
    truth = ConvolutionTruth(a, b, mode, minimum)
    return judge(read_claims(c, truth), truth, tolerance)


def read_claims(result: object, truth: Truth) -> Claims | Failure:
    """Read a result once, or say why it cannot be read."""
    try:
        shape, entries = shape_and_entries(result, truth.name)
    except (MaxconError, TypeError, ValueError) as error:
        kind = "a vector" if len(truth.shape) == 1 else "an array"
        return Failure("shape", f"the result is not {kind} of numbers: {error}")
    is_numeric = isinstance(entries, np.ndarray) and entries.dtype.kind in "biuf"
    numbers: Any = entries
    numbers = numbers.tolist() if is_numeric or isinstance(entries, ExactVector) else list(entries)
    if not set(map(type, numbers)) <= _COMPARABLE:
        numbers = list(map(_comparable, numbers))
    return Claims(shape, numbers)


def judge(claims: Claims | Failure, truth: Truth, tolerance: Tolerance) -> Failure | None:
    """Return what is wrong with a result, if anything, naming its first wrong output."""
    if isinstance(claims, Failure):
        return claims
    if claims.shape != truth.shape:
        if len(claims.shape) == len(truth.shape) == 1:
            text = f"the result has length {claims.shape[0]:,}, not {truth.length()}"
        elif len(truth.shape) == 1:
            text = f"the result is not a vector: it has shape {claims.shape}"
        else:
            text = f"the result has shape {claims.shape}, not {truth.shape}"
        return Failure("shape", text)
    if claims.entries == truth.values:
        return None
    wrong = tolerance.wrong(claims.entries, truth.values)
    if not wrong:
        return None
    return Failure("value", ". ".join(_wrong_outputs(claims.entries, truth, wrong, tolerance)))


def _wrong_outputs(
    claims: list[Any], truth: Truth, wrong: list[int], tolerance: Tolerance
) -> list[str]:
    """Count the wrong outputs, and describe the first."""
    position = position_of(wrong[0], truth.shape)
    claim = claims[wrong[0]]
    value = truth.values[wrong[0]]
    has_floats = type(claim) is float or truth.has_floats
    show = _show_as_float if has_floats else _show
    source = ", since no pair of finite entries has that index"
    if is_finite(value):
        source = f" = {truth.source(position, show)}"
    verb = "is" if len(wrong) == 1 else "are"
    sentences = [
        f"{len(wrong):,} of {len(claims):,} outputs {verb} wrong",
        f"{subscript(truth.name, position)} is {_verdict(claim, value, show)}, "
        f"but the {'minimum' if truth.minimum else 'maximum'} is {show(value)}{source}",
    ]
    rounded = _is_rounded(claim, value)
    if rounded:
        sentences.append("The claim is the true value rounded to a double")
    if bits := _wrapping_bits(claim, value):
        sentences.append(f"The claim is the true value wrapped round in {bits} bits")
    if has_floats or rounded or tolerance != Tolerance():
        sentences += _tolerance_needed([(claims[index], truth.values[index]) for index in wrong])
    return sentences


def explain(claims: Claims | Failure, truth: Truth, tolerance: Tolerance) -> str | None:
    """Name the mistake that gives exactly this wrong result, if it is a common one."""
    if isinstance(claims, Failure) or len(claims.shape) != len(truth.shape):
        return None
    grid = Grid.of(claims.entries, claims.shape)
    # An explanation may need a larger result than the one asked for, and the failure stands anyway.
    with contextlib.suppress(LimitError):
        if claims.shape == truth.shape:
            return _explain_values(grid, truth, tolerance)
        return (
            misplacement.rearranged(grid, truth.grid, tolerance)
            or misplacement.uncropped(grid, truth.grid, tolerance)
            or misplacement.cropped(grid, truth.whole()[0].grid, tolerance, truth.mode_keeping)
        )
    return None


def _explain_values(claims: Grid, truth: Truth, tolerance: Tolerance) -> str | None:
    # One wrong output could be put down to almost anything.
    if len(tolerance.wrong(claims.numbers.ravel().tolist(), truth.values)) < 2:
        return None
    whole, first = truth.whole()
    mistakes = [
        misplacement.raised(claims, truth.grid)
        or misplacement.shifted(claims, whole.grid, first, tolerance),
        misplacement.rearranged(claims, truth.grid, tolerance),
    ]
    for mistake, rival in truth.rivals():
        if misplacement.matches(claims.numbers, rival.grid.numbers, tolerance):
            mistakes.append(mistake)
    # On small or regular input several mistakes give the same result, and any could be the real
    # one.
    found = list(dict.fromkeys(filter(None, mistakes)))
    return ". Or else: ".join(found) or None


def _tolerance_needed(pairs: list[tuple[Any, Any]]) -> list[str]:
    """Name an rtol, or failing that an atol, with which these claims would pass as their truths."""
    if not all(is_finite(claim) and is_finite(truth) for claim, truth in pairs):
        return []
    sizes = [abs(gmpy2.mpq(truth)) for _, truth in pairs]
    errors = [abs(gmpy2.mpq(claim) - gmpy2.mpq(truth)) for claim, truth in pairs]
    if all(error < size for error, size in zip(errors, sizes, strict=True)):
        needed = max(error / size for error, size in zip(errors, sizes, strict=True))
        # Less than a double's rounding would pass these claims only by luck.
        return [f"All outputs would pass with rtol={_literal_above(max(needed, _DOUBLE_ROUNDING))}"]
    if max(errors) > 10**300:  # no float literal is that large
        return []
    # No reasonable rtol helps where the truth is 0, or smaller than the error.
    needed = max(*errors, gmpy2.mpq(1, 10**300))
    return [f"All outputs would pass with atol={_literal_above(needed)}"]


def _literal_above(value: Any) -> str:
    """Write a number of two digits that is still above the value after Python rounds it."""
    raised = value * gmpy2.mpq(1001, 1000)
    context = decimal_context(2, decimal.ROUND_CEILING)
    return format(context.divide(int(raised.numerator), int(raised.denominator)), "g")


def _comparable(claim: Any) -> Any:
    if isinstance(claim, float):
        return float(claim)
    try:
        return to_exact(claim)
    except MaxconError:
        return NotANumber(reprlib.repr(claim))


def _verdict(claim: Any, truth: Any, show: Callable[[Any], str]) -> str:
    if isinstance(claim, NotANumber) or claim != claim:
        return f"not a number: {getattr(claim, 'text', 'NaN')}"
    return f"too {'high' if claim > truth else 'low'}: {show(claim)}"


def _is_rounded(claim: Any, truth: Any) -> bool:
    finite = is_finite(claim) and is_finite(truth)
    return finite and abs(truth) < 2**1023 and claim == float(truth)


def _wrapping_bits(claim: Any, truth: Any) -> int | None:
    """Return the width of a signed or unsigned type in which the truth wraps round to the claim."""
    if type(claim) is not int or not is_finite(truth) or truth.denominator != 1:
        return None
    for bits in (8, 16, 32, 64):
        # A truth further out than a sum of two entries can be would match only by chance.
        if abs(claim - truth) != 2**bits:
            continue
        for held in range(-(2 ** (bits - 1)), 2 ** (bits - 1)), range(2**bits):
            if claim in held and int(truth) not in held:
                return bits
    return None


def _show_as_float(value: Any) -> str:
    """Write a short number exactly, and a long one as Python writes the nearest double."""
    exact = _show(value)
    if len(exact) <= _SHORT or abs(value) > sys.float_info.max:
        return exact
    nearest = float(value)
    return repr(nearest) if nearest == value else f"about {nearest!r}"


def _show(value: Any) -> str:
    """Write a number exactly, since two that differ in the last bit must not look the same."""
    if type(value) is float and not math.isfinite(value):
        return str(value)
    exact = Fraction(value)
    text = format_decimal(exact)
    return text if len(text) <= 80 else brief(exact)
