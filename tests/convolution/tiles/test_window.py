"""When a window gives up."""

import numpy as np

from verified_maxcon.convolution.kernels import kernels_for
from verified_maxcon.convolution.kernels.tiles import Block
from verified_maxcon.convolution.problem import Problem
from verified_maxcon.convolution.runtime.costs import Tuning
from verified_maxcon.convolution.runtime.meter import Meter
from verified_maxcon.convolution.tiles.window import try_window

LENGTH = 2**15
SIZE = 2**13


def test_a_window_that_has_begun_may_exceed_its_allowance():
    # Giving up late made a search of ten million random entries nearly quadratic.
    x, y = np.random.default_rng(0).integers(10**6, size=(2, LENGTH), dtype=np.int32)
    problem = Problem(x, y, first=LENGTH - SIZE // 2, count=SIZE, span=2 * 10**6)
    block = Block(0, SIZE, np.arange(0, LENGTH, SIZE, dtype=np.int32))

    def attempt(allowance, once_begun):
        kernels = kernels_for(problem, SIZE, Tuning(), Meter())
        return try_window(kernels, block, allowance, once_begun), kernels

    _, unlimited = attempt(1e12, 0)
    too_little = 0.7 * unlimited.meter.spent
    assert not attempt(too_little, 0)[0]
    is_settled, kernels = attempt(too_little, 10 * too_little)
    assert is_settled

    for place in range(0, SIZE, 97):
        output = problem.first + place
        indices = np.arange(max(0, output - LENGTH + 1), min(LENGTH, output + 1))
        assert kernels.best[place] == (x[indices] + y[output - indices]).max()
