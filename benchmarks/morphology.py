"""Time convolutions of arrays beside SciPy and scikit-image: `python -m benchmarks.morphology`.

Our results are checked and read as arrays, and each is compared with the peer's.
"""

import argparse
import time

import numpy as np
from scipy import ndimage
from skimage import data, restoration

import verified_maxcon as vm

from .tables import print_table

REPEAT_UNDER = 4.0  # seconds: a shorter run is made three times, and the best is kept


def dilation(shape, **kernel):
    image = np.random.default_rng(0).integers(0, 256, shape)
    return (
        lambda: np.asarray(vm.morphology.grey_dilation(image, **kernel, check=True)),
        lambda: ndimage.grey_dilation(image, **kernel),
    )


def heights(*shape):
    return np.random.default_rng(1).integers(0, 100, shape)


def disc(radius):
    rows, columns = np.ogrid[-radius : radius + 1, -radius : radius + 1]
    return rows**2 + columns**2 <= radius**2


def ball(image, radius):
    image = image.astype(float)
    return (
        lambda: np.asarray(vm.morphology.rolling_ball(image, radius=radius, check=True), float),
        lambda: restoration.rolling_ball(image, radius=radius),
    )


def noise(side):
    """Return a full convolution of two squares, and one of two vectors with as many outputs."""
    generator = np.random.default_rng(2)
    squares = generator.integers(0, 10**9, (2, side, side))
    vectors = generator.integers(0, 10**9, (2, ((2 * side - 1) ** 2 + 1) // 2))
    return (
        lambda: np.asarray(vm.maxcon_nd(*squares, check=True)),
        lambda: np.asarray(vm.maxcon(*vectors, check=True)),
    )


IMAGE = (1024, 1024)
VOLUME = (128, 128, 128)

# Each name has a description, the peer, and a function that makes our run and the peer's.
WORK = {
    "heights31": (
        "1024², 31 × 31 heights",
        "SciPy",
        lambda: dilation(IMAGE, structure=heights(31, 31)),
    ),
    "heights7": ("1024², 7 × 7 heights", "SciPy", lambda: dilation(IMAGE, structure=heights(7, 7))),
    "disc15": (
        "1024², flat disc of radius 15",
        "SciPy",
        lambda: dilation(IMAGE, footprint=disc(15)),
    ),
    "flat3": ("1024², flat 3 × 3", "SciPy", lambda: dilation(IMAGE, size=3)),
    "flat31": ("1024², flat 31 × 31", "SciPy", lambda: dilation(IMAGE, size=31)),
    "volume9": (
        "128³, 9 × 9 × 9 heights",
        "SciPy",
        lambda: dilation(VOLUME, structure=heights(9, 9, 9)),
    ),
    "volume3": ("128³, flat 3 × 3 × 3", "SciPy", lambda: dilation(VOLUME, size=3)),
    "ball100": ("512² photograph, radius 100", "scikit-image", lambda: ball(data.camera(), 100)),
    "grass100": ("512² of grass, radius 100", "scikit-image", lambda: ball(data.grass(), 100)),
    "ball10": ("512² photograph, radius 10", "scikit-image", lambda: ball(data.camera(), 10)),
    "noise": ("Two 512² of noise, in full", "our vectors", lambda: noise(512)),
}


def best_of_three(run, clock):
    times = []
    while len(times) < 3 and sum(times) < REPEAT_UNDER:
        start = clock()
        result = run()
        times.append(clock() - start)
    return min(times), result


def row(name, clock):
    description, peer, make = WORK[name]
    ours, theirs = make()
    our_seconds, result = best_of_three(ours, clock)
    their_seconds, expected = best_of_three(theirs, clock)
    if peer != "our vectors" and not np.array_equal(result, expected):
        raise SystemExit(f"{name}: the result differs from {peer}'s")
    return description, our_seconds, peer, their_seconds, their_seconds / our_seconds


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("names", nargs="*", help=f"some of {', '.join(WORK)} (default: all)")
    parser.add_argument("--cpu", action="store_true", help="count CPU time instead of wall time")
    options = parser.parse_args()
    if unknown := set(options.names) - set(WORK):
        parser.error(f"no such work: {', '.join(sorted(unknown))}")
    clock = time.process_time if options.cpu else time.perf_counter
    header = "Work", "Seconds", "Peer", "Its seconds", "Times faster"
    print_table(header, (row(name, clock) for name in options.names or WORK))


if __name__ == "__main__":
    main()
