"""Which base t makes a smooth maximum accurate: the conditions of the paper's theorems.

A vector has N finite entries. Its maximum M occurs mu times, and every other entry is at least
`gap` below M. The smooth maxima L, R and D of `verified_maxcon.smooth` approach M as t grows.

Each function named ``..._holds`` tells whether t satisfies the condition of one theorem, and both
True and False are proved. False says only that the condition fails: the conclusion may still be
true of a given vector. Each function named ``..._base`` returns the least t that satisfies it.
The proofs are in proofs/bounds.md.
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
