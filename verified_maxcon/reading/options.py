"""What a caller may say about a file, and how the reader answers back."""

import numbers
import warnings
from dataclasses import dataclass
from typing import Literal

from ..errors import InputError
from ..exact.text import shorten


def _is_position(value: object) -> bool:
    return isinstance(value, numbers.Integral) and not isinstance(value, bool) and int(value) >= 1


def _is_column(value: object) -> bool:
    return bool(value.strip()) if isinstance(value, str) else _is_position(value)


Column = str | int
DateOrder = Literal["dmy", "mdy", "ymd"]


@dataclass(frozen=True)
class Options:
    """The keywords of `read_vector`, and those that only a measured series has."""

    column: Column | None = None
    decimal: str | None = None
    delimiter: str | None = None
    lines: tuple[int | None, int | None] | None = None
    sheet: str | None = None
    shared: bool = False  # the column is meant for several files, and spares plain lists
    shared_sheet: bool = False  # likewise, the sheet spares files that are not workbooks

    is_series: bool = False  # messages may advise the options below
    accepts_gaps: bool = False
    missing: tuple[str, ...] = ()  # the codes for a gap
    time: tuple[Column, ...] = ()  # the columns that together give each row's time
    date_order: DateOrder | None = None
    step: str | None = None

    def __post_init__(self) -> None:
        if self.column is not None and not _is_column(self.column):
            raise InputError(f"column must be a name or a number from 1, not {self.column!r}")
        for column in self.time:
            if not _is_column(column):
                raise InputError(f"time must be a name or a number from 1, not {column!r}")
        if self.sheet is not None and not isinstance(self.sheet, str):
            raise InputError(f"sheet must be a name, not {self.sheet!r}")
        if self.decimal not in (None, ".", ","):
            raise InputError(f"decimal must be '.' or ',', not {self.decimal!r}")
        mark = self.delimiter
        if mark is not None and (
            not isinstance(mark, str) or len(mark) != 1 or mark.isalnum() or mark in '"\r\n.+-'
        ):
            raise InputError(
                f"delimiter must be one character that is no part of a number, not {mark!r}"
            )
        if self.lines is not None and not self._lines_are_valid():
            raise InputError(
                f"lines must be a first and a last line, in order, from 1, not {self.lines!r}"
            )

    def _lines_are_valid(self) -> bool:
        if not isinstance(self.lines, tuple | list) or len(self.lines) != 2:
            return False
        ends = [end for end in self.lines if end is not None]
        return all(map(_is_position, ends)) and ends == sorted(ends)

    @property
    def first(self) -> int | None:
        return self.lines[0] if self.lines else None

    @property
    def last(self) -> int | None:
        return self.lines[1] if self.lines else None

    def expect_plain_list(self, name: str) -> None:
        """Refuse a column that a list without a header cannot have."""
        if self.time:
            raise InputError(f"{name}: --time needs a table; this is a plain list of values")
        if self.column not in (None, 1) and not self.shared:
            raise InputError(
                f"{name}: there is no column {self.column!r}; this is a plain list of values"
            )


def quote(text: str) -> str:
    return repr(shorten(text.strip(), 60))


def line_of(name: str, line: int) -> str:
    return f"{name}, line {line}"


def fault(name: str, line: int, message: str) -> InputError:
    return InputError(f"{line_of(name, line)}: {message}")


def warn(place: str, message: str) -> None:
    warnings.warn(f"{place}: {message}", stacklevel=2)
