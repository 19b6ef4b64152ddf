"""Executors, memory limits, progress and interruption."""

import dataclasses
import multiprocessing
import os
import pickle
import signal
import subprocess
import sys
import threading
from concurrent.futures import CancelledError, ProcessPoolExecutor, ThreadPoolExecutor
from fractions import Fraction

import numpy as np
import pytest

import verified_maxcon as vm
from tests.reference import double_loop, random_pair, seeded, steps
from verified_maxcon.cli import main
from verified_maxcon.convolution.runtime import costs

A, B = np.random.default_rng(0).integers(-50, 50, (2, 300)).cumsum(axis=1).tolist()


def agrees_with_a_serial_run(executor, tune):
    for changes in {}, {"patience": 1e-6, "product_bit": 1e-15, "product_bits": 20_000}:
        tune(**changes)
        for rng in seeded(5):
            a, b = random_pair(rng, 150, widths=[3, 4] if changes else [0, 140])
            result = vm.maxcon(a, b, executor=executor)
            assert result.values == double_loop(a, b)
            assert result.certificate.to_json() == vm.maxcon(a, b).certificate.to_json()
            vm.check(result.certificate)


def test_threads(tune):
    with ThreadPoolExecutor(3) as executor:
        agrees_with_a_serial_run(executor, tune)


def test_processes(tune):
    with ProcessPoolExecutor(2, multiprocessing.get_context("spawn")) as executor:
        agrees_with_a_serial_run(executor, tune)
        tune()
        with pytest.raises(vm.MaxconError, match="did not finish a block"):
            vm.maxcon(A, B, executor=KillsAWorker(executor))


def die_once(flag, function, *arguments):
    if flag is None or not flag.exists():
        if flag is not None:
            flag.touch()
        os.kill(os.getpid(), signal.SIGKILL)
    return function(*arguments)


class KillsAWorker:
    """The second task kills its process: always, or once if there is a file to remember it by."""

    def __init__(self, executor, flag=None):
        self.executor, self.flag, self.tasks = executor, flag, 0

    def submit(self, *task):
        self.tasks += 1
        return (
            self.executor.submit(die_once, self.flag, *task)
            if self.tasks == 2
            else self.executor.submit(*task)
        )


def test_a_dask_cluster_with_a_worker_killed(tune, tmp_path, capsys):
    from distributed import Client, LocalCluster

    addresses = {"host": "127.0.0.1", "scheduler_port": 0, "dashboard_address": "127.0.0.1:0"}
    with (
        LocalCluster(n_workers=2, threads_per_worker=1, **addresses) as cluster,
        Client(cluster) as client,
    ):
        agrees_with_a_serial_run(client.get_executor(), tune)
        tune()
        result = vm.maxcon(A, B, executor=KillsAWorker(client.get_executor(), tmp_path / "killed"))
        assert (tmp_path / "killed").exists() and result.values == double_loop(A, B)
        vm.check(result.certificate)
        np.save(path := tmp_path / "a.npy", A)
        assert main(["conv", str(path), str(path), "--scheduler", cluster.scheduler_address]) == 0
        assert list(map(int, capsys.readouterr().out.split())) == double_loop(A, A)


def test_a_task_carries_only_the_entries_that_it_needs():
    class Measuring(ThreadPoolExecutor):
        def submit(self, *task):
            sizes.append(len(pickle.dumps(task)))
            return super().submit(*task)

    sizes, long = [], np.arange(400_000) ** 2 % 1009
    with Measuring(1) as executor:
        assert vm.maxcon(long, [0], executor=executor, check=False).values == long.tolist()
    assert len(sizes) > 10 and sum(sizes) < 1.1 * 4 * len(long)


def test_a_memory_limit_splits_a_product(tune):
    eager = costs.Tuning(patience=0.01, product_bit=1e-9, search_start=0, search_output=0)
    tune(**dataclasses.asdict(eager))
    a, b = np.random.default_rng(0).integers(0, 40, (2, 3000)) * np.resize([1, 0], 3000)
    whole, limited = vm.maxcon(a, b), vm.maxcon(a, b, memory_limit=2**21)
    expected = np.zeros(5999, int)
    for i, x in enumerate(a):
        expected[i : i + 3000] = np.maximum(expected[i : i + 3000], x + b)
    assert whole.values == limited.values == expected.tolist()
    assert len(steps(whole)) == 1 < len(steps(limited))
    vm.check(limited.certificate)


