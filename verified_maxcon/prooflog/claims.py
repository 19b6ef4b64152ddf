"""What each operation's certificate states: its fields, and its meaning in words.

Saving, loading, hashing and printing all work from the table `OPERATIONS`. A new operation needs
a row here, and a function and a row in `checker.py`.
"""

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, Literal

from ..exact import ExactVector, SparseVector
from .curves import Split
from .steps import Estimate, Proof

Claim = Mapping[str, Any]  # the fields, in the order in which they are saved
# None stands for a convolution that the checker computes from the definition.
Proofs = Sequence[Proof | Estimate | Split | None]

# Words that may depend on the claim. $...$ holds LaTeX that reads well as plain text too.
Prose = str | Callable[[Claim], str]

# What a field of a claim holds.
Kind = Literal[
    "vector",  # an ExactVector
    "vectors",  # a list of them, each of which may be a SparseVector
    "number",  # an exact number or an infinity, saved as a string
    "integer",  # an int, saved as a JSON integer
    "integers",  # a sequence of those
    "curve",  # an Outline
    "word",  # a str of lower-case letters and underscores
]


@dataclass(frozen=True)
class Operation:
    """One kind of claim.

    `meaning` completes the sentence "Then ...", and states every assumption. `reduction` opens the
    proof, and says which vectors are convolved.
    """

    minimum: bool  # whether a missing entry is +inf
    inputs: Mapping[str, Kind]  # in the order in which they are hashed
    others: Mapping[str, Kind]  # the results, and whatever else the claim has
    meaning: Prose
    reduction: Prose = ""
    version: int = 1  # the least version of the format that has the operation
    optional: tuple[str, ...] = ()  # the fields that a claim may leave out

    @property
    def fields(self) -> dict[str, Kind]:
        return {**self.inputs, **self.others}

    def meaning_of(self, claim: Claim) -> str:
        return self.meaning if isinstance(self.meaning, str) else self.meaning(claim)

    def reduction_of(self, claim: Claim) -> str:
        return self.reduction if isinstance(self.reduction, str) else self.reduction(claim)


def _outputs(claim: Claim, key: str) -> str:
    """Say which outputs a vector of results holds."""
    first = claim["first"]
    last = first + len(claim[key]) - 1
    return f"for $k$ from ${first}$ to ${last}$"


def _entry(claim: Claim) -> str:
    """Name the entry of a vector of results that holds output k."""
    return f"k-{claim['first']}" if claim["first"] else "k"


_PREFIX_SUMS = (
    "Let the series have $n$ entries, and let $P_i$ be the sum of the first $i$. The best sum of "
    "$m$ consecutive entries is output $n - m$ of the convolution of $(-P_0, ..., -P_{n-1})$ with "
    "$(P_n, ..., P_1)$ (Lemma R10)."
)
_BORDERS = {
    "none": "Past its edges, $a$ has no entries",
    "constant": "Past its edges, every entry of $a$ is the fill",
    "nearest": "Past its edges, $a$ repeats its nearest entry",
    "wrap": "Past its edges, $a$ repeats periodically",
    "reflect": "Past its edges, $a$ is reflected, with each entry at an edge repeated",
    "mirror": "Past its edges, $a$ is reflected, with no entry at an edge repeated",
}


