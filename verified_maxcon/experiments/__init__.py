"""The paper's experiments, as seeded functions that return statistics in doubles."""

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
