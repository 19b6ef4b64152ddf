"""Check a verified-maxcon certificate with nothing but Python:  python -I -S checker.py FILE

Exit status 0: the claim that is printed is true. 1: it is not proved. 2: there is no verdict,
because the file is unreadable or asks for too much work, or this Python cannot run the checker.

The lemmas are published with the source of the Python package verified-maxcon: R1, R2, ..., A1 and
Theorem R in proofs/rules.md, B1, B2, ... in proofs/bounds.md, and C1, C2, ... in proofs/curves.md.
The file format is in docs/format.md. Numbered theorems and algorithms are those of Brysiewicz,
Hauenstein and Hills, "Max-convolution through numerics and tropical geometry", arXiv:2306.11506.

The parts come in the order in which a referee needs them:

    1. The claim          what a certificate states, and what is printed if it holds
    2. One convolution    witnesses, normalising and coverage
    3. The rules          enumerate, bound, window, product (Algorithms 1 and 2) and twist
    4. Rounding           the paper's bounds on t, and the margins
    5. The reductions     every operation in terms of convolutions
    6. A single maximum   the paper's five estimates
    7. Curves             network calculus for all time
    8. Parsing            JSON, fields and numbers
    9. The limit on work  which can stop a check, and can do nothing else
   10. The command line

A referee needs parts 1 and 8, and then only those that the operation uses. For maxcon and mincon
those are 2 to 4, with the first function of part 5.

Nothing recorded is believed until it has been recomputed. `require` refuses the certificate unless
its condition holds, so a function that returns has confirmed what its docstring says. No claim is
decided by a float, and each `Decimal` is either exact or rounded in a stated direction.
"""

from __future__ import annotations

import argparse
import decimal
import hashlib
import json
import math
import re
import sys
from bisect import bisect_left, bisect_right
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from contextvars import ContextVar
from decimal import Context, Decimal
from fractions import Fraction
from functools import cache, wraps
from itertools import accumulate, count, pairwise
from operator import add, sub
from pathlib import Path
from typing import Any, Literal, NamedTuple, ParamSpec, TypeVar

VERSIONS = (1, 2)  # of the file format

# The verdicts other than "verified". Only the first says that something is wrong with a proof.
REJECTED = "rejected"
UNREADABLE = "unreadable"
TOO_MUCH_WORK = "past the limit"
CANNOT_RUN = "cannot run"

Vector = list[Any]  # Each entry is an integer, or None where it is missing.
# An input as the file has it: a vector in full, a sparse vector, or an array's shape and entries.
Written = list[str] | dict[str, Any] | tuple[list[int], list[str]]
Side = Literal["max", "min"]
MISSING = {"max": "-inf", "min": "inf"}  # how each side writes a missing entry

Arguments = ParamSpec("Arguments")
Result = TypeVar("Result")


class Refusal(Exception):
    """The certificate is not accepted. The two arguments are the verdict and the reason."""


def require(condition: object, reason: str, verdict: str = REJECTED) -> None:
    """Refuse the certificate unless the condition holds."""
    if not condition:
        raise Refusal(verdict, reason)


def metered(function: Callable[Arguments, Result]) -> Callable[Arguments, Result]:
    """Count a function's cost before each call (part 9). A reader of the proof can ignore this.

    Either the whole check stops with no verdict, or the function is called as it would have been.
    """

    @wraps(function)
    def counted(*arguments: Arguments.args, **keywords: Arguments.kwargs) -> Result:
        if meter := METER.get():
            CHARGES[function.__name__](meter, *arguments, **keywords)
        return function(*arguments, **keywords)

    return counted


# ==================================================================================================
# 1. The claim
# ==================================================================================================


def verify(
    data: bytes,
    max_work: float | None = None,
    inputs: list[Written] | None = None,
    prover: Prover | None = None,
) -> dict[str, Any]:
    """Return what the certificate file `data` proves, or raise `Refusal`.

    `max_work` replaces the default limit on work. The other arguments and the result are those of
    `verify_document`, with the hash of the file added.
    """
    document = read_document(data)
    with work_limit(default_limit(len(data)) if max_work is None else max_work):
        verified = verify_document(document, inputs, prover)
    verified["file_sha256"] = hashlib.sha256(data).hexdigest()
    verified["statement"] += f"; the file has SHA-256 {verified['file_sha256']}"
    return verified


def verify_document(
    document: dict[str, Any], inputs: list[Written] | None = None, prover: Prover | None = None
) -> dict[str, Any]:
    """Check a certificate's JSON object, and return what it proves.

    If `inputs` is given, the certificate must be about those vectors. The package's compiled
    checker passes its own `prover` in place of parts 2 and 3. The command line never does.
    """
    claim = Claim(document, inputs, prover or plain_prover())
    conclusion = claim.operation.check(claim)
    claim.close()

    lengths = tuple(length_of(written) for written in claim.inputs)
    proved = f"{claim.name} of {claim.sizes or sizes_in_words(lengths)}, {conclusion}"
    sha256 = inputs_sha256(claim.inputs)
    return {
        "operation": claim.name,
        "lengths": lengths,
        "sha256": sha256,
        "proved": proved,
        "statement": statement(proved, sha256),
    }


def sizes_in_words(lengths: tuple[int, ...]) -> str:
    """Give the lengths of a few inputs, or the total of many."""
    if len(lengths) > 3:
        return f"{len(lengths)} vectors with {sum(lengths)} entries"
    return " and ".join(map(str, lengths)) + " entries"


def statement(proved: str, sha256: str) -> str:
    """Return the line that says what was proved, and about which inputs."""
    return f"verified: {proved}; inputs have SHA-256 {sha256}"


class Operation(NamedTuple):
    """A row of the table `OPERATIONS`, which ends part 7."""

    check: Callable[[Claim], str]  # confirms the claim, and returns it in words
    side: Side  # whether a missing entry is -inf or +inf
    version: int  # the least version of the format that has the operation


class Claim:
    """A certificate, from which its operation takes inputs, results and proofs one at a time.

    Every entry of a vector is multiplied by the certificate's `scale` as it is read, which makes
    it an integer. That changes no claim, by the remark after Lemma R1.
    """

    def __init__(
        self, document: dict[str, Any], expected_inputs: list[Written] | None, prover: Prover
    ) -> None:
        """Read the fields that every certificate has."""
        self.fields = Fields(document, "the claim")
        self.fields.take("format", str)  # `read_document` has confirmed the format and version.
        self.version: int = self.fields.take("version", int)

        self.name: str = self.fields.take("operation", str)
        require(self.name in OPERATIONS, f"unknown operation {self.name!a:.30}")
        self.operation = OPERATIONS[self.name]
        self.require_version(self.operation.version, f"the operation {self.name}")
        self.side = self.operation.side

        scale = self.fields.number("scale")
        require(scale.denominator == 1 and scale > 0, "the scale is not a positive integer")
        self.scale = scale.numerator

        self.proofs: list[Any] = self.fields.take("proofs", list)
        self.proofs_taken = 0
        self.inputs: list[Written] = []
        self.sizes = ""  # the inputs in words, if they are not vectors
        self.expected_inputs = expected_inputs
        self.prover = prover

    def require_version(self, version: int, feature: str) -> None:
        """Refuse a file that uses a feature newer than the version that it declares."""
        require(self.version >= version, f"{feature} needs version {version} of the format")

    def input(self, key: str) -> Vector:
        """Take the next input vector."""
        return self.read_input(self.fields.take(key, list))

    def finite_input(self, key: str) -> list[int]:
        """Take the next input vector, which may have no missing entry."""
        vector = self.input(key)
        require(None not in vector, f"the input {key} has an infinite entry")
        return vector

    def read_input(self, texts: Any) -> Vector:
        """Read a vector that is written in full, and note it as the next input."""
        require(type(texts) is list and texts, "an input is not a vector")
        vector = read_vector(texts, self.scale, MISSING[self.side])
        self.note_input(texts)
        return vector

    def array_input(self, key: str) -> Array:
        """Take the next input, which is an array."""
        texts = self.fields.take(key, list)
        array = self.array_of(key, texts)
        self.note_input((array.shape, texts))
        return array

    def array_of(self, key: str, texts: list[Any]) -> Array:
        """Take the shape of the array with this name, and read its entries."""
        shape = self.fields.integers(f"{key}_shape")
        require(1 <= len(shape) <= 64, f"{key} does not have from 1 to 64 axes")
        require(min(shape) >= 1, f"an axis of {key} is empty")
        require(math.prod(shape) == len(texts), f"the entries of {key} do not fill its shape")
        return Array(shape, read_vector(texts, self.scale, MISSING[self.side]))

    def note_input(self, written: Written) -> None:
        """Keep a well-formed input for the hash, and compare it with the one that is expected."""
        if self.expected_inputs is not None:
            position = len(self.inputs)
            require(
                position < len(self.expected_inputs)
                and is_same_vector(self.expected_inputs[position], written, MISSING[self.side]),
                "the certificate is about other vectors",
            )
        self.inputs.append(written)

    def result(self, key: str) -> Vector:
        """Take a vector of results. It is only a claim until it has been confirmed."""
        return read_vector(self.fields.take(key, list), self.scale, MISSING[self.side])

    @metered
    def next_proof(self) -> tuple[Any, str]:
        """Take the next proof, and return it with its name."""
        number = self.proofs_taken
        require(number < len(self.proofs), "a proof is missing")
        self.proofs_taken += 1
        return self.proofs[number], f"proof {number}"

    def confirm_convolution(
        self, side: Side, a: Vector, b: Vector, outputs: range, c: Vector
    ) -> None:
        """Confirm by the next proof that c is these outputs of the convolution of a and b."""
        self.confirm_by(Fields(*self.next_proof()), side, a, b, outputs, c)

    def convolve(self, side: Side, a: Vector, b: Vector, size: int) -> Vector:
        """Return the first `size` outputs of a convolution that the claim itself does not state.

        The next proof states and proves them. If it is null, they are computed instead.
        """
        written, name = self.next_proof()
        if written is None:
            maxima = self.prover.compute(as_max_plus(side, a), as_max_plus(side, b), size)
            return as_max_plus(side, maxima)  # Negating twice restores the signs.
        proof = Fields(written, name)
        c = read_vector(proof.take("c", list), self.scale, MISSING[self.side])
        self.confirm_by(proof, side, a, b, range(size), c)
        return c

    def confirm_by(
        self,
        proof: Fields,
        side: Side,
        a: Vector,
        b: Vector,
        outputs: range,
        c: Vector,
        unclaimed: frozenset[int] = frozenset(),
    ) -> None:
        """Confirm by the given proof that c is these outputs of the convolution of a and b.

        Nothing is confirmed about the outputs that are `unclaimed`.
        """
        available = len(a) + len(b) - 1
        require(0 <= outputs.start < outputs.stop <= available, "the outputs are out of range")
        proof.require(len(c) == len(outputs), f"there should be {len(outputs)} outputs")
        convolution = Convolution(
            as_max_plus(side, a),
            as_max_plus(side, b),
            as_max_plus(side, c),
            outputs.start,
            unclaimed,
        )
        self.prover.prove(convolution, proof, self.scale)
        proof.close()

    def close(self) -> None:
        """Confirm that the operation has used every field, proof and expected input."""
        self.fields.close()
        require(self.proofs_taken == len(self.proofs), "a proof is left over")
        if self.expected_inputs is not None:
            require(
                len(self.expected_inputs) == len(self.inputs),
                "the certificate is about other vectors",
            )


def as_max_plus(side: Side, vector: Vector) -> Vector:
    """Negate a vector of a min-plus convolution, since min(u, v) = -max(-u, -v)."""
    return negated(vector) if side == "min" else vector


def negated(vector: Vector) -> Vector:
    """Negate the finite entries."""
    return [None if value is None else -value for value in vector]


def finite_entries(vector: Vector) -> list[int]:
    """Return the entries that are not missing."""
    return [value for value in vector if value is not None]


def greatest(vector: Vector) -> int:
    """Return the greatest finite entry, or 0 if there is none."""
    return max(finite_entries(vector), default=0)


def least(vector: Vector) -> int:
    """Return the least finite entry, or 0 if there is none."""
    return min(finite_entries(vector), default=0)


# ==================================================================================================
# 2. One convolution
#
# A pair of output k is (i, j) with i + j = k and both indices in range. It is finite if a[i] and
# b[j] both are. An output is right if no finite pair's sum exceeds it and, unless the output is
# missing, some pair's sum attains it. A witness is the index i of such a pair.
# ==================================================================================================


class Convolution(NamedTuple):
    """The claim that c[k - first] is the greatest finite a[i] + b[k - i], or None if none is.

    It says nothing about an output k that is `unclaimed`, and c holds None there. Only the
    convolutions of arrays have such outputs.
    """

    a: Vector
    b: Vector
    c: Vector
    first: int
    unclaimed: frozenset[int] = frozenset()


class Plane(NamedTuple):
    """Three vectors with no missing entries. Output k is z[k - first].

    The plane is bounded on a set of pairs if x[i] + y[j] is at most output i + j for each.
    """

    x: list[int]
    y: list[int]
    z: list[int]
    first: int

    def claimed(self, outputs: range) -> list[int]:
        """Return the entries of z for a range of outputs."""
        return self.z[outputs.start - self.first : outputs.stop - self.first]


class Step(NamedTuple):
    """One use of a rule. Its region is the pairs (i, k - i) with k in `outputs` and i in a run."""

    rule: str
    outputs: range
    runs: list[range]
    fields: Fields  # the rule's own parameters


class Prover(NamedTuple):
    """The two ways to settle a max-plus convolution: check its proof, or compute it."""

    prove: Callable[[Convolution, Fields, int], None]
    compute: Callable[[Vector, Vector, int], Vector]


def plain_prover() -> Prover:
    """Return this file's own prover."""
    # The pure Python `decimal` that stands in for `_decimal` never finishes an exact product.
    require(
        sys.modules.get("_decimal"),
        "this Python was built without its _decimal module; use one that has it",
        CANNOT_RUN,
    )
    return Prover(prove_convolution, compute_convolution)


@metered
def compute_convolution(a: Vector, b: Vector, size: int) -> Vector:
    """Return the first `size` outputs of the max-plus convolution, from its definition."""
    finite_a = [(i, value) for i, value in enumerate(a) if value is not None]
    finite_b = [(j, value) for j, value in enumerate(b) if value is not None]
    c: Vector = [None] * size
    for j, b_j in finite_b:
        for i, a_i in finite_a:
            k = i + j
            if k < size and (c[k] is None or a_i + b_j > c[k]):
                c[k] = a_i + b_j
    return c


