"""The fast checker gives the plain checker's verdicts, in its words.

tests/checker/test_mutations.py compares the two on every mutation as well.
"""

import json
import math
import random

import pytest

import verified_maxcon as vm
from tests.checker.cases import REFUSED, UNUSUAL
from tests.checker.documents import NAMES, NAMES_2, VERIFIED, certificate, frozen, texts
from tests.reference import double_loop
from verified_maxcon import checker
from verified_maxcon.verification.fast.reductions import REDUCTIONS

from . import fuzz
from .verdicts import PASSED_ON, agree, fast_in_memory, fast_on_file, plain_on_file

pytestmark = pytest.mark.usefixtures("needs_fast")


@pytest.mark.parametrize("name", [*NAMES, *NAMES_2])
def test_a_frozen_file(name, tmp_path):
    document = frozen(name)
    path = tmp_path / "file.json"
    path.write_text(json.dumps(document))
    verified = vm.check(path, checker="fast")
    assert str(verified) == str(vm.check(path, checker="plain"))
    assert (verified.checker == "fast") == (document["operation"] in REDUCTIONS)
    if verified.checker == "fast":
        assert fast_in_memory(vm.Certificate.load(path)) == plain_on_file(document)


def test_only_curves_are_left_to_the_plain_checker():
    left = set(checker.OPERATIONS) - set(REDUCTIONS)
    assert all(name.startswith("curve_") or name.endswith("_deviation") for name in left)


def test_the_table_of_refusals():
    # Each checker counts its own work, so the limits that are reached differ.
    for case in REFUSED + UNUSUAL:
        if case.verdict != checker.TOO_MUCH_WORK:
            found = fast_on_file(case.document, **case.options)
            expected = plain_on_file(case.document, **case.options)
            assert found[0] == PASSED_ON or agree(found, expected), case.reason


def test_forgeries():
    verdicts = fuzz.run(range(1, 600))
    assert verdicts["forged", VERIFIED] > 50 and verdicts["forged", checker.REJECTED] > 50


@pytest.mark.parametrize("bits", [28, 29, 30, 31, 60, 61, 62, 63, 120, 121, 122, 123, 200])
def test_null_proofs_at_the_edge_of_each_type(bits):
    edge = 2**bits - 1
    vectors = [[-edge, -math.inf, 1], [edge // 3, *[-math.inf] * 3, -1], [0, -1] * 10]
    c = double_loop(double_loop(*vectors[:2]), vectors[2])
    c[-1] += bits % 2
    document = certificate(
        "maxcon_all", [None, None], vectors=list(map(texts, vectors)), first=0, c=texts(c)
    )
    assert fast_on_file(document)[0] == (checker.REJECTED if bits % 2 else VERIFIED)


def test_null_proofs_with_carries_between_limbs():
    rng = random.Random(0)
    for _ in range(100):
        near_edges = [rng.randint(-2, 2) * 2**62 + rng.randint(-2, 2) for _ in range(9)]
        entries = [*near_edges, rng.getrandbits(90), -math.inf, -math.inf]
        vectors = [rng.choices(entries, k=rng.choice([1, 3, 25])) for _ in range(3)]
        c = double_loop(double_loop(*vectors[:2]), vectors[2])
        written = list(map(texts, vectors))
        document = certificate("maxcon_all", [None, None], vectors=written, first=0, c=texts(c))
        assert fast_on_file(document)[0] == VERIFIED


@pytest.mark.parametrize("method", ["lse", "ratio", "difference", "pnorm", "cauchy"])
def test_a_maximum_far_above_most_entries(method):
    result = vm.certify_max([10**4, 9999, *range(0, 9000, 500)], method, check=False)
    document = json.loads(result.certificate.to_json())
    assert fast_in_memory(result.certificate) == plain_on_file(document)
    assert fast_on_file(document)[0] == VERIFIED
    document["proofs"][0]["margin"] = "0.9999"
    assert fast_on_file(document)[0] == plain_on_file(document)[0] == checker.REJECTED
