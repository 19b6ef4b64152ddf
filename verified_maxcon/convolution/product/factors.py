"""The entries that go into a product, and the step that logs it (Lemma R5)."""

import functools
from dataclasses import dataclass
from fractions import Fraction

import numpy as np

from ...exact import Array
from ...prooflog.steps import Product
from ..problem import Problem
from .rounding import Rounding


@dataclass(frozen=True, eq=False)
class Factor:
    """The entries of one vector that go into a product: entry places[r] is low + exponents[r]."""

    length: int  # of the whole vector
    places: Array
    exponents: Array
    low: int

    @classmethod
    def of(cls, entries: Array, least: int) -> "Factor":
        """Keep the entries that are at least `least`."""
        places = np.flatnonzero(entries >= least)
        low = int(entries[places].min()) if len(places) else 0
        return cls(len(entries), places, entries[places] - low, low)

    @functools.cached_property
    def top(self) -> int:
        """The greatest exponent."""
        return int(self.exponents.max(initial=0))


def factors(problem: Problem, floor: int) -> tuple[Factor, Factor]:
    """Keep the entries that can be in a pair whose sum is at least `floor`.

    The floor is not negative, so no missing entry is kept (Lemma R5, part 4).
    """
    x = Factor.of(problem.x, least=floor - int(problem.y.max()))
    y = Factor.of(problem.y, least=floor - int(problem.x.max()))
    return x, y


def most_terms(x: Factor, y: Factor) -> int:
    """Return the paper's N: the most kept pairs that one output can have, and at least 1."""
    return max(1, min(len(x.places), len(y.places)))


def product_step(problem: Problem, floor: int, rounding: Rounding, ratio: Fraction) -> Product:
    """Return the step for a product over a whole problem. `ratio` is as in `Rounding.margin`."""
    return Product(
        outputs=problem.outputs,
        indices=((0, len(problem.x)),),
        floor=floor,
        theorem=rounding.theorem,
        t=rounding.t,
        alpha=rounding.alpha,
        bound=rounding.bound,
        margin=rounding.margin(ratio),
    )
