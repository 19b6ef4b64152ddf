"""Read a certificate's JSON back into its typed record. Only a checker says whether it is true."""

import itertools
import json
import math
import re
from typing import Any

import numpy as np

from ..checker import VERSIONS
from ..errors import InputError, InvalidCertificate, LimitError
from ..exact import Array, ExactVector, Rational, SparseVector
from ..exact.text import parse_canonical
from .claims import OPERATIONS, Kind, Proofs, least_version
from .curves import Split, read_curve, read_split
from .encode import FORMAT, STEP_INTEGERS
from .numerals import read_vector
from .steps import Bound, Enumerate, Estimate, Normalise, Product, Proof, Range, Step, Twist, Window

RULES = {kind.rule: kind for kind in (Enumerate, Bound, Window, Product, Twist)}
# The fields of a proof that are text, and are printed as they stand.
PHRASES = ("method", "theorem", "bound", "margin")
# The other fields that an estimate may have.
PARAMETERS = frozenset({"t", "alpha", "p", "radius", "nodes"})
# The limit on twists within twists, so that printing or saving them cannot exhaust the stack.
MOST_NESTING = 32
# Over their common denominator, all the entries together may take this many bits, and this many
# more for each byte of the file.
BASE_BITS = 2**31
BITS_PER_BYTE = 1000

_MARGIN = re.compile(r"0\.[0-9]+")
_WORD = re.compile(r"[a-z_]{1,40}")


def decode(data: bytes) -> tuple[str, int, dict[str, Any], Proofs]:
    """Return the operation, the scale, the claim and the proofs."""
    try:
        document = json.loads(data, object_pairs_hook=_unique_keys)
        return _document(document, data)
    except KeyError as error:
        raise InvalidCertificate(
            f"the certificate lacks a field, or has an unknown name: {error.args[0]!a:.60}"
        ) from None
    except (ValueError, TypeError, AttributeError, OverflowError, RecursionError) as error:
        # The reason may quote the file, so escape whatever a terminal would act on.
        reason = str(error).encode("unicode_escape").decode()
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
    """Return a value that must have exactly this type. So true is not an integer."""
    if type(value) is not kind:
        raise TypeError(f"found {type(value).__name__} where {kind.__name__} belongs")
    return value


def _integers(values: Any) -> list[int]:
    types = set(map(type, _typed(values, list)))
    if not types <= {int}:
        raise TypeError("found something else where an integer belongs")
    return values


def _document(document: dict[str, Any], data: bytes) -> tuple[str, int, dict[str, Any], Proofs]:
    """Take the header and the proofs out of the JSON object. What remains is the claim."""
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
    allowed = set(kinds)
    required = allowed - set(operation.optional)
    if not required <= set(document) <= allowed:
        raise ValueError(f"its fields are not those of {name}")
    claim = {key: _field(kinds[key], value, absent, scale) for key, value in document.items()}
    if version < least_version(name, claim):
        raise ValueError(f"it uses something newer than its version, {version}")
    return name, scale, claim, [_proof(proof, absent, scale) for proof in proofs]


def _scale(text: Any, data: bytes) -> int:
    """Read the scale, and refuse one that would make the entries too long to hold."""
    scale = _typed(_rational(text), int)
    if scale < 1:
        raise ValueError("the scale is not positive")
    # Each entry is held over a divisor of the scale, so it can grow by the scale's length.
    most_entries = data.count(b",")
    most_bits = BASE_BITS + BITS_PER_BYTE * len(data)
    if most_entries * scale.bit_length() > most_bits:
        raise LimitError(
            "over their common denominator the entries need more than the limit of "
            f"{most_bits // 8:,} bytes"
        )
    return scale


