"""Read a certificate's JSON back into its typed record. Whether it is true is the checker's business."""

import json
import math
import re
from typing import Any

import numpy as np

from ..errors import InputError, InvalidCertificate, LimitError
from ..exact import Exact, ExactVector, Rational
from ..exact.conversion import from_exact
from ..exact.text import parse_canonical
from .claims import OPERATIONS, Proofs
from .encode import COUNTS, FORMAT, VERSION
from .steps import Bound, Enumerate, Estimate, Normalise, Product, Proof, Range, Step, Twist, Window

RULES = {kind.rule: kind for kind in (Enumerate, Bound, Window, Product, Twist)}
WORDS = frozenset({"theorem", "bound", "margin", "method"})
NAMES = COUNTS | {"c", "lower", "upper", "tolerance", "grid", "value"}
PARAMETERS = frozenset({"t", "alpha", "p", "radius", "nodes"})
MOST_NESTING = 32  # twists within twists, so that writing them again cannot exhaust the stack
BASE_BITS, BITS_PER_BYTE = 2**31, 1000  # of all the entries, over their common denominator

_MARGIN = re.compile(r"0\.[0-9]+")


def decode(data: bytes) -> tuple[str, int, dict[str, Any], Proofs]:
    """Return the operation, the scale, the claim and the proofs."""
    try:
        return _document(json.loads(data, object_pairs_hook=_unique_keys), data)
    except KeyError as error:
        raise InvalidCertificate(
            f"the certificate lacks a field, or has an unknown name: {error.args[0]!a:.60}"
        ) from None
    except (ValueError, TypeError, AttributeError, OverflowError, RecursionError) as error:
        reason = str(error).encode("unicode_escape").decode()  # It may quote a name from the file.
        raise InvalidCertificate(
            f"the file is not a well-formed certificate: {reason:.200}"
        ) from None
    except MemoryError:
        raise LimitError("the memory ran out while reading the certificate") from None


def _unique_keys(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    if len(dict(pairs)) != len(pairs):
        raise ValueError("an object has the same key twice")
    return dict(pairs)


def _typed(value: Any, kind: type) -> Any:
    if type(value) is not kind:
        raise TypeError(f"found {type(value).__name__} where {kind.__name__} belongs")
    return value


def _document(document: dict[str, Any], data: bytes) -> tuple[str, int, dict[str, Any], Proofs]:
    if (
        _typed(document, dict).pop("format") != FORMAT
        or _typed(document.pop("version"), int) != VERSION
    ):
        raise ValueError(f"this release reads only version {VERSION} of the format {FORMAT}")
    name, scale = document.pop("operation"), _typed(_rational(document.pop("scale")), int)
    operation, proofs = OPERATIONS[name], _typed(document.pop("proofs"), list)
    absent = math.inf if operation.minimum else -math.inf
    if not set(operation.inputs) <= set(document) <= NAMES | set(operation.inputs):
        raise ValueError(f"its fields are not those of {name}")
    if scale < 1:
        raise ValueError("the scale is not positive")
    # Every entry is held over a divisor of the scale, and nearly every one follows a comma.
    if data.count(b",") * scale.bit_length() > (most := BASE_BITS + BITS_PER_BYTE * len(data)):
        raise LimitError(
            f"over their common denominator the entries need more than the limit of {most // 8:,} bytes"
        )
    claim = {
        key: _field(key, value, absent, scale, operation.inputs) for key, value in document.items()
    }
    return name, scale, claim, [_proof(proof, absent, scale) for proof in proofs]


def _field(key: str, value: Any, absent: float, scale: int, inputs: tuple[str, ...]) -> Any:
    if key == "vectors":
        if not _typed(value, list):
            raise ValueError("there are no vectors")
        return [_vector(vector, absent, scale) for vector in value]
    if key in (*inputs, "c", "lower", "upper"):
        return _vector(value, absent, scale)
    return _typed(value, int) if key in COUNTS else _number(value)


def _number(text: Any) -> Exact:
    return parse_canonical(_typed(text, str))


def _rational(text: Any) -> Rational:
    value = _number(text)
    if isinstance(value, float):
        raise InputError("an infinity stands where a finite number belongs")
    return value


def _vector(texts: Any, absent: float, scale: int) -> ExactVector:
    values = list(map(_number, _typed(texts, list)))
    if not values or -absent in values:
        raise InputError("a vector is empty, or has the wrong infinity")
    if any(
        scale % below
        for below in {value.denominator for value in values if not isinstance(value, float)}
    ):
        raise InputError("the scale does not make every number an integer")
    return from_exact(values, absent)


def _span(value: Any) -> Range:
    start, stop = _typed(value, list)
    return _typed(start, int), _typed(stop, int)


def _scalars(fields: dict[str, Any]) -> dict[str, Any]:
    return {key: _scalar(key, value) for key, value in fields.items()}


def _scalar(key: str, value: Any) -> Any:
    if (
        key in WORDS
    ):  # These are printed as they stand, so they may hold nothing that a terminal would act on.
        if not (_typed(value, str).isascii() and value.isprintable()) or (
            key == "margin" and not _MARGIN.fullmatch(value)
        ):
            raise ValueError(f"the {key} is malformed")
        return value
    return (
        _typed(value, int)
        if key in COUNTS
        else _typed(value, bool)
        if key == "swap"
        else _rational(value)
    )


def _steps(steps: Any, depth: int = 0) -> list[Step]:
    if depth > MOST_NESTING:
        raise LimitError(f"twists are nested past the limit of {MOST_NESTING}")
    return [_step(fields, depth) for fields in _typed(steps, list)]


def _step(fields: dict[str, Any], depth: int) -> Step:
    kind, outputs = RULES[_typed(fields, dict).pop("rule")], _span(fields.pop("outputs"))
    indices = tuple(map(_span, _typed(fields.pop("indices"), list)))
    defaults: dict[str, Any] = {"alpha": None} if kind is Product else {}
    if kind is Twist:
        defaults["steps"] = tuple(_steps(fields.pop("steps"), depth + 1))
    return kind(outputs, indices, **defaults | _scalars(fields))


def _proof(fields: dict[str, Any] | None, absent: float, scale: int) -> Proof | Estimate | None:
    if fields is None:
        return None
    if "method" in _typed(fields, dict):
        values = _scalars(fields)
        words = {key: values.pop(key) for key in sorted(WORDS)}
        if not set(values) <= PARAMETERS:
            raise ValueError("an estimate has an unknown field")
        return Estimate(parameters=values, **words)
    if not set(fields) <= {"normalise", "witnesses", "steps", "c"}:
        raise ValueError("a proof has an unknown field")
    indices = _typed(fields["witnesses"], list)
    if not indices or any(i is not None and _typed(i, int) < 0 for i in indices):
        raise ValueError("a witness is negative, or there are none")
    witnesses = np.array([-1 if i is None else i for i in indices], np.int32)
    c = _vector(fields["c"], absent, scale) if "c" in fields else None
    return Proof(Normalise(**_scalars(fields["normalise"])), witnesses, _steps(fields["steps"]), c)