def _max_or_min_operations(side: Literal["max", "min"]) -> dict[str, Operation]:
    """Return one side's version of each operation that has both, such as maxcon and mincon."""
    minimum = side == "min"
    best = "least" if minimum else "greatest"
    definition = rf"\{side}_i (a_i + b_{{k-i}})"

    def convolution(claim: Claim) -> str:
        entry = f"c_{{{_entry(claim)}}}" if claim["first"] else "c_k"
        return f"${entry} = {definition}$ {_outputs(claim, 'c')}"

    def enclosure(claim: Claim) -> str:
        return (
            f"${definition}$ lies between entry ${_entry(claim)}$ of lower and of upper, "
            f"{_outputs(claim, 'lower')}, and those differ by at most the tolerance"
        )

    def many(claim: Claim) -> str:
        return (
            f"$c_k$ is the {best} sum of one entry from each vector, over indices that add up to "
            f"$k$, {_outputs(claim, 'c')}"
        )

    def window_sums(claim: Claim) -> str:
        shortest = claim["shortest"]
        longest = shortest + len(claim["c"]) - 1
        sums = (
            f"$c_{{m-{shortest}}}$ is the {best} sum of $m$ consecutive entries of the series, for "
            f"$m$ from ${shortest}$ to ${longest}$"
        )
        if claim["series"].missing is None:
            return sums
        if claim["gaps"] == "zero":
            return f"{sums}. An infinite entry of the series is a gap, and counts as $0$"
        return (
            f"{sums}. An infinite entry of the series is a gap, and only windows with no gap "
            "count. If there is no such window of length $m$, that entry of $c$ is infinite"
        )

    def window_sums_reduction(claim: Claim) -> str:
        if claim["series"].missing is None:
            filling = ""
        elif claim["gaps"] == "zero":
            filling = "Put $0$ in each gap. "
        else:
            penalty = "M" if minimum else "-M"
            filling = (
                f"Put ${penalty}$ in each gap, where $M$ exceeds the sum of the absolute values of "
                "the other entries. Then a window with a gap loses to every window without one. "
            )
        return (
            f"{filling}{_PREFIX_SUMS} So it is enough to show that these outputs, for the lengths "
            "that have a window, are the finite entries of $c$."
        )

    def arrays(claim: Claim) -> str:
        # A loaded certificate can be printed before it is checked.
        border = _BORDERS.get(claim["border"], "The border is unknown")
        return (
            f"each entry of $c$, at position $r$, is the {best} $a_i + b_j$ over the positions "
            "with $i + j = f + r$, added axis by axis, where $f$ is the position named first. The "
            f"arrays are listed with the last axis varying fastest. {border}"
        )

    return {
        f"{side}con": Operation(
            minimum,
            inputs={"a": "vector", "b": "vector"},
            others={"first": "integer", "c": "vector"},
            meaning=convolution,
        ),
        f"{side}con_enclosure": Operation(
            minimum,
            inputs={"a": "vector", "b": "vector"},
            others={
                "first": "integer",
                "tolerance": "number",
                "grid": "number",
                "lower": "vector",
                "upper": "vector",
            },
            meaning=enclosure,
            reduction=(
                "Rounding every entry down to a multiple of the grid lowers each output by less "
                "than twice the grid (Lemma R9), and upper is that much above lower. So it is "
                "enough to show that lower is the convolution of $a$ and $b$ so rounded."
            ),
        ),
        f"{side}con_all": Operation(
            minimum,
            inputs={"vectors": "vectors"},
            others={"first": "integer", "c": "vector"},
            meaning=many,
            reduction=(
                "Start from vector 0, and convolve the result so far with each further vector in "
                "turn, keeping the outputs that are needed (Lemma R11)."
            ),
        ),
        f"{side}con_nd": Operation(
            minimum,
            inputs={
                "a_shape": "integers",
                "a": "vector",
                "b_shape": "integers",
                "b": "vector",
                "fill": "vector",
            },
            others={"border": "word", "first": "integers", "c_shape": "integers", "c": "vector"},
            meaning=arrays,
            reduction=(
                "Lay out each array, with as much of its border as is needed, as one vector whose "
                "rows are separated by missing entries. Every entry of $c$ is then an output of "
                "the convolution of these vectors (Lemma A1). Nothing is claimed about the outputs "
                "between those: they are given a value that no pair exceeds, and need no witness."
            ),
            version=2,
            optional=("fill",),
        ),
        f"{side}_subsums": Operation(
            minimum,
            inputs={"series": "vector"},
            others={"c": "vector"},
            meaning=(
                f"$c_{{m-1}}$ is the {best} sum of $m$ consecutive entries of the series, for "
                "every $m$ from $1$ to its length"
            ),
            reduction=f"{_PREFIX_SUMS} So it is enough to show that output $n - m$ is $c_{{m-1}}$.",
        ),
        f"{side}_window_sums": Operation(
            minimum,
            inputs={"series": "vector"},
            others={"gaps": "word", "shortest": "integer", "c": "vector"},
            meaning=window_sums,
            reduction=window_sums_reduction,
            version=2,
        ),
    }


