"""A piecewise linear curve as plain data, which `netcalc.Curve` and certificates share."""

from dataclasses import dataclass
from typing import NamedTuple

from .text import Exact, Rational


class Breakpoint(NamedTuple):
    """A time, the value there, the limit from the right, and the slope until the next one."""

    time: Rational
    value: Exact
    right: Exact
    slope: Rational


class Repetition(NamedTuple):
    """The rule f(t + period) = f(t) + increment, for all t >= repeat_from."""

    repeat_from: Rational
    period: Rational
    increment: Rational


@dataclass(frozen=True)
class Outline:
    """The breakpoints of a curve. With no repetition, the last piece goes on for ever."""

    breakpoints: tuple[Breakpoint, ...]
    repetition: Repetition | None

    def numbers(self) -> list[Exact]:
        """Return the numbers of the breakpoints in order, and then those of the repetition."""
        numbers = [number for row in self.breakpoints for number in row]
        if self.repetition is not None:
            numbers.extend(self.repetition)
        return numbers
