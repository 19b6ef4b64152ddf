"""Sections 5.1 and 5.2: how large t must be for L, and for R, to be near the maximum.

The *first good t* of an estimate is the infimum of the t > 1 at which its error is below the
tolerance. The estimate with the smaller one wins the race.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Literal

import numpy as np

from ..aliases import Number
from ..errors import InputError, LimitError
from ..exact import Array, to_count
from ..machine import within_memory
from .kernels import crossing, logsumexp_error, positive_double, ratio_error
from .records import Record

MAX_DRAWS = 10**8  # length^3 * repetitions, which is the paper's own size
MAX_LOG_BASE = 700


@dataclass(frozen=True)
class _Sampler:
    """Draws the entries below the maximum, for vectors of every length up to `length`.

    They are integers under `maximum`, or reals under 1 if that is None.
    """

    maximum: int | None
    length: int
    repetitions: int
    seed: int

    @property
    def top(self) -> float:
        """The greatest entry of every vector."""
        return 1.0 if self.maximum is None else self.maximum

    def draw(self, others: int) -> Array:
        """Draw `others` lower entries for each vector, at [multiplicity - 1, repetition, :]."""
        generator = np.random.default_rng([self.seed, others])
        lengths = np.arange(others + 1, self.length + 1)[:, None, None]
        shape = len(lengths), self.repetitions, others
        if self.maximum is None:
            return generator.random(shape) * ((lengths - 1) / lengths)
        return generator.integers(1, self.maximum, shape)


@dataclass(frozen=True, eq=False)
class Race(Record):
    """The result of `integers` or `uniform`. Its arrays are NaN where multiplicity > length.

    Attributes
    ----------
    logsumexp : numpy.ndarray
        The first good t for L, at [multiplicity - 1, length - 1, repetition].
    ratio : numpy.ndarray
        The same for R.
    score : numpy.ndarray
        The paper's statistic, at [multiplicity - 1, length - 1]. It is the mean over the
        repetitions of log(1 + (logsumexp - ratio) / offset), where the offset is 1 or more and
        keeps the logarithm defined. A trial that R wins adds to it.
    description : str
        The kind of entry and the tolerance, in words.

    Examples
    --------
    >>> race = integers(length=4, repetitions=2)
    >>> race.description, race.ratio.shape, race.score.shape
    ('integers, M = 10', (4, 4, 2), (4, 4))
    """

    logsumexp: Array = field(repr=False)
    ratio: Array = field(repr=False)
    score: Array = field(repr=False)
    description: str
    _sampler: _Sampler = field(repr=False)

    def vector(self, multiplicity: int, length: int, repetition: int = 0) -> list[float]:
        """Return the vector that was drawn for one trial.

        Parameters
        ----------
        multiplicity : int
            How often its maximum occurs, from 1 to `length`.
        length : int
            Its length.
        repetition : int
            Which of the trials with that length and multiplicity, from 0.

        Returns
        -------
        list of int or float
            The lower entries, and then the copies of the maximum.

        Raises
        ------
        InputError
            If there was no such trial.

        Examples
        --------
        >>> integers(2, length=4, repetitions=1).vector(3, 4)
        [1, 2, 2, 2]
        """
        sampler = self._sampler
        multiplicity = to_count(multiplicity, "multiplicity")
        length = to_count(length, "length")
        repetition = to_count(repetition, "repetition", 0)
        if not multiplicity <= length <= sampler.length or repetition >= sampler.repetitions:
            raise InputError(
                f"need multiplicity <= length <= {sampler.length}, and a repetition that was run"
            )
        others = sampler.draw(length - multiplicity)[multiplicity - 1, repetition]
        return others.tolist() + [sampler.top] * multiplicity


@within_memory()
def integers(
    maximum: int = 10,
    *,
    length: int = 100,
    repetitions: int = 100,
    step: Number | None = None,
    seed: int = 0,
) -> Race:
    """Compare how soon L and R come within 1 of the maximum of random integers (section 5.1).

    Each trial draws a vector and finds the first good t for each estimate: the infimum of the t > 1
    at which its error is below 1.

    Parameters
    ----------
    maximum : int
        The greatest entry, at least 2. The others are uniform on 1 to maximum - 1.
    length : int
        Trials are run for each length n up to this, and each multiplicity of the maximum up to n.
    repetitions : int
        The number of trials for each length and multiplicity.
    step : Number, optional
        If given, t is tried only at 1 + step, 1 + 2 step, and so on.
    seed : int
        The seed of the random draws, at least 0.

    Returns
    -------
    Race
        The first good t of L and of R in every trial, and the paper's score.

    Raises
    ------
    InputError
        If an argument is not in its range.
    LimitError
        If `maximum` or the number of draws exceeds a stated limit.

    Examples
    --------
    For three equal entries, the error of L is log 3 / log t.

    >>> integers(length=3, repetitions=1, step=1).logsumexp[2, 2].tolist()
    [4.0]
    """
    maximum = to_count(maximum, "maximum", 2)
    if maximum > 10**9:
        raise LimitError("maximum is past the limit of 10^9")
    sampler = _read_sampler(maximum, length, repetitions, seed)
    return _race(sampler, np.ones(sampler.length), step, f"integers, M = {maximum}")


@within_memory()
def uniform(
    tolerance: Number | Literal["1/n"] = 1,
    *,
    length: int = 100,
    repetitions: int = 100,
    step: Number | None = None,
    seed: int = 0,
) -> Race:
    """Compare how soon L and R come near the maximum of random reals (section 5.2).

    Each trial draws a vector and finds the first good t for each estimate: the infimum of the t > 1
    at which its error is below the tolerance. A vector of length n has the maximum 1, and its other
    entries are uniform on [0, 1 - 1/n].

    Parameters
    ----------
    tolerance : Number or "1/n"
        The positive error to get under. "1/n" makes it the reciprocal of each length.
    length : int
        Trials are run for each length n up to this, and each multiplicity of the maximum up to n.
    repetitions : int
        The number of trials for each length and multiplicity.
    step : Number, optional
        If given, t is tried only at 1 + step, 1 + 2 step, and so on.
    seed : int
        The seed of the random draws, at least 0.

    Returns
    -------
    Race
        The first good t of L and of R in every trial, and the paper's score.

    Raises
    ------
    InputError
        If an argument is not in its range.
    LimitError
        If the number of draws exceeds a stated limit, or t could overflow a double.

    Examples
    --------
    For three equal entries, the error of L is log 3 / log t, and R is exact.

    >>> race = uniform("1/2", length=3, repetitions=1)
    >>> race.logsumexp[2, 2].round(6).tolist(), race.ratio[2, 2].tolist()
    ([9.0], [1.0])
    """
    sampler = _read_sampler(None, length, repetitions, seed)
    if isinstance(tolerance, str) and tolerance == "1/n":
        lengths = np.arange(1, sampler.length + 1)
        return _race(sampler, 1 / lengths, step, "reals, tolerance 1/n")
    fixed = positive_double(tolerance, "tolerance")
    return _race(sampler, np.full(sampler.length, fixed), step, f"reals, tolerance {fixed:.4g}")


def _read_sampler(maximum: int | None, length: int, repetitions: int, seed: int) -> _Sampler:
    length = to_count(length, "length")
    repetitions = to_count(repetitions, "repetitions")
    if max(length, 10) ** 3 * repetitions > MAX_DRAWS:
        raise LimitError("max(length, 10)^3 * repetitions is past the limit of 10^8")
    return _Sampler(maximum, length, repetitions, to_count(seed, "seed", 0))


def _race(sampler: _Sampler, tolerances: Array, step: Number | None, description: str) -> Race:
    """Run every trial. The tolerance for vectors of length n is tolerances[n - 1]."""
    spacing = None if step is None else positive_double(step, "step")
    longest = sampler.length
    if math.log(longest) / tolerances[-1] > MAX_LOG_BASE:
        raise LimitError(
            f"t can reach length^(1/tolerance), past the limit of e^{MAX_LOG_BASE} for doubles"
        )
    for_logsumexp = np.full((longest, longest, sampler.repetitions), math.nan)
    for_ratio = for_logsumexp.copy()
    # Vectors with the same number of lower entries fit one array, and are searched together.
    for others in range(longest):
        gaps = (sampler.top - sampler.draw(others)).astype(float)
        multiplicities = np.arange(1, longest - others + 1)
        cells = multiplicities - 1, multiplicities + others - 1
        trials = gaps, multiplicities[:, None], tolerances[others:, None]
        for_logsumexp[cells] = _first_good_bases(logsumexp_error, *trials)
        for_ratio[cells] = _first_good_bases(ratio_error, *trials)
    if spacing is not None:
        for_logsumexp = _next_on_grid(for_logsumexp, spacing)
        for_ratio = _next_on_grid(for_ratio, spacing)
    score = _score(for_logsumexp - for_ratio, always_shift=sampler.maximum is None)
    return Race(for_logsumexp, for_ratio, score, description, sampler)


def _first_good_bases(
    error: Callable[[Array, Array, Array], Array],
    gaps: Array,
    multiplicities: Array,
    tolerances: Array,
) -> Array:
    """Return the first good t for each vector, which is given by the gaps of its lower entries."""
    # Lemma T8: both errors fall as u = log t grows, and neither exceeds log(length) / u. The added
    # 0.5 puts the error at the end of the search strictly below the tolerance.
    lengths = multiplicities + gaps.shape[-1]
    high = np.broadcast_to(np.log(lengths + 0.5) / tolerances, gaps.shape[:-1])
    return np.exp(crossing(lambda u: error(gaps, u, multiplicities) < tolerances, high))


def _next_on_grid(bases: Array, step: float) -> Array:
    """Return the first of 1 + step, 1 + 2 step, ... that exceeds each base."""
    # The error must be strictly below the tolerance. So a crossing on a grid point, to within the
    # error of bisection, moves to the next point.
    with np.errstate(over="ignore", invalid="ignore"):
        steps_below = np.floor((bases * (1 + 1e-12) - 1) / step)
        stepped = 1 + step * (steps_below + 1)
    # Where the number of steps overflows, the grid is finer than the doubles.
    return np.where(np.isinf(stepped), bases, stepped)


def _score(leads: Array, always_shift: bool) -> Array:
    """Average log(offset + lead) - log(offset) over the last axis.

    A lead is the first good t of L less that of R. The offset is 1 - min(0, least lead) if
    `always_shift` is true or a logarithm would otherwise not exist, and else it is 1.
    """
    worst = np.minimum(leads.min(axis=-1, keepdims=True), 0)
    shift = worst if always_shift else np.where(worst <= -1, worst, 0)
    return (np.log1p(leads - shift) - np.log1p(-shift)).mean(axis=-1)
