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
from .canvas import PANEL, Axes, Figure, blank_figure, require, save
from .contour import plot_cauchy_contour, plot_cauchy_error
from .convergence import (
    plot_convergence,
    plot_magnitudes,
    plot_multiplicity,
    plot_pnorm,
    plot_second_gap,
)
from .geometry import plot_amoeba, plot_slopes, plot_tropical
from .heatmaps import plot_clusters, plot_race, plot_subsum_errors

Panel = Callable[..., Axes]
Drawing = Callable[[], Figure]

SIMPLE = [1, 2, 3, 4, 5, 6, 7]
REPEATED = [*SIMPLE, 7, 7, 7, 7]
EXAMPLE = np.repeat(np.arange(5), [8, 5, 40, 5, 40])  # Example 4.2
ARRIVALS = (
    0,
    1.6738,
    -0.7492,
    -0.08694,
    0.1085,
    -0.01101,
    -0.001579,
    0.0002085,
)  # section 6.2, on [0, 7]
SERVICES = {r"\beta(T) = T": 0, r"\gamma(T) = \max(T - 3, 0)": 3}  # with their latencies
QUICK = 5  # the default has this many times fewer repetitions than the paper


def _grid(panels: Sequence[Panel], titles: Sequence[str] = ()) -> Figure:
    columns = min(len(panels), 2)
    rows = math.ceil(len(panels) / columns)
    figure = blank_figure(PANEL if len(panels) == 1 else (5.6 * columns, PANEL[1] * rows))
    for index, panel in enumerate(panels):
        ax = panel(ax=figure.add_subplot(rows, columns, index + 1))
        if titles:
            ax.set_title(titles[index])
    return figure


def _both(plot: Panel, **options: Any) -> Figure:
    panels = [partial(plot, v, **options) for v in (SIMPLE, REPEATED)]
    return _grid(panels, [r"$v_1 = (1, \ldots, 7)$", r"$v_2 = (1, \ldots, 6, 7, 7, 7, 7, 7)$"])


def _pnorms() -> Figure:
    panels = [
        partial(plot_pnorm, [f"{x}/7" for x in v], delta="1/7", stop=30) for v in (SIMPLE, REPEATED)
    ]
    return _grid(panels, ["$v_1 / 7$", "$v_2 / 7$"])


def _tropical() -> Figure:
    figure = blank_figure((12, 4))
    plot_tropical(SIMPLE, ax=figure.subplots(1, 3))
    return figure


def _subsum_errors(seed: int) -> Figure:
    random = np.random.default_rng(seed)
    return _grid(
        [partial(plot_subsum_errors, random.random(n)) for n in (100, 1000)],
        ["$n = 100$", "$n = 1000$"],
    )


def _sampled(count: int, latency: int) -> tuple[Array, Array]:
    times = np.linspace(0, 7, count)
    return np.polynomial.polynomial.polyval(times, ARRIVALS), np.maximum(times - latency, 0)


def _service(count: int, ax: Axes) -> Axes:
    """Draw the bounds as the paper does, from D with no rounding. Its gamma gives the lower one."""
    estimates = []
    for latency in (3, 0):
        arrivals, service = _sampled(count, latency)
        least = [(arrivals[: k + 1] + service[k::-1]).min() for k in range(count)]
        estimates.append(least + experiments.service_errors(arrivals, service))
    return plot_service(arrivals, *estimates, step=7 / (count - 1), ax=ax)


def _service_errors(formula: str, latency: int) -> Figure:
    panels = [
        partial(plot_service_errors, *_sampled(n, latency), step=7 / (n - 1)) for n in (10, 100)
    ]
    return _grid(panels, [f"${formula}$, {n} samples" for n in (10, 100)])


def _races(
    experiment: Callable[..., experiments.Race], cases: Sequence[Any], **options: Any
) -> Figure:
    return _grid([partial(plot_race, experiment(case, **options)) for case in cases])


