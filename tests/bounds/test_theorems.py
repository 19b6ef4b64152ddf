"""Each bound at its threshold, and its conclusion on vectors just past that."""

import itertools
import math
import random
import subprocess
import sys
from fractions import Fraction

import pytest
from mpmath import mp

from verified_maxcon import InputError, LimitError, bounds

from ..smooth import plain

HAIR = Fraction(1, 10**60)
STEP = Fraction(1, 10**6)


def assert_threshold(holds, threshold, *arguments, **options):
    verdicts = [holds(threshold + shift, *arguments, **options) for shift in (-HAIR, 0, HAIR)]
    assert verdicts == [False, False, True]


def test_thresholds_of_v1_and_v2():
    assert_threshold(bounds.logsumexp_holds, 3, 7, multiplicity=1)
    assert_threshold(bounds.logsumexp_holds, 6, 11, multiplicity=5)
    assert_threshold(bounds.ratio_holds, 6, 7, multiplicity=1)
    assert_threshold(bounds.multiplicity_holds, 6, 7, multiplicity=1)
    assert_threshold(bounds.multiplicity_holds, 6, 11, multiplicity=5)
    assert bounds.ratio_base(11, multiplicity=5, step=STEP) == Fraction("2.718282")
    assert not bounds.ratio_holds(mp.e, 11, multiplicity=5)
    assert bounds.ratio_holds(mp.pi, 11, multiplicity=5)


@pytest.mark.parametrize(("n", "mu"), [(10, 2), (105, 7), (1081, 23), (10153, 71), (100576, 224)])
def test_table_of_equal_bounds(n, mu):
    for holds in (bounds.logsumexp_holds, bounds.ratio_holds):
        assert_threshold(holds, Fraction(n - mu, mu), n, multiplicity=mu)


@pytest.mark.parametrize("n", [1, 2, 4, 5, 10, 1000, 10**12 + 1])
def test_worst_cases_for_integers(n):
    assert_threshold(bounds.logsumexp_holds, n, n)
    assert_threshold(bounds.multiplicity_holds, n, n)
    assert bounds.logsumexp_base(n) == bounds.multiplicity_base(n) == n + 1
    assert bounds.ratio_base(n) == max(3, n) >= bounds.difference_base(n, "1.001")
    t = bounds.sharp_base(n)
    assert t * t > n - 1 and (t == 2 or (t - 1) ** 2 <= n - 1)
    assert bounds.sharp_holds(t, n) and not bounds.sharp_holds(t - 1, n)


def test_example_6_3_needs_the_sharper_bound():
    assert bounds.difference_holds(6, 4, mp.e) and not bounds.difference_holds(2, 4, "1.05")
    assert bounds.sharp_holds(2, 4)


def test_exact_ties_between_radicals():
    assert_threshold(bounds.logsumexp_holds, 27, 3, delta="1/3")
    assert_threshold(bounds.logsumexp_holds, 9, 7, delta="1/2", multiplicity=1, gap="1/2")
    assert_threshold(bounds.ratio_holds, 100, 21, gap="1/2")
    assert_threshold(bounds.pnorm_holds, Fraction(1, 2), 3, delta=8)
    # At t = mu only the term 1/t^gap is left to decide.
    assert not bounds.logsumexp_holds(3, 5, multiplicity=3, gap=10**40)
    assert bounds.logsumexp_holds(3 + HAIR, 5, multiplicity=3, gap=10**40)
    assert not bounds.pnorm_holds(2, 5, delta=1, multiplicity=4, gap=10**9)
    with pytest.raises(LimitError):
        bounds.logsumexp_holds(mp.phi, 2, multiplicity=1)


def cases(seed, integers):
    """Yield vectors, with what a caller may know of them.

    Many are the worst case for their multiplicity and gap.
    """
    rng = random.Random(seed)
    for _ in range(120):
        gap = rng.randint(1, 3) if integers else Fraction(rng.randint(2, 30), 10)
        spread = rng.choice([0, 0, 1, 2]) if integers else Fraction(rng.choice([0, 0, 1, 7]), 5)
        mu = rng.randint(1, 5)
        others = rng.choice([0, 1, 3, 30])
        v = [10] * mu + [
            10 - gap - spread * rng.randint(1 - rng.randrange(2), 1) for _ in range(others)
        ]
        known = {
            "delta": rng.choice([1, Fraction(1, 10), Fraction(5, 2)]),
            "multiplicity": rng.choice([mu, None]),
            "gap": rng.choice([gap, 1 if integers else 0]),
        }
        yield v, known


def just_past(name, *arguments, **options):
    search = getattr(bounds, "pnorm_exponent" if name == "pnorm" else f"{name}_base")
    holds = getattr(bounds, f"{name}_holds")
    t = search(*arguments, **options, step=STEP)
    assert holds(t, *arguments, **options)
    assert t == STEP or not holds(t - max(STEP, t / 2**62), *arguments, **options)
    return t


