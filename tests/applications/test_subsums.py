import itertools
from fractions import Fraction

import numpy as np
import pytest

import verified_maxcon as vm
from tests.reference import INF, SHAPES, double_loop, seeded


def test_example_6_4():
    result = vm.max_subsums([1, 4, 2, 3, 8, 1, 1, 5, 6, 7, 5])
    assert result.values == [8, 13, 18, 23, 24, 28, 33, 36, 38, 42, 43]
    assert (result.starts[1], result.starts[4]) == (8, 6)


def test_a_best_window_at_the_first_entry():
    assert double_loop([-9, -10, -11], [11, 10, 9])[1::-1] == [
        1,
        2,
    ]  # the paper's reduction, with no empty prefix
    result = vm.max_subsums([9, 1, 1])
    assert (result.values, result.starts) == ([9, 10, 11], [0, 0, 0])


@pytest.mark.parametrize("changes", [None, {}, {"patience": 1e-6, "product_bit": 1e-15}])
def test_against_the_definition(tune, changes):
    if changes is not None:
        tune(**changes)
    for rng in seeded(60):
        function, best = rng.choice([(vm.max_subsums, max), (vm.min_subsums, min)])
        unit = rng.choice([1, 1, Fraction(1, 10), 2**61])
        series = [
            value * unit
            for value in rng.choice(SHAPES[:2] if changes else SHAPES)(rng, rng.randint(1, 45))
        ]
        result = function(series)
        for k, value, start in zip(
            range(1, len(series) + 1), result.values, result.starts, strict=True
        ):
            assert value == best(sum(series[s : s + k]) for s in range(len(series) - k + 1))
            assert 0 <= start <= len(series) - k and sum(series[start : start + k]) == value
        vm.check(result.certificate, inputs=[series])


def test_prefix_sums_do_not_wrap():
    assert vm.max_subsums(np.full(5, 2**61)).values == [k * 2**61 for k in range(1, 6)]


def test_prefix_normal_words():
    counts = [
        len({tuple(vm.max_subsums(word)) for word in itertools.product((0, 1), repeat=n)})
        for n in range(1, 8)
    ]
    assert counts == [2, 3, 5, 8, 14, 23, 41]  # OEIS A194850


@pytest.mark.parametrize("entry", [INF, -INF, "x"])
def test_every_entry_must_be_a_finite_number(entry):
    with pytest.raises(vm.InputError, match=r"series\[1\]"):
        vm.max_subsums([1, entry])
