"""`maxcon audit` tests another program, and `maxcon cases` writes tests for one."""

import argparse
import contextlib
import signal
import threading
from collections.abc import Iterator
from typing import TYPE_CHECKING, Any

from ..errors import InputError
from ..files import write_text

if TYPE_CHECKING:
    from ..testing.domain import Domain

_SHAPES = ("convex", "concave", "increasing", "decreasing")
_FORMAT = "The input is N M, then a, then b; the output is the N + M - 1 values of the convolution."


def register(commands: Any) -> None:
    audit = commands.add_parser(
        "audit",
        help="test a program in any language, and shrink its first failure",
        usage="%(prog)s [options] -- COMMAND...",
        description=f"Run COMMAND on a seeded series of cases, with no shell. {_FORMAT}",
    )
    audit.add_argument(
        "program", nargs="+", metavar="COMMAND", help="the program and its arguments"
    )
    _add_domain(audit, None)
    audit.add_argument("--atol", default="0", help="the absolute error allowed (default: 0)")
    audit.add_argument("--rtol", default="0", help="the relative error allowed (default: 0)")
    audit.add_argument(
        "--timeout", default="10", metavar="SECONDS", help="when a run is a hang (default: 10)"
    )
    audit.add_argument(
        "--time-budget", default="60", metavar="SECONDS", help="for all cases (default: 60)"
    )
    audit.add_argument("--save", metavar="FILE", help="write the failing input to this file")
    audit.set_defaults(run=_audit)

    cases = commands.add_parser(
        "cases",
        help="write a folder of inputs, answers and certificates",
        description="Write NAME.in, NAME.out and the certificate NAME.json for each case. "
        + _FORMAT,
    )
    cases.add_argument("folder", metavar="FOLDER", help="a new or empty folder")
    cases.add_argument("--count", type=int, default=100, help="the number of cases (default: 100)")
    _add_domain(cases, 5000)
    cases.set_defaults(run=_cases)


def _add_domain(parser: argparse.ArgumentParser, max_length: int | None) -> None:
    add = parser.add_argument_group("the inputs that the program handles").add_argument
    add("--min", action="store_true", help="min-plus instead of max-plus")
    add(
        "--values",
        nargs=2,
        metavar=("LEAST", "GREATEST"),
        help="(default: any whose sums fit in int64)",
    )
    add(
        "--min-length",
        type=int,
        default=1,
        metavar="N",
        help="the least length of a vector (default: 1)",
    )
    default = f" (default: {max_length})" if max_length else ""
    add(
        "--max-length",
        type=int,
        default=max_length,
        metavar="N",
        help=f"the greatest length{default}",
    )
    add("--equal-lengths", action="store_true", help="a and b have the same length")
    add(
        "--shape-a",
        choices=_SHAPES,
        metavar="SHAPE",
        help=f"a is {', '.join(_SHAPES[:-1])} or {_SHAPES[-1]}",
    )
    add("--shape-b", choices=_SHAPES, metavar="SHAPE", help="the same for b")
    add("--infinities", action="store_true", help="entries may be -inf, or inf with --min")
    parser.add_argument(
        "--seed", type=int, default=0, help="the same seed gives the same cases (default: 0)"
    )


def _domain(options: argparse.Namespace) -> "Domain":
    from ..testing.domain import make_domain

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
    from ..testing.pacing import Pace, to_seconds
    from ..testing.programs import Program, input_text
    from ..testing.report import LONGEST_LITERAL, cautions, headline
    from ..testing.search import search
    from ..testing.tolerance import Tolerance

    domain, pace = _domain(options), Pace(to_seconds(options.time_budget, "--time-budget"))
    tolerance, timeout = (
        Tolerance.of(options.atol, options.rtol),
        to_seconds(options.timeout, "--timeout"),
    )
    with _ending_in_order():
        outcome = search(
            Program(options.program, tolerance, timeout, pace), domain, options.seed, pace
        )
    print(headline(outcome, options.seed))
    if not (finding := outcome.finding):
        return 0
    print(finding.failure.message, *cautions(finding), sep="\n")
    text = input_text(finding.pair)
    if len(text) <= LONGEST_LITERAL:
        print(f"\nInput:\n{text}", end="")
    elif not options.save:
        print("The input is too long to print; --save FILE writes it.")
    if options.save:
        write_text(options.save, text)
    return 1


@contextlib.contextmanager
def _ending_in_order() -> Iterator[None]:
    """Treat a request to stop as Ctrl-C.

    The child is in a session of its own, and would otherwise outlive this process.
    """
    names = ("SIGTERM", "SIGHUP") if threading.current_thread() is threading.main_thread() else ()
    numbers = [getattr(signal, name) for name in names if hasattr(signal, name)]
    taken = [number for number in numbers if signal.getsignal(number) == signal.SIG_DFL]
    try:
        for number in taken:
            signal.signal(number, signal.default_int_handler)
        yield
    finally:
        for number in taken:
            signal.signal(number, signal.SIG_DFL)


def _cases(options: argparse.Namespace) -> int:
    from ..testing.folders import write_cases

    write_cases(options.folder, _domain(options), options.count, options.seed)
    print(f"Wrote {options.count:,} cases to {options.folder}")
    return 0
