"""`maxcon service ARRIVALS [SERVICE | --rate R --latency T]`."""

import argparse
import math
import warnings
from fractions import Fraction
from pathlib import Path
from typing import Any

from .. import netcalc
from ..applications.subsums import prefix_sums
from ..errors import InputError
from ..exact import Exact, ExactVector, Rational, format_decimal, to_rational
from ..files import write_text
from ..netcalc.samples import as_curve
from .inputs import InputFiles, add_input_options
from .solving import add_work_options, require_writable, work_keywords

# A service from --rate is sampled until it has served everything, but at most this much further
# than the arrivals.
MOST_EXTRA_SAMPLES = 10**6


def register(commands: Any) -> None:
    parser = commands.add_parser(
        "service",
        help="backlog, delay and output bounds of a flow through a server",
        description="Curves are cumulative amounts, sampled at equal steps from time 0.",
    )
    parser.add_argument("arrivals", metavar="ARRIVALS", help="the file of arrivals")
    service = parser.add_argument(
        "service", metavar="[SERVICE]", help="the minimum service curve, unless --rate is given"
    )
    # With nargs="?", argparse would not find this file after an option.
    service.required = False
    parser.add_argument(
        "maximum",
        nargs="?",
        metavar="MAX_SERVICE",
        help="the maximum service curve, if there is one",
    )
    parser.add_argument(
        "--increments",
        action="store_true",
        help="ARRIVALS has the amount in each step, and not the total so far",
    )
    parser.add_argument("--rate", metavar="R", help="instead of SERVICE, serve R in each step")
    parser.add_argument(
        "--latency", metavar="T", help="the steps before --rate begins to serve (default: 0)"
    )
    parser.add_argument("--quiet", action="store_true", help="do not say what was read")
    parser.add_argument("--output", metavar="FILE", help="write the bounds on the output as CSV")
    parser.add_argument(
        "--plot", metavar="FILE", help="draw the arrivals and the bounds, as PNG, PDF or SVG"
    )
    parser.add_argument(
        "--certificates",
        metavar="FOLDER",
        help="save the certificates backlog.json, delay.json and bounds.json in this folder",
    )
    add_input_options(parser)
    add_work_options(parser)
    parser.set_defaults(run=run)


def _as_csv(arrivals: list[Exact], lower: list[Exact], upper: list[Exact]) -> str:
    lines = ["time,arrivals,lower,upper"]
    for time, amounts in enumerate(zip(arrivals, lower, upper, strict=True)):
        lines.append(",".join(map(format_decimal, (time, *amounts))))
    return "\n".join(lines) + "\n"


def _check_source_of_service(options: argparse.Namespace) -> None:
    if options.rate is None and options.latency is not None:
        raise InputError("--latency needs --rate")
    if options.rate is None and options.service is None:
        raise InputError("a service is required: give a SERVICE file, or --rate and --latency")
    if options.rate is not None and options.service is not None:
        raise InputError("give a SERVICE file or --rate, and not both")


def _arrivals(files: InputFiles, options: argparse.Namespace) -> ExactVector:
    """Read the arrivals as a cumulative curve."""
    amounts = files.vector(options.arrivals, None)
    if options.increments:
        totals = ExactVector(prefix_sums(amounts.numerators), amounts.denominator)
        return as_curve(totals, "arrivals")
    hint = "; if the file has the amount in each step, give --increments"
    return as_curve(amounts, "arrivals", hint=hint)


def _rate_latency(options: argparse.Namespace, arrivals: ExactVector) -> list[Exact]:
    """Sample the service until it has caught up with the arrivals, so that the delay is known."""
    rate = to_rational(options.rate, "--rate")
    latency = to_rational(options.latency or 0, "--latency")
    total = Fraction(int(arrivals.numerators.max()), arrivals.denominator)
    caught_up: Rational = latency + total / rate if rate > 0 else 0
    length = min(math.ceil(caught_up) + 1, len(arrivals) + MOST_EXTRA_SAMPLES)
    return netcalc.rate_latency(rate, latency, max(length, len(arrivals)))


def run(options: argparse.Namespace) -> int:
    _check_source_of_service(options)
    require_writable(options.output, options.plot)
    if options.plot:
        from .. import figures

        figures.require(options.plot)
    paths = [options.arrivals, options.service, options.maximum]
    files = InputFiles(options, sum(path is not None for path in paths))
    arrivals = _arrivals(files, options)
    service: ExactVector | list[Exact]
    if options.service is None:
        service = _rate_latency(options, arrivals)
    else:
        service = files.vector(options.service, math.inf)
    maximum = None if options.maximum is None else files.vector(options.maximum, math.inf)
    with work_keywords(options) as work, warnings.catch_warnings():
        warnings.filterwarnings("ignore", "arrivals decreases")  # `_arrivals` has said so
        backlog = netcalc.backlog(arrivals, service, **work)
        delay = netcalc.delay(arrivals, service, **work)
        bounds = netcalc.output_bounds(arrivals, service, maximum, **work)
    files.say_what_was_read()
    if options.certificates:
        Path(options.certificates).mkdir(parents=True, exist_ok=True)
        backlog.certificate.save(Path(options.certificates, "backlog.json"))
        delay.certificate.save(Path(options.certificates, "delay.json"))
        bounds.certificate.save(Path(options.certificates, "bounds.json"))
    if options.plot:
        upper = None if maximum is None else bounds.upper
        axes = figures.plot_service(arrivals.tolist(), bounds.lower, upper)
        figures.save(axes, options.plot)
    if options.output:
        write_text(options.output, _as_csv(arrivals.tolist(), bounds.lower, bounds.upper))
    print(f"backlog: {format_decimal(backlog.value)} at time {backlog.time}")
    print(f"delay: {_describe_delay(delay.value, delay.time)}")
    return 0


def _describe_delay(steps: Exact, time: int) -> str:
    if steps == math.inf:
        return f"unknown; the samples end before the arrivals at time {time} are served"
    unit = "step" if steps == 1 else "steps"
    return f"{steps} {unit} at time {time}"
