"""Random files: the reader may refuse them, but never crashes and never shifts the values."""

import contextlib
import io
import random
import warnings

import pytest

from verified_maxcon import MaxconError, read_vector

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
