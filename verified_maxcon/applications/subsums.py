"""The best sum of k consecutive entries, for each k (section 6.1 of the paper; Lemma R10)."""

import math
from collections.abc import Hashable, Iterable
from concurrent.futures import Executor
from fractions import Fraction
from functools import cached_property
from typing import Literal

import numpy as np

from ..aliases import Number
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
    """The outputs of `max_subsums` or `min_subsums`.

    `values[i]` is the best sum of `lengths[i]` consecutive entries. Unless lengths were chosen they
    are 1, 2, ..., so that `values[k - 1]` belongs to length k.

    Examples
    --------
    >>> max_subsums([9, 1, 1, 10])
    <max_subsums: 4 values [10, 11, 12, 21]>
    """

    def __init__(
        self,
        sums: ExactVector,
        certificate: Certificate,
        found: Convolution | None,
        shortest: int,
        chosen: Array | None,
    ) -> None:
        # `sums` has every length from `shortest` on, of which the user asked for those in `chosen`.
        # `found` has the finite sums, longest first, and is None if there are none.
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
    @within_memory()
    def lengths(self) -> list[int]:
        """The number of entries in the window of each value.

        Examples
        --------
        >>> max_subsums([9, 1, 1, 10]).lengths
        [1, 2, 3, 4]
        """
        if self._chosen is None:
            return list(range(1, len(self) + 1))
        return self._chosen.tolist()

    @cached_property
    @within_memory()
    def starts(self) -> list[int | None]:
        """Where a best window of each length begins, from 0, or None if there is no window.

        Examples
        --------
        >>> max_subsums([9, None, 1, 10], gaps="avoid", lengths=[2, 3]).starts
        [2, None]
        """
        if self._found is None:
            return [None] * len(self)
        # Lemma R10: the witness of a sum is the index at which its window begins.
        witnesses = self._found.witnesses[::-1]
        places = np.arange(len(self)) if self._chosen is None else self._chosen - self._shortest
        has_window = places < len(witnesses)
        starts = np.full(len(self), -1)
        starts[has_window] = witnesses[places[has_window]]
        return optional_indices(starts)

    @cached_property
    @within_memory()
    def means(self) -> list[Exact]:
        """Each value divided by its length, as a `Fraction`. An infinity stays as it is.

        Examples
        --------
        >>> max_subsums([9, None, 1, 10], gaps="avoid", lengths=[2, 3]).means
        [Fraction(11, 2), -inf]
        """
        return [
            value if isinstance(value, float) else Fraction(value, length)
            for value, length in zip(self.values, self.lengths, strict=True)
        ]


