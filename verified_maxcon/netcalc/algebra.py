"""Curves made from curves: deconvolution, closure, arrival curves and servers in tandem."""

import dataclasses
import math
from collections.abc import Iterable
from typing import Any, Unpack

import numpy as np

from ..applications.many import ManyResult, as_vectors, convolve_all
from ..applications.subsums import subsums
from ..convolution import Options, convolve
from ..convolution.options import Work
from ..errors import InputError
from ..exact import ExactVector, as_finite_vector
from ..prooflog import Certificate
from ..results import VectorResult
from .curves import as_curve, starting_at


def _deconvolve(f: ExactVector, g: ExactVector, options: Options) -> VectorResult:
    if isinstance(g[0], float):
        raise InputError("g[0] must be finite, or the last output would have no pair")
    first = len(g) - 1
    found = convolve(f, -g[::-1], range(first, first + len(f)), options, minimum=False)
    return VectorResult(
        found.values, Certificate("deconvolve", {"f": f, "g": g, "c": found.values}, [found.proof])
    )


def deconvolve(f: Iterable[Any], g: Iterable[Any], **work: Unpack[Work]) -> VectorResult:
    """Return max(f[k + u] - g[u]) for each k in the span of f, over the u that both sets of samples cover.

    Later samples could only raise a value, so this is a lower bound on the deconvolution of the whole curves.

    >>> deconvolve([0, 6, 7, 8], [0, 0, 3, 6]).values
    [6, 7, 8, 8]
    """
    return _deconvolve(as_curve(f, "f", finite=True), as_curve(g, "g"), Options.checked(**work))


def arrival_curve(
    trace: Iterable[Any], *, increments: bool = False, **work: Unpack[Work]
) -> VectorResult:
    """Return the most that arrives within k steps, for each k from 0.

    The trace is cumulative, like every curve here. With `increments` it is the amount in each step instead.

    >>> arrival_curve([0, 1, 5, 5, 7]).values, arrival_curve([1, 4, 0, 2], increments=True).values
    ([0, 4, 5, 6, 7], [0, 4, 5, 6, 7])
    """
    if not increments:
        curve = as_curve(
            trace, "the trace (pass increments=True for amounts in each step)", finite=True
        )
        return _deconvolve(curve, curve, Options.checked(**work))
    sums = subsums(as_finite_vector(trace, "trace"), Options.checked(**work), minimum=False)
    numerators = np.insert(sums._vector.numerators, 0, 0)
    return VectorResult(ExactVector(numerators, sums._vector.denominator), sums.certificate)


def _same(first: ExactVector, second: ExactVector) -> bool:
    # Squaring keeps the denominator and never loses a finite entry.
    return first.finite_count == second.finite_count and np.array_equal(
        first.numerators, second.numerators
    )


def subadditive_closure(curve: Iterable[Any], **work: Unpack[Work]) -> VectorResult:
    """Return the greatest sub-additive curve that is 0 at time 0 and at most `curve` (Lemma R11).

    >>> subadditive_closure([0, 3, 7, 8, 20]).values
    [0, 3, 6, 8, 11]
    """
    given, options, proofs = as_curve(curve, "curve"), Options.checked(**work), []
    if given[0] < 0:
        raise InputError("curve[0] is negative, so the closure is -inf everywhere")
    before, closure = None, starting_at(given, 0)
    while before is None or not _same(before, closure):
        found = convolve(closure, closure, range(len(closure)), options, minimum=True)
        proofs.append(dataclasses.replace(found.proof, c=found.values))
        before, closure = closure, found.values
    return VectorResult(
        closure, Certificate("subadditive_closure", {"curve": given, "c": closure}, proofs)
    )


def tandem(services: Iterable[Iterable[Any]], **work: Unpack[Work]) -> ManyResult:
    """Return the service curve of servers in a row, over the span that all their samples cover.

    >>> tandem([[0, 0, 3, 6, 9], [0, 0, 2, 4, 6]]).values
    [0, 0, 0, 2, 4]
    """
    curves = as_vectors(services, math.inf, "services")
    for number, curve in enumerate(curves):
        as_curve(curve, f"services[{number}]")
    return convolve_all(curves, min(map(len, curves)), Options.checked(**work), minimum=True)
