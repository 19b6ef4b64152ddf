"""`maxcon subsums` and `maxcon service` on measured series."""

import csv
import re
from pathlib import Path

import pytest

import verified_maxcon as vm
from verified_maxcon import figures

FILES = {
    "ride": "clock,watts\n10:00:00,100\n10:00:02,300\n10:00:04,200\n10:00:10,350\n10:00:12,-1\n",
    "plain": "0\n6\n1\n3\n",
    "slots": "0\n5\n9\n0\n3\n7\n1\n0\n",
    "totals": "0\n0\n5\n14\n14\n17\n24\n25\n25\n",
    "serve": "".join(f"{4 * max(0, time - 1)}\n" for time in range(12)),
}
RIDE = "subsums ride --time clock --missing -1"


@pytest.fixture
def run(command, tmp_path):
    for name, text in FILES.items():
        (tmp_path / name).write_text(text)
    return command


def test_windows_do_not_span_a_pause(run):
    status, out, _ = run(f"{RIDE} --gaps avoid --starts --lengths 1,2,4 --certificate c.json")
    assert (status, out) == (0, ["350 5", "500 1", "-inf nan"])
    assert vm.check("c.json").operation == "max_window_sums"
    assert run(f"{RIDE} --gaps zero --lengths 4 --mean")[1] == ["150"]
    assert run(f"{RIDE} --gaps avoid --lengths 3,4 --min --mean")[1] == ["200", "inf"]


def test_the_table(run):
    assert run(f"{RIDE} --gaps avoid --lengths 2,4 --table")[1] == [
        "length,sum,mean,start",
        "2,500,250,10:00:02",
        "4,-inf,-inf,",
    ]
    assert run(f"{RIDE} --gaps zero --lengths 2 --min --table")[1][1] == "2,0,0,10:00:06"
    assert run("subsums plain --lengths 3 --table")[1][1] == "3,10,3.3333333333333333,1"


def test_the_example_in_the_manual(run, tmp_path):
    page = Path(__file__).parents[2] / "docs" / "series.md"
    content, line, output = re.findall(r"```\w*\n(.*?)```", page.read_text("utf-8"), re.DOTALL)[:3]
    (tmp_path / "gauge.csv").write_text(content)
    assert run(line.removeprefix("maxcon")) == (0, output.splitlines(), "")


def test_no_cell_of_the_table_can_be_a_formula(run, tmp_path):
    (tmp_path / "odd").write_text('=A1,@B1\n"May 1, 2024",5\n"May 2, 2024",7\n')
    rows = list(csv.reader(run("subsums odd --time =A1 --table")[1]))
    assert rows[:2] == [["length", "sum", "mean", "start"], ["1", "7", "7", "May 2, 2024"]]
    (tmp_path / "odd").write_text("day,v\n=1+1,5\n=2+2,7\n")
    assert run("subsums odd --time day --table")[:2] == (2, [])


def test_the_plot_of_means_is_against_duration(run, monkeypatch):
    saved = []
    monkeypatch.setattr(figures, "save", lambda axes, path: saved.append(axes))
    run(f"{RIDE} --gaps avoid --lengths 3,1 --mean --plot p.png")
    (axes,) = saved
    assert (axes.get_xscale(), axes.get_xlabel()) == ("log", "duration (seconds)")
    assert axes.lines[0].get_xydata().tolist() == [[2, 350], [6, 200]]


@pytest.mark.parametrize("line", ["subsums plain", "conv plain plain", "service plain --rate 9"])
def test_what_was_read_is_said_unless_quiet(run, line):
    said = "plain: read 4 values from column 1, lines 1 to 4; first 0, least 0, greatest 6\n"
    assert said in run(line)[2]
    assert "plain: read" not in run(f"{line} --quiet")[2]


def test_increments_and_a_rate(run):
    # By time 3, 14 have arrived and 4 are served. The 14th leaves at time 6.
    expected = ["backlog: 10 at time 3", "delay: 3 steps at time 3"]
    for line in (
        "service totals serve",
        "service slots --increments serve",
        "service slots --increments --rate 4 --latency 1",
    ):
        assert run(f"{line} --quiet") == (0, expected, "")


def test_a_rate_is_sampled_until_all_is_served(run):
    # The server is busy from time 1, so the 25 that have come by time 7 are served at 251.
    assert run("service slots --increments --rate 0.1")[1][1] == "delay: 244 steps at time 7"


def test_falling_arrivals_suggest_increments(run):
    assert run("service slots serve")[2].count("decreases at time 3") == 1
    assert "--increments" in run("service slots serve")[2]


@pytest.mark.parametrize(
    ("line", "reason"),
    [
        (RIDE, "--gaps"),
        ("subsums plain --lengths 0", "not a list of steps"),
        ("subsums plain --lengths 5", "more than the 4 entries"),
        ("subsums plain --step 5", "--step needs --time"),
        ("subsums plain --time day", "--time needs a table"),
        ("subsums ride --time 1 --column clock", "cannot be both"),
        ("service totals", "--rate"),
        ("service totals serve --rate 2", "not both"),
        ("service totals serve --latency 2", "--latency needs --rate"),
        ("service totals --rate fast", "--rate"),
        ("service totals --rate -1", "rate must not be negative"),
    ],
)
def test_refusals(run, line, reason):
    status, out, err = run(line)
    assert (status, out) == (2, [])
    assert reason in err
    assert len(err.splitlines()) == 1
