"""What the commands that solve a problem share: where the work runs, and how results come out."""

import argparse
import contextlib
import errno
import os
import sys
from collections.abc import Iterator, Sequence
from concurrent.futures import Executor, ThreadPoolExecutor
from pathlib import Path
from typing import Any

from ..errors import InputError, MaxconError
from ..exact import Exact, format_decimal
from ..files import write_text
from ..prooflog import Certificate

CHUNK = 2**16  # rows that are printed together
CONNECT_SECONDS = 10


def add_work_options(parser: argparse.ArgumentParser) -> None:
    """Add the options that `work_keywords` reads."""
    group = parser.add_argument_group("where the work runs")
    where = group.add_mutually_exclusive_group()
    where.add_argument(
        "--jobs", type=int, metavar="N", help="use N threads (default: one for each core)"
    )
    where.add_argument(
        "--scheduler", metavar="ADDRESS", help="use the Dask cluster at this address"
    )
    group.add_argument(
        "--memory-limit",
        type=int,
        metavar="BYTES",
        help="refuse work, or a file, that needs more memory than this (default: what is free)",
    )
    parser.add_argument(
        "--check",
        action=argparse.BooleanOptionalAction,
        help="always, or never, check the result before printing it (default: check, unless only "
        "the plain checker applies and it would be slow)",
    )


def add_proof_options(parser: argparse.ArgumentParser) -> None:
    """Add the options that `report` reads."""
    parser.add_argument("--certificate", metavar="FILE", help="save the certificate as JSON")
    parser.add_argument(
        "--latex", metavar="FILE", help="save the proposition and its proof as a LaTeX document"
    )
    parser.add_argument(
        "--coq", metavar="FILE", help="save the claim as a theorem that Coq's kernel checks"
    )
    parser.add_argument(
        "--quiet", action="store_true", help="do not say what was read, or print the proof log"
    )


@contextlib.contextmanager
def work_keywords(options: argparse.Namespace) -> Iterator[dict[str, Any]]:
    """Yield the `executor`, `memory_limit` and `check` that the options ask for."""
    with contextlib.ExitStack() as stack:
        executor: Executor | None = None
        if options.scheduler is not None:
            executor = stack.enter_context(_dask_client(options.scheduler)).get_executor()
        elif options.jobs is not None:
            if options.jobs < 1:
                raise InputError("--jobs must be at least 1")
            executor = stack.enter_context(ThreadPoolExecutor(options.jobs))
        yield {"executor": executor, "memory_limit": options.memory_limit, "check": options.check}


def _dask_client(address: str) -> Any:
    try:
        from distributed import Client
    except ImportError:
        raise MaxconError(
            "--scheduler needs Dask: install the extra verified-maxcon[dask]"
        ) from None
    if not address.strip():
        raise InputError("--scheduler needs an address")
    try:
        return Client(address, timeout=CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError) as error:
        raise MaxconError(f"cannot reach the Dask scheduler at {address}: {error}") from None


def require_writable(*paths: str | None) -> None:
    """Refuse now, and not after the work or after some outputs, a file that cannot be written."""
    for path in filter(None, paths):
        if Path(path).is_dir():
            raise IsADirectoryError(errno.EISDIR, os.strerror(errno.EISDIR), path)
        if not Path(path).exists() and not os.access(Path(path).parent, os.W_OK | os.X_OK):
            raise InputError(f"{path}: its folder does not exist, or cannot be written to")


def report(certificate: Certificate, options: argparse.Namespace) -> None:
    """Save the certificate in each form that was asked for, and print its proof log."""
    if options.certificate:
        certificate.save(options.certificate)
    if options.latex:
        write_text(options.latex, certificate.to_latex(standalone=True))
    if options.coq:
        write_text(options.coq, certificate.to_coq())
    if not options.quiet:
        print(certificate, file=sys.stderr)


def print_rows(*columns: Sequence[Exact]) -> None:
    """Print exact numbers, one row a line, with a space between columns."""
    for start in range(0, len(columns[0]), CHUNK):
        texts = [map(format_decimal, column[start : start + CHUNK]) for column in columns]
        rows = zip(*texts, strict=True)
        print("\n".join(map(" ".join, rows)))
