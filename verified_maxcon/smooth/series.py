"""Power series of log F: around a point, for its derivatives, and around infinity."""

import math
from collections.abc import Iterator, Sequence
from fractions import Fraction
from typing import Any

from flint import acb, acb_series, arb, arb_series, fmpq, fmpq_series

from ..bounds.balls import precision
from ..errors import LimitError
from ..exact import Rational, to_count
from ..machine import within_memory
from .inputs import read_integer_terms
from .refinement import Output, check_output, deliver_rational

_MAX_SERIES_BITS = 2**28
_SERIES: dict[type, Any] = {arb: arb_series, acb: acb_series, fmpq: fmpq_series}


def to_fmpq(value: Rational) -> Any:
    return fmpq(value.numerator, value.denominator)


def from_fmpq(value: Any) -> Rational:
    return int(value.p) if value.q == 1 else Fraction(int(value.p), int(value.q))


def moment_terms(
    weights: list[Any], offsets: Sequence[Any], order: int, falling: bool
) -> Iterator[list[Any]]:
    """For j = 0..order, yield each weight times its offset's j-th power or falling factorial."""
    yield weights
    for step in range(order):
        factors = [offset - step for offset in offsets] if falling and step else offsets
        weights = [weight * factor for weight, factor in zip(weights, factors, strict=True)]
        yield weights


def derivatives(moments: Sequence[Any], falling: bool) -> list[Any]:
    """Turn moments 0..k into cumulants 1..k, or falling moments into R(1)..R(k) (Lemma B9).

    FLINT's series length must be at least k + 1.
    """
    factorials = [1]
    for order in range(1, len(moments)):
        factorials.append(factorials[-1] * order)
    tail = [
        moment / moments[0] / factorial
        for moment, factorial in zip(moments, factorials, strict=True)
    ][1:]
    log = _SERIES[type(moments[0])]([1, *tail], prec=len(moments)).log()
    return [
        log[k] * ((k if k % 2 else -k) if falling else factorials[k])
        for k in range(1, len(moments))
    ]


def series_cost(order: int) -> int:
    return 10 * order + order * order // 8


def gaps_of(terms: dict[int, int]) -> dict[int, int]:
    """Return each distance below the maximum with its count."""
    top = max(terms)
    return {top - entry: count for entry, count in terms.items()}


def expansion(gaps: dict[int, int], count: int) -> list[Any]:
    """Return the coefficients 1..count of log(sum of count * s**gap), as `fmpq`."""
    if count * count * (sum(gaps.values()).bit_length() + 2) > _MAX_SERIES_BITS:
        most = math.isqrt(_MAX_SERIES_BITS // (sum(gaps.values()).bit_length() + 2))
        raise LimitError(f"the limit for a vector of this length is {most:,} coefficients")
    with precision(64, count + 1):
        log = fmpq_series(
            [fmpq(gaps.get(j, 0), gaps[0]) for j in range(count + 1)], prec=count + 1
        ).log()
        return [log[j] for j in range(1, count + 1)]


@within_memory()
def coefficients(v: Any, count: int, *, output: Output = "rounded") -> list[Any]:
    """Return alpha_1..alpha_count in log F = M log t + log mu + sum of alpha_j / t**j.

    The entries must be integers.

    >>> coefficients([1, 0], 3, output="exact")
    [Fraction(1, 1), Fraction(-1, 2), Fraction(1, 3)]
    """
    check_output(output)
    gaps = gaps_of(read_integer_terms(v, "the expansion at infinity"))
    return [
        deliver_rational(from_fmpq(alpha), output)
        for alpha in expansion(gaps, to_count(count, "count"))
    ]
