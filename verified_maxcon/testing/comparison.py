"""Compare a claimed convolution with the true one."""

import decimal
import math
import reprlib
import sys
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import Any, NamedTuple

import gmpy2
import numpy as np

from ..api import maxcon, mincon
from ..errors import InputError, MaxconError
from ..exact import (
    DoubleVector,
    Rational,
    as_vector,
    brief,
    entries_of,
    format_decimal,
    to_exact,
    to_rational,
)
from ..exact.display import decimal_context

# Python compares these with one another exactly. NumPy scalars and mpf round first.
_COMPARABLE = {int, float, Fraction}
_DOUBLE_ROUNDING = gmpy2.mpq(1, 2**53)
_SHORT = 20  # characters; enough for any int64


class Failure(NamedTuple):
    kind: str
    message: str


@dataclass(frozen=True)
class Tolerance:
    """A claim passes when |claim - truth| <= atol + rtol * |truth|."""

    atol: Rational = 0
    rtol: Rational = 0

    @classmethod
    def of(cls, atol: Any, rtol: Any) -> "Tolerance":
        tolerance = cls(to_rational(atol, "atol"), to_rational(rtol, "rtol"))
        if min(tolerance.atol, tolerance.rtol) < 0:
            raise InputError("atol and rtol must not be negative")
        return tolerance

    def wrong(self, claims: list[Any], truths: list[Any]) -> list[int]:
        """Return the indices of the claims that do not pass. An infinity passes only as itself."""
        unequal = [
            k for k, (claim, truth) in enumerate(zip(claims, truths, strict=True)) if claim != truth
        ]
        if not (self.atol or self.rtol):
            return unequal
        exact = gmpy2.mpq
        atol, rtol = exact(self.atol), exact(self.rtol)

        def close(claim: Any, truth: Any) -> bool:
            if not (_is_finite(claim) and _is_finite(truth)):
                return False
            truth = exact(truth)
            return abs(exact(claim) - truth) <= atol + rtol * abs(truth)

        return [k for k in unequal if not close(claims[k], truths[k])]


@dataclass(frozen=True, eq=False)
class _NotANumber:
    text: str


def assert_maxcon(a: Any, b: Any, c: Any, *, atol: Any = 0, rtol: Any = 0) -> None:
    """Raise `AssertionError` unless each c[k] is the greatest a[i] + b[k - i].

    Parameters
    ----------
    a, b : vector
        The inputs.
    c : vector
        The claimed convolution, in full.
    atol, rtol : number
        Each c[k] may differ from the truth by atol + rtol * abs(truth), in exact arithmetic.

    Raises
    ------
    AssertionError
        If c is wrong. For floats, the message names a tolerance that would pass.
    InputError
        If a or b is not a vector of numbers.

    Examples
    --------
    >>> assert_maxcon([3, 1], [5, 3], [8, 6, 5])
    Traceback (most recent call last):
    AssertionError: 1 of 3 outputs is wrong.
    c[2] is too high: 5, but the maximum is 4 = a[1] + b[1] = 1 + 3
    """
    __tracebackhide__ = True
    if failure := compare(a, b, c, False, Tolerance.of(atol, rtol)):
        raise AssertionError(failure.message)


def assert_mincon(a: Any, b: Any, c: Any, *, atol: Any = 0, rtol: Any = 0) -> None:
    """Raise `AssertionError` unless each c[k] is the least a[i] + b[k - i].

    Parameters
    ----------
    a, b : vector
        The inputs.
    c : vector
        The claimed convolution, in full.
    atol, rtol : number
        Each c[k] may differ from the truth by atol + rtol * abs(truth), in exact arithmetic.

    Raises
    ------
    AssertionError
        If c is wrong. For floats, the message names a tolerance that would pass.
    InputError
        If a or b is not a vector of numbers.

    Examples
    --------
    >>> assert_mincon([0.1], [0.2], [0.1 + 0.2], rtol=2**-53)
    """
    __tracebackhide__ = True
    if failure := compare(a, b, c, True, Tolerance.of(atol, rtol)):
        raise AssertionError(failure.message)


