"""The least parameter that satisfies a bound."""

from collections.abc import Callable
from typing import Any

from ..errors import LimitError
from ..exact import MAX_DIGITS, Rational
from ..exact.text import MAX_BITS, simplest
from .parameters import positive_rational

_LEADING_BITS = 64


def least(holds: Callable[[Rational], bool], step: Any) -> Rational:
    """Return the least positive multiple of `step` that satisfies `holds`.

    Once `holds` is true it must stay true for greater numbers. A multiplier of more than 64 bits
    is rounded up to its 64 leading bits, so that a huge result takes few tests.
    """
    unit = positive_rational(step, "step")

    # First find the multiplier's length in bits, by doubling and then by bisection.
    longest = MAX_BITS - 1 - unit.numerator.bit_length()
    length = 1
    while not holds(unit * (1 << length)):
        if length >= longest:
            raise LimitError(
                f"the bound needs more than the limit of {MAX_DIGITS:,} digits; raise delta"
            )
        length = min(2 * length, longest)
    length = _first(lambda bits: holds(unit * (1 << bits)), length)

    # Then find its leading bits.
    shift = max(0, length - _LEADING_BITS)
    leading = _first(lambda count: holds(unit * (count << shift)), 1 << (length - shift))
    return simplest(unit * (leading << shift))


def _first(holds: Callable[[int], bool], high: int) -> int:
    """Return the least of 1..high that satisfies `holds`, given that `high` does.

    The module `bisect` cannot do this, since its indices must fit a machine word.
    """
    low = 0
    while high - low > 1:
        middle = (low + high) // 2
        if holds(middle):
            high = middle
        else:
            low = middle
    return high
