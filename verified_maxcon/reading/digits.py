"""Read many plain decimals at once.

Each function returns None for text that only `parse_number` can judge.
"""

import math
import re

import numpy as np

from ..exact import Array, ExactVector, integer_array

_DIGITS = 18  # 10**18 < 2**62
_POWERS = 10 ** np.arange(_DIGITS + 1, dtype=np.int64)
_BLOCK = 2**17  # bytes at a time, to stay in the cache
_NOT_SCIENTIFIC = re.compile(r"[^0-9.eE+\n-]|\.[+-]")
_LONGEST, _GREATEST_EXPONENT = 400, 400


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
    blocks, start = [], 0
    while start < len(data):
        stop = data.find(b"\n", start + _BLOCK) + 1 or len(data)
        if (block := _block(data[start:stop])) is None:
            return None
        blocks.append(block)
        start = stop
    most = max(int(places.max()) for _, places, _ in blocks)
    # Over 10**most, a numerator has at most (digits before the point) + most digits.
    if max(whole for _, _, whole in blocks) + most > _DIGITS:
        return None
    scaled = [digits * _POWERS[most - places] if most else digits for digits, places, _ in blocks]
    return _lowest_terms(np.concatenate(scaled), 10**most)


def _block(data: bytes) -> tuple[Array, Array, int] | None:
    """Return each line's digits and decimal places, and the most digits before any point."""
    if data.translate(None, b"0123456789.-\n"):
        return None
    characters = np.frombuffer(data, np.uint8)
    ends = np.flatnonzero(characters == ord("\n"))
    starts = np.concatenate(([0], ends[:-1] + 1))
    negative = characters[starts] == ord("-")
    if np.count_nonzero(negative) != np.count_nonzero(characters == ord("-")):
        return None
    counts, places = ends - starts - negative, np.zeros(len(ends), np.int64)
    if b"." in data:
        points = np.flatnonzero(characters == ord("."))
        aligned = len(points) == len(ends) and (points >= starts).all() and (points < ends).all()
        owners = np.arange(len(ends)) if aligned else np.searchsorted(ends, points)
        if (owners[1:] == owners[:-1]).any():
            return None
        places[owners] = ends[owners] - points - 1
        counts[owners] -= 1
        data = data.translate(None, b".")
    if counts.min() < 1 or counts.max() > _DIGITS:
        return None
    return np.fromstring(data, np.int64, len(ends), sep="\n"), places, int((counts - places).max())


def _long_decimals(text: str) -> ExactVector | None:
    if _NOT_SCIENTIFIC.search(text):
        return None
    lines = text.lower().split("\n")
    if max(map(len, lines)) > _LONGEST:
        return None
    digits, places = [], []
    try:
        for line in lines:
            mantissa, scaled, exponent = line.partition("e")
            whole, _, decimals = mantissa.partition(".")
            digits.append(int(whole + decimals))
            places.append(len(decimals) - int(exponent) if scaled else len(decimals))
    except ValueError:
        return None
    distinct = {0, *places}
    if max(map(abs, distinct)) > _GREATEST_EXPONENT:
        return None
    most = max(distinct)
    factors = {place: 10 ** (most - place) for place in distinct}
    numerators = [number * factors[place] for number, place in zip(digits, places, strict=True)]
    common = math.gcd(10**most, *numerators)
    reduced = numerators if common == 1 else [numerator // common for numerator in numerators]
    return ExactVector(integer_array(reduced), 10**most // common)


def _lowest_terms(numerators: Array, denominator: int) -> ExactVector:
    common = math.gcd(denominator, *numerators[:64].tolist())
    if common > 1:
        common = math.gcd(common, int(np.gcd.reduce(numerators % common)))
    return ExactVector(numerators // common if common > 1 else numerators, denominator // common)
