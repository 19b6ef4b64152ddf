"""The rolling ball against scikit-image."""

import math

import numpy as np
import pytest
from skimage import data, restoration

import verified_maxcon as vm
from tests.arrays.proofs import assert_plainly_proved
from verified_maxcon.morphology import rolling_ball


@pytest.mark.parametrize("radius", [0, 0.5, 1, 2.5, math.sqrt(13), 7, 12])
@pytest.mark.parametrize("shape", [(30,), (9, 14), (1, 5), (4, 5, 6)])
def test_equals_scikit_image_bit_for_bit(shape, radius):
    image = np.random.default_rng(len(shape)).normal(0, 6, shape)
    result = rolling_ball(image, radius=radius)
    assert np.array_equal(np.asarray(result, float), restoration.rolling_ball(image, radius=radius))
    assert result.checked


@pytest.mark.parametrize("unit", [1, 1 / 255, 257])
def test_a_photograph(unit):
    image = data.camera()[100:220, 150:290].astype(float) * unit
    result = rolling_ball(image, radius=40)
    assert np.array_equal(np.asarray(result, float), restoration.rolling_ball(image, radius=40))


def test_integers_are_not_rounded_and_the_proof_is_plain():
    image = data.camera()[:12, :12]
    result = rolling_ball(image, radius=5)
    expected = restoration.rolling_ball(image.astype(float), radius=5)
    assert np.array_equal(np.asarray(result, float), expected)
    assert_plainly_proved(result)
    assert rolling_ball([2**60 + 1, 2**61], radius=1).values == [2**60 + 1, 2**60 + 2]


def test_the_witness_is_where_the_ball_touches_and_infinity_is_no_pixel():
    result = rolling_ball([math.inf, math.inf, math.inf, 0], radius=2)
    assert result.values == [math.inf, 2, 2 - math.sqrt(3), 0]
    assert result.witnesses == [None, (3,), (3,), (3,)]


def test_a_huge_ball_costs_no_more_than_the_image():
    assert rolling_ball([[5, 1], [7, 9]], radius=1e12).values == [[1, 1], [1, 1]]


@pytest.mark.parametrize("radius", [-1, math.nan, math.inf, 1e200, "wide", None])
def test_a_bad_radius_is_named(radius):
    with pytest.raises(vm.InputError, match="radius"):
        rolling_ball([[1]], radius=radius)
