"""A proof in words, once, for both the plain page and LaTeX.

Mathematics stands between dollar signs, and a displayed formula between double ones. Every term
and symbol is defined before it is used, so that a reader needs only the lemmas that are cited.
"""

import re
from collections import Counter
from collections.abc import Iterable, Iterator
from decimal import Decimal
from typing import NamedTuple

from ..exact import Rational, brief
from .claims import OPERATIONS, Claim, Proofs, vectors_of
from .curves import Split, is_about_curves, split_in_words
from .steps import (
    Bound,
    Enumerate,
    Estimate,
    Normalise,
    Product,
    Proof,
    Record,
    Step,
    TileSteps,
    Twist,
    Window,
    expand,
)

# Up to this many are described one by one. More are only counted.
MOST_STEPS = 8
MOST_PROOFS = 3
MOST_RUNS = 3

AUTHORS = "Brysiewicz, Hauenstein and Hills"
TITLE = "Max-convolution through numerics and tropical geometry"
ARXIV = "arXiv:2306.11506"

# What each rule does, to be said where the rule is first used.
_RULES = {
    "enumerate": "That rule compares each pair with its output (Lemma R2).",
    "bound": (
        "That rule cuts the indices $i$ into blocks, and settles all the pairs of a block at once "
        "(Lemma R3). With a slope $s$, with $j$ over the block's partners and with $k$ over the "
        "step's outputs, it confirms that "
        r"$$\max_i (x_i - s i) + \max_j (y_j - s j) < \min_k (z_k + 1 - s k).$$"
    ),
    "window": (
        "That rule takes a line $h(k)$. It compares the pairs with $x_i + y_j >= h(k)$, and all "
        "pairs of any output with $z_k + 1 < h(k)$. No other pair can exceed its output (Lemma R4)."
    ),
    "product": (
        "At each output $k$, let $F(t)$ be the sum of $t^{x_i + y_j}$ over the step's pairs. One "
        "exact product of polynomials gives $F(t)$ at all the outputs. Let $N$ be the number of "
        "entries used from $x$ or from $y$, whichever is less, so that $F$ has at most $N$ terms."
    ),
    "twist": (
        "That rule multiplies every index by one number modulo another, which keeps $i + j = k$ "
        "modulo the second, and has steps of its own for the renumbered vectors (Lemma R14)."
    ),
}

_POWER_SUM = r"Let $F(t) = \sum_i t^{v_i}$"
_MEAN = r"$R(t) = \sum_i v_i t^{v_i} / F(t)$"
_DIFFERENCE = r"$D = \log(F(\alpha t) / F(t)) / \log \alpha$"


class _Wording(NamedTuple):
    """How to speak of one smooth approximation to the maximum M."""

    definition: str
    symbol: str
    direction: str  # in which it is rounded
    margin: str  # the formula of its rounding margin


_ESTIMATES = {
    "lse": _Wording(
        definition=rf"{_POWER_SUM} and $L = \log F(t) / \log t$.",
        symbol="$L$",
        direction="down",
        margin="M + 1 - L",
    ),
    "ratio": _Wording(
        definition=f"{_POWER_SUM} and {_MEAN}.",
        symbol="$R(t)$",
        direction="up",
        margin="R(t) - (M - 1)",
    ),
    "difference": _Wording(
        definition=f"{_POWER_SUM} and {_DIFFERENCE}.",
        symbol="$D$",
        direction="up",
        margin="D - (M - 1)",
    ),
    "pnorm": _Wording(
        definition=r"Let $P = (\sum_i v_i^p)^{1/p}$.",
        symbol="$P$",
        direction="down",
        margin="M + 1 - P",
    ),
    "cauchy": _Wording(
        definition=(
            f"{_POWER_SUM} and {_MEAN}. Let $T$ be the mean of $R(1/s)$ over $K$ equally spaced "
            "points $s$ of the circle $|s| = r$, which is the trapezoid rule for a Cauchy integral."
        ),
        symbol="$T$",
        direction="to the nearest integer",
        margin="1/2 - |T - M|",
    ),
}
# A loaded certificate can be printed before it is checked, so its method may be anything.
_UNKNOWN_ESTIMATE = _Wording("Its method is unknown.", "the estimate", "off", "m")
_SYMBOLS = {"alpha": r"\alpha", "radius": "r", "nodes": "K"}
_SMALLER_POINT = r"In the bound, $t$ stands for the smaller of the two points, $\alpha t$."


