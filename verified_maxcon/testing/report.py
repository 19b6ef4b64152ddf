"""What an audit found, in words."""

import math
from dataclasses import dataclass, field
from typing import Any

from ..exact import brief
from .searching.array_search import ArrayFinding
from .searching.coverage import Coverage
from .searching.vector_search import Finding

_ERRATIC = "The same input does not always give the same result: look for state or chance."
_TIMED_OUT = "The time budget cut the shrinking short."


@dataclass(frozen=True, repr=False)
class Report:
    """What `audit` or `audit_dilation` found. It is true if the audit passed.

    It prints as a summary: the inputs that were tried, or else the failure and a test.

    Attributes
    ----------
    passed : bool
        Whether every case that ran passed.
    cases : int
        How many cases ran, including one that failed.
    skipped : int
        How many cases the time budget left out.
    counterexample : tuple or None
        The shrunk input: ``(a, b)``, or for `audit_dilation` the input and a dict of the keywords.
    failure : str or None
        What went wrong on that input.
    test : str or None
        The source of a test that fails until the function is repaired. If the input is too long to
        print, or does not always fail, the test repeats the audit.

    Examples
    --------
    >>> from verified_maxcon.testing import audit
    >>> report = audit(lambda a, b: [])
    >>> report.passed, report.cases, report.counterexample
    (False, 1, ([0], [0]))
    >>> report.failure
    'the result is not a vector of numbers: ...'
    """

    passed: bool
    cases: int
    skipped: int
    counterexample: tuple[Any, Any] | None = field(compare=False)  # `==` on arrays gives no bool
    failure: str | None
    test: str | None
    _summary: str

    def __bool__(self) -> bool:
        return self.passed

    def __repr__(self) -> str:
        return self._summary


def report_pass(coverage: Coverage, summary: str) -> Report:
    """Return the report of an audit that found nothing."""
    return Report(True, coverage.cases, coverage.skipped, None, None, None, summary)


def report_failure(
    coverage: Coverage,
    counterexample: tuple[Any, Any],
    *,
    headline: str,
    failure: str,
    cautions: list[str],
    test: str,
) -> Report:
    """Return the report of a failure, which prints its texts in this order."""
    summary = "\n".join([headline, failure, *cautions, "", test])
    return Report(False, coverage.cases, coverage.skipped, counterexample, failure, test, summary)


def describe_pass(coverage: Coverage, seed: int, inputs: str = "vectors") -> str:
    """Say how many cases passed, and which `inputs` that is evidence about."""
    text = (
        f"Passed {coverage.cases:,} cases with seed {seed}, "
        f"on {inputs} of up to {coverage.longest:,} entries."
    )
    if coverage.skipped:
        text += f" The time budget left out {coverage.skipped:,} more."
    return f"{text}\n{_describe_inputs(coverage)}"


def _describe_inputs(coverage: Coverage) -> str:
    domain = coverage.domain
    if coverage.least > coverage.greatest:
        return "No finite entry was tried."
    if domain.has_floats:
        text = f"Entries were {domain.dtype} from {coverage.least:.3g} to {coverage.greatest:.3g}"
        if coverage.tiniest != math.inf:
            text += f", as small as {coverage.tiniest:.3g} in size"
    else:
        kind = "integers" if domain.dtype is None else domain.dtype
        text = f"Entries were {kind} from {brief(coverage.least)} to {brief(coverage.greatest)}"
    text += f", and {domain.absent}." if domain.infinities else ", and never infinite."
    for name, shape in zip("ab", domain.shapes, strict=True):
        if shape:
            text += f" Every {name} was {shape}."
    if domain.equal_lengths:
        text += " The two lengths were always equal."
    if domain.min_length > 1:
        text += f" No length was under {domain.min_length:,}."
    return text


def vector_headline(number: int, seed: int, finding: Finding) -> str:
    """Say which case failed, and how far it was shrunk."""
    case = finding.case
    text = (
        f"Failed case {number:,} with seed {seed} "
        f"(family {case.family}, lengths {case.n:,} and {case.m:,})"
    )
    if finding.pair == case.build():
        return f"{text}."
    a, b = finding.pair
    return f"{text}, shrunk to lengths {len(a):,} and {len(b):,}."


def array_headline(number: int, seed: int, finding: ArrayFinding) -> str:
    """Say which case failed, and how far it was shrunk."""
    case = finding.case
    call = finding.call
    text = (
        f"Failed case {number:,} with seed {seed} "
        f"(mode {case.mode}, shapes {case.a_shape} and {case.b_shape})"
    )
    if call.a.shape == case.a_shape and call.b.shape == case.b_shape:
        return f"{text}."
    return f"{text}, shrunk to shapes {call.a.shape} and {call.b.shape}."


def vector_cautions(finding: Finding) -> list[str]:
    """Return what the reader should know before trusting the counterexample."""
    notes = []
    if finding.earlier_pair:
        notes.append("It fails only after another call, so state is kept between calls.")
    elif finding.is_erratic:
        notes.append(_ERRATIC)
    if finding.case.is_near_repeat:
        notes.append("The case before differed in one entry, so a cache may be at fault.")
    if finding.shrinking_timed_out:
        notes.append(_TIMED_OUT)
    return notes


def array_cautions(finding: ArrayFinding) -> list[str]:
    """Return what the reader should know before trusting the counterexample."""
    notes = []
    if finding.is_erratic:
        notes.append(_ERRATIC)
    if finding.shrinking_timed_out:
        notes.append(_TIMED_OUT)
    return notes
