"""Plots of the smooth maxima of one vector, with the thresholds that the theorems prove for it.

docs/figures.md defines the symbols F, L, R, D, M and mu.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable
from functools import partial
from typing import Any

from .. import bounds, smooth
from ..aliases import Number, Vector
from ..errors import InputError, LimitError
from ..exact import ExactVector, Rational, as_vector, to_count, to_rational
from ..experiments.kernels import positive_double
from . import style
from .canvas import Axes, LegendPlace, finish
from .estimates import (
    Estimate,
    Profile,
    as_list,
    difference_label,
    draw_estimates,
    draw_limit,
    exact_alphas,
    profile_of,
)
from .titles import name_vector

STEP = "0.01"  # thresholds are rounded up to a multiple of this
MAX_LOG_THRESHOLD = 200


def _facts(vector: Profile) -> dict[str, Any]:
    """Return the keywords that tell a function of `bounds` about this vector."""
    return {"multiplicity": vector.multiplicity, "gap": vector.gap, "step": STEP}


def _better_threshold(
    vector: Profile, delta: Rational, base: Callable[..., Rational], holds: Callable[..., bool]
) -> Rational:
    """Return a threshold for R or D, given its `base` and `holds` functions from `bounds`.

    The theorem asks for t > e^(1/gap), which is enormous if the gap is tiny. The bound that assumes
    no gap is then the smaller one.
    """
    without_gap = base(delta=delta, multiplicity=vector.multiplicity, gap=0, step=STEP)
    gap_helps = vector.gap >= 1 or holds(
        without_gap, delta=delta, multiplicity=vector.multiplicity, gap=vector.gap
    )
    return base(delta=delta, **_facts(vector)) if gap_helps else without_gap


def _logsumexp(vector: Profile, delta: Rational) -> Estimate:
    threshold = bounds.logsumexp_base(vector.terms, delta=delta, **_facts(vector))
    return Estimate("$L$", style.LOGSUMEXP, partial(smooth.logsumexp, vector.entries), threshold)


def _ratio(vector: Profile, order: int, delta: Rational) -> Estimate:
    function = partial(smooth.ratio, vector.entries, k=order)
    if order > 1:
        # No theorem gives a threshold for the higher ratios. Their dashes repeat after four orders.
        return Estimate(f"$R^{{({order})}}$", style.RATIO.variant((order - 2) % 4 + 1), function)
    base = partial(bounds.ratio_base, vector.terms)
    holds = partial(bounds.ratio_holds, terms=vector.terms)
    return Estimate("$R$", style.RATIO, function, _better_threshold(vector, delta, base, holds))


def _difference(vector: Profile, alpha: Rational, delta: Rational, pen: style.Pen) -> Estimate:
    function = partial(smooth.difference, vector.entries, alpha=alpha)
    base = partial(bounds.difference_base, vector.terms, alpha)
    holds = partial(bounds.difference_holds, terms=vector.terms, alpha=alpha)
    threshold = _better_threshold(vector, delta, base, holds)
    return Estimate(difference_label(alpha), pen, function, threshold)


def _refuse_constant(vector: Profile) -> None:
    if vector.multiplicity == vector.terms:
        raise InputError("v is constant, so it has no second largest entry")


def _accelerated_or_nan(entries: ExactVector, t: float) -> Any:
    try:
        return smooth.accelerated(entries, t)
    except InputError:  # The vector and t are known to be good, so this t is a pole.
        return math.nan


def plot_convergence(
    v: Vector,
    *,
    logsumexp: bool = True,
    orders: int | Iterable[int] = (1,),
    alphas: Number | Vector = (),
    accelerated: bool = False,
    delta: Number = 1,
    stop: Number | None = None,
    ax: Axes | None = None,
) -> Axes:
    """Plot smooth maxima against the base t, as in the paper's Figures 2, 3, 5 and 9.

    A marker on L, R or D shows the t from which its theorem proves an error below `delta`.

    Parameters
    ----------
    v : Vector
        The vector. An entry of -inf is no entry.
    logsumexp : bool
        Whether to draw L, which is `smooth.logsumexp`.
    orders : int or sequence of int
        The orders k at which to draw `smooth.ratio`. Order 1 is R.
    alphas : Number or Vector
        The values of alpha at which to draw D, which is `smooth.difference`.
    accelerated : bool
        Whether to draw the estimate of Theorem 3.11, which is `smooth.accelerated`.
    delta : Number
        The error that the shaded band and the markers refer to.
    stop : Number, optional
        The greatest t. By default it is twice the greatest threshold, and at least 12.
    ax : matplotlib.axes.Axes, optional
        Where to draw. By default a new figure is made.

    Returns
    -------
    matplotlib.axes.Axes
        The axes that were drawn on.

    Raises
    ------
    InputError
        If no curve is asked for, `stop` is at most 1.001, another number is not positive, or
        `accelerated` is asked of a constant vector.
    LimitError
        If v is too large to plot, or `delta` is so small that a threshold could exceed e^200.

    Examples
    --------
    >>> ax = plot_convergence([3, 9, 9, 4, 8], orders=())
    >>> ax.get_title()
    '$v = (3, 9, 9, 4, 8)$'
    """
    vector = profile_of(v)
    width = positive_double(delta, "delta")
    error = to_rational(delta, "delta")
    # L needs up to t = terms^(1/delta).
    if math.log(vector.terms) / width > MAX_LOG_THRESHOLD:
        raise LimitError(
            f"with this delta a threshold can be past the limit of e^{MAX_LOG_THRESHOLD}"
        )

    estimates = [_logsumexp(vector, error)] if logsumexp else []
    for order in as_list(orders):
        estimates.append(_ratio(vector, to_count(order, "each order"), error))
    for number, alpha in enumerate(exact_alphas(alphas)):
        estimates.append(_difference(vector, alpha, error, style.DIFFERENCE.variant(number)))
    if accelerated:
        _refuse_constant(vector)
        function = partial(_accelerated_or_nan, vector.entries)
        estimates.append(Estimate("Theorem 3.11", style.ACCELERATED, function, has_poles=True))
    if not estimates:
        raise InputError("there is no curve to draw")

    ax = draw_estimates(ax, estimates, "t", stop)
    # L lies above the maximum, R and D lie below it, and Theorem 3.11's estimate can do either.
    is_only_logsumexp = logsumexp and len(estimates) == 1
    below = 0 if is_only_logsumexp else width
    above = width if logsumexp or accelerated else 0
    draw_limit(ax, vector.maximum, below=below, above=above, label=f"within {width:.4g} of $M$")
    name_vector(ax, vector.entries)
    legend: LegendPlace = "upper right" if is_only_logsumexp else "lower right"
    return finish(ax, "$t$", "estimate of the maximum $M$", legend)


def plot_pnorm(
    v: Vector, *, delta: Number = 1, stop: Number | None = None, ax: Axes | None = None
) -> Axes:
    """Plot the p-norm against p, as in the paper's Figure 4.

    A marker shows the p from which Theorem 3.7 proves an error below `delta`.

    Parameters
    ----------
    v : Vector
        The vector, with no negative entry.
    delta : Number
        The error that the shaded band and the marker refer to.
    stop : Number, optional
        The greatest p. By default it is twice the threshold, and at least 12.
    ax : matplotlib.axes.Axes, optional
        Where to draw. By default a new figure is made.

    Returns
    -------
    matplotlib.axes.Axes
        The axes that were drawn on.

    Raises
    ------
    InputError
        If an entry is negative, `delta` is not positive, or `stop` is at most 1.001.
    LimitError
        If v is too large to plot.

    Examples
    --------
    >>> plot_pnorm([1, 2, 3], delta="1/2", stop=30).get_xlabel()
    '$p$'
    """
    vector = profile_of(v)
    width = positive_double(delta, "delta")
    function = partial(smooth.pnorm, vector.entries)
    function(1)  # This refuses a negative entry, with a better message than the bound would give.
    # The p-norm of a zero vector is exact, so any positive maximum gives a true threshold.
    maximum = vector.maximum or 1
    threshold = bounds.pnorm_exponent(vector.terms, delta=delta, maximum=maximum, **_facts(vector))
    estimate = Estimate(r"$\|v\|_p$", style.PNORM, function, max(threshold, 1))
    ax = draw_estimates(ax, [estimate], "p", stop)
    draw_limit(ax, vector.maximum, below=0, above=width, label=f"within {width:.4g} of $M$")
    name_vector(ax, vector.entries)
    return finish(ax, "$p$", "estimate of the maximum $M$", "upper right")


def plot_multiplicity(v: Vector, *, stop: Number | None = None, ax: Axes | None = None) -> Axes:
    """Plot t^(L - M), which tends to the multiplicity of the maximum M, as in the paper's Figure 8.

    A marker shows the t from which Theorem 3.9 proves that its floor is the multiplicity.

    Parameters
    ----------
    v : Vector
        Integers. An entry of -inf is no entry.
    stop : Number, optional
        The greatest t. By default it is twice the threshold, and at least 12.
    ax : matplotlib.axes.Axes, optional
        Where to draw. By default a new figure is made.

    Returns
    -------
    matplotlib.axes.Axes
        The axes that were drawn on.

    Raises
    ------
    InputError
        If an entry is not an integer, or `stop` is at most 1.001.
    LimitError
        If v is too large to plot.

    Examples
    --------
    >>> plot_multiplicity([9, 9, 7]).get_xlabel()
    '$t$'
    """
    vector = profile_of(v)
    smooth.multiplicity(vector.entries, 2)  # This refuses an entry that is not an integer.
    # t^(L - M) is the sum of t^(entry - M).
    lowered = as_vector([entry - vector.maximum for entry in vector.entries.tolist()], "v")
    function = partial(smooth.power_sum, lowered)
    threshold = bounds.multiplicity_base(vector.terms, **_facts(vector))
    estimate = Estimate("$t^{L - M}$", style.LOGSUMEXP, function, threshold)
    ax = draw_estimates(ax, [estimate], "t", stop)
    draw_limit(ax, vector.multiplicity, below=0, above=1, label=r"within 1 of $\mu$")
    name_vector(ax, vector.entries)
    return finish(ax, "$t$", r"estimate of the multiplicity $\mu$", "upper right")


def plot_second_gap(v: Vector, *, stop: Number | None = 30, ax: Axes | None = None) -> Axes:
    """Plot Theorem 3.11's estimate of the gap below the maximum, as in the paper's Figure 10.

    The gap is the difference between the two greatest distinct entries.

    Parameters
    ----------
    v : Vector
        A vector that is not constant. An entry of -inf is no entry.
    stop : Number
        The greatest t.
    ax : matplotlib.axes.Axes, optional
        Where to draw. By default a new figure is made.

    Returns
    -------
    matplotlib.axes.Axes
        The axes that were drawn on.

    Raises
    ------
    InputError
        If v is constant, or `stop` is at most 1.001.
    LimitError
        If v is too large to plot.

    Examples
    --------
    >>> plot_second_gap([0, 3]).get_ylabel()
    'estimate of the gap $g_2$'
    """
    vector = profile_of(v)
    _refuse_constant(vector)
    function = partial(smooth.second_gap, vector.entries)
    estimate = Estimate("Theorem 3.11", style.ACCELERATED, function)
    ax = draw_estimates(ax, [estimate], "t", 30 if stop is None else stop)
    ax.axhline(float(vector.gap), label="$g_2$", color=style.GREY, linewidth=0.8)
    name_vector(ax, vector.entries)
    return finish(ax, "$t$", "estimate of the gap $g_2$")
