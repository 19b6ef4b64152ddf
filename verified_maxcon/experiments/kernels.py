"""The errors of L and R in doubles. Each row of `gaps` is M - v, so that no power overflows."""

from collections.abc import Callable
from typing import Any

import numpy as np

from ..errors import InputError, LimitError
from ..exact import Array, brief, to_rational

HALVINGS = 44


def logsumexp_error(gaps: Array, u: Any, copies: Any = 0) -> Array:
    """Return L(e^u) - M for each row, with `copies` more entries equal to M."""
    return np.log(copies + _powers(gaps, u).sum(axis=-1)) / u


def ratio_error(gaps: Array, u: Any, copies: Any = 0) -> Array:
    """Return M - R(e^u) for each row, with `copies` more entries equal to M."""
    powers = _powers(gaps, u)
    return np.einsum("...i,...i->...", gaps, powers) / (copies + powers.sum(axis=-1))


def _powers(gaps: Array, u: Any) -> Array:
    # A term of e^-700 changes nothing beside a term of 1, and smaller ones are slow to compute.
    exponents = gaps * -np.asarray(u)[..., None]
    return np.exp(np.maximum(exponents, -700, out=exponents), out=exponents)


def crossing(holds: Callable[[Array], Array], high: Array) -> Array:
    """Bisect [0, high] for the u at which `holds` turns true, and stays so."""
    low = np.zeros_like(high)
    for _ in range(HALVINGS):
        middle = (low + high) / 2
        good = holds(middle)
        low, high = np.where(good, low, middle), np.where(good, middle, high)
    return np.where(low > 0, high, 0)


def positive_double(value: Any, name: str) -> float:
    exact = to_rational(value, name)
    if exact <= 0:
        raise InputError(f"{name} must be positive, not {brief(exact)}")
    if not 1e-100 <= exact <= 1e100:
        raise LimitError(f"{name} is past the limits of 10^-100 and 10^100")
    return float(exact)
