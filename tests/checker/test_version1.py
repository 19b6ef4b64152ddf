"""Files of version 1 are frozen: every later release must verify them, and write them back unchanged."""

import hashlib

import pytest

import verified_maxcon as vm
from verified_maxcon import checker

from . import plain
from .documents import FOLDER, NAMES, frozen, nodes


@pytest.mark.parametrize("name", NAMES)
def test_a_frozen_file_is_true_and_verifies(name):
    document = frozen(name)
    assert plain.is_true(document)
    assert vm.check(FOLDER / f"{name}.json").operation == document["operation"]


@pytest.mark.parametrize("name", NAMES)
def test_load_then_save_keeps_the_bytes(name, tmp_path):
    certificate = vm.Certificate.load(FOLDER / f"{name}.json")
    certificate.save(tmp_path / "again.json")
    # Git may have changed the ends of the lines.
    assert (tmp_path / "again.json").read_bytes() == (FOLDER / f"{name}.json").read_bytes().replace(
        b"\r\n", b"\n"
    )
    assert vm.check(certificate).sha256 == certificate.inputs_sha256
    assert (
        certificate.operation in str(certificate) and certificate.sha256 in certificate.to_latex()
    )


def test_every_rule_operation_and_method_has_a_file():
    fields = [(path[-1], value) for name in NAMES for path, value in nodes(frozen(name))]
    for key, known in (
        ("rule", checker.RULES),
        ("operation", checker.OPERATIONS),
        ("method", checker.THEOREMS),
    ):
        assert {value for name, value in fields if name == key} == set(known)


def test_the_statement_names_the_operation_the_lengths_and_the_inputs():
    digest = hashlib.sha256(b"3,1,2,4,1,2\n5,3,0,4\n").hexdigest()
    expected = (
        f"verified: maxcon of 6 and 4 entries, 9 outputs from index 0; inputs have SHA-256 {digest}"
    )
    assert str(vm.check(FOLDER / "enumerate.json")) == expected
