"""The Newton polygon of y - F(t) and its normal fan, which depend only on min v and max v."""

from ..aliases import Vector
from ..machine import within_memory
from .laurent import integer_entries


@within_memory()
def newton_polygon(v: Vector) -> list[tuple[int, int]]:
    """Return the Newton polygon of y - F(t): the convex hull of the exponents of (t, y).

    Parameters
    ----------
    v : Vector
        The exponents of F, which must be integers. An entry of -inf adds no term.

    Returns
    -------
    list of (int, int)
        The vertices, anticlockwise: (min v, 0), (max v, 0) and (0, 1). A constant vector gives only
        the two ends of a segment.

    Raises
    ------
    InputError
        If an entry is not an integer, or none is finite.

    Examples
    --------
    >>> newton_polygon([3, -1, 2])
    [(-1, 0), (3, 0), (0, 1)]
    >>> newton_polygon([2, 2])
    [(2, 0), (0, 1)]
    """
    least, greatest = _extremes(v)
    if least == greatest:
        return [(least, 0), (0, 1)]
    return [(least, 0), (greatest, 0), (0, 1)]


@within_memory()
def tropical_rays(v: Vector) -> list[tuple[int, int]]:
    """Return the rays of the tropical curve, which are the directions of the amoeba's tentacles.

    Parameters
    ----------
    v : Vector
        The exponents of F, which must be integers. An entry of -inf adds no term.

    Returns
    -------
    list of (int, int)
        The outer normal of each edge of `newton_polygon`, in lowest terms. Edge i starts at vertex
        i.

    Raises
    ------
    InputError
        If an entry is not an integer, or none is finite.

    Examples
    --------
    >>> tropical_rays([3, -1, 2])
    [(0, -1), (1, 3), (-1, 1)]
    >>> tropical_rays([2, 2])
    [(1, 2), (-1, -2)]
    """
    least, greatest = _extremes(v)
    if least == greatest:
        return [(1, greatest), (-1, -least)]
    return [(0, -1), (1, greatest), (-1, -least)]


def _extremes(v: Vector) -> tuple[int, int]:
    entries = integer_entries(v)
    return int(entries.min()), int(entries.max())
