"""`maxcon_nd` and `mincon_nd` against nested loops and SciPy."""

import json
import math
import pickle
from concurrent.futures import ThreadPoolExecutor
from fractions import Fraction
from random import Random

import mpmath
import numpy as np
import pytest
from scipy import signal

import verified_maxcon as vm
from tests.arrays import loops
from tests.arrays.proofs import assert_plainly_proved
from verified_maxcon.arrays import separate_rows

MODES = ("full", "same", "valid", "wrap")
LONGEST = {1: 12, 2: 5, 3: 3, 4: 3}


def random_shapes(rng, axes, mode):
    a, b = ([rng.randint(1, LONGEST[axes]) for _ in range(axes)] for _ in "ab")
    if mode == "wrap":
        return a, a
    if mode == "valid":
        return rng.sample([list(map(max, a, b)), list(map(min, a, b))], 2)
    return a, b


@pytest.mark.parametrize("mode", MODES)
@pytest.mark.parametrize("axes", [1, 2, 3, 4])
def test_agrees_with_nested_loops_and_is_proved(axes, mode):
    rng = Random(f"{axes} {mode}")
    for _ in range(15):
        minimum = rng.random() < 0.5
        absent = math.inf if minimum else -math.inf
        a_shape, b_shape = random_shapes(rng, axes, mode)
        a = loops.random_array(rng, a_shape, rng.choice(loops.KINDS), absent)
        b = loops.random_array(rng, b_shape, rng.choice(loops.KINDS), absent)
        result = (vm.mincon_nd if minimum else vm.maxcon_nd)(a, b, mode)
        expected = loops.convolution(a, b, mode, minimum)
        assert result.shape == expected.shape
        assert result.values == expected.tolist()
        assert_witnesses_attain(result, loops.exact(a), loops.exact(b), mode, expected)
        assert result.checked
        assert_plainly_proved(result)


