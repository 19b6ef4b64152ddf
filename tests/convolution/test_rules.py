"""Every method, and each rule alone, against a double loop. The checker must accept every certificate."""

import collections
import dataclasses
from fractions import Fraction

import numpy as np
import pytest

import verified_maxcon as vm
from tests.reference import INF, assert_witnesses, double_loop, random_pair, seeded, steps
from verified_maxcon.convolution import planner
from verified_maxcon.convolution.product import plan as product_plan
from verified_maxcon.convolution.runtime.costs import Tuning
from verified_maxcon.convolution.tiles import search


def run_cases(count, longest, *, small_range=False, **keywords):
    """Return how often each rule was used."""
    used = collections.Counter()
    for rng in seeded(count):
        function, best, absent = rng.choice([(vm.maxcon, max, -INF), (vm.mincon, min, INF)])
        a, b = (
            random_pair(rng, longest, absent, [2, 3, 5])
            if small_range
            else random_pair(rng, longest, absent)
        )
        full, short, long = double_loop(a, b, best), min(len(a), len(b)), max(len(a), len(b))
        length = rng.randint(1, len(full))
        cut, first, size = rng.choice(
            [
                ({}, 0, len(full)),
                ({}, 0, len(full)),
                ({"length": length}, 0, length),
                ({"mode": "same"}, (short - 1) // 2, long),
                ({"mode": "valid"}, short - 1, long - short + 1),
            ]
        )
        result = function(a, b, **cut, **keywords)
        assert result.values == full[first : first + size], (
            f"{function.__name__}({a}, {b}, **{cut})"
        )
        assert_witnesses(a, b, result, first)
        vm.check(result.certificate)
        used.update(step["rule"] for step in steps(result))
    return used


@pytest.mark.parametrize("method", ["auto", "direct"])
def test_default_thresholds(method):
    assert run_cases(120, 40, method=method)["enumerate"]
    assert run_cases(25, 400, method=method)["enumerate"]


@pytest.mark.parametrize(
    ("method", "keywords"), [("lse", {}), ("lse", {"t": "61/2"}), ("difference", {})]
)
def test_the_papers_algorithms(method, keywords):
    assert set(run_cases(120, 30, small_range=True, method=method, **keywords)) == {"product"}


@pytest.mark.parametrize(
    ("t", "alpha"), [(6, "1.05"), ("11/2", 3), (12, "1/2"), (None, "1/7"), (7, 1 + 2**-52)]
)
def test_algorithm_2_with_rational_parameters(t, alpha):
    assert set(run_cases(30, 30, small_range=True, t=t, alpha=alpha)) == {"product"}


def test_the_papers_algorithms_in_pieces(tune):
    tune(product_bits=20_000)
    assert set(run_cases(40, 40, small_range=True, method="lse")) == {"product"}


def test_enumerate_alone(tune):
    tune()
    assert set(run_cases(150, 90, method="direct")) == {"enumerate"}


def test_bound_alone(tune):
    tune(least_window=2**30, stalled_leaf=1, leaf=1)
    used = run_cases(150, 70)
    assert used["bound"] > 1000 and not used["product"]


def test_window_alone(tune, monkeypatch):
    tune(least_window=1, many_tiles=0, stalled_rows=0, window_allowance=1e9)
    monkeypatch.setattr(search, "STALLED", 0)
    monkeypatch.setattr(search, "roughness", lambda sheet, block: 10**99)
    monkeypatch.setattr(search.costs, "dense_pair", lambda depth: 1e6)
    used = run_cases(200, 120)
    assert used["window"] > 400 and not used["enumerate"]


@pytest.mark.parametrize("product_bits", [2**29, 3000])
def test_product_alone(tune, monkeypatch, product_bits):
    tune(patience=1e-6, product_bit=1e-15, product_bits=product_bits)
    monkeypatch.setattr(product_plan, "FLOOR_SAMPLES", 3)
    used = run_cases(150, 60, small_range=True)
    assert used["product"] > 120 and not used["bound"]


@pytest.mark.parametrize("drift", [None, Fraction(3, 7), Fraction(-1001, 10)])
def test_twist_alone(tune, monkeypatch, drift):
    tune(patience=1e-6, twist_share=1e9, product_bit=1e30)
    monkeypatch.setattr(planner, "find_frequency", lambda problem: problem.span % 97 / 211 + 0.001)
    if drift is not None:
        monkeypatch.setattr(planner, "find_drift", lambda problem, twisting: drift)
    assert run_cases(60, 70)["twist"] > 60


@pytest.mark.parametrize(("period", "slope"), [(7, 0), (24, 0.37), (36.525, 0), (2, 0)])
def test_a_cycle_is_found_and_pays(tune, period, slope):
    tune(**dataclasses.asdict(Tuning(patience=10, twist_share=100, search_cost=0, direct_cost=0)))
    rng, times = np.random.default_rng(0), np.arange(3000)
    a, b = (
        np.rint(1e5 * np.cos(2 * np.pi * times / period) + slope * times + rng.normal(0, 99, 3000))
        for _ in "ab"
    )
    result = vm.maxcon(a, b)
    expected = np.full(5999, -np.inf)
    for i, x in enumerate(a):
        expected[i : i + 3000] = np.maximum(expected[i : i + 3000], x + b)
    assert result.values == expected.tolist()
    vm.check(result.certificate)
    twist = next(step for step in steps(result) if step["rule"] == "twist")
    assert twist["multiplier"] / twist["modulus"] == pytest.approx(1 / period, rel=1e-3)


@pytest.mark.parametrize(
    "changes", [{}, {"most_kept": 40}, {"scatter_pair": 0.1}, {"leaf": 4, "stalled_leaf": 16}]
)
def test_all_rules_together(tune, changes):
    tune(**changes)
    used = run_cases(150, 200)
    assert used["bound"] and used["window"] and used["enumerate"]
