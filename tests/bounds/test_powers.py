"""Exact cancellation in sums of powers, against sums of fractions."""

import itertools
from fractions import Fraction

import pytest

from verified_maxcon.bounds.powers import sign_of_sum, without_cancellation


@pytest.mark.parametrize("t", [Fraction(2), Fraction(3, 2), Fraction(1, 3), Fraction(1)])
def test_cancellation_is_found_exactly(t):
    for coefficients in itertools.product(range(-3, 4), repeat=3):
        terms = {e: c for e, c in zip((2, 1, -1), coefficients, strict=True) if c}
        value = sum(c * t**e for e, c in terms.items())
        rest = without_cancellation(terms, t)
        assert sum(c * t**e for e, c in rest.items()) == value
        assert bool(rest) == bool(value)
        halved = {Fraction(e, 2): c for e, c in terms.items()}
        assert sign_of_sum(halved, t * t) == (value > 0) - (value < 0)
