"""Time the package beside its baselines, check the answers, and print Markdown tables."""

import argparse

from .paper import paper, products
from .shapes import plot, scale, shapes, sizes, uncompiled
from .tasks import tasks
from .workloads import WORKLOADS

SECTIONS = {
    "shapes": shapes,
    "sizes": sizes,
    "scale": scale,
    "uncompiled": uncompiled,
    "products": products,
    "paper": paper,
    "tasks": tasks,
}


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m benchmarks", description=__doc__)
    parser.add_argument("sections", nargs="*", help=f"any of {', '.join(SECTIONS)}; all by default")
    parser.add_argument("-n", type=int, default=10**6, help="the length of each vector")
    parser.add_argument("--seed", type=int, default=0, help="the seed of the random input")
    parser.add_argument(
        "--only", nargs="+", choices=WORKLOADS, metavar="WORKLOAD", help="time only these shapes"
    )
    parser.add_argument("--plot", metavar="FILE", help="also draw time against length")
    options = parser.parse_args()

    names = options.sections or list(SECTIONS)
    for name in names:
        if name not in SECTIONS:
            parser.error(f"unknown section {name}")
    for name in names:
        SECTIONS[name](options)
    if options.plot:
        plot(options)


if __name__ == "__main__":
    main()