def paragraphs(operation: str, scale: int, claim: Claim, proofs: Proofs) -> Iterator[str]:
    """Yield the paragraphs of the proof."""
    if reduction := OPERATIONS[operation].reduction_of(claim):
        yield reduction
    for proof in proofs[:MOST_PROOFS]:
        if isinstance(proof, Estimate):
            yield _estimate(proof, scale)
        elif isinstance(proof, Split):
            yield from split_in_words(proof)
    without_proof = sum(proof is None for proof in proofs)
    if without_proof:
        yield _recomputed(without_proof, len(proofs))

    numbered = [
        (number, proof) for number, proof in enumerate(proofs, 1) if isinstance(proof, Proof)
    ]
    narrator = _Narrator(operation, claim)
    if numbered:
        yield narrator.terms()
    for number, proof in numbered[:MOST_PROOFS]:
        heading = f"Convolution {number:,} of {len(proofs):,}. " if len(proofs) > 1 else ""
        yield heading + narrator.normalising(proof.normalise)
        yield from narrator.steps(proof.records)
        yield _conclusion(proof)
    if len(numbered) > MOST_PROOFS:
        others = _counted(len(numbered) - MOST_PROOFS, "more convolution")
        yield f"The certificate proves {others} in the same way."


def file_of_lemmas(claim: Claim) -> str:
    """Return the file of the repository that proves the lemmas which a proof cites."""
    return "proofs/curves.md" if is_about_curves(claim) else "proofs/rules.md"


def has_steps_but_no_product(proofs: Proofs) -> bool:
    """Tell whether some convolution is proved by steps, and none by the paper's algorithms."""
    by_steps = [proof for proof in proofs if isinstance(proof, Proof)]
    return bool(by_steps) and not any(_has_product(proof.records) for proof in by_steps)


def _has_product(records: Iterable[Record]) -> bool:
    for record in records:
        if isinstance(record, Product):
            return True
        if isinstance(record, Twist) and _has_product(record.steps):
            return True
    return False


def _counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}" if count == 1 else f"{count:,} {noun}s"


def _recomputed(count: int, total: int) -> str:
    """Say that `count` of the convolutions have no proof, and are left to the checker."""
    if total == 1:
        return "The checker computes the convolution from its definition."
    which = "each" if count == total else f"{count:,}"
    return f"The checker computes {which} of the {total:,} convolutions from the definition."


def _estimate(estimate: Estimate, scale: int) -> str:
    """Return the proof of a single maximum."""
    wording = _ESTIMATES.get(estimate.method, _UNKNOWN_ESTIMATE)
    parameters = " and ".join(
        f"${_SYMBOLS.get(key, key)} = {brief(value)}$" for key, value in estimate.parameters.items()
    )
    sentences = []
    if scale != 1:
        sentences.append(f"Multiply the entries by ${brief(scale)}$ to make them integers.")
    sentences += [
        "Let $N$ be the number of finite entries $v_i$, and $M$ their maximum.",
        wording.definition,
        f"Take {parameters}.",
    ]
    if estimate.parameters.get("alpha", 1) < 1:
        sentences.append(_SMALLER_POINT)
    sentences += [
        _bound(estimate.theorem, estimate.bound),
        f"So $M$ is {wording.symbol} rounded {wording.direction} (Lemma R13).",
        f"The rounding margin, which is ${wording.margin}$, is at least ${estimate.margin}$.",
        "The multiplicity is found by counting.",
    ]
    return " ".join(sentences)


def _bound(theorem: str, bound: str) -> str:
    """Put a recorded bound, such as "t > N: 6 > 4", in a sentence."""
    # The word "and" joins two formulas, and must not be set as part of one.
    bound = bound.replace(" and ", "$ and $")
    condition, _, numbers = bound.partition(": ")
    numbers = re.sub(r"\(([0-9]+)\)", r"\1", numbers)  # (6)^2 needs no brackets
    subject = f"{theorem}," if "," in theorem else theorem  # "Theorem 3.6, sharpened, needs"
    # The numbers are either the inequality filled in, or values such as "N = 11, p = 20".
    are_values = "=" in numbers.replace(">=", "")
    verb = "holds for" if are_values else "holds:"
    return f"{subject} needs ${condition}$, which {verb} ${numbers}$."


def _plus_multiple(factor: Rational, variable: str) -> str:
    """Write factor * variable as a further term of a sum, such as " - 3 i", or as nothing."""
    if factor == 0:
        return ""
    sign = "+" if factor > 0 else "-"
    size = max(factor, -factor)
    if size == 1:
        return f" {sign} {variable}"
    return f" {sign} {_as_factor(size)} {variable}"


