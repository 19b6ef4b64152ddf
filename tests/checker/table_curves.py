"""Claims about curves that must be refused, and unusual ones that must not be."""

from hashlib import sha256

from verified_maxcon.checker import TOO_MUCH_WORK

from .documents import DROP, VERIFIED, certificate, changed
from .plain_curves import write as curve
from .table import Case

INF = "inf"
ZERO = curve([(0, 0, 0, 0)])
LINE = curve([(0, 0, 0, 1)])
STEEP = curve([(0, 0, 0, 2)])
INFINITE = curve([(0, INF, INF, 0)])
CEILING = curve([(0, 0, 1, 0)], 0, 1, 1)
FLOOR = curve([(0, 0, 0, 0)], 0, 1, 1)
BURST = curve([(0, 0, 2, 0)])
LATE = curve([(0, 0, 0, 0), (2, 0, 0, 2)])
DELAY = curve([(0, 0, 0, 0), (2, 0, INF, 0)])
HUGE = 10**400  # past the range of floats
HIGH = curve([(0, HUGE, HUGE, 1)])


def claim(operation, f, g, h, scale=1):
    return certificate(f"curve_{operation}", [], scale, version=2, f=f, g=g, h=h)


def convolution(f, g, h, period, early, late):
    proof = {"period": str(period), "early": early, "late": late}
    return certificate("curve_convolve", [proof], version=2, f=f, g=g, h=h)


def delay(f, g, value):
    return certificate("horizontal_deviation", [], version=2, f=f, g=g, value=str(value))


def backlog(f, g, value):
    return certificate("vertical_deviation", [], version=2, f=f, g=g, value=str(value))


def alone(f):
    """Return the true claim that min(f, f) is f, which only a malformed f can spoil."""
    return claim("minimum", f, f, f)


WRONG_SIDE = "a term lies on the wrong side"
NOT_ATTAINED = "nothing attains or approaches"
WRONG_RATE = "grows at the wrong rate"
WRONG_VALUE = "the value is not the deviation"

MALFORMED = [
    Case("not four numbers", alone({"breakpoints": ["0000"]})),
    Case("not four numbers", alone(curve([(0, 0, 0, 0, 0)]))),
    Case("not at time 0", alone(curve([(1, 0, 0, 0)]))),
    Case("not at time 0", alone(curve([]))),
    Case("out of order", alone(curve([(0, 0, 0, 0), (0, 0, 0, 0)]))),
    Case("past the period", alone(curve([(0, 0, 0, 0), (1, 0, 0, 0)], 0, 1, 0))),
    Case("repeat_from is negative", alone(curve([(0, 0, 0, 0)], -1, 2, 0))),
    Case("the period is not positive", alone(curve([(0, 0, 0, 0)], 2, -1, 0))),
    Case("the period is not positive", alone(curve([(0, 0, 0, 0)], 2, 0, 0))),
    Case("the curve f: unknown fields", alone(ZERO | {"increment": "1"})),
    Case("an infinite piece has a slope", alone(curve([(0, 0, INF, 1)]))),
    Case("'-inf' is not a number", alone(curve([(0, "-inf", 0, 0)]))),
    Case("about other vectors", alone(LINE), options={"inputs": [["0", "0", "0", "2"]] * 2}),
]

# The late part of LINE with STEEP is t, and the early part is 2 t.
TANDEM = convolution(LINE, STEEP, LINE, 1, STEEP, LINE)
STAIRS = convolution(
    CEILING, STEEP, curve([(0, 0, 0, 2), ("1/2", 1, 1, 0)], 0, 1, 1), 1, STEEP, None
)
STAIRS["proofs"][0]["late"] = STAIRS["h"]
PERIOD = ("proofs", 0, "period")

DIP = curve([(0, 0, 0, 0), (3, -1, 0, 0)], 0, 5, 0)
ONE_DIP = curve([(0, 0, 0, 0), (3, -1, 0, 0), (5, 0, 0, 0)])
ONE_DIP_LATE = curve([(0, INF, INF, 0), (5, 0, 0, 0)])
STEP = curve([(0, 0, 0, 0), (5, 0, 9, 0)])
STEP_EARLY = curve([(0, 0, 0, 0), (5, 0, 0, 2)])
STEP_LATE = curve([(0, INF, INF, 0), (5, 0, 0, 2), (6, 2, 9, 0)])

