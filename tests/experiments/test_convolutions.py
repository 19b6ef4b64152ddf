import math
from fractions import Fraction

import numpy as np
import pytest

from verified_maxcon import InputError, LimitError, experiments, smooth


def test_subsum_errors_agree_with_smooth():
    v = np.random.default_rng(0).random(9).tolist()
    errors = experiments.subsum_errors(v, [0.5, 40])
    for k in range(1, 10):
        sums = [sum(v[i : i + k]) for i in range(10 - k)]
        expected = [float(smooth.logsumexp(sums, math.exp(u))) - max(sums) for u in (0.5, 40)]
        assert errors[k - 1] == pytest.approx(expected, abs=1e-12)


@pytest.mark.parametrize("alpha", [Fraction(101, 100), Fraction(1, 2)])
def test_service_errors_agree_with_a_plain_sum(alpha):
    arrivals = [0, 3, 4, 4, 9]
    service = [0, 0, 2, 4, 6]
    t = Fraction(1, 3)
    for k, error in enumerate(experiments.service_errors(arrivals, service, t=t, alpha=alpha)):
        sums = [arrivals[i] + service[k - i] for i in range(k + 1)]
        quotient = sum((alpha * t) ** x for x in sums) / sum(t**x for x in sums)
        assert error == pytest.approx(math.log(quotient, alpha) - min(sums), abs=1e-12)


def test_bad_arguments():
    with pytest.raises(InputError, match="samples"):
        experiments.service_errors([0, 1], [0])
    with pytest.raises(InputError, match="less than 1"):
        experiments.service_errors([0, 1], [0, 1], t=2)
    with pytest.raises(InputError, match="positive"):
        experiments.subsum_errors([1], [0])
    with pytest.raises(LimitError, match="in size"):
        experiments.subsum_errors([-(10**400)], [1])
    with pytest.raises(LimitError):
        experiments.subsum_errors(np.zeros(10**5), [1])
