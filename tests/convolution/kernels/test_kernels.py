"""Each kernel on each back end, beside its NumPy twin and a double loop."""

import dataclasses
import random
from fractions import Fraction

import numpy as np
import pytest

from verified_maxcon.convolution.entries import as_numbers, limb_type, storage_type, stored
from verified_maxcon.convolution.kernels.backend import available_backends
from verified_maxcon.convolution.kernels.tiles import (
    Block,
    Line,
    Tiles,
    Tilt,
    slope_bits,
    steepest_slope,
)
from verified_maxcon.convolution.kernels.vectors import convolve_few, doubles_as_limbs
from verified_maxcon.convolution.problem import TooManyTies
from verified_maxcon.prooflog.steps import Bound, expand

from .planes import SLACK, SPANS, TUNING, Plane, int32, span_name

COMPILED = available_backends()[:-1]
every_span = pytest.mark.parametrize("span", SPANS, ids=span_name)


@pytest.fixture(autouse=True, params=COMPILED or ["numpy"])
def backend(request, monkeypatch):
    """The twin runs beside each compiled back end, and alone if there is none."""
    monkeypatch.setenv("VERIFIED_MAXCON_BACKEND", request.param)
    return request.param


def planes(span, all_lengths, **keywords):
    for number, lengths in enumerate(all_lengths):
        rng = random.Random(span % 1009 + span.bit_length() + 7919 * number)
        yield rng, Plane.random(rng, span, lengths, **keywords)


def assert_solves(plane, run, indices=None):
    expected = [plane.maximum(output, indices) for output in range(plane.count)]
    for kernels in plane.twins():
        run(kernels)
        assert plane.best_sums(kernels) == expected
        if plane.slack:
            plane.assert_near_ties(kernels, indices)


def enumerate_all(kernels, slope=0):
    kernels.enumerate((0, kernels.problem.count), (0, len(kernels.problem.x)), slope)


@every_span
def test_enumerate(span):
    for rng, plane in planes(span, [(1, 1), (3, 40), (65, 64), (513, 66)]):
        steepest = steepest_slope(span, len(plane.x), 0)
        slope = rng.choice([0, 1, steepest, -steepest, span + 1])
        assert_solves(plane, lambda kernels, slope=slope: enumerate_all(kernels, slope))


def numpy_maxima(x, y):
    maxima = np.full(len(x) + len(y) - 1, -1)
    for index, value in enumerate(y):
        reached = maxima[index : index + len(x)]
        np.maximum(reached, np.add(x, value), out=reached)
    return maxima.tolist()


@pytest.mark.parametrize("span", [127, 2**15 - 1, 2**30 - 2, 2**58 - 1], ids=span_name)
@pytest.mark.parametrize("edge", [32, 64, 128, 256, 512, 4096, 16384])
def test_enumerate_at_the_edge_of_each_width(span, edge):
    """The edges are those of a sweep, a group, a pass, the longer groups, and a region."""
    lengths = [(edge - 1, 130), (edge + 1, 65), (edge, 3), (520, edge + 1)]
    for _, plane in planes(span, lengths[: 3 if edge > 4096 else 4]):
        expected = numpy_maxima(np.array(plane.x), plane.y)[plane.first :]
        for kernels in plane.twins():
            enumerate_all(kernels)
            assert kernels.best.tolist() == expected
            finite = np.flatnonzero(kernels.best >= 0)
            indices = kernels.witness[finite]
            sums = np.take(plane.x, indices) + np.take(plane.y, plane.first + finite - indices)
            assert (sums == kernels.best[finite]).all()


@pytest.mark.parametrize(("fine", "coarse"), [(0, 20), (3, 45), (9, 40), (0, 100), (64, 100)])
def test_enumerate_where_leading_bits_tie(fine, coarse):
    """Only the last bits tell the pairs apart, on a grid of 2**fine, so lanes must widen."""
    rng = random.Random(coarse)
    x, y = (
        [(rng.randint(0, 1) << coarse) + (rng.randint(0, 7) << fine) for _ in range(length)]
        for length in (520, 70)
    )
    assert_solves(Plane(x, y, 0, 589, max(x) + max(y)), enumerate_all)


