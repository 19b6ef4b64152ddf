"""Write a certificate as JSON, with the same bytes for the same proof (docs/format.md)."""

import dataclasses
import json
import math
from collections.abc import Iterable, Iterator
from fractions import Fraction
from typing import Any

from ..exact import Array, ExactVector, SparseVector, format_exact
from .claims import OPERATIONS, Claim, Kind, Proofs, least_version, vectors_of
from .curves import Split, helpful_scale, is_about_curves, write_curve, write_split
from .numerals import CHUNK, entry_texts, text_chunks
from .steps import (
    TILES_AT_A_TIME,
    Estimate,
    Normalise,
    Proof,
    Record,
    Step,
    TileSteps,
    Twist,
    expand,
)

FORMAT = "verified-maxcon"
# The fields of a step that are JSON integers. Its other numbers are strings.
STEP_INTEGERS = frozenset({"block", "multiplier", "modulus"})

_dumps = json.JSONEncoder(separators=(",", ":")).encode


def common_scale(claim: Claim, proofs: Proofs) -> int:
    """Return a number that makes every entry, and each normalising slope and unit, an integer."""
    if is_about_curves(claim):
        return helpful_scale([claim["f"], claim["g"]])
    denominators = {vector.denominator for vector in vectors_of(claim)}
    if "grid" in claim:
        denominators.add(claim["grid"].denominator)
    for proof in proofs:
        if isinstance(proof, Proof):
            denominators.add(proof.normalise.slope.denominator)
            denominators.add(proof.normalise.unit.denominator)
    return math.lcm(*denominators)


def encode(operation: str, scale: int, claim: Claim, proofs: Proofs) -> Iterator[str]:
    """Yield the file in pieces, so that a long one is never held whole.

    It has one field or one step a line, and the oldest version that can hold it.
    """
    yield f'{{"format":"{FORMAT}",\n'
    yield f'"version":{least_version(operation, claim)},\n'
    yield f'"operation":"{operation}",\n'
    yield f'"scale":"{format_exact(scale)}",\n'
    kinds = OPERATIONS[operation].fields
    for key, value in claim.items():
        yield f'"{key}":'
        yield from _field(kinds[key], value)
        yield ",\n"
    yield '"proofs":['
    for number, proof in enumerate(proofs):
        if number:
            yield ","
        yield from _proof(proof)
    yield "]}\n"


def _field(kind: Kind, value: Any) -> Iterator[str]:
    """Yield the value of one field of a claim."""
    match kind:
        case "vector":
            yield from _vector(value)
        case "vectors":
            for number, vector in enumerate(value):
                yield ",\n" if number else "["
                if isinstance(vector, SparseVector):
                    yield from _sparse(vector)
                else:
                    yield from _vector(vector)
            yield "]"
        case "curve":
            yield _dumps(write_curve(value))
        case "number":
            yield f'"{format_exact(value)}"'
        case "integer" | "integers" | "word":
            yield _dumps(value)


def _list(parts: Iterable[str]) -> Iterator[str]:
    """Yield a JSON list, given its items a few at a time with commas between them."""
    yield "["
    for number, part in enumerate(parts):
        yield f",{part}" if number else part
    yield "]"


def _vector(vector: ExactVector) -> Iterator[str]:
    return _list(map(_quoted, text_chunks(vector)))


def _quoted(texts: list[str]) -> str:
    """Write numbers as JSON strings with commas between them. They have nothing to escape."""
    return '"' + '","'.join(texts) + '"'


def _indices(indices: Array) -> Iterator[str]:
    """Yield a list of indices, with null in place of each -1."""
    return _list(_index_chunks(indices))


def _index_chunks(indices: Array) -> Iterator[str]:
    for start in range(0, len(indices), CHUNK):
        chunk = indices[start : start + CHUNK].tolist()
        without_brackets = _dumps(chunk)[1:-1]
        # No other index is negative, so "-1" is never the start of a longer number.
        yield without_brackets.replace("-1", "null")


def _sparse(vector: SparseVector) -> Iterator[str]:
    yield f'{{"length":{len(vector)},"indices":'
    yield from _indices(vector.indices)
    yield ',"values":'
    yield from _vector(vector.entries)
    yield "}"


def _proof(proof: Proof | Estimate | Split | None) -> Iterator[str]:
    if proof is None:
        yield "null"
    elif isinstance(proof, Split):
        yield _dumps(write_split(proof))
    elif isinstance(proof, Estimate):
        yield _dumps(_estimate(proof))
    else:
        yield from _proof_by_steps(proof)


def _proof_by_steps(proof: Proof) -> Iterator[str]:
    yield f'{{"normalise":{_dumps(_fields(proof.normalise))},\n'
    if proof.c is not None:
        yield '"c":'
        yield from _vector(proof.c)
        yield ",\n"
    yield '"witnesses":'
    yield from _indices(proof.witnesses)
    yield ',\n"steps":'
    yield from _list(f"\n{step}" for step in _steps(proof.records))
    yield "}"


def _estimate(estimate: Estimate) -> dict[str, str]:
    return {
        "method": estimate.method,
        "theorem": estimate.theorem,
        "bound": estimate.bound,
        "margin": estimate.margin,
        **{key: format_exact(value) for key, value in estimate.parameters.items()},
    }


def _fields(record: Step | Normalise) -> dict[str, Any]:
    """Return the fields of a step, or of a proof's normalising, as JSON has them."""
    written = {}
    for field in dataclasses.fields(record):
        value = getattr(record, field.name)
        is_number = isinstance(value, int | Fraction) and not isinstance(value, bool)
        if is_number and field.name not in STEP_INTEGERS:
            written[field.name] = format_exact(value)
        elif value is not None:
            written[field.name] = value
    return written


def _step(step: Step) -> dict[str, Any]:
    written = {"rule": step.rule, **_fields(step)}
    if isinstance(step, Twist):
        written["steps"] = list(map(_step, expand(step.steps)))
    return written


def _steps(records: Iterable[Record]) -> Iterator[str]:
    """Yield the JSON of each step."""
    for record in records:
        if isinstance(record, TileSteps):
            yield from _tile_steps(record)
        else:
            yield _dumps(_step(record))


def _tile_steps(tiles: TileSteps) -> Iterator[str]:
    """Yield the same JSON as `_step` would, but quickly, since no `Step` object is made."""
    rule = tiles.rule
    for part in tiles.parts(TILES_AT_A_TIME):
        table = part.table()
        runs = [f"[{start},{stop}]" for start, stop in table.runs]
        if table.slopes is None:
            endings = [""] * len(table.outputs)
        else:
            slopes = entry_texts(table.slopes)
            endings = [f',"block":{tiles.size},"slope":"{slope}"' for slope in slopes]
        for number, (start, stop) in enumerate(table.outputs):
            indices = ",".join(runs[table.runs_of(number)])
            ending = endings[number]
            yield f'{{"rule":"{rule}","outputs":[{start},{stop}],"indices":[{indices}]{ending}}}'
