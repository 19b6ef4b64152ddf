"""Find the times that label a table's rows when no option names them, and warn if they skip."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from enum import IntEnum
from typing import NamedTuple

import numpy as np

from ...errors import MaxconError
from ..cells import Cells
from ..options import Options, quote, warn
from .fields import NUMBER, Fields, take_apart
from .grid import as_step, usual_step
from .instants import Times, readings
from .spellings import is_time, is_zone

_WIDEST = 40  # columns that are looked at
_YEARS = range(1000, 2500)
# Two numbers, neither with a leading zero. Scores, ratios and ranges are written so too.
_PAIR = re.compile(r"(?:0|[1-9][0-9]*)[-:/](?:0|[1-9][0-9]*)")
# A header that announces times, perhaps with a unit after it.
_TIME_NAME = re.compile(
    r"(?:(?:unix|epoch|utc|local|start)[\W_]?)?"
    r"(?:t|time|timestamp|date|datetime|elapsed|epoch"
    r"|ms|secs?|seconds?|minutes?|hours?|days?|years?)"
    r"(?:[\W_].*)?",
    re.IGNORECASE,
)
# The headers of a time that is spread over several columns, from its longest part.
_PARTS = (
    "year|yr|yyyy",
    "month|mon?|mm",
    "day|dy|da|dd|date|yyyymmdd",
    "hour|hr|hh|time",
    "minute|min|mn",
    "second|sec|ss",
)


@dataclass(frozen=True)
class Labels:
    """The columns that label the rows. If they are `certain`, a row without a time is refused."""

    columns: tuple[int, ...]
    certain: bool = True


class _Rank(IntEnum):
    """The kinds of label, from the weakest."""

    NUMBERING = 0
    ELAPSED = 1  # plain numbers under a header that names a time, or years in the first column
    SPELLED = 2  # times of day, months and so on, without a year
    DATE = 3


class _Merit(NamedTuple):
    """What speaks for some columns as the labels, with the weightiest first."""

    certain: bool
    labels_every_row: bool
    rank: _Rank
    tells_rows_apart: bool


def joined(columns: Sequence[list[str]]) -> list[str]:
    """Return one text a row for a time that may be spread over several columns."""
    if len(columns) == 1:
        return columns[0]
    return [" ".join(parts).strip() for parts in zip(*columns, strict=True)]


def find_labels(names: list[str], rows: list[list[str]], value_column: int) -> Labels | None:
    """Choose among the columns of the opening `rows`, other than the `value_column`."""
    others = [index for index in range(min(len(rows[0]), _WIDEST)) if index != value_column]
    typical_row = rows[len(rows) // 2]
    best_merit = None
    best = None
    for columns in _candidates(names, typical_row, others):
        texts = joined([[row[index] for row in rows] for index in columns])
        fields = take_apart(texts)
        if fields is None or len(fields.rows) < max(2, len(rows) / 2):
            continue
        cells = Cells("", texts, range(len(texts))).only(fields.rows)
        name = names[columns[0]] if columns[0] < len(names) else ""
        may_be_scores = all(map(_PAIR.fullmatch, cells.texts))
        for times in quiet_readings(cells, fields):
            merit = _merit(times, name, columns, len(rows), may_be_scores=may_be_scores)
            if merit and (best_merit is None or merit > best_merit):
                best_merit = merit
                best = Labels(columns, merit.certain)
    return best


def _candidates(names: list[str], row: list[str], others: list[int]) -> Iterator[tuple[int, ...]]:
    """Yield the sets of columns that may make a time. Of two that do as well, the first is used."""
    neighbours = [(index, index + 1) for index in others if index + 1 in others]
    after_a_time = [(left, right) for left, right in neighbours if is_time(row[left])]
    for left, right in after_a_time:
        if is_zone(row[right]):
            yield left, right
    for index in others:
        yield (index,)
    for left, right in after_a_time:
        if ":" in row[right]:  # a date, and then a time of day
            yield left, right
    # Columns whose headers are successive parts of a time, such as year, month and day.
    named = [index for index in others if index < len(names)]
    parts: tuple[int, ...] = ()
    for part in _PARTS:
        matches = [index for index in named if re.fullmatch(part, names[index], re.IGNORECASE)]
        # A part with no column ends the sequence, and a new one may start after it.
        parts = (*parts, matches[0]) if matches else ()
        if len(parts) > 1:
            yield parts


def quiet_readings(cells: Cells, fields: Fields) -> list[Times]:
    """Return what `readings` does, or nothing if the cells cannot all be times."""
    try:
        return readings(cells, fields, Options())
    except MaxconError:
        return []  # nobody asked for these times, so a fault in them stops nothing


def _merit(
    times: Times, name: str, columns: tuple[int, ...], row_count: int, *, may_be_scores: bool
) -> _Merit | None:
    """Judge some times as labels, or return None if they are data, like the hour of a peak."""
    steps = np.diff(times.ticks)
    moves = steps[steps != 0]
    is_numeric = times.kind == NUMBER
    if not len(moves) or (is_numeric and 2 * len(moves) <= len(steps)):
        return None  # the column is constant, or is a number that mostly repeats
    step, _ = usual_step(times, abs(moves))
    # The rows may run forwards or backwards.
    on_step = int(max(np.count_nonzero(moves == step), np.count_nonzero(moves == -step)))
    one_way = int(max(np.count_nonzero(moves > 0), np.count_nonzero(moves < 0)))
    is_one_unit = as_step(times, step).amount == 1
    # At least half of the moves keep the step. One move shows a step only if it is a whole unit.
    is_regular = 2 * on_step >= len(moves) and (on_step > 1 or is_one_unit)
    # At least nine moves in ten go one way.
    is_ordered = 10 * one_way >= 9 * len(moves)
    labels_every_row = len(times.ticks) == row_count
    is_first = columns == (0,)
    is_named = bool(_TIME_NAME.fullmatch(name))

    if len(columns) > 1:
        # Any two columns of small numbers could be joined into a month or a time of day.
        rank = _Rank.DATE
        plausible = is_regular
        certain = is_regular
    elif times.kind in ("date", "month"):
        rank = _Rank.DATE
        plausible = is_regular or is_first or is_named
        certain = is_regular or is_ordered or labels_every_row
    elif not is_numeric:
        rank = _Rank.SPELLED
        plausible = is_regular or (is_ordered and (is_first or is_named))
        is_likely = is_named or (not may_be_scores and (is_first or on_step > 1))
        certain = is_regular and is_likely and (is_one_unit or is_ordered)
    elif is_named or (is_first and is_one_unit and times.origin in _YEARS):
        rank = _Rank.ELAPSED
        plausible = is_regular or is_ordered
        certain = is_regular and is_ordered
    else:
        rank = _Rank.NUMBERING
        plausible = is_first and is_regular
        certain = False
    if not plausible:
        return None
    return _Merit(
        certain=certain,
        # A row's number is on every row, but must not outrank real times that have gaps.
        labels_every_row=labels_every_row and rank > _Rank.NUMBERING,
        rank=rank,
        tells_rows_apart=len(moves) == len(steps),
    )


def _first_break(times: Times) -> tuple[int, str] | None:
    """Return a row at which the times break, and what they do there, or None if they are regular.

    It is the first row that goes back in time, or else the first that is not one step on.
    """
    steps = np.diff(times.ticks)
    if (steps < 0).any():
        backwards = not (steps > 0).any()
        row = int((steps < 0).argmax())
        return row + 1, ("run backwards" if backwards else "start again")
    step, _ = usual_step(times, steps[steps > 0])
    if (steps == step).all():
        return None
    row = int((steps != step).argmax())
    if steps[row] == 0:
        return row + 1, "repeat"
    return row + 1, ("skip" if steps[row] > step else "leave their step")


def warn_unless_regular(cells: Cells, fields: Fields, option: str) -> None:
    """Give one warning if the times are not regular. `option` is what to write after --time."""
    breaks = [_first_break(times) for times in quiet_readings(cells, fields)]
    if not breaks or None in breaks:
        return  # they are regular under some order of day and month
    # The order that stays regular longest is the likeliest.
    row, what = max(filter(None, breaks))
    warn(
        cells.place(row),
        f"the times {what}, from {quote(cells.texts[row - 1])} to {quote(cells.texts[row])}, but "
        f"the rows are taken as consecutive; give --time {option} to place them by their times",
    )
