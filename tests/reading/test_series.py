"""Gaps, codes for missing values, summary rows, and the line that says what was read."""

import io
import re
from fractions import Fraction as F

import numpy as np
import pytest

from verified_maxcon import InputError, read_vector
from verified_maxcon.reading.options import Options
from verified_maxcon.reading.series import load_series

pytestmark = pytest.mark.filterwarnings("error")


def load(content, column=None, **options):
    file = io.StringIO(content) if isinstance(content, str) else io.BytesIO(content)
    return load_series(file, Options(column, is_series=True, **options))


def entries(content, column=None, **options):
    vector = load(content, column, accepts_gaps=True, **options).vector
    return [None if isinstance(value, float) else value for value in vector.tolist()]


def daily(*values):
    rows = (f"2024-05-{day:02},{value}\n" for day, value in enumerate(values, 1))
    return "day,flow\n" + "".join(rows)


@pytest.mark.parametrize("gap", ["", '""', "NA", "NaN", "nan", "#N/A", "M", "-999", "-999.00"])
@pytest.mark.parametrize("place", range(3))
@pytest.mark.parametrize("header", [True, False])
def test_a_gap_may_stand_anywhere_in_a_table(gap, place, header):
    cells, expected = [4, 8], [4, 8]
    cells.insert(place, gap)
    expected.insert(place, None)
    text = daily(*cells) if header else daily(*cells).split("\n", 1)[1]
    assert entries(text, 2, missing=("M", "-999")) == expected
    with pytest.raises(InputError, match=f"line {place + 1 + header}: .*--gaps avoid"):
        load(text, 2, missing=("M", "-999"))


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("NA\n4\nNaN\n", [None, 4, None]),
        ("flow\nT\n4\n-9\n", [None, 4, None]),
        ("flow\n4\n\n8\n\n", [4, None, 8]),
        ("4,,8", [4, None, 8]),
        ("[4, null, -9.0]", [4, None, None]),
        ("[1]  4 NA  8", [4, None, 8]),
        ("Union{Missing, Int64}[4, missing, 8]", [4, None, 8]),
        ("flow;\n4,5;\n-9,0;\n", [F(9, 2), None]),
    ],
)
def test_gaps_in_lists(text, expected):
    assert entries(text, missing=("T", "-9")) == expected


def test_a_row_of_empty_cells_is_a_gap_unless_rows_have_times():
    assert entries("a,b\n7,4\n,\n2,8\n", "b") == [4, None, 8]
    with pytest.warns(UserWarning, match="skipped a blank row"):
        assert entries("day,b\n2024-01-01,4\n,\n2024-01-02,8\n", "b") == [4, 8]


@pytest.mark.parametrize("label", ["{} May 2024", "lap {} east"])
def test_a_gap_does_not_make_spaces_the_delimiter(label):
    rows = [f"{label.format(day)},{value}" for day, value in [(1, 4), (2, ""), (3, 8)]]
    assert entries("\n".join(["when,flow", *rows]), "flow") == [4, None, 8]


@pytest.mark.parametrize("column", ["flow", 2])
def test_a_column_of_nothing_but_gaps(column):
    assert entries(daily("", "NA", ""), column) == [None] * 3
    with pytest.raises(InputError, match="line 2: the cell is empty"):
        load(daily("", "NA", ""), column)


def test_codes_match_by_value():
    assert entries("1e20\n0.5\n-inf\n", missing=("1.0E+20", "-inf")) == [None, F(1, 2), None]
    assert entries("-99.9\n-99\n-990\n", missing=("-99,90", "-99", "1e99")) == [None, None, -990]


def test_gaps_in_an_array():
    file = io.BytesIO()
    np.save(file, np.array([np.nan, 1.5, -999.9], np.float32))
    assert entries(file.getvalue(), missing=("-999.9",)) == [None, F(3, 2), None]


def test_a_word_is_refused_with_the_option_that_accepts_it():
    with pytest.raises(InputError, match="line 1: 'T' is not a number.*--missing=T and --gaps"):
        load("05-May-2024,T\n06-May-2024,4\n07-May-2024,8\n", 2)


@pytest.mark.parametrize(
    ("values", "code"),
    [
        ([3, -999, 8], "-999"),
        ([0, 250.5, -99], "-99"),
        ([-3.5, 12, "9999.90"], "9999.9"),
        ([150, 65535, 310], "65535"),
    ],
)
def test_a_likely_code_gets_a_warning(values, code):
    with pytest.warns(UserWarning, match=f"{code} looks like a code.*--missing={code} ") as caught:
        load(daily(*values), "flow")
    assert len(caught) == 1
    assert entries(daily(*values), "flow", missing=(code,)).count(None) == 1


@pytest.mark.parametrize("values", [[97, 99, 98], [0, 999, 640], [-99, -120, 4], [99, 99], [1, 9]])
def test_nines_among_their_like_get_none(values):
    assert entries(daily(*values), "flow") == values


@pytest.mark.parametrize("label", ["Total", "Yhteensä", "", "2024", "2024-05", "mean"])
@pytest.mark.parametrize("place", range(4))
def test_a_row_without_a_time_is_refused_wherever_it_stands(label, place):
    header, *rows = daily(4, 8, 3).splitlines()
    rows.insert(place, f"{label},6")
    text = "\n".join([header, *rows])
    with pytest.raises(InputError, match=f"line {place + 2}: '{label},6'.*--lines") as refusal:
        read_vector(io.StringIO(text), "flow")
    if advice := re.search(r"give --lines (\d*):(\d*)", str(refusal.value)):
        lines = [int(end) if end else None for end in advice.groups()]
        assert read_vector(io.StringIO(text), "flow", lines=lines) == [4, 8, 3]
    else:
        assert read_vector(io.StringIO(text.replace(f"\n{label},6", "\n# 6")), "flow") == [4, 8, 3]


