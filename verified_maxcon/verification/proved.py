"""Run maxcon-proved, the checker that is extracted from the Coq development in proofs/coq."""

import math
import shutil
import subprocess
from pathlib import Path

from .. import checker as plain
from ..errors import InputError, InvalidCertificate, LimitError, MaxconError
from ..prooflog import Verified
from ..prooflog.verdicts import UnreadableCertificate, refusals_as_errors

PROGRAM = "maxcon-proved"
BUILD_FOLDER = Path(__file__).resolve().parents[2] / "build"  # in a checkout of the repository

# The program begins its one line of refusal with one of these.
_ERRORS = {
    "rejected": InvalidCertificate,
    "unreadable": UnreadableCertificate,
    "unsupported": InputError,
    "past the limit": LimitError,
}


def find_program() -> str | None:
    """Return the program in the checkout's build folder, or else the one on the path."""
    return shutil.which(PROGRAM, path=BUILD_FOLDER) or shutil.which(PROGRAM)


def verify(data: bytes, max_work: float, inputs: list[plain.Written] | None) -> Verified:
    """Check the bytes of a certificate file, and that it is about `inputs` if those are given."""
    _run(data, max_work)
    # The program says only yes or no. So the plain checker reads the file as well, to compare the
    # inputs, hash them and word the claim. It leaves the steps alone.
    prover = plain.Prover(_skip_proof, plain.compute_convolution)
    with refusals_as_errors():
        return Verified(**plain.verify(data, math.inf, inputs, prover), checker="proved")


def _run(data: bytes, max_work: float) -> None:
    program = find_program()
    if program is None:
        raise MaxconError(
            f"the proved checker is not built: run `make proofs` in the project's repository. If "
            f"the package is installed elsewhere, put that repository's build/{PROGRAM} on the path"
        )
    command = [program, "-", "--max-work", str(max_work)]
    finished = subprocess.run(command, input=data, capture_output=True, check=False)
    if finished.returncode == 0 and finished.stdout.startswith(b"verified: "):
        return
    message = finished.stderr.decode(errors="replace").strip()
    verdict, _, reason = message.partition(": ")
    if verdict in _ERRORS:
        advice = "max_work=math.inf (--max-work inf)"
        raise _ERRORS[verdict](reason.replace("--max-work inf", advice))
    raise MaxconError(
        f"{program} ended with status {finished.returncode} and no verdict, as it does if the "
        f"system stops it for want of memory. {message}".strip()
    )


def _skip_proof(convolution: plain.Convolution, proof: plain.Fields, scale: int) -> None:
    proof.left.clear()
