"""Single lines of pairs: those behind one output, or those of one entry (Lemma R2)."""

import numpy as np

from ...exact import Array
from ...prooflog.steps import Range
from ..problem import NO_PAIR
from .sheet import Sheet


def offer_stretches(sheet: Sheet, outputs: Array, starts: Array, size: int) -> Array:
    """Compare the pairs of outputs[r] with `size` indices from starts[r]; return the best sums."""
    slack = sheet.problem.slack
    maxima = np.empty(len(outputs), sheet.problem.x.dtype)
    for chunk in sheet.chunks(len(outputs), 2 * size, sheet.tuning.entry / 2):
        some_outputs = outputs[chunk]
        some_starts = starts[chunk]
        sums = sheet.x.rows(some_starts, size)
        sums += sheet.y.reversed_rows(some_outputs - some_starts + sheet.problem.first, size)
        rows = np.arange(len(sums))
        places = sums.argmax(axis=1)
        maxima[chunk] = sums[rows, places]
        if slack:
            # On leading bits, any pair this near the greatest may be the best one (Lemma S2).
            least = np.maximum(maxima[chunk] - slack, sheet.to_beat(some_outputs) + 1)
            rows, places = np.nonzero(sums >= least[:, None])
        sheet.offer(some_outputs[rows], some_starts[rows] + places, sums[rows, places])
    return np.maximum(maxima, NO_PAIR)


def offer_diagonals(sheet: Sheet, outputs: Array, starts: Array, size: int) -> Array:
    """Compare the pairs of every output in every stretch. Return a row of sums for each stretch."""
    each_output = np.tile(outputs, len(starts))
    each_start = np.repeat(starts, len(outputs))
    return offer_stretches(sheet, each_output, each_start, size).reshape(len(starts), len(outputs))


def sweep_entry(sheet: Sheet, outputs: Range, index: int) -> None:
    """Compare the pairs of one entry of x at some outputs."""
    start, stop = outputs
    shift = sheet.problem.first - index
    sheet.meter.spend((stop - start) * sheet.tuning.sweep_pair)
    sums = sheet.y.between(start + shift, stop + shift) + sheet.x.between(index, index + 1)
    if sheet.problem.slack:
        sheet.offer(np.arange(start, stop), np.full(stop - start, index), sums)
        return
    best = sheet.best.between(start, stop)
    np.putmask(sheet.witness.between(start, stop), sums > best, index)
    np.maximum(best, sums, out=best)


def shifted_maxima(total: Array, indices: Array, entries: Array, missing: int, count: int) -> Array:
    """Return the first `count` outputs of a convolution with a few entries, and no witnesses."""
    result = np.full(count, missing, total.dtype)
    for index, entry in zip(indices.tolist(), entries, strict=True):
        reached = result[index : index + len(total)]
        np.maximum(reached, total[: len(reached)] + entry, out=reached)
    return result
