"""Find good attained sums cheaply. The better they are, the more the bound rule removes."""

import numpy as np

from ...exact import Array
from ..problem import NO_PAIR
from .diagonals import Stretches
from .sheet import Sheet, Tiles, windows


def seed(sheet: Sheet, tiles: Tiles) -> tuple[Array, Array]:
    """Improve every block's sums, and return the rise and the run of a chord across each block.

    The first output of each block is enumerated. Its best pair, and the next block's, are then followed
    along x and along y.
    """
    starts = tiles.starts
    left, right = _next_wanted(sheet, starts), _next_wanted(sheet, starts + tiles.size)
    anchors = (
        np.clip(left, starts, starts + tiles.size - 1),
        np.clip(right, starts, starts + tiles.size),
    )
    Stretches(tiles.size, tiles.per_tile(anchors[0]), tiles.indices).search(sheet)
    for chunk in sheet.chunks(len(starts), tiles.size):
        _follow(sheet, starts[chunk], tiles.size, (anchors[0][chunk], anchors[1][chunk]))
    known = (sheet.best[left] != NO_PAIR) & (sheet.best[right] != NO_PAIR)
    return np.where(known, sheet.best[right] - sheet.best[left], 0), np.maximum(right - left, 1)


def _next_wanted(sheet: Sheet, outputs: Array) -> Array:
    return (
        sheet.wanted.take(np.searchsorted(sheet.wanted, outputs), mode="clip")
        if len(sheet.wanted)
        else outputs
    )


def _follow(sheet: Sheet, starts: Array, size: int, anchors: tuple[Array, ...]) -> None:
    best_rows, witness_rows = sheet.best.reshape(-1, size), sheet.witness.reshape(-1, size)
    best, witness = best_rows[starts // size], witness_rows[starts // size]
    for anchor in anchors:
        index = sheet.witness[anchor]
        along_y = windows(sheet.y, size)[starts - index + sheet.shift] + sheet.x[index, None]
        np.copyto(witness, index[:, None], where=along_y > best)
        np.maximum(best, along_y, out=best)
        first = (index + starts - anchor).astype(np.int32)
        along_x = windows(sheet.x, size)[first] + sheet.y[anchor - index + sheet.shift, None]
        np.copyto(witness, first[:, None] + np.arange(size, dtype=np.int32), where=along_x > best)
        np.maximum(best, along_x, out=best)
    best_rows[starts // size], witness_rows[starts // size] = best, witness
