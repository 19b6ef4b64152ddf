"""`check`: verify a certificate, and that it is about the user's own vectors."""

import contextlib
import math
import os
from collections.abc import Iterable, Mapping, Set
from pathlib import Path
from typing import Any

from ..errors import InputError
from ..exact import as_vector, entries_of, to_count
from ..files import FilePath
from .certificate import Certificate
from .verdicts import Verified, verify


def check(
    certificate: Certificate | FilePath,
    *,
    inputs: Iterable[Any] | None = None,
    max_work: int | None = None,
) -> Verified:
    """Verify a certificate, or the file at a path, with the checker that shares no code with the solver.

    Raises `InvalidCertificate` unless the claim is proved and, if `inputs` is given, is about those vectors.
    Raises `LimitError` if checking needs more than `max_work`, which by default grows with the file's size.
    """
    if isinstance(certificate, Certificate):
        data = certificate.to_json().encode()
    elif isinstance(certificate, str | os.PathLike):
        data = Path(certificate).read_bytes()
    else:
        raise InputError(f"check needs a Certificate or a path, not {type(certificate).__name__}")
    if inputs is not None and (
        isinstance(inputs, str | bytes | Mapping | Set) or not isinstance(inputs, Iterable)
    ):
        raise InputError(f"inputs must be a sequence of vectors, not {type(inputs).__name__}")
    texts = (
        None
        if inputs is None
        else [_strings(vector, f"inputs[{number}]") for number, vector in enumerate(inputs)]
    )
    return verify(data, None if max_work is None else to_count(max_work, "max_work"), texts)


def _strings(vector: Any, name: str) -> list[str]:
    entries = entries_of(vector, name)
    with contextlib.suppress(InputError):
        return as_vector(entries, name, math.inf).strings()
    return as_vector(entries, name, -math.inf).strings()
