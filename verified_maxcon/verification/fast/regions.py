"""The sizes of a plane, and the region of a step that has just one run with pairs."""

from collections.abc import Sequence
from typing import NamedTuple

from ...checker import require

Ends = tuple[int, int]  # from the first number up to, but not including, the second


class Shape(NamedTuple):
    """The lengths of x and y, and the outputs that z holds."""

    x_length: int
    y_length: int
    outputs: Ends


class Region(NamedTuple):
    """The indices of X and of Y, and the outputs, as docs/format.md defines them for a product."""

    indices: range
    partners: range
    outputs: range

    @property
    def index_ends(self) -> Ends:
        return self.indices.start, self.indices.stop

    @property
    def output_ends(self) -> Ends:
        return self.outputs.start, self.outputs.stop


def only_region(shape: Shape, outputs: Ends, runs: Sequence[Ends]) -> Region:
    """Return the one run that has pairs. The ranges are known to be within the plane."""
    first, stop = outputs
    regions = []
    for low, high in runs:
        partners = range(max(0, first - high + 1), min(shape.y_length, stop - low))
        if partners:
            regions.append(Region(range(low, high), partners, range(first, stop)))
    require(len(regions) == 1, "a product or a twist needs one run with pairs")
    return regions[0]
