"""Check a result before it is returned."""

import math
from concurrent.futures import Executor
from typing import Protocol

from ..errors import InternalError, InvalidCertificate, LimitError
from ..exact import ExactVector
from ..prooflog import Certificate
from ..prooflog.verdicts import refusals_as_errors, verify
from . import fast

# With `check=None`, the plain checker is given about half a second: this many entries to read,
# and this many of its units of work.
QUICK_ENTRIES = 50_000
QUICK_WORK = 10**7


class Settings(Protocol):
    """The keywords of an operation that say whether it is checked, and where and within what."""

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
        certificate._accepted = _run_fast(certificate, settings) or _run_plain(
            certificate, always=bool(settings.check)
        )
    except InvalidCertificate as error:
        raise InternalError(str(error), certificate) from None
    return certificate


def _run_fast(certificate: Certificate, settings: Settings) -> bool:
    """Return whether the fast checker applied."""
    if not fast.is_available():
        return False
    resources = fast.Resources(settings.memory_limit, settings.executor, settings.progress)
    with refusals_as_errors():
        return fast.prove_certificate(certificate, None, resources) is not None


def _run_plain(certificate: Certificate, *, always: bool) -> bool:
    """Return whether the plain checker finished. Unless `always`, it gives up on long work."""
    if always:
        verify(certificate.to_json().encode(), math.inf)
        return True
    if _entries(certificate) > QUICK_ENTRIES:
        return False
    try:
        verify(certificate.to_json().encode(), QUICK_WORK)
    except LimitError:
        return False
    return True


def _entries(certificate: Certificate) -> int:
    """Return the number of entries in the vectors of the claim and of its intermediate results."""
    claim = certificate._claim
    stages = [getattr(proof, "c", None) for proof in certificate._proofs]
    fields = [*claim.values(), *claim.get("vectors", ()), *stages]
    return sum(len(field) for field in fields if isinstance(field, ExactVector))
