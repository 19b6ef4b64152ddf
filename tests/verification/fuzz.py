"""Compare the fast checker with the plain one, on forged certificates and on damaged files.

    python -m tests.verification.fuzz --seconds 600

The verdicts must be the same, on every instruction set, and what is accepted must be true. On a
build with the CMake option MAXCON_SANITIZE, this also looks for undefined behaviour.
"""

import argparse
import collections
import itertools
import os
import random
import time
from unittest import mock

from tests.checker import fuzz as file_fuzz
from tests.checker.documents import VERIFIED
from verified_maxcon import checker
from verified_maxcon.verification.fast.loops import compiled

from .forging import forge
from .verdicts import PASSED_ON, agree, fast_in_memory, fast_on_file, plain_on_file

NO_VERDICT = {PASSED_ON, checker.TOO_MUCH_WORK}
FILE_WORK = 10**7


def compare_on_forgery(seed, large=False):
    """Return the common verdict on one forged certificate."""
    certificate, is_true = forge(random.Random(seed), large)
    data = certificate.to_json().encode()
    expected = plain_on_file(data)
    assert is_true or expected[0] != VERIFIED
    found = fast_on_file(data)
    # The fillers of a twist within a twist can outgrow the leading values.
    if found[0] == PASSED_ON and data.count(b"twist") > 1:
        return PASSED_ON
    assert agree(found, expected), (found, expected)
    for backend in compiled.backends():
        with mock.patch.dict(os.environ, VERIFIED_MAXCON_BACKEND=backend):
            found = fast_in_memory(certificate)
        assert agree(found, expected), (backend, found, expected)
    return expected[0]


def compare_on_file(data):
    """Return the fast checker's verdict on a file that may hold anything."""
    try:
        expected = plain_on_file(data, FILE_WORK)
        found = fast_on_file(data, FILE_WORK)
    except RecursionError:  # `check` turns this into a refusal.
        return checker.UNREADABLE
    assert agree(found, expected) or NO_VERDICT & {found[0], expected[0]}, (found, expected)
    return found[0]


def exercise(seed):
    """Return the kind of one case, and its verdict."""
    if seed % 200 == 0:
        return "large", compare_on_forgery(seed, large=True)
    if seed % 4 == 0:
        return "forged", compare_on_forgery(seed)
    if seed % 4 == 1:
        rng = random.Random(seed)
        data = forge(rng).certificate.to_json().encode()
        return "damaged", compare_on_file(file_fuzz.damage_fields(rng, data))
    return "frozen", compare_on_file(file_fuzz.case(seed))


def run(seeds):
    """Return how often each kind of case had each verdict."""
    verdicts = collections.Counter()
    for seed in seeds:
        try:
            verdicts[exercise(seed)] += 1
        except BaseException as error:
            error.add_note(f"To repeat it, call tests.verification.fuzz.exercise({seed}).")
            raise
    return verdicts


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seconds", type=float, help="stop after this much processor time")
    parser.add_argument("--cases", type=int, default=2000, help="or else after this many cases")
    parser.add_argument("--seed", type=int, default=0, help="of the first case")
    options = parser.parse_args()
    seeds = range(options.seed, options.seed + options.cases)
    if options.seconds is not None:
        end = time.process_time() + options.seconds
        seeds = itertools.takewhile(
            lambda _: time.process_time() < end, itertools.count(options.seed)
        )
    verdicts = run(seeds)
    print(f"{verdicts.total():,} cases, with no disagreement")
    for (kind, verdict), count in sorted(verdicts.items()):
        print(f"{kind:10}{verdict:16}{count:9,}")


if __name__ == "__main__":
    main()
