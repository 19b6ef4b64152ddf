"""Plain definitions to test against, inputs of many shapes, and a planner for small inputs."""

import itertools
import json
import math
import random

from verified_maxcon.convolution.runtime.costs import Tuning

INF = math.inf

SMALL = Tuning(
    entry=0.002,
    tile=0,
    lane_byte=0.1,
    sweep_pair=1.5,
    sweep_entry=4000,
    scatter_pair=0.01,
    window_round=0,
    search_start=0,
    search_output=0,
    product_bit=1e9,
    strips=3,
    least_strip=16,
    thread_cost=0,
    progress_cost=0,
    patience=1e18,
    top_tiles=1,
    leaf=2,
    stalled_leaf=4,
    few_leaves=0,
    crowded_share=8,
    stalled_rows=16,
    slice_worth=0,
    least_window=8,
    least_width=8,
    window_allowance=1000,
    samples=3,
    close_ties=2,
    chunk_bytes=1024,
)


def double_loop(a, b, best=max):
    absent = -INF if best is max else INF
    c = [absent] * (len(a) + len(b) - 1)
    for i, x in enumerate(a):
        for j, y in enumerate(b):
            if absent not in (x, y):
                c[i + j] = best(c[i + j], x + y)
    return c


def assert_witnesses(a, b, result, first=0):
    for k, (i, value) in enumerate(zip(result.witnesses, result.values, strict=True), first):
        if value in (INF, -INF):
            assert i is None
        else:
            assert 0 <= i < len(a) and 0 <= k - i < len(b) and a[i] + b[k - i] == value


def document(result):
    return json.loads(result.certificate.to_json())


def steps(result):
    return [step for proof in document(result)["proofs"] if proof for step in proof["steps"]]


def _walk(rng, n):
    drift = rng.choice([0, 0, 3, 1000])
    return list(itertools.accumulate(rng.randint(-9, 9) + drift for _ in range(n)))


def _hump(rng, n):
    sign, noise = rng.choice([-1, 1]), rng.choice([0, 5, 500])
    return [sign * (2 * i - n) ** 2 + rng.randint(0, noise) for i in range(n)]


def _periodic(rng, n):
    pattern, noise = [rng.randint(0, 300) for _ in range(rng.randint(2, 7))], rng.choice([0, 1, 20])
    return [pattern[i % len(pattern)] + rng.randint(0, noise) for i in range(n)]


SHAPES = [
    lambda rng, n: [rng.randint(0, 1) for _ in range(n)],
    lambda rng, n: [rng.randint(-6, 6) for _ in range(n)],
    lambda rng, n: [rng.randint(0, 10**9) for _ in range(n)],
    lambda rng, n: [7] * n,
    lambda rng, n: [i * 37 // 100 for i in range(n)],
    lambda rng, n: [int(rng.paretovariate(0.7)) for _ in range(n)],
    lambda rng, n: sorted(rng.randint(0, 50) for _ in range(n)),
    _walk,
    _hump,
    _periodic,
]
# Spans on both sides of each integer type's limit.
WIDTHS = [0, 0, 0, 0, 0, 6, 7, 14, 15, 20, 27, 28, 29, 30, 31, 35, 55, 56, 57, 58, 61, 62, 63, 140]


def random_pair(rng, longest, absent=-INF, widths=WIDTHS):
    shape, width, holes = (
        rng.choice(SHAPES),
        rng.choice(widths),
        rng.choice([0, 0, 0, 0.05, 0.5, 0.95]),
    )
    pair = []
    for _ in range(2):
        vector = (shape if rng.random() < 0.7 else rng.choice(SHAPES))(rng, rng.randint(1, longest))
        if width:
            low, high = min(vector), max(vector)
            vector = [
                ((value - low) << width) // (high - low + 1) - rng.randint(0, 1) for value in vector
            ]
        pair.append([absent if rng.random() < holes else value for value in vector])
    return pair


def seeded(count):
    return map(random.Random, range(count))
