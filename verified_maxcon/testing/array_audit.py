"""Audit a function of arrays: call it, judge its result, and write the report."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

from ..arrays.result import nested
from ..exact import Array
from .array_cases import ArrayDomain, ArrayInput, probes
from .array_search import ArrayFinding, search_arrays
from .calling import call_function
from .comparison import Claims, Failure, explain, judge, read_claims
from .domain import Domain
from .pacing import Pace
from .pasting import keywords, module_with_test, name_of, repeated_audit, tolerance_keywords
from .report import ERRATIC, LONGEST_LITERAL, TIMED_OUT, Report, what_passed
from .tolerance import Tolerance
from .truths import ConvolutionTruth, MorphologyTruth, Truth

Arguments = dict[str, Any]


@dataclass(frozen=True)
class ArrayAudit:
    """A function, the calls that it claims to handle, and the error that it is allowed."""

    function: Callable[..., Any]
    calls: ArrayDomain
    tolerance: Tolerance

    def report(self, audit: Callable[..., Any], options: Mapping[str, Any], pace: Pace) -> Report:
        """Run the search. `audit` and `options` are the user's call, which a test may repeat."""
        seed = options["seed"]
        outcome, finding = search_arrays(self.trial, self.calls, seed, pace)
        if finding is None:
            passed = what_passed(outcome, seed, f"{self.calls.axes}-dimensional arrays")
            return Report.of_pass(outcome, f"{passed} {self.calls.description()}")
        positional, named = self.arguments(finding.call)
        first, second = (*positional.values(), named)[:2]
        cautions = [ERRATIC] if finding.erratic else []
        if finding.shrinking_timed_out:
            cautions.append(TIMED_OUT)
        name = name_of(self.function)
        body = self._direct_test(name, finding, options)
        if finding.erratic or max(map(len, body)) > LONGEST_LITERAL:
            body = repeated_audit(audit, name, options)
        return Report.of_failure(
            outcome,
            _headline(outcome.cases, seed, finding),
            (first, second),
            self.explained(finding.failure, finding.call, pace),
            cautions,
            module_with_test(name, body),
        )

    def arguments(self, call: ArrayInput) -> tuple[Arguments, Arguments]:
        """Return the positional and keyword arguments that the function is given."""
        a = _argument(call.grid, call.a)
        b = _argument(call.grid, call.b)
        if not self.calls.is_morphology:
            return {"a": a, "b": b}, {}
        structure = None if call.flat else b
        return {"input": a}, {
            "footprint": call.footprint,
            "structure": structure,
            "mode": call.mode,
        }

    def trial(self, call: ArrayInput) -> Failure | None:
        """Return what is wrong with the function's result for this call, if anything."""
        return judge(*self._run(call), self.tolerance)

    def _run(self, call: ArrayInput) -> tuple[Claims | Failure, Truth]:
        positional, named = self.arguments(call)
        minimum = call.grid.minimum
        truth: Truth
        if self.calls.is_morphology:
            truth = MorphologyTruth(**positional, **named, minimum=minimum)
        else:
            mode: Any = call.mode
            truth = ConvolutionTruth(**positional, mode=mode, minimum=minimum)
        result = call_function(self.function, positional, named)
        return result if isinstance(result, Failure) else read_claims(result, truth), truth

    def explained(self, failure: Failure, failing: ArrayInput, pace: Pace) -> str:
        """Return the failure's message, and the mistake if larger input shows a common one."""
        if failure.kind not in ("value", "shape"):
            return failure.message
        for probe in probes(self.calls, failing):
            if not pace.allows(probe.a.size, probe.b.size, 1):
                break
            claims, truth = self._run(probe)
            if judge(claims, truth, self.tolerance) is None:
                continue
            if mistake := explain(claims, truth, self.tolerance):
                shapes = f"{probe.a.shape} and {probe.b.shape}"
                return f"{failure.message}. Inputs of shapes {shapes} show more. {mistake}"
        return failure.message

    def _direct_test(
        self, name: str, finding: ArrayFinding, options: Mapping[str, Any]
    ) -> list[str]:
        positional, named = self.arguments(finding.call)
        mode = keywords({"mode": finding.call.mode})
        arrays = positional | {key: named[key] for key in named if key != "mode"}
        lines = [f"{key} = {_literal(array)}" for key, array in arrays.items()]
        minimum = finding.call.grid.minimum
        if self.calls.is_morphology:
            kernel = f"footprint=footprint, structure=structure{mode}"
            run = f"result = {name}(input, {kernel})"
            check = f"assert_{'erosion' if minimum else 'dilation'}(input, result, {kernel}"
        else:
            run = f"c = {name}(a, b)"
            check = f"assert_{'mincon' if minimum else 'maxcon'}(a, b, c{mode}"
        check += f"{tolerance_keywords(options)})"
        if finding.failure.kind != "changed":
            return [*lines, run, check]
        inputs = f"[{', '.join(arrays)}]"
        unchanged = f"np.testing.assert_equal({inputs}, before)"
        return [*lines, f"before = deepcopy({inputs})", run, unchanged, check]


def _argument(grid: Domain, array: Array) -> Any:
    entries = grid.argument(array.ravel().tolist())
    return nested(entries, array.shape) if grid.dtype is None else entries.reshape(array.shape)


def _literal(array: Any) -> str:
    if not isinstance(array, np.ndarray):
        return repr(array).replace("inf", "math.inf")
    # Every case fits a double, and Python has no literal for a longer float.
    numbers = array.astype(float) if array.dtype.kind == "f" else array
    return f"np.array({_literal(numbers.tolist())}, np.{array.dtype.name})"


def _headline(number: int, seed: int, finding: ArrayFinding) -> str:
    case = finding.case
    call = finding.call
    text = (
        f"Failed case {number:,} with seed {seed} "
        f"(mode {case.mode}, shapes {case.a_shape} and {case.b_shape})"
    )
    if (call.a.shape, call.b.shape) == (case.a_shape, case.b_shape):
        return f"{text}."
    return f"{text}, shrunk to shapes {call.a.shape} and {call.b.shape}."
