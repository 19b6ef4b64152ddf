"""Build millions of `Fraction` objects quickly."""

import collections
import contextlib
import gc
import itertools
from collections.abc import Iterator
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


@contextlib.contextmanager
def _no_collection() -> Iterator[None]:
    """Keep the cycle collector from walking the growing list again and again. Fractions form no cycles."""
    enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if enabled:
            gc.enable()


def _reduced(numerators: NDArray[Any], denominator: int) -> list[Fraction]:
    if denominator.bit_count() == 1:
        either = numerators | denominator
        common = either & -either  # the lowest set bit
    else:
        common = np.gcd(numerators, denominator)
    # The constructor spends most of its time on type tests and a gcd, which NumPy has done above.
    with _no_collection():
        fractions: list[Any] = list(
            map(object.__new__, itertools.repeat(Fraction, len(numerators)))
        )
    for slot, part in zip(_SLOTS, (numerators // common, denominator // common), strict=True):
        collections.deque(map(getattr(Fraction, slot).__set__, fractions, part.tolist()), maxlen=0)
    return fractions
