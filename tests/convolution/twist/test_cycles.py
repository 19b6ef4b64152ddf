"""The search for a cycle, on vectors that are long enough to be sampled."""

import math

import numpy as np
import pytest

from verified_maxcon.convolution.problem import Problem
from verified_maxcon.convolution.twist.cycles import find_frequency, twisting_for

LENGTH = 200_000
TIMES = np.arange(LENGTH)


def noisy_problem(shape):
    rng = np.random.default_rng(0)
    x, y = np.rint(shape - shape.min() + rng.uniform(0, 100, (2, LENGTH))).astype(np.int64)
    return Problem(x, y, first=0, count=2 * LENGTH - 1, span=int(x.max() + y.max()))


def wave(period):
    return np.cos(2 * np.pi * TIMES / period)


@pytest.mark.parametrize("period", [24, 365.2425])
def test_the_frequency_errs_by_far_less_than_a_cycle_over_the_whole_length(period):
    frequency = find_frequency(noisy_problem(1e4 * wave(period)))
    assert abs(frequency - 1 / period) * LENGTH < 0.01


def test_a_week_is_found_behind_a_stronger_day():
    frequency = find_frequency(noisy_problem(1e4 * wave(24) + 5e3 * wave(7 * 24)))
    assert frequency == pytest.approx(1 / (7 * 24))


def test_noise_has_no_cycle():
    assert find_frequency(noisy_problem(np.zeros(LENGTH))) is None


@pytest.mark.parametrize("frequency", [1 / 2, 1 / 24, 1 / 365.2425])
@pytest.mark.parametrize("least", [5000, 10**6])
def test_a_twisting_is_valid_and_near_the_frequency(frequency, least):
    twisting = twisting_for(frequency, least)
    assert twisting.modulus >= least
    assert math.gcd(twisting.multiplier, twisting.modulus) == 1
    assert twisting.multiplier / twisting.modulus == pytest.approx(frequency, rel=1e-3)
