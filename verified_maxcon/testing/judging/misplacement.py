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

from ...exact import Array, brief
from ...exact.arrays import Position, Shape, position_of
from .tolerance import Tolerance, is_finite

Window = tuple[slice, ...]  # a block within an array

_SAMPLES = 24  # entries that are compared first, to rule out most guesses quickly
_MOST_OFFSETS = 8  # that agree at those entries and are then compared in full
_MOST_MIRRORED_AXES = 4  # with more axes than this, only the mirror of them all is tried


@dataclass(frozen=True, eq=False)
class Outputs:
    """An array of Python numbers, which compare with one another exactly."""

    numbers: Array

    @classmethod
    def of(cls, entries: Sequence[Any], shape: Shape) -> "Outputs":
        numbers = np.fromiter(entries, object, len(entries))
        return cls(numbers.reshape(shape))

    @property
    def shape(self) -> Shape:
        return self.numbers.shape

    @cached_property
    def doubles(self) -> Array:
        return np.fromiter(map(_nearest_double, self.numbers.flat), float).reshape(self.shape)


def _nearest_double(number: Any) -> float:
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
    sampling_step = claims.size // _SAMPLES + 1
    for step in (sampling_step, 1):
        if tolerance.wrong(claims.flat[::step].tolist(), truths.flat[::step].tolist()):
            return False
    return True


def rearranged(claims: Outputs, truths: Outputs, tolerance: Tolerance) -> str | None:
    """Say so if the result is the true one mirrored or transposed."""
    axes = [axis for axis, length in enumerate(truths.shape) if length > 1]
    for chosen in _axes_to_mirror(axes):
        if matches(claims.numbers, np.flip(truths.numbers, chosen), tolerance):
            text = "The values are right, but the result is mirrored"
            if len(chosen) < len(truths.shape):
                text += f" along {_describe_axes(chosen)}"
            return text
    if matches(claims.numbers, truths.numbers.T, tolerance):
        return "The values are right, but the result is transposed"
    return None


def _axes_to_mirror(axes: list[int]) -> Iterator[tuple[int, ...]]:
    """Yield subsets of the axes, the largest first."""
    fewest = 1 if len(axes) <= _MOST_MIRRORED_AXES else len(axes)
    for count in range(len(axes), fewest - 1, -1):
        yield from itertools.combinations(axes, count)


def _describe_axes(axes: Sequence[int]) -> str:
    return f"axis {axes[0]}" if len(axes) == 1 else f"axes {tuple(axes)}"


def off_by_a_constant(claims: Outputs, truths: Outputs) -> str | None:
    """Say so if every output is off by the same amount."""
    pairs = zip(claims.numbers.flat, truths.numbers.flat, strict=True)
    errors = set()
    for claim, truth in pairs:
        if not (is_finite(claim) and is_finite(truth)):
            return None
        errors.add(Fraction(claim) - Fraction(truth))
        if len(errors) > 1:
            return None
    error = errors.pop()
    direction = "high" if error > 0 else "low"
    return f"Every output is too {direction} by {brief(abs(error))}"


def shifted(claims: Outputs, full: Outputs, first: Position, tolerance: Tolerance) -> str | None:
    """Say so if the result is a part of the full one that does not start at `first`, as it should.

    A shift leaves some outputs with nothing to be compared with, so it needs more evidence than a
    mirror. The part that can be compared must be a third of the result, must change at least twice,
    and must be wrong where it stands.
    """
    _, true_window = _overlap(claims.shape, full.shape, first)
    truths = full.numbers[true_window]
    for offset in _offsets(claims, full, first, tolerance):
        in_claims, in_full = _overlap(claims.shape, full.shape, offset)
        part = claims.numbers[in_claims]
        if 3 * part.size < claims.numbers.size or _count_changes(part) < 2:
            continue
        fits_when_moved = matches(part, full.numbers[in_full], tolerance)
        if fits_when_moved and not matches(part, truths[in_claims], tolerance):
            shift = [start - found for start, found in zip(first, offset, strict=True)]
            return f"The values are right, but shifted by {_describe_shift(shift)}"
    return None


