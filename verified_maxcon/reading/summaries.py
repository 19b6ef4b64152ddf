"""Recognise a total or another summary, which would be read as one more value."""

import itertools
from collections.abc import Sequence

import gmpy2
import numpy as np

from ..errors import InputError
from ..exact import Array, ExactVector, format_decimal
from ..exact.vectors import SAFE, magnitude
from .cells import Values
from .options import Options, line_of, quote, warn
from .rows import lines_of

_MOST_NAMED = 5  # rows in one message
_CLOSING_ROWS = 4  # a total may have a mean and the extremes below it
_GREATEST_SHARE = 20  # rounding is taken to explain at most 1/20 of a total


def check_strays(
    name: str, text: str, lines: Sequence[int], timed: Array, options: Options
) -> None:
    """Refuse the rows that have no time among rows that do, which are those at indices `timed`.

    Rows above or below all the times are kept, with a warning, if --lines gives that end.
    """
    strays = stray_rows(len(lines), timed)
    if not len(strays):
        return
    above = strays < timed[0]
    below = strays > timed[-1]
    chosen = (above & bool(options.first)) | (below & bool(options.last))
    if chosen.all() and not options.time:
        warn_of_strays(name, text, lines, strays)
        return
    if (above | below).all():
        first = lines[int(timed[0])] if above.any() or options.first else ""
        last = lines[int(timed[-1])] if below.any() or options.last else ""
        remedy = f"give --lines {first}:{last} to read only the rows that have one"
    else:
        remedy = "delete each such row, put '# ' before it, or read a part between with --lines"
    place = line_of(name, lines[int(strays[0])])
    raise InputError(f"{place}: {_describe(text, lines, strays)}; {remedy}")


def stray_rows(count: int, timed: Array) -> Array:
    is_stray = np.ones(count, bool)
    is_stray[timed] = False
    return np.flatnonzero(is_stray)


def warn_of_strays(name: str, text: str, lines: Sequence[int], strays: Array) -> None:
    place = line_of(name, lines[int(strays[0])])
    warn(place, f"{_describe(text, lines, strays)}; --lines chooses the rows that are read")


def _describe(text: str, lines: Sequence[int], strays: Array) -> str:
    numbers = [lines[index] for index in strays[:_MOST_NAMED].tolist()]
    numbered = enumerate(itertools.islice(lines_of(text), numbers[-1]), 1)
    first, *others = [(number, quote(row)) for number, row in numbered if number in numbers]
    message = f"{first[1]} may be a summary, since it has no time like those of the other rows"
    if others:
        message += ", nor has " + ", ".join(f"{row} on line {number}" for number, row in others)
    if len(strays) > _MOST_NAMED:
        message += f", nor have {len(strays) - _MOST_NAMED:,} more"
    return message


def find_total(vector: ExactVector, options: Options, *, has_labels: bool) -> int | None:
    """Return the index of a first or closing value that is the sum of the others, if any.

    It takes three others that are not 0, since 1, 2, 3 is seldom meant as a sum. In a table with
    labels, two will do for a last value that has several digits.
    """
    numerators = vector.numerators
    if magnitude(numerators) * len(numerators) >= SAFE:
        numerators = numerators.astype(object)
    last = len(numerators) - 1
    fewest = 2 if has_labels and abs(numerators[last]) >= 10 else 3
    if not options.last:
        if _is_sum(int(numerators[last]), numerators[:last], vector.denominator, fewest):
            return last
        for index in range(last - 1, max(last - _CLOSING_ROWS, 0), -1) if has_labels else ():
            if _is_sum(int(numerators[index]), numerators[:index], vector.denominator, 3):
                return index
    if not options.first and _is_sum(int(numerators[0]), numerators[1:], vector.denominator, 3):
        return 0
    return None


def _is_sum(total: int, terms: Array, denominator: int, fewest: int) -> bool:
    count = int(np.count_nonzero(terms))
    if count < fewest or abs(total) <= magnitude(terms):
        return False
    difference = abs(total - int(terms.sum()))
    if _GREATEST_SHARE * difference > abs(total):
        return False
    # Each term and the total may be off by half a unit of the last decimal place.
    places = max(gmpy2.remove(denominator, prime)[1] for prime in (2, 5))
    return bool(2 * difference * 10**places <= (count + 1) * denominator)


def warn_of_total(values: Values, index: int) -> None:
    assert values.lines is not None
    lines = f"{values.lines[1]}:" if index == 0 else f":{values.lines[index - 1]}"
    warn(
        values.place(index),
        f"{format_decimal(values.finite[index])} is the sum of the values "
        f"{'below' if index == 0 else 'above'} it; if it is a total, give --lines {lines}",
    )
