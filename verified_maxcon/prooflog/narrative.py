"""The proof log in words, once, for both the plain page and LaTeX. Mathematics stands between dollar signs."""

import collections
import re
from collections.abc import Iterator, Sequence
from decimal import Decimal

from ..exact import brief
from .claims import OPERATIONS, Proofs
from .steps import Bound, Enumerate, Estimate, Product, Proof, Step, Twist, Window, expand

MOST_STEPS = 8  # told one by one; more are summarised
MOST_PROOFS = 3

_SUMMARIES = {
    "bound": "rule out blocks of pairs by one inequality each (Lemma R3)",
    "window": "compare the pairs that reach a line, and all pairs of the few outputs below it (Lemma R4)",
    "product": "are exact polynomial products (Lemma R5)",
    "twist": "renumber the entries along a cycle, and hold steps of their own (Lemma R14)",
    "enumerate": "compare every pair in a region (Lemma R2)",
}
_ESTIMATES = {
    "lse": ("$L(t)$", "down"),
    "ratio": ("$R(t)$", "up"),
    "difference": (r"$D(t, \alpha)$", "up"),
    "pnorm": ("the $p$-norm", "down"),
    "cauchy": ("the trapezoid sum for the Cauchy integral", "to the nearest integer"),
}


def paragraphs(operation: str, scale: int, proofs: Proofs) -> Iterator[str]:
    stated = OPERATIONS[operation]
    minimum = (
        stated.minimum and operation != "deconvolve"
    )  # whose curves are min-plus, and whose outputs are maxima
    if stated.reduction:
        yield stated.reduction
    told = [(number, proof) for number, proof in enumerate(proofs) if proof is not None]
    if len(told) < len(proofs):
        yield f"Of the {len(proofs):,} convolutions, {len(proofs) - len(told):,} follow from the definition directly."
    for number, proof in told[:MOST_PROOFS]:
        if isinstance(proof, Estimate):
            yield _estimate(proof, scale)
        else:
            yield f"Convolution {number}. " * (len(proofs) > 1) + _normalise(proof, minimum)
            yield from _steps(proof.steps)
            yield _conclusion(proof)
    if len(told) > MOST_PROOFS:
        yield f"The other {len(told) - MOST_PROOFS:,} convolutions are proved in the same way."


def _estimate(estimate: Estimate, scale: int) -> str:
    quantity, direction = _ESTIMATES.get(estimate.method, ("the estimate", "off"))
    names = {"alpha": r"\alpha", "radius": "r", "nodes": "K"}
    given = " and ".join(
        f"${names.get(key, key)} = {brief(value)}$" for key, value in estimate.parameters.items()
    )
    scaled = f"Multiply the entries by ${brief(scale)}$ to make them integers. " * (scale != 1)
    return (
        f"{scaled}Let $N$ be the number of finite entries and $M$ their maximum, and take {given}. "
        f"{_bound(estimate.theorem, estimate.bound)} So $M$ is {quantity} rounded {direction}. "
        f"The rounding margin is at least ${estimate.margin}$. The multiplicity is counted."
    )


def _bound(theorem: str, bound: str) -> str:
    condition, _, numbers = bound.partition(": ")
    condition, numbers = (text.replace(" and ", "$ and $") for text in (condition, numbers))
    numbers = re.sub(r"\(([0-9]+)\)", r"\1", numbers)
    return f"{theorem}{',' * (',' in theorem)} needs ${condition}$, which holds: ${numbers}$."


def _normalise(proof: Proof, minimum: bool) -> str:
    step = proof.normalise
    actions = [
        "negate both vectors, which turns minima into maxima" * minimum,
        f"subtract ${brief(step.slope)}$ times the index from each entry" * (step.slope != 0),
        "subtract from each vector its least entry",
        f"divide by ${brief(step.unit)}$" * (step.unit != 1),
    ]
    names = "$y$ and $x$" if step.swap else "$x$ and $y$"
    return f"Normalise (Lemma R1): {'; '.join(filter(None, actions))}. Call the resulting integer vectors {names}."


def _steps(steps: Sequence[Step]) -> Iterator[str]:
    if len(steps) <= MOST_STEPS:
        yield from (
            f"Step {number}, {_region(step)}. {_reason(step)}" for number, step in enumerate(steps)
        )
        return
    yield f"There are {len(steps):,} steps, which the certificate lists."
    for rule, count in collections.Counter(step.rule for step in steps).items():
        yield f"Steps by the {rule} rule: {count:,}. They {_SUMMARIES[rule]}."
    if products := [step for step in steps if isinstance(step, Product)]:
        tightest = min(products, key=lambda step: Decimal(step.margin))
        yield f"The product with the least margin is for {_region(tightest)}. {_reason(tightest)}"


def _region(step: Step) -> str:
    runs = [f"{start} to {stop - 1}" for start, stop in step.indices]
    indices = f"indices {', '.join(runs)}" if len(runs) <= 3 else f"{len(runs)} runs of indices"
    return f"outputs {step.outputs[0]} to {step.outputs[1] - 1} and {indices} of $x$"


def _reason(step: Step) -> str:
    match step:
        case Enumerate():
            return "Every pair was compared with its output (Lemma R2)."
        case Bound():
            return (
                rf"With $s = {brief(step.slope)}$, each block of {step.block} indices has "
                r"$\max(x_i - s i) + \max(y_j - s j) < \min(c_k + 1 - s k)$ (Lemma R3)."
            )
        case Window():
            return (
                f"The pairs on or above the line that starts at ${brief(step.floor)}$ with slope ${brief(step.slope)}$ "
                "were compared with their outputs, and so were all pairs of any output more than 1 below it (Lemma R4)."
            )
        case Twist():
            return (
                f"Multiplying every index by {step.multiplier} keeps $i + j = k$ modulo {step.modulus} (Lemma R14). "
                f"The certificate lists {sum(1 for _ in expand(step.steps)):,} steps for the renumbered vectors."
            )
        case Product():
            return _product(step)
    raise TypeError(step)


def _product(step: Product) -> str:
    if step.alpha is None:
        how = f"Algorithm 1 with $t = {brief(step.t)}$: one exact product gives $F(t)$ at every output."
        rounded = r"$L = \log F(t) / \log t$ rounded down (Lemma R5)"
    else:
        how = rf"Algorithm 2 with $t = {brief(step.t)}$ and $\alpha = {brief(step.alpha)}$: two exact products give "
        how += r"$F(t)$ and $F(\alpha t)$ at every output."
        how += r" The bound is for the smaller of $t$ and $\alpha t$." * (step.alpha < 1)
        rounded = r"$D = \log(F(\alpha t) / F(t)) / \log \alpha$ rounded up (Lemma R6)"
    window = f" Entries in no sum of ${brief(step.floor)}$ or more were left out, and outputs below that enumerated."
    return (
        f"{how}{window * (step.floor > 0)} A maximum has at most $N$ terms. {_bound(step.theorem, step.bound)} "
        f"So each maximum is {rounded}. The rounding margin is at least ${step.margin}$."
    )


def _conclusion(proof: Proof) -> str:
    by_product = any(isinstance(record, Product) for record in proof.records)
    source = "a product or by its recorded witness" if by_product else "its recorded witness"
    return f"Every pair falls under a step, so none exceeds its output. Each finite output is attained, by {source}."
