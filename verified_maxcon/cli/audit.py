"""`maxcon audit` tests another program, and `maxcon cases` writes tests for one.

The package `testing` is imported only when one of them runs, so that other commands start sooner.
"""

import argparse
import contextlib
import signal
import threading
from collections.abc import Iterator
from typing import TYPE_CHECKING, Any

from ..errors import InputError
from ..files import write_text

if TYPE_CHECKING:
    from ..testing.cases.domain import Domain

_SHAPES = ("convex", "concave", "increasing", "decreasing")
_FORMAT = (
    "An input is the lengths N and M, then the N entries of a, then the M entries of b. "
    "Its output is the N + M - 1 values of the convolution."
)


def register(commands: Any) -> None:
    """Add both commands to the main parser's subcommands."""
    _register_audit(commands)
    _register_cases(commands)


def _register_audit(commands: Any) -> None:
    parser = commands.add_parser(
        "audit",
        help="test a program in any language, and shrink its first failure",
        usage="%(prog)s [options] -- COMMAND...",
        description="Run COMMAND once for each of a seeded series of cases, with no shell. "
        f"It reads standard input and writes standard output. {_FORMAT}",
        epilog="The exit status is 0 for a pass, 1 for a failure, and 2 if the audit cannot run.",
    )
    parser.add_argument(
        "program", nargs="+", metavar="COMMAND", help="the program and its arguments"
    )
    _add_domain(parser, default_max_length=None)
    parser.add_argument(
        "--atol",
        default="0",
        help="an output may differ from its exact value x by ATOL + RTOL * abs(x) (default: 0)",
    )
    parser.add_argument(
        "--rtol", default="0", help="the relative error allowed, as for --atol (default: 0)"
    )
    parser.add_argument(
        "--timeout",
        default="10",
        metavar="SECONDS",
        help="a run fails if it takes this long, plus four times the time that is predicted from "
        "earlier cases (default: 10)",
    )
    parser.add_argument(
        "--time-budget",
        default="60",
        metavar="SECONDS",
        help="leave out cases so that all of them take about this long at most; shrinking a "
        "failure may take as long again (default: 60)",
    )
    parser.add_argument("--save", metavar="FILE", help="write the failing input to this file")
    parser.set_defaults(run=_audit)


def _register_cases(commands: Any) -> None:
    parser = commands.add_parser(
        "cases",
        help="write a folder of inputs, answers and certificates",
        description="Write the input NAME.in, the output NAME.out and the certificate NAME.json "
        f"for each case. {_FORMAT}",
    )
    parser.add_argument("folder", metavar="FOLDER", help="a new or empty folder")
    parser.add_argument("--count", type=int, default=100, help="the number of cases (default: 100)")
    _add_domain(parser, default_max_length=5000)
    parser.set_defaults(run=_cases)


def _add_domain(parser: argparse.ArgumentParser, default_max_length: int | None) -> None:
    """Add the options that decide the cases."""
    group = parser.add_argument_group("the inputs that the program handles")
    group.add_argument("--min", action="store_true", help="min-plus instead of max-plus")
    group.add_argument(
        "--values",
        nargs=2,
        metavar=("LEAST", "GREATEST"),
        help="entries are integers in this range (default: any whose sums fit in int64)",
    )
    group.add_argument(
        "--min-length",
        type=int,
        default=1,
        metavar="N",
        help="the least length of a vector (default: 1)",
    )
    longest = default_max_length or "65545 for both at once, and 262153 for one"
    group.add_argument(
        "--max-length",
        type=int,
        default=default_max_length,
        metavar="N",
        help=f"the greatest length of a vector (default: {longest})",
    )
    group.add_argument("--equal-lengths", action="store_true", help="a and b have the same length")
    for name in "ab":
        group.add_argument(
            f"--shape-{name}",
            choices=_SHAPES,
            metavar="SHAPE",
            help=f"{name} is convex, concave, increasing or decreasing (default: any)",
        )
    group.add_argument(
        "--infinities", action="store_true", help="entries may be -inf, or inf with --min"
    )
    parser.add_argument(
        "--seed", type=int, default=0, help="the same seed gives the same cases (default: 0)"
    )


def _domain(options: argparse.Namespace) -> "Domain":
    from ..testing.cases.domain import make_domain

    if options.seed < 0:
        raise InputError("the seed must not be negative")
    return make_domain(
        minimum=options.min,
        values=options.values,
        min_length=options.min_length,
        max_length=options.max_length,
        equal_lengths=options.equal_lengths,
        shape=(options.shape_a, options.shape_b),
        infinities=options.infinities,
    )


def _audit(options: argparse.Namespace) -> int:
    from ..testing.judging.tolerance import Tolerance
    from ..testing.pasting import LONGEST_LITERAL
    from ..testing.programs import Program, input_text
    from ..testing.report import describe_pass, vector_cautions, vector_headline
    from ..testing.searching.pacing import Pace, to_seconds
    from ..testing.searching.vector_search import search

    domain = _domain(options)
    pace = Pace(to_seconds(options.time_budget, "--time-budget"))
    tolerance = Tolerance.of(options.atol, options.rtol)
    timeout = to_seconds(options.timeout, "--timeout")
    program = Program(options.program, tolerance, timeout, pace)
    with _stop_signals_as_interrupts():
        coverage, finding = search(program.trial, domain, options.seed, pace)
    if finding is None:
        print(describe_pass(coverage, options.seed))
        return 0

    print(vector_headline(coverage.cases, options.seed, finding))
    print(finding.failure.message)
    for caution in vector_cautions(finding):
        print(caution)
    text = input_text(finding.pair)
    if len(text) <= LONGEST_LITERAL:
        print(f"\nInput:\n{text}", end="")
    elif not options.save:
        print("The input is too long to print; --save FILE writes it.")
    if options.save:
        write_text(options.save, text)
    return 1


@contextlib.contextmanager
def _stop_signals_as_interrupts() -> Iterator[None]:
    """Make SIGTERM and SIGHUP raise `KeyboardInterrupt`, as Ctrl-C does.

    The audited program is in a process group of its own, so those signals do not reach it. It is
    ended as the exception unwinds, and would otherwise outlive this process.
    """
    numbers = []
    if threading.current_thread() is threading.main_thread():  # No other thread may set a handler.
        numbers = [getattr(signal, name) for name in ("SIGTERM", "SIGHUP") if hasattr(signal, name)]
    unhandled = [number for number in numbers if signal.getsignal(number) == signal.SIG_DFL]
    try:
        for number in unhandled:
            signal.signal(number, signal.default_int_handler)
        yield
    finally:
        for number in unhandled:
            signal.signal(number, signal.SIG_DFL)


def _cases(options: argparse.Namespace) -> int:
    from ..testing.folders import write_cases

    write_cases(options.folder, _domain(options), options.count, options.seed)
    print(f"Wrote {options.count:,} cases to {options.folder}")
    return 0
