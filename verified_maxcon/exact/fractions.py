"""Build millions of `Fraction` objects quickly."""

import collections
import itertools
from fractions import Fraction
from typing import Any

import numpy as np
from numpy.typing import NDArray

_BULK = 256
_SLOTS = ("_numerator", "_denominator")


def fraction_list(numerators: NDArray[Any], denominator: int) -> list[Fraction]:
    """Return each numerator over the positive denominator, in lowest terms."""
    known_layout = getattr(Fraction, "__slots__", None) == _SLOTS
    if (
        len(numerators) < _BULK
        or numerators.dtype == object
        or denominator >= 2**62
        or not known_layout
    ):
        return [Fraction(numerator, denominator) for numerator in numerators.tolist()]
    least, greatest = int(numerators.min()), int(numerators.max())
    if greatest - least < len(numerators) // 4:
        table = np.array(_reduced(np.arange(least, greatest + 1), denominator), object)
        return table[numerators - least].tolist()
    return _reduced(numerators, denominator)


def _reduced(numerators: NDArray[Any], denominator: int) -> list[Fraction]:
    if denominator.bit_count() == 1:
        either = numerators | denominator
        common = either & -either  # the lowest set bit
    else:
        common = np.gcd(numerators, denominator)
    # The constructor spends most of its time on type tests and a gcd, and NumPy has done the gcd.
    fractions: list[Any] = list(map(object.__new__, itertools.repeat(Fraction, len(numerators))))
    for slot, part in zip(_SLOTS, (numerators // common, denominator // common), strict=True):
        collections.deque(map(getattr(Fraction, slot).__set__, fractions, part.tolist()), maxlen=0)
    return fractions
