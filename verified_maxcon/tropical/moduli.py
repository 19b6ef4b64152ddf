"""The distinct moduli of a polynomial's roots. Both equality and inequality are proved.

Two moduli are different once their balls are disjoint. They are equal only by one of Lemmas T5, T6
and T7. Until one or the other is shown, the precision rises.
"""

import itertools
import math
import operator
from dataclasses import dataclass
from fractions import Fraction
from functools import lru_cache, reduce
from typing import NamedTuple

import gmpy2
import numpy as np
from flint import acb, arb, fmpz_poly

from ..bounds.balls import ball
from ..bounds.polynomial_worker import Polynomial
from ..bounds.shared_precision import precision
from ..errors import LimitError
from .roots import coefficients_of, confirm_product, factors_of, roots_of

FIRST_PRECISION = 80
# Moduli that this precision cannot separate are very likely equal, so a proof of that is tried.
PROOF_PRECISION = 320
LAST_PRECISION = 20480
MAX_PROOF_DEGREE = 40
_LEAST_ACCURACY = 60  # bits of each modulus, which is enough for a double


class _Radical(NamedTuple):
    """The positive number whose power of this degree is `power`."""

    power: Fraction
    degree: int

    def equals(self, other: "_Radical") -> bool:
        return self.power**other.degree == other.power**self.degree


@dataclass(frozen=True)
class _Circle:
    """Some roots of one irreducible factor, which have one modulus by symmetry."""

    square: arb  # encloses the square of the modulus
    count: int  # of the roots, with multiplicity
    factor: Polynomial
    exact_square: _Radical | None  # known where Lemma T6 applies


def distinct_moduli(polynomial: Polynomial) -> list[tuple[arb, int]]:
    """Return each squared modulus with its number of roots, in increasing order.

    0 must not be a root.
    """
    multiplicities = dict(factors_of(polynomial))
    circles: dict[Polynomial, list[_Circle]] = {}
    unsettled = set(multiplicities)  # the factors whose roots need more precision
    bits = FIRST_PRECISION
    while True:
        with precision(bits):
            for factor in unsettled:
                circles[factor] = _circles(factor, multiplicities[factor], bits)
            groups = _overlapping(list(itertools.chain(*circles.values())))
            unsettled = set()
            for group in groups:
                if not (_is_accurate(group[0]) and _all_equal(group, bits)):
                    unsettled.update(circle.factor for circle in group)
        if not unsettled:
            return [(group[0].square, sum(circle.count for circle in group)) for group in groups]
        if bits >= LAST_PRECISION:
            raise _undecided(bits)
        bits *= 4


def has_root_of_modulus(polynomial: Polynomial, radius: Fraction) -> bool:
    """Tell whether a root is proved to have exactly this modulus."""
    square = _Radical(radius**2, 1)
    for factor, multiplicity in factors_of(polynomial):
        with precision(PROOF_PRECISION):
            circles = _circles(factor, multiplicity, PROOF_PRECISION)
        if any(circle.exact_square and circle.exact_square.equals(square) for circle in circles):
            return True
    return False


def _undecided(bits: int) -> LimitError:
    return LimitError(
        f"two roots of F have moduli that {bits:,} bits cannot tell apart, and proving them equal "
        f"is past the limit (factors of total degree {MAX_PROOF_DEGREE}, "
        f"and {LAST_PRECISION:,} bits)"
    )


def _is_accurate(circle: _Circle) -> bool:
    """This is false only if another thread has lowered FLINT's precision during the work."""
    return circle.square.rel_accuracy_bits() >= _LEAST_ACCURACY


def _circles(factor: Polynomial, multiplicity: int, bits: int) -> list[_Circle]:
    """Return circles that between them hold each root of an irreducible factor once."""
    # Lemma T5: if factor(t) = inner(t**stride), each root of `inner` gives `stride` roots of one
    # modulus, and a root below the real axis has the modulus of its conjugate.
    stride = math.gcd(*(power for power, coefficient in enumerate(factor) if coefficient))
    inner = factor[::stride]
    roots = roots_of(inner, bits)
    mirror = _mirror(inner)
    circles = []
    for root in roots:
        if root.imag < 0:
            continue
        conjugates = 1 if root.imag.is_zero() else 2
        square = (root.real * root.real + root.imag * root.imag).root(stride)
        exact_square = None
        if mirror is not None and _is_own_image(root, roots, mirror):
            exact_square = _Radical(mirror, stride)
        circles.append(_Circle(square, conjugates * stride * multiplicity, factor, exact_square))
    # The ball of a root that is not real might touch the real axis, and be counted twice.
    if sum(circle.count for circle in circles) != (len(factor) - 1) * multiplicity:
        raise _undecided(bits)
    return circles


def _mirror(polynomial: Polynomial) -> Fraction | None:
    """Return the rational q > 0 for which z -> q / z permutes the roots, if any (Lemma T6)."""
    degree = len(polynomial) - 1
    first, last = polynomial[0], polynomial[-1]
    # The lemma's identity for j = degree leaves one candidate: q**degree = (first / last)**2.
    power = Fraction(first, last) ** 2
    numerator, _ = gmpy2.iroot(power.numerator, degree)
    denominator, _ = gmpy2.iroot(power.denominator, degree)
    q = Fraction(int(numerator), int(denominator))
    for j, coefficient in enumerate(polynomial):
        if coefficient * q**j * last != first * polynomial[degree - j]:
            return None
    return q


