"""`maxcon conv A B`."""

import argparse
import math
from typing import Any

from ..api import maxcon, mincon
from ..arrays import maxcon_nd, mincon_nd
from ..convolution.options import METHODS
from ..errors import InputError
from ..exact import ExactVector
from ..results import VectorResult
from .arrays import is_integer_input, load_array, print_array, save_array, storable
from .inputs import add_input_options, load, say_what_was_read
from .solving import (
    add_proof_options,
    add_work_options,
    print_rows,
    report,
    require_writable,
    work_keywords,
)

VECTOR_KEYWORDS = ("t", "alpha", "length", "tolerance")
TABLE_OPTIONS = ("column", "decimal", "delimiter", "lines", "sheet")


def register(commands: Any) -> None:
    parser = commands.add_parser(
        "conv",
        help="convolve two files",
        description="Print the exact convolution, one value a line. "
        "The proof log goes to standard error.",
    )
    add = parser.add_argument
    add("a", metavar="A", help="the file of the first vector or array")
    add("b", metavar="B", help="the file of the second")
    add("--min", action="store_true", help="min-plus instead of max-plus")
    add(
        "--method",
        choices=METHODS,
        default="auto",
        help="lse is the paper's Algorithm 1, difference is its Algorithm 2, and direct compares "
        "every pair (default: auto, the fastest)",
    )
    add("-t", "--t", metavar="T", help="the t of Algorithm 1 or 2")
    add("--alpha", help="the alpha of Algorithm 2")
    add(
        "--mode",
        choices=("full", "same", "valid", "wrap"),
        default="full",
        help="as in numpy.convolve, or with --nd as in scipy.signal.convolve; "
        "wrap is cyclic, and needs --nd",
    )
    add("--length", type=int, metavar="N", help="only the first N outputs")
    add("--tolerance", metavar="WIDTH", help="print a lower and an upper bound no further apart")
    add(
        "--nd",
        action="store_true",
        help="A and B are .npy arrays of any dimension; print one row a line",
    )
    add("--output", metavar="FILE", help="save the outputs as a .npy array instead of printing")
    add_proof_options(parser)
    add_input_options(parser)
    add_work_options(parser)
    parser.set_defaults(run=run)


def run(options: argparse.Namespace) -> int:
    require_writable(options.certificate, options.latex, options.coq, options.output)
    absent = math.inf if options.min else -math.inf
    if options.nd:
        _convolve_arrays(options, absent)
    else:
        _convolve_vectors(options, absent)
    return 0


def _convolve_vectors(options: argparse.Namespace, absent: float) -> None:
    if options.mode == "wrap":
        raise InputError("--mode wrap needs --nd")
    if options.output and options.tolerance is not None:
        raise InputError("--output saves one array, and --tolerance gives two")
    a = load(options.a, options, absent)
    b = load(options.b, options, absent, 1)
    chosen = {key: getattr(options, key) for key in ("method", "mode", *VECTOR_KEYWORDS)}
    with work_keywords(options) as work:
        result = (mincon if options.min else maxcon)(a, b, **chosen, **work)
    say_what_was_read(options)
    if options.output:
        _save(result, (len(result),), (a, b), options)
        return
    report(result.certificate, options)
    print_rows(*([result.values] if options.tolerance is None else [result.lower, result.upper]))


def _convolve_arrays(options: argparse.Namespace, absent: float) -> None:
    for key in (*VECTOR_KEYWORDS, *TABLE_OPTIONS):
        if getattr(options, key) is not None:
            raise InputError(f"--{key} does not apply with --nd")
    if options.method != "auto":
        raise InputError("--method does not apply with --nd")
    if options.a == options.b == "-":
        raise InputError("standard input can stand for only one of the files")
    a = load_array(options.a, absent)
    b = load_array(options.b, absent)
    with work_keywords(options) as work:
        result = (mincon_nd if options.min else maxcon_nd)(a, b, options.mode, **work)
    if options.output:
        _save(result, result.shape, (a.entries, b.entries), options)
        return
    report(result.certificate, options)
    print_array(result._vector, result.shape)


def _save(
    result: VectorResult,
    shape: tuple[int, ...],
    inputs: tuple[ExactVector, ExactVector],
    options: argparse.Namespace,
) -> None:
    # Converting comes first, so that a refusal leaves no certificate without its array.
    array = storable(result._vector, may_round=not all(map(is_integer_input, inputs)))
    report(result.certificate, options)
    save_array(options.output, array.reshape(shape))
