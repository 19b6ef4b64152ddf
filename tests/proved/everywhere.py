"""A pytest plugin that gives the proved checker every certificate that any test makes.

    pytest -p tests.proved.everywhere tests/convolution

Some tests forge a certificate, so a rejection is a failure only if the plain checker accepts.
"""

import math

import pytest

from tests.checker.documents import VERIFIED, outcome
from verified_maxcon import Certificate, MaxconError
from verified_maxcon.prooflog.coq_terms import CLAIMS

from .tools import run_program

MAX_BYTES = 2 * 10**6  # Larger ones are left to benchmarks/proved.py.


def saved_bytes(certificate):
    """Return the file, or None if it is too large or a test has damaged it beyond saving."""
    data = b""
    try:
        for piece in certificate._pieces():
            data += piece
            if len(data) > MAX_BYTES:
                return None
    except MaxconError:
        return None
    return data


@pytest.fixture(autouse=True)
def check_every_certificate(record_property):
    made = []
    original = Certificate.__init__

    def remember(certificate, *arguments):
        original(certificate, *arguments)
        made.append(certificate)

    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(Certificate, "__init__", remember)
        yield

    covered = (certificate for certificate in made if certificate.operation in CLAIMS)
    accepted = 0
    for data in set(map(saved_bytes, covered)) - {None}:
        status, line = run_program(data)
        assert status == 0 or outcome(data, max_work=math.inf)[0] != VERIFIED, (line, data[:2000])
        accepted += status == 0
    record_property("accepted", accepted)


def pytest_terminal_summary(terminalreporter):
    reports = [report for group in terminalreporter.stats.values() for report in group]
    teardowns = [report for report in reports if getattr(report, "when", None) == "teardown"]
    accepted = sum(dict(report.user_properties).get("accepted", 0) for report in teardowns)
    terminalreporter.write_line(f"The proved checker accepted {accepted:,} certificates.")
