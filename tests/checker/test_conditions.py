"""Each of the checker's conditions is needed: with any one removed, some row of the table comes out differently."""

import ast
import copy
import functools
import types
from pathlib import Path

import pytest

from verified_maxcon import checker

from . import plain
from .documents import NAMES, VERIFIED, encoded, frozen, outcome
from .table import REFUSED, UNUSUAL, Case

TREE = ast.parse(Path(checker.__file__).read_text(encoding="utf-8"))
GUARDS = {
    "require",
    "forbid",
    "match",
    "confirm",
    "confirm_logarithm",
    "close",
    "spend",
    "enumerate_below",
    "bound_above",
}
COMMAND_LINE = {"main", "read_input"}  # which test_commands.py runs
ACCEPTED = [*UNUSUAL, *(Case("verified", frozen(name), VERIFIED) for name in NAMES)]


def holds(case, module=checker):
    verdict, reason = outcome(case.document, module, **case.options)
    return verdict == case.verdict and case.reason in reason


@pytest.mark.parametrize("case", REFUSED, ids=lambda case: case.reason)
def test_a_bad_certificate_is_refused_for_its_reason(case):
    assert holds(case), outcome(case.document, **case.options)


@pytest.mark.parametrize("case", UNUSUAL)
def test_an_unusual_proof_is_accepted(case):
    assert plain.is_true(case.document) and holds(case), outcome(case.document)


def called(node):
    return isinstance(node, ast.Call) and getattr(node.func, "attr", getattr(node.func, "id", None))


def conditions(function):
    """Yield the expressions that decide something."""
    for node in ast.walk(function):
        if called(node) == "require":
            yield node.args[0]
        elif isinstance(node, ast.If | ast.IfExp):
            yield node.test
        elif isinstance(node, ast.Assign) and isinstance(node.value, ast.BoolOp):
            yield node.value


def removals(function):
    """Yield a node, what stands there once one condition is removed, and whether only a bad certificate may tell."""
    for node in ast.walk(function):
        if called(node) == "match":  # The field is still taken, or `close` would notice instead.
            taken = f"{ast.unparse(node.func.value)}.left.pop({ast.unparse(node.args[0])})"
            yield node, ast.parse(taken, mode="eval").body, True
        elif called(node) in GUARDS:
            yield node, ast.Tuple([], ast.Load()), True
        elif isinstance(node, ast.Raise):
            yield node, ast.Pass(), True
    for node in dict.fromkeys(
        part for condition in conditions(function) for part in ast.walk(condition)
    ):
        if isinstance(node, ast.BoolOp):
            operands = (operand for operand in node.values if not isinstance(operand, ast.Constant))
            yield from (
                (operand, ast.Constant(isinstance(node.op, ast.And)), False) for operand in operands
            )
        elif isinstance(node, ast.Compare) and len(node.ops) > 1:
            sides = [node.left, *node.comparators]
            links = [
                ast.Compare(sides[n], [operator], [sides[n + 1]])
                for n, operator in enumerate(node.ops)
            ]
            for gone in links:
                yield (
                    node,
                    ast.BoolOp(
                        ast.And(), [ast.Constant(True), *(x for x in links if x is not gone)]
                    ),
                    False,
                )


def mutants():
    for part in TREE.body:
        if isinstance(part, ast.FunctionDef | ast.ClassDef) and part.name not in COMMAND_LINE:
            for node, replacement, needs_bad in removals(part):
                name = (
                    f"line {node.lineno}: {ast.unparse(node):.50} -> {ast.unparse(replacement):.30}"
                )
                yield pytest.param(part, node, replacement, needs_bad, id=name)


@functools.cache
def compiled(part):
    return compile(ast.fix_missing_locations(ast.Module([part], [])), "checker", "exec")


def checker_with(part, replacement):
    module = types.ModuleType("mutant")
    for original in TREE.body:
        exec(compiled(replacement if original is part else original), module.__dict__)
    return module


TABLE = [case._replace(document=encoded(case.document)) for case in (*REFUSED, *ACCEPTED)]
TABLE.sort(key=lambda case: len(case.document))  # the quick rows first


def notices(case, module):
    try:
        return not holds(case, module)
    except Exception:  # A traceback in place of the reason fails the row too.
        return True


@pytest.mark.parametrize(("part", "node", "replacement", "needs_bad"), list(mutants()))
def test_a_removed_condition_is_noticed(part, node, replacement, needs_bad):
    module = checker_with(part, copy.deepcopy(part, {id(node): replacement}))
    assert any(notices(case, module) for case in TABLE if case.verdict != VERIFIED or not needs_bad)


def test_nothing_is_noticed_when_nothing_is_removed():
    module = checker_with(None, None)
    assert not any(notices(case, module) for case in TABLE)
