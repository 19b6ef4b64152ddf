"""`to_coq()` writes a theorem that Coq accepts, and that fails once it is made false."""

import json
import random
from fractions import Fraction

import pytest

import verified_maxcon as vm
from tests.checker import mutations, plain
from tests.checker.documents import changed, frozen
from verified_maxcon.cli import main

from .test_agreement import COVERED, CURVES
from .tools import THOROUGH, run_coq, sample

A = [3, 1, 2, 4, 1, 2]
B = [5, 3, 0, 4]


def theorem_of(document, folder):
    path = folder / "certificate.json"
    path.write_text(json.dumps(document))
    return vm.Certificate.load(path).to_coq()


def test_the_statement_has_the_numbers_in_decimal():
    text = vm.mincon([Fraction(-7, 2), float("inf")], [10, -1]).certificate.to_coq()
    assert "Definition a : vector :=\n  [Some (-7 # 2); None]%Q." in text
    assert "Definition c : vector :=\n  [Some (13 # 2); Some (-9 # 2); None]%Q." in text
    assert "Definition statement : claim := Convolution Min a b 0 c." in text


def test_every_operation_and_rule_compiles_with_no_assumptions(tmp_path):
    # One file with a module for each, since starting Coq takes longer than these proofs.
    require = "From Maxcon Require Import Specification Certificate Soundness."
    modules = [require]
    for name in COVERED:
        body = theorem_of(frozen(name), tmp_path).replace(require, "")
        modules.append(f"Module Of_{name}.\n{body}End Of_{name}.")
    theorems = ", ".join(f"Of_{name}.certified" for name in COVERED)
    modules.append(f"Definition all := ({theorems}).\nPrint Assumptions all.\n")
    accepted, output = run_coq("\n".join(modules), tmp_path)
    assert accepted and output.strip() == "Closed under the global context", output


@pytest.mark.parametrize("method", ["auto", "lse"] if THOROUGH else ["auto"])
def test_a_long_theorem_fails_once_an_output_is_changed(method, tmp_path):
    rng = random.Random(1)
    length = 1000 if THOROUGH else 100
    a, b = ([rng.randint(0, 100) for _ in range(length)] for _ in "ab")
    text = vm.maxcon(a, b, method=method).certificate.to_coq()
    accepted, output = run_coq(text, tmp_path)
    assert accepted, output

    head, _, tail = text.partition("Definition c ")
    first_output = a[0] + b[0]
    tail = tail.replace(f"[Some {first_output};", f"[Some {first_output + 1};", 1)
    accepted, output = run_coq(f"{head}Definition c {tail}", tmp_path)
    assert not accepted and "check statement given = true" in output, output


def test_a_false_certificate_gives_no_theorem(tmp_path):
    with pytest.raises(vm.InvalidCertificate):
        theorem_of(changed(frozen("product_lse"), (("c", 3), "8")), tmp_path)


@pytest.mark.parametrize("name", ["product_floor", "maxcon_all_sparse", "delay"])
def test_a_damaged_certificate_gives_a_true_theorem_or_a_refusal(name, tmp_path):
    refused = 0
    for document in sample(mutations.single_changes(frozen(name))):
        try:
            theorem_of(document, tmp_path)
        except vm.InvalidCertificate:
            refused += 1
        else:
            assert plain.claim_is_true(document), document
    assert refused


def test_text_in_a_certificate_never_reaches_coq(tmp_path):
    attack = '*) Axiom anything : False. (*"'
    document = changed(frozen("product_lse"), (("proofs", 0, "steps", 0, "theorem"), attack))
    assert "Axiom" not in theorem_of(document, tmp_path)


@pytest.mark.parametrize(
    ("make", "limit"),
    [
        (lambda: vm.maxcon(range(10**5), [0], check=False), "bytes"),
        (lambda: vm.maxcon([10**1001], [0]), "digits"),
        (lambda: vm.maxcon([0, 1] * 3000, [1, 0] * 3000, method="lse"), "units of work"),
    ],
)
def test_past_a_limit_it_names_the_extracted_checker(make, limit):
    with pytest.raises(vm.LimitError, match=f"{limit}.*maxcon-proved"):
        make().certificate.to_coq()


@pytest.mark.parametrize("name", CURVES[:1])
def test_a_continuous_curve_is_refused(name, tmp_path):
    with pytest.raises(vm.InputError, match=frozen(name)["operation"]):
        theorem_of(frozen(name), tmp_path)


def test_the_commands_write_it(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "a").write_text(" ".join(map(str, A)))
    (tmp_path / "b").write_text(" ".join(map(str, B)))
    assert main(["conv", "a", "b", "--coq", "conv.v"]) == 0
    assert (tmp_path / "conv.v").read_text() == vm.maxcon(A, B).certificate.to_coq()
    assert main(["subsums", "a", "--coq", "subsums.v"]) == 0
    assert "Subsums Max series c" in (tmp_path / "subsums.v").read_text()
    assert main(["conv", "a", "b", "--coq", "nowhere/conv.v"]) == 2
