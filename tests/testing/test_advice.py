"""Each test provokes a message that names a remedy, and then follows the remedy.

The tolerance that a failed assertion names is tested in test_assertions.py.
"""

import ast
import importlib
import re
import sys

import numpy as np
import pytest

from verified_maxcon import InputError
from verified_maxcon.cli import main
from verified_maxcon.testing import audit, audit_dilation, folders, strategies
from verified_maxcon.testing.cases.domain import make_domain

from .test_programs import python

ADDS_TWO_ENTRIES = "_, _, a, b = map(int, open(0).read().split()); print(a + b)"


def refusal(function, *arguments, **keywords):
    with pytest.raises(InputError) as caught:
        function(*arguments, **keywords)
    return str(caught.value)


def returns_nothing(*arguments, **keywords):
    """An audit that accepts its keywords ends at once with this function."""


@pytest.mark.parametrize("dtype", [None, np.int8, np.uint64, np.float16, np.float32, np.float64])
def test_the_stated_range_of_values_is_accepted(dtype):
    message = refusal(audit, returns_nothing, dtype=dtype, values=(0, 10**400))
    ends = re.search(r"between (\S+) and ([^\s,]+)", message).groups()
    values = tuple(map(ast.literal_eval, ends))
    assert audit(returns_nothing, dtype=dtype, values=values).cases == 1
    if dtype is None:  # The commands pass the two ends as text.
        assert audit(returns_nothing, values=ends).cases == 1


def test_each_listed_shape_is_accepted():
    message = refusal(audit, returns_nothing, shape="round")
    for shape in re.search("one of (.*), or a pair", message)[1].split(", "):
        assert audit(returns_nothing, shape=shape).cases == 1
        assert audit(returns_nothing, shape=(None, shape)).cases == 1


@pytest.mark.parametrize("run", [audit, audit_dilation])
def test_each_listed_mode_is_accepted(run):
    message = refusal(run, returns_nothing, mode="round")
    *modes, _ = re.findall(r"'(\w+)'", message)
    assert len(modes) >= 4
    for mode in modes:
        assert run(returns_nothing, mode=mode).cases == 1


def test_each_listed_family_is_accepted():
    message = refusal(strategies.vector_pairs, family="round")
    for family in re.search("one of (.*), not", message)[1].split(", "):
        strategies.vector_pairs(family=family).validate()


def test_strategies_import_once_hypothesis_is_there(monkeypatch):
    monkeypatch.delitem(sys.modules, strategies.__name__)
    monkeypatch.delattr("verified_maxcon.testing.strategies")
    with monkeypatch.context() as without_hypothesis:
        without_hypothesis.setitem(sys.modules, "hypothesis", None)
        with pytest.raises(ImportError, match="pip install hypothesis"):
            importlib.import_module(strategies.__name__)
    assert importlib.import_module(strategies.__name__).FAMILIES


def test_a_slow_program_passes_with_a_longer_timeout(capsys):
    slow = python(f"import time; time.sleep(0.2); {ADDS_TWO_ENTRIES}")
    options = ["--max-length", "1", "--time-budget", "0.01"]
    assert main(["audit", *options, "--timeout", "0.05", *slow]) == 1
    assert "raise --timeout" in capsys.readouterr().out
    assert main(["audit", *options, "--timeout", "600", *slow]) == 0


def test_an_input_that_is_too_long_to_print_can_be_saved(tmp_path, capsys):
    options = ["--min-length", "600", "--values", "0", "0"]
    assert main(["audit", *options, *python("pass")]) == 1
    assert "--save FILE writes it" in capsys.readouterr().out
    saved = tmp_path / "failing.in"
    assert main(["audit", *options, "--save", str(saved), *python("pass")]) == 1
    assert saved.read_text().split() == ["600", "600"] + ["0"] * 1200


def test_a_new_folder_takes_the_cases(tmp_path, capsys):
    options = ["--count", "1", "--max-length", "3"]
    (tmp_path / "stale.in").touch()
    assert main(["cases", str(tmp_path), *options]) == 2
    assert "not an empty folder; name a new one" in capsys.readouterr().err
    assert main(["cases", str(tmp_path / "new"), *options]) == 0


def test_one_seed_gives_the_stated_count_and_another_gives_other_cases(tmp_path, capsys):
    assert main(["cases", str(tmp_path), "--count", "9999", "--max-length", "9"]) == 2
    stated = re.search(r"gives (\S+) cases; .* another seed", capsys.readouterr().err)[1]
    count = int(stated.replace(",", ""))
    assert len(folders._choose(make_domain(max_length=9), count, seed=0)) == count

    inputs = set()
    for seed in "0", "1":
        folder = tmp_path / seed
        assert main(["cases", str(folder), "--count", "1", "--seed", seed]) == 0
        inputs |= {path.read_text() for path in folder.glob("*.in")}
    assert len(inputs) == 2
