"""Numbers for people to glance at, where floats look like floats."""

import decimal
from decimal import Decimal
from fractions import Fraction

from .text import Exact, brief
from .vectors import DOUBLE_INTEGERS

SHOWN_DIGITS = 10
_LEAST_PLAIN_EXPONENT = -4  # as in Python, 0.0001 is written out and 1e-5 is not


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
        """Return the text of a number, and set `note` if that text is rounded."""
        if not self._decimals or isinstance(value, float):
            return brief(value)
        if value.denominator == 1 and abs(value.numerator) <= DOUBLE_INTEGERS:
            return brief(value)
        context = decimal_context(SHOWN_DIGITS, decimal.ROUND_HALF_EVEN)
        shown = context.divide(Decimal(value.numerator), Decimal(value.denominator))
        if Fraction(shown) != value:
            self.note = ", rounded"
        shown = context.normalize(shown)
        is_plain = _LEAST_PLAIN_EXPONENT <= shown.adjusted() < SHOWN_DIGITS
        return format(shown, "f" if is_plain else "e")
