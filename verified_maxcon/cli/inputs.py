"""The options with which every command reads its files."""

import argparse
import re
from typing import TYPE_CHECKING, Any

from ..errors import InputError

if TYPE_CHECKING:
    from ..exact import ExactVector

_DELIMITERS = {"tab": "\t", "\\t": "\t", "space": " ", "comma": ",", "semicolon": ";"}


def add_input_options(parser: argparse.ArgumentParser, files: int = 2) -> None:
    """Add the reader's options to a command that reads so many files."""
    twice = " Give an option once for both files, or twice for one each." if files > 1 else ""
    group = parser.add_argument_group(
        "reading files", f"A file is a list, a table or a .npy array; - is standard input.{twice}"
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
    ):
        group.add_argument(flag, type=kind, metavar=metavar, help=text, action="append")
    parser.set_defaults(input_files=files)


def load(
    path: str, options: argparse.Namespace, absent: float | None, position: int = 0
) -> "ExactVector":
    """Read the command's file at `position`. `absent` is the one infinity allowed, if any."""
    from ..reading import load_vector

    if path == "-":
        if getattr(options, "read_standard_input", False):
            raise InputError("standard input can stand for only one of the files")
        options.read_standard_input = True
    chosen = {
        key: _pick(options, key, position) for key in ("column", "decimal", "delimiter", "lines")
    }
    shared = options.input_files > 1 and len(options.column or ()) == 1
    return load_vector(path, absent=absent, shared=shared, **chosen)


def _pick(options: argparse.Namespace, key: str, position: int) -> Any:
    given = getattr(options, key) or [None]
    if len(given) > options.input_files:
        raise InputError(
            f"--{key} is given {len(given)} times, which is more than once for each file"
        )
    return given[min(position, len(given) - 1)]


def _column(text: str) -> str | int | None:
    return int(text) if re.fullmatch(r" *[0-9]{1,18} *", text) else text or None


def _decimal(text: str) -> str | None:
    return {"point": ".", "comma": ","}.get(text, text) or None


def _delimiter(text: str) -> str | None:
    return _DELIMITERS.get(text, text) or None


def _lines(text: str) -> tuple[int | None, int | None] | None:
    if not (match := re.fullmatch(r"(?:([0-9]{0,18}):([0-9]{0,18}))?", text)):
        raise argparse.ArgumentTypeError(f"{text!r} is not a range such as 3:100, 3: or :100")
    first, last = (int(end) if end else None for end in match.groups())
    return None if first is None and last is None else (first, last)
