import math
from fractions import Fraction

import numpy as np
import pytest
from flint import fmpz_poly

from verified_maxcon import LimitError, MaxconError
from verified_maxcon.tropical import TentacleLine, moduli, roots, tentacle_lines

from .vectors import EXAMPLE, random_vector, with_factors

OUTER = (2 + math.sqrt(2) + math.sqrt(2 + 4 * math.sqrt(2))) / 2  # z + 1/z = 2 + sqrt 2


def circles(v):
    return [
        (math.exp(line.offset), line.multiplicity) for line in tentacle_lines(v) if line.vertical
    ]


def expect(*pairs):
    return [(pytest.approx(radius, rel=1e-12), count) for radius, count in pairs]


def times(*factors):
    product = np.array([1], object)
    for factor in factors:
        product = np.convolve(product, np.array(factor, object))
    return tuple(product)


def counts(polynomial):
    return [count for _, count in moduli.distinct_moduli(polynomial)]


def test_example_4_2():
    small, _, large, _ = sorted(abs(np.roots([40, 5, 40, 5, 8])))
    assert tentacle_lines(EXAMPLE)[:2] == [
        TentacleLine(4, math.log(40), 40),
        TentacleLine(0, math.log(8), 8),
    ]
    assert circles(EXAMPLE) == expect((small, 2), (large, 2))


@pytest.mark.parametrize("seed", range(40))
def test_lines_agree_with_numerical_roots(seed):
    v = random_vector(seed)
    expected = np.sort(abs(np.roots(np.bincount(np.subtract(v, min(v)))[::-1])))
    found = circles(v)
    assert [radius for radius, count in found for _ in range(count)] == pytest.approx(
        expected, rel=1e-5
    )
    assert len(found) == (np.diff(expected, prepend=0) > 1e-5).sum()


@pytest.mark.parametrize(
    ("factors", "expected"),
    [
        ([[1] * 101], [(1, 100)]),
        ([[1, 1]] * 12, [(1, 12)]),
        ([[2, 1], [4, 1, 1], [4, 3, 1], [8, 0, 0, 1], [3, 1]], [(2, 8), (3, 1)]),
        ([[2, 0, 0, 1], [4, 0, 0, 0, 0, 0, 1], [4, 0, 0, 1, 0, 0, 1]], [(2 ** (1 / 3), 15)]),
        # With z + 1/z = -2 +- sqrt 2, two roots are on the unit circle and two are off it.
        ([[1, 4, 4, 4, 1], [1, 1]], [(1 / OUTER, 1), (1, 3), (OUTER, 1)]),
    ],
)
def test_equal_moduli_give_one_line(factors, expected):
    assert circles(with_factors(*factors)) == expect(*expected)


def test_equal_moduli_with_no_rational_power():
    # The roots of t^2 + 3t + 1 are -phi^(+-2). The quartic has those times the primitive cube roots
    # of 1.
    golden = (3 + math.sqrt(5)) / 2
    v = with_factors([1, 3, 1], [1, -3, 8, -3, 1], [1, 1])
    assert circles(v) == expect((1 / golden, 3), (1, 1), (golden, 3))


def test_rational_moduli_that_doubles_cannot_tell_apart():
    n = 10**60
    assert counts(times([n, 1], [n + 1, 1], [n * n, 1, 1])) == [3, 1]


@pytest.mark.parametrize("digits", [30, 150])
def test_irrational_moduli_that_doubles_cannot_tell_apart(digits):
    # Two roots differ in modulus by 1 in 10^digits, in the first; the second has their negatives.
    assert counts((-(10 ** (2 * digits)), 1, 1)) == [1, 1]
    assert counts(times([-(10 ** (2 * digits)), 1, 1], [-(10 ** (2 * digits)), -1, 1])) == [2, 2]


def test_a_vector_whose_moduli_differ_in_the_sixtieth_digit():
    # t^30 + 2 (1 + 100 t)^2 has a conjugate pair near -1/100, and the added factor has -1/100
    # itself.
    v = with_factors([2, 400, 20000] + [0] * 27 + [1], [1, 100])
    assert sorted(count for radius, count in circles(v) if radius < 0.02) == [1, 2]


def test_equality_past_the_limit_is_refused():
    factor = [3, 1] + [0] * 19 + [1]
    mirrored = [c * (-1) ** j for j, c in enumerate(factor)]
    with pytest.raises(LimitError, match="cannot tell apart"):
        moduli.distinct_moduli(times(factor, mirrored))


def test_pair_polynomial():
    zeros = [Fraction(1, 2), Fraction(-3), Fraction(5, 3)]
    products = [int(36 * a * b) for i, a in enumerate(zeros) for b in zeros[i:]]
    assert moduli.pair_polynomial(times([-1, 2], [3, 1], [-5, 3])) == times(
        *([-p, 1] for p in products)
    )


def test_a_wrong_factorisation_is_caught():
    roots.confirm_product(fmpz_poly([-1, 0, 1]), [fmpz_poly([1, 1]), fmpz_poly([-1, 1])])
    with pytest.raises(MaxconError, match="wrong factorisation"):
        roots.confirm_product(fmpz_poly([-1, 0, 1]), [fmpz_poly([1, 1]), fmpz_poly([1, 1])])


def test_negative_entries_a_common_stride_and_a_base():
    lines = tentacle_lines([-(10**9)] * 8 + [10**9], base=2)
    assert [(line.slope, line.multiplicity) for line in lines] == [
        (10**9, 1),
        (-(10**9), 8),
        (None, 2 * 10**9),
    ]
    assert [line.offset for line in lines] == pytest.approx([0, 3, 1.5e-9], rel=1e-12, abs=0)


def test_a_constant_vector_has_one_line():
    assert [str(line) for line in tentacle_lines([-2] * 100, base=10)] == ["s = 2 - 2 u"]