@pytest.fixture
def many_digits():
    with mp.workdps(100):
        yield


def assert_error_below(error, delta):
    assert -1e-90 < error < plain.number(delta)


@pytest.mark.usefixtures("many_digits")
class TestConclusionsJustPastTheBound:
    def test_logsumexp(self):
        for v, known in cases(1, integers=False):
            t = just_past("logsumexp", len(v), **known)
            assert_error_below(plain.logsumexp(v, t) - 10, known["delta"])

    def test_ratio(self):
        for v, known in cases(2, integers=False):
            assert_error_below(
                10 - plain.ratio(v, just_past("ratio", len(v), **known)), known["delta"]
            )

    def test_sharp(self):
        for v, known in cases(3, integers=True):
            t = just_past("sharp", len(v), **known)
            assert_error_below(10 - plain.ratio(v, t), known["delta"])
            assert plain.ratio(v, t) - 1e-90 < plain.difference(v, t, "1.05") < 10 + mp.mpf(1e-90)

    @pytest.mark.parametrize("alpha", ["1.01", 50, "1/3"])
    def test_difference(self, alpha):
        for v, known in cases(alpha, integers=False):
            t = just_past("difference", len(v), alpha, **known)
            assert_error_below(10 - plain.difference(v, t, alpha), known["delta"])

    @pytest.mark.parametrize(
        ("scale", "maximum"), [(1, 10), (Fraction(1, 10), 1), (Fraction(1, 50), "1/4")]
    )
    def test_pnorm(self, scale, maximum):
        for v, known in cases(5, integers=False):
            known |= {"delta": known["delta"] * scale, "gap": known["gap"] * scale}
            p = just_past("pnorm", len(v), maximum=maximum, **known)
            assert_error_below(
                plain.pnorm([x * scale for x in v], p) - plain.number(10 * scale), known["delta"]
            )

    def test_multiplicity(self):
        for v, known in cases(6, integers=True):
            t = Fraction(just_past("multiplicity", len(v), **known))
            estimate = sum(t ** (x - 10) for x in v)
            assert estimate < t and 0 <= estimate - v.count(10) < known["delta"]


def test_the_sharper_bound_cannot_be_lowered():
    # With nine entries 2 below the maximum and t = 3, M - R is exactly 1.
    assert Fraction(2 * 9, 3**2) / (1 + Fraction(9, 3**2)) == 1
    assert_threshold(bounds.sharp_holds, 3, 10)


def test_huge_bases():
    t = bounds.logsumexp_base(1000, delta="0.001")
    assert 1000**1000 < t < 1000**1000 + 1000**1000 // 2**62
    with pytest.raises(LimitError, match="100,000 digits"):
        bounds.logsumexp_base(1000, delta=1e-9)
    assert bounds.pnorm_exponent(1000, delta="1e-9") == math.ceil(math.log(1000) / math.log1p(1e-9))


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: bounds.logsumexp_holds(0, 3), "t must be positive"),
        (lambda: bounds.ratio_holds(5, 3, delta=0), "delta must be positive"),
        (lambda: bounds.ratio_base(3, gap=-1), "gap must be at least 0"),
        (lambda: bounds.ratio_base(3, multiplicity=4), "at most the number of terms"),
        (lambda: bounds.ratio_base(2.5), "terms must be a whole number"),
        (lambda: bounds.ratio_base(3, step=0), "step must be positive"),
        (lambda: bounds.difference_holds(5, 3, 1), "alpha must not be 1"),
        (lambda: bounds.sharp_base(3, gap="1/2"), "needs integer entries"),
        (lambda: bounds.multiplicity_holds(5, 3, gap=0), "needs integer entries"),
        (lambda: bounds.pnorm_holds(5, 3, maximum=0), "maximum must be positive"),
    ],
)
def test_bad_input(call, message):
    with pytest.raises(InputError, match=message):
        call()


def test_no_t_up_to_one_proves_anything():
    for name, t in itertools.product(["logsumexp", "ratio", "sharp", "multiplicity"], ["1/2", 1]):
        assert not getattr(bounds, f"{name}_holds")(t, 1)


def test_the_bounds_of_the_convolution_need_neither_mpmath_nor_flint():
    script = (
        "import sys; from verified_maxcon import bounds as b;"
        "assert b.logsumexp_holds(b.logsumexp_base(9), 9) and b.sharp_holds(b.sharp_base(9), 9);"
        "assert 'mpmath' not in sys.modules and 'verified_maxcon.bounds.balls' not in sys.modules"
    )
    subprocess.run([sys.executable, "-c", script], check=True)
