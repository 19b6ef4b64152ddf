"""Certificates of long vectors, with outputs from a plain loop and steps that a test chooses."""

import numpy as np

from verified_maxcon import Certificate
from verified_maxcon.exact import ExactVector, integer_array
from verified_maxcon.prooflog import steps as log


def row_loop(a, b):
    """Return the outputs and their witnesses."""
    c = np.concatenate([a[0] + b, a[1:] + b[-1]])
    witnesses = np.concatenate([np.zeros(len(b), int), np.arange(1, len(a))])
    for i, value in enumerate(a):
        better = i + np.flatnonzero(value + b > c[i : i + len(b)])
        c[better] = value + b[better - i]
        witnesses[better] = i
    return c, witnesses


def lowered(a, b, c, witnesses, k):
    """Move output k to its second greatest sum. Return None if it has only one."""
    indices = np.arange(max(0, k - len(b) + 1), min(len(a), k + 1))
    indices = indices[a[indices] + b[k - indices] < c[k]]
    if not len(indices):
        return None
    c, witnesses = c.copy(), witnesses.copy()
    witnesses[k] = indices[np.argmax(a[indices] + b[k - indices])]
    c[k] = a[witnesses[k]] + b[k - witnesses[k]]
    return c, witnesses


def certificate(a, b, c, witnesses, steps):
    vectors = [ExactVector(integer_array(vector)) for vector in (a, b, c)]
    proof = log.Proof(log.Normalise(0, 1, False), np.array(witnesses), steps)
    return Certificate("maxcon", dict(zip("abc", vectors, strict=True)) | {"first": 0}, [proof])


def everything(a, b):
    """Return the outputs and the runs of a step that covers every pair."""
    return (0, len(a) + len(b) - 1), ((0, len(a)),)


def lse_step(a, b):
    terms = min(len(a), len(b))
    t = 4 * terms
    bound = f"t > N: {t} > {terms}"
    return log.Product(*everything(a, b), 0, "Theorem 3.1", t, None, bound, "0.01")
