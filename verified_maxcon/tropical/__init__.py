"""The tropical geometry of y = F(t), where F(t) is the sum of t**x over an integer vector."""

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
