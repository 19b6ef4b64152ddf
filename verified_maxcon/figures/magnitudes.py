"""Plot the smooth maxima against the size of the numbers that it takes to evaluate them."""

from __future__ import annotations

import math
from functools import partial

import numpy as np

from .. import smooth
from ..aliases import Number, Vector
from ..errors import InputError
from . import style
from .canvas import Axes, axes_or_new, finish
from .estimates import SAMPLES, difference_label, draw_limit, evaluate, exact_alphas, profile_of
from .titles import name_vector


def plot_magnitudes(v: Vector, *, alphas: Number | Vector = (), ax: Axes | None = None) -> Axes:
    """Plot L, R, D and the p-norm against log T, as in the paper's Figures 1, 6 and 7.

    T is the greatest sum that a formula forms. With F(t) for the sum of t^entry, that is F(t) for
    L, the greater of F(t) and t F'(t) for R, and the greater of F(t) and F(alpha t) for D. For the
    p-norm it is the sum of the p-th powers.

    Parameters
    ----------
    v : Vector
        A vector with no negative entry, whose maximum exceeds 1.
    alphas : Number or Vector
        The values of alpha at which to draw D.
    ax : matplotlib.axes.Axes, optional
        Where to draw. By default a new figure is made.

    Returns
    -------
    matplotlib.axes.Axes
        The axes that were drawn on.

    Raises
    ------
    InputError
        If an entry is negative, none exceeds 1, or an alpha is not positive.
    LimitError
        If v is too large to plot.

    Examples
    --------
    >>> plot_magnitudes([1, 2, 3]).get_title()
    '$v = (1, 2, 3)$'
    """
    vector = profile_of(v)
    ratios_of_bases = exact_alphas(alphas)
    entries = vector.entries
    maximum = float(vector.maximum)
    if maximum <= 1 or entries.numerators.min() < 0:
        raise InputError(
            "T grows for every formula only if the entries are at least 0 and one exceeds 1"
        )

    # F(t) <= terms * t^M, so the axis reaches a t at which L is well within 1 of the maximum.
    last_base = max(20, 2 * vector.terms)
    end = math.log(vector.terms) + maximum * math.log(last_base)
    # T is at least t^M, or M^p, so these values of t and p reach the end of the axis.
    bases = np.exp(np.linspace(0, end / maximum, SAMPLES + 1)[1:])
    exponents = np.geomspace(1, max(2, end / math.log(maximum)), SAMPLES)

    logsumexps = evaluate(partial(smooth.logsumexp, entries), bases)
    ratios = evaluate(partial(smooth.ratio, entries), bases)
    norms = evaluate(partial(smooth.pnorm, entries), exponents)
    # F(t) = t^L, t F'(t) = R F(t), and F(alpha t) = alpha^D F(t).
    log_sums = logsumexps * np.log(bases)
    curves = [
        ("$L$", style.LOGSUMEXP, log_sums, logsumexps),
        ("$R$", style.RATIO, log_sums + np.log(np.maximum(ratios, 1)), ratios),
        (r"$\|v\|_p$", style.PNORM, exponents * np.log(norms), norms),
    ]
    for number, alpha in enumerate(ratios_of_bases):
        differences = evaluate(partial(smooth.difference, entries, alpha=alpha), bases)
        log_sizes = log_sums + differences * max(0, math.log(alpha))
        pen = style.DIFFERENCE.variant(number)
        curves.append((difference_label(alpha), pen, log_sizes, differences))

    ax = axes_or_new(ax)
    for label, pen, log_sizes, heights in curves:
        ax.plot(log_sizes, heights, label=label, **pen.line())
    draw_limit(ax, vector.maximum, below=1, above=1, label="within 1 of $M$")
    ax.set_xlim(0, end)
    name_vector(ax, entries)
    x_label = r"$\log T$, where $T$ is the greatest sum formed"
    return finish(ax, x_label, "estimate of the maximum $M$", "lower right")
