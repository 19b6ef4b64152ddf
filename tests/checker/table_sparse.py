"""Sparse vectors that must be refused, and unusual ones that must not be."""

from hashlib import sha256

from .documents import VERIFIED, certificate, frozen
from .table import Case, edit

NAME = "maxcon_all_sparse"
SPARSE = ("vectors", 1)  # {0: 0, 2: 10}
IN_FULL = [["0", "6"], ["0", "-inf", "10"], ["0", "-inf", "-inf", "25/2", *["-inf"] * 36, "99"]]


def alone(length, indices, values, c):
    vector = {"length": length, "indices": indices, "values": values}
    return certificate("maxcon_all", [], version=2, vectors=[vector], first=0, c=c)


REFUSED = [
    Case("a sparse vector needs version 2", edit(NAME, version=1)),
    Case("a sparse vector: unknown fields", edit(NAME, SPARSE, note=1)),
    Case("the length is out of range", alone(0, [], [], ["-inf"])),
    Case("the length is out of range", alone(2**63, [], [], ["-inf"])),
    Case("one value for each index", edit(NAME, SPARSE, values=["0"])),
    Case("an index is not an integer", edit(NAME, SPARSE, indices=[False, 2])),
    Case("'-inf' is not a number", edit(NAME, SPARSE, values=["0", "-inf"])),
    Case("None is not a number", edit(NAME, SPARSE, values=["0", None])),
    *(
        Case("the indices do not increase", edit(NAME, SPARSE, indices=indices))
        for indices in ([2, 0], [2, 2], [-1, 2], [0, 3])
    ),
    Case("about other vectors", frozen(NAME), options={"inputs": IN_FULL[:2]}),
    Case("about other vectors", frozen(NAME), options={"inputs": [["0", "7"], *IN_FULL[1:]]}),
    Case("about other vectors", frozen(NAME), options={"inputs": [*IN_FULL, ["0"]]}),
    Case(
        "about other vectors",
        frozen(NAME),
        options={"inputs": [IN_FULL[0], [*IN_FULL[1], "-inf"], IN_FULL[2]]},
    ),
]

UNUSUAL = [
    Case("of 2 and 3 and 41 entries", frozen(NAME), VERIFIED),
    Case(sha256(b"0,6\n3;0:0,2:10\n41;0:0,3:25/2,40:99\n").hexdigest(), frozen(NAME), VERIFIED),
    Case("verified", frozen(NAME), VERIFIED, {"inputs": IN_FULL}),
    Case("verified", alone(2, [], [], ["-inf", "-inf"]), VERIFIED),
    Case("verified", edit("enumerate", version=2), VERIFIED),
]
