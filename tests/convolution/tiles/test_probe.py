"""What a few sampled sums say about a block."""

import numpy as np
import pytest

from verified_maxcon.convolution.kernels import kernels_for
from verified_maxcon.convolution.kernels.tiles import Block, Stalled
from verified_maxcon.convolution.problem import Problem
from verified_maxcon.convolution.runtime.costs import Tuning
from verified_maxcon.convolution.runtime.meter import Meter
from verified_maxcon.convolution.tiles.probe import is_smooth

pytestmark = pytest.mark.usefixtures("both_twins")

LENGTH = 4096
SPAN = 20_000
DEPTH = 200


def judge(x, y):
    problem = Problem(x.astype(np.int32), y.astype(np.int32), LENGTH - 1, 1, SPAN)
    kernels = kernels_for(problem, LENGTH, Tuning(), Meter())
    kernels.enumerate((0, 1), (0, LENGTH))
    block = Block(0, LENGTH, np.zeros(1, np.int32))
    return is_smooth(kernels, Stalled(block, slope=0, depth=DEPTH))


def test_a_random_walk_is_smooth():
    steps = np.random.default_rng(0).integers(-1, 2, size=(2, LENGTH))
    assert judge(*(LENGTH + steps.cumsum(axis=1)))


def test_noise_is_not_smooth():
    assert not judge(*np.random.default_rng(0).integers(SPAN // 2, size=(2, LENGTH)))


def test_an_output_with_no_finite_pair_is_not_smooth():
    assert not judge(np.zeros(LENGTH), np.full(LENGTH, -SPAN - 1))
