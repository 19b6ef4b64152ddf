"""Arrays that NumPy saved, as .npy files or as text."""

import io
import math
from fractions import Fraction

import numpy as np
import pytest

from verified_maxcon import InputError
from verified_maxcon.reading import load_vector, read_vector


def saved(array):
    file = io.BytesIO()
    np.save(file, array)
    return io.BytesIO(file.getvalue())


TABLE = np.array([[1, 2], [3, 4], [5, 6]])


@pytest.mark.parametrize(
    ("array", "column", "expected"),
    [
        (np.array([1, -2], ">i2"), None, [1, -2]),
        (np.array([2**64 - 1], np.uint64), None, [2**64 - 1]),
        (
            np.array([0.1, -np.inf, np.inf]),
            None,
            [Fraction(3602879701896397, 2**55), -math.inf, math.inf],
        ),
        (np.array([[1, 2]]), None, [1, 2]),
        (np.array([[1], [2]]), None, [1, 2]),
        (TABLE, 2, [2, 4, 6]),
        (np.asfortranarray(TABLE), 2, [2, 4, 6]),
        (np.array([(1, 0.5), (2, 1.5)], [("day", int), ("Rain", float)]), "rain", [0.5, 1.5]),
    ],
)
def test_arrays(array, column, expected):
    assert read_vector(saved(array), column) == expected


@pytest.mark.parametrize(
    ("array", "message"),
    [
        (np.array([Fraction(1, 3)]), "pickled"),
        (np.array([1, np.nan]), "index 1: 'NaN' is a gap"),
        (np.array([1, np.inf]), r"index 1: \+inf is not allowed"),
        (np.array([1j]), "complex"),
        (np.array([]), "no values"),
        (np.zeros((2, 2, 2)), "shape"),
        (TABLE, "2 columns"),
    ],
)
def test_refusals(array, message):
    with pytest.raises(InputError, match=message):
        load_vector(saved(array))


def test_a_field_is_chosen_by_number_or_among_similar_names():
    records = np.array([(1, 2), (3, 4)], [("x", int), ("X", int)])
    assert read_vector(saved(records), 2) == read_vector(saved(records), "X") == [2, 4]
    with pytest.raises(InputError, match="choose one of the fields"):
        read_vector(saved(records), " x")


def test_an_array_has_no_lines():
    with pytest.raises(InputError, match="no lines"):
        read_vector(saved(TABLE), 1, lines=(2, None))


@pytest.mark.parametrize("shape", [(10**15,), (2**62, 4), (-1,), (-1, -2), (1,)])
def test_the_header_must_match_the_bytes(shape):
    file = io.BytesIO()
    np.lib.format.write_array_header_1_0(
        file, {"descr": "<i8", "fortran_order": False, "shape": shape}
    )
    with pytest.raises(InputError, match="16 bytes follow"):
        read_vector(io.BytesIO(file.getvalue() + bytes(16)))


def test_every_truncation_is_refused():
    content = saved(np.arange(3)).getvalue()
    for size in range(6, len(content)):
        with pytest.raises(InputError):
            read_vector(io.BytesIO(content[:size]))


@pytest.mark.parametrize("delimiter", [" ", ",", "\t"])
def test_savetxt(delimiter):
    file = io.StringIO()
    np.savetxt(file, TABLE / 4, delimiter=delimiter, header=f"x{delimiter}y", footer="done")
    assert read_vector(io.StringIO(file.getvalue()), "y") == [0.5, 1, 1.5]
