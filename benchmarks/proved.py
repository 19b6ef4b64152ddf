"""Time the proved checker beside checker.py, and Coq's kernel on `to_coq()`.

    make proofs && python -m benchmarks.proved

Each runs as a process of its own, with the default stack. Times are processor seconds.
"""

import argparse
import os
import resource
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import NamedTuple

import numpy as np

import verified_maxcon as vm
from verified_maxcon import checker
from verified_maxcon.verification import proved

from .tables import Row, figure, print_table
from .workloads import WORKLOADS

LIBRARY = Path(__file__).parents[1] / "proofs" / "coq"


class Usage(NamedTuple):
    seconds: float
    megabytes: float
    status: int


def measure(command: list[str], seconds: int | None = None) -> Usage:
    """Run a command, for at most that much processor time."""

    def limit_time() -> None:
        if seconds is not None:
            resource.setrlimit(resource.RLIMIT_CPU, (seconds, seconds))

    process = subprocess.Popen(command, stdout=subprocess.DEVNULL, preexec_fn=limit_time)
    _, status, usage = os.wait4(process.pid, 0)
    process.returncode = os.waitstatus_to_exitcode(status)
    return Usage(usage.ru_utime + usage.ru_stime, usage.ru_maxrss / 1024, process.returncode)


def certificate_of(shape: str, length: int) -> vm.Certificate:
    a, b = WORKLOADS[shape](length, np.random.default_rng(1))
    return vm.maxcon(a, b, check=False).certificate


def compare_checkers(program: str, path: Path, stop_early: bool) -> Row:
    extracted = measure([program, str(path), "--max-work", "inf"])
    if extracted.status != 0:
        sys.exit(f"the proved checker ended with status {extracted.status}")
    patience = int(1.25 * extracted.seconds) + 2 if stop_early else None
    command = [sys.executable, "-I", "-S", checker.__file__, str(path), "--max-work", "inf"]
    plain = measure(command, patience)
    if plain.status > 0:
        sys.exit(f"checker.py ended with status {plain.status}")
    stopped = "over " if plain.status < 0 else ""
    return extracted.seconds, extracted.megabytes, stopped + figure(plain.seconds)


def time_the_kernel(certificate: vm.Certificate, path: Path) -> str:
    try:
        path.write_text(certificate.to_coq())
    except vm.LimitError:
        return "refused"
    kernel = measure(["coqc", "-R", str(LIBRARY), "Maxcon", str(path)])
    if kernel.status != 0:
        sys.exit(f"coqc ended with status {kernel.status}")
    return figure(kernel.seconds)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument(
        "shapes", nargs="*", default=["wide", "subsums", "curves", "periodic"], help="workloads"
    )
    parser.add_argument("-n", type=int, default=10**6, help="entries, for the two checkers")
    parser.add_argument("--kernel-n", type=int, default=1000, help="entries, for to_coq()")
    parser.add_argument(
        "--stop-early", action="store_true", help="stop checker.py once it is the slower"
    )
    options = parser.parse_args()
    program = proved.find_program()
    if program is None:
        sys.exit("run `make proofs` first")

    def row(shape: str, folder: str) -> Row:
        saved = Path(folder, "certificate.json")
        certificate_of(shape, options.n).save(saved)
        checkers = compare_checkers(program, saved, options.stop_early)
        small = certificate_of(shape, options.kernel_n)
        return f"`{shape}`", *checkers, time_the_kernel(small, Path(folder, "result.v"))

    kernel_heading = f"`coqc` at {options.kernel_n:,}, s"
    header = "Shape", "Proved, s", "Its peak, MB", "`checker.py`, s", kernel_heading
    with tempfile.TemporaryDirectory() as folder:
        print_table(header, (row(shape, folder) for shape in options.shapes))


if __name__ == "__main__":
    main()
