"""Each test provokes a message that names a remedy, and then follows the remedy."""

import math
import re
from fractions import Fraction

import mpmath
import numpy as np
import pytest

import verified_maxcon as vm
from verified_maxcon import netcalc, smooth

MASKED = np.ma.array([0, 2, 3], mask=[0, 1, 0])


def refusal(function, *arguments, **keywords):
    with pytest.raises(vm.MaxconError) as caught:
        function(*arguments, **keywords)
    return str(caught.value)


def working_value(message, keyword):
    """Return the value in "keyword = value works"."""
    return Fraction(re.search(rf"{keyword} = (\S+) works", message)[1])


@pytest.mark.filterwarnings("ignore::verified_maxcon.netcalc.CurveWarning")
@pytest.mark.parametrize("bad", [MASKED, [0, None, 3], [0, math.inf, 3], [0, -math.inf, 3]])
@pytest.mark.parametrize(
    "operation",
    [
        lambda v: vm.maxcon(v, [1]),
        lambda v: vm.mincon(v, [1]),
        lambda v: vm.maxcon_all([v, [1]]),
        lambda v: vm.maxcon_nd([v], [[1]]),
        lambda v: vm.morphology.grey_erosion([v], size=2),
        lambda v: netcalc.Curve.from_trace([0, 1, 2], v),
        vm.certify_max,
        vm.max_subsums,
        vm.min_subsums,
        lambda v: netcalc.deconvolve(v, [0, 1, 2]),
        lambda v: netcalc.deconvolve([0, 1, 2], v),
        lambda v: netcalc.delay(v, [0, 1, 9]),
        lambda v: netcalc.backlog([0, 1, 2], v),
        netcalc.arrival_curve,
        lambda v: netcalc.arrival_curve(v, increments=True),
        netcalc.subadditive_closure,
        lambda v: netcalc.tandem([v]),
        lambda v: smooth.logsumexp(v, 2),
        smooth.ratios_from_cumulants,
        vm.tropical.newton_polygon,
    ],
)
def test_an_infinity_is_advised_only_where_it_is_accepted(operation, bad):
    try:
        operation(bad)
    except vm.InputError as error:
        advice = str(error).partition(";")[2] or str(error).partition("(where")[2]
    else:
        return  # this infinity is the operation's own
    assert "infinity" not in advice
    for infinity in re.findall("[+-]inf", advice):
        operation(MASKED.astype(object).filled(float(infinity)))
    operation(MASKED.filled(2))


@pytest.mark.parametrize(
    ("keywords", "name"),
    [
        ({"t": 2}, "t"),
        ({"method": "difference", "t": 1}, "t"),
        ({"t": 2, "alpha": "1/7"}, "t"),
    ],
)
def test_a_base_that_is_said_to_work_does(keywords, name):
    a, b = [3, 1, 2, 4, 1, 2], [5, 3, 0, 4]
    value = working_value(refusal(vm.maxcon, a, b, **keywords), name)
    assert vm.maxcon(a, b, **keywords | {name: value}).values == [8, 6, 7, 9, 7, 7, 8, 5, 6]


@pytest.mark.parametrize(
    ("v", "keywords"),
    [
        ([1, 7, 3], {"t": 2}),
        ([1, 7, 3], {"method": "ratio", "t": 1}),
        ([1, 7, 3], {"method": "difference", "t": 2, "alpha": "1e-199"}),
        ([1, 7, 3] * 50, {"method": "difference", "t": 2, "alpha": "1e-199"}),
        ([1, 7, 3], {"method": "pnorm", "p": 1}),
        ([1, 10**200 - 1, 3], {"method": "pnorm", "p": 1}),
        ([1, 7, 3], {"method": "cauchy", "radius": 1}),
        ([1, 7, 3], {"method": "cauchy", "radius": 1, "nodes": 1}),
        ([1, 7, 3], {"method": "cauchy", "nodes": 1}),
        ([1, 7, 3], {"method": "cauchy", "radius": "0.16666666", "nodes": 1}),
        ([1, 7, 3], {"method": "cauchy", "radius": "0.16666666"}),
    ],
)
def test_parameters_that_certify_max_says_work_do(v, keywords):
    message = refusal(vm.certify_max, v, **keywords)
    advised = dict(re.findall(r"(\w+) = (\S+?)(?= works| work$| and )", message.partition("; ")[2]))
    if "leave it out" in message:
        advised = {message.partition(" ")[0]: None}
    assert advised
    assert vm.certify_max(v, **keywords | advised).value == max(v)


def test_a_forced_product_that_is_too_large_works_unforced():
    a = [0, 10**12, 5]
    assert 'use method="auto"' in refusal(vm.maxcon, a, a, method="lse")
    assert vm.maxcon(a, a, method="auto").values == [0, 10**12, 2 * 10**12, 10**12 + 5, 10]


def test_a_negative_entry_works_with_the_p_norm_once_shifted():
    assert "shift them, or use another" in refusal(vm.certify_max, [-2, 1], "pnorm")
    assert vm.certify_max([0, 3], "pnorm").value == 3
    assert vm.certify_max([-2, 1]).value == 1


def test_a_constant_works_once_rounded():
    assert "with mpf()" in refusal(vm.maxcon, [mpmath.pi], [0])
    with mpmath.workprec(53):
        assert vm.maxcon([mpmath.mpf(mpmath.pi)], [0]).values == [Fraction(math.pi)]


def test_an_irrational_value_has_an_enclosure():
    assert 'output="enclosure"' in refusal(smooth.logsumexp, [0, 1], 2, output="exact")
    assert 1.58 < smooth.logsumexp([0, 1], 2, output="enclosure") < 1.59  # log2(3)


def test_a_radius_just_below_the_advised_one_works():
    v = [3] + [2] * 10 + [0]
    message = refusal(smooth.cauchy, v, radius="1/2")
    advised = Fraction(re.search(r"use one below (\S+),", message)[1])
    assert smooth.cauchy(v, radius=advised * Fraction(99, 100)) == 3
    assert smooth.cauchy(v) == 3


def test_a_base_past_the_limit_is_found_with_a_greater_delta():
    assert "raise delta" in refusal(vm.bounds.logsumexp_base, 10, delta="1e-6", gap=0)
    assert vm.bounds.logsumexp_base(10, delta="1/2", gap=0) == 101  # t**delta > N


def test_an_unknown_delay_is_known_once_the_service_is_sampled_further():
    with pytest.warns(netcalc.CurveWarning, match="sample the service further"):
        netcalc.delay([0, 6, 7], netcalc.rate_latency(3, 1, 3))
    assert netcalc.delay([0, 6, 7], netcalc.rate_latency(3, 1, 6)).value == 2


def test_a_trace_of_amounts_works_as_increments():
    with pytest.warns(netcalc.CurveWarning, match="increments=True"):
        netcalc.arrival_curve([4, 0, 2])
    assert netcalc.arrival_curve([4, 0, 2], increments=True).values == [0, 4, 4, 6]
