"""Exact products by FLINT, each tested modulo a prime by other code before it is used."""

from collections.abc import Sequence

import gmpy2

from ..errors import MaxconError

PRIME = 2**62 - 57
POINT = 0x2545F4914F6CDD1D  # any residue with a large order will do
PEAK_BYTES_PER_BIT = 2.0  # FLINT's peak memory is about 15 times the product's size


def _require_agreement(left: int, right: int, product: int) -> None:
    if (left * right - product) % PRIME:
        raise MaxconError("FLINT returned a product that is wrong modulo a prime; no result was made")


def multiply_integers(left: int, right: int) -> int:
    import flint

    product = int(flint.fmpz(left) * flint.fmpz(right))
    _require_agreement(*(gmpy2.f_mod(number, PRIME) for number in (left, right, product)))
    return product


def _residue(coefficients: Sequence[int]) -> int:
    value = gmpy2.mpz(0)
    for coefficient in reversed(coefficients):
        value = (value * POINT + coefficient) % PRIME
    return int(value)


def multiply_polynomials(left: list[int], right: list[int], piece: int) -> list[int]:
    """Return all the coefficients of a product, multiplying at most `piece` of each side at a time."""
    import flint

    # flintlib/flint#2790: fmpz_poly products can be wrong when a coefficient is negative.
    if min(left) < 0 or min(right) < 0:
        raise ValueError("only non-negative coefficients are multiplied")
    product = [0] * (len(left) + len(right) - 1)
    for i in range(0, len(left), piece):
        factor = flint.fmpz_poly(left[i : i + piece])
        for j in range(0, len(right), piece):
            for k, coefficient in enumerate((factor * flint.fmpz_poly(right[j : j + piece])).coeffs(), i + j):
                product[k] += int(coefficient)
    _require_agreement(_residue(left), _residue(right), _residue(product))
    return product
