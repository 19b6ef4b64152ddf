"""What a caller may say about a file, and how the reader answers back."""

import numbers
import warnings
from dataclasses import dataclass
from typing import Literal

from ..errors import InputError
from ..exact.text import shorten
from ..machine import require_memory

Column = str | int  # a name, or a number from 1
DateOrder = Literal["dmy", "mdy", "ymd"]


def _is_position(value: object) -> bool:
    """Tell whether the value is a whole number from 1."""
    return isinstance(value, numbers.Integral) and not isinstance(value, bool) and int(value) >= 1


def _is_column(value: object) -> bool:
    return bool(value.strip()) if isinstance(value, str) else _is_position(value)


def _is_delimiter(value: object) -> bool:
    if not isinstance(value, str) or len(value) != 1:
        return False
    return not value.isalnum() and value not in '"\r\n.+-'


@dataclass(frozen=True)
class Options:
    """The keywords of `read_vector`, and those that only the commands give."""

    column: Column | None = None
    decimal: str | None = None
    delimiter: str | None = None
    lines: tuple[int | None, int | None] | None = None
    sheet: str | None = None

    shared: bool = False  # one column was given for several files, so a plain list ignores it
    shared_sheet: bool = False  # likewise, a file that is not a workbook ignores the sheet
    memory_limit: int | None = None  # bytes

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
        if self.delimiter is not None and not _is_delimiter(self.delimiter):
            raise InputError(
                "delimiter must be one character that is no part of a number, "
                f"not {self.delimiter!r}"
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
        """The first line that holds values, if the caller gave it."""
        return self.lines[0] if self.lines else None

    @property
    def last(self) -> int | None:
        """The last line that holds values, if the caller gave it."""
        return self.lines[1] if self.lines else None

    @property
    def needs_table(self) -> bool:
        """Whether the column is one that a plain list of values cannot have."""
        return self.column not in (None, 1) and not self.shared

    def expect_plain_list(self, name: str) -> None:
        """Refuse a column that a list without a header cannot have."""
        if self.time:
            raise InputError(f"{name}: --time needs a table; this is a plain list of values")
        if self.needs_table:
            raise InputError(
                f"{name}: there is no column {self.column!r}; this is a plain list of values"
            )

    def require_room(self, name: str, need: int) -> None:
        """Raise `LimitError` if reading needs more bytes than the limit, or than are free."""
        require_memory(need, f"{name}: reading the file", self.memory_limit)


def quote(text: str) -> str:
    """Put text from the file in quotes for a message, with the middle of a long one left out."""
    return repr(shorten(text.strip(), 60))


def counted(count: int, noun: str) -> str:
    """Write a count with its noun, such as "1 cell" or "1,200 cells"."""
    return f"1 {noun}" if count == 1 else f"{count:,} {noun}s"


def line_of(name: str, line: int) -> str:
    return f"{name}, line {line}"


def fault(name: str, line: int, message: str) -> InputError:
    """Return the error for something wrong on a line of a file."""
    return InputError(f"{line_of(name, line)}: {message}")


def warn(place: str, message: str) -> None:
    """Report a doubt. The reader goes on, with the interpretation that the message states."""
    warnings.warn(f"{place}: {message}", stacklevel=2)
