"""Certificates that must be refused, each with its reason, and unusual ones that must not be."""

from fractions import Fraction
from typing import Any, NamedTuple

from verified_maxcon.checker import REJECTED, TOO_MUCH_WORK, UNREADABLE

from .documents import (
    DROP,
    VERIFIED,
    certificate,
    changed,
    difference,
    frozen,
    lse,
    maxcon,
    step,
    texts,
)


class Case(NamedTuple):
    reason: str
    document: Any
    verdict: str = REJECTED
    options: dict = {}


PROOF, STEP = ("proofs", 0), ("proofs", 0, "steps", 0)
NORMALISE, WITNESSES = (*PROOF, "normalise"), (*PROOF, "witnesses")


def edit(name, place=(), /, **fields):
    return changed(frozen(name), *(((*place, key), value) for key, value in fields.items()))


def put(name, *changes):
    return changed(frozen(name), *changes)


def everything(a, b):
    return step("enumerate", (0, len(a) + len(b) - 1), (0, len(a)))


A, B, C = [0, 3, 1], [0, 2], [0, 3, 5, 3]
LOW, HIGH = [0, 2, 5, 3], [0, 4, 5, 3]  # Output 1 is a lesser pair, or is above every pair.
ALL, BARE = ((0, 4), (0, 3)), [None] * 4
TWIST = {"multiplier": 2, "modulus": 5, "steps": [step("enumerate", (5, 10), (0, 5))]}


def small(*steps, c=C, witnesses=None):
    return maxcon(A, B, list(steps), c, witnesses)


def witnessed(k, index):
    return maxcon(
        [1, 1, "-inf"],
        [1, 1],
        [everything(A, B)],
        None,
        [0, 0, 1, None][:k] + [index] + [0, 0, 1, None][k + 1 :],
    )


FILES = [
    Case("not JSON", b'{"format"', UNREADABLE),
    Case("the same key twice", b'{"format": 1, "format": 1}', UNREADABLE),
    Case("not a certificate", b"[]", UNREADABLE),
    Case("not a certificate", edit("enumerate", format="other"), UNREADABLE),
    Case("the version is unknown", edit("enumerate", version=3), UNREADABLE),
    Case("the version is unknown", edit("enumerate", version=True), UNREADABLE),
    Case("about other vectors", frozen("enumerate"), options={"inputs": [["3"], ["5"]]}),
    Case("needs a field first of type int", edit("enumerate", first=False)),
    Case("proof 0 is not an object", edit("enumerate", proofs=[None])),
    Case("unknown operation", edit("enumerate", operation="sum")),
    Case("the claim: unknown fields ['note']", edit("enumerate", note="")),
    Case("proof 0: unknown fields ['note']", edit("enumerate", PROOF, note="")),
    Case("proof 0: unknown fields ['note']", edit("enumerate", NORMALISE, note="")),
    Case("proof 0: unknown fields ['note']", edit("max_lse", PROOF, note="")),
    Case("step 0: unknown fields ['t']", edit("enumerate", STEP, t="2")),
    Case("a proof is missing", edit("enumerate", proofs=[])),
    Case("a proof is left over", edit("enumerate", proofs=frozen("enumerate")["proofs"] * 2)),
]

NUMBERS = [
    *(
        Case("is not a number in lowest terms", put("enumerate", (("a", 0), text)))
        for text in (3, "03", "+3", "3.0", "3/1", "6/2", "3/0", "-0", "3\n", "٣", "inf")
    ),
    # Here the scale is a multiple of the denominator, so only the common factor is at fault.
    Case(
        "is not a number in lowest terms",
        edit("enumerate", scale="2", a=["6/2", "1", "2", "4", "1", "2"]),
    ),
    Case("the scale is not a positive integer", edit("enumerate", scale="3/2")),
    Case("the scale is not a positive integer", edit("enumerate", scale="-1")),
    Case("the scale is not a positive integer", edit("enumerate", scale="0")),
    Case("the scale does not make every number an integer", put("enumerate", (("a", 0), "1/2"))),
    Case("an input is not a vector", edit("enumerate", a=[])),
    Case("an input is not a vector", edit("maxcon_all", vectors=[])),
    Case("an input is not a vector", edit("maxcon_all", vectors=["12"])),
    Case("t is out of range", edit("product_lse", STEP, t="0")),
    Case("t is out of range", edit("product_lse", STEP, t=str(10**300))),
    Case("alpha is out of range", edit("product_difference", STEP, alpha=f"1/{10**300}")),
]

