"""The best sum of k consecutive entries, for each k (section 6.1 of the paper; Lemma R10)."""

import math
from collections.abc import Hashable, Iterable
from concurrent.futures import Executor
from fractions import Fraction
from functools import cached_property
from typing import Any, Literal

import numpy as np

from ..convolution import Convolution, Options, convolve
from ..errors import InputError
from ..exact import (
    Array,
    Exact,
    ExactVector,
    as_finite_vector,
    brief,
    entries_and_gaps,
    entries_of,
    require_room,
    to_count,
)
from ..exact.vectors import SAFE, magnitude
from ..machine import within_memory
from ..prooflog import Certificate
from ..results import VectorResult, optional_indices
from ..verification import confirm

Gaps = Literal["avoid", "zero"]


class SubsumsResult(VectorResult):
    """`values[i]` is the best sum of `lengths[i]` consecutive entries.

    Unless lengths were chosen they are 1, 2, ..., so that `values[k - 1]` belongs to length k.
    """

    def __init__(
        self,
        sums: ExactVector,
        certificate: Certificate,
        found: Convolution | None,
        shortest: int,
        chosen: Array | None,
    ) -> None:
        """`sums` are those of every length from `shortest` on, and `found` has the finite ones."""
        self._found = found
        self._shortest = shortest
        self._chosen = chosen
        if chosen is not None:
            places = chosen - shortest
            missing = None if sums.missing is None else sums.missing[places]
            sums = ExactVector(sums.numerators[places], sums.denominator, missing, sums.absent)
        super().__init__(sums, certificate)

    def _view(self) -> Hashable:
        return tuple(self.lengths)

    @cached_property
    def lengths(self) -> list[int]:
        """The number of entries in the window of each value."""
        return list(range(1, len(self) + 1)) if self._chosen is None else self._chosen.tolist()

    @cached_property
    def starts(self) -> list[int | None]:
        """Where a best window of each length begins, from 0, or None if there is no window."""
        found = np.empty(0, np.int64) if self._found is None else self._found.witnesses[::-1]
        places = np.arange(len(self)) if self._chosen is None else self._chosen - self._shortest
        starts = np.full(len(self), -1)
        has_window = places < len(found)
        starts[has_window] = found[places[has_window]]
        return optional_indices(starts)

    @cached_property
    def means(self) -> list[Exact]:
        """Each value divided by its length, as a `Fraction`. An infinity stays as it is."""
        return [
            value if isinstance(value, float) else Fraction(value, length)
            for value, length in zip(self.values, self.lengths, strict=True)
        ]


def max_subsums(
    series: Iterable[Any],
    gaps: Gaps | None = None,
    lengths: Iterable[int] | None = None,
    *,
    memory_limit: int | None = None,
    executor: Executor | None = None,
    progress: bool | None = None,
    check: bool | None = None,
) -> SubsumsResult:
    """Return the greatest sum of k consecutive entries for each k, exactly, with a certificate.

    Parameters
    ----------
    series
        Finite numbers. None, NaN, `pandas.NA` and a masked entry are gaps.
    gaps
        "avoid" takes only windows with no gap, and gives -inf to a length that has none. "zero"
        counts a gap as 0. By default a gap is refused.
    lengths
        The lengths of the windows, in any order. By default they are all from 1 to that of the
        series. The work and the certificate cover every length between the least and the greatest.
    memory_limit, executor, progress, check
        As for `maxcon`.

    Returns
    -------
    SubsumsResult
        With `values`, `starts`, `lengths`, `means`, `certificate` and `checked`.

    Raises
    ------
    InputError
        If an entry is not a finite number or an allowed gap, or a length does not fit the series.
    LimitError
        If the series or its numbers are too large, or the memory runs out.

    Examples
    --------
    >>> result = max_subsums([9, 1, 1, 10])
    >>> result.values, result.starts
    ([10, 11, 12, 21], [3, 2, 1, 0])
    >>> result = max_subsums([9, None, 1, 10], gaps="avoid", lengths=[2, 3])
    >>> result.values, result.starts, result.means
    ([11, -inf], [2, None], [Fraction(11, 2), -inf])
    """
    options = Options.checked(memory_limit, executor, progress, check)
    vector = _as_series(series, gaps, options.memory_limit)
    return subsums(vector, options, minimum=False, gaps=gaps, lengths=lengths)


def min_subsums(
    series: Iterable[Any],
    gaps: Gaps | None = None,
    lengths: Iterable[int] | None = None,
    *,
    memory_limit: int | None = None,
    executor: Executor | None = None,
    progress: bool | None = None,
    check: bool | None = None,
) -> SubsumsResult:
    """Return the least sum of k consecutive entries for each k, exactly, with a certificate.

    The arguments, the result and the errors are those of `max_subsums`, except that a length with
    no window gets +inf.

    Examples
    --------
    >>> min_subsums([9, None, 1, 10], gaps="zero").values
    [0, 1, 10, 20]
    """
    options = Options.checked(memory_limit, executor, progress, check)
    vector = _as_series(series, gaps, options.memory_limit)
    return subsums(vector, options, minimum=True, gaps=gaps, lengths=lengths)


