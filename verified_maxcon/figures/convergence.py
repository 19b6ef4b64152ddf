"""Plots of the smooth maxima of one vector, with the thresholds that the theorems prove for it."""

import math
from collections import Counter
from collections.abc import Callable, Iterable
from decimal import ROUND_CEILING
from functools import partial
from typing import Any, NamedTuple

import numpy as np

from .. import bounds, smooth
from ..errors import InputError, LimitError
from ..exact import Array, ExactVector, Rational, as_vector, to_count, to_rational
from ..exact.display import decimal_context
from ..experiments.kernels import positive_double
from .canvas import GREY, Axes, axes_or_new, finish, pen, require

SAMPLES = 160
MAX_ENTRIES = 10**5
MAX_DISTINCT = 2000
MAX_SIZE = 10**12  # past this, doubles cannot show an error of 1 beside the maximum
STEP = "0.01"  # thresholds are rounded up to a multiple of this


class _Vector(NamedTuple):
    entries: ExactVector
    terms: int
    maximum: Rational
    multiplicity: int
    gap: Rational  # 1 for a constant vector, where any gap will do

    def known(self) -> dict[str, Any]:
        return {"multiplicity": self.multiplicity, "gap": self.gap, "step": STEP}


class _Curve(NamedTuple):
    label: str
    function: Callable[[float], Any]
    threshold: Rational | None = None
    has_poles: bool = False


def _read(v: Any) -> _Vector:
    require()
    entries = as_vector(v, "v")
    if len(entries) > MAX_ENTRIES:
        raise LimitError(f"v is longer than the limit of {MAX_ENTRIES:,} entries for this plot")
    counts = Counter(entry for entry in entries.tolist() if not isinstance(entry, float))
    if not counts:
        raise InputError("v has no finite entry")
    if len(counts) > MAX_DISTINCT:
        raise LimitError(
            f"v has more than the limit of {MAX_DISTINCT:,} distinct entries for this plot"
        )
    top, *rest = sorted(counts, reverse=True)
    if max(top, -min(counts)) > MAX_SIZE:
        raise LimitError("v has an entry past the limit of 10^12 in size for this plot")
    return _Vector(entries, counts.total(), top, counts[top], top - rest[0] if rest else 1)


def _values(function: Callable[[float], Any], places: Array) -> Array:
    return np.array([float(function(place)) for place in places.tolist()])


def _cut_at_poles(heights: Array) -> Array:
    """Leave a gap at each long step that goes against both its neighbours.

    A line there would join two branches.
    """
    steps = np.diff(heights)
    before, middle, after = steps[:-2], steps[1:-1], steps[2:]
    against = (before * middle < 0) & (middle * after < 0) & (abs(middle) > abs(before + after))
    return np.where(np.pad(against, (2, 1)), math.nan, heights)


def _draw(ax: Axes | None, curves: list[_Curve], name: str, stop: Any, least_stop: float) -> Axes:
    """Draw the curves from just above 1, and mark each threshold on its curve."""
    reach = max((curve.threshold or 0 for curve in curves), default=0)
    end = positive_double(max(least_stop, 2 * min(reach, 10**99)) if stop is None else stop, "stop")
    if end <= 1.001:
        raise InputError("stop must be greater than 1.001")
    places = np.geomspace(1, end, SAMPLES + 1)[1:]
    values = [_values(curve.function, places) for curve in curves]
    ax = axes_or_new(ax)
    for index, (curve, heights) in enumerate(zip(curves, values, strict=True)):
        ax.plot(
            places,
            _cut_at_poles(heights) if curve.has_poles else heights,
            label=curve.label,
            **pen(index),
        )
        if curve.threshold is not None and curve.threshold <= end:
            place = float(curve.threshold)
            style = {
                "color": pen(index)["color"],
                "marker": "osD^vP"[index % 6],
                "linestyle": "",
                "zorder": 3,
            }
            ax.plot(
                [place],
                [float(curve.function(place))],
                label=rf"proved for ${name} \geq$ {_rounded_up(curve.threshold)}",
                **style,
            )
    ax.set(xscale="log" if end > 50 else "linear", xlim=(1, end))
    return ax


def _rounded_up(threshold: Rational) -> str:
    # Rounding down would name a t that the theorem does not cover.
    context = decimal_context(5, ROUND_CEILING)
    return f"{float(context.divide(threshold.numerator, threshold.denominator)):.5g}"


