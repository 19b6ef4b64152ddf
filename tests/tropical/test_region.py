import math
from fractions import Fraction

import mpmath
import numpy as np
import pytest
from flint import arb, ctx

from verified_maxcon import InputError, LimitError
from verified_maxcon.tropical import amoeba, boundary, circle, order

from .vectors import EXAMPLE, power_sum, random_vector, with_factors

ANGLES = np.linspace(0, 2 * math.pi, 20000, endpoint=False)


def on_circle(v, u, angles=ANGLES):
    return np.abs(power_sum(v, np.exp(u + 1j * angles)))


def integrated_order(v, u, s):
    """Average t f_t / f and y f_y / f over the torus, for f = y - F(t). The paper prints -t f_t."""
    t = np.exp(u + 1j * ANGLES[::10, None])
    y = np.exp(s + 1j * ANGLES[::200])
    f = y - power_sum(v, t)
    return (-sum(x * t**x for x in v) / f).mean(), (y / f).mean()


def test_order_in_each_component_of_example_4_2():
    places = [(-2, 0), (-0.4, -2), (2, 0), (0, 8)]
    assert [order(EXAMPLE, u, s) for u, s in places] == [(0, 0), (2, 0), (4, 0), (0, 1)]


@pytest.mark.parametrize("seed", range(25))
def test_order_agrees_with_numerical_integration(seed):
    v = random_vector(seed)
    u = np.random.default_rng(seed).uniform(-0.6, 0.6)
    sizes = on_circle(v, u)
    for s in (math.log(sizes.min()) - 0.7, math.log(sizes.max()) + 0.7):
        assert order(v, u, s) == pytest.approx(integrated_order(v, u, s), abs=1e-3)
    assert order(v, 10, -1000) == (max(v), 0)


@pytest.mark.parametrize("seed", range(25))
def test_points_of_the_curve_are_in_the_amoeba(seed):
    v = random_vector(seed)
    random = np.random.default_rng(seed)
    base = [None, 2, 10, 1.5][seed % 4]
    region = amoeba(v, base=base)
    unit = math.log(base or math.e)
    for t in np.exp(random.uniform(-1, 1, 8) + 1j * random.uniform(0, 7, 8)):
        u = math.log(abs(t)) / unit
        s = math.log(abs(power_sum(v, t))) / unit
        assert region.contains(u, s, tolerance=1e-12)
        assert region.lower(u) - 1e-9 <= s <= region.upper(u) + 1e-9


@pytest.mark.parametrize("seed", range(25))
def test_boundary_is_the_greatest_and_least_modulus(seed):
    v = random_vector(seed)
    u = np.random.default_rng(seed).uniform(-0.5, 0.5)
    region = amoeba(v)
    lowest = ANGLES[on_circle(v, u).argmin()]
    least = math.log(on_circle(v, u, lowest + np.linspace(-4e-4, 4e-4, 20001)).min())
    assert region.upper(u) == pytest.approx(math.log(power_sum(v, math.exp(u))), abs=1e-12)
    assert region.lower(u) == pytest.approx(least, abs=1e-8)
    heights = [least - 1e-7, least + 1e-7, region.upper(u) - 1e-7, region.upper(u) + 1e-7]
    assert [(u, s) in region for s in heights] == [False, True, True, False]


@pytest.mark.parametrize("seed", range(10))
def test_every_enclosure_holds_the_minimum(seed):
    random = np.random.default_rng(seed)
    counts = random.integers(1, 9, 12)
    u = random.uniform(-0.1, 0.1)
    sizes = on_circle(with_factors(counts), u)
    with ctx.workprec(128):
        bounds = list(circle.CircleImage(tuple(counts.tolist()), arb(u)).enclosures(12))
    least = sizes.min() / sizes.max()
    assert all(
        float(lower) <= least + 1e-12 and least - 1e-3 <= float(upper) for lower, upper in bounds
    )
    assert float(bounds[-1][1] - bounds[-1][0]) < 1e-4


