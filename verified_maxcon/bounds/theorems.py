"""One test and one search for each theorem. The inequalities themselves are in conditions.py."""

import math

from ..aliases import Number
from ..exact import Rational
from .conditions import (
    difference_condition,
    logsumexp_condition,
    multiplicity_condition,
    pnorm_condition,
    ratio_condition,
    sharp_condition,
)
from .parameters import positive, positive_rational, read_alpha, read_case, read_integer_case
from .search import least


def logsumexp_holds(
    t: Number, terms: int, *, delta: Number = 1, multiplicity: int | None = None, gap: Number = 1
) -> bool:
    """Tell whether t proves M <= L < M + delta, by Theorem 3.1.

    M is the maximum of a vector, and L is its `smooth.logsumexp`. With the defaults, the condition
    is t > N.

    Parameters
    ----------
    t : Number
        The base, which must be positive. It may be an mpmath constant such as ``mp.e``.
    terms : int
        N, the number of finite entries.
    delta : Number
        The error to stay under. For integer entries, the default of 1 makes rounding exact.
    multiplicity : int, optional
        How often the maximum occurs. If it is left out, the answer holds for every multiplicity.
    gap : Number
        A lower bound on the distance from the maximum to the next entry below it. The default of 1
        covers all integer vectors. For other entries give their gap, or 0 if it is unknown.

    Returns
    -------
    bool
        Whether the condition holds. Either answer is proved.

    Raises
    ------
    InputError
        If an argument is not a number in its range.
    LimitError
        If the two sides of the condition are too close to tell apart within the limit on precision.

    Examples
    --------
    >>> logsumexp_holds(7, 7), logsumexp_holds(8, 7)
    (False, True)
    >>> logsumexp_holds("3.01", 7, multiplicity=1)
    True
    """
    base = positive(t, "t")
    case = read_case(terms, delta, multiplicity, gap)
    return logsumexp_condition(base, case)


def logsumexp_base(
    terms: int,
    *,
    delta: Number = 1,
    multiplicity: int | None = None,
    gap: Number = 1,
    step: Number = 1,
) -> Rational:
    """Return the least t that satisfies `logsumexp_holds`.

    Parameters
    ----------
    terms : int
        N, the number of finite entries.
    delta : Number
        The error to stay under. For integer entries, the default of 1 makes rounding exact.
    multiplicity : int, optional
        How often the maximum occurs. If it is left out, the answer holds for every multiplicity.
    gap : Number
        A lower bound on the distance from the maximum to the next entry below it. The default of 1
        covers all integer vectors. For other entries give their gap, or 0 if it is unknown.
    step : Number
        The result is a multiple of this.

    Returns
    -------
    int or Fraction
        The least multiple of `step` that does. Beyond 2**64 steps, their number is rounded up to 64
        significant bits.

    Raises
    ------
    InputError
        If an argument is not a number in its range.
    LimitError
        If the result would exceed the limit on digits.

    Examples
    --------
    >>> logsumexp_base(7)
    8
    >>> logsumexp_base(7, multiplicity=1, step="0.01")
    Fraction(301, 100)
    """
    case = read_case(terms, delta, multiplicity, gap)
    if case.delta == 1 and case.greatest_multiplicity == case.terms and _is_one(step):
        return case.terms + 1  # the condition is t > N
    return least(lambda t: logsumexp_condition(t, case), step)


def ratio_holds(
    t: Number, terms: int, *, delta: Number = 1, multiplicity: int | None = None, gap: Number = 1
) -> bool:
    """Tell whether t proves M - delta < R <= M, by Theorem 3.3.

    M is the maximum of a vector, and R is its `smooth.ratio`. With the defaults, the condition is t
    > max(e, N - 1).

    Parameters
    ----------
    t : Number
        The base, which must be positive. It may be an mpmath constant such as ``mp.e``.
    terms : int
        N, the number of finite entries.
    delta : Number
        The error to stay under. For integer entries, the default of 1 makes rounding exact.
    multiplicity : int, optional
        How often the maximum occurs. If it is left out, the answer holds for every multiplicity.
    gap : Number
        A lower bound on the distance from the maximum to the next entry below it. The default of 1
        covers all integer vectors. For other entries give their gap, or 0 if it is unknown.

    Returns
    -------
    bool
        Whether the condition holds. Either answer is proved.

    Raises
    ------
    InputError
        If an argument is not a number in its range.
    LimitError
        If the two sides of the condition are too close to tell apart within the limit on precision.

    Examples
    --------
    >>> ratio_holds("2.71", 11, multiplicity=5), ratio_holds("2.72", 11, multiplicity=5)
    (False, True)
    """
    base = positive(t, "t")
    case = read_case(terms, delta, multiplicity, gap)
    return ratio_condition(base, case)


