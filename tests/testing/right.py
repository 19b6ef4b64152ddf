"""Right implementations, which share nothing with the package."""

import numpy as np

LEAST = np.iinfo(np.int64).min


def definition(a, b, best=max):
    return [
        best(a[i] + b[k - i] for i in range(max(0, k - len(b) + 1), min(k + 1, len(a))))
        for k in range(len(a) + len(b) - 1)
    ]


def rows(a, b, dtype=np.int64, start=LEAST):
    """One NumPy operation for each entry of the shorter vector."""
    short, long = sorted((np.array(a).astype(dtype), np.array(b).astype(dtype)), key=len)
    c = np.full(len(a) + len(b) - 1, start, dtype)
    for i, value in enumerate(short):
        part = c[i : i + len(long)]
        np.maximum(part, long + value, out=part)
    return c


def merge_slopes(a, b):
    """Right when both vectors are concave."""
    slopes = sorted(
        (y - x for vector in (a, b) for x, y in zip(vector, vector[1:], strict=False)), reverse=True
    )
    c = [a[0] + b[0]]
    for slope in slopes:
        c.append(c[-1] + slope)
    return c


def is_concave(vector, slack=0):
    return all(
        x + z - 2 * y <= slack for x, y, z in zip(vector, vector[1:], vector[2:], strict=False)
    )


def halving(a, b):
    """Right when b is concave, since the best i then never falls as k grows."""
    c, pending = [None] * (len(a) + len(b) - 1), [(0, len(a) + len(b) - 2, 0, len(a) - 1)]
    for first, last, low, high in pending:
        if first <= last:
            k = (first + last) // 2
            c[k], i = max(
                (a[i] + b[k - i], i) for i in range(max(low, k - len(b) + 1), min(high, k) + 1)
            )
            pending += [(first, k - 1, low, i), (k + 1, last, i, high)]
    return c
