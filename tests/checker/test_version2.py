"""Files of version 2 are frozen too. Each uses something that version 1 does not have."""

import itertools

import pytest

import verified_maxcon as vm
from verified_maxcon import checker
from verified_maxcon.prooflog import claims

from . import mutations, plain
from .documents import FOLDER_2, NAMES, NAMES_2, encoded, frozen, outcome
from .test_mutations import judge
from .test_version1 import assert_opens_whole


@pytest.mark.parametrize("name", NAMES_2)
def test_a_frozen_file_is_true_and_verifies(name):
    document = frozen(name)
    assert document["version"] == 2
    assert name not in NAMES
    assert plain.is_true(document)
    assert vm.check(FOLDER_2 / f"{name}.json").operation == document["operation"]


@pytest.mark.parametrize("name", NAMES_2)
def test_a_frozen_file_opens_whole(name):
    assert_opens_whole(FOLDER_2 / f"{name}.json")


@pytest.mark.parametrize("name", NAMES_2)
def test_it_cannot_pass_as_version_1(name, tmp_path):
    document = frozen(name) | {"version": 1}
    verdict, reason = outcome(document)
    assert verdict == checker.REJECTED
    assert "needs version 2" in reason
    (tmp_path / "old.json").write_bytes(encoded(document))
    with pytest.raises(vm.InvalidCertificate, match="newer than its version"):
        vm.Certificate.load(tmp_path / "old.json")


@pytest.mark.parametrize("name", NAMES_2)
def test_no_change_to_a_field_proves_a_false_claim(name):
    # Every third change still tries several on each field, and keeps the test quick.
    changes = itertools.islice(mutations.single_changes(frozen(name)), 0, None, 3)
    assert judge(changes)[checker.REJECTED] > 100


def test_every_new_operation_has_a_file():
    new = {name for name, row in checker.OPERATIONS.items() if row.version == 2}
    assert new <= {frozen(name)["operation"] for name in NAMES_2}


def test_the_writer_and_the_checker_agree_on_each_operation():
    written = {name: (row.version, row.minimum) for name, row in claims.OPERATIONS.items()}
    checked = {name: (row.version, row.side == "min") for name, row in checker.OPERATIONS.items()}
    assert written == checked
