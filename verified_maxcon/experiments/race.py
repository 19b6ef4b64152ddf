"""Sections 5.1 and 5.2: how large t must be for L, and for R, to be near the maximum."""

import math
from dataclasses import dataclass, field
from functools import partial
from typing import Any

import numpy as np

from ..errors import InputError, LimitError
from ..exact import Array, to_count
from ..machine import within_memory
from .kernels import crossing, logsumexp_error, positive_double, ratio_error
from .records import Record

MAX_DRAWS = 10**8  # length^3 * repetitions, which is the paper's own size
MAX_LOG_BASE = 700


@dataclass(frozen=True)
class _Sampler:
    """Draws the entries below the maximum.

    They are integers under `maximum`, or reals under 1 if that is None.
    """

    maximum: int | None
    length: int
    repetitions: int
    seed: int

    def draw(self, others: int) -> Array:
        """Draw `others` lower entries for each vector, at [multiplicity - 1, repetition, :]."""
        random = np.random.default_rng([self.seed, others])
        lengths = np.arange(others + 1, self.length + 1)[:, None, None]
        shape = len(lengths), self.repetitions, others
        if self.maximum is None:
            return random.random(shape) * ((lengths - 1) / lengths)
        return random.integers(1, self.maximum, shape)


@dataclass(frozen=True, eq=False)
class Race(Record):
    """The first good t for L and for R, at [multiplicity - 1, length - 1, repetition].

    `score` is the paper's statistic, averaged over the repetitions. All are NaN where multiplicity
    > length.
    """

    logsumexp: Array = field(repr=False)
    ratio: Array = field(repr=False)
    score: Array = field(repr=False)
    description: str
    _sampler: _Sampler = field(repr=False)

    def vector(self, multiplicity: int, length: int, repetition: int = 0) -> list[Any]:
        """Return the vector that was drawn for one trial."""
        sampler = self._sampler
        multiplicity, length = to_count(multiplicity, "multiplicity"), to_count(length, "length")
        repetition = to_count(repetition, "repetition", 0)
        if not multiplicity <= length <= sampler.length or repetition >= sampler.repetitions:
            raise InputError(
                f"need multiplicity <= length <= {sampler.length}, and a repetition that was run"
            )
        others = sampler.draw(length - multiplicity)[multiplicity - 1, repetition]
        return others.tolist() + [sampler.maximum or 1.0] * multiplicity


@within_memory()
def integers(
    maximum: int = 10, *, length: int = 100, repetitions: int = 100, step: Any = None, seed: int = 0
) -> Race:
    """Race L and R to an error below 1, with the lower entries uniform on 1 .. maximum - 1.

    The first good t is the infimum over t > 1, or with `step` the first of 1 + step, 1 + 2 step,
    ...

    >>> integers(length=3, repetitions=1, step=1).logsumexp[2, 2].tolist()  # L = M + log 3 / log t
    [4.0]
    """
    maximum = to_count(maximum, "maximum", 2)
    if maximum > 10**9:
        raise LimitError("maximum is past the limit of 10^9")
    sampler = _sampler(maximum, length, repetitions, seed)
    return _race(sampler, np.ones(sampler.length), step, f"integers, M = {maximum}")


@within_memory()
def uniform(
    tolerance: Any = 1,
    *,
    length: int = 100,
    repetitions: int = 100,
    step: Any = None,
    seed: int = 0,
) -> Race:
    """Race L and R on vectors with maximum 1 and other entries uniform on [0, 1 - 1/n].

    The tolerance is a number, or the string "1/n". `step` is as for `integers`.
    """
    sampler = _sampler(None, length, repetitions, seed)
    if isinstance(tolerance, str) and tolerance == "1/n":
        return _race(sampler, 1 / np.arange(1, sampler.length + 1), step, "reals, tolerance 1/n")
    tolerance = positive_double(tolerance, "tolerance")
    return _race(
        sampler, np.full(sampler.length, tolerance), step, f"reals, tolerance {tolerance:.4g}"
    )


def _sampler(maximum: int | None, length: int, repetitions: int, seed: int) -> _Sampler:
    length, repetitions = to_count(length, "length"), to_count(repetitions, "repetitions")
    if max(length, 10) ** 3 * repetitions > MAX_DRAWS:
        raise LimitError("max(length, 10)^3 * repetitions is past the limit of 10^8")
    return _Sampler(maximum, length, repetitions, to_count(seed, "seed", 0))


def _race(sampler: _Sampler, tolerances: Array, step: Any, description: str) -> Race:
    step, size = None if step is None else positive_double(step, "step"), sampler.length
    if math.log(size) / tolerances[-1] > MAX_LOG_BASE:
        raise LimitError(
            f"t can reach length^(1/tolerance), past the limit of e^{MAX_LOG_BASE} for doubles"
        )
    bases = np.full((2, size, size, sampler.repetitions), math.nan)
    for others in range(size):
        gaps = ((sampler.maximum or 1) - sampler.draw(others)).astype(float)
        rows = np.arange(size - others)
        copies, tolerance = rows[:, None] + 1, tolerances[others:, None]
        # Lemma T8: both errors fall as u grows, and neither exceeds log(n) / u.
        high = np.broadcast_to(np.log(copies + others + 0.5) / tolerance, gaps.shape[:2])
        for table, error in zip(bases, (logsumexp_error, ratio_error), strict=True):
            table[rows, rows + others] = crossing(
                partial(_within, error, gaps, copies, tolerance), high
            )
    np.exp(bases, out=bases)
    if step is not None:
        bases = _next_on_grid(bases, step)
    score = _score(bases[0] - bases[1], always_shift=sampler.maximum is None)
    return Race(bases[0], bases[1], score, description, sampler)


def _within(error: Any, gaps: Array, copies: Array, tolerance: Array, u: Array) -> Array:
    return error(gaps, u, copies) < tolerance


def _next_on_grid(bases: Array, step: float) -> Array:
    # The error must be strictly below the tolerance, so a crossing on a grid point moves to the
    # next one.
    with np.errstate(over="ignore", invalid="ignore"):
        stepped = 1 + step * (np.floor((bases * (1 + 1e-12) - 1) / step) + 1)
    return np.where(np.isinf(stepped), bases, stepped)


def _score(leads: Array, always_shift: bool) -> Array:
    """Average log(alpha + lead) - log(alpha).

    alpha is 1, unless a pixel's worst lead is shifted to 0.
    """
    worst = np.minimum(leads.min(axis=-1, keepdims=True), 0)
    shift = worst if always_shift else np.where(worst <= -1, worst, 0)
    return (np.log1p(leads - shift) - np.log1p(-shift)).mean(axis=-1)
