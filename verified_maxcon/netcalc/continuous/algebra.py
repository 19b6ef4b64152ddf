"""Sums, minima and convolutions for all time. A lemma says from when each result repeats."""

import math
from collections.abc import Iterator
from typing import NamedTuple

from ...errors import InputError
from .periodic import ALWAYS_INFINITE, ALWAYS_ZERO, Periodic, common_period, repeating
from .pieces import (
    INFINITY,
    ZERO,
    Number,
    Pieces,
    aligned,
    convolved,
    is_infinite,
    levels,
    lower,
    reflected,
    total,
)


def add(f: Periodic, g: Periodic) -> Periodic:
    """Return f + g (Lemma C2)."""
    start = max(f.start, g.start)
    period = common_period(f, g)
    pieces = total(f.window(ZERO, start + period, g), g.window(ZERO, start + period, f))
    return repeating(pieces, start, period, f.rate + g.rate)


def value_pairs(first: Pieces, second: Pieces) -> Iterator[tuple[Number, Number]]:
    """Yield two functions' values at each breakpoint, and their limits at each end of a piece."""
    for one, other, stop in aligned(first, second):
        yield one.value, other.value
        if not is_infinite(stop):
            yield one.right, other.right
            yield one.line_at(stop), other.line_at(stop)


def _by_rate(f: Periodic, g: Periodic) -> tuple[Periodic, Periodic]:
    """Return the slower function and then the faster. On a tie, f counts as the slower."""
    return (f, g) if f.rate <= g.rate else (g, f)


def minimum(f: Periodic, g: Periodic) -> Periodic:
    """Return min(f, g) (Lemma C2)."""
    slow, fast = _by_rate(f, g)
    start = max(f.start, g.start)
    period = common_period(f, g)
    rate = slow.rate
    if slow.rate < fast.rate:
        rate, lead = _in_the_long_run(slow, fast, start, start + period)
        start += period * math.ceil(lead / (period * (fast.rate - slow.rate)))
    pieces = lower(f.window(ZERO, start + period, g), g.window(ZERO, start + period, f))
    return repeating(pieces, start, period, rate)


def _in_the_long_run(
    slow: Periodic, fast: Periodic, start: Number, stop: Number
) -> tuple[Number, Number]:
    """Return the rate of the minimum, and the most by which `slow` exceeds `fast` in a period."""
    rates = set()
    lead = ZERO
    pairs = value_pairs(slow.window(start, stop), fast.window(start, stop))
    next(pairs)  # The functions repeat after `start`, and perhaps not at it.
    for slow_value, fast_value in pairs:
        if is_infinite(min(slow_value, fast_value)):
            continue
        rates.add(fast.rate if is_infinite(slow_value) else slow.rate)
        if not is_infinite(max(slow_value, fast_value)):
            lead = max(lead, slow_value - fast_value)
    if len(rates) > 1:
        raise InputError(
            "the result is not a Curve: the slower curve is infinite in a part of every period, "
            "so the result would grow at two different rates and never repeat"
        )
    return min(rates, default=ZERO), lead


def maximum(f: Periodic, g: Periodic) -> Periodic:
    return minimum(f.negated(), g.negated()).negated()


class Convolution(NamedTuple):
    """A convolution, and the two parts of Lemma C4 whose minimum it is."""

    result: Periodic
    period: Number
    early: Periodic
    late: Periodic


def convolve(f: Periodic, g: Periodic) -> Convolution:
    """Return the infimum of f(s) + g(t - s), split by whether the slower curve repeats at s."""
    slow, fast = _by_rate(f, g)
    period = common_period(f, g)
    # Lemma C4: once both repeat, a period spent on the slower curve instead costs no more.
    late = _convolve_part(fast, fast.start + period, slow, slow.start)
    early = _convolve_part(slow, slow.start, fast, ZERO)
    return Convolution(minimum(early, late), period, early, late)


def _convolve_part(head: Periodic, until: Number, tail: Periodic, since: Number) -> Periodic:
    """Convolve `head` up to `until` with `tail` from `since` on."""
    start = until + tail.start
    period = common_period(tail)
    stop = start + period
    pieces = convolved(head.window(ZERO, until, tail), tail.window(since, stop, head), stop)
    return repeating(pieces, start, period, tail.rate)


def outgrows(f: Periodic, g: Periodic) -> bool:
    """Say whether f - g is unbounded because of the rates, over the times at which g is finite."""
    return f.rate > g.rate and not all(map(is_infinite, g.tail_levels()))


def deconvolve(f: Periodic, g: Periodic) -> Periodic:
    """Return the supremum of f(t + u) - g(u), over the u at which g is finite (Lemma C5)."""
    if outgrows(f, g):
        return ALWAYS_INFINITE
    reach = max(f.start, g.start) + common_period(f, g)
    period = common_period(f)
    stop = f.start + period
    negative = convolved(
        f.negated().window(ZERO, stop + reach, g), reflected(g.window(ZERO, reach, f)), stop
    )
    return repeating(negative, f.start, period, -f.rate).negated()


def left_over(service: Periodic, traffic: Periodic) -> Periodic:
    """Return the supremum of 0 and of service(s) - traffic(s) for s up to t."""
    shortfall = add(traffic, service.negated())
    # Convolving with 0 takes the infimum over all earlier times.
    least_so_far = convolve(shortfall, ALWAYS_ZERO).result
    return minimum(least_so_far, ALWAYS_ZERO).negated()


def vertical_deviation(f: Periodic, g: Periodic) -> Number:
    """Return the supremum of f(t) - g(t), over the t at which g is finite (Lemma C7)."""
    if outgrows(f, g):
        return INFINITY
    stop = max(f.start, g.start) + common_period(f, g)
    return -min(levels(total(g.window(ZERO, stop, f), f.negated().window(ZERO, stop, g))))
