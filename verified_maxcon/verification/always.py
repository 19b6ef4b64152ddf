"""Check a result before it is returned."""

import math
from concurrent.futures import Executor
from typing import Protocol

from ..errors import InternalError, InvalidCertificate, LimitError
from ..prooflog import Certificate
from ..prooflog.claims import vectors_of
from ..prooflog.steps import Proof
from ..prooflog.verdicts import refusals_as_errors, verify
from . import fast

# With `check=None`, the plain checker is used only within these limits on the entries to read and
# on its units of work. Together they amount to about half a second.
QUICK_ENTRIES = 50_000
QUICK_WORK = 10**7


class Settings(Protocol):
    """The keywords of an operation that also apply to its check."""

    @property
    def check(self) -> bool | None: ...
    @property
    def memory_limit(self) -> int | None: ...
    @property
    def executor(self) -> Executor | None: ...
    @property
    def progress(self) -> bool | None: ...


def confirm(certificate: Certificate, settings: Settings) -> Certificate:
    """Check a new certificate if `settings.check` asks for that, and return it.

    Every operation passes its certificate through here, with the very vectors that its result
    holds. If a checker accepts it, `checked` is true for each result that has this certificate.
    """
    if settings.check is False:
        return certificate
    try:
        accepted = _run_fast(certificate, settings)
        if not accepted:
            accepted = _run_plain(certificate, always=bool(settings.check))
    except InvalidCertificate as error:
        raise InternalError(str(error), certificate) from None
    certificate._accepted = accepted
    return certificate


def _run_fast(certificate: Certificate, settings: Settings) -> bool:
    """Return True if the fast checker accepts, and False if it does not apply.

    A rejection raises `InvalidCertificate`.
    """
    if not fast.is_available():
        return False
    resources = fast.Resources(settings.memory_limit, settings.executor, settings.progress)
    with refusals_as_errors():
        proved = fast.prove_certificate(certificate, None, resources)
    return proved is not None


def _run_plain(certificate: Certificate, *, always: bool) -> bool:
    """Return True if the plain checker accepts, and False if it would be slow and not `always`.

    A rejection raises `InvalidCertificate`.
    """
    if always:
        verify(certificate.to_json().encode(), math.inf)
        return True
    if _count_entries(certificate) > QUICK_ENTRIES:
        return False
    try:
        verify(certificate.to_json().encode(), QUICK_WORK)
    except LimitError:
        return False
    return True


def _count_entries(certificate: Certificate) -> int:
    """Return the number of entries in the vectors of the claim and of its intermediate results."""
    vectors = vectors_of(certificate._claim)
    for proof in certificate._proofs:
        if isinstance(proof, Proof) and proof.c is not None:
            vectors.append(proof.c)
    return sum(map(len, vectors))
