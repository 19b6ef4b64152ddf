"""One convolution of exact vectors, from normalising to the proof."""

from dataclasses import dataclass
from functools import cached_property

from ..exact import Array, ExactVector
from ..machine import within_memory
from ..prooflog.steps import Proof
from . import planner
from .normalise import Normalised, normalise
from .options import Options
from .problem import Solution
from .product.witnesses import complete_witnesses


@dataclass(frozen=True, eq=False)
class Convolution:
    values: ExactVector
    proof: Proof
    _normalised: Normalised
    _solution: Solution

    @cached_property
    def witnesses(self) -> Array:
        """An index of the first vector for every finite output, and -1 for the others."""
        found = complete_witnesses(
            self._normalised.problem, self._solution.values, self._solution.witnesses
        )
        return self._normalised.restore_witnesses(found)


def convolve(
    a: ExactVector, b: ExactVector, outputs: range, options: Options, *, minimum: bool
) -> Convolution:
    """Return some outputs of the max-plus or min-plus convolution of a and b, and their proof."""
    with within_memory():
        # The paper's algorithms run on the input as it is, so that their margins are the paper's.
        normalised = normalise(
            a, b, outputs.start, len(outputs), minimum=minimum, shrink=options.method == "auto"
        )
        solution = planner.solve(normalised.problem, options)
        proof = Proof(
            normalised.record(solution.drift),
            normalised.restore_witnesses(solution.witnesses),
            solution.records,
        )
        return Convolution(normalised.restore(solution.values), proof, normalised, solution)
