"""`maxcon figures`: draw the counterpart of every figure in the paper."""

import argparse
from typing import Any


def register(commands: Any) -> None:
    summary = "draw every figure of the paper (needs the plot extra)"
    parser = commands.add_parser("figures", help=summary, description=summary)
    parser.add_argument(
        "folder", metavar="FOLDER", help="where to write; made if it does not exist"
    )
    parser.add_argument(
        "--full",
        action="store_true",
        help="repeat each experiment as often as the paper does (default: a fifth as often)",
    )
    parser.add_argument("--pdf", action="store_true", help="write a PDF file beside each PNG file")
    parser.add_argument(
        "--seed", type=int, default=0, help="the seed of the experiments (default: 0)"
    )
    parser.add_argument("--quiet", action="store_true", help="show no progress bar")
    parser.set_defaults(run=run)


def run(options: argparse.Namespace) -> int:
    from ..figures import draw_all

    progress = not options.quiet
    written = draw_all(
        options.folder, full=options.full, pdf=options.pdf, seed=options.seed, progress=progress
    )
    print(*written, sep="\n")
    return 0
