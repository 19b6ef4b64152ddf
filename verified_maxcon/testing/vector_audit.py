"""Audit a function of two vectors: call it, judge its result, and write the report."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any

from ..arrays.api import ArrayMode
from . import pasting
from .array_audit import ArrayAudit
from .calling import call_function
from .cases.array_domain import ArrayCall, ArrayDomain
from .cases.domain import Domain, Pair
from .judging.comparison import Failure, compare
from .judging.tolerance import Tolerance
from .judging.truths import ConvolutionTruth
from .report import (
    Report,
    describe_pass,
    report_failure,
    report_pass,
    vector_cautions,
    vector_headline,
)
from .searching.pacing import Pace
from .searching.vector_search import Finding, search


@dataclass(frozen=True)
class VectorAudit:
    """A function, the inputs that it claims to handle, and the error that it is allowed."""

    function: Callable[..., Any]
    domain: Domain
    mode: ArrayMode
    tolerance: Tolerance

    def run(self, audit: Callable[..., Any], options: Mapping[str, Any], pace: Pace) -> Report:
        """Run the search. `audit` and `options` are the user's call, which a test may repeat."""
        seed = options["seed"]
        coverage, finding = search(self._trial, self.domain, seed, pace)
        if finding is None:
            return report_pass(coverage, describe_pass(coverage, seed))
        a, b = map(finding.case.grid.argument, finding.pair)
        return report_failure(
            coverage,
            counterexample=(a, b),
            headline=vector_headline(coverage.cases, seed, finding),
            failure=self._explain(finding, pace),
            cautions=vector_cautions(finding),
            test=self._test(finding, audit, options),
        )

    def _trial(self, grid: Domain, pair: Pair) -> Failure | None:
        """Return what is wrong with the function's result for this pair, if anything."""
        a, b = map(grid.argument, pair)
        result = call_function(self.function, {"a": a, "b": b}, {})
        if isinstance(result, Failure):
            return result
        exact_a, exact_b = map(grid.numbers, pair)
        truth = ConvolutionTruth(exact_a, exact_b, self.mode, grid.minimum)
        return compare(result, truth, self.tolerance)

    def _explain(self, finding: Finding, pace: Pace) -> str:
        """Look for a common mistake as an audit of arrays does, with one axis."""
        calls = ArrayDomain(self.domain, axes=1, modes=(self.mode,))
        failing = ArrayCall.of_vectors(finding.case.grid, finding.pair, self.mode)
        array_audit = ArrayAudit(self.function, calls, self.tolerance)
        return array_audit.explain(finding.failure, failing, pace)

    def _test(self, finding: Finding, audit: Callable[..., Any], options: Mapping[str, Any]) -> str:
        """Write a test of the counterexample, or else one that repeats the whole audit."""
        name = pasting.name_of(self.function)
        body = self._direct_test(name, finding, options)
        whole_audit = pasting.repeated_audit(audit, name, options)
        if finding.is_erratic or pasting.is_too_long(body):
            body = whole_audit
        elif finding.case.is_near_repeat:  # The counterexample may owe its failure to a cache.
            body += whole_audit
        return pasting.module_with_test(name, body)

    def _direct_test(self, name: str, finding: Finding, options: Mapping[str, Any]) -> list[str]:
        """Return lines that call the function on the counterexample, and check its result."""
        grid = finding.case.grid

        def literals(pair: Pair) -> list[str]:
            return [pasting.vector_literal(grid.numbers(vector), grid.dtype) for vector in pair]

        lines = []
        if finding.earlier_pair:
            earlier_a, earlier_b = literals(finding.earlier_pair)
            lines.append(f"{name}({earlier_a}, {earlier_b})")
        a, b = literals(finding.pair)
        lines += [f"a = {a}", f"b = {b}"]

        assertion = "assert_mincon" if grid.minimum else "assert_maxcon"
        keywords = "" if self.mode == "full" else pasting.keywords({"mode": self.mode})
        keywords += pasting.tolerance_keywords(options)
        if finding.failure.kind != "changed":
            return [*lines, f"{assertion}(a, b, {name}(a, b){keywords})"]
        return [
            *lines,
            "before = list(a), list(b)",
            f"c = {name}(a, b)",
            "assert (list(a), list(b)) == before",
            f"{assertion}(a, b, c{keywords})",
        ]
