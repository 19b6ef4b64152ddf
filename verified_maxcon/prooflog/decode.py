"""Read a certificate's JSON back into its typed record. Only a checker says whether it is true."""

import itertools
import json
import math
import re
from typing import Any

import numpy as np

from ..checker import VERSIONS
from ..errors import InputError, InvalidCertificate, LimitError
from ..exact import ExactVector, Rational, SparseVector
from ..exact.text import parse_canonical
from .claims import OPERATIONS, Kind, Proofs, least_version
from .curves import Split, read_curve, read_split
from .encode import FORMAT, STEP_INTEGERS
from .numerals import read_vector
from .steps import Bound, Enumerate, Estimate, Normalise, Product, Proof, Range, Step, Twist, Window

RULES = {kind.rule: kind for kind in (Enumerate, Bound, Window, Product, Twist)}
PHRASES = ("method", "theorem", "bound", "margin")  # of a proof; they are printed as they stand
PARAMETERS = frozenset({"t", "alpha", "p", "radius", "nodes"})
MOST_NESTING = 32  # twists within twists, so that writing them again cannot exhaust the stack
# The limit on all the entries, over their common denominator.
BASE_BITS = 2**31
BITS_PER_BYTE = 1000

_MARGIN = re.compile(r"0\.[0-9]+")
_WORD = re.compile(r"[a-z_]{1,40}")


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
    fields = dict(pairs)
    if len(fields) != len(pairs):
        raise ValueError("an object has the same key twice")
    return fields


def _typed(value: Any, kind: type) -> Any:
    if type(value) is not kind:
        raise TypeError(f"found {type(value).__name__} where {kind.__name__} belongs")
    return value


def _integers(values: Any) -> list[int]:
    if not set(map(type, _typed(values, list))) <= {int}:
        raise TypeError("found something else where an integer belongs")
    return values


def _document(document: dict[str, Any], data: bytes) -> tuple[str, int, dict[str, Any], Proofs]:
    is_ours = _typed(document, dict).pop("format") == FORMAT
    version = _typed(document.pop("version"), int)
    if not is_ours or version not in VERSIONS:
        raise ValueError(f"this release reads the format {FORMAT} up to version {max(VERSIONS)}")
    name = document.pop("operation")
    operation = OPERATIONS[name]
    absent = math.inf if operation.minimum else -math.inf
    scale = _scale(document.pop("scale"), data)
    proofs = _typed(document.pop("proofs"), list)

    kinds = operation.fields
    if not set(kinds) - set(operation.optional) <= set(document) <= set(kinds):
        raise ValueError(f"its fields are not those of {name}")
    claim = {key: _field(kinds[key], value, absent, scale) for key, value in document.items()}
    if version < least_version(name, claim):
        raise ValueError(f"it uses something newer than its version, {version}")
    return name, scale, claim, [_proof(proof, absent, scale) for proof in proofs]


def _scale(text: Any, data: bytes) -> int:
    scale = _typed(_rational(text), int)
    if scale < 1:
        raise ValueError("the scale is not positive")
    # Every entry is held over a divisor of the scale, and nearly every one follows a comma.
    most_bits = BASE_BITS + BITS_PER_BYTE * len(data)
    if data.count(b",") * scale.bit_length() > most_bits:
        raise LimitError(
            "over their common denominator the entries need more than the limit of "
            f"{most_bits // 8:,} bytes"
        )
    return scale


def _field(kind: Kind, value: Any, absent: float, scale: int) -> Any:
    match kind:
        case "vector":
            return _vector(value, absent, scale)
        case "vectors":
            if not _typed(value, list):
                raise ValueError("there are no vectors")
            return [_one_of_many(vector, absent, scale) for vector in value]
        case "curve":
            return read_curve(_typed(value, dict))
        case "number":
            return parse_canonical(_typed(value, str))
        case "integer":
            return _short(_typed(value, int))
        case "integers":
            return tuple(map(_short, _integers(value)))
        case "word":
            if not _WORD.fullmatch(_typed(value, str)):
                raise ValueError("a word is malformed")
            return value


def _short(integer: int) -> int:
    if abs(integer) >= 2**63:
        raise ValueError("an index or a count is out of range")
    return integer


