"""Find the times that label a table's rows when no option names them, and warn if they skip."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from ...errors import MaxconError
from ..cells import Cells
from ..options import Options, quote, warn
from .fields import NUMBER, Fields, take_apart
from .grid import usual_step
from .instants import Times, readings
from .spellings import is_time, is_zone

_WIDEST = 40  # columns that are looked at
_YEARS = range(1000, 2500)
_TIME_NAME = re.compile(
    r"(?:.*[\W_])?(?:t|time|timestamp|date|datetime|elapsed|epoch|ms|secs?|seconds?|minutes?|hours?"
    r"|days?|years?)(?:[\W_].*)?",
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
    """The columns that label the rows. A mere `counter` may be an index and not a time."""

    columns: tuple[int, ...]
    counter: bool = False


def joined(columns: Sequence[list[str]]) -> list[str]:
    """Return one text a row for a time that may be spread over several columns."""
    if len(columns) == 1:
        return columns[0]
    return [" ".join(parts).strip() for parts in zip(*columns, strict=True)]


def find_labels(names: list[str], rows: list[list[str]], values: int) -> Labels | None:
    """Choose among the columns of the opening `rows`, other than that of the `values`."""
    others = [index for index in range(min(len(rows[0]), _WIDEST)) if index != values]
    best: tuple[tuple[int, bool], Labels] | None = None
    for columns in _candidates(names, rows[len(rows) // 2], others):
        texts = joined([[row[index] for row in rows] for index in columns])
        fields = take_apart(texts)
        if fields is None or len(fields.rows) < max(2, len(rows) / 2):
            continue
        cells = Cells("", texts, range(len(texts))).only(fields.rows)
        name = names[columns[0]] if columns[0] < len(names) else ""
        for times in _quiet_readings(cells, fields):
            rank = _rank(times, name, columns)
            tells_rows_apart = bool(np.diff(times.ticks).all())
            if rank and (best is None or (rank, tells_rows_apart) > best[0]):
                best = (rank, tells_rows_apart), Labels(columns, counter=rank == 1)
    return best[1] if best else None


def _candidates(names: list[str], row: list[str], others: list[int]) -> Iterator[tuple[int, ...]]:
    """Yield the sets of columns that may make a time. Of two that do as well, the first is used."""
    pairs = [(index, index + 1) for index in others if index + 1 in others and is_time(row[index])]
    yield from (pair for pair in pairs if is_zone(row[pair[1]]))
    yield from ((index,) for index in others)
    yield from (pair for pair in pairs if ":" in row[pair[1]])
    named = [index for index in others if index < len(names)]
    parts: tuple[int, ...] = ()
    for part in _PARTS:
        matches = [index for index in named if re.fullmatch(part, names[index], re.IGNORECASE)]
        parts = (*parts, matches[0]) if matches else ()
        if len(parts) > 1:
            yield parts


def _quiet_readings(cells: Cells, fields: Fields) -> list[Times]:
    try:
        return readings(cells, fields, Options())
    except MaxconError:
        return []  # nobody asked for these times, so a fault in them stops nothing


def _rank(times: Times, name: str, columns: tuple[int, ...]) -> int:
    """Say how surely the times label the rows: from 0, not at all, to 4, as dates do."""
    steps = np.diff(times.ticks)
    moves = steps[steps != 0]
    if not len(moves):
        return 0
    commonest = int(np.unique(moves, return_counts=True)[1].max())
    one_way = max(np.count_nonzero(moves > 0), np.count_nonzero(moves < 0))
    mostly_regular = 2 * commonest >= len(moves)
    if not (mostly_regular or 10 * one_way >= 9 * len(moves)):
        return 0
    if len(columns) > 1:
        # Any two columns of small numbers could be joined into a month or a time of day.
        return 4 if mostly_regular else 0
    is_named = bool(_TIME_NAME.fullmatch(name))
    keeps_a_step = mostly_regular and commonest > 1
    if times.kind == "clock":
        # Further along the row, this may be the time of each day's strongest gust.
        return 3 if columns == (0,) or is_named or keeps_a_step else 0
    if times.kind != NUMBER:
        return 4 if times.kind == "date" else 3
    if 2 * len(moves) <= len(steps):
        return 0
    in_ones = 2 * np.count_nonzero(abs(steps) == times.ticks_per_unit) > len(steps)
    if is_named or (columns == (0,) and in_ones and times.origin in _YEARS):
        return 2
    return 1 if columns == (0,) and (keeps_a_step or in_ones) else 0


def _first_break(times: Times) -> tuple[int, str] | None:
    """Return the first row that is not one step after the row above it, and what happens there."""
    steps = np.diff(times.ticks)
    if (steps < 0).any():
        backwards = not (steps > 0).any()
        return int((steps < 0).argmax()) + 1, "run backwards" if backwards else "start again"
    step = usual_step(times, steps[steps > 0])[0]
    if (steps == step).all():
        return None
    row = int((steps != step).argmax())
    if steps[row] == 0:
        return row + 1, "repeat"
    return row + 1, "skip" if steps[row] > step else "leave their step"


def warn_unless_regular(cells: Cells, fields: Fields, option: str) -> None:
    """Give one warning if the times are not regular. `option` is what to write after --time."""
    breaks = [_first_break(times) for times in _quiet_readings(cells, fields)]
    if not breaks or None in breaks:
        return
    row, what = max(filter(None, breaks))
    warn(
        cells.place(row),
        f"the times {what}, from {quote(cells.texts[row - 1])} to {quote(cells.texts[row])}, but "
        f"the rows are taken as consecutive; give --time {option} to place them by their times",
    )
