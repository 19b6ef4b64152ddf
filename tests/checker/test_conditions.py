"""Each condition of the checker is needed: without it, some row of the tables changes its outcome.

A condition is a call that can refuse, a `raise`, an operand of `and` or `or`, or a link in a chain
of comparisons. The test of every `if` and `while` is also made always true, and always false.
"""

import __future__

import ast
import contextlib
import copy
import functools
import inspect
import sys
import types
from pathlib import Path

import pytest

from verified_maxcon import checker

from . import plain
from .cases import REFUSED, UNUSUAL
from .documents import NAMES, NAMES_2, VERIFIED, encoded, frozen, outcome
from .table import Case

SOURCE = Path(checker.__file__).read_text(encoding="utf-8")
FLAGS = __future__.annotations.compiler_flag

# A call with one of these beginnings confirms something, if it stands as a statement.
GUARDS = ("require", "match", "confirm", "check_", "compare_", "bound_plane", "prove", "close")
METER_GUARDS = ("spend",)
# test_commands.py and test_limits.py test these, which the tables cannot reach.
ELSEWHERE = {"main", "read_input_file", "units", "plain_prover", "spend", "work_limit", "duration"}
ELSEWHERE |= {"metered", "note_next_proof"}
# Each of these only saves time, so one of its branches would do for every input.
SHORTCUTS = {
    ("whole_if_possible", "type(number) is Fraction and number.denominator == 1", False),
    ("ceiling", "is_infinite(level)", True),
    ("meetings", "not (is_high and skip_high)", True),
    ("verify_document", "prover", False),
    ("is_same_vector", "one == other", False),
    ("tilted", "q == 1", False),
    ("pairs_reaching", "offer >= least_need", True),
}


def holds(case, module=checker):
    verdict, reason = outcome(case.document, module, **case.options)
    return verdict == case.verdict and case.reason in reason


@pytest.mark.parametrize("case", REFUSED, ids=lambda case: case.reason)
def test_a_bad_certificate_is_refused_for_its_reason(case):
    assert holds(case), outcome(case.document, **case.options)


@pytest.mark.parametrize("case", UNUSUAL)
def test_an_unusual_proof_is_accepted(case):
    assert plain.is_true(case.document)
    assert holds(case), outcome(case.document, **case.options)


def functions():
    """Yield the qualified name and the syntax tree of each function and method."""
    for part in ast.parse(SOURCE).body:
        if isinstance(part, ast.FunctionDef):
            yield part.name, part
        elif isinstance(part, ast.ClassDef):
            for method in part.body:
                if isinstance(method, ast.FunctionDef):
                    yield f"{part.name}.{method.name}", method


def is_estimate_of_work(name):
    return name.startswith(("charge_for_", "cost_of_"))


def removed_guards(function):
    """Yield each statement that can refuse, with what stands there once it cannot."""
    for node in ast.walk(function):
        if isinstance(node, ast.Raise):
            yield node, ast.Pass()
        elif isinstance(node, ast.Expr) and isinstance(call := node.value, ast.Call):
            called = ast.unparse(call.func).rpartition(".")[2]
            if called == "match":  # The field is still taken, or `close` would notice instead.
                taken = f"{ast.unparse(call.func.value)}.left.pop({ast.unparse(call.args[0])})"
                yield node, ast.parse(taken).body[0]
            elif called.startswith(GUARDS + METER_GUARDS):
                yield node, ast.Pass()


def branch_tests(node):
    if isinstance(node, ast.If | ast.IfExp | ast.While):
        return [node.test]
    return node.ifs if isinstance(node, ast.comprehension) else []


