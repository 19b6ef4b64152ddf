"""Window sums that must be refused, and unusual ones that must not be."""

from .documents import VERIFIED, certificate, frozen
from .table import WITNESSES, Case, edit, put

GREATEST = "max_window_sums"  # 7, gap, 5, -1, 3/2, gap, avoiding the gaps
LEAST = "min_window_sums"  # 4, 6, gap, -2, 9, avoiding the gap, for lengths 2 and 3
ZERO = "max_window_sums_zero"  # 7, gap, 5, -1, with the gap as 0, for lengths 2 and 3


def unproved(series, shortest, c, gaps="avoid"):
    fields = {"series": series, "gaps": gaps, "shortest": shortest, "c": c}
    return certificate("max_window_sums", [], version=2, **fields)


REFUSED = [
    Case("neither avoid nor zero", edit(GREATEST, gaps="skip")),
    Case("do not fit the series", unproved(["-inf"], 0, ["-inf"])),
    Case("do not fit the series", unproved(["-inf"], 1, [])),
    Case("do not fit the series", unproved(["-inf"], 1, ["-inf", "-inf"])),
    Case("has no window has a sum", unproved(["1", "-inf", "2"], 2, ["0"])),
    Case("has no window has a sum", put(GREATEST, (("c", 3), "11"))),
    # A length that has a window cannot be passed off as having none, wherever the run lies.
    Case("a proof is missing", unproved(["1", "2", "-inf"], 2, ["-inf"])),
    Case("a proof is missing", unproved(["-inf", "1", "2"], 2, ["-inf"])),
    Case("a proof is missing", unproved(["-inf"], 1, ["-inf"], gaps="zero")),
    Case("a proof is left over", edit(LEAST, shortest=3, c=["inf"])),
    # The window 7, gap is worth 7 only if the gap counts as 0.
    Case("witness", put(GREATEST, (("c", 1), "7"), ((*WITNESSES, 1), 0))),
    Case("witness", put(LEAST, (("c", 0), "-2"), ((*WITNESSES, 0), 2))),
    Case("has no window has a sum", edit(ZERO, gaps="avoid")),
    Case("'inf' is not a number", put(GREATEST, (("series", 1), "inf"))),
]

UNUSUAL = [
    Case("from 1 to 6, over the windows that have no gap (gaps: 2)", frozen(GREATEST), VERIFIED),
    Case("from 2 to 3, over the windows that have no gap", frozen(LEAST), VERIFIED),
    Case("from 2 to 3, with each gap counted as 0", frozen(ZERO), VERIFIED),
    Case("verified", unproved(["-inf", "-inf"], 1, ["-inf", "-inf"]), VERIFIED),
    Case("verified", unproved(["1", "-inf", "2"], 2, ["-inf"]), VERIFIED),
]
