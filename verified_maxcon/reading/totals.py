"""Recognise a value that is the sum of others, and would be read as one more of them."""

import gmpy2
import numpy as np

from ..exact import Array, ExactVector, format_decimal
from ..exact.vectors import SAFE, magnitude
from .cells import Values
from .options import Options, warn

_ROWS_BELOW_A_TOTAL = 3  # a mean, a least and a greatest value may follow it
_GREATEST_SHARE = 20  # rounding is taken to explain at most 1/20 of a total


def find_total(vector: ExactVector, options: Options, *, has_labels: bool) -> int | None:
    """Return the index of a first or closing value that is the sum of the others, if any.

    It takes three others that are not 0, since 1, 2, 3 is seldom meant as a sum. In a table with
    labels, two will do for a last value that has several digits. An end of the table that the
    options give is not looked at.
    """
    last = len(vector) - 1
    if not options.last:
        has_several_digits = abs(vector.numerators[last]) >= 10
        fewest = 2 if has_labels and has_several_digits else 3
        if is_sum(vector, last, slice(last), fewest):
            return last
        if has_labels:
            highest = max(last - _ROWS_BELOW_A_TOTAL, 1)
            for index in reversed(range(highest, last)):
                if is_sum(vector, index, slice(index), fewest=3):
                    return index
    if not options.first and is_sum(vector, 0, slice(1, None), fewest=3):
        return 0
    return None


def is_sum(vector: ExactVector, index: int, others: slice, fewest: int) -> bool:
    """Tell whether a value is the rounded sum of the `others`, of which `fewest` are not 0."""
    total = int(vector.numerators[index])
    terms: Array = vector.numerators[others]
    count = int(np.count_nonzero(terms))
    largest = magnitude(terms)
    if count < fewest or abs(total) <= largest:
        return False
    if largest * count >= SAFE:
        terms = terms.astype(object)
    difference = abs(total - int(terms.sum()))
    if _GREATEST_SHARE * difference > abs(total):
        return False
    # Each term and the total may be off by half a unit of the last decimal place:
    # difference / denominator <= (count + 1) / (2 * 10**places).
    places = max(gmpy2.remove(vector.denominator, prime)[1] for prime in (2, 5))
    return bool(2 * difference * 10**places <= (count + 1) * vector.denominator)


def warn_of_total(values: Values, index: int) -> None:
    """Name the value that `find_total` found, and the lines that leave it out."""
    assert values.lines is not None
    if index == 0:
        side = "below"
        other_lines = f"{values.lines[1]}:"
    else:
        side = "above"
        other_lines = f":{values.lines[index - 1]}"
    warn(
        values.place(index),
        f"{format_decimal(values.finite[index])} is the sum of the values {side} it; "
        f"if it is a total, give --lines {other_lines}",
    )
