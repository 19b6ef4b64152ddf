"""Each function against its plain definition."""

import random
from decimal import Decimal
from fractions import Fraction

import flint
import gmpy2
import numpy as np
import pytest
from mpmath import mp

from verified_maxcon import smooth

from . import plain
from .plain import V1, V2, assert_last_place

DIGITS = [15, 50, 1000]
CASES = [
    ("power_sum", ()),
    ("logsumexp", ()),
    ("difference", ("21/20",)),
    ("difference", ("1/3",)),
    ("ratio", (1,)),
    ("ratio", (5,)),
    ("cumulant", (2,)),
    ("cumulant", (5,)),
    ("accelerated", ()),
    ("second_gap", ()),
]


def check(name, v, *arguments, extra=0):
    value = getattr(smooth, name)(v, *arguments)
    assert_last_place(value, getattr(plain, name), v, *arguments, extra=extra)
    return value


def random_vector(rng):
    draw = rng.choice(
        [
            lambda: rng.randint(-9, 9),
            lambda: rng.uniform(-3, 3),
            lambda: Fraction(rng.randint(-40, 40), 7),
        ]
    )
    return [draw() for _ in range(rng.randint(2, 6))] + [Fraction(10, 3)]


@pytest.mark.parametrize("digits", DIGITS)
@pytest.mark.parametrize(("name", "rest"), CASES)
def test_random_input(name, rest, digits):
    rng = random.Random(f"{name}{rest}{digits}")
    mp.dps = digits
    for _ in range(2 if digits == 1000 else 12):
        t = rng.choice(
            [rng.uniform(0.01, 1), rng.randint(2, 50), Fraction(rng.randint(1, 300), 101) + 3]
        )
        assert type(check(name, random_vector(rng), t, *rest)) is mp.mpf
        point = complex(rng.uniform(-3, 3), rng.uniform(-3, 3))
        assert type(check(name, random_vector(rng), point, *rest)) is mp.mpc


@pytest.mark.parametrize("digits", DIGITS)
@pytest.mark.parametrize(("name", "rest"), CASES)
@pytest.mark.parametrize(
    ("v", "t"),
    [
        ([10**40, 10**40 - 1, 10**40 - 3], 3),
        ([-(10**9), -(10**9) - 2, 5 - 10**9], "1/7"),
        ([0, -1, -1, -3], 10**100),
        ([0, 1, 1, 3], Fraction(1, 10**100)),
        ([-1, 0, 1], 1 + Fraction(1, 10**90)),
        ([1e-100, -2e-100, 0.0], 1 - Fraction(1, 10**30)),
        ([mp.e, mp.pi, 3, mp.pi], mp.e),
    ],
)
def test_extreme_input(name, rest, digits, v, t):
    mp.dps = digits
    check(name, v, t, *rest, extra=3000)


@pytest.mark.parametrize("digits", DIGITS)
def test_pnorm(digits):
    mp.dps = digits
    rng = random.Random(digits)
    for p in (2, "1/3", rng.uniform(1, 30), mp.pi, 10**9, Fraction(1, 10**20)):
        check("pnorm", [0, *(rng.uniform(0, 5) for _ in range(4))], p)
        check("pnorm", [10**40, 10**40 - 1, 1e-300, mp.e], p)
    assert smooth.pnorm([0, 0], 3) == 0


def test_derivatives_match_numerical_differentiation():
    def log_sum(t):
        return mp.log(plain.power_sum(V2, t))

    for k in range(1, 6):
        assert mp.almosteq(
            smooth.ratio(V2, 3, k), -((-3) ** k) / mp.factorial(k - 1) * mp.diff(log_sum, 3, k)
        )
        assert mp.almosteq(
            smooth.cumulant(V2, mp.e, k), mp.diff(lambda u: log_sum(mp.exp(u)), 1, k)
        )


def test_high_orders():
    check("ratio", V1, 3, 150, extra=1000)
    check("cumulant", V1, "1/2", 150, extra=1000)


def test_every_entry_type():
    v = [
        3,
        Fraction(1, 3),
        Decimal("0.1"),
        0.1,
        mp.mpf(2.5),
        gmpy2.mpz(2),
        gmpy2.mpq(1, 7),
        flint.fmpz(4),
    ]
    v += [flint.fmpq(2, 9), np.int8(-3), np.float32(0.5), "1/11", "-inf", mp.ninf, mp.phi, mp.eps]
    same = [3, "1/3", "1/10", 0.1, 2.5, 2, "1/7", 4, "2/9", -3, 0.5, "1/11", mp.phi, 2.0**-52]
    assert_last_place(smooth.logsumexp(v, 3), plain.logsumexp, same, 3)
    assert_last_place(smooth.logsumexp(np.array(v, object), np.int64(3)), plain.logsumexp, same, 3)
    assert_last_place(smooth.ratio(np.arange(1, 8), np.complex64(2 + 1j)), plain.ratio, V1, 2 + 1j)
    assert_last_place(smooth.ratio(iter(V1), gmpy2.mpc(2, 1)), plain.ratio, V1, 2 + 1j)


@pytest.mark.parametrize(
    "name",
    [
        "apery",
        "catalan",
        "degree",
        "e",
        "euler",
        "glaisher",
        "khinchin",
        "ln10",
        "ln2",
        "phi",
        "pi",
    ],
)
def test_constants_are_not_rounded_first(name):
    # Rounding the constant to 53 bits would leave no correct digit of this power.
    check("power_sum", [10**20], getattr(mp, name))


def test_t_beyond_the_limit_on_written_digits():
    huge = mp.mpf(10) ** 10**7
    check("logsumexp", V2, huge)
    check("ratio", [0, 1, 2], 1 / huge)


def test_limits_are_the_maximum_and_the_minimum():
    for estimate in (smooth.ratio, smooth.accelerated):
        assert (estimate(V2, 10**30), estimate(V2, "1e-30")) == (7, 1)
    assert (smooth.second_gap([9, 6, 1], 10**30), smooth.second_gap([9, 6, 1], "1e-30")) == (3, -5)


def test_a_tiny_imaginary_part_keeps_its_digits():
    step = mp.ldexp(1, -300)
    assert mp.almosteq(smooth.ratio(V1, mp.mpc(3, step)).imag / step, smooth.cumulant(V1, 3, 2) / 3)


@pytest.mark.parametrize("digits", DIGITS)
@pytest.mark.parametrize("t", [2, 7, "3/2", "1/3", "1.001", mp.e, 10**50])
def test_multiplicity(t, digits):
    def definition(v, t):
        value = plain.logsumexp(v, t)
        t = plain.number(t)
        return t ** (value - (mp.floor(value) if t > 1 else mp.ceil(value)))

    mp.dps = digits
    for v in (V1, V2, [-4, -4, -4, -4, -4, -3]):
        assert_last_place(smooth.multiplicity(v, t), definition, v, t)


def test_enclosures_hold_the_exact_value():
    mp.dps = 40
    enclosure = smooth.ratio(V1, 3, 2, output="enclosure")
    with flint.ctx.workprec(2000):
        assert enclosure.contains(flint.arb(6899848) / 1194649)
        assert 0 < enclosure.rad() < 1e-45
    assert isinstance(smooth.ratio(V1, 3j, output="enclosure"), flint.acb)
