"""Put the rows of a table in order of time, on a regular step."""

import re
from dataclasses import dataclass
from fractions import Fraction

import numpy as np

from ...errors import InputError, LimitError
from ...exact import MAX_LENGTH, Array, format_decimal
from ...exact.vectors import SAFE
from ..cells import Cells
from ..options import Options, quote, warn
from .fields import Fields
from .instants import DAY, Times, Unit, readings

# A grid is refused if it has more steps than both of these allow.
MOST_STEPS_PER_ROW = 100
SMALL_GRID = 10**6

# Each unit's names, from the longest unit to the shortest, with its size on the scale of `Times`.
_UNITS: dict[Unit, dict[tuple[str, ...], Fraction]] = {
    "second": {
        ("day", "d"): Fraction(DAY),
        ("hour", "h"): Fraction(3600),
        ("minute", "min"): Fraction(60),
        ("second", "s", "sec"): Fraction(1),
    },
    "month": {("year", "y"): Fraction(12), ("month",): Fraction(1)},
    "number": {("",): Fraction(1)},
}
_SERIAL_DAYS = range(10_000, 80_000)  # how a spreadsheet counts the days from 1927 to 2119
_STEP = re.compile(r" *([0-9]{0,18}\.?[0-9]{1,9}) *([a-z]*) *")


@dataclass(frozen=True)
class Step:
    """A length of time: `amount` of `unit`, such as 15 of "minute". Plain numbers have no unit."""

    amount: Fraction
    unit: str

    def __str__(self) -> str:
        plural = "s" if self.unit and self.amount != 1 else ""
        return f"{format_decimal(self.amount)} {self.unit}{plural}".strip()


@dataclass(frozen=True)
class Grid:
    """Row `order[i]` of the file lies `places[i]` steps after the earliest time."""

    cells: Cells
    times: Times
    ticks_per_step: int
    order: Array
    places: Array

    def __len__(self) -> int:
        return int(self.places[-1]) + 1

    @property
    def step(self) -> Step:
        return as_step(self.times, self.ticks_per_step)

    def label(self, place: int) -> str:
        """Return the time at a place, as the file spells it if it has a row there."""
        rank = int(np.searchsorted(self.places, place, side="right")) - 1
        row = int(self.order[rank])
        if self.places[rank] == place and self.times.unit != "number":
            return self.cells.texts[row]
        steps_on = place - int(self.places[rank])
        return self.times.spell(int(self.times.ticks[row]) + steps_on * self.ticks_per_step, row)

    def describe_skip(self, rank: int) -> str:
        """Say where the time skips between the rows of this rank and the next."""
        earlier, later = self.order[rank : rank + 2].tolist()
        return (
            f"{self.cells.place(later)}: the time skips from {quote(self.cells.texts[earlier])} "
            f"to {quote(self.cells.texts[later])}, in steps of {self.step}"
        )


def as_step(times: Times, ticks: int) -> Step:
    """Express ticks in the longest unit of which they are a whole number, or else the shortest."""
    duration = Fraction(ticks, times.ticks_per_unit)
    steps = [Step(duration / size, names[0]) for names, size in _UNITS[times.unit].items()]
    return next((step for step in steps if step.amount.denominator == 1), steps[-1])


def _parse_step(text: str) -> tuple[Unit, Fraction]:
    """Return a step such as "5min" on the scale of `Times`, which is 300 of "second"."""
    match = _STEP.fullmatch(text.lower())
    if match and Fraction(match[1]):
        for unit, sizes in _UNITS.items():
            for names, size in sizes.items():
                plural = f"{names[0]}s" if names[0] else ""
                if match[2] in (*names, plural):
                    return unit, Fraction(match[1]) * size
    raise InputError(f"--step {text!r} is not a step such as 10, 0.5s, 5min, 1h, 1d or 3months")


