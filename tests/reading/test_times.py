"""Times in their usual spellings put the rows on a regular step, or are refused by line."""

import datetime
import io

import pytest

from tests.reference import seeded
from verified_maxcon import InputError, LimitError
from verified_maxcon.reading.options import Options
from verified_maxcon.reading.series import load_series

pytestmark = pytest.mark.filterwarnings("error")


def load(times, **options):
    """Read a table in which row i has the value i + 1 and the i-th of the times."""
    rows = [f"{time}\t{number}" for number, time in enumerate(times, 1)]
    text = "\n".join(["when\tv", *rows])
    chosen = {"time": ("when",), "accepts_gaps": True, "is_series": True} | options
    return load_series(io.StringIO(text), Options("v", **chosen))


def entries(series):
    return [None if isinstance(value, float) else value for value in series.vector.tolist()]


DATES = [
    *("%Y-%m-%d", "%Y/%m/%d", "%Y.%m.%d", "%Y%m%d", "%Y-%b-%d", "%Y年%m月%d日"),
    *("%d/%m/%Y", "%m/%d/%Y", "%d.%m.%Y", "%d-%m-%Y", "%d.%m.%y", "%m/%d/%y", "%d/%m/%y"),
    *("%y-%m-%d", "%d-%b-%Y", "%d-%b-%y", "%d%b%Y", "%d %B %Y", "%b %d, %Y", "%A, %B %d, %Y"),
    *("%m-%d", "%d.%m.", "%d-%b", "%b %d"),
]
MOMENTS = [
    *("%Y-%m-%dT%H:%M:%S", "%Y-%m-%d %H:%M", "%Y-%m-%dT%H:%M:%S.%fZ", "%Y-%m-%d %H:%M:%S+01:00"),
    *("%Y-%m-%d %H:%M:%S UTC", "%Y%m%dT%H%M%S", "%Y%m%d%H%M", "%Y%m%d%H", "%Y%m%d:%H%M"),
    *("%m/%d/%Y %I:%M:%S %p", "%d.%m.%Y %H:%M", "%a, %d %b %Y %H:%M:%S -0500", "%a %b %d %X %Y"),
    *("%H:%M", "%H:%M:%S", "%I:%M %p", "%Y-%m-%d  %H"),
]


@pytest.mark.parametrize(
    ("spelling", "step"), [*((s, "days") for s in DATES), *((s, "hours") for s in MOMENTS)]
)
def test_spellings(spelling, step):
    # The rows pass midnight and the leap day, and skip one step.
    start = (
        datetime.datetime(2024, 2, 28, 22) if step == "hours" else datetime.datetime(2024, 2, 27)
    )
    moments = [start + datetime.timedelta(**{step: count}) for count in (0, 1, 2, 4, 5)]
    times = [moment.strftime(spelling) for moment in moments]
    series = load(times)
    assert entries(series) == [1, 2, 3, None, 4, 5]
    assert str(series.grid.step) == f"1 {step[:-1]}"
    assert entries(load(times[::-1])) == [5, 4, 3, None, 2, 1]
    with pytest.warns(UserWarning, match="line 5: the times skip.*--time when") as caught:
        load(times, time=())
    assert len(caught) == 1
    assert entries(load(times[:3], time=())) == [1, 2, 3]