@pytest.mark.parametrize(
    "labels", ["Oct Nov Dec", "2001 2002 2003", "9:00 9:10 9:20", "janv. févr. mars", "Mon Tue Wed"]
)
def test_other_labels_that_are_times(labels):
    rows = "".join(f"{label},5\n" for label in labels.split())
    with pytest.raises(InputError, match="line 5: 'All,2'"):
        load(f"year,v\n{rows}All,2\n", "v")


def test_every_subtotal_is_named_even_within_the_chosen_lines():
    text = "d,v\n03-30,2\n03-31,2\nMarch,4\n04-01,1\n04-02,1\nApril,2\n"
    with pytest.raises(InputError, match="line 4: 'March,4'.*'April,2' on line 7"):
        load(text, "v")
    with pytest.raises(InputError, match="line 4: 'March,4'"):
        load(text, "v", lines=(None, 6))


@pytest.mark.parametrize(
    "labels",
    [
        "1:21 2:21 3:21 21:0 21:5",  # scores
        "1:10 1:20 1:30 1:40 control",  # dilutions
        "10-11 10-12 10-13 9-13 11-13",
        "Jun Jul Agu Sep Okt",
        "Sat Fri Thr Wed Tue",
        "2001 2002 2003 2004 2005*",
        "2001 2002 2003 2004 2005(est.)",
        "2024-01-01 2024-01-02 NA 2024-01-04 2024-01-05",
        "09:00 10:00 11:00 noon 13:00",
    ],
)
def test_an_odd_label_that_cannot_be_a_summary_gets_only_a_warning(labels):
    values = [5, 17, 2, 40, 8]
    rows = [f"{label},{value}" for label, value in zip(labels.split(), values, strict=True)]
    with pytest.warns(UserWarning, match="has no time like those of the other rows"):
        assert read_vector(io.StringIO("\n".join(["k,v", *rows])), "v") == values


@pytest.mark.parametrize(
    ("text", "line"),
    [
        ("k,v\nThu,4\nFri,8\nSat,3\nWeek,15\nMon,1\nTue,2\n", 5),  # where Sunday would stand
        ("k,v\n1:10,4\n1:20,8\n1:30,3\nAll,15\n", 5),
        ("k,v\n2001,4\n2002*,8\n2003,3\n2004,1\nMean,4\n", 6),
        ("k,v\n2001,4\n2002,8\n2003,3\n2001-2003,5\n", 5),
        ("k,v\n20240101,4\n20240102,8\n20240103,3\n2024,5\n", 5),
    ],
)
def test_a_summary_among_odd_labels_is_still_refused(text, line):
    with pytest.raises(InputError, match=f"line {line}: .* may be a summary"):
        load(text, "v")


def test_only_the_first_few_summaries_are_named():
    rows = "".join(
        f"2024-05-{2 * pair + 1:02},1\n2024-05-{2 * pair + 2:02},1\nboth,2\n" for pair in range(7)
    )
    with pytest.raises(InputError, match="on line 16, nor have 2 more"):
        load(f"day,v\n{rows}", "v")


def test_lines_can_keep_a_closing_row():
    with pytest.warns(UserWarning, match="line 4: 'later,9'"):
        assert entries(daily(4, 8) + "later,9\n", "flow", lines=(None, 4)) == [4, 8, 9]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("4\n8\n3\n15\n", "line 4: 15 is the sum of the values above it.*--lines :3"),
        ("v\n15\n4\n8\n3\n", "line 2: 15 is the sum of the values below it.*--lines 3:"),
        ("4e18\n4e18\n4e18\n12e18\n", "line 4: 12000"),
        ("4.2\n8.1\n3.3\n15.7\n", "line 4: 15.7"),
        ("k,v\nnorth,4\nsouth,8\nboth,12\n", "line 4: 12"),
        ("k,v\nn,4\ns,8\ne,3\nall,15\neach,5\n", "line 5: 15.*--lines :4"),
        ("k,v\n1,4\n2,8\n3,3\nx,5\n", "line 5: 'x,5'"),
    ],
)
def test_elsewhere_a_sum_gets_a_warning(text, message):
    with pytest.warns(UserWarning, match=message):
        load(text, "v" if "v" in text else None)


@pytest.mark.parametrize(
    ("text", "column"),
    [
        ("1\n2\n3\n", None),
        ("1\n2\n3\n7\n", None),
        ("0\n0\n0\n0\n", None),
        ("4.2\n8.1\n3.3\n15.9\n", None),
        (daily(4, 8, 3, 15), "flow"),
        ("name,v\nMean Street,4\nTotal Oil,8\nSum,3\n", "v"),
        ("day,gust,v\n1,,4\n2,10:15,8\n3,03:40,3\n4,17:05,1\n5,09:00,2\n", "v"),
    ],
)
def test_ordinary_rows_are_not_summaries(text, column):
    assert len(load(text, column).vector) == len(text.splitlines()) - bool(column)


def test_the_summary():
    assert load("0\n5\n-1.5\n").summary == (
        "input: read 3 values from column 1, lines 1 to 3; first 0, least -1.5, greatest 5"
    )
    text = "day,flow\n2024-05-04,2\n2024-05-02,7\n2024-05-01,\n"
    assert load(text, accepts_gaps=True, time=("day",)).summary == (
        "input: read 2 values from column 'flow', lines 2 to 4; first 7, least 2, greatest 7; "
        "from 2024-05-01 to 2024-05-04 in steps of 1 day; 2 gaps"
    )
