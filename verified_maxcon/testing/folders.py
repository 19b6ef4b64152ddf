"""A folder of inputs, answers and certificates, for test suites that have no Python."""

import itertools
import os
import tempfile
from pathlib import Path
from random import Random

from ..errors import InputError
from ..exact import to_count
from ..files import FilePath
from .cases.domain import Domain
from .cases.vector_series import Case, stages
from .judging.truths import solve
from .programs import input_text, text_line


def write_cases(folder: FilePath, domain: Domain, count: int, seed: int) -> None:
    """Write NAME.in, NAME.out and NAME.json for each case, into a folder that is new or empty."""
    cases = _choose(domain, to_count(count, "count"), seed)
    target = Path(folder)
    is_empty_folder = target.is_dir() and not any(target.iterdir())
    if target.exists() and not is_empty_folder:
        raise InputError(
            f"{target} is not an empty folder; name a new one, so that no stale case is left in it"
        )

    # The files are moved in only once all are written, so that a failed run leaves none. They are
    # written nearby, since a file cannot be moved to another file system.
    nearby = target if target.exists() else target.absolute().parent
    nearby.mkdir(parents=True, exist_ok=True)
    digits = max(3, len(str(count - 1)))
    with tempfile.TemporaryDirectory(prefix=".", dir=nearby) as scratch:
        for number, case in enumerate(cases):
            _write(Path(scratch, f"{number:0{digits}}_{case.family}"), case)
        target.mkdir(exist_ok=True)
        for path in Path(scratch).iterdir():
            os.replace(path, target / path.name)


def _choose(domain: Domain, count: int, seed: int) -> list[Case]:
    """Take one case from each stage of the audit in turn, and put them in order of size."""
    last_stage_first = [_shuffled(stage, seed) for stage in reversed(stages(domain, seed))]
    available = []
    for one_of_each in itertools.zip_longest(*last_stage_first):
        available += [case for case in one_of_each if case is not None]
    if count > len(available):
        raise InputError(
            f"one seed gives {len(available):,} cases; "
            "for more, write another folder with another seed"
        )
    return sorted(available[:count], key=lambda case: case.n * case.m)


def _shuffled(stage: list[Case], seed: int) -> list[Case]:
    # A near repeat is of use only straight after its original, in the same process.
    cases = [case for case in stage if not case.is_near_repeat]
    return Random(seed).sample(cases, len(cases))


def _write(stem: Path, case: Case) -> None:
    pair = case.build()
    result = solve(*pair, case.grid.minimum)
    # Bytes, so that the lines end alike on every system.
    stem.with_suffix(".in").write_bytes(input_text(pair).encode())
    stem.with_suffix(".out").write_bytes(text_line(result.values).encode())
    result.certificate.save(stem.with_suffix(".json"))
