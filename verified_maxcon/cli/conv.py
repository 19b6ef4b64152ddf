"""`maxcon conv A B`."""

import argparse
import math
from typing import Any

from ..api import maxcon, mincon
from ..convolution.options import METHODS
from .inputs import add_input_options, load, say_what_was_read
from .solving import (
    add_proof_options,
    add_work_options,
    print_rows,
    report,
    require_writable,
    work_keywords,
)


def register(commands: Any) -> None:
    parser = commands.add_parser(
        "conv",
        help="convolve two files",
        description="Print the exact convolution, one value a line. The proof log goes to standard error.",
    )
    parser.add_argument("a", metavar="A")
    parser.add_argument("b", metavar="B")
    parser.add_argument("--min", action="store_true", help="min-plus instead of max-plus")
    parser.add_argument("--method", choices=METHODS, default="auto")
    parser.add_argument("-t", "--t", metavar="T", help="the t of Algorithm 1 or 2")
    parser.add_argument("--alpha", help="the alpha of Algorithm 2")
    parser.add_argument(
        "--mode", choices=("full", "same", "valid"), default="full", help="as in numpy.convolve"
    )
    parser.add_argument("--length", type=int, metavar="N", help="only the first N outputs")
    parser.add_argument(
        "--tolerance", metavar="WIDTH", help="print a lower and an upper bound no further apart"
    )
    add_proof_options(parser)
    add_input_options(parser)
    add_work_options(parser)
    parser.set_defaults(run=run)


def run(options: argparse.Namespace) -> int:
    require_writable(options.certificate, options.latex)
    function, absent = (mincon, math.inf) if options.min else (maxcon, -math.inf)
    a, b = load(options.a, options, absent), load(options.b, options, absent, 1)
    chosen = {
        key: getattr(options, key)
        for key in ("method", "t", "alpha", "mode", "length", "tolerance")
    }
    with work_keywords(options) as work:
        result = function(a, b, **chosen, **work)
    say_what_was_read(options)
    report(result.certificate, options)
    print_rows(*([result.values] if options.tolerance is None else [result.lower, result.upper]))
    return 0