CONVOLUTIONS = [
    Case("the outputs are out of range", edit("enumerate", c=[])),
    Case("the outputs are out of range", edit("enumerate", first=-1)),
    Case("the outputs are out of range", edit("enumerate", first=1)),
    Case("there should be 5 outputs", edit("min_subsums", c=["-3"])),
    Case("there should be 4 witnesses", small(everything(A, B), c=HIGH, witnesses=[0])),
    *(
        Case(f"the witness of output {k} does not attain it", witnessed(k, index))
        for k, index in [(1, True), (1, "0"), (0, -1), (3, 3), (0, 1), (2, 0), (3, 2)]
    ),
    Case(
        "the witness of output 0 does not attain it",
        maxcon([0, 5], [0, 0], [], [5, 5, 5], [-1, 1, 1]),
    ),
    Case(
        "the witness of output 1 does not attain it",
        small(everything(A, B), c=HIGH, witnesses=[0, 1, 1, 2]),
    ),
    Case(
        "the witness of output 1 does not attain it",
        maxcon([0], [0, "-inf"], [], [0, 0], [0, 0]),
    ),
    Case("nothing attains output 1", small(everything(A, B), c=HIGH)),
    Case("nothing attains output 1", maxcon([0, "-inf"], [0], [everything([0, 0], [0])], [0, 0])),
    Case("a pair exceeds output 1", small(everything(A, B), c=[0, "-inf", 5, 3])),
    Case("the unit is not positive", edit("enumerate", NORMALISE, unit="-1")),
    Case("off the unit's grid", edit("enumerate", NORMALISE, unit="2")),
    Case("off the unit's grid", maxcon([0, "-inf"], [0], [everything([0, 0], [0])], [0, -1])),
]

STEPS = [
    Case("a range is not two integers", edit("enumerate", STEP, indices=[5])),
    Case("a range is not two integers", edit("enumerate", STEP, outputs=[False, 9])),
    *(
        Case("a range is empty or outside 0 to 9", edit("enumerate", STEP, outputs=o))
        for o in ([-1, 9], [4, 4], [0, 10])
    ),
    Case("unknown rule 'claimed'", edit("enumerate", STEP, rule="claimed")),
    Case("no step covers index 0 at outputs 0 to 3", small(c=LOW)),
    Case("no step covers index 1", small(step("enumerate", (0, 4), (0, 1), (2, 3)), c=LOW)),
    Case("a pair exceeds output 1", small(everything(A, B), c=LOW)),
    Case("the block is empty", small(step("bound", *ALL, block=-9, slope="0"), c=LOW)),
    Case("the bound fails", small(step("bound", *ALL, block=1, slope="0"), c=LOW)),
    Case(
        "the bound fails",
        maxcon(
            [0, 1],
            [0, 0],
            [step("bound", (1, 2), (0, 2), block=2, slope="0")]
            + [step("enumerate", outputs, (0, 2)) for outputs in ((0, 1), (2, 3))],
            [0, 0, 1],
        ),
    ),
    Case("index 1 exceeds output 1", small(step("window", *ALL, slope="0", floor="3"), c=LOW)),
    Case("a pair exceeds output 1", small(step("window", *ALL, slope="0", floor="4"), c=LOW)),
    Case("needs one run with pairs", small(step("twist", (0, 4), (0, 1), (1, 3), **TWIST), c=LOW)),
    Case("the modulus is too small", small(step("twist", *ALL, **TWIST | {"modulus": 3}))),
    *(
        Case(
            "the multiplier is not a unit", small(step("twist", *ALL, **TWIST | {"multiplier": m}))
        )
        for m in (-1, 5, 6)
    ),
    Case("step 0, step 0: a pair exceeds output 7", small(step("twist", *ALL, **TWIST), c=LOW)),
    Case("step 0: no step covers", small(step("twist", *ALL, **TWIST | {"steps": []}), c=LOW)),
]

