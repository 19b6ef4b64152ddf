"""Ball arithmetic for the bounds and the smooth maxima, and FLINT's shared precision."""

import contextlib
import sys
import threading
from collections.abc import Callable, Hashable, Iterator
from dataclasses import dataclass, field
from typing import Any

from flint import acb, arb, ctx

from ..errors import LimitError
from ..exact import Rational, to_rational
from ..exact.text import MAX_BITS

Ball = Any  # an arb, or an acb for complex t

_LOCK = threading.RLock()
_SPARE_BITS = 2**15


@dataclass(frozen=True)
class Constant:
    """A number known by its enclosures at any precision. Constants with one name are equal."""

    name: Hashable
    enclose: Callable[[], Ball] = field(compare=False)
    size: int = 64


@dataclass(frozen=True)
class Gaussian:
    """A complex number with rational parts."""

    real: Rational
    imag: Rational


Real = Rational | Constant
Number = Real | Gaussian

_CONSTANTS: dict[str, Callable[[], Ball]] = {
    "apery": lambda: arb(3).zeta(),
    "catalan": arb.const_catalan,
    "degree": lambda: arb.pi() / 180,
    "e": arb.const_e,
    "euler": arb.const_euler,
    "glaisher": arb.const_glaisher,
    "khinchin": arb.const_khinchin,
    "ln10": arb.const_log10,
    "ln2": arb.const_log2,
    "phi": lambda: (arb(5).sqrt() + 1) / 2,
    "pi": arb.pi,
}


class _Borrowed:
    """What is known of FLINT's precision while some call of `precision` has set it."""

    depth = 0
    least_bits = 0  # that other threads may be relying on


@contextlib.contextmanager
def precision(bits: int, series_length: int = 1) -> Iterator[None]:
    """Give FLINT at least this precision and length of series, and then restore them.

    python-flint has one setting for all threads, and no other way to choose a precision. So our
    own calls take turns, and the user's other threads never see less than the user had set. More
    precision only tightens a ball.
    """
    with _LOCK:
        bits_before, length_before = ctx.prec, ctx.cap
        if not _Borrowed.depth:
            _Borrowed.least_bits = bits_before if threading.active_count() > 1 else 0
        our_bits = max(bits, _Borrowed.least_bits)
        our_length = max(series_length, length_before)
        try:
            _Borrowed.depth += 1
            ctx.prec, ctx.cap = our_bits, our_length
            yield
        finally:
            _Borrowed.depth -= 1
            # A setting that another thread has made meanwhile is left as it is.
            if ctx.prec == our_bits:
                ctx.prec = bits_before
            if ctx.cap == our_length:
                ctx.cap = length_before


def doublings(start: int, ceiling: int) -> Iterator[int]:
    """Yield precisions from `start`, each twice the last, and end on `ceiling`."""
    while start < ceiling:
        yield start
        start *= 2
    yield ceiling


def mpmath_constant(value: Any) -> Real | None:
    """Recognise `mp.e` and its kin, which have no fixed precision."""
    mpmath = sys.modules.get("mpmath")
    if mpmath is None or not isinstance(value, mpmath.ctx_mp_python._constant):
        return None
    if value is value.context.eps:
        return to_rational(+value, "eps")
    for name, enclose in _CONSTANTS.items():
        if value.func is getattr(mpmath.mp, name).func:
            return Constant(name, enclose)
    return None


def to_real(value: Any, name: str) -> Real:
    """Return a finite real parameter with no rounding, or raise an error that names it."""
    if (constant := mpmath_constant(value)) is not None:
        return constant
    # A ball has `_mpf_` too, but that is only its midpoint.
    negative, mantissa, exponent, _ = (
        (0,) * 4 if isinstance(value, arb) else getattr(value, "_mpf_", (0,) * 4)
    )
    if mantissa and abs(exponent) > MAX_BITS // 2 and int(exponent).bit_length() < MAX_BITS:
        # Too long to write out as a fraction, though it is an exact ball.
        pair = int(-mantissa if negative else mantissa), int(exponent)
        size = pair[0].bit_length() + pair[1].bit_length()
        return Constant(pair, lambda: arb(pair), size)
    return to_rational(value, name)


def size_of(number: Number) -> int:
    """Return the bits that it takes to write the number."""
    if isinstance(number, Constant):
        return number.size
    if isinstance(number, Gaussian):
        return size_of(number.real) + size_of(number.imag)
    return number.numerator.bit_length() + number.denominator.bit_length()


def ball(number: Number) -> Ball:
    """Enclose the number at the current precision."""
    if isinstance(number, int):
        return arb(number)
    if isinstance(number, Constant):
        return number.enclose()
    if isinstance(number, Gaussian):
        return acb(ball(number.real), ball(number.imag))
    return arb(number.numerator) / number.denominator


def logarithm(number: Number) -> Ball:
    """Enclose the principal logarithm, with no loss of digits near 1."""
    if isinstance(number, Constant):
        return arb(1) if number.name == "e" else ball(number).log()
    offset = ball(
        Gaussian(number.real - 1, number.imag) if isinstance(number, Gaussian) else number - 1
    )
    return offset.log1p() if 2 * abs(offset) < 1 else ball(number).log()


def product(number: Number, factor: Real) -> Number:
    """Multiply with no rounding."""
    if isinstance(number, Constant) or isinstance(factor, Constant):
        size = size_of(number) + size_of(factor)
        return Constant(("*", number, factor), lambda: ball(number) * ball(factor), size)
    if isinstance(number, Gaussian):
        return Gaussian(number.real * factor, number.imag * factor)
    return number * factor


def plus(first: Real, second: Real) -> Real:
    """Add with no rounding."""
    if isinstance(first, Constant) or isinstance(second, Constant):
        name, size = ("+", frozenset((first, second))), size_of(first) + size_of(second)
        return Constant(name, lambda: ball(first) + ball(second), size)
    return first + second


def minus(first: Real, second: Real) -> Real:
    """Subtract with no rounding."""
    if isinstance(first, Constant) or isinstance(second, Constant):
        name, size = ("-", first, second), size_of(first) + size_of(second)
        return 0 if first == second else Constant(name, lambda: ball(first) - ball(second), size)
    return first - second


def try_sign(expression: Callable[[], Ball], ceiling: int) -> int | None:
    """Return the sign of a real expression, or None if `ceiling` bits cannot decide it."""
    for bits in doublings(128, ceiling):
        with precision(bits):
            value = expression()
            if value > 0 or value < 0 or value.is_zero():
                return int(value > 0) - int(value < 0)
    return None


def sign(expression: Callable[[], Ball], *numbers: Number) -> int:
    """Return the sign of a real expression in the given numbers."""
    ceiling = _SPARE_BITS + 4 * sum(map(size_of, numbers))
    result = try_sign(expression, ceiling)
    if result is None:
        raise LimitError(f"the two sides of a comparison agree up to the limit of {ceiling:,} bits")
    return result


def compare(number: Real, other: Rational) -> int:
    """Return the sign of number - other."""
    if isinstance(number, Constant):
        return sign(lambda: ball(number) - ball(other), number, other)
    return (number > other) - (number < other)
