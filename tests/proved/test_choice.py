"""`checker="proved"` finds the program, and turns its verdicts into results and errors."""

import json
import subprocess

import pytest

import verified_maxcon as vm
from tests.checker.documents import changed, frozen, maxcon, step
from verified_maxcon.cli import main
from verified_maxcon.verification import proved

from .tools import PROGRAM, require_built

A = [3, 1, 2, 4, 1, 2]
B = [5, 3, 0, 4]


def saved(document, folder):
    path = folder / "certificate.json"
    path.write_text(json.dumps(document))
    return path


@pytest.fixture
def built():
    require_built(PROGRAM)


def test_it_proves_what_the_plain_checker_does(built):
    result = vm.maxcon(A, B, t=6, check=False)
    verified = vm.check(result, checker="proved", inputs=[A, B])
    assert result.checked and verified.checker == "proved"
    assert verified.statement == vm.check(result, checker="plain").statement


def test_a_wrong_output_is_rejected(built, tmp_path):
    forged = changed(frozen("product_lse"), (("c", 3), "8"))
    with pytest.raises(vm.InvalidCertificate, match="does not establish the claim"):
        vm.check(saved(forged, tmp_path), checker="proved")


def test_other_inputs_are_rejected(built):
    with pytest.raises(vm.InvalidCertificate, match="other vectors"):
        vm.check(vm.maxcon(A, B), checker="proved", inputs=[B, A])


def test_the_command(built, tmp_path, capsys):
    good = frozen("window")
    assert main(["check", str(saved(good, tmp_path)), "--checker", "proved"]) == 0
    assert capsys.readouterr().out.startswith("verified: maxcon")
    bad = changed(good, (("proofs", 0, "steps"), []))
    assert main(["check", str(saved(bad, tmp_path)), "--checker", "proved"]) == 1


def test_it_is_found_on_the_path(built, tmp_path, monkeypatch):
    (tmp_path / proved.PROGRAM).symlink_to(PROGRAM)
    monkeypatch.setattr(proved, "BUILD_FOLDER", tmp_path / "nowhere")
    monkeypatch.setenv("PATH", str(tmp_path))
    assert vm.check(vm.maxcon(A, B), checker="proved").operation == "maxcon"


def test_without_the_program_it_says_how_to_build_it(tmp_path, monkeypatch):
    monkeypatch.setattr(proved, "BUILD_FOLDER", tmp_path)
    monkeypatch.setenv("PATH", str(tmp_path))
    with pytest.raises(vm.MaxconError, match="make proofs"):
        vm.check(vm.maxcon(A, B), checker="proved")


@pytest.mark.parametrize("ending", ["exit 0", "exit 137"])
def test_a_program_that_gives_no_verdict_proves_nothing(ending, tmp_path, monkeypatch):
    silent = tmp_path / proved.PROGRAM
    silent.write_text(f"#!/bin/sh\n{ending}\n")
    silent.chmod(0o755)
    monkeypatch.setattr(proved, "BUILD_FOLDER", tmp_path)
    with pytest.raises(vm.MaxconError, match="no verdict"):
        vm.check(vm.maxcon(A, B), checker="proved")


def test_a_short_file_cannot_ask_for_hours(built, tmp_path):
    size = 10**5
    everything = step("enumerate", (size, 2 * size), (0, size))
    twist = step("twist", (0, 1), (0, 1), multiplier=1, modulus=size, steps=[everything])
    path = saved(maxcon([0], [0], [twist]), tmp_path)
    with pytest.raises(vm.LimitError, match="more than 0.1 seconds.*max_work=math.inf"):
        vm.check(path, checker="proved", max_work=4 * 10**6)
    finished = subprocess.run([PROGRAM, path], capture_output=True, text=True)
    assert finished.returncode == 2 and finished.stderr.startswith("past the limit")
