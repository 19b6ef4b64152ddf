"""Count a search's modelled work, and stop it when it is over budget or no longer wanted."""

import math
import threading
from concurrent.futures import CancelledError


class OverBudget(Exception):
    """The search would cost more than another way to the same answer."""


class Meter:
    def __init__(self, stop: threading.Event | None = None) -> None:
        self.left, self._stop = math.inf, stop

    def spend(self, cost: float) -> None:
        """Charge for work that is about to start."""
        self.left -= cost
        if self.left < 0:
            raise OverBudget

    def poll(self) -> None:
        """Give way to Ctrl-C, which only the main thread receives."""
        if self._stop is not None and self._stop.is_set():
            raise CancelledError
