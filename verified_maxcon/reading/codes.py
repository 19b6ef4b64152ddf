"""Numbers that stand for a missing value, such as -999."""

import contextlib
import math
from dataclasses import replace
from fractions import Fraction

import numpy as np

from ..errors import InputError
from ..exact import Array, Exact, ExactVector, format_decimal, integer_array, parse_number
from ..exact.vectors import magnitude
from .cells import Values
from .options import Options, warn

_FAR = 2  # a code lies this many times the range of the other values away from them


def _usual_codes() -> list[float]:
    """Return the sizes of the numbers that instruments and programs write for a missing value."""
    codes = []
    for nines in range(2, 11):
        # 999, 99.9, 9999, 999.9, 99.99 and so on, with at least two nines before the point
        codes += [(10**nines - 1) / 10**places for places in range(nines - 1)]
    codes += [2**15 - 1, 2**15, 2**16 - 1, 2**31 - 1, 2**31, 2**32 - 1]  # ends of integer types
    codes += [1e20, 1e30, 9.96921e36, 9.969209968386869e36]  # of climate models and of netCDF
    return codes


def numeric_codes(options: Options) -> list[Exact]:
    """Return the values of those codes that are numbers."""
    numbers = []
    for code in options.missing:
        with_point = code if options.decimal == "." else code.replace(",", ".")
        with contextlib.suppress(InputError):
            numbers.append(parse_number(with_point))
    return numbers


def nearest_double(value: Exact) -> float:
    """Round to a double, or to an infinity beyond their range."""
    try:
        return float(value)
    except OverflowError:
        return math.inf if value > 0 else -math.inf


def with_coded_gaps(values: Values, options: Options) -> Values:
    """Make a gap of each value that equals a code, however it is spelled."""
    is_code = np.zeros(len(values.finite), bool)
    for code in numeric_codes(options):
        is_code |= _equal_to(values, code)
    if values.gaps is not None:
        is_code &= ~values.gaps
    if not is_code.any():
        return values
    gaps = is_code if values.gaps is None else is_code | values.gaps
    first = int(gaps.argmax())
    first_gap = values.first_gap
    if is_code[first]:
        is_infinite = values.signs is not None and values.signs[first]
        first_gap = "inf" if is_infinite else format_decimal(values.finite[first])
    numerators = integer_array(np.where(is_code, 0, values.finite.numerators))
    return replace(
        values,
        finite=ExactVector(numerators, values.finite.denominator),
        signs=None if values.signs is None else np.where(is_code, 0, values.signs),
        gaps=gaps,
        first_gap=first_gap,
    )


def _equal_to(values: Values, code: Exact) -> Array:
    """Return a mask of the values that equal the code."""
    numerators = values.finite.numerators
    signs = np.zeros(len(numerators), np.int8) if values.signs is None else values.signs
    if isinstance(code, float):
        return signs == math.copysign(1, code)
    numerator = Fraction(code) * values.finite.denominator
    if numerator.denominator != 1 or abs(numerator) > magnitude(numerators):
        return np.zeros(len(numerators), bool)
    return (numerators == int(numerator)) & (signs == 0)


def warn_of_likely_codes(values: Values) -> None:
    """Warn of a usual code that lies far from all other values, or is their only negative one."""
    doubles = values.finite.floats()
    is_usual = np.isin(np.abs(doubles), _usual_codes())
    is_other = ~is_usual
    if values.gaps is not None:
        is_other &= ~values.gaps
    others = doubles[is_other]
    if not is_usual.any() or not len(others):
        return
    least = float(others.min())
    greatest = float(others.max())
    for code in np.unique(doubles[is_usual]).tolist():
        distance = max(least - code, code - greatest)
        # Among values that hardly vary, such as 97 and 98, a 99 is ordinary.
        is_far = distance > _FAR * (greatest - least) and distance > abs(code) / 2
        if is_far or code < 0 <= least:
            places = np.flatnonzero(doubles == code)
            first = int(places[0])
            text = format_decimal(values.finite[first])
            warn(
                values.place(first),
                f"{text} looks like a code for a missing value, and is in {len(places):,} of the "
                f"cells; if it is one, give --missing={text} and --gaps",
            )