def _target(ax: Axes, value: Rational, below: float, above: float, label: str) -> None:
    """Mark the limit and shade the band around it."""
    centre, width = float(value), max(below, above)
    ax.axhline(centre, color=GREY, linewidth=0.8, zorder=1)
    ax.axhspan(centre - below, centre + above, color="0.93", zorder=0, label=label)
    ax.set_ylim(centre - width * (3 if below else 0.5), centre + width * (3 if above else 0.5))


def _ratio_base(
    vector: _Vector, delta: Rational, base: Callable[..., Any], holds: Callable[..., bool]
) -> Any:
    # For a tiny gap the theorem's e^(1/gap) is astronomical, and the bound that assumes no gap is
    # better.
    known = vector.known()
    blind = base(delta=delta, **known | {"gap": 0})
    useful = vector.gap >= 1 or holds(
        blind, delta=delta, multiplicity=vector.multiplicity, gap=vector.gap
    )
    return base(delta=delta, **known) if useful else blind


def _ratio_curve(vector: _Vector, order: int, delta: Rational) -> _Curve:
    if order > 1:
        return _Curve(f"$R^{{({order})}}$", partial(smooth.ratio, vector.entries, k=order))
    base, holds = (
        partial(bounds.ratio_base, vector.terms),
        partial(bounds.ratio_holds, terms=vector.terms),
    )
    return _Curve(
        "$R$", partial(smooth.ratio, vector.entries), _ratio_base(vector, delta, base, holds)
    )


def _difference_curve(vector: _Vector, alpha: Rational, delta: Rational) -> _Curve:
    base = partial(bounds.difference_base, vector.terms, alpha)
    holds = partial(bounds.difference_holds, terms=vector.terms, alpha=alpha)
    function = partial(smooth.difference, vector.entries, alpha=alpha)
    return _Curve(
        rf"$D$, $\alpha = {float(alpha):.4g}$", function, _ratio_base(vector, delta, base, holds)
    )


def _several(values: Any) -> list[Any]:
    return (
        list(values) if isinstance(values, Iterable) and not isinstance(values, str) else [values]
    )


def _alphas(alphas: Any) -> list[Rational]:
    for alpha in (given := _several(alphas)):
        positive_double(alpha, "alpha")
    return [to_rational(alpha, "alpha") for alpha in given]


def plot_convergence(
    v: Any,
    *,
    logsumexp: bool = True,
    orders: Any = (1,),
    alphas: Any = (),
    accelerated: bool = False,
    delta: Any = 1,
    stop: Any = None,
    ax: Axes | None = None,
) -> Axes:
    """Plot the smooth maxima against t.

    They are L, R(k) for each k in `orders`, D for each of `alphas`, and Theorem 3.11's estimate.

    A marker on L, R or D shows from which t on its theorem proves an error below `delta`.
    """
    vector, width, delta = _read(v), positive_double(delta, "delta"), to_rational(delta, "delta")
    if math.log(vector.terms) / width > 200:
        raise LimitError("with this delta a threshold can be past the limit of e^200")
    curves = []
    if logsumexp:
        threshold = bounds.logsumexp_base(vector.terms, delta=delta, **vector.known())
        curves.append(_Curve("$L$", partial(smooth.logsumexp, vector.entries), threshold))
    curves += [
        _ratio_curve(vector, to_count(order, "each order"), delta) for order in _several(orders)
    ]
    curves += [_difference_curve(vector, alpha, delta) for alpha in _alphas(alphas)]
    if accelerated:
        curves.append(
            _Curve("Theorem 3.11", partial(_accelerated, _varied(vector)), has_poles=True)
        )
    if not curves:
        raise InputError("there is no curve to draw")
    ax = _draw(ax, curves, "t", stop, 12)
    below = width if len(curves) > logsumexp else 0
    _target(
        ax,
        vector.maximum,
        below,
        width if logsumexp or accelerated else 0,
        f"within {width:.4g} of $M$",
    )
    return finish(
        ax, "$t$", "estimate of the maximum $M$", "lower right" if below else "upper right"
    )


def _varied(vector: _Vector) -> ExactVector:
    if vector.multiplicity == vector.terms:
        raise InputError("v is constant, so it has no second largest entry")
    return vector.entries


