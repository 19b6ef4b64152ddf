import math
from typing import get_args

import numpy as np
import pytest

from verified_maxcon import InputError, LimitError, experiments, smooth
from verified_maxcon.experiments.noise import Rule


@pytest.mark.parametrize("rule", ["ratio", "ratio-guarded", "logsumexp", "logsumexp-all"])
def test_errors_agree_with_smooth(rule):
    result = experiments.clusters(rule, resolution=10, repetitions=3)
    estimate = smooth.ratio if rule.startswith("ratio") else smooth.logsumexp
    for i, j in [(0, 0), (9, 0), (4, 6), (9, 9)]:
        errors = [
            abs(1 - float(estimate(v, math.exp(result.log_base[i, j]))))
            for v in result.vectors(i, j)
        ]
        assert result.mean_error[i, j] == pytest.approx(sum(errors) / 3)
        assert result.successes[i, j] == sum(error < (j + 1) / 10 for error in errors)


def test_a_base_below_1_agrees_with_a_plain_sum():
    result = experiments.clusters(resolution=10, repetitions=1)
    (v,) = result.vectors(0, 9)
    t = (4 * 0.1 / 1) ** 10
    assert result.mean_error[0, 9] == pytest.approx(
        1 - sum(x * t**x for x in v) / sum(t**x for x in v)
    )


@pytest.mark.parametrize(
    ("rule", "terms", "multiplicity"), [("logsumexp", 5, 1), ("logsumexp-all", 100, 20)]
)
def test_the_base_is_the_threshold_of_theorem_3_1(rule, terms, multiplicity):
    t = math.exp(experiments.clusters(rule, resolution=10, repetitions=1).log_base[2, 6])
    assert t ** (0.7 + 0.3) - multiplicity * t**0.3 == pytest.approx(terms - multiplicity)


def test_the_guarded_base_meets_both_conditions_of_theorem_3_3():
    log_base = experiments.clusters("ratio-guarded", resolution=10, repetitions=1).log_base
    assert [log_base[0, 9], log_base[4, 0]] == pytest.approx([10, 2 * math.log(20)])


def test_the_clusters_are_as_described():
    groups = experiments.clusters(resolution=10, repetitions=50).vectors(2, 0).reshape(50, 5, 20)
    assert 0.09 < np.abs(groups[:, 4] - 1).max() <= 0.1
    assert 0.09 < np.abs(groups[:, 3] - 0.7).max() <= 0.1
    assert groups[:, :3].min() >= -0.1 and groups[:, :3].max() <= 0.8


def test_bad_arguments():
    with pytest.raises(LimitError):
        experiments.clusters(repetitions=10**6)
    with pytest.raises(InputError, match="less than 2"):
        experiments.clusters(resolution=2, repetitions=1).vectors(0, 2)


def test_each_rule_that_the_message_names_works():
    with pytest.raises(InputError, match="rule must be one of") as caught:
        experiments.clusters("mean")
    rules = str(caught.value).removeprefix("rule must be one of ").split(", ")[:-1]
    assert rules == list(get_args(Rule))
    for rule in rules:
        assert experiments.clusters(rule, resolution=1, repetitions=1).successes.shape == (1, 1)
