import math
import random
from fractions import Fraction

import flint
import numpy as np
import pytest
from mpmath import mp

from verified_maxcon import LimitError, smooth
from verified_maxcon.smooth import products

from . import plain
from .plain import assert_last_place


def check(a, b, t, alpha=None, every=1, extra=0):
    values = smooth.convolve(a, b, t, alpha)
    assert len(values) == len(a) + len(b) - 1
    definition, rest = (plain.logsumexp, ()) if alpha is None else (plain.difference, (alpha,))
    for k in range(0, len(values), every):
        assert_last_place(values[k], definition, plain.diagonal(a, b, k), t, *rest, extra=extra)


@pytest.mark.parametrize("digits", [15, 50, 1000])
@pytest.mark.parametrize(
    ("t", "alpha"), [(6, None), ("1/9", None), (1, 2), (mp.pi, "0.99"), ("1.0001", None)]
)
def test_small_random_input(t, alpha, digits):
    mp.dps = digits
    rng = random.Random(digits)
    check([rng.uniform(-5, 5) for _ in range(4)], [rng.randint(-9, 9) for _ in range(3)], t, alpha)


@pytest.mark.parametrize(("n", "every"), [(10, 1), (100, 3), (2000, 1111)])
@pytest.mark.parametrize("delay", [0, 3])
def test_service_curves_of_section_6_2(n, every, delay):
    times = np.linspace(0, 7, n)
    arrivals = np.polyval(
        [0.0002085, -0.001579, -0.01101, 0.1085, -0.08694, -0.7492, 1.6738, 0], times
    )
    check(arrivals, np.maximum(times - delay, 0), Fraction(1, (n - 1) ** 25), "1.01", every)


SHAPES = {
    "wide": lambda rng, i: rng.randrange(10**9),
    "forty digits": lambda rng, i: rng.randrange(10**40),
    "medium": lambda rng, i: rng.randrange(2000),
    "concave": lambda rng, i: -((i - 100) ** 2),
    "convex": lambda rng, i: (i - 100) ** 2 + 1,
    "steep line": lambda rng, i: 1000 * i + rng.randrange(1, 4),
    "two levels": lambda rng, i: 1 + 10**6 * (i % 3 == 0),
}


@pytest.mark.parametrize("shape", SHAPES)
def test_blocks_lose_no_pair_that_matters(shape, monkeypatch):
    monkeypatch.setattr(products, "_LEAF_PAIRS", 400)
    rng = random.Random(shape)
    a, b = ([SHAPES[shape](rng, i) - 7 for i in range(n)] for n in (200, 130))
    check(a, b, 3, every=7, extra=200)
    check(a, b, "2/3", 1.25, every=19, extra=200)


def test_what_is_dropped_stays_inside_the_enclosure():
    rng = random.Random(1)
    a, b = ([rng.randrange(400) for _ in range(60)] for _ in "ab")
    left, right = ({i: flint.arb(2**x) for i, x in enumerate(side)} for side in (a, b))
    with flint.ctx.workprec(3000):
        for k, total in products.BallProduct(left, right, 30).run().items():
            assert total.contains(sum(2 ** int(x) for x in plain.diagonal(a, b, k)))
            assert 15 < total.rel_accuracy_bits() < 40


@pytest.mark.parametrize("shape", ["medium", "concave", "two levels"])
def test_predicting_the_work_adds_nothing_to_the_sums(shape, monkeypatch):
    monkeypatch.setattr(products, "_SURELY_SHORT_PAIRS", 0)
    monkeypatch.setattr(products, "_SAMPLED_BLOCKS", 2)
    monkeypatch.setattr(products, "_LEAF_PAIRS", 400)
    rng = random.Random(shape)
    a, b = ([SHAPES[shape](rng, i) + 1 for i in range(n)] for n in (120, 90))
    check(a, b, 3, every=17, extra=200)


def test_an_output_of_zero_among_missing_entries():
    none = -math.inf
    # Output 3 has the sums -1, -1 and -1, and one pair with no entry.
    assert smooth.convolve([-1, none, -1, -1], [0, 0, 0, 0], 3)[3] == 0


def test_outputs_at_and_near_zero():
    assert smooth.convolve([1] * 500, [-1] * 500, 3, 2) == [0] * 999
    assert smooth.convolve([-1, -1, -1], [0, 0, 0], 3)[2] == 0
    assert_last_place(
        smooth.convolve([0, -(10**9)], [0, 0], 3)[1], lambda: mp.mpf(3) ** -(10**9) / mp.log(3)
    )
    check(range(100), [0] * 100, Fraction(1, 10**50), every=9)


def test_missing_entries_and_constants():
    none = -math.inf
    assert smooth.convolve([1, none, none, 2], [none, 5], 0.5) == [none, 6, none, none, 7]
    assert smooth.convolve([none], [1, 2], 2) == [none, none]
    assert smooth.convolve([0, none, 1], [0, 7, -1], 3, 2)[2] == smooth.difference([-1, 1], 3, 2)
    assert_last_place(
        smooth.convolve([mp.e, 1], [2, mp.pi], 3)[1], lambda: plain.logsumexp([mp.e + mp.pi, 3], 3)
    )
    assert smooth.convolve([0, mp.e], [0], 3, output="enclosure")[0].is_zero()


def test_work_grows_about_linearly_on_service_curves(monkeypatch):
    monkeypatch.setattr(products, "MAX_PAIRS", 5000**2 // 8)
    monkeypatch.setattr(products, "_OVERRUN", 1)
    times = np.linspace(0, 7, 5000)
    assert (
        smooth.convolve(np.sqrt(times), times, Fraction(1, 4999**25))[-1]
        == mp.mpf(np.sqrt(7.0)) + 7
    )


def test_limits(monkeypatch):
    with pytest.raises(LimitError, match="limit on work"):
        smooth.convolve(np.zeros(10**7, np.int8), [0], 2)
    monkeypatch.setattr(products, "MAX_PAIRS", 100)
    with pytest.raises(LimitError, match="pairs"):
        smooth.convolve(range(50), range(50), 2)
