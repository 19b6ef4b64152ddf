"""The proved checker and the plain one differ only on the fields that the first ignores."""

import collections
import itertools
import json
import re
import subprocess

import numpy as np
import pytest

import verified_maxcon as vm
from tests.checker import mutations, plain
from tests.checker.cases import REFUSED, UNUSUAL
from tests.checker.documents import NAMES, NAMES_2, VERIFIED, changed, encoded, frozen, outcome
from tests.checker.test_mutations import lowered, random_forgery
from tests.reference import seeded
from tests.verification.forging import forge
from verified_maxcon import checker
from verified_maxcon.prooflog.coq_terms import CLAIMS

from .tools import PROGRAM, ROOT, THOROUGH, require_built, run_program, sample

COVERED = [name for name in NAMES + NAMES_2 if frozen(name)["operation"] in CLAIMS]
CURVES = [name for name in NAMES_2 if name not in COVERED]

# How the plain checker refuses a product's `theorem`, `bound` or `margin`.
IGNORED_IN_A_PRODUCT = re.compile(r"step \d+: (theorem should be|bound should be|the margin)")


def differs_on_an_ignored_field(document, reason):
    if document["operation"] == "max":
        return reason.startswith("proof 0") or "lowest terms" in reason
    return IGNORED_IN_A_PRODUCT.search(reason)


def compare(documents):
    """Hold the two checkers to each other, and return how often each exit status was given."""
    statuses = collections.Counter()
    for document in documents:
        verdict, reason = outcome(document, max_work=10**7)
        if verdict == checker.TOO_MUCH_WORK:
            continue  # The proved checker would be as slow.
        status, line = run_program(document)
        statuses[status] += 1
        assert line.count("\n") == 1, (line, document)
        if verdict == VERIFIED:
            is_covered = checker.read_document(encoded(document))["operation"] in CLAIMS
            assert status == (0 if is_covered else 2), (line, document)
        elif status == 0:
            assert differs_on_an_ignored_field(document, reason), (reason, document)
            assert plain.claim_is_true(document), document
        else:
            assert re.match("rejected|unreadable|unsupported", line), (line, document)
    return statuses


def test_it_covers_every_operation_but_those_on_curves():
    assert {frozen(name)["operation"] for name in NAMES} <= set(CLAIMS)
    for name in set(checker.OPERATIONS) - set(CLAIMS):
        assert name.startswith("curve_") or name.endswith("_deviation")


@pytest.mark.parametrize("name", COVERED)
def test_a_frozen_file_is_accepted(name):
    status, line = run_program(frozen(name))
    assert status == 0 and line.startswith("verified: ")


def test_a_delay_that_the_samples_leave_open_is_not_called_infinite():
    assert "not determined" in run_program(frozen("delay_unbounded"))[1]
    assert "not determined" not in run_program(frozen("delay"))[1]


@pytest.mark.parametrize("key", ["f", "c"])
def test_the_reader_refuses_an_infinity_that_would_change_sign(key):
    forged = changed(frozen("deconvolve"), ((key, 0), "inf"))
    assert run_program(forged) == (1, "rejected: f and c must be finite\n")


def test_the_papers_examples_are_accepted():
    paths = list((ROOT / "proofs" / "examples").glob("*.json"))
    assert paths and all(run_program(path.read_bytes())[0] == 0 for path in paths)


@pytest.mark.parametrize("name", CURVES)
def test_a_continuous_curve_is_refused_by_name(name):
    status, line = run_program(frozen(name))
    assert status == 2 and line.startswith(f"unsupported: {frozen(name)['operation']} ")


@pytest.mark.parametrize("name", COVERED)
def test_every_field_changed(name):
    assert compare(sample(mutations.single_changes(frozen(name))))[1]


@pytest.mark.parametrize("name", [name for name in NAMES if "witnesses" in str(frozen(name))])
def test_an_output_forged_with_its_witness(name):
    assert compare(sample(mutations.forged_outputs(frozen(name), range(-1, 4))))[1]


@pytest.mark.parametrize("name", [name for name in NAMES if name.startswith("product")])
def test_t_forged_with_its_bound(name):
    assert compare(sample(mutations.forged_parameters(frozen(name))))[1]


@pytest.mark.parametrize("name", ["enumerate", "bound", "window", "twist", "product_difference"])
def test_an_output_lowered_to_another_pair(name):
    assert set(compare(lowered(frozen(name)))) == {1}


def test_proofs_that_no_solver_would_write():
    statuses = compare(map(random_forgery, sample(seeded(6000))))
    assert statuses[0] and statuses[1]


def test_the_forgeries_that_try_the_fast_checker():
    certificates = (forge(rng)[0] for rng in sample(seeded(1000)))
    statuses = compare(json.loads(certificate.to_json()) for certificate in certificates)
    assert statuses[0] and statuses[1]


def test_the_plain_checkers_own_cases():
    cases = (case for case in itertools.chain(REFUSED, UNUSUAL) if not case.options)
    statuses = compare(case.document for case in cases)
    assert statuses[0] and statuses[1] and statuses[2]


@pytest.mark.parametrize(
    ("old", "new", "status"),
    [
        (b'{"format"', b'\xef\xbb\xbf{"format"', 0),
        (b'"first"', b'/* a comment */ "first"', 2),
        (b'"first"', b"first", 2),
        (b'"first"', b'"first": 1, "first"', 2),
        (b'"first": 0', b'"first": 0.0', 1),
        (b'"version": 1', b'"version": 3', 2),
        (b'"scale": "1"', b'"scale": "0x1"', 1),
        (b'"first": 0', b'"first": ' + b"[" * 10**6, 2),
    ],
    ids=lambda value: repr(value)[:30],
)
def test_text_that_only_looks_like_a_certificate(old, new, status):
    data = encoded(frozen("enumerate"))
    assert old in data
    assert run_program(data.replace(old, new))[0] == status


def long_results(length):
    """Yield a result of each kind of operation, and of the product rule."""
    noise = np.random.default_rng(1).integers(10**6, size=length)
    ramp = 3 * np.arange(length)
    yield vm.maxcon(noise % 2, noise % 3, method="lse")
    yield vm.maxcon(noise / 7, noise / 3, tolerance=1)
    yield vm.max_subsums([None, *noise[:-1] - 9 * 10**5], gaps="avoid", lengths=[1, 5])
    yield vm.maxcon_all([noise, {0: 0, 7: 1}, dict(enumerate(noise))])
    yield vm.maxcon_nd(noise.reshape(200, -1), [[0, 1], [2, 3]], mode="same")
    yield vm.certify_max(noise)
    yield vm.netcalc.subadditive_closure(ramp + 1)
    yield vm.netcalc.deconvolve(ramp, 2 * ramp)
    yield vm.netcalc.backlog(ramp, 2 * ramp)
    yield vm.netcalc.delay(ramp, 2 * ramp)


@pytest.mark.skipif(not THOROUGH, reason="slow; `make test-proofs` runs it")
def test_no_loop_uses_the_stack():
    # A frame takes at least 16 bytes, so one for each entry would overflow 256 KiB.
    require_built(PROGRAM)
    for result in long_results(20_000):
        data = result.certificate.to_json().encode()
        command = ["sh", "-c", 'ulimit -s 256 && exec "$0" - --max-work inf', PROGRAM]
        finished = subprocess.run(command, input=data, capture_output=True)
        assert finished.returncode == 0, (result.certificate, finished.stderr)
