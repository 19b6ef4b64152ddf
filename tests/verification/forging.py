"""Random certificates of one convolution, true or false by a hair, built without the solver."""

import math
from fractions import Fraction
from typing import NamedTuple

import numpy as np

from verified_maxcon import Certificate
from verified_maxcon.exact import DoubleVector, ExactVector, integer_array
from verified_maxcon.prooflog import steps as log

# The widths of the lanes, of the leading values, and of each type of long integer.
EDGES = [0, 1, 3, 6, 7, 8, 14, 15, 16, 30, 31, 32, 52, 54, 55, 56, 57, 61, 62, 63, 64]
LONG_EDGES = [100, 102, 103, 104, 126, 127, 128, 230, 231, 255, 256, 743, 767, 768, 2279, 2304]
DOUBLES = [0.0, -0.0, 5e-324, 2.2250738585072014e-308, 1.0, 0.1, 2.0**53, 1.7976931348623157e308]
SIZES = [(1, 1), (2, 3), (5, 4), (9, 12), (17, 33), (40, 70)]
LARGE_SIZES = [(130, 300), (300, 140), (1100, 300), (4200, 12), (12, 4200)]


class Forgery(NamedTuple):
    certificate: Certificate
    is_true: bool  # whether the outputs are the convolution; the proof may fail even so


class Plane(NamedTuple):
    x: list
    y: list
    z: dict  # by output


def integers(rng, length, size, pattern):
    """Return entries of about `size`, whose sums have many ties and near ties."""
    noise = rng.choice([0, 1, 1, 3, 200, 2**20, size])
    coarse = {
        "level": lambda i: size,
        "levels": lambda i: size * rng.randint(-1, 1),
        "ramp": lambda i: size * i // 64,
        "steep": lambda i: size * i,
        "teeth": lambda i: size * (i % 5) // 4,
        "hump": lambda i: -size * (2 * i - length) ** 2 // length**2,
        "noise": lambda i: rng.randint(-size, size),
    }[pattern]
    return [coarse(i) - rng.randint(0, min(noise, size + 1)) for i in range(length)]


def doubles(rng, length, pattern):
    size = rng.choice([1.0, 1.0, 1e-310, 1e300, 2.0**60])
    entry = {
        "level": lambda i: rng.choice(DOUBLES) * rng.choice([1, -1]),
        "levels": lambda i: size * rng.randint(0, 9) / 10,
        "ramp": lambda i: size * i / 7,
        "steep": lambda i: size * (1 + i * 2.0**-52),
        "teeth": lambda i: size * (i % 3 + 1e-30 * rng.random()),
        "hump": lambda i: size * math.exp(-((40 * i / length - 20) ** 2)),
        "noise": lambda i: size * rng.gauss(0, 1),
    }[pattern]
    return [entry(i) for i in range(length)]


def best_pairs(a, b, k):
    """Return the distinct finite sums of output k, the greatest first, each with an index."""
    indices = range(max(0, k - len(b) + 1), min(len(a), k + 1))
    sums = {a[i] + b[k - i]: i for i in indices if a[i] is not None and b[k - i] is not None}
    if len(sums) > 2:
        top = max(sums)
        return [(top, sums.pop(top)), max(sums.items())]
    return sorted(sums.items(), reverse=True)


