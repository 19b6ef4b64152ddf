"""Enumerate single lines of pairs: those behind one output, or those of one entry (Lemma R2)."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from ...exact import Array
from .sheet import Sheet, Tiles, offer, windows

LONGEST = 2**12  # indices in one stretch: short enough that several outputs share it in the cache


@dataclass(frozen=True, eq=False)
class Stretches:
    """Stretch r is the pairs of outputs[r] with `size` indices from indices[r]."""

    size: int
    outputs: Array
    indices: Array

    @classmethod
    def across(cls, outputs: Array, block: Tiles, size: int = LONGEST) -> "Stretches":
        """Return all the pairs of some outputs in one block, in stretches of a power of two up to `size`."""
        size = min(size, block.size)
        indices = (block.indices[:, None] + np.arange(0, block.size, size)).ravel()
        return cls(size, np.tile(outputs, len(indices)), np.repeat(indices, len(outputs)))

    def __getitem__(self, chosen: Array) -> "Stretches":
        return Stretches(self.size, self.outputs[chosen], self.indices[chosen])

    def sums(self, sheet: Sheet) -> Iterator[tuple[slice, Array]]:
        """Yield some of the stretches at a time, with a row of sums for each."""
        x_rows, y_rows = windows(sheet.x, self.size), windows(sheet.y_reversed, self.size)
        partners = self.indices - self.outputs + (len(sheet.y) - 1 - sheet.shift)
        for chunk in sheet.chunks(len(self.outputs), 2 * self.size):
            sums = x_rows[self.indices[chunk]]
            sums += y_rows[partners[chunk]]
            yield chunk, sums

    def search(self, sheet: Sheet) -> Array:
        """Offer each stretch's best pair to its output, and return the sums of those pairs."""
        places = np.empty(len(self.outputs), np.int64)
        for chunk, sums in self.sums(sheet):
            sums.argmax(axis=1, out=places[chunk])
        indices = self.indices + places
        maxima = sheet.x[indices] + sheet.y[self.outputs - indices + sheet.shift]
        better = np.flatnonzero(maxima > sheet.best[self.outputs])
        offer(sheet.best, sheet.witness, self.outputs[better], maxima[better], indices[better])
        return maxima


def settle(sheet: Sheet, outputs: Array, block: Tiles) -> None:
    """Enumerate some outputs of one block over all its tiles."""
    for chunk in sheet.chunks(len(outputs), len(block) * -(-block.size // LONGEST)):
        Stretches.across(outputs[chunk], block).search(sheet)


def sweep(sheet: Sheet, index: int, start: int, stop: int) -> None:
    """Offer the outputs from `start` to `stop` their pair with one index."""
    sums = sheet.y[start - index + sheet.shift :][: stop - start] + sheet.x[index]
    best = sheet.best[start:stop]
    np.putmask(sheet.witness[start:stop], sums > best, index)
    np.maximum(best, sums, out=best)