@pytest.mark.parametrize(
    ("times", "step", "skipped"),
    [
        ("2023-11 2023-12 2024-02", "1 month", "2024-01"),
        ("202311 202312 202402", "1 month", "2024-01"),
        ("11/2023 12/2023 2/2024", "1 month", "2024-01"),
        ("Nov-23 Dec-23 Feb-24", "1 month", "2024-01"),
        ("2024-01-31 2024-02-29 2024-04-30", "1 month", "2024-03"),
        ("2023-01-15 2023-02-15 2023-04-15", "1 month", "2023-03"),
        ("November December February", "1 month", "month 01"),
        ("Mär Apr. Juni", "1 month", "month 05"),
        ("2023-07-01 2024-07-01 2026-07-01", "1 year", "2025-07"),
        ("31.12.67 31.12.68 31.12.70", "1 year", "1969-12"),
        ("1999 2000 2002", "1", "2001"),
        ("-0.1 0.9 2.9", "1", "1.9"),
        ("1704067200 1704067201 1704067203", "1", "1704067202"),
        ("Sat Sun Tue", "1 day", "weekday 1"),
        ("59:58 59:59 1:00:01", "1 second", "01:00:00"),
        ("9/30/2024 10/1/2024 10/3/2024", "1 day", "2024-10-02"),
        # Summer time ends, and 02:00 comes twice.
        (
            "2024-10-27T02:00+02:00 2024-10-27T02:00+01:00 2024-10-27T03:00Z",
            "1 hour",
            "2024-10-27T03:00:00+01:00",
        ),
        ("2024-11-03T01:00EDT 2024-11-03T01:00EST 2024-11-03T03:00EST", "1 hour", None),
        ("2024-03-31T00:00+01:00 2024-04-01T00:00+02:00 2024-04-03T00:00+02:00", "1 day", None),
        ("2024-01-01T23:00 2024-01-01T24:00 2024-01-02T02:00", "1 hour", "2024-01-02T01:00:00"),
        ("2024-01-01T23:00 2024-01-02 2024-01-02T02:00", "1 hour", None),
    ],
)
def test_a_skipped_step_is_a_gap(times, step, skipped):
    series = load(times.split())
    assert entries(series) == [1, 2, None, 3]
    assert str(series.grid.step) == step
    assert series.grid.label(3) == times.split()[2]
    assert skipped in (None, series.grid.label(2))


@pytest.mark.parametrize(
    ("times", "step"),
    [
        (["2023Q4", "2024Q1", "2024Q2"], "3 months"),
        (["0.1", "0.2", "0.30000000000000004"], "0.1"),
        (["0,5", "1", "1,5"], "0.5"),
        (["10:00:00.5", "10:00:00.75", "10:00:01"], "0.25 seconds"),
        (["0 days 23:45:00", "1 days 00:00:00", "1 days 00:15:00"], "15 minutes"),
        (["2023-02-01", "2023-03-01", "2023-03-29"], "28 days"),
    ],
)
def test_steps(times, step):
    series = load(times)
    assert entries(series) == [1, 2, 3]
    assert str(series.grid.step) == step


def test_shuffled_rows_with_pauses_against_datetime():
    for rng in seeded(30):
        start = datetime.datetime(rng.randint(1890, 2110), rng.randint(1, 12), rng.randint(1, 28))
        step = datetime.timedelta(seconds=rng.choice([0.25, 1, 600, 3600 * 7, 86400 * 7]))
        places = [place for place in range(60) if place < 30 or place == 59 or rng.random() < 0.5]
        rng.shuffle(places)
        zones = [datetime.timezone(datetime.timedelta(minutes=m)) for m in (0, 330, -210)]
        moments = [(start + place * step).replace(tzinfo=datetime.UTC) for place in places]
        series = load([moment.astimezone(rng.choice(zones)).isoformat() for moment in moments])
        values = {place: number for number, place in enumerate(places, 1)}
        assert entries(series) == [values.get(place) for place in range(60)]


@pytest.mark.parametrize(
    ("times", "message"),
    [
        ("1 2 3 2", "line 5: '2' repeats the time of line 3"),
        ("2024-01-01T01:00+01:00 2024-01-01T00:00Z", "line 3.*repeats"),
        ("00:00 01:00 02:00 02:30 03:00", "line 5: '02:30' is off the step of 1 hour"),
        ("00:00 01:00 02:30 03:00", "line 4: '02:30' is off the step"),
        ("3 10 20 30", "line 2: '3' is off the step of 10.*--step"),
        ("01/02/2024 02/02/2024 03/02/2024", "line 2.*order of day and month.*--date-order"),
        ("24/01/15 24/01/16", "order of day and month"),
        ("13/01/2024 01/14/2024", "line 3: '01/14/2024' is not a date"),
        ("2023-02-28 2023-02-29", "line 3: '2023-02-29' is not a date"),
        ("20230227 20230228 20230230", "line 4: '20230230' is not a date"),
        ("10:00 10:61", "line 3: '10:61' is not a time of day"),
        ("2024-01-01T00:00Z 2024-01-01T01:00", "line 3.*has no time zone"),
        ("2024-01-01 2024-01-02 soon 2024-01-03", "line 4: 'soon"),
        ("1 2 inf", "line 4: 'inf' is not a time"),
        ("a b", "line 2: 'a' is not a date or a time"),
    ],
)
def test_refusals(times, message):
    with pytest.raises(InputError, match=message):
        load(times.split())


