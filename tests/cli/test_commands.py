import os
import subprocess
import sys

import pytest

import verified_maxcon as vm
from verified_maxcon.cli import main


@pytest.fixture
def run(tmp_path, monkeypatch, capsys):
    def command(line):
        try:
            status = main(line.split())
        except SystemExit as stop:
            status = stop.code
        output = capsys.readouterr()
        return status, output.out.splitlines(), output.err

    monkeypatch.chdir(tmp_path)
    files = {
        "a": "3 1 2 4 1 2",
        "b": "5 3 0 4",
        "x": "0.1 1/3",
        "bad": "1 2 three 4",
        "wide": "0 1e12",
    }
    for name, text in (
        files | {"in": "0 6 7 8 9 10", "serve": "0 0 0 3 6 10", "slow": "0 0 0 1 2 3"}
    ).items():
        (tmp_path / name).write_text(text.replace(" ", "\n"))
    return command


def test_conv(run):
    status, out, err = run("conv a b -t 6 --certificate c.json --latex c.tex")
    assert (status, out) == (0, list("867977856")) and "0.613147" in err and os.path.exists("c.tex")
    assert run("check c.json --inputs a b")[0] == 0
    assert run("check c.json --inputs b a")[0] == 1
    assert run("conv a b --min --length 3 --jobs 2 --quiet") == (0, ["8", "6", "3"], "")


def test_numbers_are_printed_exactly(run):
    assert run("conv x x")[1] == ["0.2", "13/30", "2/3"]
    assert run("conv x x --tolerance 0.125 --length 1")[1] == ["0.125 0.25"]


def test_subsums(run):
    assert run("subsums b --starts --plot p.png --certificate s.json")[:2] == (
        0,
        ["5 0", "8 0", "8 0", "12 0"],
    )
    assert run("subsums b --min")[1] == ["0", "3", "7", "12"]
    assert vm.check("s.json").operation == "max_subsums" and os.path.getsize("p.png")


def test_service(run, tmp_path):
    status, out, _ = run("service in serve --output o.csv --plot p.png --certificates proofs")
    assert (status, out) == (0, ["backlog: 7 at time 2", "delay: 3 steps at time 1"])
    assert (tmp_path / "o.csv").read_text().splitlines()[:5:4] == [
        "time,arrivals,lower,upper",
        "3,8,3,8",
    ]
    assert {vm.check(path).operation for path in (tmp_path / "proofs").iterdir()} == {
        "backlog",
        "delay",
        "output_bounds",
    }
    status, out, err = run("service in slow serve")
    assert status == 0 and out[1].startswith("delay: unknown") and "warning" in err


def test_demo(run):
    status, out, _ = run("demo -n 3000")
    assert status == 0 and "0.613147" in "".join(out) and out[-1].startswith("5,999 exact outputs")
    assert out[-1].endswith(f"on the {vm.backend()} back end")


@pytest.mark.parametrize(
    ("line", "reason"),
    [
        ("conv a bad --certificate c.json", "three"),
        ("conv a nowhere", "nowhere"),
        ("conv a", "required"),
        ("conv a b -t 2", "t = 5 works"),
        ("conv a wide --method lse", "auto"),
        ("conv a b --memory-limit 10", "memory_limit"),
        ("conv a b --jobs 0", "--jobs"),
        ("conv a b --latex c.tex --certificate nowhere/c.json", "nowhere"),
        ("subsums a --plot p.xyz --certificate c.json", "xyz"),
        ("service in b", "at least as far"),
        ("check a", "JSON"),
        ("", "required"),
    ],
)
def test_a_failure_is_one_line_and_leaves_nothing(run, line, reason):
    before = sorted(os.listdir())
    status, out, err = run(line)
    assert (status, out) == (2, []) and reason in err.splitlines()[-1] and "Traceback" not in err
    assert (
        len([text for text in err.splitlines() if "warning" not in text]) == 1
        and sorted(os.listdir()) == before
    )


def test_as_a_module_with_standard_input():
    command = [sys.executable, "-m", "verified_maxcon", "subsums", "-"]
    assert (
        subprocess.run(command, input="9\n1\n1\n", capture_output=True, text=True).stdout
        == "9\n10\n11\n"
    )
