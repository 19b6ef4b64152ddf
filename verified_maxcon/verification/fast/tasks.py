"""Run the independent parts of a check here, on threads or on an executor, and show progress."""

import contextlib
import contextvars
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import FIRST_COMPLETED, Executor, Future, ThreadPoolExecutor, wait
from dataclasses import dataclass
from typing import Any

from ... import checker
from ...errors import MaxconError
from ...machine import address_space, cores
from ...progress import progress_bar
from .loops import compiled

Task = Callable[[], Any]

NANOSECONDS_PER_UNIT = 10**9 // checker.UNITS_PER_SECOND  # of the plain checker's work
NO_LIMIT = 2**62
THREAD_ADDRESS_SPACE = 2**28  # that the C library reserves for a thread's stack and heap


@dataclass(frozen=True)
class Resources:
    """Where and within what a check runs. The fields are keywords of `maxcon`."""

    memory_limit: int | None = None
    executor: Executor | None = None
    progress: bool | None = None


@contextlib.contextmanager
def compiled_meter() -> Iterator[Any]:
    """Yield a meter for the compiled loops, which draws on the active limit on work, if any."""
    active = checker.METER.get()
    left = NO_LIMIT if active is None else (active.limit - active.spent) * NANOSECONDS_PER_UNIT
    meter = compiled.Meter(int(min(left, NO_LIMIT)))
    try:
        yield meter
    except compiled.Stopped:
        # The meter is past what was left, so this raises the plain checker's own refusal.
        checker.spend(meter.spent // NANOSECONDS_PER_UNIT + 1)
        raise
    finally:
        meter.stop()  # After an error or Ctrl-C, this ends the tasks that are still running.
    checker.spend(meter.spent // NANOSECONDS_PER_UNIT)


def thread_count() -> int:
    """Return the threads that this process has cores and address space for. It may be 0."""
    room = address_space()
    return cores() if room is None else min(cores(), room // (4 * THREAD_ADDRESS_SPACE))


def run_here(tasks: Iterable[Task]) -> Iterator[Any]:
    """Yield the result of each task."""
    return (task() for task in tasks)


def run_on_threads(tasks: Iterable[Task], threads: int, pool: Executor | None) -> Iterator[Any]:
    """Yield the results as they come. This thread only waits, so that it can take Ctrl-C."""
    own_pool = pool is None
    if pool is None:
        pool = ThreadPoolExecutor(threads, "maxcon-check")
    try:
        # The copy of the context carries the limit on work to the other thread.
        futures = (pool.submit(contextvars.copy_context().run, task) for task in tasks)
        yield from _as_completed(futures, threads + 1)
    finally:
        if own_pool:
            pool.shutdown(wait=False, cancel_futures=True)


def run_remotely(tasks: list[Task], executor: Executor) -> Iterator[Any]:
    """Yield the results of tasks that can be pickled, as they come."""
    try:
        yield from _as_completed((executor.submit(task) for task in tasks), len(tasks))
    except (MaxconError, MemoryError, checker.Refusal):
        raise
    except Exception as error:
        raise MaxconError(
            f"the executor did not finish the check, so there is no result: {error!r}"
        ) from error


def _as_completed(futures: Iterator[Future[Any]], most_pending: int) -> Iterator[Any]:
    """Yield every result. A future is drawn only when there is room, since a task holds memory."""
    pending: set[Future[Any]] = set()
    try:
        for future in futures:
            pending.add(future)
            if len(pending) >= most_pending:
                done, pending = wait(pending, return_when=FIRST_COMPLETED)
                yield from (finished.result() for finished in done)
        while pending:
            done, pending = wait(pending, return_when=FIRST_COMPLETED)
            yield from (finished.result() for finished in done)
    finally:
        for future in pending:
            future.cancel()


def collect(results: Iterator[Any], total: int, shown: bool | None) -> list[Any]:
    """Return the results that are not None, with a bar for long work."""
    with (
        contextlib.closing(results),  # type: ignore[type-var]
        progress_bar(results, total, shown, "check") as counted,
    ):
        return [result for result in counted if result is not None]
