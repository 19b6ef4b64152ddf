"""However a certificate is changed, what the checker still accepts is true by definition."""

import collections
import itertools
import math
from fractions import Fraction

import pytest

from tests.reference import seeded
from tests.verification.verdicts import PASSED_ON, fast_on_file
from verified_maxcon.checker import REJECTED, TOO_MUCH_WORK
from verified_maxcon.verification import fast

from . import mutations, plain
from .documents import (
    NAMES,
    VERIFIED,
    changed,
    difference,
    encoded,
    frozen,
    lse,
    maxcon,
    outcome,
    step,
)


def judge(documents):
    """Return how often each verdict was given. The fast checker must give the same."""
    verdicts = collections.Counter()
    for document in documents:
        data = encoded(document)
        verdict, _ = outcome(data, max_work=10**7)
        if fast.is_available() and verdict != TOO_MUCH_WORK:
            assert fast_on_file(data, 10**7)[0] in (verdict, PASSED_ON), document
        assert verdict != VERIFIED or plain.is_true(document), document
        verdicts[verdict] += 1
    return verdicts


@pytest.mark.parametrize("name", NAMES)
def test_every_field(name):
    verdicts = judge(mutations.single_changes(frozen(name)))
    assert verdicts[VERIFIED] and verdicts[REJECTED] > 100


@pytest.mark.parametrize("name", [name for name in NAMES if "witnesses" in str(frozen(name))])
def test_an_output_forged_with_its_witness(name):
    assert judge(mutations.forged_outputs(frozen(name), range(-1, 4)))[REJECTED] > 100


@pytest.mark.parametrize("name", [name for name in NAMES if "margin" in str(frozen(name))])
def test_a_parameter_forged_with_its_bound(name):
    verdicts = judge(mutations.forged_parameters(frozen(name)))
    assert verdicts[VERIFIED] and verdicts[REJECTED]


def lowered(document):
    """Yield a convolution in which one output, and its witness, come from a worse pair."""
    a, b, c = (plain.vector(document[key]) for key in "abc")
    for (i, x), (j, y) in itertools.product(enumerate(a), enumerate(b)):
        if (
            0 <= (k := i + j - document["first"]) < len(c)
            and not math.isinf(x + y)
            and x + y != c[k]
        ):
            yield changed(document, (("c", k), str(x + y)), (("proofs", 0, "witnesses", k), i))


@pytest.mark.parametrize(
    "name", ["enumerate", "bound", "window", "twist", *(n for n in NAMES if "product" in n)]
)
def test_an_output_lowered_to_any_other_pair(name):
    reasons = [outcome(document) for document in lowered(frozen(name))]
    assert reasons and all(
        verdict == REJECTED and ", step " in reason for verdict, reason in reasons
    )


def around(outputs, indices, k, i):
    """Return steps that enumerate every pair but the one of output k and index i."""
    regions = [((outputs[0], k), indices), ((k + 1, outputs[1]), indices), ((k, k + 1), (0, i))]
    regions += [((k, k + 1), (i + 1, indices[1]))]
    return [
        step("enumerate", *region) for region in regions if all(low < high for low, high in region)
    ]


def test_a_gap_of_one_pair_anywhere():
    a, b = [3, 1, 2, 4], [5, 3, 0]
    for i, j in itertools.product(range(4), range(3)):
        verdict, reason = outcome(maxcon(a, b, around((0, 6), (0, 4), i + j, i)))
        assert (
            verdict == REJECTED
            and f"no step covers index {i} at outputs {i + j} to {i + j}" in reason
        )


def test_a_gap_of_one_pair_inside_a_twist():
    for k, i in itertools.product(range(7, 14), range(7)):
        twist = step(
            "twist", (0, 6), (0, 4), multiplier=3, modulus=7, steps=around((7, 14), (0, 7), k, i)
        )
        verdict, reason = outcome(maxcon([3, 1, 2, 4], [5, 3, 0], [twist]))
        assert (
            verdict == REJECTED
            and f"step 0: no step covers index {i} at outputs {k} to {k}" in reason
        )


