"""Each of the fast checker's conditions is needed.

A condition in Python is removed, and some bad certificate must then be treated differently. Every
rejection in C++ has a certificate with only that fault, whose reason is compared.
"""

import ast
import copy
import dataclasses
import functools
import importlib
import json
import math
import re
from fractions import Fraction
from pathlib import Path

import numpy as np
import pytest

from tests.checker.cases import REFUSED
from tests.checker.documents import DROP, changed, encoded, frozen, step, texts
from tests.checker.table import ALL, LOW, PROOF, STEP, edit, small
from verified_maxcon import Certificate, certify_max
from verified_maxcon.checker import REJECTED
from verified_maxcon.exact import DoubleVector, ExactVector
from verified_maxcon.prooflog.steps import Enumerate, Step, TileSteps
from verified_maxcon.verification import fast

from . import dense
from .verdicts import fast_in_memory, fast_on_file, plain_on_file

pytestmark = pytest.mark.usefixtures("needs_fast")

FOLDER = Path(fast.__file__).parent
GUARDS = {"require", "_require_all", "match", "confirm_logarithm", "close", "require_version"}

A, B = np.array([0, 3, 1]), np.array([0, 2])
TRUE = dense.certificate(A, B, *dense.row_loop(A, B), [Enumerate(*dense.everything(A, B))])
ZERO = np.zeros(1, np.int64)


def with_claim(operation="maxcon", proofs=TRUE._proofs, **fields):
    return Certificate(operation, {**TRUE._claim, **fields}, proofs)


def with_step(record):
    (proof,) = TRUE._proofs
    return with_claim(proofs=[dataclasses.replace(proof, records=[*proof.records, record])])


def with_witness(index):
    return small(step("enumerate", *ALL), witnesses=[0, index, 1, 2])


# The reason for each, and a certificate or a document that has no other fault.
COMPILED = {
    "a pair exceeds output 1": small(step("enumerate", *ALL), c=LOW),
    "the bound fails for the block from index 0": small(step("bound", *ALL, block=3, slope="0")),
    "no step covers index 2": small(step("enumerate", (0, 4), (0, 2))),
    "the witness of output 1 is not the index of a pair": with_witness(2),
    "the witness of output 1 does not attain it": with_witness(0),
    "output 2 is outside the range of the pairs": small(step("enumerate", *ALL), c=[0, 3, 6, 3]),
    "the block is empty": small(step("bound", *ALL, block=0, slope="0")),
    "a range is empty or outside 0 to 3": small(step("enumerate", (0, 4), (0, 4))),
    "a range is not two integers": small(step("enumerate", (0, 4), (False, 3))),
    "the size of the tiles is out of range": with_step(TileSteps(0, ZERO, ZERO, (4, 3))),
    "the arrays of some tiles differ in length": with_step(TileSteps(1, ZERO, ZERO[:0], (4, 3))),
    "entry 1 of a vector is not a multiple of its last place": with_claim(
        c=DoubleVector((np.array([0, 3.5, 5, 3]), np.zeros(4)), None, -math.inf, 0)
    ),
}

# Faults that only the fast checker's way of reading has a separate condition for.
MISSING_LAST = np.array([False, False, False, True])
FAR_BELOW_ZERO = json.loads(certify_max([1000, 0], "pnorm").certificate.to_json()) | {
    "v": ["1000", "-1"]
}
OTHERS = [
    with_step(Step((0, 1), ())),
    with_claim(note=0),
    with_claim(proofs=[None]),
    with_claim(proofs=[*TRUE._proofs] * 2),
    Certificate(
        "maxcon",
        {
            "a": ExactVector(A, 1, MISSING_LAST[1:]),
            "b": ExactVector(B),
            "first": 0,
            "c": ExactVector(np.array([0, 3, 5, 0]), 1, MISSING_LAST, math.inf),
        },
        [dataclasses.replace(TRUE._proofs[0], witnesses=np.array([0, 1, 1, -1]))],
    ),
    Certificate("max", {"v": ExactVector(A), "value": math.inf, "multiplicity": 1}, []),
    edit("enumerate", PROOF, c=frozen("enumerate")["c"]),
    edit("enumerate", c="867977856"),
    edit("enumerate", STEP, rule="guess"),
    changed(frozen("mincon_all"), ((*PROOF, "c"), DROP)),
    edit("maxcon_nd", a=[]),
    edit("maxcon_nd", a="1234"),
    FAR_BELOW_ZERO,
    edit("product_lse", STEP, note=""),
    edit("maxcon_enclosure", grid=str(Fraction(1, 7))),
    changed(frozen("enumerate"), (("c",), None)),
]
FILES = [(encoded(case.document), case.options) for case in REFUSED if case.verdict == REJECTED]


def outcome(subject, options=None):
    if isinstance(subject, Certificate):
        return fast_in_memory(subject, **(options or {}))
    return fast_on_file(subject, **{"max_work": 10**6} | (options or {}))


