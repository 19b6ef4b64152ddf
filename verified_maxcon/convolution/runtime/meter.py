"""Count a search's modelled work, and stop it when it is over budget or no longer wanted."""

import math
import threading
from concurrent.futures import CancelledError


class OverBudget(Exception):
    """The search would cost more than another way to the same answer."""


class Meter:
    """The work that one search has done, in the modelled nanoseconds of costs.py."""

    def __init__(self, stop: threading.Event | None = None) -> None:
        self.budget = math.inf
        self.spent = 0.0
        self._stop = stop

    @property
    def left(self) -> float:
        return self.budget - self.spent

    def require(self, cost: float) -> None:
        """Give up now, if work that is about to start would exceed the budget."""
        if cost > self.left:
            raise OverBudget

    def spend(self, cost: float) -> None:
        """Charge for work, and give way to Ctrl-C, which only the main thread receives."""
        self.require(cost)
        self.spent += cost
        if self._stop is not None and self._stop.is_set():
            raise CancelledError
