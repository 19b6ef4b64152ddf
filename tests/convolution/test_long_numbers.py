"""Doubles and long integers, which are searched by their leading bits and must still be exact."""

import math
from fractions import Fraction

import numpy as np
import pytest

import verified_maxcon as vm
from tests.reference import INF, assert_witnesses, double_loop, seeded
from verified_maxcon.convolution import planner

LARGEST = np.finfo(float).max
ENTRIES = {
    "normal": lambda rng, i: rng.gauss(0, 1),
    "any exponent": lambda rng, i: math.ldexp(rng.uniform(-1, 1), rng.randint(-1074, 1023)),
    "tiny maxima": lambda rng, i: -math.ldexp(rng.random(), rng.randint(-1074, 0)),
    "subnormal": lambda rng, i: rng.choice([5e-324, 1e-290]) * rng.randint(-9, 9),
    "overflowing": lambda rng, i: rng.choice([LARGEST, -LARGEST, LARGEST / 3, 0.1]),
    "decimals": lambda rng, i: round(rng.uniform(0, 30), 1) / 7,
    "ramp": lambda rng, i: 0.001 * i * i if i < 3 else 0.1 * i,
    "tails": lambda rng, i: math.exp(-((i - 20) ** 2) / 3),
    "floats and integers": lambda rng, i: rng.choice([rng.randint(0, 10**6), 1e-9 * rng.random()]),
    "40 digits": lambda rng, i: rng.randint(0, 10**40),
    "last digits decide": lambda rng, i: rng.randint(0, 3) * 10**40 + rng.randint(0, 9),
    "past any limbs": lambda rng, i: rng.randint(0, 2) * 10**700 + rng.randint(0, 9),
    "fractions": lambda rng, i: Fraction(rng.randint(-99, 99), rng.randint(1, 99)),
}
SETTINGS = {
    "search": {},
    "whole numbers": {"ties_per_output": 0, "spare_near_ties": 0},
    "twist": {"patience": 1e-6, "twist_share": 1e9},
}


def nearest_double(value):
    try:
        return float(value)
    except OverflowError:
        return INF if value > 0 else -INF


@pytest.mark.parametrize("setting", SETTINGS)
@pytest.mark.parametrize("kind", ENTRIES)
def test_against_a_double_loop(both_twins, tune, monkeypatch, kind, setting):
    tune(**SETTINGS[setting])
    monkeypatch.setattr(planner, "find_frequency", lambda problem: 0.3)
    for rng in seeded(3):
        function, best, absent = rng.choice([(vm.maxcon, max, -INF), (vm.mincon, min, INF)])
        holes = rng.choice([0, 0.3])
        a, b = (
            [absent if rng.random() < holes else ENTRIES[kind](rng, i) for i in range(length)]
            for length in (rng.randint(1, 45), 40)
        )
        b = rng.choice([a, b, b])
        exact = [[value if value == absent else Fraction(value) for value in v] for v in (a, b)]
        expected = double_loop(*exact, best)
        result = function(a, b)
        assert result.values == expected
        assert np.asarray(result, float).tolist() == list(map(nearest_double, expected))
        assert_witnesses(*exact, result)
        vm.check(result.certificate, checker="plain")


def test_doubles_become_an_array_without_any_long_integer(monkeypatch):
    a, b = np.random.default_rng(0).normal(size=(2, 2000))
    expected = np.full(3999, -INF)
    for i, value in enumerate(a):
        expected[i : i + 2000] = np.maximum(expected[i : i + 2000], value + b)
    monkeypatch.delattr("verified_maxcon.exact.doubles._scaled_integers")
    assert (np.asarray(vm.maxcon(a, b, check=False), float) == expected).all()


@pytest.mark.parametrize(
    "value",
    [
        2**53 + 1,
        2**53 + 3,
        10**400,
        -(10**400),
        Fraction(2**60 + 1, 3),
        Fraction(1, 3),
        Fraction(3, 2**1075),
        Fraction(2**54 + 3, 2**1074),
    ],
)
def test_any_exact_value_rounds_to_nearest(value):
    assert np.asarray(vm.maxcon([value, -INF], [0]), float).tolist() == [
        nearest_double(value),
        -INF,
    ]
