"""`maxcon conv --nd` and `--output`."""

import gzip
import math
from pathlib import Path

import numpy as np
import pytest

import verified_maxcon as vm
from tests.arrays import loops
from verified_maxcon.cli import main


@pytest.fixture
def conv(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)

    def run(a, b, *flags):
        for name, array in (("a.npy", a), ("b.npy", b)):
            if array is not None:
                np.save(name, array)
        status = main(["conv", "a.npy", "b.npy", "--quiet", *flags])
        return status, *capsys.readouterr()

    return run


@pytest.mark.parametrize("mode", ["full", "same", "valid", "wrap"])
def test_a_volume_is_saved_with_its_certificate(conv, mode):
    a, b = np.random.default_rng(0).integers(0, 256, (2, 3, 2, 4), np.uint8)
    flags = ["--nd", "--min", "--mode", mode, "--output", "c", "--certificate", "c.json"]
    assert conv(np.asfortranarray(a), b, *flags) == (0, "", "")
    saved = np.load("c")
    assert saved.dtype == np.int64
    assert saved.tolist() == loops.convolution(a, b, mode, minimum=True).tolist()
    assert vm.check("c.json").operation == "mincon_nd"
    assert main(["check", "c.json", "--nd", "--inputs", "a.npy", "b.npy"]) == 0
    assert main(["check", "c.json", "--nd", "--inputs", "b.npy", "a.npy"]) == 1


def test_rows_and_planes_are_printed_exactly(conv):
    a = [[[1, 0.5]], [[2, -math.inf]]]
    assert conv(a, [[[10]]], "--nd") == (0, "11 10.5\n\n12 -inf\n", "")
    Path("a.npy").write_bytes(gzip.compress(Path("a.npy").read_bytes()))
    assert conv(None, None, "--nd")[1] == "11 10.5\n\n12 -inf\n"


def test_rounding_is_reported_for_floats_and_refused_for_integers(conv):
    status, _, error = conv([[0.1, 0.2, -math.inf]], [[0.2]], "--nd", "--output", "c.npy")
    assert status == 0
    assert "1 of 3 outputs are rounded" in error
    assert np.load("c.npy").tolist() == [[0.1 + 0.2, 0.4, -math.inf]]
    assert conv([2**63 - 1], [2], "--output", "c.npy") == (0, "", "")
    assert np.load("c.npy").tolist() == [2**63 + 1]
    for a, b in [([2**63 - 1, -5], [2]), ([1e308], [1e308])]:
        status, _, error = conv(a, b, "--nd", "--output", "d.npy", "--certificate", "d.json")
        assert status == 2
        assert "leave out --output" in error
    assert not list(Path().glob("d.*"))


@pytest.mark.parametrize(
    ("a", "flags", "message"),
    [
        ([[1, math.nan]], ["--nd"], "a.npy[0, 1]: "),
        ([["x"]], ["--nd"], "a.npy: the array holds"),
        ([1], ["--nd"], "same number of axes"),
        (5, ["--nd"], "a.npy must be an array"),
        ([[1]], ["--nd", "--length", "1"], "--length does not apply"),
        ([[1]], ["--nd", "--method", "lse"], "--method does not apply"),
        ([[1]], ["--mode", "wrap"], "needs --nd"),
        ([[1]], ["--output", "c.npy", "--tolerance", "1"], "gives two"),
        ([[1]], ["--nd", "--output", "nowhere/c.npy"], "its folder does not exist"),
        ([[[1]]], [], "--nd"),
        ([[1, 2], [3, 4]], [], "--nd"),
    ],
)
def test_what_cannot_be_done_is_refused(conv, a, flags, message):
    status, output, error = conv(a, [[0]], *flags)
    assert (status, output) == (2, "")
    assert message in error


def test_text_is_not_an_array(conv):
    Path("a.npy").write_text("1 2\n3 4\n")
    assert "must be a .npy file" in conv(None, [[0]], "--nd")[2]
