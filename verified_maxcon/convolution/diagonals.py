"""Enumerate single lines of pairs: those behind one output, or those of one entry (Lemma R2)."""

from collections.abc import Iterator

import numpy as np

from ..exact import Array
from .sheet import Sheet, Tiles, offer, windows

LONGEST = 2**14  # a longer stretch is cut up, so that its sums stay in the cache


def diagonal_sums(sheet: Sheet, outputs: Array, indices: Array, size: int) -> Iterator[tuple[Array, Array, Array]]:
    """Yield outputs, first indices, and a row of sums for each, for `size` indices from each of `indices`."""
    if size > LONGEST and size % LONGEST == 0:
        outputs = np.repeat(outputs, size // LONGEST)
        indices, size = (indices[:, None] + np.arange(0, size, LONGEST)).ravel(), LONGEST
    x_rows, y_rows = windows(sheet.x, size), windows(sheet.y_reversed, size)
    partners = indices - outputs + (len(sheet.y) - 1 - sheet.shift)
    for chunk in sheet.chunks(len(outputs), size):
        sums = x_rows[indices[chunk]]
        sums += y_rows[partners[chunk]]
        yield outputs[chunk], indices[chunk], sums


def search_diagonals(sheet: Sheet, outputs: Array, indices: Array, size: int) -> None:
    """Offer outputs[r] the best pair among `size` indices from indices[r], for every r."""
    found = []
    for some_outputs, some_indices, sums in diagonal_sums(sheet, outputs, indices, size):
        places = sums.argmax(axis=1)
        found.append((some_outputs, sums[np.arange(len(sums)), places], some_indices + places))
    if found:
        outputs, sums, indices = map(np.concatenate, zip(*found, strict=True))
        better = np.flatnonzero(sums > sheet.best[outputs])
        offer(sheet.best, sheet.witness, outputs[better], sums[better], indices[better])


def across(outputs: Array, block: Tiles) -> tuple[Array, Array, int]:
    """Return the arguments that make a search of `outputs` run over every tile of one block."""
    return np.tile(outputs, len(block)), np.repeat(block.indices, len(outputs)), block.size


def settle(sheet: Sheet, outputs: Array, block: Tiles) -> None:
    """Enumerate some outputs of one block over all its tiles."""
    for chunk in sheet.chunks(len(outputs), len(block)):
        search_diagonals(sheet, *across(outputs[chunk], block))


def sweep(sheet: Sheet, index: int, start: int, stop: int) -> None:
    """Offer the outputs from `start` to `stop` their pair with one index."""
    sums = sheet.y[start - index + sheet.shift :][: stop - start] + sheet.x[index]
    best = sheet.best[start:stop]
    np.putmask(sheet.witness[start:stop], sums > best, index)
    np.maximum(best, sums, out=best)
