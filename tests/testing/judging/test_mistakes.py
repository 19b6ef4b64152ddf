"""A wrong result is explained if a common mistake gives it, and not otherwise."""

import numpy as np
import pytest

from tests.arrays import loops
from verified_maxcon.testing import assert_maxcon

A = np.random.default_rng(0).integers(0, 1000, (6, 7))
B = np.random.default_rng(1).integers(0, 1000, (3, 4))
FULL = loops.convolution(A, B)


@pytest.mark.parametrize(
    ("c", "mode", "words"),
    [
        (FULL[1:7, 2:9], "same", "shifted by (0, -1): output [k0, k1] stands at [k0, k1 - 1]"),
        (np.roll(FULL, (2, 1), (0, 1)), "full", "shifted by (2, 1)"),
        (FULL[::-1, ::-1], "full", "the result is mirrored"),
        (FULL[:, ::-1], "full", "mirrored along axis 1"),
        (FULL.T, "full", "transposed"),
        (loops.convolution(A, np.flip(B)), "full", "b mirrored, so it is a correlation"),
        (FULL[1:7, 1:8], "full", "cropped to [1:7, 1:8] of the full result, as in mode 'same'"),
        (FULL[2:6, 3:7], "same", "as in mode 'valid'"),
        (FULL[:-1], "full", "cropped to [0:7, 0:10]"),
        (FULL, "valid", "should be cropped to [2:6, 3:7]"),
        (FULL + 5, "full", "Every output is too high by 5"),
        (FULL.ravel(), "full", "has shape (80,), not (8, 10)"),
        ([[1, 2], [3]], "full", "not an array of numbers: c is ragged"),
    ],
)
def test_right_values_in_wrong_places_are_named(c, mode, words):
    with pytest.raises(AssertionError) as caught:
        assert_maxcon(A, B, c, mode=mode)
    assert words in str(caught.value)


def test_a_shift_is_seen_through_rounding_and_is_not_imagined():
    rounded = (FULL[1:7, 2:9] / 7).astype(np.float32)
    with pytest.raises(AssertionError, match="shifted"):
        assert_maxcon(A / 7, B / 7, rounded, mode="same", rtol=1e-6)
    stripes = np.indices((8, 8))[1] % 2
    damaged = stripes.copy()
    damaged[0, :2] = 7
    for a, c in [(stripes, damaged), (A, A * 2), ([[1, 2, 3, 4, 5]], [[2, 3, 4, 5, 6]])]:
        with pytest.raises(AssertionError) as caught:
            assert_maxcon(a, [[0]], c)
        assert "right" not in str(caught.value)


@pytest.mark.parametrize(
    ("a", "c"),
    [
        ([1, 2, 4], [10**400, -(10**400), None]),  # No double holds these claims.
        ([1, 2, 4], [7, 7]),  # A constant fits anywhere, so it is not called cropped.
        ([7, 7], [1, 7, 7, 2]),
    ],
)
def test_no_mistake_is_named_without_evidence(a, c):
    with pytest.raises(AssertionError) as caught:
        assert_maxcon(a, [0], c)
    assert "right" not in str(caught.value)
