"""The claim of a certificate file, read as strictly as the plain checker reads it."""

import re
from fractions import Fraction
from typing import Any

import gmpy2
import numpy as np

from ... import checker
from ...checker import Fields, Written, require
from ...exact import ExactVector, Rational, SparseVector
from .claims import Claim, ReadProof
from .loops import compiled
from .tasks import Resources
from .vectors import INT64_LIMIT, LimbVector

LONGEST_SCALE = 10_000  # bits; no longer number fits in the compiled loops
LIMB_UNITS = 10  # of the limit on work, for each limb of each entry. This pays for its memory.
DENOMINATOR = re.compile(r"[1-9][0-9]{0,3100}")


class FileClaim(Claim):
    """The plain checker reads the fields that every certificate has, and notes the inputs."""

    def __init__(
        self, document: dict[str, Any], expected: list[Written] | None, resources: Resources
    ) -> None:
        self.plain = checker.Claim(document, expected, checker.plain_prover())
        super().__init__(self.plain.name, self.plain.fields, self.plain.proofs, resources)
        if self.scale.bit_length() > LONGEST_SCALE:
            raise compiled.TooWide

    @property
    def scale(self) -> int:
        return self.plain.scale

    def read_vector(self, given: Any) -> ExactVector:
        require(type(given) is list, "a vector is not a list")
        checker.spend(LIMB_UNITS * len(given) * (1 + self.scale.bit_length() // 64))
        absent = checker.MISSING[self.side]
        missing = np.empty(len(given), bool)
        limbs = compiled.read_numerals(given, absent, self._describe, missing)
        if limbs is not None:
            return LimbVector(limbs, self.scale, missing, self.absent)
        # The plain checker says what is wrong, or reads an unusual denominator.
        entries = checker.read_vector(given, self.scale, absent)
        missing = np.array([entry is None for entry in entries])
        integers = np.array([entry or 0 for entry in entries], object)
        return ExactVector(integers, self.scale, missing, self.absent)

    def _describe(self, text: str) -> tuple[list[int], int] | None:
        """Return the scale over a denominator, and a short number with the same prime factors.

        An integer has the denominator "". Return None for one that is wrong or has no such number.
        """
        if not text:
            return [self.scale], 1
        if text == "1" or not DENOMINATOR.fullmatch(text):
            return None
        denominator = gmpy2.mpz(text)
        if self.scale % denominator != 0:
            return None
        # Long denominators come from binary and decimal fractions.
        odd, twos = gmpy2.remove(denominator, 2)
        rest, fives = gmpy2.remove(odd, 5)
        primes = int(rest) * 2 ** min(twos, 1) * 5 ** min(fives, 1)
        return ([int(self.scale // denominator)], primes) if primes < INT64_LIMIT else None

    def read_input(self, given: Any, *, may_be_sparse: bool = False) -> ExactVector:
        if may_be_sparse and type(given) is dict:
            vector = self._read_sparse(given)
        else:
            require(type(given) is list and given, "an input is not a vector")
            vector = self.read_vector(given)
        self.plain.note_input(given)
        self.lengths.append(len(vector))
        return vector

    def note_input(self, texts: list[str]) -> None:
        self.plain.note_input(texts)
        self.lengths.append(len(texts))

    def array_input(self, key: str, shape: list[int]) -> ExactVector:
        texts = self.take(key)
        require(type(texts) is list and texts, "an input is not a vector")
        entries = self.read_vector(texts)
        self.plain.note_input((shape, texts))
        self.lengths.append(len(entries))
        return entries

    def integers(self, key: str) -> list[int]:
        return self.fields.integers(key)

    def inputs_sha256(self) -> str:
        return checker.inputs_sha256(self.plain.inputs)

    def _read_sparse(self, written: dict[str, Any]) -> ExactVector:
        self.plain.require_version(2, "a sparse vector")
        length, indices, values = checker.read_sparse_vector(written, self.scale)
        entries = ExactVector(np.array(values, object), self.scale, None, self.absent)
        return SparseVector(length, np.array(indices, np.int64), entries, self.absent)

    def number(self, key: str) -> Rational:
        return self.fields.number(key)

    def text(self, key: str) -> str:
        text: str = self.fields.take(key, str)
        return text

    def read_proof(self, given: Any) -> ReadProof:
        proof = Fields(given, self.proof_name)
        normalise = Fields(proof.take("normalise", dict), proof.name)
        slope = Fraction(normalise.scaled_number("slope", self.scale), self.scale)
        unit = Fraction(normalise.scaled_number("unit", self.scale), self.scale)
        swap = normalise.take("swap", bool)
        normalise.close()

        written_witnesses = proof.take("witnesses", list)
        witnesses = np.empty(len(written_witnesses), np.int32)
        are_indices = compiled.read_witnesses(written_witnesses, witnesses)
        proof.require(are_indices, "a witness is neither null nor an index")
        steps = proof.take("steps", list)
        c = self.read_vector(proof.take("c", list)) if proof.has("c") else None
        proof.close()
        return ReadProof(slope, unit, swap, witnesses, steps, c)

    def read_estimate(self, given: Any) -> Fields:
        return Fields(given, self.proof_name)

    def close(self) -> None:
        self.plain.proofs_taken = self.proofs_taken
        self.plain.close()