def _as_factor(number: Rational) -> str:
    """Write a number, in brackets if it is a fraction."""
    return brief(number) if number.denominator == 1 else f"({brief(number)})"


def _may_convolve_infinities(operation: str, claim: Claim) -> bool:
    """Tell whether the vectors that are convolved can have missing entries."""
    if operation.endswith("_nd"):
        return True  # Missing entries separate the rows.
    if operation.endswith("_window_sums"):
        return False  # The gaps have been filled.
    return any(vector.finite_count < len(vector) for vector in vectors_of(claim))


class _Narrator:
    """Describes the convolutions of one certificate, and explains each rule once."""

    def __init__(self, operation: str, claim: Claim) -> None:
        # The curves of a deconvolution are min-plus, but its outputs are maxima.
        self.minimum = OPERATIONS[operation].minimum and operation != "deconvolve"
        # Only in a plain convolution are the two vectors those of the claim.
        self.is_plain = operation in ("maxcon", "mincon")
        self.names = ("a", "b") if self.is_plain else ("A", "B")
        self.outputs = "c" if self.is_plain and claim["first"] == 0 else "C"
        self.may_have_infinities = _may_convolve_infinities(operation, claim)
        self.explained: set[str] = set()

    def terms(self) -> str:
        """Define a pair and a witness, and say what has to be shown."""
        first, second = self.names
        sentences = []
        if not self.is_plain:
            sentences.append("Write $A$ and $B$ for the two vectors that are convolved.")
        if self.outputs == "C":
            sentences.append("Write $C_k$ for the value that is claimed at output $k$.")
        beyond = "below" if self.minimum else "above"
        sentences += [
            "Call $(i, j)$ a pair of output $k$ if $i$ and $j$ index the two vectors and "
            "$i + j = k$.",
            f"We show that no pair has a sum ${first}_i + {second}_j$ {beyond} ${self.outputs}_k$, "
            "and that some pair attains it.",
            "A witness is a pair that attains it and is listed in the certificate.",
        ]
        return " ".join(sentences)

    def normalising(self, step: Normalise) -> str:
        """Define x, y and z."""
        x_name, y_name = reversed(self.names) if step.swap else self.names
        x = self._normalised(step, x_name, "i", "p")
        y = self._normalised(step, y_name, "j", "q")
        z = self._normalised(step, self.outputs, "k", "p - q")
        sentences = []
        if step.swap:
            sentences.append(
                f"Exchange the two vectors, which changes no sum, so that $i$ indexes ${x_name}$."
            )
        sentences.append(
            f"Let $x_i = {x}$, $y_j = {y}$ and $z_k = {z}$, where $p$ and $q$ are chosen so "
            "that the least entries of $x$ and of $y$ are $0$."
        )
        if self.may_have_infinities:
            sentences.append(
                "An infinite entry of $x$ or $y$ is replaced by a number so low that all its sums "
                "are negative, and one of $z$ by $-1$."
            )
        sentences.append(
            "These are integers, and we need $x_i + y_j <= z_k$ for every pair (Lemma R1)."
        )
        return " ".join(sentences)

    def _normalised(self, step: Normalise, name: str, index: str, offset: str) -> str:
        """Write the formula for a normalised entry, such as "(a_i - 3 i - p) / 2"."""
        sign = "-" if self.minimum else ""
        shifted = f"{sign}{name}_{index}{_plus_multiple(-step.slope, index)} - {offset}"
        if step.unit == 1:
            return shifted
        if step.unit.numerator == 1:
            return f"{brief(step.unit.denominator)} ({shifted})"
        return f"({shifted}) / {_as_factor(step.unit)}"

    def steps(self, records: Iterable[Record]) -> Iterator[str]:
        """Describe a few steps in the order of their outputs, or summarise many."""
        counts = _rule_counts(records)
        if counts.total() <= MOST_STEPS:
            in_order = sorted(expand(records), key=lambda step: (step.outputs[0], step.indices))
            for number, step in enumerate(in_order, 1):
                name = f"Step {number}" if len(in_order) > 1 else "A single step"
                yield f"{name} covers {_region(step)}, {self._reason(step)}"
            return
        yield (
            f"The certificate lists {counts.total():,} steps. Each covers the pairs of a range of "
            "outputs $k$ and some ranges of indices $i$."
        )
        for rule in _RULES:
            if counts[rule]:
                used = f"The {rule} rule is used in {_counted(counts[rule], 'step')}."
                yield used + self._explanation(rule)
        products = [record for record in records if isinstance(record, Product)]
        if products:
            tightest = min(products, key=lambda step: Decimal(step.margin))
            yield (
                f"The product with the least rounding margin covers {_region(tightest)}, "
                f"{self._reason(tightest)}"
            )

    def _explanation(self, rule: str) -> str:
        """Return what a rule does, after a space, unless that has been said."""
        if rule in self.explained:
            return ""
        self.explained.add(rule)
        return f" {_RULES[rule]}"

    def _reason(self, step: Step) -> str:
        """Complete the sentence that says what a step covers."""
        explanation = self._explanation(step.rule)
        match step:
            case Enumerate():
                return f"by the enumerate rule.{explanation}"
            case Bound():
                blocks = f"blocks of {step.block} and $s = {brief(step.slope)}$"
                return f"by the bound rule with {blocks}.{explanation}"
            case Window():
                offset = f"(k - {step.outputs[0]})" if step.outputs[0] else "k"
                line = brief(step.floor) + _plus_multiple(step.slope, offset)
                return f"by the window rule with $h(k) = {line}$.{explanation}"
            case Twist():
                inner = _counted(_rule_counts(step.steps).total(), "inner step")
                twist = f"the multiplier {step.multiplier} modulo {step.modulus}"
                return f"by the twist rule with {twist}, and {inner}.{explanation}"
            case Product():
                return _product(step, explanation)
        raise TypeError(step)


