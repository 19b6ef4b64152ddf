"""Take a column of cells apart into arrays of years, months, days, hours and so on."""

from collections import Counter
from dataclasses import dataclass, replace

import numpy as np

from ...exact import Array
from ..notation import is_number
from .spellings import Spelling, compact_spelling, shape_of, spelling_of

NUMBER = "number"
FRACTION_DIGITS = 9
# What the fields of a date such as 20240131 can be. A Unix time may begin like a year, but then
# it seldom goes on like a month.
_COMPACT_RANGES = {
    "year": range(1750, 2200),
    "month": range(1, 13),
    "day": range(1, 32),
    "hour": range(25),
}


@dataclass(frozen=True)
class Fields:
    """The cells of a column's commonest `kind`, which are those at the indices `rows`."""

    kind: str  # a `Spelling.kind`, or NUMBER
    rows: Array
    arrays: dict[str, Array]  # for each field that some cell spells, its value in each of the rows
    digit_counts: dict[str, Array]

    def __contains__(self, field: str) -> bool:
        return field in self.arrays

    def __getitem__(self, field: str) -> Array:
        """Return the field in each of the rows, with 0 where a cell does not spell it."""
        return self.arrays[field] if field in self else np.zeros(len(self.rows), np.int64)

    def digits(self, field: str) -> Array:
        """Return the number of digits with which each of the rows spells the field."""
        return self.digit_counts.get(field, np.zeros(len(self.rows), np.int8))


class _Column:
    """The characters of all cells in one array, and the cells grouped by their shape."""

    def __init__(self, texts: list[str]) -> None:
        joined = "\0".join(texts) + "\0"
        # Each character outside ASCII becomes one byte, so that positions stay as they are.
        self.characters = np.frombuffer(joined.encode("ascii", "replace"), np.uint8)
        ends = np.flatnonzero(self.characters == 0)
        self.starts = np.concatenate(([0], ends[:-1] + 1))
        self.groups = _group_by_shape(shape_of(joined), len(texts))

    def integers(self, rows: Array, positions: range) -> Array:
        """Return the number that each of these cells has at the given positions."""
        starts = self.starts[rows]
        total = np.zeros(len(rows), np.int32)  # no field has more than nine digits
        for position in positions:
            total *= 10
            total += self.characters[position:][starts] - ord("0")
        return total


def _group_by_shape(shapes: str, count: int) -> dict[str, Array]:
    """Return the indices of the cells of each shape. Each of the `shapes` ends with a NUL."""
    first = shapes[: shapes.index("\0") + 1]
    if len(first) * count == len(shapes) and first * count == shapes:  # the usual case
        return {first[:-1]: np.arange(count)}
    each = shapes.split("\0")[:-1]
    numbers = {shape: number for number, shape in enumerate(dict.fromkeys(each))}
    codes = np.fromiter(map(numbers.__getitem__, each), np.int64, count)
    order = np.argsort(codes, kind="stable")
    group_ends = np.cumsum(np.bincount(codes))
    return dict(zip(numbers, np.split(order, group_ends[:-1]), strict=True))


def take_apart(texts: list[str]) -> Fields | None:
    """Return the fields of the cells, or None if no cell is a time or a number."""
    column = _Column(texts)
    spellings = {shape: spelling_of(shape) for shape in column.groups}
    kinds: dict[str, str] = {}
    counts: Counter[str] = Counter()
    for shape, spelling in spellings.items():
        if spelling or is_number(shape):
            kinds[shape] = spelling.kind if spelling else NUMBER
            counts[kinds[shape]] += len(column.groups[shape])
    if not counts:
        return None
    kind = max(counts, key=counts.__getitem__)
    shapes = [shape for shape in kinds if kinds[shape] == kind]
    if kind == NUMBER:
        return _compact_dates(column, shapes) or Fields(NUMBER, _rows(column, shapes), {}, {})
    chosen = {
        shape: spelling
        for shape, spelling in spellings.items()
        if spelling and spelling.kind == kind
    }
    fields = _gather(column, chosen)
    return _settle_day_or_year(fields) if "day_or_year" in fields else fields


def _settle_day_or_year(fields: Fields) -> Fields:
    """In Jan-24 the number is the year if it changes less often than the month does."""
    number = fields["day_or_year"]
    is_year = np.count_nonzero(np.diff(number)) < np.count_nonzero(np.diff(fields["month"]))
    if is_year and (fields.digits("day_or_year") == 2).all():
        arrays = {"year": number, "month": fields["month"]}
        digit_counts = {"year": fields.digits("day_or_year")}
        return Fields("month", fields.rows, arrays, digit_counts)
    return replace(fields, arrays=fields.arrays | {"day": fields["day"] + number})


def _rows(column: _Column, shapes: list[str]) -> Array:
    """Return the indices of the cells that have one of the shapes, in order."""
    return np.sort(np.concatenate([column.groups[shape] for shape in shapes]), kind="stable")


def _gather(column: _Column, spellings: dict[str, Spelling]) -> Fields:
    """Read the fields of the cells that have these shapes, which are all of one kind."""
    rows = _rows(column, list(spellings))
    arrays: dict[str, Array] = {}
    digit_counts: dict[str, Array] = {}
    for shape, spelling in spellings.items():
        group = column.groups[shape]
        places = slice(None) if len(spellings) == 1 else np.searchsorted(rows, group)
        for field in (*spelling.digits, *spelling.words):
            if field not in arrays:
                arrays[field] = np.zeros(len(rows), np.int32)
                digit_counts[field] = np.zeros(len(rows), np.int8)
        for field, positions in spelling.digits.items():
            integers = column.integers(group, positions)
            if field == "fraction":
                integers *= 10 ** (FRACTION_DIGITS - len(positions))
            arrays[field][places] = integers
            digit_counts[field][places] = len(positions)
        for field, number in spelling.words.items():
            arrays[field][places] = number
    return Fields(next(iter(spellings.values())).kind, rows, arrays, digit_counts)


def _compact_dates(column: _Column, shapes: list[str]) -> Fields | None:
    """Read numbers such as 20240131 as dates, if most of the numbers can be dates."""
    shape = max(shapes, key=lambda shape: len(column.groups[shape]))
    spelling = compact_spelling(shape)
    if spelling is None:
        return None
    fields = _gather(column, {shape: spelling})
    possible = np.ones(len(fields.rows), bool)
    for field, allowed in _COMPACT_RANGES.items():
        if field in fields:
            possible &= (fields[field] >= allowed.start) & (fields[field] < allowed.stop)
    return fields if 2 * np.count_nonzero(possible) > len(_rows(column, shapes)) else None
