"""The frozen certificates, and the means to write others without the solver."""

import json
from pathlib import Path

from verified_maxcon import checker

FOLDER = Path(__file__).parent / "version1"
NAMES = sorted(path.stem for path in FOLDER.glob("*.json"))
FOLDER_2 = Path(__file__).parent / "version2"
NAMES_2 = sorted(path.stem for path in FOLDER_2.glob("*.json"))
VERIFIED = "verified"


def frozen(name):
    """Return the frozen file of either version that has this name."""
    folder = FOLDER if name in NAMES else FOLDER_2
    return json.loads((folder / f"{name}.json").read_bytes())


def encoded(document):
    return document if isinstance(document, bytes) else json.dumps(document).encode()


def outcome(document, module=checker, **options):
    """Return the verdict, and the statement or the reason."""
    try:
        return VERIFIED, module.verify(encoded(document), **options)["statement"]
    except module.Refusal as refusal:
        return refusal.args


DROP = object()


def changed(document, *changes):
    """Return a copy in which each (path, value) is set. The value `DROP` removes the field."""
    copy = json.loads(json.dumps(document))
    for (*parents, last), value in changes:
        place = copy
        for key in parents:
            place = place[key]
        if value is DROP:
            del place[last]
        else:
            place[last] = json.loads(json.dumps(value))
    return copy


def nodes(value, path=()):
    """Yield the path and the value of everything inside a document."""
    children = (
        value.items()
        if isinstance(value, dict)
        else enumerate(value)
        if isinstance(value, list)
        else ()
    )
    for key, child in children:
        yield (*path, key), child
        yield from nodes(child, (*path, key))


def texts(vector):
    return [str(value) for value in vector]


def step(rule, outputs, *runs, **fields):
    return {
        "rule": rule,
        "outputs": list(outputs),
        "indices": [list(run) for run in runs],
        **fields,
    }


def lse(outputs, *runs, t, terms, floor=0, margin="0.000001"):
    fields = {
        "theorem": "Theorem 3.1",
        "t": str(t),
        "bound": f"t > N: {t} > {terms}",
        "margin": margin,
    }
    return step("product", outputs, *runs, floor=str(floor), **fields)


def difference(outputs, *runs, t, alpha, terms, floor=0, margin="0.000001"):
    least = min(t, t * alpha)
    bound = f"t >= 2 and t^2 > N - 1: {least} >= 2 and ({least})^2 > {terms - 1}"
    fields = {
        "theorem": "Theorem 3.6, sharpened",
        "t": str(t),
        "alpha": str(alpha),
        "bound": bound,
        "margin": margin,
    }
    return step("product", outputs, *runs, floor=str(floor), **fields)


def certificate(operation, proofs, scale=1, version=1, **claim):
    head = {"format": "verified-maxcon", "version": version, "operation": operation}
    return head | {"scale": str(scale)} | claim | {"proofs": proofs}


def maxcon(a, b, steps, c=None, witnesses=None, scale=1):
    """Return a certificate of `c`, by default the true outputs.

    Each output that some pair attains has a witness.
    """
    sums = [{} for _ in range(len(a) + len(b) - 1)]
    for i, x in enumerate(a):
        for j, y in enumerate(b):
            if "-inf" not in (x, y):
                sums[i + j][x + y] = i
    c = [max(found, default="-inf") for found in sums] if c is None else c
    witnesses = (
        [found.get(value) for found, value in zip(sums, c, strict=True)]
        if witnesses is None
        else witnesses
    )
    proof = {
        "normalise": {"slope": "0", "unit": "1", "swap": False},
        "witnesses": witnesses,
        "steps": steps,
    }
    return certificate("maxcon", [proof], scale, a=texts(a), b=texts(b), first=0, c=texts(c))
