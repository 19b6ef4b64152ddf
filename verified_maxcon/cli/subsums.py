"""`maxcon subsums FILE`."""

import argparse
from typing import Any

from ..applications.subsums import max_subsums, min_subsums
from .inputs import add_input_options, load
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
        "subsums",
        help="the best sum of consecutive entries, for every length",
        description="Print on line k the best sum of k consecutive entries. The proof log goes to standard error.",
    )
    parser.add_argument("file", metavar="FILE")
    parser.add_argument("--min", action="store_true", help="the least sums instead of the greatest")
    parser.add_argument(
        "--starts", action="store_true", help="also print where each window starts, from 0"
    )
    parser.add_argument("--plot", metavar="FILE", help="draw the sums, as PNG, PDF or SVG")
    add_proof_options(parser)
    add_input_options(parser, files=1)
    add_work_options(parser)
    parser.set_defaults(run=run)


def run(options: argparse.Namespace) -> int:
    require_writable(options.certificate, options.latex, options.plot)
    if options.plot:
        from .. import figures

        figures.require(options.plot)
    series = load(options.file, options, None)
    with work_keywords(options) as work:
        result = (min_subsums if options.min else max_subsums)(series, **work)
    if options.plot:
        figures.save(figures.plot_subsums(result.values, minimum=options.min), options.plot)
    report(result.certificate, options)
    print_rows(result.values, *([result.starts] if options.starts else []))
    return 0
