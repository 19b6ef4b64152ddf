import math

import numpy as np
import pytest

from verified_maxcon import InputError, LimitError, experiments, smooth
from verified_maxcon.experiments.race import _score

TRIALS = [(1, 2, 0), (1, 12, 1), (2, 7, 2), (5, 12, 0), (11, 12, 1), (3, 3, 2)]
SMALL = {"length": 12, "repetitions": 3}


def errors(v, t):
    return float(smooth.logsumexp(v, t)) - max(v), max(v) - float(smooth.ratio(v, t))


@pytest.mark.parametrize(
    ("race", "tolerance"),
    [
        (lambda: experiments.integers(10, **SMALL), lambda n: 1),
        (lambda: experiments.integers(500, **SMALL), lambda n: 1),
        (lambda: experiments.uniform(0.01, **SMALL), lambda n: 0.01),
        (lambda: experiments.uniform("1/n", **SMALL), lambda n: 1 / n),
    ],
)
def test_first_bases_agree_with_smooth(race, tolerance):
    race = race()
    for multiplicity, length, repetition in TRIALS:
        v = race.vector(multiplicity, length, repetition)
        assert (len(v), v.count(max(v))) == (length, multiplicity)
        for side, table in enumerate((race.logsumexp, race.ratio)):
            t = table[multiplicity - 1, length - 1, repetition]
            assert errors(v, t * (1 + 1e-6))[side] < tolerance(length)
            assert t == 1 or errors(v, t * (1 - 1e-6))[side] > tolerance(length)


def test_a_grid_agrees_with_an_exact_search():
    race = experiments.integers(4, step=1, **SMALL)
    for multiplicity, length in zip(*np.triu_indices(12), strict=True):
        v = race.vector(multiplicity + 1, length + 1)
        logsumexp = next(t for t in range(2, 20) if sum(t**x for x in v) < t**5)
        ratio = next(t for t in range(2, 20) if sum((x - 3) * t**x for x in v) > 0)
        assert (race.logsumexp[multiplicity, length, 0], race.ratio[multiplicity, length, 0]) == (
            logsumexp,
            ratio,
        )


def test_scores():
    race = experiments.integers(**SMALL)
    assert np.diag(race.score) == pytest.approx(np.log(np.arange(1, 13)))
    assert (np.isnan(race.score) == np.tri(12, k=-1, dtype=bool)).all()
    reals = experiments.uniform("1/5", length=12, repetitions=20)
    leads = reals.logsumexp[0, 1] - reals.ratio[0, 1]
    alpha = 1 - min(leads)
    assert alpha > 1
    assert reals.score[0, 1] == pytest.approx(
        sum(math.log((alpha + lead) / alpha) for lead in leads) / 20
    )


def test_the_score_is_shifted_where_its_logarithm_would_not_exist():
    leads = np.array([[-3.0, 4.0], [-0.5, 1.0]])
    assert _score(leads, always_shift=False) == pytest.approx([math.log(1 / 4 * 8 / 4) / 2, 0])


def test_the_seed_decides_the_draws():
    first, again, other = (
        experiments.uniform(seed=seed, **SMALL).vector(1, 12) for seed in (1, 1, 2)
    )
    assert first == again != other
    assert max(first[:-1]) < 11 / 12


@pytest.mark.parametrize(
    ("call", "error"),
    [
        (lambda: experiments.integers(1), InputError),
        (lambda: experiments.integers(step=0), InputError),
        (lambda: experiments.integers(length=10**4), LimitError),
        (lambda: experiments.integers(10**10), LimitError),
        (lambda: experiments.integers(step=1e-200), LimitError),
        (lambda: experiments.uniform(1e-3), LimitError),
        (lambda: experiments.uniform(-1), InputError),
        (lambda: experiments.uniform(**SMALL).vector(3, 2), InputError),
    ],
)
def test_bad_arguments(call, error):
    with pytest.raises(error):
        call()
