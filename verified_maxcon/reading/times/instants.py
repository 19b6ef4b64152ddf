"""From the fields of a column of times to whole numbers on one scale."""

from dataclasses import dataclass, field, replace
from fractions import Fraction
from typing import Literal

import numpy as np

from ...errors import InputError, LimitError
from ...exact import Array, format_decimal
from ...exact.vectors import SAFE, magnitude
from ..cells import Cells, convert
from ..options import Options, quote
from .fields import FRACTION_DIGITS, NUMBER, Fields

Unit = Literal["second", "month", "number"]

DAY = 86_400  # seconds
_EPOCH = 1970
_LEAP_YEAR = 1972  # dates without a year are put in this one if they include 29 February
_CENTURY_PIVOT = 69  # as in POSIX, 69 is 1969 and 68 is 2068


@dataclass(frozen=True)
class Times:
    """Row i is at `origin` + `ticks[i]` / `ticks_per_unit`, counted in `unit`.

    Dates count from the start of 1970. `offsets` has the seconds by which each row's zone is
    ahead of that scale, if the column has zones.
    """

    kind: str
    unit: Unit
    ticks: Array
    ticks_per_unit: int = 1
    origin: int = 0
    offsets: Array | None = field(default=None, repr=False)

    def spell(self, tick: int, row: int) -> str:
        """Write a time that no cell spells, in the manner of ISO 8601 and in the zone of `row`."""
        moment = self.origin + Fraction(tick, self.ticks_per_unit)
        if self.unit == "number":
            return format_decimal(moment)
        if self.unit == "month":
            text = str(np.datetime64(int(moment), "M"))
            return f"month {text[-2:]}" if self.kind.endswith("of the year") else text
        offset = 0 if self.offsets is None else int(self.offsets[row])
        seconds, fraction = divmod(moment + offset, 1)
        date, _, clock = str(np.datetime64(seconds, "s")).partition("T")
        clock += format_decimal(fraction).removeprefix("0")
        if self.offsets is not None:
            hours, minutes = divmod(abs(offset) // 60, 60)
            sign = "-" if offset < 0 else "+"
            clock += f"{sign}{hours:02}:{minutes:02}"
        if self.kind == "clock":
            return clock
        if self.kind == "weekday":
            return f"weekday {seconds // DAY % 7 + 1}"
        if self.kind == "day of the year":
            return date[-5:]
        return date if clock == "00:00:00" else f"{date}T{clock}"


def readings(
    cells: Cells, fields: Fields, options: Options, *, by_days: bool = False
) -> list[Times]:
    """Return the times under each order of day, month and year that the column allows.

    `cells` are those that `fields` describes. Dates that are whole months apart are counted in
    months, unless `by_days`. A cell that cannot be a time raises an `InputError`.
    """
    if fields.kind == NUMBER:
        return [_numbers(cells, options)]
    if fields.kind == "weekday":
        return [Times(fields.kind, "second", _unwrapped(fields["weekday"] - 1, 7) * DAY)]
    if fields.kind == "clock":
        seconds = _unwrapped(_time_of_day(cells, fields), DAY)
        return [_in_seconds(cells, fields, seconds)]
    time_of_day = _time_of_day(cells, fields)
    return [
        _dates(cells, fields, date, time_of_day, by_days)
        for date in _possible_dates(cells, fields, options.date_order)
    ]


def _refuse_first(cells: Cells, wrong: Array, reason: str) -> None:
    """Refuse the first cell that the mask `wrong` marks, if there is one."""
    if wrong.any():
        index = int(wrong.argmax())
        raise InputError(f"{cells.place(index)}: {quote(cells.texts[index])} {reason}")


def _numbers(cells: Cells, options: Options) -> Times:
    """Read times that are plain numbers, such as seconds or years."""
    values = convert(cells, Options(decimal=options.decimal))
    if values.signs is not None:
        _refuse_first(cells, values.signs != 0, "is not a time")
    numerators = values.finite.numerators
    denominator = values.finite.denominator
    nano = 10**FRACTION_DIGITS
    if denominator > nano:
        # A program that adds up doubles writes 0.30000000000000004 for its third step. So
        # round to nearest, as floor(x * nano + 1/2).
        numerators = (2 * nano * numerators.astype(object) + denominator) // (2 * denominator)
        denominator = nano
    origin = int(numerators.min()) // denominator
    ticks = numerators - origin * denominator
    if magnitude(ticks) >= SAFE:
        raise _too_wide(cells)
    return Times(NUMBER, "number", ticks.astype(np.int64), denominator, origin)


def _too_wide(cells: Cells) -> LimitError:
    return LimitError(
        f"{cells.name}: the times lie too far apart for their number of decimal places"
    )


def _unwrapped(ticks: Array, cycle: int) -> Array:
    """Let times that name only a place in a cycle run on past its end, as past midnight.

    That is done only if it leaves the rows in order, forwards or backwards.
    """
    ticks = ticks.astype(np.int64)
    steps = np.diff(ticks)
    if (steps >= 0).all() or int(ticks.max() - ticks.min()) > cycle:
        return ticks
    for direction in (1, -1):
        # A step against the direction, by more than half a cycle, has passed the cycle's end.
        wraps = 2 * direction * steps < -cycle
        if (direction * steps + wraps * cycle >= 0).all():
            return ticks + direction * cycle * np.concatenate(([0], np.cumsum(wraps)))
    return ticks


def _time_of_day(cells: Cells, fields: Fields) -> Array:
    """Return the whole seconds since midnight, or since the start for a stopwatch."""
    hour = fields["hour"].astype(np.int64)
    minute = fields["minute"]
    second = fields["second"]
    wrong = (minute > 59) | (second > 60)  # 60 is a leap second
    if "half_of_day" in fields:
        half = fields["half_of_day"]  # 1 for AM, 2 for PM, and 0 for neither
        wrong |= (half > 0) & (hour > 12)
        hour = np.where(half > 0, hour % 12 + 12 * (half - 1), hour)
    if fields.kind != "clock":
        wrong |= hour > 24
    _refuse_first(cells, wrong, "is not a time of day")
    seconds = 3600 * (24 * fields["days"] + hour) + 60 * minute + second
    if fields.kind == "clock":
        # 59:59 and 1:30.5 can only be minutes and seconds.
        two_parts = fields.digits("second") == 0
        cannot_be_hours = (hour > 24) | (fields.digits("fraction") > 0)
        if (two_parts & cannot_be_hours).any():
            return np.where(two_parts, seconds // 60, seconds)
    return seconds


@dataclass(frozen=True)
class _Date:
    """Each row's month, counted from the start of 1970, and its day in that month."""

    months: Array
    day: Array
    first_days: Array  # of the row's month, counted from the start of 1970
    month_lengths: Array
    impossible: Array  # a mask of dates such as 30 February

    @property
    def days(self) -> Array:
        """Each row's day, counted from the start of 1970."""
        return self.first_days + self.day - 1


def _date(year: Array, month: Array, day: Array) -> _Date:
    """Look the rows up in NumPy's calendar, which is made once for each month."""
    months = 12 * (year.astype(np.int64) - _EPOCH) + month - 1
    earliest = int(months.min())
    calendar = np.arange(earliest, int(months.max()) + 2).astype("datetime64[M]")
    first_days = calendar.astype("datetime64[D]").astype(np.int64)
    lengths = np.diff(first_days)[months - earliest]
    impossible = (month < 1) | (month > 12) | (day < 1) | (day > lengths)
    return _Date(months, day, first_days[months - earliest], lengths, impossible)


def _full_years(years: Array, short: Array) -> Array:
    """Give a century to the `short` years, so that they lie as close together as they can."""
    if not short.any():
        return years
    # On a circle of 100 years, the series begins after the widest stretch without a row.
    present = np.unique(years[short])
    distances = np.diff(present, prepend=present[-1] - 100)
    earliest = int(present[distances.argmax()])
    crosses_century = earliest != present[0]
    century = 1900 if crosses_century or present[-1] >= _CENTURY_PIVOT else 2000
    return np.where(short, century + earliest + (years - earliest) % 100, years)


def _dates_by_order(fields: Fields) -> dict[str, _Date]:
    """Return the dates under each order of day, month and year that the spelling has room for.

    A spelling that leaves no doubt has one entry, whose key is empty.
    """
    year = fields["year"]
    short = fields.digits("year") == 2
    month = np.where(fields.digits("quarter") > 0, 3 * fields["quarter"] - 2, fields["month"])
    day = fields["day"]
    if fields.kind.startswith("month"):
        day = np.ones_like(day)

    def dated(month: Array, day: Array) -> _Date:
        if "year" in fields:
            return _date(_full_years(year, short), month, day)
        is_leap = bool(((month == 2) & (day == 29)).any())
        return _date(np.full_like(month, _LEAP_YEAR if is_leap else _EPOCH), month, day)

    if "left" not in fields:
        return {"": dated(month, day)}
    # A cell has either `left` and `middle` or `month` and `day`, and the other two are 0.
    left = fields["left"]
    middle = fields["middle"]
    orders = {"dmy": dated(month + middle, day + left), "mdy": dated(month + left, day + middle)}
    if short.all() and (fields.digits("left") == 2).all():
        # In 24/01/31 the field that was taken for the year is the day.
        orders["ymd"] = _date(_full_years(left, short), middle, year)
    return orders


def _possible_dates(cells: Cells, fields: Fields, stated: str | None) -> list[_Date]:
    """Return each different way to read the dates, in the `stated` order if there is one."""
    orders = _dates_by_order(fields)
    if stated and "" not in orders:
        if stated == "ymd" and "year" not in fields:
            stated = "mdy"  # without the year, both put the month first
        if stated not in orders:
            raise InputError(
                f"{cells.place(0)}: {quote(cells.texts[0])} does not begin with a year"
            )
        orders = {stated: orders[stated]}
    likeliest = min(orders.values(), key=lambda date: np.count_nonzero(date.impossible))
    _refuse_first(cells, likeliest.impossible, "is not a date, in the order of the other rows")
    orders = {order: date for order, date in orders.items() if not date.impossible.any()}
    if "dotted" in fields and "dmy" in orders:
        return [orders["dmy"]]  # wherever dates are written with dots, the day comes first
    dates = list(orders.values())
    if "ymd" in orders:
        # Nearly any 31/01/24 is a date from either end, but only one end keeps the rows in order.
        year_first = orders.pop("ymd")
        year_last = list(orders.values())
        if year_last and _is_sorted(year_first) != any(map(_is_sorted, year_last)):
            dates = [year_first] if _is_sorted(year_first) else year_last
    if all(np.array_equal(date.days, dates[0].days) for date in dates[1:]):
        return dates[:1]
    return dates


def _is_sorted(date: _Date) -> bool:
    steps = np.diff(date.days)
    return bool((steps >= 0).all() or (steps <= 0).all())


def _dates(cells: Cells, fields: Fields, date: _Date, time_of_day: Array, by_days: bool) -> Times:
    """Count the dates in months if they keep one day of the month, and otherwise in seconds."""
    has_year = not fields.kind.endswith("of the year")
    one_time_of_day = not (np.ptp(time_of_day) or np.ptp(fields["fraction"]))
    # The 31st stands for the end of each month.
    one_day = bool((date.day == np.minimum(date.day.max(), date.month_lengths)).all())
    several_months = np.ptp(date.months) > 0
    if one_time_of_day and one_day and several_months and not by_days:
        months = date.months if has_year else _unwrapped(date.months, 12)
        return Times(fields.kind, "month", months)
    days = date.days
    if not has_year:
        is_leap = _EPOCH + date.months[0] // 12 == _LEAP_YEAR
        days = _unwrapped(days, 366 if is_leap else 365)
    if one_time_of_day and np.ptp(days):
        # These are days of the calendar, although summer time makes two of them 23 and 25 hours.
        # So the zones are dropped.
        fields = replace(fields, arrays={"fraction": fields["fraction"]})
    return _in_seconds(cells, fields, DAY * days + time_of_day)


def _in_seconds(cells: Cells, fields: Fields, local_seconds: Array) -> Times:
    """Take the zones away from whole seconds, and add the fractions of a second."""
    seconds = local_seconds
    offsets = None
    if "zoned" in fields:
        _refuse_first(cells, fields["zoned"] == 0, "has no time zone, but other rows have one")
        mixes_continents = np.ptp(fields["continent"]) > 0
        if mixes_continents:
            _refuse_first(
                cells,
                fields["shared_zone_name"] == 1,
                "has a time zone whose name several countries use, among zones from elsewhere; "
                "write it as an offset, such as +08:00",
            )
        written = fields["zone_sign"] * (3600 * fields["zone_hour"] + 60 * fields["zone_minute"])
        offsets = np.where(fields["zone_sign"] != 0, written, 3600 * fields["named_zone_hour"])
        seconds = local_seconds - offsets
    origin = int(seconds.min())
    places = int(fields.digits("fraction").max())
    if (int(seconds.max()) - origin + 1) * 10**places >= SAFE:
        raise _too_wide(cells)
    fraction = fields["fraction"] // 10 ** (FRACTION_DIGITS - places)
    ticks = (seconds - origin) * 10**places + fraction
    return Times(fields.kind, "second", ticks, 10**places, origin, offsets)