@every_span
def test_diagonals(span):
    for rng, plane in planes(span, [(5, 9), (257, 290)]):
        outputs = [rng.randrange(plane.count) for _ in range(5)]
        for size in 1, 32, 512:
            starts = list(range(0, len(plane.x), max(size, 30)))
            expected = [[plane.maximum(k, range(i, i + size)) for k in outputs] for i in starts]
            for kernels in plane.twins():
                assert kernels.diagonals(int32(outputs), int32(starts), size).tolist() == expected
                sums = plane.best_sums(kernels)
                assert [sums[k] for k in outputs] == list(map(max, zip(*expected, strict=True)))


@every_span
def test_sweep(span):
    near_the_widths = [(1, 31), (9, 32), (40, 33), (1, 63), (9, 64), (70, 65)]
    for rng, plane in planes(span, [*near_the_widths, (70, 200), (3, 1025)]):
        indices = sorted(rng.sample(range(len(plane.x)), min(len(plane.x), 9)))
        assert_solves(plane, lambda kernels, some=indices: kernels.sweep(int32(some)), indices)


def assert_steps_hold(plane, kernels, sums):
    """Every pair of a wanted output is in a step, and Lemma R3's inequality holds as written."""
    covered = [set() for _ in sums]
    for step in expand(kernels.records):
        outputs = range(*step.outputs)
        for low, high in step.indices:
            for output in outputs:
                covered[output].update(range(low, high))
            for start in range(low, high, step.block) if isinstance(step, Bound) else ():
                piece = range(start, min(start + step.block, high))
                reached = range(outputs[0] - piece[-1], outputs[-1] - piece[0] + 1)
                partners = [j for j in reached if 0 <= plane.first + j < len(plane.y)]
                p, q = Fraction(step.slope).as_integer_ratio()
                x_top = max(q * plane.x[i] - p * i for i in piece)
                y_tops = [q * plane.y[plane.first + j] - p * j for j in partners]
                limit = min(q * (sums[k] + 1) - p * k for k in outputs)
                assert all(x_top + y_top < limit for y_top in y_tops)
    assert all(set(plane.pairs(output)) <= covered[output] for output in range(plane.count))


def descend_to_the_end(kernels, size):
    stalled = kernels.descend(Tiles.covering(kernels.problem, size))
    while stalled:
        stalled += kernels.descend(Tiles.of([stalled.pop().block]), split_first=True)


@every_span
def test_descend(span):
    cases = [(1, 2), (33, 64), (63, 65), (70, 129)]
    for (rng, plane), leaf in zip(planes(span, cases), (1, 2, 8, 32), strict=True):
        if rng.random() < 0.3:
            plane.wanted = [
                rng.random() < 0.6 and output % 50 < 30 for output in range(plane.count)
            ]
        wanted = plane.wanted or [True] * plane.count
        expected = [plane.maximum(k) if wanted[k] else span for k in range(plane.count)]
        for kernels in plane.twins(dataclasses.replace(TUNING, leaf=leaf, stalled_leaf=2 * leaf)):
            descend_to_the_end(kernels, rng.choice([64, 128]))
            assert plane.best_sums(kernels) == expected
            assert_steps_hold(plane, kernels, expected)


def random_window(rng, plane):
    """Return a block, and a line through one of its outputs that may be as steep as any can."""
    size = rng.choice([8, 64])
    start = rng.randrange(0, plane.count, size)
    block = Block(start, size, int32(range(0, len(plane.x), size)))
    bits = rng.choice([0, slope_bits(plane.span, size)])
    steepest = steepest_slope(plane.span, size, bits)
    tilt = Tilt(rng.choice([0, 0, rng.randint(-steepest, steepest), steepest, -steepest]), bits)
    outputs = range(start, min(start + size, plane.count))
    through = rng.choice(outputs)
    level = (plane.maximum(through) << bits) - tilt.slope * (through - start)
    return block, Line(tilt, level), outputs


