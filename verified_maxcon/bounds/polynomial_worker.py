"""FLINT's factorisation and root isolation, on plain integers.

`polynomials.py` calls these functions for small work, and runs this file as a program for large
work. So it imports nothing from the package.
"""

import pickle
import sys
from typing import Any

from flint import arb, ctx, fmpz_poly

Polynomial = tuple[int, ...]  # from the constant term up
Dyadic = tuple[int, int]  # a mantissa and a binary exponent
Interval = tuple[Dyadic, Dyadic]  # a midpoint and a radius


def factor(polynomial: Polynomial) -> tuple[int, list[tuple[Polynomial, int]]]:
    """Return the content, and each irreducible factor with its multiplicity."""
    content, factors = fmpz_poly(list(polynomial)).factor()
    plain_factors = [(tuple(map(int, part.coeffs())), count) for part, count in factors]
    return int(content), plain_factors


def isolate(polynomial: Polynomial) -> list[tuple[Interval, Interval]]:
    """Return the real and imaginary parts of every root, at FLINT's current precision."""
    roots: Any = fmpz_poly(list(polynomial)).complex_roots()
    parts = []
    for root, multiplicity in roots:
        parts += [(_interval(root.real), _interval(root.imag))] * multiplicity
    return parts


def _interval(ball: arb) -> Interval:
    return _dyadic(ball.mid()), _dyadic(ball.rad())


def _dyadic(exact: arb) -> Dyadic:
    mantissa, exponent = exact.man_exp()
    return int(mantissa), int(exponent)


if __name__ == "__main__":
    name, coefficients, bits = pickle.load(sys.stdin.buffer)
    ctx.prec = bits
    answer = factor(coefficients) if name == "factor" else isolate(coefficients)
    pickle.dump(answer, sys.stdout.buffer)
