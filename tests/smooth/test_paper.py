"""The paper's own numbers, and its slips in Remark 3.13 and Proposition 2.3."""

import math
from fractions import Fraction

import pytest
from mpmath import mp

from verified_maxcon import smooth

from . import plain
from .plain import V1, V2

A = [3, 1, 2, 4, 1, 2]
B = [5, 3, 0, 4]


@pytest.mark.parametrize(
    ("t", "alpha", "row"),
    [
        (6, None, [8, 6.38685, 7.00301, 9.01571, 7.09923, 7.09045, 8.00258, 5.00258, 6]),
        (6, mp.e, [8, 6, 6.99486, 8.97562, 6.88525, 6.89789, 7.99561, 4.99561, 6]),
        (2, "1.05", [8, 6, 6.50915, 8.43831, 6.37121, 6.31101, 7.64815, 4.68754, 6]),
    ],
)
def test_unrounded_rows_of_examples_6_1_and_6_3(t, alpha, row):
    assert [float(x) for x in smooth.convolve(A, B, t, alpha)] == pytest.approx(row, abs=1e-5)


def test_exact_ratios():
    assert [smooth.ratio(V1, 3, k, output="exact") for k in (1, 2, 3)] == [
        Fraction(7108, 1093),
        Fraction(6899848, 1194649),
        Fraction(6189786514, 1305751357),
    ]
    assert mp.nstr(smooth.ratio(V1, 3, 4), 12) == "3.32258434507"


def test_remark_3_13_prints_the_even_rows_with_the_wrong_sign():
    d1, d2, d3, d4 = (plain.cumulant(V1, 3, k) for k in (1, 2, 3, 4))
    printed = [d1, -d1 + d2, (2 * d1 - 3 * d2 + d3) / 2, (-6 * d1 + 11 * d2 - 6 * d3 + d4) / 6]
    for k, value in enumerate(printed, 1):
        assert mp.almosteq(plain.ratio(V1, 3, k), value if k % 2 else -value, 1e-9)
        assert mp.almosteq(
            smooth.ratios_from_cumulants([d1, d2, d3, d4])[k - 1], plain.ratio(V1, 3, k), 1e-9
        )


def test_conversion_matrices_hold_stirling_numbers():
    forward = smooth.conversion_matrix(9)
    backward = smooth.conversion_matrix(9, inverse=True)
    for i in range(1, 10):
        for j in range(1, 10):
            first, second = (
                int(stirling(i, j, exact=True)) for stirling in (mp.stirling1, mp.stirling2)
            )
            assert forward[i - 1][j - 1] == Fraction((-1) ** (i + 1) * first, math.factorial(i - 1))
            assert backward[i - 1][j - 1] == (-1) ** (j + 1) * math.factorial(j - 1) * second


def test_conversion_both_ways():
    ratios = [smooth.ratio(V2, "5/2", k, output="exact") for k in range(1, 8)]
    cumulants = [smooth.cumulant(V2, "5/2", k, output="exact") for k in range(1, 8)]
    assert smooth.ratios_from_cumulants(cumulants, output="exact") == ratios
    assert smooth.cumulants_from_ratios(ratios, output="exact") == cumulants


def test_proposition_2_3_has_negative_coefficients():
    assert smooth.coefficients([1, 0], 6, output="exact") == [
        Fraction(-((-1) ** j), j) for j in range(1, 7)
    ]


def test_coefficients_start_at_the_second_gap():
    assert smooth.coefficients([9, 9, 6, 6, 6, -(10**40)], 6) == [0, 0, 1.5, 0, 0, -1.125]
    assert smooth.coefficients([4, 4], 2) == [0, 0]


@pytest.mark.parametrize("digits", [15, 50, 1000])
def test_coefficients_match_the_derivatives_at_infinity(digits):
    def definition(j):
        f = [mp.factorial(n) * V2.count(7 - n) for n in range(j + 1)]
        return plain.log_derivative(f) / mp.factorial(j)

    mp.dps = digits
    for j, alpha in enumerate(smooth.coefficients(V2, 12), 1):
        plain.assert_last_place(alpha, definition, j)


def test_theorem_3_11_gains_an_order():
    for t in (10**3, 10**6):
        assert abs(smooth.accelerated(V2, t, output="exact") - 7) < Fraction(1, t * t)
        assert 7 - smooth.ratio(V2, t, output="exact") > Fraction(1, 6 * t)
        assert abs(smooth.second_gap(V2, t, output="exact") - 1) < Fraction(5, t)