PRODUCTS = [
    Case("the floor is not a whole number", small(lse(*ALL, t=3, terms=2, floor="1/2"))),
    Case("the floor is not a whole number", small(lse(*ALL, t=3, terms=2, floor=-1))),
    Case("a pair exceeds output 1", small(lse(*ALL, t=3, terms=1, floor=5), c=LOW)),
    Case("the product does not round to output 1", small(lse(*ALL, t=3, terms=2), c=LOW)),
    Case(
        "the product does not round to output 1",
        small(difference(*ALL, t=2, alpha=2, terms=2), c=LOW),
    ),
    Case(
        "output 1 is out of the product's range",
        small(lse(*ALL, t=3, terms=2), c=[0, "-inf", 5, 3]),
    ),
    Case("nothing attains output 1", small(lse(*ALL, t=3, terms=2), c=HIGH, witnesses=BARE)),
    Case(
        "nothing attains output 1", small(lse(*ALL, t=3, terms=2), c=[0, 9, 5, 3], witnesses=BARE)
    ),
    Case(
        "does not round to output 1",
        small(difference(*ALL, t=2, alpha=2, terms=2), c=HIGH, witnesses=BARE),
    ),
    # The outputs are right, but D is 0 where they are 3, so this step's margin is no margin.
    Case(
        "output 1 is out of the product's range",
        small(difference((1, 2), (0, 1), t=2, alpha=2, terms=1, margin="0.9"), everything(A, B)),
    ),
    Case(
        "output 1 is out of the product's range",
        small(difference(*ALL, t=2, alpha=2, terms=2), c=[0, "-inf", 5, 3]),
    ),
    Case("theorem should be 'Theorem 3.6", edit("product_difference", STEP, theorem="")),
    Case("t is not above N = 2", maxcon([0, 0], [0, 0], [lse((0, 3), (0, 2), t=2, terms=2)])),
    Case("t is too small for N = 2", small(difference(*ALL, t=Fraction(3, 2), alpha=2, terms=2))),
    Case(
        "t is too small for N = 5",
        maxcon([0] * 5, [0] * 5, [difference((0, 9), (0, 5), t=2, alpha=2, terms=5)]),
    ),
    Case("the base of the logarithm is not above 1", edit("product_difference", STEP, alpha="1")),
    Case("bound should be 't > N: 6 > 4'", edit("product_lse", STEP, bound="t > N: 6 > 3")),
    Case("bound should be 't >= 2", edit("product_difference", STEP, bound="t > 1")),
    Case("theorem should be 'Theorem 3.1'", edit("product_lse", STEP, theorem="Theorem 3.7")),
    Case("the margin is not between 0 and 1", edit("product_lse", STEP, margin="0.0")),
    Case("the margin is less than recorded", edit("product_lse", STEP, margin="0.613147193")),
    Case("the margin is less than recorded", edit("product_difference", STEP, margin="0.31100967")),
]

OPERATIONS = [
    Case("the grid does not fit the tolerance", edit("maxcon_enclosure", tolerance="49/100")),
    Case("the grid does not fit the tolerance", edit("maxcon_enclosure", grid="-1/4")),
    Case("upper is not two steps up", put("maxcon_enclosure", (("upper", 0), "9/4"))),
    Case("the input series has an infinite entry", put("max_subsums", (("series", 0), "-inf"))),
    Case("c is not the start", edit("maxcon_all", first=1)),
    Case("c is not the start", put("maxcon_all", (("c", 5), "23"))),
    Case("c is not the start", certificate("maxcon_all", [], vectors=[["1"]], first=0, c=[])),
    Case("proof 0: the witness of output 0", put("mincon_all", ((*PROOF, "c", 0), "0"))),
    Case("the curve starts below 0", put("subadditive_closure", (("curve", 0), "-1"))),
    Case("c is not the closure", put("subadditive_closure", (("c", 2), "7"))),
    Case("'inf' is not a number", put("deconvolve", (("c", 3), "inf"))),
    Case("a curve is unfit", put("backlog", (("service", 4), DROP))),
    Case("a curve is unfit", put("backlog", (("service", 0), "inf"))),
    Case("the backlog is not the recorded value", edit("backlog", value="1")),
    Case("value should be '3'", edit("delay", value="2")),
    Case("value should be 'inf'", edit("delay_unbounded", value="5")),
    Case("time should be 1", edit("delay", time=2)),
    Case("time should be 1", edit("delay_unbounded", time=2)),
    Case("time should be 2", edit("backlog", time=3)),
    Case("the witness of output 3", put("deconvolve", (("c", 0), "99"))),
    Case("proof 0: the witness of output 0", put("output_bounds", (("lower", 0), "99"))),
    Case("proof 1: the witness of output 0", put("output_bounds", (("upper", 0), "99"))),
]

