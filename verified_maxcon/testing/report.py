"""What an audit found, in words and as a test."""

import itertools
import math
from dataclasses import dataclass, field
from typing import Any

from ..exact import brief
from .domain import Vector
from .search import Finding, Outcome

LONGEST_LITERAL = 2000
ERRATIC = "The same input does not always give the same result: look for state or chance."
TIMED_OUT = "The time budget cut the shrinking short."


@dataclass(frozen=True, repr=False)
class Report:
    """The result of an audit. It is true when the audit passed, and prints as a summary."""

    passed: bool
    cases: int
    skipped: int
    counterexample: tuple[Any, Any] | None = field(compare=False)
    failure: str | None
    test: str | None
    _summary: str

    @classmethod
    def of_pass(cls, outcome: Outcome, summary: str) -> "Report":
        """Return the report of an audit that found nothing."""
        return cls(True, outcome.cases, outcome.skipped, None, None, None, summary)

    @classmethod
    def of_failure(
        cls,
        outcome: Outcome,
        headline: str,
        counterexample: tuple[Any, Any],
        failure: str,
        cautions: list[str],
        test: str,
    ) -> "Report":
        """Return the report of a failure, which prints its parts in this order."""
        summary = "\n".join([headline, failure, *cautions, "", test])
        return cls(False, outcome.cases, outcome.skipped, counterexample, failure, test, summary)

    def __bool__(self) -> bool:
        return self.passed

    def __repr__(self) -> str:
        return self._summary


def headline(outcome: Outcome, seed: int) -> str:
    """Say what passed, or which case failed."""
    finding = outcome.finding
    if finding is None:
        return what_passed(outcome, seed, "vectors")
    case = finding.case
    text = (
        f"Failed case {outcome.cases:,} with seed {seed} "
        f"(family {case.family}, lengths {case.n:,} and {case.m:,})"
    )
    if finding.pair == case.build():
        return f"{text}."
    a, b = finding.pair
    return f"{text}, shrunk to lengths {len(a):,} and {len(b):,}."


def what_passed(outcome: Outcome, seed: int, inputs: str) -> str:
    """Say how many cases passed, and on which kind of `inputs`."""
    text = (
        f"Passed {outcome.cases:,} cases with seed {seed}, "
        f"on {inputs} of up to {outcome.longest:,} entries."
    )
    if outcome.skipped:
        text += f" The time budget left out {outcome.skipped:,} more."
    return f"{text}\n{domain_tried(outcome)}"


def domain_tried(outcome: Outcome) -> str:
    """Say which inputs a pass is evidence about."""
    domain = outcome.domain
    if outcome.least > outcome.greatest:
        return "No finite entry was tried."
    if domain.has_floats:
        text = f"Entries were {domain.dtype} from {outcome.least:.3g} to {outcome.greatest:.3g}"
        if outcome.tiniest != math.inf:
            text += f", as small as {outcome.tiniest:.3g} in size"
    else:
        kind = "integers" if domain.dtype is None else domain.dtype
        text = f"Entries were {kind} from {brief(outcome.least)} to {brief(outcome.greatest)}"
    text += f", and {domain.absent}." if domain.infinities else ", and never infinite."
    for name, shape in zip("ab", domain.shapes, strict=True):
        if shape:
            text += f" Every {name} was {shape}."
    if domain.equal_lengths:
        text += " The two lengths were always equal."
    if domain.min_length > 1:
        text += f" No length was under {domain.min_length:,}."
    return text


def cautions(finding: Finding) -> list[str]:
    """Return what the reader should know before trusting the counterexample."""
    notes = []
    if finding.prelude:
        notes.append("It fails only after another call, so state is kept between calls.")
    elif finding.erratic:
        notes.append(ERRATIC)
    if finding.case.twin:
        notes.append("The case before differed in one entry, so a cache may be at fault.")
    if finding.shrinking_timed_out:
        notes.append(TIMED_OUT)
    return notes


def literal(vector: Vector) -> str:
    """Write a list as Python, with long runs as products.

    >>> literal([1, float("-inf")] + [0] * 99)
    '[1, -math.inf] + [0] * 99'
    """
    runs = [
        (repr(value).replace("inf", "math.inf"), len(list(run)))
        for value, run in itertools.groupby(vector)
    ]
    parts = []
    for long, group in itertools.groupby(runs, lambda run: run[1] > 8):
        if long:
            parts += [f"[{text}] * {count}" for text, count in group]
        else:
            parts.append(f"[{', '.join(text for text, count in group for _ in range(count))}]")
    return " + ".join(parts)
