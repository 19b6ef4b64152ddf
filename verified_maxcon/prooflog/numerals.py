"""Whole vectors to and from the text that a certificate has for their numbers.

A vector may have millions of entries, so none of this makes a `Fraction`.
"""

import math
import re
from collections.abc import Iterator
from typing import Any

import gmpy2
import numpy as np

from ..errors import InputError
from ..exact import Array, DoubleVector, ExactVector, integer_array
from ..exact.doubles import MANTISSA_BITS, mantissas_and_exponents
from ..exact.text import shorten
from ..exact.vectors import SAFE

CHUNK = 2**16  # entries that are written at a time

_RATIO = r"(?:0|-?[1-9][0-9]*+(?:/[1-9][0-9]*+)?+)"
_SHORT_INTEGER = r"(?:0|-?[1-9][0-9]{0,17}+)"  # below 10**18, and so below `SAFE`
_RATIOS = re.compile(f"(?:{_RATIO},)*+")
_SHORT_INTEGERS = re.compile(f"(?:{_SHORT_INTEGER},)*+")


def text_chunks(vector: ExactVector) -> Iterator[list[str]]:
    """Yield the entries as a certificate writes them, a part of the vector at a time."""
    for start in range(0, len(vector), CHUNK):
        part = vector[start : start + CHUNK]
        texts = _double_texts(part) if isinstance(part, DoubleVector) else _ratio_texts(part)
        if part.missing is not None:
            absent = str(part.absent)
            for index in np.flatnonzero(part.missing).tolist():
                texts[index] = absent
        yield texts


def _digits(integers: Array) -> list[str]:
    # `str` is the quicker on short integers. It is slow on long ones, and refuses the longest.
    return list(map(gmpy2.digits if integers.dtype == object else str, integers.tolist()))


def _over(numerators: Array, denominators: list[int]) -> list[str]:
    """Write ratios that are in lowest terms. Few of the denominators differ, as a rule."""
    endings = {below: f"/{gmpy2.digits(below)}" for below in set(denominators)}
    endings[1] = ""
    return [
        above + endings[below]
        for above, below in zip(_digits(numerators), denominators, strict=True)
    ]


def _ratio_texts(vector: ExactVector) -> list[str]:
    numerators = vector.numerators
    denominator = vector.denominator
    if denominator == 1:
        return _digits(numerators)
    if numerators.dtype == object or denominator >= SAFE:
        return [str(gmpy2.mpq(above, denominator)) for above in numerators.tolist()]
    common = np.gcd(numerators, denominator)
    return _over(numerators // common, (denominator // common).tolist())


def _odd_parts(integers: Array, exponents: Array) -> tuple[Array, Array]:
    """Move the factors of two from int64 integers into their exponents. A zero gets exponent 0."""
    # The lowest set bit is a power of two, so its frexp is exact.
    zeros = np.frexp((integers & -integers).astype(np.float64))[1] - 1
    is_zero = integers == 0
    return integers >> np.where(is_zero, 0, zeros), np.where(is_zero, 0, exponents + zeros)


def _double_texts(vector: DoubleVector) -> list[str]:
    """Write each sum of one or two doubles, without passing through the common denominator."""
    odd, exponents = _odd_parts(*mantissas_and_exponents(vector.terms[0]))
    if len(vector.terms) == 1:
        return _binary_texts(odd, exponents)
    other_odd, other_exponents = _odd_parts(*mantissas_and_exponents(vector.terms[1]))
    # A zero takes the exponent of the other term, so that it shifts nothing.
    exponents = np.where(odd == 0, other_exponents, exponents)
    other_exponents = np.where(other_odd == 0, exponents, other_exponents)
    lowest = np.minimum(exponents, other_exponents)
    shifts = exponents - lowest
    other_shifts = other_exponents - lowest

    # An odd part has at most 53 bits and one shift is 0, so these sums are below 2**63.
    is_short = shifts + other_shifts <= 62 - MANTISSA_BITS
    is_long = ~is_short
    texts = np.empty(len(vector), object)
    short_sums = (odd[is_short] << shifts[is_short]) + (
        other_odd[is_short] << other_shifts[is_short]
    )
    texts[is_short] = _binary_texts(*_odd_parts(short_sums, lowest[is_short]))
    # Here one term stays odd and the other becomes even, so the sum is odd.
    long_sums = _shifted(odd[is_long], shifts[is_long]) + _shifted(
        other_odd[is_long], other_shifts[is_long]
    )
    texts[is_long] = _binary_texts(long_sums, lowest[is_long])
    return texts.tolist()


def _shifted(integers: Array, shifts: Array) -> Array:
    """Shift left, as Python integers."""
    return integers.astype(object) << shifts.astype(object)


def _binary_texts(odd: Array, exponents: Array) -> list[str]:
    """Write each odd[i] * 2**exponents[i]. A zero must have the exponent 0."""
    if exponents.max(initial=0) > 0:
        odd = _shifted(odd, np.maximum(exponents, 0))
    places = np.maximum(-exponents, 0)
    endings = np.empty(int(places.max(initial=0)) + 1, object)
    for place in np.unique(places).tolist():
        endings[place] = f"/{1 << place}" if place else ""
    return list(map(str.__add__, _digits(odd), endings[places].tolist()))


def read_vector(texts: list[Any], absent: float, scale: int) -> ExactVector:
    """Read a list of numbers in lowest terms, whose denominators divide `scale`."""
    absent_text = str(absent)
    missing = None
    if absent_text in texts:
        missing = np.array([text == absent_text for text in texts])
        texts = ["0" if text == absent_text else text for text in texts]
    if not texts:
        return ExactVector(np.zeros(0, np.int64), 1, None, absent)

    joined = ",".join(texts) + ","
    if joined.count(",") != len(texts):
        raise InputError("a number has a comma in it")
    if _SHORT_INTEGERS.fullmatch(joined):
        return ExactVector(np.fromstring(joined[:-1], np.int64, sep=","), 1, missing, absent)
    if not _RATIOS.fullmatch(joined):
        wrong = next(text for text in texts if not re.fullmatch(_RATIO, text))
        raise InputError(f"{shorten(wrong)!r} is not a finite number in lowest terms")
    numerators, denominator = _over_one_denominator(texts, scale)
    return ExactVector(integer_array(numerators), denominator, missing, absent)


def _over_one_denominator(texts: list[str], scale: int) -> tuple[list[int], int]:
    """Read well-formed ratios, and return their numerators over the least common denominator."""
    # `int` is the quicker on short numerals, and may be set to refuse over 640 digits.
    integer = int if max(map(len, texts)) <= 640 else _long_integer
    aboves = [integer(text.partition("/")[0]) for text in texts]
    below_texts = [text.partition("/")[2] for text in texts]
    value_of = {text: integer(text or "1") for text in set(below_texts)}
    belows = list(map(value_of.__getitem__, below_texts))

    if any(scale % below for below in value_of.values()):
        raise InputError("the scale does not make every number an integer")
    if "1" in value_of or max(map(math.gcd, aboves, belows)) > 1:
        raise InputError("a number is not in lowest terms")
    denominator = math.lcm(*value_of.values())
    factor_of = {text: denominator // below for text, below in value_of.items()}
    return list(map(int.__mul__, aboves, map(factor_of.__getitem__, below_texts))), denominator


def _long_integer(text: str) -> int:
    return int(gmpy2.mpz(text, 10))
