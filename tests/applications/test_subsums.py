"""`max_subsums` and `min_subsums`, against the sum of every window."""

import itertools
import json
import math
from decimal import Decimal
from fractions import Fraction

import numpy as np
import pandas
import pytest

import verified_maxcon as vm
from tests.reference import INF, SHAPES, double_loop, seeded


def test_example_6_4():
    result = vm.max_subsums([1, 4, 2, 3, 8, 1, 1, 5, 6, 7, 5])
    assert result.values == [8, 13, 18, 23, 24, 28, 33, 36, 38, 42, 43]
    assert (result.starts[1], result.starts[4]) == (8, 6)


def test_a_best_window_at_the_first_entry():
    # The paper's reduction has no empty prefix, and so misses these windows.
    assert double_loop([-9, -10, -11], [11, 10, 9])[1::-1] == [1, 2]
    result = vm.max_subsums([9, 1, 1])
    assert (result.values, result.starts) == ([9, 10, 11], [0, 0, 0])


@pytest.mark.parametrize("changes", [None, {}, {"patience": 1e-6, "product_bit": 1e-15}])
def test_against_the_definition(tune, changes):
    if changes is not None:
        tune(**changes)
    for rng in seeded(60):
        function, best = rng.choice([(vm.max_subsums, max), (vm.min_subsums, min)])
        unit = rng.choice([1, 1, Fraction(1, 10), 2**61])
        shape = rng.choice(SHAPES[:2] if changes else SHAPES)
        series = [value * unit for value in shape(rng, rng.randint(1, 45))]
        result = function(series)
        assert len(result) == len(series)
        for length, (value, start) in enumerate(zip(result, result.starts, strict=True), 1):
            sums = plain_windows(series, length, "avoid")
            assert value == best(sums.values()) == sums[start]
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


def plain_windows(series, length, gaps):
    """Map the start of each window that counts to its sum."""
    windows = {start: series[start : start + length] for start in range(len(series) - length + 1)}
    return {
        start: sum(value or 0 for value in window)
        for start, window in windows.items()
        if gaps == "zero" or None not in window
    }


@pytest.mark.parametrize("changes", [None, {}])
def test_gaps_and_lengths_against_a_plain_loop(tune, changes):
    if changes is not None:
        tune(**changes)
    for rng in seeded(80):
        function, best, absent = rng.choice(
            [(vm.max_subsums, max, -INF), (vm.min_subsums, min, INF)]
        )
        unit = rng.choice([1, 1, Fraction(1, 10), 2**56, 2**61])
        share = rng.choice([0, 0.05, 0.3, 0.9])
        values = rng.choice(SHAPES)(rng, rng.randint(1, 45))
        series = [None if rng.random() < share else value * unit for value in values]
        gaps = rng.choice(["avoid", "avoid", "zero"])
        every = range(1, len(series) + 1)
        lengths = rng.choice([None, rng.choices(every, k=rng.randint(1, 4))])

        result = function(series, gaps, lengths)
        assert result.lengths == (lengths or list(every))
        rows = zip(result.lengths, result.values, result.starts, result.means, strict=True)
        for length, value, start, mean in rows:
            sums = plain_windows(series, length, gaps)
            assert value == best(sums.values(), default=absent)
            assert mean * length == value
            assert sums[start] == value if sums else start is None
        vm.check(result.certificate, inputs=[series])
        vm.check(result.certificate, checker="plain")


@pytest.mark.parametrize(
    "series",
    [
        [7, None, 5, 1],
        [7, math.nan, 5, 1],
        [Decimal(7), Decimal("NaN"), "5", 1],
        np.array([7, np.nan, 5, 1], np.float32),
        np.ma.masked_equal([7, -999, 5, 1], -999),
        [7, pandas.NA, 5, 1],
        pandas.Series([7, None, 5, 1], dtype="Int64"),
        pandas.Series([7, None, 5, 1]),
    ],
)
def test_each_kind_of_gap(series):
    assert vm.max_subsums(series, gaps="avoid").values == [7, 6, -INF, -INF]
    assert vm.min_subsums(series, gaps="zero").values == [0, 5, 6, 13]
    vm.check(vm.min_subsums([7, None, 5, 1], gaps="zero"), inputs=[series])
    with pytest.raises(vm.InputError, match=r'series\[1\].*gaps="avoid"'):
        vm.max_subsums(series)


def test_a_saved_certificate_is_about_the_series_with_its_gaps(tmp_path):
    path = tmp_path / "sums.json"
    vm.max_subsums([7, None, 5], gaps="zero").certificate.save(path)
    assert vm.check(path, inputs=[[7, math.nan, 5]]).operation == "max_window_sums"
    for other in [7, 0, 5], [7, None, None], [None, 7, 5]:
        with pytest.raises(vm.InvalidCertificate, match="other vectors"):
            vm.check(path, inputs=[other])


def test_a_gap_does_not_round_its_neighbours():
    series = pandas.Series([2**60 + 1, None], dtype="Int64")
    assert vm.max_subsums(series, gaps="zero").values == [2**60 + 1] * 2


def test_a_best_window_never_starts_at_a_gap_that_ties_with_it():
    assert vm.max_subsums([None, 0, None], gaps="avoid").starts == [1, None, None]
    assert vm.min_subsums([None, 5, None], gaps="avoid").starts == [1, None, None]


def test_only_a_call_that_needs_it_writes_version_2():
    def version(*arguments):
        return json.loads(vm.max_subsums(*arguments).certificate.to_json())["version"]

    assert version([1, 2]) == version([1, 2], "avoid") == version([1, 2], "zero", [2, 1]) == 1
    assert version([1, None], "zero") == version([1, 2], None, [2]) == 2


def test_results_with_other_lengths_differ():
    series = [4, 1, 3]
    assert vm.max_subsums(series, lengths=[1, 2, 3]) == vm.max_subsums(series)
    assert vm.max_subsums(series, lengths=[1, 3]) != vm.max_subsums(series)


@pytest.mark.parametrize(
    ("keywords", "message"),
    [
        ({"gaps": "skip"}, "gaps must be"),
        ({"lengths": []}, "lengths is empty"),
        ({"lengths": 2}, "lengths must be a sequence"),
        ({"lengths": [1, 0]}, r"lengths\[1\]"),
        ({"lengths": [1.5]}, r"lengths\[0\]"),
        ({"lengths": [10**30]}, "more than the 3 entries"),
    ],
)
def test_bad_gaps_and_lengths(keywords, message):
    with pytest.raises(vm.InputError, match=message):
        vm.max_subsums([1, 2, 3], **keywords)


def test_an_infinity_is_not_a_gap():
    with pytest.raises(vm.InputError, match=r"series\[1\]"):
        vm.max_subsums([1, -INF, None], gaps="avoid")
