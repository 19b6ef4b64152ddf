"""Exact numbers as text. gmpy2 does the digits, since `int` and `str` stop at 4,300 of them."""

import functools
import math
import re
from collections.abc import Callable, Sequence
from fractions import Fraction

import gmpy2

from ..errors import InputError, LimitError

Rational = int | Fraction
Exact = int | Fraction | float  # a float here is always an infinity

MAX_DIGITS = 100_000
MAX_BITS = 332_192  # 2**MAX_BITS < 10**MAX_DIGITS < 2**(MAX_BITS + 1)
_LONGEST_TEXT = 4 * MAX_DIGITS  # characters; a longer text is refused without being parsed
_LONGEST_EXPONENT = 7  # digits; a longer exponent is refused without being parsed

_DECIMAL = re.compile(
    r"""
    ([+-]?)
    (?=\.?[0-9])                # there is a digit on at least one side of the point
    ([0-9]*)                    # the whole part
    (?:\.([0-9]*))?             # the decimals
    (?:[eE]([+-]?)([0-9]+))?    # the exponent
    """,
    re.VERBOSE,
)
_FRACTION = re.compile(r"([+-]?[0-9]+) */ *([0-9]+)")
_CANONICAL = re.compile(r"(0|-?[1-9][0-9]*)(?:/([1-9][0-9]*))?")
_INFINITY = re.compile(r"([+-]?)(?:inf|infinity|∞)", re.IGNORECASE)


def too_long() -> LimitError:
    """Return the error for a number that has more than the limit of digits."""
    return LimitError(f"the number needs more than the limit of {MAX_DIGITS:,} digits")


@functools.cache
def _least_too_long() -> int:
    return int(gmpy2.mpz(10) ** MAX_DIGITS)


def is_too_long(integer: int) -> bool:
    """Tell whether an integer has more than the limit of digits."""
    return integer.bit_length() > MAX_BITS and abs(integer) >= _least_too_long()


def simplest(value: Rational) -> Rational:
    """Return an `int` where the value is whole, and refuse one that has too many digits."""
    if is_too_long(value.numerator) or is_too_long(value.denominator):
        raise too_long()
    return value.numerator if value.denominator == 1 else value


def parse_number(text: str) -> Exact:
    """Read an integer, a decimal, p/q or an infinity.

    >>> parse_number("0.1"), parse_number("-2.5e1"), parse_number("1/3"), parse_number("-inf")
    (Fraction(1, 10), -25, Fraction(1, 3), -inf)
    """
    text = text.strip().replace("\N{MINUS SIGN}", "-")
    if len(text) > _LONGEST_TEXT:
        raise too_long()
    if match := _DECIMAL.fullmatch(text):
        return _decimal(*match.groups(""))
    if match := _FRACTION.fullmatch(text):
        numerator, denominator = (int(gmpy2.mpz(part, 10)) for part in match.groups())
        if denominator == 0:
            raise InputError(f"{shorten(text)!r} divides by zero")
        return simplest(Fraction(numerator, denominator))
    if match := _INFINITY.fullmatch(text):
        return -math.inf if match[1] == "-" else math.inf
    raise InputError(f"{shorten(text)!r} is not a number")


def _decimal(sign: str, whole: str, decimals: str, exponent_sign: str, exponent: str) -> Rational:
    """Return the value of a decimal from the groups of `_DECIMAL`."""
    exponent = exponent.lstrip("0") or "0"
    if len(exponent) > _LONGEST_EXPONENT or int(exponent) > MAX_DIGITS:
        raise LimitError(f"the exponent exceeds the limit of {MAX_DIGITS:,}")
    digits = int(gmpy2.mpz(sign + whole + decimals, 10))
    power = int(exponent_sign + exponent) - len(decimals)
    if power >= 0:
        return simplest(digits * 10**power)
    return simplest(Fraction(digits, 10**-power))


def parse_canonical(text: str) -> Exact:
    """Read what `format_exact` wrote. A result may be longer than the limit on entries."""
    if text in ("inf", "-inf"):
        return float(text)
    if match := _CANONICAL.fullmatch(text):
        numerator = int(gmpy2.mpz(match[1], 10))
        if not match[2]:
            return numerator
        value = Fraction(numerator, int(gmpy2.mpz(match[2], 10)))
        if value.numerator == numerator and value.denominator > 1:
            return value
    raise InputError(f"{shorten(text)!r} is not a number in lowest terms")


def format_exact(value: Exact) -> str:
    """Write a number as certificates hold it: "12", "-3/4" or "-inf"."""
    if isinstance(value, float):
        return str(value)
    numerator = gmpy2.digits(value.numerator)
    return numerator if value.denominator == 1 else f"{numerator}/{gmpy2.digits(value.denominator)}"


def format_decimal(value: Exact) -> str:
    """Write a finite decimal expansion where there is one, and p/q otherwise.

    >>> format_decimal(Fraction(-1, 40)), format_decimal(Fraction(1, 3))
    ('-0.025', '1/3')
    """
    if isinstance(value, float) or value.denominator == 1:
        return format_exact(value)
    # The expansion is finite exactly when the denominator is 2**twos * 5**fives.
    odd, twos = gmpy2.remove(value.denominator, 2)
    rest, fives = gmpy2.remove(odd, 5)
    if rest != 1:
        return format_exact(value)
    places = int(max(twos, fives))
    scaled = abs(value.numerator) * (10**places // value.denominator)
    digits = gmpy2.digits(scaled).zfill(places + 1)
    sign = "-" if value < 0 else ""
    return f"{sign}{digits[:-places]}.{digits[-places:]}"


def shorten(text: str, width: int = 48) -> str:
    """Cut the middle out of a long text."""
    if len(text) <= width:
        return text
    kept = width // 2 - 2  # at each end, which leaves room for the dots
    return f"{text[:kept]}...{text[-kept:]}"


def brief(value: Exact) -> str:
    """Write a number for a message, with the middle of a long one left out."""
    return "/".join(shorten(part) for part in format_exact(value).split("/"))


def abbreviate(
    values: Sequence[Exact], most: int = 12, write: Callable[[Exact], str] = brief
) -> str:
    """Write a vector for a message, with the middle of a long one left out."""
    if len(values) <= most:
        return f"[{', '.join(map(write, values))}]"
    kept = most // 3  # at each end
    head = [write(values[index]) for index in range(kept)]
    tail = [write(values[index]) for index in range(len(values) - kept, len(values))]
    return f"[{', '.join([*head, '...', *tail])}]"
