"""What a certificate claims, by plain loops that share nothing with checker or solver."""

import itertools
import operator
from decimal import Decimal
from fractions import Fraction

import mpmath

from tests.arrays.loops import continued
from tests.reference import INF, double_loop

from . import plain_curves


def number(text):
    if text in ("inf", "-inf"):
        return float(text)
    return Fraction(
        *(Fraction(Decimal(part)) for part in text.split("/"))
    )  # Decimal reads any number of digits.


def plus(*values):
    """Add numbers that may be too long for a float to infinities of one sign."""
    return next((value for value in values if value in (INF, -INF)), None) or sum(values)


def in_full(written, absent):
    """Write out a vector that may be sparse."""
    if isinstance(written, list):
        return written
    given = dict(zip(written["indices"], written["values"], strict=True))
    return [given.get(index, absent) for index in range(written["length"])]


def vector(texts):
    return [number(text) for text in texts]


def best_of(document):
    return max if document["operation"].startswith("max") else min


def outputs(document, size):
    full, first = (
        double_loop(vector(document["a"]), vector(document["b"]), best_of(document)),
        document["first"],
    )
    return full[first : first + size] if first >= 0 else None


def convolution(document):
    return {"c": outputs(document, len(document["c"]))}


def subsums(document):
    series, best = vector(document["series"]), best_of(document)
    sizes = range(1, len(series) + 1)
    return {"c": [best(sum(series[i : i + k]) for i in range(len(series) - k + 1)) for k in sizes]}


def window_sums(document):
    series, best = vector(document["series"]), best_of(document)
    absent = -INF if best is max else INF
    if document["gaps"] == "zero":
        series = [0 if value == absent else value for value in series]
    sums = []
    for k in range(document["shortest"], document["shortest"] + len(document["c"])):
        windows = [series[i : i + k] for i in range(len(series) - k + 1)]
        sums.append(best((sum(row) for row in windows if absent not in row), default=absent))
    return {"c": sums}


def many(document):
    best = best_of(document)
    absent = "-inf" if best is max else "inf"
    vectors = [vector(in_full(written, absent)) for written in document["vectors"]]
    sums = [[] for _ in range(sum(len(entries) - 1 for entries in vectors) + 1)]
    for choice in itertools.product(*map(enumerate, vectors)):
        sums[sum(i for i, _ in choice)].append(plus(*(value for _, value in choice)))
    return {"first": 0, "c": list(map(best, sums))[: len(document["c"])]}


def closure(document):
    curve, c = vector(document["curve"]), [0]
    for k in range(1, len(curve)):
        c.append(min(plus(curve[last], c[k - last]) for last in range(1, k + 1)))
    return {"c": c if curve[0] >= 0 else [-INF] * len(c)}


def deconvolve(document):
    f, g = vector(document["f"]), vector(document["g"])
    return {
        "c": [
            max(plus(f[k + u], -g[u]) for u in range(min(len(g), len(f) - k)))
            for k in range(len(f))
        ]
    }


def output_bounds(document):
    arrivals, least, most = (
        vector(document[key]) for key in ("arrivals", "min_service", "max_service")
    )
    times = range(len(arrivals))
    curves = {"lower": least, "upper": most}
    return {
        key: [min(plus(arrivals[u], curves[key][k - u]) for u in range(k + 1)) for k in times]
        for key in curves
    }


def served(arrivals, service, time):
    """The least that has left an empty server, with both curves held at their last samples."""
    amounts = [min(arrivals[0], 0)] + [
        arrivals[min(u, len(arrivals) - 1)] for u in range(1, time + 1)
    ]
    return min(plus(amounts[u], service[min(time - u, len(service) - 1)]) for u in range(time + 1))


def worst(values):
    return {"value": max(values), "time": values.index(max(values))}


def backlog(document):
    arrivals, service = vector(document["arrivals"]), vector(document["service"])
    return worst(
        [max(0, amount - served(arrivals, service, time)) for time, amount in enumerate(arrivals)]
    )


def delay(document):
    arrivals, service = vector(document["arrivals"]), vector(document["service"])
    left = [served(arrivals, service, time) for time in range(len(arrivals) + len(service) - 1)]
    waits = (
        [wait for wait, gone in enumerate(left[now:]) if gone >= amount]
        for now, amount in enumerate(arrivals)
    )
    return worst([min(found, default=INF) for found in waits])


def maximum(document):
    v = vector(document["v"])
    return {"value": max(v), "multiplicity": v.count(max(v))}


def arrays(document):
    absent = -INF if best_of(document) is max else INF
    a, b = (
        dict(zip(positions(document[f"{key}_shape"]), vector(document[key]), strict=True))
        for key in "ab"
    )
    border = document["border"]
    outside = vector(document["fill"])[0] if border == "constant" else absent

    def extended(position):
        axes = zip(position, document["a_shape"], strict=True)
        walk = "constant" if border == "none" else border
        return a.get(tuple(continued(p, n, walk) for p, n in axes), outside)

    def output(r):
        k = [first + p for first, p in zip(document["first"], r, strict=True)]
        sums = (plus(extended(map(operator.sub, k, j)), b[j]) for j in b)
        return best_of(document)(sums)

    return {"c": [output(r) for r in positions(document["c_shape"])]}


def positions(shape):
    return itertools.product(*map(range, shape))


DEFINITIONS = {
    **{f"{side}con_nd": arrays for side in ("max", "min")},
    "max": maximum,
    "subadditive_closure": closure,
    **{
        definition.__name__: definition
        for definition in (deconvolve, output_bounds, backlog, delay)
    },
    **{f"{side}con": convolution for side in ("max", "min")},
    **{f"{side}con_all": many for side in ("max", "min")},
    **{f"{side}_subsums": subsums for side in ("max", "min")},
    **{f"{side}_window_sums": window_sums for side in ("max", "min")},
}


