import shlex

import pytest

from verified_maxcon.cli import main


@pytest.fixture
def command(tmp_path, monkeypatch, capsys):
    """Return a function that runs a line in an empty folder.

    It gives the exit status, the lines of standard output, and the text of standard error.
    """
    monkeypatch.chdir(tmp_path)

    def run(line):
        try:
            status = main(shlex.split(line))
        except SystemExit as stop:
            status = stop.code
        output, error = capsys.readouterr()
        return status, output.splitlines(), error

    return run
