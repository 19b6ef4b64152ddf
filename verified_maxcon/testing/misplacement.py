"""Recognise a result whose values are right, but stand in the wrong places.

Doubles only propose where to look. Each sentence that is returned has been confirmed exactly,
within the user's tolerance.
"""

import itertools
import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from typing import Any

import numpy as np

from ..exact import Array, brief
from ..exact.arrays import Position, Shape
from .tolerance import Tolerance, is_finite

SAMPLES = 24  # entries by which the possible offsets are sifted
MOST_OFFSETS = 8  # that survive the sifting and are then compared in full
MOST_MIRRORED_AXES = 4  # with more axes than this, only the mirror of them all is tried


@dataclass(frozen=True, eq=False)
class Grid:
    """An array of Python numbers, which compare with one another exactly."""

    numbers: Array

    @classmethod
    def of(cls, entries: Sequence[Any], shape: Shape) -> "Grid":
        numbers = np.fromiter(entries, object, len(entries))
        return cls(numbers.reshape(shape))

    @property
    def shape(self) -> Shape:
        return self.numbers.shape

    @cached_property
    def doubles(self) -> Array:
        return np.fromiter(map(_roughly, self.numbers.flat), float).reshape(self.shape)


def _roughly(number: Any) -> float:
    try:
        return float(number)
    except OverflowError:
        return math.inf if number > 0 else -math.inf
    except TypeError:  # not a number
        return math.nan


