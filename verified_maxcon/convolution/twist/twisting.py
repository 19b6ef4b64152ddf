"""The twist rule: renumber the entries so that a cycle that repeats many times becomes one (Lemma R14).

Multiplying indices by a unit modulo P keeps i + j = k, so the other rules can work on the renumbered vectors.
"""

from dataclasses import dataclass

import numpy as np

from ...exact import Array
from ...prooflog.steps import Range, Twist
from ..problem import NO_PAIR, NO_WITNESS, Problem, Solution


def well_supplied(problem: Problem) -> Range:
    """Return the outputs with at least a quarter of the most pairs. A twist mixes outputs, so they must be alike."""
    terms = problem.terms(np.arange(*problem.outputs))
    places = np.flatnonzero(4 * terms >= terms.max())
    return problem.first + int(places[0]), problem.first + int(places[-1]) + 1


def least_modulus(problem: Problem) -> int:
    """Return the least P at which no two entries share a place, and no other output falls on a wanted one."""
    n, m = len(problem.x), len(problem.y)
    return max(n, m, problem.outputs[1], n + m - 1 - problem.first)


@dataclass(frozen=True)
class Twisting:
    """Index i goes to place multiplier * i mod modulus. The two are coprime, and below 2**31."""

    multiplier: int
    modulus: int

    def places(self, start: int, stop: int) -> Array:
        return np.arange(start, stop) * self.multiplier % self.modulus

    def _scattered(self, entries: Array, span: int) -> Array:
        scattered = np.full(self.modulus, -span - 1, entries.dtype)
        scattered[self.places(0, len(entries))] = entries
        return scattered

    def apply(self, problem: Problem) -> Problem:
        """Return the cyclic convolution, as the second period of a convolution with y written twice."""
        x, y = (self._scattered(entries, problem.span) for entries in (problem.x, problem.y))
        wanted = np.zeros(self.modulus, bool)
        wanted[self.places(*problem.outputs)] = True
        return Problem(x, np.tile(y, 2), self.modulus, self.modulus, problem.span, wanted)

    def undo(self, problem: Problem, twisted: Solution) -> Solution:
        places = self.places(*problem.outputs)
        values = twisted.values[places]
        indices = (
            twisted.witnesses[places].astype(np.int64)
            * pow(self.multiplier, -1, self.modulus)
            % self.modulus
        )
        step = Twist(
            problem.outputs,
            ((0, len(problem.x)),),
            self.multiplier,
            self.modulus,
            tuple(twisted.records),
        )
        return Solution(
            values, np.where(values == NO_PAIR, NO_WITNESS, indices).astype(np.int32), [step]
        )