def removed_tests(name, function):
    """Yield each part of a test, with what stands there once it is not made."""
    for node in ast.walk(function):
        for test in branch_tests(node):
            for value in True, False:
                is_same = isinstance(test, ast.Constant)
                if not is_same and (name, ast.unparse(test), value) not in SHORTCUTS:
                    yield test, ast.Constant(value)
        if isinstance(node, ast.BoolOp):
            neutral = isinstance(node.op, ast.And)
            for operand in node.values:
                is_default = isinstance(operand, ast.Constant | ast.Tuple)
                if not is_default and (name, ast.unparse(operand), neutral) not in SHORTCUTS:
                    yield operand, ast.Constant(neutral)
        elif isinstance(node, ast.Compare) and len(node.ops) > 1:
            sides = [node.left, *node.comparators]
            links = [ast.Compare(sides[n], [op], [sides[n + 1]]) for n, op in enumerate(node.ops)]
            for gone in links:
                others = [link for link in links if link is not gone]
                yield node, ast.BoolOp(ast.And(), [ast.Constant(True), *others])


def mutants():
    """Yield each change, and whether only a bad certificate may reveal it."""
    for name, function in functions():
        if name in ELSEWHERE:
            continue
        changes = [(*change, True) for change in removed_guards(function)]
        if not is_estimate_of_work(name):
            changes += [(*change, False) for change in removed_tests(name, function)]
        for node, replacement, needs_bad in changes:
            label = f"{name}, line {node.lineno}: {ast.unparse(node):.50}"
            label += f" -> {ast.unparse(replacement):.30}"
            yield pytest.param(name, function, node, replacement, needs_bad, id=label)


# A second copy of the checker, whose functions are changed one at a time.
COPY = types.ModuleType("mutant")
exec(compile(SOURCE, "mutant", "exec"), COPY.__dict__)


@contextlib.contextmanager
def with_code_of(name, function):
    """Give a function of the copy the body of another, wherever it is referred to."""
    module = ast.fix_missing_locations(ast.Module([function], []))
    constants = compile(module, "mutant", "exec", FLAGS).co_consts
    (code,) = (constant for constant in constants if inspect.iscode(constant))
    target = functools.reduce(getattr, name.split("."), COPY)
    target = inspect.unwrap(getattr(target, "fget", target))
    original = target.__code__
    target.__code__ = code
    try:
        yield
    finally:
        target.__code__ = original


@functools.cache
def rows_by_function():
    """Return, for each function, the rows that reach it, with the quick ones first."""
    accepted = [Case("verified", frozen(name), VERIFIED) for name in NAMES + NAMES_2]
    too_old = [Case("needs version 2", frozen(name) | {"version": 1}) for name in NAMES_2]
    rows = REFUSED + UNUSUAL + accepted + too_old
    rows = [case._replace(document=encoded(case.document)) for case in rows]
    found = {}
    for case in sorted(rows, key=lambda case: len(case.document)):
        reached = set()
        tracer = sys.gettrace()
        sys.settrace(lambda frame, *_, add=reached.add: add(frame.f_code.co_qualname))
        try:
            assert holds(case, COPY), case
        finally:
            sys.settrace(tracer)
        for name in reached:
            found.setdefault(name, []).append(case)
    return found


def notices(case):
    try:
        return not holds(case, COPY)
    except Exception:  # A traceback in place of the reason fails the row too.
        return True


@pytest.mark.parametrize(("name", "function", "node", "replacement", "needs_bad"), list(mutants()))
def test_a_removed_condition_is_noticed(name, function, node, replacement, needs_bad):
    rows = rows_by_function().get(name, [])
    with with_code_of(name, copy.deepcopy(function, {id(node): replacement})):
        assert any(notices(case) for case in rows if case.verdict != VERIFIED or not needs_bad)


def test_nothing_is_noticed_when_nothing_is_removed():
    rows = {id(case): case for cases in rows_by_function().values() for case in cases}
    with contextlib.ExitStack() as changes:
        for name, function in functions():
            if name not in ELSEWHERE:
                changes.enter_context(with_code_of(name, function))
        assert not any(map(notices, rows.values()))
