"""`maxcon demo`."""

import argparse
import time
from typing import Any

import numpy as np

from ..api import maxcon
from ..convolution import backend
from ..verification import check


def register(commands: Any) -> None:
    summary = "show the paper's example with its proof, and a large case"
    parser = commands.add_parser("demo", help=summary, description=summary)
    parser.add_argument(
        "-n",
        type=int,
        default=10**6,
        help="the length of the large case's vectors (default: 1000000)",
    )
    parser.set_defaults(run=run)


def run(options: argparse.Namespace) -> int:
    _show_paper_example()
    print()
    _show_large_case(options.n)
    return 0


def _show_paper_example() -> None:
    example = maxcon([3, 1, 2, 4, 1, 2], [5, 3, 0, 4], method="lse", t=6)
    print("Example 6.1 of the paper, by Algorithm 1 made exact\n")
    print(f"{example.certificate}\n")
    print("The independent checker says:")
    print(f"  {check(example.certificate)}")


def _show_large_case(length: int) -> None:
    print(f"Two random vectors of {length:,} entries up to a billion", flush=True)
    # A negative length is refused by `maxcon`, as an empty vector.
    a, b = np.random.default_rng(0).integers(0, 10**9, (2, max(length, 0)))
    began = time.perf_counter()
    result = maxcon(a, b)
    outputs = len(result.values)
    seconds = time.perf_counter() - began
    print(f"\n{result.certificate}\n")
    print(
        f"{outputs:,} exact outputs over {length**2:,} pairs in {seconds:.2f} s, "
        f"on the {backend()} back end"
    )
