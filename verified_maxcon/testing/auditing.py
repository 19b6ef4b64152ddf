"""Audit a Python function that convolves."""

import functools
from collections.abc import Callable
from typing import Any

from ..arrays.api import Mode, check_mode
from ..errors import InputError
from ..exact import to_count
from .array_audit import ArrayAudit
from .array_cases import ArrayDomain, ArrayInput
from .calling import call_function
from .comparison import Failure, compare
from .domain import Domain, Pair, make_domain
from .pacing import Pace, to_seconds
from .pasting import keywords, module_with_test, name_of, repeated_audit, tolerance_keywords
from .report import LONGEST_LITERAL, Report, cautions, headline, literal
from .search import Finding, search
from .tolerance import Tolerance

Function = Callable[[Any, Any], Any]


def audit(
    function: Function,
    minimum: bool = False,
    *,
    mode: Mode = "full",
    ndim: int = 1,
    values: tuple[Any, Any] | None = None,
    min_length: int = 1,
    max_length: int | None = None,
    dtype: Any = None,
    equal_lengths: bool = False,
    shape: str | tuple[str | None, str | None] | None = None,
    infinities: bool = False,
    atol: Any = 0,
    rtol: Any = 0,
    seed: int = 0,
    time_budget: float | None = 60,
) -> Report:
    """Test `function(a, b)` as a max-plus or min-plus convolution, and shrink the first failure.

    The keywords state the function's own domain. By default a and b are lists of integers whose
    sums fit in int64.

    Parameters
    ----------
    function : callable
        Takes two vectors or arrays, and returns their convolution.
    minimum : bool
        Whether it is min-plus.
    mode : {"full", "same", "valid", "wrap"}
        Which outputs it returns, as for `assert_maxcon`. The mode is not passed to it.
    ndim : int
        The number of axes of a and b, up to 8. Without a `dtype`, arrays are nested lists.
    values : pair of numbers
        The least and greatest entry. By default, the widest range whose sums do not overflow.
    min_length, max_length : int
        The lengths of each vector, or of each axis.
    dtype : NumPy integer or floating type
        Pass arrays of this type. Floats are tried at every scale within `values`.
    equal_lengths : bool
        Whether a and b have the same length on every axis.
    shape : "convex", "concave", "increasing" or "decreasing"
        The shape of both vectors. A pair gives one for a and one for b. Arrays have none.
    infinities : bool
        Whether entries may be -inf, or +inf for min-plus.
    atol, rtol : number
        The error allowed, as for `assert_maxcon`. Sums of floats are exact in every case, unless
        `rtol` allows for rounding them.
    seed : int
        The same seed gives the same cases.
    time_budget : float or None
        Cases that would overrun these seconds are left out. Shrinking may take as long again.

    Returns
    -------
    Report
        True if every case passed. It prints the domain that was tried, or the counterexample.

    Raises
    ------
    InputError
        If the keywords are malformed, or leave no input to try.

    Examples
    --------
    >>> audit(lambda a, b: [max(0, x + b[0]) for x in a], max_length=1).counterexample
    ([0], [-1])
    """
    if not callable(function):
        raise InputError(f"audit needs a function of two vectors, not {type(function).__name__}")
    check_mode(mode)
    ndim = to_count(ndim, "ndim")
    options: dict[str, Any] = {
        "minimum": minimum,
        "values": values,
        "min_length": min_length,
        "max_length": max_length,
        "dtype": dtype,
        "equal_lengths": equal_lengths or mode == "wrap",
        "shape": shape,
        "infinities": infinities,
    }
    tolerance = Tolerance.of(atol, rtol)
    domain = make_domain(**options, rtol=tolerance.rtol)
    if ndim > 1 and any(domain.shapes):
        raise InputError("shape describes vectors, so it cannot be given with an ndim above 1")
    seed = to_count(seed, "seed", 0)
    pace = Pace(to_seconds(time_budget, "time_budget"))
    options |= {
        "dtype": None if domain.dtype is None else domain.dtype.name,
        "atol": atol,
        "rtol": rtol,
        "seed": seed,
        "mode": mode,
        "ndim": ndim,
    }
    of_arrays = ArrayAudit(function, ArrayDomain(domain, ndim, (mode,)), tolerance)
    if ndim > 1:
        return of_arrays.report(audit, options, pace)

    outcome = search(functools.partial(_try, function, mode, tolerance), domain, seed, pace)
    finding = outcome.finding
    if finding is None:
        return Report.of_pass(outcome, headline(outcome, seed))
    grid = finding.case.domain
    a, b = map(grid.argument, finding.pair)
    failing = ArrayInput.of_vectors(grid, finding.pair, mode)
    return Report.of_failure(
        outcome,
        headline(outcome, seed),
        (a, b),
        of_arrays.explained(finding.failure, failing, pace),
        cautions(finding),
        _test(name_of(function), finding, options),
    )


def _try(
    function: Function, mode: Mode, tolerance: Tolerance, domain: Domain, pair: Pair
) -> Failure | None:
    a, b = map(domain.argument, pair)
    result = call_function(function, {"a": a, "b": b}, {})
    if isinstance(result, Failure):
        return result
    a, b = map(domain.numbers, pair)
    return compare(a, b, result, domain.minimum, tolerance, mode)


def _test(name: str, finding: Finding, options: dict[str, Any]) -> str:
    """Write a test of the counterexample, or of the whole audit if only that shows the fault."""
    body = _direct_test(name, finding, options)
    repeat = repeated_audit(audit, name, options)
    if finding.erratic or max(map(len, body)) > LONGEST_LITERAL:
        body = repeat
    elif finding.case.twin:  # the counterexample may owe its failure to a cache
        body += repeat
    return module_with_test(name, body)


def _direct_test(name: str, finding: Finding, options: dict[str, Any]) -> list[str]:
    domain = finding.case.domain

    def source(vector: list[Any]) -> str:
        text = literal(domain.numbers(vector))
        return text if domain.dtype is None else f"np.array({text}, np.{domain.dtype.name})"

    lines = [f"{name}({', '.join(map(source, finding.prelude))})"] if finding.prelude else []
    lines += [
        f"{letter} = {source(vector)}" for letter, vector in zip("ab", finding.pair, strict=True)
    ]
    mode = "" if options["mode"] == "full" else keywords({"mode": options["mode"]})
    rest = mode + tolerance_keywords(options)
    check = "assert_mincon" if domain.minimum else "assert_maxcon"
    if finding.failure.kind != "changed":
        return [*lines, f"{check}(a, b, {name}(a, b){rest})"]
    lines += [
        "before = list(a), list(b)",
        f"c = {name}(a, b)",
        "assert (list(a), list(b)) == before",
    ]
    return [*lines, f"{check}(a, b, c{rest})"]
