"""The Newton polygon of y - F(t) and its normal fan, which depend only on min v and max v."""

from typing import Any

from ..machine import within_memory
from .laurent import integer_entries


def _extremes(v: Any) -> tuple[int, int]:
    entries = integer_entries(v)
    return int(entries.min()), int(entries.max())


@within_memory()
def newton_polygon(v: Any) -> list[tuple[int, int]]:
    """Return the vertices, anticlockwise from (min v, 0).

    A constant vector gives the ends of a segment.

    >>> newton_polygon([3, -1, 2]), newton_polygon([2, 2])
    ([(-1, 0), (3, 0), (0, 1)], [(2, 0), (0, 1)])
    """
    least, greatest = _extremes(v)
    return [(least, 0), *([(greatest, 0)] if greatest > least else []), (0, 1)]


@within_memory()
def tropical_rays(v: Any) -> list[tuple[int, int]]:
    """Return each edge's primitive outer normal. Edge i starts at `newton_polygon`'s vertex i.

    >>> tropical_rays([3, -1, 2]), tropical_rays([2, 2])
    ([(0, -1), (1, 3), (-1, 1)], [(1, 2), (-1, -2)])
    """
    least, greatest = _extremes(v)
    return [*([(0, -1)] if greatest > least else []), (1, greatest), (-1, -least)]