@within_memory()
def _as_series(series: Iterable[Any], gaps: Gaps | None, limit: int | None) -> ExactVector:
    """Convert a user's series to a vector that has a missing entry at each gap."""
    if gaps is None:
        remedy = 'pass gaps="avoid" to take only windows without a gap, or gaps="zero"'
        return as_finite_vector(series, "series", remedy=remedy)
    if not isinstance(gaps, str) or gaps not in ("avoid", "zero"):
        raise InputError(f'gaps must be "avoid", "zero" or None, not {gaps!r}')
    entries, is_gap = entries_and_gaps(series, "series")
    finite = as_finite_vector(entries, "series")
    if is_gap is None:
        return finite
    require_room([finite], 0, limit, as_integers=True)
    return ExactVector(finite.numerators, finite.denominator, is_gap)


def _as_lengths(lengths: Iterable[int], count: int) -> Array:
    entries = entries_of(lengths, "lengths")
    chosen = [to_count(entry, f"lengths[{index}]") for index, entry in enumerate(entries)]
    if max(chosen) > count:
        raise InputError(
            f"the length {brief(max(chosen))} is more than the {count:,} entries of the series"
        )
    return np.array(chosen, np.int64)


@within_memory()
def subsums(
    series: ExactVector,
    options: Options,
    *,
    minimum: bool,
    gaps: Gaps | None = None,
    lengths: Iterable[int] | None = None,
) -> SubsumsResult:
    """Find the best windows of a series whose missing entries are gaps."""
    count = len(series)
    series = series.with_absent(math.inf if minimum else -math.inf)
    chosen = None if lengths is None else _as_lengths(lengths, count)
    shortest = 1 if chosen is None else int(chosen.min())
    longest = count if chosen is None else int(chosen.max())
    require_room([series, series], count, options.memory_limit, as_integers=True)
    treatment = gaps or "avoid"  # without a gap, the two treatments agree
    filled, longest_run = _fill_gaps(series, treatment, minimum=minimum)

    found = None
    if shortest <= longest_run:
        prefix = prefix_sums(filled)
        a = ExactVector(-prefix[:-1], series.denominator, absent=series.absent)
        b = ExactVector(prefix[:0:-1], series.denominator, absent=series.absent)
        # Lemma R10: output n - k pairs each prefix with the one that is k entries longer.
        outputs = range(count - min(longest, longest_run), count - shortest + 1)
        found = convolve(a, b, outputs, options, minimum=minimum)
    sums = _padded(found, longest - shortest + 1, series)

    extreme = "min" if minimum else "max"
    proofs = [] if found is None else [found.proof]
    if series.missing is None and (shortest, longest) == (1, count):
        certificate = Certificate(f"{extreme}_subsums", {"series": series, "c": sums}, proofs)
    else:
        claim = {"series": series, "gaps": treatment, "shortest": shortest, "c": sums}
        certificate = Certificate(f"{extreme}_window_sums", claim, proofs)
    return SubsumsResult(sums, confirm(certificate, options), found, shortest, chosen)


def _fill_gaps(series: ExactVector, gaps: Gaps, *, minimum: bool) -> tuple[Array, int]:
    """Return the numerators with the gaps filled, and the greatest length that has a window."""
    if series.missing is None or gaps == "zero":
        return series.numerators, len(series)
    edges = np.flatnonzero(np.concatenate(([True], series.missing, [True])))
    longest_run = int(np.diff(edges).max()) - 1
    # Lemma R10: with more than the sum of all sizes against it, a window that has a gap loses to
    # every window that has none.
    penalty = 1 + int(prefix_sums(np.abs(series.numerators))[-1])
    filled = series.numerators.astype(np.int64 if penalty < SAFE else object)
    filled[series.missing] = penalty if minimum else -penalty
    return filled, longest_run


def prefix_sums(integers: Array) -> Array:
    """Return the sums of the first 0, 1, ..., n integers, in a type that cannot wrap."""
    fits = magnitude(integers) * len(integers) < SAFE
    sums = np.zeros(len(integers) + 1, np.int64 if fits else object)
    sums[1:] = np.cumsum(integers, dtype=sums.dtype)
    return sums


def _padded(found: Convolution | None, count: int, series: ExactVector) -> ExactVector:
    """Return `count` sums by increasing length: those that were found, and then missing ones."""
    if found is None:
        return ExactVector(np.zeros(count, np.int64), 1, np.ones(count, bool), series.absent)
    finite = found.values[::-1]
    if len(finite) == count:
        return finite
    numerators = np.zeros(count, finite.numerators.dtype)
    numerators[: len(finite)] = finite.numerators
    missing = np.arange(count) >= len(finite)
    return ExactVector(numerators, finite.denominator, missing, series.absent)
