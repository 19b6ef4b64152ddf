"""Take a column of cells apart into arrays of years, months, days, hours and so on."""

from collections import Counter
from dataclasses import dataclass, replace

import numpy as np

from ...exact import Array
from ..notation import is_number
from .spellings import Spelling, compact_spelling, shape_of, spelling_of

NUMBER = "number"
FRACTION_DIGITS = 9
_COMPACT_YEARS = range(1750, 2200)  # Unix times of today begin with 17 too, but have no months


@dataclass(frozen=True)
class Fields:
    """The cells of a column's commonest `kind`, which are those at the indices `rows`."""

    kind: str
    rows: Array
    arrays: dict[str, Array]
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
        starts = self.starts[rows]
        total = np.zeros(len(rows), np.int32)  # no field has more than nine digits
        for position in positions:
            total *= 10
            total += self.characters[position:][starts] - ord("0")
        return total


def _group_by_shape(shapes: str, count: int) -> dict[str, Array]:
    first = shapes[: shapes.index("\0") + 1]
    if len(first) * count == len(shapes) and first * count == shapes:
        return {first[:-1]: np.arange(count)}
    each = shapes.split("\0")[:-1]
    numbers = {shape: number for number, shape in enumerate(dict.fromkeys(each))}
    codes = np.fromiter(map(numbers.__getitem__, each), np.int64, count)
    order = np.argsort(codes, kind="stable")
    return dict(zip(numbers, np.split(order, np.cumsum(np.bincount(codes))[:-1]), strict=True))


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
    fields = _gather(column, {shape: found for shape in shapes if (found := spellings[shape])})
    return _settle_day_or_year(fields) if "day_or_year" in fields else fields


def _settle_day_or_year(fields: Fields) -> Fields:
    """In Jan-24 the number is the year if it changes less often than the month does."""
    number = fields["day_or_year"]
    is_year = np.count_nonzero(np.diff(number)) < np.count_nonzero(np.diff(fields["month"]))
    if is_year and (fields.digits("day_or_year") == 2).all():
        digit_counts = {"year": fields.digits("day_or_year")}
        return Fields(
            "month", fields.rows, {"year": number, "month": fields["month"]}, digit_counts
        )
    return replace(fields, arrays=fields.arrays | {"day": fields["day"] + number})


def _rows(column: _Column, shapes: list[str]) -> Array:
    return np.sort(np.concatenate([column.groups[shape] for shape in shapes]), kind="stable")


def _gather(column: _Column, spellings: dict[str, Spelling]) -> Fields:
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
    ranges = {"year": _COMPACT_YEARS, "month": range(1, 13), "day": range(1, 32), "hour": range(25)}
    possible = np.ones(len(fields.rows), bool)
    for field, allowed in ranges.items():
        if field in fields:
            possible &= (fields[field] >= allowed.start) & (fields[field] < allowed.stop)
    return fields if 2 * np.count_nonzero(possible) > len(_rows(column, shapes)) else None
