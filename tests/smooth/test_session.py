"""Life inside an mpmath session, and bad input."""

import math
from concurrent.futures import ThreadPoolExecutor

import flint
import gmpy2
import pytest
from mpmath import mp

from verified_maxcon import InputError, LimitError, smooth

from . import plain
from .plain import V1, V2


def test_diff_findroot_and_quad():
    mp.dps = 30
    slope = mp.diff(lambda t: smooth.logsumexp(V1, t) * mp.log(t), 3)
    assert mp.almosteq(3 * slope, mp.mpf(7108) / 1093)
    assert mp.almosteq(mp.diff(lambda t: smooth.power_sum([3], t), 1, 2, method="quad"), 6)
    assert mp.almosteq(mp.diff(lambda x: smooth.logsumexp([x, 1], 2), 1), 0.5)
    assert mp.almosteq(mp.findroot(lambda t: smooth.ratio([1, *[-1] * 9], t), 2), 3)
    assert mp.almosteq(mp.quad(lambda t: smooth.ratio(V1, t) / t, [1, 2]), mp.log(mp.mpf(254) / 7))


def test_quad_over_every_t():
    assert mp.almosteq(
        mp.quad(lambda u: smooth.cumulant(V1, mp.exp(u), 2), [-mp.inf, 0, mp.inf]), 6, 1e-10
    )


def test_plot_skips_the_points_outside_the_domain():
    axes = pytest.importorskip("matplotlib.figure").Figure().add_subplot()
    mp.plot(lambda t: smooth.logsumexp(V1, t), [0, 4], points=8, axes=axes)
    drawn = {float(t): float(y) for line in axes.lines for t, y in line.get_xydata()}
    assert drawn.keys() >= {0.5, 1.5, 3} and not drawn.keys() & {0, 1}
    assert drawn[3] == pytest.approx(math.log(3279, 3))


def test_precision_is_left_as_it_was_also_with_threads_and_errors():
    def work(index):
        with pytest.raises(LimitError):
            smooth.coefficients(V1, 10**6)
        return smooth.ratio(V2, 2 + index, 6), smooth.cauchy(V2, nodes=index + 1)

    mp.prec = 201
    with flint.ctx.workprec(77):
        before = flint.ctx.cap
        with ThreadPoolExecutor(4) as pool:
            results = list(pool.map(work, range(40)))
        assert (mp.prec, flint.ctx.prec, flint.ctx.cap) == (201, 77, before)
    for index, (value, _) in enumerate(results):
        plain.assert_last_place(value, plain.ratio, V2, 2 + index, 6)


def test_a_complex_t_does_not_depend_on_gmpy2s_range():
    t = gmpy2.mpc(1024, 2**-20)
    with gmpy2.context(precision=2, emin=-8, emax=8):
        assert smooth.power_sum([1], t) == mp.mpc(1024, 2**-20)


def test_minus_infinity_counts_for_nothing():
    for t in (3, 0.5):
        assert smooth.ratio([-math.inf, *V1], t) == smooth.ratio(V1, t)
    assert smooth.pnorm([3, -math.inf, 4], 2) == 5
    assert smooth.cauchy_error([-math.inf, 1, 0], nodes=4) == smooth.cauchy_error([1, 0], nodes=4)
    assert (smooth.power_sum([-math.inf], 2), smooth.logsumexp([-math.inf], 2)) == (0, mp.ninf)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: smooth.power_sum(V1, 0), "t must be positive"),
        (lambda: smooth.ratio(V1, -2), "t must be positive"),
        (lambda: smooth.ratio(V1, 0j), "t must not be 0"),
        (lambda: smooth.ratio(V1, mp.inf), "t must be finite"),
        (lambda: smooth.ratio(V1, mp.nan), "NaN"),
        (lambda: smooth.logsumexp(V1, 1), "divides by log t"),
        (lambda: smooth.logsumexp(V1, 1 + 0j), "divides by log t"),
        (lambda: smooth.multiplicity(V1, 1.0), "divides by log t"),
        (lambda: smooth.convolve(V1, V1, 1), "divides by log t"),
        (lambda: smooth.convolve(V1, V1, 2j), "complex"),
        (lambda: smooth.convolve(V1, V1, 2, output="exact"), "maxcon"),
        (lambda: smooth.difference(V1, 2, 1), "alpha must not be 1"),
        (lambda: smooth.difference(V1, 2, -1), "alpha must be positive"),
        (lambda: smooth.ratio(V1, 2, 0), "k must be a whole number of at least 1"),
        (lambda: smooth.cumulant(V1, 2, 1.5), "k must be a whole number"),
        (lambda: smooth.pnorm([1, -1], 2), "at least 0"),
        (lambda: smooth.pnorm([1], 0), "p must be positive"),
        (lambda: smooth.cauchy([1, 0.5]), "needs integer entries"),
        (lambda: smooth.cauchy(V1, radius=0), "radius must be positive"),
        (lambda: smooth.cauchy(V1, nodes=0), "nodes must be"),
        (lambda: smooth.multiplicity([mp.e], 2), "needs integer entries"),
        (lambda: smooth.coefficients(["1/2"], 2), "needs integer entries"),
        (lambda: smooth.second_gap([2, 2], 3), "constant"),
        (lambda: smooth.accelerated([2, -math.inf], 3), "constant"),
        (lambda: smooth.ratio([], 2), "empty"),
        (lambda: smooth.ratio([-math.inf], 2), "at least one finite entry"),
        (lambda: smooth.ratio([math.inf], 2), "not allowed"),
        (lambda: smooth.ratio([mp.mertens], 2), "round it first"),
        (lambda: smooth.ratio(V1, mp.e, output="exact"), "rational"),
        (lambda: smooth.ratio(V1, 2, output="ball"), "output must be"),
        (lambda: smooth.ratios_from_cumulants([1, -math.inf]), "finite"),
    ],
)
def test_bad_input(call, message):
    with pytest.raises(InputError, match=message):
        call()


@pytest.mark.parametrize(
    "call",
    [
        lambda: smooth.ratio(V1, 2, 10**9),
        lambda: smooth.ratio(range(10**5), 2, 1000),
        lambda: smooth.power_sum([10**9], 3, output="exact"),
        lambda: smooth.ratio([0, 1, 10**9], 3, output="exact"),
        lambda: smooth.ratio([x**5 for x in range(300)], 3, 50, output="exact"),
        lambda: smooth.pnorm([2, 3], 10**9, output="exact"),
        lambda: smooth.cauchy(V1, nodes=10**9),
        lambda: smooth.cauchy(V1, 1000, nodes=10**5),
        lambda: smooth.conversion_matrix(10**6),
    ],
)
def test_limits(call):
    with pytest.raises(LimitError, match="limit"):
        call()
