"""A claim from which a reduction takes its vectors, numbers and proofs, in memory or in a file.

The methods have the names and meanings of `checker.Claim`, but entries are not scaled: a vector is
an `ExactVector`, and a number is an `int` or a `Fraction`.
"""

import math
from abc import ABC, abstractmethod
from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from ... import checker
from ...checker import Fields, Side, Written, require
from ...exact import Array, ExactVector, Rational, format_exact
from ...exact.arrays import ExactArray
from ...prooflog import Certificate
from ...prooflog.steps import Estimate, Proof
from ..inputs import as_written
from .convolution import check_convolution
from .direct import convolve_directly
from .loops import compiled
from .normalise import Convolution
from .tasks import Resources

SIGNS = {"max": 1, "min": -1}


class ReadProof(NamedTuple):
    """The fields of one convolution's proof. `c` is there for an intermediate result."""

    slope: Rational
    unit: Rational
    swap: bool
    witnesses: Array
    steps: Sequence[Any]
    c: ExactVector | None


class Claim(ABC):
    """What the two forms of a claim have in common. `fields` has those that are not yet taken."""

    def __init__(
        self, name: str, fields: Fields, proofs: Sequence[Any], resources: Resources
    ) -> None:
        self.name = name
        self.side = checker.OPERATIONS[name].side
        self.absent = -SIGNS[self.side] * math.inf
        self.fields = fields
        self.proofs = proofs
        self.proofs_taken = 0
        self.resources = resources
        self.lengths: list[int] = []  # of the inputs

    @property
    @abstractmethod
    def scale(self) -> int:
        """The number that makes every entry an integer."""

    @abstractmethod
    def read_vector(self, given: Any) -> ExactVector:
        """Return a vector that is given in full."""

    @abstractmethod
    def read_input(self, given: Any, *, may_be_sparse: bool = False) -> ExactVector:
        """Return a vector that is not empty, and note it as the next input."""

    @abstractmethod
    def note_input(self, texts: list[str]) -> None:
        """Note the next input, where that is no vector, by its line in the hash of the inputs."""

    @abstractmethod
    def array_input(self, key: str, shape: list[int]) -> ExactVector:
        """Take the entries of the next input, which is an array of this shape."""

    @abstractmethod
    def integers(self, key: str) -> list[int]:
        """Take a list of integers."""

    @abstractmethod
    def inputs_sha256(self) -> str:
        """Return the hash of the inputs."""

    @abstractmethod
    def number(self, key: str) -> Rational:
        """Take a finite number."""

    @abstractmethod
    def text(self, key: str) -> str:
        """Take a number or an infinity, as a file writes it."""

    @abstractmethod
    def read_proof(self, given: Any) -> ReadProof:
        """Return the fields of a convolution's proof."""

    @abstractmethod
    def read_estimate(self, given: Any) -> Fields:
        """Return the fields of the proof of a maximum, as a file writes them."""

    def take(self, key: str) -> Any:
        """Take a field, of whatever type."""
        self.fields.require(key in self.fields.left, f"needs a field {key}")
        return self.fields.left.pop(key)

    def input(self, key: str) -> ExactVector:
        """Take the next input vector."""
        return self.read_input(self.take(key))

    def finite_input(self, key: str) -> ExactVector:
        """Take the next input vector, which may have no missing entry."""
        vector = self.input(key)
        require(vector.missing is None, f"the input {key} has an infinite entry")
        return vector

    def result(self, key: str) -> ExactVector:
        """Take a vector of results. It is only a claim until it has been confirmed."""
        return self.read_vector(self.take(key))

    def next_proof(self) -> Any:
        """Take the next proof."""
        require(self.proofs_taken < len(self.proofs), "a proof is missing")
        self.proofs_taken += 1
        return self.proofs[self.proofs_taken - 1]

    @property
    def proof_name(self) -> str:
        """The name of the proof that was taken last."""
        return f"proof {self.proofs_taken - 1}"

    def take_null_proof(self) -> bool:
        """Take the next proof if it is null, and tell whether it was."""
        is_null = self.next_proof() is None
        if not is_null:
            self.proofs_taken -= 1
        return is_null

    def confirm_convolution(
        self,
        side: Side,
        a: ExactVector,
        b: ExactVector,
        outputs: range,
        c: ExactVector,
        unclaimed: Array | None = None,
    ) -> None:
        """Confirm by the next proof that c is these outputs of the convolution of a and b.

        Where the mask `unclaimed` is true, c may hold anything and the proof lists no witness.
        """
        proof = self.read_proof(self.next_proof())
        require(proof.c is None, "a proof states outputs that the claim states")
        self._confirm_by(proof, side, a, b, outputs, c, unclaimed)

    def convolve(self, side: Side, a: ExactVector, b: ExactVector, size: int) -> ExactVector:
        """Return the first `size` outputs of a convolution that the claim itself does not state."""
        if self.take_null_proof():
            return convolve_directly([a, b], size, SIGNS[side], self.resources)
        proof = self.read_proof(self.next_proof())
        if proof.c is None:
            raise checker.Refusal(checker.REJECTED, "a proof needs a field c")
        self._confirm_by(proof, side, a, b, range(size), proof.c, None)
        return proof.c

    def _confirm_by(
        self,
        proof: ReadProof,
        side: Side,
        a: ExactVector,
        b: ExactVector,
        outputs: range,
        c: ExactVector,
        unclaimed: Array | None,
    ) -> None:
        """Check that the proof has the right lengths, and then check its steps."""
        available = len(a) + len(b) - 1
        require(0 <= outputs.start < outputs.stop <= available, "the outputs are out of range")
        require(len(c) == len(outputs), f"there should be {len(outputs)} outputs")
        if available >= compiled.LENGTH_LIMIT:
            raise compiled.TooWide
        claimed = len(c) if unclaimed is None else len(c) - int(np.count_nonzero(unclaimed))
        require(len(proof.witnesses) == claimed, f"there should be {claimed} witnesses")
        witnesses = proof.witnesses
        if unclaimed is not None:
            witnesses = np.full(len(c), -1, np.int32)
            witnesses[~unclaimed] = proof.witnesses
        convolution = Convolution(
            a=a,
            b=b,
            c=c,
            first=outputs.start,
            sign=SIGNS[side],
            unclaimed=unclaimed,
            slope=proof.slope,
            unit=proof.unit,
            swap=proof.swap,
            witnesses=witnesses,
            steps=proof.steps,
        )
        try:
            check_convolution(convolution, self.resources)
        except checker.Refusal as refusal:
            verdict, reason = refusal.args
            if verdict != checker.REJECTED:
                raise
            separator = ", " if reason.startswith("step") else ": "
            raise checker.Refusal(verdict, f"{self.proof_name}{separator}{reason}") from None

    def close(self) -> None:
        """Confirm that the operation has used every field and proof."""
        self.fields.close()
        require(self.proofs_taken == len(self.proofs), "a proof is left over")


