"""Whole vectors as text, against `Fraction` taken one entry at a time."""

import math
from fractions import Fraction

import numpy as np
import pytest

from tests.reference import seeded
from verified_maxcon import InputError
from verified_maxcon.exact import DoubleVector, ExactVector, integer_array
from verified_maxcon.prooflog import numerals

EDGES = [0.0, -0.0, 5e-324, -1.7976931348623157e308, 1.0, 2.0**53 - 1, -(2.0**62), 0.1, 2.0**-1022]


def texts(vector):
    return [text for chunk in numerals.text_chunks(vector) for text in chunk]


def some_doubles(rng, count):
    spread = rng.choice([0, 5, 12, 900])
    mantissas = [2**53 - 1, 1 - 2**53, 1, -1, 3]
    return [
        rng.choice(EDGES)
        if rng.random() < 0.1
        else math.ldexp(rng.choice([*mantissas, rng.random()]), rng.randint(-spread, spread))
        for _ in range(count)
    ]


def test_doubles_and_their_sums():
    for rng in seeded(100):
        terms = [some_doubles(rng, 30) for _ in range(rng.randint(1, 2))]
        missing = np.array([rng.random() < 0.1 for _ in range(30)])
        vector = DoubleVector(
            tuple(np.where(missing, 0, term) for term in terms), missing, math.inf
        )
        sums = [sum(map(Fraction, parts)) for parts in zip(*terms, strict=True)]
        assert texts(vector) == ["inf" if missing[i] else str(sums[i]) for i in range(30)]


@pytest.mark.parametrize("denominator", [1, 12, 2**61, 2**62, 10**30])
@pytest.mark.parametrize("size", [50, 10**18 - 1, 10**18, 2**62, 2**63, 10**700])
def test_ratios_are_written_and_read_back(size, denominator, monkeypatch):
    monkeypatch.setattr(numerals, "CHUNK", 4)
    numerators = [size, -size, 0, 0, 1, -6, denominator, size - 1, 3]
    missing = np.arange(9) == 3
    values = [Fraction(numerator, denominator) for numerator in numerators]
    values[3] = -math.inf
    written = texts(ExactVector(integer_array(numerators), denominator, missing))
    assert written == list(map(str, values))
    assert numerals.read_vector(written, -math.inf, denominator).tolist() == values


@pytest.mark.parametrize(
    "text",
    [
        "",
        "03",
        "+3",
        "-0",
        "3.0",
        "3/1",
        "6/2",
        "0/2",
        "3/0",
        "1/7",
        "1,2",
        "3\n",
        "٣",
        "inf",
        "1_0",
    ],
)
def test_a_number_has_one_spelling(text):
    for other in "5", "1/2":
        with pytest.raises(InputError):
            numerals.read_vector([other, text, other], -math.inf, 6)
