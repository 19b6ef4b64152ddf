"""Audit a function of arrays: call it, judge its result, and write the report."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any, cast

from ..arrays.api import ArrayMode
from ..arrays.result import nested
from ..exact import Array
from . import pasting
from .calling import call_function
from .cases.array_domain import ArrayCall, ArrayDomain
from .cases.array_series import probes
from .cases.domain import Domain
from .judging.comparison import Claims, Failure, judge, read_claims
from .judging.mistakes import name_mistake
from .judging.tolerance import Tolerance
from .judging.truths import ConvolutionTruth, MorphologyTruth, Truth
from .report import (
    Report,
    array_cautions,
    array_headline,
    describe_pass,
    report_failure,
    report_pass,
)
from .searching.array_search import ArrayFinding, search_arrays
from .searching.pacing import Pace

Arguments = dict[str, Any]


@dataclass(frozen=True)
class ArrayAudit:
    """A function, the calls that it claims to handle, and the error that it is allowed."""

    function: Callable[..., Any]
    calls: ArrayDomain
    tolerance: Tolerance

    def run(self, audit: Callable[..., Any], options: Mapping[str, Any], pace: Pace) -> Report:
        """Run the search. `audit` and `options` are the user's call, which a test may repeat."""
        seed = options["seed"]
        coverage, finding = search_arrays(self._trial, self.calls, seed, pace)
        if finding is None:
            passed = describe_pass(coverage, seed, f"{self.calls.axes}-dimensional arrays")
            return report_pass(coverage, f"{passed} {self.calls.description()}")
        return report_failure(
            coverage,
            counterexample=self._counterexample(finding.call),
            headline=array_headline(coverage.cases, seed, finding),
            failure=self.explain(finding.failure, finding.call, pace),
            cautions=array_cautions(finding),
            test=self._test(finding, audit, options),
        )

    def _arguments(self, call: ArrayCall) -> tuple[Arguments, Arguments]:
        """Return the positional and keyword arguments that the function is given."""
        a = _argument(call.grid, call.a)
        b = _argument(call.grid, call.b)
        if not self.calls.is_morphology:
            return {"a": a, "b": b}, {}
        structure = None if call.flat else b
        keywords = {"footprint": call.footprint, "structure": structure, "mode": call.mode}
        return {"input": a}, keywords

    def _counterexample(self, call: ArrayCall) -> tuple[Any, Any]:
        positional, keywords = self._arguments(call)
        if self.calls.is_morphology:
            return positional["input"], keywords
        return positional["a"], positional["b"]

    def _trial(self, call: ArrayCall) -> Failure | None:
        """Return what is wrong with the function's result for this call, if anything."""
        claims, truth = self._claims_and_truth(call)
        return judge(claims, truth, self.tolerance)

    def _claims_and_truth(self, call: ArrayCall) -> tuple[Claims | Failure, Truth]:
        positional, keywords = self._arguments(call)
        minimum = call.grid.minimum
        truth: Truth
        if self.calls.is_morphology:
            truth = MorphologyTruth(**positional, **keywords, minimum=minimum)
        else:
            truth = ConvolutionTruth(**positional, mode=cast(ArrayMode, call.mode), minimum=minimum)
        result = call_function(self.function, positional, keywords)
        if isinstance(result, Failure):
            return result, truth
        return read_claims(result, truth), truth

    def explain(self, failure: Failure, failing: ArrayCall, pace: Pace) -> str:
        """Return the failure's message, and the mistake if larger input shows a common one."""
        if failure.kind not in ("value", "shape"):
            return failure.message
        for probe in probes(self.calls, failing):
            if not pace.allows(probe.a.size, probe.b.size):
                break
            claims, truth = self._claims_and_truth(probe)
            if judge(claims, truth, self.tolerance) is None:
                continue
            if mistake := name_mistake(claims, truth, self.tolerance):
                shapes = f"{probe.a.shape} and {probe.b.shape}"
                return f"{failure.message}. Inputs of shapes {shapes} show more. {mistake}"
        return failure.message

    def _test(
        self, finding: ArrayFinding, audit: Callable[..., Any], options: Mapping[str, Any]
    ) -> str:
        """Write a test of the counterexample, or else one that repeats the whole audit."""
        name = pasting.name_of(self.function)
        body = self._direct_test(name, finding, options)
        if finding.is_erratic or pasting.is_too_long(body):
            body = pasting.repeated_audit(audit, name, options)
        return pasting.module_with_test(name, body)

    def _direct_test(
        self, name: str, finding: ArrayFinding, options: Mapping[str, Any]
    ) -> list[str]:
        """Return lines that call the function on the counterexample, and check its result."""
        call = finding.call
        positional, keywords = self._arguments(call)
        arrays = {key: value for key, value in (positional | keywords).items() if key != "mode"}
        lines = [f"{key} = {pasting.array_literal(array)}" for key, array in arrays.items()]

        mode = pasting.keywords({"mode": call.mode})
        tolerance = pasting.tolerance_keywords(options)
        if self.calls.is_morphology:
            assertion = "assert_erosion" if call.grid.minimum else "assert_dilation"
            kernel = f"footprint=footprint, structure=structure{mode}"
            run = f"result = {name}(input, {kernel})"
            check = f"{assertion}(input, result, {kernel}{tolerance})"
        else:
            assertion = "assert_mincon" if call.grid.minimum else "assert_maxcon"
            run = f"c = {name}(a, b)"
            check = f"{assertion}(a, b, c{mode}{tolerance})"

        if finding.failure.kind != "changed":
            return [*lines, run, check]
        inputs = f"[{', '.join(arrays)}]"
        remember = f"before = deepcopy({inputs})"
        check_unchanged = f"np.testing.assert_equal({inputs}, before)"
        return [*lines, remember, run, check_unchanged, check]


def _argument(grid: Domain, array: Array) -> Any:
    """Return an array of the grid's integers as the function takes it."""
    entries = grid.argument(array.ravel().tolist())
    if grid.dtype is None:
        return nested(entries, array.shape)
    return entries.reshape(array.shape)
