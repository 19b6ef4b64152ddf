"""The distinct moduli of a polynomial's roots. Both equality and inequality are proved."""

import math
import operator
from dataclasses import dataclass
from fractions import Fraction
from functools import lru_cache, reduce

import gmpy2
import numpy as np
from flint import acb, arb, fmpz_poly

from ..bounds.balls import ball, precision
from ..errors import LimitError
from .roots import Polynomial, coefficients_of, confirm_product, factors_of, roots_of

FIRST_PRECISION = 80
# Moduli that this precision cannot separate are very likely equal, so a proof of that is tried.
PROOF_PRECISION = 320
LAST_PRECISION = 20480
MAX_PROOF_DEGREE = 40


@dataclass(frozen=True)
class Circle:
    """`count` roots of `factor` whose common modulus is enclosed by the square root of `square`."""

    square: arb
    count: int
    factor: Polynomial
    radical: tuple[Fraction, int] | None  # (q, k) if square**k is proved to be q


def distinct_moduli(polynomial: Polynomial) -> list[tuple[arb, int]]:
    """Return each squared modulus with its number of roots, in increasing order.

    0 must not be a root.
    """
    multiplicities = dict(factors_of(polynomial))
    circles: dict[Polynomial, list[Circle]] = {}
    unsettled, bits = set(multiplicities), FIRST_PRECISION
    while True:
        with precision(bits):
            circles |= {
                factor: _circles(factor, multiplicities[factor], bits) for factor in unsettled
            }
            groups = _overlapping([circle for family in circles.values() for circle in family])
            unsettled = {c.factor for group in groups if not _all_equal(group, bits) for c in group}
        if not unsettled:
            return [(group[0].square, sum(circle.count for circle in group)) for group in groups]
        if bits >= LAST_PRECISION:
            raise _undecided(bits)
        bits *= 4


def has_root_of_modulus(polynomial: Polynomial, radius: Fraction) -> bool:
    """Tell whether a root is proved to have exactly this modulus."""
    with precision(PROOF_PRECISION):
        circles = [
            c for factor, _ in factors_of(polynomial) for c in _circles(factor, 1, PROOF_PRECISION)
        ]
    return any(c.radical and c.radical[0] == radius ** (2 * c.radical[1]) for c in circles)


def _undecided(bits: int) -> LimitError:
    return LimitError(
        f"two roots of F have moduli that {bits:,} bits cannot tell apart, and proving them equal "
        f"is past the limit (factors of total degree {MAX_PROOF_DEGREE}, "
        f"and {LAST_PRECISION:,} bits)"
    )


def _circles(factor: Polynomial, multiplicity: int, bits: int) -> list[Circle]:
    # Lemma T5: if factor(t) = inner(t**stride), each root of `inner` gives `stride` roots of one
    # modulus, and a root below the real axis has the modulus of its conjugate.
    stride = math.gcd(*(power for power, coefficient in enumerate(factor) if coefficient))
    inner = factor[::stride]
    roots, mirror = roots_of(inner, bits), _mirror(inner)
    counted = [(root, 1 if root.imag.is_zero() else 2) for root in roots if not root.imag < 0]
    if sum(count for _, count in counted) != len(inner) - 1:
        raise _undecided(bits)
    return [
        Circle(
            (root.real * root.real + root.imag * root.imag).root(stride),
            count * stride * multiplicity,
            factor,
            (mirror, stride) if mirror and _is_own_image(root, roots, mirror) else None,
        )
        for root, count in counted
    ]


def _mirror(polynomial: Polynomial) -> Fraction | None:
    """Return the rational q > 0 for which z -> q / z permutes the roots, if any (Lemma T6)."""
    first, last, degree = polynomial[0], polynomial[-1], len(polynomial) - 1
    power = Fraction(first, last) ** 2
    q = Fraction(*(int(gmpy2.iroot(part, degree)[0]) for part in power.as_integer_ratio()))
    symmetric = all(
        c * q**j * last == first * polynomial[degree - j] for j, c in enumerate(polynomial)
    )
    return q if symmetric else None


def _is_own_image(root: acb, roots: tuple[acb, ...], mirror: Fraction) -> bool:
    # Lemma T6: q / conj(z) is a root. If it can be no other root then it is z, and |z|^2 = q.
    image = acb(ball(mirror)) / root.conjugate()
    return not any(other is not root and other.overlaps(image) for other in roots)


def _overlapping(circles: list[Circle]) -> list[list[Circle]]:
    """Sort the circles into groups, such that each group lies strictly below the next."""
    groups: list[list[Circle]] = []
    reach = arb(0)
    for circle in sorted(circles, key=lambda circle: circle.square.lower()):
        if not groups or circle.square.lower() > reach:
            groups.append([])
        groups[-1].append(circle)
        reach = max(reach, circle.square.upper())
    return groups


def _all_equal(group: list[Circle], bits: int) -> bool:
    """Tell whether the moduli are proved equal. False means that more precision is needed."""
    if len(group) == 1:
        return True
    radicals = [circle.radical for circle in group if circle.radical]
    if len(radicals) == len(group):
        first, first_index = radicals[0]
        return all(q**first_index == first**index for q, index in radicals)
    if bits < PROOF_PRECISION:
        return False
    factors = tuple(sorted({circle.factor for circle in group}))
    if sum(len(factor) - 1 for factor in factors) > MAX_PROOF_DEGREE:
        if bits > PROOF_PRECISION:
            raise _undecided(bits)
        return False
    # Lemma T7: each scaled square is a root of S, and by Rolle's theorem S' vanishes between two
    # roots.
    hull = reduce(arb.union, (circle.square for circle in group))
    hull *= math.prod(factor[-1] for factor in factors) ** 2
    slope = arb(0)
    for coefficient in reversed(_pair_derivative(factors)):
        slope = slope * hull + coefficient
    return bool(slope > 0 or slope < 0)


@lru_cache(maxsize=16)
def _pair_derivative(factors: tuple[Polynomial, ...]) -> Polynomial:
    """Return S', where S is the squarefree part of `pair_polynomial` of the factors' product."""
    product = reduce(np.convolve, (np.array(factor, object) for factor in factors))
    pairs = fmpz_poly(list(pair_polynomial(tuple(product))))
    derivative = pairs.derivative()
    repeated = pairs.gcd(derivative)
    squarefree = pairs // repeated
    confirm_product(pairs, [squarefree, repeated])
    confirm_product(derivative, [derivative // repeated, repeated])
    return coefficients_of(squarefree.derivative())


def pair_polynomial(polynomial: Polynomial) -> Polynomial:
    """Return the monic polynomial with roots a^2 z_i z_j for i <= j.

    Here a is the leading coefficient, and the z_i are the roots.
    """
    degree, lead = len(polynomial) - 1, gmpy2.mpz(polynomial[-1])
    size = degree * (degree + 1) // 2
    # Newton's identities give the power sums of the a z_i. Used in reverse, they turn the power
    # sums of the products into coefficients.
    monic = [polynomial[degree - j] * lead ** (j - 1) for j in range(1, degree + 1)]
    sums: list[int] = []
    for k in range(1, 2 * size + 1):
        sums.append(
            -sum(map(operator.mul, monic, reversed(sums)))
            - (k * monic[k - 1] if k <= degree else 0)
        )
    pair_sums = [(sums[k - 1] ** 2 + sums[2 * k - 1]) // 2 for k in range(1, size + 1)]
    result = [1]
    for k in range(1, size + 1):
        result.append(-sum(map(operator.mul, pair_sums, reversed(result))) // k)
    return tuple(map(int, reversed(result)))
