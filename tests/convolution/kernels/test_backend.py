"""Choosing a back end, and doing without the compiled ones."""

import subprocess
import sys

import numpy as np
import pytest

import verified_maxcon as vm
from verified_maxcon.cli import main
from verified_maxcon.convolution.kernels.backend import VARIABLE, available_backends


def test_the_variable_forces_a_back_end(every_backend, capsys):
    assert vm.backend() == every_backend
    with pytest.raises(SystemExit):
        main(["--version"])
    assert capsys.readouterr().out == f"maxcon {vm.__version__} ({every_backend})\n"


def test_a_back_end_that_cannot_run_is_refused(monkeypatch, capsys):
    monkeypatch.setenv(VARIABLE, "quantum")
    with pytest.raises(vm.InputError, match="unset it, or choose from .*numpy"):
        vm.maxcon([1], [2])
    assert main(["demo"]) == 2
    assert VARIABLE in capsys.readouterr().err


@pytest.mark.skipif(len(available_backends()) < 3, reason="there is only one compiled back end")
def test_compiled_back_ends_write_the_same_certificate(monkeypatch):
    rng = np.random.default_rng(0)
    noise = rng.integers(0, 40, (2, 9000))
    for a, b in noise, noise.cumsum(axis=1), rng.normal(size=(2, 5000)):
        files = set()
        for name in available_backends()[:-1]:
            monkeypatch.setenv(VARIABLE, name)
            files.add(vm.maxcon(a, b).certificate.sha256)
        assert len(files) == 1


NOT_COMPILED = """
import sys, warnings
sys.modules["verified_maxcon.convolution.kernels._kernels_baseline"] = None
import verified_maxcon as vm
warnings.simplefilter("always")
print(vm.backend(), vm.maxcon([1, 2], [3]).values, file=sys.stderr)
for _ in range(2):
    assert vm.maxcon(range(40_000), range(40_000), check=False).values == list(range(79_999))
"""


def test_without_compiled_kernels_the_first_slow_call_says_so(monkeypatch):
    monkeypatch.delenv(VARIABLE, raising=False)
    run = subprocess.run([sys.executable, "-c", NOT_COMPILED], capture_output=True, text=True)
    assert run.returncode == 0, run.stderr
    assert run.stderr.startswith("numpy [4, 5]\n")
    assert run.stderr.count("installed without its compiled loops") == 1
