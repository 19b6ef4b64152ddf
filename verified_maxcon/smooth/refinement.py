"""Raise the working precision until an enclosure is tight, then round once.

Each public function describes its value as a `Quantity`, and `deliver` turns that into the form
that the caller asked for.
"""

import contextlib
import math
from collections.abc import Callable, Iterator
from contextvars import ContextVar
from dataclasses import dataclass
from fractions import Fraction
from typing import Any, Literal, TypeAlias, get_args

import mpmath
from flint import acb, arb

from ..bounds.balls import Ball, ball, doublings
from ..bounds.shared_precision import precision
from ..errors import InputError, LimitError
from ..exact import Rational

#: The form of a result.
Output: TypeAlias = Literal["rounded", "enclosure", "exact"]

#: A result, whose type depends on `Output`: an `mpf` or `mpc`, an `arb` or `acb`, or a `Fraction`.
Value: TypeAlias = Any

Formula = Callable[[], Ball]  # encloses a value at FLINT's current precision

GUARD_BITS = 24  # an enclosure is this much tighter than the caller's last place
POWER_COST = 10  # of one t**e, in ball operations
MAX_WORK = 2 * 10**8  # ball operations at low precision
_SPARE_BITS = 2**15  # how far the precision may rise, beyond what the size of the input explains

_GIVEN_BITS: ContextVar[int | None] = ContextVar("given_bits", default=None)


@dataclass(frozen=True)
class Quantity:
    """A value with three ways to reach it."""

    name: str  # for messages
    formula: Formula  # quick, but loses digits where terms cancel
    rearrange: Callable[[], Formula]  # to a formula without the terms that cancel exactly
    exact: Callable[[], Rational | None]  # gives None for a value that is proved irrational
    operations: int  # on balls, in one use of `formula`
    size: int  # the bits that cancellation can be expected to cost, judged from the input
    series_length: int = 1  # of the power series that `formula` uses

    def ceiling(self, bits: int) -> int:
        """Return the highest working precision to try for a result of `bits`."""
        return _SPARE_BITS + 4 * (bits + self.size)

    def at(self, bits: int, formula: Formula) -> Ball:
        """Evaluate one of this value's formulas at a working precision."""
        check_work(self.operations, bits)
        with precision(bits, self.series_length):
            return formula()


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


def check_work(
    operations: int,
    bits: int = 0,
    remedy: str = "use fewer digits, fewer distinct entries or a lower order",
) -> None:
    """Refuse too many operations on numbers of `bits`. Without that, they are on short numbers."""
    # The time of a product grows about as the 1.6th power of its length.
    if operations > MAX_WORK / (1 + bits / 1024) ** 1.6:
        at_precision = f" at {bits:,} bits" if bits else ""
        raise LimitError(
            f"{operations:,} operations{at_precision} are past the limit on work; {remedy}"
        )


def check_output(output: str) -> None:
    if output not in get_args(Output):
        raise InputError(f'output must be "rounded", "enclosure" or "exact", not {output!r}')


def is_tight(enclosure: Ball, bits: int) -> bool:
    """Tell whether the ball determines its value to `bits`, with the guard bits to spare."""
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

    # So many digits are lost that terms may cancel exactly, and then no precision would do.
    # If they cannot be taken out within the limits, more precision is still worth trying.
    formula = quantity.formula
    with contextlib.suppress(LimitError):
        formula = quantity.rearrange()
    for working in doublings(4 * start, quantity.ceiling(bits)):
        enclosure = quantity.at(working, formula)
        if is_tight(enclosure, bits):
            return enclosure
    raise LimitError(
        f"{quantity.name} is too near 0, a pole or a branch cut for the limit of {working:,} bits"
    )


def locate(quantity: Quantity, places: int) -> Fraction:
    """Return a fraction within 2**-places of a real value, which may be 0."""
    # The ball's radius takes a quarter of the error allowed, and cutting its midpoint takes half.
    greatest_radius = arb((1, -places - 2))
    kept_places = places + 1
    for working in doublings(places + 3 * GUARD_BITS, quantity.ceiling(places)):
        enclosure = quantity.at(working, quantity.formula)
        if enclosure.is_finite() and enclosure.rad() < greatest_radius:
            mantissa, exponent = midpoint(enclosure)
            shift = exponent + kept_places
            numerator = mantissa << shift if shift >= 0 else mantissa >> -shift
            return Fraction(numerator, 1 << kept_places)
    raise LimitError(f"{quantity.name} does not settle within the limit of {working:,} bits")


def midpoint(enclosure: Ball) -> tuple[int, int]:
    """Return the mantissa and binary exponent of a real ball's midpoint."""
    mantissa, exponent = enclosure.mid().man_exp()
    return int(mantissa), int(exponent)


def rounded(enclosure: Ball, bits: int) -> Value:
    """Round a tight ball to nearest. A real or imaginary part that may be 0 becomes 0."""
    if isinstance(enclosure, acb):
        real = rounded(enclosure.real, bits)
        imaginary = rounded(enclosure.imag, bits)
        # The constructor `mpc` would round again, at mpmath's own precision.
        return mpmath.mp.make_mpc((real._mpf_, imaginary._mpf_))
    centre = (0, 0) if enclosure.contains(0) else midpoint(enclosure)
    return mpmath.mpf(centre, prec=bits, rounding="n")


def deliver(quantity: Quantity, output: Output) -> Value:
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


def deliver_rational(value: Rational, output: Output) -> Value:
    """Return a value that is already known exactly, in the form asked for."""

    def formula() -> Ball:
        return ball(value)

    quantity = Quantity(
        "the value", formula, rearrange=lambda: formula, exact=lambda: value, operations=1, size=0
    )
    return deliver(quantity, output)


def minus_infinity(output: Output) -> Value:
    """Return the maximum of no entries, in the form asked for."""
    check_output(output)
    return {"rounded": mpmath.ninf, "enclosure": arb.neg_inf(), "exact": -math.inf}[output]
