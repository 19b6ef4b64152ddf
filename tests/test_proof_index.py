"""The index in proofs/README.md names only code and tests that exist."""

import pkgutil
import re
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[1]
INDEX = (ROOT / "proofs" / "README.md").read_text(encoding="utf-8")
ROW = re.compile(r"^\| ((?:[RAS]\d|Theorem R).*?) \| (.*?) \| (.*?) \|(.*?)\|$", re.M)
ROWS, COQ_ROWS = map(ROW.findall, INDEX.split("## The rules in Coq"))


def quoted(cell):
    return re.findall("`(.*?)`", cell)


@pytest.mark.parametrize(
    ("lemma", "solver", "checker", "tests"), ROWS, ids=[row[0] for row in ROWS]
)
def test_a_row_names_what_exists(lemma, solver, checker, tests):
    for name in quoted(solver):
        assert pkgutil.resolve_name(f"verified_maxcon.{name}")
    for name in quoted(checker):
        assert pkgutil.resolve_name(f"verified_maxcon.checker.{name}")
    for place in tests.split(";"):
        file, *functions = quoted(place)
        source = (ROOT / "tests" / file).read_text(encoding="utf-8")
        assert all(f"def {function}(" in source for function in functions)


def test_every_lemma_has_a_row():
    rules = (ROOT / "proofs" / "rules.md").read_text(encoding="utf-8")
    lemmas = re.findall(r"^## (?:Lemma )?(\w\d+|Theorem R) ", rules, re.M)
    assert sorted(lemmas) == sorted(row[0].split(",")[0] for row in ROWS)


def test_the_coq_names_exist():
    assert len(COQ_ROWS) > 14
    for _, files, names, _ in COQ_ROWS:
        paths = [ROOT / "proofs" / "coq" / file for file in quoted(files)]
        source = "".join(path.read_text(encoding="utf-8") for path in paths)
        for name in quoted(names):
            assert re.search(rf"^(Lemma|Theorem) {name}\b", source, re.M), name