FORGED = [
    # Each of these would pass if the horizon left out one curve's start or period.
    Case(NOT_ATTAINED, claim("minimum", ZERO, ZERO, DIP)),
    Case(WRONG_SIDE, claim("minimum", DIP, ZERO, ZERO)),
    Case(NOT_ATTAINED, claim("sum", ZERO, STEP, ZERO)),
    Case(WRONG_SIDE, convolution(STEP, STEEP, STEP_EARLY, 1, STEP_EARLY, INFINITE)),
    Case(WRONG_SIDE, convolution(ONE_DIP, ZERO, ZERO, 1, ZERO, ONE_DIP_LATE)),
    Case(NOT_ATTAINED, convolution(STEP, STEEP, ZERO, 1, ZERO, STEP_LATE)),
    Case(WRONG_VALUE, delay(LINE, curve([(0, 0, 0, 1), (3, 3, 3, 0)], 0, 5, 5), 0)),
    # Each of these is true up to the end of its first period.
    Case(WRONG_RATE, claim("minimum", LINE, curve([(0, 9, 9, 0)]), LINE)),
    Case(WRONG_RATE, claim("maximum", LINE, curve([(0, 9, 9, 0)]), curve([(0, 9, 9, 0)]))),
    Case(WRONG_RATE, claim("minimum", CEILING, CEILING, curve([(0, 0, 1, 0)], 0, 1, 2))),
    Case(NOT_ATTAINED, claim("sum", CEILING, ZERO, curve([(0, 0, 1, 0), (1, 1, 2, 0)], 1, 1, 0))),
    Case(
        NOT_ATTAINED,
        claim("sum", curve([(0, INF, 0, 0)], 0, 1, 1), ZERO, curve([(0, INF, 0, 0)], 0, 1, 0)),
    ),
    Case(WRONG_RATE, claim("left_over", LINE, curve([(0, 9, 9, 0)]), ZERO)),
    # These are wrong at one time, or on one side of it.
    Case(WRONG_SIDE, claim("minimum", BURST, BURST, curve([(0, 2, 2, 0)]))),
    Case(NOT_ATTAINED, claim("minimum", BURST, BURST, curve([(0, -1, 2, 0)]))),
    Case(NOT_ATTAINED, claim("minimum", ZERO, ZERO, curve([(0, 0, 0, 0), (1, -1, 0, 0)]))),
    Case(NOT_ATTAINED, claim("minimum", ZERO, ZERO, curve([(0, 0, -1, 1), (1, 0, 0, 0)]))),
    Case(WRONG_SIDE, claim("minimum", ZERO, ZERO, curve([(0, 0, 0, 1), (1, 0, 0, 0)]))),
    Case(NOT_ATTAINED, claim("minimum", ZERO, ZERO, curve([(0, "-1/2", 0, 0)]))),
    Case(NOT_ATTAINED, claim("minimum", ZERO, ZERO, curve([(0, 0, "-1/2", 0)]))),
    Case(WRONG_SIDE, claim("minimum", ZERO, ZERO, INFINITE)),
    Case(WRONG_SIDE, claim("maximum", INFINITE, HIGH, HIGH)),
    Case(WRONG_SIDE, claim("maximum", DELAY, ZERO, ZERO)),
    Case(NOT_ATTAINED, claim("minimum", DELAY, DELAY, ZERO)),
    Case(NOT_ATTAINED, claim("maximum", ZERO, ZERO, INFINITE)),
    Case(WRONG_SIDE, claim("deconvolve", STEEP, LINE, STEEP)),
    Case(NOT_ATTAINED, claim("deconvolve", LINE, STEEP, INFINITE)),
    Case(WRONG_SIDE, convolution(LINE, STEEP, STEEP, 1, STEEP, LINE)),
    Case(WRONG_SIDE, convolution(LINE, STEEP, STEEP, 1, STEEP, STEEP)),
    Case(NOT_ATTAINED, convolution(LINE, STEEP, ZERO, 1, ZERO, LINE)),
    Case("proof 0: the period is not positive", changed(TANDEM, (PERIOD, "0"))),
    Case("not a multiple", changed(STAIRS, (PERIOD, "3/2"))),
    Case("proof 0: unknown fields", changed(TANDEM, (("proofs", 0, "note"), 1))),
    Case("a proof is missing", changed(TANDEM, (("proofs", 0), DROP))),
    Case(WRONG_VALUE, backlog(BURST, LINE, 1)),
    Case(WRONG_VALUE, backlog(BURST, LINE, INF)),
    Case(WRONG_VALUE, backlog(STEEP, LINE, 1)),
    Case(WRONG_VALUE, delay(BURST, LATE, 2)),
    Case(WRONG_VALUE, delay(BURST, LATE, 4)),
    Case(WRONG_VALUE, delay(BURST, LATE, INF)),
    Case(WRONG_VALUE, delay(STEEP, LINE, 1)),
    Case("the value is negative", delay(ZERO, LINE, -9)),
    Case("g decreases", delay(ZERO, curve([(0, 0, 0, 1)], 0, 1, 0), 0)),
]

