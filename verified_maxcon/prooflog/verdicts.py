"""Run the plain checker, and turn its verdicts into the package's results and errors."""

import contextlib
import math
from collections.abc import Iterator
from dataclasses import dataclass, field

from .. import checker
from ..errors import InvalidCertificate, LimitError
from ..exact import to_count


class UnreadableCertificate(InvalidCertificate):
    """The file is not a certificate of any known version."""


@dataclass(frozen=True, repr=False)
class Verified:
    """What a certificate was found to prove, as `check` returns it.

    Two are equal if the same was proved of the same inputs, whichever checker did so.

    Attributes
    ----------
    operation : str
        The kind of claim, such as "maxcon".
    lengths : tuple of int
        The length of each input.
    sha256 : str
        The SHA-256 of the inputs.
    statement : str
        The line that the checker prints: what was proved, and the hashes.
    proved : str
        What was proved, with its assumptions.
    file_sha256 : str or None
        The SHA-256 of the certificate's file, if its bytes were checked.
    checker : str
        The checker that accepted it: "fast", "plain" or "proved".

    Examples
    --------
    >>> import verified_maxcon as vm
    >>> verified = vm.check(vm.maxcon([3, 1, 2], [5, 3]))
    >>> verified.operation, verified.lengths
    ('maxcon', (3, 2))
    """

    operation: str
    lengths: tuple[int, ...]
    sha256: str
    statement: str = field(compare=False)
    proved: str = ""
    file_sha256: str | None = field(default=None, compare=False)
    checker: str = field(default="plain", compare=False)

    def __str__(self) -> str:
        return self.statement

    def __repr__(self) -> str:
        return f"<{self.statement}>"


_ERRORS = {
    checker.REJECTED: InvalidCertificate,
    checker.UNREADABLE: UnreadableCertificate,
    checker.TOO_MUCH_WORK: LimitError,
    checker.CANNOT_RUN: LimitError,
}


def to_work_limit(max_work: float | None) -> float | None:
    """Validate a user's `max_work`: a positive count, infinity, or None for the default."""
    is_infinite = isinstance(max_work, float) and max_work == math.inf
    if max_work is None or is_infinite:
        return max_work
    return to_count(max_work, "max_work")


def verify(
    data: bytes, max_work: float | None = None, inputs: list[checker.Written] | None = None
) -> Verified:
    """Check the bytes of a certificate file."""
    with refusals_as_errors():
        return Verified(**checker.verify(data, max_work, inputs))


def with_python_advice(reason: str) -> str:
    """Where a checker's refusal names its flag for lifting the limit, name the keyword too."""
    return reason.replace("--max-work inf", "max_work=math.inf (--max-work inf)")


@contextlib.contextmanager
def refusals_as_errors() -> Iterator[None]:
    """Turn the ways in which a checker can refuse into the package's errors."""
    try:
        yield
    except checker.Refusal as refusal:
        verdict, reason = refusal.args
        raise _ERRORS[verdict](with_python_advice(reason)) from None
    except RecursionError:
        raise UnreadableCertificate("the file is nested too deeply") from None
    except (MemoryError, ArithmeticError):
        # Once the limit on work is lifted, a file can ask for a list or number too long to hold.
        raise LimitError("the memory ran out while checking") from None
