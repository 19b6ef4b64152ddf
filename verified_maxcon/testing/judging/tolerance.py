"""When a claimed number passes for the true one."""

import math
from dataclasses import dataclass
from typing import Any

import gmpy2

from ...errors import InputError
from ...exact import Rational, to_rational


@dataclass(frozen=True)
class Tolerance:
    """A claim passes when |claim - truth| <= atol + rtol * |truth|, in exact arithmetic."""

    atol: Rational = 0
    rtol: Rational = 0

    @classmethod
    def of(cls, atol: object, rtol: object) -> "Tolerance":
        """Read the user's keywords."""
        tolerance = cls(to_rational(atol, "atol"), to_rational(rtol, "rtol"))
        if tolerance.atol < 0 or tolerance.rtol < 0:
            raise InputError("atol and rtol must not be negative")
        return tolerance

    @property
    def is_zero(self) -> bool:
        return self.atol == 0 and self.rtol == 0

    def wrong(self, claims: list[Any], truths: list[Any]) -> list[int]:
        """Return the indices of the claims that do not pass. An infinity passes only as itself."""
        outputs = enumerate(zip(claims, truths, strict=True))
        unequal = [k for k, (claim, truth) in outputs if claim != truth]
        if self.is_zero:
            return unequal
        # gmpy2's rationals are as exact as `Fraction`, and much faster.
        atol = gmpy2.mpq(self.atol)
        rtol = gmpy2.mpq(self.rtol)

        def is_close(claim: Any, truth: Any) -> bool:
            if not (is_finite(claim) and is_finite(truth)):
                return False
            truth = gmpy2.mpq(truth)
            return abs(gmpy2.mpq(claim) - truth) <= atol + rtol * abs(truth)

        return [k for k in unequal if not is_close(claims[k], truths[k])]


@dataclass(frozen=True, eq=False)
class NotANumber:
    """A claimed output that cannot be read as a number. It equals nothing."""

    text: str


def is_finite(value: Any) -> bool:
    """Tell whether a claim or a truth is a number, and neither infinite nor NaN."""
    if type(value) is float:
        return math.isfinite(value)
    return type(value) is not NotANumber
