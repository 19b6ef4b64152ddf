"""Each test provokes a message that names a remedy, and then follows the remedy.

The advice of `output="enclosure"`, of a radius and of a greater delta is in tests/test_advice.py.
"""

import math
import re
from fractions import Fraction

import pytest
from mpmath import mp

import verified_maxcon as vm
from verified_maxcon import smooth
from verified_maxcon.smooth import refinement, series


def refusal(function, *arguments, **keywords):
    with pytest.raises(vm.MaxconError) as caught:
        function(*arguments, **keywords)
    return str(caught.value)


def test_the_ratio_stands_for_the_difference_at_alpha_one():
    assert "the ratio R" in refusal(smooth.difference, [0, 1], 3, 1)
    assert smooth.ratio([0, 1], 3) == smooth.difference([0, 1], 3, 1 + Fraction(1, 10**30)) == 0.75


def test_maxcon_and_mincon_give_the_exact_limits():
    a, b = [1, 3], [1, 0]
    assert "maxcon and mincon" in refusal(smooth.convolve, a, b, 2, output="exact")
    assert vm.maxcon(a, b).values == smooth.convolve(a, b, 10**30) == [2, 4, 3]
    assert vm.mincon(a, b).values == smooth.convolve(a, b, "1e-30") == [2, 1, 3]


def test_one_finite_entry_is_enough():
    assert "at least one finite entry" in refusal(smooth.ratio, [-math.inf], 2)
    assert smooth.ratio([-math.inf, 5], 2) == 5


@pytest.mark.parametrize(("estimate", "limit"), [(smooth.second_gap, 3), (smooth.accelerated, 5)])
def test_two_different_entries_are_enough(estimate, limit):
    assert "two different finite entries" in refusal(estimate, [2, 2], 10**30)
    assert estimate([2, 5], 10**30) == limit


def test_another_t_avoids_a_pole():
    # F = 1 + t^2 is 0 at i, and -3 at 2i.
    for function in smooth.logsumexp, smooth.ratio:
        assert "another t" in refusal(function, [0, 2], 1j)
    assert mp.almosteq(smooth.logsumexp([0, 2], 2j), mp.log(-3) / mp.log(2j))
    assert mp.almosteq(smooth.ratio([0, 2], 2j), mp.mpf(8) / 3)


def test_a_constant_with_no_enclosure_works_once_rounded():
    assert "round it first" in refusal(smooth.ratio, [mp.twinprime], 2)
    assert smooth.ratio([mp.mpf(mp.twinprime)], 2) == +mp.twinprime


def test_each_way_to_less_work_succeeds(monkeypatch):
    monkeypatch.setattr(refinement, "MAX_WORK", 10_000)
    mp.dps = 300
    message = refusal(smooth.cumulant, range(100), 1, 10)
    assert "use fewer digits, fewer distinct entries or a lower order" in message
    assert smooth.cumulant([7] * 100, 1, 10) == 0
    assert smooth.cumulant(range(100), 1, 1) == 49.5
    mp.dps = 15
    # The k-th cumulant of 0..n-1 is B(k) (n^k - 1) / k, and the Bernoulli number B(10) is 5/66.
    assert mp.almosteq(smooth.cumulant(range(100), 1, 10), mp.mpf(5) / 66 * (100**10 - 1) / 10)


def test_a_convolution_with_too_much_work_succeeds_with_shorter_vectors(monkeypatch):
    monkeypatch.setattr(refinement, "MAX_WORK", 10_000)
    assert "use shorter vectors" in refusal(smooth.convolve, [1] * 1000, [2], 2)
    assert smooth.convolve([1] * 100, [2], 2) == [3] * 100


def test_a_radius_that_needs_too_many_nodes_works_when_smaller(monkeypatch):
    # The one other pole is at distance 1.
    monkeypatch.setattr("verified_maxcon.smooth.integral.MAX_NODES", 200)
    mp.dps = 100
    assert "a smaller radius or fewer digits" in refusal(smooth.cauchy, [1, 0], radius="1/2")
    assert smooth.cauchy([1, 0], radius="1/100") == 1
    mp.dps = 15
    assert smooth.cauchy([1, 0], radius="1/2") == 1


def test_the_stated_number_of_coefficients_works(monkeypatch):
    monkeypatch.setattr(series, "_MAX_SERIES_BITS", 1000)
    most = int(re.search(r"is (\d+) coefficients", refusal(smooth.coefficients, [1, 0], 99))[1])
    assert abs(smooth.coefficients([1, 0], most, output="exact")[-1]) == Fraction(1, most)
    assert "limit" in refusal(smooth.coefficients, [1, 0], most + 1)
