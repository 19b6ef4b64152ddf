"""Exact numbers, their enclosures in FLINT's balls, and the signs that balls prove.

A ball is a midpoint with a radius. Each operation on balls gives one that contains the true
result, and a comparison is true only if it holds for every point of both balls.
"""

import sys
from collections.abc import Callable, Hashable, Iterator
from dataclasses import dataclass, field
from typing import Any

from flint import acb, arb

from ..errors import LimitError
from ..exact import Rational, to_rational
from ..exact.text import MAX_BITS
from .shared_precision import precision

Ball = Any  # an arb, or an acb for complex t

FIRST_BITS = 128  # the precision at which a sign is first tried
_SPARE_BITS = 2**15  # how far the precision may rise, beyond what the sizes of the numbers explain


@dataclass(frozen=True)
class Constant:
    """A real number, such as pi, that is known by its enclosures at any precision.

    Constants with one name are equal. `size` stands in for the bits that it takes to write it.
    """

    name: Hashable
    enclose: Callable[[], Ball] = field(compare=False)
    size: int = 64


@dataclass(frozen=True)
class Gaussian:
    """A complex number with rational parts."""

    real: Rational
    imag: Rational


Real = Rational | Constant
Scalar = Real | Gaussian

# By their names in mpmath.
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


def doublings(start: int, ceiling: int) -> Iterator[int]:
    """Yield precisions from `start`, each twice the last, and end on `ceiling`."""
    while start < ceiling:
        yield start
        start *= 2
    yield ceiling


def mpmath_constant(value: Any) -> Real | None:
    """Return the number for one of mpmath's constants, such as `mp.e`, and None for all else."""
    mpmath = sys.modules.get("mpmath")
    if mpmath is None or not isinstance(value, mpmath.ctx_mp_python._constant):
        return None
    if value is value.context.eps:
        # This one is defined by mpmath's precision, and the unary plus evaluates it there.
        return to_rational(+value, "eps")
    for name, enclose in _CONSTANTS.items():
        if value.func is getattr(mpmath.mp, name).func:
            return Constant(name, enclose)
    return None


def to_real(value: Any, name: str) -> Real:
    """Return a finite real parameter with no rounding, or raise an error that names it."""
    constant = mpmath_constant(value)
    if constant is None:
        constant = _with_huge_exponent(value)
    return to_rational(value, name) if constant is None else constant


def _with_huge_exponent(value: Any) -> Constant | None:
    """Recognise an `mpf` that is too long to write as a fraction, and hold it as an exact ball."""
    # A ball has `_mpf_` too, but that is only its midpoint.
    if isinstance(value, arb) or not hasattr(value, "_mpf_"):
        return None
    negative, mantissa, exponent, _ = value._mpf_
    if not mantissa or abs(exponent) <= MAX_BITS // 2:
        return None
    exponent = int(exponent)
    if exponent.bit_length() >= MAX_BITS:
        return None  # even the exponent exceeds the limit on digits
    mantissa = int(-mantissa if negative else mantissa)
    size = mantissa.bit_length() + exponent.bit_length()
    return Constant((mantissa, exponent), lambda: arb((mantissa, exponent)), size)


def size_of(number: Scalar) -> int:
    """Return the bits that it takes to write the number."""
    if isinstance(number, Constant):
        return number.size
    if isinstance(number, Gaussian):
        return size_of(number.real) + size_of(number.imag)
    return number.numerator.bit_length() + number.denominator.bit_length()


def ball(number: Scalar) -> Ball:
    """Enclose the number at the current precision."""
    if isinstance(number, int):
        return arb(number)
    if isinstance(number, Constant):
        return number.enclose()
    if isinstance(number, Gaussian):
        return acb(ball(number.real), ball(number.imag))
    return arb(number.numerator) / number.denominator


def logarithm(number: Scalar) -> Ball:
    """Enclose the principal logarithm, with no loss of digits near 1."""
    if isinstance(number, Constant):
        return arb(1) if number.name == "e" else ball(number).log()
    if isinstance(number, Gaussian):
        excess = ball(Gaussian(number.real - 1, number.imag))
    else:
        excess = ball(number - 1)
    return excess.log1p() if 2 * abs(excess) < 1 else ball(number).log()


def product(number: Scalar, factor: Real) -> Scalar:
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
        name = ("+", frozenset((first, second)))  # so that x + y equals y + x
        size = size_of(first) + size_of(second)
        return Constant(name, lambda: ball(first) + ball(second), size)
    return first + second


def minus(first: Real, second: Real) -> Real:
    """Subtract with no rounding."""
    if isinstance(first, Constant) or isinstance(second, Constant):
        if first == second:
            return 0
        size = size_of(first) + size_of(second)
        return Constant(("-", first, second), lambda: ball(first) - ball(second), size)
    return first - second


def try_sign(expression: Callable[[], Ball], ceiling: int) -> int | None:
    """Return the sign of a real expression, or None if `ceiling` bits cannot decide it."""
    for bits in doublings(FIRST_BITS, ceiling):
        with precision(bits):
            value = expression()
        if value > 0:
            return 1
        if value < 0:
            return -1
        if value.is_zero():
            return 0
    return None


def sign(expression: Callable[[], Ball], *numbers: Scalar) -> int:
    """Return the sign of a real expression. The sizes of its `numbers` limit the precision."""
    ceiling = _SPARE_BITS + 4 * sum(map(size_of, numbers))
    result = try_sign(expression, ceiling)
    if result is None:
        raise LimitError(f"the two sides of a comparison agree up to the limit of {ceiling:,} bits")
    return result