def _clusters(rules: Sequence[str], **options: Any) -> Figure:
    results = [experiments.clusters(rule, **options) for rule in rules]
    return _grid(
        [partial(plot_clusters, x, successes=flag) for x in results for flag in (False, True)]
    )


def drawings(full: bool, seed: int) -> dict[str, Drawing]:
    """Return how to draw each figure, by a file name that starts with its number in the paper."""
    races = {"repetitions": 100 if full else 100 // QUICK, "seed": seed}
    trials = {"repetitions": 500 if full else 500 // QUICK, "seed": seed}
    beta, gamma = SERVICES.items()
    return {
        "01-overview": lambda: _grid(
            [partial(plot_magnitudes, v) for v in (SIMPLE, [*REPEATED, 7])],
            [r"$(1, \ldots, 7)$", r"$(1, \ldots, 6, 7, 7, 7, 7, 7, 7)$"],
        ),
        "02-logsumexp": lambda: _both(plot_convergence, orders=(), stop=12),
        "03-logsumexp-and-ratio": lambda: _both(plot_convergence, stop=12),
        "04-pnorm": _pnorms,
        "05-difference": lambda: _both(plot_convergence, logsumexp=False, alphas=(2, 1.5), stop=12),
        "06-magnitudes-v1": lambda: _grid(
            [partial(plot_magnitudes, SIMPLE, alphas=(2, 1.5))], ["$v_1$"]
        ),
        "07-magnitudes-v2": lambda: _grid(
            [partial(plot_magnitudes, REPEATED, alphas=(2, 1.5))], ["$v_2$"]
        ),
        "08-multiplicity": lambda: _both(plot_multiplicity, stop=12),
        "09-higher-ratios": lambda: _both(
            plot_convergence, logsumexp=False, orders=(1, 2, 3), accelerated=True, stop=20
        ),
        "10-second-gap": lambda: _both(plot_second_gap),
        "11-polygon-amoeba-fan": _tropical,
        "12-tentacle-lines": lambda: _grid([partial(plot_amoeba, EXAMPLE)]),
        "13-slopes": lambda: _grid([partial(plot_slopes, EXAMPLE)]),
        "14-integers": lambda: _races(experiments.integers, (10, 50, 100, 500), **races),
        "15-uniform": lambda: _races(experiments.uniform, (math.e, 1, "1/n", "1/100"), **races),
        "16-clusters-ratio": lambda: _clusters(("ratio", "ratio-guarded"), **trials),
        "17-clusters-logsumexp": lambda: _clusters(("logsumexp", "logsumexp-all"), **trials),
        "18-subsum-errors": lambda: _subsum_errors(seed),
        "19-service-curves": lambda: _grid(
            [partial(_service, n) for n in (10, 100)], ["10 samples", "100 samples"]
        ),
        "20-service-errors-beta": lambda: _service_errors(*beta),
        "21-service-errors-gamma": lambda: _service_errors(*gamma),
        "cauchy-integral": lambda: _grid(
            [
                partial(plot, REPEATED, radius="1/2")
                for plot in (plot_cauchy_contour, plot_cauchy_error)
            ],
            ["the contour for $v_2$", "the trapezoid rule"],
        ),
    }


def draw_all(
    folder: FilePath,
    *,
    full: bool = False,
    pdf: bool = False,
    seed: int = 0,
    progress: bool = False,
) -> list[Path]:
    """Write a PNG file for every figure, and a PDF file too if `pdf`.

    `full` uses the paper's number of repetitions.
    """
    require()
    todo, target, written = drawings(full, to_count(seed, "seed", 0)), Path(folder), []
    if target.exists() and not target.is_dir():
        raise InputError(f"{target} is not a folder")
    target.mkdir(parents=True, exist_ok=True)
    with tqdm(todo.items(), unit="figure", disable=not progress) as bar:
        for name, draw in bar:
            bar.set_postfix_str(name)
            figure = draw()
            for suffix in ("png", "pdf") if pdf else ("png",):
                written.append(target / f"{name}.{suffix}")
                save(figure, written[-1])
    return written
