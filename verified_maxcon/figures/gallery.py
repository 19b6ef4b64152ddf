"""The counterpart of every figure in the paper."""

import math
from collections.abc import Callable, Sequence
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np
from tqdm import tqdm

from .. import experiments
from ..errors import InputError
from ..exact import Array, to_count
from ..files import FilePath
from .applications import plot_service, plot_service_errors
from .canvas import ONE_PLOT, Axes, Figure, blank_figure, require, save
from .contour import plot_cauchy_contour, plot_cauchy_error
from .convergence import plot_convergence, plot_multiplicity, plot_pnorm, plot_second_gap
from .geometry import THREE_PLOTS, plot_amoeba, plot_slopes, plot_tropical
from .heatmaps import plot_clusters, plot_race, plot_subsum_errors
from .magnitudes import plot_magnitudes

Plot = Callable[..., Axes]  # draws on the axes that it is given as `ax`
Panel = tuple[str | None, Plot]  # a title, or None to keep the plot's own, and the plot

PANEL_WIDTH = 4.6  # inches, where two stand side by side
PANEL_HEIGHT = 3.7
RACE_HEIGHT = 4.4

# The vectors of Section 3, and that of Example 4.2.
V1 = [1, 2, 3, 4, 5, 6, 7]
V2 = [1, 2, 3, 4, 5, 6, 7, 7, 7, 7, 7]
V1_TITLE = "$v_1 = (1, 2, 3, 4, 5, 6, 7)$"
V2_TITLE = "$v_2 = (1, 2, 3, 4, 5, 6, 7, 7, 7, 7, 7)$"
EXAMPLE = np.repeat(np.arange(5), [8, 5, 40, 5, 40])
EXAMPLE_TITLE = "Example 4.2: $F(t) = 8 + 5t + 40t^2 + 5t^3 + 40t^4$"

# Section 6.2: the coefficients of the arrivals, a polynomial on [0, 7], from the constant term up.
ARRIVALS = (0, 1.6738, -0.7492, -0.08694, 0.1085, -0.01101, -0.001579, 0.0002085)
LAST_TIME = 7
BETA_LATENCY = 0
GAMMA_LATENCY = 3
SAMPLE_COUNTS = (10, 100)

# The paper's repetitions. The default has a fifth as many.
RACE_REPETITIONS = 100
CLUSTER_REPETITIONS = 500
FEWER = 5


def _figure(*panels: Panel, title: str | None = None, height: float = PANEL_HEIGHT) -> Figure:
    """Draw the panels in rows of two, under one title for them all."""
    columns = min(len(panels), 2)
    rows = math.ceil(len(panels) / columns)
    size = ONE_PLOT if len(panels) == 1 else (PANEL_WIDTH * columns, height * rows)
    figure = blank_figure(size)
    grid = figure.add_gridspec(rows, columns, wspace=0.05, hspace=0.05)
    for index, (panel_title, plot) in enumerate(panels):
        ax = plot(ax=figure.add_subplot(grid[index]))
        ax.set_title(panel_title or ax.get_title(), fontsize=11)
    if title:
        figure.suptitle(title)
    return figure


def _one_vector(plot: Plot, v: Sequence[int] | Array, title: str, **options: Any) -> Figure:
    return _figure((title, partial(plot, v, **options)))


def _both_vectors(plot: Plot, **options: Any) -> Figure:
    return _figure(
        (V1_TITLE, partial(plot, V1, **options)),
        (V2_TITLE, partial(plot, V2, **options)),
    )


def _overview() -> Figure:
    # In this figure alone, the paper's second vector has six 7s.
    return _figure(
        (V1_TITLE, partial(plot_magnitudes, V1)),
        (None, partial(plot_magnitudes, [*V2, 7])),
    )


def _pnorms() -> Figure:
    def plot_sevenths(v: list[int], ax: Axes) -> Axes:
        return plot_pnorm([f"{entry}/7" for entry in v], delta="1/7", stop=30, ax=ax)

    return _figure(
        (f"$v_1 / 7$, for {V1_TITLE}", partial(plot_sevenths, V1)),
        (f"$v_2 / 7$, for {V2_TITLE}", partial(plot_sevenths, V2)),
    )


