"""Write the parts of a test that the user can paste."""

import itertools
import keyword
import math
from collections.abc import Callable, Mapping
from typing import Any

import numpy as np

from ..exact import format_exact, to_exact

LONGEST_LITERAL = 2000  # characters; a longer input is not printed
_LONGEST_RUN = 8  # of equal entries that are written out one by one

# The names that a test uses for itself.
_FUNCTIONS = (
    "assert_dilation",
    "assert_erosion",
    "assert_maxcon",
    "assert_mincon",
    "audit",
    "audit_dilation",
)
_VARIABLES = ("a", "b", "c", "input", "footprint", "structure", "result", "before", "report")

# A test that holds the text on the left needs the line on the right.
_IMPORTS = {
    "deepcopy(": "from copy import deepcopy",
    "math.inf": "import math",
    "np.": "import numpy as np",
}


def name_of(function: Callable[..., Any]) -> str:
    """Return the name by which a test can call the function."""
    name = getattr(function, "__name__", "")
    is_taken = keyword.iskeyword(name) or name in _FUNCTIONS or name in _VARIABLES
    return name if name.isidentifier() and not is_taken else "function"


def module_with_test(name: str, body: list[str]) -> str:
    """Return a test function with these lines, under the imports that they need."""
    code = "\n    ".join([f"def test_{name}():", *body])
    imports = [line for text, line in _IMPORTS.items() if text in code]
    called = [function for function in _FUNCTIONS if f" {function}(" in code]
    imports.append(f"from verified_maxcon.testing import {', '.join(called)}")
    return "\n".join([*imports, "", code])


def is_too_long(body: list[str]) -> bool:
    """Tell whether a test holds an input that is too long to print."""
    return any(len(line) > LONGEST_LITERAL for line in body)


def repeated_audit(audit: Callable[..., Any], name: str, options: Mapping[str, Any]) -> list[str]:
    """Return lines that run the whole audit again, for a fault that no single call shows."""
    defaults = {"minimum": False, **(audit.__kwdefaults__ or {})}
    given = {
        key: value for key, value in options.items() if value is not None and value != defaults[key]
    }
    return [f"report = {audit.__name__}({name}{keywords(given)})", "assert report.passed, report"]


def tolerance_keywords(options: Mapping[str, Any]) -> str:
    """Write the audit's `atol` and `rtol`, where they are not 0."""
    return keywords({key: options[key] for key in ("atol", "rtol") if options[key]})


def keywords(options: Mapping[str, Any]) -> str:
    """Write keyword arguments, each after a comma."""
    return "".join(f", {key}={_keyword_literal(value)}" for key, value in options.items())


def _keyword_literal(value: Any) -> str:
    """Write a keyword's value so that it reads back exactly, with no further import."""
    if isinstance(value, tuple | list):
        items = ", ".join(map(_keyword_literal, value))
        return f"({items},)" if len(value) == 1 else f"({items})"
    if value is None or type(value) in (bool, str):
        return repr(value)
    if type(value) is float and math.isfinite(value):
        return repr(value)
    text = format_exact(to_exact(value))
    return repr(text) if "/" in text else text  # Python would round a bare 1/3.


def vector_literal(numbers: list[Any], dtype: np.dtype[Any] | None) -> str:
    """Write a list, or an array of this type, with long runs of one value as products.

    >>> vector_literal([1, float("-inf")] + [0] * 99, None)
    '[1, -math.inf] + [0] * 99'
    """
    runs = [list(run) for _, run in itertools.groupby(numbers)]
    parts = []
    for is_long, group in itertools.groupby(runs, lambda run: len(run) > _LONGEST_RUN):
        if is_long:
            parts += [f"{_list_literal(run[:1])} * {len(run)}" for run in group]
        else:
            parts.append(_list_literal(list(itertools.chain(*group))))
    text = " + ".join(parts)
    return text if dtype is None else f"np.array({text}, np.{dtype.name})"


def array_literal(array: Any) -> str:
    """Write nested lists, a NumPy array or None."""
    if not isinstance(array, np.ndarray):
        return _list_literal(array)
    # Every case fits a double, and Python has no literal for a longer float.
    numbers = array.astype(float) if array.dtype.kind == "f" else array
    return f"np.array({_list_literal(numbers.tolist())}, np.{array.dtype.name})"


def _list_literal(numbers: list[Any] | None) -> str:
    return repr(numbers).replace("inf", "math.inf")
