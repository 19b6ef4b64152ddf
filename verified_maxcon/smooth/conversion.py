"""The linear map between the cumulants and the R(k).

This is Remark 3.13, with its signs corrected (Lemma B9).
"""

import math
from collections.abc import Iterator
from fractions import Fraction
from typing import Any

from ..bounds.balls import size_of
from ..exact import as_finite_vector
from ..machine import within_memory
from .inputs import read_order
from .refinement import Output, check_output, check_work, deliver_rational


def _rows(order: int, inverse: bool) -> Iterator[tuple[list[int], int]]:
    """Yield the rows up to the diagonal, each as integers and their denominator."""
    row = [1]
    for i in range(1, order + 1):
        yield row, 1 if inverse else math.factorial(i - 1)
        # The recurrences of the Stirling numbers, with the signs and factorials folded in.
        pairs = list(enumerate(zip([0, *row], [*row, 0], strict=True), 1))
        row = [
            j * above - (j - 1) * left if inverse else i * above - left
            for j, (left, above) in pairs
        ]


@within_memory()
def conversion_matrix(order: int, *, inverse: bool = False) -> list[list[Fraction]]:
    """Return the matrix that maps the first `order` cumulants to R(1)..R(order), or its inverse.

    >>> for row in conversion_matrix(3):
    ...     print(*row)
    1 0 0
    1 -1 0
    1 -3/2 1/2
    """
    order = read_order(order, "order")
    return [
        [Fraction(entry, denominator) for entry in row] + [Fraction(0)] * (order - len(row))
        for row, denominator in _rows(order, inverse)
    ]


def _convert(values: Any, name: str, inverse: bool, output: Output) -> list[Any]:
    check_output(output)
    vector = as_finite_vector(values, name)
    order = read_order(len(vector), f"the number of {name}")
    numerators = vector.numerators.tolist()
    check_work(order * order // 16, max(map(size_of, numerators)))
    totals = (
        Fraction(
            sum(x * y for x, y in zip(row, numerators, strict=False)),
            denominator * vector.denominator,
        )
        for row, denominator in _rows(order, inverse)
    )
    return [deliver_rational(total, output) for total in totals]


@within_memory()
def ratios_from_cumulants(cumulants: Any, *, output: Output = "rounded") -> list[Any]:
    """Return R(1)..R(k) from the first k cumulants, each taken at its exact value.

    >>> ratios_from_cumulants([5, 2])
    [mpf('5.0'), mpf('3.0')]
    """
    return _convert(cumulants, "cumulants", False, output)


@within_memory()
def cumulants_from_ratios(ratios: Any, *, output: Output = "rounded") -> list[Any]:
    """Return the first k cumulants from R(1)..R(k), each taken at its exact value.

    >>> cumulants_from_ratios([5, 3])
    [mpf('5.0'), mpf('2.0')]
    """
    return _convert(ratios, "ratios", True, output)
