"""The largest cases expose the faults that only they can."""

import itertools

import pytest

from tests.testing import faulty
from verified_maxcon.testing import assert_maxcon
from verified_maxcon.testing.cases.domain import make_domain
from verified_maxcon.testing.cases.vector_series import stages


@pytest.mark.parametrize("function", faulty.LARGE, ids=lambda function: function.__name__)
def test_the_default_series_meets_faults_of_large_inputs(function):
    # The whole audit would spend a minute on shrinking each of these.
    can_show_fault = faulty.LARGE[function]
    with pytest.raises(AssertionError, match="wrong"):
        for case in itertools.chain(*stages(make_domain(), seed=0)):
            if can_show_fault(case.n, case.m):
                a, b = case.build()
                assert_maxcon(a, b, function(a, b))
