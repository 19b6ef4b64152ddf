"""`check`: verify a certificate, and that it is about the user's own vectors."""

import contextlib
import math
import os
from collections.abc import Iterable, Mapping, Set
from pathlib import Path
from typing import Any

from ..checker import Written
from ..errors import InputError
from ..exact import ExactVector, SparseVector, as_sparse_vector, as_vector, entries_of
from ..files import FilePath
from .certificate import Certificate
from .numerals import text_chunks
from .verdicts import Verified, to_work_limit, verify


def check(
    certificate: Certificate | FilePath,
    *,
    inputs: Iterable[Any] | None = None,
    max_work: float | None = None,
) -> Verified:
    """Verify a certificate, or the file at a path, with a checker that shares no solver code.

    Raises `InvalidCertificate` unless the claim is proved and, if `inputs` is given, is about
    those vectors. Raises `LimitError` if checking needs more than `max_work`. By default that
    grows with the file's size, and a certificate that was made in this process has no limit.
    """
    limit = to_work_limit(max_work)
    if isinstance(certificate, Certificate):
        data = b"".join(certificate._pieces())
        if limit is None and certificate._source is None:
            limit = math.inf
    elif isinstance(certificate, str | os.PathLike):
        data = Path(certificate).read_bytes()
    else:
        raise InputError(f"check needs a Certificate or a path, not {type(certificate).__name__}")
    return verify(data, limit, None if inputs is None else written_inputs(inputs))


def written_inputs(inputs: Iterable[Any]) -> list[Written]:
    """Write a user's vectors as a certificate would, with each mapping as a sparse vector."""
    if isinstance(inputs, str | bytes | Mapping | Set) or not isinstance(inputs, Iterable):
        raise InputError(f"inputs must be a sequence of vectors, not {type(inputs).__name__}")
    return [_written(_exact(vector, f"inputs[{number}]")) for number, vector in enumerate(inputs)]


def _exact(vector: Any, name: str) -> ExactVector:
    """Convert a vector that may have either infinity for its missing entries."""
    if isinstance(vector, SparseVector):
        return vector
    convert: Any = as_sparse_vector
    if not isinstance(vector, Mapping):
        convert = as_vector
        vector = entries_of(vector, name)
    with contextlib.suppress(InputError):
        return convert(vector, name, math.inf)
    return convert(vector, name, -math.inf)


def _written(vector: ExactVector) -> Written:
    if isinstance(vector, SparseVector):
        indices = vector.indices.tolist()
        return {"length": len(vector), "indices": indices, "values": _written(vector.entries)}
    return [text for texts in text_chunks(vector) for text in texts]
