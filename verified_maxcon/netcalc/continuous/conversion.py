"""Convert between users' numbers and breakpoints, and the functions that the algebra works on."""

import itertools
import math
from collections.abc import Iterable, Mapping, Set
from fractions import Fraction

from gmpy2 import mpq

from ...errors import InputError, LimitError
from ...exact import MAX_LENGTH, Exact, Rational, brief, entries_of, to_exact, to_rational
from ...exact.gaps import advising
from ...exact.outlines import Breakpoint, Outline, Repetition
from ...exact.scalars import naming
from ...exact.vectors import check_size, integer_bytes
from ...machine import require_memory
from .limits import MOST_BREAKPOINTS, OBJECT_BYTES, Tally, require_few_breakpoints
from .periodic import Periodic, repeating
from .pieces import INFINITY, ZERO, Piece, Scalar, is_infinite, piece_at

_FIELDS = "(time, value, limit from the right, slope)"


def rational(number: Scalar) -> Rational:
    """Return a finite number as an `int` if it is whole, and otherwise as a `Fraction`."""
    numerator = int(number.numerator)
    return numerator if number.denominator == 1 else Fraction(numerator, int(number.denominator))


def exact(number: Scalar) -> Exact:
    """Return a number as users get it: an `int`, a `Fraction` or an infinite float."""
    return number if is_infinite(number) else rational(number)


def finite(value: object, name: str) -> Scalar:
    """Convert a user's number. `name` is what an error calls it."""
    return mpq(to_rational(value, name))


def not_negative(value: object, name: str) -> Scalar:
    number = finite(value, name)
    if number < 0:
        raise InputError(f"{name} must not be negative, and is {brief(exact(number))}")
    return number


def positive(value: object, name: str) -> Scalar:
    number = finite(value, name)
    if number <= 0:
        raise InputError(f"{name} must be positive, not {brief(exact(number))}")
    return number


def _level(value: object, name: str) -> Scalar:
    """Convert a value of a curve, which may be +inf."""
    with naming(name):
        number = to_exact(value)
    if number == -INFINITY:
        raise InputError(f"{name} is -inf; a curve may be +inf, but not -inf")
    return number if is_infinite(number) else mpq(number)


def _piece(row: object, name: str) -> Piece:
    fields = entries_of(row, f"{name}, which is {_FIELDS},")
    if len(fields) != 4:
        raise InputError(f"{name} has {len(fields)} entries, and needs four: {_FIELDS}")
    time = finite(fields[0], f"the time of {name}")
    value = _level(fields[1], f"the value of {name}")
    right = _level(fields[2], f"the limit from the right of {name}")
    slope = finite(fields[3], f"the slope of {name}")
    return Piece(time, value, right, ZERO if is_infinite(right) else slope)


def _pieces(breakpoints: object) -> list[Piece]:
    """Convert a user's breakpoints, and confirm that they are in order from time 0."""
    is_unordered = isinstance(breakpoints, str | bytes | Mapping | Set)
    if is_unordered or not isinstance(breakpoints, Iterable):
        kind = type(breakpoints).__name__
        raise InputError(f"breakpoints must be a sequence of {_FIELDS}, not {kind}")
    rows = list(itertools.islice(breakpoints, MOST_BREAKPOINTS + 1))
    require_few_breakpoints(len(rows))
    tally = Tally()
    pieces = []
    for index, row in enumerate(rows):
        piece = _piece(row, f"breakpoints[{index}]")
        tally.add(*piece)
        pieces.append(piece)

    if not pieces or pieces[0].time != 0:
        raise InputError("a curve needs a first breakpoint at time 0")
    for index, (before, piece) in enumerate(itertools.pairwise(pieces), 1):
        if piece.time <= before.time:
            raise InputError(
                f"the breakpoints are out of order: breakpoints[{index}] is at time "
                f"{brief(exact(piece.time))}, which is not after {brief(exact(before.time))}"
            )
    return pieces


