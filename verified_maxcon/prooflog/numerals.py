"""Whole vectors to and from the text that a certificate has for their numbers.

A vector may have millions of entries, so none of this makes a `Fraction`.
"""

import itertools
import math
import re
from collections.abc import Iterator
from typing import Any

import gmpy2
import numpy as np

from ..errors import InputError
from ..exact import Array, DoubleVector, ExactVector, integer_array
from ..exact.doubles import MANTISSA_BITS, mantissas_and_exponents, trailing_zeros
from ..exact.text import shorten
from ..exact.vectors import SAFE

CHUNK = 2**16  # entries that are written at a time
# A user may set Python to refuse `int` of a longer numeral than this, but not of a shorter one.
ALWAYS_READ_DIGITS = 640

# The possessive quantifiers (*+) keep no state for backtracking, which a long vector would fill.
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


def entry_texts(vector: ExactVector) -> Iterator[str]:
    """Yield the entries as a certificate writes them, one by one."""
    return itertools.chain.from_iterable(text_chunks(vector))


def _digits(integers: Array) -> list[str]:
    # `str` is the quicker on short integers. It is slow on long ones, and refuses the longest.
    write = gmpy2.digits if integers.dtype == object else str
    return list(map(write, integers.tolist()))


def _ratio_texts(vector: ExactVector) -> list[str]:
    """Write each numerator over the vector's denominator, in lowest terms."""
    numerators = vector.numerators
    denominator = vector.denominator
    if denominator == 1:
        return _digits(numerators)
    if numerators.dtype == object or denominator >= SAFE:
        return [str(gmpy2.mpq(numerator, denominator)) for numerator in numerators.tolist()]
    common_factors = np.gcd(numerators, denominator)
    numerator_texts = _digits(numerators // common_factors)
    denominators = (denominator // common_factors).tolist()
    # Usually few of the denominators differ, so each is written once.
    endings = {divisor: f"/{divisor}" for divisor in set(denominators)}
    endings[1] = ""
    return [
        text + endings[divisor] for text, divisor in zip(numerator_texts, denominators, strict=True)
    ]


def _odd_parts(integers: Array, exponents: Array) -> tuple[Array, Array]:
    """Rewrite each integer * 2**exponent with an odd int64 integer. A zero gets the exponent 0."""
    zeros = trailing_zeros(integers)
    is_zero = integers == 0
    odd = integers >> np.where(is_zero, 0, zeros)
    return odd, np.where(is_zero, 0, exponents + zeros)


def _double_texts(vector: DoubleVector) -> list[str]:
    """Write each sum of one or two doubles, without passing through the common denominator."""
    odd, exponents = _odd_parts(*mantissas_and_exponents(vector.terms[0]))
    if len(vector.terms) == 1:
        return _binary_texts(odd, exponents)
    other_odd, other_exponents = _odd_parts(*mantissas_and_exponents(vector.terms[1]))
    # A zero takes the exponent of the other term, so that neither needs a shift.
    exponents = np.where(odd == 0, other_exponents, exponents)
    other_exponents = np.where(other_odd == 0, exponents, other_exponents)
    # Each sum is ((odd << shift) + (other_odd << other_shift)) * 2**lowest.
    lowest = np.minimum(exponents, other_exponents)
    shifts = exponents - lowest
    other_shifts = other_exponents - lowest
    texts = np.empty(len(vector), object)

    # An odd part has at most 53 bits and one shift is 0, so these sums are below 2**63.
    is_short = shifts + other_shifts <= 62 - MANTISSA_BITS
    short_sums = odd[is_short] << shifts[is_short]
    short_sums += other_odd[is_short] << other_shifts[is_short]
    texts[is_short] = _binary_texts(*_odd_parts(short_sums, lowest[is_short]))

    # Here one term stays odd and the other becomes even, so the sum is already odd.
    is_long = ~is_short
    long_sums = _shifted(odd[is_long], shifts[is_long])
    long_sums += _shifted(other_odd[is_long], other_shifts[is_long])
    texts[is_long] = _binary_texts(long_sums, lowest[is_long])
    return texts.tolist()


def _shifted(integers: Array, shifts: Array) -> Array:
    """Shift left, as Python integers."""
    return integers.astype(object) << shifts.astype(object)


def _binary_texts(odd: Array, exponents: Array) -> list[str]:
    """Write each odd[i] * 2**exponents[i]. A zero must have the exponent 0."""
    numerators = odd
    if exponents.max(initial=0) > 0:
        numerators = _shifted(odd, np.maximum(exponents, 0))
    # Each denominator is 2**power. Few of them differ, so each is written once.
    powers = np.maximum(-exponents, 0)
    ending_of_power = np.empty(int(powers.max(initial=0)) + 1, object)
    for power in np.unique(powers).tolist():
        ending_of_power[power] = f"/{1 << power}" if power else ""
    endings = ending_of_power[powers].tolist()
    return list(map(str.__add__, _digits(numerators), endings))


def read_vector(texts: list[Any], absent: float, scale: int) -> ExactVector:
    """Read a list of numbers in lowest terms, whose denominators divide `scale`."""
    absent_text = str(absent)
    missing = None
    if absent_text in texts:
        missing = np.array([text == absent_text for text in texts])
        texts = ["0" if text == absent_text else text for text in texts]
    if not texts:
        return ExactVector(np.zeros(0, np.int64), 1, None, absent)

    # One match of the whole vector is much quicker than one for each entry.
    joined = ",".join(texts) + ","
    if joined.count(",") != len(texts):
        raise InputError("a number has a comma in it")
    if _SHORT_INTEGERS.fullmatch(joined):
        integers = np.fromstring(joined[:-1], np.int64, sep=",")
        return ExactVector(integers, 1, missing, absent)
    if not _RATIOS.fullmatch(joined):
        wrong = next(text for text in texts if not re.fullmatch(_RATIO, text))
        raise InputError(f"{shorten(wrong)!r} is not a finite number in lowest terms")
    numerators, denominator = _over_one_denominator(texts, scale)
    return ExactVector(integer_array(numerators), denominator, missing, absent)


def _over_one_denominator(texts: list[str], scale: int) -> tuple[list[int], int]:
    """Read well-formed ratios, and return their numerators over the least common denominator."""
    # `int` is the quicker on short numerals.
    are_short = max(map(len, texts)) <= ALWAYS_READ_DIGITS
    read_integer = int if are_short else _long_integer
    numerators = [read_integer(text.partition("/")[0]) for text in texts]
    # Usually few of the denominators differ, so each is read once. That of an integer is "".
    denominator_texts = [text.partition("/")[2] for text in texts]
    denominator_of = {text: read_integer(text or "1") for text in set(denominator_texts)}
    denominators = [denominator_of[text] for text in denominator_texts]

    if any(scale % denominator for denominator in denominator_of.values()):
        raise InputError("the scale does not make every number an integer")
    if "1" in denominator_of or max(map(math.gcd, numerators, denominators)) > 1:
        raise InputError("a number is not in lowest terms")

    common = math.lcm(*denominator_of.values())
    factor_of = {text: common // denominator for text, denominator in denominator_of.items()}
    factors = [factor_of[text] for text in denominator_texts]
    return list(map(int.__mul__, numerators, factors)), common


def _long_integer(text: str) -> int:
    return int(gmpy2.mpz(text, 10))
