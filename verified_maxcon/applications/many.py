"""The convolution of many vectors, one at a time (Lemma R11)."""

import dataclasses
import functools
import itertools
import math
import operator
from collections.abc import Callable, Iterable, Mapping, Set
from concurrent.futures import Executor
from typing import Any

from ..aliases import Sparse, Vector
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

# A stage convolves the total so far with one more vector. If it has at most this many finite pairs
# for each output, a checker recomputes it faster than it could read a proof, so it is given none.
DIRECT_PAIRS = 64
# Each output takes at least this many bytes, counting the totals before and after a stage.
OUTPUT_BYTES = 32


@dataclasses.dataclass(frozen=True)
class _Stage:
    """The convolution of the total so far with one more vector."""

    found: Convolution

    def choices(self, output: int) -> list[int]:
        """Return the index taken from the new vector, in a list as `Chain.choices` does."""
        index_in_total = int(self.found.witnesses[output])
        return [output - index_in_total]


class ManyResult(VectorResult):
    """The outputs of `maxcon_all` or `mincon_all`.

    Examples
    --------
    >>> maxcon_all([[0, 1], [0, 2], [0, 4]])
    <maxcon_all: 4 values [0, 4, 6, 7]>
    """

    def __init__(
        self, vector: ExactVector, certificate: Certificate, stages: list[_Stage | Chain]
    ) -> None:
        super().__init__(vector, certificate)
        self._stages = stages

    @within_memory()
    def choices(self, output: int) -> list[int] | None:
        """Return which entry of each vector goes into one output.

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
        LimitError
            If the memory runs out.

        Examples
        --------
        >>> maxcon_all([{0: 0, 2: 10}, {0: 0, 3: 12}]).choices(3)
        [0, 3]
        """
        # Indexing a range resolves a negative index, and raises IndexError past either end.
        remaining = range(len(self))[operator.index(output)]
        is_infinite = isinstance(self._vector[remaining], float)
        if is_infinite:
            return None
        # Undo the stages from the last. What remains is the index into the first vector.
        backwards: list[int] = []
        for stage in reversed(self._stages):
            chosen = stage.choices(remaining)
            backwards += reversed(chosen)
            remaining -= sum(chosen)
        return [remaining, *reversed(backwards)]


