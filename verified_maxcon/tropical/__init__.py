"""The tropical geometry of the curve y = F(t), from section 4 of the paper.

For a vector of integers, F(t) adds up t**x over the entries x. The *amoeba* of the curve is the
set of points (u, s) = (log|t|, log|F(t)|) for complex t. Far from the origin it thins into
*tentacles*, each of which approaches a line. The lemmas T1 to T8 are in proofs/tropical.md.
"""

from .fan import newton_polygon, tropical_rays
from .laurent import MAX_DEGREE
from .region import Amoeba, amoeba, order
from .tentacles import TentacleLine, tentacle_lines

__all__ = [
    "MAX_DEGREE",
    "Amoeba",
    "TentacleLine",
    "amoeba",
    "newton_polygon",
    "order",
    "tentacle_lines",
    "tropical_rays",
]


def __dir__() -> list[str]:
    return sorted(__all__)
