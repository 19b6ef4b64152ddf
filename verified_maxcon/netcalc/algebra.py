"""Curves made from curves: deconvolution, closure, arrival curves and servers in tandem."""

import dataclasses
import math
from collections.abc import Iterable
from concurrent.futures import Executor
from typing import overload

import numpy as np

from ..aliases import Vector
from ..applications.many import ManyResult, as_vectors, convolve_all
from ..applications.subsums import subsums
from ..convolution import Options, convolve
from ..errors import InputError
from ..exact import Array, ExactVector, as_finite_vector, require_room
from ..exact.vectors import affine
from ..machine import within_memory
from ..prooflog import Certificate
from ..results import VectorResult
from ..verification import confirm
from .continuous import operations
from .continuous.curve import Curve
from .horizon import rising_stretch
from .samples import as_curve, over_one_denominator, starting_at, warn


def _deconvolve(f: ExactVector, g: ExactVector, options: Options) -> VectorResult:
    """Return the greatest f[k + u] - g[u] for each k, which is a convolution with -g reversed."""
    if isinstance(g[0], float):
        raise InputError("g[0] must be finite, or the last output would have no pair")
    require_room([f, g], len(f), options.memory_limit, as_integers=True)
    first = len(g) - 1
    found = convolve(f, -g[::-1], range(first, first + len(f)), options, minimum=False)
    certificate = Certificate("deconvolve", {"f": f, "g": g, "c": found.values}, [found.proof])
    return VectorResult(found.values, confirm(certificate, options))


def _excess(f: ExactVector, g: ExactVector) -> Array:
    """Return numerators of how far f[u] - g[u] has risen since u = 0, and 0 where g is infinite."""
    shared = min(len(f), len(g))
    differences = np.subtract(*over_one_denominator(f[:shared], g[:shared]))
    excess = affine(differences, offset=-int(differences[0]))
    return excess if g.missing is None else np.where(g.missing[:shared], 0, excess)


@overload
def deconvolve(f: Curve, g: Curve, *, check: bool | None = None) -> Curve: ...


@overload
def deconvolve(
    f: Vector,
    g: Vector,
    *,
    memory_limit: int | None = None,
    executor: Executor | None = None,
    progress: bool | None = None,
    check: bool | None = None,
) -> VectorResult: ...


@within_memory()
def deconvolve(
    f: Curve | Vector,
    g: Curve | Vector,
    *,
    memory_limit: int | None = None,
    executor: Executor | None = None,
    progress: bool | None = None,
    check: bool | None = None,
) -> Curve | VectorResult:
    """Return the supremum of f(t + u) - g(u) over u >= 0, for two curves or two sampled vectors.

    For an arrival curve f and a service curve g, this is an arrival curve of the server's output.

    With curves it is exact at every time t >= 0, and is +inf if the server is overloaded. With
    vectors it covers only the pairs that are sampled. Other times could only raise a value, so that
    is a lower bound on the deconvolution of the whole curves.

    Parameters
    ----------
    f : Curve or Vector
        Such as an arrival curve. A vector must be finite.
    g : Curve or Vector
        Such as a service curve, of the same kind as f. A vector may be `math.inf` after time 0.
    memory_limit, executor, progress
        As for `maxcon`. They have no effect on `Curve` objects.
    check : bool, optional
        As for `maxcon`. A `Curve` is checked unless this is False.

    Returns
    -------
    Curve or VectorResult
        With a `certificate`. From vectors, it has as many `values` as f has.

    Raises
    ------
    InputError
        If an entry is not a number or is infinite where it must not be, or a term is inf - inf.
    LimitError
        If the work does not fit in memory, or `Curve` objects need too many pieces.

    Warns
    -----
    CurveWarning
        If f - g is still growing where the samples end, as it does for an overloaded server.

    Examples
    --------
    >>> print(deconvolve(Curve.token_bucket(1, 5), Curve.rate_latency(3, 1)))
    on [0, inf)  6 + 1 t
    >>> deconvolve([0, 6, 7, 8], [0, 0, 3, 6]).values
    [6, 7, 8, 8]
    """
    options = Options.checked(memory_limit, executor, progress, check)
    if isinstance(f, Curve) and isinstance(g, Curve):
        return operations.deconvolve(f, g, check=check)
    if isinstance(f, Curve) or isinstance(g, Curve):
        raise InputError("f and g must be two Curves or two vectors; curve.sample(n) is a vector")
    flow = as_curve(f, "f", options.memory_limit, finite=True)
    service = as_curve(g, "g", options.memory_limit)
    result = _deconvolve(flow, service, options)
    if rising_stretch(_excess(flow, service)):
        warn(
            "f - g is still growing where the samples end, so the deconvolution of the whole "
            "curves may be greater, and is infinite if f grows faster than g for ever"
        )
    return result