def random_step(rng, outputs, run, depth):
    rule = rng.choice(
        ["enumerate", "bound", "window", "lse", "difference", "twist"][: 6 if depth < 2 else 3]
    )
    slope, floor = (str(Fraction(rng.randint(-6, 6), rng.randint(1, 3))) for _ in "ab")
    rounding = {
        "terms": rng.randint(1, 3),
        "floor": rng.choice([0, 0, 2, 4]),
        "margin": rng.choice(["0.01", "0.7"]),
    }
    if rule == "lse":
        return lse(outputs, run, t=rng.choice([2, Fraction(7, 2), 10]), **rounding)
    if rule == "difference":
        return difference(outputs, run, t=4, alpha=rng.choice([Fraction(1, 2), 3]), **rounding)
    if rule == "twist":
        size = rng.randint(2, 7)
        inner = random_steps(rng, (size, 2 * size), (0, size), depth + 1)
        return step(rule, outputs, run, multiplier=rng.randint(1, size), modulus=size, steps=inner)
    fields = {
        "bound": {"block": rng.randint(1, 3), "slope": slope},
        "window": {"slope": slope, "floor": floor},
    }
    return step(rule, outputs, run, **fields.get(rule, {}))


def random_steps(rng, outputs, run, depth=0):
    """Cut a region in two at random, and give each part a rule that may or may not hold there."""
    region, axis = [outputs, run], rng.randrange(2)
    low, high = region[axis]
    cut = rng.randint(low, high)
    parts = [
        [part, run] if axis == 0 else [outputs, part]
        for part in ((low, cut), (cut, high))
        if part[0] < part[1]
    ]
    return [random_step(rng, *part, depth) for part in parts]


def random_forgery(rng):
    a, b = ([rng.choice([0, 0, 1, 2, 3, "-inf"]) for _ in range(rng.randint(1, 3))] for _ in "ab")
    steps = random_steps(rng, (0, len(a) + len(b) - 1), (0, len(a)))
    c = [text if text == "-inf" else int(text) for text in maxcon(a, b, steps)["c"]]
    if rng.random() < 0.6:
        c[rng.randrange(len(c))] = rng.choice([0, 1, 2, 3, 4, 5, "-inf"])
    return maxcon(a, b, steps, c, [None] * len(c) if rng.random() < 0.2 else None)


def test_proofs_that_no_solver_would_write():
    verdicts = judge(map(random_forgery, seeded(6000)))
    assert verdicts[VERIFIED] > 300 and verdicts[REJECTED] > 3000


@pytest.mark.parametrize(
    ("name", "path", "value"),
    [
        ("enumerate", ("c", 3), "8"),
        ("mincon_enclosure", ("upper", 0), "0"),
        ("min_subsums", ("c", 0), "-1"),
        ("maxcon_all", ("c", 5), "21"),
        ("subadditive_closure", ("c", 2), "7"),
        ("deconvolve", ("c", 0), "7"),
        ("output_bounds", ("upper", 1), "4"),
        ("backlog", ("time",), 0),
        ("delay", ("value",), "2"),
        ("max_lse", ("multiplicity",), 1),
        ("product_lse", ("proofs", 0, "steps", 0, "margin"), "0.613147193"),
        ("product_difference", ("proofs", 0, "steps", 0, "margin"), "0.31100967"),
        ("max_cauchy", ("proofs", 0, "margin"), "0.49999999999999999999999"),
        ("max_pnorm", ("proofs", 0, "margin"), "0.485"),
        ("max_ratio", ("proofs", 0, "margin"), "0.41"),
    ],
)
def test_the_judge_can_say_no(name, path, value):
    assert not plain.is_true(changed(frozen(name), (path, value)))
