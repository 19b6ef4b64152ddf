"""Numbers and columns from SymPy, pandas, polars, SciPy and NumPy's masked arrays."""

import datetime
import math
from decimal import Decimal
from fractions import Fraction

import mpmath
import numpy as np
import pandas as pd
import polars as pl
import pytest
import scipy.sparse

import verified_maxcon as vm
from verified_maxcon.exact import entries_and_gaps

ODD = 2**53 + 1  # no double holds it

WITH_A_GAP = [
    ([ODD, None, 3], "None"),
    ([ODD, math.nan, 3], "NaN"),
    ([ODD, Decimal("NaN"), 3], "NaN"),
    ([ODD, pd.NA, 3], "pandas.NA"),
    (pd.Series([ODD, None, 3], dtype="Int64"), "pandas.NA"),
    (pd.array([ODD, None, 3], dtype="Int64"), "pandas.NA"),
    (pl.Series([ODD, None, 3]), "null"),
    (np.ma.array([ODD, 2, 3], mask=[0, 1, 0]), "masked"),
]


@pytest.fixture
def sympy():
    return pytest.importorskip("sympy")


def test_sympy_numbers_are_taken_exactly(sympy):
    long_float = sympy.Float(2**100 + 1, 40)
    entries = [sympy.Rational(1, 3), sympy.Integer(2), sympy.Float(-0.1), long_float, -sympy.oo]
    expected = [Fraction(1, 3), 2, Fraction(-0.1), 2**100 + 1, -math.inf]
    assert vm.maxcon(entries, [sympy.Float(0)]).values == expected
    assert vm.mincon([sympy.oo, 1], [sympy.S.Half]).values == [math.inf, Fraction(3, 2)]
    assert vm.smooth.power_sum([sympy.Integer(3)], sympy.Float(0.5)) == 0.125


def test_other_sympy_expressions_are_refused_by_cause(sympy):
    for value, cause in [
        (sympy.nan, "NaN"),
        (sympy.oo, r"\+inf is not allowed"),
        (sympy.zoo, "real"),
        (sympy.I, "real"),
        (sympy.Symbol("x"), "symbolic"),
        (sympy.sqrt(2), "evalf"),
    ]:
        with pytest.raises(vm.InputError, match=rf"a\[0\].*{cause}"):
            vm.maxcon([value], [0])
    assert vm.maxcon([sympy.sqrt(2).evalf()], [0]).values == [Fraction(math.sqrt(2))]


@pytest.mark.parametrize(("vector", "cause"), WITH_A_GAP)
def test_a_gap_is_refused_by_its_own_name(vector, cause):
    with pytest.raises(vm.InputError, match=rf"a\[1\].*{cause}.*; replace it") as caught:
        vm.maxcon(vector, [0])
    assert cause == "NaN" or "NaN" not in str(caught.value)
    with pytest.raises(vm.InputError, match=rf"v\[1\].*{cause}.*; replace it"):
        vm.smooth.logsumexp(vector, 2)


@pytest.mark.parametrize("vector", [vector for vector, _ in WITH_A_GAP])
def test_the_integers_beside_a_gap_keep_their_digits(vector):
    entries, gaps = entries_and_gaps(vector, "v")
    assert [int(entry) for entry in entries] == [ODD, 0, 3]
    assert gaps.tolist() == [False, True, False]


@pytest.mark.parametrize(
    "vector",
    [pd.Series([ODD], dtype="Int64"), pl.Series([ODD]), pl.Series([ODD], dtype=pl.Int128)],
)
def test_a_nullable_column_with_no_null_is_exact(vector):
    assert vm.maxcon(vector, [0]).values == [ODD]


def test_a_float_of_mpmath_is_an_entry_and_not_a_row():
    half = mpmath.mpf(0.5)
    assert vm.maxcon_nd([[half, 2], [1, half]], [[half]]).values == [[1, 2.5], [1.5, 1]]
    result = vm.maxcon([half], [1])
    assert vm.check(result, inputs=[[half], [1]]).operation == "maxcon"


def test_a_null_in_a_polars_frame_is_not_called_nan():
    with pytest.raises(vm.InputError, match=r"a\[1, 0\].*null"):
        vm.maxcon_nd(pl.DataFrame({"x": [1, None], "y": [2, 3]}), [[0]])


DURATIONS = [datetime.timedelta(seconds=1), datetime.timedelta(milliseconds=5)]


@pytest.mark.parametrize(
    "durations",
    [DURATIONS, np.array(DURATIONS, "timedelta64[us]"), pd.Series(DURATIONS), pl.Series(DURATIONS)],
)
def test_durations_are_refused_with_code_that_converts_them(durations):
    with pytest.raises(vm.InputError, match="duration") as caught:
        vm.maxcon(durations, [0])
    advised = str(caught.value).partition("as with ")[2]
    assert vm.maxcon(eval(advised, {"numpy": np, "durations": durations}), [0]).values == [1000, 5]


@pytest.mark.parametrize(
    "kind", [scipy.sparse.coo_array, scipy.sparse.csr_matrix, scipy.sparse.dok_array]
)
def test_a_scipy_sparse_array_is_refused_since_its_holes_are_zeros(kind):
    row = kind(np.array([[0, 4, 0]]))
    for call in (lambda: vm.maxcon(row, [1]), lambda: vm.maxcon_all([row, [1]])):
        with pytest.raises(vm.InputError, match="SciPy sparse.*toarray"):
            call()
    assert vm.maxcon(row.toarray().flatten(), [1]).values == [1, 5, 1]
