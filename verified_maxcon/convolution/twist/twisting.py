"""The twist rule: renumber the entries so that many repeats of a cycle become one (Lemma R14).

Multiplying indices by a unit modulo P keeps i + j = k, so the other rules can work on the
renumbered vectors.
"""

import dataclasses
import math
from dataclasses import dataclass

import numpy as np

from ...exact import Array
from ...prooflog.steps import Range, Twist
from ..entries import repeated
from ..problem import NO_WITNESS, Problem, Solution


def well_supplied(problem: Problem, share: float) -> Range:
    """Return the outputs that have at least a share of the most pairs that any of them has."""
    start, stop = problem.outputs
    every_output = len(problem.x) + len(problem.y) - 1
    # Output k has min(k + 1, every_output - k) pairs, up to the length of the shorter vector.
    richest = min(max(every_output // 2, start), stop - 1)
    least = math.ceil(share * int(problem.terms(np.array(richest))))
    return max(start, least - 1), min(stop, every_output - least + 1)


def least_modulus(problem: Problem) -> int:
    """Return the least P at which no two entries share a place, nor an output a wanted one's."""
    every_output = len(problem.x) + len(problem.y) - 1
    return max(len(problem.x), len(problem.y), problem.outputs[1], every_output - problem.first)


@dataclass(frozen=True)
class Twisting:
    """Index i goes to place multiplier * i mod modulus. The two are coprime, and below 2**31."""

    multiplier: int
    modulus: int

    def places(self, start: int, stop: int) -> Array:
        return np.arange(start, stop) * self.multiplier % self.modulus

    def indices(self, places: Array) -> Array:
        """Return the index that goes to each place."""
        inverse = pow(self.multiplier, -1, self.modulus)
        return (places.astype(np.int64) * inverse % self.modulus).astype(np.int32)

    def _scattered(self, entries: Array, span: int) -> Array:
        scattered = repeated(-span - 1, self.modulus, entries.dtype)
        scattered[self.places(0, len(entries))] = entries
        return scattered

    def apply(self, problem: Problem) -> Problem:
        """Return the cyclic convolution: the second period of one with y written twice."""
        x = self._scattered(problem.x, problem.span)
        y = np.tile(self._scattered(problem.y, problem.span), 2)
        wanted = np.zeros(self.modulus, bool)
        wanted[self.places(*problem.outputs)] = True
        return dataclasses.replace(
            problem, x=x, y=y, first=self.modulus, count=self.modulus, wanted=wanted
        )

    def undo(self, problem: Problem, twisted: Solution) -> Solution:
        places = self.places(*problem.outputs)
        found = twisted.witnesses[places]
        witnesses = np.where(found == NO_WITNESS, found, self.indices(found))
        shifts = np.array([problem.first, 0], np.int32)
        ties = [self.indices(rows) - shifts for rows in twisted.ties]
        runs = ((0, len(problem.x)),)
        step = Twist(problem.outputs, runs, self.multiplier, self.modulus, tuple(twisted.records))
        return Solution(twisted.values[places], witnesses, [step], ties)
