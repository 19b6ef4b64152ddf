"""Each test provokes a message that names a remedy, and then follows the remedy."""

import math
import re

import pytest

import verified_maxcon as vm
from verified_maxcon.morphology import grey_dilation, grey_erosion, rolling_ball

each_filter = pytest.mark.parametrize("function", [grey_dilation, grey_erosion])


def refusal(function, *arguments, **keywords):
    with pytest.raises(vm.InputError) as caught:
        function(*arguments, **keywords)
    return str(caught.value)


@pytest.mark.parametrize(
    ("function", "refused", "expected"),
    [(grey_dilation, math.inf, [5, 5]), (grey_erosion, -math.inf, [-5, -5])],
)
def test_the_named_cval_leaves_out_what_lies_past_the_edge(function, refused, expected):
    message = refusal(function, [-5, 5], size=3, mode="constant", cval=refused)
    cval = float(re.search(r"; (\S+) leaves out", message)[1])
    assert function([-5, 5], size=3, mode="constant", cval=cval).values == expected


@each_filter
def test_heights_are_accepted_as_a_structure(function):
    heights = [-math.inf, 0, -math.inf]
    assert "heights belong in structure" in refusal(function, [1, 2], footprint=heights)
    assert function([1, 2], structure=heights).values == [1, 2]


@each_filter
def test_any_one_way_of_giving_a_kernel_is_enough(function):
    assert "give a size, a footprint or a structure" in refusal(function, [1, 2])
    assert "at least one entry that is not 0" in refusal(function, [1, 2], footprint=[0])
    for kernel in {"size": 1}, {"footprint": [-3]}, {"structure": [0]}:
        assert function([1, 2], **kernel).values == [1, 2]


@each_filter
@pytest.mark.parametrize("size", [1, 2, 3, 4])
def test_both_ends_of_the_stated_origins_are_accepted(function, size):
    message = refusal(function, [7], size=size, origin=9)
    for origin in re.search(r"from (\S+) to (\S+)", message).groups():
        assert function([7], size=size, origin=int(origin)).values == [7]


def test_each_listed_mode_is_accepted():
    message = refusal(grey_dilation, [7], size=3, mode=None)
    modes = re.findall(r"'(\w+)'", message)
    assert [grey_dilation([7], size=3, mode=mode).values for mode in modes] == [[7]] * 5


def test_both_ends_of_the_stated_radii_are_accepted():
    message = refusal(rolling_ball, [7], radius=-1)
    for radius in re.search(r"from (\S+) to (\S+),", message).groups():
        assert rolling_ball([7], radius=radius).values == [7]
        assert rolling_ball([7], radius=float(radius)).values == [7]
