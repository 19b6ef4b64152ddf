"""Check a result's saved certificate with the plain checker, whichever checked it first."""

from verified_maxcon import checker


def assert_plainly_proved(result):
    verified = checker.verify(result.certificate.to_json().encode())
    assert verified["sha256"] == result.certificate.inputs_sha256
