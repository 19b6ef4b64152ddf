from types import SimpleNamespace

import pytest

from verified_maxcon.testing.cases import array_series, vector_series
from verified_maxcon.testing.searching import vector_search


@pytest.fixture
def short_series(monkeypatch):
    """Run only a sample of the cases, in tests that are not about the series itself."""

    def sampled_stages(domain, seed):
        return [stage[::8] for stage in vector_series.stages(domain, seed)]

    monkeypatch.setattr(vector_search, "stages", sampled_stages)
    small_stages = (array_series.Sizes(16, 9, cases=30), array_series.Sizes(8, 64, cases=10))
    monkeypatch.setattr(array_series, "_SMALL_STAGES", small_stages)
    monkeypatch.setattr(array_series, "_LARGE_STAGES", ())
    monkeypatch.setattr(array_series, "landmarks", lambda grid: [grid.low, grid.high])


@pytest.fixture
def clock(monkeypatch):
    """Stop the time, so that only a test's own additions to `clock.seconds` pass."""
    clock = SimpleNamespace(seconds=0.0)
    monkeypatch.setattr("time.monotonic", lambda: clock.seconds)
    return clock
