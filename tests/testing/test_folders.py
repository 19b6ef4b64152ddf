"""`maxcon cases`."""

import shlex

from verified_maxcon import check
from verified_maxcon.cli import main

from .right import definition


def numbers(line):
    return [float(word) for word in line.split()]


def test_cases_are_right_certified_and_repeatable(tmp_path):
    options = shlex.split("--min --count 15 --max-length 30 --infinities --values -9 9")
    for name in ("first", "again"):
        assert main(["cases", str(tmp_path / name), *options]) == 0
    inputs = sorted((tmp_path / "first").glob("*.in"))
    assert len(inputs) == 15 and len(list((tmp_path / "first").iterdir())) == 45
    for path in inputs:
        lengths, a, b = map(numbers, path.read_text().splitlines())
        assert lengths == [len(a), len(b)]
        assert numbers(path.with_suffix(".out").read_text()) == definition(a, b, min)
        assert check(path.with_suffix(".json")).operation == "mincon"
        assert path.read_bytes() == (tmp_path / "again" / path.name).read_bytes()


def test_a_failed_run_leaves_no_folder(tmp_path, monkeypatch):
    def full(*_):
        raise OSError("no space left")

    monkeypatch.setattr("verified_maxcon.Certificate.save", full)
    assert main(["cases", str(tmp_path / "cases"), "--count", "2"]) == 2
    assert not list(tmp_path.iterdir())
