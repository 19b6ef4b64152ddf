"""The SHA-256 of a claim's inputs, which the checkers print, and that of the whole claim."""

import hashlib
from collections.abc import Iterable, Iterator
from typing import Any

import numpy as np

from ..exact import ExactVector, SparseVector, format_exact
from .claims import OPERATIONS, Claim, Kind
from .numerals import text_chunks


def inputs_sha256(operation: str, claim: Claim) -> str:
    """Hash a line for each input, as docs/format.md defines it."""
    digest = hashlib.sha256()
    for key, kind in OPERATIONS[operation].inputs.items():
        if key not in claim:
            continue
        for piece in _lines(kind, claim[key]):
            digest.update(piece.encode())
    return digest.hexdigest()


def claim_sha256(operation: str, claim: Claim) -> str:
    """Hash all that a claim states, however its numbers are held and its fields are ordered."""
    digest = hashlib.sha256(f"{operation}\n".encode())
    for key, kind in OPERATIONS[operation].fields.items():
        if key not in claim:
            continue
        value = claim[key]
        if kind == "vectors":
            # A sparse vector and a full one with the same entries must give the same line.
            value = list(map(_as_sparse, value))
        digest.update(f"{key}=".encode())
        for piece in _lines(kind, value):
            digest.update(piece.encode())
    return digest.hexdigest()


def _as_sparse(vector: ExactVector) -> SparseVector:
    if isinstance(vector, SparseVector):
        return vector
    if vector.missing is None:
        return SparseVector(len(vector), np.arange(len(vector)), vector, vector.absent)
    indices = np.flatnonzero(~vector.missing)
    entries = ExactVector(vector.numerators[indices], vector.denominator, None, vector.absent)
    return SparseVector(len(vector), indices, entries, vector.absent)


def _lines(kind: Kind, value: Any) -> Iterator[str]:
    """Yield, in pieces, one line for a field, or one for each of many vectors."""
    match kind:
        case "vectors":
            for vector in value:
                if isinstance(vector, SparseVector):
                    yield from _sparse_line(vector)
                else:
                    yield from _line(text_chunks(vector))
        case "vector":
            yield from _line(text_chunks(value))
        case "curve":
            yield ",".join(map(format_exact, value.numbers())) + "\n"
        case "integers":
            yield ",".join(map(str, value)) + "\n"
        case "number" | "integer":
            yield f"{format_exact(value)}\n"
        case "word":
            yield f"{value}\n"


def _line(chunks: Iterable[list[str]]) -> Iterator[str]:
    """Yield the texts of all the chunks with commas between them, and then a line feed."""
    separator = ""
    for texts in chunks:
        yield separator + ",".join(texts)
        separator = ","
    yield "\n"


def _sparse_line(vector: SparseVector) -> Iterator[str]:
    """Yield "length;index:value,index:value,..." and a line feed."""
    yield f"{len(vector)};"
    yield from _line(_indexed_chunks(vector))


def _indexed_chunks(vector: SparseVector) -> Iterator[list[str]]:
    indices = iter(vector.indices.tolist())
    for texts in text_chunks(vector.entries):
        yield [f"{next(indices)}:{text}" for text in texts]
