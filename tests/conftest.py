import dataclasses
import signal

import pytest

from verified_maxcon.convolution.kernels.backend import VARIABLE, available_backends
from verified_maxcon.convolution.runtime import costs

from .reference import SMALL


@pytest.fixture(autouse=True, scope="session")
def ctrl_c_is_heard():
    """A shell starts a background job with Ctrl-C ignored, and some tests send that signal."""
    before = signal.signal(signal.SIGINT, signal.default_int_handler)
    yield
    signal.signal(signal.SIGINT, before)


@pytest.fixture
def tune(monkeypatch):
    """Lower the planner's thresholds, so that small inputs reach every path."""

    def lower(**changes):
        for name in "COMPILED", "NUMPY":
            monkeypatch.setattr(costs, name, dataclasses.replace(SMALL, **changes))

    return lower


@pytest.fixture(params=available_backends())
def every_backend(request, monkeypatch):
    """Run a test on each back end that this machine has."""
    monkeypatch.setenv(VARIABLE, request.param)
    return request.param


@pytest.fixture(params=dict.fromkeys([available_backends()[0], "numpy"]))
def both_twins(request, monkeypatch):
    """Run a test on the fastest compiled back end, and on NumPy."""
    monkeypatch.setenv(VARIABLE, request.param)
    return request.param
