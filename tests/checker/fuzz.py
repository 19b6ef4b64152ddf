"""Feed damaged certificates to the checker and to `Certificate.load`.

    python -m tests.checker.fuzz --seconds 600 --megabytes 1024

Neither may fail in any way but its own errors, and what the checker accepts must be true.
"""

import argparse
import collections
import contextlib
import itertools
import json
import random
import signal
import sys
import tempfile
import time
from pathlib import Path

import verified_maxcon as vm

from . import plain
from .documents import DROP, FOLDER, NAMES, VERIFIED, changed, encoded, nodes, outcome
from .mutations import STRANGERS, replacements
from .test_mutations import random_forgery

ORIGINALS = [(FOLDER / f"{name}.json").read_bytes() for name in NAMES]
TOKENS = [
    *(bytes([byte]) for byte in b'{}[]",:-/.\\0 9e\n\x00\xff'),
    *(
        b"null",
        b"true",
        b"NaN",
        b"1e999",
        b"-inf",
        b"\\ud800",
        b"\\n",
        b"\xef\xbb\xbf",
        b"[" * 2000,
        b"9" * 5000,
    ),
]
SIZES = [10**3, 10**5, 10**6, 2**31, 2**63, 10**30, 10**299, 10**400, 10**4000]
HANG = 120  # seconds of processor time for one case


def damage_bytes(rng, data):
    for _ in range(rng.randint(1, 3)):
        start, other = rng.randrange(len(data) + 1), rng.choice(ORIGINALS)
        piece = rng.choice(
            [b"", rng.choice(TOKENS), rng.randbytes(1), other[rng.randrange(len(other)) :][:40]]
        )
        data = data[:start] + piece + data[start + rng.choice([0, 0, 1, 1, 5, 40, len(data)]) :]
    return data


def damage_fields(rng, data):
    document = json.loads(data)
    for _ in range(rng.choice([1, 1, 2, 3])):
        path, value = rng.choice(list(nodes(document)))
        size, parts = rng.choice(SIZES), list(nodes(json.loads(rng.choice(ORIGINALS))))
        options = [
            [size, -size]
            if isinstance(value, int)
            else [str(size), f"-{size}", f"1/{size}", f"{size + 1}/{size}"],
            [part for place, part in parts if place[-1] == path[-1]] or [DROP],
            [*STRANGERS, rng.choice(parts)[1]],
        ]
        with contextlib.suppress(
            ValueError, TypeError, OverflowError
        ):  # An earlier change may have left no number here.
            options += [replacements(path[-1], value)]
        document = changed(document, (path, rng.choice(rng.choice(options))))
    return encoded(document)


def case(seed):
    rng = random.Random(seed)
    data = encoded(random_forgery(rng)) if rng.random() < 0.2 else rng.choice(ORIGINALS)
    return rng.choice([damage_bytes, damage_fields, damage_fields])(rng, data)


def exercise(data, path):
    """Return the verdict on one file, having checked all that must hold whatever the file is."""
    try:
        verdict, line = outcome(data)
    except RecursionError:  # Both of the checker's callers turn this into one line.
        verdict, line = "nested", "too deeply"
    assert line.isprintable() and line.isascii(), line
    assert verdict != VERIFIED or plain.is_true(json.loads(data))
    path.write_bytes(data)
    try:
        certificate = vm.Certificate.load(path)
        str(certificate)
        certificate.to_latex()
    except (vm.InvalidCertificate, vm.LimitError) as error:
        assert verdict != VERIFIED and str(error).isprintable(), error
    else:
        assert verdict == VERIFIED, line
    return verdict


def run(seeds, seconds=float("inf")):
    """Return how often each verdict was given, and the time and the seed of the slowest case."""
    verdicts, slowest, end = collections.Counter(), (0, None), time.monotonic() + seconds
    with tempfile.TemporaryDirectory() as folder:
        for seed in itertools.takewhile(lambda _: time.monotonic() < end, seeds):
            start = time.process_time()
            try:
                verdicts[exercise(case(seed), Path(folder, "case.json"))] += 1
            except BaseException as error:
                error.add_note(f"The file is tests.checker.fuzz.case({seed}).")
                raise
            slowest = max(slowest, (time.process_time() - start, seed), key=lambda pair: pair[0])
    return verdicts, slowest


def watched(seeds):
    """The timer's signal ends the process if a case hangs, even inside one long call."""
    for seed in seeds:
        signal.setitimer(signal.ITIMER_VIRTUAL, HANG)
        yield seed


def main():
    import resource  # Only Unix has it.

    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seconds", type=float, default=60)
    parser.add_argument("--megabytes", type=int, default=1024, help="the cap on address space")
    parser.add_argument("--seed", type=int, default=0, help="of the first case")
    options = parser.parse_args()
    resource.setrlimit(resource.RLIMIT_AS, (options.megabytes * 2**20,) * 2)
    verdicts, (seconds, seed) = run(watched(itertools.count(options.seed)), options.seconds)
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / (
        2**20 if sys.platform == "darwin" else 2**10
    )
    print(
        f"{verdicts.total():,} runs: {dict(verdicts)}; "
        f"slowest {seconds:.2f} s (seed {seed}); peak {peak:.0f} MB"
    )


if __name__ == "__main__":
    main()