def test_a_skip_is_refused_without_gaps():
    with pytest.raises(InputError, match="line 4: the time skips from '2' to '4'.*--gaps"):
        load("124", accepts_gaps=False)


def test_options_settle_the_order_and_the_step():
    dates = ["01/02/2024", "02/02/2024", "04/02/2024"]
    assert str(load(dates, date_order="dmy").grid.step) == "1 day"
    assert str(load(dates, date_order="mdy").grid.step) == "1 month"
    assert entries(load("0135", step="1")) == [1, 2, None, 3, None, 4]
    assert entries(load(["10:00", "10:10"], step="5min")) == [1, None, 2]
    assert len(load(["2024-01-01", "2024-02-01"], step="1d").vector) == 32
    for step in "0", "1 parsec", "5min", "0.5":
        with pytest.raises(InputError, match="--step"):
            load("12", step=step)


def test_a_stated_order_must_fit_the_spelling():
    assert entries(load(["01-02", "01-04"], date_order="ymd", step="1d")) == [1, None, 2]
    with pytest.raises(InputError, match="does not begin with a year"):
        load(["01/02/2024", "02/02/2024"], date_order="ymd")


def test_times_too_far_apart_for_their_decimals_are_refused():
    for times in ["0.000000001", "1e10"], ["1800-01-01T00:00:00.000000001", "2024-01-01T00:00:00"]:
        with pytest.raises(LimitError, match="too far apart"):
            load(times)


def test_a_step_that_has_a_rival_gets_a_warning():
    with pytest.warns(UserWarning, match="took 5 for the step"):
        assert entries(load(["0", "10", "15"])) == [1, None, 2, 3]


def test_a_grid_far_larger_than_the_file_is_refused():
    times = ["2024-01-01T00:00:00", "2024-01-01T00:00:01", "2025-01-01T00:00:02"]
    with pytest.raises(LimitError, match="line 4.*3 rows would need 31,622,403 steps"):
        load(times)


@pytest.mark.parametrize(
    ("header", "rows"),
    [
        (
            "Date,Time",
            ["2024-01-01,22:00", "2024-01-01,23:00", "2024-01-02,00:00", "2024-01-02,02:00"],
        ),
        ("Year,Month,Day", ["2023,12,30", "2023,12,31", "2024,1,1", "2024,1,3"]),
        ("year,month", ["2023,Nov", "2023,Dec", "2024,Jan", "2024,Mar"]),
        ("YYYYMMDD,HH", ["20240101,23", "20240101,24", "20240102,1", "20240102,3"]),
        (
            "datetime,zone",
            [f"2024-11-03 0{hour}" for hour in ("0:00,EDT", "1:00,EDT", "1:00,EST", "3:00,EST")],
        ),
    ],
)
def test_a_time_in_several_columns(header, rows):
    def read(rows, **options):
        text = "\n".join([f"{header},v", *(f"{row},7" for row in rows)])
        return entries(load_series(io.StringIO(text), Options("v", accepts_gaps=True, **options)))

    names = tuple(header.split(","))
    assert read(rows, time=names) == [7, 7, 7, None, 7]
    assert read(rows[:3]) == [7, 7, 7]
    with pytest.warns(UserWarning, match="--time " + " --time ".join(names)):
        read(rows)


@pytest.mark.parametrize(
    ("times", "what"),
    [
        ("2024-01-01 2024-01-02 2024-01-01 2024-01-02", "line 4: the times start again"),
        ("2024-01-03 2024-01-02 2024-01-01", "line 3: the times run backwards"),
        ("2024-01-01 2024-01-02 2024-01-02", "line 4: the times repeat"),
        ("0 1 2 84 85", "line 5: the times skip"),
    ],
)
def test_irregular_times_get_one_warning_without_the_option(times, what):
    with pytest.warns(UserWarning, match=f"{what}.*--time when") as caught:
        assert len(load(times.split(), time=()).vector) == len(times.split())
    assert len(caught) == 1


@pytest.mark.parametrize(
    "labels",
    [
        "01/02/2024 02/02/2024 03/02/2024",
        "2023-02-28 2023-02-29 2023-02-30",  # a climate model's calendar
        "3.2 7.9 8.1 15",
        "a b c",
    ],
)
def test_labels_that_show_no_fault_get_no_warning(labels):
    assert len(load(labels.split(), time=()).vector) == len(labels.split())
