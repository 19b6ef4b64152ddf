"""The amoeba: its boundary, which side of it a point is on, and the order map.

With F(t) = t**least * P(t**stride), the point (u, s) is in the amoeba of F exactly when
(stride * u, s - least * u) is in the amoeba of P. The work is done on P.
"""

import enum
from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

import numpy as np

from ..aliases import Number, NumberArray, Vector
from ..bounds.balls import ball
from ..bounds.polynomial_worker import Polynomial
from ..bounds.shared_precision import precision
from ..errors import InputError, LimitError
from ..exact import Rational, brief, to_rational
from ..machine import within_memory
from .boundary import log_greatest, log_least
from .circle import CircleImage, working_precision
from .laurent import Base, Laurent, base_of, laurent_of
from .moduli import has_root_of_modulus
from .roots import factors_of, roots_of

MAX_COORDINATE = 10**30
PRECISIONS = (80, 320, 1280)


class _Side(enum.Enum):
    """Where a vertical segment is: wholly above the amoeba, meeting it, or wholly below it."""

    ABOVE = enum.auto()
    ON = enum.auto()
    BELOW = enum.auto()


@dataclass(frozen=True, repr=False)
class Amoeba:
    """The points (u, s) = (log|t|, log|F(t)|) for complex t. Make one with `amoeba`.

    At each u, the amoeba holds the s from `lower` to `upper`. ``(u, s) in region`` is short for
    ``region.contains(u, s)``.

    Examples
    --------
    >>> region = amoeba([0, 1], base=3)
    >>> region
    <Amoeba of exponents 0 to 1, in base 3>
    >>> (1, 1) in region
    True
    """

    _laurent: Laurent
    _base: Base

    def __repr__(self) -> str:
        base = "e" if self._base.value is None else brief(self._base.value)
        exponents = f"{self._laurent.least} to {self._laurent.greatest}"
        return f"<Amoeba of exponents {exponents}, in base {base}>"

    def upper(self, u: Number | NumberArray) -> Any:
        """Return the upper boundary: the log of the greatest ``|F|`` on the circle log|t| = u.

        Parameters
        ----------
        u : Number or NumberArray
            One value of log|t|, or an array of them.

        Returns
        -------
        float or numpy.ndarray
            The heights, computed in doubles, in the shape of `u`.

        Raises
        ------
        InputError
            If a value is not a finite number.
        LimitError
            If a value exceeds the limit on coordinates.

        Examples
        --------
        >>> round(amoeba([0, 1], base=2).upper(0), 6)  # 1 + t is greatest at t = 1
        1.0
        """
        return self._boundary(log_greatest, u)

    def lower(self, u: Number | NumberArray) -> Any:
        """Return the lower boundary: the log of the least ``|F|`` on the circle log|t| = u.

        Parameters
        ----------
        u : Number or NumberArray
            One value of log|t|, or an array of them.

        Returns
        -------
        float or numpy.ndarray
            The heights, in the shape of `u`. A height is -inf where the least modulus is under
            2**-512 of the greatest, as it is on a vertical tentacle line.

        Raises
        ------
        InputError
            If a value is not a finite number.
        LimitError
            If a value exceeds the limit on coordinates, or the search exceeds the limit on work.

        Examples
        --------
        >>> amoeba([0, 1], base=3).lower([0, 1]).round(4).tolist()  # log 0, and log 2
        [-inf, 0.6309]
        """
        return self._boundary(log_least, u)

    def contains(self, u: Number, s: Number, *, tolerance: Number = 0) -> bool:
        """Decide, with proof, whether a point is in the amoeba.

        Parameters
        ----------
        u, s : Number
            The point, taken at its exact coordinates.
        tolerance : Number
            A point that lies at most this far above or below the amoeba counts too. Give one for a
            point that was computed in doubles, which can fall just outside.

        Returns
        -------
        bool
            Whether the amoeba has a point (u, s + h) with ``abs(h) <= tolerance``.

        Raises
        ------
        InputError
            If an argument is not a finite number, or `tolerance` is negative.
        LimitError
            If an argument exceeds the limit on coordinates, or the point is too close to the
            boundary to decide.

        Examples
        --------
        >>> region = amoeba([0, 1], base=3)
        >>> region.contains(1, 2), region.contains(1, 2, tolerance=1)
        (False, True)
        """
        exact_u = _coordinate(u, "u")
        exact_s = _coordinate(s, "s")
        slack = _coordinate(tolerance, "tolerance")
        if slack < 0:
            raise InputError(f"tolerance must not be negative, and is {brief(slack)}")
        return self._side(exact_u, exact_s - slack, exact_s + slack) is _Side.ON

    def __contains__(self, point: tuple[Number, Number]) -> bool:
        return self.contains(*point)

    def _boundary(self, log_extreme: Callable[[Polynomial, float], float], u: Any) -> Any:
        """Return a boundary's height at each u. `log_extreme` gives that of P, to base e."""
        laurent = self._laurent
        log_base = self._base.log_double()
        given = np.array(u, object)
        places = [float(_coordinate(place, "u")) for place in given.flat]
        heights = []
        for place in places:
            log_radius = place * laurent.stride * log_base
            height_for_p = log_extreme(laurent.coefficients, log_radius) / log_base
            heights.append(laurent.least * place + height_for_p)
        return np.reshape(heights, given.shape) if given.ndim else float(heights[0])

    def _side(self, u: Rational, bottom: Rational, top: Rational) -> _Side:
        """Tell where the segment from (u, bottom) to (u, top) is, by Lemma T1."""
        laurent = self._laurent
        # Change to the coordinates of P, which the two methods below use.
        bottom -= laurent.least * u
        top -= laurent.least * u
        u = u * laurent.stride if laurent.degree else 0  # a constant P is alike on every circle
        if self._meets_real_curve(u, bottom, top):
            return _Side.ON
        # An exponential loses as many bits as its argument has before the point.
        lost_bits = max(int(value).bit_length() for value in (u * laurent.degree, bottom, top))
        for bits in PRECISIONS:
            with precision(working_precision(laurent.coefficients, bits + lost_bits)):
                side = self._side_in_balls(u, bottom, top, bits)
            if side is not None:
                return side
        raise _too_close()

    def _meets_real_curve(self, u: Rational, bottom: Rational, top: Rational) -> bool:
        """Test the circle's two real points in rationals, since balls cannot prove an equality."""
        radius, low, high = map(self._base.rational_power, (u, bottom, top))
        if radius is None or low is None or high is None:
            return False
        moduli = (abs(_evaluate(self._laurent.coefficients, t)) for t in (radius, -radius))
        return any(low <= modulus <= high for modulus in moduli)

    def _side_in_balls(
        self, u: Rational, bottom: Rational, top: Rational, bits: int
    ) -> _Side | None:
        """Tell where the segment is, or return None if this precision cannot."""
        log_base = self._base.log()
        image = CircleImage(self._laurent.coefficients, ball(u) * log_base)
        # The segment's ends, as moduli relative to the greatest |P| on the circle.
        low = (ball(bottom) * log_base).exp() / image.greatest
        high = (ball(top) * log_base).exp() / image.greatest
        if low > 1:
            return _Side.ABOVE
        if not low <= 1:  # a ball that contains 1 passes neither comparison
            return None
        if high * 2**bits < 1 and self._has_root_on_circle(u):
            # This far down a tentacle, no arc would be short enough to show a smaller |P|.
            return _Side.ON
        for lower, upper in image.enclosures(bits):
            if high < lower:
                return _Side.BELOW
            if high >= upper:
                return _Side.ON
            if (upper - lower) * 2**bits < 1:
                break
        return None

    def _has_root_on_circle(self, u: Rational) -> bool:
        radius = self._base.rational_power(u)
        return radius is not None and has_root_of_modulus(self._laurent.coefficients, radius)

    def _order(self, u: Rational, s: Rational) -> tuple[int, int]:
        """Return the order at a point, by Lemma T3."""
        side = self._side(u, s, s)
        if side is _Side.ON:
            raise InputError(
                f"({float(u):.6g}, {float(s):.6g}) is on the amoeba, where there is no order"
            )
        if side is _Side.ABOVE:
            return 0, 1
        # Below the amoeba, the order is the winding number of F on the circle.
        laurent = self._laurent
        inside = sum(
            multiplicity * self._roots_inside(factor, u * laurent.stride)
            for factor, multiplicity in factors_of(laurent.coefficients)
        )
        return laurent.least + laurent.stride * inside, 0

    def _roots_inside(self, factor: Polynomial, u: Rational) -> int:
        """Count the roots z of a factor of P that have log|z| < u."""
        for bits in PRECISIONS:
            with precision(bits):
                log_radius = ball(u) * self._base.log()
                distances = [abs(root).log() - log_radius for root in roots_of(factor, bits)]
            if all(distance < 0 or distance > 0 for distance in distances):
                return sum(distance < 0 for distance in distances)
        raise _too_close()