MAXIMA = [
    Case("the value is not the maximum", edit("max_lse", value="6", multiplicity=1)),
    Case("the value is not the maximum", edit("max_lse", v=["-inf"])),
    Case("a proof is missing", edit("max_lse", proofs=[])),
    Case("multiplicity should be 2", edit("max_lse", multiplicity=1)),
    Case("unknown method", edit("max_ratio", PROOF, method="guess")),
    Case("theorem should be 'Theorem 3.7'", edit("max_pnorm", PROOF, theorem="")),
    Case("theorem should be 'Remark 2.5'", edit("max_cauchy", PROOF, theorem="")),
    Case("theorem should be 'Theorem 3.3", edit("max_ratio", PROOF, theorem="")),
    Case("t is too small for N = 4", edit("max_ratio", PROOF, t="3/2")),
    Case("p is not whole", edit("max_pnorm", PROOF, p="23/2")),
    Case("an entry is negative", put("max_pnorm", (("v", 0), "-1"))),
    Case("p is too small", edit("max_pnorm", PROOF, p="10")),
    Case("bound should be 'N M^p", edit("max_pnorm", PROOF, bound="")),
    Case("nodes is not whole", edit("max_cauchy", PROOF, nodes="29/2")),
    Case("the radius is too large", edit("max_cauchy", PROOF, radius="1/8")),
    Case("bound should be '2 N r < 1", edit("max_cauchy", PROOF, bound="")),
    *(
        Case("the margin is less than recorded", edit(f"max_{method}", PROOF, margin=margin))
        for method, margin in {
            "lse": "0.638",
            "ratio": "0.41",
            "difference": "0.816",
            "pnorm": "0.485",
            "cauchy": "0.4995",
        }.items()
    ),
]


def costly(document, limit):
    return Case(f"more than {limit:,} units of work", document, TOO_MUCH_WORK, {"max_work": limit})


def flat(n, *steps):
    return maxcon([0] * n, [0] * n, list(steps))


LONG, WIDE = 10**3000, ((0, 399), (0, 200))

# In each of these, one charge is most of the work, and the limit is above all the rest.
CHARGES = [
    costly(
        certificate("maxcon_all", [], vectors=[["0"] * 100], first=0, c=["0"]), 5000
    ),  # reading numbers
    costly(edit("max_lse", PROOF, margin="0." + "0" * 300 + "1"), 10**5),  # logarithms
    costly(put("max_lse", (("v", 0), str(-LONG))), 10**5),  # powers
    costly(
        maxcon([0, 10**4], [0], [lse((0, 2), (0, 2), t=2, terms=1)]), 3 * 10**4
    ),  # a product's digits
    costly(small(step("enumerate", (0, 4), *[(0, 3)] * 100)), 10**5),  # a step's pairs
    costly(
        small(step("bound", (0, 1), (0, 1), block=1, slope=f"1/{LONG}"), everything(A, B)),
        12_000,
    ),  # a long slope
    costly(
        flat(200, step("window", *WIDE, slope="0", floor="9")), 205_000
    ),  # outputs under the line
    costly(flat(200, step("window", *WIDE, slope="0", floor="0")), 205_000),  # pairs over the line
    costly(
        small(step("twist", *ALL, multiplier=1, modulus=1000, steps=[])), 10**5
    ),  # a twist's vectors
    costly(
        maxcon(
            [0] * 200,
            [0],
            [step("enumerate", (0, 200))] * 200
            + [step("enumerate", (k, k + 1)) for k in range(200)],
        ),
        5 * 10**5,
    ),  # the coverage
    costly(
        certificate("maxcon_all", [None], vectors=[["0"], ["0"] * 1000], first=0, c=["0"]), 113_000
    ),  # a stage
    costly(
        certificate("maxcon_all", [None], vectors=[["0"] * 200] * 2, first=0, c=["0"] * 200), 10**5
    ),  # the definition
    costly(
        changed(maxcon([0] * 200, [0], []), (("c",), ["0"]), (WITNESSES, [0])), 35_000
    ),  # normalising
    costly(
        certificate(
            "maxcon_enclosure",
            [],
            a=["0"] * 200,
            b=["0"],
            first=0,
            tolerance=str(2 * LONG),
            grid=str(LONG),
            lower=["0"],
            upper=texts([2 * LONG]),
        ),
        60_000,
    ),  # rounding to a long grid
]