def _tropical() -> Figure:
    figure = blank_figure(THREE_PLOTS)
    plot_tropical(V1, ax=figure.subplots(1, 3))
    figure.suptitle(V1_TITLE)
    return figure


def _integer_races(repetitions: int, seed: int) -> Figure:
    panels = []
    for maximum in (10, 50, 100, 500):
        race = experiments.integers(maximum, repetitions=repetitions, seed=seed)
        panels.append((f"$M = {maximum}$", partial(plot_race, race)))
    title = r"$v$: $\mu$ copies of $M$, and $n - \mu$ integers uniform on $1, \ldots, M - 1$"
    return _figure(*panels, title=title, height=RACE_HEIGHT)


def _uniform_races(repetitions: int, seed: int) -> Figure:
    tolerances: dict[str, float | str] = {"e": math.e, "1": 1, "1/n": "1/n", "1/100": "1/100"}
    panels = []
    for formula, tolerance in tolerances.items():
        race = experiments.uniform(tolerance, repetitions=repetitions, seed=seed)
        panels.append((f"tolerance ${formula}$", partial(plot_race, race)))
    title = r"$v$: $\mu$ copies of $1$, and $n - \mu$ reals uniform on $[0, 1 - 1/n]$"
    return _figure(*panels, title=title, height=RACE_HEIGHT)


def _clusters(rules: Sequence[Any], repetitions: int, seed: int) -> Figure:
    """Draw a row for each rule: its mean error, and its number of successes."""
    panels = []
    for rule in rules:
        errors = experiments.clusters(rule, repetitions=repetitions, seed=seed)
        panels.append((None, partial(plot_clusters, errors)))
        panels.append((None, partial(plot_clusters, errors, successes=True)))
    title = (
        r"$v$: five values, led by $1$ and $1 - g$, each measured 20 times with noise $\epsilon$"
    )
    return _figure(*panels, title=title)


def _subsum_errors(seed: int) -> Figure:
    random = np.random.default_rng(seed)
    panels = []
    for length in (100, 1000):
        title = f"$v$: {length:,} entries, uniform on $[0, 1]$"
        panels.append((title, partial(plot_subsum_errors, random.random(length))))
    return _figure(*panels)


def _sampled_curves(count: int, latency: int) -> tuple[Array, Array]:
    """Return `count` samples of the arrivals of Section 6.2, and of a service of rate 1."""
    times = np.linspace(0, LAST_TIME, count)
    arrivals = np.polynomial.polynomial.polyval(times, ARRIVALS)
    service = np.maximum(times - latency, 0)
    return arrivals, service


def _estimated_output(count: int, latency: int) -> Array:
    """Return the min-plus convolution as the paper estimates it, by D with no rounding."""
    arrivals, service = _sampled_curves(count, latency)
    convolution = [(arrivals[: k + 1] + service[k::-1]).min() for k in range(count)]
    return convolution + experiments.service_errors(arrivals, service)


def _service_curves() -> Figure:
    panels = []
    for count in SAMPLE_COUNTS:
        arrivals, _ = _sampled_curves(count, BETA_LATENCY)
        # The paper has the two the other way round, but its gamma is the lesser service.
        lower = _estimated_output(count, GAMMA_LATENCY)
        upper = _estimated_output(count, BETA_LATENCY)
        plot = partial(plot_service, arrivals, lower, upper, step=LAST_TIME / (count - 1))
        panels.append((f"{count} samples", plot))
    title = r"The arrivals of Section 6.2, with a service between $\max(T - 3, 0)$ and $T$"
    return _figure(*panels, title=title)


def _service_errors(formula: str, latency: int) -> Figure:
    panels = []
    for count in SAMPLE_COUNTS:
        arrivals, service = _sampled_curves(count, latency)
        plot = partial(plot_service_errors, arrivals, service, step=LAST_TIME / (count - 1))
        panels.append((f"{count} samples", plot))
    return _figure(*panels, title=f"The arrivals of Section 6.2, convolved with ${formula}$")


def _cauchy_integral() -> Figure:
    return _figure(
        ("the contour", partial(plot_cauchy_contour, V2, radius="1/2")),
        ("the trapezoid rule", partial(plot_cauchy_error, V2, radius="1/2")),
        title=V2_TITLE,
    )


