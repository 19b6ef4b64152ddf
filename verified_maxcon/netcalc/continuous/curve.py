"""`Curve`: an exact, piecewise linear function of time that can repeat for ever.

This class is the public face of `periodic.Periodic`. It converts and documents, and leaves the
mathematics to the modules that it imports.
"""

from __future__ import annotations

import numbers
from collections.abc import Iterable, Sequence
from functools import cached_property
from typing import TYPE_CHECKING

from ...aliases import Number, Vector
from ...exact import Exact, Rational, to_count
from ...exact.outlines import Breakpoint, Outline
from ...machine import within_memory
from ...prooflog import Certificate
from ...prooflog.curves import Split
from ...results import as_html, is_from_floats
from . import algebra, conversion, display
from .certifying import certify
from .conversion import exact, not_negative, outline_of, positive, rational
from .periodic import Periodic
from .pieces import INFINITY, ZERO, Piece, is_infinite

if TYPE_CHECKING:
    from ...figures.canvas import Axes


class Curve:
    """An exact, piecewise linear function of the time t >= 0. It may jump, and may be +inf.

    A curve is an immutable value, kept in its least form: with no needless breakpoint, the least
    period and the earliest `repeat_from`. Two curves are equal if they are equal as functions.
    ``f(t)`` is the value at a time, and ``f + g`` is the sum of two curves.

    Parameters
    ----------
    breakpoints : sequence of (time, value, limit from the right, slope)
        In order of time, from time 0. The slope holds until the next breakpoint. They describe the
        curve before `repeat_from + period`. With no period, the last piece goes on for ever.
    repeat_from : Number, optional
        The time from which the curve repeats, by default 0.
    period, increment : Number, optional
        f(t + period) = f(t) + increment for every t from `repeat_from` on.

    Raises
    ------
    InputError
        If the breakpoints are out of order or reach `repeat_from + period`, the period is not
        positive, or a value is -inf.
    LimitError
        If there are more than 2,000,000 breakpoints, or they do not fit in memory.

    Examples
    --------
    >>> f = Curve([(0, 0, 3, 0)], repeat_from=0, period=2, increment=3)
    >>> f("7/2"), f(4), f.right_limit(4)
    (6, 6, 9)
    >>> f == Curve.staircase(3, 2)
    True
    >>> print(f)
    at 0       0
    on (0, 2)  3
    f(t + 2) = f(t) + 3 for t >= 0
    """

    _function: Periodic
    _certificate: Certificate | None = None

    @within_memory()
    def __init__(
        self,
        breakpoints: Iterable[Sequence[Number]],
        repeat_from: Number | None = None,
        period: Number | None = None,
        increment: Number | None = None,
    ) -> None:
        function = conversion.from_breakpoints(breakpoints, repeat_from, period, increment)
        # Ordinary assignment is refused, to keep a curve immutable.
        vars(self)["_function"] = function

    @classmethod
    def _of(cls, function: Periodic, certificate: Certificate | None = None) -> Curve:
        """Wrap a function that is in least form already."""
        curve = cls.__new__(cls)
        vars(curve).update(_function=function, _certificate=certificate)
        return curve

    def _certified(
        self,
        operation: str,
        other: Curve,
        result: Periodic,
        check: bool | None,
        proofs: Sequence[Split] = (),
    ) -> Curve:
        """Wrap the result of an operation on this curve and another, with its certificate."""
        answer = {"h": outline_of(result)}
        certificate = certify(operation, self._outline, other._outline, answer, check, proofs)
        return Curve._of(result, certificate)

    def __setattr__(self, name: str, value: object) -> None:
        raise AttributeError("a Curve cannot be changed")

    def __delattr__(self, name: str) -> None:
        raise AttributeError("a Curve cannot be changed")

    @classmethod
    def token_bucket(cls, rate: Number, burst: Number) -> Curve:
        """Return the curve that is 0 at time 0, and burst + rate * t after it.

        Parameters
        ----------
        rate, burst : Number
            The long-run rate, and the most that can arrive at once.

        Returns
        -------
        Curve
            The arrival curve of a flow that a token bucket shapes.

        Raises
        ------
        InputError
            If either is negative or infinite.

        Examples
        --------
        >>> Curve.token_bucket(rate=1, burst=5).sample(4)
        [0, 6, 7, 8]
        """
        return cls([(0, 0, not_negative(burst, "burst"), not_negative(rate, "rate"))])

    @classmethod
    def rate_latency(cls, rate: Number, latency: Number) -> Curve:
        """Return the curve rate * max(0, t - latency).

        Parameters
        ----------
        rate, latency : Number
            The rate of service, and the time before it begins.

        Returns
        -------
        Curve
            The service curve of such a server.

        Raises
        ------
        InputError
            If either is negative or infinite.

        Examples
        --------
        >>> Curve.rate_latency(rate=3, latency=2).sample(5)
        [0, 0, 0, 3, 6]
        """
        slope = not_negative(rate, "rate")
        start = not_negative(latency, "latency")
        return cls._of(algebra.zero_until(Piece(start, ZERO, ZERO, slope)))

    @classmethod
    def staircase(cls, height: Number, period: Number) -> Curve:
        """Return the curve height * ceil(t / period), which bounds one packet in each period.

        Parameters
        ----------
        height, period : Number
            The size of each step, and the time between steps.

        Returns
        -------
        Curve
            It steps up just after each multiple of the period.

        Raises
        ------
        InputError
            If the height is negative, the period is not positive, or either is infinite.

        Examples
        --------
        >>> Curve.staircase(height=3, period=2).sample(6)
        [0, 3, 3, 6, 6, 9]
        """
        step = not_negative(height, "height")
        return cls([(0, 0, step, 0)], period=positive(period, "period"), increment=step)

    @classmethod
    def pure_delay(cls, delay: Number) -> Curve:
        """Return the curve that is 0 up to and at `delay`, and +inf after it.

        Parameters
        ----------
        delay : Number
            The longest that anything is held.

        Returns
        -------
        Curve
            The service curve of a link that only delays.

        Raises
        ------
        InputError
            If the delay is negative or infinite.

        Examples
        --------
        >>> Curve.pure_delay(2).sample(4)
        [0, 0, 0, inf]
        """
        end = not_negative(delay, "delay")
        return cls._of(algebra.zero_until(Piece(end, ZERO, INFINITY, ZERO)))

    @classmethod
    @within_memory()
    def from_trace(cls, times: Vector, amounts: Vector) -> Curve:
        """Return the staircase of a measured trace: the amount that arrived before each time.

        This is the flow itself, and not a bound on its bursts. Its arrival curve, which is what
        the deviations need, is `deconvolve(flow, flow)`.

        Parameters
        ----------
        times : Vector
            When each packet arrived, in order and from 0 on. Times may repeat.
        amounts : Vector
            The size of each packet. These are not running totals.

        Returns
        -------
        Curve
            It is 0 at time 0, and level after the last packet.

        Raises
        ------
        InputError
            If the times are out of order, a number is negative, or the lengths differ.
        LimitError
            If there are more than 2,000,000 packets, or they do not fit in memory.

        Examples
        --------
        >>> Curve.from_trace([0, "1.5", 2], [4, 1, 2]).sample(5)
        [0, 4, 5, 7, 7]
        """
        return cls._of(conversion.from_trace(times, amounts))

    @cached_property
    @within_memory()
    def _outline(self) -> Outline:
        return outline_of(self._function)

    @property
    def breakpoints(self) -> tuple[Breakpoint, ...]:
        """The named tuples (time, value, right, slope) of the least form.

        Examples
        --------
        >>> Curve.token_bucket(rate=1, burst=5).breakpoints
        (Breakpoint(time=0, value=0, right=5, slope=1),)
        """
        return self._outline.breakpoints

    @property
    def repeat_from(self) -> Rational | None:
        """The time from which the curve repeats, or None if its last piece goes on for ever.

        Examples
        --------
        >>> Curve.staircase(height=3, period=2).repeat_from
        0
        """
        rule = self._outline.repetition
        return rule.repeat_from if rule else None

    @property
    def period(self) -> Rational | None:
        """The least period, or None if the last piece goes on for ever.

        Examples
        --------
        >>> Curve.staircase(height=3, period=2).period
        2
        """
        rule = self._outline.repetition
        return rule.period if rule else None

    @property
    def increment(self) -> Rational | None:
        """The rise in each period, or None if the last piece goes on for ever.

        Examples
        --------
        >>> Curve.staircase(height=3, period=2).increment
        3
        """
        rule = self._outline.repetition
        return rule.increment if rule else None

    @property
    def rate(self) -> Exact:
        """The long-run rate, which is `math.inf` if the curve stays infinite from some time on.

        Examples
        --------
        >>> Curve.staircase(height=3, period=2).rate
        Fraction(3, 2)
        """
        if all(map(is_infinite, self._function.tail_levels())):
            return INFINITY
        return rational(self._function.rate)

    @property
    def certificate(self) -> Certificate | None:
        """The proof of the operation that gave this curve, or None if it was made directly.

        Examples
        --------
        >>> (Curve.staircase(3, 2) + 1).certificate.operation
        'curve_sum'
        """
        return self._certificate

    @property
    def checked(self) -> bool:
        """Whether a checker has accepted the certificate.

        Examples
        --------
        >>> (Curve.staircase(3, 2) + 1).checked
        True
        """
        return self._certificate is not None and self._certificate._accepted

    def __call__(self, time: Number) -> Exact:
        """Return the value of the curve at a time.

        Parameters
        ----------
        time : Number
            A time from 0 on.

        Returns
        -------
        int, Fraction or math.inf
            The exact value.

        Raises
        ------
        InputError
            If the time is negative or infinite.

        Examples
        --------
        >>> Curve.token_bucket(rate=1, burst=5)("1/2")
        Fraction(11, 2)
        """
        return exact(self._function.at(not_negative(time, "time")).value)

    def left_limit(self, time: Number) -> Exact:
        """Return the limit of the curve as t rises to a time.

        Parameters
        ----------
        time : Number
            A time after 0.

        Returns
        -------
        int, Fraction or math.inf
            The exact limit.

        Raises
        ------
        InputError
            If the time is not positive and finite.

        Examples
        --------
        >>> Curve([(0, 0, 0, 1), (2, 5, 5, 0)]).left_limit(2)
        2
        """
        return exact(self._function.left_limit(positive(time, "time")))

    def right_limit(self, time: Number) -> Exact:
        """Return the limit of the curve as t falls to a time.

        Parameters
        ----------
        time : Number
            A time from 0 on.

        Returns
        -------
        int, Fraction or math.inf
            The exact limit.

        Raises
        ------
        InputError
            If the time is negative or infinite.

        Examples
        --------
        >>> Curve.token_bucket(rate=1, burst=5).right_limit(0)
        5
        """
        return exact(self._function.at(not_negative(time, "time")).right)

    @within_memory()
    def sample(self, length: int, *, step: Number = 1) -> list[Exact]:
        """Return the values at equal steps from time 0, for the functions that take vectors.

        Parameters
        ----------
        length : int
            The number of samples.
        step : Number
            The time between samples.

        Returns
        -------
        list of int, Fraction or math.inf
            The exact values at the times 0, step, 2 * step, and so on.

        Raises
        ------
        InputError
            If the length or the step is not positive.
        LimitError
            If the length exceeds the limit on vectors, or the list does not fit in memory.

        Examples
        --------
        >>> Curve.rate_latency(rate=4, latency=1).sample(5, step="1/2")
        [0, 0, 0, 2, 4]
        """
        return conversion.samples(
            self._function, to_count(length, "length"), positive(step, "step")
        )

    @within_memory()
    def token_bucket_above(self) -> Curve:
        """Return the least token bucket that has this curve's rate and is nowhere below it.

        It can safely replace an arrival curve whose period makes an operation too large.

        Returns
        -------
        Curve
            It keeps this curve's value at time 0.

        Raises
        ------
        InputError
            If the curve is infinite at some time.

        Examples
        --------
        >>> Curve.staircase(6, 2).token_bucket_above() == Curve.token_bucket(rate=3, burst=6)
        True
        """
        return Curve._of(algebra.token_bucket_above(self._function))

    @within_memory()
    def rate_latency_below(self) -> Curve:
        """Return the greatest rate-latency curve with this curve's rate that is nowhere above it.

        It can safely replace a service curve whose period makes an operation too large.

        Returns
        -------
        Curve
            It has no period.

        Raises
        ------
        InputError
            If the curve is infinite or negative at some time.

        Examples
        --------
        >>> slots = Curve([(0, 0, 0, 0), (3, 0, 0, 8)], period=4, increment=8)
        >>> slots.rate_latency_below() == Curve.rate_latency(rate=2, latency=3)
        True
        """
        return Curve._of(algebra.rate_latency_below(self._function))

    @within_memory()
    def plot(
        self, until: Number | None = None, *, ax: Axes | None = None, label: str | None = None
    ) -> Axes:
        """Draw the curve. A dot marks its value at a jump, and shading marks where it is infinite.

        Parameters
        ----------
        until : Number, optional
            The last time to show. By default that is past the last breakpoint, or three periods.
        ax : matplotlib.axes.Axes, optional
            Where to draw, such as the result of plotting another curve. By default a new figure.
        label : str, optional
            The curve's name in the legend.

        Returns
        -------
        matplotlib.axes.Axes
            The axes that were drawn on.

        Raises
        ------
        InputError
            If `until` is not positive.
        LimitError
            If there are too many pieces before `until`.
        MaxconError
            If matplotlib is not installed.

        Examples
        --------
        >>> ax = Curve.staircase(3, 2).plot(10, label="arrivals")
        >>> ax = Curve.rate_latency(2, 1).plot(10, ax=ax, label="service")
        """
        from .drawing import draw  # The figures are slow to import.

        end = None if until is None else positive(until, "until")
        return draw(self._function, end, ax, label)

    @within_memory()
    def __add__(self, other: Curve | Number) -> Curve:
        """Return the sum of two curves, as for two flows together.

        Parameters
        ----------
        other : Curve or Number
            A number, which may not be text, is added at every time.

        Returns
        -------
        Curve
            The sum, with a `certificate` that has been checked.

        Raises
        ------
        LimitError
            If it needs too many pieces, as when the periods have a large common multiple.

        Examples
        --------
        >>> Curve.token_bucket(1, 5) + Curve.token_bucket(2, 1) == Curve.token_bucket(3, 6)
        True
        """
        if not isinstance(other, Curve):
            if not isinstance(other, numbers.Number):
                return NotImplemented
            other = Curve([(0, other, other, 0)])
        total = algebra.add(self._function, other._function)
        return self._certified("curve_sum", other, total, check=None)

    __radd__ = __add__

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Curve):
            return NotImplemented
        return self._function == other._function

    def __hash__(self) -> int:
        return hash(self._outline)

    def __repr__(self) -> str:
        if is_from_floats(self._outline):
            return display.in_decimals(self._outline)
        return display.as_call(self._outline)

    def _repr_html_(self) -> str:
        """Show the curve in Jupyter."""
        text = repr(self) if is_from_floats(self._outline) else str(self)
        return as_html(text, self._certificate)

    def __str__(self) -> str:
        return display.as_table(self._outline)
