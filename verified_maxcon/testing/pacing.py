"""Keep an audit within its time budget, by leaving out the cases that would not fit."""

import math
import time
from typing import Any

from ..errors import InputError
from ..exact import to_rational


def to_seconds(value: Any, name: str) -> float:
    if value is None or value == math.inf:
        return math.inf
    if (seconds := to_rational(value, name)) <= 0:
        raise InputError(f"{name} must be a positive number of seconds")
    return float(min(seconds, 10**9))


class Pace:
    """The time that has passed, and the longest that a case of each rough size has taken."""

    def __init__(self, budget: float) -> None:
        self.budget, self.start = budget, time.monotonic()
        self._slowest: dict[tuple[int, int], tuple[float, int, int]] = {}

    def record(self, n: int, m: int, seconds: float) -> None:
        key = n.bit_length(), m.bit_length()
        self._slowest[key] = max(self._slowest.get(key, (0.0, n, m)), (seconds, n, m))

    def foresee(self, n: int, m: int) -> float:
        """Estimate a case's seconds, supposing that they grow no faster than n * m."""
        estimates = (
            seconds * max(1, n / p) * max(1, m / q) for seconds, p, q in self._slowest.values()
        )
        return min(estimates, default=0.0)

    def allows(self, n: int, m: int, share: float) -> bool:
        """Tell whether a case should end before this share of the budget is gone."""
        return time.monotonic() - self.start + self.foresee(n, m) <= share * self.budget

    def restart(self) -> None:
        self.start = time.monotonic()
