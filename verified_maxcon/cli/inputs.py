"""The options with which every command reads its files."""

import argparse
import re
import sys
from typing import TYPE_CHECKING, Any

from ..errors import InputError

if TYPE_CHECKING:
    from ..exact import ExactVector
    from ..reading.series import Series

_DELIMITERS = {"tab": "\t", "\\t": "\t", "space": " ", "comma": ",", "semicolon": ";"}


def add_input_options(parser: argparse.ArgumentParser, files: int = 2) -> None:
    """Add the reader's options to a command that reads so many files."""
    twice = " Give an option once for both files, or twice for one each." if files > 1 else ""
    group = parser.add_argument_group(
        "reading files",
        "A file is a list, a table, a workbook or a .npy array, and may be compressed; "
        f"- is standard input.{twice}",
    )
    for flag, kind, metavar, text in (
        ("--column", _column, "NAME", "the column to read, by name or by number from 1"),
        (
            "--decimal",
            _decimal,
            "MARK",
            "the decimal mark, . or , (the other then groups thousands)",
        ),
        ("--delimiter", _delimiter, "MARK", "what parts the cells: a character, tab or space"),
        (
            "--lines",
            _lines,
            "FIRST:LAST",
            "the lines that hold the values; either end may be left out",
        ),
        ("--sheet", _sheet, "NAME", "the sheet to read, in a workbook that has several"),
    ):
        group.add_argument(flag, type=kind, metavar=metavar, help=text, action="append")
    parser.set_defaults(input_files=files)


def add_series_options(parser: argparse.ArgumentParser) -> None:
    """Add the options that say how a measured series has its times and its gaps."""
    add = parser.add_argument_group("times and gaps").add_argument
    add(
        "--time",
        type=_column,
        action="append",
        metavar="COLUMN",
        help="the column of dates, times or elapsed numbers, by which the rows are put in order on "
        "a regular step; repeat it for a time that is spread over several columns",
    )
    add(
        "--date-order",
        choices=("dmy", "mdy", "ymd"),
        help="the order of day, month and year, where the column of --time does not settle it",
    )
    add(
        "--step",
        help="the step of --time, such as 10, 5min or 1d (default: the commonest between rows)",
    )
    add(
        "--missing",
        action="append",
        metavar="CODE",
        help="a number or a word that marks a gap, as an empty cell, NA and NaN do; "
        "may be repeated",
    )
    add(
        "--gaps",
        choices=("avoid", "zero"),
        help="take only windows without a gap, or count a gap as 0 (default: refuse a gap)",
    )


def load(
    path: str, options: argparse.Namespace, absent: float | None, position: int = 0
) -> "ExactVector":
    """Read the command's file at `position`. `absent` is the one infinity allowed, if any."""
    from ..reading import reader
    from ..reading.options import Options

    if path == "-":
        if getattr(options, "read_standard_input", False):
            raise InputError("standard input can stand for only one of the files")
        options.read_standard_input = True
    several = options.input_files > 1
    chosen = Options(
        **_picked(options, position),
        shared=several and len(options.column or ()) == 1,
        shared_sheet=several and len(options.sheet or ()) == 1,
    )
    loaded = reader.load(path, chosen, absent)
    options.summaries = [*getattr(options, "summaries", ()), loaded.summary]
    return loaded.vector


def load_series(path: str, options: argparse.Namespace) -> "Series":
    """Read the one file of a command that has the options of `add_series_options`."""
    from ..reading import series
    from ..reading.options import Options

    for flag, value in ("--date-order", options.date_order), ("--step", options.step):
        if value is not None and not options.time:
            raise InputError(f"{flag} needs --time")
    chosen = Options(
        **_picked(options, 0),
        is_series=True,
        accepts_gaps=options.gaps is not None,
        missing=tuple(code.strip() for code in options.missing or ()),
        time=tuple(options.time or ()),
        date_order=options.date_order,
        step=options.step,
    )
    loaded = series.load_series(path, chosen)
    options.summaries = [loaded.summary]
    return loaded


def say_what_was_read(options: argparse.Namespace) -> None:
    """Print a line about each file, unless --quiet. It reveals a header taken for a value."""
    if not options.quiet:
        for summary in getattr(options, "summaries", ()):
            print(summary, file=sys.stderr)


def _picked(options: argparse.Namespace, position: int) -> dict[str, Any]:
    keys = ("column", "decimal", "delimiter", "lines", "sheet")
    return {key: _pick(options, key, position) for key in keys}


def _pick(options: argparse.Namespace, key: str, position: int) -> Any:
    given = getattr(options, key) or [None]
    if len(given) > options.input_files:
        raise InputError(
            f"--{key} is given {len(given)} times, which is more than once for each file"
        )
    return given[min(position, len(given) - 1)]


def _column(text: str) -> str | int | None:
    return int(text) if re.fullmatch(r" *[0-9]{1,18} *", text) else text or None


def _sheet(text: str) -> str | None:
    return text or None


def _decimal(text: str) -> str | None:
    return {"point": ".", "comma": ","}.get(text, text) or None


def _delimiter(text: str) -> str | None:
    return _DELIMITERS.get(text, text) or None


def _lines(text: str) -> tuple[int | None, int | None] | None:
    if not (match := re.fullmatch(r"(?:([0-9]{0,18}):([0-9]{0,18}))?", text)):
        raise argparse.ArgumentTypeError(f"{text!r} is not a range such as 3:100, 3: or :100")
    first, last = (int(end) if end else None for end in match.groups())
    return None if first is None and last is None else (first, last)
