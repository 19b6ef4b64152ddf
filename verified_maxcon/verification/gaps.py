"""Let `check(..., inputs=[series])` take gaps as `max_subsums` does, such as None and NaN."""

import math
import re
from typing import Any

from ..exact import ExactVector, as_vector, entries_and_gaps
from ..prooflog import Certificate

_INFINITY_OF_A_GAP = {"max_window_sums": -math.inf, "min_window_sums": math.inf}
_WINDOW_SUMS = re.compile(rb'"operation"\s*:\s*"((?:max|min)_window_sums)"')


def with_gaps_as_missing(inputs: Any, subject: bytes | Certificate) -> Any:
    """Write each gap of a user's series as an infinity, if the certificate is about window sums.

    That is how a certificate writes a gap. Nothing is decided here: the checker still compares the
    series with the certificate's.
    """
    if not isinstance(inputs, list | tuple) or len(inputs) != 1:
        return inputs
    absent = _INFINITY_OF_A_GAP.get(_operation(subject))
    if absent is None:
        return inputs
    entries, is_gap = entries_and_gaps(inputs[0], "inputs[0]")
    if is_gap is None:
        return [entries]
    series = as_vector(entries, "inputs[0]", absent)
    missing = is_gap if series.missing is None else is_gap | series.missing
    return [ExactVector(series.numerators, series.denominator, missing, absent)]


def _operation(subject: bytes | Certificate) -> str:
    """Return the operation's name. A file is only searched, and gives "" unless of window sums."""
    if isinstance(subject, Certificate):
        return subject.operation
    match = _WINDOW_SUMS.search(subject)
    return match[1].decode() if match else ""
