"""Section 6: the errors of the two algorithms on real input, with no rounding to integers.

Each sum is taken term by term, so the errors are those of L and D and not those of a Fourier
transform.
"""

import math
from typing import Any

import numpy as np

from ..errors import InputError, LimitError
from ..exact import Array, brief, entries_of, to_rational
from ..machine import within_memory
from .kernels import logsumexp_error, positive_double

MAX_TERMS = 10**9


def _doubles(vector: Any, name: str) -> Array:
    entries = entries_of(vector, name)
    _check_work(len(entries), 1)
    exact = [to_rational(entry, f"{name}[{index}]") for index, entry in enumerate(entries)]
    if max(max(exact), -min(exact)) > 1e100:
        raise LimitError(f"{name} has an entry past the limit of 10^100 in size")
    return np.array(exact, float)


def _check_work(length: int, bases: int) -> None:
    if length**2 * bases > MAX_TERMS:
        raise LimitError("length^2 * the number of values of t is past the limit of 10^9")


@within_memory()
def subsum_errors(v: Any, log_bases: Any) -> Array:
    """Return L(e^u) minus the best sum of a window, for each length and each u in `log_bases`.

    Row k - 1 is for the windows of length k.

    >>> errors = subsum_errors([1, 1, 1, 1], [math.log(2)])
    >>> (errors * math.log(2)).round(4).ravel().tolist()  # log 4 .. log 1
    [1.3863, 1.0986, 0.6931, 0.0]
    """
    prefixes = np.concatenate([[0], _doubles(v, "v").cumsum()])
    u = np.array(
        [positive_double(x, "each of log_bases") for x in entries_of(log_bases, "log_bases")]
    )
    _check_work(len(prefixes) - 1, len(u))
    windows = (prefixes[k:] - prefixes[:-k] for k in range(1, len(prefixes)))
    return np.array([logsumexp_error(sums.max() - sums, u) for sums in windows])


@within_memory()
def service_errors(arrivals: Any, service: Any, *, t: Any = None, alpha: Any = "1.01") -> Array:
    """Return D(t, alpha) minus the min-plus convolution of two curves, at each of their n samples.

    t is below 1, and is the paper's (n - 1)^-25 unless given (2^-25 if n < 3).
    """
    first, second = _doubles(arrivals, "arrivals"), _doubles(service, "service")
    if len(first) != len(second):
        raise InputError(f"arrivals has {len(first):,} samples and service has {len(second):,}")
    u = -25 * math.log(max(len(first) - 1, 2)) if t is None else _log(t, "t")
    shift = _log(alpha, "alpha")
    if max(u, u + shift) >= 0 or not shift:
        raise InputError("t and alpha * t must be less than 1, and alpha must not be 1")
    errors = np.empty(len(first))
    for k in range(len(first)):
        sums = first[: k + 1] + second[k::-1]
        gaps = sums - sums.min()
        weights = np.exp(u * gaps)
        # F(alpha t) - F(t), term by term and without cancellation.
        growth = np.exp(max(u, u + shift) * gaps) @ -np.expm1(-abs(shift) * gaps)
        errors[k] = math.log1p(math.copysign(growth, shift) / weights.sum()) / shift
    return errors


def _log(value: Any, name: str) -> float:
    exact = to_rational(value, name)
    if exact <= 0:
        raise InputError(f"{name} must be positive, not {brief(exact)}")
    return (
        math.log1p(exact - 1)
        if 0.5 < exact < 2
        else math.log(exact.numerator) - math.log(exact.denominator)
    )
