"""Write the parts of a test that the user can paste."""

import keyword
import math
from collections.abc import Callable, Mapping
from typing import Any

from ..exact import format_exact, to_exact

# The names that a test uses for itself.
_HELPERS = ("assert_dilation", "assert_erosion", "assert_maxcon", "assert_mincon")
_AUDITS = ("audit", "audit_dilation")
_VARIABLES = ("a", "b", "c", "input", "footprint", "structure", "result", "before", "report")
_IMPORTS = {
    "deepcopy(": "from copy import deepcopy",
    "math.inf": "import math",
    "np.": "import numpy as np",
}


def name_of(function: Callable[..., Any]) -> str:
    """Return the name by which a test can call the function."""
    name = getattr(function, "__name__", "")
    is_taken = keyword.iskeyword(name) or name in (*_HELPERS, *_AUDITS, *_VARIABLES)
    return name if name.isidentifier() and not is_taken else "function"


def module_with_test(name: str, body: list[str]) -> str:
    """Return a test function with these lines, under the imports that they need."""
    code = "\n    ".join([f"def test_{name}():", *body])
    imports = [line for word, line in _IMPORTS.items() if word in code]
    helpers = [word for word in (*_HELPERS, *_AUDITS) if f" {word}(" in code]
    imports.append(f"from verified_maxcon.testing import {', '.join(helpers)}")
    return "\n".join([*imports, "", code])


def repeated_audit(audit: Callable[..., Any], name: str, options: Mapping[str, Any]) -> list[str]:
    """Return lines that run the whole audit again, for a fault that no single call shows."""
    defaults = {"minimum": False, **(audit.__kwdefaults__ or {})}
    given = {key: value for key, value in options.items() if _differs(value, defaults[key])}
    return [f"report = {audit.__name__}({name}{keywords(given)})", "assert report.passed, report"]


def _differs(value: Any, default: Any) -> bool:
    return value is not None and value != default


def tolerance_keywords(options: Mapping[str, Any]) -> str:
    """Write the audit's `atol` and `rtol`, where they are not 0."""
    return keywords({key: options[key] for key in ("atol", "rtol") if options[key]})


def keywords(options: Mapping[str, Any]) -> str:
    """Write keyword arguments, each after a comma."""
    return "".join(f", {key}={_source(value)}" for key, value in options.items())


def _source(value: Any) -> str:
    if isinstance(value, tuple | list):
        return f"({', '.join(map(_source, value))}{',' if len(value) == 1 else ''})"
    if (
        value is None
        or type(value) in (bool, str)
        or (type(value) is float and math.isfinite(value))
    ):
        return repr(value)
    text = format_exact(to_exact(value))
    return repr(text) if "/" in text else text