def drawings(full: bool, seed: int) -> dict[str, Callable[[], Figure]]:
    """Return how to draw each figure, by a file name that starts with its number in the paper."""
    divisor = 1 if full else FEWER
    races = RACE_REPETITIONS // divisor
    trials = CLUSTER_REPETITIONS // divisor
    alphas = (2, 1.5)
    return {
        "01-overview": _overview,
        "02-logsumexp": lambda: _both_vectors(plot_convergence, orders=(), stop=12),
        "03-logsumexp-and-ratio": lambda: _both_vectors(plot_convergence, stop=12),
        "04-pnorm": _pnorms,
        "05-difference": lambda: _both_vectors(
            plot_convergence, logsumexp=False, alphas=alphas, stop=12
        ),
        "06-magnitudes-v1": lambda: _one_vector(plot_magnitudes, V1, V1_TITLE, alphas=alphas),
        "07-magnitudes-v2": lambda: _one_vector(plot_magnitudes, V2, V2_TITLE, alphas=alphas),
        "08-multiplicity": lambda: _both_vectors(plot_multiplicity, stop=12),
        "09-higher-ratios": lambda: _both_vectors(
            plot_convergence, logsumexp=False, orders=(1, 2, 3), accelerated=True, stop=20
        ),
        "10-second-gap": lambda: _both_vectors(plot_second_gap),
        "11-polygon-amoeba-fan": _tropical,
        "12-tentacle-lines": lambda: _one_vector(plot_amoeba, EXAMPLE, EXAMPLE_TITLE),
        "13-slopes": lambda: _one_vector(plot_slopes, EXAMPLE, EXAMPLE_TITLE),
        "14-integers": lambda: _integer_races(races, seed),
        "15-uniform": lambda: _uniform_races(races, seed),
        "16-clusters-ratio": lambda: _clusters(("ratio", "ratio-guarded"), trials, seed),
        "17-clusters-logsumexp": lambda: _clusters(("logsumexp", "logsumexp-all"), trials, seed),
        "18-subsum-errors": lambda: _subsum_errors(seed),
        "19-service-curves": _service_curves,
        "20-service-errors-beta": lambda: _service_errors(r"\beta(T) = T", BETA_LATENCY),
        "21-service-errors-gamma": lambda: _service_errors(
            r"\gamma(T) = \max(T - 3, 0)", GAMMA_LATENCY
        ),
        "cauchy-integral": _cauchy_integral,
    }


def draw_all(
    folder: FilePath,
    *,
    full: bool = False,
    pdf: bool = False,
    seed: int = 0,
    progress: bool = False,
) -> list[Path]:
    """Draw the counterpart of every figure in the paper, as `maxcon figures` does.

    Parameters
    ----------
    folder : str or path
        Where to write the 22 PNG files. It is made if need be, and files of the same names are
        replaced.
    full : bool
        Whether the experiments have the paper's number of repetitions, and not a fifth of it.
    pdf : bool
        Whether to write a PDF file beside each PNG file.
    seed : int
        The seed of the experiments.
    progress : bool
        Whether to show a progress bar.

    Returns
    -------
    list of pathlib.Path
        The files that were written.

    Raises
    ------
    InputError
        If `folder` is a file, or the seed is negative.
    MaxconError
        If matplotlib is not installed.

    Examples
    --------
    >>> draw_all("pictures")[0].name  # doctest: +SKIP
    '01-overview.png'
    """
    require()
    to_draw = drawings(full, to_count(seed, "seed", 0))
    target = Path(folder)
    if target.exists() and not target.is_dir():
        raise InputError(f"{target} is not a folder")
    target.mkdir(parents=True, exist_ok=True)

    suffixes = ("png", "pdf") if pdf else ("png",)
    written = []
    with tqdm(to_draw.items(), unit="figure", disable=not progress) as bar:
        for name, draw in bar:
            bar.set_postfix_str(name)
            figure = draw()
            for suffix in suffixes:
                path = target / f"{name}.{suffix}"
                save(figure, path)
                written.append(path)
    return written
