"""Run the parts of a problem here, on threads or on the user's executor, and show progress."""

import collections
import contextlib
import itertools
import threading
from collections.abc import Callable, Generator, Iterator, Sequence
from concurrent.futures import Executor, Future, ThreadPoolExecutor

from ...errors import MaxconError
from ...progress import progress_bar
from ..options import Options
from ..problem import Part, Problem, Solution, TooManyTies
from .costs import Tuning
from .meter import Meter

Rule = Callable[[Problem, Tuning, Meter], Solution | None]
Solutions = Generator[Solution | None, None, None]

MOST_PENDING = 256  # tasks handed to an executor at once


class Workers:
    """Applies one rule to many parts, in whichever place the options and the cost call for."""

    def __init__(self, options: Options, tuning: Tuning, threads: int) -> None:
        self.options = options
        self.tuning = tuning
        self.threads = threads

    def run(
        self, rule: Rule, parts: Sequence[Part], cost: float, *, threaded: bool = True
    ) -> Generator[tuple[Part, Solution | None], None, None]:
        """Yield each part with its solution, in order, so that the log never depends on timing."""
        solutions: Solutions
        repays_threads = threaded and len(parts) > 1 and cost > self.tuning.thread_cost
        if self.options.executor is not None:
            solutions = self._remotely(self.options.executor, rule, parts)
        elif repays_threads and self.threads > 1:
            solutions = self._on_threads(rule, parts)
        else:
            solutions = (rule(part.problem, self.tuning, Meter()) for part in parts)
        shown = self.options.progress
        if shown is None and cost <= self.tuning.progress_cost:
            shown = False
        # Closing the generator stops the work that is still running, if the caller leaves early.
        with (
            contextlib.closing(solutions),
            progress_bar(solutions, len(parts), shown, "block") as counted,
        ):
            yield from zip(parts, counted, strict=True)

    def _on_threads(self, rule: Rule, parts: Sequence[Part]) -> Solutions:
        stop = threading.Event()
        with ThreadPoolExecutor(self.threads, "maxcon") as pool:
            try:
                yield from _in_order(
                    pool.submit(rule, part.problem, self.tuning, Meter(stop=stop)) for part in parts
                )
            finally:
                stop.set()

    def _remotely(self, executor: Executor, rule: Rule, parts: Sequence[Part]) -> Solutions:
        # Threads can be told to stop. An event cannot be sent to another process.
        stop = threading.Event()
        shared = stop if type(executor) is ThreadPoolExecutor else None
        try:
            yield from _in_order(
                executor.submit(rule, part.problem, self.tuning, Meter(stop=shared))
                for part in parts
            )
        except (MaxconError, MemoryError, TooManyTies):
            raise
        except Exception as error:
            raise MaxconError(
                f"the executor did not finish a block, so there is no result: {error!r}"
            ) from error
        finally:
            stop.set()


def _in_order(futures: Iterator[Future[Solution | None]]) -> Iterator[Solution | None]:
    """Yield each result in turn, with at most `MOST_PENDING` tasks submitted at a time."""
    pending: collections.deque[Future[Solution | None]] = collections.deque()
    try:
        while True:
            pending.extend(itertools.islice(futures, MOST_PENDING - len(pending)))
            if not pending:
                return
            yield pending[0].result()
            pending.popleft()
    finally:
        for future in pending:
            future.cancel()
