"""FLINT's precision and length of series, which python-flint keeps once for all threads.

There is no other way to choose a precision. So our own calls take turns under a lock, restore the
settings, and never show the user's other threads less than the user had set.

The user's threads know nothing of the lock, and may lower a setting in the middle of our work. A
ball then comes out wider, and is still true. A series or a double has no radius to show the loss,
so those are made only by `full_series` and `to_double`, which check for it.
"""

import contextlib
import threading
from collections.abc import Callable, Iterator
from typing import Any

from flint import arb, ctx

_LOCK = threading.RLock()
_DOUBLE_BITS = 60  # a ball of this relative accuracy determines a double to its last place or so


class _Held:
    """The state of the thread that holds the lock."""

    depth = 0  # of nested calls of `precision`
    least_bits = 0  # the precision that other threads may be relying on


@contextlib.contextmanager
def precision(bits: int, series_length: int = 1) -> Iterator[None]:
    """Give FLINT at least this precision and length of series, and then restore them."""
    with _LOCK:
        bits_before = ctx.prec
        length_before = ctx.cap
        if _Held.depth == 0:
            _Held.least_bits = bits_before if threading.active_count() > 1 else 0
        our_bits = max(bits, _Held.least_bits)
        our_length = max(series_length, length_before)
        try:
            _Held.depth += 1
            ctx.prec = our_bits
            ctx.cap = our_length
            yield
        finally:
            _Held.depth -= 1
            # A setting that another thread has made meanwhile is left as it is.
            if ctx.prec == our_bits:
                ctx.prec = bits_before
            if ctx.cap == our_length:
                ctx.cap = length_before


def full_series(operation: Callable[[], Any], length: int) -> Any:
    """Return the power series that `operation` computes, known to at least `length` terms.

    FLINT cuts a result at the shared length, and reads the coefficients beyond it as 0. The
    operands must themselves be known to `length` terms. Call this within `precision`.
    """
    series = operation()
    while series.prec < length:
        with precision(ctx.prec, length):
            series = operation()
    return series


def to_double(formula: Callable[[], arb], bits: int) -> float:
    """Return the value of a formula as a double. Enough precision must make its ball tight."""
    while True:
        with precision(bits):
            value = formula()
        if value.rel_accuracy_bits() >= _DOUBLE_BITS:
            return float(value)
        bits *= 2
