"""Read many plain decimals at once.

Each function returns None for text that only `parse_number` can judge.
"""

import math
import re
from typing import NamedTuple

import numpy as np

from ..exact import Array, ExactVector, integer_array

_DIGITS = 18  # 10**18 < 2**62, so this many digits fit in a machine integer
_POWERS = 10 ** np.arange(_DIGITS + 1, dtype=np.int64)
_BLOCK = 2**17  # bytes at a time, to stay in the cache
# A character that no decimal has, or a sign after the point, which `int` would accept in ".-5".
_NOT_SCIENTIFIC = re.compile(r"[^0-9.eE+\n-]|\.[+-]")
# Beyond these a number may exceed a limit, so it is left to `parse_number`.
_LONGEST_LINE = 400
_GREATEST_EXPONENT = 400


class _Block(NamedTuple):
    """Some lines, of which line i has the value digits[i] / 10**places[i]."""

    digits: Array
    places: Array
    most_whole_digits: int  # before the point, in any of the lines


def read_plain(text: str) -> ExactVector | None:
    """Read one decimal a line, with no blank line, no space and no line feed at the end.

    >>> read_plain("1.5\\n-2").tolist(), read_plain("1.5\\nx")
    ([Fraction(3, 2), Fraction(-2, 1)], None)
    """
    if not text or not text.isascii():
        return None
    vector = _short_decimals(text.encode() + b"\n")
    return _long_decimals(text) if vector is None else vector


def _short_decimals(data: bytes) -> ExactVector | None:
    """Read decimals without exponents whose numerators fit in machine integers, by NumPy."""
    blocks = []
    start = 0
    while start < len(data):
        stop = data.find(b"\n", start + _BLOCK) + 1 or len(data)
        block = _read_block(data[start:stop])
        if block is None:
            return None
        blocks.append(block)
        start = stop
    most_places = max(int(block.places.max()) for block in blocks)
    most_whole_digits = max(block.most_whole_digits for block in blocks)
    # Over 10**most_places, no numerator has more digits than this.
    if most_whole_digits + most_places > _DIGITS:
        return None
    numerators = [block.digits * _POWERS[most_places - block.places] for block in blocks]
    return _lowest_terms(np.concatenate(numerators), 10**most_places)


def _read_block(data: bytes) -> _Block | None:
    """Read whole lines that each hold digits, perhaps with a minus in front and one point."""
    other_characters = data.translate(None, b"0123456789.-\n")
    if other_characters:
        return None
    characters = np.frombuffer(data, np.uint8)
    ends = np.flatnonzero(characters == ord("\n"))
    starts = np.concatenate(([0], ends[:-1] + 1))
    is_negative = characters[starts] == ord("-")
    if np.count_nonzero(is_negative) != np.count_nonzero(characters == ord("-")):
        return None  # a minus stands inside a line
    digit_counts = ends - starts - is_negative
    places = np.zeros(len(ends), np.int64)
    if b"." in data:
        points = np.flatnonzero(characters == ord("."))
        lines = _lines_of_points(points, starts, ends)
        if (lines[1:] == lines[:-1]).any():
            return None  # a line has two points
        places[lines] = ends[lines] - points - 1
        digit_counts[lines] -= 1
        data = data.translate(None, b".")
    if digit_counts.min() < 1 or digit_counts.max() > _DIGITS:
        return None
    digits = np.fromstring(data, np.int64, len(ends), sep="\n")
    return _Block(digits, places, int((digit_counts - places).max()))


def _lines_of_points(points: Array, starts: Array, ends: Array) -> Array:
    """Return the index of the line on which each point stands."""
    # Usually each line has one, and that is quicker to confirm than to find.
    if len(points) == len(ends) and (points >= starts).all() and (points < ends).all():
        return np.arange(len(ends))
    return np.searchsorted(ends, points)


def _long_decimals(text: str) -> ExactVector | None:
    """Read decimals that have exponents or many digits, as Python integers."""
    if _NOT_SCIENTIFIC.search(text):
        return None
    lines = text.lower().split("\n")
    if max(map(len, lines)) > _LONGEST_LINE:
        return None
    # Line i has the value digits[i] / 10**places[i], where places[i] may be negative.
    digits = []
    places = []
    try:
        for line in lines:
            mantissa, has_exponent, exponent = line.partition("e")
            whole, _, decimals = mantissa.partition(".")
            digits.append(int(whole + decimals))
            places.append(len(decimals) - (int(exponent) if has_exponent else 0))
    except ValueError:
        return None
    distinct_places = {0, *places}
    if max(map(abs, distinct_places)) > _GREATEST_EXPONENT:
        return None
    most_places = max(distinct_places)
    factors = {place: 10 ** (most_places - place) for place in distinct_places}
    numerators = [number * factors[place] for number, place in zip(digits, places, strict=True)]
    common = math.gcd(10**most_places, *numerators)
    if common > 1:
        numerators = [numerator // common for numerator in numerators]
    return ExactVector(integer_array(numerators), 10**most_places // common)


def _lowest_terms(numerators: Array, denominator: int) -> ExactVector:
    # A few numerators usually show that there is no common factor.
    common = math.gcd(denominator, *numerators[:64].tolist())
    if common == 1:
        return ExactVector(numerators, denominator)
    common = math.gcd(common, int(np.gcd.reduce(numerators % common)))
    return ExactVector(numerators // common, denominator // common)
