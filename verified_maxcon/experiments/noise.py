"""Section 5.3: five true values, each measured twenty times with an error of at most the noise.

The top two true values are 1 and 1 - gap. The other three are uniform on [0, 1 - gap].
"""

import itertools
from dataclasses import dataclass, field
from typing import Literal, TypeAlias

import numpy as np

from ..errors import InputError, LimitError
from ..exact import Array, to_count
from ..machine import within_memory
from .kernels import crossing, logsumexp_error, ratio_error
from .records import Record

TRUE_VALUES = 5
MEASUREMENTS = 20  # of each true value
MAX_RESOLUTION = 1000
MAX_TRIALS = 2 * 10**7  # max(resolution, 10)^2 * repetitions

#: An estimate, with a way to choose its base t.
Rule: TypeAlias = Literal["ratio", "ratio-guarded", "logsumexp", "logsumexp-all"]
RULES = {
    "ratio": "R at t = (4g/ε)^(1/g)",
    "ratio-guarded": "R at t = max(e, 4g/ε)^(1/g)",
    "logsumexp": "L at the t for N = 5, μ = 1",
    "logsumexp-all": "L at the t for N = 100, μ = 20",
}


@dataclass(frozen=True, eq=False)
class ClusterErrors(Record):
    """The result of `clusters`. Each table holds at [i, j] the case ``gaps[i]``, ``noises[j]``.

    Attributes
    ----------
    gaps : numpy.ndarray
        The distances between the top two true values.
    noises : numpy.ndarray
        The bounds on the error of a measurement.
    log_base : numpy.ndarray
        The table of log t.
    mean_error : numpy.ndarray
        The table of the estimates' mean distance from 1.
    successes : numpy.ndarray
        The table of how many estimates were nearer to 1 than the noise.
    repetitions : int
        The number of vectors that were drawn for each case.
    seed : int
        The seed of the draws.
    description : str
        The rule, in words.

    Examples
    --------
    >>> result = clusters(resolution=4, repetitions=2)
    >>> result.gaps.tolist(), result.mean_error.shape
    ([0.25, 0.5, 0.75, 1.0], (4, 4))
    """

    gaps: Array = field(repr=False)
    noises: Array = field(repr=False)
    log_base: Array = field(repr=False)
    mean_error: Array = field(repr=False)
    successes: Array = field(repr=False)
    repetitions: int
    seed: int
    description: str

    def vectors(self, i: int, j: int) -> Array:
        """Return the vectors that were drawn for one gap and one noise.

        Parameters
        ----------
        i, j : int
            The places of the gap in `gaps` and of the noise in `noises`, from 0.

        Returns
        -------
        numpy.ndarray
            A row of 100 measurements for each repetition.

        Raises
        ------
        InputError
            If there is no such place.

        Examples
        --------
        >>> clusters(resolution=4, repetitions=2).vectors(0, 3).shape
        (2, 100)
        """
        i = to_count(i, "i", 0)
        j = to_count(j, "j", 0)
        if max(i, j) >= len(self.gaps):
            raise InputError(f"i and j must be less than {len(self.gaps)}")
        return _draw(self.gaps[i], self.noises[j], self.repetitions, [self.seed, i, j])


