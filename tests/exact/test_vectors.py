"""Exact vectors against `Fraction`."""

import math
from fractions import Fraction

import numpy as np
import pytest

from verified_maxcon.exact import ExactVector


@pytest.mark.parametrize("denominator", [2**31, 1000, 7])
@pytest.mark.parametrize("spread", [40, 10**12], ids=["repeated", "distinct"])
def test_a_long_vector_lists_its_fractions_in_lowest_terms(denominator, spread):
    numerators = np.random.default_rng(0).integers(-spread, spread, 600)
    numerators[:2] = 0
    missing = np.arange(600) == 0
    absent, *listed = ExactVector(numerators, denominator, missing).tolist()
    expected = [Fraction(int(numerator), denominator) for numerator in numerators[1:]]
    assert absent == -math.inf
    assert {type(value) for value in listed} == {Fraction}
    assert [value.as_integer_ratio() for value in listed] == [
        value.as_integer_ratio() for value in expected
    ]


@pytest.mark.parametrize("least", [-5, 200, -1000, 2**62 - 101, -(2**62) + 1])
@pytest.mark.parametrize("spread", [1, 100], ids=["constant", "repeated"])
def test_a_long_vector_lists_python_integers(least, spread):
    expected = [least + 7 * place % spread for place in range(600)]
    listed = ExactVector(np.array(expected)).tolist()
    assert listed == expected
    assert {type(value) for value in listed} == {int}
