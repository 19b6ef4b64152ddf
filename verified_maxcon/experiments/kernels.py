"""What the experiments share: the errors of L and R in doubles, and a bisection.

The base t is given as u = log t. A vector with the maximum M is given by its gaps M - x, so that
no power overflows. The last axis of `gaps` runs through one vector.
"""

from collections.abc import Callable
from typing import Any

import numpy as np

from ..bounds.parameters import positive_rational
from ..errors import LimitError
from ..exact import Array

_HALVINGS = 44


def logsumexp_error(gaps: Array, u: Any, copies: Any = 0) -> Array:
    """Return L - M for each vector, once `copies` more entries equal to M are added to it."""
    return np.log(copies + _powers(gaps, u).sum(axis=-1)) / u


def ratio_error(gaps: Array, u: Any, copies: Any = 0) -> Array:
    """Return M - R for each vector, once `copies` more entries equal to M are added to it."""
    powers = _powers(gaps, u)
    weighted_gaps = np.einsum("...i,...i->...", gaps, powers)
    return weighted_gaps / (copies + powers.sum(axis=-1))


def _powers(gaps: Array, u: Any) -> Array:
    """Return t**-gap for each gap."""
    exponents = gaps * -np.asarray(u)[..., None]
    # A term of e^-700 changes nothing beside a term of 1, and smaller ones are slow to compute.
    np.maximum(exponents, -700, out=exponents)
    return np.exp(exponents, out=exponents)


def crossing(holds: Callable[[Array], Array], high: Array) -> Array:
    """Bisect each interval [0, high] for the u at which `holds` turns true and stays so.

    The result is 0 where `holds` was true at every u tried.
    """
    low = np.zeros_like(high)
    for _ in range(_HALVINGS):
        middle = (low + high) / 2
        good = holds(middle)
        low = np.where(good, low, middle)
        high = np.where(good, middle, high)
    return np.where(low > 0, high, 0)


def positive_double(value: Any, name: str) -> float:
    """Read a positive parameter that is far from the ends of the doubles' range."""
    exact = positive_rational(value, name)
    if not 1e-100 <= exact <= 1e100:
        raise LimitError(f"{name} is past the limits of 10^-100 and 10^100")
    return float(exact)
