"""Run maxcon-proved, the checker that is extracted from the Coq development in proofs/coq."""

import math
import shutil
import subprocess
from pathlib import Path

from .. import checker as plain
from ..errors import InputError, InvalidCertificate, LimitError, MaxconError
from ..prooflog import Verified
from ..prooflog.verdicts import UnreadableCertificate, refusals_as_errors, with_python_advice

PROGRAM = "maxcon-proved"
BUILD_FOLDER = Path(__file__).resolve().parents[2] / "build"  # in a checkout of the repository

# The program refuses in one line, "verdict: reason". These are its verdicts.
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
    # The program gives only a verdict. So the plain checker reads the file as well, to compare the
    # inputs, hash them and describe the claim. It skips the steps, which are now proved.
    prover = plain.Prover(_skip_proof, plain.compute_convolution)
    with refusals_as_errors():
        return Verified(**plain.verify(data, math.inf, inputs, prover), checker="proved")


def _run(data: bytes, max_work: float) -> None:
    """Return if the program accepts the file, and otherwise raise the error for its verdict."""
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
        raise _ERRORS[verdict](with_python_advice(reason))
    raise MaxconError(
        f"{program} ended with status {finished.returncode} and no verdict, as it does if the "
        f"system stops it for want of memory. {message}".strip()
    )


def _skip_proof(convolution: plain.Convolution, proof: plain.Fields, scale: int) -> None:
    """Mark the fields of a proof as read, since the plain checker refuses any that are not."""
    proof.left.clear()
