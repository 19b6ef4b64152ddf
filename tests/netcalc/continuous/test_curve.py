"""A curve as a value: what it evaluates to, its least form, how it shows, and what it refuses."""

import copy
import math
import pickle
import random
from fractions import Fraction

import numpy as np
import pytest

import verified_maxcon as vm
from verified_maxcon import figures
from verified_maxcon import netcalc as nc
from verified_maxcon.netcalc import Curve

from . import definitions
from .definitions import INF, Plain

TINY = Fraction(1, 1000)  # less than the distance between two times of a random curve


def test_values_and_limits_agree_with_the_description():
    for seed in range(150):
        rng = random.Random(seed)
        plain = definitions.random_curve(rng)
        curve = Curve(*plain)
        times = [*plain.times(12), Fraction(rng.randrange(10**4), 7), 10**30 + Fraction(1, 6)]
        for time in times:
            assert curve(time) == plain(time)
            assert curve.right_limit(time) == definitions.ends(plain, time, time + TINY)[0]
            if time:
                assert curve.left_limit(time) == definitions.ends(plain, time - TINY, time)[1]


def rewritten(plain, rng):
    """Describe the same function with a later start, a longer period and needless breakpoints."""
    start = plain.settled + Fraction(rng.randint(1, 12), 4)
    period = (plain.period or Fraction(5, 7)) * rng.randint(1, 4)
    times = {time for time in plain.times(start + period) | {start / 3} if time < start + period}
    rows = []
    for time in sorted(times):
        right, later = definitions.ends(plain, time, time + TINY)
        rows.append((time, plain(time), right, 0 if right == INF else (later - right) / TINY))
    return Plain(rows, start, period, plain.rate * period)


def test_every_description_of_a_function_has_the_same_least_form():
    for seed in range(200):
        rng = random.Random(seed)
        plain = definitions.random_curve(rng)
        curve = Curve(*plain)
        same = Curve(*rewritten(plain, rng))
        assert same == curve
        assert hash(same) == hash(curve)
        assert definitions.plain(same) == definitions.plain(curve)


def test_the_least_form_has_the_least_period_and_start():
    rows = [(0, 0, 3, 0), (2, 3, 6, 0), (3, 6, 6, 0), (4, 6, 9, 0)]
    curve = Curve(rows, repeat_from=1, period=4, increment=6)
    assert definitions.plain(curve) == ([(0, 0, 3, 0)], 0, 2, 3)
    line = Curve([(0, 0, 1, 2)], repeat_from=1, period=4, increment=8)
    assert definitions.plain(line) == ([(0, 0, 1, 2)], None, None, None)
    assert (curve.rate, line.rate, Curve.pure_delay(1).rate) == (Fraction(3, 2), 2, INF)


def test_curves_that_differ_at_one_time_or_only_late_are_unequal():
    stairs = Curve.staircase(3, 2)
    assert stairs != Curve([(0, 3, 3, 0)], 0, 2, 3)
    assert stairs != Curve([(0, 0, 3, 0)], 0, 2, "3.000001")
    assert stairs != Curve([(0, 0, 3, 0)])
    assert stairs != "a staircase"


def test_the_named_shapes():
    times = [0, Fraction(1, 3), 2, Fraction(5, 2), 4, 1001]
    for time in times:
        assert Curve.token_bucket("1/2", 7)(time) == (7 + Fraction(time, 2) if time else 0)
        assert Curve.rate_latency(3, 2)(time) == 3 * max(0, time - 2)
        assert Curve.staircase(3, 2)(time) == 3 * math.ceil(Fraction(time, 2))
        assert Curve.pure_delay(2)(time) == (0 if time <= 2 else INF)
    assert Curve.rate_latency(0, 5) == Curve.token_bucket(0, 0) == Curve.staircase(0, 3)
    assert Curve.pure_delay(0).sample(2) == [0, INF]


def test_values_are_plain_python_numbers_whatever_was_given():
    curve = Curve(np.array([[0, 0, 0.5, 1], [2, 3, 3, 0]]))
    assert [type(curve(time)) for time in (0, 1.0, "2")] == [int, Fraction, int]
    assert vm.mincon(curve.sample(3), [0]).values == [0, Fraction(3, 2), 3]


def test_a_trace_counts_each_packet_from_just_after_its_time():
    times = [0, 0, Fraction(3, 2), 4, 4, 9]
    amounts = [1, 2, 5, 0, 7, 1]
    flow = Curve.from_trace(times, amounts)
    for now in [*times, 1, 100]:
        before = [amount for time, amount in zip(times, amounts, strict=True) if time < now]
        assert flow(now) == sum(before)
    # The closest packets are 3/2 apart, and the heaviest neighbours 5/2.
    envelope = nc.deconvolve(flow, flow)
    assert [envelope(time) for time in (0, "3/2", 2, "5/2", 3, 100)] == [0, 7, 8, 8, 12, 16]


def test_the_lines_around_a_curve_touch_it():
    for seed in range(60):
        plain = definitions.random_curve(random.Random(seed), rising=True)
        if plain(100) == INF or plain(0) < 0:
            continue
        above = definitions.plain(Curve(*plain).token_bucket_above())
        below = definitions.plain(Curve(*plain).rate_latency_below())
        assert above.period is below.period is None
        assert above.rate == below.rate == plain.rate
        assert definitions.vertical_deviation(plain, above) == 0
        assert definitions.vertical_deviation(below, plain) <= 0


