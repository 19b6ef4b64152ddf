"""The convolution of many vectors, one at a time (Lemma R11)."""

import dataclasses
import functools
import itertools
import math
import operator
from collections.abc import Callable, Iterable, Mapping, Set
from concurrent.futures import Executor
from typing import Any

from ..convolution import Convolution, Options, convolve
from ..convolution.chain import Chain
from ..errors import InputError, LimitError
from ..exact import (
    MAX_LENGTH,
    ExactVector,
    SparseVector,
    as_sparse_vector,
    as_vector,
    require_room,
    to_count,
)
from ..machine import require_memory, within_memory
from ..progress import progress_bar
from ..prooflog import Certificate
from ..prooflog.steps import Proof
from ..results import VectorResult
from ..verification import confirm

# With up to this many pairs for each output, a checker redoes a stage faster than it reads a proof.
DIRECT_PAIRS = 64
OUTPUT_BYTES = 32  # the least that each output takes, in the total before and after a stage


@dataclasses.dataclass(frozen=True)
class _Stage:
    """The convolution of the total so far with one more vector."""

    found: Convolution

    def choices(self, output: int) -> list[int]:
        return [output - int(self.found.witnesses[output])]


class ManyResult(VectorResult):
    """The convolution of many vectors."""

    def __init__(
        self, vector: ExactVector, certificate: Certificate, stages: list[_Stage | Chain]
    ) -> None:
        super().__init__(vector, certificate)
        self._stages = stages

    def choices(self, output: int) -> list[int] | None:
        """Return the entries that make up one output.

        Parameters
        ----------
        output : int
            The index of the output. A negative one counts from the end.

        Returns
        -------
        list of int, or None
            An index into each vector. They add up to `output`, and their entries to its value.
            None if the output is infinite.

        Raises
        ------
        IndexError
            If there is no such output.

        Examples
        --------
        >>> maxcon_all([{0: 0, 2: 10}, {0: 0, 3: 12}]).choices(3)
        [0, 3]
        """
        output = range(len(self))[operator.index(output)]
        if isinstance(self._vector[output], float):
            return None
        backwards: list[int] = []
        for stage in reversed(self._stages):
            chosen = stage.choices(output)
            backwards += reversed(chosen)
            output -= sum(chosen)
        return [output, *reversed(backwards)]


def maxcon_all(
    vectors: Iterable[Iterable[Any] | Mapping[int, Any]],
    length: int | None = None,
    *,
    memory_limit: int | None = None,
    executor: Executor | None = None,
    progress: bool | None = None,
    check: bool | None = None,
) -> ManyResult:
    """Return the max-plus convolution of many vectors, with one certificate.

    Parameters
    ----------
    vectors : iterable of vectors
        Each is a sequence of numbers, with -inf for no entry, or a mapping from index to value.
        A mapping ends at its greatest index, and stays sparse in the certificate.
    length : int, optional
        Return only this many outputs, from the first.
    memory_limit, executor, progress, check
        As for `maxcon`.

    Returns
    -------
    ManyResult
        Output k is the greatest sum of one entry from each vector, with indices that add up to k.

    Raises
    ------
    InputError
        If there is no vector, or one is empty or holds something that is not a number.
    LimitError
        If the outputs would exceed the limit on length or the memory.

    Examples
    --------
    A knapsack, in which each item is left, or taken with its weight and profit:

    >>> packed = maxcon_all([{0: 0, 1: 6}, {0: 0, 2: 10}, {0: 0, 3: 12}], length=6)
    >>> packed.values, packed.choices(5)
    ([0, 6, 10, 16, 18, 22], [0, 2, 3])
    """
    options = Options.checked(memory_limit, executor, progress, check)
    return convolve_all(as_vectors(vectors, -math.inf), length, options, minimum=False)


def mincon_all(
    vectors: Iterable[Iterable[Any] | Mapping[int, Any]],
    length: int | None = None,
    *,
    memory_limit: int | None = None,
    executor: Executor | None = None,
    progress: bool | None = None,
    check: bool | None = None,
) -> ManyResult:
    """Return the min-plus convolution of many vectors, with one certificate.

    Parameters
    ----------
    vectors : iterable of vectors
        Each is a sequence of numbers, with +inf for no entry, or a mapping from index to value.
    length : int, optional
        Return only this many outputs, from the first.
    memory_limit, executor, progress, check
        As for `maxcon`.

    Returns
    -------
    ManyResult
        Output k is the least sum of one entry from each vector, with indices that add up to k.

    Raises
    ------
    InputError, LimitError
        As for `maxcon_all`.

    Examples
    --------
    >>> mincon_all([{0: 0, 2: 1}, {0: 0, 1: 5}, [0, 3]]).values
    [0, 3, 1, 4, 9]
    """
    options = Options.checked(memory_limit, executor, progress, check)
    return convolve_all(as_vectors(vectors, math.inf), length, options, minimum=True)


