"""One predicate and one search for each theorem.

FLINT is imported only when fractions cannot decide.
"""

import math
from fractions import Fraction
from typing import TYPE_CHECKING, Any, NamedTuple

from ..errors import InputError
from ..exact import Rational, brief, to_count, to_rational
from .search import least

if TYPE_CHECKING:
    from .balls import Real

_EXACT_BITS = 4096  # powers of up to this size are compared as fractions


class _Case(NamedTuple):
    """What is known of the vector. The multiplicity lies between `fewest` and `most`."""

    terms: int
    delta: Rational
    fewest: int
    most: int
    gap: Rational


def _case(terms: Any, delta: Any, multiplicity: Any, gap: Any) -> _Case:
    terms = max(1, to_count(terms, "terms", 0))
    delta, gap = to_rational(delta, "delta"), to_rational(gap, "gap")
    if delta <= 0:
        raise InputError(f"delta must be positive, not {brief(delta)}")
    if gap < 0:
        raise InputError(f"gap must be at least 0, not {brief(gap)}")
    if multiplicity is None:
        return _Case(terms, delta, 1, terms, gap)
    multiplicity = to_count(multiplicity, "multiplicity")
    if multiplicity > terms:
        raise InputError(f"multiplicity must be at most the number of terms, {brief(terms)}")
    return _Case(terms, delta, multiplicity, multiplicity, gap)


def _integer_case(terms: Any, delta: Any, multiplicity: Any, gap: Any) -> _Case:
    case = _case(terms, delta, multiplicity, gap)
    if case.gap < 1:
        raise InputError(
            f"this bound needs integer entries, so a gap of at least 1, not {brief(case.gap)}"
        )
    return case._replace(gap=math.ceil(case.gap))


def positive(value: Any, name: str) -> "Real":
    """Return a positive real parameter with no rounding."""
    if type(value) not in (int, Fraction):
        from .balls import to_real

        value = to_real(value, name)
    if _compare(value, 0) <= 0:
        shown = f", not {brief(value)}" if isinstance(value, int | Fraction) else ""
        raise InputError(f"{name} must be positive{shown}")
    return value


def step_ratio(alpha: Any) -> "Real":
    """Return the alpha of D with no rounding."""
    alpha = positive(alpha, "alpha")
    if alpha == 1:
        raise InputError(
            "alpha must not be 1, since D divides by log alpha; the limit there is the ratio R"
        )
    return alpha


def _compare(t: "Real", other: int) -> int:
    if isinstance(t, int | Fraction):
        return (t > other) - (t < other)
    from .balls import compare

    return compare(t, other)


def _sum_is_positive(t: "Real", *pairs: tuple[Rational, Rational]) -> bool:
    """Decide whether the sum of c * t**e over the pairs (e, c) is above 0."""
    if isinstance(t, int | Fraction):
        size = max(t.numerator, t.denominator).bit_length()
        if all(e == 0 or (isinstance(e, int) and abs(e) * size <= _EXACT_BITS) for e, _ in pairs):
            return sum(c * Fraction(t) ** int(e) for e, c in pairs) > 0
    from .powers import collect, sign_of_sum

    return sign_of_sum(collect(pairs), t) > 0


def _past_the_peak(t: "Real", gap: Rational) -> bool:
    """Decide t > e**(1/gap), past which x * t**-x falls for x >= gap."""
    from .balls import ball, logarithm, sign

    return sign(lambda: logarithm(t) * ball(gap) - 1, t, gap) > 0


def _logsumexp(t: "Real", case: _Case) -> bool:
    # Lemma B1: t^delta > mu + (N - mu) t^-gap, whose right side rises with mu.
    right = (0, -case.most), (-case.gap, case.most - case.terms)
    return _compare(t, 1) > 0 and _sum_is_positive(t, (case.delta, 1), *right)


def logsumexp_holds(
    t: Any, terms: int, *, delta: Any = 1, multiplicity: Any = None, gap: Any = 1
) -> bool:
    """Theorem 3.1: tell whether t proves M <= L < M + delta. By default that is t > N.

    >>> logsumexp_holds(7, 7), logsumexp_holds(8, 7), logsumexp_holds("3.01", 7, multiplicity=1)
    (False, True, True)
    """
    return _logsumexp(positive(t, "t"), _case(terms, delta, multiplicity, gap))