def _accelerated(entries: ExactVector, t: float) -> Any:
    try:
        return smooth.accelerated(entries, t)
    except InputError:  # the vector and t are known to be good, so this t is a pole
        return math.nan


def plot_pnorm(v: Any, *, delta: Any = 1, stop: Any = None, ax: Axes | None = None) -> Axes:
    """Plot the p-norm of non-negative entries, and mark where its error is proved below `delta`."""
    vector, width = _read(v), positive_double(delta, "delta")
    smooth.pnorm(vector.entries, 1)  # refuses negative entries
    threshold = bounds.pnorm_exponent(
        vector.terms, delta=delta, maximum=vector.maximum or 1, **vector.known()
    )
    curve = _Curve(r"$\|v\|_p$", partial(smooth.pnorm, vector.entries), max(threshold, 1))
    ax = _draw(ax, [curve], "p", stop, 12)
    _target(ax, vector.maximum, 0, width, f"within {width:.4g} of $M$")
    return finish(ax, "$p$", "estimate of the maximum $M$", "upper right")


def plot_multiplicity(v: Any, *, stop: Any = None, ax: Axes | None = None) -> Axes:
    """Plot t^(L - M) for integer entries, and mark where its floor is first proved to be mu."""
    vector = _read(v)
    smooth.multiplicity(vector.entries, 2)  # refuses entries that are not integers
    lowered = as_vector([entry - vector.maximum for entry in vector.entries.tolist()], "v")
    threshold = bounds.multiplicity_base(vector.terms, **vector.known())
    ax = _draw(
        ax, [_Curve("$t^{L - M}$", partial(smooth.power_sum, lowered), threshold)], "t", stop, 12
    )
    _target(ax, vector.multiplicity, 0, 1, r"within 1 of $\mu$")
    return finish(ax, "$t$", r"estimate of the multiplicity $\mu$", "upper right")


def plot_second_gap(v: Any, *, stop: Any = 30, ax: Axes | None = None) -> Axes:
    """Plot Theorem 3.11's estimate of the gap between the two largest distinct entries."""
    vector = _read(v)
    ax = _draw(
        ax, [_Curve("Theorem 3.11", partial(smooth.second_gap, _varied(vector)))], "t", stop, 30
    )
    ax.axhline(float(vector.gap), label="$g_2$", **pen(3))
    return finish(ax, "$t$", "estimate of the gap $g_2$")


def plot_magnitudes(v: Any, *, alphas: Any = (), ax: Axes | None = None) -> Axes:
    """Plot L, R, the p-norm and each D against log T, for the largest sum T that each forms.

    T is F(t) for L, the greater of F and t F' for R, the sum of the p-th powers, and F(alpha t) for
    D.
    """
    vector, alphas = _read(v), _alphas(alphas)
    entries, top = vector.entries, float(vector.maximum)
    if top <= 1 or entries.numerators.min() < 0:
        raise InputError(
            "T grows for every formula only if the entries are at least 0 and one exceeds 1"
        )
    end = math.log(vector.terms) + top * math.log(max(20, 2 * vector.terms))
    t = np.exp(np.linspace(0, end / top, SAMPLES + 1)[1:])
    p = np.geomspace(1, max(2, end / math.log(top)), SAMPLES)
    lse, ratio = (
        _values(partial(function, entries), t) for function in (smooth.logsumexp, smooth.ratio)
    )
    norm, log_sum = _values(partial(smooth.pnorm, entries), p), lse * np.log(t)
    curves = [
        ("$L$", log_sum, lse),
        ("$R$", log_sum + np.log(np.maximum(ratio, 1)), ratio),
        (r"$\|v\|_p$", p * np.log(norm), norm),
    ]
    for alpha in alphas:
        heights = _values(partial(smooth.difference, entries, alpha=alpha), t)
        label = rf"$D$, $\alpha = {float(alpha):.4g}$"
        curves.append((label, log_sum + heights * max(0, math.log(alpha)), heights))
    ax = axes_or_new(ax)
    for index, (label, x, y) in enumerate(curves):
        ax.plot(x, y, label=label, **pen(index))
    _target(ax, vector.maximum, 1, 1, "within 1 of $M$")
    ax.set_xlim(0, end)
    return finish(ax, r"$\log T$", "estimate of the maximum $M$", "lower right")