_SERVED = (
    "Continue both curves by their last samples, and count the arrivals from empty: replace their "
    "first entry by 0 if it is positive. Their min-plus convolution $S$ with the service is the "
    "least amount served by each time (Lemma R12)."
)
_SERVER = "the departures are at least the min-plus convolution of the arrivals with the service"


def _delay(claim: Claim) -> str:
    """Say what the value of a delay means."""
    # The file writes "inf" here, but a server that is sampled further may well catch up.
    if isinstance(claim["value"], float):
        return (
            "the delay is not determined: the samples end before the service catches up with the "
            "arrivals at that time. The true delay may be finite or infinite"
        )
    return (
        "the value is the longest wait, in whole steps, of the arrivals at the times sampled, and "
        f"is first met at that time. This assumes that {_SERVER}, and that neither curve later "
        "falls below its last sample. Nothing is claimed about arrivals between the samples or "
        "after them"
    )


_ENVELOPE = (
    "Up to the end of that period, no linear term lies on the wrong side of the result, and each "
    "piece of the result is attained or approached. The rates carry this to all later times "
    "(Lemma C2)."
)
_POINTWISE = f"From some time on, $f$, $g$ and $h$ repeat with a common period. {_ENVELOPE}"


def _curve_operation(meaning: str, reduction: str) -> Operation:
    """Return an operation that makes a curve h from two curves."""
    return Operation(
        minimum=True,
        inputs={"f": "curve", "g": "curve"},
        others={"h": "curve"},
        meaning=f"for all $t >= 0$, {meaning}",
        reduction=reduction,
        version=2,
    )


def _deviation(supremum: str, reduction: str) -> Operation:
    """Return an operation whose result is a supremum over all time."""

    def meaning(claim: Claim) -> str:
        value = "infinite" if claim["value"] == math.inf else "the value"
        return f"the supremum over all $t >= 0$ of {supremum}, is {value}"

    return Operation(
        minimum=True,
        inputs={"f": "curve", "g": "curve"},
        others={"value": "number"},
        meaning=meaning,
        reduction=reduction,
        version=2,
    )


_CURVE_OPERATIONS = {
    "curve_minimum": _curve_operation(r"$h(t) = \min(f(t), g(t))$", _POINTWISE),
    "curve_maximum": _curve_operation(r"$h(t) = \max(f(t), g(t))$", _POINTWISE),
    "curve_sum": _curve_operation("$h(t) = f(t) + g(t)$", _POINTWISE),
    "curve_convolve": _curve_operation(
        "$h(t)$ is the infimum of $f(s) + g(t - s)$ over $0 <= s <= t$",
        "The convolution is the minimum of $E$, in which the slower curve has not begun to repeat, "
        "and $L$, in which the faster one has repeated for at most a common period (Lemma C4). "
        "Each pair of pieces gives linear terms of these (Lemma C3). Each of $E$, $L$ and $h$ is "
        f"checked until it has repeated with its terms for a period. {_ENVELOPE}",
    ),
    "curve_deconvolve": _curve_operation(
        "$h(t)$ is the supremum of $f(t + u) - g(u)$ over the $u >= 0$ at which $g$ is finite",
        "If $f$ outgrows $g$, the supremum is infinite. Otherwise $u$ need go only one common "
        "period past the time from which both repeat (Lemma C5), and each pair of pieces gives "
        f"linear terms (Lemma C3). The supremum repeats with the period of $f$. {_ENVELOPE}",
    ),
    "curve_left_over": _curve_operation(
        "$h(t)$ is the supremum of 0 and of $f(s) - g(s)$ over the $s <= t$ at which $g$ is "
        "finite. This is a service curve for a flow if $f$ is a strict service curve of its server "
        "and $g$ is an arrival curve of the other traffic there",
        "From some time on, the running supremum repeats with a common period of $f$, $g$ and $h$ "
        f"(Lemma C6). {_ENVELOPE}",
    ),
    "vertical_deviation": _deviation(
        "$f(t) - g(t)$, where $g$ is finite",
        "If $f$ outgrows $g$, the supremum is infinite. Otherwise it is met at an end of a piece, "
        "within one common period of the time from which both curves repeat (Lemma C7).",
    ),
    "horizontal_deviation": _deviation(
        "the wait, which is the infimum of the $d >= 0$ with $f(t) <= g(t + d)$",
        "The curve $g$ never decreases. The supremum is infinite if $g$ stays finite and has the "
        "lesser rate, or never reaches a value of $f$. Otherwise it is met within one common "
        "period of the time from which both curves repeat, and each pair of pieces up to there "
        "has its longest wait at a vertex of a polygon (Lemma C8).",
    ),
}

