"""Where a message names a remedy, following it succeeds. See also tests/test_advice.py."""

import math

import pytest

import verified_maxcon as vm
from verified_maxcon import netcalc as nc
from verified_maxcon.netcalc import Curve

from .continuous.test_operations import FUNCTIONS

pytestmark = pytest.mark.filterwarnings("error::verified_maxcon.netcalc.CurveWarning")

ARRIVALS = Curve.token_bucket(1, 5)
SERVICE = Curve.rate_latency(3, 1)


@pytest.mark.parametrize("function", FUNCTIONS.values(), ids=FUNCTIONS)
def test_an_enormous_common_period(function):
    arrivals = Curve.staircase(1, 0.3)
    service = Curve.staircase(1, 0.1)
    with pytest.raises(vm.LimitError, match=r"needs [\d,]{15,} pieces.*round periods safely"):
        function(arrivals, service)
    assert function(Curve.staircase(1, "0.3"), Curve.staircase(1, "0.1")).checked
    assert function(Curve.staircase(1, "1/4"), Curve.staircase(1, "1/8")).checked
    assert function(arrivals.token_bucket_above(), service).checked
    assert function(arrivals, service.rate_latency_below()).checked


@pytest.mark.parametrize("deviation", [nc.horizontal_deviation, nc.vertical_deviation])
def test_the_advised_rounding_never_lowers_a_bound(deviation):
    arrivals = Curve.staircase(7, "3.1")
    service = Curve.staircase(2, "0.7")
    bound = deviation(arrivals, service).value
    assert bound <= deviation(Curve.staircase(7, 3), Curve.staircase(2, "0.75")).value < math.inf
    assert bound <= deviation(arrivals.token_bucket_above(), service.rate_latency_below()).value


def test_too_many_pairs_or_a_late_crossing_work_as_lines():
    flow = Curve.from_trace(range(3000), [1] * 3000)
    far_above = Curve.token_bucket(1, 10**15)
    for function, f, g in (nc.convolve, flow, flow), (nc.minimum, far_above, Curve.staircase(2, 1)):
        with pytest.raises(vm.LimitError, match="token_bucket_above"):
            function(f, g)
        assert function(f.token_bucket_above(), g.rate_latency_below()).checked


@pytest.mark.parametrize("function", [nc.delay, nc.backlog, nc.output_bounds, nc.deconvolve])
def test_a_curve_works_as_samples(function):
    with pytest.raises(vm.InputError, match=r"curve\.sample"):
        function(ARRIVALS, SERVICE.sample(30))
    assert function(ARRIVALS.sample(20), SERVICE.sample(30)).certificate


def test_the_functions_that_are_advised_for_curves_take_them():
    with pytest.raises(vm.InputError) as refusal:
        nc.delay(ARRIVALS, SERVICE)
    names = str(refusal.value).partition("for all time use ")[2].replace(" or", ",").split(", ")
    assert len(names) == 4
    assert all(getattr(nc, name)(ARRIVALS, SERVICE).checked for name in names)


def test_a_list_works_once_it_is_made_a_curve():
    with pytest.raises(vm.InputError, match=r"Curve\.from_trace"):
        nc.vertical_deviation([4, 1], SERVICE)
    for flow in Curve([(0, 0, 4, 0), (1, 4, 5, 0)]), Curve.from_trace([0, 1], [4, 1]):
        assert nc.vertical_deviation(flow, SERVICE).value == 5


def test_a_repetition_works_with_both_a_period_and_an_increment():
    step = [(0, 0, 3, 0)]
    with pytest.raises(vm.InputError, match="needs an increment"):
        Curve(step, period=2)
    with pytest.raises(vm.InputError, match="need a period"):
        Curve(step, increment=3)
    assert Curve(step, period=2, increment=3) == Curve.staircase(3, 2)


def test_a_packet_with_no_size_is_left_out_or_given_one():
    with pytest.raises(vm.InputError, match="leave that packet out, or give it a number"):
        Curve.from_trace([0, 1, 2], [4, None, 1])
    assert Curve.from_trace([0, 2], [4, 1]) == Curve.from_trace([0, 1, 2], [4, 0, 1])


def test_a_huge_curve_is_drawn_in_larger_units():
    with pytest.raises(vm.InputError, match="use larger units"):
        Curve.token_bucket(10**400, 10**400).plot()
    assert Curve.token_bucket(1, 1).plot().has_data()


@pytest.mark.parametrize("function", [nc.delay, nc.backlog, nc.output_bounds])
def test_a_service_works_once_it_is_sampled_as_far_as_the_arrivals(function):
    with pytest.raises(vm.InputError, match="at least as far as the arrivals"):
        function(ARRIVALS.sample(20), SERVICE.sample(19))
    assert function(ARRIVALS.sample(20), SERVICE.sample(20)).certificate


def test_arrivals_that_start_at_0_and_services_in_order_bring_no_warning():
    least = [0, 0, 2]
    greatest = [0, 3, 6]
    with pytest.warns(nc.CurveWarning, match="start the curve at 0"):
        nc.output_bounds([5, 5], least, greatest)
    with pytest.warns(nc.CurveWarning, match="swapped"):
        nc.output_bounds([0, 5, 5], greatest, least)
    assert nc.output_bounds([0, 5, 5], least, greatest).upper == [0, 3, 5]