@within_memory()
def amoeba(v: Vector, *, base: Number | None = None) -> Amoeba:
    """Return the amoeba of y = F(t): the points (log|t|, log|F(t)|) for complex t.

    Parameters
    ----------
    v : Vector
        The exponents of F, which must be integers. An entry of -inf adds no term.
    base : Number, optional
        The base of the logarithms, which must exceed 1. By default it is e.

    Returns
    -------
    Amoeba
        The region, with its `upper` and `lower` boundaries and the test `contains`.

    Raises
    ------
    InputError
        If an entry is not an integer, none is finite, or `base` is at most 1.
    LimitError
        If the degree, an entry or the base is beyond a stated limit.

    Examples
    --------
    On the circle of radius 3, the modulus of 1 + t runs from 2 to 4.

    >>> region = amoeba([0, 1], base=3)
    >>> round(3 ** region.lower(1), 6), round(3 ** region.upper(1), 6)
    (2.0, 4.0)
    >>> (1, 1) in region, (1, 2) in region
    (True, False)
    """
    return Amoeba(laurent_of(v), base_of(base))


@within_memory()
def order(v: Vector, u: Number, s: Number, *, base: Number | None = None) -> tuple[int, int]:
    """Return the order of a point outside the amoeba, with proof.

    The amoeba cuts the rest of the plane into regions. The order is a point of the Newton polygon
    that is the same throughout a region, and tells the regions apart.

    Parameters
    ----------
    v : Vector
        The exponents of F, which must be integers. An entry of -inf adds no term.
    u, s : Number
        The point, taken at its exact coordinates.
    base : Number, optional
        The base of the logarithms, which must exceed 1. By default it is e.

    Returns
    -------
    (int, int)
        (0, 1) above the amoeba. Below it (k, 0), where k is the number of times that F winds around
        0 on the circle log|t| = u.

    Raises
    ------
    InputError
        If an argument is not as described, or the point is in the amoeba.
    LimitError
        If an argument is beyond a stated limit, or the point is too close to the boundary to
        decide.

    Examples
    --------
    >>> order([-1, 2, 3], 5, 0), order([-1, 2, 3], -5, 0), order([-1, 2, 3], 0, 5)
    ((3, 0), (-1, 0), (0, 1))
    """
    return amoeba(v, base=base)._order(_coordinate(u, "u"), _coordinate(s, "s"))


def _coordinate(value: Any, name: str) -> Rational:
    exact = to_rational(value, name)
    if not -MAX_COORDINATE <= exact <= MAX_COORDINATE:
        raise LimitError(f"{name} is past the limit of 10^30 in size")
    return exact


def _too_close() -> LimitError:
    return LimitError(
        "the point is too close to the amoeba's boundary to decide, "
        f"within the limits on work and precision ({PRECISIONS[-1]:,} bits)"
    )


def _evaluate(polynomial: Polynomial, t: Fraction) -> Fraction:
    """Apply Horner's rule in integers, so that only the final fraction is reduced."""
    numerator = 0
    denominator = 1
    for coefficient in reversed(polynomial):
        denominator *= t.denominator
        numerator = numerator * t.numerator + coefficient * denominator
    return Fraction(numerator, denominator)
