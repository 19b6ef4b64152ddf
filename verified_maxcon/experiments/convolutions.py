"""Section 6: the errors of the two algorithms on real input, with no rounding to integers.

Each sum is taken term by term, so the errors are those of L and D and not those of a Fourier
transform.
"""

import math

import numpy as np

from ..aliases import Number, Vector
from ..bounds.parameters import positive_rational
from ..errors import InputError, LimitError
from ..exact import Array, entries_of, to_rational
from ..machine import within_memory
from .kernels import logsumexp_error, positive_double

MAX_TERMS = 10**9


@within_memory()
def subsum_errors(v: Vector, log_bases: Vector) -> Array:
    """Return the error of L as an estimate of the greatest sum of k consecutive entries.

    Parameters
    ----------
    v : Vector
        The entries, which must be finite. Each is rounded to a double.
    log_bases : Vector
        The positive values of log t to try.

    Returns
    -------
    numpy.ndarray
        At [k - 1, j], L of all such sums at ``log t = log_bases[j]``, less the greatest of them.

    Raises
    ------
    InputError
        If a vector is empty, an entry is not finite, or a value of log t is not positive.
    LimitError
        If the work, or the size of a number, is beyond a stated limit.

    Examples
    --------
    Where n sums are equal, the error is log n / log t.

    >>> subsum_errors([1, 1, 1, 1], [math.log(2)]).round(4).tolist()
    [[2.0], [1.585], [1.0], [0.0]]
    """
    entries = _doubles(v, "v")
    given = entries_of(log_bases, "log_bases")
    u = np.array([positive_double(value, "each of log_bases") for value in given])
    _check_work(len(entries), len(u))
    prefix_sums = np.concatenate([[0], entries.cumsum()])
    rows = []
    for length in range(1, len(entries) + 1):
        window_sums = prefix_sums[length:] - prefix_sums[:-length]
        rows.append(logsumexp_error(window_sums.max() - window_sums, u))
    return np.array(rows)


@within_memory()
def service_errors(
    arrivals: Vector, service: Vector, *, t: Number | None = None, alpha: Number = "1.01"
) -> Array:
    """Return the error of D as an estimate of the min-plus convolution of two sampled curves.

    Parameters
    ----------
    arrivals, service : Vector
        The two curves, with n finite samples each. Each sample is rounded to a double.
    t : Number, optional
        The base, between 0 and 1. By default it is the paper's (n - 1)**-25, or 2**-25 if n < 3.
    alpha : Number
        The ratio between the two bases of D. It must be positive and not 1, with alpha * t < 1.

    Returns
    -------
    numpy.ndarray
        For each k < n, D of the sums ``arrivals[i] + service[k - i]``, less the least of them.

    Raises
    ------
    InputError
        If the lengths differ, a sample is not finite, or t or alpha is not in its range.
    LimitError
        If the work, or the size of a number, is beyond a stated limit.

    Examples
    --------
    The sums at k = 1 are 0 and 1, so D is log((1 + 1/2) / (1 + 1/4)) / log 2.

    >>> service_errors([0, 1], [0, 0], t="1/4", alpha=2).round(4).tolist()
    [0.0, 0.263]
    """
    arrival_samples = _doubles(arrivals, "arrivals")
    service_samples = _doubles(service, "service")
    count = len(arrival_samples)
    if len(service_samples) != count:
        raise InputError(f"arrivals has {count:,} samples and service has {len(service_samples):,}")
    log_t = -25 * math.log(max(count - 1, 2)) if t is None else _log(t, "t")
    log_alpha = _log(alpha, "alpha")
    log_greater_base = max(log_t, log_t + log_alpha)
    if log_greater_base >= 0 or log_alpha == 0:
        raise InputError("t and alpha * t must be less than 1, and alpha must not be 1")

    errors = np.empty(count)
    for k in range(count):
        sums = arrival_samples[: k + 1] + service_samples[k::-1]
        # With the least sum moved to 0, D is the error itself.
        gaps = sums - sums.min()
        at_t = np.exp(log_t * gaps).sum()
        # |F(alpha t) - F(t)|, term by term and without cancellation.
        change = np.exp(log_greater_base * gaps) @ -np.expm1(-abs(log_alpha) * gaps)
        errors[k] = math.log1p(math.copysign(change, log_alpha) / at_t) / log_alpha
    return errors


def _doubles(vector: Vector, name: str) -> Array:
    """Read a vector of finite entries, each rounded to a double."""
    entries = entries_of(vector, name)
    _check_work(len(entries), 1)
    exact = [to_rational(entry, f"{name}[{index}]") for index, entry in enumerate(entries)]
    if min(exact) < -1e100 or max(exact) > 1e100:
        raise LimitError(f"{name} has an entry past the limit of 10^100 in size")
    return np.array(exact, float)


def _check_work(length: int, bases: int) -> None:
    if length**2 * bases > MAX_TERMS:
        raise LimitError("length^2 * the number of values of t is past the limit of 10^9")


def _log(value: Number, name: str) -> float:
    """Return the logarithm of a positive parameter, even one near 1 or outside the doubles."""
    exact = positive_rational(value, name)
    if 0.5 < exact < 2:
        return math.log1p(exact - 1)
    return math.log(exact.numerator) - math.log(exact.denominator)
