import itertools
import math
import warnings
from fractions import Fraction

import numpy as np
import pytest

import verified_maxcon as vm
from tests.reference import INF, double_loop, seeded
from verified_maxcon import netcalc

pytestmark = pytest.mark.filterwarnings("ignore::verified_maxcon.netcalc.CurveWarning")

# The coefficients of the arrivals in the paper's Section 6.2, from the constant term up.
FIT_TEXT = "0 1.6738 -0.7492 -0.08694 0.1085 -0.01101 -0.001579 0.0002085"
FIT = [Fraction(text) for text in FIT_TEXT.split()]


def curve(rng, length, *, infinite=False):
    """Return a random cumulative curve. Some decrease, start above 0, or end in infinities."""
    least = rng.choice([0, 0, 0, -4])
    unit = rng.choice([1, 1, Fraction(1, 4), 2**61])
    steps = [rng.choice([0, 0, 0, 3])]
    steps += [rng.randint(least, rng.choice([2, 9])) for _ in range(length - 1)]
    values = [total * unit for total in itertools.accumulate(steps)]
    end = rng.randint(1, length) if infinite and rng.random() < 0.2 else length
    return values[:end] + [INF] * (length - end)


def cases(count=120):
    for rng in seeded(count):
        n = rng.randint(1, 20)
        yield rng, curve(rng, n), curve(rng, n + rng.choice([0, 0, 25]), infinite=True)


def least_served(arrivals, service, time):
    def at(values, index):
        return values[min(index, len(values) - 1)]

    return min(
        at(service, time), *(at(arrivals, s) + at(service, time - s) for s in range(time + 1))
    )


def test_output_bounds():
    for rng, arrivals, least in cases():
        most = curve(rng, len(least), infinite=True)
        result = netcalc.output_bounds(arrivals, least, most)
        assert result.lower == double_loop(arrivals, least, min)[: len(arrivals)]
        assert result.upper == double_loop(arrivals, most, min)[: len(arrivals)]
        assert netcalc.output_bounds(arrivals, least).upper == arrivals
        vm.check(result.certificate, inputs=[arrivals, least, most])


def test_backlog():
    for _, arrivals, service in cases():
        waiting = [
            max(0, amount - least_served(arrivals, service, time))
            for time, amount in enumerate(arrivals)
        ]
        result = netcalc.backlog(arrivals, service)
        assert (result.value, result.time) == (max(waiting), waiting.index(max(waiting)))
        assert result.value >= max(
            amount - served for amount, served in zip(arrivals, service, strict=False)
        )
        vm.check(result.certificate, inputs=[arrivals, service])


def test_delay():
    for _, arrivals, service in cases():
        served = [least_served(arrivals, service, time) for time in range(3 * len(service))]
        waits = [
            next((d for d, left in enumerate(served[t:]) if left >= x), INF)
            for t, x in enumerate(arrivals)
        ]
        result = netcalc.delay(arrivals, service)
        assert (result.value, result.time) == (max(waits), waits.index(max(waits)))
        vm.check(result.certificate, inputs=[arrivals, service])


def test_deconvolve_and_arrival_curve():
    for rng, f, g in cases():
        g = g[: rng.randint(1, len(g))]
        for result, other in (netcalc.deconvolve(f, g), g), (netcalc.arrival_curve(f), f):
            assert result.values == [
                max(x - y for x, y in zip(f[k:], other, strict=False)) for k in range(len(f))
            ]
            vm.check(result.certificate, inputs=[f, other])
        amounts = netcalc.arrival_curve(f, increments=True)
        assert amounts.values == [
            max(sum(f[s : s + k]) for s in range(len(f) - k + 1)) for k in range(len(f) + 1)
        ]
        vm.check(amounts.certificate, inputs=[f])


def test_closure():
    for _, _, f in cases():
        expected = [0]
        for time in range(1, len(f)):
            expected.append(min(expected[time - s] + f[s] for s in range(1, time + 1)))
        result = netcalc.subadditive_closure(f)
        assert result.values == expected
        vm.check(result.certificate, inputs=[f])


@pytest.mark.parametrize(
    ("rate", "burst", "speed", "latency"), [(1, 5, 3, 2), ("1/2", 12, 2, 7), (3, 10, 3, 1)]
)
def test_a_token_bucket_through_a_rate_latency_server(rate, burst, speed, latency):
    arrivals = netcalc.token_bucket(rate, burst, 60)
    service = netcalc.rate_latency(speed, latency, 90)
    rate = Fraction(rate)
    backlog = netcalc.backlog(arrivals, service)
    delay = netcalc.delay(arrivals, service)
    assert (backlog.value, backlog.time) == (burst + rate * latency, latency)
    assert (delay.value, delay.time) == (latency + math.ceil((burst + rate) / speed) - 1, 1)
    assert netcalc.deconvolve(arrivals, service).values[:40] == [
        burst + rate * (latency + k) for k in range(40)
    ]
    assert netcalc.subadditive_closure(arrivals).values == arrivals


def test_servers_in_tandem():
    result = netcalc.tandem(
        [netcalc.rate_latency(*server) for server in [(3, 2, 30), (2, 5, 25), (9, 1, 40)]]
    )
    assert result.values == [2 * max(0, time - 8) for time in range(25)]
    vm.check(result.certificate)


