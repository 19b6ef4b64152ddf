"""Check a result before it is returned."""

from typing import Protocol

from ..errors import InternalError, InvalidCertificate, LimitError
from ..exact import ExactVector
from ..prooflog import Certificate
from ..prooflog.verdicts import verify

# With `check=None`, the plain checker is given about half a second: this many entries to read,
# and this many of its units of work.
QUICK_ENTRIES = 50_000
QUICK_WORK = 10**7
NO_LIMIT = 10**30


class Settings(Protocol):
    """The keywords of an operation that say whether it is checked."""

    @property
    def check(self) -> bool | None: ...


def confirm(certificate: Certificate, settings: Settings) -> Certificate:
    """Check a new certificate if `settings.check` asks for that, and return it.

    Every operation passes its certificate through here, with the very vectors that its result
    holds. If a checker accepts it, `checked` is true for each result that has this certificate.
    """
    if settings.check is False:
        return certificate
    try:
        vars(certificate)["_accepted"] = _run_plain(certificate, always=bool(settings.check))
    except InvalidCertificate as error:
        raise InternalError(str(error), certificate) from None
    return certificate


def _run_plain(certificate: Certificate, *, always: bool) -> bool:
    """Return whether the plain checker ran to the end. Unless `always`, it gives up on long work."""
    if always:
        verify(certificate.to_json().encode(), NO_LIMIT)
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