@pytest.mark.parametrize(("power", "u"), [(1, 1e-30), (1, -1e-5), (12, 0.01), (12, -0.5)])
def test_boundary_where_doubles_cancel(power, u):
    v = with_factors(*[[1, 1]] * power)
    least = power * math.log(abs(math.expm1(u)))
    assert amoeba(v).lower(u) == pytest.approx(least, abs=1e-8)
    assert order(v, u, least - 1e-6) == (power if u > 0 else 0, 0)
    assert (u, least + 1e-6) in amoeba(v)


def test_a_tentacle_goes_all_the_way_down():
    assert amoeba([0, 1, 2]).lower(0) == amoeba(range(101)).lower(0) == -math.inf
    assert (0, -(10**6)) in amoeba([0, 1, 2])
    assert (1, -(10**6)) in amoeba([0, 0, 1], base=2)
    assert order([0, 1, 2], 1e-9, -(10**6)) == (2, 0)


def test_a_tentacle_off_the_unit_circle_is_as_deep_as_its_place_is_accurate():
    # 2 + t has its root at radius 2. The double nearest to log 2 misses that by `error`.
    with mpmath.workprec(200):
        error = float(abs(mpmath.exp(math.log(2)) - 2))
    assert amoeba([0, 0, 1]).lower(math.log(2)) == pytest.approx(math.log(error), abs=1e-8)
    assert amoeba([0, 1]).lower(1e-200) == -math.inf  # below 2^-512


def test_balls_take_over_when_doubles_need_too_many_arcs(monkeypatch):
    monkeypatch.setattr(boundary, "_MAX_WAVES", 0)
    assert amoeba([0, 1]).lower(1) == pytest.approx(math.log(math.e - 1), abs=1e-9)
    monkeypatch.setattr(circle, "MAX_ARCS", 2)
    with pytest.raises(LimitError, match="limit on work"):
        amoeba([0, 1]).lower(1)


def test_boundary_takes_arrays_and_far_places():
    region = amoeba([-1, 3, 3], base=2)
    assert region.upper([[-1e6, 1e6]]).tolist() == [[1e6, 3e6 + 1]]
    assert region.lower(np.array([-1e6, 1e6])).tolist() == [1e6, 3e6 + 1]
    assert order([-1, 3, 3], 10**20, 3 * 10**20) == (3, 0)


def test_exact_points_of_the_boundary_are_members():
    assert (0, 1) in amoeba([0, 1], base=2)
    assert (-1, -1) in amoeba([0] + [1] * 9, base=10)
    assert (Fraction(1, 3), Fraction(5, 3)) in amoeba([5])


def test_a_constant_vector_gives_a_line():
    region = amoeba([2, 2, 2], base=3)
    assert region.lower(0.25) == region.upper(0.25) == pytest.approx(1.5)
    assert [(0.25, s) in region for s in (1.4999, 1.5, 1.5001)] == [False, True, False]
    assert [order([2, 2, 2], 1, s) for s in (0, 9)] == [(2, 0), (0, 1)]


def test_a_point_on_the_amoeba_has_no_order():
    with pytest.raises(InputError, match="on the amoeba"):
        order(EXAMPLE, 0, 4)


def test_close_points_are_decided_or_refused():
    with mpmath.workprec(3000):
        edge = mpmath.log(mpmath.e - 1)
        assert order([0, 1], 1, edge - mpmath.mpf(2) ** -200) == (1, 0)
        assert (1, edge + mpmath.mpf(2) ** -200) in amoeba([0, 1])
    with pytest.raises(LimitError, match="too close"):
        order([0, 1], 1, edge)


@pytest.mark.parametrize(
    ("call", "error"),
    [
        (lambda: amoeba([0, 1], base=1), InputError),
        (lambda: amoeba([0, 1], base=1 + Fraction(1, 10**400)), LimitError),
        (lambda: amoeba([0, 1]).lower(math.nan), InputError),
        (lambda: amoeba([0, 1]).contains(0, 0, tolerance=-1), InputError),
        (lambda: order([0, 1], 0, -math.inf), InputError),
        (lambda: order([0, 1], 10**400, 0), LimitError),
    ],
)
def test_bad_arguments(call, error):
    with pytest.raises(error):
        call()
