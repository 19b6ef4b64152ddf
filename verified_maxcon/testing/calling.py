"""Call the function under audit, and notice if it raises or changes its arguments."""

import traceback
from collections.abc import Callable, Iterator, Mapping
from typing import Any

import numpy as np

from .judging.comparison import Failure

_MOST_ERROR_CHARACTERS = 500


def call_function(
    function: Callable[..., Any], positional: Mapping[str, Any], keywords: Mapping[str, Any]
) -> Any:
    """Return the function's result on copies of the arguments, or a `Failure`.

    The positional arguments have names too, for the message.
    """
    originals = {**positional, **keywords}
    copies = {name: _copy(argument) for name, argument in originals.items()}
    positional_copies = [copies[name] for name in positional]
    keyword_copies = {name: copies[name] for name in keywords}
    try:
        result = function(*positional_copies, **keyword_copies)
        if isinstance(result, Iterator):  # A generator does its work, and raises, when it is read.
            result = list(result)
    except (Exception, SystemExit) as error:
        text = traceback.format_exception_only(error)[0].strip()
        return Failure(type(error).__name__, f"the function raised {text[:_MOST_ERROR_CHARACTERS]}")
    for name, original in originals.items():
        if not _is_same(copies[name], original):
            return Failure("changed", f"the function changed its input {name}")
    return result


def _copy(argument: Any) -> Any:
    """Copy nested lists or an array. `copy.deepcopy` would visit every entry in Python."""
    if isinstance(argument, list) and isinstance(argument[0], list):
        return [_copy(row) for row in argument]
    if isinstance(argument, list | np.ndarray):
        return argument.copy()
    return argument


def _is_same(argument: Any, original: Any) -> bool:
    if isinstance(original, np.ndarray):
        return np.array_equal(argument, original)
    try:
        return argument == original
    except ValueError:  # An entry has become an array.
        return False
