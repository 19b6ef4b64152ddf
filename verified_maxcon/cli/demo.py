"""`maxcon demo`."""

import argparse
import time
from typing import Any

import numpy as np

from ..api import maxcon
from ..convolution import backend
from ..verification import check


def register(commands: Any) -> None:
    parser = commands.add_parser(
        "demo", help="show the paper's example with its proof, and a large case"
    )
    parser.add_argument(
        "-n", type=int, default=10**6, help="the length of the large case's vectors"
    )
    parser.set_defaults(run=run)


def run(options: argparse.Namespace) -> int:
    example = maxcon([3, 1, 2, 4, 1, 2], [5, 3, 0, 4], method="lse", t=6)
    print(
        "Example 6.1 of the paper, by Algorithm 1 made exact\n", example.certificate, "", sep="\n"
    )
    print("The independent checker says:", check(example.certificate), sep="\n  ", end="\n\n")
    print(f"Two random vectors of {options.n:,} entries up to a billion", flush=True)
    a, b = np.random.default_rng(0).integers(0, 10**9, (2, max(options.n, 0)))
    began = time.perf_counter()
    large = maxcon(a, b)
    outputs, seconds = len(large.values), time.perf_counter() - began
    print(
        f"\n{large.certificate}\n\n"
        f"{outputs:,} exact outputs over {options.n**2:,} pairs in {seconds:.2f} s, "
        f"on the {backend()} back end"
    )
    return 0
