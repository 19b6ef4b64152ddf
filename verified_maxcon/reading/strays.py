"""A stray is a row without a time, in a table whose other rows have one. It may be a summary.

Summaries are labelled in every language, so a stray is judged by its place and its value, and not
by what its label says. It is refused unless something explains it, and then it gets a warning.
"""

import itertools
import re
from functools import cached_property

import numpy as np

from ..errors import InputError
from ..exact import Array, ExactVector
from .cells import Cells
from .options import Options, quote, warn
from .rows import lines_of
from .times.fields import Fields
from .times.grid import usual_step
from .times.labels import quiet_readings
from .times.spellings import shape_of
from .totals import find_total, is_sum

_MOST_NAMED = 5  # rows in one message
# A label, perhaps with a sign or a note beside it, as in >20, 2004*, 2006p or 2006 (est.).
_ANNOTATED = re.compile(r"[<>≤≥~]? ?(?P<label>.*[0-9]) ?(?:[^\w\s]*|[a-z]|\(\D*\))")


class Strays:
    """The strays among the `labels` of a table's rows, whose times are in `fields`."""

    def __init__(self, text: str, labels: Cells, fields: Fields, options: Options) -> None:
        self.text = text
        self.labels = labels
        self.fields = fields
        self.options = options
        is_stray = np.ones(len(labels.texts), bool)
        is_stray[fields.rows] = False
        # The masks that the methods return have one entry for each of these indices.
        self.rows = np.flatnonzero(is_stray)

    def refuse_unexplained(self) -> None:
        """Refuse the strays that may be summaries, or all of them if each row needs a time."""
        if not len(self.rows):
            return
        if self.options.time:
            raise self._refusal(self.rows)
        is_explained = self._are_chosen() | self._resemble_times | self._fill_skipped_steps()
        if not is_explained.all():
            raise self._refusal(self.rows[~is_explained])

    def refuse_totals(self, values: ExactVector) -> None:
        """Refuse a stray whose value is the sum of all others, or of those since the last stray."""
        if not len(self.rows):
            return
        is_total = self.rows == find_total(values, self.options, has_labels=True)
        starts = [0, *(self.rows[:-1] + 1).tolist()]
        for rank, (start, row) in enumerate(zip(starts, self.rows.tolist(), strict=True)):
            is_total[rank] |= is_sum(values, row, slice(start, row), fewest=3)
        is_suspect = ~self._are_chosen() & ~self._resemble_times
        if (is_total & is_suspect).any():
            raise self._refusal(self.rows[is_suspect])

    def warn(self) -> None:
        """Warn of the strays that are kept."""
        if len(self.rows):
            place = self.labels.place(int(self.rows[0]))
            warn(place, f"{self._describe(self.rows)}; --lines chooses the rows that are read")

    def _are_chosen(self) -> Array:
        """Mark the strays beyond the times, at an end of the table that the options give."""
        is_above = self.rows < self.fields.rows[0]
        is_below = self.rows > self.fields.rows[-1]
        return (is_above & bool(self.options.first)) | (is_below & bool(self.options.last))

    @cached_property
    def _resemble_times(self) -> Array:
        """A mask of the strays that are written like the other labels, such as 21:5 among 1:21."""
        texts = self.labels.texts
        matches = [_ANNOTATED.fullmatch(texts[row]) for row in self.rows.tolist()]
        if not any(matches):
            return np.zeros(len(self.rows), bool)
        shapes = {shape_of(texts[row]) for row in self.fields.rows.tolist()}
        patterns = set(map(_pattern, shapes))
        return np.array(
            [match is not None and _pattern(match["label"]) in patterns for match in matches]
        )

    def _fill_skipped_steps(self) -> Array:
        """Mark the strays that stand just where times are missing, as in Jul, Agu, Sep."""
        timed = self.fields.rows
        # The stray of rank r lies between the timed rows of ranks below[r] - 1 and below[r].
        below = np.searchsorted(timed, self.rows)
        fills = np.zeros(len(self.rows), bool)
        for times in quiet_readings(self.labels.only(timed), self.fields):
            elapsed = np.diff(times.ticks)
            if 2 * np.count_nonzero(elapsed < 0) > len(elapsed):
                elapsed = -elapsed  # the newest row comes first
            row_distances = np.diff(timed)
            step, _ = usual_step(times, elapsed[(row_distances == 1) & (elapsed > 0)])
            keeps_step = (elapsed % step == 0) & (elapsed // step == row_distances)
            # Above the first time and below the last, no step is known to be missing.
            fills |= np.concatenate(([False], keeps_step, [False]))[below]
        return fills

    def _refusal(self, rows: Array) -> InputError:
        lines = self.labels.lines
        first_timed = int(self.fields.rows[0])
        last_timed = int(self.fields.rows[-1])
        is_above = rows < first_timed
        is_below = rows > last_timed
        if (is_above | is_below).all():
            first = lines[first_timed] if is_above.any() else self.options.first
            last = lines[last_timed] if is_below.any() else self.options.last
            remedy = f"give --lines {first or ''}:{last or ''} to read only the rows that have one"
        else:
            remedy = "delete each such row, put '# ' before it, or read a part between with --lines"
        return InputError(f"{self.labels.place(int(rows[0]))}: {self._describe(rows)}; {remedy}")

    def _describe(self, rows: Array) -> str:
        """Quote the first few of the rows."""
        named_lines = [self.labels.lines[row] for row in rows[:_MOST_NAMED].tolist()]
        numbered = enumerate(itertools.islice(lines_of(self.text), named_lines[-1]), 1)
        quoted = {line: quote(text) for line, text in numbered if line in named_lines}
        first, *others = named_lines
        message = (
            f"{quoted[first]} may be a summary, since it has no time like those of the other rows"
        )
        if others:
            message += ", nor has " + ", ".join(f"{quoted[line]} on line {line}" for line in others)
        if len(rows) > _MOST_NAMED:
            message += f", nor have {len(rows) - _MOST_NAMED:,} more"
        return message


def _pattern(label: str) -> str:
    """Return the label's shape with one digit for each short number, so that 1:21 matches 21:5.

    Longer numbers keep their length, since 2024 among dates such as 20240131 is a summary.
    """
    return re.sub(r"(?<!1)1{2,3}(?!1)", "1", shape_of(label))
