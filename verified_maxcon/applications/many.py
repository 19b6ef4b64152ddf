"""The convolution of many vectors, one at a time (Lemma R11)."""

import dataclasses
import math
import operator
from collections.abc import Callable, Iterable, Mapping, Set
from concurrent.futures import Executor
from typing import Any

import numpy as np

from ..convolution import Convolution, Options, convolve
from ..errors import InputError
from ..exact import ExactVector, as_vector, to_count
from ..machine import within_memory
from ..progress import progress_bar
from ..prooflog import Certificate
from ..prooflog.steps import Proof
from ..results import VectorResult
from ..verification import confirm

DIRECT_PAIRS = (
    16  # for each output: up to here, the checker redoes a stage faster than it reads a proof
)


class ManyResult(VectorResult):
    """The convolution of many vectors."""

    def __init__(
        self, vector: ExactVector, certificate: Certificate, stages: list[Callable[[int], int]]
    ) -> None:
        super().__init__(vector, certificate)
        self._stages = stages

    def choices(self, output: int) -> list[int] | None:
        """Return an index into each vector, adding up to `output` and attaining it; None if it is infinite."""
        output = range(len(self))[operator.index(output)]
        if isinstance(self._vector[output], float):
            return None
        chosen = []
        for stage in reversed(self._stages):
            chosen.append(stage(output))
            output -= chosen[-1]
        return [output, *reversed(chosen)]


def maxcon_all(
    vectors: Iterable[Iterable[Any]],
    length: int | None = None,
    *,
    memory_limit: int | None = None,
    executor: Executor | None = None,
    progress: bool | None = None,
    check: bool | None = None,
) -> ManyResult:
    """Return the max-plus convolution of all the vectors, or its first `length` outputs, with one certificate.

    >>> items = [[0, 6], [0, "-inf", 10], [0, "-inf", "-inf", 12]]  # profit by weight, taken or not
    >>> packed = maxcon_all(items, length=6)
    >>> packed.values, packed.choices(5)
    ([0, 6, 10, 16, 18, 22], [0, 2, 3])
    """
    options = Options.checked(memory_limit, executor, progress, check)
    return convolve_all(as_vectors(vectors, -math.inf), length, options, minimum=False)


def mincon_all(
    vectors: Iterable[Iterable[Any]],
    length: int | None = None,
    *,
    memory_limit: int | None = None,
    executor: Executor | None = None,
    progress: bool | None = None,
    check: bool | None = None,
) -> ManyResult:
    """Return the min-plus convolution of all the vectors, or its first `length` outputs, with one certificate."""
    options = Options.checked(memory_limit, executor, progress, check)
    return convolve_all(as_vectors(vectors, math.inf), length, options, minimum=True)


def as_vectors(vectors: Any, absent: float, name: str = "vectors") -> list[ExactVector]:
    if isinstance(vectors, str | bytes | Mapping | Set) or not isinstance(vectors, Iterable):
        raise InputError(f"{name} must be a sequence of vectors, not {type(vectors).__name__}")
    with within_memory():
        converted = [
            as_vector(vector, f"{name}[{number}]", absent) for number, vector in enumerate(vectors)
        ]
    if not converted:
        raise InputError(f"{name} is empty; it needs at least one vector")
    return converted


def convolve_all(
    vectors: list[ExactVector], length: int | None, options: Options, *, minimum: bool
) -> ManyResult:
    count = sum(len(vector) - 1 for vector in vectors) + 1
    count = count if length is None else min(count, to_count(length, "length"))
    total, quiet = vectors[0][:count], dataclasses.replace(options, progress=False)
    proofs: list[Proof | None] = []
    stages: list[Callable[[int], int]] = []
    with progress_bar(vectors[1:], len(vectors) - 1, options.progress, "vector") as remaining:
        for vector in remaining:
            found = convolve(
                total,
                vector,
                range(min(count, len(total) + len(vector) - 1)),
                quiet,
                minimum=minimum,
            )
            direct = total.finite_count * vector.finite_count <= DIRECT_PAIRS * len(found.values)
            proofs.append(None if direct else dataclasses.replace(found.proof, c=found.values))
            stages.append(_chooser(found, vector, direct=direct))
            total = found.values
    claim = {"vectors": vectors, "first": 0, "c": total}
    return ManyResult(
        total,
        confirm(Certificate("mincon_all" if minimum else "maxcon_all", claim, proofs), options),
        stages,
    )


def _chooser(found: Convolution, vector: ExactVector, *, direct: bool) -> Callable[[int], int]:
    """Return output -> the index chosen from `vector`. For a sparse one, keep only a byte for each output."""
    if not direct:
        return lambda output: output - int(found.witnesses[output])
    finite = np.arange(len(vector)) if vector.missing is None else np.flatnonzero(~vector.missing)
    ranks = np.searchsorted(finite, np.arange(len(found.witnesses)) - found.witnesses)
    return _lookup(finite, ranks.astype(np.min_scalar_type(len(finite))))


def _lookup(finite: Any, ranks: Any) -> Callable[[int], int]:
    return lambda output: int(finite[ranks[output]])
