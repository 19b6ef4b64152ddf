"""A folder of inputs, answers and certificates, for test suites that have no Python."""

import os
import tempfile
from pathlib import Path
from random import Random

from ..errors import InputError
from ..exact import to_count
from ..files import FilePath
from .domain import Domain
from .generator import Case, stages
from .programs import input_text
from .truths import solve


def write_cases(folder: FilePath, domain: Domain, count: int, seed: int) -> None:
    """Write NAME.in, NAME.out and NAME.json for each case, into a folder that is new or empty."""
    cases, target = _choose(domain, to_count(count, "count"), seed), Path(folder)
    if target.exists() and not (target.is_dir() and not any(target.iterdir())):
        raise InputError(
            f"{target} is not an empty folder; name a new one, so that no stale case is left in it"
        )
    home = target if target.exists() else target.absolute().parent
    home.mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory(prefix=".", dir=home) as scratch:
        for number, case in enumerate(cases):
            _write(Path(scratch, f"{number:0{max(3, len(str(count - 1)))}}_{case.family}"), case)
        target.mkdir(exist_ok=True)
        for path in Path(scratch).iterdir():
            os.replace(path, target / path.name)


def _choose(domain: Domain, count: int, seed: int) -> list[Case]:
    """Take cases from each stage of the audit in turn, and put them in order of size."""
    ranked = [
        (index, -number, case)
        for number, stage in enumerate(stages(domain, seed))
        for index, case in enumerate(_shuffled(stage, seed))
    ]
    if count > len(ranked):
        raise InputError(
            f"one seed gives {len(ranked):,} cases; "
            "for more, write another folder with another seed"
        )
    chosen = [case for *_, case in sorted(ranked, key=lambda entry: entry[:2])[:count]]
    return sorted(chosen, key=lambda case: case.n * case.m)


def _shuffled(stage: list[Case], seed: int) -> list[Case]:
    cases = [case for case in stage if not case.twin]
    return Random(seed).sample(cases, len(cases))


def _write(stem: Path, case: Case) -> None:
    pair = case.build()
    result = solve(*pair, case.domain.minimum)
    stem.with_suffix(".in").write_bytes(input_text(pair).encode())
    stem.with_suffix(".out").write_bytes(" ".join(map(str, result.values)).encode() + b"\n")
    result.certificate.save(stem.with_suffix(".json"))
