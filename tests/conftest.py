import dataclasses

import pytest

from verified_maxcon.convolution.runtime import costs

from .reference import SMALL


@pytest.fixture
def tune(monkeypatch):
    """Lower the planner's thresholds, so that small inputs reach every path."""
    return lambda **changes: monkeypatch.setattr(
        costs, "TUNING", dataclasses.replace(SMALL, **changes)
    )