def test_a_step_scales_time():
    assert netcalc.rate_latency(2, "0.25", 4, step="0.2") == [
        0,
        0,
        Fraction(3, 10),
        Fraction(7, 10),
    ]
    assert netcalc.token_bucket(2, 1, 3, step="0.5") == [0, 2, 3]


def test_samples_that_end_too_soon_are_said_to():
    with pytest.warns(netcalc.CurveWarning, match="end before the service catches up"):
        assert netcalc.delay([0, 5, 10], [0, 1, 2]).value == INF
    with pytest.warns(netcalc.CurveWarning, match="end before the service catches up"):
        assert netcalc.backlog([0, 5, 10], [0, 1, 2]).value == 8
    for function in netcalc.delay, netcalc.backlog, netcalc.output_bounds:
        with pytest.raises(vm.InputError, match="at least as far"):
            function([0, 1, 2], [0, 9])


def staircase(height, period, length):
    return [height * -(-time // period) for time in range(length)]


def warnings_of(function, *curves):
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        function(*curves)
    return [(str(warning.message), warning.filename) for warning in caught]


@pytest.mark.parametrize("function", [netcalc.delay, netcalc.backlog, netcalc.deconvolve])
@pytest.mark.parametrize(
    ("rate", "overloaded"),
    [(1, False), ("3.99", False), (4, False), ("4.01", True), (5, True), (6, True)],
)
def test_a_warning_comes_exactly_when_the_flow_is_faster_than_the_server(
    function, rate, overloaded
):
    smooth_service = netcalc.rate_latency(4, 3, 160)
    for length in range(40, 46):  # the samples end at every phase of the staircases
        smooth_flow = netcalc.token_bucket(rate, 4, length)
        for curves in [
            (smooth_flow, smooth_service),
            (staircase(5 * Fraction(rate), 5, length), smooth_service),
            (smooth_flow, [24 * (time // 6) for time in range(160)]),
        ]:
            given = warnings_of(function, *curves)
            assert len(given) == overloaded
            assert all("still growing" in text and file == __file__ for text, file in given)


def test_a_burst_in_the_last_sample_is_a_worst_case_at_the_end():
    service = netcalc.rate_latency(3, 0, 20)
    for function in netcalc.delay, netcalc.backlog:
        assert warnings_of(function, [0, 0, 0, 0, 10], service)
        assert not warnings_of(function, [0, 10, 10, 10, 10], service)


def test_a_falling_delay_is_not_doubted_while_the_backlog_grows():
    curves = netcalc.token_bucket(1, 5, 8), netcalc.rate_latency(3, 10, 30)
    assert warnings_of(netcalc.backlog, *curves)
    assert not warnings_of(netcalc.delay, *curves)


def test_an_unknown_delay_is_not_shown_as_infinite():
    assert repr(netcalc.delay([0, 6, 7], [0, 0, 3])).startswith("<delay: unknown; the samples end")


def test_a_decreasing_curve_is_accepted_with_a_warning():
    with pytest.warns(netcalc.CurveWarning, match="arrivals decreases at time 2") as caught:
        assert netcalc.output_bounds([0, 2, 1], [0, 1, 2]).lower == [0, 1, 1]
    assert caught[0].filename == __file__


def test_an_amount_at_time_0():
    with pytest.warns(netcalc.CurveWarning, match="served already"):
        assert netcalc.output_bounds([5, 5], [0, 0]).lower == [5, 5]
    assert netcalc.backlog([5], [0, 2, 4, 6]).value == 5
    assert netcalc.delay([5], [0, 2, 4, 6]).value == 3


def test_the_papers_service_curves_are_swapped():
    with pytest.warns(netcalc.CurveWarning, match="swapped"):
        netcalc.output_bounds([0, 1, 2, 3, 4], [0, 1, 2, 3, 4], [0, 0, 0, 0, 1])


@pytest.mark.parametrize("n", [10, 100, 10**5])
def test_section_6_2_exactly(n):
    # In units that make every sample of the fitted curve an integer.
    unit = 10**7 * (n - 1) ** 7
    times = np.arange(n).astype(object) * 7
    arrivals = sum(
        int(c * 10**7) * times**power * (n - 1) ** (7 - power) for power, c in enumerate(FIT)
    )
    fast = times * (unit // (n - 1))
    slow = np.maximum(fast - 3 * unit, 0)
    result = netcalc.output_bounds(
        *([Fraction(x, unit) for x in samples] for samples in (arrivals, slow, fast))
    )
    # Through a constant rate, the convolution is a running minimum.
    assert [value * unit for value in result.upper] == (
        np.minimum.accumulate(arrivals - fast) + fast
    ).tolist()
    for k in range(0, n, 1 if n <= 100 else n // 25 + 1):
        assert result.lower[k] * unit == (arrivals[: k + 1] + slow[k::-1]).min()
    if n <= 100:
        vm.check(result.certificate)


@pytest.mark.parametrize(
    "call",
    [
        lambda: netcalc.backlog([0, INF], [0, 1]),
        lambda: netcalc.delay([0, 1], [INF, INF]),
        lambda: netcalc.deconvolve([0, 1], [INF, INF]),
        lambda: netcalc.subadditive_closure([-1, 2]),
        lambda: netcalc.token_bucket(-1, 1, 5),
        lambda: netcalc.rate_latency(1, 1, 0),
        lambda: netcalc.rate_latency(1, 1, 5, step=0),
    ],
)
def test_bad_input(call):
    with pytest.raises(vm.InputError):
        call()
