"""Each operation on curves, against its definition and against the textbooks' closed forms."""

import operator
import random
from fractions import Fraction

import pytest

import verified_maxcon as vm
from verified_maxcon import netcalc as nc
from verified_maxcon.netcalc import Curve
from verified_maxcon.netcalc.continuous import algebra

from . import definitions
from .definitions import AT_A_TIME, DEVIATIONS, INF

FUNCTIONS = {
    "curve_minimum": nc.minimum,
    "curve_maximum": nc.maximum,
    "curve_sum": operator.add,
    "curve_convolve": nc.convolve,
    "curve_deconvolve": nc.deconvolve,
    "curve_left_over": nc.left_over,
    "horizontal_deviation": nc.horizontal_deviation,
    "vertical_deviation": nc.vertical_deviation,
}
ZERO = Curve([(0, 0, 0, 0)])
ALWAYS_INFINITE = Curve([(0, INF, INF, 0)])


def answered(operation, seeds):
    """Yield random pairs with their results. Only infinite values may be a reason to refuse one."""
    for seed in range(seeds):
        rng = random.Random(seed)
        f, g = definitions.random_pair(rng, operation)
        try:
            result = FUNCTIONS[operation](Curve(*f), Curve(*g))
        except vm.InputError:
            assert any(INF in row for row in (*f.breakpoints, *g.breakpoints))
        else:
            assert result.checked
            assert result.certificate.operation == operation
            yield rng, f, g, result


@pytest.mark.parametrize("operation", AT_A_TIME)
def test_a_resulting_curve_is_its_definition(operation):
    results = list(answered(operation, 50))
    assert len(results) > 40
    for rng, f, g, result in results:
        jump = rng.choice(result.breakpoints).time
        late_jump = result.breakpoints[-1].time + 5 * (result.period or 3)
        anywhere = Fraction(rng.randrange(400), 37)
        for time in 0, jump, jump + Fraction(1, 10**6), anywhere, late_jump:
            assert result(time) == AT_A_TIME[operation](f, g, time), (f, g, time)


@pytest.mark.parametrize("operation", ["curve_minimum", "curve_maximum", "curve_deconvolve"])
def test_a_result_is_right_a_thousand_units_later(operation):
    for _, f, g, result in answered(operation, 12):
        assert result(1001) == AT_A_TIME[operation](f, g, 1001)


@pytest.mark.parametrize("operation", DEVIATIONS)
def test_a_deviation_is_its_definition(operation):
    values = set()
    for _, f, g, result in answered(operation, 150):
        assert result.value == DEVIATIONS[operation](f, g), (f, g)
        values.add(result.value)
    assert len(values) > 15
    assert INF in values


@pytest.mark.parametrize(
    ("r", "b", "R", "T"),
    [(0, 2, 2, 2), (1, 12, 3, 4), (3, 5, 3, 0), (Fraction(1, 3), 10**20, 7, Fraction(1, 10**9))],
)
def test_a_token_bucket_through_a_rate_latency_server(r, b, R, T):
    arrivals = Curve.token_bucket(r, b)
    service = Curve.rate_latency(R, T)
    assert nc.horizontal_deviation(arrivals, service).value == T + Fraction(b, R)
    assert nc.vertical_deviation(arrivals, service).value == b + r * T
    assert nc.deconvolve(arrivals, service) == Curve([(0, b + r * T, b + r * T, r)])
    if r < R:
        latency = Fraction(b + R * T) / (R - r)
        assert nc.left_over(service, arrivals) == Curve.rate_latency(R - r, latency)


def test_servers_in_tandem():
    first = nc.convolve(Curve.rate_latency(5, 1), Curve.rate_latency(3, "1/2"))
    assert first == Curve.rate_latency(3, "3/2")
    assert nc.convolve(first, Curve.pure_delay(2)) == Curve.rate_latency(3, "7/2")
    assert nc.convolve(Curve.pure_delay(1), Curve.pure_delay(2)) == Curve.pure_delay(3)


def test_equal_rates():
    early = Curve.rate_latency(5, 10)
    late = Curve.rate_latency(5, 20)
    assert nc.horizontal_deviation(early, late).value == 10
    assert nc.vertical_deviation(early, late).value == 50
    assert nc.horizontal_deviation(late, early).value == 0


@pytest.mark.parametrize("service", [Curve.rate_latency("0.999999", 0), ZERO])
def test_an_overloaded_server_has_no_bound(service):
    arrivals = Curve.staircase(2, 2)
    assert nc.horizontal_deviation(arrivals, service).value == INF
    assert nc.vertical_deviation(arrivals, service).value == INF
    assert nc.deconvolve(arrivals, service) == ALWAYS_INFINITE


