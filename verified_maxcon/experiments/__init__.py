"""The paper's experiments, as seeded functions that return statistics in doubles.

L, R and D are the smooth maxima of `verified_maxcon.smooth`, and t is their base. The results here
are measurements, and prove nothing.
"""

from .convolutions import service_errors, subsum_errors
from .noise import ClusterErrors, clusters
from .race import Race, integers, uniform

__all__ = [
    "ClusterErrors",
    "Race",
    "clusters",
    "integers",
    "service_errors",
    "subsum_errors",
    "uniform",
]


def __dir__() -> list[str]:
    return sorted(__all__)
