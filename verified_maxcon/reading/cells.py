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
_INFINITIES = {"-inf": -math.inf, "inf": math.inf, "-Infinity": -math.inf, "Infinity": math.inf}


@dataclass(frozen=True)
class Values:
    """What a file holds. `finite` has 0 at each gap, and where `signs` marks an infinity."""

    name: str
    finite: ExactVector
    lines: Sequence[int] | None = None  # an array has none
    signs: Array | None = None
    gaps: Array | None = None
    first_gap: str = ""  # its text
    column: str | None = None  # as messages name it, if the file is a table

    def place(self, index: int) -> str:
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
        return f"{self.name}, line {self.lines[index]}"

    def only(self, indices: Array) -> "Cells":
        """Return the cells at some increasing indices."""
        if len(indices) == len(self.texts):
            return self
        chosen = indices.tolist()
        return Cells(self.name, [self.texts[i] for i in chosen], [self.lines[i] for i in chosen])


def convert(cells: Cells, options: Options, presumed: str | None = ".") -> Values:
    """Read the cells. Unless an option gives the decimal mark they do, or else it is `presumed`."""
    check_length(cells.texts, cells.name)
    has_codes = bool(options.missing)
    if not has_codes and (values := _convert_plain(cells, options.decimal, presumed)):
        return values
    zeros = {text: "0" for text in set(cells.texts) if is_gap(text, options.missing)}
    filled = replace(cells, texts=list(map(zeros.get, cells.texts, cells.texts)))
    values = _convert_plain(filled, options.decimal, presumed) if zeros or has_codes else None
    values = values or _convert_each(filled, options, presumed)
    if not zeros:
        return values
    gaps = np.fromiter(map(zeros.__contains__, cells.texts), bool, len(cells.texts))
    return replace(values, gaps=gaps, first_gap=cells.texts[int(gaps.argmax())])


def _convert_plain(cells: Cells, decimal: str | None, presumed: str | None) -> Values | None:
    text, signs = "\n".join(cells.texts), None
    if text.count("\n") != len(cells.texts) - 1:
        return None
    if "nf" in text:
        signs = np.sign([_INFINITIES.get(cell, 0) for cell in cells.texts])
        text = "\n".join(["0" if cell in _INFINITIES else cell for cell in cells.texts])
    mark = "," if "," in text else "." if "." in text else None
    if mark and decimal != mark:
        taken_for_granted = mark == presumed == "."
        if decimal or not (taken_for_granted or _proves_mark(cells.texts[:1000], mark, text)):
            return None
    if mark == "," and "." in text:
        return None
    vector = read_plain(text.replace(",", "."))
    return None if vector is None else Values(cells.name, vector, cells.lines, signs)


def _proves_mark(sample: list[str], mark: str, text: str) -> bool:
    return mark in decimal_marks(sample) or not has_doubtful(text)


def _convert_each(cells: Cells, options: Options, presumed: str | None) -> Values:
    distinct = dict.fromkeys(cells.texts)
    marks = {options.decimal: True} if options.decimal else decimal_marks(distinct)
    mark, grouping = next(iter(marks.items()), (presumed, False))
    numbers: dict[str, Exact] = {}
    bits = 0
    for text in distinct:
        try:
            number = numbers[text] = parse_number(standard(text, mark, grouping))
            if not isinstance(number, float):
                bits += number.numerator.bit_length() + number.denominator.bit_length()
            if bits > MAX_TOTAL_BITS:
                raise _too_large()
        except (InputError, LimitError) as error:
            place = cells.place(cells.texts.index(text))
            if isinstance(error, LimitError):
                raise LimitError(f"{place}: {_shown(text)}{error}") from None
            raise InputError(f"{place}: {error}{code_advice(text, options)}") from None
    return _spread(cells, numbers)


def code_advice(text: str, options: Options) -> str:
    """Return what to add to the refusal of a cell that may be a code for a missing value."""
    if not (options.is_series and _POSSIBLE_CODE.fullmatch(text)):
        return ""
    return f"; if it marks a missing value, give --missing={shlex.quote(text)} and --gaps"


def _shown(text: str) -> str:
    return f"{text[:40]!r}{'...' * (len(text) > 40)}: "


def _too_large() -> LimitError:
    return LimitError("the numbers need more than the limit of 1 GiB")


def _spread(cells: Cells, numbers: dict[str, Exact]) -> Values:
    rank = {text: index for index, text in enumerate(numbers)}
    order = np.array([rank[text] for text in cells.texts])
    finite = as_vector(
        [0 if isinstance(value, float) else value for value in numbers.values()], cells.name
    )
    if finite.numerators.dtype == object:
        sizes = np.array([numerator.bit_length() for numerator in finite.numerators])
        if int(sizes[order].sum()) > MAX_TOTAL_BITS:
            raise LimitError(f"{cells.name}: {_too_large()}")
    signs = np.sign([value if isinstance(value, float) else 0 for value in numbers.values()])
    vector = ExactVector(finite.numerators[order], finite.denominator)
    return Values(cells.name, vector, cells.lines, signs[order])
