"""A certificate as a theorem that Coq's kernel checks, by running the proved checker itself.

The kernel computes on integers bit by bit. So only small certificates are written, and a product
step, whose one long multiplication would take it minutes, is replaced by comparing its pairs.
"""

from collections.abc import Iterable
from typing import Any

from .. import checker
from ..errors import InputError, LimitError
from . import coq_terms
from .verdicts import refusals_as_errors

MAX_BYTES = 500_000
MAX_DIGITS = 1000

# The limit on the plain checker's units of work, times the digits of the longest number.
MAX_DIGIT_WORK = 2 * 10**8
FEWEST_DIGITS = 10  # Shorter numbers are no quicker.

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
    """Take the products out of the proofs, and check the result within the limit on work."""
    digits = _longest_number(document)
    if digits > MAX_DIGITS:
        raise LimitError(
            f"a Coq theorem is written only for numbers of up to {MAX_DIGITS:,} digits; {_REMEDY}"
        )
    limit = MAX_DIGIT_WORK // max(FEWEST_DIGITS, digits)
    try:
        with checker.work_limit(limit):
            checker.spend(5 * file_size)  # Coq reads a numeral in quadratic time.
            return checker.verify_document(document, prover=checker.Prover(_prove, _compute))
    except checker.Refusal as refusal:
        if refusal.args[0] != checker.TOO_MUCH_WORK:
            raise
    raise LimitError(
        f"Coq's kernel would take too long: with numbers of {digits} digits, a theorem is written "
        f"only for a proof of up to {limit:,} units of work; {_REMEDY}"
    )


def _longest_number(document: dict[str, Any]) -> int:
    """Return about how many digits the longest entry has, once it is multiplied by the scale."""
    whole_digits = 0
    unread = [value for key, value in document.items() if key not in ("proofs", "scale")]
    while unread:
        value = unread.pop()
        if isinstance(value, dict):
            unread += value.values()
        elif isinstance(value, list):
            unread += value
        elif isinstance(value, str) and value[-1:].isdigit():
            numerator, _, denominator = value.lstrip("-").partition("/")
            whole_digits = max(whole_digits, len(numerator) - len(denominator))
    return whole_digits + len(document["scale"]) - 1


def _prove(convolution: checker.Convolution, proof: checker.Fields, scale: int) -> None:
    """Rewrite one proof in place so that it has no product, and check it."""
    _enumerate_products(proof.written["steps"])
    _fill_witnesses(convolution, proof.written["witnesses"])
    checker.prove_convolution(convolution, proof, scale)


def _enumerate_products(steps: list[dict[str, Any]]) -> None:
    for number, step in enumerate(steps):
        if step["rule"] == "product":
            region = {"outputs": step["outputs"], "indices": step["indices"]}
            steps[number] = {"rule": "enumerate", **region}
        elif step["rule"] == "twist":
            _enumerate_products(step["steps"])


def _fill_witnesses(convolution: checker.Convolution, witnesses: list[int | None]) -> None:
    """Search for a pair that attains each finite output that only a product attained."""
    a, b, c, first = convolution.a, convolution.b, convolution.c, convolution.first
    claimed = [k for k in range(first, first + len(c)) if k not in convolution.unclaimed]
    for place, k in enumerate(claimed[: len(witnesses)]):
        output = c[k - first]
        if witnesses[place] is not None or output is None:
            continue
        indices = range(max(0, k - len(b) + 1), min(len(a), k + 1))
        checker.spend(len(indices))
        for i in indices:
            if a[i] is not None and b[k - i] is not None and a[i] + b[k - i] == output:
                witnesses[place] = i
                break


def _compute(a: checker.Vector, b: checker.Vector, size: int) -> checker.Vector:
    """Charge for a null proof as Coq runs it: one pass for each entry of the sparser vector."""
    passes = min(len(checker.finite_entries(a)), len(checker.finite_entries(b)))
    checker.spend(5 * passes * size)
    return checker.compute_convolution(a, b, size)
