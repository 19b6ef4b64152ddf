"""`Curve`: an exact, piecewise linear function of time that can repeat for ever."""

import numbers
from collections.abc import Iterable, Mapping, Sequence
from functools import cached_property
from typing import TYPE_CHECKING, SupportsFloat, TypeAlias

from ...convolution import Options
from ...errors import InputError, LimitError
from ...exact import MAX_LENGTH, Exact, Rational, to_count
from ...exact.outlines import Breakpoint, Outline
from ...machine import require_memory, within_memory
from ...prooflog import Certificate
from ...prooflog.curves import Split
from ...results import as_html, is_from_floats
from ...verification import confirm
from . import algebra, conversion, display
from .conversion import exact, not_negative, outline_of, positive, rational
from .periodic import ALWAYS_ZERO, Periodic, common_period
from .pieces import INFINITY, ZERO, Piece, is_infinite

if TYPE_CHECKING:
    from ...figures.canvas import Axes

# Any number that the package converts exactly, or text such as "0.1", "7/2" or "inf".
Real: TypeAlias = SupportsFloat | str


class Curve:
    """An exact, piecewise linear function of the time t >= 0. It may jump, and may be +inf.

    A curve is an immutable value, kept in a least form. Two curves are equal if they are equal as
    functions. `f + g` is their sum, with a certificate, and either of them may be a number.

    Parameters
    ----------
    breakpoints : sequence of (time, value, limit from the right, slope)
        In order of time, from time 0. The slope holds until the next breakpoint. They describe the
        curve before `repeat_from + period`. With no period, the last piece goes on for ever.
    repeat_from : number, optional
        The time from which the curve repeats, by default 0.
    period, increment : number, optional
        f(t + period) = f(t) + increment for every t from `repeat_from` on.

    Raises
    ------
    InputError
        If the breakpoints are out of order or reach `repeat_from + period`, the period is not
        positive, or a value is -inf.
    LimitError
        If there are more than 2,000,000 breakpoints.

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

    def __init__(
        self,
        breakpoints: Iterable[Sequence[Real]],
        repeat_from: Real | None = None,
        period: Real | None = None,
        increment: Real | None = None,
    ) -> None:
        function = conversion.from_breakpoints(breakpoints, repeat_from, period, increment)
        vars(self)["_function"] = function

    @classmethod
    def _of(cls, function: Periodic, certificate: Certificate | None = None) -> "Curve":
        """Wrap a function that is in least form already."""
        curve = cls.__new__(cls)
        vars(curve).update(_function=function, _certificate=certificate)
        return curve

    def __setattr__(self, name: str, value: object) -> None:
        raise AttributeError("a Curve cannot be changed")

    def __delattr__(self, name: str) -> None:
        raise AttributeError("a Curve cannot be changed")

    @classmethod
    def token_bucket(cls, rate: Real, burst: Real) -> "Curve":
        """Return the curve that is 0 at time 0, and burst + rate * t after it.

        Parameters
        ----------
        rate, burst : number
            The long-run rate, and the most that can arrive at once.

        Returns
        -------
        Curve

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
    def rate_latency(cls, rate: Real, latency: Real) -> "Curve":
        """Return the curve rate * max(0, t - latency).

        Parameters
        ----------
        rate, latency : number
            The rate of service, and the time before it begins.

        Returns
        -------
        Curve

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
        return cls._zero_until(Piece(not_negative(latency, "latency"), ZERO, ZERO, slope))

    @classmethod
    def staircase(cls, height: Real, period: Real) -> "Curve":
        """Return the curve height * ceil(t / period), which bounds one packet in each period.

        Parameters
        ----------
        height, period : number
            The size of each step, and the time between steps.

        Returns
        -------
        Curve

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
        return cls([(0, 0, step, 0)], 0, positive(period, "period"), step)

    @classmethod
    def pure_delay(cls, delay: Real) -> "Curve":
        """Return the curve that is 0 up to and at `delay`, and +inf after it.

        Parameters
        ----------
        delay : number
            The longest that anything is held.

        Returns
        -------
        Curve

        Raises
        ------
        InputError
            If the delay is negative or infinite.

        Examples
        --------
        >>> Curve.pure_delay(2).sample(4)
        [0, 0, 0, inf]
        """
        return cls._zero_until(Piece(not_negative(delay, "delay"), ZERO, INFINITY, ZERO))

    @classmethod
    def _zero_until(cls, piece: Piece) -> "Curve":
        before = ALWAYS_ZERO.pieces if piece.time else ()
        return cls._of(Periodic.ending_in_a_line([*before, piece]))

    @classmethod
    @within_memory()
    def from_trace(cls, times: Iterable[Real], amounts: Iterable[Real]) -> "Curve":
        """Return the staircase of a measured trace: the amount that arrived before each time.

        This is the flow itself, and not a bound on its bursts. Its arrival curve, which is what
        the deviations need, is `deconvolve(flow, flow)`.

        Parameters
        ----------
        times : vector
            When each packet arrived, in order and from 0 on. Times may repeat.
        amounts : vector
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
            If there are more than 2,000,000 packets.

        Examples
        --------
        >>> Curve.from_trace([0, "1.5", 2], [4, 1, 2]).sample(5)
        [0, 4, 5, 7, 7]
        """
        return cls._of(conversion.from_trace(times, amounts))

    @cached_property
    def _outline(self) -> Outline:
        return outline_of(self._function)

    @property
    def breakpoints(self) -> tuple[Breakpoint, ...]:
        """The named tuples (time, value, right, slope) of the least form."""
        return self._outline.breakpoints

    @property
    def repeat_from(self) -> Rational | None:
        """The time from which the curve repeats, or None if its last piece goes on for ever."""
        rule = self._outline.repetition
        return rule.repeat_from if rule else None

    @property
    def period(self) -> Rational | None:
        """The least period, or None if the last piece goes on for ever."""
        rule = self._outline.repetition
        return rule.period if rule else None

    @property
    def increment(self) -> Rational | None:
        """The rise in each period, or None if the last piece goes on for ever."""
        rule = self._outline.repetition
        return rule.increment if rule else None

    @property
    def rate(self) -> Exact:
        """The long-run rate, which is `math.inf` if the curve stays infinite from some time on."""
        if all(map(is_infinite, self._function.tail_levels())):
            return INFINITY
        return rational(self._function.rate)

    @property
    def certificate(self) -> Certificate | None:
        """The proof of the operation that gave this curve, or None if it was made directly."""
        return self._certificate

    @property
    def checked(self) -> bool:
        """Whether a checker has accepted the certificate."""
        return self._certificate is not None and self._certificate._accepted

    def __call__(self, time: Real) -> Exact:
        """Return the exact value at a finite time t >= 0."""
        return exact(self._function.at(not_negative(time, "time")).value)

    def left_limit(self, time: Real) -> Exact:
        """Return the limit of the curve as t rises to a time.

        Parameters
        ----------
        time : number
            A time after 0.

        Returns
        -------
        int, Fraction or math.inf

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

    def right_limit(self, time: Real) -> Exact:
        """Return the limit of the curve as t falls to a time.

        Parameters
        ----------
        time : number
            A time from 0 on.

        Returns
        -------
        int, Fraction or math.inf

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
    def sample(self, length: int, *, step: Real = 1) -> list[Exact]:
        """Return the values at equal steps from time 0, for the functions that take vectors.

        Parameters
        ----------
        length : int
            The number of samples.
        step : number
            The time between samples.

        Returns
        -------
        list of int, Fraction or math.inf

        Raises
        ------
        InputError
            If the length or the step is not positive.
        LimitError
            If the length is past the limit on vectors.

        Examples
        --------
        >>> Curve.rate_latency(rate=4, latency=1).sample(5, step="1/2")
        [0, 0, 0, 2, 4]
        """
        count = to_count(length, "length")
        spacing = positive(step, "step")
        if count > MAX_LENGTH:
            raise LimitError(f"length is past the limit of {MAX_LENGTH:,} samples")
        # The last samples are about as long as any, since a curve is linear in the long run.
        last = (self._function.at(index * spacing).value for index in range(count)[-3:])
        require_memory(
            count * max(map(conversion.listed_bytes, last)), f"a list of {count:,} samples"
        )
        return [exact(self._function.at(index * spacing).value) for index in range(count)]

    def token_bucket_above(self) -> "Curve":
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
        burst = algebra.vertical_deviation(self._function, self._long_run_line())
        piece = Piece(ZERO, self._function.pieces[0].value, burst, self._function.rate)
        return Curve._of(Periodic.ending_in_a_line([piece]))

    def rate_latency_below(self) -> "Curve":
        """Return the greatest rate-latency curve with this curve's rate that is nowhere above it.

        It can safely replace a service curve whose period makes an operation too large.

        Returns
        -------
        Curve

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
        function = self._function
        lag = algebra.vertical_deviation(self._long_run_line(), function)
        if algebra.vertical_deviation(ALWAYS_ZERO, function) > 0:
            raise InputError("the curve is negative at some time, and no rate-latency curve is")
        latency = max(lag, ZERO) / function.rate if function.rate else ZERO
        return Curve._zero_until(Piece(latency, ZERO, ZERO, function.rate))

    def _long_run_line(self) -> Periodic:
        if self._function.is_ever_infinite():
            raise InputError("the curve is infinite at some time, so no line follows it")
        return Periodic.ending_in_a_line([Piece(ZERO, ZERO, ZERO, self._function.rate)])

    def plot(
        self, until: Real | None = None, *, ax: "Axes | None" = None, label: str | None = None
    ) -> "Axes":
        """Draw the curve. A dot marks its value at a jump, and shading marks where it is infinite.

        Parameters
        ----------
        until : number, optional
            The last time to show. By default that is past the last breakpoint, or three periods.
        ax : matplotlib.axes.Axes, optional
            Where to draw, such as the result of plotting another curve. By default a new figure.
        label : str, optional
            The curve's name in the legend.

        Returns
        -------
        matplotlib.axes.Axes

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

        function = self._function
        if until is not None:
            return draw(function, positive(until, "until"), ax, label)
        if function.period is None and function.start:
            return draw(function, 2 * function.start, ax, label)
        return draw(function, function.start + 3 * common_period(function), ax, label)

    def __add__(self, other: "Curve | SupportsFloat") -> "Curve":
        if not isinstance(other, Curve):
            if not isinstance(other, numbers.Number):
                return NotImplemented
            other = Curve([(0, other, other, 0)])
        total = algebra.add(self._function, other._function)
        return certified_curve("curve_sum", self, other, total, check=None)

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


def certify(
    operation: str,
    f: Curve,
    g: Curve,
    answer: Mapping[str, Outline | Exact],
    proofs: Sequence[Split],
    check: bool | None,
) -> Certificate:
    """Make the certificate of an operation, and check it unless `check` is False."""
    certificate = Certificate(operation, {"f": f._outline, "g": g._outline, **answer}, proofs)
    # The limits on pieces bound the checker's work too, so that checking is never too slow.
    return confirm(certificate, Options.checked(check=True if check is None else check))


def certified_curve(
    operation: str,
    f: Curve,
    g: Curve,
    result: Periodic,
    *,
    check: bool | None,
    proofs: Sequence[Split] = (),
) -> Curve:
    certificate = certify(operation, f, g, {"h": outline_of(result)}, proofs, check)
    return Curve._of(result, certificate)
