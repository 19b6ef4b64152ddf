"""Ways to change a certificate: one field at a time, and several together so that they agree."""

import itertools
from fractions import Fraction

from verified_maxcon import checker

from .documents import DROP, changed, nodes

STRANGERS = [None, True, 1, 1.0, "1", "", "inf", "-inf", [], {}, [[]]]
NAMES = {"rule": checker.RULES, "operation": checker.OPERATIONS, "method": checker.THEOREMS}


def shifted(text, amount):
    return text if "inf" in text else str(Fraction(text) + amount)


def _near_text(key, text, step):
    if key in NAMES:
        return list(NAMES[key])
    if key == "margin":
        return [f"0.{int(text[2:] or 0) + 1:09}", "0.9999", "0.9", "0.7", "0.5", "0.1", "1", "0"]
    if key in ("bound", "theorem", "format"):
        return [text + " ", text[:-1] + "9", text.replace(">", "<"), *checker.THEOREMS.values()]
    if "inf" in text:
        return ["0", "-99", "99"]
    if text.replace("_", "").isalpha():
        return [text + "s", text.upper()]
    value = Fraction(text)
    return [
        str(near)
        for near in {
            value + step,
            value - step,
            value + 1,
            value - 1,
            -value,
            2 * value,
            value / 2,
            0,
        }
    ]


def _rearranged(items):
    for index in range(len(items)):
        yield items[:index] + items[index : index + 1] + items[index:]
        yield items[:index] + items[index : index + 2][::-1] + items[index + 2 :]
    yield items[::-1]


def replacements(key, value, step=1):
    """Return the values to put in a field's place.

    `step` is the least change that the scale allows.
    """
    if isinstance(value, bool):
        near = [not value]
    elif isinstance(value, int) or value is None:
        near = (
            [-1, 0, 2, 3]
            if value is None
            else [value - 1, value + 1, -value, 0, 2 * value, str(value), 1.0 * value]
        )
    elif isinstance(value, str):
        near = _near_text(key, value, step)
    else:
        near = list(_rearranged(value)) if isinstance(value, list) else [value | {"extra": 1}]
    return [*near, *STRANGERS, DROP]


def single_changes(document):
    """Change every field in every way.

    This also drops, repeats and reorders entries, runs, steps and proofs.
    """
    for path, value in nodes(document):
        for replacement in replacements(path[-1], value, 1 / Fraction(document["scale"])):
            yield changed(document, (path, replacement))


def _results(document):
    """Yield the paths of the witness and of the stated values, for each output of each proof."""
    operation = document["operation"]
    for number, proof in enumerate(document["proofs"]):
        for k in range(len(proof.get("witnesses", ())) if proof else 0):
            places = [("proofs", number, "c", k)] * ("c" in proof)
            if operation == "output_bounds":
                places += [(("lower", "upper")[number], k)]
            elif operation.endswith("enclosure"):
                places += [("lower", k), ("upper", k)]
            elif operation.endswith("window_sums"):
                places += [("c", len(proof["witnesses"]) - 1 - k)]
            elif "c" in document and number == len(document["proofs"]) - 1:
                places += [("c", -1 - k if operation.endswith("subsums") else k)]
            yield ("proofs", number, "witnesses", k), places


def _at(document, path):
    for key in path:
        document = document[key]
    return document


def forged_outputs(document, witnesses=range(-1, 9)):
    """Change an output wherever it is stated, and try each witness with it.

    The output is moved, or swapped with an infinity.
    """
    step = 1 / Fraction(document["scale"])
    for witness, places in _results(document):
        stated = [_at(document, place) for place in places]
        moves = [
            [shifted(text, amount) for text in stated] for amount in {step, -step, 1, -1, 2, -2}
        ]
        moves += [[text] * len(places) for text in ("inf", "-inf", "0")]
        for move, index in itertools.product(moves, [None, *witnesses]):
            yield changed(document, (witness, index), *zip(places, move, strict=True))


def forged_parameters(document):
    """Change t, alpha, p, the radius or N, and the bound that quotes them, at several margins."""
    records = [
        (path, record)
        for path, record in nodes(document)
        if isinstance(record, dict) and "margin" in record
    ]
    for (path, record), value, terms in itertools.product(
        records, ["1/20", "1/9", "1", "3/2", "2", "4", "5", "30"], range(1, 8)
    ):
        for key in {"t", "p", "radius"} & set(record):
            least = Fraction(value) * min(1, Fraction(record.get("alpha", 1)))
            bound = {
                "t > N": f"{least} > {terms}",
                "t >= 2 and t^2 > N - 1": f"{least} >= 2 and ({least})^2 > {terms - 1}",
                "N M^p < (M + 1)^p": f"N = {terms}, p = {value}",
                "2 N r < 1": f"2 * {terms} * {value} < 1",
            }
            condition = record["bound"].split(": ")[0]
            for margin in "0.001", "0.3", "0.45", "0.6", "0.8", "0.95":
                fields = {key: value, "bound": f"{condition}: {bound[condition]}", "margin": margin}
                yield changed(document, (path, record | fields))
