import math

import numpy as np
import pytest

from verified_maxcon import InputError, LimitError, tropical

from .vectors import EXAMPLE, random_vector


def test_example_4_2():
    assert tropical.newton_polygon(EXAMPLE) == [(0, 0), (4, 0), (0, 1)]
    assert tropical.tropical_rays(EXAMPLE) == [(0, -1), (1, 4), (-1, 0)]


@pytest.mark.parametrize("v", [*map(random_vector, range(20)), [0], [-3, -3], [10**40, -(10**30)]])
def test_each_ray_is_the_outer_normal_of_its_edge(v):
    polygon = tropical.newton_polygon(v)
    exponents = [(0, 1), *((x, 0) for x in v)]
    assert set(polygon) <= set(exponents)
    for i, (a, b) in enumerate(tropical.tropical_rays(v)):
        highest = max(a * x + b * y for x, y in exponents)
        ends = polygon[i], polygon[(i + 1) % len(polygon)]
        assert [a * x + b * y for x, y in ends] == [highest, highest]
        assert math.gcd(a, b) == 1


def test_a_constant_vector_gives_a_segment_and_a_line():
    assert tropical.newton_polygon([5, 5]) == [(5, 0), (0, 1)]
    assert tropical.tropical_rays([5, 5]) == [(1, 5), (-1, -5)]


def test_whole_numbers_of_any_type_and_missing_entries():
    assert tropical.newton_polygon([2.0, "3", -math.inf]) == [(2, 0), (3, 0), (0, 1)]
    assert tropical.newton_polygon(np.array([2.0, 3.0])) == [(2, 0), (3, 0), (0, 1)]


@pytest.mark.parametrize("name", ["newton_polygon", "tropical_rays", "tentacle_lines", "amoeba"])
@pytest.mark.parametrize(
    ("v", "message"),
    [
        ([1, 2.5], r"v\[1\] is 5/2"),
        ([-math.inf, "1/3"], "integers"),
        ([], "empty"),
        ([-math.inf], "no finite"),
    ],
)
def test_bad_vectors(name, v, message):
    with pytest.raises(InputError, match=message):
        getattr(tropical, name)(v)


@pytest.mark.parametrize(
    "function", [tropical.tentacle_lines, tropical.amoeba, lambda v: tropical.order(v, 0, 0)]
)
@pytest.mark.parametrize("v", [[0, 1, 1001], [0, 1, 10**14], [10**400]])
def test_limits(function, v):
    with pytest.raises(LimitError, match="limit"):
        function(v)