def _rule_counts(records: Iterable[Record]) -> Counter[str]:
    """Count the steps by each rule, without making those that are held as tiles."""
    counts: Counter[str] = Counter()
    for record in records:
        if isinstance(record, TileSteps):
            counts[record.rule] += record.count()
        else:
            counts[record.rule] += 1
    return counts


def _in_range(variable: str, start: int, stop: int) -> str:
    """Write that start <= variable < stop."""
    if stop == start + 1:
        return f"${variable} = {start}$"
    return f"${start} <= {variable} <= {stop - 1}$"


def _region(step: Step) -> str:
    """Say which pairs a step covers."""
    outputs = _in_range("k", *step.outputs)
    if not 0 < len(step.indices) <= MOST_RUNS:
        return f"the pairs with {outputs} and $i$ in {len(step.indices):,} ranges"
    indices = " or ".join(_in_range("i", *run) for run in step.indices)
    return f"the pairs with {outputs} and {indices}"


def _product(step: Product, explanation: str) -> str:
    """Give a product's algorithm, its parameters, their bound and the rounding margin."""
    if step.alpha is None:
        sentences = [f"by Algorithm 1 with $t = {brief(step.t)}$.{explanation}"]
        conclusion = (
            r"So the greatest $x_i + y_j$ is $L = \log F(t) / \log t$ rounded down (Lemma R5), "
            "and that is at most $z_k$. The rounding margin, which is the least $z_k + 1 - L$,"
        )
    else:
        parameters = rf"$t = {brief(step.t)}$ and $\alpha = {brief(step.alpha)}$"
        sentences = [f"by Algorithm 2 with {parameters}.{explanation}"]
        if step.alpha < 1:
            sentences.append(_SMALLER_POINT)
        conclusion = (
            f"So the greatest $x_i + y_j$ is {_DIFFERENCE} rounded up (Lemma R6), and that is "
            "$z_k$. The rounding margin, which is the least $D - (z_k - 1)$,"
        )
    if step.floor > 0:
        floor = brief(step.floor)
        sentences.append(
            f"An entry is left out if it is below ${floor}$ even with the greatest of the other "
            f"vector added, and the outputs with $z_k + 1 < {floor}$ are compared pair by pair."
        )
    sentences.append(_bound(step.theorem, step.bound))
    sentences.append(f"{conclusion} is at least ${step.margin}$.")
    return " ".join(sentences)


def _conclusion(proof: Proof) -> str:
    """End the proof of one convolution."""
    covered = "Every pair is covered by a step, so no pair exceeds its $z_k$ (Lemma R8)."
    if any(isinstance(record, Product) for record in proof.records):
        return (
            f"{covered} Each finite output is attained, because a product rounds to exactly $z_k$ "
            "there or because it has a witness."
        )
    return f"{covered} Each finite output is attained, because it has a witness."
