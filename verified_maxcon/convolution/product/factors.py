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

    length: int
    places: Array
    exponents: Array
    low: int

    @classmethod
    def of(cls, entries: Array, least: int) -> "Factor":
        places = np.flatnonzero(entries >= least)
        low = int(entries[places].min()) if len(places) else 0
        return cls(len(entries), places, entries[places] - low, low)

    @functools.cached_property
    def top(self) -> int:
        return int(self.exponents.max(initial=0))


def factors(problem: Problem, floor: int) -> tuple[Factor, Factor]:
    """Keep the entries that can be in a pair whose sum is at least `floor`, which is at least 0."""
    x = Factor.of(problem.x, least=floor - int(problem.y.max()))
    y = Factor.of(problem.y, least=floor - int(problem.x.max()))
    return x, y


def most_terms(x: Factor, y: Factor) -> int:
    """Return the paper's N: the most kept pairs that one output can have, and at least 1."""
    return max(1, min(len(x.places), len(y.places)))


def product_step(problem: Problem, floor: int, rounding: Rounding, ratio: Fraction) -> Product:
    region = problem.outputs, ((0, len(problem.x)),)
    return Product(
        *region,
        floor,
        rounding.theorem,
        rounding.t,
        rounding.alpha,
        rounding.bound,
        rounding.margin(ratio),
    )
