"""The indexes in proofs/bounds.md and proofs/tropical.md name only code and tests that exist."""

import pkgutil
import re
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]


@pytest.mark.parametrize("page", ["bounds.md", "tropical.md"])
def test_each_lemma_has_a_row_that_names_what_exists(page):
    text = (ROOT / "proofs" / page).read_text(encoding="utf-8")
    index = text.partition("## Where each lemma is used")[2].partition("\n## ")[0]
    rows = re.findall(r"^\| ([BT]\d+) \| (.*) \| (.*) \|$", index, re.M)
    assert [lemma for lemma, _, _ in rows] == re.findall(r"^## (?:Lemma )?([BT]\d+)", text, re.M)
    for _, functions, tests in rows:
        for name in re.findall("`(.*?)`", functions):
            assert pkgutil.resolve_name(f"verified_maxcon.{name}")
        for name in re.findall("`(.*?)`", tests):
            if name.endswith(".py"):
                source = (ROOT / "tests" / name).read_text(encoding="utf-8")
            else:
                assert f"def {name}(" in source
