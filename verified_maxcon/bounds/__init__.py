"""The inequalities of the paper's theorems, decided rigorously and proved in proofs/bounds.md.

Each `..._holds` tells whether t satisfies a theorem, and each `..._base` returns the least t that
does.

terms
    N, the number of entries.
delta
    The error to stay under. With integer entries, the default of 1 makes rounding exact.
multiplicity
    How often the maximum occurs. Left out, the answer holds for every multiplicity.
gap
    A lower bound on g2, the gap below the maximum: 1 covers all integer vectors, and 0 all real
    ones.
step
    The result is a multiple of this.
"""

from .theorems import (
    difference_base,
    difference_holds,
    logsumexp_base,
    logsumexp_holds,
    multiplicity_base,
    multiplicity_holds,
    pnorm_exponent,
    pnorm_holds,
    ratio_base,
    ratio_holds,
    sharp_base,
    sharp_holds,
)

__all__ = [
    "difference_base",
    "difference_holds",
    "logsumexp_base",
    "logsumexp_holds",
    "multiplicity_base",
    "multiplicity_holds",
    "pnorm_exponent",
    "pnorm_holds",
    "ratio_base",
    "ratio_holds",
    "sharp_base",
    "sharp_holds",
]


def __dir__() -> list[str]:
    return sorted(__all__)
