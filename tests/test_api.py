"""What goes into `maxcon` and `mincon`, and what comes out."""

import math
import pickle
import subprocess
import sys
from decimal import Decimal
from fractions import Fraction

import flint
import gmpy2
import mpmath
import numpy as np
import pytest

import verified_maxcon as vm
from tests.reference import INF, assert_witnesses, double_loop, seeded

with mpmath.workprec(200):
    LONG_MPF = -mpmath.mpf(2**100 + 1)

ENTRIES = [
    (7, 7),
    (True, 1),
    (10**40 + 1, 10**40 + 1),
    (Fraction(-1, 3), Fraction(-1, 3)),
    (Decimal("0.1"), Fraction(1, 10)),
    (Decimal("1E+30"), 10**30),
    (0.1, Fraction(3602879701896397, 2**55)),
    (5e-324, Fraction(1, 2**1074)),
    (mpmath.mpf("0.375"), Fraction(3, 8)),
    (LONG_MPF, -(2**100) - 1),
    (gmpy2.mpz(2**70), 2**70),
    (gmpy2.mpq(7, 2), Fraction(7, 2)),
    (gmpy2.mpfr("0.25"), Fraction(1, 4)),
    (flint.fmpz(-3), -3),
    (flint.fmpq(2, 7), Fraction(2, 7)),
    (np.int8(-128), -128),
    (np.uint64(2**64 - 1), 2**64 - 1),
    (np.float32(0.1), Fraction(13421773, 2**27)),
    (np.float16(0.5), Fraction(1, 2)),
    (np.longdouble(2.5), Fraction(5, 2)),
    ("0.1", Fraction(1, 10)),
    (" 1/3 ", Fraction(1, 3)),
    ("-2e3", -2000),
    ("-inf", -INF),
    (mpmath.mpf("-inf"), -INF),
    (Decimal("-Infinity"), -INF),
]


def test_every_entry_type_mixed_freely():
    for rng in seeded(150):
        (a, exact_a), (b, exact_b) = (
            zip(*rng.choices(ENTRIES, k=rng.randint(1, 5)), strict=True) for _ in "ab"
        )
        result = vm.maxcon(a, b)
        assert result.values == double_loop(exact_a, exact_b)
        whole = all(value == -INF or value.denominator == 1 for value in exact_a + exact_b)
        types = {type(value) for value in result.values if value != -INF}
        assert types <= {int if whole else Fraction}
        assert_witnesses(exact_a, exact_b, result)
        vm.check(result.certificate, inputs=[a, b])


@pytest.mark.parametrize("dtype", ["int8", "uint8", "int16", "int32", "uint32", "int64", "uint64"])
@pytest.mark.parametrize("n", [3, 300])
def test_the_ends_of_every_integer_type(dtype, n):
    limits, rng = np.iinfo(dtype), next(seeded(1))
    for choices in (
        [limits.min, limits.min + 1, limits.max - 1, limits.max],
        [limits.max - 3, limits.max],
    ):
        a, b = (rng.choices(choices, k=n) for _ in "ab")
        assert vm.maxcon(np.array(a, dtype), np.array(b, dtype)).values == double_loop(a, b)
        assert vm.mincon(np.array(a, dtype), np.array(b, dtype)).values == double_loop(a, b, min)


def test_the_inputs_of_a_check_may_begin_with_any_type():
    for entry, _ in ENTRIES:
        vm.check(vm.maxcon([entry], [0]), inputs=[[entry], [0]])


@pytest.mark.parametrize("inputs", ["12", {0: 1}, 5])
def test_the_inputs_of_a_check_are_a_sequence_of_vectors(inputs):
    with pytest.raises(vm.InputError, match="sequence of vectors"):
        vm.check(vm.maxcon([1], [2]), inputs=inputs)


def test_only_a_certificate_can_be_checked():
    with pytest.raises(vm.InputError, match="not list"):
        vm.check([3])


def test_arrays_of_doubles_are_exact():
    for rng in seeded(40):
        a, b = (
            [
                rng.choice([0.0, rng.uniform(-1, 1) * 2.0 ** rng.randint(-70, 70), 3.0])
                for _ in range(6)
            ]
            for _ in "ab"
        )
        assert vm.maxcon(np.array(a), b).values == double_loop(
            list(map(Fraction, a)), list(map(Fraction, b))
        )


def test_numbers_past_pythons_limit_on_digits(tmp_path):
    a = [10**5000, Fraction(1, 3**11000)]
    b = [1, -(10**6000)]
    result = vm.maxcon(a, b)
    assert result.values == double_loop(a, b)
    assert len(repr(result)) < 400
    assert len(str(result.certificate)) < 2500
    result.certificate.save(tmp_path / "long.json")
    vm.check(vm.Certificate.load(tmp_path / "long.json"), inputs=[a, b])


@pytest.mark.parametrize(("n", "m"), [(1, 1), (5, 2), (2, 5), (4, 4), (7, 3), (4, 9)])
@pytest.mark.parametrize("mode", ["full", "same", "valid"])
def test_modes_are_numpys(n, m, mode):
    # With a[i] = i and b[j] = j, output k is k. The mean of i + j over NumPy's pairs tells which k
    # it keeps.
    a, b = np.arange(n), np.arange(m)
    total = np.convolve(a, np.ones(m), mode) + np.convolve(np.ones(n), b, mode)
    pairs = np.convolve(np.ones(n), np.ones(m), mode)
    assert vm.maxcon(a, b, mode=mode).values == (total / pairs).tolist()


