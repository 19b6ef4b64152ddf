"""The limit on work suits honest use, and has no say in a verdict."""

import ast
import json
import math
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

import verified_maxcon as vm
from verified_maxcon import checker, cli

from .cases import REFUSED, UNUSUAL
from .documents import FOLDER, VERIFIED, certificate, encoded, outcome, step
from .plain_curves import write
from .table import ALL, small
from .table_curves import claim as curve_claim


def twisted(modulus, rule, **fields):
    """Return a file of a few hundred bytes whose one inner step has modulus**2 pairs."""
    inner = step(rule, (modulus, 2 * modulus), (0, modulus), **fields)
    return small(step("twist", *ALL, multiplier=1, modulus=modulus, steps=[inner]))


@pytest.fixture
def tiny_default(monkeypatch):
    monkeypatch.setattr(checker, "default_limit", lambda file_size: 10)


def test_a_certificate_made_here_is_never_refused_for_its_work(tiny_default, tmp_path):
    made = vm.maxcon([3, 1, 2], [5, 3], check=False).certificate
    assert vm.check(made).lengths == (3, 2)
    with pytest.raises(vm.LimitError):
        vm.check(made, max_work=10)
    made.save(tmp_path / "saved.json")
    for saved in tmp_path / "saved.json", vm.Certificate.load(tmp_path / "saved.json"):
        with pytest.raises(vm.LimitError):
            vm.check(saved)


def test_the_flag_that_a_refusal_names_allows_the_check(tiny_default, monkeypatch, capsys):
    path = FOLDER / "enumerate.json"
    with pytest.raises(vm.LimitError, match=r"would take .* max_work=math\.inf \(--max-work inf\)"):
        vm.check(path)
    assert vm.check(path, max_work=math.inf).lengths == (6, 4)
    assert "proposition" in vm.Certificate.load(path).to_latex(max_work=math.inf)
    assert cli.main(["check", str(path)]) == 2
    assert cli.main(["check", str(path), "--max-work", "inf"]) == 0

    monkeypatch.setattr(sys, "argv", ["checker.py", str(path)])
    assert checker.main() == 2
    assert capsys.readouterr().err.endswith("allow that with --max-work inf\n")
    monkeypatch.setattr(sys, "argv", ["checker.py", str(path), "--max-work", "inf"])
    assert checker.main() == 0


@pytest.mark.parametrize(
    "document",
    [twisted(15_000, "enumerate"), twisted(10_000, "window", slope="0", floor="-99")],
    ids=["enumerate", "window"],
)
def test_a_few_hundred_bytes_cannot_ask_for_many_seconds(document):
    assert len(encoded(document)) < 500
    assert outcome(document)[0] == checker.TOO_MUCH_WORK


@pytest.mark.parametrize(
    ("modulus", "time"), [(20_000, "10 seconds"), (100_000, "4 minutes"), (1_000_000, "6 hours")]
)
def test_a_refusal_says_how_long_checking_would_take(modulus, time):
    # There are modulus**2 pairs, at 40 million a second. The limit lets the twist be laid out.
    _, reason = outcome(twisted(modulus, "enumerate"), max_work=500 * modulus)
    assert f"would take roughly {time}" in reason


def test_the_forecast_counts_the_proofs_that_were_not_reached():
    # Each of 10,000 convolutions has 10**4 finite pairs at 3 units, and 200 entries at 20.
    with pytest.raises(checker.Refusal, match="roughly 8 seconds"), checker.work_limit(10**6):
        document = certificate("maxcon_all", [None] * 10_000)
        claim = checker.Claim(document, None, checker.plain_prover())
        for _ in range(10_000):
            claim.convolve("max", [0] * 100, [0] * 100, 100)


def test_curves_count_for_more_where_the_scale_leaves_fractions():
    # The checker unrolls 300 periods of the staircase, in integers only if the scale is 3.
    stairs = write([(0, 0, 0, 0)], 0, "1/3", 1)
    zero = write([(0, 0, 0, 0)], 100, "1/3", 0)
    document = curve_claim("minimum", stairs, zero, zero)
    assert outcome(document | {"scale": "3"}, max_work=3 * 10**6)[0] == VERIFIED
    verdict, reason = outcome(document | {"scale": "1"}, max_work=3 * 10**6)
    assert verdict == checker.TOO_MUCH_WORK
    # Curves are counted as the check goes, so the forecast must not pass for the whole time.
    assert "or far longer" in reason


@pytest.mark.parametrize(
    ("seconds", "words"),
    [(1, "about a second"), (10**6, "roughly 11 days"), (10**9, "31 years"), (10**99, "centuries")],
)
def test_any_time_has_words(seconds, words):
    assert words in checker.duration(seconds * checker.UNITS_PER_SECOND)


def test_counting_the_work_changes_no_verdict():
    for case in REFUSED + UNUSUAL:
        if case.verdict != checker.TOO_MUCH_WORK:
            counted = outcome(case.document, **case.options)
            assert counted == outcome(case.document, **case.options | {"max_work": math.inf})


def test_the_proof_logic_never_touches_the_meter():
    source = Path(checker.__file__).read_text(encoding="utf-8")
    _, logic, _ = re.split(r"\n# \d+\. (?:The claim|The limit on work)\n", source)
    names = {node.id for node in ast.walk(ast.parse(logic)) if isinstance(node, ast.Name)}
    assert not names & {"METER", "Meter", "CHARGES", "spend", "TOO_MUCH_WORK"}


def run_alone(prelude, tmp_path, name):
    """Run a copy of the checker on a frozen file, in a Python that `prelude` has altered."""
    copy = shutil.copy(checker.__file__, tmp_path)
    program = f"import runpy, sys; {prelude}; runpy.run_path({json.dumps(copy)}, None, '__main__')"
    command = [sys.executable, "-I", "-S", "-c", program, str(FOLDER / name)]
    return subprocess.run(command, capture_output=True, text=True, timeout=60)


def test_a_python_without_its_decimal_module_is_refused(tmp_path):
    done = run_alone("sys.modules['_decimal'] = None", tmp_path, "product_lse.json")
    assert done.returncode == 2
    assert done.stderr.startswith("cannot run: this Python was built without its _decimal")


def test_the_global_settings_of_decimal_do_not_matter(tmp_path):
    prelude = "from decimal import DefaultContext as c; c.prec = c.Emax = c.clamp = 1; c.Emin = 0"
    assert run_alone(prelude, tmp_path, "product_alpha_below_one.json").returncode == 0
