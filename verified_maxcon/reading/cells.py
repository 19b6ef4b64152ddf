"""From the text of a column's cells to exact numbers."""

import math
import re
import shlex
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from ..errors import InputError, LimitError
from ..exact import Array, Exact, ExactVector, as_vector, parse_number
from ..exact.conversion import check_length
from ..exact.vectors import MAX_TOTAL_BITS
from .digits import read_plain
from .notation import decimal_marks, has_doubtful, is_gap, standard
from .options import Options, quote

# A short word, a spreadsheet's error or a trace such as <0.1, but not a mistyped number.
_POSSIBLE_CODE = re.compile(r"\D{1,20}|[#<].{1,20}")
_SAMPLE = 1000  # cells that are searched for one that shows the decimal mark
_INFINITIES = {"-inf": -math.inf, "inf": math.inf, "-Infinity": -math.inf, "Infinity": math.inf}


@dataclass(frozen=True)
class Values:
    """The numbers that a file holds, with the places of its infinities and its gaps."""

    name: str  # of the file
    finite: ExactVector  # with 0 at each infinity and each gap
    lines: Sequence[int] | None = None  # the line of each value; a .npy file has none
    signs: Array | None = None  # 1 at +inf, -1 at -inf, and 0 elsewhere
    gaps: Array | None = None  # a mask, if there is any gap
    first_gap: str = ""  # the text of the first gap
    column: str | None = None  # as messages name it, if the file is a table

    def place(self, index: int) -> str:
        """Say where a value stands, for a message."""
        if self.lines is None:
            return f"{self.name}, index {index}"
        return f"{self.name}, line {self.lines[index]}"

    def describe_first_gap(self) -> str:
        assert self.gaps is not None
        what = f"{quote(self.first_gap)} is a gap" if self.first_gap else "the cell is empty"
        return f"{self.place(int(self.gaps.argmax()))}: {what}"


@dataclass(frozen=True)
class Cells:
    """The stripped text of each value, with its line."""

    name: str
    texts: list[str]
    lines: Sequence[int]

    def place(self, index: int) -> str:
        """Say where a cell stands, for a message."""
        return f"{self.name}, line {self.lines[index]}"

    def only(self, indices: Array) -> "Cells":
        """Return the cells at some increasing indices."""
        if len(indices) == len(self.texts):
            return self
        chosen = indices.tolist()
        texts = [self.texts[index] for index in chosen]
        lines = [self.lines[index] for index in chosen]
        return Cells(self.name, texts, lines)


def convert(cells: Cells, options: Options, presumed: str | None = ".") -> Values:
    """Read the cells as numbers, infinities and gaps.

    The decimal mark is the one in the options, or else one that a cell shows, or else `presumed`.
    If that is None too, a cell such as 1.234 is refused as ambiguous.
    """
    check_length(cells.texts, cells.name)
    has_codes = bool(options.missing)
    if not has_codes and (values := _convert_in_bulk(cells, options.decimal, presumed)):
        return values
    zero_for_gap = {text: "0" for text in set(cells.texts) if is_gap(text, options.missing)}
    filled = replace(cells, texts=list(map(zero_for_gap.get, cells.texts, cells.texts)))
    values = None
    if zero_for_gap or has_codes:  # otherwise the same cells have just failed in bulk
        values = _convert_in_bulk(filled, options.decimal, presumed)
    if values is None:
        values = _convert_each(filled, options, presumed)
    if not zero_for_gap:
        return values
    gaps = np.fromiter(map(zero_for_gap.__contains__, cells.texts), bool, len(cells.texts))
    return replace(values, gaps=gaps, first_gap=cells.texts[int(gaps.argmax())])


def _convert_in_bulk(cells: Cells, decimal: str | None, presumed: str | None) -> Values | None:
    """Read plain decimals and infinities quickly, or return None if there is any other cell."""
    text = "\n".join(cells.texts)
    if text.count("\n") != len(cells.texts) - 1:
        return None  # a cell has several lines
    signs = None
    if "nf" in text:  # as in both inf and Infinity
        signs = np.sign([_INFINITIES.get(cell, 0) for cell in cells.texts])
        text = "\n".join(["0" if cell in _INFINITIES else cell for cell in cells.texts])
    marks = [mark for mark in ".," if mark in text]
    if len(marks) > 1:
        return None
    if marks and not _is_surely_decimal(marks[0], cells, text, decimal, presumed):
        return None
    vector = read_plain(text.replace(",", "."))
    return None if vector is None else Values(cells.name, vector, cells.lines, signs)


def _is_surely_decimal(
    mark: str, cells: Cells, text: str, decimal: str | None, presumed: str | None
) -> bool:
    """Tell whether the one mark in the cells, whose joined text is `text`, is the decimal mark."""
    if decimal:
        return mark == decimal
    if mark == presumed == ".":
        return True
    return mark in decimal_marks(cells.texts[:_SAMPLE]) or not has_doubtful(text)


def _convert_each(cells: Cells, options: Options, presumed: str | None) -> Values:
    """Read each distinct text by itself, and refuse the first that is not a number."""
    distinct = dict.fromkeys(cells.texts)
    marks = {options.decimal: True} if options.decimal else decimal_marks(distinct)
    # The first mark that a cell shows is the column's, and `standard` refuses a cell that differs.
    mark = next(iter(marks), presumed)
    has_thousands = mark is not None and marks.get(mark, False)
    numbers: dict[str, Exact] = {}
    bits = 0
    for text in distinct:
        try:
            number = parse_number(standard(text, mark, has_thousands))
            if not isinstance(number, float):
                bits += number.numerator.bit_length() + number.denominator.bit_length()
            if bits > MAX_TOTAL_BITS:
                raise _too_large()
        except LimitError as error:
            place = cells.place(cells.texts.index(text))
            raise LimitError(f"{place}: {quote(text)}: {error}") from None
        except InputError as error:
            place = cells.place(cells.texts.index(text))
            raise InputError(f"{place}: {error}{code_advice(text, options)}") from None
        numbers[text] = number
    return _look_up(cells, numbers)


def code_advice(text: str, options: Options) -> str:
    """Return what to add to the refusal of a cell that may be a code for a missing value."""
    if not (options.is_series and _POSSIBLE_CODE.fullmatch(text)):
        return ""
    return f"; if it marks a missing value, give --missing={shlex.quote(text)} and --gaps"


def _too_large() -> LimitError:
    return LimitError("the numbers need more than the limit of 1 GiB")


def _look_up(cells: Cells, numbers: dict[str, Exact]) -> Values:
    """Return the value of each cell, given the number for each distinct text."""
    rank_of_text = {text: rank for rank, text in enumerate(numbers)}
    ranks = np.array([rank_of_text[text] for text in cells.texts])
    # The only floats among exact numbers are the infinities.
    finite_numbers = [0 if isinstance(value, float) else value for value in numbers.values()]
    signs = np.sign([value if isinstance(value, float) else 0 for value in numbers.values()])
    finite = as_vector(finite_numbers, cells.name)
    if finite.numerators.dtype == object:
        bits = np.array([numerator.bit_length() for numerator in finite.numerators])
        if int(bits[ranks].sum()) > MAX_TOTAL_BITS:
            raise LimitError(f"{cells.name}: {_too_large()}")
    vector = ExactVector(finite.numerators[ranks], finite.denominator)
    return Values(cells.name, vector, cells.lines, signs[ranks])
