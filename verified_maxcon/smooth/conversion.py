"""The linear map between the cumulants and the ratios R(k).

This is Remark 3.13, with its signs corrected (Lemma B9).
"""

import math
from collections.abc import Iterator
from fractions import Fraction

from ..aliases import Vector
from ..bounds.balls import size_of
from ..exact import as_finite_vector
from ..machine import within_memory
from .inputs import read_order
from .refinement import Output, Value, check_output, check_work, deliver_rational


@within_memory()
def conversion_matrix(order: int, *, inverse: bool = False) -> list[list[Fraction]]:
    """Return the matrix that maps the first cumulants to the first ratios (Remark 3.13).

    The cumulants are the values of `cumulant` for k = 1, 2, ..., and the ratios those of `ratio`.
    The paper prints the even rows with the wrong sign.

    Parameters
    ----------
    order : int
        The number of rows and of columns, at least 1.
    inverse : bool
        Whether to return the matrix that maps the ratios to the cumulants.

    Returns
    -------
    list of list of Fraction
        The rows of a lower triangular matrix.

    Raises
    ------
    InputError
        If `order` is not a positive whole number.
    LimitError
        If `order` exceeds the limit on the order of a derivative.

    Examples
    --------
    >>> for row in conversion_matrix(3):
    ...     print(*row)
    1 0 0
    1 -1 0
    1 -3/2 1/2
    """
    order = read_order(order, "order")
    matrix = []
    for row, denominator in _rows(order, inverse):
        zeros = [Fraction(0)] * (order - len(row))
        matrix.append([Fraction(entry, denominator) for entry in row] + zeros)
    return matrix


@within_memory()
def ratios_from_cumulants(cumulants: Vector, *, output: Output = "rounded") -> list[Value]:
    """Return the first k ratios from the first k cumulants, by `conversion_matrix`.

    Parameters
    ----------
    cumulants : Vector
        The values of `cumulant` for the orders 1 to k, each taken at its exact value.
    output : {"rounded", "enclosure", "exact"}
        Whether to return an mpmath number at ``mp.prec``, a FLINT ball that is proved to contain
        the value, or a `Fraction`.

    Returns
    -------
    list of mpf, arb or Fraction
        The values of `ratio` for the orders 1 to k, in the form that `output` asks for.

    Raises
    ------
    InputError
        If there are no values, one is not a finite rational number, or `output` is unknown.
    LimitError
        If there are too many values, or they are too long.

    Examples
    --------
    >>> ratios_from_cumulants([5, 2])
    [mpf('5.0'), mpf('3.0')]
    """
    return _convert(cumulants, "cumulants", output, inverse=False)


@within_memory()
def cumulants_from_ratios(ratios: Vector, *, output: Output = "rounded") -> list[Value]:
    """Return the first k cumulants from the first k ratios, by the inverse `conversion_matrix`.

    Parameters
    ----------
    ratios : Vector
        The values of `ratio` for the orders 1 to k, each taken at its exact value.
    output : {"rounded", "enclosure", "exact"}
        Whether to return an mpmath number at ``mp.prec``, a FLINT ball that is proved to contain
        the value, or a `Fraction`.

    Returns
    -------
    list of mpf, arb or Fraction
        The values of `cumulant` for the orders 1 to k, in the form that `output` asks for.

    Raises
    ------
    InputError
        If there are no values, one is not a finite rational number, or `output` is unknown.
    LimitError
        If there are too many values, or they are too long.

    Examples
    --------
    >>> cumulants_from_ratios([5, 3])
    [mpf('5.0'), mpf('2.0')]
    """
    return _convert(ratios, "ratios", output, inverse=True)


def _convert(values: Vector, name: str, output: Output, *, inverse: bool) -> list[Value]:
    """Multiply the values by the matrix exactly, and round only the results."""
    check_output(output)
    vector = as_finite_vector(values, name)
    order = read_order(len(vector), f"the number of {name}")
    numerators = vector.numerators.tolist()
    check_work(order * order // 16, max(map(size_of, numerators)))
    results = []
    for row, denominator in _rows(order, inverse):
        total = sum(entry * value for entry, value in zip(row, numerators, strict=False))
        exact = Fraction(total, denominator * vector.denominator)
        results.append(deliver_rational(exact, output))
    return results


def _rows(order: int, inverse: bool) -> Iterator[tuple[list[int], int]]:
    """Yield each row of the matrix up to its diagonal, as integers and their denominator.

    With the Stirling numbers s and S of the first and second kind, entry (i, j) is
    (-1)^(i+1) s(i, j) / (i - 1)!. In the inverse it is (-1)^(j+1) (j - 1)! S(i, j).
    """
    row = [1]
    for i in range(1, order + 1):
        yield row, 1 if inverse else math.factorial(i - 1)
        padded = [0, *row, 0]
        columns = range(1, i + 2)
        if inverse:
            # S(i + 1, j) = j S(i, j) + S(i, j - 1).
            row = [j * padded[j] - (j - 1) * padded[j - 1] for j in columns]
        else:
            # s(i + 1, j) = s(i, j - 1) - i s(i, j).
            row = [i * padded[j] - padded[j - 1] for j in columns]
