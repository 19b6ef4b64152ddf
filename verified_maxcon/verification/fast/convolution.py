"""Theorem R for one convolution: no pair exceeds an output, and each finite one is attained."""

import itertools
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from typing import Any

from ... import checker
from ...exact import Array
from ...machine import cores, require_memory
from ...prooflog.steps import TileSteps
from .loops import compiled
from .normalise import Convolution, make_plane
from .steps import Setting, Steps
from .tasks import (
    NANOSECONDS_PER_UNIT,
    Resources,
    Task,
    collect,
    compiled_meter,
    run_here,
    run_on_threads,
    run_remotely,
    thread_count,
)

# Work is in rough nanoseconds.
ENTRY_WORK = 5  # of making the plane, for each entry and limb
THREAD_WORK = 2 * 10**6  # Less than this is done before threads would have started.
REMOTE_SHARE_WORK = 10**9  # Each remote share is sent the whole claim, and makes the plane anew.
MOST_REMOTE_SHARES = 64
WITNESSES_PER_TASK = 2**18

ENTRY_BYTES = 8
TILE_BYTES = 24
# A window lists entries from up to three strips. Its lists may have twice the room that they use.
LISTED_STRIPS = 6
WINDOW_BYTES = 2**27  # for those lists in each task, if the user has set no limit
SHORTEST_STRIP = 64
LONGEST_STRIP = 2**19
LEAST_TASK_BYTES = 2**22  # A tighter limit is not shared among threads.


def check_convolution(convolution: Convolution, resources: Resources) -> None:
    """Raise `checker.Refusal` unless the proof shows that c is the convolution."""
    reached = _in_wide_enough_type(partial(_run, convolution, resources))
    # A finite output that has no witness must be reached by a product.
    is_open = convolution.witnesses < 0
    if not is_open.any():
        return
    for outputs in itertools.chain.from_iterable(reached):
        is_open[outputs - convolution.first] = False
    for mask in convolution.c.missing, convolution.unclaimed:
        if mask is not None:
            is_open &= ~mask
    first_open = convolution.first + int(is_open.argmax())
    checker.require(not is_open.any(), f"nothing attains output {first_open}")


class _Widen(Exception):
    """A slope or floor needs a longer type of integer. The argument is the bits to ask for."""


def _in_wide_enough_type(attempt: Callable[[int], Any]) -> Any:
    """Return attempt(least_bits), trying longer types of integer for as long as it asks for one."""
    least_bits = 0
    while True:
        try:
            return attempt(least_bits)
        except _Widen as widen:
            (least_bits,) = widen.args
        except compiled.Rejected as rejected:
            raise checker.Refusal(checker.REJECTED, str(rejected)) from None


class _Job:
    """A plane and its steps, with the tasks that check them."""

    def __init__(
        self, convolution: Convolution, least_bits: int, memory_limit: int | None, meter: Any
    ) -> None:
        self.convolution = convolution
        entries = sum(map(len, convolution.columns))
        tiles = sum(len(step.outputs) for step in convolution.steps if type(step) is TileSteps)
        shared_bytes = ENTRY_BYTES * entries + TILE_BYTES * tiles
        require_memory(shared_bytes, "checking this convolution", memory_limit)
        self.plane = make_plane(convolution, least_bits)
        limbs = (self.plane.capacity + 1) // 64

        self.most_threads = None
        task_memory = None
        if memory_limit is not None:
            spare = memory_limit - shared_bytes
            self.most_threads = max(1, min(cores(), spare // LEAST_TASK_BYTES))
            task_memory = spare // self.most_threads
        listed_bytes = LISTED_STRIPS * (8 * limbs + 16)
        window_bytes = WINDOW_BYTES if task_memory is None else min(WINDOW_BYTES, task_memory)
        strip = min(max(window_bytes // listed_bytes, SHORTEST_STRIP), LONGEST_STRIP)

        setting = Setting(meter, strip, task_memory)
        self.steps = Steps(convolution.shape, convolution.steps, setting)
        self.work = self.steps.work + ENTRY_WORK * limbs * entries
        outputs = range(*convolution.shape.outputs)
        self.witness_ranges = [
            (start, min(start + WITNESSES_PER_TASK, outputs.stop))
            for start in outputs[::WITNESSES_PER_TASK]
        ]
        self.task_count = self.steps.task_count + len(self.witness_ranges)

    def tasks(self) -> Iterator[Task]:
        """Yield every task, in an order that depends only on the convolution and the limit."""
        yield from self.steps.tasks(self.plane)
        witnesses = self.convolution.witnesses
        swap = self.convolution.swap
        for outputs in self.witness_ranges:
            yield partial(self.plane.check_witnesses, witnesses, outputs, swap)


def _run(convolution: Convolution, resources: Resources, least_bits: int) -> list[list[Array]]:
    """Run every task, and return the outputs that each product reaches."""
    with compiled_meter() as meter:
        job = _Job(convolution, least_bits, resources.memory_limit, meter)
        checker.spend(job.work // NANOSECONDS_PER_UNIT)
        try:
            return _run_job(job, resources, least_bits)
        except compiled.TooWide:
            raise _Widen(job.plane.capacity + 1) from None


def _run_job(job: _Job, resources: Resources, least_bits: int) -> list[list[Array]]:
    """Run the tasks here, on threads or on the executor, and return what the products found."""
    executor = resources.executor
    if job.work < THREAD_WORK:
        return [result for result in run_here(job.tasks()) if result is not None]
    if executor is not None and not isinstance(executor, ThreadPoolExecutor):
        return _run_in_shares(job, resources, least_bits)
    threads = thread_count() if executor is None else cores()
    threads = min(threads, job.most_threads or threads)
    if threads:
        results = run_on_threads(job.tasks(), threads, executor)
    else:
        results = run_here(job.tasks())
    return collect(results, job.task_count, resources.progress)


def _run_in_shares(job: _Job, resources: Resources, least_bits: int) -> list[list[Array]]:
    """Deal the tasks out to an executor that may be in other processes."""
    assert resources.executor is not None
    shares = min(job.work // REMOTE_SHARE_WORK + 2, MOST_REMOTE_SHARES)
    run_share = partial(_run_share, job.convolution, resources.memory_limit, least_bits)
    tasks: list[Task] = [
        partial(run_share, share, shares, job.task_count) for share in range(shares)
    ]
    found = collect(run_remotely(tasks, resources.executor), shares, resources.progress)
    if any(result is _Widen for result in found):
        raise compiled.TooWide
    return list(itertools.chain.from_iterable(found))


def _run_share(
    convolution: Convolution,
    memory_limit: int | None,
    least_bits: int,
    share: int,
    shares: int,
    task_count: int,
) -> Any:
    """Run every `shares`-th task, in a worker.

    The errors of the compiled loops cannot be pickled, so they are turned into Python's own.
    """
    try:
        with compiled_meter() as meter:
            job = _Job(convolution, least_bits, memory_limit, meter)
            # Otherwise the shares could leave a task out.
            if job.task_count != task_count:
                raise RuntimeError("a worker has cut the check into other tasks")
            results = run_here(itertools.islice(job.tasks(), share, None, shares))
            return [result for result in results if result is not None]
    except compiled.Rejected as rejected:
        raise checker.Refusal(checker.REJECTED, str(rejected)) from None
    except compiled.TooWide:
        return _Widen
