"""Check a verified-maxcon certificate with nothing but Python:  python -I -S checker.py FILE

Exit status 0: the claim is true. 1: it is not proved. 2: the file is unreadable, or asks for too much work.
The format is in docs/format.md and the lemmas are in proofs/. No float is used, and `Decimal` is either exact
or rounded in a stated direction. Nothing recorded is believed until it has been recomputed.
"""

import argparse
import decimal
import hashlib
import json
import math
import re
import sys
from bisect import bisect_left, bisect_right
from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from decimal import Context, Decimal
from fractions import Fraction
from functools import cache
from itertools import accumulate, count, pairwise
from operator import add, sub
from pathlib import Path
from typing import Any

REJECTED, UNREADABLE, TOO_MUCH_WORK = "rejected", "unreadable", "past the limit"
BASE_WORK, WORK_PER_BYTE = 5 * 10**8, 4000  # the default limit; a unit is about one pair compared
NUMBER = re.compile(r"(0|-?[1-9][0-9]*)(?:/([1-9][0-9]*))?")
EXACT = Context(decimal.MAX_PREC, Emax=decimal.MAX_EMAX, traps=[decimal.Inexact])
RULES = {
    "enumerate": 1,
    "bound": 2,
    "window": 10,
    "product": 20,
    "twist": 1,
}  # Step's methods; work for an entry
Vector = list[Any]  # of integers, with None for no entry


class Refusal(Exception):
    """Its arguments are one of the three verdicts above, and the reason."""


def require(condition: object, reason: str, verdict: str = REJECTED) -> None:
    if not condition:
        raise Refusal(verdict, reason)


def forbid(failures: Iterable[int], reason: str) -> None:
    for failure in failures:
        raise Refusal(REJECTED, f"{reason} {failure}")


def integer(text: str) -> int:
    if len(text) <= 600:  # int() may refuse more
        return int(text)
    half = len(text) // 2
    return (
        -integer(text[1:])
        if text[0] == "-"
        else integer(text[:-half]) * 10**half + integer(text[-half:])
    )