def max_subsums(
    series: Iterable[Number | None],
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
    series : iterable of Number or None
        Finite numbers. None, NaN, `pandas.NA` and a masked entry are gaps.
    gaps : {"avoid", "zero"}, optional
        "avoid" takes only windows with no gap, and gives -inf to a length that has no such window.
        "zero" counts a gap as 0. By default a gap is refused.
    lengths : iterable of int, optional
        The lengths of the windows, in any order. By default they are all from 1 to that of the
        series. The work and the certificate cover every length between the least and the greatest.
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
    SubsumsResult
        The `values`, their `starts`, `lengths` and `means`, the `certificate`, and whether it was
        `checked`.

    Raises
    ------
    InputError
        If an entry is not a finite number or an allowed gap, or a length does not fit the series.
    LimitError
        If the series or its numbers are too large, or the memory runs out.
    InternalError
        If the checker rejects the result. That is a bug in this package.

    Examples
    --------
    >>> result = max_subsums([9, 1, 1, 10])
    >>> result.values
    [10, 11, 12, 21]
    >>> result.starts
    [3, 2, 1, 0]
    >>> max_subsums([9, None, 1, 10], gaps="avoid", lengths=[2, 3]).values
    [11, -inf]
    """
    options = Options.checked(memory_limit, executor, progress, check)
    vector = _as_series(series, gaps, options.memory_limit)
    return subsums(vector, options, minimum=False, gaps=gaps, lengths=lengths)


def min_subsums(
    series: Iterable[Number | None],
    gaps: Gaps | None = None,
    lengths: Iterable[int] | None = None,
    *,
    memory_limit: int | None = None,
    executor: Executor | None = None,
    progress: bool | None = None,
    check: bool | None = None,
) -> SubsumsResult:
    """Return the least sum of k consecutive entries for each k, exactly, with a certificate.

    Parameters
    ----------
    series : iterable of Number or None
        Finite numbers. None, NaN, `pandas.NA` and a masked entry are gaps.
    gaps : {"avoid", "zero"}, optional
        "avoid" takes only windows with no gap, and gives +inf to a length that has no such window.
        "zero" counts a gap as 0. By default a gap is refused.
    lengths : iterable of int, optional
        The lengths of the windows, in any order. By default they are all from 1 to that of the
        series. The work and the certificate cover every length between the least and the greatest.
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
    SubsumsResult
        The `values`, their `starts`, `lengths` and `means`, the `certificate`, and whether it was
        `checked`.

    Raises
    ------
    InputError
        If an entry is not a finite number or an allowed gap, or a length does not fit the series.
    LimitError
        If the series or its numbers are too large, or the memory runs out.
    InternalError
        If the checker rejects the result. That is a bug in this package.

    Examples
    --------
    >>> min_subsums([9, None, 1, 10], gaps="zero").values
    [0, 1, 10, 20]
    """
    options = Options.checked(memory_limit, executor, progress, check)
    vector = _as_series(series, gaps, options.memory_limit)
    return subsums(vector, options, minimum=True, gaps=gaps, lengths=lengths)


@within_memory()
def _as_series(
    series: Iterable[Number | None], gaps: Gaps | None, limit: int | None
) -> ExactVector:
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
    """Convert the lengths that a user chose, for a series of `count` entries."""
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
    if lengths is None:
        chosen = None
        shortest = 1
        longest = count
    else:
        chosen = _as_lengths(lengths, count)
        shortest = int(chosen.min())
        longest = int(chosen.max())
    require_room([series, series], count, options.memory_limit, as_integers=True)
    treatment = gaps or "avoid"  # `gaps` is None only for a series with no gap, where either does
    filled, longest_run = _fill_gaps(series, treatment, minimum=minimum)

    found = None
    if shortest <= longest_run:
        prefix = prefix_sums(filled)
        a = ExactVector(-prefix[:-1], series.denominator, absent=series.absent)
        b = ExactVector(prefix[:0:-1], series.denominator, absent=series.absent)
        # Lemma R10: output n - k pairs each prefix with the one that is k entries longer.
        longest_window = min(longest, longest_run)
        outputs = range(count - longest_window, count - shortest + 1)
        found = convolve(a, b, outputs, options, minimum=minimum)
    sums = _padded(found, longest - shortest + 1, series)

    extreme = "min" if minimum else "max"
    proofs = [] if found is None else [found.proof]
    has_every_length = shortest == 1 and longest == count
    if series.missing is None and has_every_length:
        # This claim is in version 1 of the format, which older checkers read.
        certificate = Certificate(f"{extreme}_subsums", {"series": series, "c": sums}, proofs)
    else:
        claim = {"series": series, "gaps": treatment, "shortest": shortest, "c": sums}
        certificate = Certificate(f"{extreme}_window_sums", claim, proofs)
    return SubsumsResult(sums, confirm(certificate, options), found, shortest, chosen)


def _fill_gaps(series: ExactVector, gaps: Gaps, *, minimum: bool) -> tuple[Array, int]:
    """Return the numerators with the gaps filled, and the greatest length that has a window."""
    if series.missing is None or gaps == "zero":
        return series.numerators, len(series)
    # With a gap added at each end, every run of entries lies between two gaps.
    gap_places = np.flatnonzero(np.concatenate(([True], series.missing, [True])))
    longest_run = int(np.diff(gap_places).max()) - 1
    # Lemma R10: if penalty > sum(|entry|), every window with a gap loses to every one without.
    penalty = 1 + int(prefix_sums(np.abs(series.numerators))[-1])
    filled = series.numerators.astype(np.int64 if penalty < SAFE else object)
    filled[series.missing] = penalty if minimum else -penalty
    return filled, longest_run


def prefix_sums(integers: Array) -> Array:
    """Return the sums of the first 0, 1, ..., n integers, in a type that cannot overflow."""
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
