"""`check`: verify a certificate with one of the checkers."""

import hashlib
import math
import os
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from pathlib import Path
from typing import Literal, Protocol

from .. import checker as plain
from ..aliases import NumberArray, Sparse, Vector
from ..errors import InputError, MaxconError
from ..files import FilePath
from ..machine import within_memory
from ..prooflog import Certificate, Verified
from ..prooflog.verdicts import refusals_as_errors, to_work_limit, verify
from . import fast, proved
from .gaps import with_gaps_as_missing
from .inputs import Curve, written_inputs

CheckerName = Literal["fast", "plain", "proved"]


class Certified(Protocol):
    """A result, or anything else that has a certificate."""

    @property
    def certificate(self) -> Certificate | None: ...


@dataclass(frozen=True)
class Request:
    """What to check: the bytes of a file, or a certificate that was made in this process."""

    subject: bytes | Certificate
    inputs: list[plain.Written] | None  # the vectors that it must be about
    max_work: float  # may be infinite

    def data(self) -> bytes:
        """Return the bytes of the file, or of the one that `save` would write."""
        if isinstance(self.subject, bytes):
            return self.subject
        return b"".join(self.subject._pieces())


@within_memory()
def check(
    certificate: Certificate | Certified | FilePath,
    *,
    checker: CheckerName | None = None,
    inputs: Iterable[Vector | Sparse | NumberArray | Curve] | None = None,
    max_work: float | None = None,
) -> Verified:
    """Verify a certificate with a checker that shares no code with the solver.

    Parameters
    ----------
    certificate : Certificate, result, str or path-like
        A certificate, a result that has one, or the path of a saved one.
    checker : {"fast", "plain", "proved"}, optional
        By default, the fast checker if it is installed. It leaves continuous curves and very long
        numbers to the plain one. "proved" is the checker that is proved in Coq, which
        ``make proofs`` builds. It refuses continuous curves.
    inputs : sequence of Vector, Sparse, NumberArray or Curve, optional
        The inputs that the certificate must be about, in order.
    max_work : int or math.inf, optional
        The limit on work. By default it grows with the size of a file, and a certificate that was
        made in this process has none.

    Returns
    -------
    Verified
        What was proved, the hash of the inputs, and the checker that accepted it.

    Raises
    ------
    InvalidCertificate
        If the claim is not proved, or is about other vectors.
    LimitError
        If checking needs more than `max_work`, or more memory than there is.
    InputError
        If an argument is not of a kind named here.
    MaxconError
        If the checker that is asked for is not installed.
    OSError
        If the file cannot be read.

    Examples
    --------
    >>> import verified_maxcon as vm
    >>> result = vm.maxcon([3, 1], [5, 3], check=False)
    >>> vm.check(result, checker="plain").proved
    'maxcon of 2 and 2 entries, 3 outputs from index 0'
    >>> result.checked
    True
    """
    if checker is None:
        checker = "fast" if fast.is_available() else "plain"
    if not isinstance(checker, str) or checker not in CHECKERS:
        names = ", ".join(map(repr, CHECKERS))
        raise InputError(f"checker must be one of {names}, not {checker!r}")
    limit = to_work_limit(max_work)
    given = getattr(certificate, "certificate", certificate)  # a result stands for its certificate
    subject = _subject(given)
    if limit is None:
        limit = _default_limit(subject)
    expected = None
    if inputs is not None:
        expected = written_inputs(with_gaps_as_missing(inputs, subject))

    run_checker = CHECKERS[checker]
    verified = run_checker(Request(subject, expected, limit))
    if isinstance(given, Certificate):
        given._accepted = True
    return verified


def _subject(certificate: object) -> bytes | Certificate:
    """Return the bytes of whatever came from a file, and any other certificate as it is."""
    if isinstance(certificate, Certificate):
        return certificate if certificate._source is None else certificate._source
    if isinstance(certificate, str | os.PathLike):
        return Path(certificate).read_bytes()
    kind = type(certificate).__name__
    raise InputError(f"check needs a Certificate, a result or a path, not {kind}")


def _default_limit(subject: bytes | Certificate) -> float:
    """Limit the work for a file, since a short one from a stranger can ask for any amount."""
    if isinstance(subject, bytes):
        return plain.default_limit(len(subject))
    return math.inf


def _check_plainly(request: Request) -> Verified:
    return verify(request.data(), request.max_work, request.inputs)


def _check_fast(request: Request) -> Verified:
    if not fast.is_available():
        raise MaxconError(
            "the fast checker is not available: the package was installed without a C++ compiler, "
            "or VERIFIED_MAXCON_BACKEND is numpy; use the plain checker"
        )
    subject = request.subject
    with refusals_as_errors(), plain.work_limit(request.max_work):
        if isinstance(subject, bytes):
            document = plain.read_document(subject)
            found = fast.prove_document(document, request.inputs)
        else:
            found = fast.prove_certificate(subject, request.inputs, fast.Resources())
    if found is None:  # The fast checker does not apply to this certificate.
        return _check_plainly(request)

    sha256 = found.inputs_sha256()
    statement = plain.statement(found.proved, sha256)
    file_sha256 = None
    if isinstance(subject, bytes):
        file_sha256 = hashlib.sha256(subject).hexdigest()
        statement += f"; the file has SHA-256 {file_sha256}"
    return Verified(
        operation=found.operation,
        lengths=found.lengths,
        sha256=sha256,
        statement=statement,
        proved=found.proved,
        file_sha256=file_sha256,
        checker="fast",
    )


def _check_proved(request: Request) -> Verified:
    return proved.verify(request.data(), request.max_work, request.inputs)


CHECKERS: dict[str, Callable[[Request], Verified]] = {
    "fast": _check_fast,
    "plain": _check_plainly,
    "proved": _check_proved,
}
