"""The verdicts of the two checkers, in one form."""

import math

from tests.checker.documents import VERIFIED, encoded
from verified_maxcon import checker
from verified_maxcon.verification import fast

PASSED_ON = "passed on"  # The fast checker left the certificate to the plain one.


def _outcome(prove, max_work):
    """Return the verdict, and what was proved or the reason."""
    try:
        with checker.work_limit(max_work):
            proved = prove()
    except checker.Refusal as refusal:
        return refusal.args
    return (PASSED_ON, "") if proved is None else (VERIFIED, proved)


def _words(found):
    return found and f"{found.proved}; {found.inputs_sha256()}"


def plain_on_file(document, max_work=math.inf, inputs=None):
    def prove():
        found = checker.verify_document(checker.read_document(encoded(document)), inputs)
        return f"{found['proved']}; {found['sha256']}"

    return _outcome(prove, max_work)


def fast_on_file(document, max_work=math.inf, inputs=None):
    def prove():
        return _words(fast.prove_document(checker.read_document(encoded(document)), inputs))

    return _outcome(prove, max_work)


def fast_in_memory(certificate, inputs=None, **resources):
    def prove():
        return _words(fast.prove_certificate(certificate, inputs, fast.Resources(**resources)))

    return _outcome(prove, math.inf)


def agree(one, other):
    """Two checkers may reject for different reasons, but they accept in the same words."""
    return one == other if one[0] == VERIFIED else one[0] == other[0]
