"""True zeros, exact ties and cancellation across huge gaps, which no precision would settle."""

import random
from fractions import Fraction

import pytest
from mpmath import mp

from verified_maxcon import InputError, LimitError, smooth

from . import plain
from .plain import assert_last_place

FAR = 10**9


@pytest.mark.parametrize(
    ("name", "v", "arguments"),
    [
        ("logsumexp", [-1, -1, -1], (3,)),
        ("logsumexp", ["-1/2"] * 3, (9,)),
        ("logsumexp", [0], (mp.pi,)),
        ("logsumexp", [1, 1, 1], ("1/3",)),
        ("ratio", [1, -1, -1, -1, -1, -1, -1, -1, -1, -1], (3,)),
        ("ratio", [-0.1, 0.1], (1,)),
        ("ratio", [0, 0], (mp.e, 4)),
        ("ratio", ["1/3", *["-1/3"] * 9], (27,)),
        ("cumulant", [0, 1, 1, 1], ("1/3", 7)),
        ("cumulant", [0.1, 0.1], (3, 2)),
        ("cumulant", [mp.pi, mp.pi], (3, 2)),
        ("cumulant", [x * sign / 10 for x in range(2000) for sign in (1, -1)], (1, 5)),
        ("cumulant", [-FAR, 0, FAR], (1, 3)),
        ("difference", [-0.1, 0.1], ("1/3", 9)),
        ("difference", [1, -1, -1], ("2/3", "9/2")),
        ("difference", [0, 0, 0], (3, mp.e)),
        ("second_gap", [0, 1, 1, 1], ("1/3",)),
        ("power_sum", [0, 2], (1j,)),
        ("power_sum", [0, "2/3", "4/3"], (mp.mpc(-1, 0),)),
        ("logsumexp", [0, 1, 3], (1j,)),
        ("ratio", [-1, 1], (mp.mpc(-1, 0),)),
        ("logsumexp", [-1, -1, -1], (mp.mpc(3, 0),)),
    ],
)
def test_true_zero(name, v, arguments):
    assert getattr(smooth, name)(v, *arguments) == 0
    assert getattr(smooth, name)(v, *arguments, output="enclosure").is_zero()


@pytest.mark.parametrize("gap", [FAR, 10**40])
def test_values_far_below_what_cancels(gap):
    def tiny():
        return mp.mpf(3) ** -gap

    assert_last_place(smooth.logsumexp([0, -gap], 3), lambda: tiny() / mp.log(3))
    assert_last_place(smooth.logsumexp([-1, -1, -1, -gap], 3), lambda: tiny() / mp.log(3))
    assert_last_place(smooth.difference([0, 0, -gap], 3, 5), lambda: -tiny() / 2 / mp.log(5))
    assert_last_place(smooth.difference([0, -gap], 3, mp.e), lambda: -tiny())
    assert_last_place(smooth.ratio([1, *[-1] * 9, -gap], 3), lambda: -gap * tiny() / 6)
    assert_last_place(smooth.cumulant([5, 5 - gap], 3, 2), lambda: gap**2 * tiny())
    assert_last_place(smooth.accelerated([0, -gap], 3), lambda: gap * tiny() ** 2)
    assert smooth.second_gap([0, -gap], 3) == mp.mpf(gap)


def test_a_complex_value_that_cancels_off_the_real_axis():
    # The two large terms cancel at t = 2i, and leave t**-1 = -i / 2.
    v = [1002, *[1000] * 4, -1]
    assert_last_place(smooth.logsumexp(v, 2j), lambda: mp.log(-0.5j) / mp.log(2j))


def test_the_branch_cut():
    assert_last_place(smooth.logsumexp([2], 1j), lambda: 2)
    assert_last_place(
        smooth.logsumexp([-4], 3 + 3j), lambda: mp.log(mp.mpf(-1) / 324) / mp.log(3 + 3j)
    )
    assert_last_place(smooth.logsumexp(["3/2", 1, "1/2"], mp.mpc(-1, 0)), lambda: 1)
    assert_last_place(
        smooth.difference([0, 2], 0.5j, 6), lambda: mp.log(mp.mpf(-32) / 3) / mp.log(6)
    )


