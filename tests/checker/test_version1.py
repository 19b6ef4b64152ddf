"""Files of version 1 are frozen: every later release must verify them, and open them whole."""

import hashlib

import pytest

import verified_maxcon as vm
from verified_maxcon import checker

from . import plain
from .documents import FOLDER, NAMES, frozen, nodes


def assert_opens_whole(path):
    """What `load` reads is enough to write the same bytes again, and to state the same inputs."""
    loaded = vm.Certificate.load(path)
    rebuilt = vm.Certificate(loaded.operation, loaded._claim, loaded._proofs)
    rebuilt._scale = loaded._scale
    # Git may have changed the ends of the lines.
    assert rebuilt.to_json().encode() == path.read_bytes().replace(b"\r\n", b"\n")
    assert vm.check(loaded).sha256 == loaded.inputs_sha256
    assert loaded.operation in str(loaded)
    assert loaded.sha256 in loaded.to_latex()


@pytest.mark.parametrize("name", NAMES)
def test_a_frozen_file_is_true_and_verifies(name):
    document = frozen(name)
    assert plain.is_true(document)
    assert vm.check(FOLDER / f"{name}.json").operation == document["operation"]


@pytest.mark.parametrize("name", NAMES)
def test_a_frozen_file_opens_whole(name):
    assert_opens_whole(FOLDER / f"{name}.json")


def test_every_rule_operation_and_method_has_a_file():
    fields = [(path[-1], value) for name in NAMES for path, value in nodes(frozen(name))]
    for key, known in (
        ("rule", checker.RULES),
        ("operation", [name for name, row in checker.OPERATIONS.items() if row.version == 1]),
        ("method", checker.THEOREMS),
    ):
        assert {value for name, value in fields if name == key} == set(known)


def test_the_statement_names_the_operation_the_lengths_and_both_hashes():
    digest = hashlib.sha256(b"3,1,2,4,1,2\n5,3,0,4\n").hexdigest()
    file_digest = hashlib.sha256((FOLDER / "enumerate.json").read_bytes()).hexdigest()
    expected = (
        "verified: maxcon of 6 and 4 entries, 9 outputs from index 0; "
        f"inputs have SHA-256 {digest}; the file has SHA-256 {file_digest}"
    )
    assert str(vm.check(FOLDER / "enumerate.json")) == expected
