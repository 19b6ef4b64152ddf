"""Call the function under audit, and notice if it raises or changes its arguments."""

import traceback
from collections.abc import Callable, Iterator, Mapping
from typing import Any

import numpy as np

from .comparison import Failure


def call_function(
    function: Callable[..., Any], positional: Mapping[str, Any], keywords: Mapping[str, Any]
) -> Any:
    """Return the function's result on copies of the arguments, or a `Failure`."""
    originals = {**positional, **keywords}
    copies = {name: _copy(argument) for name, argument in originals.items()}
    try:
        result = function(
            *(copies[name] for name in positional), **{name: copies[name] for name in keywords}
        )
        result = list(result) if isinstance(result, Iterator) else result
    except (Exception, SystemExit) as error:
        text = traceback.format_exception_only(error)[0].strip()
        return Failure(type(error).__name__, f"the function raised {text[:500]}")
    for name, original in originals.items():
        if not _is_same(copies[name], original):
            return Failure("changed", f"the function changed its input {name}")
    return result


def _copy(argument: Any) -> Any:
    if isinstance(argument, list) and isinstance(argument[0], list):
        return list(map(_copy, argument))
    return argument.copy() if isinstance(argument, list | np.ndarray) else argument


def _is_same(argument: Any, original: Any) -> bool:
    if isinstance(original, np.ndarray):
        return np.array_equal(argument, original)
    try:
        return argument == original
    except ValueError:  # an entry has become an array
        return False