def encloses(document):
    lower, upper, tolerance = (
        vector(document["lower"]),
        vector(document["upper"]),
        number(document["tolerance"]),
    )
    true = outputs(document, len(lower))
    return len(true) == len(lower) == len(upper) and all(
        low == value == high if value in (INF, -INF) else low <= value <= high <= low + tolerance
        for low, value, high in zip(lower, true, upper, strict=True)
    )


def claim_is_true(document):
    if document["operation"] in plain_curves.OPERATIONS:
        return plain_curves.is_true(document)
    if document["operation"].endswith("_enclosure"):
        return encloses(document)
    read = {list: vector, str: number, int: int}
    true = DEFINITIONS[document["operation"]](document)
    return all(read[type(document[key])](document[key]) == value for key, value in true.items())


def real(value):
    return mpmath.mpf(value.numerator) / value.denominator


def rounding_is_true(record, method, sums, claim, terms):
    """Whether t meets its theorem and the margin holds, for one output whose terms are `sums`."""
    t, margin = number(record["t"]), real(number(record["margin"]))
    alpha = number(record.get("alpha", "1"))

    def power_sum(base, weight=lambda value: 1):
        return mpmath.fsum(weight(value) * real(base) ** (value - claim) for value in sums)

    if method == "lse":
        return t > terms and 1 - mpmath.log(power_sum(t), real(t)) >= margin
    if method == "ratio":
        above = power_sum(t, lambda value: value - claim) / power_sum(t)
    else:
        above = mpmath.log(power_sum(alpha * t) / power_sum(t), real(alpha))
    least = min(t, alpha * t)
    return least >= 2 and least**2 > terms - 1 and above + 1 >= margin


def bound_text(record, method, terms):
    least = number(record["t"]) * min(1, number(record.get("alpha", "1")))
    if method == "lse":
        return f"t > N: {least} > {terms}"
    return f"t >= 2 and t^2 > N - 1: {least} >= 2 and ({least})^2 > {terms - 1}"


def estimate_is_true(document):
    (record,), scale = document["proofs"], number(document["scale"])
    v = [int(value * scale) for value in vector(document["v"]) if value != -INF]
    method, top, terms, margin = record["method"], max(v), len(v), real(number(record["margin"]))
    if method == "pnorm":
        p = int(record["p"])
        norm = mpmath.root(mpmath.fsum(mpmath.mpf(value) ** p for value in v), p)
        holds = (
            min(v) >= 0
            and terms * mpmath.mpf(top) ** p < mpmath.mpf(top + 1) ** p
            and top + 1 - norm >= margin
        )
        return holds and record["bound"] == f"N M^p < (M + 1)^p: N = {terms}, p = {p}"
    if method == "cauchy":
        radius, nodes = number(record["radius"]), int(record["nodes"])
        points = [
            real(radius) * root for root in mpmath.unitroots(min(nodes, 200))
        ]  # more nodes only lower the bound
        errors = (
            sum((top - n) * z ** (top - n) for n in v) / sum(z ** (top - n) for n in v)
            for z in points
        )
        holds = 2 * terms * radius < 1 and abs(mpmath.fsum(errors)) / len(points) <= 0.5 - margin
        return holds and record["bound"] == f"2 N r < 1: 2 * {terms} * {radius} < 1"
    return rounding_is_true(record, method, v, top, terms) and record["bound"] == bound_text(
        record, method, terms
    )


def normalised(document):
    """Return x, y and c of a convolution as dictionaries, without the places that have no entry."""
    record, sign = document["proofs"][0]["normalise"], 1 if best_of(document) is max else -1
    slope, unit = number(record["slope"]), number(record["unit"])
    x, y, c = (
        {
            i: sign * value - slope * i
            for i, value in enumerate(vector(document[key]), first)
            if abs(value) != INF
        }
        for key, first in (("a", 0), ("b", 0), ("c", document["first"]))
    )
    x, y = (y, x) if record["swap"] else (x, y)
    lows = [min(side.values(), default=0) for side in (x, y)]
    rows = zip((x, y, c), (*lows, sum(lows)), strict=True)
    return [{i: int((value - low) / unit) for i, value in row.items()} for row, low in rows]


def product_is_true(record, x, y, c):
    """Judge a product by the entries that reach its floor."""
    outputs, method = range(*record["outputs"]), "difference" if "alpha" in record else "lse"
    runs = [range(*run) for run in record["indices"]]
    x = {i: value for i, value in x.items() if any(i in run for run in runs)}
    y = {j: value for j, value in y.items() if any(k - j in run for run in runs for k in outputs)}
    floor, tops = int(record["floor"]), [max(side.values(), default=-INF) for side in (x, y)]
    x, y = (
        {i: v for i, v in side.items() if plus(v, top) >= floor}
        for side, top in zip((x, y), tops[::-1], strict=True)
    )
    terms, sums = (
        max(1, min(len(x), len(y))),
        {k: [x[i] + y[k - i] for i in x if k - i in y] for k in outputs},
    )
    holds = all(rounding_is_true(record, method, sums[k], c[k], terms) for k in outputs if sums[k])
    return holds and record["bound"] == bound_text(record, method, terms)


def is_true(document):
    """Whether the claim holds, and each t, bound and margin of a maximum or plain convolution."""
    if not claim_is_true(document):
        return False
    with mpmath.workdps(400):
        if document["operation"] == "max":
            return estimate_is_true(document)
        if document["operation"] in ("maxcon", "mincon"):
            products = [
                record for record in document["proofs"][0]["steps"] if record["rule"] == "product"
            ]
            return all(product_is_true(record, *normalised(document)) for record in products)
    return True
