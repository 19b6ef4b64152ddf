"""`maxcon check CERTIFICATE`."""

import argparse
import contextlib
import math
from typing import Any

from ..checker import units
from ..errors import InputError
from ..exact import Array, ExactVector
from ..prooflog.verdicts import UnreadableCertificate
from ..verification import CHECKERS, check
from .arrays import read_array
from .inputs import add_input_options, load


def register(commands: Any) -> None:
    parser = commands.add_parser(
        "check",
        help="verify a certificate",
        description="Verify a certificate with a checker that shares no code with the solver.",
    )
    parser.add_argument("certificate", metavar="CERTIFICATE", help="a saved certificate")
    parser.add_argument(
        "--inputs", nargs="+", metavar="FILE", help="also confirm that it is about these vectors"
    )
    parser.add_argument(
        "--nd", action="store_true", help="the files of --inputs are .npy arrays of any dimension"
    )
    parser.add_argument(
        "--max-work", type=units, metavar="UNITS", help="the limit on work, or inf for none"
    )
    parser.add_argument(
        "--checker", choices=list(CHECKERS), help="the checker to use (default: the fastest)"
    )
    add_input_options(parser)
    parser.set_defaults(run=run)


def _input(path: str, options: argparse.Namespace, position: int) -> ExactVector | Array:
    if options.nd:
        return read_array(path)[1]
    if path != "-":  # which can be read only once
        with contextlib.suppress(InputError):
            return load(path, options, math.inf, position)
    return load(path, options, -math.inf, position)


def run(options: argparse.Namespace) -> int:
    options.input_files = max(1, len(options.inputs or ()))
    inputs = options.inputs and [
        _input(path, options, position) for position, path in enumerate(options.inputs)
    ]
    try:
        verified = check(
            options.certificate, checker=options.checker, inputs=inputs, max_work=options.max_work
        )
    except UnreadableCertificate as error:
        raise InputError(f"{options.certificate}: {error}") from None
    print(verified)
    return 0
