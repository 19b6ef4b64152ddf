"""The planner's choices never change a value."""

import pytest

from tests.convolution.cases import run_cases

pytestmark = pytest.mark.usefixtures("both_twins")


@pytest.mark.parametrize("method", ["auto", "direct"])
def test_default_thresholds(method):
    assert run_cases(60, 40, method=method)["enumerate"]
    assert run_cases(10, 400, method=method)["enumerate"]


@pytest.mark.parametrize(
    "changes", [{}, {"most_kept": 40, "scatter_pair": 0.1}, {"leaf": 4, "stalled_leaf": 16}]
)
def test_all_rules_together(tune, changes):
    tune(**changes)
    used = run_cases(50, 200)
    assert used["bound"] and used["window"] and used["enumerate"]
