"""Write a certificate as JSON, with the same bytes for the same proof (docs/format.md)."""

import dataclasses
import json
import math
from collections.abc import Callable, Iterator, Mapping
from fractions import Fraction
from typing import Any

from ..exact import ExactVector, format_exact
from .claims import Proofs
from .steps import Estimate, Proof, Step, Twist, expand

FORMAT, VERSION = "verified-maxcon", 1
COUNTS = frozenset(
    {"first", "time", "multiplicity", "block", "multiplier", "modulus"}
)  # JSON integers; every other number is a string
CHUNK = 2**16

_dumps = json.JSONEncoder(separators=(",", ":")).encode


def common_scale(claim: Mapping[str, Any], proofs: Proofs) -> int:
    """Return a number that makes every entry, and each normalising slope and unit, an integer."""
    vectors = [
        value
        for value in (*claim.values(), *claim.get("vectors", ()))
        if isinstance(value, ExactVector)
    ]
    steps = [proof.normalise for proof in proofs if isinstance(proof, Proof)]
    numbers = [
        claim.get("grid", 1),
        *(step.slope for step in steps),
        *(step.unit for step in steps),
    ]
    return math.lcm(*(number.denominator for number in (*vectors, *numbers)))


def encode(operation: str, scale: int, claim: Mapping[str, Any], proofs: Proofs) -> Iterator[str]:
    """Yield the file in pieces, one field or one step a line, so that a long one is never held whole."""
    yield f'{{"format":"{FORMAT}",\n"version":{VERSION},\n"operation":"{operation}",\n'
    for key, value in {"scale": scale, **claim}.items():
        yield f'"{key}":'
        yield from _value(key, value)
        yield ",\n"
    yield '"proofs":['
    for number, proof in enumerate(proofs):
        yield "," * bool(number)
        yield from (
            _proof(proof) if isinstance(proof, Proof) else [_dumps(proof and _estimate(proof))]
        )
    yield "]}\n"


def _value(key: str, value: Any) -> Iterator[str]:
    if isinstance(value, ExactVector):
        yield from _chunked(len(value), lambda part: value[part].strings())
    elif isinstance(value, list):
        for number, vector in enumerate(value):
            yield ",\n" if number else "["
            yield from _value(key, vector)
        yield "]"
    else:
        yield _dumps(_scalar(key, value))


def _chunked(length: int, entries: Callable[[slice], list[Any]]) -> Iterator[str]:
    for start in range(0, length, CHUNK):
        yield ("," if start else "[") + _dumps(entries(slice(start, start + CHUNK)))[1:-1]
    yield "]"


def _scalar(key: str, value: Any) -> Any:
    is_number = isinstance(value, int | Fraction | float) and not isinstance(value, bool)
    return format_exact(value) if is_number and key not in COUNTS else value


def _fields(record: Any) -> dict[str, Any]:
    values = ((field.name, getattr(record, field.name)) for field in dataclasses.fields(record))
    return {key: _scalar(key, value) for key, value in values if value is not None}


def _estimate(estimate: Estimate) -> dict[str, Any]:
    parameters = {key: format_exact(value) for key, value in estimate.parameters.items()}
    return {
        key: value for key, value in _fields(estimate).items() if key != "parameters"
    } | parameters


def _step(step: Step) -> dict[str, Any]:
    inner = {"steps": list(map(_step, expand(step.steps)))} if isinstance(step, Twist) else {}
    return {"rule": step.rule, **_fields(step), **inner}


def _proof(proof: Proof) -> Iterator[str]:
    yield f'{{"normalise":{_dumps(_fields(proof.normalise))},\n'
    if proof.c is not None:
        yield '"c":'
        yield from _value("c", proof.c)
        yield ",\n"
    yield '"witnesses":'
    yield from _chunked(
        len(proof.witnesses),
        lambda part: [None if i < 0 else i for i in proof.witnesses[part].tolist()],
    )
    yield ',\n"steps":['
    for number, step in enumerate(expand(proof.records)):
        yield f"{',' * bool(number)}\n{_dumps(_step(step))}"
    yield "]}"