# Each of these passes its limit only if one particular kind of work is counted.
LONG = curve([(0, 0, 10**3000, 0)])
ZERO_IN_PARTS = curve([(time, 0, 0, 0) for time in range(60)])
HIGH_IN_PARTS = curve([(time, 9, 9, 0) for time in range(60)])
LATE_IN_PARTS = curve([(time, 0, 0, int(time == 59)) for time in range(60)])
COSTLY = [
    Case("units of work", document, TOO_MUCH_WORK, {"max_work": limit})
    for document, limit in [
        (alone(LONG) | {"h": 1}, 10**5),
        (backlog(CEILING, curve([(0, 0, 0, 0)], 0, 50, 50), 50), 40_000),
        (claim("deconvolve", ZERO_IN_PARTS, ZERO_IN_PARTS, INFINITE), 1_200_000),
        (claim("deconvolve", ZERO, ZERO_IN_PARTS, ZERO_IN_PARTS), 1_400_000),
        (delay(HIGH_IN_PARTS, LATE_IN_PARTS, 0), 1_400_000),
    ]
]
REFUSED = MALFORMED + FORGED + COSTLY

HOLES = curve([(0, 0, INF, 0)], 0, 1, 0)
UNUSUAL = [
    Case("of curves f and g with 1 and 2 breakpoints, 3,", delay(BURST, LATE, 3), VERIFIED),
    Case(sha256(b"0,0,1,0,0,1,1\n0,0,0,1\n").hexdigest(), backlog(CEILING, LINE, 1), VERIFIED),
    *(
        Case("verified", document, VERIFIED)
        for document in [
            TANDEM,
            STAIRS,
            convolution(STEEP, LINE, LINE, 7, STEEP, LINE),
            alone(curve([(0, 0, 1, 0), (1, 1, 2, 0), ("3/2", 2, 2, 0)], "1/2", 2, 2))
            | {"scale": "7"},
            alone(curve([(0, HUGE, INF, 0)], 0, HUGE, HUGE)),
            claim(
                "minimum",
                CEILING,
                STEEP,
                curve([(0, 0, 0, 2), ("1/2", 1, 1, 0), (1, 1, 2, 0)], 1, 1, 1),
            ),
            claim("minimum", INFINITE, LINE, LINE),
            claim("maximum", LINE, INFINITE, INFINITE),
            claim("maximum", INFINITE, ZERO, curve([(0, INF, INF, 0)], 0, 1, -5)),
            claim("sum", HOLES, LINE, curve([(0, 0, INF, 0)], 0, 1, 1)),
            claim("sum", HIGH, INFINITE, INFINITE),
            claim("maximum", HIGH, INFINITE, INFINITE),
            claim("deconvolve", STEEP, LINE, INFINITE),
            claim("deconvolve", STEEP, DELAY, curve([(0, 4, 4, 2)])),
            claim("deconvolve", DELAY, DELAY, curve([(0, 0, INF, 0)])),
            claim("left_over", DELAY, LINE, DELAY),
            backlog(STEEP, LINE, INF),
            backlog(DELAY, DELAY, 0),
            delay(STEEP, LINE, INF),
            delay(BURST, ZERO, INF),
            delay(ZERO, ZERO, 0),
            delay(HOLES, LINE, INF),
            delay(STEEP, DELAY, 2),
            delay(INFINITE, DELAY, 2),
            delay(curve([(0, 0, 99, 0)]), FLOOR, 99),
            delay(LINE, FLOOR, 1),
            delay(LINE, curve([(0, 0, 1, 0), (5, 1, 1, 2)]), 4),
            delay(curve([(0, 0, 2, 1)]), curve([(0, 0, 0, 0), (5, 0, 9, 1)]), 5),
            delay(curve([(0, 0, 0, 4), (1, 4, 4, 0)]), LINE, 3),
        ]
    ),
]
