"""Run the extracted checker and Coq, and skip the tests that need them where they are not built.

`make test-proofs` sets VERIFIED_MAXCON_TEST_PROOFS. Then a missing tool is a failure, and the tests
try all their cases and not a sample.
"""

import itertools
import os
import shutil
import subprocess
from pathlib import Path

import pytest

from tests.checker.documents import encoded
from verified_maxcon.verification import proved

ROOT = Path(__file__).parents[2]
LIBRARY = ROOT / "proofs" / "coq"
THOROUGH = bool(os.environ.get("VERIFIED_MAXCON_TEST_PROOFS"))
PROGRAM = proved.find_program()


def require_built(is_built):
    if is_built:
        return
    if THOROUGH:
        pytest.fail("the proofs are not built; run `make proofs`")
    pytest.skip("needs `make proofs`")


def sample(cases):
    """Return all the cases under `make test-proofs`, and otherwise one in 97."""
    return cases if THOROUGH else itertools.islice(cases, 0, None, 97)


def run_program(document):
    """Return the program's exit status on a certificate, and the line that it prints."""
    require_built(PROGRAM)
    command = [PROGRAM, "-", "--max-work", "inf"]
    finished = subprocess.run(command, input=encoded(document), capture_output=True)
    return finished.returncode, (finished.stdout + finished.stderr).decode()


def run_coq(text, folder):
    """Compile a file as its header says to, and return whether Coq accepts it and what it says."""
    require_built(shutil.which("coqc") and (LIBRARY / "Soundness.vo").exists())
    path = folder / "result.v"
    path.write_text(text)
    command = ["coqc", "-R", "proofs/coq", "Maxcon", str(path)]
    finished = subprocess.run(command, cwd=ROOT, capture_output=True, text=True)
    return finished.returncode == 0, finished.stdout + finished.stderr
