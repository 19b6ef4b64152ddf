"""A table is found by its body, and a long one is split as a short one is."""

import csv
import io
from fractions import Fraction as F

import pytest

from tests.reference import seeded
from verified_maxcon import InputError, read_vector
from verified_maxcon.reading import columns

pytestmark = pytest.mark.filterwarnings("error")

LEGENDS = [
    "Flow at the weir\n",
    "Q = flow\nabove 2 m\nbelow 3 m\ngauge 4 new\n\n",
    "Source: a river board, daily; provisional\n",
    "station,77\nheight,12.5\nopened,1950\nowner,board\n\n",
    "Q\tflow in l/s, 1 decimal\nH\tlevel in cm, 0 decimals\nS\tsite, 2 digits\n\n",
]
TABLES = [
    "S,DAY,   Q,   H,\n77,20240501,   4,   0,\n77,20240502,   8,   0,\n",
    "S;DAY;Q\n77;01.05.2024;4\n77;02.05.2024;8\n",
    "S   DAY   Q\n77  2024-05-01  4\n77  2024-05-02  8\n",
    "# S,DAY,Q\n77,20240501,4\n77,20240502,8\n",
]


def read(text, column=None, **options):
    return read_vector(io.StringIO(text), column, **options)


@pytest.mark.parametrize("column", ["Q", 3])
@pytest.mark.parametrize("table", TABLES)
@pytest.mark.parametrize("legend", LEGENDS)
def test_a_legend_does_no_harm(legend, table, column):
    assert read(legend + table, column) == [4, 8]


@pytest.mark.parametrize(
    "text",
    [
        "k,v\na,1\nb,2\n\nname,v,w\nmean,1.5,2\n",
        "1,5\n2,6\n\nname,v,w\nmean,1.5,2\n",
        "5\n6\n7\nmean,v\n6,1\n",
        "a,,5\nk,w,v\nb,3,6\n",
    ],
)
def test_a_table_above_another_is_no_legend(text):
    with pytest.raises((InputError, UserWarning)):
        read(text, "v")


def test_two_bad_rows_do_not_make_the_header_a_legend():
    with pytest.raises(InputError, match="line 3: 'oops'"):
        read("k,v\nx,\ny,oops\nz,3\n", 2)


@pytest.mark.parametrize("delimiter", " \t,")
def test_the_names_of_rows_from_r(delimiter):
    text = '"site" "flow"\n"1" "a" 4\n"2" "b" 8\n'.replace(" ", delimiter)
    assert read(text, "flow") == read(text, 3) == [4, 8]


@pytest.mark.parametrize(
    "text",
    [
        "id,Jan-24,Feb-24\na,4,3\nb,8,6\n",
        "mon,v\nJan,4\nFeb,8\n",
        "dec,ra\n10:15,4\n08:30,8\n",
        "[1] 4\n[2] 8\n",
        "```csv\nk,v\na,4\nb,8\n```\n",
    ],
)
def test_a_table_that_begins_like_something_else(text):
    assert read(text, 2) == [4, 8]


@pytest.mark.parametrize("label", ["1.2.10", "10.10.10.1"])
def test_versions_and_addresses_are_not_dates_with_dots(label):
    assert read(f"k\tv\n{label}\t1.250\n{label}\t3\n", "v") == [F(5, 4), 3]


def test_a_row_of_units():
    text = "day;flow\n-;m3/s\n2024-05-01;4\n2024-05-02;8\n"
    with pytest.raises(InputError, match="line 2: 'm3/s' is not a number.*units.*--lines 3:"):
        read(text, "flow")
    assert read(text, "flow", lines=(3, None)) == [4, 8]


def test_dates_with_dots_put_a_point_in_doubt():
    text = "Tag\tWert\n01.05.2024\t2.400\n02.05.2024\t{}\n"
    with pytest.raises(InputError, match="line 2: '2.400' is ambiguous.*--decimal"):
        read(text.format("870"), "Wert")
    assert read(text.format("870"), "Wert", decimal=",") == [2400, 870]
    assert read(text.format("8.700"), "Wert") == [F("2.4"), F("8.7")]
    assert read(text.format("870").replace("2.400", "2.4"), "Wert") == [F("2.4"), 870]


@pytest.mark.parametrize("text", ["v\n\n4\n8\n", "k,v\n\na,4\nb,8\n"])
def test_a_blank_row_under_the_header(text):
    with pytest.warns(UserWarning, match="line 2: skipped a blank row"):
        assert read(text, "v") == [4, 8]


@pytest.mark.parametrize("batch", [1, 3, 8])
def test_batches_agree_with_the_csv_module(monkeypatch, batch):
    monkeypatch.setattr(columns, "_BATCH", batch)
    notes = ["dry"] * 12 + ["", "a, b", 'a "b"', "two\nlines", "5%", " x "]
    for rng in seeded(12):
        values = [rng.randint(100, 199) for _ in range(30)]
        file = io.StringIO()
        writer = csv.writer(file, quoting=rng.choice([csv.QUOTE_MINIMAL, csv.QUOTE_ALL]))
        writer.writerows([("k", "note", "v"), *(("x", rng.choice(notes), v) for v in values)])
        text = file.getvalue()
        assert read(text, "v") == values
        with pytest.raises(InputError, match=f"line {text.count(chr(10)) + 1}: 'oops'"):
            read(text + "x,y,oops\n", "v")