@pytest.mark.parametrize("mode", MODES)
@pytest.mark.parametrize("overhead", [0, 10])
def test_rows_that_are_solved_separately(mode, overhead, monkeypatch):
    monkeypatch.setattr(separate_rows, "ROW_COST", overhead)
    monkeypatch.setattr(separate_rows, "ENTRY_COST", 0)
    monkeypatch.setattr(separate_rows, "LEAST_GAIN", 0)
    test_agrees_with_nested_loops_and_is_proved(2 + overhead // 10, mode)


def assert_witnesses_attain(result, a, b, mode, expected):
    cut = (np.add(a.shape, b.shape) - 1 - expected.shape) // 2
    for output, value in np.ndenumerate(expected):
        witness = result.witnesses
        for coordinate in output:
            witness = witness[coordinate]
        if isinstance(value, float):
            assert witness is None
            continue
        partner = np.subtract(output, witness)
        partner = partner % b.shape if mode == "wrap" else partner + cut
        assert min(*witness, *partner) >= 0
        assert a[witness] + b[tuple(partner)] == value


@pytest.mark.parametrize("mode", ["full", "same", "valid"])
def test_modes_keep_the_outputs_that_scipy_signal_keeps(mode):
    # With under 64 terms, the leading digit in base 64 of a product of powers is at the maximum.
    rng = Random(mode)
    for _ in range(40):
        a_shape, b_shape = random_shapes(rng, 2, mode)
        generator = np.random.default_rng(rng.getrandbits(32))
        a, b = generator.integers(0, 5, a_shape), generator.integers(0, 5, b_shape)
        product = signal.convolve(64**a, 64**b, mode, method="direct")
        expected = [[(int(entry).bit_length() - 1) // 6 for entry in row] for row in product]
        assert vm.maxcon_nd(a, b, mode).values == expected


def shifted_maxima(a, b):
    c = np.full(np.add(a.shape, b.shape) - 1, -np.inf)
    for (row, column), height in np.ndenumerate(b):
        window = c[row : row + a.shape[0], column : column + a.shape[1]]
        np.maximum(window, a + height, out=window)
    return c


@pytest.mark.parametrize("kind", ["noise", "binary", "bowl", "doubles", "stripes"])
def test_arrays_large_enough_for_the_other_rules(kind):
    generator = np.random.default_rng(5)
    rows, columns = np.indices((90, 80))
    a, b = {
        "noise": lambda: generator.integers(0, 10**6, (2, 90, 80)),
        "binary": lambda: generator.integers(0, 2, (2, 90, 80)),
        "bowl": lambda: (-((rows - 40) ** 2) - columns**2, -3 * rows**2 - (columns - 9) ** 2),
        "doubles": lambda: generator.normal(size=(2, 90, 80)),
        "stripes": lambda: (columns % 7 * 100 + rows, columns % 7 * 50),
    }[kind]()
    full = shifted_maxima(a, b[:60, :70])
    for mode, expected in [("full", full), ("same", full[29:119, 34:114])]:
        result = vm.maxcon_nd(a, b[:60, :70], mode)
        assert np.array_equal(np.asarray(result, float), expected)


def test_a_kernel_of_one_row_convolves_each_row():
    rows = np.random.default_rng(1).integers(-99, 99, (6, 9))
    kernel = [4, -1, 7]
    expected = [loops.convolution(row, kernel).tolist() for row in rows]
    assert vm.maxcon_nd(rows, [kernel]).values == expected


def test_padding_is_not_out_of_proportion():
    # Whole rows of this kernel's length would take 10**10 entries, and one entry of it counts.
    column = np.arange(100_000).reshape(-1, 1)
    row = np.arange(100_001).reshape(1, -1)
    result = vm.maxcon_nd(column, row, "same", memory_limit=10**8)
    assert np.array_equal(result, column + 50_000)


def test_few_valid_outputs_of_large_arrays():
    generator = np.random.default_rng(2)
    a = generator.integers(0, 10**6, (5, 151, 152))
    b = generator.integers(0, 10**6, (2, 150, 150))
    result = vm.maxcon_nd(a, b, "valid")
    windows = np.lib.stride_tricks.sliding_window_view(a, b.shape)
    assert np.array_equal(result, (windows + np.flip(b)).max(axis=(3, 4, 5)))
    # The outputs from the first to the last number 69,011, but only those near the 24 of c count.
    (proof,) = json.loads(result.certificate.to_json())["proofs"]
    enumerated = [range(*step["outputs"]) for step in proof["steps"] if step["rule"] != "bound"]
    assert sum(map(len, enumerated)) < 1000


@pytest.mark.parametrize(
    ("a", "expected"),
    [
        (np.array([[250, 255]], np.uint8), [[260, 265]]),
        (np.array([[2**64 - 1]], np.uint64), [[2**64 + 9]]),
        (np.array([[True, False]]), [[11, 10]]),
        (np.array([[0.5]], np.float16), [[Fraction(21, 2)]]),
        (np.array([[1, 2], [3, 4]], ">i2").T, [[11, 13], [12, 14]]),
        ([[2**60 + 1, 0.5]], [[2**60 + 11, Fraction(21, 2)]]),
        ([np.array([2**60 + 1]), np.array([0.5])], [[2**60 + 11], [Fraction(21, 2)]]),
        ((("0.1", "-inf"),), [[Fraction(101, 10), -math.inf]]),
        ([range(2), iter([5, 6])], [[10, 11], [15, 16]]),
        (mpmath.matrix([[1, 2], [3, 4]]), [[11, 12], [13, 14]]),
        (np.ma.array([[1, 2]]), [[11, 12]]),
    ],
)
def test_every_kind_of_array_is_read_exactly(a, expected):
    assert vm.maxcon_nd(a, [[10]]).values == expected


def test_a_result_is_an_array_and_a_value():
    a = np.array([[1, 2], [3, 4]])
    result = vm.maxcon_nd(a, [[0, 10]])
    a[0, 0] = 99
    assert np.asarray(result).tolist() == list(result) == [[1, 11, 12], [3, 13, 14]]
    assert np.asarray(result).dtype == np.int64
    assert (len(result), result[1], result[1, -1], result[:, 0]) == (2, [3, 13, 14], 14, [1, 3])
    assert vm.maxcon_nd(result, [[1]]).values == [[2, 12, 13], [4, 14, 15]]
    assert pickle.loads(pickle.dumps(result)) == result == vm.maxcon_nd([[1, 2], [3, 4]], [[0, 10]])
    assert vm.maxcon_nd([[1, 2]], [[0]]) != vm.maxcon_nd([[1], [2]], [[0]])
    assert "shape (2, 3)" in repr(result)
    with pytest.raises(vm.InputError, match=r"shape \(2, 3\)"):
        vm.maxcon(result, [0])


def test_the_keywords_for_work_apply(capsys):
    a = np.random.default_rng(3).integers(0, 999, (30, 30))
    with ThreadPoolExecutor(2) as pool:
        result = vm.maxcon_nd(a, a[:5, :5], executor=pool, progress=True, check=False)
    assert np.array_equal(result, shifted_maxima(a, a[:5, :5]))
    assert not result.checked
    assert "maxcon" in capsys.readouterr().err


@pytest.mark.parametrize(
    ("a", "b", "mode", "message"),
    [
        ([[1, 2], [3]], [[0]], "full", r"a is ragged: a\[1\] has length 1, but a\[0\] has 2"),
        ([[0]], [[[1], [2]], [[3], 4]], "full", r"b\[1, 1\] is not a list, but b\[0, 0\] is"),
        ([[1, [2]]], [[0]], "full", r"a\[0, 1\] is a list, but a\[0, 0\] is not"),
        ([[1]], [1], "full", r"same number of axes, but a has shape \(1, 1\) and b has shape \(1,"),
        ([[], []], [[1]], "full", "axis 1 of a is empty"),
        ([[1]], np.zeros((0, 3)), "full", "axis 0 of b is empty"),
        (5, [1], "full", "a must be an array or nested lists, not int"),
        (np.array(5), [1], "full", "a must be an array"),
        (np.array([[1, 2], [np.nan, 4]]), [[0]], "full", r"a\[1, 0\]: .*NaN"),
        ([[0]], [[1, 2], [3, "x"]], "full", r"b\[1, 1\]"),
        ([[0, math.inf]], [[0]], "full", r"a\[0, 1\]: \+inf is not allowed"),
        (np.ma.masked_equal([[1, 2], [3, 4]], 3), [[0]], "full", r"a\[1, 0\] is masked"),
        ([[0, 0], np.ma.masked_equal([3, 4], 4)], [[0]], "full", r"a\[1, 1\] is masked"),
        ([[1, 2]], [[1], [2]], "valid", "mode 'valid' needs one array"),
        ([[1, 2]], [[1]], "wrap", "mode 'wrap' needs equal shapes"),
        ([[1]], [[1]], "reflect", "mode must be"),
    ],
)
def test_bad_input_is_named(a, b, mode, message):
    with pytest.raises(vm.InputError, match=message):
        vm.maxcon_nd(a, b, mode)


def test_too_much_is_refused_before_it_is_made():
    with pytest.raises(vm.LimitError, match=r"the output has shape \(100000, 100000\)"):
        vm.maxcon_nd(np.zeros((100_000, 1)), np.zeros((1, 100_000)))
    with pytest.raises(vm.LimitError, match=r"shape \(5000, 5000\) needs .* memory_limit"):
        vm.maxcon_nd(np.zeros((5000, 1)), np.zeros((1, 5000)), memory_limit=10**8)
    with pytest.raises(vm.LimitError, match="a has shape"):
        vm.maxcon_nd([[0] * 100_000] * 100_000, [[0]])
    endless = []
    endless.append(endless)
    with pytest.raises(vm.LimitError, match="64 axes"):
        vm.maxcon_nd(endless, [0])