def logsumexp_base(
    terms: int, *, delta: Any = 1, multiplicity: Any = None, gap: Any = 1, step: Any = 1
) -> Any:
    """Return the least t that satisfies `logsumexp_holds`.

    >>> logsumexp_base(7), logsumexp_base(7, multiplicity=1, step="0.01")
    (8, Fraction(301, 100))
    """
    case = _case(terms, delta, multiplicity, gap)
    if case.delta == 1 and case.most == case.terms and type(step) is int and step == 1:
        return case.terms + 1
    return least(lambda t: _logsumexp(t, case), step)


def _ratio(t: "Real", case: _Case) -> bool:
    if case.gap == 0:
        # Lemma B8: mu t^delta > N.
        return _sum_is_positive(t, (case.delta, case.fewest), (0, -case.terms))
    # Lemma B2: delta mu t^gap > (N - mu) gap.
    pairs = (case.gap, case.delta * case.fewest), (0, (case.fewest - case.terms) * case.gap)
    return _past_the_peak(t, case.gap) and _sum_is_positive(t, *pairs)


def ratio_holds(
    t: Any, terms: int, *, delta: Any = 1, multiplicity: Any = None, gap: Any = 1
) -> bool:
    """Theorem 3.3: tell whether t proves M - delta < R <= M. By default that is t > max(e, N - 1).

    >>> ratio_holds("2.71", 11, multiplicity=5), ratio_holds("2.72", 11, multiplicity=5)
    (False, True)
    """
    return _ratio(positive(t, "t"), _case(terms, delta, multiplicity, gap))


def ratio_base(
    terms: int, *, delta: Any = 1, multiplicity: Any = None, gap: Any = 1, step: Any = 1
) -> Any:
    """Return the least t that satisfies `ratio_holds`.

    >>> ratio_base(1000), ratio_base(1000, multiplicity=100)
    (1000, 10)
    """
    case = _case(terms, delta, multiplicity, gap)
    return least(lambda t: _ratio(t, case), step)


def _sharp(t: "Real", case: _Case) -> bool:
    # Lemma B3: delta mu t^g > (N - mu)(g - delta) at the two integers g where the worst term can
    # lie.
    first = max(case.gap, math.floor(case.delta) + 1)
    return _compare(t, 2) >= 0 and all(
        _sum_is_positive(
            t, (g, case.delta * case.fewest), (0, (case.fewest - case.terms) * (g - case.delta))
        )
        for g in (first, first + 1)
    )


def sharp_holds(
    t: Any, terms: int, *, delta: Any = 1, multiplicity: Any = None, gap: Any = 1
) -> bool:
    """Tell whether t proves M - delta < R <= D <= M for integer entries and every alpha > 1.

    By default that is t >= 2 and t^2 > N - 1.

    >>> sharp_holds(2, 4), sharp_holds(2, 5)
    (True, False)
    """
    return _sharp(positive(t, "t"), _integer_case(terms, delta, multiplicity, gap))


def sharp_base(
    terms: int, *, delta: Any = 1, multiplicity: Any = None, gap: Any = 1, step: Any = 1
) -> Any:
    """Return the least t that satisfies `sharp_holds`.

    >>> sharp_base(1000)
    32
    """
    case = _integer_case(terms, delta, multiplicity, gap)
    if (case.delta, case.fewest, case.gap) == (1, 1, 1) and type(step) is int and step == 1:
        return max(2, math.isqrt(case.terms - 1) + 1)
    return least(lambda t: _sharp(t, case), step)


def _difference(t: "Real", alpha: "Real", case: _Case) -> bool:
    from .balls import ball, logarithm, product, sign

    # Lemma B4: D(t, alpha) = D(alpha t, 1 / alpha), so the bound is on the smaller point.
    lower: Any = t if _compare(alpha, 1) > 0 else product(t, alpha)
    if case.gap == 0 or case.fewest == case.terms:
        return _ratio(lower, case)

    def excess() -> Any:
        # Lemma B4: delta mu t^gap log(alpha) > (N - mu)(1 - alpha^-gap).
        gap, log_alpha = ball(case.gap), abs(logarithm(alpha))
        left = ball(case.delta * case.fewest) * (gap * logarithm(lower)).exp() * log_alpha
        return left + (case.terms - case.fewest) * (-gap * log_alpha).expm1()

    return _past_the_peak(lower, case.gap) and sign(excess, lower, alpha, *case) > 0


