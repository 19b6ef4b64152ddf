"""Convolution and grey morphology of arrays, written as nested loops from their definitions."""

import math
from fractions import Fraction

import numpy as np


def exact(array):
    """Return an array of Python's exact numbers and infinities."""
    given = np.array(array.tolist() if isinstance(array, np.ndarray) else array, object)
    result = np.empty(given.shape, object)
    for position, entry in np.ndenumerate(given):
        result[position] = entry if entry in (math.inf, -math.inf) else Fraction(entry)
    return result


def plus(x, y):
    """Add without converting a long number to a float, as adding an infinity would."""
    infinite = [term for term in (x, y) if isinstance(term, float)]
    return infinite[0] if infinite else x + y


def convolution(a, b, mode="full", minimum=False):
    a, b = exact(a), exact(b)
    best, absent = (min, math.inf) if minimum else (max, -math.inf)
    full = tuple(n + m - 1 for n, m in zip(a.shape, b.shape, strict=True))
    c = np.full(a.shape if mode == "wrap" else full, absent, object)
    for i in np.ndindex(a.shape):
        for j in np.ndindex(b.shape):
            k = tuple((p + q) % length for p, q, length in zip(i, j, c.shape, strict=True))
            c[k] = best(c[k], plus(a[i], b[j]))
    kept = c.shape
    if mode == "same":
        kept = a.shape
    if mode == "valid":
        kept = [abs(n - m) + 1 for n, m in zip(a.shape, b.shape, strict=True)]
    starts = [(whole - part) // 2 for whole, part in zip(c.shape, kept, strict=True)]
    return c[tuple(slice(start, start + part) for start, part in zip(starts, kept, strict=True))]


def continued(coordinate, length, mode):
    """Walk back into the array, one bounce or turn at a time. None is outside it."""
    while not 0 <= coordinate < length:
        if mode == "constant":
            return None
        if mode == "nearest" or length == 1:
            coordinate = 0 if coordinate < 0 else length - 1
        elif mode == "wrap":
            coordinate += length if coordinate < 0 else -length
        elif mode == "reflect":
            coordinate = -1 - coordinate if coordinate < 0 else 2 * length - 1 - coordinate
        else:
            coordinate = -coordinate if coordinate < 0 else 2 * length - 2 - coordinate
    return coordinate


def morphology(
    input, footprint=None, structure=None, mode="reflect", cval=0, origin=0, erosion=False
):
    image = exact(input)
    shape = np.shape(footprint if structure is None else structure)
    heights = exact(np.zeros(shape, int) if structure is None else structure)
    members = np.ones(shape, bool) if footprint is None else np.asarray(footprint, bool)
    centre = np.array(shape) // 2 + origin
    best, sign = (min, -1) if erosion else (max, 1)
    result = np.empty(image.shape, object)
    for pixel in np.ndindex(image.shape):
        sums = []
        for j in map(tuple, np.argwhere(members)):
            reached = (pixel - sign * (j - centre)).tolist()
            source = tuple(continued(p, n, mode) for p, n in zip(reached, image.shape, strict=True))
            value = exact([cval])[0] if None in source else image[source]
            sums.append(plus(value, sign * heights[j]))
        result[pixel] = best(sums)
    return result


def random_array(rng, shape, kind, absent=None):
    """Return nested lists of one kind of entry, some of them `absent` if that is given."""
    draws = {
        "small": lambda: rng.randint(-9, 9),
        "wide": lambda: rng.randint(-(2**63), 2**63),
        "long": lambda: rng.randint(-(10**40), 10**40),
        "double": lambda: rng.uniform(-1, 1) * 2.0 ** rng.choice([0, 0, 30, -60]),
        "fraction": lambda: Fraction(rng.randint(-20, 20), rng.randint(1, 6)),
    }
    share = rng.choice([0, 0, 0.3, 0.9]) if absent else 0
    entries = [absent if rng.random() < share else draws[kind]() for _ in range(math.prod(shape))]
    return np.array(entries, object).reshape(shape).tolist()


KINDS = ("small", "wide", "long", "double", "fraction")
