"""What each operation's certificate states: its inputs, its results, and its meaning in words."""

import hashlib
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from ..exact import ExactVector
from .steps import Estimate, Proof

Proofs = Sequence[
    Proof | Estimate | None
]  # None: the checker takes that convolution from the definition


@dataclass(frozen=True)
class Operation:
    """`meaning` and `reduction` are prose in which $...$ holds LaTeX that reads well as plain text too."""

    minimum: bool
    inputs: tuple[str, ...]
    meaning: str
    reduction: str = ""


def _sided(side: str) -> dict[str, Operation]:
    minimum, best = side == "min", "least" if side == "min" else "greatest"
    definition = rf"\{side}_i (a_i + b_{{k-i}})"
    return {
        f"{side}con": Operation(minimum, ("a", "b"), f"$c_k = {definition}$"),
        f"{side}con_enclosure": Operation(
            minimum,
            ("a", "b"),
            f"${definition}$ lies between entry $k$ of lower and entry $k$ of upper",
            "Rounding every entry down to a multiple of the grid lowers each output by less than two steps of it. "
            "So it is enough that lower is the convolution of the rounded vectors.",
        ),
        f"{side}con_all": Operation(
            minimum,
            ("vectors",),
            f"$c_k$ is the {best} sum of one entry from each vector, over indices that add up to $k$",
            "The vectors are convolved one at a time, keeping the outputs that are needed.",
        ),
        f"{side}_subsums": Operation(
            minimum,
            ("series",),
            f"$c_{{k-1}}$ is the {best} sum of $k$ consecutive entries of the series",
            "Let $P_s$ be the sum of the first $s$ of the $n$ entries. The sums of $k$ consecutive entries are the "
            "pairs at output $n - k$ of the vectors $(-P_0, ..., -P_{n-1})$ and $(P_n, ..., P_1)$.",
        ),
    }


_SERVED = "The least amount served is the min-plus convolution of the arrivals, counted from empty, and the service."

OPERATIONS = {
    **_sided("max"),
    **_sided("min"),
    "max": Operation(
        False, ("v",), "the value is the maximum of $v$, and the multiplicity counts its entries"
    ),
    "deconvolve": Operation(
        True,
        ("f", "g"),
        r"$c_k = \max_u (f_{k+u} - g_u)$, over the pairs that the samples cover",
        "This is the max-plus convolution of $f$ with $-g$ reversed.",
    ),
    "subadditive_closure": Operation(
        True,
        ("curve",),
        "$c$ is the sub-additive closure of the curve",
        "With its first entry set to 0, the curve is squared in the min-plus sense until it stops changing.",
    ),
    "output_bounds": Operation(
        True,
        ("arrivals", "min_service", "max_service"),
        "lower and upper are the min-plus convolutions of the arrivals with the least and the greatest service",
    ),
    "backlog": Operation(
        True,
        ("arrivals", "service"),
        "the value is the greatest backlog at a sample, first met at that time",
        _SERVED,
    ),
    "delay": Operation(
        True,
        ("arrivals", "service"),
        "the value is the longest wait in whole steps, first met at that time",
        _SERVED,
    ),
}


def input_vectors(operation: str, claim: Mapping[str, Any]) -> list[ExactVector]:
    names = OPERATIONS[operation].inputs
    return list(claim["vectors"]) if names == ("vectors",) else [claim[name] for name in names]


def inputs_sha256(operation: str, claim: Mapping[str, Any]) -> str:
    digest = hashlib.sha256()
    for vector in input_vectors(operation, claim):
        digest.update(f"{','.join(vector.strings())}\n".encode())
    return digest.hexdigest()
