"""Numbers for people to glance at, where floats look like floats."""

import decimal
from decimal import Decimal
from fractions import Fraction

from .text import Exact, brief

SHOWN_DIGITS = 10


def decimal_context(digits: int, rounding: str) -> decimal.Context:
    """Return a context that sets every field, since those left out come from a global default."""
    return decimal.Context(
        prec=digits,
        rounding=rounding,
        Emin=decimal.MIN_EMIN,
        Emax=decimal.MAX_EMAX,
        capitals=0,
        clamp=0,
        flags=[],
        traps=[],
    )


class NumberStyle:
    """Writes numbers as fractions or as short decimals, and notes whether it rounded any.

    >>> style = NumberStyle(decimals=True)
    >>> style.write(Fraction(3, 4)), style.note
    ('0.75', '')
    >>> style.write(Fraction(0.1)), style.note
    ('0.1', ', rounded')
    """

    def __init__(self, *, decimals: bool) -> None:
        self._decimals = decimals
        self.note = ""

    def write(self, value: Exact) -> str:
        if not self._decimals or isinstance(value, float):
            return brief(value)
        if value.denominator == 1 and abs(value.numerator) <= 2**53:
            return brief(value)
        context = decimal_context(SHOWN_DIGITS, decimal.ROUND_HALF_EVEN)
        shown = context.divide(Decimal(value.numerator), Decimal(value.denominator))
        if Fraction(shown) != value:
            self.note = ", rounded"
        shown = context.normalize(shown)
        return format(shown, "f" if -5 < shown.adjusted() < SHOWN_DIGITS else "e")