def difference_holds(
    t: Any, terms: int, alpha: Any, *, delta: Any = 1, multiplicity: Any = None, gap: Any = 1
) -> bool:
    """Theorem 3.6: tell whether t proves M - delta < D(t, alpha) <= M.

    >>> difference_holds(6, 4, 2), difference_holds(2, 4, "1.05")
    (True, False)
    """
    return _difference(positive(t, "t"), step_ratio(alpha), _case(terms, delta, multiplicity, gap))


def difference_base(
    terms: int, alpha: Any, *, delta: Any = 1, multiplicity: Any = None, gap: Any = 1, step: Any = 1
) -> Any:
    """Return the least t that satisfies `difference_holds`.

    >>> difference_base(1000, 2)
    721
    """
    alpha, case = step_ratio(alpha), _case(terms, delta, multiplicity, gap)
    return least(lambda t: _difference(t, alpha, case), step)


def _pnorm(p: Rational, maximum: Rational, case: _Case) -> bool:
    growth = 1 + Fraction(case.delta) / maximum
    if case.gap == 0 or case.most == case.terms:
        return _sum_is_positive(growth, (p, 1), (0, -case.terms))
    from .balls import ball, logarithm, sign

    def excess() -> Any:
        # Lemma B5: (1 + delta / maximum)^p > mu + (N - mu) exp(-p gap / max(1, maximum)).
        decay = ball(-p * Fraction(case.gap) / max(1, maximum)).exp()
        return (ball(p) * logarithm(growth)).exp() - case.most - (case.terms - case.most) * decay

    # The first test settles a tie with mu, which balls cannot tell from a tiny decay.
    return _sum_is_positive(growth, (p, 1), (0, -case.most)) and sign(excess, p, growth, *case) > 0


def positive_rational(value: Any, name: str) -> Rational:
    exact = to_rational(value, name)
    positive(exact, name)
    return exact


def pnorm_holds(
    p: Any, terms: int, *, delta: Any = 1, multiplicity: Any = None, gap: Any = 0, maximum: Any = 1
) -> bool:
    """Theorem 3.7: tell whether p proves M <= |v|_p < M + delta for entries in [0, maximum].

    >>> pnorm_holds(24, 10, delta="0.1"), pnorm_holds(25, 10, delta="0.1")
    (False, True)
    """
    case = _case(terms, delta, multiplicity, gap)
    return _pnorm(positive_rational(p, "p"), positive_rational(maximum, "maximum"), case)


def pnorm_exponent(
    terms: int,
    *,
    delta: Any = 1,
    multiplicity: Any = None,
    gap: Any = 0,
    maximum: Any = 1,
    step: Any = 1,
) -> Any:
    """Return the least p that satisfies `pnorm_holds`.

    >>> pnorm_exponent(7, maximum=7)
    15
    """
    maximum, case = positive_rational(maximum, "maximum"), _case(terms, delta, multiplicity, gap)
    return least(lambda p: _pnorm(p, maximum, case), step)


def _multiplicity(t: "Real", case: _Case) -> bool:
    # Lemma B6: floor(L) = M, and delta t^gap > N - mu.
    small_tail = (case.gap, case.delta), (0, case.fewest - case.terms)
    return _logsumexp(t, case._replace(delta=1)) and _sum_is_positive(t, *small_tail)


def multiplicity_holds(
    t: Any, terms: int, *, delta: Any = 1, multiplicity: Any = None, gap: Any = 1
) -> bool:
    """Theorem 3.9: tell whether t proves mu <= t^(L - floor L) < mu + delta for integer entries.

    >>> multiplicity_holds(6, 11, multiplicity=5), multiplicity_holds(7, 11, multiplicity=5)
    (False, True)
    """
    return _multiplicity(positive(t, "t"), _integer_case(terms, delta, multiplicity, gap))


def multiplicity_base(
    terms: int, *, delta: Any = 1, multiplicity: Any = None, gap: Any = 1, step: Any = 1
) -> Any:
    """Return the least t that satisfies `multiplicity_holds`.

    >>> multiplicity_base(11)
    12
    """
    case = _integer_case(terms, delta, multiplicity, gap)
    return least(lambda t: _multiplicity(t, case), step)
