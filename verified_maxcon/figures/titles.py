"""Typeset numbers and vectors in matplotlib's subset of TeX."""

from collections.abc import Sequence
from decimal import ROUND_HALF_EVEN
from fractions import Fraction

from ..aliases import Number
from ..exact import Exact, ExactVector, to_exact
from ..exact.display import decimal_context
from .canvas import Axes

SHORT = 10**6  # a numerator or denominator below this is written in full
DIGITS = 4  # of any other number
MOST_CHARACTERS = 40  # of the entries in a title


def typeset(number: Exact) -> tuple[str, bool]:
    """Return a number in TeX, and whether it had to be rounded."""
    if isinstance(number, float):
        return r"\infty" if number > 0 else r"-\infty", False
    if abs(number.numerator) < SHORT and number.denominator < SHORT:
        return str(number), False
    rounded = decimal_context(DIGITS, ROUND_HALF_EVEN).divide(number.numerator, number.denominator)
    digits, _, exponent = f"{rounded:g}".lower().partition("e")
    if "." in digits:
        digits = digits.rstrip("0").removesuffix(".")
    text = rf"{digits} \cdot 10^{{{int(exponent)}}}" if exponent else digits
    return text, Fraction(rounded) != number


def vector_title(vector: ExactVector | Sequence[Number]) -> str:
    """Return "v = (...)" in TeX. A long vector shows its first entries and its length."""
    shown: list[str] = []
    relation = "="
    for index in range(len(vector)):
        text, is_rounded = typeset(to_exact(vector[index]))
        if shown and len(", ".join([*shown, text])) > MOST_CHARACTERS:
            return rf"$v {relation} ({', '.join(shown)}, \ldots)$, {len(vector):,} entries"
        shown.append(text)
        if is_rounded:
            relation = r"\approx"
    return f"$v {relation} ({', '.join(shown)})$"


def name_vector(ax: Axes, vector: ExactVector | Sequence[Number]) -> None:
    """Name the vector in the title, unless the user has given the axes one."""
    if not ax.get_title():
        ax.set_title(vector_title(vector), fontsize="medium")
