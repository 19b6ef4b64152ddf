"""Random files: the reader may refuse them, but never crashes and never shifts the values."""

import contextlib
import io
import random
import warnings

import pytest

from verified_maxcon import MaxconError, read_vector
from verified_maxcon.reading.options import Options
from verified_maxcon.reading.series import load_series

PIECES = [
    *'0123,,;;\t  \n\n\n.."#[]()-e|%',
    "x",
    "inf",
    "sep=;\n",
    "Total",
    "000",
    "\u00a0",
    "array(",
    "\x0c",
    "²",
]
OPTIONS = [
    {},
    {},
    {"decimal": ","},
    {"decimal": "."},
    {"delimiter": " "},
    {"lines": (2, None)},
    {"lines": (1, 2)},
]


@pytest.mark.filterwarnings("ignore")
def test_any_text_gives_values_or_one_of_our_errors():
    rng, read = random.Random(0), 0
    for _ in range(5000):
        text = "".join(rng.choices(PIECES, k=rng.randint(0, 14)))
        with contextlib.suppress(MaxconError):
            assert read_vector(
                io.StringIO(text), rng.choice([None, None, 1, 2, "x"]), **rng.choice(OPTIONS)
            )
            read += 1
    assert read > 100


@pytest.mark.parametrize("delimiter", ",;\t ")
@pytest.mark.parametrize("column", ["v", 2])
@pytest.mark.parametrize("bad", ["", "?", "oops", "1x", "NA", "#N/A", "1 2", "-", '"', "1,2,3"])
def test_one_bad_cell_is_never_passed_over_in_silence(delimiter, column, bad):
    for place in range(4):
        rows = [["day", "v", "w"], *([f"d{i}", bad if i == place else "7", "8"] for i in range(4))]
        with warnings.catch_warnings(), pytest.raises((MaxconError, UserWarning)):
            warnings.simplefilter("error")
            read_vector(io.StringIO("\n".join(map(delimiter.join, rows))), column)


COLUMNS = 300
TIME_PIECES = [
    *"0123-/.: TZ+",
    "2024",
    "12",
    "31",
    "00",
    "9999",
    "Jan",
    "PM",
    "EST",
    "Q",
    "é",
    "e9",
]
TIMES = ["2024-01-31T23:59:59.5+01:00", "31/01/24", "Jan-24", "20240131", "1:05 PM", "01-31", "7.5"]


@pytest.mark.filterwarnings("ignore::UserWarning")
def test_any_column_of_times_gives_a_series_or_one_of_our_errors():
    rng, read = random.Random(0), 0
    for _ in range(COLUMNS):
        model = rng.choice(TIMES)
        places = rng.choices(range(len(model)), k=rng.randint(1, 4))
        times = [model[:i] + rng.choice(TIME_PIECES) + model[i + 1 :] for i in places]
        text = "when;v\n" + "".join(f"{time};5\n" for time in [model, *times])
        options = Options("v", accepts_gaps=True, time=rng.choice([(), ("when",)]))
        with contextlib.suppress(MaxconError):
            series = load_series(io.StringIO(text), options)
            assert series.vector.finite_count == len(times) + 1
            assert series.grid is None or series.grid.label(len(series.grid) // 2)
            read += 1
    assert read > COLUMNS // 10