def test_a_server_that_stops_never_serves_the_rest():
    arrivals = Curve.token_bucket(0, 5)
    assert nc.horizontal_deviation(arrivals, ZERO).value == INF
    assert nc.vertical_deviation(arrivals, ZERO).value == 5
    assert nc.horizontal_deviation(arrivals, Curve([(0, 0, 0, 1), (5, 5, 5, 0)])).value == 5


def test_a_long_wait_or_a_late_crossing_needs_no_long_horizon():
    slots = Curve([(0, 0, 0, 0)], 0, 1, 1)  # floor(t)
    assert nc.horizontal_deviation(Curve.token_bucket(0, 10**15), slots).value == 10**15
    crossing = nc.minimum(Curve.token_bucket(2, 0), Curve.token_bucket(1, 10**15))
    assert crossing == Curve([(0, 0, 0, 2), (10**15, 2 * 10**15, 2 * 10**15, 1)])


def test_flows_add_up_with_sum():
    flows = [Curve.token_bucket(rate, 2 * rate) for rate in (1, 2, 3)]
    assert sum(flows) == Curve.token_bucket(6, 12)
    assert (flows[0] + 0.5)(0) == Fraction(1, 2)
    with pytest.raises(TypeError):
        flows[0] + [1, 2]


def test_checking_can_be_left_for_later():
    result = nc.convolve(Curve.staircase(1, 2), Curve.rate_latency(1, 1), check=False)
    assert not result.checked
    assert vm.check(result).operation == "curve_convolve"
    assert result.checked


def test_a_deviation_from_floats_is_exact_and_shows_as_a_decimal():
    delay = nc.horizontal_deviation(Curve.token_bucket(1, 0.1), Curve.rate_latency(2, 1))
    assert delay.value == 1 + Fraction(0.1) / 2
    assert repr(delay) == "<horizontal_deviation: 1.05, rounded>"


def test_a_wrong_answer_of_the_solver_is_never_returned(monkeypatch):
    monkeypatch.setattr(algebra, "vertical_deviation", lambda f, g: 15)
    with pytest.raises(vm.InternalError):
        nc.vertical_deviation(Curve.token_bucket(1, 12), Curve.rate_latency(3, 4))


HOLES = Curve([(0, 0, 0, 0), (1, INF, INF, 0)], 0, 2, 0)
HOLES_BUT_ONE = Curve([(0, INF, INF, 0), (1, 0, INF, 0), (2, 0, INF, 0)], 2, 2, 0)
EARLY_HOLE = Curve([(0, 0, INF, 0), (1, 0, 0, 0)])


@pytest.mark.parametrize(
    ("function", "f", "g", "cause"),
    [
        (nc.vertical_deviation, Curve.pure_delay(1), Curve.pure_delay(2), "inf - inf.* time 2"),
        (nc.deconvolve, Curve.pure_delay(2), Curve.pure_delay(1), "inf - inf"),
        (nc.deconvolve, EARLY_HOLE, EARLY_HOLE, "inf - inf"),
        (nc.left_over, Curve.pure_delay(2), HOLES, "inf - inf.* time 3"),
        (nc.deconvolve, ZERO, ALWAYS_INFINITE, "would be -inf"),
        (nc.vertical_deviation, ZERO, ALWAYS_INFINITE, "would be -inf"),
        (nc.minimum, HOLES, Curve.token_bucket(1, 0), "two different rates"),
        (nc.convolve, HOLES_BUT_ONE, Curve([(0, 0, INF, 0)], 0, 2, 1), "two different rates"),
        (nc.horizontal_deviation, ZERO, Curve([(0, 0, 0, 1)], 0, 2, 1), "g decreases at time 2"),
        (nc.convolve, ZERO, [0, 1], "g must be a Curve"),
        (nc.deconvolve, ZERO, [0, 1], "two Curves or two vectors"),
        (nc.delay, ZERO, ZERO, "use horizontal_deviation"),
    ],
)
def test_bad_input_names_its_cause(function, f, g, cause):
    with pytest.raises(vm.InputError, match=cause):
        function(f, g)


def test_infinite_values_that_never_meet_are_no_error():
    assert nc.deconvolve(EARLY_HOLE, Curve([(0, 0, 0, 0), (1, INF, INF, 0)]))(1) == 0