@pytest.mark.parametrize("reason", COMPILED)
def test_a_compiled_condition_gives_its_reason(reason):
    subject = COMPILED[reason]
    verdict, found = outcome(subject)
    assert verdict == REJECTED and reason in found
    assert isinstance(subject, Certificate) or plain_on_file(subject)[0] == REJECTED


def test_every_compiled_rejection_has_a_row():
    source = "".join(path.read_text() for path in FOLDER.glob("loops/*pp"))
    calls = re.findall(r"(?:reject|throw Rejected)\(([^;]*);", source)
    phrases = {phrase for call in calls for phrase in call.split('"')[1::2]}
    reasons = [outcome(subject)[1] for subject in COMPILED.values()]
    assert len(phrases) > 10
    assert not [phrase for phrase in phrases if not any(phrase in reason for reason in reasons)]


def called(node):
    return isinstance(node, ast.Call) and getattr(node.func, "attr", getattr(node.func, "id", None))


def removals(function):
    """Yield a node, and what stands there once one condition is removed."""
    for node in ast.walk(function):
        if called(node) == "match":  # The field is still taken, or `close` would notice instead.
            taken = f"{ast.unparse(node.func.value)}.left.pop({ast.unparse(node.args[0])})"
            yield node, ast.parse(taken, mode="eval").body
        elif called(node) in GUARDS:
            yield node, ast.Constant(None)
            condition = node.args[0] if node.args else None
            if isinstance(condition, ast.BoolOp) and isinstance(condition.op, ast.And):
                yield from ((operand, ast.Constant(True)) for operand in condition.values)
        elif isinstance(node, ast.Raise) and node.cause is not None:
            continue  # It only passes on a rejection from the compiled loops.
        elif isinstance(node, ast.Raise) and called(node.exc) in ("Refusal", "refusal"):
            yield node, ast.Pass()


def mutants():
    for path in sorted(FOLDER.glob("[a-z]*.py")):
        for part in ast.parse(path.read_text()).body:
            is_class = isinstance(part, ast.ClassDef)
            for function in part.body if is_class else [part]:
                if not isinstance(function, ast.FunctionDef):
                    continue
                owner = part.name if is_class else None
                for node, replacement in removals(function):
                    name = f"{path.stem}:{node.lineno}: {ast.unparse(node):.60}"
                    yield name, path.stem, owner, function, {id(node): replacement}


def mutated_code(function, replacements):
    """Compile a function with some nodes replaced. The class around it lets it call `super`."""
    mutant = copy.deepcopy(function, dict(replacements))
    mutant.decorator_list = []
    if any(called(node) == "super" for node in ast.walk(function)):
        mutant.body.append(ast.parse("__class__").body[0])  # It keeps its free variable.
    holder = ast.parse("class Holder: pass")
    holder.body[0].body = [mutant]
    module_code = compile(ast.fix_missing_locations(holder), "mutant", "exec")
    class_code = module_code.co_consts[0]
    return next(code for code in class_code.co_consts if getattr(code, "co_name", 0) == mutant.name)


@functools.cache
def expected_outcomes():
    subjects = [*((subject, None) for subject in [*OTHERS, *COMPILED.values()]), *FILES]
    subjects += [(TRUE, {"inputs": inputs}) for inputs in ([texts(A)], [texts(A), ["0"]])]
    outcomes = [(subject, options, outcome(subject, options)) for subject, options in subjects]
    return [row for row in outcomes if row[2][0] == REJECTED]


def is_noticed(subject, options, expected):
    try:
        return outcome(subject, options) != expected
    except Exception:  # A traceback in place of the reason is noticed too.
        return True


def likeliest_first(rows, function):
    """Put first the rows whose reason is written in the function."""
    constants = [node.value for node in ast.walk(function) if isinstance(node, ast.Constant)]
    phrases = [text[:20] for text in constants if isinstance(text, str) and len(text) > 8]
    return sorted(rows, key=lambda row: not any(phrase in row[2][1] for phrase in phrases))


def test_every_other_fault_is_rejected():
    assert [outcome(subject)[0] for subject in OTHERS] == [REJECTED] * len(OTHERS)


def test_a_removed_condition_is_noticed(monkeypatch):
    rows = expected_outcomes()
    assert not any(is_noticed(*row) for row in rows)
    unnoticed = []
    for name, module_name, owner, function, replacements in mutants():
        module = importlib.import_module(f"{fast.__name__}.{module_name}")
        target = getattr(getattr(module, owner) if owner else module, function.name)
        with monkeypatch.context() as patch:
            patch.setattr(target, "__code__", mutated_code(function, replacements))
            if not any(is_noticed(*row) for row in likeliest_first(rows, function)):
                unnoticed.append(name)
    assert not unnoticed, "\n".join(unnoticed)