def test_a_curve_cannot_change_and_survives_pickling():
    curve = nc.minimum(Curve.staircase("1/3", 2), Curve.pure_delay(3))
    for change in (lambda: setattr(curve, "period", 1), lambda: delattr(curve, "_function")):
        with pytest.raises(AttributeError):
            change()
    for twin in pickle.loads(pickle.dumps(curve)), copy.deepcopy(curve):
        assert twin == curve
        assert twin.checked
        assert twin.certificate.to_json() == curve.certificate.to_json()
    assert Curve.staircase(1, 1).certificate is None
    assert not Curve.staircase(1, 1).checked


def test_a_curve_prints_as_its_call_and_as_a_table():
    curve = Curve([(0, 0, "1/2", -1), (1, 4, 4, 0), (2, "inf", 0, 3)], 1, "5/2", -1)
    assert eval(repr(curve)) == curve
    assert str(curve).splitlines() == [
        "at 0         0",
        "on (0, 1)    1/2 - 1 t",
        "on [1, 2)    4",
        "at 2         inf",
        "on (2, 7/2)  3 (t - 2)",
        "f(t + 5/2) = f(t) - 1 for t >= 1",
    ]
    long = Curve.from_trace(range(1000), [1] * 1000)
    assert "1,000" in repr(long)
    assert len(repr(long)) < 300
    assert len(str(long)) < 400


def test_a_curve_from_floats_shows_decimals_and_renders_in_jupyter():
    curve = Curve.token_bucket(1, 0.1)
    assert repr(curve) == "<Curve([(0, 0, 0.1, 1)]), rounded>"
    assert "(0, 0, 0.1, 1)" in curve._repr_html_()
    assert "on (0, 2)" in Curve.staircase(3, 2)._repr_html_()


def test_by_default_a_plot_shows_three_periods_or_a_part_of_the_last_line():
    assert Curve.staircase(3, 2).plot().lines[0].get_xdata()[-1] == 6
    assert Curve.rate_latency(3, 5).plot().lines[0].get_xdata()[-1] == 10
    assert not Curve.staircase(1, 1).plot(100).collections  # too many jumps to mark


def test_a_plot_follows_the_curve_and_stops_where_it_is_infinite(tmp_path):
    ax = Curve.staircase(3, 2).plot(4, label="arrivals")
    Curve.pure_delay(1).plot(4, ax=ax)
    stairs, delay = ax.lines
    assert stairs.get_xydata().tolist() == [[0, 0], [0, 3], [2, 3], [2, 6], [4, 6]]
    assert np.isnan(delay.get_ydata()).tolist() == [False, False, True, True]
    assert stairs.get_color() != delay.get_color()
    figures.save(ax, tmp_path / "curves.png")


LINE = (0, 0, 0, 1)


@pytest.mark.parametrize(
    ("make", "cause"),
    [
        (lambda: Curve([LINE, (2, 0, 0, 0), (1, 0, 0, 0)]), r"out of order: breakpoints\[2\]"),
        (lambda: Curve([LINE, LINE]), "out of order"),
        (lambda: Curve([(1, 0, 0, 0)]), "at time 0"),
        (lambda: Curve([]), "at time 0"),
        (lambda: Curve(5), "must be a sequence"),
        (lambda: Curve(LINE), "must be a sequence"),
        (lambda: Curve([(0, 0, 0)]), "needs four"),
        (lambda: Curve([(0, "-inf", 0, 0)]), "not -inf"),
        (lambda: Curve([(0, 0, math.nan, 0)]), "NaN"),
        (lambda: Curve([(0, 0, 0, INF)]), "slope of .* must be finite"),
        (lambda: Curve([LINE], 0, 0, 1), "period must be positive"),
        (lambda: Curve([LINE], 0, -2, 1), "period must be positive"),
        (lambda: Curve([LINE], 0, INF, 1), "period must be finite"),
        (lambda: Curve([LINE], -1, 2, 1), "repeat_from must not be negative"),
        (lambda: Curve([LINE], 0, 2), "needs an increment"),
        (lambda: Curve([LINE], increment=2), "need a period"),
        (lambda: Curve([LINE, (2, 0, 0, 0)], 0, 2, 1), r"repeat_from \+ period = 2"),
        (lambda: Curve([LINE])(-1), "time must not be negative"),
        (lambda: Curve([LINE]).left_limit(0), "time must be positive"),
        (lambda: Curve([LINE]).sample(3, step=0), "step must be positive"),
        (lambda: Curve.token_bucket(-1, 0), "rate must not be negative"),
        (lambda: Curve.staircase(1, 0), "period must be positive"),
        (lambda: Curve.from_trace([2, 1], [1, 1]), "out of order"),
        (lambda: Curve.from_trace([1, 2], [1, -1]), r"amounts\[1\] must not be negative"),
        (lambda: Curve.from_trace([1, 2], [1]), "2 times and 1 amounts"),
        (lambda: Curve.pure_delay(1).token_bucket_above(), "infinite at some time"),
        (lambda: Curve([(0, -1, 0, 1)]).rate_latency_below(), "negative at some time"),
        (lambda: Curve.token_bucket(1, 10**400).plot(), "too large to draw"),
    ],
)
def test_bad_input_names_its_cause(make, cause):
    with pytest.raises(vm.InputError, match=cause):
        make()
