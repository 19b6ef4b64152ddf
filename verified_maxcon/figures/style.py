"""The colour of each quantity, which is the same in every figure.

The colours are from the palettes of Okabe and Ito and of Paul Tol, which colour-blind readers can
tell apart. The curves of one plot also differ in their dashes, so that they can be printed in grey.
"""

from typing import Any, NamedTuple

LINE_WIDTH = 1.8
DOT = (1, 1.5)  # the lengths of a dot and of the space after it, in line widths

BLACK = "#000000"
GREY = "#666666"
BAND = "#EDEDED"  # behind the curves, where an estimate is close enough
REGION = "#D5DDE5"  # the inside of a polygon, of an amoeba, or of two bounds


class Pen(NamedTuple):
    """How one quantity is drawn. `dashes` alternates lengths of ink and of space."""

    colour: str
    dashes: tuple[float, ...] = ()
    marker: str = "o"

    def line(self) -> dict[str, Any]:
        """Return matplotlib's keywords for a curve."""
        style = (0, self.dashes) if self.dashes else "-"
        return {"color": self.colour, "linestyle": style, "linewidth": LINE_WIDTH}

    def points(self, size: float = 6) -> dict[str, Any]:
        """Return matplotlib's keywords for markers that no line joins."""
        return {"color": self.colour, "marker": self.marker, "markersize": size, "linestyle": ""}

    def variant(self, number: int) -> "Pen":
        """Return the pen for the same quantity at another parameter. Variant 0 is this pen."""
        markers = self.marker + "^vPX"
        return Pen(self.colour, self.dashes + DOT * number, markers[number % len(markers)])


# The smooth maxima.
LOGSUMEXP = Pen("#0072B2")
RATIO = Pen("#D55E00", (4, 1.5), "s")
DIFFERENCE = Pen("#009E73", (8, 1.5), "D")
PNORM = Pen("#CC79A7", (2, 1))
ACCELERATED = Pen(BLACK, (1, 0.8))  # the estimates of Theorem 3.11

# The amoeba's outline. A tentacle line has the colour of the tropical ray that is parallel to it.
OUTLINE = Pen("#33404D")
GREATEST_SLOPE = Pen("#882255", (5, 2))
LEAST_SLOPE = Pen("#999933", (6, 1.5, *DOT))
VERTICAL = Pen(OUTLINE.colour, DOT)

# Measured or computed data, and what bounds them.
DATA = Pen("#332288")
LOWER_BOUND = Pen("#882255", (5, 2), "^")
UPPER_BOUND = Pen("#44AA99", (2, 1), "v")

_IN_TURN = (DATA, LOWER_BOUND, UPPER_BOUND, LEAST_SLOPE, VERTICAL, Pen(GREY, (10, 2)))


def pen_in_turn(number: int) -> Pen:
    """Return the pen for a user's own curve, given how many the plot has already."""
    return _IN_TURN[number % len(_IN_TURN)]