def matches(claims: Array, truths: Array, tolerance: Tolerance) -> bool:
    """Tell whether two arrays of Python numbers have one shape, and agree within the tolerance."""
    if claims.shape != truths.shape:
        return False
    # A thin sample rejects most wrong guesses quickly.
    for step in (claims.size // SAMPLES + 1, 1):
        if tolerance.wrong(claims.flat[::step].tolist(), truths.flat[::step].tolist()):
            return False
    return True


def rearranged(claims: Grid, truths: Grid, tolerance: Tolerance) -> str | None:
    """Say so if the result is the true one mirrored or transposed."""
    axes = [axis for axis, length in enumerate(truths.shape) if length > 1]
    for chosen in _subsets(axes):
        if matches(claims.numbers, np.flip(truths.numbers, chosen), tolerance):
            where = "" if len(chosen) == len(truths.shape) else f" along {_axes(chosen)}"
            return f"The values are right, but the result is mirrored{where}"
    if matches(claims.numbers, truths.numbers.T, tolerance):
        return "The values are right, but the result is transposed"
    return None


def _subsets(axes: list[int]) -> Iterator[tuple[int, ...]]:
    fewest = 1 if len(axes) <= MOST_MIRRORED_AXES else len(axes)
    for count in range(len(axes), fewest - 1, -1):
        yield from itertools.combinations(axes, count)


def _axes(axes: Sequence[int]) -> str:
    return f"axis {axes[0]}" if len(axes) == 1 else f"axes {tuple(axes)}"


def raised(claims: Grid, truths: Grid) -> str | None:
    """Say so if every output is off by one amount. On a slope, that would pass for a shift."""
    pairs = zip(claims.numbers.flat, truths.numbers.flat, strict=True)
    errors = set()
    for claim, truth in pairs:
        if not (is_finite(claim) and is_finite(truth)):
            return None
        errors.add(Fraction(claim) - Fraction(truth))
        if len(errors) > 1:
            return None
    error = errors.pop()
    return f"Every output is too {'high' if error > 0 else 'low'} by {brief(abs(error))}"


def shifted(claims: Grid, whole: Grid, first: Position, tolerance: Tolerance) -> str | None:
    """Say so if the result is a part of `whole` that does not start at `first`, as it should.

    A shift leaves some outputs with nothing to be compared with, so it needs more evidence than a
    mirror: most of the result must overlap, vary, and be wrong where it stands.
    """
    for offset in _offsets(claims, whole, first, tolerance):
        own, theirs = _overlap(claims.shape, whole.shape, offset)
        part = claims.numbers[own]
        if 3 * part.size < claims.numbers.size or _changes(part) < 2:
            continue
        unmoved = whole.numbers[_overlap(claims.shape, whole.shape, first)[1]][own]
        if matches(part, whole.numbers[theirs], tolerance) and not matches(
            part, unmoved, tolerance
        ):
            shift = [start - found for start, found in zip(first, offset, strict=True)]
            return f"The values are right, but shifted by {_shift(shift)}"
    return None


def _shift(shift: list[int]) -> str:
    """Describe a shift, and then show it as a subscript so that its sign cannot be misread."""
    names = ["k"] if len(shift) == 1 else [f"k{axis}" for axis in range(len(shift))]
    moved = [
        f"{name} {'+' if step > 0 else '-'} {abs(step)}" if step else name
        for name, step in zip(names, shift, strict=True)
    ]
    amount = shift[0] if len(shift) == 1 else tuple(shift)
    return f"{amount}: output [{', '.join(names)}] stands at [{', '.join(moved)}]"


def cropped(
    claims: Grid,
    whole: Grid,
    tolerance: Tolerance,
    mode_at: Callable[[Shape, Position], str | None],
) -> str | None:
    """Say so if a result of the wrong shape is a part of `whole`.

    `mode_at` names the mode, if any, that keeps the part with a given shape and offset.
    """
    for window in _windows(claims, whole, tolerance):
        mode = mode_at(claims.shape, tuple(axis.start for axis in window))
        if not (mode or _changes(claims.numbers)):
            continue
        if matches(claims.numbers, whole.numbers[window], tolerance):
            text = f"The values are right, but cropped to {_slices(window)} of the full result"
            return f"{text}, as in mode {mode!r}" if mode else text
    return None


def uncropped(claims: Grid, truths: Grid, tolerance: Tolerance) -> str | None:
    """Say so if the true result is a part of a result that is too large."""
    if not _changes(truths.numbers):
        return None
    for window in _windows(truths, claims, tolerance):
        if matches(claims.numbers[window], truths.numbers, tolerance):
            return f"The values are right, but the result should be cropped to {_slices(window)}"
    return None


def _windows(part: Grid, whole: Grid, tolerance: Tolerance) -> list[tuple[slice, ...]]:
    """Return the slices of `whole` that seem to hold `part`, the most central first."""
    room = np.subtract(whole.shape, part.shape)
    if room.min() < 0:
        return []
    offsets = _offsets(part, whole, tuple((room // 2).tolist()), tolerance)
    return [_overlap(part.shape, whole.shape, offset)[1] for offset in offsets]


def _slices(window: tuple[slice, ...]) -> str:
    return f"[{', '.join(f'{axis.start}:{axis.stop}' for axis in window)}]"


def _changes(numbers: Array) -> int:
    """Count the entries that differ from the one before. A constant array fits anywhere."""
    flat = numbers.ravel()
    return int(np.count_nonzero(flat[1:] != flat[:-1]))


def _overlap(
    shape: Shape, whole: Shape, offset: Position
) -> tuple[tuple[slice, ...], tuple[slice, ...]]:
    """Return the slices of a result and of the whole that meet when the result is at `offset`."""
    own = []
    theirs = []
    for length, whole_length, start in zip(shape, whole, offset, strict=True):
        low = max(start, 0)
        high = min(start + length, whole_length)
        own.append(slice(low - start, high - start))
        theirs.append(slice(low, high))
    return tuple(own), tuple(theirs)


def _offsets(claims: Grid, whole: Grid, near: Position, tolerance: Tolerance) -> list[Position]:
    """Return the offsets in `whole` at which a sample of the result seems to fit, nearest first."""
    atol = _roughly(tolerance.atol)
    rtol = _roughly(tolerance.rtol) + 2**-50

    def fits(position: Position, candidates: Array) -> Array:
        with np.errstate(all="ignore"):
            return np.isclose(claims.doubles[position], candidates, rtol, atol)

    # The middle entry overlaps under any shift of up to half the result.
    middle = tuple(length // 2 for length in claims.shape)
    offsets = np.argwhere(fits(middle, whole.doubles)) - middle
    for index in np.linspace(0, claims.numbers.size - 1, SAMPLES).astype(int):
        position = tuple(map(int, np.unravel_index(index, claims.shape)))
        places = offsets + position
        inside: Array = np.all((places >= 0) & (places < whole.shape), axis=1)
        keep = ~inside
        keep[inside] = fits(position, whole.doubles[tuple(places[inside].T)])
        offsets = offsets[keep]
    nearest = np.argsort(np.abs(offsets - near).sum(axis=1), kind="stable")[:MOST_OFFSETS]
    return [tuple(offset) for offset in offsets[nearest].tolist()]
