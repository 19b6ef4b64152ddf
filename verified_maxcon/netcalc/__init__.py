"""Network calculus on cumulative curves sampled at equal steps from 0. See docs/netcalc.md."""

from .algebra import arrival_curve, deconvolve, subadditive_closure, tandem
from .curves import CurveWarning, rate_latency, token_bucket
from .performance import backlog, delay, output_bounds

__all__ = [
    "CurveWarning",
    "arrival_curve",
    "backlog",
    "deconvolve",
    "delay",
    "output_bounds",
    "rate_latency",
    "subadditive_closure",
    "tandem",
    "token_bucket",
]


def __dir__() -> list[str]:
    return sorted(__all__)
