"""From the text of a column's cells to exact numbers."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field

import numpy as np

from ..errors import InputError, LimitError
from ..exact import Array, Exact, ExactVector, as_vector, parse_number
from ..exact.conversion import check_length
from ..exact.vectors import MAX_TOTAL_BITS
from .digits import read_plain
from .notation import decimal_marks, has_doubtful, standard

_INFINITIES = {"-inf": -math.inf, "inf": math.inf, "-Infinity": -math.inf, "Infinity": math.inf}


@dataclass
class Values:
    """What a file holds: `finite` has 0 wherever `signs` marks an infinity with 1 or -1."""

    finite: ExactVector
    signs: Array | None = None
    place: Callable[[int], str] = field(default=str)


@dataclass
class Cells:
    """The stripped text of each value, with its line."""

    name: str
    texts: list[str]
    lines: Sequence[int]

    def place(self, index: int) -> str:
        return f"{self.name}, line {self.lines[index]}"


def convert(cells: Cells, decimal: str | None, presumed: str | None = ".") -> Values:
    """Read the cells. Unless `decimal` is given they choose the mark, or else it is `presumed`."""
    check_length(cells.texts, cells.name)
    values = _convert_plain(cells, decimal, presumed)
    return _convert_each(cells, decimal, presumed) if values is None else values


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
    return None if vector is None else Values(vector, signs, cells.place)


def _proves_mark(sample: list[str], mark: str, text: str) -> bool:
    return mark in decimal_marks(sample) or not has_doubtful(text)


def _convert_each(cells: Cells, decimal: str | None, presumed: str | None) -> Values:
    distinct = dict.fromkeys(cells.texts)
    marks = {decimal: True} if decimal else decimal_marks(distinct)
    mark, grouping = next(iter(marks.items()), (presumed, False))
    numbers: dict[str, Exact] = {}
    bits = 0
    for text in distinct:
        try:
            if not text:
                raise InputError("the cell is empty; write a number, or an infinity for no entry")
            number = numbers[text] = parse_number(standard(text, mark, grouping))
            if not isinstance(number, float):
                bits += number.numerator.bit_length() + number.denominator.bit_length()
            if bits > MAX_TOTAL_BITS:
                raise _too_large()
        except (InputError, LimitError) as error:
            detail = f"{_shown(text)}{error}" if isinstance(error, LimitError) else error
            raise type(error)(f"{cells.place(cells.texts.index(text))}: {detail}") from None
    return _spread(cells, numbers)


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
    return Values(
        ExactVector(finite.numerators[order], finite.denominator), signs[order], cells.place
    )
