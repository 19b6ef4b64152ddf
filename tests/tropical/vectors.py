"""Vectors for the tropical tests, and F by a plain sum."""

from functools import reduce

import numpy as np

EXAMPLE = [0] * 8 + [1] * 5 + [2] * 40 + [3] * 5 + [4] * 40  # the paper's Example 4.2


def with_factors(*factors):
    """Return the vector whose F is the product of the factors.

    Each factor is listed from its constant term up.
    """
    counts = reduce(np.convolve, factors)
    return np.repeat(np.arange(len(counts)), counts)


def random_vector(seed):
    random = np.random.default_rng(seed)
    return (random.integers(-4, 6, random.integers(2, 14)) * random.choice([1, 1, 2, -3])).tolist()


def power_sum(v, t):
    return sum(t**x for x in v)
