"""The strategies for Hypothesis."""

import numpy as np
import pytest
from hypothesis import find, given, settings

from verified_maxcon.testing.strategies import FAMILIES, vector_pairs

from . import faulty, right

QUICK = settings(max_examples=20, deadline=None, derandomize=True, database=None)


@pytest.mark.parametrize("family", FAMILIES)
def test_strategies_keep_to_the_domain(family):
    @QUICK
    @given(vector_pairs(family=family, values=(-50, 50), shape=("concave", None), max_length=80))
    def check(pair):
        a, b = pair
        assert right.is_concave(a) and max(map(abs, a + b)) <= 50 and max(len(a), len(b)) <= 80
        assert right.halving(b, a) == right.definition(a, b)

    check()


def test_hypothesis_finds_and_shrinks_a_fault():
    def fails(pair):
        return faulty.wraps_at_32_bits(*pair).tolist() != right.definition(*pair)

    a, b = find(
        vector_pairs(max_length=4, family="extremes"),
        fails,
        settings=settings(QUICK, max_examples=200),
    )
    assert len(a) == len(b) == 1


def test_floats_are_drawn_at_every_scale():
    def has_a_tiny_entry(pair):
        return any(0 < abs(value) < 1e-20 for value in np.concatenate(pair))

    pairs = vector_pairs(dtype=np.float32, max_length=2, family="landmark")
    a, b = find(pairs, has_a_tiny_entry, settings=settings(QUICK, max_examples=200))
    assert a.dtype == b.dtype == np.float32
