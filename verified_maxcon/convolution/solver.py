"""One convolution of exact vectors, from normalising to the proof."""

from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property

import numpy as np

from ..exact import Array, DoubleVector, ExactVector
from ..machine import within_memory
from ..prooflog.steps import Normalise, Product, Proof
from . import planner
from .entries import INT64_SPAN
from .leading_bits import solve_long
from .long_numbers import Doubles, LongIntegers, as_doubles
from .normalise import normalise
from .options import Options
from .problem import NO_WITNESS, Problem, Solution
from .product.witnesses import complete_witnesses


@dataclass(frozen=True, eq=False)
class Convolution:
    """Some outputs, and their proof.

    A product finds each maximum without finding the pair that attains it. If the proof has one,
    `_unattained` holds the problem, and the first use of `witnesses` searches it for those pairs.
    """

    values: ExactVector
    proof: Proof
    _unattained: tuple[Problem, Solution] | None = None

    @cached_property
    def witnesses(self) -> Array:
        """An index of the first vector for every finite output, and -1 for the others."""
        if self._unattained is None:
            return self.proof.witnesses
        problem, solution = self._unattained
        found = complete_witnesses(problem, solution.values, solution.witnesses)
        return _partners(found, problem.first) if self.proof.normalise.swap else found


def _partners(witnesses: Array, first: int) -> Array:
    """Return the other index of each output's pair."""
    partners = np.arange(first, first + len(witnesses), dtype=np.int32)
    partners -= witnesses
    partners[witnesses == NO_WITNESS] = NO_WITNESS
    return partners


def _proof(step: Normalise, solution: Solution, outputs: range) -> Proof:
    """Return the proof, whose witnesses are indices of the user's first vector."""
    witnesses = solution.witnesses
    if step.swap:
        witnesses = _partners(witnesses, outputs.start)
    return Proof(step, witnesses, solution.records)


def _attaining(a: Array, b: Array, proof: Proof, outputs: range) -> tuple[Array, Array, Array]:
    """Return the entry of a and the entry of b that attain each output, and the missing outputs.

    Both entries are 0 at a missing output.
    """
    missing = proof.witnesses == NO_WITNESS
    left = a[proof.witnesses]
    right = b[_partners(proof.witnesses, outputs.start)]
    left[missing] = 0
    right[missing] = 0
    return left, right, missing


def convolve(
    a: ExactVector, b: ExactVector, outputs: range, options: Options, *, minimum: bool
) -> Convolution:
    """Return some outputs of the max-plus or min-plus convolution of a and b, and their proof."""
    # The solver's x is the vector with fewer finite entries, since a sweep skips its missing ones.
    swap = b.finite_count < a.finite_count
    with within_memory():
        found = _of_doubles(a, b, outputs, options, minimum=minimum, swap=swap)
        return found or _of_integers(a, b, outputs, options, minimum=minimum, swap=swap)


def _searches(options: Options) -> bool:
    """Tell whether the method compares pairs. A product needs the whole numbers from the start."""
    return options.method in ("auto", "direct")


def _of_integers(
    a: ExactVector, b: ExactVector, outputs: range, options: Options, *, minimum: bool, swap: bool
) -> Convolution:
    """Convolve any exact vectors, as integers over a common denominator."""
    x, y = (b, a) if swap else (a, b)
    # The paper's algorithms run on the input as it is, so that their margins are the paper's.
    normalised = normalise(x, y, outputs, minimum=minimum, shrink=options.method == "auto")
    problem = normalised.problem
    if problem.span < INT64_SPAN or not _searches(options):
        solution = planner.solve(problem, options)
        step = normalised.record(solution.drift, swap=swap)
        proof = _proof(step, solution, outputs)
        has_product = any(isinstance(record, Product) for record in solution.records)
        unattained = (problem, solution) if has_product else None
        return Convolution(normalised.restore(solution.values), proof, unattained)

    # The integers are too long for int64. The search gives witnesses, whose entries are added here.
    solution = solve_long(LongIntegers(problem), options)
    proof = _proof(normalised.record(0, swap=swap), solution, outputs)
    denominator = normalised.denominator
    left, right, missing = _attaining(a.over(denominator), b.over(denominator), proof, outputs)
    sums = np.add(left, right, dtype=object)
    return Convolution(ExactVector(sums, denominator, missing, _absent(minimum)), proof)


def _of_doubles(
    a: ExactVector, b: ExactVector, outputs: range, options: Options, *, minimum: bool, swap: bool
) -> Convolution | None:
    """Convolve doubles as they are, where scaling them to integers would exceed int64.

    Returns None for any other input, which `_of_integers` then takes.
    """
    has_doubles = isinstance(a, DoubleVector) or isinstance(b, DoubleVector)
    if not has_doubles or not _searches(options):
        return None
    a_doubles = as_doubles(a)
    b_doubles = as_doubles(b)
    if a_doubles is None or b_doubles is None:
        return None
    x, y = (b_doubles, a_doubles) if swap else (a_doubles, b_doubles)
    plane = Doubles(x, y, outputs, minimum=minimum)
    if plane.span < INT64_SPAN:
        return None
    step = Normalise(slope=0, unit=Fraction(1, 1 << plane.places), swap=swap)
    proof = _proof(step, solve_long(plane, options), outputs)
    left, right, missing = _attaining(a_doubles.terms[0], b_doubles.terms[0], proof, outputs)
    # Each output is kept as its two terms, so that no sum is rounded.
    sums = DoubleVector((left, right), missing, _absent(minimum), plane.places)
    return Convolution(sums, proof)


def _absent(minimum: bool) -> float:
    """Return the value of an output that has no finite pair."""
    return np.inf if minimum else -np.inf