def _describe_shift(shift: list[int]) -> str:
    """Describe a shift, and then show it as a subscript so that its sign cannot be misread."""
    names = ["k"] if len(shift) == 1 else [f"k{axis}" for axis in range(len(shift))]
    moved = []
    for name, step in zip(names, shift, strict=True):
        sign = "+" if step > 0 else "-"
        moved.append(f"{name} {sign} {abs(step)}" if step else name)
    amount = shift[0] if len(shift) == 1 else tuple(shift)
    return f"{amount}: output [{', '.join(names)}] stands at [{', '.join(moved)}]"


def cropped(
    claims: Outputs,
    full: Outputs,
    tolerance: Tolerance,
    mode_at: Callable[[Shape, Position], str | None],
) -> str | None:
    """Say so if a result of the wrong shape is a part of the full one.

    `mode_at` names the mode, if any, that keeps the part with a given shape and offset.
    """
    is_constant = _count_changes(claims.numbers) == 0
    for window in _windows(claims, full, tolerance):
        mode = mode_at(claims.shape, tuple(axis.start for axis in window))
        if is_constant and mode is None:
            continue
        if matches(claims.numbers, full.numbers[window], tolerance):
            text = f"The values are right, but cropped to {_slices(window)} of the full result"
            return f"{text}, as in mode {mode!r}" if mode else text
    return None


def uncropped(claims: Outputs, truths: Outputs, tolerance: Tolerance) -> str | None:
    """Say so if the true result is a part of a result that is too large."""
    if _count_changes(truths.numbers) == 0:
        return None
    for window in _windows(truths, claims, tolerance):
        if matches(claims.numbers[window], truths.numbers, tolerance):
            return f"The values are right, but the result should be cropped to {_slices(window)}"
    return None


def _windows(part: Outputs, outer: Outputs, tolerance: Tolerance) -> list[Window]:
    """Return the slices of `outer` that seem to hold `part`, the most central first."""
    room = np.subtract(outer.shape, part.shape)
    if room.min() < 0:
        return []
    central = tuple((room // 2).tolist())
    offsets = _offsets(part, outer, central, tolerance)
    return [_overlap(part.shape, outer.shape, offset)[1] for offset in offsets]


def _slices(window: Window) -> str:
    """Write a window as NumPy would index it."""
    ranges = [f"{axis.start}:{axis.stop}" for axis in window]
    return f"[{', '.join(ranges)}]"


def _count_changes(numbers: Array) -> int:
    """Count the entries that differ from the one before. A constant array fits anywhere."""
    flat = numbers.ravel()
    return int(np.count_nonzero(flat[1:] != flat[:-1]))


def _overlap(part_shape: Shape, outer_shape: Shape, offset: Position) -> tuple[Window, Window]:
    """Return the windows of two arrays that meet when the first is at `offset` in the second."""
    in_part = []
    in_outer = []
    for length, outer_length, start in zip(part_shape, outer_shape, offset, strict=True):
        low = max(start, 0)
        high = min(start + length, outer_length)
        in_part.append(slice(low - start, high - start))
        in_outer.append(slice(low, high))
    return tuple(in_part), tuple(in_outer)


def _offsets(part: Outputs, outer: Outputs, near: Position, tolerance: Tolerance) -> list[Position]:
    """Return the offsets in `outer` at which a sample of `part` seems to fit, nearest first."""
    atol = _nearest_double(tolerance.atol)
    rtol = _nearest_double(tolerance.rtol) + 2**-50  # for the rounding to doubles

    def fits(position: Position, candidates: Array) -> Array:
        with np.errstate(all="ignore"):
            return np.isclose(part.doubles[position], candidates, rtol, atol)

    # The middle entry overlaps under any shift of up to half the result, so begin with the offsets
    # at which that one fits. Each is a row of this array.
    middle = tuple(length // 2 for length in part.shape)
    offsets = np.argwhere(fits(middle, outer.doubles)) - middle

    # Each sampled entry rules out the offsets at which it lands inside `outer` and does not fit.
    for index in np.linspace(0, part.numbers.size - 1, _SAMPLES).astype(int):
        position = position_of(index, part.shape)
        landings = offsets + position
        inside: Array = np.all((landings >= 0) & (landings < outer.shape), axis=1)
        keep = ~inside
        keep[inside] = fits(position, outer.doubles[tuple(landings[inside].T)])
        offsets = offsets[keep]

    distances = np.abs(offsets - near).sum(axis=1)
    nearest = np.argsort(distances, kind="stable")[:_MOST_OFFSETS]
    return [tuple(offset) for offset in offsets[nearest].tolist()]
