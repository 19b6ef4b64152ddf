"""`maxcon check CERTIFICATE`."""

import argparse
from typing import Any

from ..checker import units
from ..errors import InputError
from ..exact import Array, ExactVector
from ..prooflog.verdicts import UnreadableCertificate
from ..verification import CHECKERS, check
from .inputs import InputFiles, add_input_options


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
        "--max-work",
        type=units,
        metavar="UNITS",
        help="the most work that the checker may do, or inf for no limit",
    )
    parser.add_argument(
        "--checker", choices=list(CHECKERS), help="the checker to use (default: the fastest)"
    )
    add_input_options(parser)
    parser.set_defaults(run=run)


def _read_inputs(options: argparse.Namespace) -> list[ExactVector | Array]:
    files = InputFiles(options, len(options.inputs))
    if options.nd:
        return [files.array(path)[1] for path in options.inputs]
    return [files.vector_with_either_infinity(path) for path in options.inputs]


def run(options: argparse.Namespace) -> int:
    inputs = _read_inputs(options) if options.inputs else None
    try:
        verified = check(
            options.certificate, checker=options.checker, inputs=inputs, max_work=options.max_work
        )
    except UnreadableCertificate as error:
        raise InputError(f"{options.certificate}: {error}") from None
    print(verified)
    return 0
