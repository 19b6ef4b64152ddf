"""A certificate is a value: it compares and hashes by its claim, and it can be copied and shown."""

import copy
import json
import math
import pickle
import tracemalloc
from fractions import Fraction
from hashlib import sha256

import numpy as np
import pytest

import verified_maxcon as vm
from tests.checker.documents import FOLDER, FOLDER_2, NAMES, certificate, encoded, frozen
from tests.checker.table_sparse import IN_FULL, REFUSED

A, B = [3, 1, 2, 4, 1, 2], [5, 3, 0, 4]
SPARSE = FOLDER_2 / "maxcon_all_sparse.json"


@pytest.fixture
def load(tmp_path):
    def loaded(document):
        (tmp_path / "file.json").write_bytes(encoded(document))
        return vm.Certificate.load(tmp_path / "file.json")

    return loaded


def test_the_same_claim_by_other_proofs_is_equal(load):
    same = [
        vm.maxcon(A, B).certificate,
        vm.maxcon(A, B, t=6).certificate,
        vm.maxcon(np.array(A, float), list(map(Fraction, B))).certificate,
        load(json.dumps(frozen("product_difference") | {"scale": "3"}, sort_keys=True).encode()),
    ]
    assert all(other == same[0] for other in same)
    assert len(set(same)) == 1


def test_other_claims_are_not_equal(load):
    others = [
        vm.maxcon(A, B).certificate,
        vm.maxcon(B, A).certificate,
        vm.maxcon(A, B, length=3).certificate,
        vm.maxcon_all([A, B]).certificate,
        vm.maxcon([1], [1]).certificate,
        vm.mincon([1], [1]).certificate,
        load(frozen("enumerate") | {"first": 1}),
        load(frozen("enumerate") | {"c": ["0"] * 9}),
    ]
    assert len(set(others)) == len(others)
    assert others[0] != others[0].to_json()


def test_a_sparse_claim_equals_the_same_in_full(load):
    in_full = frozen("maxcon_all_sparse") | {"vectors": IN_FULL, "version": 1}
    assert load(in_full) == vm.Certificate.load(SPARSE)
    longer = [*IN_FULL[:2], [*IN_FULL[2], "-inf"]]
    assert load(in_full | {"vectors": longer}) != vm.Certificate.load(SPARSE)


def test_copies_and_pickles_keep_the_proof():
    curve = [i * (400 - i) for i in range(5000)]
    made = [vm.maxcon(curve, curve), vm.maxcon([0.1, 0.7], [1e-30]), vm.maxcon_all([A, B, A])]
    saved = [vm.Certificate.load(FOLDER / f"{name}.json") for name in NAMES]
    for original in [result.certificate for result in made] + saved:
        for twin in (
            copy.copy(original),
            copy.deepcopy(original),
            pickle.loads(pickle.dumps(original)),
        ):
            assert twin == original
            assert hash(twin) == hash(original)
            assert twin.to_json() == original.to_json()


def test_jupyter_shows_the_log_as_text(load):
    assert "c = [8, 6, 7, 9, 7, 7, 8, 5, 6]" in vm.maxcon(A, B).certificate._repr_html_()
    document = frozen("product_lse")
    document["proofs"][0]["steps"][0]["theorem"] = "<script>"
    shown = load(document)._repr_html_()
    assert "&lt;script&gt;" in shown
    assert "<script>" not in shown


@pytest.mark.parametrize("max_work", [0, -1, 1.5, "much", math.nan, -math.inf, [1]])
def test_to_latex_validates_its_limit(max_work):
    for either in vm.maxcon(A, B).certificate, vm.Certificate.load(FOLDER / "enumerate.json"):
        with pytest.raises(vm.InputError, match="max_work"):
            either.to_latex(max_work=max_work)


def test_a_sparse_vector_is_never_expanded(load):
    vector = {"length": 10**15, "indices": [0, 1, 10**15 - 1], "values": ["0", "4", "9"]}
    c = ["0", "4", "8"]
    document = certificate("maxcon_all", [None], version=2, vectors=[vector] * 2, first=0, c=c)
    tracemalloc.start()
    try:
        loaded = load(document)
        verified = vm.check(loaded)
        texts = str(loaded), loaded.to_latex()
        assert loaded == pickle.loads(pickle.dumps(loaded))
        line = b"1000000000000000;0:0,1:4,999999999999999:9\n"
        assert verified.sha256 == loaded.inputs_sha256 == sha256(line * 2).hexdigest()
        peak = tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()
    assert all("1,000,000,000,000,000" in text for text in texts)
    assert peak < 10**7


def test_inputs_match_in_either_form():
    mappings = [{0: 0, 1: 6}, {2: 10, 0: 0}, {0: 0, 3: 12.5, 40: 99}]
    assert vm.check(SPARSE, inputs=mappings) == vm.check(SPARSE, inputs=IN_FULL)
    assert vm.check(FOLDER / "maxcon.json", inputs=[{0: 0.5, 3: 3}, {0: "-2/3", 2: 4}])
    for other in {0: 0, 2: 11}, {0: 0, 1: 10}, {0: 0, 2: 10, 3: "-inf"}, [0, 0, 10]:
        with pytest.raises(vm.InvalidCertificate, match="about other vectors"):
            vm.check(SPARSE, inputs=[mappings[0], other, mappings[2]])


def test_load_refuses_a_malformed_sparse_vector(load):
    for case in REFUSED:
        if not case.options:
            with pytest.raises(vm.InvalidCertificate):
                load(case.document)
