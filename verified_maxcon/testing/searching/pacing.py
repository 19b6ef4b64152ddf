"""Keep an audit within its time budget, by leaving out the cases that would not fit."""

import math
import time
from typing import NamedTuple

from ...errors import InputError
from ...exact import to_rational

_MOST_SECONDS = 10**9  # about 30 years; much more would overflow the system's timeouts


def to_seconds(value: object, name: str) -> float:
    """Read the user's number of seconds. None means no limit."""
    if value is None or value == math.inf:
        return math.inf
    seconds = to_rational(value, name)
    if seconds <= 0:
        raise InputError(f"{name} must be a positive number of seconds")
    return float(min(seconds, _MOST_SECONDS))


def share_by_stage(number: int, stage_count: int) -> float:
    """Return the share of the budget that may be gone when this stage ends, counting from 1.

    Each stage leaves time for the later ones, so that even a slow implementation meets them.
    """
    return 0.2 + 0.8 * number / stage_count


class _Timing(NamedTuple):
    seconds: float
    n: int
    m: int


class Pace:
    """The time that has passed, and the longest that a case of each rough size has taken."""

    def __init__(self, budget: float) -> None:
        self._budget = budget
        self._start = time.monotonic()
        self._slowest: dict[tuple[int, int], _Timing] = {}

    def record(self, n: int, m: int, seconds: float) -> None:
        """Note the time of a case whose inputs have n and m entries."""
        timing = _Timing(seconds, n, m)
        rough_size = (n.bit_length(), m.bit_length())
        self._slowest[rough_size] = max(timing, self._slowest.get(rough_size, timing))

    def predict(self, n: int, m: int) -> float:
        """Estimate a case's seconds, supposing that they grow no faster than n * m."""
        estimates = (
            known.seconds * max(1, n / known.n) * max(1, m / known.m)
            for known in self._slowest.values()
        )
        return min(estimates, default=0.0)

    def allows(self, n: int, m: int, share: float = 1) -> bool:
        """Tell whether a case should end before this share of the budget is gone."""
        elapsed = time.monotonic() - self._start
        return elapsed + self.predict(n, m) <= share * self._budget

    def restart(self) -> None:
        """Grant the whole budget again, for shrinking."""
        self._start = time.monotonic()
