"""Whatever a program for release 1.0.0 could rely on is still there.

release_1_0_0.json was recorded by running that release. Never edit it to make a test pass.
"""

import importlib
import inspect
import json
import pkgutil
import re
from pathlib import Path

import pytest

import verified_maxcon as vm
from verified_maxcon.cli import main

RELEASED = json.loads(Path(__file__).with_name("release_1_0_0.json").read_text())


def parameters_of(function):
    return list(inspect.signature(function).parameters.values())


@pytest.mark.parametrize(("name", "written"), RELEASED["parameters"].items())
def test_a_name_exists_and_takes_its_old_arguments(name, written):
    if name.startswith("testing.strategies"):
        pytest.importorskip("hypothesis")
    member = pkgutil.resolve_name(f"verified_maxcon.{name}")
    if written is None:  # It is not a function.
        return
    old = parameters_of(eval(f"lambda {written}: None"))
    new = parameters_of(member)
    new_by_name = {parameter.name: parameter for parameter in new}

    for position, before in enumerate(old):
        now = new_by_name.pop(before.name)
        assert now.kind != now.POSITIONAL_ONLY
        if before.kind == before.POSITIONAL_OR_KEYWORD:
            assert now is new[position]
            assert now.kind == before.kind
        if before.default is not before.empty:
            assert now.default == before.default
    for added in new_by_name.values():
        assert added.default is not added.empty or added.kind == added.VAR_KEYWORD


def test_the_strategy_takes_the_keywords_that_its_signature_did_not_show():
    pytest.importorskip("hypothesis")
    strategies = importlib.import_module("verified_maxcon.testing.strategies")
    strategies.vector_pairs(
        minimum=True,
        values=(0, 9),
        min_length=2,
        dtype=None,
        equal_lengths=True,
        shape=None,
        infinities=False,
    ).validate()


def type_name(value):
    name = type(value).__name__
    if type(value) in (list, tuple) and value:
        return f"{name} of {type_name(value[0])}"
    return name


@pytest.mark.parametrize(("expression", "expected"), RELEASED["types"].items())
def test_a_result_has_its_old_type_and_attributes(expression, expected):
    assert type_name(eval(expression, {"vm": vm})) == expected


@pytest.mark.parametrize(("command", "flags"), RELEASED["flags"].items())
def test_a_command_has_its_old_flags(command, flags, capsys):
    with pytest.raises(SystemExit):
        main([command, "--help"])
    listed = re.findall(r"-[\w-]+", capsys.readouterr().out)
    assert set(flags.split()) <= set(listed)


def test_check_is_still_in_prooflog():
    from verified_maxcon.prooflog import check

    assert check is vm.check
    assert not hasattr(vm.prooflog, "no_such_name")
