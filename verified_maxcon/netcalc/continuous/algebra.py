"""Sums, minima and convolutions for all time. A lemma says from when each result repeats."""

import math
from collections.abc import Iterator
from typing import NamedTuple

from ...errors import InputError
from .envelope import Envelope
from .periodic import (
    ALWAYS_INFINITE,
    ALWAYS_ZERO,
    Periodic,
    common_period,
    common_start,
    horizon,
    repeating,
)
from .pieces import (
    INFINITY,
    ZERO,
    Piece,
    Pieces,
    Scalar,
    aligned,
    is_infinite,
    levels,
    lower,
    reflected,
    total,
)


def _windows(f: Periodic, g: Periodic, stop: Scalar) -> tuple[Pieces, Pieces]:
    """Return both functions from time 0 to `stop`."""
    return f.window(ZERO, stop, g), g.window(ZERO, stop, f)


def add(f: Periodic, g: Periodic) -> Periodic:
    """Return f + g (Lemma C2)."""
    start = common_start(f, g)
    period = common_period(f, g)
    pieces = total(*_windows(f, g, start + period))
    return repeating(pieces, start, period, f.rate + g.rate)


def _value_pairs(first: Pieces, second: Pieces) -> Iterator[tuple[Scalar, Scalar]]:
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
    start = common_start(f, g)
    period = common_period(f, g)
    rate = slow.rate
    if slow.rate < fast.rate:
        rate, lead = _in_the_long_run(slow, fast, start, start + period)
        # The minimum repeats once the slower function has lost its lead.
        loss_each_period = period * (fast.rate - slow.rate)
        start += period * math.ceil(lead / loss_each_period)
    pieces = lower(*_windows(f, g, start + period))
    return repeating(pieces, start, period, rate)


def _in_the_long_run(
    slow: Periodic, fast: Periodic, start: Scalar, stop: Scalar
) -> tuple[Scalar, Scalar]:
    """Return the rate of the minimum, and the most by which `slow` exceeds `fast` in a period."""
    rates = set()
    lead = ZERO
    pairs = _value_pairs(slow.window(start, stop, fast), fast.window(start, stop, slow))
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
    """Return max(f, g)."""
    return minimum(f.negated(), g.negated()).negated()


class Convolution(NamedTuple):
    """A convolution, and the two parts of Lemma C4 whose minimum it is."""

    result: Periodic
    period: Scalar
    early: Periodic
    late: Periodic


class _Part:
    """The convolution of `head` up to the time `until` with `tail` from the time `since` on."""

    def __init__(self, head: Periodic, until: Scalar, tail: Periodic, since: Scalar) -> None:
        # Lemma C4: the head is finite in length, so the part repeats as the tail does.
        self.start = until + tail.start
        self.period = common_period(tail)
        self.rate = tail.rate
        stop = self.start + self.period
        head_pieces = head.window(ZERO, until, tail)
        tail_pieces = tail.window(since, stop, head)
        self.envelope = Envelope(head_pieces, tail_pieces, stop)

    def solved(self) -> Periodic:
        return repeating(self.envelope.pieces(), self.start, self.period, self.rate)


def convolve(f: Periodic, g: Periodic) -> Convolution:
    """Return the infimum of f(s) + g(t - s), as the minimum of two parts (Lemma C4).

    In the early part the slower function has not begun to repeat, and in the late part it has.
    """
    slow, fast = _by_rate(f, g)
    period = common_period(f, g)
    # Once both repeat, moving a period from the faster function to the slower lowers the sum or
    # keeps it. So the late part needs only one period of the faster.
    late_part = _Part(head=fast, until=fast.start + period, tail=slow, since=slow.start)
    early_part = _Part(head=slow, until=slow.start, tail=fast, since=ZERO)
    # Both parts are now known to be within the limits, before any long work on either.
    late = late_part.solved()
    early = early_part.solved()
    return Convolution(minimum(early, late), period, early, late)


def outgrows(f: Periodic, g: Periodic) -> bool:
    """Say whether f - g is unbounded because of the rates, over the times at which g is finite."""
    return f.rate > g.rate and not all(map(is_infinite, g.tail_levels()))


def deconvolve(f: Periodic, g: Periodic) -> Periodic:
    """Return the supremum of f(t + u) - g(u), over the u at which g is finite (Lemma C5)."""
    if outgrows(f, g):
        return ALWAYS_INFINITE
    greatest_u = horizon(f, g)
    period = common_period(f)
    stop = f.start + period
    # The negative of the result is the convolution of -f with u -> g(-u).
    negated = f.negated().window(ZERO, stop + greatest_u, g)
    mirrored = reflected(g.window(ZERO, greatest_u, f))
    negative = Envelope(negated, mirrored, stop).pieces()
    return repeating(negative, f.start, period, -f.rate).negated()


def left_over(service: Periodic, traffic: Periodic) -> Periodic:
    """Return the supremum of 0 and of service(s) - traffic(s) for s up to t."""
    shortfall = add(traffic, service.negated())
    # Convolving with 0 takes the infimum over all earlier times.
    least_so_far = convolve(shortfall, ALWAYS_ZERO).result
    return minimum(least_so_far, ALWAYS_ZERO).negated()


def vertical_deviation(f: Periodic, g: Periodic) -> Scalar:
    """Return the supremum of f(t) - g(t), over the t at which g is finite (Lemma C7)."""
    if outgrows(f, g):
        return INFINITY
    g_minus_f = total(*_windows(g, f.negated(), horizon(f, g)))
    return -min(levels(g_minus_f))


def _long_run_line(f: Periodic) -> Periodic:
    """Return the line through the origin that has the long-run rate of f."""
    if f.is_ever_infinite():
        raise InputError("the curve is infinite at some time, so no line follows it")
    return Periodic.ending_in_a_line([Piece(ZERO, ZERO, ZERO, f.rate)])


def zero_until(last: Piece) -> Periodic:
    """Return the function that is 0 before the given piece, which then goes on for ever."""
    before = ALWAYS_ZERO.pieces if last.time else ()
    return Periodic.ending_in_a_line([*before, last])


def token_bucket_above(f: Periodic) -> Periodic:
    """Return the least line above f that has its rate, keeping the value of f at time 0."""
    burst = vertical_deviation(f, _long_run_line(f))
    return Periodic.ending_in_a_line([Piece(ZERO, f.pieces[0].value, burst, f.rate)])


def rate_latency_below(f: Periodic) -> Periodic:
    """Return the greatest rate-latency curve below f that has its rate."""
    lag = vertical_deviation(_long_run_line(f), f)
    if vertical_deviation(ALWAYS_ZERO, f) > 0:
        raise InputError("the curve is negative at some time, and no rate-latency curve is")
    # rate * (t - latency) <= f(t) for all t exactly if rate * latency >= lag.
    latency = max(lag, ZERO) / f.rate if f.rate else ZERO
    return zero_until(Piece(latency, ZERO, ZERO, f.rate))
