"""Describe the outputs whose values are wrong."""

import decimal
import math
import sys
from fractions import Fraction
from typing import Any

import gmpy2

from ...exact import brief, format_decimal
from ...exact.arrays import position_of, subscript
from ...exact.display import decimal_context
from .tolerance import NotANumber, Tolerance, is_finite
from .truths import Truth, WriteNumber

_DOUBLE_ROUNDOFF = gmpy2.mpq(1, 2**53)

# A suggested atol stays well within the range of a float literal.
_LEAST_ATOL = gmpy2.mpq(1, 10**300)
_GREATEST_ATOL = 10**300

_MOST_CHARACTERS = 80  # of a number that is written in full
_MOST_CHARACTERS_AMONG_FLOATS = 20  # enough for any int64


def describe_wrong_outputs(
    claims: list[Any], truth: Truth, wrong: list[int], tolerance: Tolerance
) -> str:
    """Count the outputs at the indices `wrong`, describe the first, and say what may help."""
    position = position_of(wrong[0], truth.shape)
    claim = claims[wrong[0]]
    value = truth.values[wrong[0]]
    has_floats = type(claim) is float or truth.has_floats
    write = _write_as_float if has_floats else _write_exactly

    verb = "is" if len(wrong) == 1 else "are"
    extreme = "minimum" if truth.minimum else "maximum"
    if is_finite(value):
        reason = f" = {truth.describe_witness(position, write)}"
    else:
        reason = ", since no pair of finite entries has that index"
    sentences = [
        f"{len(wrong):,} of {len(claims):,} outputs {verb} wrong",
        f"{subscript(truth.name, position)} is {_describe_claim(claim, value, write)}, "
        f"but the {extreme} is {write(value)}{reason}",
    ]

    is_rounded = _is_nearest_double(claim, value)
    if is_rounded:
        sentences.append("The claim is the true value rounded to a double")
    if bits := _wrapping_bits(claim, value):
        sentences.append(f"The claim is the true value wrapped round in {bits} bits")
    if has_floats or is_rounded or not tolerance.is_zero:
        wrong_claims = [claims[index] for index in wrong]
        their_truths = [truth.values[index] for index in wrong]
        if keyword := _tolerance_that_passes(wrong_claims, their_truths):
            sentences.append(f"All outputs would pass with {keyword}")
    return ". ".join(sentences)


def _describe_claim(claim: Any, truth: Any, write: WriteNumber) -> str:
    if isinstance(claim, NotANumber):
        return f"not a number: {claim.text}"
    if isinstance(claim, float) and math.isnan(claim):
        return "not a number: NaN"
    direction = "high" if claim > truth else "low"
    return f"too {direction}: {write(claim)}"


def _is_nearest_double(claim: Any, truth: Any) -> bool:
    if not (is_finite(claim) and is_finite(truth)):
        return False
    return abs(truth) < 2**1023 and claim == float(truth)  # `float` raises if it overflows


def _wrapping_bits(claim: Any, truth: Any) -> int | None:
    """Return the width of a signed or unsigned type in which the truth wraps round to the claim."""
    if type(claim) is not int or not is_finite(truth) or truth.denominator != 1:
        return None
    for bits in (8, 16, 32, 64):
        # A sum of two entries of the type wraps at most once, so other multiples match by chance.
        if abs(claim - truth) != 2**bits:
            continue
        signed = range(-(2 ** (bits - 1)), 2 ** (bits - 1))
        unsigned = range(2**bits)
        if any(claim in held and int(truth) not in held for held in (signed, unsigned)):
            return bits
    return None


def _tolerance_that_passes(claims: list[Any], truths: list[Any]) -> str | None:
    """Write an rtol, or failing that an atol, with which all these claims would pass."""
    if not all(map(is_finite, claims + truths)):
        return None
    sizes = [abs(gmpy2.mpq(truth)) for truth in truths]
    errors = [
        abs(gmpy2.mpq(claim) - gmpy2.mpq(truth))
        for claim, truth in zip(claims, truths, strict=True)
    ]
    # No reasonable rtol helps where the truth is 0, or smaller than the error.
    if all(error < size for error, size in zip(errors, sizes, strict=True)):
        rtol = max(error / size for error, size in zip(errors, sizes, strict=True))
        # Less than a double's rounding would pass these claims only by luck.
        return f"rtol={_literal_above(max(rtol, _DOUBLE_ROUNDOFF))}"
    atol = max(errors)
    if atol > _GREATEST_ATOL:
        return None
    return f"atol={_literal_above(max(atol, _LEAST_ATOL))}"


def _literal_above(value: Any) -> str:
    """Write a number of two digits that is still above the value after Python rounds it."""
    raised = value * gmpy2.mpq(1001, 1000)
    rounding_up = decimal_context(2, decimal.ROUND_CEILING)
    return format(rounding_up.divide(int(raised.numerator), int(raised.denominator)), "g")


def _write_as_float(value: Any) -> str:
    """Write a short number exactly, and a long one as Python writes the nearest double."""
    exact = _write_exactly(value)
    if len(exact) <= _MOST_CHARACTERS_AMONG_FLOATS or abs(value) > sys.float_info.max:
        return exact
    nearest = float(value)
    return repr(nearest) if nearest == value else f"about {nearest!r}"


def _write_exactly(value: Any) -> str:
    """Write a number exactly, since two that differ in the last bit must not look the same."""
    if not is_finite(value):
        return str(value)
    exact = Fraction(value)
    text = format_decimal(exact)
    return text if len(text) <= _MOST_CHARACTERS else brief(exact)
