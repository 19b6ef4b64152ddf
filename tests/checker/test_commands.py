"""The lone file, copied elsewhere and run on bare Python, and `maxcon check`."""

import ast
import hashlib
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

import verified_maxcon as vm
from verified_maxcon import checker, cli

from .documents import FOLDER, certificate, encoded
from .table import LOW, A, B, everything, small
from .test_bad_input import BROKEN, GOOD, GREEDY, RESAVED

SOURCE = Path(checker.__file__).read_text(encoding="utf-8")


@pytest.fixture(params=["lone", "maxcon"])
def check(request, tmp_path, capsys):
    """Return a function that checks a file's content, and gives the status and printed line."""
    copy = shutil.copy(checker.__file__, tmp_path)

    def run(document, *options, inputs=()):
        paths = [tmp_path / f"{number}.txt" for number in range(len(inputs))]
        for path, text in zip(paths, inputs, strict=True):
            path.write_bytes(text.encode())
        if document is not None:
            (tmp_path / "file.json").write_bytes(encoded(document))
        arguments = [
            str(tmp_path / "file.json"),
            *options,
            *["--inputs"] * bool(paths),
            *map(str, paths),
        ]
        if request.param == "lone":
            command = [sys.executable, "-I", "-S", "-O", copy, *arguments]
            done = subprocess.run(command, capture_output=True, text=True, cwd=tmp_path)
            status, out, error = done.returncode, done.stdout, done.stderr
        else:
            status, (out, error) = cli.main(["check", *arguments]), capsys.readouterr()
        (line,) = (error if status else out).splitlines()
        assert not (out if status else error) and line.isprintable()
        return status, line

    return run


@pytest.mark.parametrize("data", [GOOD, *RESAVED.values()], ids=["as written", *RESAVED])
def test_a_true_claim(check, data):
    about_inputs, _, _ = str(vm.check(FOLDER / "product_lse.json")).rpartition("; ")
    digest = hashlib.sha256(data).hexdigest()
    assert check(data) == (0, f"{about_inputs}; the file has SHA-256 {digest}")


def test_a_false_claim(check):
    status, line = check(small(everything(A, B), c=LOW))
    assert status == 1 and line.endswith("rejected: proof 0, step 0: a pair exceeds output 1")


@pytest.mark.parametrize("name", BROKEN)
def test_a_broken_file(check, name):
    assert check(BROKEN[name])[0] in (1, 2)


def test_a_missing_file(check):
    status, line = check(None)
    assert status == 2 and "file.json" in line


def test_the_limit_on_work(check):
    status, line = check(GREEDY["a huge exponent"])
    assert status == 2 and "--max-work" in line
    assert (
        check(GOOD, "--max-work", "100")[0]
        == check(GREEDY["a huge modulus"], "--max-work", str(10**40))[0]
        == 2
    )
    assert check(GOOD, "--max-work", "1000000")[0] == 0


@pytest.mark.parametrize(
    ("inputs", "status"),
    [
        (["1/2\n-inf\n-inf\n3\n", "-2/3 -inf 4"], 0),
        (["\ufeff0.5\r\n-Infinity\r\n-INF\r\n3e0\r\n", "-4/6\t-inf\t+4"], 0),
        (["1/2 -inf -inf 3", "-2/3 -inf 5"], 1),
        (["1/2 -inf -inf 3", "-2/3 +inf 4"], 1),
        (["1/2 -inf -inf 3"], 1),
        (["1/2 -inf -inf 3", "4 1/0 4"], 2),
        (["1/2 -inf -inf 3", "4 nan 4"], 2),
        (["1/2 -inf -inf 3", "4 1e999999999 4"], 2),
    ],
)
def test_inputs(check, inputs, status):
    assert check((FOLDER / "maxcon.json").read_bytes(), inputs=inputs)[0] == status


def test_integers_of_more_than_4300_digits(check):
    long = "-" + "1234567890" * 500
    document = certificate(
        "maxcon_all", [None], vectors=[[long], ["-1"]], first=0, c=[long[:-1] + "1"]
    )
    assert check(document, inputs=[long, "-1"])[0] == 0
    assert check(document | {"c": [long]})[0] == 1


def test_the_file_stands_alone():
    nodes = list(ast.walk(ast.parse(SOURCE)))
    imported = [
        alias.name for node in nodes if isinstance(node, ast.Import) for alias in node.names
    ]
    imported += [
        "." * node.level + node.module for node in nodes if isinstance(node, ast.ImportFrom)
    ]
    assert {name.split(".")[0] for name in imported} <= sys.stdlib_module_names
    assert not any(isinstance(node, ast.Assert) for node in nodes)
    assert not any(
        isinstance(node, ast.Constant) and isinstance(node.value, float) for node in nodes
    )
    called = {ast.unparse(node.func) for node in nodes if isinstance(node, ast.Call)}
    assert not {"float", "eval", "exec", "__import__"} & called
