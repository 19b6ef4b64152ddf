"""One number of any supported type, at its exact value."""

import contextlib
import datetime
import math
import numbers
import reprlib
import sys
from collections.abc import Iterator
from decimal import Decimal
from fractions import Fraction
from typing import Any

import gmpy2
import numpy as np

from ..errors import InputError, LimitError
from .gaps import GapError, gap_name
from .text import MAX_BITS, brief, parse_number, shorten, simplest, too_long
from .text import Exact as Exact
from .text import Rational as Rational


@contextlib.contextmanager
def naming(place: str) -> Iterator[None]:
    """Put the place where it arose in front of an error about a number."""
    try:
        yield
    except (InputError, LimitError) as error:
        raise type(error)(f"{place}: {error}") from None


def to_exact(value: Any) -> Exact:
    """Return the value as an `int`, a `Fraction` or an infinite `float`, with no rounding."""
    if type(value) is int:
        return simplest(value)
    if isinstance(value, float | np.floating):
        return _binary_float(value)
    if isinstance(value, str) or (isinstance(value, Decimal) and not value.is_nan()):
        return parse_number(str(value))
    if isinstance(value, np.bool_):
        return int(value)
    # NumPy registers a duration as an integer, whatever its unit.
    if isinstance(value, numbers.Rational) and not isinstance(value, np.timedelta64):
        return simplest(Fraction(int(value.numerator), int(value.denominator)))
    if isinstance(value, np.ndarray) and value.ndim == 0 and value is not np.ma.masked:
        return to_exact(value[()])
    return _library_number(value)


def _binary_float(value: Any) -> Exact:
    """Convert a float of Python, NumPy or gmpy2."""
    if value != value:  # only NaN differs from itself, in all of these types
        raise GapError("NaN is not a number")
    if value in (math.inf, -math.inf):
        return float(value)
    numerator, denominator = value.as_integer_ratio()
    return simplest(Fraction(int(numerator), int(denominator)))


def _library_number(value: Any) -> Exact:
    """Convert a number of FLINT, gmpy2, mpmath or SymPy, and refuse anything else."""
    # A library that was never imported cannot have made the value.
    flint = sys.modules.get("flint")
    mpmath = sys.modules.get("mpmath")
    if flint and isinstance(value, flint.fmpz | flint.fmpq):
        return simplest(Fraction(int(value.numerator), int(value.denominator)))
    if isinstance(value, gmpy2.mpfr):
        if gmpy2.is_regular(value) and abs(gmpy2.get_exp(value)) > MAX_BITS + 1:
            raise too_long()
        return _binary_float(value)
    if mpmath and isinstance(value, mpmath.ctx_mp_python._constant):
        raise InputError(f"{value.name} has no exact value; round it first, with mpf()")
    # Other types offer `_mpf_` too, and FLINT's balls give only their midpoint by it.
    if mpmath and isinstance(value, mpmath.ctx_mp_python._mpf):
        return _mpf(value)
    sympy = sys.modules.get("sympy")
    if sympy and isinstance(value, sympy.Basic):
        return _sympy_number(value)
    raise _refusal(value)


def _sympy_number(value: Any) -> Exact:
    """Convert a float or an infinity of SymPy. Its rationals are `numbers.Rational` already."""
    if value.is_Float:
        return _mpf(value)
    if value.is_Number:  # an infinity or NaN
        return _binary_float(float(value))
    text = shorten(str(value))
    if not value.is_number:
        raise InputError(f"{text} is symbolic; substitute numbers for its symbols first")
    if not value.is_extended_real:
        raise InputError(f"{text} is not known to be real; a real number is needed")
    raise InputError(f"{text} is not a SymPy Rational or Float; round it first, with evalf()")


def _refusal(value: Any) -> InputError:
    """Return the error that says why a value is not a number."""
    gap = gap_name(value)
    if gap is not None:
        what = "None (a null)" if value is None else gap
        return GapError(f"{what} is missing data, not a number")
    if isinstance(value, datetime.timedelta | np.timedelta64):
        return InputError(
            "a duration is not a number until it has a unit; count one first, as with "
            'numpy.asarray(durations, "timedelta64[ns]") // numpy.timedelta64(1, "ms")'
        )
    if isinstance(value, datetime.date | np.datetime64):
        return InputError("a date is not a number; subtract a start, and count a unit of time")
    if isinstance(value, list | tuple | np.ndarray):
        return InputError("expected a number, found a nested sequence")
    if isinstance(value, numbers.Complex) and not isinstance(value, numbers.Real):
        return InputError(f"{reprlib.repr(value)} is complex; a real number is needed")
    return InputError(f"a value of type {type(value).__name__} is not an exact number")


def _mpf(value: Any) -> Exact:
    """Convert a float of mpmath or SymPy."""
    # The raw fields are read, since even negating an mpf rounds it to the current precision.
    negative, mantissa, exponent, _ = value._mpf_
    if not mantissa:  # zero, an infinity or NaN
        return _binary_float(float(value))
    if abs(exponent) > MAX_BITS:
        raise too_long()
    size = int(mantissa) * Fraction(2) ** int(exponent)
    return simplest(-size if negative else size)


def to_rational(value: Any, name: str) -> Rational:
    """Return a finite parameter exactly, or raise an error that names it."""
    with naming(name):
        exact = to_exact(value)
    if isinstance(exact, float):
        raise InputError(f"{name} must be finite")
    return exact


def to_count(value: Any, name: str, least: int = 1) -> int:
    """Return a whole-number parameter of at least `least`, or raise an error that names it."""
    exact = to_rational(value, name)
    if not isinstance(exact, int) or exact < least:
        raise InputError(f"{name} must be a whole number of at least {least}, not {brief(exact)}")
    return exact
