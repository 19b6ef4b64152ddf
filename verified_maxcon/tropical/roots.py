"""Factors and certified roots of integer polynomials, listed from the constant term up."""

import math
from collections.abc import Sequence
from functools import lru_cache

from flint import acb, fmpz, fmpz_poly

from ..bounds.polynomial_worker import Polynomial
from ..bounds.polynomials import complex_roots, factorisation
from ..errors import MaxconError


def coefficients_of(polynomial: fmpz_poly) -> Polynomial:
    return tuple(map(int, polynomial.coeffs()))


def confirm_product(whole: fmpz_poly, factors: Sequence[fmpz_poly]) -> None:
    """Prove that the factors multiply to `whole` (Lemma T4).

    FLINT's products can be wrong when a coefficient is negative.
    """
    # No coefficient of the difference exceeds `size`. So unless the difference is 0, it has no
    # root at size + 1 or above.
    size = _norm(whole) + math.prod(map(_norm, factors))
    point = fmpz(2) ** (size.bit_length() + 1)
    if whole(point) != math.prod(factor(point) for factor in factors):
        raise MaxconError("FLINT returned a wrong factorisation, so nothing can be concluded")


def _norm(polynomial: fmpz_poly) -> int:
    """Return the sum of the coefficients' absolute values."""
    return sum(map(abs, coefficients_of(polynomial)))


@lru_cache(maxsize=16)
def factors_of(polynomial: Polynomial) -> tuple[tuple[Polynomial, int], ...]:
    """Return the irreducible factors of positive degree, with their multiplicities."""
    content, factors = factorisation(polynomial)
    parts = [fmpz_poly([content])]
    for factor, multiplicity in factors:
        parts += [fmpz_poly(list(factor))] * multiplicity
    confirm_product(fmpz_poly(list(polynomial)), parts)
    return tuple(factors)


@lru_cache(maxsize=256)
def roots_of(factor: Polynomial, bits: int) -> tuple[acb, ...]:
    """Return a ball for each root of an irreducible polynomial. Real roots are exactly real."""
    return tuple(complex_roots(factor, bits))