def solve(a: Any, b: Any, minimum: bool) -> Any:
    return (mincon if minimum else maxcon)(a, b, progress=False)


def compare(a: Any, b: Any, c: Any, minimum: bool, tolerance: Tolerance) -> Failure | None:
    """Return what is wrong with c, if anything. Bad a or b raises `InputError`."""
    absent = math.inf if minimum else -math.inf
    a, b = as_vector(a, "a", absent), as_vector(b, "b", absent)
    try:
        claims = _claims(c)
    except (MaxconError, TypeError, ValueError) as error:
        return Failure("shape", f"the result is not a vector of numbers: {error}")
    if len(claims) != len(a) + len(b) - 1:
        lengths = f"{len(a):,} + {len(b):,} - 1 = {len(a) + len(b) - 1:,}"
        return Failure("shape", f"the result has length {len(claims):,}, not {lengths}")
    result = solve(a, b, minimum)
    truths = result.values
    if claims == truths or not (wrong := tolerance.wrong(claims, truths)):
        return None
    k = wrong[0]
    claim, truth = claims[k], truths[k]
    has_floats = type(claim) is float or DoubleVector in (type(a), type(b))
    show = _show_as_float if has_floats else _show
    verb = "is" if len(wrong) == 1 else "are"
    sentences = [
        f"{len(wrong):,} of {len(claims):,} outputs {verb} wrong",
        f"c[{k}] is {_verdict(claim, truth, show)}, but the {'minimum' if minimum else 'maximum'} "
        f"is {show(truth)}{_source(a, b, k, result.witnesses[k], show)}",
    ]
    rounded = _is_rounded(claim, truth)
    if rounded:
        sentences.append("The claim is the true value rounded to a double")
    if has_floats or rounded or tolerance != Tolerance():
        pairs = [(claims[index], truths[index]) for index in wrong]
        sentences += _tolerance_needed(pairs)
    return Failure("value", ". ".join(sentences))


def _tolerance_needed(pairs: list[tuple[Any, Any]]) -> list[str]:
    """Name an rtol, or failing that an atol, with which these claims would pass as their truths."""
    if not all(_is_finite(claim) and _is_finite(truth) for claim, truth in pairs):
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


def _claims(c: Any) -> list[Any]:
    entries = c.values if hasattr(c, "certificate") else entries_of(c, "c")
    if isinstance(entries, np.ndarray):
        entries = entries.tolist() if entries.dtype.kind in "biuf" else list(entries)
    if set(map(type, entries)) <= _COMPARABLE:
        return entries
    return list(map(_comparable, entries))


def _comparable(claim: Any) -> Any:
    if isinstance(claim, float):
        return float(claim)
    try:
        return to_exact(claim)
    except MaxconError:
        return _NotANumber(reprlib.repr(claim))


def _is_finite(value: Any) -> bool:
    return math.isfinite(value) if type(value) is float else type(value) is not _NotANumber


def _verdict(claim: Any, truth: Any, show: Callable[[Any], str]) -> str:
    if isinstance(claim, _NotANumber) or claim != claim:
        return f"not a number: {getattr(claim, 'text', 'NaN')}"
    return f"too {'high' if claim > truth else 'low'}: {show(claim)}"


def _source(
    a: Sequence[Any], b: Sequence[Any], k: int, i: int | None, show: Callable[[Any], str]
) -> str:
    if i is None:
        return ", since no pair of finite entries has that index"
    return f" = a[{i}] + b[{k - i}] = {show(a[i])} + {show(b[k - i])}"


def _is_rounded(claim: Any, truth: Any) -> bool:
    finite = _is_finite(claim) and _is_finite(truth)
    return finite and abs(truth) < 2**1023 and claim == float(truth)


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
