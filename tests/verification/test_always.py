"""Every result is checked before it is returned, and a wrong one never is returned."""

import dataclasses
import importlib
import math
import pickle
import warnings

import numpy as np
import pytest

import verified_maxcon as vm
from tests.reference import double_loop
from verified_maxcon.cli import main
from verified_maxcon.exact import ExactVector
from verified_maxcon.prooflog.steps import Bound
from verified_maxcon.verification import always

A = [0, 7, 9, 15, 16, 30]
B = [0, 1, 5, 11, 20, 31]
FLOATS = [1e-30, 0.7, 0.9, 1.5, 1.6, 3e5]

# Each operation, with the module from which it calls the solver.
OPERATIONS = {
    "maxcon": ("api", lambda **keywords: vm.maxcon(A, B, **keywords)),
    "mincon of doubles": ("api", lambda **keywords: vm.mincon(FLOATS, B, **keywords)),
    "enclosure": ("api", lambda **keywords: vm.maxcon(FLOATS, B, tolerance=0.01, **keywords)),
    "subsums": ("applications.subsums", lambda **keywords: vm.max_subsums(A, **keywords)),
    "deconvolve": ("netcalc.algebra", lambda **keywords: vm.netcalc.deconvolve(A, B, **keywords)),
    "backlog": ("netcalc.performance", lambda **keywords: vm.netcalc.backlog(A, B, **keywords)),
}


def raised_value(found):
    values = found.values
    numerators = values.numerators.copy()
    numerators[2] += 1
    wrong = ExactVector(numerators, values.denominator, None, values.absent)
    return dataclasses.replace(found, values=wrong)


def lost_value(found):
    values = found.values
    missing = np.arange(len(values)) == 2
    wrong = ExactVector(values.numerators * ~missing, values.denominator, missing, values.absent)
    witnesses = np.where(missing, -1, found.proof.witnesses)
    proof = dataclasses.replace(found.proof, witnesses=witnesses)
    return dataclasses.replace(found, values=wrong, proof=proof)


def in_proof(**fields):
    def corrupt(found):
        changes = {key: change(found.proof) for key, change in fields.items()}
        return dataclasses.replace(found, proof=dataclasses.replace(found.proof, **changes))

    return corrupt


def as_bounds(proof):
    return [Bound(step.outputs, step.indices, 100, 0) for step in proof.steps]


CORRUPTIONS = {
    "a raised value": raised_value,
    "a lost value": lost_value,
    "other witnesses": in_proof(witnesses=lambda proof: proof.witnesses[::-1] + 1),
    "no witnesses": in_proof(witnesses=lambda proof: np.full_like(proof.witnesses, -1)),
    "no steps": in_proof(records=lambda proof: []),
    "a false step": in_proof(records=as_bounds),
}


@pytest.fixture(autouse=True)
def no_curve_warnings():
    with warnings.catch_warnings(action="ignore"):
        yield


@pytest.fixture
def corrupt(monkeypatch):
    def install(module_name, corruption):
        module = importlib.import_module(f"verified_maxcon.{module_name}")
        solve = module.convolve
        monkeypatch.setattr(
            module, "convolve", lambda *given, **keywords: corruption(solve(*given, **keywords))
        )

    return install


@pytest.mark.parametrize("corruption", CORRUPTIONS)
@pytest.mark.parametrize("name", OPERATIONS)
def test_a_corrupted_result_is_never_returned(both_twins, corrupt, name, corruption):
    module_name, operation = OPERATIONS[name]
    if name == "backlog" and corruption == "a lost value":
        corruption = "a raised value"  # The operation itself needs every value to be finite.
    assert operation().checked
    corrupt(module_name, CORRUPTIONS[corruption])
    with pytest.raises(vm.InternalError, match="a bug in verified_maxcon"):
        operation()
    assert not operation(check=False).checked


def test_the_error_tells_how_to_save_the_case(corrupt, tmp_path):
    corrupt("api", raised_value)
    with pytest.raises(vm.InternalError, match=r"error\.certificate\.save") as caught:
        vm.maxcon(A, B)
    pickle.loads(pickle.dumps(caught.value)).certificate.save(tmp_path / "case.json")
    with pytest.raises(vm.InvalidCertificate, match="output 2"):
        vm.check(tmp_path / "case.json", inputs=[A, B], checker="plain")


def test_a_command_prints_no_rejected_value(corrupt, tmp_path, capsys):
    corrupt("api", raised_value)
    path = tmp_path / "a.txt"
    path.write_text("\n".join(map(str, A)))
    command = ["conv", str(path), str(path), "--quiet"]
    assert main(command) == main([*command, "--check"]) == 2
    printed = capsys.readouterr()
    assert not printed.out and "--no-check" in printed.err

    case = str(tmp_path / "case.json")
    assert main([*command, "--no-check", "--certificate", case]) == 0
    for checker in "plain", "fast" if vm.backend() != "numpy" else "plain":
        assert main(["check", case, "--checker", checker]) == 1


def test_the_truths_of_an_assertion_are_checked(corrupt):
    corrupt("api", raised_value)
    with pytest.raises(vm.InternalError):
        vm.testing.assert_maxcon(A, B, double_loop(A, B))


def test_the_other_operations_are_checked(both_twins):
    for call in (
        lambda check: vm.maxcon_all([A, {0: 0, 3: 4}, B], check=check),
        lambda check: vm.certify_max(A, check=check),
        lambda check: vm.min_subsums([1, None, 3], gaps="avoid", check=check),
        lambda check: vm.netcalc.subadditive_closure(A, check=check),
        lambda check: vm.netcalc.arrival_curve(A, increments=True, check=check),
        lambda check: vm.netcalc.output_bounds(A, B, check=check),
        lambda check: vm.netcalc.delay(A, B, check=check),
        lambda check: vm.netcalc.tandem([A, B], check=check),
    ):
        assert [call(check).checked for check in (None, True, False)] == [True, True, False]


@pytest.mark.parametrize("allowance", ["QUICK_ENTRIES", "QUICK_WORK"])
def test_by_default_a_slow_plain_check_is_left_out(monkeypatch, allowance):
    monkeypatch.setenv("VERIFIED_MAXCON_BACKEND", "numpy")
    monkeypatch.setattr(always, allowance, 20)
    result = vm.maxcon(A, B)
    assert not result.checked and vm.maxcon(A, B, check=True).checked
    assert vm.check(result).checker == "plain" and result.checked


def test_numbers_too_long_for_the_fast_checker_go_to_the_plain_one():
    result = vm.maxcon([0, 10**4000], [1, -math.inf, 2])
    assert result.checked and vm.check(result).checker == "plain"


def test_the_choice_of_checker(needs_fast, monkeypatch):
    result = vm.maxcon(A, B)
    assert vm.check(result).checker == "fast"
    assert vm.check(result, checker="plain").checker == "plain"
    assert vm.check(result, inputs=[A, B]) == vm.check(result, checker="plain")
    for wrong in [A], [B, A], [A, B, B]:
        with pytest.raises(vm.InvalidCertificate, match="other vectors"):
            vm.check(result, inputs=wrong)
    with pytest.raises(vm.InputError, match="checker must be one of"):
        vm.check(result, checker="quick")
    with pytest.raises(vm.InputError, match="check must be"):
        vm.maxcon(A, B, check="no")
    monkeypatch.setenv("VERIFIED_MAXCON_BACKEND", "numpy")
    with pytest.raises(vm.MaxconError, match="use the plain checker"):
        vm.check(result, checker="fast")
