"""Name the common mistake, if there is one, that explains a whole wrong result."""

import contextlib

from ...errors import LimitError
from . import misplacement
from .comparison import Claims, Failure
from .misplacement import Outputs
from .tolerance import Tolerance
from .truths import Truth


def name_mistake(claims: Claims | Failure, truth: Truth, tolerance: Tolerance) -> str | None:
    """Return a sentence that names a mistake which gives exactly this wrong result, or None."""
    if isinstance(claims, Failure) or len(claims.shape) != len(truth.shape):
        return None
    claimed = Outputs.of(claims.entries, claims.shape)
    # An explanation may need a larger result than the one asked for. If that is too large, the
    # failure is reported without one.
    with contextlib.suppress(LimitError):
        if claims.shape == truth.shape:
            return _mistake_in_values(claimed, truth, tolerance)
        return _mistake_in_shape(claimed, truth, tolerance)
    return None


def _mistake_in_shape(claims: Outputs, truth: Truth, tolerance: Tolerance) -> str | None:
    full, _ = truth.full()
    return (
        misplacement.rearranged(claims, truth.outputs, tolerance)
        or misplacement.uncropped(claims, truth.outputs, tolerance)
        or misplacement.cropped(claims, full.outputs, tolerance, truth.mode_that_keeps)
    )


def _mistake_in_values(claims: Outputs, truth: Truth, tolerance: Tolerance) -> str | None:
    # One wrong output could be put down to almost anything.
    if len(tolerance.wrong(claims.numbers.ravel().tolist(), truth.values)) < 2:
        return None
    full, first = truth.full()
    mistakes = [
        # On a slope a constant error looks like a shift, and it is the simpler explanation.
        misplacement.off_by_a_constant(claims, truth.outputs)
        or misplacement.shifted(claims, full.outputs, first, tolerance),
        misplacement.rearranged(claims, truth.outputs, tolerance),
    ]
    for sentence, mistaken in truth.common_mistakes():
        if misplacement.matches(claims.numbers, mistaken.outputs.numbers, tolerance):
            mistakes.append(sentence)
    # On small or regular input several mistakes give the same result, so all of them are named.
    distinct = dict.fromkeys(mistake for mistake in mistakes if mistake)
    return ". Or else: ".join(distinct) or None