def normalised(a, b, c, slope, unit):
    """Lemma R1, for a unit that divides every difference."""
    rows = [
        {i: value - slope * i for i, value in row if value is not None}
        for row in (enumerate(a), enumerate(b), c.items())
    ]
    least = [min(row.values(), default=0) for row in rows[:2]]
    x, y, z = (
        {i: (value - low) // unit for i, value in row.items()}
        for row, low in zip(rows, [*least, sum(least)], strict=True)
    )
    missing = -1 - max(x.values(), default=0) - max(y.values(), default=0)
    return Plane(
        [x.get(i, missing) for i in range(len(a))],
        [y.get(j, missing) for j in range(len(b))],
        {k: z.get(k, -1) for k in c},
    )


def partners(plane, outputs, run):
    return range(max(0, outputs[0] - run[1] + 1), min(len(plane.y), outputs[1] - run[0]))


def bound_holds(plane, outputs, run, slope, slack):
    """Lemma R3 for one block. With a `slack` of 1 this also accepts a bound that just fails."""
    others = partners(plane, outputs, run)
    if not others:
        return True
    p, q = slope.as_integer_ratio()
    x_top = max(q * plane.x[i] - p * i for i in range(*run))
    y_top = max(q * plane.y[j] - p * j for j in others)
    return x_top + y_top < min(q * plane.z[k] - p * k for k in range(*outputs)) + q + slack


def random_slope(rng, plane, outputs):
    first, last = outputs[0], outputs[1] - 1
    chord = Fraction(plane.z[last] - plane.z[first], max(1, last - first))
    grid = 2 ** rng.choice([1, 4, 20, 61, 62, 63, 70, 130])
    rounded = [math.floor(chord), Fraction(round(chord * grid), grid)]
    far = rng.choice([-1, 1]) * 2 ** rng.choice(EDGES + LONG_EDGES[:7])
    return rng.choice([0, chord, *rounded, *rounded, far])


class Prover:
    """Writes steps for a plane. They nearly always hold if the plane is bounded."""

    def __init__(self, rng, plane, depth=0):
        self.rng, self.plane, self.depth = rng, plane, depth

    def whole(self):
        outputs = min(self.plane.z), max(self.plane.z) + 1
        steps = self.region(outputs, (0, len(self.plane.x)), self.rng.choice([0, 1, 2, 4, 6]))
        self.rng.shuffle(steps)
        return steps

    def region(self, outputs, run, cuts):
        rng = self.rng
        axis = rng.randrange(2)
        low, high = (outputs, run)[axis]
        if cuts and high - low > 1:
            cut = rng.randrange(low + 1, high)
            # The two parts may overlap, and once in a while they leave a gap.
            again = cut - rng.choices([0, rng.randint(0, cut - low), -1], [150, 50, 1])[0]
            parts = [part for part in ((low, cut), (again, high)) if part[0] < part[1]]
            regions = [(outputs, part) if axis else (part, run) for part in parts]
            return [step for region in regions for step in self.region(*region, cuts - 1)]
        rules = [self.enumerate, self.bounds, self.tiles, self.window, self.window, self.product]
        if self.depth < 2 and rng.random() < 0.2 and len(self.plane.x) + len(self.plane.y) < 150:
            rules = [self.twist]
        if not partners(self.plane, outputs, run):
            rules = rules[:4] if len(rules) > 1 else [self.enumerate]
        return rng.choice(rules)(outputs, run)

    def runs(self, run):
        cut = self.rng.randint(*run)
        parts = [part for part in ((cut, run[1]), (run[0], cut)) if part[0] < part[1]]
        return self.rng.choice([(run,), tuple(parts)])

    def enumerate(self, outputs, run):
        return [log.Enumerate(outputs, self.runs(run))]

    def sort_blocks(self, outputs, run, size, slope):
        """Return the starts of the blocks for which the bound holds, and of the others."""
        slack = self.rng.random() < 0.03
        starts = {True: [], False: []}
        for start in range(*run, size):
            block = start, min(start + size, run[1])
            starts[bound_holds(self.plane, outputs, block, slope, slack)].append(start)
        if starts[False] and self.rng.random() < 0.01:
            starts[True] = sorted([*starts[True], starts[False].pop()])
        return starts[True], starts[False]

    def bounds(self, outputs, run):
        size = self.rng.choice([1, 2, 7, 140]) * (1 + (run[1] - run[0]) // 200)
        slope = random_slope(self.rng, self.plane, outputs)
        held, failed = (
            tuple((start, min(start + size, run[1])) for start in starts)
            for starts in self.sort_blocks(outputs, run, size, slope)
        )
        return [log.Bound(outputs, held, size, slope), log.Enumerate(outputs, failed)]

    def tiles(self, outputs, run):
        size = self.rng.choice([2, 4, 16]) * (1 + (outputs[1] - outputs[0] + run[1] - run[0]) // 60)
        unit = Fraction(2) ** self.rng.choice([0, 0, -3, 5, 40])
        held, failed = [], []
        for start in range(*outputs, size):
            part = start, min(start + size, outputs[1])
            multiple = round(random_slope(self.rng, self.plane, part) / unit)
            good, bad = self.sort_blocks(part, run, size, multiple * unit)
            held += [(start, index, multiple) for index in good]
            failed += [(start, index, 0) for index in bad]
        dtype = self.rng.choice([np.int32, np.int64])
        records = []
        for rows in filter(None, (held, failed)):
            starts, indices, multiples = zip(*rows, strict=True)
            slopes = integer_array(multiples) if rows is held else None
            places = np.array(starts, dtype), np.array(indices, dtype)
            records.append(log.TileSteps(size, *places, (outputs[1], run[1]), slopes, unit))
        return records

    def window(self, outputs, run):
        slope = random_slope(self.rng, self.plane, outputs)
        heights = [self.plane.z[k] - slope * (k - outputs[0]) for k in range(*outputs)]
        near = self.rng.choice([min(heights), min(heights), max(heights), self.rng.choice(heights)])
        floor = near + self.rng.choice([-1, 0, 1, 1, 1, Fraction(4, 3), 2])
        return [log.Window(outputs, self.runs(run), slope, floor)]

    def product(self, outputs, run):
        rng = self.rng
        xs = self.plane.x[run[0] : run[1]]
        ys = [self.plane.y[j] for j in partners(self.plane, outputs, run)]
        floor = max(0, max(xs) + max(ys) - rng.randint(-1, 9))
        kept = sum(x >= floor - max(ys) for x in xs), sum(y >= floor - max(xs) for y in ys)
        terms = max(1, min(kept))
        t = rng.choice([terms + 1, 2 ** terms.bit_length(), Fraction(2 * terms + 1, 2), 8 * terms])
        margin = rng.choices(["0.000000001", "0.1", "0.5"], [20, 2, 1])[0]
        if rng.random() < 0.9:
            bound = f"t > N: {t} > {terms}"
            return [log.Product(outputs, (run,), floor, "Theorem 3.1", t, None, bound, margin)]
        t += 1
        bound = f"t >= 2 and t^2 > N - 1: {t} >= 2 and ({t})^2 > {terms - 1}"
        alpha = rng.choice([2, Fraction(3, 2)])
        theorem = "Theorem 3.6, sharpened"
        return [log.Product(outputs, (run,), floor, theorem, t, alpha, bound, margin)]

    def twist(self, outputs, run):
        plane = self.plane
        others = partners(plane, outputs, run)
        longest = max(run[1] - run[0], len(others), outputs[1] - outputs[0])
        modulus = longest + self.rng.choice([0, 0, 1, 5])
        units = [number for number in range(1, modulus + 1) if math.gcd(number, modulus) == 1]
        multiplier = self.rng.choice(units)
        top = max(plane.x) + max(plane.y)
        x, y, z = [-top - 1] * modulus, [-top - 1] * modulus, [top] * modulus
        for i in range(*run):
            x[(i - run[0]) * multiplier % modulus] = plane.x[i]
        for j in others:
            y[(j - others.start) * multiplier % modulus] = plane.y[j]
        for k in range(*outputs):
            z[(k - run[0] - others.start) * multiplier % modulus] = plane.z[k]
        inner = Plane(x, y + y, dict(enumerate(z, modulus)))
        steps = Prover(self.rng, inner, self.depth + 1).whole()
        return [log.Twist(outputs, (run,), multiplier, modulus, tuple(steps))]


def mask(entries):
    return np.array([entry is None for entry in entries])


def exact_vector(entries, denominator, sign):
    numerators = integer_array([sign * (entry or 0) for entry in entries])
    return ExactVector(numerators, denominator, mask(entries), -sign * math.inf)


def double_vector(terms, entries, places, sign):
    arrays = tuple(np.where(mask(entries), 0, sign * np.array(term)) for term in terms)
    return DoubleVector(arrays, mask(entries), -sign * math.inf, places)


def forge(rng, large=False):
    """Return a random certificate. `large` ones reach the loops over many rows and pieces."""
    lengths = [rng.randint((most + 1) * 19 // 20, most) for most in rng.choice(LARGE_SIZES)]
    if not large:
        lengths = [rng.randint(1, most) for most in rng.choice(SIZES)]
    patterns = ["level", "levels", "ramp", "steep", "teeth", "hump", "noise"]
    patterns = rng.choice([[rng.choice(patterns)] * 2, rng.choices(patterns, k=2)])
    unit, floats = 1, None
    if rng.random() < 0.25:
        floats = [doubles(rng, *shape) for shape in zip(lengths, patterns, strict=True)]
        denominator = max(Fraction(value).denominator for row in floats for value in row)
        a, b = ([int(Fraction(value) * denominator) for value in row] for row in floats)
    else:
        size = 2 ** rng.choice(rng.choice([EDGES, EDGES, LONG_EDGES])) - rng.randint(0, 1)
        denominator = rng.choice([1, 1, 1, 6, 10**25])
        unit = rng.choice([1, 1, 1, 1, 3, 2**40])
        a, b = (
            [unit * entry + 1 for entry in integers(rng, length, size, pattern)]
            for length, pattern in zip(lengths, patterns, strict=True)
        )
    chance = rng.choice([0, 0, 0, 0.05, 0.5, 0.95])
    a, b = ([None if rng.random() < chance else entry for entry in row] for row in (a, b))

    count = len(a) + len(b) - 1
    first = rng.choice([0, 0, rng.randrange(count)])
    outputs = range(first, rng.choice([count, count, rng.randint(first + 1, count)]))
    ranked = {k: [*best_pairs(a, b, k), (None, -1), (None, -1)] for k in outputs}
    chosen = {k: pairs[0] for k, pairs in ranked.items()}
    if rng.random() < 0.45:
        # Lower one output to the next sum, by preference one that is only just below the greatest.
        def gap(k):
            (best, _), (second, _) = ranked[k][:2]
            return math.inf if second is None else best - second

        k = min(rng.choices(outputs, k=rng.choice([1, 8])), key=gap)
        chosen[k] = ranked[k][1]
    c = {k: value for k, (value, _) in chosen.items()}
    is_true = all(c[k] == ranked[k][0][0] for k in outputs)

    sign = rng.choice([1, -1])
    pairs = {k: i for k, (_, i) in chosen.items()}
    values = list(c.values())
    if floats:
        places = denominator.bit_length() - 1
        terms = [
            [floats[0][max(i, 0)] for i in pairs.values()],
            [floats[1][k - i if i >= 0 else 0] for k, i in pairs.items()],
        ]
        vectors = [
            double_vector([floats[0]], a, None, sign),
            double_vector([floats[1]], b, None, sign),
            double_vector(terms, values, places, sign),
        ]
    else:
        vectors = [exact_vector(row, denominator, sign) for row in (a, b, values)]

    witnesses = np.array(list(pairs.values()), rng.choice([np.int32, np.int64]))
    if rng.random() < 0.1:
        witnesses[rng.randrange(len(witnesses))] = rng.choice([-1, rng.randint(0, len(a))])
    slope = unit * rng.choice([0, 0, 0, 1, -(2**58), (a[-1] or 0) // unit // len(a)])
    swap = rng.random() < 0.5
    plane = normalised(*((b, a) if swap else (a, b)), c, slope, unit)
    normalise = log.Normalise(Fraction(slope, denominator), Fraction(unit, denominator), swap)
    proof = log.Proof(normalise, witnesses, Prover(rng, plane).whole())
    claim = {"a": vectors[0], "b": vectors[1], "first": first, "c": vectors[2]}
    return Forgery(Certificate("maxcon" if sign > 0 else "mincon", claim, [proof]), is_true)
