"""Each family draws what it says, within the domain."""

from random import Random

import pytest

from verified_maxcon.testing.cases import families
from verified_maxcon.testing.cases.domain import SHAPES, make_domain
from verified_maxcon.testing.cases.pairs import make_pair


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
        a, b = families.planted(families.Request(Random(seed), 20, 13, 10**6, None))
        diagonals = [
            sorted(a[k - j] + b[j] for j in range(13) if 0 <= k - j < 20) for k in range(32)
        ]
        assert any(sums == [10**6 - 1] * (len(sums) - 1) + [10**6] for sums in diagonals)
