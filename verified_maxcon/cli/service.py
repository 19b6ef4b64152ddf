"""`maxcon service ARRIVALS SERVICE`."""

import argparse
import math
from pathlib import Path
from typing import Any

from .. import netcalc
from ..exact import Exact, format_decimal
from ..files import write_text
from .inputs import add_input_options, load
from .solving import add_work_options, require_writable, work_keywords


def register(commands: Any) -> None:
    parser = commands.add_parser(
        "service",
        help="backlog, delay and output bounds of a flow through a server",
        description="Curves are cumulative amounts, sampled at equal steps from time 0.",
    )
    parser.add_argument("arrivals", metavar="ARRIVALS")
    parser.add_argument("service", metavar="SERVICE", help="the minimum service curve")
    parser.add_argument(
        "maximum",
        nargs="?",
        metavar="MAX_SERVICE",
        help="the maximum service curve, if there is one",
    )
    parser.add_argument("--output", metavar="FILE", help="write the bounds on the output as CSV")
    parser.add_argument(
        "--plot", metavar="FILE", help="draw the arrivals and the bounds, as PNG, PDF or SVG"
    )
    parser.add_argument(
        "--certificates", metavar="FOLDER", help="save backlog.json, delay.json and bounds.json"
    )
    add_input_options(parser)
    add_work_options(parser)
    parser.set_defaults(run=run)


def _table(*columns: list[Exact]) -> str:
    rows = zip(range(len(columns[0])), *columns, strict=True)
    return "time,arrivals,lower,upper\n" + "".join(
        ",".join(map(format_decimal, row)) + "\n" for row in rows
    )


def run(options: argparse.Namespace) -> int:
    require_writable(options.output, options.plot)
    if options.plot:
        from .. import figures

        figures.require(options.plot)
    options.input_files = 2 if options.maximum is None else 3
    arrivals, service = (
        load(options.arrivals, options, None),
        load(options.service, options, math.inf, 1),
    )
    maximum = None if options.maximum is None else load(options.maximum, options, math.inf, 2)
    with work_keywords(options) as work:
        backlog, delay = (
            netcalc.backlog(arrivals, service, **work),
            netcalc.delay(arrivals, service, **work),
        )
        bounds = netcalc.output_bounds(arrivals, service, maximum, **work)
    if options.certificates:
        Path(options.certificates).mkdir(parents=True, exist_ok=True)
        for name, result in ("backlog", backlog), ("delay", delay), ("bounds", bounds):
            result.certificate.save(Path(options.certificates, f"{name}.json"))
    if options.plot:
        figures.save(
            figures.plot_service(arrivals.tolist(), bounds.lower, maximum and bounds.upper),
            options.plot,
        )
    if options.output:
        write_text(options.output, _table(arrivals.tolist(), bounds.lower, bounds.upper))
    print(f"backlog: {format_decimal(backlog.value)} at time {backlog.time}")
    if delay.value == math.inf:
        print(
            f"delay: unknown; the samples end before the arrivals at time {delay.time} are served"
        )
    else:
        print(
            f"delay: {delay.value} {'step' if delay.value == 1 else 'steps'} at time {delay.time}"
        )
    return 0