def ratio_base(
    terms: int,
    *,
    delta: Number = 1,
    multiplicity: int | None = None,
    gap: Number = 1,
    step: Number = 1,
) -> Rational:
    """Return the least t that satisfies `ratio_holds`.

    Parameters
    ----------
    terms : int
        N, the number of finite entries.
    delta : Number
        The error to stay under. For integer entries, the default of 1 makes rounding exact.
    multiplicity : int, optional
        How often the maximum occurs. If it is left out, the answer holds for every multiplicity.
    gap : Number
        A lower bound on the distance from the maximum to the next entry below it. The default of 1
        covers all integer vectors. For other entries give their gap, or 0 if it is unknown.
    step : Number
        The result is a multiple of this.

    Returns
    -------
    int or Fraction
        The least multiple of `step` that does. Beyond 2**64 steps, their number is rounded up to 64
        significant bits.

    Raises
    ------
    InputError
        If an argument is not a number in its range.
    LimitError
        If the result would exceed the limit on digits.

    Examples
    --------
    >>> ratio_base(1000), ratio_base(1000, multiplicity=100)
    (1000, 10)
    """
    case = read_case(terms, delta, multiplicity, gap)
    return least(lambda t: ratio_condition(t, case), step)


def sharp_holds(
    t: Number, terms: int, *, delta: Number = 1, multiplicity: int | None = None, gap: Number = 1
) -> bool:
    """Tell whether t proves M - delta < R <= D <= M for integer entries, by Lemma B3.

    M is the maximum of a vector, R is its `smooth.ratio`, and D is its `smooth.difference` at any
    alpha > 1. With the defaults, the condition is t >= 2 and t**2 > N - 1, which asks less than
    Theorems 3.3 and 3.6 do.

    Parameters
    ----------
    t : Number
        The base, which must be positive. It may be an mpmath constant such as ``mp.e``.
    terms : int
        N, the number of finite entries.
    delta : Number
        The error to stay under. For integer entries, the default of 1 makes rounding exact.
    multiplicity : int, optional
        How often the maximum occurs. If it is left out, the answer holds for every multiplicity.
    gap : Number
        A lower bound, of at least 1, on the distance from the maximum to the next entry below it.

    Returns
    -------
    bool
        Whether the condition holds. Either answer is proved.

    Raises
    ------
    InputError
        If an argument is not a number in its range.
    LimitError
        If the two sides of the condition are too close to tell apart within the limit on precision.

    Examples
    --------
    >>> sharp_holds(2, 4), sharp_holds(2, 5)
    (True, False)
    """
    base = positive(t, "t")
    case = read_integer_case(terms, delta, multiplicity, gap)
    return sharp_condition(base, case)


def sharp_base(
    terms: int,
    *,
    delta: Number = 1,
    multiplicity: int | None = None,
    gap: Number = 1,
    step: Number = 1,
) -> Rational:
    """Return the least t that satisfies `sharp_holds`.

    Parameters
    ----------
    terms : int
        N, the number of finite entries.
    delta : Number
        The error to stay under. For integer entries, the default of 1 makes rounding exact.
    multiplicity : int, optional
        How often the maximum occurs. If it is left out, the answer holds for every multiplicity.
    gap : Number
        A lower bound, of at least 1, on the distance from the maximum to the next entry below it.
    step : Number
        The result is a multiple of this.

    Returns
    -------
    int or Fraction
        The least multiple of `step` that does. Beyond 2**64 steps, their number is rounded up to 64
        significant bits.

    Raises
    ------
    InputError
        If an argument is not a number in its range.
    LimitError
        If the result would exceed the limit on digits.

    Examples
    --------
    >>> sharp_base(1000)
    32
    """
    case = read_integer_case(terms, delta, multiplicity, gap)
    if case.delta == 1 and case.least_multiplicity == 1 and case.gap == 1 and _is_one(step):
        return max(2, math.isqrt(case.terms - 1) + 1)  # the condition is t >= 2 and t^2 > N - 1
    return least(lambda t: sharp_condition(t, case), step)


