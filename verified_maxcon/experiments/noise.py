"""Section 5.3: five true values, each measured twenty times with an error of at most epsilon."""

from dataclasses import dataclass, field
from typing import Any

import numpy as np

from ..errors import InputError, LimitError
from ..exact import Array, to_count
from ..machine import within_memory
from .kernels import crossing, logsumexp_error, ratio_error
from .records import Record

VALUES, MEASUREMENTS = 5, 20
MAX_TRIALS = 2 * 10**7  # max(resolution, 10)^2 * repetitions
RULES = {
    "ratio": "R at t = (4g/ε)^(1/g)",
    "ratio-guarded": "R at t = max(e, 4g/ε)^(1/g)",
    "logsumexp": "L at the t for N = 5, μ = 1",
    "logsumexp-all": "L at the t for N = 100, μ = 20",
}


@dataclass(frozen=True, eq=False)
class ClusterErrors(Record):
    """Tables at [i, j], for the gap `gaps[i]` and the noise `noises[j]`.

    They hold log t, the mean of |1 - estimate|, and how many repetitions had an error below the
    noise.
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
        """Return the vectors that were drawn for one pixel, one in each row."""
        i, j = to_count(i, "i", 0), to_count(j, "j", 0)
        if max(i, j) >= len(self.gaps):
            raise InputError(f"i and j must be less than {len(self.gaps)}")
        return _draw(self.gaps[i], self.noises[j], self.repetitions, [self.seed, i, j])


def _draw(gap: float, noise: float, repetitions: int, seed: list[int]) -> Array:
    random = np.random.default_rng(seed)
    truths = np.empty((repetitions, VALUES))
    truths[:, :-2], truths[:, -2:] = (
        random.uniform(0, 1 - gap, (repetitions, VALUES - 2)),
        (1 - gap, 1),
    )
    return truths.repeat(MEASUREMENTS, axis=1) + random.uniform(
        -noise, noise, (repetitions, VALUES * MEASUREMENTS)
    )


def _log_bases(rule: str, gap: Array, noise: Array) -> Array:
    if rule.startswith("ratio"):
        # Theorem 3.3. Its other condition, t > e^(1/g), is the one that Section 5.3 leaves out.
        scaled = np.log((VALUES - 1) * gap / noise)
        return (np.maximum(scaled, 1) if rule == "ratio-guarded" else scaled) / gap
    # Theorem 3.1, divided by t^g: t^epsilon > mu + (N - mu) t^-g.
    copies = MEASUREMENTS if rule == "logsumexp-all" else 1
    return crossing(
        lambda u: u * noise > np.log(copies) + np.log1p((VALUES - 1) * np.exp(-u * gap)),
        np.log(copies * VALUES) / noise,
    )


def _estimates(rule: str, vectors: Array, u: float) -> Array:
    # Measure from the entry with the largest power of t, which is the least one if t < 1.
    top = vectors.max(axis=1) if u >= 0 else vectors.min(axis=1)
    gaps = top[:, None] - vectors
    return (
        top - ratio_error(gaps, u) if rule.startswith("ratio") else top + logsumexp_error(gaps, u)
    )


@within_memory()
def clusters(
    rule: str = "ratio", *, resolution: int = 100, repetitions: int = 500, seed: int = 0
) -> ClusterErrors:
    """Estimate the top true value, 1, for each gap and each noise.

    Both run through 1/resolution, 2/resolution, ..., 1.

    The rule is "ratio", "ratio-guarded", "logsumexp" or "logsumexp-all". They all draw the same
    vectors.
    """
    if not isinstance(rule, str) or rule not in RULES:
        raise InputError(f"rule must be one of {', '.join(RULES)}, not {rule!r}")
    resolution, repetitions = (
        to_count(resolution, "resolution"),
        to_count(repetitions, "repetitions"),
    )
    seed = to_count(seed, "seed", 0)
    if max(resolution, 10) ** 2 * repetitions > MAX_TRIALS or resolution > 1000:
        raise LimitError(
            "the limits are a resolution of 1,000 "
            "and max(resolution, 10)^2 * repetitions of 2 * 10^7"
        )
    grid: Any = np.arange(1, resolution + 1) / resolution
    log_base: Any = _log_bases(rule, *np.meshgrid(grid, grid, indexing="ij"))
    mean_error, successes = np.empty(log_base.shape), np.empty(log_base.shape, int)
    for i, j in np.ndindex(log_base.shape):
        errors = np.abs(
            1 - _estimates(rule, _draw(grid[i], grid[j], repetitions, [seed, i, j]), log_base[i, j])
        )
        mean_error[i, j], successes[i, j] = errors.mean(), (errors < grid[j]).sum()
    return ClusterErrors(
        grid, grid.copy(), log_base, mean_error, successes, repetitions, seed, RULES[rule]
    )