@every_span
def test_list_pairs_and_open_outputs(span):
    for rng, plane in planes(span, [(1, 1), (20, 64), (65, 70), (130, 90)]):
        block, line, outputs = random_window(rng, plane)

        def height(value, output, block=block, line=line):
            return (value << line.tilt.bits) - line.tilt.slope * (output - block.start)

        reached = [k for k in outputs if height(plane.maximum(k), k) >= line.level]
        for kernels in plane.twins():
            assert kernels.list_pairs(block, line, most=10**9)
            sums = plane.best_sums(kernels)
            assert [sums[k] for k in reached] == [plane.maximum(k) for k in reached]
            below = [k for k in outputs if height(sums[k] + 1, k) < line.level]
            assert kernels.open_outputs(block, line).tolist() == below


@every_span
def test_list_pairs_between_two_lines(span):
    for rng, plane in planes(span, [(1, 1), (20, 64), (65, 70), (130, 90)]):
        block, line, outputs = random_window(rng, plane)
        higher = Line(line.tilt, line.level + (rng.randint(0, span // 4) << line.tilt.bits))
        reached = []
        for output in outputs:
            rise = line.tilt.slope * (output - block.start)
            if (plane.maximum(output) << line.tilt.bits) - rise >= line.level:
                reached.append(output)
        for kernels in plane.twins():
            assert kernels.list_pairs(block, higher, most=10**9)
            assert kernels.list_pairs(block, line, most=10**9, done=higher)
            sums = plane.best_sums(kernels)
            assert [sums[k] for k in reached] == [plane.maximum(k) for k in reached]


def test_list_pairs_leaves_out_those_that_are_done():
    plane = Plane([4, 0], [9, 5] * 10, 4, 8, 13)
    block = Block(0, 8, int32([0]))
    level = Tilt(0, 0)
    for kernels in plane.twins():
        assert kernels.list_pairs(block, Line(level, 9), most=10**9, done=Line(level, 10))
        # The even outputs also have the pair 4 + 9.
        assert kernels.best[1::2].tolist() == [9] * 4
        assert 13 not in kernels.best


@pytest.mark.parametrize("span", [200, 2**30 - 2, 2**58 - 1], ids=span_name)
@pytest.mark.parametrize("size", [1024, 2048, 8192])
def test_list_pairs_across_segments(span, size):
    """A segment has at least 2,048 places, and the partners of a tile have twice its size."""
    rng = np.random.default_rng(size)
    x = rng.integers(span // 2 + 1, size=size + 100)
    y = rng.integers(span // 2 + 1, size=2 * size + 1)
    expected = np.array(numpy_maxima(y, x))
    plane = Plane(x.tolist(), y.tolist(), 0, len(expected), span)
    level = Tilt(0, 0)
    higher = Line(level, span - span // 50)
    lower = Line(level, span - span // 16)
    for kernels in plane.twins():
        for start in range(0, plane.count, size):
            block = Block(start, size, int32([0, size]))
            assert kernels.list_pairs(block, higher, most=10**9)
            assert kernels.list_pairs(block, lower, most=10**9, done=higher)
        reached = expected >= lower.level
        assert reached.mean() > 0.5
        assert (kernels.best[reached] == expected[reached]).all()


def test_list_pairs_keeps_to_its_limit_and_can_thin():
    plane = Plane([1, 1, 1, 1], [1] * 20, 4, 8, 2)
    block = Block(0, 8, int32([0]))
    for kernels in plane.twins():
        assert not kernels.list_pairs(block, Line(Tilt(0, 0), 2), most=31)
        assert kernels.list_pairs(block, Line(Tilt(0, 0), 2), most=31, every=4)
        assert kernels.witness.tolist() == [0] * 8


@every_span
def test_attain_ties(span):
    rng = random.Random(span % 101)
    x, y = (
        [rng.choice([0, top, top]) for _ in range(200)] for top in (span // 2, span - span // 2)
    )
    plane = Plane(x, y, 100, 128, span)
    block = Block(0, 128, int32([0, 128]))
    for kernels in plane.twins():
        kernels.attain_ties(block, Line(Tilt(0, 0), span + 1), x.index(span // 2), reach=200)
        assert plane.best_sums(kernels) == [span] * 128


@pytest.mark.parametrize("span", [100, 2**14, 2**20, 2**50 - 1], ids=span_name)
def test_every_kernel_lists_the_near_ties(span):
    for _, plane in planes(span, [(9, 40), (70, 66), (130, 70)], slack=SLACK):
        plane.first, plane.count = 0, min(len(plane.x) + len(plane.y) - 1, 128)
        everything = int32(range(len(plane.x)))
        block = Block(0, 128, int32(range(0, len(plane.x), 128)))
        all_finite = Line(Tilt(0, 0), 0)
        assert_solves(plane, enumerate_all)
        assert_solves(plane, lambda kernels, indices=everything: kernels.sweep(indices))
        assert_solves(plane, lambda kernels: descend_to_the_end(kernels, 64))
        assert_solves(plane, lambda kernels, b=block, a=all_finite: kernels.list_pairs(b, a, 10**9))


def test_too_many_near_ties_are_refused():
    plane = Plane([5] * 40, [5] * 40, 0, 79, 10, SLACK)
    for kernels in plane.twins(dataclasses.replace(TUNING, spare_near_ties=0)):
        with pytest.raises(TooManyTies):
            enumerate_all(kernels)


@every_span
def test_convolve_few(backend, monkeypatch, span):
    for rng, plane in planes(span, [(1, 1), (30, 2049)], holes=0):
        indices = sorted(rng.sample(range(len(plane.x)), min(len(plane.x), 3)))
        plane.first, plane.count = 0, len(plane.x) + len(plane.y) - 1
        expected = [max([-span - 1, *plane.pairs(k, indices).values()]) for k in range(plane.count)]
        for name in backend, "numpy":
            monkeypatch.setenv("VERIFIED_MAXCON_BACKEND", name)
            dtype = storage_type(span)
            dtype = limb_type(span) if dtype.hasobject and name != "numpy" else dtype
            total = stored(np.array(plane.y, object), dtype)
            entries = stored(np.array([plane.x[i] for i in indices], object), dtype)
            found = convolve_few(total, int32(indices), entries, -span - 1, plane.count)
            assert as_numbers(found).tolist() == expected


@pytest.mark.skipif(not COMPILED, reason="only the compiled kernels use limbs")
@pytest.mark.parametrize(
    "doubles",
    [
        [0.1, -0.0, 3.0, -7e-9],
        [5e-324, -1e-310, 2.2250738585072014e-308],
        [1.7976931348623157e308, -1.7976931348623157e308, 5e-324],
        [2.0**200, 2.0**200 + 2.0**148],
        [1e100, -1e-100],
    ],
)
def test_doubles_as_limbs(doubles):
    exact = list(map(Fraction, doubles))
    places = max(value.denominator for value in exact).bit_length() - 1
    expected = [int((value - min(exact)) * 2**places) for value in exact]
    limbs = doubles_as_limbs(np.array(doubles), min(doubles), places, limb_type(max(expected)))
    assert as_numbers(limbs).tolist() == expected


def test_descend_with_no_tiles():
    for kernels in Plane([0], [0], 0, 1, 0).twins():
        assert kernels.descend(Tiles(4, int32([]), int32([]))) == []
