"""`maxcon audit`."""

import shutil
import subprocess
import sys
import time
from pathlib import Path

import psutil
import pytest

from verified_maxcon.cli import main
from verified_maxcon.testing.cases.domain import make_domain
from verified_maxcon.testing.cases.vector_series import stages

EXAMPLES = Path(__file__).parents[2] / "examples"


def python(code):
    return ["--", sys.executable, "-I", "-S", "-c", code]


def test_the_help_states_the_longest_cases(capsys):
    cases = [case for stage in stages(make_domain(), seed=0) for case in stage]
    both = max(min(case.n, case.m) for case in cases)
    one = max(max(case.n, case.m) for case in cases)
    with pytest.raises(SystemExit):
        main(["audit", "--help"])
    words = " ".join(capsys.readouterr().out.split())
    assert f"{both} for both at once, and {one} for one" in words


@pytest.mark.skipif(not shutil.which("cc"), reason="needs a C compiler")
def test_the_c_example(tmp_path, capsys):
    program = str(tmp_path / "a b; $(c)")  # A shell would misread this name.
    saved = tmp_path / "failing.in"
    subprocess.run(["cc", "-o", program, EXAMPLES / "convolve.c"], check=True)

    large_values = ["--values", "0", "1e9", "--save", str(saved)]
    assert main(["audit", "--min", *large_values, "--", program]) == 1
    n, m, a, b = map(int, saved.read_text().split())
    assert (n, m, a + b) == (1, 1, 0x3F3F3F3F + 1)
    assert capsys.readouterr().out.endswith(f"Input:\n1 1\n{a}\n{b}\n")

    small_values = ["--values", "-99", "99", "--max-length", "9", "--time-budget", "1"]
    assert main(["audit", "--min", *small_values, "--", program]) == 0
    assert capsys.readouterr().out.startswith("Passed")


@pytest.mark.parametrize(
    ("code", "message"),
    [
        ("raise SystemExit('no luck')", "exited with status 1, after writing 'no luck'"),
        (
            "import os; os.kill(os.getpid(), 15)",
            "killed by SIGTERM" if sys.platform != "win32" else "status",
        ),
        ("print('answer: 1')", "unreadable: 'answer:' is not a number"),
        ("print('1_0')", "unreadable"),
        ("import os; os.write(1, bytes([255, 0]))", "unreadable"),
        ("while True: print('1 ' * 999)", "wrote more than"),
        ("pass", "wrote nothing"),
        ("print('0 ' * 99)", "has length 99"),
    ],
)
def test_a_broken_program_is_reported_with_its_input(code, message, capsys):
    assert main(["audit", *python(code)]) == 1
    output = capsys.readouterr().out
    assert message in output and output.endswith("Input:\n1 1\n0\n0\n")


def test_a_hung_program_is_ended_with_its_children(tmp_path, capsys):
    record = tmp_path / "ids"
    code = f"""
import os, subprocess, sys, time
child = subprocess.Popen([sys.executable, "-c", "import time; time.sleep(60)"])
with open({str(record)!r}, "a") as file:
    print(os.getpid(), child.pid, file=file)
time.sleep(60)
"""
    assert main(["audit", "--timeout", "1", *python(code)]) == 1
    assert "did not finish" in capsys.readouterr().out
    ids = list(map(int, record.read_text().split()))
    # A killed process takes a moment to die. One that was not killed sleeps for far longer.
    deadline = time.monotonic() + 15
    while any(map(is_running, ids)) and time.monotonic() < deadline:
        time.sleep(0.01)
    assert ids and not [pid for pid in ids if is_running(pid)]


def is_running(pid):
    try:
        return psutil.Process(pid).status() != psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return False


def test_a_missing_program_is_bad_usage(tmp_path, capsys):
    assert main(["audit", "--", str(tmp_path / "absent")]) == 2
    assert capsys.readouterr().out == ""


def test_a_negative_seed_is_bad_usage(capsys):
    assert main(["audit", "--seed", "-1", *python("pass")]) == 2
    assert "seed" in capsys.readouterr().err
