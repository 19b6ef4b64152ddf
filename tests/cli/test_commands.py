"""Each command on small files, its help, and how it fails."""

import argparse
import io
import os
import subprocess
import sys

import pytest

import verified_maxcon as vm
from verified_maxcon import cli

FILES = {
    "a": "3 1 2 4 1 2",
    "b": "5 3 0 4",
    "x": "0.1 1/3",
    "bad": "1 2 three 4",
    "wide": "0 1e12",
    "in": "0 6 7 8 9 10",
    "serve": "0 0 0 3 6 10",
    "slow": "0 0 0 1 2 3",
}


@pytest.fixture
def run(command, tmp_path):
    for name, text in FILES.items():
        (tmp_path / name).write_text(text.replace(" ", "\n"))
    return command


def parsers(parser):
    """Yield a parser and those of its commands."""
    yield parser
    for action in parser._actions:
        if isinstance(action, argparse._SubParsersAction):
            assert set(action.choices) == {
                each.dest for each in action._choices_actions if each.help
            }
            for subparser in action.choices.values():
                yield from parsers(subparser)


@pytest.mark.parametrize("parser", list(parsers(cli._parser())), ids=lambda parser: parser.prog)
def test_every_command_and_argument_has_help(parser):
    assert parser.description
    for action in parser._actions:
        assert action.help or isinstance(action, argparse._SubParsersAction), action.dest
    assert parser.format_help().startswith(f"usage: {parser.prog}")


@pytest.mark.parametrize(("flag", "infinity"), [("", "-inf"), ("--min", "inf")])
def test_check_takes_either_infinity_from_standard_input(run, monkeypatch, flag, infinity):
    for line in f"conv - b {flag} --certificate c.json", "check c.json --inputs - b":
        monkeypatch.setattr("sys.stdin", io.StringIO(f"1\n{infinity}\n2\n"))
        assert run(line)[0] == 0


@pytest.mark.parametrize(
    ("error", "status", "message"),
    [(KeyboardInterrupt, 130, "interrupted"), (MemoryError, 2, "out of memory")],
)
def test_a_command_that_is_stopped_says_so(run, monkeypatch, error, status, message):
    def stop(*arguments, **keywords):
        raise error

    monkeypatch.setattr("verified_maxcon.cli.conv.maxcon", stop)
    assert run("conv a b") == (status, [], f"maxcon: {message}\n")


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
        ("check a --inputs a --nd --column 2", "--column does not apply"),
        ("conv a b --lines 3", "not a range"),
        ("conv a b --certificate .", "directory"),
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
