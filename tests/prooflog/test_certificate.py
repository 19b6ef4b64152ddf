"""Saving, loading and hashing a certificate, and its LaTeX."""

import os
import shutil
import subprocess
from fractions import Fraction
from hashlib import sha256
from pathlib import Path

import pytest

import verified_maxcon as vm
from tests.reference import INF, double_loop
from verified_maxcon.prooflog import certificate as module
from verified_maxcon.prooflog.latex_escape import escape

ROOT = Path(__file__).parents[2]
A, B = [3, 1, 2, 4, 1, 2], [5, 3, 0, 4]
EXAMPLES = {
    "example-6.1": lambda: vm.maxcon(A, B, t=6),
    "example-6.3": lambda: vm.maxcon(A, B, t=6, alpha=2),
    "example-6.3-small-t": lambda: vm.maxcon(A, B, t=2, alpha="1.05"),
    "example-6.4": lambda: vm.max_subsums([1, 4, 2, 3, 8, 1, 1, 5, 6, 7, 5]),
}


@pytest.mark.parametrize("name", EXAMPLES)
def test_the_saved_examples_of_the_paper(name):
    path = ROOT / "proofs" / "examples" / f"{name}.json"
    fresh = EXAMPLES[name]().certificate
    assert vm.check(path).sha256 == fresh.inputs_sha256
    assert path.read_text() == fresh.to_json()
    assert str(vm.Certificate.load(path)) == str(fresh)


def test_hashes_are_as_documented(tmp_path):
    certificate = vm.mincon(["0.5", INF], [-3]).certificate
    certificate.save(tmp_path / "saved.json")
    assert certificate.sha256 == sha256((tmp_path / "saved.json").read_bytes()).hexdigest()
    assert certificate.inputs_sha256 == sha256(b"1/2,inf\n-3\n").hexdigest()


def test_a_failed_save_leaves_the_old_file(tmp_path, monkeypatch):
    def interrupted(*_):
        yield "{"
        raise KeyboardInterrupt

    (path := tmp_path / "saved.json").write_text("old")
    monkeypatch.setattr(module, "encode", interrupted)
    with pytest.raises(KeyboardInterrupt):
        vm.maxcon(A, B).certificate.save(path)
    assert os.listdir(tmp_path) == ["saved.json"] and path.read_text() == "old"


def test_many_steps_are_summarised(tune):
    tune(least_window=2**30)
    a = [i * (400 - i) for i in range(300)]
    result = vm.maxcon(a, a)
    assert result.values == double_loop(a, a)
    log = str(result.certificate)
    assert "The bound rule is used in" in log
    assert len(log.splitlines()) < 40
    assert "$" not in log
    assert r"\[ \max_i" in result.certificate.to_latex()


def test_a_false_file_gives_no_proposition(tmp_path):
    (path := tmp_path / "false.json").write_text(
        vm.maxcon(A, B).certificate.to_json().replace('"c":["8"', '"c":["9"')
    )
    with pytest.raises(vm.InvalidCertificate):
        vm.Certificate.load(path).to_latex()


def test_users_text_stays_text():
    assert escape(r"\input{x} 5% a_b $#&") == r"\ensuremath{\backslash}input\{x\} 5\% a\_b \$\#\&"
    assert escape("Erdős\n^^5c α 漢") == r"Erd\H{o}s \^{}\^{}5c $\alpha$ (U+6F22)"
    certificate = vm.maxcon(A, B).certificate
    assert r"\input" not in certificate.to_latex(label=r"a}\input{b")
    assert r"\label{prop:my_result-1}" in certificate.to_latex(label="prop:my_result-1")
    with pytest.raises(vm.InputError, match="must be a string"):
        certificate.to_latex(title=5)


@pytest.mark.parametrize(
    ("entries", "written"),
    [
        (["10.9", "-0.25", 3, -INF], r"(10.9, -0.25, 3, -\infty)"),
        (["1/3", "0.5"], "(1/3, 1/2)"),
        ([0.1], "(3602879701896397/36028797018963968)"),
    ],
)
def test_latex_has_decimals_only_where_they_are_exact(entries, written):
    assert written in vm.maxcon(entries, [0]).certificate.to_latex()


@pytest.mark.skipif(not shutil.which("pdflatex"), reason="needs pdflatex")
def test_latex_compiles(tmp_path):
    saved = sorted((ROOT / "tests" / "checker").glob("version*/*.json"))
    results = [make() for make in EXAMPLES.values()] + [
        vm.mincon([Fraction(1, 3**200), INF, 10**5000], range(5000)),
        vm.maxcon([0.1] * 40, [0.7, -INF], tolerance=1e-9),
        vm.maxcon(A, B, t=4 + Fraction(1, 10**150)),
    ]
    certificates = [result.certificate for result in results] + [
        vm.Certificate.load(path) for path in saved
    ]
    title = r"] \end{proposition} 100% of_it ~^ & <Gödel's> “ß” × λ 漢 \write18{x}"
    body = "".join(
        each.to_latex(title, f"p{number}_%#\\") for number, each in enumerate(certificates)
    )
    whole = certificates[0].to_latex(standalone=True)
    (tmp_path / "all.tex").write_text(whole.replace(r"\end{document}", body + r"\end{document}"))
    command = [
        "pdflatex",
        "-halt-on-error",
        "-no-shell-escape",
        "-interaction=nonstopmode",
        "all.tex",
    ]
    run = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, errors="replace")
    assert run.returncode == 0 and "Overfull \\hbox" not in run.stdout, run.stdout
    assert all(part in whole for part in ("t = 6", "6 > 4", "0.613147", certificates[0].sha256))
