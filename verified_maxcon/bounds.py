"""The inequalities of the paper's theorems, decided rigorously."""

import math

from .exact import Rational


def logsumexp_holds(t: Rational, terms: int) -> bool:
    """Theorem 3.1 for integers, with delta = 1 and the worst multiplicity: t > N."""
    return t > max(terms, 1)


def logsumexp_base(terms: int) -> int:
    """Return the least integer t that satisfies `logsumexp_holds`."""
    return max(terms, 1) + 1


def sharp_holds(t: Rational, terms: int) -> bool:
    """The sharper bound for R and D on integers, with the worst multiplicity: t >= 2 and t^2 > N - 1."""
    return t >= 2 and t * t > terms - 1


def sharp_base(terms: int) -> int:
    """Return the least integer t that satisfies `sharp_holds`."""
    return max(2, math.isqrt(max(terms - 1, 0)) + 1)
