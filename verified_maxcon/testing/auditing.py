"""Audit a Python function."""

import functools
import keyword
import math
import traceback
from collections.abc import Callable, Iterator
from typing import Any

import numpy as np

from ..errors import InputError
from ..exact import format_exact, to_count, to_exact
from .comparison import Failure, Tolerance, compare
from .domain import Domain, Pair, make_domain
from .pacing import Pace, to_seconds
from .report import LONGEST_LITERAL, Report, cautions, headline, literal
from .search import Finding, search

Function = Callable[[Any, Any], Any]


def audit(
    function: Function,
    minimum: bool = False,
    *,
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
        Takes two vectors, and returns their full convolution.
    minimum : bool
        Whether it is min-plus.
    values : pair of numbers
        The least and greatest entry. By default, the widest range whose sums do not overflow.
    min_length, max_length : int
        The lengths of each vector.
    dtype : NumPy integer or floating type
        Pass arrays of this type. Floats are tried at every scale within `values`.
    equal_lengths : bool
        Whether a and b have the same length.
    shape : "convex", "concave", "increasing" or "decreasing"
        The shape of both vectors. A pair gives one for a and one for b.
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
    options: dict[str, Any] = {
        "minimum": minimum,
        "values": values,
        "min_length": min_length,
        "max_length": max_length,
        "dtype": dtype,
        "equal_lengths": equal_lengths,
        "shape": shape,
        "infinities": infinities,
    }
    tolerance = Tolerance.of(atol, rtol)
    domain = make_domain(**options, rtol=tolerance.rtol)
    seed = to_count(seed, "seed", 0)
    pace = Pace(to_seconds(time_budget, "time_budget"))
    outcome = search(functools.partial(_try, function, tolerance), domain, seed, pace)
    if not (finding := outcome.finding):
        return Report(
            True, outcome.cases, outcome.skipped, None, None, None, headline(outcome, seed)
        )
    options |= {
        "dtype": domain.dtype and domain.dtype.name,
        "atol": atol,
        "rtol": rtol,
        "seed": seed,
    }
    test = _test(_name(function), finding, options)
    lines = [headline(outcome, seed), finding.failure.message, *cautions(finding), "", test]
    a, b = map(finding.case.domain.argument, finding.pair)
    return Report(
        False,
        outcome.cases,
        outcome.skipped,
        (a, b),
        finding.failure.message,
        test,
        "\n".join(lines),
    )


def _try(function: Function, tolerance: Tolerance, domain: Domain, pair: Pair) -> Failure | None:
    arguments = [domain.argument(vector) for vector in pair]
    try:
        result = function(*arguments)
        result = list(result) if isinstance(result, Iterator) else result
    except (Exception, SystemExit) as error:
        text = traceback.format_exception_only(error)[0].strip()
        return Failure(type(error).__name__, f"the function raised {text[:500]}")
    a, b = map(domain.numbers, pair)
    for name, argument, original in zip("ab", arguments, (a, b), strict=True):
        if not _is_same(argument, original):
            return Failure("changed", f"the function changed its input {name}")
    return compare(a, b, result, domain.minimum, tolerance)


def _is_same(argument: Any, original: list[Any]) -> bool:
    try:
        return (argument.tolist() if isinstance(argument, np.ndarray) else argument) == original
    except ValueError:  # an entry has become an array
        return False


def _name(function: Function) -> str:
    name = getattr(function, "__name__", "")
    usable = (
        name.isidentifier() and not keyword.iskeyword(name) and name not in ("a", "b", "c", "audit")
    )
    return name if usable else "function"


def _test(name: str, finding: Finding, options: dict[str, Any]) -> str:
    """Write a test of the counterexample, or of the whole audit if only that shows the fault."""
    body = _direct_test(name, finding, options)
    repeat = [f"report = audit({name}{_keywords(options)})", "assert report.passed, report"]
    if finding.erratic or max(map(len, body)) > LONGEST_LITERAL:
        body = repeat
    elif finding.case.twin:  # the counterexample may owe its failure to a cache
        body += repeat
    code = "\n    ".join([f"def test_{name}():", *body])
    imports = {"math.inf": "import math", "np.array": "import numpy as np"}
    used = [line for word, line in imports.items() if word in code]
    helpers = [word for word in ("assert_maxcon", "assert_mincon", "audit") if f" {word}(" in code]
    return "\n".join([*used, f"from verified_maxcon.testing import {', '.join(helpers)}", "", code])


def _direct_test(name: str, finding: Finding, options: dict[str, Any]) -> list[str]:
    domain = finding.case.domain

    def source(vector: list[Any]) -> str:
        text = literal(domain.numbers(vector))
        return text if domain.dtype is None else f"np.array({text}, np.{domain.dtype.name})"

    lines = [f"{name}({', '.join(map(source, finding.prelude))})"] if finding.prelude else []
    lines += [
        f"{letter} = {source(vector)}" for letter, vector in zip("ab", finding.pair, strict=True)
    ]
    tolerance = _keywords({key: options[key] for key in ("atol", "rtol")})
    check = "assert_mincon" if domain.minimum else "assert_maxcon"
    if finding.failure.kind != "changed":
        return [*lines, f"{check}(a, b, {name}(a, b){tolerance})"]
    lines += [
        "before = list(a), list(b)",
        f"c = {name}(a, b)",
        "assert (list(a), list(b)) == before",
    ]
    return [*lines, f"{check}(a, b, c{tolerance})"]


def _keywords(options: dict[str, Any]) -> str:
    given = {
        key: value for key, value in options.items() if value and (key, value) != ("min_length", 1)
    }
    return "".join(f", {key}={_source(value)}" for key, value in given.items())


def _source(value: Any) -> str:
    if isinstance(value, tuple | list):
        return f"({', '.join(map(_source, value))})"
    if (
        value is None
        or type(value) in (bool, str)
        or (type(value) is float and math.isfinite(value))
    ):
        return repr(value)
    text = format_exact(to_exact(value))
    return repr(text) if "/" in text else text
