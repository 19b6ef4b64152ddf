"""The options that the commands share."""

import argparse
import io

import pytest

from verified_maxcon import InputError
from verified_maxcon.cli.inputs import InputFiles, add_input_options


@pytest.fixture
def run(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for name, text in {
        "table": "x,y\n1,2\n3,4\n",
        "list": "5\n6\n",
        "row": "7 8",
        "named": "z\n9\n",
    }.items():
        (tmp_path / name).write_text(text)

    def run(paths, arguments):
        parser = argparse.ArgumentParser()
        add_input_options(parser)
        files = InputFiles(parser.parse_args(arguments), len(paths))
        return [files.vector(path, None).tolist() for path in paths]

    return run


@pytest.mark.parametrize(
    ("paths", "arguments", "expected"),
    [
        ("table table", "--column y", [[2, 4], [2, 4]]),
        ("table table", "--column 1 --column Y", [[1, 3], [2, 4]]),
        ("table list", "--column y", [[2, 4], [5, 6]]),
        ("row table", "--column 2", [[7, 8], [2, 4]]),
        ("named table", "--column= --column x", [[9], [1, 3]]),
        ("list list", "--lines :1 --lines 2:", [[5], [6]]),
        ("row", "--delimiter space", [[7, 8]]),
    ],
)
def test_each_file_gets_its_option(run, paths, arguments, expected):
    assert run(paths.split(), arguments.split()) == expected


@pytest.mark.parametrize(
    ("paths", "arguments", "message"),
    [
        ("table named", "--column y", "named: there is no column 'y'"),
        ("table list", "--column y --column y", "plain list"),
        ("list", "--column 2", "plain list"),
        ("table", "--column x --column y", "given 2 times"),
        ("- -", "", "only one of the files"),
    ],
)
def test_refusals(run, monkeypatch, paths, arguments, message):
    monkeypatch.setattr("sys.stdin", io.StringIO("1\n"))
    with pytest.raises(InputError, match=message):
        run(paths.split(), arguments.split())
