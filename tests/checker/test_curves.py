"""Forged curves, periods, increments and deviations: whatever the checker accepts is true."""

import collections
import json
import random
from fractions import Fraction

import pytest

import verified_maxcon as vm
from tests.netcalc.continuous import definitions
from tests.netcalc.continuous.test_operations import FUNCTIONS
from verified_maxcon import netcalc as nc
from verified_maxcon.checker import REJECTED, TOO_MUCH_WORK
from verified_maxcon.netcalc import Curve

from . import plain_curves
from .documents import VERIFIED, outcome
from .plain_curves import read, write
from .table_curves import CEILING, FLOOR, LINE, backlog, claim, convolution, delay

NUDGES = [Fraction(1, 10**9), Fraction(1, 6), Fraction(1, 2), 1, 2]


def nudged(number, rng):
    if number == definitions.INF:
        return rng.randint(0, 20)
    return number + rng.choice([-1, 1]) * rng.choice(NUDGES)


def described_until(curve, stop):
    """Return breakpoints that give a curve before `stop`."""
    times = sorted(time for time in curve.times(stop) if time < stop)
    rows = []
    for time, following in zip(times, [*times[1:], stop], strict=True):
        right, left = definitions.ends(curve, time, following)
        slope = 0 if right == definitions.INF else (left - right) / (following - time)
        rows.append([time, curve(time), right, slope])
    return rows


def forged_curve(written, rng):
    """Return a curve that agrees with the given one for a while, or nearly everywhere."""
    curve = read(written)
    unit = curve.period or 1
    start = curve.settled + unit * rng.choice([0, 0, Fraction(1, 2), 1, 3])
    period = unit * rng.choice([1, 1, 2])
    way = rng.choice(["number", "number", "increment", "period", "start", "line", "spike", "cut"])
    if way == "period":
        period *= rng.choice([Fraction(1, 2), Fraction(3, 2), Fraction(5, 4)])
    if way == "start":
        start *= Fraction(rng.randrange(4), 4)
    if way == "cut":  # The forgery repeats a short early stretch, or ends in a line there.
        start = rng.choice(sorted(curve.times(start)))
        period = rng.choice([Fraction(1, 2), 1])
        way = rng.choice(["cut", "line"])
    rows = described_until(curve, start + period)
    increment = curve.rate * period

    if way == "line":
        return write(rows)
    if way == "increment":
        increment = nudged(increment, rng)
    if way == "number":
        row = rng.choice(rows)
        place = rng.randint(1, 3)
        row[place] = nudged(row[place], rng)
        if place < 3 and rng.random() < 0.1:
            row[place] = definitions.INF
        if row[2] == definitions.INF:
            row[3] = 0
    if way == "spike":
        time = (rows[-1][0] + start + period) / 2
        rows.append([time, nudged(curve(time), rng), curve(time), rows[-1][3]])
    return write(rows, start, period, increment)


def forged(document, rng):
    """Change the result, or an input under it, and sometimes the parts of a proof to match."""
    key = rng.choice(["f", "g", "h", "h", "h"])
    if key not in document:
        value = plain_curves.number(document["value"])
        return document | {"value": rng.choice(["inf", "0", *[str(nudged(value, rng))] * 4])}
    forgery = document | {key: forged_curve(document[key], rng)}
    if document["proofs"] and key == "h" and rng.random() < 0.7:
        return with_forged_part(document, rng)
    return forgery


def with_forged_part(document, rng):
    """Change one part of a convolution, and make the result the true minimum of the two parts."""
    part = rng.choice(["early", "late"])
    (proof,) = document["proofs"]
    proof = proof | {part: forged_curve(proof[part], rng)}
    try:
        h = nc.minimum(Curve(*read(proof["early"])), Curve(*read(proof["late"])), check=False)
    except vm.MaxconError:
        return document | {"proofs": [proof]}
    return document | {"h": write(*definitions.plain(h)), "proofs": [proof]}


def verdicts_on_forgeries(operation, seeds, each):
    """Try forgeries of random true certificates, and count the verdicts."""
    verdicts = collections.Counter()
    for seed in seeds:
        rng = random.Random(seed)
        f, g = definitions.random_pair(rng, operation)
        try:
            result = FUNCTIONS[operation](Curve(*f), Curve(*g))
        except vm.InputError:
            continue
        document = json.loads(result.certificate.to_json())
        for _ in range(each):
            forgery = forged(document, rng)
            verdict, _ = outcome(forgery, max_work=2 * 10**6)
            assert verdict != VERIFIED or plain_curves.is_true(forgery), forgery
            verdicts[verdict] += 1
    return verdicts


@pytest.mark.parametrize("operation", FUNCTIONS)
def test_no_forgery_proves_a_false_claim(operation):
    verdicts = verdicts_on_forgeries(operation, range(3), each=12)
    assert verdicts[REJECTED] > 10


ODD_PERIOD = write([(0, 0, 1, 0)], 0, "1000000001/1000000000", 1)
LATE_START = write([(0, 0, 0, 0)], 10**15, 1, 0)


@pytest.mark.parametrize(
    "document",
    [
        claim("minimum", CEILING, ODD_PERIOD, CEILING),
        claim("sum", CEILING, LINE, LATE_START),
        claim("deconvolve", CEILING, ODD_PERIOD | {"increment": "2"}, CEILING),
        convolution(CEILING, FLOOR, FLOOR, 10**15, FLOOR, FLOOR),
        backlog(LATE_START, CEILING, 0),
        delay(ODD_PERIOD, CEILING, 1),
    ],
)
def test_a_tiny_file_with_a_vast_horizon_is_past_the_default_limit(document):
    assert outcome(document)[0] == TOO_MUCH_WORK


def test_a_certificate_is_about_the_curves_that_were_given(tmp_path):
    arrivals = Curve.staircase("1/3", 2)
    service = Curve.pure_delay(5)
    certificate = nc.convolve(arrivals, service).certificate
    certificate.save(tmp_path / "output.json")
    assert vm.Certificate.load(tmp_path / "output.json") == certificate
    verified = vm.check(tmp_path / "output.json", inputs=[arrivals, service])
    assert verified.sha256 == certificate.inputs_sha256
    with pytest.raises(vm.InvalidCertificate, match="about other"):
        vm.check(certificate, inputs=[Curve.staircase("1/3", 3), service])


def test_the_log_and_the_latex_state_the_curves_and_an_infinite_value():
    certificate = nc.horizontal_deviation(Curve.pure_delay(5), Curve.staircase(1, 2)).certificate
    log = " ".join(str(certificate).split())
    assert "(0, 0, 0, 0), (5, 0, inf, 0), whose last piece goes on for ever" in log
    assert "repeats from 0 with period 2 and increment 1" in log
    assert "g(t + d), is infinite" in log
    assert "proofs/curves.md" in log
    assert r"$(5, 0, \infty, 0)$" in certificate.to_latex()
