"""The sweep of scattered entries, on every back end, against a loop over those entries."""

import math
from fractions import Fraction

import numpy as np
import pytest

import verified_maxcon as vm
from tests.arrays.proofs import assert_plainly_proved
from verified_maxcon.convolution.runtime import costs

pytestmark = pytest.mark.usefixtures("every_backend")


def same_by_rows(a, b):
    """The central outputs, by one shifted copy of a for each entry of b."""
    c = np.full(np.add(a.shape, b.shape) - 1, -math.inf, a.dtype)
    for (row, column), height in np.ndenumerate(b):
        window = c[row : row + a.shape[0], column : column + a.shape[1]]
        np.maximum(window, a + height, out=window)
    top, left = (np.array(b.shape) - 1) // 2
    return c[top : top + a.shape[0], left : left + a.shape[1]]


# The spans are on both sides of the lanes' 30 bits, of int64's 58, and past two limbs.
@pytest.mark.parametrize("bits", [1, 9, 29, 30, 31, 57, 59, 140])
def test_sums_that_differ_only_in_the_bits_that_are_dropped(bits):
    generator = np.random.default_rng(bits)

    def draw(*shape):
        levels = generator.integers(0, 2, shape).astype(object) * (2 ** (bits - 1) - 1)
        entries = levels + generator.integers(0, 2, shape) * generator.integers(0, 50, shape)
        entries[generator.random(shape) < 0.2] = -math.inf
        return entries

    # Rows of 65 outputs end at every place in a block of 64.
    a = draw(11, 65)
    a[:, 20:40] = -math.inf
    b = draw(8, 9)
    assert vm.maxcon_nd(a, b, "same").values == same_by_rows(a, b).tolist()


@pytest.mark.parametrize("unit", [1, 2**35])
def test_the_lowest_entries_of_a_large_kernel_can_win(unit):
    # A few high entries of a make the low rim of the dome win, late in the sweep.
    generator = np.random.default_rng(2)
    a = generator.integers(0, 3, (40, 70)) + 900 * (generator.random((40, 70)) < 0.005)
    rows, columns = np.indices((36, 36)) - 18
    dome = -(rows**2 + columns**2)
    expected = same_by_rows(a * float(unit) + a % 2, dome * float(unit))
    assert np.array_equal(vm.maxcon_nd(a * unit + a % 2, dome * unit, "same"), expected)


def test_near_ties_between_doubles():
    generator = np.random.default_rng(0)
    a = generator.integers(0, 40, (9, 30)) + generator.integers(0, 9, (9, 30)) * 2.0**-45
    b = generator.integers(0, 3, (7, 7)) * 2.0**-70
    exact = np.vectorize(Fraction, [object])
    assert vm.maxcon_nd(a, b, "same").values == same_by_rows(exact(a), exact(b)).tolist()


def test_a_raised_floor_is_still_a_proof(monkeypatch):
    monkeypatch.setattr(costs, "LEAST_FLOOR_ENTRIES", 0)
    monkeypatch.setattr(costs, "LEAST_FLOOR_GAIN", 0)
    monkeypatch.setattr(costs, "LOW_SHARES", (0.05,))
    a, b = np.random.default_rng(1).normal(size=(2, 12, 12))
    result = vm.maxcon_nd(a, b, "same")
    assert np.array_equal(np.asarray(result, float), same_by_rows(a, b))
    assert_plainly_proved(result)
    if vm.backend() != "numpy":
        assert '"floor":"0"' not in result.certificate.to_json()
