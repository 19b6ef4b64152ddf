import pickle

import pytest

from verified_maxcon import experiments


@pytest.mark.parametrize(
    "run",
    [
        lambda seed: experiments.uniform(length=3, repetitions=2, seed=seed),
        lambda seed: experiments.clusters(resolution=2, repetitions=2, seed=seed),
    ],
)
def test_results_are_equal_when_their_seeds_are(run):
    copy = pickle.loads(pickle.dumps(run(1)))
    assert copy == run(1)
    assert hash(copy) == hash(run(1))
    assert copy not in (run(2), "a result")
