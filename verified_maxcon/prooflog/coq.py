"""A certificate as a theorem that Coq's kernel checks, by running the proved checker itself.

The kernel computes on integers bit by bit, so only small certificates are written. One long
multiplication would take it minutes, so each product step is replaced by comparing its pairs.
"""

from collections.abc import Iterable
from typing import Any

from .. import checker
from ..errors import InputError, LimitError
from . import coq_terms
from .verdicts import refusals_as_errors

MAX_BYTES = 500_000
MAX_DIGITS = 1000

# Coq's time is predicted as the plain checker's units of work, times the digits of the longest
# number. This is the limit on that product.
MAX_DIGIT_WORK = 2 * 10**8
FEWEST_DIGITS = 10  # Shorter numbers are no quicker.
# The units that are added for what is slower in Coq than in the plain checker.
UNITS_PER_BYTE = 5  # Coq reads a numeral in quadratic time.
UNITS_PER_DIRECT_PAIR = 5

_REMEDY = (
    'save the certificate, and check it with the extracted checker: checker="proved", or the '
    "program maxcon-proved"
)


def theorem(operation: str, pieces: Iterable[bytes]) -> str:
    """Return the Coq file for a certificate, given the bytes of its JSON."""
    if operation not in coq_terms.CLAIMS:
        raise InputError(
            f"the Coq development does not cover {operation}, which is about continuous curves"
        )
    with refusals_as_errors():
        data = _at_most_max_bytes(pieces)
        document = checker.read_document(data)
        verified = _prepare(document, len(data))
    parts = [
        f"(* A theorem about {verified['operation']}, whose inputs have SHA-256\n"
        f"   {verified['sha256']}.\n\n"
        "   To check it:  coqc -R proofs/coq Maxcon THIS_FILE.v\n"
        "   Specification.v there defines [holds]. None is a missing entry, and n # d is n / d. *)",
        "From Maxcon Require Import Specification Certificate Soundness.",
        *coq_terms.definitions(document),
        f"Definition statement : claim := {coq_terms.claim(document)}.",
        "(* A reader may skip this definition: it only guides the checker. *)\n"
        f"Definition given : evidence := {coq_terms.evidence(document)}.",
        "Theorem certified : holds statement.\n"
        "Proof. apply (soundness statement given). vm_cast_no_check (eq_refl true). Qed.",
    ]
    return "\n\n".join(parts) + "\n"


def _at_most_max_bytes(pieces: Iterable[bytes]) -> bytes:
    """Join the pieces of a file, and stop as soon as they exceed the limit."""
    data = bytearray()
    for piece in pieces:
        data += piece
        if len(data) > MAX_BYTES:
            raise LimitError(
                f"a Coq theorem is written only for a certificate of up to {MAX_BYTES:,} bytes; "
                f"{_REMEDY}"
            )
    return bytes(data)


def _prepare(document: dict[str, Any], file_size: int) -> dict[str, Any]:
    """Take the products out of the document, check what results, and return the verdict."""
    digits = _longest_number(document)
    if digits > MAX_DIGITS:
        raise LimitError(
            f"a Coq theorem is written only for numbers of up to {MAX_DIGITS:,} digits; {_REMEDY}"
        )
    limit = MAX_DIGIT_WORK // max(FEWEST_DIGITS, digits)
    prover = checker.Prover(_prove, _compute)
    try:
        with checker.work_limit(limit):
            checker.spend(UNITS_PER_BYTE * file_size)
            return checker.verify_document(document, prover=prover)
    except checker.Refusal as refusal:
        verdict, _ = refusal.args
        if verdict != checker.TOO_MUCH_WORK:
            raise
    raise LimitError(
        f"Coq's kernel would take too long: with numbers of {digits} digits, a theorem is written "
        f"only for a proof of up to {limit:,} units of work; {_REMEDY}"
    )


def _longest_number(document: dict[str, Any]) -> int:
    """Return about how many digits the longest entry has, once it is multiplied by the scale."""
    whole_digits = 0  # before the decimal point
    unread = [value for key, value in document.items() if key not in ("proofs", "scale")]
    while unread:
        value = unread.pop()
        if isinstance(value, dict):
            unread += value.values()
        elif isinstance(value, list):
            unread += value
        elif isinstance(value, str) and value[-1:].isdigit():
            # It is a finite number, and neither a word nor an infinity.
            numerator, _, denominator = value.lstrip("-").partition("/")
            whole_digits = max(whole_digits, len(numerator) - len(denominator))
    return whole_digits + len(document["scale"]) - 1


def _prove(convolution: checker.Convolution, proof: checker.Fields, scale: int) -> None:
    """Rewrite one proof in place so that it has no product, and check it."""
    _enumerate_products(proof.written["steps"])
    _fill_witnesses(convolution, proof.written["witnesses"])
    checker.prove_convolution(convolution, proof, scale)


def _enumerate_products(steps: list[dict[str, Any]]) -> None:
    """Replace each product, even inside a twist, by an enumerate step with the same region."""
    for number, step in enumerate(steps):
        if step["rule"] == "product":
            region = {"outputs": step["outputs"], "indices": step["indices"]}
            steps[number] = {"rule": "enumerate", **region}
        elif step["rule"] == "twist":
            _enumerate_products(step["steps"])


def _fill_witnesses(convolution: checker.Convolution, witnesses: list[int | None]) -> None:
    """Search for a pair that attains each finite output that only a product attained."""
    outputs = range(convolution.first, convolution.first + len(convolution.c))
    claimed = [k for k in outputs if k not in convolution.unclaimed]
    # If there are too few witnesses, the checker refuses the proof afterwards.
    for place, k in enumerate(claimed[: len(witnesses)]):
        value = convolution.c[k - convolution.first]
        if witnesses[place] is None and value is not None:
            witnesses[place] = _find_witness(convolution.a, convolution.b, k, value)


def _find_witness(a: checker.Vector, b: checker.Vector, k: int, value: int) -> int | None:
    """Return the least i with a[i] + b[k - i] == value, if there is one."""
    indices = range(max(0, k - len(b) + 1), min(len(a), k + 1))
    checker.spend(len(indices))
    for i in indices:
        from_a = a[i]
        from_b = b[k - i]
        if from_a is not None and from_b is not None and from_a + from_b == value:
            return i
    return None


def _compute(a: checker.Vector, b: checker.Vector, size: int) -> checker.Vector:
    """Compute a convolution that has no proof, and count the work as Coq would do it."""
    # Coq passes over all the outputs once for each finite entry of the sparser vector.
    passes = min(len(checker.finite_entries(a)), len(checker.finite_entries(b)))
    checker.spend(UNITS_PER_DIRECT_PAIR * passes * size)
    return checker.compute_convolution(a, b, size)
