"""The working arrays of the NumPy kernels."""

from collections.abc import Iterator
from functools import cached_property

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from ...exact import Array
from ..problem import NO_PAIR, NO_WITNESS, Problem, TooManyTies
from ..runtime.costs import Tuning
from ..runtime.meter import Meter


class Padded:
    """A vector that goes on with one filling value, `before` its start and `after` its end."""

    def __init__(self, entries: Array, filling: int, before: int, after: int) -> None:
        self._before = before
        self._views: dict[int, Array] = {}
        self._array = np.empty(before + len(entries) + after, entries.dtype)
        self._array[:before] = filling
        self._array[before + len(entries) :] = filling
        self.entries = self._array[before : before + len(entries)]
        self.entries[:] = entries

    def at(self, places: Array) -> Array:
        return self._array[places + self._before]

    def between(self, start: int, stop: int) -> Array:
        return self._array[start + self._before : stop + self._before]

    def rows(self, starts: Array, width: int) -> Array:
        """Return a copy with `width` entries from each of `starts`."""
        return self._windows(width)[starts + self._before]

    def set_rows(self, starts: Array, rows: Array) -> None:
        self._windows(rows.shape[1])[starts + self._before] = rows

    def reversed_rows(self, lasts: Array, width: int) -> Array:
        """Return a copy with `width` entries from each of `lasts` backwards."""
        return self._reversed.rows(len(self._array) - 1 - self._before - lasts, width)

    def _windows(self, width: int) -> Array:
        if width not in self._views:
            self._views[width] = sliding_window_view(self._array, width, writeable=True)
        return self._views[width]

    @cached_property
    def _reversed(self) -> "Padded":
        return Padded(self._array[::-1], 0, 0, 0)


class Sheet:
    """A problem and its best pairs, padded so that no tile of up to `size` needs to test an edge.

    `best` and `witness` mean what they do in `Kernels`.
    """

    def __init__(
        self, problem: Problem, best: Array, size: int, most_ties: int, tuning: Tuning, meter: Meter
    ) -> None:
        self.problem = problem
        self.tuning = tuning
        self.meter = meter
        self.ties: list[Array] = []
        self._most_ties = most_ties
        self._listed_ties = 0
        missing = -problem.span - 1
        margin = 2 * size
        self.x = Padded(problem.x, missing, margin, margin)
        # The partner of index i at output k is k - i, which may lie beyond either end of y.
        before = max(0, len(problem.x) - problem.first)
        after = max(0, problem.first + problem.count - len(problem.y))
        self.y = Padded(problem.y, missing, before + margin, after + margin)
        self.best = Padded(best, problem.span, 0, size)
        self.witness = Padded(np.full(problem.count, NO_WITNESS, np.int32), NO_WITNESS, 0, size)

    @cached_property
    def wanted(self) -> Array:
        """The outputs that the search must settle, in order."""
        if self.problem.wanted is None:
            return np.arange(self.problem.count, dtype=np.int32)
        return np.flatnonzero(self.problem.wanted).astype(np.int32)

    def chunks(self, rows: int, width: int, price: float) -> Iterator[slice]:
        """Split rows of `width` entries into slices that fit the cache, and pay for each entry."""
        step = max(1, self.tuning.chunk_bytes // (width * self.problem.entry_bytes))
        for start in range(0, rows, step):
            self.meter.spend(min(step, rows - start) * width * price)
            yield slice(start, start + step)

    def to_beat(self, outputs: Array) -> Array:
        """Return the sum that a pair must exceed to matter to each output."""
        best = self.best.entries[outputs]
        slack = self.problem.slack
        return np.maximum(best - slack - 1, NO_PAIR) if slack else best

    def offer(self, outputs: Array, indices: Array, sums: Array) -> None:
        """Compare pairs with the best ones. An output may come more than once."""
        matter = np.flatnonzero(sums > self.to_beat(outputs))
        outputs = outputs[matter]
        indices = indices[matter]
        sums = sums[matter]

        best = self.best.entries
        witness = self.witness.entries
        former_sums = best[outputs]
        former_indices = witness[outputs]
        np.maximum.at(best, outputs, sums)
        winners = np.flatnonzero((sums == best[outputs]) & (sums > former_sums))
        witness[outputs[winners]] = indices[winners]
        if self.problem.slack:
            self._list_ties(outputs, indices, sums)
            self._list_ties(outputs, former_indices, former_sums)

    def _list_ties(self, outputs: Array, indices: Array, sums: Array) -> None:
        """List those of some pairs that are within the slack of their output's best pair."""
        witnesses = self.witness.entries[outputs]
        close = sums + self.problem.slack >= self.best.entries[outputs]
        rivals = close & (indices != witnesses) & (np.minimum(indices, witnesses) != NO_WITNESS)
        self.ties.append(np.column_stack([outputs[rivals], indices[rivals]]).astype(np.int32))
        self._listed_ties += len(self.ties[-1])
        if self._listed_ties > 2 * self._most_ties:
            self.drop_stale_ties()

    def drop_stale_ties(self) -> None:
        """Drop the ties that a better pair has left behind, and those that were listed twice."""
        ties = np.concatenate([np.empty((0, 2), np.int32), *self.ties])
        outputs, indices = ties.T
        sums = self.x.at(indices) + self.y.at(self.problem.first + outputs - indices)
        ties = ties[sums > self.to_beat(outputs)]
        # Each row is read as one int64, so that equal rows are equal numbers.
        ties = np.unique(ties.view(np.int64)).view(np.int32).reshape(-1, 2)
        if len(ties) > self._most_ties:
            raise TooManyTies
        self.ties = [ties]
        self._listed_ties = len(ties)
