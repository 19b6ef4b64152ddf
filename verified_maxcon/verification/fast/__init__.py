"""The fast checker. It gives the plain checker's verdicts, and shares no code with the solver.

proofs/fast.md proves what it relies on beyond proofs/rules.md. Like the plain checker, it raises
`checker.Refusal`, and counts its work against the limit that `checker.work_limit` has set.
"""

from collections.abc import Callable
from typing import Any, NamedTuple

from ... import checker
from ...prooflog import Certificate
from .claims import Claim, MemoryClaim
from .files import FileClaim
from .loops import backend, compiled
from .reductions import REDUCTIONS
from .tasks import Resources

__all__ = ["Proved", "Resources", "is_available", "prove_certificate", "prove_document"]


class Proved(NamedTuple):
    """What a claim was found to prove, in the plain checker's words."""

    operation: str
    lengths: tuple[int, ...]
    proved: str
    inputs_sha256: Callable[[], str]  # which can take longer than the check


def is_available() -> bool:
    """Tell whether the compiled loops are installed, and are not switched off."""
    return backend() is not None


def prove_certificate(
    certificate: Certificate, inputs: list[checker.Written] | None, resources: Resources
) -> Proved | None:
    """Check a certificate that was made in this process, from its arrays.

    If `inputs` is given, it must be about those vectors. Return None, with no verdict, if the
    operation or the length of a number is beyond this checker.
    """
    return _prove(certificate.operation, lambda: MemoryClaim(certificate, inputs, resources))


def prove_document(document: dict[str, Any], inputs: list[checker.Written] | None) -> Proved | None:
    """Do the same for the JSON object of a file."""
    return _prove(document.get("operation"), lambda: FileClaim(document, inputs, Resources()))


def _prove(operation: Any, read_claim: Callable[[], Claim]) -> Proved | None:
    if type(operation) is not str or operation not in REDUCTIONS:
        return None
    try:
        claim = read_claim()
        conclusion = REDUCTIONS[operation](claim)
    except compiled.TooWide:
        return None
    claim.close()
    lengths = tuple(claim.lengths)
    proved = f"{operation} of {checker.sizes_in_words(lengths)}, {conclusion}"
    return Proved(operation, lengths, proved, claim.inputs_sha256)
