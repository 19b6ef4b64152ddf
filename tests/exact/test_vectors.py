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
