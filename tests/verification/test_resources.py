"""Checking keeps to its limits, shows progress, stops on Ctrl-C and runs on the executor."""

import os
import pickle
import signal
import threading
from concurrent.futures import Executor, Future, ThreadPoolExecutor

import numpy as np
import pytest

import verified_maxcon as vm
from tests.checker import documents
from tests.checker.documents import VERIFIED
from verified_maxcon.checker import REJECTED, TOO_MUCH_WORK, default_limit
from verified_maxcon.prooflog.steps import Enumerate, Window
from verified_maxcon.verification.fast import convolution, product

from . import dense
from .verdicts import fast_in_memory, fast_on_file

pytestmark = pytest.mark.usefixtures("needs_fast")

A, B = np.random.default_rng(0).integers(6, size=(2, 300))
TRUTH = dense.row_loop(A, B)
NO_WITNESSES = np.full(599, -1)
WHOLE = dense.everything(A, B)


class Pickling(Executor):
    """Runs each task on a copy, as another process would."""

    submitted = 0

    def submit(self, task):
        self.submitted += 1
        future = Future()
        try:
            future.set_result(pickle.loads(pickle.dumps(pickle.loads(pickle.dumps(task))())))
        except Exception as error:
            future.set_exception(pickle.loads(pickle.dumps(error)))
        return future


class Counting(ThreadPoolExecutor):
    submitted = 0

    def submit(self, *task):
        self.submitted += 1
        return super().submit(*task)


@pytest.fixture
def all_work_is_long(monkeypatch):
    monkeypatch.setattr(convolution, "THREAD_WORK", 0)


@pytest.mark.parametrize("kind", [Pickling, Counting])
def test_every_task_runs_on_the_executor(all_work_is_long, kind):
    wrong_witness = TRUTH[1] + (np.arange(599) == 0)
    for verdict, outputs, steps in (
        (VERIFIED, (TRUTH[0], NO_WITNESSES), [dense.lse_step(A, B)]),
        (VERIFIED, TRUTH, [Window(*WHOLE, 2**200, 0)]),  # which needs a longer type
        (REJECTED, dense.lowered(A, B, *TRUTH, 300), [Enumerate(*WHOLE)]),
        (REJECTED, (TRUTH[0], wrong_witness), [Enumerate(*WHOLE)]),
        (REJECTED, TRUTH, []),
    ):
        with kind() as executor:
            certificate = dense.certificate(A, B, *outputs, steps)
            assert fast_in_memory(certificate, executor=executor)[0] == verdict
        assert executor.submitted >= 2


def test_a_broken_executor_gives_no_verdict(all_work_is_long):
    class Broken(Executor):
        def submit(self, task):
            raise OSError("no workers")

    with pytest.raises(vm.MaxconError, match="did not finish the check"):
        fast_in_memory(dense.certificate(A, B, *TRUTH, [Enumerate(*WHOLE)]), executor=Broken())


def test_progress(all_work_is_long, capsys):
    certificate = dense.certificate(A, B, *TRUTH, [Enumerate(*WHOLE)])
    fast_in_memory(certificate, progress=False)
    assert not capsys.readouterr().err
    fast_in_memory(certificate, progress=True)
    assert "100%" in capsys.readouterr().err


def test_a_product_in_blocks(monkeypatch):
    lengths = []
    pack = product.gmpy2.pack
    monkeypatch.setattr(
        product.gmpy2, "pack", lambda slots, bits: lengths.append(len(slots)) or pack(slots, bits)
    )
    steps = [dense.lse_step(A, B)]
    true = dense.certificate(A, B, TRUTH[0], NO_WITNESSES, steps)
    assert fast_in_memory(true, memory_limit=60_000)[0] == VERIFIED
    assert max(lengths) < 100
    for k in 1, 40, 41, 299, 597:
        forged = dense.certificate(A, B, *dense.lowered(A, B, *TRUTH, k), steps)
        assert fast_in_memory(forged, memory_limit=60_000)[1].endswith(f"round to output {k}")
    with pytest.raises(vm.LimitError, match="memory_limit is 1,000"):
        fast_in_memory(true, memory_limit=1000)


def test_a_window_in_short_strips():
    steps = [Window(*WHOLE, 0, 9)]
    assert fast_in_memory(dense.certificate(A, B, *TRUTH, steps), memory_limit=10**4)[0] == VERIFIED
    for k in 63, 64, 128, 500:
        forged = dense.certificate(A, B, *dense.lowered(A, B, *TRUTH, k), steps)
        assert fast_in_memory(forged, memory_limit=10**4)[1].endswith(f"exceeds output {k}")


def test_ctrl_c_stops_the_threads(monkeypatch):
    # These steps would take hours, so the test ends only if the threads are stopped.
    n = 200_000
    a = np.arange(n) % 2
    c = np.minimum(np.arange(2 * n - 1), 2 - np.arange(2 * n - 1) % 2)
    certificate = dense.certificate(
        a, a, c, np.full(len(c), -1), [Enumerate(*dense.everything(a, a))] * 2000
    )
    collect = convolution.collect

    def interrupted(*arguments):
        threading.Timer(0.05, os.kill, (os.getpid(), signal.SIGINT)).start()
        return collect(*arguments)

    monkeypatch.setattr(convolution, "collect", interrupted)
    with ThreadPoolExecutor(2) as executor, pytest.raises(KeyboardInterrupt):
        fast_in_memory(certificate, executor=executor)


def twist(modulus, *steps):
    return documents.step("twist", (0, 3), (0, 2), multiplier=1, modulus=modulus, steps=list(steps))


def inside(modulus, rule, **fields):
    return twist(modulus, documents.step(rule, (modulus, 2 * modulus), (0, modulus), **fields))


@pytest.mark.parametrize(
    "document",
    [
        documents.maxcon([0, 1], [0, 1], [twist(10**8)]),
        documents.maxcon([0, 1], [0, 1], [inside(600_000, "enumerate")]),
        documents.maxcon([0, 1], [0, 1], [inside(600_000, "bound", block=1, slope="0")]),
        documents.maxcon([0, 10**9], [0], [documents.lse((0, 2), (0, 2), t=2, terms=1)]),
    ],
)
def test_a_tiny_file_cannot_ask_for_long_work(document):
    limit = default_limit(len(documents.encoded(document)))
    assert fast_on_file(document, limit)[0] == TOO_MUCH_WORK


def test_work_that_depends_on_the_entries_is_counted():
    a = np.arange(3000) % 2
    steps = [Window(*dense.everything(a, a), 0, 9)] * 20  # Every output is under the line.
    data = dense.certificate(a, a, *dense.row_loop(a, a), steps).to_json().encode()
    assert fast_on_file(data, 250_000)[0] == TOO_MUCH_WORK
    assert fast_on_file(data, 10**8)[0] == VERIFIED


def test_a_slope_with_a_long_denominator_is_counted_by_its_limbs():
    # Each of 1,000 blocks takes 1,000 exact heights. With a denominator of four limbs, a height
    # takes over 30 nanoseconds, which is more than a unit.
    step = inside(1000, "bound", block=1, slope="1/" + "7" * 60)
    document = documents.maxcon([0, 0], [0, 0], [step])
    assert fast_on_file(document, 10**6)[0] == TOO_MUCH_WORK
    assert fast_on_file(document, 10**7)[0] == VERIFIED