class MemoryClaim(Claim):
    """The claim of a certificate that was made in this process. Its arrays are read in place."""

    def __init__(
        self, certificate: Certificate, expected: list[Written] | None, resources: Resources
    ) -> None:
        fields = Fields(dict(certificate._claim), "the claim")
        super().__init__(certificate.operation, fields, certificate._proofs, resources)
        self._certificate = certificate
        self._expected = expected
        self._inputs: list[ExactVector | ExactArray | list[str]] = []

    @property
    def scale(self) -> int:
        return self._certificate._scale

    def read_vector(self, given: Any) -> ExactVector:
        vector: ExactVector = given
        has_right_infinity = vector.absent == self.absent or vector.finite_count == len(vector)
        require(has_right_infinity, "a vector has the wrong infinity")
        return vector

    def read_input(self, given: Any, *, may_be_sparse: bool = False) -> ExactVector:
        vector = self.read_vector(given)
        self.lengths.append(len(vector))
        self._inputs.append(vector)
        return vector

    def note_input(self, texts: list[str]) -> None:
        self.lengths.append(len(texts))
        self._inputs.append(texts)

    def array_input(self, key: str, shape: list[int]) -> ExactVector:
        entries = self.result(key)
        self.lengths.append(len(entries))
        self._inputs.append(ExactArray(tuple(shape), entries))
        return entries

    def integers(self, key: str) -> list[int]:
        return list(self.take(key))

    def inputs_sha256(self) -> str:
        return self._certificate.inputs_sha256

    def number(self, key: str) -> Rational:
        number: Rational = self.take(key)
        require(not isinstance(number, float), f"{key} is not a finite number")
        return number

    def text(self, key: str) -> str:
        return format_exact(self.take(key))

    def read_proof(self, given: Any) -> ReadProof:
        require(isinstance(given, Proof), "a convolution has no proof")
        witnesses = given.witnesses
        if witnesses.dtype != np.int32:
            # A witness too large for int32 becomes LENGTH_LIMIT, which is past every vector too.
            witnesses = np.clip(witnesses.astype(np.int64), -1, compiled.LENGTH_LIMIT)
        witnesses = np.ascontiguousarray(witnesses, np.int32)
        c = None if given.c is None else self.read_vector(given.c)
        normalise = given.normalise
        return ReadProof(
            normalise.slope, normalise.unit, normalise.swap, witnesses, given.records, c
        )

    def read_estimate(self, given: Any) -> Fields:
        estimate: Estimate = given
        written = {key: format_exact(value) for key, value in estimate.parameters.items()}
        for key in "method", "theorem", "bound", "margin":
            written[key] = getattr(estimate, key)
        return Fields(written, self.proof_name)

    def close(self) -> None:
        super().close()
        if self._expected is None:
            return
        reason = "the certificate is about other vectors"
        require(len(self._expected) == len(self._inputs), reason)
        for expected, given in zip(self._expected, self._inputs, strict=True):
            written = given if isinstance(given, list) else as_written(given)
            require(checker.is_same_vector(expected, written, checker.MISSING[self.side]), reason)
