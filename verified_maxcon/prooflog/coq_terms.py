"""A certificate's JSON object as Coq terms of the types in Specification.v and Certificate.v.

The checker must have accepted the object. Then every string in it is a number or a known word, so
nothing that a file's author chose can be read by Coq as a command.
"""

from collections.abc import Iterable, Mapping
from typing import Any

Json = Mapping[str, Any]

CHUNK = 64  # Coq parses one long list slowly, and overflows its stack on a very long one.
LIST_WIDTH = 84  # characters of a line, which leaves room for what stands before a list

# The Coq term of each claim. Names in braces are filled in by `claim`, and the others are vectors.
_MAX_OR_MIN_CLAIMS = {
    "{}con": "Convolution {goal} a b {first} c",
    "{}con_enclosure": "Enclosure {goal} a b {first} lower upper {tolerance}",
    "{}_subsums": "Subsums {goal} series c",
    "{}_window_sums": "WindowSums {goal} series {gaps} {shortest} c",
    "{}con_all": "ConvolutionOfAll {goal} vectors c",
    "{}con_nd": (
        "ArrayConvolution {goal} {border}\n"
        "  (Array {a_shape} a) (Array {b_shape} b) {first} (Array {c_shape} c)"
    ),
}
CLAIMS = {
    **{name.format("max"): term for name, term in _MAX_OR_MIN_CLAIMS.items()},
    **{name.format("min"): term for name, term in _MAX_OR_MIN_CLAIMS.items()},
    "subadditive_closure": "Closure curve c",
    "deconvolve": "Deconvolution f g c",
    "output_bounds": "OutputBounds arrivals min_service max_service lower upper",
    "backlog": "Backlog arrivals service {value} {time}",
    "delay": "Delay arrivals service {steps} {time}",
    "max": "Maximum v {value} {multiplicity}",
}
# The fields that are vectors, with the inputs before the results.
_VECTORS = [
    *("a", "b", "f", "g", "v", "series", "curve"),
    *("arrivals", "service", "min_service", "max_service"),
    *("c", "lower", "upper"),
]
_GAPS = {"avoid": "Avoid", "zero": "AsZero"}
_BORDERS = {
    "none": "NoBorder",
    "nearest": "Nearest",
    "wrap": "Wrap",
    "reflect": "Reflect",
    "mirror": "Mirror",
}


def integer(value: int | str) -> str:
    """Write an integer as an argument, which needs brackets if it is negative."""
    text = str(value)
    return f"({text})" if text.startswith("-") else text


def rational(text: str) -> str:
    """Write a number where Coq expects a Q. It reads n # d as the fraction n / d."""
    numerator, _, denominator = text.partition("/")
    return f"({numerator} # {denominator})" if denominator else integer(numerator)


def listed(items: Iterable[str]) -> str:
    """Write a list, on as many lines as it needs."""
    texts = list(items)
    if len(texts) > CHUNK:
        chunks = (listed(texts[start : start + CHUNK]) for start in range(0, len(texts), CHUNK))
        return f"(concat {listed(chunks)})"
    lines = [""]
    for text in texts:
        if lines[-1] and len(lines[-1]) + len(text) > LIST_WIDTH:
            lines.append("")
        lines[-1] += f"{text}; "
    body = "\n   ".join(line.rstrip() for line in lines)
    return f"[{body.removesuffix(';')}]"


def vector(texts: list[str]) -> str:
    """Write a list of optional rationals, with None for each missing entry."""
    entries = ("None" if text.endswith("inf") else f"Some {rational(text)}" for text in texts)
    return f"{listed(entries)}%Q"


def _factor(written: list[str] | Json) -> str:
    """Write one of the many vectors of `maxcon_all`, which may be sparse."""
    if isinstance(written, list):
        return f"Dense {vector(written)}"
    entries = zip(written["indices"], written["values"], strict=True)
    pairs = (f"({index}, {rational(value)}%Q)" for index, value in entries)
    return f"Sparse {written['length']} {listed(pairs)}"


def definitions(document: Json) -> list[str]:
    """Define each vector of the claim under the name of its field."""
    found = []
    if "vectors" in document:
        factors = listed(map(_factor, document["vectors"]))
        found.append(f"Definition vectors : list factor :=\n  {factors}.")
    for key in _VECTORS:
        if key in document:
            found.append(f"Definition {key} : vector :=\n  {vector(document[key])}.")
    return found


def claim(document: Json) -> str:
    """Write the claim about the vectors that `definitions` names."""
    terms = {"goal": "Max" if document["operation"].startswith("max") else "Min"}
    for key in "first", "shortest", "time", "multiplicity", "a_shape", "b_shape", "c_shape":
        value = document.get(key)
        if isinstance(value, list):
            terms[key] = listed(map(integer, value))
        elif value is not None:
            terms[key] = integer(value)
    for key in "tolerance", "value":
        if key in document:
            terms[key] = rational(document[key])
    if document["operation"] == "delay":
        terms["steps"] = "None" if document["value"] == "inf" else f"(Some {document['value']})"
    if "gaps" in document:
        terms["gaps"] = _GAPS[document["gaps"]]
    if "fill" in document:
        terms["border"] = f"(Constant {rational(document['fill'][0])})"
    elif "border" in document:
        terms["border"] = _BORDERS[document["border"]]
    return CLAIMS[document["operation"]].format(**terms)


def _range(ends: list[int]) -> str:
    start, stop = ends
    return f"({start}, {stop})"


def _rule(step: Json) -> str:
    """Write any rule but a product, which `coq.theorem` has replaced."""
    if step["rule"] == "bound":
        return f"(Bound {step['block']} {rational(step['slope'])})"
    if step["rule"] == "window":
        return f"(Window {rational(step['slope'])} {rational(step['floor'])})"
    if step["rule"] == "twist":
        return f"(Twist {step['multiplier']} {step['modulus']} {_steps(step['steps'])})"
    return "Enumerate"


def _step(step: Json) -> str:
    outputs = _range(step["outputs"])
    runs = listed(map(_range, step["indices"]))
    return f"Step {outputs} {runs} {_rule(step)}"


def _steps(steps: list[Json]) -> str:
    return listed(map(_step, steps))


def _proof(proof: Json | None) -> str:
    """Write the proof of one convolution. Coq computes one that has none from the definition."""
    if proof is None:
        return "Direct"
    normalise = proof["normalise"]
    swap = "true" if normalise["swap"] else "false"
    witnesses = listed("None" if i is None else f"Some {i}" for i in proof["witnesses"])
    return (
        f"Argued {vector(proof.get('c', []))}\n"
        f"  (Argument {rational(normalise['slope'])} {rational(normalise['unit'])} {swap}\n"
        f"  {witnesses}\n"
        f"  {_steps(proof['steps'])})"
    )


def evidence(document: Json) -> str:
    """Write the proofs. A single maximum needs none, since Coq reads it from the vector."""
    proofs = [] if document["operation"] == "max" else document["proofs"]
    grid = rational(document.get("grid", "0"))
    return f"Evidence {document['scale']} {grid}\n  {listed(map(_proof, proofs))}"