def difference_holds(
    t: Number,
    terms: int,
    alpha: Number,
    *,
    delta: Number = 1,
    multiplicity: int | None = None,
    gap: Number = 1,
) -> bool:
    """Tell whether t proves M - delta < D <= M, by Theorem 3.6.

    M is the maximum of a vector, and D is its `smooth.difference`. With the defaults and alpha > 1,
    the condition is t > max(e, (N - 1) (1 - 1 / alpha) / log(alpha)).

    Parameters
    ----------
    t : Number
        The base, which must be positive. It may be an mpmath constant such as ``mp.e``.
    terms : int
        N, the number of finite entries.
    alpha : Number
        The ratio between the two bases of D. It must be positive and not 1.
    delta : Number
        The error to stay under. For integer entries, the default of 1 makes rounding exact.
    multiplicity : int, optional
        How often the maximum occurs. If it is left out, the answer holds for every multiplicity.
    gap : Number
        A lower bound on the distance from the maximum to the next entry below it. The default of 1
        covers all integer vectors. For other entries give their gap, or 0 if it is unknown.

    Returns
    -------
    bool
        Whether the condition holds. Either answer is proved.

    Raises
    ------
    InputError
        If an argument is not a number in its range.
    LimitError
        If the two sides of the condition are too close to tell apart within the limit on precision.

    Examples
    --------
    >>> difference_holds(6, 4, 2), difference_holds(2, 4, "1.05")
    (True, False)
    """
    base = positive(t, "t")
    exact_alpha = read_alpha(alpha)
    case = read_case(terms, delta, multiplicity, gap)
    return difference_condition(base, exact_alpha, case)


def difference_base(
    terms: int,
    alpha: Number,
    *,
    delta: Number = 1,
    multiplicity: int | None = None,
    gap: Number = 1,
    step: Number = 1,
) -> Rational:
    """Return the least t that satisfies `difference_holds`.

    Parameters
    ----------
    terms : int
        N, the number of finite entries.
    alpha : Number
        The ratio between the two bases of D. It must be positive and not 1.
    delta : Number
        The error to stay under. For integer entries, the default of 1 makes rounding exact.
    multiplicity : int, optional
        How often the maximum occurs. If it is left out, the answer holds for every multiplicity.
    gap : Number
        A lower bound on the distance from the maximum to the next entry below it. The default of 1
        covers all integer vectors. For other entries give their gap, or 0 if it is unknown.
    step : Number
        The result is a multiple of this.

    Returns
    -------
    int or Fraction
        The least multiple of `step` that does. Beyond 2**64 steps, their number is rounded up to 64
        significant bits.

    Raises
    ------
    InputError
        If an argument is not a number in its range.
    LimitError
        If the result would exceed the limit on digits.

    Examples
    --------
    >>> difference_base(1000, 2)
    721
    """
    exact_alpha = read_alpha(alpha)
    case = read_case(terms, delta, multiplicity, gap)
    return least(lambda t: difference_condition(t, exact_alpha, case), step)


def pnorm_holds(
    p: Number,
    terms: int,
    *,
    delta: Number = 1,
    multiplicity: int | None = None,
    gap: Number = 0,
    maximum: Number = 1,
) -> bool:
    """Tell whether p proves that the p-norm is in [M, M + delta), by Theorem 3.7.

    M is the maximum of a vector whose entries lie between 0 and `maximum`. With the defaults, the
    condition is 2**p > N.

    Parameters
    ----------
    p : Number
        The exponent of the norm, which must be positive.
    terms : int
        N, the number of finite entries.
    delta : Number
        The error to stay under. For integer entries, the default of 1 makes rounding exact.
    multiplicity : int, optional
        How often the maximum occurs. If it is left out, the answer holds for every multiplicity.
    gap : Number
        A lower bound on the distance from the maximum to the next entry below it. The default of 0
        covers all vectors.
    maximum : Number
        A positive upper bound on the entries, which must not be negative.

    Returns
    -------
    bool
        Whether the condition holds. Either answer is proved.

    Raises
    ------
    InputError
        If an argument is not a number in its range.
    LimitError
        If the two sides of the condition are too close to tell apart within the limit on precision.

    Examples
    --------
    >>> pnorm_holds(24, 10, delta="0.1"), pnorm_holds(25, 10, delta="0.1")
    (False, True)
    """
    case = read_case(terms, delta, multiplicity, gap)
    exponent = positive_rational(p, "p")
    ceiling = positive_rational(maximum, "maximum")
    return pnorm_condition(exponent, ceiling, case)


