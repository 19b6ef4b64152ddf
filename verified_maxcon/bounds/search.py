"""The least parameter that satisfies a bound."""

from collections.abc import Callable
from typing import Any

from ..errors import InputError, LimitError
from ..exact import MAX_DIGITS, Rational, brief, to_rational
from ..exact.text import MAX_BITS, simplest

_LEADING_BITS = 64


def least(holds: Callable[[Rational], bool], step: Any) -> Rational:
    """Return the least positive multiple of `step` at which an increasing predicate holds.

    A multiplier of more than 64 bits is rounded up to its 64 leading bits.
    """
    unit = to_rational(step, "step")
    if unit <= 0:
        raise InputError(f"step must be positive, not {brief(unit)}")
    most = MAX_BITS - 1 - unit.numerator.bit_length()
    length = 1
    while not holds(unit * (1 << length)):
        if length >= most:
            raise LimitError(
                f"the bound needs more than the limit of {MAX_DIGITS:,} digits; raise delta"
            )
        length = min(2 * length, most)
    length = _first(lambda bits: holds(unit * (1 << bits)), length)
    shift = max(0, length - _LEADING_BITS)
    count = _first(lambda count: holds(unit * (count << shift)), 1 << (length - shift))
    return simplest(unit * (count << shift))


def _first(holds: Callable[[int], bool], high: int) -> int:
    """Bisect 1..high, where the predicate holds at `high`."""
    low = 0
    while high - low > 1:
        middle = (low + high) // 2
        low, high = (low, middle) if holds(middle) else (middle, high)
    return high