@within_memory()
def as_vectors(
    vectors: Any, absent: float, name: str = "vectors", *, sparse: bool = True
) -> list[ExactVector]:
    """Copy a user's vectors exactly. With `sparse`, each may be a mapping."""
    if isinstance(vectors, str | bytes | Mapping | Set) or not isinstance(vectors, Iterable):
        raise InputError(f"{name} must be a sequence of vectors, not {type(vectors).__name__}")
    converted: list[ExactVector] = []
    for number, vector in enumerate(vectors):
        convert = as_sparse_vector if sparse and isinstance(vector, Mapping) else as_vector
        converted.append(convert(vector, f"{name}[{number}]", absent))
    if not converted:
        raise InputError(f"{name} is empty; it needs at least one vector")
    return converted


def _count_outputs(vectors: list[ExactVector], length: int | None, options: Options) -> int:
    count = sum(len(vector) - 1 for vector in vectors) + 1
    if length is not None:
        count = min(count, to_count(length, "length"))
    # Short mappings can ask for any number of outputs.
    if count > 2 * MAX_LENGTH:
        raise LimitError(
            f"{count:,} outputs exceed the limit of {2 * MAX_LENGTH:,}; ask for fewer with length="
        )
    require_memory(OUTPUT_BYTES * count, "this convolution", options.memory_limit)
    require_room(vectors, count, options.memory_limit)
    return count


@within_memory()
def convolve_all(
    vectors: list[ExactVector], length: int | None, options: Options, *, minimum: bool
) -> ManyResult:
    """Convolve exact vectors in turn, keeping at most `length` outputs."""
    count = _count_outputs(vectors, length, options)
    total = _RunningTotal(vectors[0], count, options, minimum=minimum)
    others = vectors[1:]
    with progress_bar(others, len(others), options.progress, "vector") as bar:
        # The bar moves when an item is taken from it, so one more than the stages is asked for.
        advance = functools.partial(next, iter(bar), None)
        advance()
        for has_few, run in itertools.groupby(others, _has_few_entries):
            if has_few:
                total.add_few_entries(list(run), advance)
                continue
            for vector in run:
                total.add(vector)
                advance()
    claim = {"vectors": vectors, "first": 0, "c": total.values}
    certificate = Certificate("mincon_all" if minimum else "maxcon_all", claim, total.proofs)
    return ManyResult(total.values, confirm(certificate, options), total.stages)


def _has_few_entries(vector: ExactVector) -> bool:
    return vector.finite_count <= DIRECT_PAIRS


class _RunningTotal:
    """The convolution of the vectors so far, with a proof for each, or None if it needs none."""

    def __init__(self, first: ExactVector, count: int, options: Options, *, minimum: bool) -> None:
        self.values = first[:count]
        if isinstance(first, SparseVector):
            # With no other vector this is the result, which is never written as a sparse one.
            cut = self.values
            self.values = ExactVector(cut.numerators, cut.denominator, cut.missing, cut.absent)
        self.proofs: list[Proof | None] = []
        self.stages: list[_Stage | Chain] = []
        self._count = count
        self._options = dataclasses.replace(options, progress=False)
        self._minimum = minimum

    def add_few_entries(self, vectors: list[ExactVector], advance: Callable[[], object]) -> None:
        limit = self._options.memory_limit
        chain = Chain(self.values, vectors, self._count, limit, minimum=self._minimum)
        self.values = chain.outputs(after_stage=advance)
        self.proofs += [None] * len(vectors)
        self.stages.append(chain)

    def add(self, vector: ExactVector) -> None:
        if isinstance(vector, SparseVector):
            vector = vector[: self._count]  # as the format defines it
        outputs = range(min(self._count, len(self.values) + len(vector) - 1))
        found = convolve(self.values, vector, outputs, self._options, minimum=self._minimum)
        is_direct = self.values.finite_count * vector.finite_count <= DIRECT_PAIRS * len(outputs)
        self.proofs.append(None if is_direct else dataclasses.replace(found.proof, c=found.values))
        self.stages.append(_Stage(found))
        self.values = found.values
