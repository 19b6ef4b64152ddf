"""The oracle for arrays: assertions, `audit` with modes and axes, and `audit_dilation`."""

import functools
import itertools

import numpy as np
import pytest
from scipy import ndimage

import verified_maxcon as vm
from tests.arrays import loops
from verified_maxcon.testing import (
    array_cases,
    assert_dilation,
    assert_erosion,
    assert_maxcon,
    assert_mincon,
    audit,
    audit_dilation,
)
from verified_maxcon.testing.domain import make_domain

A = np.random.default_rng(0).integers(0, 1000, (6, 7))
B = np.random.default_rng(1).integers(0, 1000, (3, 4))
FULL = loops.convolution(A, B)
PADDING = {"reflect": "symmetric", "mirror": "reflect", "nearest": "edge"}


def dilate(input, footprint=None, structure=None, mode="reflect", *, shift=0, outside=None):
    """A right dilation, unless even kernels are shifted or `outside` stands in for infinity."""
    shape = (structure if footprint is None else footprint).shape
    widths = [(m - 1 - m // 2, m // 2) if not shift else (m // 2, m - 1 - m // 2) for m in shape]
    padded = np.pad(input, widths, PADDING.get(mode, mode))
    windows = np.lib.stride_tricks.sliding_window_view(padded, shape)
    heights = np.zeros(shape, input.dtype) if structure is None else structure
    members = np.ones(shape, bool) if footprint is None else footprint
    if outside is not None:
        heights, members = np.where(members, heights, outside), np.ones(shape, bool)
    return (windows + np.flip(heights))[..., np.flip(members)].max(axis=-1)


def shifted(input, footprint, structure, mode):
    return dilate(input, footprint, structure, mode, shift=1)


def unmirrored(input, footprint, structure, mode):
    kernel = [None if array is None else np.flip(array) for array in (footprint, structure)]
    return dilate(input, *kernel, mode)


def footprint_as_heights(input, footprint, structure, mode):
    return dilate(input, footprint, footprint if structure is None else structure, mode)


def narrow(input, footprint, structure, mode):
    return dilate(input, footprint, structure, mode).astype(np.int16)


def finite_infinity(input, footprint, structure, mode):
    return dilate(input, footprint, structure, mode, outside=-10_000)


def numpy_reflect(input, footprint, structure, mode):
    return dilate(input, footprint, structure, "mirror" if mode == "reflect" else mode)


def trimmed(input, footprint, structure, mode):
    return dilate(input, footprint, structure, mode)[1:-1, 1:-1]


def in_place(input, footprint, structure, mode):
    input[...] = dilate(input, footprint, structure, mode)
    return input


@pytest.fixture
def short_series(monkeypatch):
    monkeypatch.setattr(array_cases, "_SMALL_STAGES", ((16, 9, 30), (8, 64, 10)))
    monkeypatch.setattr(array_cases, "_LARGE_STAGES", ())
    monkeypatch.setattr(array_cases, "landmarks", lambda grid: [grid.low, grid.high])


def run_pasted_test(report, function):
    names = {function.__name__: function}
    exec(report.test, names)
    names[f"test_{function.__name__}"]()


@pytest.mark.parametrize(
    ("function", "words", "most_entries"),
    [
        (shifted, "right, but shifted by", 3),
        (unmirrored, "right for the kernel mirrored", 2),
        (footprint_as_heights, "footprint taken as heights", 1),
        (narrow, "wrapped round in 16 bits", 1),
        (finite_infinity, "too high", 2),
        (numpy_reflect, "right for mode 'mirror'", 2),
        (trimmed, r"cropped to [1:8, 1:9]", 1),
        (in_place, "changed its input", 2),
    ],
)
def test_each_fault_is_found_shrunk_and_named(function, words, most_entries):
    report = audit_dilation(function)
    assert not report
    assert words in report.failure
    image, keywords = report.counterexample
    assert image.size <= most_entries
    if function is not in_place:
        expected = loops.morphology(image, **keywords).tolist()
        assert function(image, **keywords).tolist() != expected
    with pytest.raises(AssertionError):
        run_pasted_test(report, function)


def test_a_right_dilation_passes_and_the_report_says_on_what():
    report = audit_dilation(dilate)
    assert report
    assert report.cases > 500
    assert "reflect, constant, nearest, mirror, wrap" in str(report)


@pytest.mark.usefixtures("short_series")
def test_scipy_passes_only_where_doubles_are_exact():
    assert audit_dilation(ndimage.grey_erosion, True, ndim=3, values=(-99, 99), max_length=4)
    report = audit_dilation(ndimage.grey_dilation, ndim=1)
    assert "rounded to a double" in report.failure


@pytest.mark.usefixtures("short_series")
def test_floats_are_tried_at_every_scale_and_with_infinities():
    def clipped(input, footprint, structure, mode):
        return np.maximum(dilate(input, footprint, structure, mode), -1e30)

    assert not audit_dilation(clipped, dtype=np.float64, ndim=1)
    assert "-inf" in audit_dilation(clipped, values=(0, 9), infinities=True, ndim=1).failure


@pytest.mark.usefixtures("short_series")
def test_a_function_may_insist_on_both_arrays():
    def both(input, footprint, structure, mode):
        return dilate(input, footprint.copy(), structure.copy(), mode)

    report = audit_dilation(both, ndim=1, mode="wrap", values=(0, 3), max_length=3)
    assert report
    assert "given by both arrays." in str(report)


@pytest.mark.parametrize("flags", list(itertools.product([False, True], repeat=3)))
def test_cases_and_their_cuts_stay_in_the_domain(flags):
    even, long, equal = flags
    domain = make_domain(values=(0, 3), min_length=2, max_length=6, equal_lengths=equal)
    calls = array_cases.ArrayDomain(domain, 2, ("wrap",), True, ("both",), even, long)
    for case in itertools.chain(*array_cases.stages(calls, 0)):
        for n, m in zip(case.a_shape, case.b_shape, strict=True):
            assert 2 <= min(n, m) <= max(n, m) <= 6
            assert (even or m % 2) and (long or m <= n) and (not equal or m == n)


@pytest.mark.parametrize("mode", ["full", "same", "valid", "wrap"])
def test_assertions_take_arrays_and_name_the_position(mode):
    b = A[::-1] if mode == "wrap" else B
    c = loops.convolution(A, b, mode, minimum=True)
    assert_mincon(A, b.tolist(), c.astype(np.int32), mode=mode)
    c[2, 1] += 1
    with pytest.raises(AssertionError, match=r"1 of .* c\[2, 1\] is too high") as caught:
        assert_mincon(A, b, c, mode=mode)
    entries, values = str(caught.value).split(" = ")[1:]
    assert eval(entries, {"a": A, "b": b}) == eval(values) == c[2, 1] - 1


def test_vectors_in_mode_same_follow_numpy():
    assert_maxcon([0, 10], [1, 2, 3], [1, 11, 12], mode="same")
    with pytest.raises(AssertionError, match=r"c\[1\] is too low: 0, .* = a\[1\] \+ b\[1\]"):
        assert_maxcon([0, 10], [1, 2, 3], [11, 0], mode="valid")


@pytest.mark.parametrize(
    ("c", "mode", "words"),
    [
        (FULL[1:7, 2:9], "same", "shifted by (0, -1): output [k0, k1] stands at [k0, k1 - 1]"),
        (np.roll(FULL, (2, 1), (0, 1)), "full", "shifted by (2, 1)"),
        (FULL[::-1, ::-1], "full", "the result is mirrored"),
        (FULL[:, ::-1], "full", "mirrored along axis 1"),
        (FULL.T, "full", "transposed"),
        (loops.convolution(A, np.flip(B)), "full", "b mirrored, so it is a correlation"),
        (FULL[1:7, 1:8], "full", "cropped to [1:7, 1:8] of the full result, as in mode 'same'"),
        (FULL[2:6, 3:7], "same", "as in mode 'valid'"),
        (FULL[:-1], "full", "cropped to [0:7, 0:10]"),
        (FULL, "valid", "should be cropped to [2:6, 3:7]"),
        (FULL + 5, "full", "Every output is too high by 5"),
        (FULL.ravel(), "full", "has shape (80,), not (8, 10)"),
        ([[1, 2], [3]], "full", "not an array of numbers: c is ragged"),
    ],
)
def test_right_values_in_wrong_places_are_named(c, mode, words):
    with pytest.raises(AssertionError) as caught:
        assert_maxcon(A, B, c, mode=mode)
    assert words in str(caught.value)


def test_a_shift_is_seen_through_rounding_and_is_not_imagined():
    rounded = (FULL[1:7, 2:9] / 7).astype(np.float32)
    with pytest.raises(AssertionError, match="shifted"):
        assert_maxcon(A / 7, B / 7, rounded, mode="same", rtol=1e-6)
    stripes = np.indices((8, 8))[1] % 2
    damaged = stripes.copy()
    damaged[0, :2] = 7
    for a, c in [(stripes, damaged), (A, A * 2), ([[1, 2, 3, 4, 5]], [[2, 3, 4, 5, 6]])]:
        with pytest.raises(AssertionError) as caught:
            assert_maxcon(a, [[0]], c)
        assert "right" not in str(caught.value)


def test_morphology_names_the_entries_that_attain_an_output():
    with pytest.raises(AssertionError, match=r"is -8 = input\[1\] - structure\[2\] = 1 - 9"):
        assert_erosion([5, 1], [0, -8], structure=[0, 0, 9])
    with pytest.raises(AssertionError, match=r"result\[0, 0\] is too low: 1, .* is 4 = cval"):
        assert_dilation([[1]], [[1]], size=3, mode="constant", cval=4)


@pytest.mark.parametrize(("mode", "ndim"), [("valid", 3), ("wrap", 2), ("same", 2), ("wrap", 1)])
def test_audit_takes_modes_and_axes(mode, ndim):
    def correlate(a, b):
        return loops.convolution(a, np.flip(b), mode)

    report = audit(correlate, mode=mode, ndim=ndim, max_length=5)
    assert "correlation" in report.failure
    assert max(map(np.size, report.counterexample)) <= 3
    with pytest.raises(AssertionError):
        run_pasted_test(report, correlate)


@pytest.mark.usefixtures("short_series")
def test_audit_passes_a_right_convolution_of_arrays():
    right = functools.partial(loops.convolution, mode="valid", minimum=True)
    assert audit(right, True, mode="valid", ndim=2, max_length=3, values=(-5, 5), infinities=True)


@pytest.mark.parametrize(
    "run",
    [
        lambda: audit(max, mode="reflect"),
        lambda: audit(max, ndim=0),
        lambda: audit(max, ndim=2, shape="convex"),
        lambda: audit_dilation(None),
        lambda: audit_dilation(dilate, mode=["wrap", "same"]),
        lambda: audit_dilation(dilate, even_kernels=False, min_length=2, max_length=2),
        lambda: assert_maxcon([[1]], [1], [[2]]),
    ],
)
def test_bad_keywords_are_refused(run):
    with pytest.raises(vm.InputError):
        run()
