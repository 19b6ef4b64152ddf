import functools
from random import Random

import pytest
from hypothesis import find, given, settings

from verified_maxcon.testing import assert_maxcon, families
from verified_maxcon.testing.domain import SHAPES, make_domain
from verified_maxcon.testing.generator import make_pair, stages
from verified_maxcon.testing.strategies import FAMILIES, vector_pairs

from . import faulty, right

QUICK = settings(max_examples=20, deadline=None, derandomize=True, database=None)


@pytest.mark.parametrize("family", families.FAMILIES)
def test_every_family_stays_in_every_domain(family):
    rng = Random(family)
    for _ in range(300):
        low = rng.randint(-5, 5)
        domain = make_domain(
            minimum=rng.random() < 0.5,
            values=(low, low + rng.choice([0, 1, 2, 3, 10, 1000, 10**20])),
            shape=rng.choices([None, None, *SHAPES], k=2),
            infinities=rng.random() < 0.3,
        )
        n, m = rng.choices([1, 2, 3, 5, 17, 100], k=2)
        a, b = make_pair(rng, domain, family, n, m)
        assert (len(a), len(b)) == (n, m) and domain.contains(a, b)


def test_a_planted_pair_alone_wins_by_one():
    for seed in range(100):
        a, b = families.planted(families.Frame(Random(seed), 20, 13, 10**6, None))
        diagonals = [
            sorted(a[k - j] + b[j] for j in range(13) if 0 <= k - j < 20) for k in range(32)
        ]
        assert any(sums == [10**6 - 1] * (len(sums) - 1) + [10**6] for sums in diagonals)


@functools.cache
def large_pairs():
    cases = [case for stage in stages(make_domain(), 0) for case in stage]
    return [
        case.build() for case in cases if min(case.n, case.m) > 4097 or max(case.n, case.m) > 2**16
    ]


@pytest.mark.parametrize("function", faulty.LARGE, ids=lambda function: function.__name__)
def test_the_default_series_meets_faults_of_large_inputs(function):
    # The whole audit would spend a minute on shrinking each of these.
    with pytest.raises(AssertionError, match="wrong"):
        for a, b in large_pairs():
            if faulty.LARGE[function](len(a), len(b)):
                assert_maxcon(a, b, function(a, b))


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
