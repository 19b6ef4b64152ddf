"""The options with which every command reads its files, and the reading itself."""

import argparse
import re
import sys
from dataclasses import replace
from typing import Any

from ..errors import InputError
from ..exact import Array, ExactVector
from ..reading import reader
from ..reading.options import Options
from ..reading.series import Series, load_series

TABLE_OPTIONS = ("column", "decimal", "delimiter", "lines", "sheet")

_DECIMAL_WORDS = {"point": ".", "comma": ","}
_DELIMITER_WORDS = {"tab": "\t", "\\t": "\t", "space": " ", "comma": ",", "semicolon": ";"}


def add_input_options(parser: argparse.ArgumentParser, *, several_files: bool = True) -> None:
    """Add the `TABLE_OPTIONS`, each of which may be repeated."""
    description = (
        "A file is a list, a table, a workbook or a .npy array, and may be compressed; "
        "- is standard input."
    )
    if several_files:
        description += " Give an option once for all files, or once for each in order."
    add = parser.add_argument_group("reading files", description).add_argument
    add(
        "--column",
        type=_column,
        action="append",
        metavar="NAME",
        help="the column to read, by name or by number from 1",
    )
    add(
        "--decimal",
        type=_decimal,
        action="append",
        metavar="MARK",
        help="the decimal mark, . or , (the other then separates thousands)",
    )
    add(
        "--delimiter",
        type=_delimiter,
        action="append",
        metavar="MARK",
        help="what separates the cells: a character, tab or space",
    )
    add(
        "--lines",
        type=_lines,
        action="append",
        metavar="FIRST:LAST",
        help="the lines that hold the values, counted from 1; either end may be left out",
    )
    add(
        "--sheet",
        type=_sheet,
        action="append",
        metavar="NAME",
        help="the sheet to read, in a workbook that has several",
    )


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


class InputFiles:
    """Reads the `count` files of a command, one after another, each with its own options."""

    def __init__(self, options: argparse.Namespace, count: int) -> None:
        self._options = options
        self._count = count
        self._paths: list[str] = []  # of the files that have been read
        self._summaries: list[str] = []

    def vector(self, path: str, absent: float | None) -> ExactVector:
        """Read the next file. `absent` is the one infinity that it may hold, if any."""
        loaded = reader.load(path, self._next_options(path), absent)
        self._summaries.append(loaded.summary)
        return loaded.vector

    def vector_with_either_infinity(self, path: str) -> ExactVector:
        """Read the next file, for an operation that is not known yet."""
        return reader.load_with_either_infinity(path, self._next_options(path)).vector

    def array(self, path: str) -> tuple[str, Array]:
        """Read the next file as a .npy array, and return a name for messages with it."""
        for key in TABLE_OPTIONS:
            if getattr(self._options, key) is not None:
                raise InputError(f"--{key} does not apply with --nd")
        return reader.read_array(path, self._next_options(path))

    def series(self, path: str) -> Series:
        """Read the next file, for a command that has the options of `add_series_options`."""
        options = self._options
        if options.date_order is not None and not options.time:
            raise InputError("--date-order needs --time")
        if options.step is not None and not options.time:
            raise InputError("--step needs --time")
        chosen = replace(
            self._next_options(path),
            is_series=True,
            accepts_gaps=options.gaps is not None,
            missing=tuple(code.strip() for code in options.missing or ()),
            time=tuple(options.time or ()),
            date_order=options.date_order,
            step=options.step,
        )
        loaded = load_series(path, chosen)
        self._summaries.append(loaded.summary)
        return loaded

    def say_what_was_read(self) -> None:
        """Print a line about each file, unless --quiet. It reveals a header taken for a value."""
        if not self._options.quiet:
            for summary in self._summaries:
                print(summary, file=sys.stderr)

    def _next_options(self, path: str) -> Options:
        if path == "-" and "-" in self._paths:
            raise InputError("standard input can stand for only one of the files")
        position = len(self._paths)
        self._paths.append(path)
        return Options(
            **{key: self._value_for(position, key) for key in TABLE_OPTIONS},
            shared=self._is_shared("column"),
            shared_sheet=self._is_shared("sheet"),
            memory_limit=self._memory_limit(),
        )

    def _value_for(self, position: int, key: str) -> Any:
        """Return an option's value for one file. The last value serves all remaining files."""
        given = getattr(self._options, key) or [None]
        if len(given) > self._count:
            raise InputError(
                f"--{key} is given {len(given)} times, which is more than once for each file"
            )
        return given[min(position, len(given) - 1)]

    def _is_shared(self, key: str) -> bool:
        given = getattr(self._options, key) or []
        return self._count > 1 and len(given) == 1

    def _memory_limit(self) -> int | None:
        # On a cluster the limit is that of each task, and the files are read here.
        if getattr(self._options, "scheduler", None) is not None:
            return None
        return getattr(self._options, "memory_limit", None)


# Each of these turns an empty argument into None, which leaves one of several files without it.


def _column(text: str) -> str | int | None:
    if re.fullmatch(r" *[0-9]{1,18} *", text):
        return int(text)
    return text or None


def _sheet(text: str) -> str | None:
    return text or None


def _decimal(text: str) -> str | None:
    return _DECIMAL_WORDS.get(text, text) or None


def _delimiter(text: str) -> str | None:
    return _DELIMITER_WORDS.get(text, text) or None


def _lines(text: str) -> tuple[int | None, int | None] | None:
    if text in ("", ":"):
        return None
    match = re.fullmatch(r"([0-9]{0,18}):([0-9]{0,18})", text)
    if not match:
        raise argparse.ArgumentTypeError(f"{text!r} is not a range such as 3:100, 3: or :100")
    first, last = (int(end) if end else None for end in match.groups())
    return first, last
