"""Draw the pictures of docs/subsums.md, docs/tropical.md and the samples in docs/netcalc.md."""

from pathlib import Path

import numpy as np
from matplotlib.axes import Axes

import verified_maxcon as vm
from verified_maxcon import figures, netcalc

IMAGES = Path(__file__).parents[1] / "docs" / "images"


def save_for_a_screen(ax: Axes, name: str) -> None:
    """Save a small file. `figures.save` has the resolution for print."""
    ax.figure.savefig(IMAGES / name, dpi=120)


def draw_subsums() -> None:
    """Plot the wettest spell of each length, in two years of invented daily rain."""
    generator = np.random.default_rng(0)
    days = np.arange(730)
    chance_of_rain = 0.4 + 0.35 * np.cos(2 * np.pi * days / 365)
    is_wet = generator.random(len(days)) < chance_of_rain
    rain = is_wet * generator.exponential(7, len(days)).round()
    spells = vm.max_subsums(rain)
    save_for_a_screen(figures.plot_subsums(spells.values), "subsums.png")
    save_for_a_screen(figures.plot_subsums(spells.means, unit="days", mean=True), "means.png")


def draw_service() -> None:
    arrivals = netcalc.token_bucket(rate=1, burst=12, length=20)
    least_service = netcalc.rate_latency(rate=3, latency=4, length=20)
    greatest_service = netcalc.rate_latency(rate=5, latency=0, length=20)
    bounds = netcalc.output_bounds(arrivals, least_service, greatest_service)
    save_for_a_screen(figures.plot_service(arrivals, bounds.lower, bounds.upper), "service.png")


def draw_amoeba() -> None:
    ax = figures.plot_amoeba([0] * 8 + [1] * 5 + [2] * 40 + [3] * 5 + [4] * 40)
    ax.set_title("Example 4.2: $F(t) = 8 + 5t + 40t^2 + 5t^3 + 40t^4$")
    save_for_a_screen(ax, "amoeba.png")


if __name__ == "__main__":
    draw_subsums()
    draw_service()
    draw_amoeba()