def from_breakpoints(
    breakpoints: object, repeat_from: object, period: object, increment: object
) -> Periodic:
    """Return the function that the arguments of `Curve` describe, in least form."""
    pieces = _pieces(breakpoints)
    if period is None:
        if repeat_from is not None or increment is not None:
            raise InputError("repeat_from and increment need a period")
        return Periodic.ending_in_a_line(pieces)

    length = positive(period, "period")
    if increment is None:
        raise InputError("a period needs an increment: how much the curve rises in each period")
    rise = finite(increment, "increment")
    start = ZERO if repeat_from is None else not_negative(repeat_from, "repeat_from")
    if pieces[-1].time >= start + length:
        raise InputError(
            f"the last breakpoint is at time {brief(exact(pieces[-1].time))}, but the repetition "
            f"gives the curve from repeat_from + period = {brief(exact(start + length))} on"
        )
    # `repeating` needs the value at start + period too, which the rule gives.
    pieces.append(piece_at(pieces, start).moved(length, rise))
    return repeating(pieces, start, length, rise / length)


def _listed_bytes(number: Scalar) -> int:
    """Return the bytes that a list takes for the `exact` form of a number."""
    if is_infinite(number):
        return 8
    numerator_bytes = 32 + integer_bytes(number.numerator.bit_length())
    if number.denominator == 1:
        return numerator_bytes
    return numerator_bytes + 80 + integer_bytes(number.denominator.bit_length())


def samples(function: Periodic, count: int, step: Scalar) -> list[Exact]:
    """Return `count` values of a function, `step` apart from time 0."""
    if count > MAX_LENGTH:
        raise LimitError(f"length is past the limit of {MAX_LENGTH:,} samples")
    # A curve is close to a line in the long run. So a sample is about as long as the last ones, or
    # as the numbers that describe the curve.
    last_values = [function.at(index * step).value for index in range(count)[-3:]]
    each = max(function.longest, *map(_listed_bytes, last_values))
    require_memory(count * each, f"a list of {count:,} samples")
    return [exact(function.at(index * step).value) for index in range(count)]


def _not_negative_entries(entries: Iterable[object], name: str) -> list[Scalar]:
    tally = Tally()
    numbers = []
    for index, entry in enumerate(entries):
        number = not_negative(entry, f"{name}[{index}]")
        tally.add(number)
        numbers.append(number)
    return numbers


def _require_room_for_totals(amounts: list[Scalar]) -> None:
    """Refuse amounts whose running totals do not fit, since GMP would abort the process.

    One long amount makes every later total as long.
    """
    denominator = 1
    for part in {int(amount.denominator) for amount in amounts}:
        denominator = math.lcm(denominator, part)
        check_size(len(amounts), denominator)
    bits = int(max(amounts)).bit_length() + 2 * denominator.bit_length()
    # Each packet adds a total, and a piece that holds it.
    each = 2 * OBJECT_BYTES + bits // 8
    require_memory(len(amounts) * each, "the running total of this trace")


def from_trace(times: object, amounts: object) -> Periodic:
    """Return the staircase that counts each amount from just after its time."""
    given_times = entries_of(times, "times")
    given_amounts = entries_of(amounts, "amounts")
    if len(given_times) != len(given_amounts):
        raise InputError(f"there are {len(given_times):,} times and {len(given_amounts):,} amounts")
    require_few_breakpoints(len(given_times))

    with advising("leave that packet out, or give it a number"):
        moments = _not_negative_entries(given_times, "times")
        sizes = _not_negative_entries(given_amounts, "amounts")
    _require_room_for_totals(sizes)

    pieces = [Piece(ZERO, ZERO, ZERO, ZERO)]
    for index, (time, size) in enumerate(zip(moments, sizes, strict=True)):
        last = pieces[-1]
        arrived = last.right + size
        if time < last.time:
            raise InputError(f"the times are out of order: times[{index}] is before the last one")
        if time == last.time:
            pieces[-1] = last._replace(right=arrived)
        else:
            pieces.append(Piece(time, last.right, arrived, ZERO))
    return Periodic.ending_in_a_line(pieces)


def outline_of(function: Periodic) -> Outline:
    """Return the function in Python's own numbers, for users and for certificates."""
    breakpoints = tuple(
        Breakpoint(rational(time), exact(value), exact(right), rational(slope))
        for time, value, right, slope in function.pieces
    )
    if function.period is None:
        return Outline(breakpoints, None)
    increment = function.rate * function.period
    rule = Repetition(rational(function.start), rational(function.period), rational(increment))
    return Outline(breakpoints, rule)