def maxcon_all(
    vectors: Iterable[Vector | Sparse],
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
    vectors : iterable of Vector or Sparse
        Each is a sequence of numbers, with -inf for no entry, or a mapping from index to value.
        A mapping ends at its greatest index, and stays sparse in the certificate.
    length : int, optional
        Return only this many outputs, from the first.
    memory_limit : int, optional
        Bytes of working memory. By default the limit follows the free memory.
    executor : concurrent.futures.Executor, optional
        Runs independent parts of the work.
    progress : bool, optional
        Whether to show a bar. By default long work shows one on a terminal.
    check : bool, optional
        Whether an independent checker must accept the result before it is returned. By default it
        must, unless only the plain checker applies and would be slow.

    Returns
    -------
    ManyResult
        Output k is the greatest sum of one entry from each vector, with indices that add up to k.

    Raises
    ------
    InputError
        If there is no vector, or one is empty or holds something that is not a number.
    LimitError
        If the outputs would exceed the limit on length, or do not fit in memory.
    InternalError
        If the checker rejects the result. That is a bug in this package.

    Examples
    --------
    A knapsack, in which each item is left, or taken with its weight and profit:

    >>> packed = maxcon_all([{0: 0, 1: 6}, {0: 0, 2: 10}, {0: 0, 3: 12}], length=6)
    >>> packed.values
    [0, 6, 10, 16, 18, 22]
    >>> packed.choices(5)
    [0, 2, 3]
    """
    options = Options.checked(memory_limit, executor, progress, check)
    return convolve_all(as_vectors(vectors, -math.inf), length, options, minimum=False)


def mincon_all(
    vectors: Iterable[Vector | Sparse],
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
    vectors : iterable of Vector or Sparse
        Each is a sequence of numbers, with +inf for no entry, or a mapping from index to value.
        A mapping ends at its greatest index, and stays sparse in the certificate.
    length : int, optional
        Return only this many outputs, from the first.
    memory_limit : int, optional
        Bytes of working memory. By default the limit follows the free memory.
    executor : concurrent.futures.Executor, optional
        Runs independent parts of the work.
    progress : bool, optional
        Whether to show a bar. By default long work shows one on a terminal.
    check : bool, optional
        Whether an independent checker must accept the result before it is returned. By default it
        must, unless only the plain checker applies and would be slow.

    Returns
    -------
    ManyResult
        Output k is the least sum of one entry from each vector, with indices that add up to k.

    Raises
    ------
    InputError
        If there is no vector, or one is empty or holds something that is not a number.
    LimitError
        If the outputs would exceed the limit on length, or do not fit in memory.
    InternalError
        If the checker rejects the result. That is a bug in this package.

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
        is_sparse = sparse and isinstance(vector, Mapping)
        convert = as_sparse_vector if is_sparse else as_vector
        converted.append(convert(vector, f"{name}[{number}]", absent))
    if not converted:
        raise InputError(f"{name} is empty; it needs at least one vector")
    return converted


def _count_outputs(vectors: list[ExactVector], length: int | None, options: Options) -> int:
    """Return the number of outputs, after refusing more than the limits allow."""
    count = sum(len(vector) - 1 for vector in vectors) + 1
    if length is not None:
        count = min(count, to_count(length, "length"))
    # A mapping with two keys can stand for a long vector, so small input may have many outputs.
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
        # The bar counts an item as done when the next is taken, so the first is taken at once.
        advance = functools.partial(next, iter(bar), None)
        advance()
        for has_few, run in itertools.groupby(others, _has_few_entries):
            if has_few:
                total.add_few_entries(list(run), advance)
            else:
                for vector in run:
                    total.add(vector)
                    advance()
    operation = "mincon_all" if minimum else "maxcon_all"
    claim = {"vectors": vectors, "first": 0, "c": total.values}
    certificate = Certificate(operation, claim, total.proofs)
    return ManyResult(total.values, confirm(certificate, options), total.stages)


def _has_few_entries(vector: ExactVector) -> bool:
    return vector.finite_count <= DIRECT_PAIRS


class _RunningTotal:
    """The convolution of the vectors so far, cut to `count` outputs.

    `proofs` has an item for each vector after the first. It is None where the checker is left to
    recompute that stage.
    """

    def __init__(self, first: ExactVector, count: int, options: Options, *, minimum: bool) -> None:
        self.values = first[:count]
        if isinstance(first, SparseVector):
            # If there is no other vector this becomes the result, and a result is never sparse.
            cut = self.values
            self.values = ExactVector(cut.numerators, cut.denominator, cut.missing, cut.absent)
        self.proofs: list[Proof | None] = []
        self.stages: list[_Stage | Chain] = []
        self._count = count
        self._options = dataclasses.replace(options, progress=False)
        self._minimum = minimum

    def add_few_entries(self, vectors: list[ExactVector], advance: Callable[[], object]) -> None:
        """Convolve with several vectors that have few finite entries, by trying every pair."""
        limit = self._options.memory_limit
        chain = Chain(self.values, vectors, self._count, limit, minimum=self._minimum)
        self.values = chain.outputs(after_stage=advance)
        self.proofs += [None] * len(vectors)
        self.stages.append(chain)

    def add(self, vector: ExactVector) -> None:
        """Convolve with one vector, by the solver."""
        if isinstance(vector, SparseVector):
            # docs/format.md: the proof is about a sparse vector as cut to the number of outputs.
            vector = vector[: self._count]
        outputs = range(min(self._count, len(self.values) + len(vector) - 1))
        found = convolve(self.values, vector, outputs, self._options, minimum=self._minimum)
        finite_pairs = self.values.finite_count * vector.finite_count
        if finite_pairs <= DIRECT_PAIRS * len(outputs):
            self.proofs.append(None)
        else:
            self.proofs.append(dataclasses.replace(found.proof, c=found.values))
        self.stages.append(_Stage(found))
        self.values = found.values
