"""Raise the working precision until an enclosure is tight, then round once."""

import contextlib
from collections.abc import Callable, Iterator
from contextvars import ContextVar
from dataclasses import dataclass
from fractions import Fraction
from typing import Any, Literal, get_args

import mpmath
from flint import acb

from ..bounds.balls import Ball, ball, doublings, precision
from ..errors import InputError, LimitError
from ..exact import Rational

Output = Literal["rounded", "enclosure", "exact"]
Formula = Callable[[], Ball]

GUARD_BITS = 24  # an enclosure is this much tighter than the caller's last place
POWER_COST = 10  # of one t**e, in ball operations
MAX_WORK = 2 * 10**8  # ball operations at low precision
_SPARE_BITS = 2**15


@dataclass(frozen=True)
class Quantity:
    """A value with three ways to reach it."""

    name: str
    formula: Formula
    rearrange: Callable[[], Formula]  # to a formula with the exactly cancelling terms taken out
    exact: Callable[[], Rational | None]  # None for a value proved irrational
    operations: int  # of one use of `formula`
    size: int  # the bits of input that cancellation can be expected to cost
    series_length: int = 1

    def ceiling(self, bits: int) -> int:
        return _SPARE_BITS + 4 * (bits + self.size)

    def at(self, bits: int, formula: Formula) -> Ball:
        check_work(self.operations, bits)
        with precision(bits, self.series_length):
            return formula()


_GIVEN_BITS: ContextVar[int | None] = ContextVar("given_bits", default=None)


def wanted_bits() -> int:
    """Return the precision of results: mpmath's, unless within `wanting_bits`."""
    return _GIVEN_BITS.get() or mpmath.mp.prec


@contextlib.contextmanager
def wanting_bits(bits: int) -> Iterator[None]:
    """Set the precision of results in this thread alone. All threads share mpmath's own."""
    token = _GIVEN_BITS.set(bits)
    try:
        yield
    finally:
        _GIVEN_BITS.reset(token)


def check_work(operations: int, bits: int) -> None:
    # The time of a product grows about as the 1.6th power of its length.
    if operations > MAX_WORK / (1 + bits / 1024) ** 1.6:
        raise LimitError(
            f"{operations:,} operations at {bits:,} bits are past the limit on work;"
            " use fewer digits, fewer distinct entries or a lower order"
        )


def check_output(output: str) -> None:
    if output not in get_args(Output):
        raise InputError(f'output must be "rounded", "enclosure" or "exact", not {output!r}')


def is_tight(enclosure: Ball, bits: int) -> bool:
    return enclosure.is_finite() and enclosure.rel_accuracy_bits() >= bits + GUARD_BITS


def enclose(quantity: Quantity, bits: int) -> Ball:
    """Return a ball around the value, of relative radius about 2**-(bits + GUARD_BITS) or less."""
    start = bits + 3 * GUARD_BITS + 2 * quantity.series_length
    for working in (start, 2 * start, 4 * start):
        enclosure = quantity.at(working, quantity.formula)
        if is_tight(enclosure.real, bits) and is_tight(enclosure.imag, bits):
            return enclosure
    if is_tight(enclosure, bits):
        return enclosure  # complex, with one part far smaller than the other
    formula = quantity.formula
    with contextlib.suppress(LimitError):
        formula = quantity.rearrange()
    for working in doublings(4 * start, quantity.ceiling(bits)):
        if is_tight(enclosure := quantity.at(working, formula), bits):
            return enclosure
    raise LimitError(
        f"{quantity.name} is too near 0, a pole or a branch cut for the limit of {working:,} bits"
    )


def locate(quantity: Quantity, places: int) -> Fraction:
    """Return a fraction within 2**-places of a real value."""
    for working in doublings(places + 3 * GUARD_BITS, quantity.ceiling(places)):
        enclosure = quantity.at(working, quantity.formula)
        if enclosure.is_finite() and enclosure.rad() * 2 ** (places + 2) < 1:
            mantissa, exponent = map(int, enclosure.mid().man_exp())
            shift = exponent + places + 1
            return Fraction(mantissa << shift if shift >= 0 else mantissa >> -shift, 2 << places)
    raise LimitError(f"{quantity.name} does not settle within the limit of {working:,} bits")


def rounded(enclosure: Ball, bits: int) -> Any:
    """Round a tight ball to nearest. A real or imaginary part that may be 0 becomes 0."""
    if isinstance(enclosure, acb):
        parts = rounded(enclosure.real, bits), rounded(enclosure.imag, bits)
        return mpmath.mp.make_mpc(tuple(part._mpf_ for part in parts))
    pair = (0, 0) if enclosure.contains(0) else tuple(map(int, enclosure.mid().man_exp()))
    return mpmath.mpf(pair, prec=bits, rounding="n")


def deliver(quantity: Quantity, output: Output) -> Any:
    """Return the value in the form asked for. mpmath's precision is read once and never set."""
    check_output(output)
    if output == "exact":
        value = quantity.exact()
        if value is None:
            raise InputError(f'{quantity.name} is irrational here; use output="enclosure"')
        return Fraction(value)
    bits = wanted_bits()
    enclosure = enclose(quantity, bits)
    return enclosure if output == "enclosure" else rounded(enclosure, bits)


def deliver_rational(value: Rational, output: Output) -> Any:
    def formula() -> Ball:
        return ball(value)

    return deliver(Quantity("the value", formula, lambda: formula, lambda: value, 1, 0), output)
