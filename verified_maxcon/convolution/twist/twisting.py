"""The twist rule: put the entries in order of their phase in a cycle (Lemma R14).

Entry i moves to place q * i mod P, where q and P are coprime. That keeps i + j = k modulo P, so
the other rules can work on the renumbered vectors. If q / P is near the cycle's frequency, they
see one peak where the original has one for each repeat.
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
    full_length = len(problem.x) + len(problem.y) - 1
    # Output k has min(k + 1, full_length - k) pairs, up to the length of the shorter vector.
    # So the output nearest the middle has the most.
    nearest_middle = min(max(full_length // 2, start), stop - 1)
    most_pairs = int(problem.terms(np.array(nearest_middle)))
    least_pairs = math.ceil(share * most_pairs)
    return max(start, least_pairs - 1), min(stop, full_length - least_pairs + 1)


def least_modulus(problem: Problem) -> int:
    """Return the least P that gives each entry, and each of the problem's outputs, its own place.

    Outputs k - P and k + P share the place of output k, so neither of them may have any pairs.
    """
    start, stop = problem.outputs
    full_length = len(problem.x) + len(problem.y) - 1
    return max(len(problem.x), len(problem.y), stop, full_length - start)


@dataclass(frozen=True)
class Twisting:
    """Index i goes to place multiplier * i mod modulus. The two are coprime, and below 2**31."""

    multiplier: int
    modulus: int

    def places(self, start: int, stop: int) -> Array:
        """Return the place of each index from `start` up to `stop`."""
        return np.arange(start, stop) * self.multiplier % self.modulus

    def indices(self, places: Array) -> Array:
        """Return the index that goes to each place."""
        inverse = pow(self.multiplier, -1, self.modulus)
        return (places.astype(np.int64) * inverse % self.modulus).astype(np.int32)

    def _scattered(self, entries: Array, span: int) -> Array:
        """Move the entries to their places, and leave the other places missing."""
        scattered = repeated(-span - 1, self.modulus, entries.dtype)
        scattered[self.places(0, len(entries))] = entries
        return scattered

    def apply(self, problem: Problem) -> Problem:
        """Return the renumbered problem.

        It is a cyclic convolution, written as outputs P to 2P - 1 of x with two copies of y.
        """
        x = self._scattered(problem.x, problem.span)
        y = np.tile(self._scattered(problem.y, problem.span), 2)
        wanted = np.zeros(self.modulus, bool)
        wanted[self.places(*problem.outputs)] = True
        return dataclasses.replace(
            problem, x=x, y=y, first=self.modulus, count=self.modulus, wanted=wanted
        )

    def undo(self, problem: Problem, twisted: Solution) -> Solution:
        """Turn a solution of `apply(problem)` into one of `problem`, with a single twist step."""
        places = self.places(*problem.outputs)
        found = twisted.witnesses[places]
        witnesses = np.where(found == NO_WITNESS, found, self.indices(found))
        # A near-tie is an output, counted from the first, and an index. Both were renumbered.
        shifts = np.array([problem.first, 0], np.int32)
        ties = [self.indices(rows) - shifts for rows in twisted.ties]
        runs = ((0, len(problem.x)),)
        step = Twist(problem.outputs, runs, self.multiplier, self.modulus, tuple(twisted.records))
        return Solution(twisted.values[places], witnesses, [step], ties)
