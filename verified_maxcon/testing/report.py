"""What an audit found, in words and as a test."""

import itertools
from dataclasses import dataclass, field
from typing import Any

from .domain import Vector
from .search import Finding, Outcome

LONGEST_LITERAL = 2000


@dataclass(frozen=True, repr=False)
class Report:
    """The result of `audit`. It is true when the audit passed, and prints as a summary."""

    passed: bool
    cases: int
    skipped: int
    counterexample: tuple[Any, Any] | None = field(compare=False)
    failure: str | None
    test: str | None
    _summary: str

    def __bool__(self) -> bool:
        return self.passed

    def __repr__(self) -> str:
        return self._summary


def headline(outcome: Outcome, seed: int) -> str:
    if not (finding := outcome.finding):
        text = f"Passed {outcome.cases:,} cases with seed {seed}, on vectors of up to {outcome.longest:,} entries."
        return text + f" The time budget left out {outcome.skipped:,} more." * bool(outcome.skipped)
    case, (a, b) = finding.case, finding.pair
    text = f"Failed case {outcome.cases:,} with seed {seed} (family {case.family}, lengths {case.n:,} and {case.m:,})"
    return text + (
        f", shrunk to lengths {len(a):,} and {len(b):,}." if finding.pair != case.build() else "."
    )


def cautions(finding: Finding) -> list[str]:
    unexplained = finding.erratic and not finding.prelude
    notes = {
        "It fails only after another call, so state is kept between calls.": finding.prelude,
        "The same input does not always give the same result: look for state or chance.": unexplained,
        "The case before differed in one entry, so a cache may be at fault.": finding.case.twin,
        "The time budget cut the shrinking short.": finding.shrinking_timed_out,
    }
    return [note for note, applies in notes.items() if applies]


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
