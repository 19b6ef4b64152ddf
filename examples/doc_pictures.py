"""Draw the pictures of docs/subsums.md and docs/netcalc.md."""

from pathlib import Path

import numpy as np

import verified_maxcon as vm
from verified_maxcon import figures, netcalc

IMAGES = Path(__file__).parents[1] / "docs" / "images"


def main() -> None:
    rng, days = np.random.default_rng(0), np.arange(730)
    wet = rng.random(len(days)) < 0.4 + 0.35 * np.cos(2 * np.pi * days / 365)
    rain = wet * rng.exponential(7, len(days)).round()
    spells = vm.max_subsums(rain)
    figures.save(figures.plot_subsums(spells.values), IMAGES / "subsums.png")
    figures.save(figures.plot_subsums(spells.means, unit="days", mean=True), IMAGES / "means.png")

    arrivals = netcalc.token_bucket(1, 12, 20)
    bounds = netcalc.output_bounds(
        arrivals, netcalc.rate_latency(3, 4, 20), netcalc.rate_latency(5, 0, 20)
    )
    figures.save(figures.plot_service(arrivals, bounds.lower, bounds.upper), IMAGES / "service.png")


if __name__ == "__main__":
    main()
