"""The best sum of k consecutive entries, for every k (section 6.1 of the paper; Lemma R10)."""

import math
from collections.abc import Iterable
from concurrent.futures import Executor
from functools import cached_property
from typing import Any

import numpy as np

from ..convolution import Convolution, Options, convolve
from ..exact import Array, ExactVector, as_finite_vector
from ..exact.vectors import SAFE, magnitude
from ..machine import within_memory
from ..prooflog import Certificate
from ..results import VectorResult
from ..verification import confirm


class SubsumsResult(VectorResult):
    """values[k - 1] is the best sum of k consecutive entries."""

    def __init__(self, found: Convolution, certificate: Certificate) -> None:
        super().__init__(found.values[::-1], certificate)
        self._found = found

    @cached_property
    def starts(self) -> list[int]:
        """starts[k - 1] is where a best window of k entries begins, from 0."""
        return self._found.witnesses[::-1].tolist()


def max_subsums(
    series: Iterable[Any],
    *,
    memory_limit: int | None = None,
    executor: Executor | None = None,
    progress: bool | None = None,
    check: bool | None = None,
) -> SubsumsResult:
    """Return the greatest sum of k consecutive entries for each k, exactly, with a certificate.

    >>> result = max_subsums([9, 1, 1, 10])
    >>> result.values, result.starts
    ([10, 11, 12, 21], [3, 2, 1, 0])
    """
    return subsums(
        as_finite_vector(series, "series"),
        Options.checked(memory_limit, executor, progress, check),
        minimum=False,
    )


def min_subsums(
    series: Iterable[Any],
    *,
    memory_limit: int | None = None,
    executor: Executor | None = None,
    progress: bool | None = None,
    check: bool | None = None,
) -> SubsumsResult:
    """Return the least sum of k consecutive entries for each k, exactly, with a certificate."""
    return subsums(
        as_finite_vector(series, "series"),
        Options.checked(memory_limit, executor, progress, check),
        minimum=True,
    )


def prefix_sums(integers: Array) -> Array:
    """Return the sums of the first 0, 1, ..., n integers, in a type that cannot wrap."""
    fits = magnitude(integers) * len(integers) < SAFE
    sums = np.zeros(len(integers) + 1, np.int64 if fits else object)
    sums[1:] = np.cumsum(integers, dtype=sums.dtype)
    return sums


def subsums(series: ExactVector, options: Options, *, minimum: bool) -> SubsumsResult:
    with within_memory():
        absent = math.inf if minimum else -math.inf
        prefix = prefix_sums(series.numerators)
        a, b = (
            ExactVector(part, series.denominator, absent=absent)
            for part in (-prefix[:-1], prefix[:0:-1])
        )
    # Output n - k pairs each prefix with the one that is k entries longer.
    found = convolve(a, b, range(len(series)), options, minimum=minimum)
    claim = {"series": series, "c": found.values[::-1]}
    return SubsumsResult(
        found,
        confirm(
            Certificate("min_subsums" if minimum else "max_subsums", claim, [found.proof]), options
        ),
    )
