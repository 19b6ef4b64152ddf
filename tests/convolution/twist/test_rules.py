"""The twist rule, along any frequency and along one that is found."""

import dataclasses
from fractions import Fraction

import numpy as np
import pytest

import verified_maxcon as vm
from tests.convolution.cases import run_cases
from tests.reference import steps
from verified_maxcon.convolution import planner
from verified_maxcon.convolution.runtime.costs import Tuning


@pytest.mark.parametrize("drift", [None, Fraction(3, 7), Fraction(-1001, 10)])
def test_twist_alone(tune, monkeypatch, both_twins, drift):
    # The planner gives up its search at once, and finds a frequency whatever the input.
    tune(patience=1e-6, twist_share=1e9, product_bit=1e30)
    monkeypatch.setattr(planner, "find_frequency", lambda problem: problem.span % 97 / 211 + 0.001)
    if drift is not None:
        monkeypatch.setattr(planner, "find_drift", lambda problem, twisting: drift)
    assert run_cases(30, 70)["twist"] > 30


@pytest.mark.parametrize(("period", "slope"), [(7, 0), (24, 0.37), (36.525, 0), (2, 0)])
def test_a_cycle_is_found_and_pays(tune, period, slope):
    tune(**dataclasses.asdict(Tuning(patience=1, twist_share=100, search_start=0, search_output=0)))
    rng = np.random.default_rng(0)
    times = np.arange(3000)
    wave = 1e5 * np.cos(2 * np.pi * times / period) + slope * times
    a = np.rint(wave + rng.normal(0, 99, 3000))
    b = np.rint(wave + rng.normal(0, 99, 3000))
    result = vm.maxcon(a, b)
    expected = np.full(5999, -np.inf)
    for i, x in enumerate(a):
        expected[i : i + 3000] = np.maximum(expected[i : i + 3000], x + b)
    assert result.values == expected.tolist()
    vm.check(result.certificate)
    twist = next(step for step in steps(result) if step["rule"] == "twist")
    assert twist["multiplier"] / twist["modulus"] == pytest.approx(1 / period, rel=1e-3)
