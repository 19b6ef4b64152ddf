"""Let the series that a user expects have the gaps that `max_subsums` takes, such as None."""

import math
import re
from typing import Any

from ..exact import ExactVector, as_vector, entries_and_gaps
from ..prooflog import Certificate

_WINDOW_SUMS = re.compile(rb'"operation"\s*:\s*"(max|min)_window_sums"')


def with_gaps_as_missing(inputs: Any, subject: bytes | Certificate) -> Any:
    """Put the certificate's infinity in each gap, if it is about a series with gaps.

    This only spells the user's series. The checker still compares it with the certificate's.
    """
    if not isinstance(inputs, list | tuple) or len(inputs) != 1:
        return inputs
    if isinstance(subject, Certificate):
        subject = f'"operation":"{subject.operation}"'.encode()
    match = _WINDOW_SUMS.search(subject)
    if match is None:
        return inputs
    absent = -math.inf if match[1] == b"max" else math.inf
    entries, is_gap = entries_and_gaps(inputs[0], "inputs[0]")
    if is_gap is None:
        return [entries]
    series = as_vector(entries, "inputs[0]", absent)
    missing = is_gap if series.missing is None else is_gap | series.missing
    return [ExactVector(series.numerators, series.denominator, missing, absent)]
