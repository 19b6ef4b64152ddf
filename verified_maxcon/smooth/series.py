"""Power series of log F: around a point, for its derivatives, and around infinity."""

import enum
import math
from collections.abc import Iterator, Sequence
from fractions import Fraction
from typing import Any

from flint import acb, acb_series, arb, arb_series, fmpq, fmpq_series

from ..aliases import Vector
from ..bounds.shared_precision import full_series, precision
from ..errors import LimitError
from ..exact import Rational, to_count
from ..machine import within_memory
from .inputs import read_integer_terms
from .refinement import Output, Value, check_output, deliver_rational

_MAX_SERIES_BITS = 2**28
_SERIES_TYPES: dict[type, Any] = {arb: arb_series, acb: acb_series, fmpq: fmpq_series}

Gaps = dict[int, int]  # each distance of an entry below the maximum, 0 included, with its count


class Kind(enum.Enum):
    """The two families of derivatives of log F (Lemma B9)."""

    RATIO = enum.auto()  # in t, from the series of log F(t (1 + h)) in h
    CUMULANT = enum.auto()  # in log t, from the series of log F(t e^h) in h


@within_memory()
def coefficients(v: Vector, count: int, *, output: Output = "rounded") -> list[Value]:
    """Return the first coefficients of the series of log F at infinity (Proposition 2.3).

    F(t) is the sum of t**x over the entries x. If the maximum M occurs mu times, then log F = M log
    t + log mu + alpha_1 / t + alpha_2 / t**2 + ... for large t. The coefficients are rational, and
    can be negative.

    Parameters
    ----------
    v : Vector
        The entries, which must be integers. An entry of -inf is no entry.
    count : int
        How many coefficients to return, at least 1.
    output : {"rounded", "enclosure", "exact"}
        Whether to return an mpmath number at ``mp.prec``, a FLINT ball that is proved to contain
        the value, or a `Fraction`.

    Returns
    -------
    list of mpf, arb or Fraction
        alpha_1 to alpha_count, in the form that `output` asks for.

    Raises
    ------
    InputError
        If an argument is not as described, or if v has no finite entry.
    LimitError
        If `count` exceeds the limit for a vector of this length.

    Examples
    --------
    >>> coefficients([1, 0], 3, output="exact")
    [Fraction(1, 1), Fraction(-1, 2), Fraction(1, 3)]
    """
    check_output(output)
    gaps = gaps_of(read_integer_terms(v, "the expansion at infinity"))
    alphas = expansion(gaps, to_count(count, "count"))
    return [deliver_rational(from_fmpq(alpha), output) for alpha in alphas]


def gaps_of(terms: dict[int, int]) -> Gaps:
    maximum = max(terms)
    return {maximum - entry: count for entry, count in terms.items()}


def expansion(gaps: Gaps, count: int) -> list[fmpq]:
    """Return the coefficients 1..count of log Z, where Z(s) adds up s**gap over the entries."""
    # For N entries, coefficient j has about j log2(4N) bits.
    bits_per_order = sum(gaps.values()).bit_length() + 2
    most = math.isqrt(_MAX_SERIES_BITS // bits_per_order)
    if count > most:
        raise LimitError(f"the limit for a vector of this length is {most:,} coefficients")
    length = count + 1
    # Dividing Z by its constant term changes only the constant term of its logarithm.
    scaled = [fmpq(gaps.get(gap, 0), gaps[0]) for gap in range(length)]
    with precision(64, length):
        logarithm = full_series(fmpq_series(scaled, prec=length).log, length)
    return [logarithm[j] for j in range(1, length)]


def moment_terms(
    weights: list[Any], entries: Sequence[Any], order: int, kind: Kind
) -> Iterator[list[Any]]:
    """Yield the summands of moment j, for j = 0..order.

    An entry x gives its weight times x**j for the cumulants, and times x (x - 1) ... (x - j + 1)
    for the ratios.
    """
    summands = weights
    yield summands
    for j in range(order):
        factors = [entry - j for entry in entries] if kind is Kind.RATIO and j else entries
        summands = [summand * factor for summand, factor in zip(summands, factors, strict=True)]
        yield summands


def derivatives_from_moments(moments: Sequence[Any], kind: Kind) -> list[Any]:
    """Turn the moments 0..k into the ratios or cumulants 1..k. Call this within `precision`."""
    length = len(moments)
    orders = range(1, length)
    factorials = [1]
    for j in orders:
        factorials.append(factorials[-1] * j)

    # The series of F in h, divided by F, has the coefficients moment j / (moment 0 * j!).
    scaled = [moments[j] / moments[0] / factorials[j] for j in orders]
    series = _SERIES_TYPES[type(moments[0])]([1, *scaled], prec=length)
    logarithm = full_series(series.log, length)

    # Lemma B9: R(j) is (-1)^(j+1) j times coefficient j, and the cumulant is j! times it.
    if kind is Kind.RATIO:
        return [logarithm[j] * (j if j % 2 else -j) for j in orders]
    return [logarithm[j] * factorials[j] for j in orders]


def series_cost(order: int) -> int:
    """Estimate the ball operations in one call of `derivatives_from_moments`."""
    return 10 * order + order * order // 8


def to_fmpq(value: Rational) -> fmpq:
    return fmpq(value.numerator, value.denominator)


def from_fmpq(value: fmpq) -> Rational:
    return int(value.p) if value.q == 1 else Fraction(int(value.p), int(value.q))