UNUSUAL = [
    Case("verified", document, VERIFIED)
    for document in (
        small(step("enumerate", (0, 4), (2, 3), (0, 2), (1, 2))),
        small(*(step("window", (k, k + 1), (0, 3), slope="-1/2", floor="-9") for k in range(4))),
        small(
            *(step("window", outputs, (0, 3), slope="0", floor="0") for outputs in ((0, 1), (1, 4)))
        ),
        small(*(lse((0, 4), (i, i + 1), t=2, terms=1) for i in range(3)), witnesses=BARE),
        maxcon(
            [0, 0, 0],
            [0, 5],
            [lse((0, 4), (i, i + 1), t=2, terms=1) for i in range(3)],
            witnesses=BARE,
        ),
        small(
            step(
                "twist",
                *ALL,
                multiplier=1,
                modulus=5,
                steps=[
                    step(
                        "twist",
                        (5, 10),
                        (0, 5),
                        multiplier=3,
                        modulus=10,
                        steps=[step("enumerate", (10, 20), (0, 10))],
                    )
                ],
            )
        ),
        maxcon(
            [9, 0],
            [0, 0, 0],
            [step("window", outputs, (0, 2), slope="0", floor="0") for outputs in ((0, 2), (2, 4))],
        ),
        certificate(
            "maxcon_all", [None], vectors=[["0", "1"], ["0", "5"]], first=0, c=["0", "5", "6"]
        ),
        certificate(
            "maxcon_all", [None], vectors=[["0", "-inf"], ["0", "5"]], first=0, c=["0", "5"]
        ),
        small(step("enumerate", (0, 4), (0, 3), (1, 2))),  # a run inside another
        small(step("bound", (0, 1), (2, 3), block=1, slope="0"), everything(A, B)),  # no pairs
        # The window lists the pair (0, 0), whose output is not claimed.
        changed(
            maxcon([9, 0], [0, 0], [step("window", (1, 3), (0, 2), slope="0", floor="0")]),
            (("first",), 1),
            (("c",), ["9", "0"]),
            (WITNESSES, [0, 1]),
        ),
        # Outputs 1 and 2 are above every sum of this product.
        small(lse((0, 4), (0, 1), t=Fraction(7, 3), terms=1), everything(A, B)),
        certificate("subadditive_closure", [None], curve=["inf", "2"], c=["0", "2"]),
        # The least amount served is 0, 5, -9, -4, -4, -4: it reaches the arrivals, then falls.
        certificate(
            "delay",
            [None],
            arrivals=["0", "5"],
            service=["0", "5", "-9", "5", "5"],
            value="0",
            time=0,
        ),
        maxcon(["-inf"], ["-inf", 1], [lse((0, 2), (0, 1), t=2, terms=1)]),
        maxcon([0, "-inf", 1], [0], [difference((0, 3), (0, 3), t=2, alpha=2, terms=1)]),
    )
]

UNUSUAL += [Case("verified", small(everything(A, B)), VERIFIED, {"inputs": [texts(A), texts(B)]})]

UNUSUAL += [
    Case("maxcon of 3 and 2 entries", small(everything(A, B)), VERIFIED),
    Case(
        "maxcon_all of 4 vectors with 4 entries",
        certificate("maxcon_all", [None] * 3, vectors=[["1"]] * 4, first=0, c=["4"]),
        VERIFIED,
    ),
    # More digits than `int` converts, with a sign.
    Case(
        "verified",
        certificate(
            "maxcon_all",
            [None],
            vectors=[["-" + "9" * 5000], ["-1"]],
            first=0,
            c=["-1" + "0" * 5000],
        ),
        VERIFIED,
    ),
]

REFUSED = [*FILES, *NUMBERS, *CONVOLUTIONS, *STEPS, *PRODUCTS, *OPERATIONS, *MAXIMA, *CHARGES]
