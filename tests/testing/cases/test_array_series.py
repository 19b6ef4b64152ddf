"""Cases for functions of arrays keep to the domain."""

import itertools

import pytest

from verified_maxcon.testing.cases.array_domain import ArrayDomain
from verified_maxcon.testing.cases.array_series import stages
from verified_maxcon.testing.cases.domain import make_domain


@pytest.mark.parametrize("flags", list(itertools.product([False, True], repeat=3)))
def test_cases_stay_in_the_domain(flags):
    even, long, equal = flags
    domain = make_domain(values=(0, 3), min_length=2, max_length=6, equal_lengths=equal)
    calls = ArrayDomain(domain, 2, ("wrap",), True, ("both",), even, long)
    for case in itertools.chain(*stages(calls, 0)):
        for n, m in zip(case.a_shape, case.b_shape, strict=True):
            assert 2 <= min(n, m) <= max(n, m) <= 6
            assert (even or m % 2) and (long or m <= n) and (not equal or m == n)


@pytest.mark.parametrize("equal", [False, True])
def test_the_greatest_length_is_tried_on_every_axis(equal):
    domain = make_domain(max_length=100, equal_lengths=equal)
    calls = ArrayDomain(domain, 2, ("wrap",), True, ("both",), True, True)
    shapes = [case.a_shape for case in itertools.chain(*stages(calls, 0))]
    assert [max(lengths) for lengths in zip(*shapes, strict=True)] == [100, 100]
