"""Grey dilation and erosion against SciPy and against nested loops."""

import math
from fractions import Fraction
from random import Random

import numpy as np
import pytest
from scipy import ndimage

import verified_maxcon as vm
from tests.arrays import loops
from tests.arrays.proofs import assert_plainly_proved
from verified_maxcon.morphology import grey_dilation, grey_erosion

MODES = ("reflect", "constant", "nearest", "mirror", "wrap")
PEERS = {grey_dilation: ndimage.grey_dilation, grey_erosion: ndimage.grey_erosion}


def random_kernel(rng, shape):
    """Return SciPy's keywords for one of the four ways to give a kernel, and an origin."""
    generator = np.random.default_rng(rng.getrandbits(32))
    footprint = generator.random(shape) < 0.6
    footprint.flat[rng.randrange(footprint.size)] = True
    structure = generator.integers(-20, 20, shape)
    keywords = rng.choice(
        [
            {"size": shape},
            {"footprint": footprint * 3},
            {"structure": structure},
            {"footprint": footprint, "structure": structure},
        ]
    )
    origin = [rng.randrange(length) - length // 2 for length in shape]
    return keywords | {"origin": rng.choice([0, origin])}


@pytest.mark.parametrize("mode", MODES)
@pytest.mark.parametrize("function", PEERS)
def test_agrees_with_scipy(function, mode):
    rng = Random(mode)
    for _ in range(60):
        axes = rng.randint(1, 4)
        image_shape = [rng.randint(1, 8 - axes) for _ in range(axes)]
        # Longer kernels meet SciPy's fault in mode "reflect"; the loops below cover them.
        most = [min(11 - 2 * axes, 4 * n if mode == "reflect" else 9) for n in image_shape]
        keywords = random_kernel(rng, tuple(rng.randint(1, length) for length in most))
        keywords |= {"mode": mode, "cval": rng.choice([0, -7, 40.5])}
        image = np.random.default_rng(rng.getrandbits(32)).integers(-50, 50, image_shape) / 4
        result = function(image, **keywords)
        assert np.array_equal(np.asarray(result, float), PEERS[function](image, **keywords))
        assert result.checked


@pytest.mark.parametrize("mode", MODES)
@pytest.mark.parametrize("erosion", [False, True])
def test_agrees_with_loops_on_every_entry_type_and_long_kernels(erosion, mode):
    rng = Random(f"{erosion} {mode}")
    absent = math.inf if erosion else -math.inf
    for _ in range(20):
        axes = rng.randint(1, 2)
        image_shape = [rng.randint(1, 3) for _ in range(axes)]
        shape = [rng.randint(1, 20 // axes**2) for _ in range(axes)]
        image = loops.random_array(rng, image_shape, rng.choice(loops.KINDS), absent)
        keywords = {
            "structure": loops.random_array(rng, shape, rng.choice(loops.KINDS), -math.inf),
            "origin": [rng.randrange(length) - length // 2 for length in shape],
            "mode": mode,
            "cval": rng.choice([0, 0.1, Fraction(1, 3), 10**400, absent]),
        }
        result = (grey_erosion if erosion else grey_dilation)(image, **keywords)
        assert result.values == loops.morphology(image, **keywords, erosion=erosion).tolist()
        assert_plainly_proved(result)


def test_nothing_wraps_or_passes_through_a_double():
    assert grey_dilation(np.array([250], np.uint8), structure=[10]).values == [260]
    assert grey_erosion(np.array([5], np.uint8), structure=np.array([10], np.uint8)).values == [-5]
    assert grey_dilation(np.array([2**53 + 1, 0]), size=3).values == [2**53 + 1] * 2
    assert grey_dilation(np.array([True, False, False]), size=3).values == [1, 1, 0]


def test_witnesses_are_pixels_of_the_input():
    assert grey_dilation([1, 9, 3], structure=[0, -99, -99], mode="wrap").witnesses == [
        (1,),
        (2,),
        (0,),
    ]
    from_the_border = grey_dilation([[1, 9, 3]], size=(1, 3), mode="constant", cval=10)
    assert from_the_border.values == [[10, 9, 10]]
    assert from_the_border.witnesses == [[None, (0, 1), None]]


def test_scipys_other_spellings():
    image = np.arange(12).reshape(3, 4) % 5
    for mode in ("grid-mirror", "grid-constant", "grid-wrap"):
        expected = ndimage.grey_erosion(image, size=3, mode=mode)
        assert np.array_equal(grey_erosion(image, np.int64(3), mode=mode), expected)
    expected = ndimage.grey_dilation(image, (3, 3), structure=np.eye(3))
    assert np.array_equal(grey_dilation(image, (3, 3), structure=np.eye(3)), expected)
    with pytest.warns(UserWarning, match="size is ignored") as caught:
        assert np.array_equal(grey_dilation(image, 3, [[1]]), image)
    assert caught[0].filename == __file__


@pytest.mark.parametrize(
    ("keywords", "message"),
    [
        ({}, "give a size, a footprint or a structure"),
        ({"size": 0}, "size must be at least 1"),
        ({"size": 2.5}, "size must be an integer"),
        ({"size": (3,)}, r"size is \(3,\), but the number of axes of input is 2"),
        ({"footprint": [[0, 0]]}, "footprint is empty"),
        ({"footprint": [[]]}, "axis 1 of footprint is empty"),
        ({"footprint": [1, 1]}, r"footprint has shape \(2,\)"),
        ({"footprint": [[1, math.nan]]}, r"footprint\[0, 1\]"),
        ({"footprint": [[0, -math.inf]]}, "heights belong in structure"),
        ({"structure": [[1], [math.nan]]}, r"structure\[1, 0\]"),
        ({"structure": [[1], [2, 3]]}, "structure is ragged"),
        ({"footprint": [[1]], "structure": [[1, 2]]}, "they must be equal"),
        ({"size": (3, 4), "origin": (0, 2)}, "origin 2 .* axis 1, .* from -2 to 1"),
        ({"size": 3, "origin": -2}, "origin -2 .* axis 0"),
        ({"size": 3, "origin": 0.5}, "origin must be an integer"),
        ({"size": 3, "mode": "same"}, "mode must be one of"),
        ({"size": 3, "mode": ["wrap", "mirror"]}, "the same for every axis"),
        ({"size": 3, "mode": "constant", "cval": math.nan}, "cval"),
    ],
)
@pytest.mark.parametrize("function", PEERS)
def test_bad_arguments_are_named(function, keywords, message):
    with pytest.raises(vm.InputError, match=message):
        function([[1, 2], [3, 4]], **keywords)


def test_the_wrong_infinity_and_a_huge_kernel_are_refused():
    with pytest.raises(vm.InputError, match=r"cval cannot be \+inf"):
        grey_dilation([1], 3, mode="constant", cval=math.inf)
    with pytest.raises(vm.InputError, match=r"input\[0, 1\]: -inf"):
        grey_erosion([[1, -math.inf]], 3)
    with pytest.raises(vm.LimitError, match="a kernel of this size"):
        grey_dilation([[1]], 10**6)


def test_a_border_that_makes_too_many_entries_is_refused():
    # Each array is small, but the input with its border has 30,000 x 30,000 entries.
    with pytest.raises(vm.LimitError, match="with their borders"):
        grey_dilation(np.zeros((30_000, 1)), size=(1, 30_000))