def _field(kind: Kind, value: Any, absent: float, scale: int) -> Any:
    """Read one field of a claim. `absent` is the infinity that stands for a missing entry."""
    match kind:
        case "vector":
            return _vector(value, absent, scale)
        case "vectors":
            if not _typed(value, list):
                raise ValueError("there are no vectors")
            return [_full_or_sparse(vector, absent, scale) for vector in value]
        case "curve":
            return read_curve(_typed(value, dict))
        case "number":
            return parse_canonical(_typed(value, str))
        case "integer":
            return _within_int64(_typed(value, int))
        case "integers":
            return tuple(map(_within_int64, _integers(value)))
        case "word":
            if not _WORD.fullmatch(_typed(value, str)):
                raise ValueError("a word is malformed")
            return value


def _within_int64(integer: int) -> int:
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


def _full_or_sparse(written: Any, absent: float, scale: int) -> ExactVector:
    if not isinstance(written, dict):
        return _vector(written, absent, scale)
    if set(written) != {"length", "indices", "values"}:
        raise ValueError("a sparse vector has the wrong fields")
    length = _typed(written["length"], int)
    indices = _integers(written["indices"])
    entries = read_vector(_typed(written["values"], list), absent, scale)
    if entries.finite_count != len(entries) or len(entries) != len(indices):
        raise ValueError("a sparse vector needs one finite value for each index")
    neighbours = itertools.pairwise([-1, *indices, length])
    is_increasing = all(before < after for before, after in neighbours)
    if not is_increasing or not 0 < length < 2**63:
        raise ValueError("a sparse vector's indices or length are out of order or range")
    return SparseVector(length, np.array(indices, np.int64), entries, absent)


def _proof(
    fields: dict[str, Any] | None, absent: float, scale: int
) -> Proof | Estimate | Split | None:
    """Read a proof, whose kind is told by the fields that it has."""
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


def _witnesses(written: Any) -> Array:
    """Read a list of indices, with -1 in place of each null."""
    nulls = _typed(written, list).count(None)
    indices = written
    if nulls:
        indices = [-1 if index is None else index for index in written]
    witnesses = np.array(_integers(indices), np.int64)
    has_negative_index = np.count_nonzero(witnesses < 0) > nulls
    if not written or has_negative_index or witnesses.max() >= 2**31:
        raise ValueError("a witness is out of range, or there are none")
    return witnesses.astype(np.int32)


def _scalars(fields: dict[str, Any]) -> dict[str, Any]:
    return {key: _scalar(key, value) for key, value in fields.items()}


def _scalar(key: str, value: Any) -> Any:
    """Read a single field of a proof or a step, whose name gives its type."""
    if key in STEP_INTEGERS:
        return _typed(value, int)
    if key == "swap":
        return _typed(value, bool)
    if key not in PHRASES:
        return _rational(value)
    # A phrase may hold nothing that a terminal would act on.
    is_text = _typed(value, str).isascii() and value.isprintable()
    is_bad_margin = key == "margin" and not _MARGIN.fullmatch(value)
    if not is_text or is_bad_margin:
        raise ValueError(f"the {key} is malformed")
    return value


def _steps(steps: Any, depth: int = 0) -> list[Step]:
    if depth > MOST_NESTING:
        raise LimitError(f"twists are nested past the limit of {MOST_NESTING}")
    return [_step(fields, depth) for fields in _typed(steps, list)]


def _step(fields: dict[str, Any], depth: int) -> Step:
    """Read a step that lies inside `depth` twists."""
    rule = _typed(fields, dict).pop("rule")
    kind = RULES[rule]
    outputs = _range(fields.pop("outputs"))
    runs = _typed(fields.pop("indices"), list)
    indices = tuple(map(_range, runs))
    others: dict[str, Any] = {}
    if kind is Product:
        others["alpha"] = None  # Algorithm 1 has none.
    if kind is Twist:
        others["steps"] = tuple(_steps(fields.pop("steps"), depth + 1))
    others |= _scalars(fields)
    # A missing or unknown field raises TypeError here.
    return kind(outputs, indices, **others)


def _range(written: Any) -> Range:
    start, stop = written
    if type(start) is not int or type(stop) is not int:
        raise TypeError("a range is not two integers")
    return start, stop
