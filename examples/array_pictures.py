"""Draw the pictures of docs/arrays.md from generated images."""

import math
from pathlib import Path

import numpy as np
from matplotlib.figure import Figure

import verified_maxcon as vm

IMAGES = Path(__file__).parents[1] / "docs" / "images"
SIDE = 256


def spots_under_uneven_light() -> np.ndarray:
    """Return an image of 60 small bright spots on one broad glow, with a little noise."""
    generator = np.random.default_rng(0)
    rows, columns = np.indices((SIDE, SIDE))
    image = 40 + 110 * np.exp(-((rows - 70) ** 2 + (columns - 180) ** 2) / 20_000)
    for row, column in generator.integers(8, SIDE - 8, (60, 2)):
        image += 70 * np.exp(-((rows - row) ** 2 + (columns - column) ** 2) / 14)
    return (image + generator.normal(0, 1, image.shape)).round()


def squared_distances(marked: np.ndarray) -> np.ndarray:
    """Return the squared distance from each pixel to the nearest marked one."""
    height, width = marked.shape
    down = np.arange(1 - height, height).reshape(-1, 1) ** 2
    across = np.arange(1 - width, width).reshape(1, -1) ** 2
    # A squared distance is a sum over the two axes, so each axis can be minimised in turn.
    within_rows = vm.mincon_nd(np.where(marked, 0, math.inf), across, "same")
    return np.asarray(vm.mincon_nd(within_rows, down, "same"))


def draw(name: str, panels: dict[str, np.ndarray], colours: str) -> None:
    """Save some images side by side, each under its title."""
    figure = Figure(figsize=(3.4 * len(panels), 3), layout="constrained")
    for axes, (title, image) in zip(figure.subplots(1, len(panels)), panels.items(), strict=True):
        figure.colorbar(axes.imshow(image, cmap=colours), shrink=0.85)
        axes.set(title=title, xticks=[], yticks=[])
    figure.savefig(IMAGES / name, dpi=80)


def draw_background() -> None:
    image = spots_under_uneven_light()
    background = np.asarray(vm.morphology.rolling_ball(image, radius=25), float)
    panels = {"Image": image, "Background": background, "Difference": image - background}
    draw("background.png", panels, "gray")


def draw_distances() -> None:
    rows, columns = np.indices((SIDE, SIDE))
    ring = np.abs(np.hypot(rows - 100, columns - 90) - 55) < 2
    bar = (np.abs(rows + columns - 380) < 3) & (np.abs(rows - columns) < 110)
    marked = ring | bar
    panels = {"Marked pixels": marked, "Squared distance": squared_distances(marked)}
    draw("distance.png", panels, "magma")


if __name__ == "__main__":
    draw_background()
    draw_distances()
