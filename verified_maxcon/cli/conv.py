"""`maxcon conv A B`."""

import argparse
import math
from collections.abc import Callable
from typing import Any

from ..api import maxcon, mincon
from ..arrays import ArrayResult, maxcon_nd, mincon_nd
from ..convolution.options import METHODS
from ..errors import InputError
from ..exact import ExactVector
from ..exact.arrays import ExactArray, as_array
from ..results import VectorResult
from .arrays import is_integer_input, print_array, save_array, storable
from .inputs import InputFiles, add_input_options
from .solving import (
    add_proof_options,
    add_work_options,
    print_rows,
    report,
    require_writable,
    work_keywords,
)

VECTOR_KEYWORDS = ("t", "alpha", "length", "tolerance")  # these do not apply to arrays


def register(commands: Any) -> None:
    parser = commands.add_parser(
        "conv",
        help="convolve two files",
        description="Print the exact convolution, one value a line. "
        "The proof log goes to standard error.",
    )
    add = parser.add_argument
    add("a", metavar="A", help="the file of the first vector or array")
    add("b", metavar="B", help="the file of the second vector or array")
    add("--min", action="store_true", help="min-plus instead of max-plus")
    add(
        "--method",
        choices=METHODS,
        default="auto",
        help="lse is the paper's Algorithm 1, difference is its Algorithm 2, and direct compares "
        "every pair (default: auto, the fastest)",
    )
    add(
        "-t",
        "--t",
        metavar="T",
        help="the base t of Algorithm 1 or 2 (default: one that proves the result)",
    )
    add("--alpha", help="the ratio between the two bases of Algorithm 2")
    add(
        "--mode",
        choices=("full", "same", "valid", "wrap"),
        default="full",
        help="which outputs to give, as in numpy.convolve, or with --nd as in "
        "scipy.signal.convolve; wrap is cyclic, and needs --nd (default: full)",
    )
    add("--length", type=int, metavar="N", help="only the first N outputs")
    add(
        "--tolerance",
        metavar="WIDTH",
        help="print a lower and an upper bound for each output, at most WIDTH apart",
    )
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
    files = InputFiles(options, 2)
    a = files.vector(options.a, absent)
    b = files.vector(options.b, absent)
    convolve = mincon if options.min else maxcon
    chosen = {key: getattr(options, key) for key in ("method", "mode", *VECTOR_KEYWORDS)}
    with work_keywords(options) as work:
        result = convolve(a, b, **chosen, **work)
    files.say_what_was_read()
    if options.output:
        _save(result, (len(result),), (a, b), options)
        return
    report(result.certificate, options)
    if options.tolerance is None:
        print_rows(result.values)
    else:
        print_rows(result.lower, result.upper)


def _convolve_arrays(options: argparse.Namespace, absent: float) -> None:
    for key in VECTOR_KEYWORDS:
        if getattr(options, key) is not None:
            raise InputError(f"--{key} does not apply with --nd")
    if options.method != "auto":
        raise InputError("--method does not apply with --nd")
    files = InputFiles(options, 2)
    a = _read_array(files, options.a, absent)
    b = _read_array(files, options.b, absent)
    # They accept arrays that are converted already, though their public types do not say so.
    convolve: Callable[..., ArrayResult] = mincon_nd if options.min else maxcon_nd
    with work_keywords(options) as work:
        result = convolve(a, b, options.mode, **work)
    if options.output:
        _save(result, result.shape, (a.entries, b.entries), options)
        return
    report(result.certificate, options)
    print_array(result._vector, result.shape)


def _read_array(files: InputFiles, path: str, absent: float) -> ExactArray:
    name, array = files.array(path)
    return as_array(array, name, absent)


def _save(
    result: VectorResult,
    shape: tuple[int, ...],
    inputs: tuple[ExactVector, ExactVector],
    options: argparse.Namespace,
) -> None:
    """Write the outputs to the file of --output, and report the proof."""
    may_round = not all(map(is_integer_input, inputs))
    # Converting comes first, so that a refusal leaves no certificate without its array.
    array = storable(result._vector, may_round=may_round)
    report(result.certificate, options)
    save_array(options.output, array.reshape(shape))