def pnorm_exponent(
    terms: int,
    *,
    delta: Number = 1,
    multiplicity: int | None = None,
    gap: Number = 0,
    maximum: Number = 1,
    step: Number = 1,
) -> Rational:
    """Return the least p that satisfies `pnorm_holds`.

    Parameters
    ----------
    terms : int
        N, the number of finite entries.
    delta : Number
        The error to stay under. For integer entries, the default of 1 makes rounding exact.
    multiplicity : int, optional
        How often the maximum occurs. If it is left out, the answer holds for every multiplicity.
    gap : Number
        A lower bound on the distance from the maximum to the next entry below it. The default of 0
        covers all vectors.
    maximum : Number
        A positive upper bound on the entries, which must not be negative.
    step : Number
        The result is a multiple of this.

    Returns
    -------
    int or Fraction
        The least multiple of `step` that does. Beyond 2**64 steps, their number is rounded up to 64
        significant bits.

    Raises
    ------
    InputError
        If an argument is not a number in its range.
    LimitError
        If the result would exceed the limit on digits.

    Examples
    --------
    >>> pnorm_exponent(7, maximum=7)
    15
    """
    ceiling = positive_rational(maximum, "maximum")
    case = read_case(terms, delta, multiplicity, gap)
    return least(lambda p: pnorm_condition(p, ceiling, case), step)


def multiplicity_holds(
    t: Number, terms: int, *, delta: Number = 1, multiplicity: int | None = None, gap: Number = 1
) -> bool:
    """Tell whether t proves that `smooth.multiplicity` is in [mu, mu + delta), by Theorem 3.9.

    The entries are integers, and their maximum occurs mu times. With the defaults, the condition is
    t > N.

    Parameters
    ----------
    t : Number
        The base, which must be positive. It may be an mpmath constant such as ``mp.e``.
    terms : int
        N, the number of finite entries.
    delta : Number
        The error to stay under. For integer entries, the default of 1 makes rounding exact.
    multiplicity : int, optional
        How often the maximum occurs. If it is left out, the answer holds for every multiplicity.
    gap : Number
        A lower bound, of at least 1, on the distance from the maximum to the next entry below it.

    Returns
    -------
    bool
        Whether the condition holds. Either answer is proved.

    Raises
    ------
    InputError
        If an argument is not a number in its range.
    LimitError
        If the two sides of the condition are too close to tell apart within the limit on precision.

    Examples
    --------
    >>> multiplicity_holds(6, 11, multiplicity=5), multiplicity_holds(7, 11, multiplicity=5)
    (False, True)
    """
    base = positive(t, "t")
    case = read_integer_case(terms, delta, multiplicity, gap)
    return multiplicity_condition(base, case)


def multiplicity_base(
    terms: int,
    *,
    delta: Number = 1,
    multiplicity: int | None = None,
    gap: Number = 1,
    step: Number = 1,
) -> Rational:
    """Return the least t that satisfies `multiplicity_holds`.

    Parameters
    ----------
    terms : int
        N, the number of finite entries.
    delta : Number
        The error to stay under. For integer entries, the default of 1 makes rounding exact.
    multiplicity : int, optional
        How often the maximum occurs. If it is left out, the answer holds for every multiplicity.
    gap : Number
        A lower bound, of at least 1, on the distance from the maximum to the next entry below it.
    step : Number
        The result is a multiple of this.

    Returns
    -------
    int or Fraction
        The least multiple of `step` that does. Beyond 2**64 steps, their number is rounded up to 64
        significant bits.

    Raises
    ------
    InputError
        If an argument is not a number in its range.
    LimitError
        If the result would exceed the limit on digits.

    Examples
    --------
    >>> multiplicity_base(11)
    12
    """
    case = read_integer_case(terms, delta, multiplicity, gap)
    return least(lambda t: multiplicity_condition(t, case), step)


def _is_one(step: Number) -> bool:
    """Recognise the default step. Any other is examined by the search."""
    return type(step) is int and step == 1
