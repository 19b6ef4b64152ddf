"""The assertions pass right results, and say what is wrong with others."""

import math
import re
from fractions import Fraction

import mpmath
import numpy as np
import pytest

from tests.arrays import loops
from verified_maxcon import InputError, maxcon
from verified_maxcon.testing import assert_dilation, assert_erosion, assert_maxcon, assert_mincon

# The paper's Example 6.1.
A = [3, 1, 2, 4, 1, 2]
B = [5, 3, 0, 4]
C = [8, 6, 7, 9, 7, 7, 8, 5, 6]


@pytest.mark.parametrize(
    "form", [list, tuple, iter, np.array, np.float32, lambda c: list(map(str, c))]
)
def test_a_right_claim_passes_and_a_wrong_one_fails(form):
    assert_maxcon(A, B, form(C))
    message = (
        "2 of 9 outputs are wrong. c[3] is too low: 8, but the maximum is 9 = a[3] + b[0] = 4 + 5"
    )
    with pytest.raises(AssertionError, match=re.escape(message)):
        assert_maxcon(A, B, form([8, 6, 7, 8, 7, 7, 8, 5, 7]))


def test_minima_and_results():
    assert_mincon([3, 1], [5, 0], [8, 3, 1])
    with pytest.raises(
        AssertionError, match=r"c\[1\] is too high: 6, but the minimum is 3 = a\[0\] \+ b\[1\]"
    ):
        assert_mincon([3, 1], [5, 0], maxcon([3, 1], [5, 0]))


@pytest.mark.parametrize(
    "claim", [2.0**53, np.float64(2**53), np.float32(2**53), mpmath.mpf(2**53)]
)
def test_comparison_never_rounds(claim):
    with pytest.raises(AssertionError, match="too low: 9007199254740992.*rounded to a double"):
        assert_maxcon([2**53], [1], [claim])


@pytest.mark.parametrize(
    ("claim", "options", "passes"),
    [
        (-99.5, {"atol": 0.5}, True),
        (Fraction(-199, 2) + Fraction(1, 10**30), {"atol": 0.5}, False),
        (-101, {"rtol": "1/100"}, True),
        (-102, {"rtol": "1/100"}, False),
        (-102, {"rtol": "1/100", "atol": 1}, True),
        (math.nan, {"atol": 10**9}, False),
        (-math.inf, {"rtol": 10}, False),
    ],
)
def test_tolerance(claim, options, passes):
    if passes:
        assert_maxcon([-60], [-40], [claim], **options)
    else:
        with pytest.raises(AssertionError, match=r"c\[0\]"):
            assert_maxcon([-60], [-40], [claim], **options)


@pytest.mark.parametrize(
    ("claim", "message"),
    [
        ([1, -(10**18)], "too high.*-inf, since no pair"),
        ([1, math.inf], "too high: inf"),
        ([math.nan, -math.inf], "not a number: NaN"),
        ([None, -math.inf], "not a number: None"),
        ([1], r"length 1, not 2 \+ 1 - 1 = 2"),
        (None, "not a vector"),
        (np.zeros((2, 1)), "not a vector"),
    ],
)
def test_malformed_claims(claim, message):
    assert_maxcon([1, -math.inf], [0], [1, -math.inf], rtol=1)
    with pytest.raises(AssertionError, match=message):
        assert_maxcon([1, -math.inf], [0], claim, rtol=1)


@pytest.mark.parametrize(
    ("a", "b", "c", "keyword"),
    [
        ([0.1], [0.2], [0.1 + 0.2], "rtol"),
        ([0.1, 0.7], [0.2], np.float32([0.3, 0.9]), "rtol"),
        ([1e300], [1e-300], [1e300], "rtol"),
        ([0.1, 0.7], [-0.1], [1e-17, 0.6], "atol"),
    ],
)
def test_a_failed_float_assertion_is_short_and_names_a_tolerance_that_passes(a, b, c, keyword):
    with pytest.raises(AssertionError) as caught:
        assert_maxcon(a, b, c)
    message = str(caught.value)
    assert not re.search("[0-9]{20}", message)
    named = float(re.search(rf"{keyword}=(\S+)$", message)[1])
    assert named < 1e-7
    assert_maxcon(a, b, c, **{keyword: named})


def test_bad_arguments_are_not_blamed_on_the_claim():
    for a, options in ([math.nan], {}), ([], {}), ([1], {"atol": -1}):
        with pytest.raises(InputError):
            assert_maxcon(a, [1], [2], **options)


def test_a_million_entries():
    n = 10**6
    claim = np.zeros(2 * n - 1, int)
    claim[1:-1] = np.where(np.arange(1, 2 * n - 2) % 2, 1, 2)  # 0, 1, 0, 1, ... with itself
    claim[-1] = 3
    with pytest.raises(
        AssertionError, match=r"1 of 1,999,999 outputs is wrong. c\[1999998\] is too high: 3"
    ):
        assert_maxcon(np.arange(n) % 2, np.arange(n) % 2, claim)


@pytest.mark.parametrize("mode", ["full", "same", "valid", "wrap"])
def test_assertions_take_arrays_and_name_the_position(mode):
    rng = np.random.default_rng(0)
    a = rng.integers(0, 1000, (6, 7))
    b = rng.integers(0, 1000, a.shape if mode == "wrap" else (3, 4))
    c = loops.convolution(a, b, mode, minimum=True)
    assert_mincon(a, b.tolist(), c.astype(np.int32), mode=mode)
    c[2, 1] += 1
    with pytest.raises(AssertionError, match=r"1 of .* c\[2, 1\] is too high") as caught:
        assert_mincon(a, b, c, mode=mode)
    entries, values = str(caught.value).split(" = ")[1:]
    assert eval(entries, {"a": a, "b": b}) == eval(values) == c[2, 1] - 1


def test_vectors_in_mode_same_follow_numpy():
    assert_maxcon([0, 10], [1, 2, 3], [1, 11, 12], mode="same")
    with pytest.raises(AssertionError, match=r"c\[1\] is too low: 0, .* = a\[1\] \+ b\[1\]"):
        assert_maxcon([0, 10], [1, 2, 3], [11, 0], mode="valid")


def test_morphology_names_the_entries_that_attain_an_output():
    with pytest.raises(AssertionError, match=r"is -8 = input\[1\] - structure\[2\] = 1 - 9"):
        assert_erosion([5, 1], [0, -8], structure=[0, 0, 9])
    with pytest.raises(AssertionError, match=r"result\[0, 0\] is too low: 1, .* is 4 = cval"):
        assert_dilation([[1]], [[1]], size=3, mode="constant", cval=4)


def test_no_tolerance_is_named_for_an_error_that_no_literal_could_cover():
    with pytest.raises(AssertionError) as caught:
        assert_maxcon([0.0], [0.0], [1e308])
    assert "would pass" not in str(caught.value)