class Work:
    """Charges for time and memory before they are used, at a rate that grows with the longest number read."""

    def __init__(self, limit: int) -> None:
        self.left, self.rate = limit, 1
        self.advice = (
            f"checking needs more than {limit:,} units of work; allow more with --max-work"
        )

    def spend(self, units: int, rate: int | None = None) -> None:
        self.left -= units * (rate or self.rate)
        require(self.left >= 0, self.advice, TOO_MUCH_WORK)

    def parse(self, texts: list[Any]) -> Iterator[tuple[int, int]]:
        lengths = [len(text) for text in texts if type(text) is str]
        self.rate = max(self.rate, max(lengths, default=0) // 150)
        self.spend(100 * len(texts) + sum(lengths) // 150)
        for text in texts:
            match = NUMBER.fullmatch(text) if type(text) is str else None
            above, below = (integer(match[1]), integer(match[2] or "1")) if match else (0, 0)
            if not match or (match[2] and (below == 1 or math.gcd(above, below) > 1)):
                raise Refusal(REJECTED, f"{text!a:.40} is not a number in lowest terms")
            yield above, below


class Fields:
    """A JSON object, all of whose fields must be taken, so that none goes unchecked."""

    def __init__(self, value: Any, name: str, work: Work) -> None:
        require(type(value) is dict, f"{name} is not an object")
        self.left, self.name, self.work = dict(value), name, work

    def require(self, condition: object, reason: str) -> None:
        require(condition, f"{self.name}: {reason}")

    def take(self, key: str, kind: type) -> Any:
        self.require(
            type(self.left.get(key)) is kind, f"needs a field {key} of type {kind.__name__}"
        )
        return self.left.pop(key)

    def match(self, key: str, expected: Any) -> None:
        self.require(self.take(key, type(expected)) == expected, f"{key} should be {expected!r}")

    def number(self, key: str) -> Fraction:
        return Fraction(*next(self.work.parse([self.take(key, str)])))

    def parameter(self, key: str) -> Fraction:
        value = self.number(key)
        self.require(
            0 < value.numerator < 10**300 and value.denominator < 10**300, f"{key} is out of range"
        )
        return value

    def close(self) -> None:
        self.require(not self.left, f"unknown fields {list(self.left)!a:.60}")


class Rounding:
    """The paper's bound on t, and the margin. `up` and `down` round every operation in their direction."""

    def __init__(self, step: Fields, extra_digits: int = 0) -> None:
        self.step, text = step, step.take("margin", str)
        step.require(
            re.fullmatch(r"0\.0{0,900}[1-9][0-9]{0,90}", text), "the margin is not between 0 and 1"
        )
        self.margin = Fraction(Decimal(text))
        digits = (
            50
            + extra_digits
            + len(text)
            + sum(len(str(step.left.get(key))) for key in ("t", "alpha", "p"))
        )
        step.work.spend(digits**3 // 50, rate=1)
        ways, exponents = (
            (decimal.ROUND_CEILING, decimal.ROUND_FLOOR),
            (decimal.MIN_EMIN, decimal.MAX_EMAX),
        )
        self.up, self.down = (Context(digits, way, *exponents, traps=[]) for way in ways)

    def points(self, method: str, terms: int) -> list[Fraction]:
        """Return where F is evaluated, once the bound holds for `terms` integers (Lemmas B1, B3 and B4)."""
        step, t = self.step, self.step.parameter("t")
        points = sorted([t, t * step.parameter("alpha")]) if method == "difference" else [t]
        t, self.base = points[0], points[-1] / points[0] if method == "difference" else t
        step.require(self.base > 1, "the base of the logarithm is not above 1")
        if method == "lse":
            step.require(t > terms, f"t is not above N = {terms}")
            step.match("bound", f"t > N: {t} > {terms}")
        else:
            step.require(t >= 2 and t * t > terms - 1, f"t is too small for N = {terms}")
            step.match("bound", f"t >= 2 and t^2 > N - 1: {t} >= 2 and ({t})^2 > {terms - 1}")
        step.match("theorem", THEOREMS[method])
        return points

    def confirm(self, upper: Decimal, limit: Fraction) -> None:
        self.step.require(
            upper <= self.down.divide(*limit.as_integer_ratio()), "the margin is less than recorded"
        )

    def confirm_logarithm(self, ratio: Decimal) -> None:
        """Confirm that log(ratio) / log(base) <= 1 - margin. `ln` errs by under one unit in the last place."""
        below = self.down.next_minus(self.down.ln(self.down.divide(*self.base.as_integer_ratio())))
        self.confirm(self.up.divide(self.up.next_plus(self.up.ln(ratio)), below), 1 - self.margin)

    def total(self, way: Context, terms: Iterable[tuple[int, Fraction, int]]) -> Decimal:
        """Add up factor * base**exponent, none of them negative, rounding one way throughout."""
        total = Decimal(0)
        for factor, base, exponent in terms:
            self.step.work.spend(way.prec * (1 + exponent.bit_length()), rate=1)
            power, rounded = Decimal(1), way.divide(*base.as_integer_ratio())
            for bit in bin(exponent)[2:]:
                power = way.multiply(way.multiply(power, power), rounded if bit == "1" else 1)
            total = way.add(total, way.multiply(factor, power))
        return total


def greatest(vector: Vector) -> int:
    return max(filter(None, vector), default=0)


def negated(vector: Vector) -> Vector:
    return [value and -value for value in vector]


def tilted(values: list[int], first: int, p: int, q: int) -> Iterable[int]:
    """Return q * values[r] - p * (first + r) for each r."""
    return map(sub, values if q == 1 else [q * value for value in values], count(p * first, p))


def powers(t: Fraction, top: int) -> Callable[[int], Decimal]:
    """Return e -> t**e, scaled to whole numbers for e from 0 to `top`."""
    return cache(
        lambda e: EXACT.multiply(EXACT.power(t.numerator, e), EXACT.power(t.denominator, top - e))
    )


def power_sums(x: Vector, y: Vector, t: Fraction, work: Work) -> list[Decimal]:
    """Return F(t) at every output, scaled like `powers`, from one product of long decimals (Lemma R7)."""
    slot = (
        (greatest(x) + greatest(y)) * (EXACT.power(t.numerator, 64).adjusted() + 1) // 64
        + len(str(len(x)))
        + 1
    )
    size, product = slot * (len(x) + len(y) - 1), Decimal(1)
    work.spend(10 * size, rate=1)
    for vector in x, y:
        power = powers(t, greatest(vector))
        digits = {e: str(0 if e is None else power(e)).zfill(slot) for e in set(vector)}
        product = EXACT.multiply(product, Decimal("".join(map(digits.__getitem__, vector))))
    text = str(product).zfill(size)
    return [Decimal(text[start : start + slot]) for start in range(0, size, slot)]


class Step:
    """One rule. It shows that x[i] + y[k - i] <= c[k - first] for k from `start` to `stop` and i in `runs`."""

    def __init__(
        self, fields: Fields, x: list[int], y: list[int], c: list[int], first: int
    ) -> None:
        self.fields, self.work, self.x, self.y, self.c, self.first = (
            fields,
            fields.work,
            x,
            y,
            c,
            first,
        )
        self.start, self.stop = self.span(fields.take("outputs", list), first, first + len(c))
        self.runs = [self.span(run, 0, len(x)) for run in fields.take("indices", list)]
        self.rule, self.width = fields.take("rule", str), sum(high - low for low, high in self.runs)
        fields.require(self.rule in RULES, f"unknown rule {self.rule!a:.30}")
        self.block = fields.take("block", int) if self.rule == "bound" else self.stop - self.start
        fields.require(self.block >= 1, "the block is empty")
        pieces = (
            self.width + 40 * len(self.runs)
            if self.rule == "enumerate"
            else self.width // self.block
        )
        self.cost = RULES[self.rule] * (
            2 * self.width + (pieces + len(self.runs) + 1) * (self.stop - self.start + 40)
        )
        self.attained: list[int] = []
        self.work.spend(self.cost)

    def span(self, value: Any, least: int, most: int) -> tuple[int, int]:
        self.fields.require(
            type(value) is list and list(map(type, value)) == [int, int],
            "a range is not two integers",
        )
        self.fields.require(
            least <= value[0] < value[1] <= most, f"a range is empty or outside {least} to {most}"
        )
        return value[0], value[1]

    def claimed(self) -> list[int]:
        return self.c[self.start - self.first : self.stop - self.first]

    def tiles(self, size: int) -> Iterator[tuple[int, list[int], int, list[int]]]:
        """Cut the runs into pieces. For each yield i and its entries of x, and j and their partners in y."""
        for low, high in self.runs:
            for i in range(low, high, size):
                j = max(0, self.start - min(i + size, high) + 1)
                if partners := self.y[j : max(0, self.stop - i)]:
                    yield i, self.x[i : min(i + size, high)], j, partners

    def whole(self) -> tuple[int, tuple[list[int], list[int]]]:
        """For a step with one run, return the output at which its first entries of x and y meet, and them all."""
        self.fields.require(
            len(tiles := list(self.tiles(self.width))) == 1, "this rule needs one run with pairs"
        )
        return tiles[0][0] + tiles[0][2], (tiles[0][1], tiles[0][3])

    def line(self, *keys: str) -> list[int]:
        """Return the common denominator of some fields, and then their numerators over it."""
        values = [self.fields.number(key) for key in keys]
        common = math.lcm(*(value.denominator for value in values))
        self.work.spend(
            self.cost * (1 + common.bit_length() // 500)
        )  # again, since these numbers may be long
        return [common, *(int(value * common) for value in values)]

    def enumerate(self, outputs: Iterable[int] | None = None) -> None:
        """Lemma R2: compare each pair."""
        x, y = self.x, self.y
        for k in range(self.start, self.stop) if outputs is None else outputs:
            for low, high in self.runs:
                low, high, claim = (
                    max(low, k - len(y) + 1),
                    min(high, k + 1),
                    self.c[k - self.first],
                )
                if (
                    low < high
                    and max(map(add, x[low:high], reversed(y[k - high + 1 : k - low + 1]))) > claim
                ):
                    raise Refusal(REJECTED, f"{self.fields.name}: a pair exceeds output {k}")

    def bound(self) -> None:
        """Lemma R3: max(x - slope i) + max(y - slope j) < min(c + 1 - slope k), with the slope p / q."""
        q, p = self.line("slope")
        least, tiles = min(tilted(self.claimed(), self.start, p, q)) + q, self.tiles(self.block)
        failures = (
            i for i, x, j, y in tiles if max(tilted(x, i, p, q)) + max(tilted(y, j, p, q)) >= least
        )
        forbid(failures, f"{self.fields.name}: the bound fails for the block from index")

    def enumerate_below(self, q: int, p: int, level: int) -> None:
        """A pair under the line (level + p (k - start)) / q can exceed only an output more than 1 below it."""
        low = [
            k
            for k, height in enumerate(tilted(self.claimed(), 0, p, q), self.start)
            if height + q < level
        ]
        self.work.spend(
            sum(
                min(self.width, k + 1, len(self.x) + len(self.y) - k) + 40 * len(self.runs)
                for k in low
            )
        )
        self.enumerate(low)

    def window(self) -> None:
        """Lemma R4: compare the pairs that reach the line."""
        q, p, level = self.line("slope", "floor")
        self.enumerate_below(q, p, level)
        claimed, size = self.claimed(), self.stop - self.start
        for i, x, j, y in self.tiles(size):
            needs = [level - height for height in tilted(x, i, p, q)]
            least, partners = (
                min(needs),
                zip(tilted(y, j - self.start, p, q), count(j - self.start), y),
            )
            kept = sorted(partner for partner in partners if partner[0] >= least)
            cuts = [bisect_left(kept, (need,)) for need in needs]
            self.work.spend(2 * (len(kept) * len(cuts) - sum(cuts)))
            for index, value, cut in zip(count(i), x, cuts):
                for _, offset, partner in kept[cut:]:
                    if 0 <= (k := index + offset) < size and value + partner > claimed[k]:
                        raise Refusal(
                            REJECTED,
                            f"{self.fields.name}: index {index} exceeds output {self.start + k}",
                        )

    def product(self) -> None:
        """Lemmas R5 and R6: Algorithm 1 or 2, on the entries that can reach the floor."""
        (one, floor), (corner, sides) = self.line("floor"), self.whole()
        self.fields.require(
            one == 1 and floor >= 0, "the floor is not a whole number of at least 0"
        )
        self.enumerate_below(1, 0, floor)
        leasts = floor - max(sides[1]), floor - max(sides[0])
        lows = [
            min((v for v in side if v >= least), default=0)
            for side, least in zip(sides, leasts, strict=True)
        ]
        x, y = (
            [v - lows[side] if v >= leasts[side] else None for v in sides[side]] for side in (0, 1)
        )
        method, rounding = (
            "difference" if "alpha" in self.fields.left else "lse",
            Rounding(self.fields),
        )
        points = rounding.points(
            method, max(1, min(len(x) - x.count(None), len(y) - y.count(None)))
        )
        rows, top, worst = (
            [power_sums(x, y, t, self.work) for t in points],
            greatest(x) + greatest(y),
            Decimal(1),
        )
        power, base = [powers(t, top) for t in points], rounding.base
        for k, claim in enumerate(self.claimed(), self.start):
            place, e = k - corner, claim - sum(lows)
            if (
                0 <= place < len(rows[0])
                and rows[0][place]
                and (e <= top or method == "difference")
            ):
                if (
                    not 0 <= e <= top
                ):  # Algorithm 1 skips a claim above every pair, since its margin holds there
                    raise Refusal(
                        REJECTED, f"{self.fields.name}: output {k} is out of the product's range"
                    )
                # The ratio F(t) / t**c, or alpha**c F(t) / F(alpha t), is in [1, base) if c is the maximum.
                above, below = rows[0][place], power[0](e)
                if method == "difference":
                    above, below = (
                        EXACT.multiply(above, power[1](e)),
                        EXACT.multiply(below, rows[1][place]),
                    )
                under = EXACT.multiply(above, base.denominator) < EXACT.multiply(
                    below, base.numerator
                )
                if not under or (method == "difference" and above < below):
                    raise Refusal(
                        REJECTED, f"{self.fields.name}: the product does not round to output {k}"
                    )
                self.attained += [k] if above >= below else []
                worst = max(worst, rounding.up.divide(above, below))
        rounding.confirm_logarithm(worst)

    def twist(self) -> None:
        """Lemma R14: renumber by i -> multiplier i mod size, which keeps i + j = k. Inner steps do the rest."""
        multiplier, size = self.fields.take("multiplier", int), self.fields.take("modulus", int)
        (corner, sides), claimed = self.whole(), self.claimed()
        self.fields.require(size >= max(map(len, (*sides, claimed))), "the modulus is too small")
        self.fields.require(
            0 < multiplier <= size and math.gcd(multiplier, size) == 1,
            "the multiplier is not a unit",
        )
        self.work.spend(400 * size + len(self.x) + len(self.y))
        span = max(self.x) + max(self.y)
        x, y, c = [-span - 1] * size, [-span - 1] * size, [span] * size
        for renumbered, values, first in (
            (x, sides[0], 0),
            (y, sides[1], 0),
            (c, claimed, self.start - corner),
        ):
            for index, value in enumerate(values, first):
                renumbered[index * multiplier % size] = value
        bound_above(self.fields, x, y + y, c, size)


def bound_above(proof: Fields, x: list[int], y: list[int], c: list[int], first: int) -> set[int]:
    """Lemma R8: the steps hold, and cover every pair. Return the outputs that a product attains."""
    named = (
        (step, f"{proof.name}, step {number}")
        for number, step in enumerate(proof.take("steps", list))
    )
    steps = [Step(Fields(step, name, proof.work), x, y, c, first) for step, name in named]
    cuts = sorted({first, first + len(c), *(k for step in steps for k in (step.start, step.stop))})
    runs: list[list[tuple[int, int]]] = [[] for _ in cuts[1:]]
    for step in steps:
        places = range(bisect_left(cuts, step.start), bisect_left(cuts, step.stop))
        proof.work.spend(20 * len(places) * (1 + len(step.runs)))
        for place in places:
            runs[place] += step.runs
    for (start, stop), found in zip(pairwise(cuts), runs, strict=True):
        reached = max(0, start - len(y) + 1)
        for low, high in sorted(found):
            reached = max(reached, high) if low <= reached else reached
        proof.require(
            reached >= min(stop, len(x)),
            f"no step covers index {reached} at outputs {start} to {stop - 1}",
        )
    for step in steps:
        getattr(step, step.rule)()
        step.fields.close()
    return {k for step in steps for k in step.attained}


class Claim:
    """A certificate's statement, reduced to max-plus convolutions. `scale` makes all its numbers integers."""

    def __init__(self, fields: Fields) -> None:
        self.fields, self.work, self.operation = fields, fields.work, fields.take("operation", str)
        require(self.operation in OPERATIONS, f"unknown operation {self.operation!a:.30}")
        self.reduce, self.sign, names = OPERATIONS[self.operation]
        self.absent, self.details, self.scale = (
            "-inf" if self.sign == 1 else "inf",
            "",
            fields.number("scale"),
        )
        require(
            self.scale.denominator == 1 and self.scale > 0, "the scale is not a positive integer"
        )
        self.proofs = list(enumerate(fields.take("proofs", list)))[::-1]
        self.texts = (
            fields.take(names, list)
            if names == "vectors"
            else [fields.take(n, list) for n in names.split()]
        )
        require(
            self.texts and all(type(texts) is list and texts for texts in self.texts),
            "an input is not a vector",
        )
        self.inputs = [self.scaled(texts) for texts in self.texts]

    def scaled(self, texts: list[Any], *, finite: bool = False) -> Vector:
        pairs, scale = (
            list(self.work.parse([text for text in texts if finite or text != self.absent])),
            int(self.scale),
        )
        require(
            not any(scale % below for _, below in pairs),
            "the scale does not make every number an integer",
        )
        values = (above * (scale // below) for above, below in pairs)
        return [next(values) if text != self.absent else None for text in texts]

    def result(self, key: str, *, finite: bool = False) -> Vector:
        return self.scaled(self.fields.take(key, list), finite=finite)

    def numbers(self, fields: Fields, *keys: str) -> Vector:
        return self.scaled([fields.take(key, str) for key in keys], finite=True)

    def finite(self) -> list[int]:
        require(None not in self.inputs[0], "the first input has an infinite entry")
        return self.inputs[0]

    def convolve(
        self, a: Vector, b: Vector, first: int, size: int, sign: int, c: Vector | None = None
    ) -> Vector:
        """Return `size` outputs from `first` on, by the next proof. They must be `c`, if that is given."""
        require(
            size > 0 and 0 <= first <= len(a) + len(b) - 1 - size, "the outputs are out of range"
        )
        require(self.proofs, "a proof is missing")
        (number, proof), signed = self.proofs.pop(), negated if sign == -1 else list
        self.work.spend(20 * (len(a) + len(b)))
        if proof is None and c is None:
            return signed(self.directly(signed(a), signed(b), size))
        fields = Fields(proof, f"proof {number}", self.work)
        c = self.scaled(fields.take("c", list)) if c is None else c
        fields.require(len(c) == size, f"there should be {size} outputs")
        self.prove(fields, signed(a), signed(b), signed(c), first)
        fields.close()
        return c

    def directly(self, a: Vector, b: Vector, size: int) -> Vector:
        """Return the first `size` outputs, from the definition."""
        rows, columns = (
            [(i, value) for i, value in enumerate(vector) if value is not None] for vector in (a, b)
        )
        self.work.spend(3 * len(rows) * len(columns))
        c: Vector = [None] * size
        for j, y in columns:
            for i, x in rows:
                if (k := i + j) < size and (c[k] is None or x + y > c[k]):
                    c[k] = x + y
        return c

    def prove(self, proof: Fields, a: Vector, b: Vector, c: Vector, first: int) -> None:
        """Theorem R: no pair exceeds an output, and a witness or a product attains each finite one."""
        witnesses = proof.take("witnesses", list)
        proof.require(len(witnesses) == len(c), f"there should be {len(c)} witnesses")
        for k, i, value in zip(count(first), witnesses, c):
            usable = (
                type(i) is int
                and 0 <= i < len(a)
                and 0 <= k - i < len(b)
                and None not in (a[i], b[k - i])
            )
            if i is not None and not (usable and a[i] + b[k - i] == value):
                raise Refusal(
                    REJECTED, f"{proof.name}: the witness of output {k} does not attain it"
                )
        x, y, z = self.normalise(
            Fields(proof.take("normalise", dict), proof.name, self.work), a, b, c, first
        )
        attained = bound_above(proof, x, y, z, first)
        bare = (
            k for k, i, value in zip(count(first), witnesses, c) if i is None and value is not None
        )
        forbid((k for k in bare if k not in attained), f"{proof.name}: nothing attains output")

    def normalise(self, step: Fields, a: Vector, b: Vector, c: Vector, first: int) -> list[Vector]:
        """Lemma R1: remove a slope, the least entries and a unit, and fill the places with no entry."""
        (slope, unit), swap = self.numbers(step, "slope", "unit"), step.take("swap", bool)
        step.require(unit > 0, "the unit is not positive")
        step.close()
        self.work.spend((100 + unit.bit_length() // 500) * (len(a) + len(b)))
        vectors = (b if swap else a, 0), (a if swap else b, 0), (c, first)
        level = [
            [v if v is None else v - slope * i for i, v in enumerate(*vector)] for vector in vectors
        ]
        lows = [min((v for v in vector if v is not None), default=0) for vector in level[:2]]
        level = [
            [v if v is None else v - low for v in row]
            for row, low in zip(level, [*lows, sum(lows)], strict=True)
        ]
        step.require(
            not any(v and (v < 0 or v % unit) for row in level for v in row),
            "a value is off the unit's grid",
        )
        missing = -1 - (greatest(level[0]) + greatest(level[1])) // unit
        return [
            [(-1 if row is level[2] else missing) if v is None else v // unit for v in row]
            for row in level
        ]

    def outputs(self, key: str) -> tuple[Vector, int]:
        c, first = self.result(key), self.fields.take("first", int)
        self.details += f", {len(c)} outputs from index {first}"
        return c, first

    def convolution(self) -> None:
        c, first = self.outputs("c")
        self.convolve(self.inputs[0], self.inputs[1], first, len(c), self.sign, c)

    def enclosure(self) -> None:
        """Lemma R9: rounding the entries down to a grid lowers each output by less than two steps."""
        self.details = f", to within {self.fields.left.get('tolerance')}"
        (lower, first), (grid,) = self.outputs("lower"), self.numbers(self.fields, "grid")
        require(
            0 < 2 * grid <= self.fields.number("tolerance") * self.scale,
            "the grid does not fit the tolerance",
        )
        require(
            self.result("upper") == [v if v is None else v + 2 * grid for v in lower],
            "upper is not two steps up",
        )
        self.work.spend(grid.bit_length() // 500 * sum(map(len, self.inputs)))
        a, b = ([value and value - value % grid for value in vector] for vector in self.inputs)
        self.convolve(a, b, first, len(lower), self.sign, lower)

    def subsums(self) -> None:
        """Lemma R10: a window's sum is a difference of prefix sums, the empty prefix included."""
        prefix = list(accumulate(self.finite(), initial=0))
        self.convolve(
            negated(prefix[:-1]),
            prefix[:0:-1],
            0,
            len(prefix) - 1,
            self.sign,
            self.result("c")[::-1],
        )

    def many(self) -> None:
        """Lemma R11: the first outputs of a convolution depend only on the first entries."""
        c, first = self.outputs("c")
        total = self.inputs[0][: len(c)]
        for vector in self.inputs[1:]:
            total = self.convolve(
                total, vector, 0, min(len(c), len(total) + len(vector) - 1), self.sign
            )
        require(
            first == 0 and c and total == c, "c is not the start of the convolution of the vectors"
        )

    def closure(self) -> None:
        """Lemma R11: square until nothing changes."""
        require((self.inputs[0][0] or 0) >= 0, "the curve starts below 0")
        before, curve = None, [0, *self.inputs[0][1:]]
        while curve != before:
            before, curve = curve, self.convolve(curve, curve, 0, len(curve), -1)
        require(curve == self.result("c"), "c is not the closure")

    def deconvolve(self) -> None:
        f, g = self.finite(), self.inputs[1]
        self.convolve(f, negated(g[::-1]), len(g) - 1, len(f), 1, self.result("c", finite=True))

    def service(self) -> None:
        """Lemma R12: the bounds on the output, or the greatest backlog or wait and the first time that has it."""
        arrivals, *curves = self.finite(), *self.inputs[1:]
        require(
            all(len(curve) >= len(arrivals) and curve[0] is not None for curve in curves),
            "a curve is unfit",
        )
        if self.operation == "output_bounds":
            for key, curve in zip(("lower", "upper"), curves, strict=True):
                self.convolve(arrivals, curve, 0, len(arrivals), -1, self.result(key))
            return
        size = len(arrivals) + (len(curves[0]) - 1 if self.operation == "delay" else 0)
        a, b = (curve[:size] + curve[-1:] * (size - len(curve)) for curve in (arrivals, curves[0]))
        served = self.convolve([min(a[0], 0), *a[1:]], b, 0, size, -1)
        self.details = f", {self.fields.left.get('value')} at time {self.fields.left.get('time')}"
        if self.operation == "backlog":
            values = [max(0, gap) for gap in map(sub, arrivals, served)]
            require(
                self.numbers(self.fields, "value") == [max(values)],
                "the backlog is not the recorded value",
            )
        else:
            values = list(waits(a, served))[::-1][: len(arrivals)]
            self.fields.match("value", "inf" if max(values) == size else str(max(values)))
        self.fields.match("time", values.index(max(values)))

    def maximum(self) -> None:
        """Lemma R13. The claim is read off the vector; the bound and the margin are recomputed."""
        self.details = f", {self.fields.left.get('value')} with multiplicity {self.fields.left.get('multiplicity')}"
        counts, (top,) = (
            Counter(v for v in self.inputs[0] if v is not None),
            self.numbers(self.fields, "value"),
        )
        require(
            counts and top == max(counts) and self.proofs,
            "the value is not the maximum, or has no proof",
        )
        self.fields.match("multiplicity", counts[top])
        step = Fields(self.proofs.pop()[1], "proof 0", self.work)
        method, terms = step.take("method", str), counts.total()
        rounding = Rounding(step, top.bit_length() if method == "pnorm" else 0)
        step.require(method in THEOREMS, f"unknown method {method!a:.30}")
        up, down, total, margin = rounding.up, rounding.down, rounding.total, rounding.margin
        if method == "pnorm":
            step.match("theorem", THEOREMS[method])
            p = step.parameter("p")
            step.require(
                p.denominator == 1 and min(counts) >= 0, "p is not whole, or an entry is negative"
            )
            step.require(total(up, [(terms, Fraction(top, top + 1), int(p))]) < 1, "p is too small")
            step.match("bound", f"N M^p < (M + 1)^p: N = {terms}, p = {p}")
            rounding.confirm(
                total(up, [(n, v / (top + 1 - margin), int(p)) for v, n in counts.items()]),
                Fraction(1),
            )
        elif method == "cauchy":
            step.match("theorem", THEOREMS[method])
            radius, nodes = step.parameter("radius"), step.parameter("nodes")
            x = total(up, [(1, 2 * terms * radius, int(nodes))])
            step.require(
                nodes.denominator == 1 and x < 1,
                "the radius is too large, or the nodes are not whole",
            )
            step.match("bound", f"2 N r < 1: 2 * {terms} * {radius} < 1")
            error = up.divide(
                up.multiply(x, 7 * int(nodes)),
                down.multiply(down.subtract(1, x), down.subtract(1, x)),
            )
            rounding.confirm(
                error, 5 - 10 * margin
            )  # ten times Lemma B7's bound, with log 2 < 7/10
        else:
            gaps = [
                [(n, 1 / t, top - v) for v, n in counts.items()]
                for t in rounding.points(method, terms)
            ]
            above = total(
                up, [(n * gap if method == "ratio" else n, s, gap) for n, s, gap in gaps[0]]
            )
            ratio = up.divide(above, 1 if method == "lse" else total(down, gaps[-1]))
            rounding.confirm(
                ratio, 1 - margin
            ) if method == "ratio" else rounding.confirm_logarithm(ratio)
        step.close()


def waits(arrivals: list[int], served: list[int]) -> Iterator[int]:
    """From the last time back, yield the steps until `served` reaches `arrivals`, or len(served) for never."""
    records: list[
        int
    ] = []  # the times from now on at which `served` passes all that it was before, latest first
    for now in reversed(range(len(served))):
        while records and served[records[-1]] <= served[now]:
            records.pop()
        records.append(now)
        reaching = bisect_right(records, -arrivals[now], key=lambda time: -served[time])
        yield records[reaching - 1] - now if reaching else len(served)


THEOREMS = {
    "lse": "Theorem 3.1",
    "ratio": "Theorem 3.3, sharpened",
    "difference": "Theorem 3.6, sharpened",
}
THEOREMS |= {"pnorm": "Theorem 3.7", "cauchy": "Remark 2.5"}
OPERATIONS: dict[
    str, tuple[Callable[[Claim], None], int, str]
] = {  # the reduction, 1 for max, the inputs
    "max": (Claim.maximum, 1, "v"),
    "deconvolve": (Claim.deconvolve, -1, "f g"),
    "subadditive_closure": (Claim.closure, -1, "curve"),
    "output_bounds": (Claim.service, -1, "arrivals min_service max_service"),
    "backlog": (Claim.service, -1, "arrivals service"),
    "delay": (Claim.service, -1, "arrivals service"),
}
for side, sign in ("max", 1), ("min", -1):
    OPERATIONS[f"{side}con"] = Claim.convolution, sign, "a b"
    OPERATIONS[f"{side}con_enclosure"] = Claim.enclosure, sign, "a b"
    OPERATIONS[f"{side}con_all"] = Claim.many, sign, "vectors"
    OPERATIONS[f"{side}_subsums"] = Claim.subsums, sign, "series"


def unique_keys(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    require(len(dict(pairs)) == len(pairs), "an object has the same key twice", UNREADABLE)
    return dict(pairs)


def verify(
    data: bytes, max_work: int | None = None, inputs: list[list[str]] | None = None
) -> dict[str, Any]:
    """Return what a certificate proves, or raise `Refusal`. `inputs` are the vectors that it must be about."""
    try:  # No field may be a float, so one is read as an object that nothing accepts.
        document = json.loads(
            data, object_pairs_hook=unique_keys, parse_float=set, parse_constant=set
        )
    except (ValueError, RecursionError) as error:
        raise Refusal(
            UNREADABLE, f"the file is not JSON, is cut short or is nested too deeply ({error})"
        ) from None
    require(
        type(document) is dict and document.pop("format", 0) == "verified-maxcon",
        "not a certificate",
        UNREADABLE,
    )
    require(
        repr(document.pop("version", None)) == "1",
        "the version is unknown; this checker reads 1",
        UNREADABLE,
    )
    work = Work(BASE_WORK + WORK_PER_BYTE * len(data) if max_work is None else max_work)
    claim = Claim(Fields(document, "the claim", work))
    require(inputs is None or inputs == claim.texts, "the certificate is about other vectors")
    claim.reduce(claim)
    claim.fields.close()
    require(not claim.proofs, "a proof is left over")
    sha256 = hashlib.sha256(
        "".join(",".join(texts) + "\n" for texts in claim.texts).encode()
    ).hexdigest()
    lengths = [len(texts) for texts in claim.texts]
    sizes = (
        " and ".join(map(str, lengths))
        if len(lengths) <= 3
        else f"{len(lengths)} vectors with {sum(lengths)}"
    )
    statement = f"verified: {claim.operation} of {sizes} entries{claim.details}; inputs have SHA-256 {sha256}"
    return {
        "operation": claim.operation,
        "lengths": tuple(lengths),
        "sha256": sha256,
        "statement": statement,
    }


def read_input(path: Path) -> list[str]:
    """Return the numbers of a text file, which white space separates, as a certificate writes them."""
    text, digits = (
        path.read_text("utf-8-sig").lower().replace("infinity", "inf"),
        sys.get_int_max_str_digits(),
    )
    require(
        not re.search(r"e[+-]?[\d_]{6}", text),
        "an input has an exponent of over five digits",
        TOO_MUCH_WORK,
    )
    sys.set_int_max_str_digits(0)  # for the user's own file only
    texts = [
        word.lstrip("+") if word in ("inf", "+inf", "-inf") else str(Fraction(word))
        for word in text.split()
    ]
    sys.set_int_max_str_digits(digits)
    return texts


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("file", type=Path)
    parser.add_argument(
        "--inputs", nargs="+", type=Path, help="files of numbers that it must be about"
    )
    parser.add_argument(
        "--max-work",
        type=int,
        help=f"by default {BASE_WORK} and {WORK_PER_BYTE} a byte of the file",
    )
    options = parser.parse_args()
    try:
        inputs = options.inputs and list(map(read_input, options.inputs))
        print(verify(options.file.read_bytes(), options.max_work, inputs)["statement"])
    except Refusal as refusal:
        print(*refusal.args, sep=": ", file=sys.stderr)
        return 1 if refusal.args[0] == REJECTED else 2
    except (OSError, ValueError, ArithmeticError, MemoryError, RecursionError) as error:
        print(f"{UNREADABLE}: {type(error).__name__}: {error!s:.200}", file=sys.stderr)
        return 2
    return 0


if __name__ == "__main__":
    sys.exit(main())
