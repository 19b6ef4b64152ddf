"""The rolling ball: an erosion by the upper half of a sphere."""

import functools
import math
from concurrent.futures import Executor

import numpy as np

from ..aliases import Number, NumberArray
from ..arrays import ArrayResult
from ..arrays.layout import Layout
from ..arrays.solver import convolve_arrays, refuse_too_large
from ..convolution import Options
from ..errors import InputError
from ..exact import Array, brief, to_rational
from ..exact.arrays import as_array
from ..machine import within_memory

MAX_RADIUS = 10**150  # its square is still a double


@within_memory()
def rolling_ball(
    image: NumberArray,
    *,
    radius: Number = 100,
    check: bool | None = None,
    memory_limit: int | None = None,
    executor: Executor | None = None,
    progress: bool | None = None,
) -> ArrayResult:
    """Return the background under an image exactly, with a certificate.

    Output p is the height of the top of a ball centred under pixel p and raised until it touches
    the image. The ball's heights are the doubles that `skimage.restoration.rolling_ball` uses, so
    ``numpy.asarray(result, float)`` equals its result for a float64 image.

    Parameters
    ----------
    image : NumberArray
        Any number of axes, and any entries that `maxcon` takes. An entry of +inf is no entry.
    radius : Number
        The radius, in pixels and in the units of the entries alike. It is rounded to a double.
    check : bool, optional
        Whether an independent checker must accept the result before it is returned. By default it
        must, unless only the plain checker applies and would be slow.
    memory_limit : int, optional
        Bytes of working memory. By default the limit follows the free memory.
    executor : concurrent.futures.Executor, optional
        Runs independent parts of the work.
    progress : bool, optional
        Whether to show a bar. By default long work shows one on a terminal.

    Returns
    -------
    ArrayResult
        It has the shape of the image. Each witness is a pixel that the ball touches.

    Raises
    ------
    InputError
        If the image is ragged or empty or holds NaN or -inf, or the radius is not from 0 to 1e150.
    LimitError
        If an array exceeds a stated limit, or the work does not fit in memory.
    InternalError
        If the checker rejects the result. That is a bug in this package.

    Examples
    --------
    >>> import numpy as np
    >>> np.asarray(rolling_ball([3, 3, 50, 3, 3], radius=1), float).tolist()
    [3.0, 3.0, 4.0, 3.0, 3.0]
    """
    options = Options.checked(memory_limit, executor, progress, check)
    pixels = as_array(image, "image", math.inf)
    exact_radius = to_rational(radius, "radius")
    if not 0 <= exact_radius <= MAX_RADIUS:
        raise InputError(f"radius must be from 0 to 1e150, not {brief(exact_radius)}")

    # The ball reaches this many pixels from its centre on each axis. No pixel is further from
    # another than the image is long, so the rest of the ball is not made.
    reaches = [min(math.ceil(exact_radius), length - 1) for length in pixels.shape]
    ball_shape = tuple(2 * reach + 1 for reach in reaches)
    layout = Layout.of_filter(pixels.shape, ball_shape, centre=reaches, border="none")
    refuse_too_large(layout, options)
    drops = _drops(float(exact_radius), reaches)
    ball = as_array(drops, "the ball", math.inf)
    return convolve_arrays(pixels, ball, layout, options, minimum=True)


def _drops(radius: float, reaches: list[int]) -> Array:
    """Return how far the ball's surface lies below its top at each offset, and +inf beside it.

    These operations and their order fix the roundings, which must be scikit-image's.
    """
    squares = [np.arange(-reach, reach + 1, dtype=np.float64) ** 2 for reach in reaches]
    squared_distances = functools.reduce(np.add.outer, squares)
    heights = np.sqrt(np.maximum(radius**2 - squared_distances, 0))
    top = heights[tuple(reaches)]
    drops = top - heights
    drops[np.sqrt(squared_distances) > radius] = np.inf
    return drops
