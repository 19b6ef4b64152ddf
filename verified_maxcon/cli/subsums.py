"""`maxcon subsums FILE`."""

import argparse
import csv
import decimal
import math
import re
import sys
from typing import Any

from ..applications.subsums import SubsumsResult, subsums
from ..convolution import Options
from ..exact import Exact, format_decimal
from ..exact.display import decimal_context
from ..reading.times.grid import Grid
from .inputs import InputFiles, add_input_options, add_series_options
from .solving import (
    add_proof_options,
    add_work_options,
    print_rows,
    report,
    require_writable,
    work_keywords,
)

# A table has this many significant digits of a number with no finite decimal expansion.
TABLE_DIGITS = 17


def register(commands: Any) -> None:
    parser = commands.add_parser(
        "subsums",
        help="the best sum of consecutive entries, for every length",
        description="Print on line k the best sum of k consecutive entries. "
        "What was read, and the proof log, go to standard error.",
    )
    add = parser.add_argument
    add("file", metavar="FILE", help="the file that holds the series")
    add("--min", action="store_true", help="the least sums instead of the greatest")
    add(
        "--lengths",
        type=_lengths,
        metavar="K,K,...",
        help="only these lengths, counted in steps, such as 5,60,1200",
    )
    add("--mean", action="store_true", help="print and draw the means instead of the sums")
    add("--starts", action="store_true", help="also print where each window starts, from 0")
    add(
        "--table",
        action="store_true",
        help="print CSV with the length, sum, mean and start, which is a time with --time",
    )
    add("--plot", metavar="FILE", help="draw the sums or the means, as PNG, PDF or SVG")
    add_proof_options(parser)
    add_input_options(parser, several_files=False)
    add_series_options(parser)
    add_work_options(parser)
    parser.set_defaults(run=run)


def _lengths(text: str) -> list[int]:
    words = [word.strip() for word in text.split(",")]
    if not all(re.fullmatch("[1-9][0-9]{0,17}", word) for word in words):
        raise argparse.ArgumentTypeError(f"{text!r} is not a list of steps such as 5,60,1200")
    return list(map(int, words))


def run(options: argparse.Namespace) -> int:
    require_writable(options.certificate, options.latex, options.coq, options.plot)
    if options.plot:
        from .. import figures

        figures.require(options.plot)
    files = InputFiles(options, 1)
    series = files.series(options.file)
    with work_keywords(options) as work:
        result = subsums(
            series.vector,
            Options.checked(**work),
            minimum=options.min,
            gaps=options.gaps,
            lengths=options.lengths,
        )
    if options.plot:
        _plot(result, series.grid, options)
    files.say_what_was_read()
    report(result.certificate, options)
    if options.table:
        _print_table(result, series.grid)
        return 0
    columns = [result.means if options.mean else result.values]
    if options.starts:
        # A length that has no window has no start.
        columns.append([math.nan if start is None else start for start in result.starts])
    print_rows(*columns)
    return 0


def _plot(result: SubsumsResult, grid: Grid | None, options: argparse.Namespace) -> None:
    """Draw the sums or the means against the length, as a duration if the rows have times."""
    from .. import figures

    lengths: list[Any] = result.lengths
    unit = None
    if grid is not None:
        step = grid.step
        unit = f"{step.unit}s" if step.unit else "units of the time column"
        if step.amount != 1:
            lengths = [length * step.amount for length in lengths]
    values = result.means if options.mean else result.values
    axes = figures.plot_subsums(
        values, minimum=options.min, lengths=lengths, unit=unit, mean=options.mean
    )
    figures.save(axes, options.plot)


def _print_table(result: SubsumsResult, grid: Grid | None) -> None:
    """Print CSV. Its only text from the file is a time, which cannot begin like a formula."""
    writer = csv.writer(sys.stdout, lineterminator="\n")
    writer.writerow(["length", "sum", "mean", "start"])
    rows = zip(result.lengths, result.values, result.means, result.starts, strict=True)
    for length, total, mean, start in rows:
        label = grid.label(start) if grid is not None and start is not None else start
        writer.writerow([length, _as_decimal(total), _as_decimal(mean), label])


def _as_decimal(value: Exact) -> str:
    """Write a number without a fraction bar, since a spreadsheet would take 10/3 for a date."""
    text = format_decimal(value)
    if "/" not in text:
        return text
    numerator, denominator = map(decimal.Decimal, text.split("/"))
    context = decimal_context(TABLE_DIGITS, decimal.ROUND_HALF_EVEN)
    return f"{context.divide(numerator, denominator):f}"
