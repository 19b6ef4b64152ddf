"""The definitions, written as plain mpmath loops."""

import math
from fractions import Fraction

from mpmath import mp

V1 = [1, 2, 3, 4, 5, 6, 7]
V2 = [1, 2, 3, 4, 5, 6, 7, 7, 7, 7, 7]


def number(x):
    if isinstance(x, str | Fraction):
        return mp.mpf(Fraction(x).numerator) / Fraction(x).denominator
    return +mp.convert(x)


def power_sum(v, t):
    return mp.fsum(number(t) ** number(x) for x in v)


def logsumexp(v, t):
    return mp.log(power_sum(v, t)) / mp.log(number(t))


def difference(v, t, alpha):
    return mp.log(power_sum(v, number(t) * number(alpha)) / power_sum(v, t)) / mp.log(number(alpha))


def pnorm(v, p):
    return mp.fsum(number(x) ** number(p) for x in v) ** (1 / number(p))


def log_derivative(f):
    """Return the last derivative of log f from those of f, by Leibniz's rule on f' = f (log f)'."""
    g = [None]
    for n in range(1, len(f)):
        known = sum(math.comb(n - 1, j - 1) * g[j] * f[n - j] for j in range(1, n))
        g.append((f[n] - known) / f[0])
    return g[-1]


def ratio(v, t, k=1):
    t = number(t)
    v = [number(x) for x in v]
    terms = [t**x for x in v]
    derivatives = []
    for n in range(k + 1):
        derivatives.append(mp.fsum(terms))
        terms = [term * (x - n) / t for term, x in zip(terms, v, strict=True)]
    return -((-t) ** k) / mp.factorial(k - 1) * log_derivative(derivatives)


def cumulant(v, t, k=1):
    v = [number(x) for x in v]
    powers = [number(t) ** x for x in v]
    return log_derivative([mp.fdot((x**n for x in v), powers) for n in range(k + 1)])


def accelerated(v, t):
    r1, r2, r3 = (ratio(v, t, k) for k in (1, 2, 3))
    return (2 * r1 * r3 - r2 * (r1 + r2)) / (r1 - 3 * r2 + 2 * r3)


def second_gap(v, t):
    r1, r2, r3 = (ratio(v, t, k) for k in (1, 2, 3))
    return (r1 - 3 * r2 + 2 * r3) / (r2 - r1)


def trapezoid(v, k, radius, nodes):
    points = (1 / (number(radius) * mp.expjpi(mp.mpf(2 * j) / nodes)) for j in range(nodes))
    return mp.fsum(ratio(v, t, k) for t in points).real / nodes


def diagonal(a, b, k):
    return [
        Fraction(a[i]) + Fraction(b[k - i])
        for i in range(max(0, k - len(b) + 1), min(k + 1, len(a)))
    ]


def assert_last_place(value, definition, *arguments, extra=0):
    """Compare with the definition at four times the precision.

    `extra` adds bits for the definition's own cancellation.
    """
    bits = mp.prec
    assert value == +value
    with mp.workprec(4 * bits + 200 + extra):
        truth = definition(*arguments)
        assert abs(value - truth) <= abs(truth) * mp.ldexp(1.001, -bits), (value, truth, arguments)
