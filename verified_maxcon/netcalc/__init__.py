"""Network calculus, exactly and with certificates. See docs/netcalc.md.

A `Curve` is defined at every time t >= 0, so the bounds that come from curves hold for all time.
The functions on vectors are for measured traces that are sampled at equal steps from time 0, and
say nothing about the times between or after the samples.
"""

from .algebra import arrival_curve, deconvolve, subadditive_closure, tandem
from .continuous.curve import Curve
from .continuous.operations import (
    Deviation,
    convolve,
    horizontal_deviation,
    left_over,
    maximum,
    minimum,
    vertical_deviation,
)
from .performance import backlog, delay, output_bounds
from .samples import CurveWarning
from .shapes import rate_latency, token_bucket

__all__ = [
    "Curve",
    "CurveWarning",
    "Deviation",
    "arrival_curve",
    "backlog",
    "convolve",
    "deconvolve",
    "delay",
    "horizontal_deviation",
    "left_over",
    "maximum",
    "minimum",
    "output_bounds",
    "rate_latency",
    "subadditive_closure",
    "tandem",
    "token_bucket",
    "vertical_deviation",
]


def __dir__() -> list[str]:
    return sorted(__all__)
