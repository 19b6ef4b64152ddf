"""The amoeba: its boundary, which side of it a point is on, and the order map."""

import enum
from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

import numpy as np

from ..bounds.balls import ball, precision
from ..errors import InputError, LimitError
from ..exact import Rational, brief, to_rational
from ..machine import within_memory
from .boundary import log_greatest, log_least
from .circle import CircleImage, working_precision
from .laurent import Base, Laurent, base_of, laurent_of
from .moduli import has_root_of_modulus
from .roots import Polynomial, factors_of, roots_of

MAX_COORDINATE = 10**30
PRECISIONS = (80, 320, 1280)


class _Side(enum.Enum):
    ABOVE = enum.auto()
    ON = enum.auto()
    BELOW = enum.auto()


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


@dataclass(frozen=True, repr=False)
class Amoeba:
    """The points (log|t|, log|F(t)|) for complex t. Make one with `amoeba`."""

    _laurent: Laurent
    _base: Base

    def __repr__(self) -> str:
        base = "e" if self._base.value is None else brief(self._base.value)
        exponents = f"{self._laurent.least} to {self._laurent.greatest}"
        return f"<Amoeba of exponents {exponents}, in base {base}>"

    def upper(self, u: Any) -> Any:
        """Return the log of the greatest |F| on the circle log|t| = u.

        The result is a float, or an array for an array.
        """
        return self._boundary(log_greatest, u)

    def lower(self, u: Any) -> Any:
        """Return the log of the least |F| on the circle log|t| = u.

        It is -inf on a vertical tentacle.
        """
        return self._boundary(log_least, u)

    def _boundary(self, extreme: Callable[[Polynomial, float], float], u: Any) -> Any:
        laurent, unit, places = self._laurent, self._base.log_double(), np.array(u, object)
        heights = [
            laurent.least * x + extreme(laurent.coefficients, x * laurent.stride * unit) / unit
            for x in [float(_coordinate(place, "u")) for place in places.flat]
        ]
        return np.reshape(heights, places.shape) if places.ndim else float(heights[0])

    def contains(self, u: Any, s: Any, *, tolerance: Any = 0) -> bool:
        """Prove or refute that the amoeba has a point (u, s') with |s' - s| <= tolerance."""
        u, s, tolerance = (
            _coordinate(u, "u"),
            _coordinate(s, "s"),
            _coordinate(tolerance, "tolerance"),
        )
        if tolerance < 0:
            raise InputError(f"tolerance must not be negative, and is {brief(tolerance)}")
        return self._side(u, s - tolerance, s + tolerance) is _Side.ON

    def __contains__(self, point: tuple[Any, Any]) -> bool:
        return self.contains(*point)

    def _side(self, u: Rational, bottom: Rational, top: Rational) -> _Side:
        """Place the segment from (u, bottom) to (u, top), by Lemma T1."""
        laurent = self._laurent
        # In these coordinates F has become P. A constant P is the same on every circle.
        bottom, top = bottom - laurent.least * u, top - laurent.least * u
        u = u * laurent.stride if laurent.degree else 0
        if self._meets_real_curve(u, bottom, top):
            return _Side.ON
        size = max(int(x).bit_length() for x in (u * laurent.degree, bottom, top))
        for bits in PRECISIONS:
            with precision(working_precision(laurent.coefficients, bits + size)):
                if side := self._side_in_balls(u, bottom, top, bits):
                    return side
        raise _too_close()

    def _meets_real_curve(self, u: Rational, bottom: Rational, top: Rational) -> bool:
        """Test t = r and t = -r in rationals, since balls cannot place a point on the boundary."""
        radius, low, high = map(self._base.rational_power, (u, bottom, top))
        if radius is None or low is None or high is None:
            return False
        return any(
            low <= abs(_evaluate(self._laurent.coefficients, t)) <= high for t in (radius, -radius)
        )

    def _side_in_balls(
        self, u: Rational, bottom: Rational, top: Rational, bits: int
    ) -> _Side | None:
        unit = self._base.log()
        image = CircleImage(self._laurent.coefficients, ball(u) * unit)
        low, high = ((ball(s) * unit).exp() / image.greatest for s in (bottom, top))
        if low > 1:
            return _Side.ABOVE
        if not low <= 1:
            return None
        # Far down a tentacle, no arc is short enough to show that |F| is less.
        radius = self._base.rational_power(u) if high * 2**bits < 1 else None
        if radius and has_root_of_modulus(self._laurent.coefficients, radius):
            return _Side.ON
        for lower, upper in image.enclosures(bits):
            if high < lower:
                return _Side.BELOW
            if high >= upper:
                return _Side.ON
            if (upper - lower) * 2**bits < 1:
                break
        return None

    def _order(self, u: Rational, s: Rational) -> tuple[int, int]:
        side, laurent = self._side(u, s, s), self._laurent
        if side is _Side.ON:
            raise InputError(
                f"({float(u):.6g}, {float(s):.6g}) is on the amoeba, where there is no order"
            )
        if side is _Side.ABOVE:
            return 0, 1
        # Lemma T3: below the amoeba, the order is the winding number of F on the circle.
        inside = sum(
            multiplicity * self._roots_inside(factor, u * laurent.stride)
            for factor, multiplicity in factors_of(laurent.coefficients)
        )
        return laurent.least + laurent.stride * inside, 0

    def _roots_inside(self, factor: Polynomial, u: Rational) -> int:
        for bits in PRECISIONS:
            with precision(bits):
                log_radius = ball(u) * self._base.log()
                distances = [abs(root).log() - log_radius for root in roots_of(factor, bits)]
            if all(distance < 0 or distance > 0 for distance in distances):
                return sum(distance < 0 for distance in distances)
        raise _too_close()


def _evaluate(polynomial: Polynomial, t: Fraction) -> Fraction:
    numerator, denominator = 0, 1
    for coefficient in reversed(polynomial):
        denominator *= t.denominator
        numerator = numerator * t.numerator + coefficient * denominator
    return Fraction(numerator, denominator)


@within_memory()
def amoeba(v: Any, *, base: Any = None) -> Amoeba:
    """Return the amoeba of y = F(t), with logarithms to `base`, which is e unless given.

    >>> region = amoeba([0, 1], base=3)
    >>> lower, upper = round(3 ** region.lower(1), 6), round(3 ** region.upper(1), 6)
    >>> lower, upper, (1, 1) in region, (1, 2) in region
    (2.0, 4.0, True, False)
    """
    return Amoeba(laurent_of(v), base_of(base))


@within_memory()
def order(v: Any, u: Any, s: Any, *, base: Any = None) -> tuple[int, int]:
    """Return the order of the component of the amoeba's complement that holds (u, s).

    It is a point of the Newton polygon.

    >>> order([-1, 2, 3], 5, 0), order([-1, 2, 3], -5, 0), order([-1, 2, 3], 0, 5)
    ((3, 0), (-1, 0), (0, 1))
    """
    return amoeba(v, base=base)._order(_coordinate(u, "u"), _coordinate(s, "s"))