def _is_own_image(root: acb, roots: tuple[acb, ...], mirror: Fraction) -> bool:
    """Tell whether |root|^2 is proved to equal `mirror`."""
    # Lemma T6: q / conj(z) is a root. If it can be no other root then it is z, and |z|^2 = q.
    image = acb(ball(mirror)) / root.conjugate()
    return not any(other is not root and other.overlaps(image) for other in roots)


def _overlapping(circles: list[_Circle]) -> list[list[_Circle]]:
    """Sort the circles into groups, such that each group lies strictly below the next."""
    groups: list[list[_Circle]] = []
    highest = arb(0)
    for circle in sorted(circles, key=lambda circle: circle.square.lower()):
        if not groups or circle.square.lower() > highest:
            groups.append([])
        groups[-1].append(circle)
        highest = max(highest, circle.square.upper())
    return groups


def _all_equal(group: list[_Circle], bits: int) -> bool:
    """Tell whether the moduli are proved equal. False means that more precision is needed."""
    if len(group) == 1:
        return True
    exact_squares = [circle.exact_square for circle in group if circle.exact_square]
    if len(exact_squares) == len(group):
        return all(square.equals(exact_squares[0]) for square in exact_squares)
    if bits < PROOF_PRECISION:
        return False
    factors = tuple(sorted({circle.factor for circle in group}))
    if sum(len(factor) - 1 for factor in factors) > MAX_PROOF_DEGREE:
        # No proof of equality is within the limit. One more precision may still separate them.
        if bits > PROOF_PRECISION:
            raise _undecided(bits)
        return False

    # Lemma T7: each square times leading^2 is a root of a polynomial S. By Rolle's theorem, S' is
    # 0 somewhere between two different roots. So if it is not 0 on their hull, they are one root.
    leading = math.prod(factor[-1] for factor in factors)
    hull = reduce(arb.union, (circle.square for circle in group)) * leading**2
    slope = arb(0)
    for coefficient in reversed(_pair_derivative(factors)):
        slope = slope * hull + coefficient
    return bool(slope > 0 or slope < 0)


@lru_cache(maxsize=16)
def _pair_derivative(factors: tuple[Polynomial, ...]) -> Polynomial:
    """Return S', where S is the squarefree part of `pair_polynomial` of the factors' product."""
    # FLINT's products can be wrong when a coefficient is negative. So this one is made of Python's
    # integers, and FLINT's two divisions are confirmed.
    product = reduce(np.convolve, (np.array(factor, object) for factor in factors))
    pairs = fmpz_poly(list(pair_polynomial(tuple(product))))
    derivative = pairs.derivative()
    repeated = pairs.gcd(derivative)
    squarefree = pairs // repeated
    confirm_product(pairs, [squarefree, repeated])
    confirm_product(derivative, [derivative // repeated, repeated])
    return coefficients_of(squarefree.derivative())


def pair_polynomial(polynomial: Polynomial) -> Polynomial:
    """Return the monic polynomial with the roots a^2 z_i z_j, for i <= j.

    Here a is the leading coefficient of the given polynomial, and the z_i are its roots.
    """
    degree = len(polynomial) - 1
    leading = gmpy2.mpz(polynomial[-1])
    pair_count = degree * (degree + 1) // 2
    # The monic polynomial with the roots a z_i, from its second-highest coefficient down.
    monic = [polynomial[degree - j] * leading ** (j - 1) for j in range(1, degree + 1)]
    sums = _power_sums_of_roots(monic, 2 * pair_count)
    # The square of power sum k holds each product with i < j twice, and each with i = j once.
    pair_sums = [(sums[k - 1] ** 2 + sums[2 * k - 1]) // 2 for k in range(1, pair_count + 1)]
    return _with_power_sums(pair_sums)


def _power_sums_of_roots(monic: list[int], count: int) -> list[int]:
    """Return the power sums p_1..p_count of the roots of x^n + c_1 x^(n-1) + ... + c_n.

    Newton's identities are p_k + c_1 p_(k-1) + ... + c_(k-1) p_1 + k c_k = 0, with c_k = 0 past n.
    """
    sums: list[int] = []
    for k in range(1, count + 1):
        middle_terms = sum(map(operator.mul, monic, reversed(sums)))
        last_term = k * monic[k - 1] if k <= len(monic) else 0
        sums.append(-middle_terms - last_term)
    return sums


def _with_power_sums(sums: list[int]) -> Polynomial:
    """Return the monic polynomial whose roots have these power sums, by the same identities."""
    from_highest = [1]
    for k in range(1, len(sums) + 1):
        other_terms = sum(map(operator.mul, sums, reversed(from_highest)))
        from_highest.append(-other_terms // k)
    return tuple(map(int, reversed(from_highest)))
