"""The enumerate, bound and window rules, each alone."""

import pytest

from tests.convolution.cases import run_cases

pytestmark = pytest.mark.usefixtures("both_twins")


def test_enumerate_alone(tune):
    tune()
    assert set(run_cases(80, 90, method="direct")) == {"enumerate"}


def test_bound_alone(tune):
    tune(least_window=2**30, stalled_leaf=1, leaf=1)
    used = run_cases(80, 70)
    assert used["bound"] > 1000 and not used["product"]


def test_window_alone(tune):
    tune(
        least_window=1,
        least_width=0,
        stalled_share=0,
        stalled_rows=0,
        stalled_leaf=0,
        smooth_tiles=0,
        window_allowance=1e9,
        lane_byte=1e6,
    )
    used = run_cases(120, 120)
    assert used["window"] > 300 and used["enumerate"] < 10