@within_memory()
def clusters(
    rule: Rule = "ratio", *, resolution: int = 100, repetitions: int = 500, seed: int = 0
) -> ClusterErrors:
    """Measure how well L or R finds the greatest of five values under noise (section 5.3).

    The top two true values are 1 and 1 - gap. Each of the five is measured 20 times, with an error
    that is uniform between -noise and noise. A trial succeeds if the estimate from these 100
    measurements is nearer to 1 than the noise.

    Parameters
    ----------
    rule : {"ratio", "ratio-guarded", "logsumexp", "logsumexp-all"}
        "ratio" is R at the paper's t = (4 gap / noise)**(1 / gap). "ratio-guarded" raises that t to
        e**(1 / gap) where it is less, as Theorem 3.3 requires. "logsumexp" is L at the threshold of
        Theorem 3.1 for the 5 true values, and "logsumexp-all" at that for all 100 measurements.
        Every rule draws the same vectors.
    resolution : int
        The gap and the noise each take this many values, evenly spaced from 1 / resolution to 1.
    repetitions : int
        The number of trials for each gap and noise.
    seed : int
        The seed of the random draws, at least 0.

    Returns
    -------
    ClusterErrors
        The base, the mean error and the successes for each gap and noise.

    Raises
    ------
    InputError
        If an argument is not in its range.
    LimitError
        If the resolution or the number of trials exceeds a stated limit.

    Examples
    --------
    >>> clusters("ratio-guarded", resolution=2, repetitions=10).successes.tolist()
    [[10, 10], [10, 10]]
    """
    if not isinstance(rule, str) or rule not in RULES:
        raise InputError(f"rule must be one of {', '.join(RULES)}, not {rule!r}")
    resolution = to_count(resolution, "resolution")
    repetitions = to_count(repetitions, "repetitions")
    seed = to_count(seed, "seed", 0)
    if max(resolution, 10) ** 2 * repetitions > MAX_TRIALS or resolution > MAX_RESOLUTION:
        raise LimitError(
            "the limits are a resolution of 1,000 "
            "and max(resolution, 10)^2 * repetitions of 2 * 10^7"
        )

    gaps: Array = np.arange(1, resolution + 1) / resolution
    noises = gaps.copy()
    gap_table, noise_table = np.meshgrid(gaps, noises, indexing="ij")
    log_base = _log_bases(rule, gap_table, noise_table)
    mean_error = np.empty(log_base.shape)
    successes = np.empty(log_base.shape, int)
    for i, j in itertools.product(range(resolution), repeat=2):
        vectors = _draw(gaps[i], noises[j], repetitions, [seed, i, j])
        errors = np.abs(1 - _estimates(rule, vectors, log_base[i, j]))
        mean_error[i, j] = errors.mean()
        successes[i, j] = (errors < noises[j]).sum()
    return ClusterErrors(
        gaps, noises, log_base, mean_error, successes, repetitions, seed, RULES[rule]
    )


def _draw(gap: float, noise: float, repetitions: int, seed: list[int]) -> Array:
    """Return a row of measurements for each repetition."""
    generator = np.random.default_rng(seed)
    truths = np.empty((repetitions, TRUE_VALUES))
    truths[:, :-2] = generator.uniform(0, 1 - gap, (repetitions, TRUE_VALUES - 2))
    truths[:, -2] = 1 - gap
    truths[:, -1] = 1
    errors = generator.uniform(-noise, noise, (repetitions, TRUE_VALUES * MEASUREMENTS))
    return truths.repeat(MEASUREMENTS, axis=1) + errors


def _log_bases(rule: Rule, gap: Array, noise: Array) -> Array:
    """Return the log t from which a theorem promises an error below the noise, by this rule."""
    others = TRUE_VALUES - 1  # (N - mu) / mu, whether true values or measurements are counted
    if rule.startswith("ratio"):
        # Theorem 3.3: t^gap > others * gap / noise.
        gap_times_log_t = np.log(others * gap / noise)
        if rule == "ratio-guarded":
            # The theorem also asks for t^gap > e, which section 5.3 leaves out.
            gap_times_log_t = np.maximum(gap_times_log_t, 1)
        return gap_times_log_t / gap

    multiplicity = MEASUREMENTS if rule == "logsumexp-all" else 1

    def holds(u: Array) -> Array:
        # Theorem 3.1: t^noise > mu (1 + others * t^-gap).
        return u * noise > np.log(multiplicity) + np.log1p(others * np.exp(-u * gap))

    return crossing(holds, high=np.log(multiplicity * TRUE_VALUES) / noise)


def _estimates(rule: Rule, vectors: Array, u: float) -> Array:
    """Return R or L of each row, at t = e^u."""
    # Measure from the entry with the largest power of t, which is the least one if t < 1.
    dominant = vectors.max(axis=1) if u >= 0 else vectors.min(axis=1)
    gaps = dominant[:, None] - vectors
    if rule.startswith("ratio"):
        return dominant - ratio_error(gaps, u)
    return dominant + logsumexp_error(gaps, u)