def prove_convolution(convolution: Convolution, proof: Fields, scale: int) -> None:
    """Theorem R: no pair exceeds its output, and each finite output is attained."""
    without_witness = check_witnesses(convolution, proof)

    normalising = Fields(proof.take("normalise", dict), proof.name)
    slope = normalising.scaled_number("slope", scale)
    unit = normalising.scaled_number("unit", scale)
    swap = normalising.take("swap", bool)
    normalising.close()
    proof.require(unit > 0, "the unit is not positive")
    plane = normalise(convolution, slope, unit, proof)
    if swap:
        # Exchanging the two vectors leaves each output the same sums.
        plane = Plane(plane.y, plane.x, plane.z, plane.first)

    attained_by_products = bound_plane(plane, proof)
    for k in without_witness:
        if k not in attained_by_products:
            raise proof.refusal(f"nothing attains output {k}")


def check_witnesses(convolution: Convolution, proof: Fields) -> list[int]:
    """Confirm that each witness attains its output. Return the finite outputs that have none."""
    a, b, c, first, unclaimed = convolution
    claimed = [k for k in range(first, first + len(c)) if k not in unclaimed]
    witnesses = proof.take("witnesses", list)
    proof.require(len(witnesses) == len(claimed), f"there should be {len(claimed)} witnesses")
    without_witness = []
    for k, i in zip(claimed, witnesses, strict=True):
        output = c[k - first]
        if i is not None:
            is_pair = type(i) is int and 0 <= i < len(a) and 0 <= k - i < len(b)
            is_finite_pair = is_pair and a[i] is not None and b[k - i] is not None
            if not is_finite_pair or a[i] + b[k - i] != output:
                raise proof.refusal(f"the witness of output {k} does not attain it")
        elif output is not None:
            without_witness.append(k)
    return without_witness


@metered
def normalise(convolution: Convolution, slope: int, unit: int, proof: Fields) -> Plane:
    """Lemma R1: return a plane that is bounded exactly if no finite pair exceeds its output."""
    a = without_slope(convolution.a, slope, first=0)
    b = without_slope(convolution.b, slope, first=0)
    c = without_slope(convolution.c, slope, convolution.first)

    least_a = least(a)
    least_b = least(b)
    x = in_units(a, least_a, unit, proof)
    y = in_units(b, least_b, unit, proof)
    z = in_units(c, least_a + least_b, unit, proof)

    # Finite sums lie from 0 to greatest_sum. So a sum with a missing entry is at most -1, which
    # exceeds no output, and every finite sum exceeds a missing output.
    greatest_sum = greatest(x) + greatest(y)
    # No sum exceeds greatest_sum, so an unclaimed output asks nothing of its pairs.
    for k in convolution.unclaimed:
        z[k - convolution.first] = greatest_sum
    return Plane(
        x=filled(x, missing=-greatest_sum - 1),
        y=filled(y, missing=-greatest_sum - 1),
        z=filled(z, missing=-1),
        first=convolution.first,
    )


def without_slope(vector: Vector, slope: int, first: int) -> Vector:
    """Subtract `slope` times its index from each finite entry. The indices start at `first`."""
    return [None if value is None else value - slope * i for i, value in enumerate(vector, first)]


