"""When a claimed number passes for the true one."""

import math
from dataclasses import dataclass
from typing import Any

import gmpy2

from ..errors import InputError
from ..exact import Rational, to_rational


@dataclass(frozen=True)
class Tolerance:
    """A claim passes when |claim - truth| <= atol + rtol * |truth|."""

    atol: Rational = 0
    rtol: Rational = 0

    @classmethod
    def of(cls, atol: Any, rtol: Any) -> "Tolerance":
        tolerance = cls(to_rational(atol, "atol"), to_rational(rtol, "rtol"))
        if min(tolerance.atol, tolerance.rtol) < 0:
            raise InputError("atol and rtol must not be negative")
        return tolerance

    def wrong(self, claims: list[Any], truths: list[Any]) -> list[int]:
        """Return the indices of the claims that do not pass. An infinity passes only as itself."""
        unequal = [
            k for k, (claim, truth) in enumerate(zip(claims, truths, strict=True)) if claim != truth
        ]
        if not (self.atol or self.rtol):
            return unequal
        exact = gmpy2.mpq
        atol, rtol = exact(self.atol), exact(self.rtol)

        def close(claim: Any, truth: Any) -> bool:
            if not (is_finite(claim) and is_finite(truth)):
                return False
            truth = exact(truth)
            return abs(exact(claim) - truth) <= atol + rtol * abs(truth)

        return [k for k in unequal if not close(claims[k], truths[k])]


@dataclass(frozen=True, eq=False)
class NotANumber:
    """A claimed output that cannot be read as a number. It equals nothing."""

    text: str


def is_finite(value: Any) -> bool:
    """Tell whether a claim or a truth is a number, and neither infinite nor NaN."""
    return math.isfinite(value) if type(value) is float else type(value) is not NotANumber
