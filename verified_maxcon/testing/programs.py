"""Audit a program in any language, over standard input and output.

The format is that of Library Checker, an online judge, and docs/testing.md describes it.
"""

import contextlib
import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from ..errors import MaxconError
from ..exact import Exact, parse_number
from .cases.domain import Domain, Pair
from .judging.comparison import Failure, compare
from .judging.tolerance import Tolerance
from .judging.truths import ConvolutionTruth
from .processes import run_program
from .searching.pacing import Pace

# A slow program is not a hung one, so its timeout grows by this multiple of its predicted time.
_PREDICTION_FACTOR = 4

# Output counts as endless once it is this much longer than the numbers themselves.
_SPARE_BYTES = 2**16
_SPARE_BYTES_PER_NUMBER = 64

# What `int` must not be given: it takes forms such as 1_0, and is slow on very many digits.
_NOT_PLAIN_INTEGERS = re.compile(rb"[^0-9\s-]|[0-9]{400}")


def text_line(numbers: Iterable[Exact]) -> str:
    """Write numbers on one line, with spaces between them."""
    return " ".join(map(str, numbers)) + "\n"


def input_text(pair: Pair) -> str:
    """Write `N M`, then a, then b, on three lines."""
    a, b = pair
    return text_line([len(a), len(b)]) + text_line(a) + text_line(b)


@dataclass
class Program:
    """A command that is run once for each case, with no shell."""

    command: Sequence[str]
    tolerance: Tolerance
    timeout: float
    pace: Pace

    def trial(self, grid: Domain, pair: Pair) -> Failure | None:
        """Return what is wrong with the program's output for this pair, if anything."""
        a, b = pair
        seconds = self.timeout + _PREDICTION_FACTOR * self.pace.predict(len(a), len(b))
        digits = len(str(max(grid.high, -grid.low)))
        most_bytes = _SPARE_BYTES + (len(a) + len(b)) * (digits + _SPARE_BYTES_PER_NUMBER)
        output = run_program(self.command, input_text(pair).encode(), seconds, most_bytes)
        if isinstance(output, Failure):
            return output
        try:
            claims = _read_numbers(output)
        except MaxconError as error:
            return Failure("unreadable", f"the program's output is unreadable: {error}")
        if not claims:
            return Failure("shape", "the program wrote nothing on standard output")
        return compare(claims, ConvolutionTruth(a, b, "full", grid.minimum), self.tolerance)


def _read_numbers(output: bytes) -> list[Exact]:
    # Most programs write only integers, which `int` reads far faster than `parse_number`.
    if not _NOT_PLAIN_INTEGERS.search(output):
        with contextlib.suppress(ValueError):
            return [int(word) for word in output.split()]
    words = output.decode("utf-8-sig", "replace").split()
    return [parse_number(word) for word in words]
