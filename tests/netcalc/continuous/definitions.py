"""Curves and their operations, straight from the definitions, sharing nothing with the package."""

import math
from fractions import Fraction
from itertools import pairwise
from typing import NamedTuple

INF = math.inf


class Plain(NamedTuple):
    """The arguments of `Curve`, in any form, least or not."""

    breakpoints: list
    repeat_from: object = None
    period: object = None
    increment: object = None

    def __call__(self, t):
        rise = 0
        if self.period is not None and t >= self.repeat_from:
            periods = (t - self.repeat_from) // self.period
            t -= periods * self.period
            rise = periods * self.increment
        time, value, right, slope = next(row for row in self.breakpoints[::-1] if row[0] <= t)
        if t == time:
            return INF if value == INF else value + rise
        return INF if right == INF else right + slope * (t - time) + rise

    def times(self, until):
        """Return all the times up to `until` at which the curve may jump or bend."""
        times = {row[0] for row in self.breakpoints}
        if self.period is not None:
            cycle = {self.repeat_from} | {time for time in times if time > self.repeat_from}
            for periods in range(int(until // self.period) + 1):
                times |= {time + periods * self.period for time in cycle}
        return {time for time in times if time <= until}

    @property
    def settled(self):
        return self.breakpoints[-1][0] if self.period is None else self.repeat_from

    @property
    def rate(self):
        if self.period is None:
            return self.breakpoints[-1][3]
        return Fraction(self.increment) / self.period


def plain(curve):
    return Plain(list(curve.breakpoints), curve.repeat_from, curve.period, curve.increment)


def common_period(*curves):
    periods = [Fraction(curve.period) for curve in curves if curve.period is not None] or [1]
    multiple = periods[0]
    while any(multiple % period for period in periods):
        multiple += periods[0]
    return multiple


def ends(function, start, stop):
    """Return the limits at the ends of an interval on which a function is linear."""
    third = Fraction(stop - start, 3)
    one = function(start + third)
    two = function(stop - third)
    if one in (INF, -INF):
        return one, one
    return 2 * one - two, 2 * two - one


def levels(function, times):
    """Return the values and limits of a function that is linear between these times."""
    times = sorted(times)
    found = [function(time) for time in times]
    for start, stop in pairwise(times):
        found += ends(function, start, stop)
    return found


def plus(x, y):
    return INF if INF in (x, y) else x + y


def minus(x, y):
    """Subtract, leaving out of a supremum the terms in which y is infinite."""
    return -INF if y == INF else x - y


def far(f, g):
    """Return a time by which both curves have repeated together twice."""
    return f.settled + g.settled + 2 * common_period(f, g)


def outgrows(f, g):
    tail = {time for time in g.times(far(f, g)) if time > g.settled} | {far(f, g), far(f, g) + 1}
    tail |= g.times(far(f, g) + 1) - g.times(far(f, g))
    return f.rate > g.rate and min(levels(g, tail)) < INF


def convolve(f, g, t):
    times = f.times(t) | {t - time for time in g.times(t)}
    return min(levels(lambda s: plus(f(s), g(t - s)), times))


def deconvolve(f, g, t):
    if outgrows(f, g):
        return INF
    until = far(f, g)
    times = g.times(until) | {time - t for time in f.times(t + until) if time >= t} | {until}
    return max(levels(lambda u: minus(f(t + u), g(u)), times))


def left_over(f, g, t):
    return max(0, *levels(lambda s: minus(f(s), g(s)), f.times(t) | g.times(t) | {t}))


def vertical_deviation(f, g):
    return deconvolve(f, g, 0)


def horizontal_deviation(f, g):
    """Return the supremum of the waits, for a g that never decreases."""
    until = far(f, g)
    if g(until) < INF and f.rate > g.rate:
        return INF
    arrival_times = f.times(until) | {until}
    highest = max(levels(f, arrival_times))
    reach = until + 1
    if g(reach) < highest and (highest == INF or g.rate == 0):
        return INF
    while g(reach) < highest:
        reach *= 2
    service_times = sorted(g.times(reach) | {reach})
    service = [(start, stop, *ends(g, start, stop)) for start, stop in pairwise(service_times)]

    def wait(t):
        amount = f(t)
        for start, stop, low, high in service:
            if low >= amount:
                return start - t
            if high >= amount:
                return start + (stop - start) * (amount - low) / (high - low) - t
        return reach - t

    # The wait is linear between the times at which f crosses the level of a breakpoint of g.
    service_levels = set(levels(g, service_times))
    for start, stop in pairwise(sorted(arrival_times)):
        first, last = ends(f, start, stop)
        for level in service_levels:
            if min(first, last) < level < max(first, last):
                arrival_times.add(start + (stop - start) * (level - first) / (last - first))
    return max(0, *levels(wait, arrival_times))


AT_A_TIME = {
    "curve_minimum": lambda f, g, t: min(f(t), g(t)),
    "curve_maximum": lambda f, g, t: max(f(t), g(t)),
    "curve_sum": lambda f, g, t: plus(f(t), g(t)),
    "curve_convolve": convolve,
    "curve_deconvolve": deconvolve,
    "curve_left_over": left_over,
}
DEVIATIONS = {
    "horizontal_deviation": horizontal_deviation,
    "vertical_deviation": vertical_deviation,
}


def random_curve(rng, *, rising=False, rate=None):
    """Return a small curve with jumps. It may repeat, end in +inf, or have holes of +inf.

    A rising curve never decreases. `rate` sets the long-run rate of one that is not rising.
    """
    unit = rng.choice([1, 1, Fraction(1, 2), Fraction(2, 3)])
    changes = [0, 0, 0, 1, 2, 3, Fraction(1, 2)] + ([] if rising else [-1, -2])
    rows = []
    time = 0
    level = rng.choice([0, 0, 0, 1, -1])
    for _ in range(rng.randint(1, 4)):
        value = level + rng.choice(changes)
        right = value + rng.choice(changes)
        slope = rng.choice(changes)
        rows.append([time, value, right, slope])
        length = unit * rng.randint(1, 2)
        time += length
        level = right + slope * length

    kind = rng.random()
    if kind < 0.15:
        rows[-1][1:] = [rng.choice([rows[-1][1], INF]), INF, 0]
    elif kind < 0.3 and not rising:
        for row in rng.choices(rows, k=2):
            row[1:] = rng.choice([[INF, row[2], row[3]], [row[1], INF, 0], [INF, INF, 0]])
    if kind < 0.15 or rng.random() < 0.35:
        if rate is not None and rows[-1][2] != INF:
            rows[-1][3] = rate
        return Plain(rows)

    repeat_from = unit * rng.randrange(int(time / unit))
    period = time - repeat_from
    if rising:
        increment = level - Plain(rows)(repeat_from) + rng.choice(changes)
    else:
        increment = rng.randint(-1, 6) if rate is None else rate * period
    return Plain(rows, repeat_from, period, increment)


def random_pair(rng, operation):
    """Return two curves. Their rates are often equal, and the second is sometimes zero."""
    if rng.random() < 0.05:
        g = Plain([(0, 0, 0, 0)])
    else:
        g = random_curve(rng, rising=operation == "horizontal_deviation" or rng.random() < 0.4)
    if rng.random() < 0.5:
        return random_curve(rng, rate=g.rate - rng.choice([0, 0, 1])), g
    return random_curve(rng, rising=rng.random() < 0.5), g
