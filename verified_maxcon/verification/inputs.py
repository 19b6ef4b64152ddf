"""The vectors that a user expects a certificate to be about."""

import contextlib
import math
from collections.abc import Iterable, Mapping, Set
from typing import Any, Protocol

from ..checker import Written
from ..errors import InputError
from ..exact import ExactVector, SparseVector, as_sparse_vector, as_vector, entries_of, format_exact
from ..exact.arrays import ExactArray, as_array, has_rows
from ..exact.outlines import Outline
from ..prooflog.numerals import entry_texts


class Curve(Protocol):
    """A `netcalc.Curve`, which cannot be imported here because `netcalc` imports this package."""

    @property
    def _outline(self) -> Outline: ...


def written_inputs(inputs: Iterable[Any]) -> list[Written]:
    """Write a user's vectors as a certificate would, with each mapping as a sparse vector."""
    if isinstance(inputs, str | bytes | Mapping | Set) or not isinstance(inputs, Iterable):
        raise InputError(f"inputs must be a sequence of vectors, not {type(inputs).__name__}")
    return [_written_input(given, f"inputs[{number}]") for number, given in enumerate(inputs)]


def _written_input(given: Any, name: str) -> Written:
    outline = getattr(given, "_outline", None)
    if isinstance(outline, Outline):  # It is a curve.
        return list(map(format_exact, outline.numbers()))
    return as_written(_exact(given, name))


def _exact(vector: Any, name: str) -> ExactVector | ExactArray:
    """Convert a vector or an array that may have either infinity for its missing entries."""
    if isinstance(vector, SparseVector):
        return vector
    convert: Any
    if has_rows(vector):
        convert = as_array
    elif isinstance(vector, Mapping):
        convert = as_sparse_vector
    else:
        convert = as_vector
        vector = entries_of(vector, name)  # An iterator could not be read a second time.
    with contextlib.suppress(InputError):
        return convert(vector, name, math.inf)
    return convert(vector, name, -math.inf)


def as_written(vector: ExactVector | ExactArray) -> Written:
    """Return a vector or an array as a file has it."""
    if isinstance(vector, ExactArray):
        return list(vector.shape), _texts(vector.entries)
    if isinstance(vector, SparseVector):
        indices = vector.indices.tolist()
        return {"length": len(vector), "indices": indices, "values": as_written(vector.entries)}
    return _texts(vector)


def _texts(vector: ExactVector) -> list[str]:
    return list(entry_texts(vector))