def _rational(text: Any) -> Rational:
    value = parse_canonical(_typed(text, str))
    if isinstance(value, float):
        raise InputError("an infinity stands where a finite number belongs")
    return value


def _vector(texts: Any, absent: float, scale: int) -> ExactVector:
    if not _typed(texts, list):
        raise InputError("a vector is empty")
    return read_vector(texts, absent, scale)


def _one_of_many(written: Any, absent: float, scale: int) -> ExactVector:
    if not isinstance(written, dict):
        return _vector(written, absent, scale)
    if set(written) != {"length", "indices", "values"}:
        raise ValueError("a sparse vector has the wrong fields")
    length = _typed(written["length"], int)
    indices = _integers(written["indices"])
    entries = read_vector(_typed(written["values"], list), absent, scale)
    if entries.finite_count != len(entries) or len(entries) != len(indices):
        raise ValueError("a sparse vector needs one finite value for each index")
    ends = itertools.pairwise([-1, *indices, length])
    if not 0 < length < 2**63 or not all(before < after for before, after in ends):
        raise ValueError("a sparse vector's indices or length are out of order or range")
    return SparseVector(length, np.array(indices, np.int64), entries, absent)


def _proof(
    fields: dict[str, Any] | None, absent: float, scale: int
) -> Proof | Estimate | Split | None:
    if fields is None:
        return None
    if "method" in _typed(fields, dict):
        return _estimate(fields)
    if "early" in fields:
        return read_split(fields)
    if not set(fields) <= {"normalise", "witnesses", "steps", "c"}:
        raise ValueError("a proof has an unknown field")
    return Proof(
        Normalise(**_scalars(fields["normalise"])),
        _witnesses(fields["witnesses"]),
        _steps(fields["steps"]),
        _vector(fields["c"], absent, scale) if "c" in fields else None,
    )


def _estimate(fields: dict[str, Any]) -> Estimate:
    parameters = _scalars(fields)
    phrases = {key: parameters.pop(key) for key in PHRASES}
    if not set(parameters) <= PARAMETERS:
        raise ValueError("an estimate has an unknown field")
    return Estimate(parameters=parameters, **phrases)


def _witnesses(written: Any) -> Any:
    nulls = _typed(written, list).count(None)
    indices = [-1 if index is None else index for index in written] if nulls else written
    witnesses = np.array(_integers(indices), np.int64)
    if not written or np.count_nonzero(witnesses < 0) > nulls or witnesses.max() >= 2**31:
        raise ValueError("a witness is out of range, or there are none")
    return witnesses.astype(np.int32)


def _scalars(fields: dict[str, Any]) -> dict[str, Any]:
    return {key: _scalar(key, value) for key, value in fields.items()}


def _scalar(key: str, value: Any) -> Any:
    if key in STEP_INTEGERS:
        return _typed(value, int)
    if key == "swap":
        return _typed(value, bool)
    if key not in PHRASES:
        return _rational(value)
    # A phrase may hold nothing that a terminal would act on.
    is_text = _typed(value, str).isascii() and value.isprintable()
    if not is_text or (key == "margin" and not _MARGIN.fullmatch(value)):
        raise ValueError(f"the {key} is malformed")
    return value


def _steps(steps: Any, depth: int = 0) -> list[Step]:
    if depth > MOST_NESTING:
        raise LimitError(f"twists are nested past the limit of {MOST_NESTING}")
    return [_step(fields, depth) for fields in _typed(steps, list)]


def _step(fields: dict[str, Any], depth: int) -> Step:
    kind = RULES[_typed(fields, dict).pop("rule")]
    outputs = _range(fields.pop("outputs"))
    indices = tuple(map(_range, _typed(fields.pop("indices"), list)))
    others: dict[str, Any] = {}
    if kind is Product:
        others["alpha"] = None
    if kind is Twist:
        others["steps"] = tuple(_steps(fields.pop("steps"), depth + 1))
    return kind(outputs, indices, **others | _scalars(fields))


def _range(written: Any) -> Range:
    start, stop = written
    if type(start) is not int or type(stop) is not int:
        raise TypeError("a range is not two integers")
    return start, stop