def in_units(vector: Vector, origin: int, unit: int, proof: Fields) -> Vector:
    """Return (entry - origin) / unit for each finite entry. It must be a whole number from 0 up."""
    for value in vector:
        if value is not None and (value < origin or (value - origin) % unit != 0):
            raise proof.refusal("a value is off the unit's grid")
    return [None if value is None else (value - origin) // unit for value in vector]


def filled(vector: Vector, missing: int) -> list[int]:
    """Put the number `missing` in place of each missing entry."""
    return [missing if value is None else value for value in vector]


def bound_plane(plane: Plane, proof: Fields) -> set[int]:
    """Lemma R8: the plane is bounded, if the steps cover every pair and each step holds.

    Return the outputs that a product has shown to be attained.
    """
    steps = [
        read_step(plane, Fields(written, f"{proof.name}, step {number}"))
        for number, written in enumerate(proof.take("steps", list))
    ]
    check_coverage(plane, steps, proof)
    return check_steps(plane, steps)


def read_step(plane: Plane, fields: Fields) -> Step:
    """Read a step's rule and its region, which must lie within the plane."""
    all_outputs = range(plane.first, plane.first + len(plane.z))
    all_indices = range(len(plane.x))
    outputs = read_range(fields.take("outputs", list), all_outputs, fields)
    runs = [read_range(run, all_indices, fields) for run in fields.take("indices", list)]
    rule = fields.take("rule", str)
    fields.require(rule in RULES, f"unknown rule {rule!a:.30}")
    return Step(rule, outputs, runs, fields)


@metered
def check_coverage(plane: Plane, steps: list[Step], proof: Fields) -> None:
    """Confirm that every pair of the plane is in the region of some step."""
    # Part p is the outputs from cuts[p] up to cuts[p + 1]. A step has all of a part or none of it.
    cuts = output_cuts(plane, steps)
    runs_of_part: list[list[tuple[int, int]]] = [[] for _ in pairwise(cuts)]
    for step in steps:
        runs = [(run.start, run.stop) for run in step.runs]
        for part in parts_of(step, cuts):
            runs_of_part[part] += runs

    for (start, stop), runs in zip(pairwise(cuts), runs_of_part, strict=True):
        # A pair of these outputs has max(0, start - len(y) + 1) <= i < min(stop, len(x)).
        uncovered = max(0, start - len(plane.y) + 1)
        for run_start, run_stop in sorted(runs):
            if run_start <= uncovered < run_stop:
                uncovered = run_stop
        proof.require(
            uncovered >= min(stop, len(plane.x)),
            f"no step covers index {uncovered} at outputs {start} to {stop - 1}",
        )


def output_cuts(plane: Plane, steps: list[Step]) -> list[int]:
    """Return, in order, the two ends of the plane's outputs and of every step's outputs."""
    cuts = {plane.first, plane.first + len(plane.z)}
    for step in steps:
        cuts.update((step.outputs.start, step.outputs.stop))
    return sorted(cuts)


def parts_of(step: Step, cuts: list[int]) -> range:
    """Return the numbers of the parts that make up a step's outputs."""
    return range(bisect_left(cuts, step.outputs.start), bisect_left(cuts, step.outputs.stop))


@metered
def check_steps(plane: Plane, steps: list[Step]) -> set[int]:
    """Confirm each step by its rule. Return the outputs that a product shows to be attained."""
    attained: set[int] = set()
    for step in steps:
        check_rule = RULES[step.rule]
        attained.update(check_rule(plane, step) or ())  # Only a product returns anything.
        step.fields.close()
    return attained


# ==================================================================================================
# 3. The rules
#
# Each of the five functions in the table `RULES` confirms that the plane is bounded on the region
# of one step.
# ==================================================================================================


def check_enumerate(plane: Plane, step: Step) -> None:
    """Lemma R2: compare every pair of the region with its output."""
    compare_all_pairs(plane, step, step.outputs)


def compare_all_pairs(plane: Plane, step: Step, outputs: Iterable[int]) -> None:
    """Confirm that no pair of the region exceeds one of the given outputs."""
    x, y, z, first = plane
    for k in outputs:
        for run in step.runs:
            # The index j = k - i is within y exactly if k - len(y) < i <= k.
            start = max(run.start, k - len(y) + 1)
            stop = min(run.stop, k + 1)
            if start < stop:
                partners = reversed(y[k - stop + 1 : k - start + 1])
                if max(map(add, x[start:stop], partners)) > z[k - first]:
                    raise step.fields.refusal(f"a pair exceeds output {k}")


class Block(NamedTuple):
    """Consecutive entries of x, and all the entries of y that they meet at a step's outputs."""

    x: list[int]
    y: list[int]
    first_i: int  # the index of x[0] in the plane
    first_j: int  # the index of y[0] in the plane


def blocks(plane: Plane, step: Step, size: int) -> Iterator[Block]:
    """Cut each run into blocks of at most `size` indices, and yield those that have pairs."""
    for run in step.runs:
        for first_i in range(run.start, run.stop, size):
            last_i = min(first_i + size, run.stop) - 1
            # j = k - i is least at the first output and last i, and greatest the other way round.
            first_j = max(0, step.outputs[0] - last_i)
            last_j = min(len(plane.y) - 1, step.outputs[-1] - first_i)
            if first_j <= last_j:
                x = plane.x[first_i : last_i + 1]
                y = plane.y[first_j : last_j + 1]
                yield Block(x, y, first_i, first_j)


def only_block(plane: Plane, step: Step) -> Block:
    """Return X and Y of Lemmas R5 and R14, which need exactly one run that has pairs."""
    whole_runs = list(blocks(plane, step, size=len(plane.x)))
    step.fields.require(len(whole_runs) == 1, "this rule needs one run with pairs")
    return whole_runs[0]


def tilted(values: list[int], first: int, rise: int, q: int) -> Iterable[int]:
    """Return q (value - s index) for each value, with s = rise / q and indices from `first` on."""
    multiples = values if q == 1 else [q * value for value in values]
    return map(sub, multiples, count(rise * first, rise))


def check_bound(plane: Plane, step: Step) -> None:
    """Lemma R3: one inequality rules out all the pairs of a block."""
    size = step.fields.take("block", int)
    step.fields.require(size >= 1, "the block is empty")
    rise, q = step.fields.number("slope").as_integer_ratio()

    # With the slope s, each block needs max(x[i] - s i) + max(y[j] - s j) < min(z[k] + 1 - s k).
    # Both sides are multiplied by the denominator q of s, which leaves only integers.
    right_side = min(tilted(plane.claimed(step.outputs), step.outputs.start, rise, q)) + q
    for block in blocks(plane, step, size):
        highest_x = max(tilted(block.x, block.first_i, rise, q))
        highest_y = max(tilted(block.y, block.first_j, rise, q))
        if highest_x + highest_y >= right_side:
            raise step.fields.refusal(f"the bound fails for the block from index {block.first_i}")


class Line(NamedTuple):
    """The line h(k) = (height + rise k) / q over the outputs k, with q > 0."""

    height: int
    rise: int
    q: int


def check_window(plane: Plane, step: Step) -> None:
    """Lemma R4: compare the pairs that reach a line, and all pairs of the outputs far below it."""
    slope = step.fields.number("slope")
    floor = step.fields.number("floor")
    # h(k) = floor + slope (k - the first output), written over a common denominator.
    q = math.lcm(slope.denominator, floor.denominator)
    rise = int(q * slope)
    line = Line(int(q * floor) - rise * step.outputs.start, rise, q)

    compare_low_outputs(plane, step, outputs_below(plane, step, line))
    # Any size of block is sound. With this one, most pairs of a block are in the region.
    for block in blocks(plane, step, size=len(step.outputs)):
        partners, starts = pairs_reaching(block, line)
        compare_listed_pairs(plane, step, block, partners, starts)


def outputs_below(plane: Plane, step: Step, line: Line) -> list[int]:
    """Return the outputs with z[k] + 1 < h(k). A pair under the line can exceed no other."""
    heights = tilted(plane.claimed(step.outputs), step.outputs.start, line.rise, line.q)
    # Multiplied by q, the inequality reads (q z[k] - rise k) + q < line.height.
    return [
        k for k, height in enumerate(heights, step.outputs.start) if height + line.q < line.height
    ]


@metered
def compare_low_outputs(plane: Plane, step: Step, outputs: list[int]) -> None:
    """Part 2 of Lemma R4: compare all the pairs of the outputs that are below the line."""
    compare_all_pairs(plane, step, outputs)


def pairs_reaching(block: Block, line: Line) -> tuple[list[int], list[int]]:
    """List a block's pairs with x[i] + y[j] >= h(i + j), without looking at the others.

    Return `partners` and `starts`: entry r of the block's x reaches the line with exactly the
    indices j in partners[starts[r]:].
    """
    # Multiplied by q, the inequality reads (q y[j] - rise j) >= line.height - (q x[i] - rise i).
    # Call its left side the offer of j, and its right side the need of i.
    offers = tilted(block.y, block.first_j, line.rise, line.q)
    needs = [line.height - height for height in tilted(block.x, block.first_i, line.rise, line.q)]

    least_need = min(needs)
    useful = [(offer, j) for j, offer in enumerate(offers, block.first_j) if offer >= least_need]
    useful.sort()
    sorted_offers = [offer for offer, _ in useful]
    partners = [j for _, j in useful]
    starts = [bisect_left(sorted_offers, need) for need in needs]
    return partners, starts


@metered
def compare_listed_pairs(
    plane: Plane, step: Step, block: Block, partners: list[int], starts: list[int]
) -> None:
    """Part 1 of Lemma R4: compare the pairs from `pairs_reaching` that are in the region."""
    _, y, z, first = plane
    first_output = step.outputs[0]
    last_output = step.outputs[-1]
    for i, x_i, start in zip(count(block.first_i), block.x, starts):
        for j in partners[start:]:
            k = i + j
            if first_output <= k <= last_output and x_i + y[j] > z[k - first]:
                raise step.fields.refusal(f"index {i} exceeds output {k}")


class Kept(NamedTuple):
    """The entries that a product keeps, each less the least on its side, with None for the rest.

    At an output, F(t) is the sum of t^(x[i] + y[j]) over the pairs of kept entries.
    """

    x: Vector
    y: Vector
    lowered_by: int  # λ of Lemma R5: how much each sum has been lowered
    first_output: int  # the output at which x[0] and y[0] meet
    greatest_sum: int  # R of Lemma R7: no kept pair has a greater sum
    most_terms: int  # N of Lemma R5: no output has more kept pairs


def check_product(plane: Plane, step: Step) -> list[int]:
    """Lemmas R5 and R6: run the paper's algorithm on the entries that can reach a floor.

    Return the outputs that some pair is shown to reach.
    """
    floor = step.fields.number("floor")
    # With a floor of at least 0 no missing entry is kept, so a kept pair is a finite one.
    step.fields.require(
        floor.denominator == 1 and floor >= 0, "the floor is not a whole number of at least 0"
    )
    kept = keep_entries(only_block(plane, step), floor.numerator)
    # A pair that is not kept has a sum under the floor, so Lemma R4 applies with a level line.
    level_line = Line(height=floor.numerator, rise=0, q=1)
    compare_low_outputs(plane, step, outputs_below(plane, step, level_line))
    if step.fields.has("alpha"):
        return check_algorithm_2(plane, step, kept)
    return check_algorithm_1(plane, step, kept)


def keep_entries(block: Block, floor: int) -> Kept:
    """Keep each entry that reaches the floor when the other side's greatest is added to it."""
    x = at_least(block.x, floor - max(block.y))
    y = at_least(block.y, floor - max(block.x))
    least_x = least(x)
    least_y = least(y)
    x = shifted(x, -least_x)
    y = shifted(y, -least_y)
    # Each kept entry is in at most one pair of an output.
    most_terms = min(len(finite_entries(x)), len(finite_entries(y)))
    return Kept(
        x,
        y,
        lowered_by=least_x + least_y,
        first_output=block.first_i + block.first_j,
        greatest_sum=greatest(x) + greatest(y),
        most_terms=max(1, most_terms),
    )


def at_least(values: list[int], threshold: int) -> Vector:
    """Put None in place of each value under the threshold."""
    return [value if value >= threshold else None for value in values]


def shifted(vector: Vector, amount: int) -> Vector:
    """Add an amount to each finite entry."""
    return [None if value is None else value + amount for value in vector]


def claimed_exponents(plane: Plane, step: Step, kept: Kept) -> Iterator[tuple[int, int]]:
    """Yield each output k of the step, with e = z[k] - λ: what it claims of the kept pairs."""
    for k, output in zip(step.outputs, plane.claimed(step.outputs), strict=True):
        yield k, output - kept.lowered_by


def check_algorithm_1(plane: Plane, step: Step, kept: Kept) -> list[int]:
    """Lemma R5: with t > N, the greatest kept sum is log F(t) / log t, rounded down."""
    margin = Margin(step.fields)
    t = read_t_above_n(step.fields, kept.most_terms)
    # F(t) and t^e carry the same factor, which clears t's denominator and cancels in their ratio.
    sums = power_sums(kept, t)
    power = scaled_powers(t, kept.greatest_sum)

    reached = []
    worst_ratio = Decimal(1)
    for k, e in claimed_exponents(plane, step, kept):
        # With no kept pair, or with e above every kept sum, there is nothing to bound.
        if k not in sums or e > kept.greatest_sum:
            continue
        # Every kept sum is at least 0, so it would exceed a negative e.
        if e < 0:
            raise step.fields.refusal(f"output {k} is out of the product's range")
        # Part 1: if F(t) / t^e < t, no kept pair exceeds the output.
        if not is_ratio_below(sums[k], power(e), t):
            raise step.fields.refusal(f"the product does not round to output {k}")
        # Part 2: if F(t) >= t^e, some kept pair reaches the output.
        if sums[k] >= power(e):
            reached.append(k)
        worst_ratio = max(worst_ratio, margin.up.divide(sums[k], power(e)))
    # Part 5: the margin at an output is 1 - log(F(t) / t^e) / log t.
    margin.confirm_logarithm(worst_ratio, base=t)
    return reached


def check_algorithm_2(plane: Plane, step: Step, kept: Kept) -> list[int]:
    """Lemma R6: the greatest kept sum is log(F(αt) / F(t)) / log α, rounded up."""
    margin = Margin(step.fields)
    t, alpha_t = read_two_points(step.fields, kept.most_terms)
    alpha = alpha_t / t
    # At each point, F and the power carry the same factor, which cancels in the ratio below.
    sums_at_t = power_sums(kept, t)
    sums_at_alpha_t = power_sums(kept, alpha_t)
    power_of_t = scaled_powers(t, kept.greatest_sum)
    power_of_alpha_t = scaled_powers(alpha_t, kept.greatest_sum)

    reached = []
    worst_ratio = Decimal(1)
    for k, e in claimed_exponents(plane, step, kept):
        if k not in sums_at_t:
            continue
        if not 0 <= e <= kept.greatest_sum:
            raise step.fields.refusal(f"output {k} is out of the product's range")
        # The ratio r = α^e F(t) / F(αt) is (αt)^e F(t) over t^e F(αt).
        numerator = EXACT.multiply(power_of_alpha_t(e), sums_at_t[k])
        denominator = EXACT.multiply(power_of_t(e), sums_at_alpha_t[k])
        # If 1 <= r < α, the greatest kept sum is e.
        if numerator < denominator or not is_ratio_below(numerator, denominator, alpha):
            raise step.fields.refusal(f"the product does not round to output {k}")
        reached.append(k)
        worst_ratio = max(worst_ratio, margin.up.divide(numerator, denominator))
    # The margin at an output is 1 - log r / log α.
    margin.confirm_logarithm(worst_ratio, base=alpha)
    return reached


def is_ratio_below(numerator: Decimal, denominator: Decimal, limit: Fraction) -> bool:
    """Decide exactly whether numerator / denominator < limit, for a positive denominator."""
    left_side = EXACT.multiply(numerator, limit.denominator)
    right_side = EXACT.multiply(denominator, limit.numerator)
    return left_side < right_side


def scaled_powers(t: Fraction, top: int) -> Callable[[int], Decimal]:
    """For t = p / q, return the function e -> q^top t^e. It is whole for e from 0 to `top`."""

    @cache
    def power(e: int) -> Decimal:
        return EXACT.multiply(EXACT.power(t.numerator, e), EXACT.power(t.denominator, top - e))

    return power


@metered
def power_sums(kept: Kept, t: Fraction) -> dict[int, Decimal]:
    """Lemma R7: for t = p / q, return q^R F(t) at each output that has kept pairs.

    These are the coefficients of a product of two polynomials. Each polynomial is written as one
    long numeral, with a slot of digits for each coefficient, and the numerals are multiplied once.
    `Decimal` does that in nearly linear time, which `int` does not.
    """
    width = slot_width(kept, t)
    product = EXACT.multiply(numeral(kept.x, t, width), numeral(kept.y, t, width))
    slots = len(kept.x) + len(kept.y) - 1
    digits = str(product).zfill(slots * width)

    sums = {}
    for slot in range(slots):
        coefficient = Decimal(digits[slot * width : (slot + 1) * width])
        # Every kept pair adds a positive term.
        if coefficient > 0:
            sums[kept.first_output + slot] = coefficient
    return sums


def slot_width(kept: Kept, t: Fraction) -> int:
    """Return a number of digits that holds any coefficient, so that no slot carries to the next."""
    # A coefficient has at most len(x) terms p^g q^(R - g). Each is at most p^R, since q < p.
    # If p^64 has d digits then p < 10^(d / 64), and so p^R < 10^(R d // 64 + 1).
    digits_of_64th_power = EXACT.power(t.numerator, 64).adjusted() + 1
    digits_of_a_term = kept.greatest_sum * digits_of_64th_power // 64 + 1
    digits_of_the_count = len(str(len(kept.x)))
    return digits_of_a_term + digits_of_the_count


def numeral(exponents: Vector, t: Fraction, width: int) -> Decimal:
    """Write the scaled power of t for each entry in a slot of `width` digits, and 0 for None."""
    power = scaled_powers(t, top=greatest(exponents))
    slot_of: dict[int | None, str] = {None: "0" * width}
    for e in set(finite_entries(exponents)):
        slot_of[e] = str(power(e)).zfill(width)
    return Decimal("".join(slot_of[e] for e in exponents))


def check_twist(plane: Plane, step: Step) -> None:
    """Lemma R14: multiply every index by a number modulo another, and bound the new plane."""
    multiplier = step.fields.take("multiplier", int)
    modulus = step.fields.take("modulus", int)
    block = only_block(plane, step)
    # These two conditions give different entries of a vector different places.
    step.fields.require(
        modulus >= max(len(block.x), len(block.y), len(step.outputs)), "the modulus is too small"
    )
    step.fields.require(
        0 < multiplier <= modulus and math.gcd(multiplier, modulus) == 1,
        "the multiplier is not a unit",
    )

    # The lemma allows anything in the other places. These fillers make them easy to bound.
    greatest_sum = max(plane.x) + max(plane.y)
    x = renumbered(block.x, 0, multiplier, modulus, filler=-greatest_sum - 1)
    y = renumbered(block.y, 0, multiplier, modulus, filler=-greatest_sum - 1)
    # The block's x and y are now numbered from 0, so the outputs move down to keep i + j = k.
    first_k = step.outputs.start - block.first_i - block.first_j
    z = renumbered(plane.claimed(step.outputs), first_k, multiplier, modulus, filler=greatest_sum)

    # With y written twice, output modulus + k has all the pairs with i + j = k modulo the modulus.
    # What the inner steps attain may involve a filler, so it is not passed on.
    bound_plane(Plane(x, y + y, z, first=modulus), step.fields)


@metered
def renumbered(
    values: list[int], first: int, multiplier: int, modulus: int, filler: int
) -> list[int]:
    """Put the value with index i, counted from `first`, in place (multiplier i) mod `modulus`."""
    places = [filler] * modulus
    for index, value in enumerate(values, first):
        places[multiplier * index % modulus] = value
    return places


RULES: dict[str, Callable[[Plane, Step], list[int] | None]] = {
    "enumerate": check_enumerate,
    "bound": check_bound,
    "window": check_window,
    "product": check_product,
    "twist": check_twist,
}


# ==================================================================================================
# 4. Rounding
#
# The paper's estimates round to a maximum of N integers once t meets a bound. The margin is how far
# an estimate is from rounding to another integer. A certificate records the theorem, the bound
# and the margin for its readers, so all three are confirmed, even where soundness needs less.
# ==================================================================================================

THEOREMS = {
    "lse": "Theorem 3.1",
    "ratio": "Theorem 3.3, sharpened",
    "difference": "Theorem 3.6, sharpened",
    "pnorm": "Theorem 3.7",
    "cauchy": "Remark 2.5",
}


def arithmetic(digits: int, rounding: str, traps: list[Any]) -> Context:
    """Return a `decimal` context that takes nothing from that module's global defaults."""
    return Context(digits, rounding, decimal.MIN_EMIN, decimal.MAX_EMAX, 1, 0, [], traps)


# An operation in this context raises an error rather than round.
EXACT = arithmetic(decimal.MAX_PREC, decimal.ROUND_DOWN, traps=[decimal.Inexact])


def read_t_above_n(fields: Fields, terms: int) -> Fraction:
    """Return t, having confirmed the bound of Algorithm 1 for N = `terms` >= 1 (Lemma B1)."""
    t = fields.parameter("t")
    fields.require(t > terms, f"t is not above N = {terms}")
    fields.match("bound", f"t > N: {t} > {terms}")
    fields.match("theorem", THEOREMS["lse"])
    return t


def read_two_points(fields: Fields, terms: int) -> tuple[Fraction, Fraction]:
    """Return the two points of Algorithm 2, the smaller first, having confirmed its bound."""
    t = fields.parameter("t")
    alpha = fields.parameter("alpha")
    fields.require(alpha != 1, "the base of the logarithm is not above 1")
    # Exchanging the two points leaves the estimate as it is (Lemma B4).
    smaller, larger = sorted([t, alpha * t])
    confirm_square_bound(fields, smaller, terms)
    fields.match("theorem", THEOREMS["difference"])
    return smaller, larger


def confirm_square_bound(fields: Fields, t: Fraction, terms: int) -> None:
    """Confirm the bound of Lemma B3 for N = `terms`, and that it is the one recorded."""
    fields.require(t >= 2 and t * t > terms - 1, f"t is too small for N = {terms}")
    fields.match("bound", f"t >= 2 and t^2 > N - 1: {t} >= 2 and ({t})^2 > {terms - 1}")


class Margin:
    """A recorded margin m, with arithmetic that is precise enough to confirm it.

    Every operation of `up` rounds up, and every one of `down` rounds down. The smaller side of an
    inequality is computed with `up` and the larger with `down`, so rounding cannot make it hold.
    That is so even when a result overflows or underflows.
    """

    def __init__(self, fields: Fields, extra_digits: int = 0) -> None:
        """Take the field `margin`."""
        self.fields = fields
        text = fields.take("margin", str)
        fields.require(
            re.fullmatch(r"0\.0{0,900}[1-9][0-9]{0,90}", text), "the margin is not between 0 and 1"
        )
        self.value = Fraction(Decimal(text))
        # Too few digits could only refuse a true margin.
        digits = 62 + extra_digits + fields.written_length("margin", "t", "alpha", "p")
        self.up = arithmetic(digits, decimal.ROUND_CEILING, traps=[])
        self.down = arithmetic(digits, decimal.ROUND_FLOOR, traps=[])

    def confirm_at_most(self, upper_bound: Decimal, limit: Fraction) -> None:
        """Confirm an inequality that implies the margin, given a bound on its smaller side."""
        self.fields.require(
            upper_bound <= rounded(limit, self.down), "the margin is less than recorded"
        )

    @metered
    def confirm_logarithm(self, ratio: Decimal, base: Fraction) -> None:
        """Confirm that log(ratio) / log(base) <= 1 - m, for ratio >= 1 and base > 1."""
        # `ln` rounds to nearest in any context, so one more unit in the last place makes a bound.
        log_ratio = self.up.next_plus(self.up.ln(ratio))
        # The divisor stays positive. If t and alpha are written with d digits in all, then
        # base - 1 > 10^-d, and the precision is over d digits.
        log_base = self.down.next_minus(self.down.ln(rounded(base, self.down)))
        self.confirm_at_most(self.up.divide(log_ratio, log_base), 1 - self.value)


def rounded(value: Fraction, way: Context) -> Decimal:
    """Round a fraction in the direction of `way`."""
    return way.divide(value.numerator, value.denominator)


@metered
def rounded_term(factor: int, base: Fraction, exponent: int, way: Context) -> Decimal:
    """Bound factor * base^exponent in the direction of `way`. None of the three is negative."""
    rounded_base = rounded(base, way)
    power = Decimal(1)
    for bit in f"{exponent:b}":
        power = way.multiply(power, power)
        if bit == "1":
            power = way.multiply(power, rounded_base)
    return way.multiply(factor, power)


def rounded_sum(terms: Iterable[Decimal], way: Context) -> Decimal:
    """Bound a sum in the direction of `way`."""
    total = Decimal(0)
    for term in terms:
        total = way.add(total, term)
    return total


# ==================================================================================================
# 5. The reductions
#
# Each function named in `OPERATIONS` takes its inputs and results from the claim, confirms the
# results through convolutions, and returns what it has proved, with any assumptions, in words.
# ==================================================================================================


# --- Vectors and series ---------------------------------------------------------------------------


def check_convolution(claim: Claim) -> str:
    """c is consecutive outputs of the convolution of a and b."""
    a = claim.input("a")
    b = claim.input("b")
    c = claim.result("c")
    first = claim.fields.take("first", int)
    claim.confirm_convolution(claim.side, a, b, range(first, first + len(c)), c)
    return f"{len(c)} outputs from index {first}"


def check_enclosure(claim: Claim) -> str:
    """Lemma R9: each output of the convolution of a and b lies between `lower` and `upper`."""
    a = claim.input("a")
    b = claim.input("b")
    lower = claim.result("lower")
    upper = claim.result("upper")
    first = claim.fields.take("first", int)
    grid = claim.fields.scaled_number("grid", claim.scale)
    tolerance = claim.fields.number("tolerance")

    # Rounding both entries of a pair down to the grid lowers their sum by less than 2 * grid.
    require(0 < 2 * grid <= tolerance * claim.scale, "the grid does not fit the tolerance")
    require(upper == shifted(lower, 2 * grid), "upper is not two steps up")
    outputs = range(first, first + len(lower))
    claim.confirm_convolution(claim.side, on_grid(a, grid), on_grid(b, grid), outputs, lower)
    return f"to within {claim.fields.written['tolerance']}, {len(lower)} outputs from index {first}"


@metered
def on_grid(vector: Vector, grid: int) -> Vector:
    """Round each finite entry down to a multiple of `grid`."""
    return [None if value is None else value - value % grid for value in vector]


def check_subsums(claim: Claim) -> str:
    """Lemma R10: c[k - 1] is the best sum of k consecutive entries of the series."""
    series = claim.finite_input("series")
    c = claim.result("c")
    n = len(series)
    confirm_best_sums(claim, series, range(1, n + 1), c)
    return f"for every length from 1 to {n}"


def confirm_best_sums(claim: Claim, series: list[int], lengths: range, c: Vector) -> None:
    """Part 1 of Lemma R10: confirm that c has the best sum of each of these lengths."""
    # The k entries from index i on add up to prefix[i + k] - prefix[i] = a[i] + b[n - k - i].
    # That is a pair of output n - k, so the outputs are c reversed.
    n = len(series)
    prefix = list(accumulate(series, initial=0))
    a = [-prefix[i] for i in range(n)]
    b = [prefix[n - j] for j in range(n)]
    outputs = range(n - lengths[-1], n - lengths[0] + 1)
    claim.confirm_convolution(claim.side, a, b, outputs, c[::-1])


def check_window_sums(claim: Claim) -> str:
    """Part 2 of Lemma R10: c[r] is the best sum of shortest + r entries of a series with gaps."""
    series = claim.input("series")
    gaps = claim.fields.take("gaps", str)
    shortest = claim.fields.take("shortest", int)
    c = claim.result("c")
    longest = shortest + len(c) - 1
    require(gaps in ("avoid", "zero"), "gaps is neither avoid nor zero")
    require(1 <= shortest <= longest <= len(series), "the lengths do not fit the series")

    if gaps == "zero":
        filler = 0
        longest_window = len(series)
        treatment = "with each gap counted as 0"
    else:
        # The finite entries of two windows differ in sum by less than the penalty. So a window
        # that has a gap loses to every window that has none.
        penalty = 1 + sum(abs(value) for value in finite_entries(series))
        filler = -penalty if claim.side == "max" else penalty
        longest_window = longest_run_without_gap(series)
        treatment = "over the windows that have no gap"

    lengths = range(shortest, min(longest, longest_window) + 1)
    require(not finite_entries(c[len(lengths) :]), "a length that has no window has a sum")
    if lengths:
        confirm_best_sums(claim, filled(series, filler), lengths, c[: len(lengths)])
    gap_count = series.count(None)
    return f"for every length from {shortest} to {longest}, {treatment} (gaps: {gap_count})"


def longest_run_without_gap(series: Vector) -> int:
    """Return the greatest number of consecutive entries of which none is missing."""
    gaps = [index for index, value in enumerate(series) if value is None]
    return max(after - before - 1 for before, after in pairwise([-1, *gaps, len(series)]))


def check_many(claim: Claim) -> str:
    """Part 1 of Lemma R11: c is the start of the convolution of all the vectors."""
    c = claim.result("c")
    first = claim.fields.take("first", int)
    require(first == 0 and c, "c is not the start of the convolution of the vectors")
    written_vectors = claim.fields.take("vectors", list)
    require(written_vectors, "an input is not a vector")

    # An entry at index len(c) or beyond is in no pair of the first len(c) outputs.
    total = read_one_of_many(claim, written_vectors[0], len(c))[: len(c)]
    for written in written_vectors[1:]:
        vector = read_one_of_many(claim, written, len(c))
        size = min(len(c), len(total) + len(vector) - 1)
        total = claim.convolve(claim.side, total, vector, size)
    require(total == c, "c is not the start of the convolution of the vectors")
    return f"{len(c)} outputs from index 0"


def read_one_of_many(claim: Claim, written: Any, needed: int) -> Vector:
    """Read the next input. If it is sparse, return no more than its first `needed` entries."""
    if type(written) is not dict:
        return claim.read_input(written)
    claim.require_version(2, "a sparse vector")
    length, indices, values = read_sparse_vector(written, claim.scale)
    claim.note_input(written)

    vector: Vector = [None] * min(length, needed)
    for index, value in zip(indices, values, strict=True):
        if index < needed:
            vector[index] = value
    return vector


# --- Sampled curves -------------------------------------------------------------------------------


def check_closure(claim: Claim) -> str:
    """Part 2 of Lemma R11: c is the sub-additive closure of the curve."""
    curve = claim.input("curve")
    c = claim.result("c")
    require(curve[0] is None or curve[0] >= 0, "the curve starts below 0")

    # Each squaring takes a proof, so the loop ends.
    closure = [0, *curve[1:]]
    while True:
        square = claim.convolve("min", closure, closure, len(closure))
        if square == closure:
            break
        closure = square
    require(closure == c, "c is not the closure")
    return "at the times sampled"


def check_deconvolution(claim: Claim) -> str:
    """Part 1 of Lemma R12: c[k] is the greatest f[k + u] - g[u] that the samples cover."""
    f = claim.finite_input("f")
    g = claim.input("g")
    c = read_vector(claim.fields.take("c", list), claim.scale, missing=None)

    # The curves write a missing entry as +inf, but this convolution is a max-plus one.
    # Entry j of g reversed is g[u] with u = len(g) - 1 - j, so f[k + u] meets it at this output.
    first = len(g) - 1
    claim.confirm_convolution("max", f, negated(g[::-1]), range(first, first + len(f)), c)
    return "over the pairs that the samples cover, so that later samples could raise an output"


def read_service(claim: Claim, key: str, arrivals: list[int]) -> Vector:
    """Take a service curve, which is finite at time 0 and lasts as long as the arrivals."""
    service = claim.input(key)
    require(len(service) >= len(arrivals) and service[0] is not None, "a curve is unfit")
    return service


def check_output_bounds(claim: Claim) -> str:
    """`lower` and `upper` are the min-plus convolutions of the arrivals with two services."""
    arrivals = claim.finite_input("arrivals")
    min_service = read_service(claim, "min_service", arrivals)
    max_service = read_service(claim, "max_service", arrivals)
    times = range(len(arrivals))
    claim.confirm_convolution("min", arrivals, min_service, times, claim.result("lower"))
    claim.confirm_convolution("min", arrivals, max_service, times, claim.result("upper"))
    return "the min-plus convolutions of the arrivals with each service, at the times sampled"


def least_served(claim: Claim, arrivals: list[int], service: Vector, size: int) -> list[int]:
    """Return S of Lemma R12, part 2: the least amount served by each of the first `size` times.

    It is finite, because the arrivals and service[0] are.
    """
    # The server is empty before time 0, so an amount at time 0 has still to be served.
    from_empty = continued(arrivals, size)
    from_empty[0] = min(from_empty[0], 0)
    return claim.convolve("min", from_empty, continued(service, size), size)


def continued(curve: Vector, size: int) -> Vector:
    """Cut a curve to `size` samples, or repeat its last sample until it has as many."""
    return curve[:size] + [curve[-1]] * max(0, size - len(curve))


def check_backlog(claim: Claim) -> str:
    """Part 2 of Lemma R12: `value` is the greatest backlog, and `time` the first that has it."""
    arrivals = claim.finite_input("arrivals")
    service = read_service(claim, "service", arrivals)
    served = least_served(claim, arrivals, service, len(arrivals))

    backlogs = [max(0, arrived - left) for arrived, left in zip(arrivals, served, strict=True)]
    value = claim.fields.scaled_number("value", claim.scale)
    require(value == max(backlogs), "the backlog is not the recorded value")
    time = backlogs.index(value)
    claim.fields.match("time", time)
    return (
        f"{claim.fields.written['value']} at time {time}, the greatest at the times sampled, "
        "assuming that the server gives at least this service"
    )


def check_delay(claim: Claim) -> str:
    """Part 2 of Lemma R12: `value` is the longest wait, and `time` the first that has it."""
    arrivals = claim.finite_input("arrivals")
    service = read_service(claim, "service", arrivals)
    served = least_served(claim, arrivals, service, len(arrivals) + len(service) - 1)

    waits = waiting_times(arrivals, served)
    if None in waits:
        # The file says "inf", but all that is proved is that these samples give no bound.
        time = waits.index(None)
        claim.fields.match("value", "inf")
        claim.fields.match("time", time)
        return (
            "not determined: the samples end before the service catches up with "
            f"the arrivals at time {time}"
        )
    longest = max(waits)
    time = waits.index(longest)
    claim.fields.match("value", str(longest))
    claim.fields.match("time", time)
    return (
        f"{longest} at time {time}, the longest in whole steps for the arrivals sampled, "
        "assuming that the server gives at least this service "
        "and that neither curve later falls below its last sample"
    )


def waiting_times(arrivals: list[int], served: list[int]) -> Vector:
    """Return for each k the least d >= 0 with served[k + d] >= arrivals[k], or None if none is."""
    waits: Vector = [None] * len(arrivals)
    # A record is a time t >= now with served[t] above every served[s] for now <= s < t.
    # The first time that reaches any amount is a record. The list has the latest record first, so
    # its amounts decrease.
    records: list[int] = []
    for now in reversed(range(len(served))):
        while records and served[records[-1]] <= served[now]:
            records.pop()
        records.append(now)
        if now < len(arrivals):
            # Count the records that reach the amount. The last of those is the earliest in time.
            # `bisect` needs increasing keys, so the amounts are negated.
            high_enough = bisect_right(records, -arrivals[now], key=lambda time: -served[time])
            if high_enough > 0:
                waits[now] = records[high_enough - 1] - now
    return waits


# --- Arrays ---------------------------------------------------------------------------------------


class Array(NamedTuple):
    """An array's entries, listed with the last axis varying fastest."""

    shape: list[int]
    entries: Vector


class Axis(NamedTuple):
    """One axis of Lemma A1."""

    a: range  # the coordinates of the extended a that can reach a claimed output
    b: range  # the same for b
    c: range  # the claimed coordinates, counted from a.start + b.start
    pitch: int  # P of the lemma: the room that the axis is given in the long vectors


def check_arrays(claim: Claim) -> str:
    """Lemma A1: c is a block of the convolution of two arrays, the first extended by a border."""
    a = claim.array_input("a")
    b = claim.array_input("b")
    c = claim.array_of("c", claim.fields.take("c", list))
    first = claim.fields.integers("first")
    require(
        len(a.shape) == len(b.shape) == len(c.shape) == len(first), "the numbers of axes differ"
    )

    border = claim.fields.take("border", str)
    require(border in BORDERS, f"unknown border {border!a:.30}")
    fill = None
    if border == "constant":
        fills = claim.finite_input("fill")
        require(len(fills) == 1, "fill is not one entry")
        fill = fills[0]

    axes = [
        kept_axis(n, m, size, start, border)
        for n, m, size, start in zip(a.shape, b.shape, c.shape, first, strict=True)
    ]
    long_a, long_b, claimed = lay_out(axes, a, b, border, fill)
    # The outputs that lie between the rows of c mix different rows of a and b. None is claimed.
    outputs = range(claimed[0], claimed[-1] + 1)
    long_c = spread(c.entries, [k - outputs.start for k in claimed])
    unclaimed = frozenset(outputs).difference(claimed)
    proof = Fields(*claim.next_proof())
    claim.confirm_by(proof, claim.side, long_a, long_b, outputs, long_c, unclaimed)
    return (
        f"as arrays of shapes {a.shape} and {b.shape} with the border {border}, "
        f"outputs of shape {c.shape} from position {first}"
    )


def kept_axis(n: int, m: int, size: int, first: int, border: str) -> Axis:
    """Describe an axis on which a has length n, b has m, and `size` outputs start at `first`."""
    stop = first + size
    require(first >= 0 and stop <= n + m - 1, "the outputs are out of range on an axis")
    # A pair has first <= i + j < stop and 0 <= j < m. With no border it has 0 <= i < n too.
    kept_a = range(first - m + 1, stop)
    kept_b = range(m)
    if border == "none":
        kept_a = range(max(0, first - m + 1), min(n, stop))
        kept_b = range(max(0, first - n + 1), min(m, stop))
    shift = kept_a.start + kept_b.start
    outputs = range(first - shift, stop - shift)

    # Counted from the starts, i + j - k lies strictly between -outputs.stop and
    # sums - outputs.start. So it is a multiple of the pitch only if it is 0.
    sums = len(kept_a) + len(kept_b) - 1
    return Axis(kept_a, kept_b, outputs, pitch=max(outputs.stop, sums - outputs.start))


@metered
def lay_out(
    axes: list[Axis], a: Array, b: Array, border: str, fill: int | None
) -> tuple[Vector, Vector, list[int]]:
    """Return the vectors A and B of Lemma A1, and the outputs of their convolution that are c."""
    pitches = [axis.pitch for axis in axes]
    # On each axis, the coordinate of a that stands at each kept coordinate, or None for the fill.
    a_sources: list[Sequence[int | None]] = [
        [BORDERS[border](p, n) for p in axis.a] for axis, n in zip(axes, a.shape, strict=True)
    ]
    a_block = [fill if i is None else a.entries[i] for i in flat_indices(a_sources, a.shape)]
    b_block = [b.entries[j] for j in flat_indices([axis.b for axis in axes], b.shape)]

    # The place L(p) of the lemma is the index of p in an array whose lengths are the pitches.
    a_places = flat_indices([range(len(axis.a)) for axis in axes], pitches)
    b_places = flat_indices([range(len(axis.b)) for axis in axes], pitches)
    claimed = flat_indices([axis.c for axis in axes], pitches)
    return spread(a_block, a_places), spread(b_block, b_places), claimed


def flat_indices(coordinates: list[Sequence[int | None]], lengths: list[int]) -> list[Any]:
    """List the index, in an array of these lengths, of each choice of one coordinate on each axis.

    The last axis varies fastest. The index is None if a coordinate is.
    """
    indices: list[Any] = [0]
    for choices, length in zip(coordinates, lengths, strict=True):
        indices = [
            None if index is None or p is None else index * length + p
            for index in indices
            for p in choices
        ]
    return indices


def spread(entries: Vector, places: list[int]) -> Vector:
    """Return a vector with the entries at these increasing places, and missing ones between."""
    vector: Vector = [None] * (places[-1] + 1)
    for place, entry in zip(places, entries, strict=True):
        vector[place] = entry
    return vector


def inside_only(p: int, n: int) -> int | None:
    """Keep a coordinate that is within an axis of length n, and give None for any other."""
    return p if 0 <= p < n else None


def reflected(p: int, n: int) -> int:
    """Continue an axis as ... 1 0 | 0 1 ... n-1 | n-1 n-2 ..."""
    phase = p % (2 * n)
    return min(phase, 2 * n - 1 - phase)


def mirrored(p: int, n: int) -> int:
    """Continue an axis as ... 2 1 | 0 1 ... n-1 | n-2 n-3 ..., or by its only entry."""
    period = max(2 * n - 2, 1)
    return min(p % period, period - p % period)


# For each border, the coordinate of a that stands at p on an axis of length n.
BORDERS: dict[str, Callable[[int, int], int | None]] = {
    "none": inside_only,
    "constant": inside_only,
    "nearest": lambda p, n: min(max(p, 0), n - 1),
    "wrap": lambda p, n: p % n,
    "reflect": reflected,
    "mirror": mirrored,
}


# ==================================================================================================
# 6. A single maximum
#
# The maximum M and its multiplicity are read from the vector. Each function in `ESTIMATES` then
# confirms one row of Lemma R13: that an estimate rounds to M, with at least the recorded margin m.
# Its argument `counts` tells how often each finite entry occurs, and N is their total.
# ==================================================================================================


def check_maximum(claim: Claim) -> str:
    """`value` is the greatest finite entry of v, and occurs `multiplicity` times."""
    counts = Counter(finite_entries(claim.input("v")))
    value = claim.fields.scaled_number("value", claim.scale)
    require(counts and value == max(counts), "the value is not the maximum")
    claim.fields.match("multiplicity", counts[value])

    proof = Fields(*claim.next_proof())
    method = proof.take("method", str)
    proof.require(method in ESTIMATES, f"unknown method {method!a:.30}")
    check_estimate = ESTIMATES[method]
    check_estimate(counts, proof)
    proof.close()
    return f"{claim.fields.written['value']} with multiplicity {counts[value]}"


def gap_counts(counts: Counter[int]) -> dict[int, int]:
    """Return how often each gap g = M - v[i] occurs."""
    maximum = max(counts)
    return {maximum - value: times for value, times in counts.items()}


def gap_sum(weights: dict[int, int], t: Fraction, way: Context) -> Decimal:
    """Bound the sum of weights[g] t^-g over the gaps g, in the direction of `way`."""
    inverse = 1 / t
    terms = (rounded_term(weight, inverse, gap, way) for gap, weight in weights.items())
    return rounded_sum(terms, way)


def check_lse_estimate(counts: Counter[int], proof: Fields) -> None:
    """log(sum of t^v) / log t rounds down to M."""
    margin = Margin(proof)
    t = read_t_above_n(proof, counts.total())
    # log(sum of t^-g) / log t <= 1 - m
    margin.confirm_logarithm(gap_sum(gap_counts(counts), t, margin.up), base=t)


def check_ratio_estimate(counts: Counter[int], proof: Fields) -> None:
    """(sum of v t^v) / (sum of t^v) rounds up to M."""
    margin = Margin(proof)
    t = proof.parameter("t")
    confirm_square_bound(proof, t, counts.total())
    proof.match("theorem", THEOREMS["ratio"])
    gaps = gap_counts(counts)
    # (sum of g t^-g) / (sum of t^-g) <= 1 - m
    numerator = gap_sum({gap: gap * times for gap, times in gaps.items()}, t, margin.up)
    denominator = gap_sum(gaps, t, margin.down)
    margin.confirm_at_most(margin.up.divide(numerator, denominator), 1 - margin.value)


def check_difference_estimate(counts: Counter[int], proof: Fields) -> None:
    """log((sum of (αt)^v) / (sum of t^v)) / log α rounds up to M."""
    margin = Margin(proof)
    t, alpha_t = read_two_points(proof, counts.total())
    gaps = gap_counts(counts)
    # log((sum of t^-g) / (sum of (αt)^-g)) / log α <= 1 - m
    numerator = gap_sum(gaps, t, margin.up)
    denominator = gap_sum(gaps, alpha_t, margin.down)
    margin.confirm_logarithm(margin.up.divide(numerator, denominator), base=alpha_t / t)


def check_pnorm_estimate(counts: Counter[int], proof: Fields) -> None:
    """The p-norm of v rounds down to M."""
    maximum = max(counts)
    terms = counts.total()
    # M / (M + 1) is within 1 / M of 1, so the precision has to grow with M.
    margin = Margin(proof, extra_digits=maximum.bit_length())
    proof.match("theorem", THEOREMS["pnorm"])
    p = proof.whole_parameter("p")
    proof.require(min(counts) >= 0, "an entry is negative")

    # N (M / (M + 1))^p < 1
    proof.require(
        rounded_term(terms, Fraction(maximum, maximum + 1), p, margin.up) < 1, "p is too small"
    )
    proof.match("bound", f"N M^p < (M + 1)^p: N = {terms}, p = {p}")

    # sum of (v / (M + 1 - m))^p <= 1
    greatest_norm = maximum + 1 - margin.value
    powers = (
        rounded_term(times, value / greatest_norm, p, margin.up) for value, times in counts.items()
    )
    margin.confirm_at_most(rounded_sum(powers, margin.up), Fraction(1))


def check_cauchy_estimate(counts: Counter[int], proof: Fields) -> None:
    """The trapezoid sum for the Cauchy integral, with K nodes at radius r, is nearest to M."""
    terms = counts.total()
    margin = Margin(proof)
    proof.match("theorem", THEOREMS["cauchy"])
    radius = proof.parameter("radius")
    nodes = proof.whole_parameter("nodes")

    # x = (2 N r)^K < 1
    x = rounded_term(1, 2 * terms * radius, nodes, margin.up)
    proof.require(x < 1, "the radius is too large")
    proof.match("bound", f"2 N r < 1: 2 * {terms} * {radius} < 1")

    # 0.7 K x / (1 - x)^2 <= 1/2 - m. The left side grows with x, so an upper bound on x will do.
    numerator = margin.up.multiply(margin.up.multiply(Decimal("0.7"), nodes), x)
    one_less_x = margin.down.subtract(1, x)
    denominator = margin.down.multiply(one_less_x, one_less_x)
    margin.confirm_at_most(margin.up.divide(numerator, denominator), Fraction(1, 2) - margin.value)


ESTIMATES = {
    "lse": check_lse_estimate,
    "ratio": check_ratio_estimate,
    "difference": check_difference_estimate,
    "pnorm": check_pnorm_estimate,
    "cauchy": check_cauchy_estimate,
}


# ==================================================================================================
# 7. Curves
#
# These operations are on piecewise linear functions of the time t >= 0, and use none of parts 2
# to 6. Their lemmas, C1 to C8, are in proofs/curves.md. Each result is an infimum of linear terms,
# or the negative of one. A lemma reduces the claim to a finite horizon. Up to there, no term may
# lie below the result, and every time must have a term that equals it.
# ==================================================================================================

# The two infinite floats are symbols here. They are compared and negated, and never computed with.
INFINITY = math.inf
Number = Any  # An integer or a Fraction.
Level = Any  # A Number or an infinity.

# A moment is a time with AT or AFTER, which stands for "just after". Moments compare as tuples.
AT = 0
AFTER = 1
Moment = tuple[Number, int]


def is_infinite(level: Level) -> bool:
    """Tell whether a level is +inf or -inf."""
    return type(level) is float


def plus(first: Level, second: Level) -> Level:
    """Add two levels. +inf stands for a term that is left out, so it absorbs even -inf."""
    if type(first) is float or type(second) is float:
        return INFINITY if INFINITY in (first, second) else -INFINITY
    return first + second


class Segment(NamedTuple):
    """The function offset + slope * t, from `begin` up to but not including `end`.

    A piece of a curve is one time, from (t, AT) to (t, AFTER), or an open interval, from
    (s, AFTER) to (t, AT). A term may also be an interval that includes an end.
    If the offset is infinite, so is the function.
    """

    begin: Moment
    end: Moment
    offset: Level
    slope: Number

    @property
    def begin_time(self) -> Number:
        """The time at which the segment begins, or just after which it does."""
        return self.begin[0]

    @property
    def end_time(self) -> Number:
        """The time at which the segment ends, or just before which it does."""
        return self.end[0]

    def at(self, time: Number) -> Level:
        """Return the value at a time, or the limit there if the time is an end."""
        return plus(self.offset, self.slope * time)

    def limits(self) -> tuple[Level, Level]:
        """Return the limits at the two ends, which are the infimum and supremum in some order."""
        return self.at(self.begin_time), self.at(self.end_time)

    def moved(self, later: Number, higher: Level) -> Segment:
        """Return t -> self(t - later) + higher."""
        begin = (self.begin_time + later, self.begin[1])
        end = (self.end_time + later, self.end[1])
        return Segment(begin, end, plus(self.offset, plus(higher, -self.slope * later)), self.slope)

    def negated(self) -> Segment:
        """Return t -> -self(t)."""
        return Segment(self.begin, self.end, -self.offset, -self.slope)

    def reflected(self) -> Segment:
        """Return t -> self(-t)."""
        # Exchanging AT and AFTER keeps a single time single, and an open interval open.
        begin = (-self.end_time, AFTER - self.end[1])
        end = (-self.begin_time, AFTER - self.begin[1])
        return Segment(begin, end, self.offset, -self.slope)


def point(time: Number, level: Level) -> Segment:
    """Return the segment of a single time."""
    return Segment((time, AT), (time, AFTER), level, 0)


class Curve(NamedTuple):
    """A function with f(t + d) = f(t) + rate * d for all t > start (Lemma C1).

    With a period, d is any multiple of it, the equation holds at t = start too, and the segments
    cover [0, start + period). If `period` is None, d is any positive number, and the last segment
    begins just after `start` and never ends.
    """

    segments: list[Segment]
    start: Number
    period: Number
    rate: Number

    def negated(self) -> Curve:
        """Return t -> -self(t)."""
        return Curve(
            [segment.negated() for segment in self.segments], self.start, self.period, -self.rate
        )


def whole_if_possible(number: Level) -> Level:
    """Return the same number, as an integer if it is one, since integers are faster."""
    return number.numerator if type(number) is Fraction and number.denominator == 1 else number


@metered
def read_scaled(text: Any, factor: int) -> Number:
    """Read a finite number of a curve, and multiply it by `factor`."""
    return whole_if_possible(Fraction(*read_ratio(text)) * factor)


def read_level(text: Any, scale: int) -> Level:
    """Read a value of a curve, and multiply it by the square of the scale."""
    return INFINITY if text == "inf" else read_scaled(text, scale * scale)


def read_curve(fields: Fields, scale: int) -> Curve:
    """Read a curve, in units that the scale sets. A change of units changes no claim.

    Times and slopes are multiplied by the scale. So values, being products of a slope and a
    time, are multiplied by its square.

    A breakpoint is its time, the value there, the limit from the right, and the slope after it.
    """
    rows = fields.take("breakpoints", list)
    for row in rows:
        fields.require(type(row) is list and len(row) == 4, "a breakpoint is not four numbers")
    times = [read_scaled(row[0], scale) for row in rows]
    fields.require(times[:1] == [0], "the first breakpoint is not at time 0")

    period = None
    stop = INFINITY
    if fields.has("period"):
        start = read_scaled(fields.take("repeat_from", str), scale)
        period = read_scaled(fields.take("period", str), scale)
        increment = read_scaled(fields.take("increment", str), scale * scale)
        fields.require(start >= 0, "repeat_from is negative")
        fields.require(period > 0, "the period is not positive")
        stop = start + period
    fields.close()

    segments = []
    for row, (time, next_time) in zip(rows, pairwise([*times, stop]), strict=True):
        fields.require(time < next_time, "the breakpoints are out of order, or past the period")
        _, value_text, right_text, slope_text = row
        right = read_level(right_text, scale)
        slope = read_scaled(slope_text, scale)
        fields.require(slope == 0 or not is_infinite(right), "an infinite piece has a slope")
        # right + slope * (t - time) = offset + slope * t
        offset = whole_if_possible(plus(right, -slope * time))
        segments.append(point(time, read_level(value_text, scale)))
        segments.append(Segment((time, AFTER), (next_time, AT), offset, slope))
    if period is None:
        return Curve(segments, times[-1], None, segments[-1].slope)
    return Curve(segments, start, period, Fraction(increment, period))


def take_curve(fields: Fields, key: str, scale: int) -> Curve:
    """Take the curve in a field."""
    return read_curve(Fields(fields.take(key, dict), f"the curve {key}"), scale)


def input_curves(claim: Claim) -> tuple[Curve, Curve]:
    """Take f and g, and note the numbers of each as an input."""
    f = take_curve(claim.fields, "f", claim.scale)
    g = take_curve(claim.fields, "g", claim.scale)
    counts = []
    for key in "f", "g":
        written = claim.fields.written[key]
        numbers = [text for row in written["breakpoints"] for text in row]
        if "period" in written:
            numbers += [written["repeat_from"], written["period"], written["increment"]]
        claim.note_input(numbers)
        counts.append(len(written["breakpoints"]))
    claim.sizes = f"curves f and g with {counts[0]} and {counts[1]} breakpoints"
    return f, g


def common_period(*curves: Curve) -> Number:
    """Return a positive number that is a multiple of every period."""
    # If no curve has a period, any positive number will do.
    periods = [curve.period for curve in curves if curve.period is not None] or [1]
    # Divided by a period p / q, the result is (numerator / p) * (q / denominator), which is whole.
    numerator = math.lcm(*(period.numerator for period in periods))
    denominator = math.gcd(*(period.denominator for period in periods))
    return whole_if_possible(Fraction(numerator, denominator))


def clipped(segments: Iterable[Segment], begin: Moment, end: Moment) -> list[Segment]:
    """Return the parts of some segments that lie from `begin` up to `end`."""
    return [
        Segment(max(segment.begin, begin), min(segment.end, end), segment.offset, segment.slope)
        for segment in segments
        if segment.begin < end and begin < segment.end
    ]


def cut(segments: list[Segment], start: Number, stop: Number) -> list[Segment]:
    """Return the part of a curve's segments on [start, stop].

    Single times and open intervals alternate in it. It begins with the single time `start`, and
    ends with the single time `stop` if the segments include that time.
    """
    first = clipped(segments, (start, AT), (start, AFTER))
    if start == stop:
        return first
    last = clipped(segments, (stop, AT), (stop, AFTER))
    return first + clipped(segments, (start, AFTER), (stop, AT)) + last


def restricted(curve: Curve, start: Number, stop: Number) -> list[Segment]:
    """Return the curve on [start, stop], as `cut` does."""
    if curve.period is None:
        return cut(curve.segments, start, stop)
    # The cycle is one period, without its last time, since the curve's segments end before it.
    cycle = cut(curve.segments, curve.start, curve.start + curve.period)
    # Let n = (t - curve.start) // period. If n <= 0, the time t is in the curve's own segments.
    # Otherwise it is in the cycle moved on by n periods.
    first = max(1, (start - curve.start) // curve.period)
    last = (stop - curve.start) // curve.period
    return cut(repeated(curve, cycle, first, last), start, stop)


@metered
def repeated(curve: Curve, cycle: list[Segment], first: int, last: int) -> list[Segment]:
    """Return the curve's own segments, and its cycle moved on by `first` to `last` periods."""
    segments = list(curve.segments)
    for periods in range(first, last + 1):
        later = periods * curve.period
        higher = whole_if_possible(curve.rate * later)
        segments += [segment.moved(later, higher) for segment in cycle]
    return segments


def added(first: list[Segment], second: list[Segment]) -> list[Segment]:
    """Return the sum of two functions that are given on the same times."""
    begins = [segment.begin for segment in second]
    ends = [segment.end for segment in second]
    segments = []
    for one in first:
        # These segments end after `one` begins, and begin before it ends.
        for other in second[bisect_right(ends, one.begin) : bisect_left(begins, one.end)]:
            begin = max(one.begin, other.begin)
            end = min(one.end, other.end)
            segments.append(
                Segment(begin, end, plus(one.offset, other.offset), one.slope + other.slope)
            )
    return segments


class Horizon(NamedTuple):
    """The times from 0 to `stop`. Those after `start` make up one period, which recurs for ever."""

    start: Number
    stop: Number


def horizon_for(h: Curve, start: Number, *curves: Curve) -> Horizon:
    """Return the horizon for a result h whose terms repeat after `start`, as these curves do."""
    start = max(start, h.start)
    return Horizon(start, start + common_period(h, *curves))


class Family(NamedTuple):
    """Some terms up to the horizon. After the horizon's start, their infimum repeats at `rate`."""

    rate: Number
    terms: Iterable[Segment]


def confirm_infimum(h: Curve, horizon: Horizon, *families: Family) -> None:
    """Lemma C2: confirm that h is the infimum of all the terms, at every time t >= 0."""
    # No segment straddles horizon.start. The second list begins with that time again, hence [1:].
    segments = restricted(h, 0, horizon.start) + restricted(h, horizon.start, horizon.stop)[1:]

    # Where h is +inf, it is enough that no term is lower.
    attained = {(segment.begin, segment.end) for segment in segments if segment.offset == INFINITY}
    for family in families:
        # A term above h matters only if it is slower than h, since it would then fall below later.
        for term, segment in meetings(family.terms, segments, skip_high=family.rate >= h.rate):
            # Condition 1: no term is below h.
            is_equal = confirm_not_below(term, segment)
            if segment.begin >= (horizon.start, AFTER) and not is_infinite(segment.offset):
                # Condition 3, where both are finite. A slower term would later fall below h, and a
                # faster one would not go on attaining it.
                require(family.rate >= h.rate, "the result grows at the wrong rate")
                is_equal = is_equal and family.rate == h.rate
            if is_equal:
                attained.add((max(term.begin, segment.begin), min(term.end, segment.end)))

    # Condition 2: the times at which some term attains h leave no gap.
    reached = (0, AT)
    for begin, end in sorted(attained):
        if begin <= reached:
            reached = max(reached, end)
    require(reached == (horizon.stop, AFTER), "nothing attains or approaches a part of the result")


def meetings(
    terms: Iterable[Segment], segments: list[Segment], skip_high: bool
) -> Iterator[tuple[Segment, Segment]]:
    """Yield each term that is not +inf with each segment that shares a time with it.

    With `skip_high`, leave out a term whose infimum is above the suprema of all those segments.
    """
    begins = [segment.begin for segment in segments]
    ends = [segment.end for segment in segments]
    # Rounding a supremum up can only cause fewer terms to be left out.
    ceilings = [ceiling(max(segment.limits())) for segment in segments]
    for term in terms:
        # These segments end after the term begins, and begin before it ends.
        met = range(bisect_right(ends, term.begin), bisect_left(begins, term.end))
        is_high = is_above(term, ceilings[met.start : met.stop])
        if term.offset != INFINITY and not (is_high and skip_high):
            for place in met:
                yield term, segments[place]


def ceiling(level: Level) -> Level:
    """Round a level up to an integer, since integers compare faster."""
    return level if is_infinite(level) else math.ceil(level)


@metered
def is_above(term: Segment, levels: list[Level]) -> bool:
    """Tell whether a term stays above all these levels."""
    return min(term.limits()) > max(levels, default=-INFINITY)


@metered
def confirm_not_below(term: Segment, segment: Segment) -> bool:
    """Confirm that term >= segment on their shared times. Tell whether they are equal there."""
    if is_infinite(term.offset) or is_infinite(segment.offset):
        require(term.offset >= segment.offset, "a term lies on the wrong side of the result")
        return term.offset == segment.offset

    # The difference offset + slope * t is linear, so its signs at the two ends decide. Each is
    # multiplied by the time's denominator, which is positive.
    offset = term.offset - segment.offset
    slope = term.slope - segment.slope
    ends = (max(term.begin_time, segment.begin_time), min(term.end_time, segment.end_time))
    differences = [offset * time.denominator + slope * time.numerator for time in ends]
    require(min(differences) >= 0, "a term lies on the wrong side of the result")
    return max(differences) == 0


class Corner(NamedTuple):
    """A function's value and one-sided limits at a time, and the interval that follows."""

    time: Number
    left: Level
    value: Level
    right: Level
    following: Segment


def corners(segments: list[Segment]) -> list[Corner]:
    """Return the corners of the segments from `restricted`, with +inf outside them."""
    # The segments at even places are single times, and those between are intervals.
    # `outside` has no times. It gives the limit +inf before the first time and after the last.
    outside = Segment(segments[-1].end, segments[-1].end, INFINITY, 0)
    intervals = [outside, *segments[1::2], outside]
    found = []
    for segment, (before, after) in zip(segments[::2], pairwise(intervals), strict=True):
        time = segment.begin_time
        found.append(Corner(time, before.at(time), segment.at(time), after.at(time), after))
    return found


def corner_pairs(
    first: list[Corner], second: list[Corner], stop: Number
) -> Iterator[tuple[Corner, Corner]]:
    """Yield the pairs of corners that, with the interval after the second, can reach [0, stop]."""
    times = [corner.time for corner in second]
    for one in first:
        # A sum of times is at least 0 from the time -one.time on. The last corner at or before
        # that time is needed too, for the interval that follows it.
        low = max(0, bisect_right(times, -one.time) - 1)
        high = bisect_right(times, stop - one.time)
        for other in second[low:high]:
            yield one, other


def convolution_terms(f: list[Segment], g: list[Segment], stop: Number) -> Iterator[Segment]:
    """Lemma C3: yield terms whose infimum on [0, stop] is that of f(s) + g(t - s) over s."""
    f_corners = corners(f)
    g_corners = corners(g)
    # The terms of kind 1, at a single time.
    for one, other in corner_pairs(f_corners, g_corners, stop):
        sums = (
            plus(one.value, other.value),
            plus(one.left, other.right),
            plus(one.right, other.left),
        )
        yield point(one.time + other.time, min(sums))
    # Those of kinds 2 and 3: a corner of either function with an interval of the other.
    for first, second in (f_corners, g_corners), (g_corners, f_corners):
        for one, other in corner_pairs(first, second, stop):
            yield other.following.moved(one.time, min(one.left, one.value, one.right))


def confirm_minimum(f: Curve, g: Curve, h: Curve) -> None:
    """Confirm that h = min(f, g)."""
    horizon = horizon_for(h, max(f.start, g.start), f, g)
    f_terms = Family(f.rate, restricted(f, 0, horizon.stop))
    g_terms = Family(g.rate, restricted(g, 0, horizon.stop))
    confirm_infimum(h, horizon, f_terms, g_terms)


def check_curve_minimum(claim: Claim) -> str:
    """h = min(f, g)."""
    f, g = input_curves(claim)
    confirm_minimum(f, g, take_curve(claim.fields, "h", claim.scale))
    return "h(t) = min(f(t), g(t)) for all t >= 0"


def check_curve_maximum(claim: Claim) -> str:
    """-h = min(-f, -g)."""
    f, g = input_curves(claim)
    h = take_curve(claim.fields, "h", claim.scale)
    confirm_minimum(f.negated(), g.negated(), h.negated())
    return "h(t) = max(f(t), g(t)) for all t >= 0"


def check_curve_sum(claim: Claim) -> str:
    """h = f + g."""
    f, g = input_curves(claim)
    h = take_curve(claim.fields, "h", claim.scale)
    horizon = horizon_for(h, max(f.start, g.start), f, g)
    terms = added(restricted(f, 0, horizon.stop), restricted(g, 0, horizon.stop))
    confirm_infimum(h, horizon, Family(f.rate + g.rate, terms))
    return "h(t) = f(t) + g(t) for all t >= 0"


def check_curve_convolution(claim: Claim) -> str:
    """Lemma C4: h is the minimum of two convolutions, each with a bounded part of one curve."""
    f, g = input_curves(claim)
    h = take_curve(claim.fields, "h", claim.scale)
    proof = Fields(*claim.next_proof())
    period = read_scaled(proof.take("period", str), claim.scale)
    early = take_curve(proof, "early", claim.scale)
    late = take_curve(proof, "late", claim.scale)
    proof.close()
    proof.require(period > 0, "the period is not positive")
    for curve in f, g:
        is_multiple = curve.period is None or period % curve.period == 0
        proof.require(is_multiple, "the period is not a multiple of those of f and g")

    slow, fast = (f, g) if f.rate <= g.rate else (g, f)
    # These are E and L of the lemma, in which f is the slow one.
    confirm_part(early, slow, slow.start, fast, 0)
    confirm_part(late, fast, fast.start + period, slow, slow.start)
    confirm_minimum(early, late, h)
    return "h(t) is the infimum of f(s) + g(t - s) over 0 <= s <= t, for all t >= 0"


def confirm_part(part: Curve, head: Curve, until: Number, tail: Curve, since: Number) -> None:
    """Confirm that `part` is the convolution of `head` on [0, until] and `tail` from `since`."""
    horizon = horizon_for(part, until + tail.start, tail)
    terms = convolution_terms(
        restricted(head, 0, until), restricted(tail, since, horizon.stop), horizon.stop
    )
    confirm_infimum(part, horizon, Family(tail.rate, terms))


def outgrows(f: Curve, g: Curve) -> bool:
    """Tell whether f has the greater rate, and g is finite at arbitrarily late times."""
    # Only the times after g.start are sure to recur, so the single time g.start is dropped.
    last_period = restricted(g, g.start, g.start + common_period(g))[1:]
    return f.rate > g.rate and not all(is_infinite(segment.offset) for segment in last_period)


def check_curve_deconvolution(claim: Claim) -> str:
    """Lemma C5: -h is the convolution of -f with the reflection of g on [0, reach]."""
    f, g = input_curves(claim)
    h = take_curve(claim.fields, "h", claim.scale)
    horizon = horizon_for(h, f.start, f)
    terms: Iterable[Segment]
    if outgrows(f, g):
        # Part 2: h is +inf everywhere.
        terms = [Segment((0, AT), (horizon.stop, AFTER), -INFINITY, 0)]
    else:
        # Part 3: a greater u does no better.
        reach = max(f.start, g.start) + common_period(f, g)
        mirror = [segment.reflected() for segment in reversed(restricted(g, 0, reach))]
        negative = restricted(f.negated(), 0, horizon.stop + reach)
        terms = convolution_terms(negative, mirror, horizon.stop)
    confirm_infimum(h.negated(), horizon, Family(-f.rate, terms))
    return "h(t) is the supremum of f(t + u) - g(u) over u >= 0 with g(u) finite, for all t >= 0"


def running_infimum(segments: list[Segment], level: Level) -> Iterator[Segment]:
    """Yield terms whose infimum at t is that of `level` and of the segments up to t."""
    for segment in segments:
        # Within a linear segment, the infimum so far is at t, at its beginning, or before it.
        at_begin, at_end = segment.limits()
        yield segment
        yield Segment(segment.begin, segment.end, min(level, at_begin), 0)
        level = min(level, at_begin, at_end)


def check_left_over(claim: Claim) -> str:
    """Lemma C6: -h is the infimum of 0 and of g - f so far."""
    f, g = input_curves(claim)
    h = take_curve(claim.fields, "h", claim.scale)
    start = max(f.start, g.start)
    horizon = horizon_for(h, start + common_period(f, g), f, g)
    shortfall = added(restricted(g, 0, horizon.stop), restricted(f.negated(), 0, horizon.stop))

    # A1 of the lemma sees the shortfall e = g - f only up to `start`, and A2 only after it.
    # The segment `later` is +inf, so it carries A1's last level on to the horizon and adds nothing.
    later = Segment((start, AFTER), (horizon.stop, AFTER), INFINITY, 0)
    early = running_infimum([*clipped(shortfall, (0, AT), later.begin), later], 0)
    late = running_infimum(clipped(shortfall, later.begin, later.end), INFINITY)
    confirm_infimum(h.negated(), horizon, Family(0, early), Family(min(0, g.rate - f.rate), late))
    return (
        "h(t) is the supremum of 0 and of f(s) - g(s) over s <= t with g(s) finite, for all "
        "t >= 0; this is a service curve if f is a strict one and g bounds the other traffic"
    )


def check_vertical_deviation(claim: Claim) -> str:
    """Lemma C7: `value` is the supremum of f - g."""
    f, g = input_curves(claim)
    value = read_level(claim.fields.take("value", str), claim.scale)
    if outgrows(f, g):
        supremum = INFINITY
    else:
        stop = max(f.start, g.start) + common_period(f, g)
        shortfall = added(restricted(g, 0, stop), restricted(f.negated(), 0, stop))
        supremum = -min(min(segment.limits()) for segment in shortfall)
    require(value == supremum, "the value is not the deviation")
    written = claim.fields.written["value"]
    return f"{written}, the supremum of f(t) - g(t) over all t >= 0 with g(t) finite"


def check_horizontal_deviation(claim: Claim) -> str:
    """Lemma C8: `value` is the supremum of 0 and of u - t over the pairs with g(u) < f(t)."""
    f, g = input_curves(claim)
    written = claim.fields.take("value", str)
    value = INFINITY if written == "inf" else read_scaled(written, claim.scale)

    # Part 1: if g does not decrease over two periods, it never does.
    service = restricted(g, 0, g.start + 2 * common_period(g))
    levels = [level for segment in service for level in segment.limits()]
    require(all(low <= high for low, high in pairwise(levels)), "g decreases")

    # Parts 2 and 3: when the wait has no bound. If g is ever +inf, its last level here is.
    arrivals = restricted(f, 0, max(f.start, g.start) + common_period(f, g))
    highest = max(max(segment.limits()) for segment in arrivals)
    is_never_reached = is_infinite(highest) or (g.rate == 0 and highest > levels[-1])
    is_unbounded = not is_infinite(levels[-1]) and (f.rate > g.rate or is_never_reached)
    require(is_infinite(value) == is_unbounded, "the value is not the deviation")
    if not is_unbounded:
        require(value >= 0, "the value is negative")
        require(longest_wait(arrivals, g, value) == value, "the value is not the deviation")
    return f"{written}, the supremum over all t >= 0 of the infimum of d >= 0 with f(t) <= g(t + d)"


def longest_wait(arrivals: list[Segment], g: Curve, claimed: Number) -> Number:
    """Part 5 of Lemma C8: return W', which equals `claimed` exactly if the deviation does.

    It is the supremum of 0 and of u - t, over the pairs that can confirm or refute the claim.
    """
    leeway = common_period(g)  # m of the lemma, which may be any positive number
    last_arrival = arrivals[-1].end_time  # U of the lemma
    service = restricted(g, max(0, claimed - leeway), last_arrival + claimed + leeway)
    stops = [segment.end_time for segment in service]
    lows = [min(segment.limits()) for segment in service]
    longest = 0
    for arriving in arrivals:
        # Earlier segments of g have u - t < claimed, and later ones have g(u) >= f(t).
        first = bisect_left(stops, arriving.begin_time + claimed)
        last = bisect_left(lows, max(arriving.limits()))
        for serving in service[first:last]:
            longest = max(longest, longest_wait_of_pair(arriving, serving))
    return longest


@metered
def longest_wait_of_pair(arriving: Segment, serving: Segment) -> Number:
    """Return the greatest u - t with serving(u) <= arriving(t), the segments' ends included."""
    low, high = serving.limits()
    # The region of such (t, u) is a polygon. These times include those of its vertices.
    times = [arriving.begin_time, arriving.end_time]
    if arriving.slope != 0:
        crossings = [Fraction(level - arriving.offset, arriving.slope) for level in (low, high)]
        times += [time for time in crossings if arriving.begin_time < time < arriving.end_time]

    waits = []
    for time in times:
        level = arriving.at(time)
        # The greatest u is the segment's end, or else where it rises to the level.
        if level >= high:
            waits.append(serving.end_time - time)
        elif level >= low:
            waits.append(Fraction(level - serving.offset, serving.slope) - time)
    return max(waits)


# --------------------------------------------------------------------------------------------------
# Every operation of parts 5 to 7
# --------------------------------------------------------------------------------------------------

OPERATIONS = {
    "maxcon": Operation(check_convolution, "max", version=1),
    "mincon": Operation(check_convolution, "min", version=1),
    "maxcon_enclosure": Operation(check_enclosure, "max", version=1),
    "mincon_enclosure": Operation(check_enclosure, "min", version=1),
    "max_subsums": Operation(check_subsums, "max", version=1),
    "min_subsums": Operation(check_subsums, "min", version=1),
    "max_window_sums": Operation(check_window_sums, "max", version=2),
    "min_window_sums": Operation(check_window_sums, "min", version=2),
    "maxcon_all": Operation(check_many, "max", version=1),
    "mincon_all": Operation(check_many, "min", version=1),
    "maxcon_nd": Operation(check_arrays, "max", version=2),
    "mincon_nd": Operation(check_arrays, "min", version=2),
    "subadditive_closure": Operation(check_closure, "min", version=1),
    "deconvolve": Operation(check_deconvolution, "min", version=1),
    "output_bounds": Operation(check_output_bounds, "min", version=1),
    "backlog": Operation(check_backlog, "min", version=1),
    "delay": Operation(check_delay, "min", version=1),
    "max": Operation(check_maximum, "max", version=1),
    "curve_minimum": Operation(check_curve_minimum, "min", version=2),
    "curve_maximum": Operation(check_curve_maximum, "min", version=2),
    "curve_sum": Operation(check_curve_sum, "min", version=2),
    "curve_convolve": Operation(check_curve_convolution, "min", version=2),
    "curve_deconvolve": Operation(check_curve_deconvolution, "min", version=2),
    "curve_left_over": Operation(check_left_over, "min", version=2),
    "vertical_deviation": Operation(check_vertical_deviation, "min", version=2),
    "horizontal_deviation": Operation(check_horizontal_deviation, "min", version=2),
}


# ==================================================================================================
# 8. Parsing
# ==================================================================================================

NUMBER = re.compile(r"(0|-?[1-9][0-9]*)(?:/([1-9][0-9]*))?")
PARAMETER_LIMIT = 10**300  # on the numerator and denominator of t, alpha and the like


def read_document(data: bytes) -> dict[str, Any]:
    """Return the JSON object of a certificate file, if it is of a version that is known here."""
    try:
        # No field may be a float. So a float, NaN or Infinity is read as the set of its
        # characters, and is rejected later for being of the wrong type.
        document = json.loads(
            data, object_pairs_hook=unique_keys, parse_float=set, parse_constant=set
        )
    except (ValueError, RecursionError) as error:
        reason = f"the file is not JSON, is cut short or is nested too deeply ({error})"
        raise Refusal(UNREADABLE, reason) from None
    require(
        type(document) is dict and document.get("format") == "verified-maxcon",
        "not a certificate",
        UNREADABLE,
    )
    version = document.get("version")
    require(
        type(version) is int and version in VERSIONS,
        f"the version is unknown; this checker reads versions up to {max(VERSIONS)}",
        UNREADABLE,
    )
    return document


def unique_keys(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    """Build a JSON object. With a key given twice, two readers could see different claims."""
    fields = dict(pairs)
    require(len(fields) == len(pairs), "an object has the same key twice", UNREADABLE)
    return fields


class Fields:
    """A JSON object, all of whose fields must be taken, so that none goes unchecked."""

    def __init__(self, written: Any, name: str) -> None:
        """`name` says where the object is, in the reason for a refusal."""
        require(type(written) is dict, f"{name} is not an object")
        self.name = name
        self.written: dict[str, Any] = written
        self.left = dict(written)  # the fields that have not been taken

    def refusal(self, reason: str) -> Refusal:
        """Return the error that rejects the certificate because of this object."""
        return Refusal(REJECTED, f"{self.name}: {reason}")

    def require(self, condition: object, reason: str) -> None:
        """Reject the certificate unless the condition holds."""
        if not condition:
            raise self.refusal(reason)

    def has(self, key: str) -> bool:
        """Tell whether an optional field is there."""
        return key in self.written

    def take(self, key: str, kind: type) -> Any:
        """Take a field of exactly this type. So `true` is not an integer."""
        if type(self.left.get(key)) is not kind:
            raise self.refusal(f"needs a field {key} of type {kind.__name__}")
        return self.left.pop(key)

    def match(self, key: str, expected: int | str) -> None:
        """Take a field, which must have the value that has been recomputed."""
        self.require(self.take(key, type(expected)) == expected, f"{key} should be {expected!r}")

    def integers(self, key: str) -> list[int]:
        """Take a list of integers."""
        values: list[int] = self.take(key, list)
        self.require(all(type(value) is int for value in values), f"{key} is not all integers")
        return values

    def number(self, key: str) -> Fraction:
        """Take a rational number."""
        return read_number(self.take(key, str))

    def scaled_number(self, key: str, scale: int) -> int:
        """Take a finite number that is in the units of the entries, and multiply it by `scale`."""
        return read_vector([self.take(key, str)], scale, missing=None)[0]

    def parameter(self, key: str) -> Fraction:
        """Take a positive number of limited length."""
        value = self.number(key)
        self.require(
            0 < value.numerator < PARAMETER_LIMIT and value.denominator < PARAMETER_LIMIT,
            f"{key} is out of range",
        )
        return value

    def whole_parameter(self, key: str) -> int:
        """Take a positive whole number of limited length."""
        value = self.parameter(key)
        self.require(value.denominator == 1, f"{key} is not whole")
        return value.numerator

    def written_length(self, *keys: str) -> int:
        """Return the total length of those among these fields that are strings."""
        return sum(text_lengths([self.written.get(key) for key in keys]))

    def close(self) -> None:
        """Confirm that every field has been taken."""
        if self.left:
            raise self.refusal(f"unknown fields {list(self.left)!a:.60}")


def text_lengths(values: list[Any]) -> list[int]:
    """Return the lengths of the strings in a list that may hold anything."""
    return [len(value) for value in values if type(value) is str]


def read_range(written: Any, within: range, fields: Fields) -> range:
    """Read [start, stop] as a range, which is not empty and lies within another."""
    if type(written) is not list or list(map(type, written)) != [int, int]:
        raise fields.refusal("a range is not two integers")
    start, stop = written
    if not within.start <= start < stop <= within.stop:
        raise fields.refusal(f"a range is empty or outside {within.start} to {within.stop}")
    return range(start, stop)


def read_integer(digits: str) -> int:
    """Convert a numeral of any length. `int` itself may be set to refuse over 640 digits."""
    if len(digits) <= 600:
        return int(digits)
    if digits.startswith("-"):
        return -read_integer(digits[1:])
    half = len(digits) // 2
    return read_integer(digits[:-half]) * 10**half + read_integer(digits[-half:])


def read_ratio(text: Any) -> tuple[int, int]:
    """Return a number's numerator and denominator. Each number has just one spelling."""
    parts = NUMBER.fullmatch(text) if type(text) is str else None
    if parts:
        numerator = read_integer(parts[1])
        if parts[2] is None:
            return numerator, 1
        denominator = read_integer(parts[2])
        if denominator > 1 and math.gcd(numerator, denominator) == 1:
            return numerator, denominator
    raise Refusal(REJECTED, f"{text!a:.40} is not a number in lowest terms")


@metered
def read_number(text: str) -> Fraction:
    """Read a rational number."""
    return Fraction(*read_ratio(text))


@metered
def read_vector(texts: list[Any], scale: int, missing: str | None) -> Vector:
    """Read numbers and multiply them by `scale`. The text `missing`, if any, stands for None."""
    vector: Vector = []
    for text in texts:
        if missing is not None and text == missing:
            vector.append(None)
            continue
        numerator, denominator = read_ratio(text)
        if scale % denominator != 0:
            raise Refusal(REJECTED, "the scale does not make every number an integer")
        vector.append(numerator * (scale // denominator))
    return vector


def read_sparse_vector(written: dict[str, Any], scale: int) -> tuple[int, list[int], list[int]]:
    """Return a sparse vector's length, the indices of its finite entries, and their values."""
    fields = Fields(written, "a sparse vector")
    length = fields.take("length", int)
    indices = fields.take("indices", list)
    values = read_vector(fields.take("values", list), scale, missing=None)
    fields.close()
    fields.require(0 < length < 2**63, "the length is out of range")
    fields.require(len(values) == len(indices), "there should be one value for each index")
    fields.require(all(type(index) is int for index in indices), "an index is not an integer")
    fields.require(
        all(before < after for before, after in pairwise([-1, *indices, length])),
        "the indices do not increase from 0 or more to below the length",
    )
    return length, indices, values


def length_of(written: Written) -> int:
    """Return the length of a well-formed vector, or the number of entries of an array."""
    if isinstance(written, tuple):
        return len(written[1])
    return written["length"] if isinstance(written, dict) else len(written)


def is_same_vector(one: Written, other: Written, missing: str) -> bool:
    """Tell whether two well-formed inputs have the same shape and entries, in whatever form."""
    if one == other:
        return True
    same_entries = finite_texts(one, missing) == finite_texts(other, missing)
    return same_entries and shape_of(one) == shape_of(other)


def shape_of(written: Written) -> list[int]:
    """Return the shape of a well-formed input. A vector is an array with one axis."""
    return written[0] if isinstance(written, tuple) else [length_of(written)]


def finite_texts(written: Written, missing: str) -> dict[int, str]:
    """Return, by index, the entries of a well-formed vector that are not missing."""
    if isinstance(written, dict):
        return dict(zip(written["indices"], written["values"], strict=True))
    texts = written[1] if isinstance(written, tuple) else written
    return {index: text for index, text in enumerate(texts) if text != missing}


def inputs_sha256(inputs: list[Written]) -> str:
    """Hash one line for each input: "3,-inf,5" if it is in full, and "3;0:3,2:5" if sparse.

    An array has two lines: its shape, and then its entries.
    """
    digest = hashlib.sha256()
    for written in inputs:
        if isinstance(written, dict):
            entries = zip(written["indices"], written["values"], strict=True)
            line = f"{written['length']};" + ",".join(f"{index}:{text}" for index, text in entries)
        elif isinstance(written, tuple):
            shape, texts = written
            line = ",".join(map(str, shape)) + "\n" + ",".join(texts)
        else:
            line = ",".join(written)
        digest.update(f"{line}\n".encode())
    return digest.hexdigest()


# ==================================================================================================
# 9. The limit on work
#
# A short file can ask for any amount of time and memory. So before a function marked `metered`
# runs, its entry in `CHARGES` estimates its cost from the same arguments. These functions change
# nothing but the meter, and nothing outside this part reads the meter. A wrong estimate can stop
# a check too early or too late, but it cannot make one succeed.
# ==================================================================================================

UNITS_PER_SECOND = 40_000_000  # roughly; a unit is one pair of short numbers compared
DIGITS_PER_UNIT = 150  # Adding numbers of this many digits costs about one more unit.
BITS_PER_UNIT = 500  # the same length in bits
SHORT_FRACTION_RATE = 6  # how many times slower curves are in short fractions than in integers
SECONDS_IN = {"years": 31_536_000, "days": 86_400, "hours": 3600, "minutes": 60, "seconds": 1}


def default_limit(file_size: int) -> int:
    """Return the units that a file may ask for: seconds for a tiny one, and more as it grows."""
    allowance = min(500_000_000, 10_000_000 + 100_000 * file_size)
    return allowance + 4000 * file_size


class Meter:
    """The work that has been counted against a limit."""

    def __init__(self, limit: float) -> None:
        """Start from no work."""
        self.limit = limit
        self.spent = 0
        self.rate = 1  # the cost of one addition, which grows with the longest number read
        self.fraction_rate = 1  # the same for the fractions of curves
        self.before_proofs = 0  # what was spent before the first proof
        self.proofs_begun = 1
        self.proofs_in_all = 1

    def spend(self, units: int) -> None:
        """Count some work that is about to be done, and stop the check if it is too much."""
        self.spent += units
        if self.spent > self.limit:
            raise Refusal(
                TOO_MUCH_WORK,
                f"checking needs more than {self.limit:,} units of work, and would take "
                f"{duration(self.forecast())} to judge by the part seen so far, "
                "or far longer if much is still unseen; "
                "allow that with --max-work inf",
            )

    def forecast(self) -> int:
        """Estimate the whole check, supposing that the proofs to come are like those so far."""
        on_proofs = self.spent - self.before_proofs
        return self.before_proofs + on_proofs * self.proofs_in_all // self.proofs_begun

    def spend_on_entries(self, operations: int) -> None:
        """Count operations on numbers that may be as long as any read so far."""
        self.spend(operations * self.rate)


def duration(units: int) -> str:
    """Say roughly how long this much work takes."""
    seconds = units // UNITS_PER_SECOND
    if seconds > 200 * SECONDS_IN["years"]:
        return "centuries"
    for name, length in SECONDS_IN.items():
        if seconds >= 2 * length:
            return f"roughly {seconds // length} {name}"
    return "about a second"


METER: ContextVar[Meter | None] = ContextVar("meter", default=None)  # Each thread has its own.


@contextmanager
def work_limit(limit: float) -> Iterator[None]:
    """Count the work of the enclosed block against a limit, unless that is infinite."""
    token = METER.set(None if limit == math.inf else Meter(limit))
    try:
        yield
    finally:
        METER.reset(token)


def spend(units: int) -> None:
    """Count the work of another `Prover` against the limit, if there is one."""
    if meter := METER.get():
        meter.spend(units)


def note_next_proof(meter: Meter, claim: Claim) -> None:
    """Taking a proof costs nothing, but tells how far the check has come."""
    if claim.proofs_taken == 0:
        meter.before_proofs = meter.spent
    meter.proofs_begun = claim.proofs_taken + 1
    meter.proofs_in_all = len(claim.proofs)


def charge_for_vector(meter: Meter, texts: list[Any], scale: int, missing: str | None) -> None:
    """Reading a number takes time that is quadratic in its length."""
    lengths = text_lengths(texts)
    meter.rate = max(meter.rate, max(lengths, default=0) // DIGITS_PER_UNIT)
    finite = len(texts) - texts.count(missing)
    meter.spend_on_entries(100 * finite + sum(lengths) // DIGITS_PER_UNIT)


def charge_for_number(meter: Meter, text: str) -> None:
    """One number costs what a vector of one does."""
    charge_for_vector(meter, [text], scale=1, missing=None)


def charge_for_computing(meter: Meter, a: Vector, b: Vector, size: int) -> None:
    """The definition visits every finite pair."""
    finite_pairs = (len(a) - a.count(None)) * (len(b) - b.count(None))
    meter.spend_on_entries(20 * (len(a) + len(b)) + 3 * finite_pairs)


def charge_for_normalising(
    meter: Meter, convolution: Convolution, slope: int, unit: int, proof: Fields
) -> None:
    """Each entry is copied several times, and divided by the unit."""
    entries = len(convolution.a) + len(convolution.b)
    meter.spend_on_entries((120 + unit.bit_length() // BITS_PER_UNIT) * entries)


def charge_for_coverage(meter: Meter, plane: Plane, steps: list[Step], proof: Fields) -> None:
    """Each step's runs are sorted once for every part of its outputs."""
    cuts = output_cuts(plane, steps)
    meter.spend(20 * sum(len(parts_of(step, cuts)) * (1 + len(step.runs)) for step in steps))


def charge_for_steps(meter: Meter, plane: Plane, steps: list[Step]) -> None:
    """All the steps of a plane are counted together, so that a refusal comes before any runs."""
    meter.spend_on_entries(sum(cost_of_step(plane, step) for step in steps))


def cost_of_step(plane: Plane, step: Step) -> int:
    """Estimate the part of a step's work that does not depend on the values of the entries."""
    overhead = 40  # of starting a loop
    outputs = len(step.outputs) + overhead
    indices = sum(map(len, step.runs))
    runs = len(step.runs)
    if step.rule == "enumerate":
        return (indices + overhead * runs + 1) * outputs

    # The other rules pass over each block's entries of x, and about as many of y as it has outputs.
    size = step.fields.written.get("block")
    if type(size) is not int or size < 1:
        size = len(step.outputs)
    entries = 2 * indices + (indices // size + runs + 1) * outputs
    if step.rule == "twist":
        return entries + len(plane.x) + len(plane.y)
    passes = {"bound": 4, "window": 20, "product": 40}[step.rule]
    # Every entry is multiplied by the denominator of the slope and the floor.
    multiplying = 1 + step.fields.written_length("slope", "floor") // DIGITS_PER_UNIT
    return passes * entries * multiplying


def charge_for_low_outputs(meter: Meter, plane: Plane, step: Step, outputs: list[int]) -> None:
    """An output has no more pairs than the step has indices, and few near the plane's corners."""
    indices = sum(map(len, step.runs))
    last_corner = len(plane.x) + len(plane.y)
    pairs = sum(min(indices, k + 1, last_corner - k) for k in outputs)
    meter.spend_on_entries(pairs + 40 * len(step.runs) * len(outputs))


def charge_for_listed_pairs(
    meter: Meter, plane: Plane, step: Step, block: Block, partners: list[int], starts: list[int]
) -> None:
    """Each listed pair is visited by a loop in Python."""
    meter.spend_on_entries(2 * (len(partners) * len(starts) - sum(starts)))


def charge_for_power_sums(meter: Meter, kept: Kept, t: Fraction) -> None:
    """The product takes time nearly in proportion to its digits."""
    meter.spend(4 * slot_width(kept, t) * (len(kept.x) + len(kept.y) - 1))


def charge_for_renumbering(
    meter: Meter, values: list[int], first: int, multiplier: int, modulus: int, filler: int
) -> None:
    """This pays for the memory of a twist's plane, which costs more than its time."""
    meter.spend_on_entries(130 * modulus)


def charge_for_logarithm(meter: Meter, margin: Margin, ratio: Decimal, base: Fraction) -> None:
    """A logarithm takes time that is about cubic in its digits."""
    meter.spend(margin.up.prec**3 // 50)


def charge_for_term(meter: Meter, factor: int, base: Fraction, exponent: int, way: Context) -> None:
    """There is one division, and at most two multiplications for each bit of the exponent."""
    meter.spend(way.prec**2 // 2000 + way.prec * (1 + exponent.bit_length()))


def charge_for_grid(meter: Meter, vector: Vector, grid: int) -> None:
    """Each entry is divided by the grid."""
    meter.spend_on_entries(len(vector) * (grid.bit_length() // BITS_PER_UNIT))


def charge_for_layout(meter: Meter, axes: list[Axis], *arrays: Any) -> None:
    """A few entries can describe long vectors. Each of their places is found one axis at a time."""
    # Each vector is at most its rows on the first axis times the pitches of the other axes.
    rows = len(axes[0].a) + len(axes[0].b) + len(axes[0].c)
    places = rows * math.prod(axis.pitch for axis in axes[1:])
    meter.spend((100 + 5 * len(axes)) * places)


def charge_for_scaled(meter: Meter, text: Any, factor: int) -> None:
    """Fractions are reduced at every step, in time that is quadratic in their length."""
    digits = sum(text_lengths([text])) + factor.bit_length() // 3
    meter.fraction_rate = max(meter.fraction_rate, 1 + digits // 25 + (digits // 100) ** 2)
    meter.spend(100 * meter.fraction_rate)
    # One number that stays a fraction is enough to make fractions of most that are computed.
    _, denominator = read_ratio(text)
    if factor % denominator != 0:
        meter.fraction_rate = max(meter.fraction_rate, SHORT_FRACTION_RATE)


def charge_for_repeating(
    meter: Meter, curve: Curve, cycle: list[Segment], first: int, last: int
) -> None:
    """This pays for the memory of the segments, and for the passes that are later made over it."""
    segments = len(curve.segments) + len(cycle) * max(0, last - first + 1)
    meter.spend(1200 * segments * meter.fraction_rate)


def charge_for_looking_up(meter: Meter, term: Segment, levels: list[Level]) -> None:
    """This pays for making a term, and for finding the segments that it meets."""
    meter.spend((250 + len(levels)) * meter.fraction_rate)


def charge_for_comparing(meter: Meter, term: Segment, segment: Segment) -> None:
    """A comparison takes about ten operations on fractions."""
    meter.spend(250 * meter.fraction_rate)


def charge_for_wait(meter: Meter, arriving: Segment, serving: Segment) -> None:
    """A pair of segments takes a few dozen operations on fractions."""
    meter.spend(600 * meter.fraction_rate)


CHARGES: dict[str, Callable[..., None]] = {
    "next_proof": note_next_proof,
    "read_vector": charge_for_vector,
    "read_number": charge_for_number,
    "compute_convolution": charge_for_computing,
    "normalise": charge_for_normalising,
    "check_coverage": charge_for_coverage,
    "check_steps": charge_for_steps,
    "compare_low_outputs": charge_for_low_outputs,
    "compare_listed_pairs": charge_for_listed_pairs,
    "power_sums": charge_for_power_sums,
    "renumbered": charge_for_renumbering,
    "confirm_logarithm": charge_for_logarithm,
    "rounded_term": charge_for_term,
    "on_grid": charge_for_grid,
    "lay_out": charge_for_layout,
    "read_scaled": charge_for_scaled,
    "repeated": charge_for_repeating,
    "is_above": charge_for_looking_up,
    "confirm_not_below": charge_for_comparing,
    "longest_wait_of_pair": charge_for_wait,
}


# ==================================================================================================
# 10. The command line
# ==================================================================================================


def read_input_file(path: Path) -> list[str]:
    """Return the numbers of a text file, which white space separates, as a certificate has them."""
    text = path.read_text("utf-8-sig").lower().replace("infinity", "inf")
    require(
        not re.search(r"e[+-]?[\d_]{6}", text),
        "an input has an exponent of over five digits",
        TOO_MUCH_WORK,
    )
    # Python's limit on digits is lifted for the user's own file, and not for the certificate.
    digit_limit = sys.get_int_max_str_digits()
    sys.set_int_max_str_digits(0)
    try:
        return [
            word.lstrip("+") if word in ("inf", "+inf", "-inf") else str(Fraction(word))
            for word in text.split()
        ]
    finally:
        sys.set_int_max_str_digits(digit_limit)


def units(text: str) -> float:
    """Read the argument of --max-work: a whole number, or "inf" for no limit."""
    return math.inf if text == "inf" else int(text)


def main() -> int:
    """Print one line about the file that is named, and return the exit status."""
    parser = argparse.ArgumentParser(
        description="Check a verified-maxcon certificate with nothing but Python.",
        epilog="Exit status 0: the claim is true. 1: it is not proved. 2: there is no verdict.",
    )
    parser.add_argument("file", type=Path, help="the certificate")
    parser.add_argument(
        "--inputs", nargs="+", type=Path, help="files of numbers that it must be about"
    )
    parser.add_argument(
        "--max-work",
        type=units,
        metavar="UNITS",
        help="the limit on work, or inf for none; by default it grows with the size of the file",
    )
    options = parser.parse_args()
    try:
        inputs: list[Written] | None = None
        if options.inputs:
            inputs = [read_input_file(path) for path in options.inputs]
        print(verify(options.file.read_bytes(), options.max_work, inputs)["statement"])
    except Refusal as refusal:
        verdict, reason = refusal.args
        print(f"{verdict}: {reason}", file=sys.stderr)
        return 1 if verdict == REJECTED else 2
    except (OSError, ValueError, ArithmeticError, MemoryError, RecursionError) as error:
        print(f"{UNREADABLE}: {type(error).__name__}: {error!s:.200}", file=sys.stderr)
        return 2
    return 0


if __name__ == "__main__":
    sys.exit(main())