@pytest.mark.parametrize(
    "call",
    [
        lambda: smooth.logsumexp([0, 2], 1j),
        lambda: smooth.ratio([0, 2], 1j, 3),
        lambda: smooth.difference([0, 2], 0.5j, 2),
        lambda: smooth.accelerated([0, 1, 1, 1], "1/3"),
        lambda: smooth.accelerated([0, 1], 1, output="exact"),
    ],
)
def test_a_pole_is_named(call):
    with pytest.raises(InputError, match="another t"):
        call()


def test_a_zero_with_no_proof_is_refused():
    with pytest.raises(LimitError, match="too near 0"):
        smooth.cumulant([mp.e, mp.pi], 1, 3)


def test_a_complex_zero_with_no_proof_is_refused():
    with pytest.raises(LimitError, match="too near 0"):
        smooth.power_sum([FAR * 4 + Fraction(1, FAR), 2 + Fraction(1, FAR)], 1j)


def test_multiplicity_at_a_whole_logarithm():
    assert smooth.multiplicity([4, 4, 4], 3) == 1
    assert smooth.multiplicity([4, 4, 4, -FAR], 3) == 1
    assert smooth.multiplicity([4, 4, 4], "1/3") == 1
    assert smooth.multiplicity([4, 4, 4], 3 + Fraction(1, 10**200), output="exact") == 3


@pytest.mark.parametrize(
    ("name", "v", "arguments", "value"),
    [
        ("power_sum", ["1/2", "-3/2"], (4,), Fraction(17, 8)),
        ("power_sum", [0.1, 0.2], (1,), 2),
        ("power_sum", ["-inf"], (2,), 0),
        ("logsumexp", [0.1], (7,), Fraction(0.1)),
        ("logsumexp", [FAR, FAR], (8,), FAR + Fraction(1, 3)),
        ("difference", [0, "1/2"], ("1/2", 4), Fraction(1, 4)),
        ("difference", [0, 1], (2, 4), None),
        ("difference", [2, 0, 0], ("2/3", "9/2"), 1),
        ("difference", [0.3, 0.3], (5, 7), Fraction(0.3)),
        ("ratio", ["1/2", "3/2"], (2,), Fraction(7, 6)),
        ("ratio", [0, "1/2"], (2,), None),
        ("ratio", [10**40, 10**40 + 1], (2,), 10**40 + Fraction(2, 3)),
        ("pnorm", [1, 4, 9], ("1/2",), 36),
        ("pnorm", [2, 8], ("1/2",), 18),
        ("pnorm", [1, 1], (2,), None),
        ("pnorm", [1, 2], ("1/2",), None),
        ("ratio", [0, "1/2", "3/2"], (2,), None),
        ("ratio", [1, "1/2"], (2,), None),
        ("logsumexp", [0, 1], (2,), None),
        ("power_sum", [0.1], (2,), None),
    ],
)
def test_exact_values(name, v, arguments, value):
    if value is None:
        with pytest.raises(InputError, match="irrational"):
            getattr(smooth, name)(v, *arguments, output="exact")
    else:
        result = getattr(smooth, name)(v, *arguments, output="exact")
        assert (result, type(result)) == (value, Fraction)


def test_exact_values_on_random_integers():
    rng = random.Random(4)
    mp.dps = 60
    for _ in range(25):
        v = [13, *(3 * rng.randint(-4, 4) + 1 for _ in range(4)), -14]
        t = Fraction(rng.randint(1, 9), rng.randint(1, 9))
        k = rng.randint(1, 6)
        assert smooth.power_sum(v, t, output="exact") == sum(t**x for x in v)
        for name, rest in [
            ("ratio", (k,)),
            ("cumulant", (2 * k,)),
            ("accelerated", ()),
            ("second_gap", ()),
        ]:
            exact = getattr(smooth, name)(v, t, *rest, output="exact")
            assert_last_place(mp.fdiv(*exact.as_integer_ratio()), getattr(plain, name), v, t, *rest)
