"""`audit_dilation` finds, shrinks and names the usual faults, and passes right functions."""

import numpy as np
import pytest
from scipy import ndimage

import verified_maxcon as vm
from tests.arrays import loops
from verified_maxcon.testing import assert_maxcon, audit, audit_dilation

from .pasted import run_pasted_test

PADDING = {"reflect": "symmetric", "mirror": "reflect", "nearest": "edge"}


def dilate(input, footprint=None, structure=None, mode="reflect", *, shift=0, outside=None):
    """A right dilation, unless even kernels are shifted or `outside` stands in for infinity."""
    shape = (structure if footprint is None else footprint).shape
    widths = [(m - 1 - m // 2, m // 2) for m in shape]
    if shift:
        widths = [(after, before) for before, after in widths]
    padded = np.pad(input, widths, PADDING.get(mode, mode))
    windows = np.lib.stride_tricks.sliding_window_view(padded, shape)
    heights = np.zeros(shape, input.dtype) if structure is None else structure
    members = np.ones(shape, bool) if footprint is None else footprint
    if outside is not None:
        heights = np.where(members, heights, outside)
        members = np.ones(shape, bool)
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


@pytest.mark.usefixtures("short_series")
def test_a_function_is_given_only_the_kernels_that_it_takes():
    def restricted(input, footprint, structure, mode):
        assert structure is None
        assert len(footprint) % 2 == 1 and len(footprint) <= len(input)
        return dilate(input, footprint, None, mode)

    report = audit_dilation(restricted, ndim=1, flat=True, even_kernels=False, long_kernels=False)
    assert report
    assert "a footprint. Their lengths were odd. None was longer than the input." in str(report)


@pytest.mark.parametrize("options", [{"ndim": 9}, {"min_length": 4000}, {"max_length": 10**8}])
def test_cases_that_would_be_too_large_are_refused(options):
    with pytest.raises(vm.LimitError, match="limit of"):
        audit_dilation(dilate, **options)