OPERATIONS = {
    **_CURVE_OPERATIONS,
    **_max_or_min_operations("max"),
    **_max_or_min_operations("min"),
    "max": Operation(
        minimum=False,
        inputs={"v": "vector"},
        others={"value": "number", "multiplicity": "integer"},
        meaning="the value is the maximum of $v$, and the multiplicity is how often it occurs",
    ),
    "deconvolve": Operation(
        minimum=True,
        inputs={"f": "vector", "g": "vector"},
        others={"c": "vector"},
        meaning=(
            r"$c_k = \max_u (f_{k+u} - g_u)$, over the $u$ for which both samples are given. "
            "Later samples could raise it"
        ),
        reduction=(
            "If $g$ has $m$ entries, $c_k$ is output $m - 1 + k$ of the max-plus convolution of "
            "$f$ with $-g$ reversed (Lemma R12)."
        ),
    ),
    "subadditive_closure": Operation(
        minimum=True,
        inputs={"curve": "vector"},
        others={"c": "vector"},
        meaning=(
            "$c$ is the sub-additive closure of the curve at the times sampled: the greatest "
            "sequence that is at most the curve and has $c_0 = 0$ and $c_{i+j} <= c_i + c_j$"
        ),
        reduction=(
            "Set the curve's first entry to 0, and take its min-plus convolution with itself "
            "until that changes nothing (Lemma R11)."
        ),
    ),
    "output_bounds": Operation(
        minimum=True,
        inputs={"arrivals": "vector", "min_service": "vector", "max_service": "vector"},
        others={"lower": "vector", "upper": "vector"},
        meaning=(
            "lower and upper are the min-plus convolutions of the arrivals with the least and the "
            "greatest service, at the times sampled"
        ),
        reduction="The first convolution gives lower, and the second gives upper.",
    ),
    "backlog": Operation(
        minimum=True,
        inputs={"arrivals": "vector", "service": "vector"},
        others={"value": "number", "time": "integer"},
        meaning=(
            "the value is the greatest backlog at the times sampled, and is first met at that "
            f"time. This assumes that {_SERVER}. Nothing is claimed about times between the "
            "samples or after them"
        ),
        reduction=f"{_SERVED} The backlog at time $k$ is what the arrivals exceed $S_k$ by, or 0.",
    ),
    "delay": Operation(
        minimum=True,
        inputs={"arrivals": "vector", "service": "vector"},
        others={"value": "number", "time": "integer"},
        meaning=_delay,
        reduction=(
            f"{_SERVED} The wait at time $k$ is the least $d >= 0$ for which $S_{{k+d}}$ reaches "
            "the arrivals at $k$."
        ),
    ),
}


def vectors_of(claim: Claim) -> list[ExactVector]:
    """Return every vector in a claim, inputs and results alike."""
    single = [value for value in claim.values() if isinstance(value, ExactVector)]
    return [*single, *claim.get("vectors", ())]


def least_version(operation: str, claim: Claim) -> int:
    """Return the oldest version of the format that can hold a claim."""
    version = OPERATIONS[operation].version
    if any(isinstance(vector, SparseVector) for vector in claim.get("vectors", ())):
        return max(version, 2)
    return version
