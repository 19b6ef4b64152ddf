"""One pair that exceeds its output by a hair is found, in every kind of lane and of region."""

import itertools
import random

import numpy as np
import pytest

from tests.checker.documents import VERIFIED
from verified_maxcon.checker import REJECTED
from verified_maxcon.prooflog.steps import Enumerate, Window
from verified_maxcon.verification.fast.loops import compiled

from . import dense
from .verdicts import fast_in_memory

pytestmark = pytest.mark.usefixtures("needs_fast")

# Entry i of each vector. The later shapes have near ties that narrow lanes cannot separate.
SHAPES = {
    "8 bits": lambda i, rng: rng.integers(64, size=len(i)),
    "16 bits": lambda i, rng: 20 * (i % 480) + rng.integers(50, size=len(i)),
    "noise": lambda i, rng: rng.integers(2**40, size=len(i)),
    "32 bits": lambda i, rng: i * 618_033_989 % 10**9 + rng.integers(1000, size=len(i)),
    "64 bits": lambda i, rng: (i % 7 << 50) + rng.integers(2**12, size=len(i)),
    "inexact": lambda i, rng: (i % 7 << 58) + rng.integers(2**4, size=len(i)),
    "a steep line": lambda i, rng: i * 2**47 + rng.integers(2**9, size=len(i)),
}


@pytest.mark.parametrize("lengths", [(1100, 1200), (4100, 40), (5, 4200), (40, 4200)])
@pytest.mark.parametrize("shape", SHAPES)
def test_a_lowered_output_is_found(monkeypatch, shape, lengths):
    rng = np.random.default_rng(0)
    a, b = (SHAPES[shape](np.arange(length), rng) for length in lengths)
    truth = dense.row_loop(a, b)
    heights = np.sort(truth[0] - a.min() - b.min())
    region = dense.everything(a, b)
    floors = 0, int(heights[len(heights) // 10]), int(heights[-1]) + 1
    steps = [Enumerate(*region), *(Window(*region, 0, floor) for floor in floors)]
    outputs = [1, 255, 256, 1099, 4095, 4096, len(heights) - 2, int(rng.integers(len(heights)))]
    forgeries = [dense.lowered(a, b, *truth, k) for k in outputs if k < len(heights)]

    backends = itertools.cycle(compiled.backends())
    for step in steps:
        assert fast_in_memory(dense.certificate(a, b, *truth, [step]))[0] == VERIFIED
        for forged in filter(None, forgeries):
            monkeypatch.setenv("VERIFIED_MAXCON_BACKEND", next(backends))
            k = np.flatnonzero(forged[0] != truth[0])[0]
            found = fast_in_memory(dense.certificate(a, b, *forged, [step]))
            assert found == (REJECTED, f"proof 0, step 0: a pair exceeds output {k}")


@pytest.mark.parametrize("height", [1, 2**10, 2**20, 2**40])
def test_the_one_pair_that_exceeds_is_found_in_every_row(monkeypatch, height):
    """No row can be skipped here, so most are taken in twos. Each height needs another lane."""
    rng = np.random.default_rng(0)
    outputs = np.arange(300 + 600 - 1)
    for backend, i in itertools.product(compiled.backends(), range(300)):
        j = int(rng.integers(1, 599))
        a = np.zeros(300, int)
        b = np.zeros(600, int)
        a[i] = height
        b[j] = height
        # Every output but i + j is right: it has one peak if either reaches it, and else none.
        witnesses = np.minimum(outputs, 299)
        witnesses[j : j + 300] = np.arange(300)
        witnesses[i : i + 600] = i
        witnesses[i + j] = i - 1 if i else 1
        c = a[witnesses] + b[outputs - witnesses]
        forged = dense.certificate(a, b, c, witnesses, [Enumerate(*dense.everything(a, b))])
        monkeypatch.setenv("VERIFIED_MAXCON_BACKEND", backend)
        reason = f"proof 0, step 0: a pair exceeds output {i + j}"
        assert fast_in_memory(forged) == (REJECTED, reason)


def test_coverage_against_a_set_of_pairs():
    a, b = np.zeros(5, int), np.zeros(4, int)
    truth = dense.row_loop(a, b)
    pairs = {(i + j, i) for i in range(5) for j in range(4)}
    rng = random.Random(0)

    def span(length):
        return tuple(sorted(rng.sample(range(length + 1), 2)))

    verdicts = []
    for _ in range(600):
        steps = [Enumerate(span(8), (span(5), span(5))) for _ in range(rng.randint(8, 25))]
        covered = {
            pair
            for step in steps
            for run in step.indices
            for pair in itertools.product(range(*step.outputs), range(*run))
        }
        verdicts.append(fast_in_memory(dense.certificate(a, b, *truth, steps))[0])
        assert (verdicts[-1] == VERIFIED) == (pairs <= covered)
    assert 80 < verdicts.count(VERIFIED) < 520