@pytest.mark.parametrize("limit", [0, 1000, 2**16])
def test_a_limit_too_small_to_work_in(limit):
    with pytest.raises(vm.LimitError, match="needs [0-9,]+ bytes, and memory_limit is"):
        vm.maxcon(A, B, memory_limit=limit)


CAPPED = """
import resource, sys, numpy as np, psutil, flint, verified_maxcon as vm
a = np.resize([4, 0], 100_000)
a[::7] += 1
cap = psutil.Process().memory_info().vms + int(sys.argv[1]) * 2**20
resource.setrlimit(resource.RLIMIT_AS, (cap, cap))
for method in "auto", "lse":
    try:
        print(vm.maxcon(a, a, method=method)[100_000])
    except vm.LimitError:
        print("refused")
"""


@pytest.mark.skipif(sys.platform != "linux", reason="the cap is enforced on Linux")
@pytest.mark.parametrize("megabytes", [2, 20, 60, 200])
def test_a_cap_on_address_space_never_aborts(megabytes):
    run = subprocess.run(
        [sys.executable, "-c", CAPPED, str(megabytes)], capture_output=True, text=True
    )
    assert run.returncode == 0, run.stderr
    # 100,000 is not a multiple of 7, so only one entry of a pair can have the extra 1.
    assert set(run.stdout.split()) <= {"9", "refused"} and (
        megabytes < 200 or run.stdout.startswith("9")
    )


def test_progress(capsys, monkeypatch, tune):
    tune()
    monkeypatch.setattr("verified_maxcon.progress.PROGRESS_DELAY", 0)
    for terminal, progress, shown in (
        (False, None, False),
        (False, True, True),
        (True, None, True),
        (True, False, False),
    ):
        monkeypatch.setattr(sys.stderr, "isatty", lambda terminal=terminal: terminal)
        vm.maxcon(A, B, progress=progress)
        assert ("maxcon:" in capsys.readouterr().err) == shown


def test_an_interrupt_stops_the_threads(tune, monkeypatch):
    def wait_to_be_stopped(problem, tuning, meter, budget):
        if first.acquire(blocking=False):
            signal.pthread_kill(threading.main_thread().ident, signal.SIGINT)
        assert meter._stop.wait(60)
        with pytest.raises(CancelledError):
            meter.spend(0)
        stopped.append(problem)

    tune()
    first, stopped = threading.Lock(), []
    monkeypatch.setattr("verified_maxcon.convolution.runtime.memory.cores", lambda: 2)
    monkeypatch.setattr("verified_maxcon.convolution.planner.search_within", wait_to_be_stopped)
    with pytest.raises(KeyboardInterrupt):
        vm.maxcon(A, B, memory_limit=2**30)  # With no limit, so small a problem gets one thread.
    for thread in threading.enumerate():
        if thread.name.startswith("maxcon"):
            thread.join()
    assert stopped


@pytest.mark.parametrize("plateau", [0.1, 10**30])
def test_too_many_near_ties_on_an_executor_lead_to_the_whole_numbers(plateau):
    a = [-(10**9), 1, *[plateau] * 298]
    expected = double_loop(*[list(map(Fraction, a))] * 2)
    pools = ThreadPoolExecutor(1), ProcessPoolExecutor(1, multiprocessing.get_context("spawn"))
    for executor in pools:
        with executor:
            assert vm.maxcon(a, a, executor=executor, check=False).values == expected


def test_choices_keep_to_the_memory_limit():
    packed = vm.maxcon_all([{0: 0, 99: 1}] * 300, length=20_000, memory_limit=2 * 10**6)
    assert packed[990] == 10
    with pytest.raises(vm.LimitError, match="finding the choices"):
        packed.choices(990)