@within_memory()
def arrival_curve(
    trace: Vector,
    *,
    increments: bool = False,
    memory_limit: int | None = None,
    executor: Executor | None = None,
    progress: bool | None = None,
    check: bool | None = None,
) -> VectorResult:
    """Return the most that arrives within k steps, for each k from 0.

    Parameters
    ----------
    trace : Vector
        The finite amount that has arrived by each time.
    increments : bool
        Whether the trace is instead the amount that arrives in each step.
    memory_limit, executor, progress, check
        As for `maxcon`.

    Returns
    -------
    VectorResult
        `values` and their `certificate`.

    Raises
    ------
    InputError
        If an entry is not a finite number.
    LimitError
        If the work does not fit in memory.

    See Also
    --------
    Curve.from_trace : For packets at exact times. Samples can miss the worst interval.

    Examples
    --------
    >>> arrival_curve([0, 1, 5, 5, 7]).values
    [0, 4, 5, 6, 7]
    >>> arrival_curve([1, 4, 0, 2], increments=True).values
    [0, 4, 5, 6, 7]
    """
    options = Options.checked(memory_limit, executor, progress, check)
    if not increments:
        hint = " (pass increments=True for amounts in each step)"
        curve = as_curve(trace, "trace", options.memory_limit, finite=True, hint=hint)
        return _deconvolve(curve, curve, options)
    sums = subsums(as_finite_vector(trace, "trace"), options, minimum=False)
    # Nothing arrives within 0 steps.
    numerators = np.insert(sums._vector.numerators, 0, 0)
    return VectorResult(ExactVector(numerators, sums._vector.denominator), sums.certificate)


def _same(first: ExactVector, second: ExactVector) -> bool:
    """Say whether a curve equals its convolution with itself, which is `second`."""
    # That convolution keeps the denominator, and is finite wherever the curve is.
    return first.finite_count == second.finite_count and np.array_equal(
        first.numerators, second.numerators
    )


@within_memory()
def subadditive_closure(
    curve: Vector,
    *,
    memory_limit: int | None = None,
    executor: Executor | None = None,
    progress: bool | None = None,
    check: bool | None = None,
) -> VectorResult:
    """Return the greatest sub-additive curve that is 0 at time 0 and at most `curve`.

    A curve f is sub-additive if f[j + k] <= f[j] + f[k] for all j and k. If `curve` is an arrival
    curve of a flow, so is its closure. Lemma R11 proves the method.

    Parameters
    ----------
    curve : Vector
        Samples, which may be `math.inf`.
    memory_limit, executor, progress, check
        As for `maxcon`.

    Returns
    -------
    VectorResult
        `values`, as many as the curve has, and their `certificate`.

    Raises
    ------
    InputError
        If an entry is not a number, or the first is negative.
    LimitError
        If the work does not fit in memory.

    See Also
    --------
    Curve.sample : The samples of a `Curve`, which has no closure of its own.

    Examples
    --------
    >>> subadditive_closure([0, 3, 7, 8, 20]).values
    [0, 3, 6, 8, 11]
    """
    options = Options.checked(memory_limit, executor, progress, check)
    given = as_curve(curve, "curve", options.memory_limit)
    require_room([given], len(given), options.memory_limit, as_integers=True)
    if given[0] < 0:
        raise InputError("curve[0] is negative, so the closure is -inf everywhere")
    # Convolve the curve with itself until that changes nothing. Each round doubles the number of
    # parts into which a time may be split.
    closure = starting_at(given, 0)
    proofs = []
    is_settled = False
    while not is_settled:
        found = convolve(closure, closure, range(len(closure)), options, minimum=True)
        proofs.append(dataclasses.replace(found.proof, c=found.values))
        is_settled = _same(closure, found.values)
        closure = found.values
    certificate = Certificate("subadditive_closure", {"curve": given, "c": closure}, proofs)
    return VectorResult(closure, confirm(certificate, options))


@within_memory()
def tandem(
    services: Iterable[Vector],
    *,
    memory_limit: int | None = None,
    executor: Executor | None = None,
    progress: bool | None = None,
    check: bool | None = None,
) -> ManyResult:
    """Return the service curve of servers in a row, over the times that all their samples cover.

    Parameters
    ----------
    services : sequence of Vector
        The service curve of each server. Samples may be `math.inf`.
    memory_limit, executor, progress, check
        As for `maxcon`.

    Returns
    -------
    ManyResult
        `values`, as many as the shortest curve has, and their `certificate`.

    Raises
    ------
    InputError
        If there is no curve, or an entry is not a number.
    LimitError
        If the work does not fit in memory.

    See Also
    --------
    convolve : The service for all time, from `Curve` objects. Samples can overstate it.

    Examples
    --------
    >>> tandem([[0, 0, 3, 6, 9], [0, 0, 2, 4, 6]]).values
    [0, 0, 0, 2, 4]
    """
    options = Options.checked(memory_limit, executor, progress, check)
    curves = as_vectors(services, math.inf, "services", sparse=False)
    for index, curve in enumerate(curves):
        # This warns of a curve that decreases, and confirms that there is room for it.
        as_curve(curve, f"services[{index}]", options.memory_limit)
    shortest = min(map(len, curves))
    return convolve_all(curves, shortest, options, minimum=True)
