"""Certificates of arrays that must be refused, and unusual ones that must not be."""

from hashlib import sha256

from verified_maxcon.checker import TOO_MUCH_WORK

from .documents import DROP, VERIFIED, certificate, changed, step, texts
from .table import Case


def arrays(witnesses, outputs, length_of_b, **claim):
    """Return a certificate whose one step compares every pair of these outputs."""
    proof = {
        "normalise": {"slope": "0", "unit": "1", "swap": True},
        "witnesses": witnesses,
        "steps": [step("enumerate", outputs, (0, length_of_b))],
    }
    vectors = {key: texts(claim[key]) for key in ("a", "b", "c", "fill") if key in claim}
    return certificate("maxcon_nd", [proof], version=2, **claim | vectors)


# The example of docs/format.md: A = (1, 2, -inf, 3, 4), B = (0, 10), and output 2 is unclaimed.
SQUARE = arrays(
    [0, 0, 3, 3],
    (0, 5),
    2,
    a_shape=[2, 2],
    a=[1, 2, 3, 4],
    b_shape=[1, 2],
    b=[0, 10],
    border="none",
    first=[0, 0],
    c_shape=[2, 2],
    c=[1, 11, 3, 13],
)
A, B = ([2, 2], texts([1, 2, 3, 4])), ([1, 2], texts([0, 10]))
WITNESSES = ("proofs", 0, "witnesses")


def square(*changes, **fields):
    return changed(SQUARE, *changes, *(((key,), value) for key, value in fields.items()))


def continued(border, c, a=(1, 2, 3), **fill):
    """Claim that c is a, extended by four entries on each side: b's only finite entry moves it."""
    return arrays(
        list(range(4, 4 + len(c))),
        (8, 8 + len(c)),
        9,
        a_shape=[len(a)],
        a=a,
        b_shape=[9],
        b=["-inf"] * 4 + [0] + ["-inf"] * 4,
        border=border,
        first=[0],
        c_shape=[len(c)],
        c=c,
        **fill,
    )


CONTINUATIONS = {
    "nearest": [1, 1, 1, 1, 1, 2, 3, 3, 3, 3, 3],
    "wrap": [3, 1, 2, 3, 1, 2, 3, 1, 2, 3, 1],
    "reflect": [3, 3, 2, 1, 1, 2, 3, 3, 2, 1, 1],
    "mirror": [1, 2, 3, 2, 1, 2, 3, 2, 1, 2, 3],
}
FILLED = [7, 7, 7, 7, 1, 2, 3, 7, 7, 7, 7]

# A constant is reached on the first axis, the second, or both.
CORNER = arrays(
    [0, 1, 3, 4],
    (4, 9),
    5,
    a_shape=[1, 1],
    a=[1],
    b_shape=[2, 2],
    b=["-inf", "-inf", "-inf", 0],
    border="constant",
    fill=[7],
    first=[0, 0],
    c_shape=[2, 2],
    c=[7, 7, 7, 1],
)

# Only the middle of b reaches the output, so B has one entry.
CROPPED = arrays(
    [0],
    (0, 1),
    1,
    a_shape=[1],
    a=[5],
    b_shape=[3],
    b=[90, 1, 90],
    border="none",
    first=[1],
    c_shape=[1],
    c=[6],
)

# Lists of 2**12 entries describe an A of 3**12.
LONG = square(
    a_shape=[1] * 12,
    a=["0"],
    b_shape=[2] * 12,
    b=["0"] * 2**12,
    c_shape=[2] * 12,
    c=["0"] * 2**12,
    first=[0] * 12,
    border="wrap",
)

REFUSED = [
    Case("needs version 2", square(version=1)),
    Case("a_shape is not all integers", square(a_shape=[2, "2"])),
    Case("first is not all integers", square(first=[0, False])),
    Case("a does not have from 1 to 64 axes", square(a_shape=[], a=["1"])),
    Case("a does not have from 1 to 64 axes", square(a_shape=[1] * 63 + [2, 2])),
    Case("an axis of a is empty", square(a_shape=[-2, -2])),
    Case("an axis of c is empty", square(c_shape=[0, 2], c=[])),
    Case("the entries of a do not fill its shape", square(a=texts([1, 2, 3, 4, 5]))),
    Case("the entries of b do not fill its shape", square(b_shape=[2, 2])),
    Case("the entries of c do not fill its shape", square(c_shape=[2, 3])),
    Case("the numbers of axes differ", square(a_shape=[4])),
    Case("the numbers of axes differ", square(b_shape=[2])),
    Case("the numbers of axes differ", square(c_shape=[2, 2, 1])),
    Case("the numbers of axes differ", square(first=[0])),
    Case("the numbers of axes differ", square(c_shape=[4], first=[0])),
    Case("unknown border", square(border="same")),
    Case("the outputs are out of range on an axis", square(first=[0, -1])),
    Case("the outputs are out of range on an axis", square(first=[0, 2])),
    Case("the outputs are out of range on an axis", square(first=[1, 0])),
    Case("unknown fields", square(fill=["0"])),
    Case("needs a field fill", square(border="constant")),
    Case("fill is not one entry", continued("constant", FILLED, fill=[7, 7])),
    Case("has an infinite entry", continued("constant", FILLED, fill=["-inf"])),
    Case("is not an object", square(proofs=[None])),
    # The same entries under other shapes, places and borders.
    Case("does not attain", square(b_shape=[2, 1])),
    Case("does not attain", square(first=[0, 1])),
    Case("does not attain", square(border="wrap")),
    Case("does not attain", continued("constant", FILLED, fill=[8])),
    *(
        Case("does not attain", continued(border, c))
        for border in CONTINUATIONS
        for other, c in CONTINUATIONS.items()
        if other != border
    ),
    # Output (1, 0) is claimed from the end of the row above, as if the rows touched.
    Case("does not attain", square((WITNESSES, [0, 0, 1, 3]), c=texts([1, 11, 12, 13]))),
    Case("a pair exceeds output 4", square((WITNESSES, [0, 0, 3, 4]), c=texts([1, 11, 3, 4]))),
    Case("nothing attains output 4", square((WITNESSES, [0, 0, 3, None]), c=texts([1, 11, 3, 14]))),
    Case("there should be 4 witnesses", square((WITNESSES, [0, 0, 1, 3, 3]))),
    Case("needs a field c_shape", square(c_shape=DROP)),
    Case("about other vectors", SQUARE, options={"inputs": [([1, 4], A[1]), B]}),
    Case("about other vectors", SQUARE, options={"inputs": [A[1], B]}),
    Case("about other vectors", SQUARE, options={"inputs": [([2, 2], texts([1, 2, 3, 5])), B]}),
    Case("units of work", LONG, TOO_MUCH_WORK, {"max_work": 10**8}),
]

UNUSUAL = [
    Case("of 4 and 2 entries, as arrays of shapes [2, 2] and [1, 2]", SQUARE, VERIFIED),
    Case(sha256(b"2,2\n1,2,3,4\n1,2\n0,10\n").hexdigest(), SQUARE, VERIFIED),
    Case("verified", SQUARE, VERIFIED, {"inputs": [A, B]}),
    Case("verified", CROPPED, VERIFIED, {"inputs": [["5"], texts([90, 1, 90])]}),
    Case("border constant", CORNER, VERIFIED),
    Case("border constant", continued("constant", FILLED, fill=[7]), VERIFIED),
    Case("border mirror", continued("mirror", [4] * 9, a=[4]), VERIFIED),
    *(Case(f"border {name}", continued(name, c), VERIFIED) for name, c in CONTINUATIONS.items()),
]
