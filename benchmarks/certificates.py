"""Time saving and checking a certificate beside `json`, and the costliest small files.

    python -m benchmarks.certificates --size 1000000

Times are the wall clock. docs/performance.md has the results.
"""

import argparse
import json
import math
import tempfile
import time
from collections.abc import Callable
from fractions import Fraction
from pathlib import Path

import numpy as np

import verified_maxcon as vm
from tests.checker.documents import difference, lse, maxcon, step
from verified_maxcon import checker

from .baselines import timed
from .tables import Row, print_table

Document = dict[str, object]


def seconds(action: Callable[[], object]) -> float:
    taken, _ = timed(action)
    return taken


def file_row(name: str, certificate: vm.Certificate, path: Path) -> Row:
    """Return a row that compares saving and checking with `json.dump` and `json.load`."""
    save = seconds(lambda: certificate.save(path))
    check = seconds(lambda: vm.check(path))
    megabytes = path.stat().st_size / 10**6
    json_load = seconds(lambda: json.loads(path.read_bytes()))
    document = json.loads(path.read_bytes())
    with path.open("w") as file:
        dump = seconds(lambda: json.dump(document, file, separators=(",", ":")))
    return name, megabytes, save, dump, check, json_load


def print_files(size: int) -> None:
    rng = np.random.default_rng(0)
    makers = {
        "integers": lambda: vm.maxcon(*rng.integers(0, 10**9, (2, size)), check=False),
        "doubles": lambda: vm.maxcon(*rng.random((2, size)), check=False),
        "subsums": lambda: vm.max_subsums(rng.integers(0, 1000, size), check=False),
    }
    header = "Input", "File MB", "Save s", "`json.dump` s", "`vm.check` s", "`json.load` s"
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "saved.json")
        rows = (file_row(name, make().certificate, path) for name, make in makers.items())
        print_table(header, rows)


def in_a_twist(size: int, rule: str, **fields: str) -> Document:
    inner = step(rule, (size, 2 * size), (0, size), **fields)
    twist = step("twist", (0, 1), (0, 1), multiplier=1, modulus=size, steps=[inner])
    return maxcon([0], [0], [twist])


def algorithm_2(size: int) -> Document:
    points = {"t": Fraction(997, 331), "alpha": Fraction(1001, 1000)}
    a = [0, *range(size // 2, size // 2 + 4), size]
    return maxcon(a, [0], [difference((0, 6), (0, 6), terms=1, **points)])


# Files of a few hundred bytes whose work grows with one number in them.
GREEDY: dict[str, Callable[[int], Document]] = {
    "enumerate": lambda size: in_a_twist(size, "enumerate"),
    "window": lambda size: in_a_twist(size, "window", slope="0", floor="-99"),
    "Algorithm 1": lambda size: maxcon([0, size], [0, size], [lse((0, 3), (0, 2), t=3, terms=2)]),
    "Algorithm 2": algorithm_2,
}


def longest_check(make: Callable[[int], Document]) -> tuple[int, float]:
    """Lower the number until the default limit admits the file. Return its bytes and the time."""
    size = 10**9
    while True:
        data = json.dumps(make(size), separators=(",", ":")).encode()
        start = time.perf_counter()
        try:
            checker.verify(data)
        except checker.Refusal as refusal:
            if refusal.args[0] != checker.TOO_MUCH_WORK:
                raise
            size = math.floor(0.9 * size)
        else:
            return len(data), time.perf_counter() - start


def print_small_files() -> None:
    rows = ((name, *longest_check(make)) for name, make in GREEDY.items())
    print_table(("Rule", "File bytes", "Longest check s"), rows)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--size", type=int, default=10**6, help="the length of each input")
    print_files(parser.parse_args().size)
    print_small_files()


if __name__ == "__main__":
    main()
