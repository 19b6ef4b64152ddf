"""Read a certificate's JSON back into its typed record. Whether it is true is the checker's business."""

import json
import math
from typing import Any

import numpy as np

from ..errors import InputError, InvalidCertificate
from ..exact import Exact, ExactVector, Rational
from ..exact.text import parse_canonical
from ..exact.vectors import from_exact
from .claims import OPERATIONS, Proofs
from .encode import COUNTS, FORMAT, VERSION
from .steps import Bound, Enumerate, Estimate, Normalise, Product, Proof, Span, Step, Twist, Window

RULES = {kind.rule: kind for kind in (Enumerate, Bound, Window, Product, Twist)}
WORDS = frozenset({"theorem", "bound", "margin", "method"})
NAMES = COUNTS | {"c", "lower", "upper", "tolerance", "grid", "value"}


def decode(data: bytes) -> tuple[str, int, dict[str, Any], Proofs]:
    """Return the operation, the scale, the claim and the proofs."""
    try:
        return _document(json.loads(data, object_pairs_hook=_unique_keys))
    except KeyError as error:
        raise InvalidCertificate(f"the certificate lacks a field, or has an unknown name: {error!s:.60}") from None
    except (ValueError, TypeError, AttributeError, OverflowError, RecursionError) as error:
        raise InvalidCertificate(f"the file is not a well-formed certificate: {error!s:.200}") from None


def _unique_keys(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    if len(dict(pairs)) != len(pairs):
        raise ValueError("an object has the same key twice")
    return dict(pairs)


def _typed(value: Any, kind: type) -> Any:
    if type(value) is not kind:
        raise TypeError(f"found {type(value).__name__} where {kind.__name__} belongs")
    return value


def _document(document: dict[str, Any]) -> tuple[str, int, dict[str, Any], Proofs]:
    if _typed(document, dict).pop("format") != FORMAT or _typed(document.pop("version"), int) != VERSION:
        raise ValueError(f"this release reads only version {VERSION} of the format {FORMAT}")
    name, scale = document.pop("operation"), _typed(_rational(document.pop("scale")), int)
    operation, proofs = OPERATIONS[name], _typed(document.pop("proofs"), list)
    absent = math.inf if operation.minimum else -math.inf
    if not set(operation.inputs) <= set(document) <= NAMES | set(operation.inputs):
        raise ValueError(f"its fields are not those of {name}")
    claim = {key: _field(key, value, absent, operation.inputs) for key, value in document.items()}
    return name, scale, claim, [_proof(proof, absent) for proof in proofs]


def _field(key: str, value: Any, absent: float, inputs: tuple[str, ...]) -> Any:
    if key == "vectors":
        return [_vector(vector, absent) for vector in _typed(value, list)]
    if key in (*inputs, "c", "lower", "upper"):
        return _vector(value, absent)
    return _typed(value, int) if key in COUNTS else _number(value)


def _number(text: Any) -> Exact:
    return parse_canonical(_typed(text, str))


def _rational(text: Any) -> Rational:
    value = _number(text)
    if isinstance(value, float):
        raise InputError("an infinity stands where a finite number belongs")
    return value


def _vector(texts: Any, absent: float) -> ExactVector:
    values = list(map(_number, _typed(texts, list)))
    if not values or -absent in values:
        raise InputError("a vector is empty, or has the wrong infinity")
    return from_exact(values, absent)


def _span(value: Any) -> Span:
    start, stop = _typed(value, list)
    return _typed(start, int), _typed(stop, int)


def _scalars(fields: dict[str, Any]) -> dict[str, Any]:
    kinds = dict.fromkeys(WORDS, str) | dict.fromkeys(COUNTS, int) | {"swap": bool}
    return {key: _typed(value, kinds[key]) if key in kinds else _rational(value) for key, value in fields.items()}


def _step(fields: dict[str, Any]) -> Step:
    kind, outputs = RULES[_typed(fields, dict).pop("rule")], _span(fields.pop("outputs"))
    indices = tuple(map(_span, fields.pop("indices")))
    defaults: dict[str, Any] = {"alpha": None} if kind is Product else {}
    if kind is Twist:
        defaults["steps"] = tuple(map(_step, fields.pop("steps")))
    return kind(outputs, indices, **defaults | _scalars(fields))


def _proof(fields: dict[str, Any] | None, absent: float) -> Proof | Estimate | None:
    if fields is None:
        return None
    if "method" in _typed(fields, dict):
        values = _scalars(fields)
        words = {key: values.pop(key) for key in sorted(WORDS)}
        return Estimate(parameters=values, **words)
    if not set(fields) <= {"normalise", "witnesses", "steps", "c"}:
        raise ValueError("a proof has an unknown field")
    indices = _typed(fields["witnesses"], list)
    if not indices or any(i is not None and _typed(i, int) < 0 for i in indices):
        raise ValueError("a witness is negative, or there are none")
    witnesses = np.array([-1 if i is None else i for i in indices], np.int32)
    c = _vector(fields["c"], absent) if "c" in fields else None
    return Proof(Normalise(**_scalars(fields["normalise"])), witnesses, list(map(_step, fields["steps"])), c)
