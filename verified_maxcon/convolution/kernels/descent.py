"""The descent below a block: seed its outputs, bound its tiles, and split those that survive."""

from collections.abc import Callable

import numpy as np

from ...exact import Array
from ..problem import NO_WITNESS
from .bound import Bounder
from .diagonals import offer_stretches
from .enumerate import enumerate_tiles
from .sheet import Sheet
from .tiles import Block, Stalled, Tiles, nearest_whole


class Descent:
    """Goes a level at a time, so that each NumPy call works on many blocks."""

    def __init__(self, sheet: Sheet, log_tiles: Callable[..., None]) -> None:
        self.sheet = sheet
        self.tuning = sheet.tuning
        self.log_tiles = log_tiles
        self.stalled: list[Stalled] = []

    def search(self, tiles: Tiles, *, split_first: bool) -> None:
        """Search some blocks, or with `split_first` the parts of ones that are bounded already."""
        # A block's slope comes from two finished outputs, its *anchors*: its own first, and the
        # first of the next block. These blocks may have no next one, so their last is finished too.
        wanted = self.sheet.wanted
        if len(wanted):
            places = np.searchsorted(wanted, tiles.starts + tiles.size) - 1
            last_wanted = wanted.take(places, mode="clip")
            self._settle(tiles, last_wanted)
        if split_first:
            self._split(tiles)
        else:
            self._split(self._prune(tiles))

    def _split(self, parents: Tiles) -> None:
        """Split four ways, after one split in two if that is needed to arrive at the leaves."""
        if not len(parents):
            return
        parts = 4 if (parents.size // self.tuning.leaf).bit_length() % 2 else 2
        batches = parents.per_tile(parents.firsts // self.tuning.most_tiles)
        for batch in np.unique(batches):
            children = parents[batches == batch].split(self.sheet.problem, parents.size // parts)
            if len(children):
                self._split(self._prune(children))

    def _settle(self, tiles: Tiles, outputs: Array) -> None:
        """Compare all the pairs of one output in each block, or of its nearest to that output."""
        last = np.minimum(tiles.starts + tiles.size, self.sheet.problem.count) - 1
        inside = np.clip(outputs, tiles.starts, last)
        offer_stretches(self.sheet, tiles.per_tile(inside), tiles.indices, tiles.size)

    def _prune(self, tiles: Tiles) -> Tiles:
        """Settle what can be settled at this size, and return the tiles that should be split."""
        tuning = self.tuning
        size = tiles.size
        bounder = Bounder(self.sheet, size)
        first_wanted = np.searchsorted(self.sheet.wanted, tiles.starts)
        is_wanted = np.searchsorted(self.sheet.wanted, tiles.starts + size) > first_wanted
        slopes = np.zeros(len(is_wanted), bounder.wide)
        if is_wanted.any():
            rises, runs = self._seed(tiles[tiles.per_tile(is_wanted)])
            slopes[is_wanted] = bounder.slopes(rises, runs)
        excesses = bounder.excesses(tiles, slopes)
        # In a block that is not wanted every output holds the span, which no pair exceeds.
        alive = (excesses >= 0) & tiles.per_tile(is_wanted)
        self.log_tiles(tiles[~alive], tiles.per_tile(slopes)[~alive], bounder.bits)

        # The smallest tiles are enumerated, and so are small ones where bounding has stalled.
        survivors = np.add.reduceat(alive, tiles.firsts, dtype=np.int64)
        has_stalled = survivors > np.minimum(
            tuning.stalled_share * tiles.counts, tuning.crowded_share * size
        )
        whole_slopes = nearest_whole(slopes, bounder.bits)
        is_small = (size <= tuning.stalled_leaf) & (survivors > tuning.few_leaves)
        is_leaf = (size <= tuning.leaf) | (has_stalled & is_small)
        leaves = alive & tiles.per_tile(is_leaf)
        enumerate_tiles(self.sheet, tiles[leaves], tiles.per_tile(whole_slopes)[leaves])
        self.log_tiles(tiles[leaves])

        # A large block on which bounding stalls goes back to the search, which may try a window.
        is_large = (size >= tuning.least_window) & (survivors * size >= tuning.least_width)
        is_slowing = survivors > tuning.slowing_share * tiles.counts
        goes_back = (has_stalled | is_slowing) & is_large & ~is_leaf
        for number in np.flatnonzero(goes_back).tolist():
            own = slice(tiles.firsts[number], tiles.firsts[number] + tiles.counts[number])
            block = Block(int(tiles.outputs[own.start]), size, tiles.indices[own][alive[own]])
            depth = int(excesses[own].max()) >> bounder.bits
            self.stalled.append(Stalled(block, int(whole_slopes[number]), depth))
        return tiles[alive & ~tiles.per_tile(is_leaf | goes_back)]

    def _seed(self, tiles: Tiles) -> tuple[Array, Array]:
        """Improve every block's sums, and return the rise and the run of a chord across each.

        The better the sums are, the more the bound removes. Each block's first wanted output is
        enumerated. The best pairs of that one and of the next block's are then followed.
        """
        sheet = self.sheet
        starts = tiles.starts
        size = tiles.size
        left = sheet.wanted[np.searchsorted(sheet.wanted, starts)]
        right = sheet.wanted.take(np.searchsorted(sheet.wanted, starts + size), mode="clip")
        self._settle(tiles, left)
        for anchors in left, np.minimum(right, starts + size):
            self._follow(starts, size, anchors)
        has_chord = np.minimum(sheet.witness.at(left), sheet.witness.at(right)) != NO_WITNESS
        rises = np.where(has_chord, sheet.best.at(right) - sheet.best.at(left), 0)
        return rises, np.maximum(right - left, 1)

    def _follow(self, all_starts: Array, size: int, all_anchors: Array) -> None:
        """An anchor's best pair is often good nearby. Keep one of its entries and move the other.

        This lists no near-ties: a later rule compares every pair that could be one.
        """
        sheet = self.sheet
        first = sheet.problem.first
        known = sheet.witness.at(all_anchors) != NO_WITNESS
        all_starts = all_starts[known]
        all_anchors = all_anchors[known]
        for chunk in sheet.chunks(len(all_starts), size, 6 * self.tuning.entry):
            starts = all_starts[chunk]
            anchors = all_anchors[chunk]
            indices = sheet.witness.at(anchors)
            best = sheet.best.rows(starts, size)
            witness = sheet.witness.rows(starts, size)

            # Keep the entry of x, and move along y.
            along_y = sheet.y.rows(starts - indices + first, size) + sheet.x.at(indices)[:, None]
            np.copyto(witness, indices[:, None], where=along_y > best)
            np.maximum(best, along_y, out=best)

            # Keep the entry of y, and move along x.
            x_starts = indices + starts - anchors
            partners = sheet.y.at(anchors - indices + first)
            along_x = sheet.x.rows(x_starts, size) + partners[:, None]
            moving = x_starts[:, None] + np.arange(size, dtype=np.int32)
            np.copyto(witness, moving, where=along_x > best)
            np.maximum(best, along_x, out=best)

            sheet.best.set_rows(starts, best)
            sheet.witness.set_rows(starts, witness)
