"""What a certificate about curves claims, judged by the definitions."""

from fractions import Fraction
from itertools import pairwise

from tests.netcalc.continuous.definitions import AT_A_TIME, DEVIATIONS, INF, Plain, common_period

OPERATIONS = [*AT_A_TIME, *DEVIATIONS]
RULE = ("repeat_from", "period", "increment")


def number(text):
    return INF if text == "inf" else Fraction(text)


def read(written):
    rows = [list(map(number, row)) for row in written["breakpoints"]]
    return Plain(rows, *(number(written[key]) for key in RULE if key in written))


def write(breakpoints, *rule):
    """Return the JSON object of a curve. `rule` is repeat_from, period and increment, if any."""
    texts = {key: str(value) for key, value in zip(RULE, rule, strict=False) if value is not None}
    return {"breakpoints": [list(map(str, row)) for row in breakpoints]} | texts


def is_true(document):
    """Compare a deviation with its definition, or a curve at and between all early breakpoints."""
    operation = document["operation"]
    f = read(document["f"])
    g = read(document["g"])
    if operation in DEVIATIONS:
        return number(document["value"]) == DEVIATIONS[operation](f, g)

    h = read(document["h"])
    period = common_period(f, g, h)
    until = max(f.settled + g.settled, h.settled) + period
    times = sorted(f.times(until) | g.times(until) | h.times(until) | {until})
    times += [start + (stop - start) * Fraction(2, 7) for start, stop in pairwise(times)]
    times += [until + 3 * period, until + Fraction(16, 7) * period]
    return all(h(time) == AT_A_TIME[operation](f, g, time) for time in times)
