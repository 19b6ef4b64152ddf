"""Another thread may lower FLINT's settings at any moment, and no answer may change for it."""

import math
import sys
from fractions import Fraction

import flint
import pytest
from mpmath import mp

from verified_maxcon import bounds, smooth, tropical
from verified_maxcon.tropical import roots

MOMENTS = 60  # at which each call is disturbed


def disturbed(call, moment):
    """Lower the settings at one entry to or exit from a function, where threads can switch.

    Return the result, and the number of such moments.
    """
    count = 0

    def lower_once(*_):
        nonlocal count
        count += 1
        if count == moment:
            flint.ctx.prec = 4
            flint.ctx.cap = 1

    roots.roots_of.cache_clear()
    bits, length = flint.ctx.prec, flint.ctx.cap
    profiler = sys.getprofile()
    sys.setprofile(lower_once)
    try:
        result = call()
    finally:
        sys.setprofile(profiler)
        flint.ctx.prec, flint.ctx.cap = bits, length
    return result, count


def close(value):
    return pytest.approx(value, rel=1e-14)


CASES = {
    # log(1 + s) = s - s^2 / 2 + s^3 / 3 - ...
    "coefficients": (
        lambda: smooth.coefficients([1, 0], 3, output="exact"),
        [1, Fraction(-1, 2), Fraction(1, 3)],
    ),
    # The variance of a coin that shows 1 with probability 3/4, and that of a fair one.
    "cumulant": (lambda: smooth.cumulant([0, 1], 3, 2), 3 / 16),
    "exact cumulant": (lambda: smooth.cumulant([0, 1], 1, 2, output="exact"), Fraction(1, 4)),
    # R(1/s) = 1 / (1 + s), whose mean at s = 1/8 and s = -1/8 is 64/63.
    "cauchy": (lambda: smooth.cauchy([0, 1], nodes=2), 64 / 63),
    "exact cauchy": (lambda: smooth.cauchy([0, 1], nodes=2, output="exact"), Fraction(64, 63)),
    "convolve": (lambda: smooth.convolve([0, 1], [0, 1], 4), [0, 1.5, 2]),
    "bound": (lambda: bounds.ratio_holds("2.7183", 2), True),
    # The roots of t^2 + t + 3 have modulus sqrt(3).
    "tentacle": (
        lambda: tropical.tentacle_lines([0, 0, 0, 1, 2], base=7)[-1].offset,
        close(math.log(3, 7) / 2),
    ),
    "boundary": (lambda: tropical.amoeba([0, 1], base=3).upper(1), close(math.log(4, 3))),
    "order": (lambda: tropical.order([0, 1], 1, 0), (1, 0)),
}


@pytest.mark.parametrize("name", CASES)
def test_settings_lowered_during_a_call_change_no_answer(name):
    call, expected = CASES[name]
    with mp.workprec(53):
        call()  # loads the modules and fills the caches
        _, count = disturbed(call, moment=0)
        for moment in range(1, count, count // MOMENTS + 1):
            result, _ = disturbed(call, moment)
            assert result == expected, moment
