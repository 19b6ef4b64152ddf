import random
from fractions import Fraction

import numpy as np
import pytest
from mpmath import mp

from verified_maxcon import BoundError, LimitError, smooth

from . import plain
from .plain import V1, V2, assert_last_place

TRAP = [3, *[2] * 10, 0]


@pytest.mark.parametrize("digits", [15, 50, 300])
def test_the_default_gives_the_maximum(digits):
    mp.dps = digits
    for v, k in [(V2, 1), (TRAP, 3), ([0, -1, -(10**40)], 2), ([-5], 1)]:
        assert smooth.cauchy(v, k) == max(v)


@pytest.mark.parametrize("digits", [15, 50, 1000])
def test_given_nodes_give_the_trapezoid_sum(digits):
    mp.dps = digits
    rng = random.Random(digits)
    for _ in range(3 if digits == 1000 else 8):
        v = [rng.randint(-6, 0) for _ in range(5)] + [-1, 0]
        k = rng.randint(1, 4)
        nodes = rng.randint(1, 12)
        radius = Fraction(1, rng.randint(7, 99))
        assert_last_place(smooth.cauchy(v, k, radius, nodes), plain.trapezoid, v, k, radius, nodes)
        exact = smooth.cauchy(v, k, radius, nodes, output="exact")
        assert_last_place(mp.fdiv(*exact.as_integer_ratio()), plain.trapezoid, v, k, radius, nodes)


def test_sums_at_and_near_zero():
    assert smooth.cauchy([1, -2, -2, -2, -2], radius="1/2", nodes=3) == 0
    assert smooth.cauchy([0, 0], nodes=5) == 0
    # For v = (0, -g) and K prime to g, the sum is -g y / (1 + y) with y = -(-r^g)^K.
    assert_last_place(smooth.cauchy([0, -1], nodes=301), lambda: -(mp.mpf(8) ** -301))
    assert_last_place(
        smooth.cauchy([0, -(10**9)], nodes=7), lambda: -(10**9) * mp.mpf(8) ** (-7 * 10**9)
    )


def test_the_wrong_radius_trap():
    assert mp.almosteq(plain.trapezoid(TRAP, 1, "1/2", 64), 2, 1e-12)
    for nodes in (None, 64):
        with pytest.raises(BoundError, match="use one below 0.09989"):
            smooth.cauchy(TRAP, radius="1/2", nodes=nodes)
    assert smooth.cauchy(TRAP, radius="0.09") == 3


def test_a_radius_is_accepted_up_to_the_nearest_pole():
    # The poles of v1 are roots of unity, and the one pole of (1, 1, 0) is at -2.
    assert smooth.cauchy(V1, radius="0.9") == 7
    assert smooth.cauchy([1, 1, 0], radius="1.5") == 1
    assert smooth.cauchy([4, 4], radius=1000) == 4
    assert smooth.cauchy([4, 3, -(10**9)], radius="0.95") == 4
    for v, radius in [(V1, 1), ([1, 1, 0], 2), ([4, 3, 3, -(10**9)], "0.5")]:
        with pytest.raises(BoundError):
            smooth.cauchy(v, radius=radius, nodes=8)
    with pytest.raises(LimitError, match="nodes"):
        smooth.cauchy(V1, radius="0.999999")


def test_the_error_bound_holds():
    rng = random.Random(7)
    mp.dps = 60
    for _ in range(60):
        v = [rng.randint(0, 4) for _ in range(6)] + [-1]
        k = rng.randint(1, 5)
        nodes = rng.randint(1, 25)
        roots = np.roots([v.count(x) for x in range(-1, max(v) + 1)])
        radius = float(min(map(abs, roots))) * rng.choice([0.02, 0.3, 0.6, 0.95])
        error = abs(plain.trapezoid(v, k, radius, nodes) - max(v))
        assert error <= smooth.cauchy_error(v, k, radius, nodes)


def test_the_error_bound_is_lemma_b7():
    x = mp.mpf(2) ** -10
    assert mp.almosteq(smooth.cauchy_error(V1, nodes=10), mp.ln2 * 10 * x / (1 - x) ** 2)
    series = mp.ln2 * sum(10 * m * mp.binomial(10 * m + 2, 2) * x**m for m in range(1, 20))
    assert series <= smooth.cauchy_error(V1, 3, nodes=10) <= 1.01 * series
    assert 0 < smooth.cauchy_error(V1, 3) < mp.eps