def test_a_result_behaves_like_a_sequence():
    result = vm.maxcon(iter([3, 1, 2]), (5, 3), length=99)
    assert len(result) == 4
    assert list(result) == [8, 6, 7, 5]
    assert (result[0], result[-1], result[1:3]) == (8, 5, [6, 7])
    assert result.lower == result.upper == result.values
    assert np.asarray(result).dtype == np.int64
    assert np.asarray(result, float).tolist() == [8, 6, 7, 5]
    assert np.asarray(vm.maxcon([2**63 - 1, -1], [1])).tolist() == [2**63, 0]
    assert vm.maxcon(result, [1]).values == [9, 7, 8, 6]
    assert pickle.loads(pickle.dumps(result)).witnesses == result.witnesses
    assert len(repr(vm.maxcon(range(5000), [0]))) < 120
    with pytest.raises(OverflowError):
        np.asarray(vm.maxcon([200], [200]), np.int8)


def test_changing_an_input_later_changes_nothing():
    a = np.array([1, 2, 3])
    result = vm.maxcon(a, a)
    a[0] = 99
    result.values[0] = 0
    vm.check(result.certificate, inputs=[[1, 2, 3]] * 2)


@pytest.mark.parametrize(
    "entry",
    [
        math.nan,
        INF,
        1j,
        [1],
        "word",
        "1_0",
        "1/0",
        "",
        None,
        Decimal("NaN"),
        mpmath.nan,
        mpmath.e,
        flint.arb(1),
    ],
)
def test_a_bad_entry_is_named(entry):
    with pytest.raises(vm.InputError, match=r"b\[1\]"):
        vm.maxcon([1], [0.5, entry])


@pytest.mark.parametrize(
    "vector",
    [
        [],
        np.zeros(0),
        np.zeros((2, 2)),
        5,
        "123",
        {1: 2},
        {1},
        np.array([1j]),
        np.ma.array([1, 2], mask=[0, 1]),
        [-INF],
    ],
)
def test_a_bad_vector_is_named(vector):
    with pytest.raises(vm.InputError, match=r"^a\b"):
        vm.mincon(vector, [1])


@pytest.mark.parametrize(
    "keywords",
    [
        {"method": "fft"},
        {"mode": "wrap"},
        {"mode": "same", "length": 1},
        {"length": 0},
        {"length": 1.5},
        {"alpha": 1},
        {"alpha": -2},
        {"t": "inf"},
        {"method": "lse", "alpha": 2},
        {"method": "direct", "t": 9},
        {"tolerance": -1},
        {"executor": 4},
        {"memory_limit": "lots"},
    ],
)
def test_bad_keywords(keywords):
    with pytest.raises(vm.InputError):
        vm.maxcon([1, 2], [3], **keywords)


@pytest.mark.parametrize(
    "vector",
    [
        ["1e999999999999"],
        [Decimal("1e999999999")],
        [mpmath.mpf(2) ** 10**12],
        [10**100_001],
        range(10**30),
    ],
)
def test_limits_on_input(vector):
    with pytest.raises(vm.LimitError, match="limit"):
        vm.maxcon(vector, [0])


@pytest.mark.parametrize("method", ["lse", "difference"])
@pytest.mark.parametrize("digits", [10, 5000])
def test_a_forced_product_that_cannot_fit(method, digits):
    with pytest.raises(vm.LimitError, match=r'\d bits.*"auto"'):
        vm.maxcon([0, 10**digits], [0, 1], method=method)


def test_enclosures():
    for rng in seeded(150):
        function, best, absent = rng.choice([(vm.maxcon, max, -INF), (vm.mincon, min, INF)])
        draw = rng.choice(
            [
                lambda r: r.gauss(0, 9),
                lambda r: Fraction(r.randint(-999, 999), 7),
                lambda r: r.getrandbits(90),
            ]
        )
        a, b = (
            [absent if rng.random() < 0.1 else draw(rng) for _ in range(rng.randint(1, 12))]
            for _ in "ab"
        )
        tolerance = rng.choice([1e-9, Fraction(1, 3), 1, 2, 10**20, Fraction(1, 10**40)])
        result = function(a, b, tolerance=tolerance)
        a, b = (
            [value if value == absent else Fraction(value) for value in vector] for vector in (a, b)
        )
        rows = zip(
            result.lower, double_loop(a, b, best), result.upper, result.witnesses, strict=True
        )
        for k, (lower, exact, upper, i) in enumerate(rows):
            assert lower <= exact <= upper
            if exact == absent:
                assert lower == upper
            else:
                assert upper - lower <= tolerance
                assert lower <= a[i] + b[k - i] <= upper
        vm.check(result.certificate, inputs=[a, b])


def test_small_integers_need_no_enclosure():
    result = vm.maxcon([3, 1], [5, 4], tolerance=10)
    assert result.lower == result.upper == [8, 7, 5]


def test_heavy_libraries_load_only_when_used():
    code = "import sys, verified_maxcon as vm; vm.maxcon([1], [2]); print(*sys.modules)"
    loaded = set(
        subprocess.run(
            [sys.executable, "-c", code], capture_output=True, text=True, check=True
        ).stdout.split()
    )
    assert "verified_maxcon" in loaded
    assert not loaded & {
        "flint",
        "mpmath",
        "matplotlib",
        "distributed",
        "hypothesis",
        "tqdm",
        "psutil",
    }