def _stated_ticks(name: str, times: Times, text: str) -> int:
    """Return the ticks in the step that the user gave."""
    unit, size = _parse_step(text)
    if unit != times.unit:
        example = {"second": "30s, 5min or 1d", "month": "1month", "number": "10"}[times.unit]
        raise InputError(f"{name}: these times need a --step such as {example}, not {text!r}")
    ticks = size * times.ticks_per_unit
    if ticks.denominator != 1 or ticks >= SAFE:
        raise InputError(f"{name}: --step {text} is finer than the times are written, or too long")
    return int(ticks)


def usual_step(times: Times, differences: Array) -> tuple[int, bool]:
    """Return the commonest of some positive differences, and whether it had no rival.

    Of several that are equally common, exactly one unit is preferred, and then the shortest.
    """
    if not len(differences):
        return times.ticks_per_unit, True
    distinct, counts = np.unique(differences, return_counts=True)
    commonest = distinct[counts == counts.max()].tolist()
    for ticks in commonest:
        if as_step(times, ticks).amount == 1:
            return ticks, True
    return commonest[0], len(commonest) == 1


def make_grid(cells: Cells, fields: Fields, options: Options) -> Grid:
    """Place the rows, and refuse a repeated time, one off the step, or a grid far too large."""
    by_days = options.step is not None and _parse_step(options.step)[0] == "second"
    times, *rivals = readings(cells, fields, options, by_days=by_days)
    if rivals:
        raise InputError(
            f"{cells.place(0)}: the column does not settle the order of day and month in "
            f"{quote(cells.texts[0])}; give --date-order dmy, mdy or ymd"
        )
    order = np.argsort(times.ticks, kind="stable")
    ticks = times.ticks[order]
    differences = np.diff(ticks)
    _refuse_repeats(cells, order, differences)
    if options.step is None:
        step, certain = usual_step(times, differences)
    else:
        step = _stated_ticks(cells.name, times, options.step)
        certain = True
    if (differences % step).any():
        raise _off_step(cells, times, step)
    grid = Grid(cells, times, step, order, (ticks - ticks[0]) // step)
    most_steps = max(SMALL_GRID, MOST_STEPS_PER_ROW * len(order))
    if len(grid) > min(most_steps, MAX_LENGTH):
        raise LimitError(
            f"{grid.describe_skip(int(differences.argmax()))}, so {len(order):,} rows would need "
            f"{len(grid):,} steps; correct the time, or choose a part of the file with --lines"
        )
    if not certain:
        warn(cells.place(0), f"took {grid.step} for the step; --step can confirm it")
    return grid


def _refuse_repeats(cells: Cells, order: Array, differences: Array) -> None:
    """Refuse the first row of the file whose time a row above it has too."""
    ranks = np.flatnonzero(differences == 0)
    if len(ranks):
        rank = ranks[order[ranks + 1].argmin()]
        earlier, later = order[rank : rank + 2].tolist()
        raise InputError(
            f"{cells.place(later)}: {quote(cells.texts[later])} repeats the time of line "
            f"{cells.lines[earlier]}; if the file holds several series, choose one with --lines, "
            "and if other columns complete the time, give --time for each"
        )


def _off_step(cells: Cells, times: Times, step: int) -> InputError:
    """Return the refusal of the first row that is out of step with most of the others."""
    remainders = times.ticks % step
    distinct, first_rows, counts = np.unique(remainders, return_index=True, return_counts=True)
    # The commonest remainder is the right one, and of equally common ones the first in the file.
    usual = distinct[np.lexsort((first_rows, -counts))[0]]
    row = int((remainders != usual).argmax())
    remedy = "correct it, or give a shorter --step"
    if times.unit == "number" and times.origin in _SERIAL_DAYS and step < times.ticks_per_unit:
        remedy += ", and if these are a spreadsheet's rounded days, save them formatted as dates"
    return InputError(
        f"{cells.place(row)}: {quote(cells.texts[row])} is off the step of "
        f"{as_step(times, step)} that other rows keep; {remedy}"
    )
