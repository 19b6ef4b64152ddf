"""Estimate the work and the memory that curves need, and refuse what is too much.

The numbers in a curve belong to GMP, which aborts the process when memory runs out. So room is
confirmed before each step that makes many of them.
"""

import math
from collections.abc import Iterable

from ...errors import LimitError
from ...machine import NEGLIGIBLE, require_memory
from .pieces import Scalar, is_infinite

MOST_BREAKPOINTS = 2_000_000  # that a user may give
MOST_PIECES = 200_000  # that the repetition of one curve may add
MOST_PAIRS = 2_000_000  # of pieces, in one convolution
BYTES_FOR_EACH_COUNT = 256  # a pair counts once more for each so many bytes of the longest number

OBJECT_BYTES = 120  # of a GMP fraction, apart from its digits
COPIES = 16  # of the longest number, that an operation may make for each piece
CERTIFICATE_BYTES = 1600  # that each piece takes while the result is written down and checked


def digit_bytes(number: Scalar) -> int:
    """Return the bytes that the digits of a number take."""
    if is_infinite(number):
        return 0
    return (number.numerator.bit_length() + number.denominator.bit_length()) // 8


def longest_bytes(numbers: Iterable[Scalar]) -> int:
    """Return the bytes that the digits of the longest number take."""
    return max(map(digit_bytes, numbers))


def require_room_for_pieces(count: int, longest: int) -> None:
    """Refuse to work on `count` pieces if they would not fit, with numbers of `longest` bytes.

    One long number is enough to make every piece of a result long.
    """
    each = COPIES * (OBJECT_BYTES + longest) + CERTIFICATE_BYTES
    require_memory(count * each, "an operation on these curves")


class Tally:
    """Counts the bytes of a user's numbers as they are converted, and stops while there is room.

    Their size is not known before, since text such as "1e9999" is short. And a list that repeats
    one long integer is small, while GMP makes a copy for each entry.
    """

    def __init__(self) -> None:
        self.used = 0
        self.confirmed = NEGLIGIBLE

    def add(self, *numbers: Scalar) -> None:
        self.used += sum(OBJECT_BYTES + digit_bytes(number) for number in numbers)
        if self.used > self.confirmed:
            # Confirm room for as much again, so that the system is asked only a few times.
            require_memory(self.used, "the rest of this curve")
            self.confirmed = 2 * self.used


def require_few_breakpoints(count: int) -> None:
    if count > MOST_BREAKPOINTS:
        raise LimitError(f"the curve is past the limit of {MOST_BREAKPOINTS:,} breakpoints")


def require_few_pairs(count: int, things: str, longest: int) -> None:
    """Refuse to combine too many pairs of pieces, whose numbers have up to `longest` bytes."""
    limit = MOST_PAIRS // (1 + longest // BYTES_FOR_EACH_COUNT)
    if count <= limit:
        return
    if limit < MOST_PAIRS:
        things += f", with numbers of up to {longest:,} bytes"
    raise too_large(count, things, limit)


def too_large(count: int, things: str, limit: int) -> LimitError:
    """Return the error for an operation that would take too long, with its remedies."""
    needed = f"{count:,}" if count < 10**30 else f"about 10^{round(math.log10(count))}"
    return LimitError(
        f"the operation needs {needed} {things}, past the limit of {limit:,}. The usual cause is "
        "two periods with a large common multiple. Write a decimal period as text, such as '0.1', "
        "since the float 0.1 is not one tenth. To round periods safely, shorten that of an arrival "
        "staircase and lengthen that of a service staircase. For finite curves it is safe to use "
        "arrivals.token_bucket_above() and service.rate_latency_below(), which have no period"
    )
