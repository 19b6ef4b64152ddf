"""`maxcon_all` and `mincon_all`, against a double loop for each vector."""

import math
from fractions import Fraction

import pytest

import verified_maxcon as vm
from tests.reference import INF, document, double_loop, random_pair, seeded


def plain_convolution(vectors, best, length):
    """Convolve by double loops, on integers because fractions would be slow."""
    denominators = {value.denominator for v in vectors for value in v if abs(value) != INF}
    scale = math.lcm(*denominators)
    total = [0]
    for vector in vectors:
        whole = [value if abs(value) == INF else int(value * scale) for value in vector]
        total = double_loop(total, whole, best)[:length]
    return [value if abs(value) == INF else Fraction(value, scale) for value in total]


def assert_choices(vectors, result, absent):
    for k, value in enumerate(result):
        chosen = result.choices(k)
        if value == absent:
            assert chosen is None
            continue
        assert min(chosen) >= 0
        assert sum(chosen) == k
        assert sum(vector[i] for vector, i in zip(vectors, chosen, strict=True)) == value


@pytest.mark.parametrize("small", [False, True])
def test_against_the_definition(tune, small):
    if small:
        tune()
    kinds = set()
    for rng in seeded(30):
        function, best, absent = rng.choice([(vm.maxcon_all, max, -INF), (vm.mincon_all, min, INF)])
        vectors = [
            random_pair(rng, rng.choice([4, 70, 250]), absent)[0] for _ in range(rng.randint(1, 4))
        ]
        vectors[-1] = [value if value == absent else Fraction(value, 3) for value in vectors[-1]]
        length = rng.choice([None, rng.randint(1, 300)])
        result = function(vectors, length)
        assert result.values == plain_convolution(vectors, best, length)
        assert_choices(vectors, result, absent)
        vm.check(result.certificate, inputs=vectors)
        kinds |= {proof is None for proof in document(result)["proofs"]}
    assert kinds == {True, False}


def test_a_knapsack():
    rng = next(seeded(1))
    items = [(rng.randint(1, 90), rng.randint(1, 999)) for _ in range(120)]
    table = [0] * 501
    for weight, profit in items:
        for room in range(500, weight - 1, -1):
            table[room] = max(table[room], table[room - weight] + profit)
    result = vm.maxcon_all(
        [[0, *[-INF] * (weight - 1), profit] for weight, profit in items], length=501
    )
    assert max(result.values) == table[500]
    assert document(result)["proofs"] == [None] * 119
    vm.check(result.certificate)


@pytest.mark.parametrize(
    ("vectors", "place"), [([], "vectors"), (5, "vectors"), ([[1], [2, "x"]], r"vectors\[1\]\[1\]")]
)
def test_bad_input(vectors, place):
    with pytest.raises(vm.InputError, match=place):
        vm.maxcon_all(vectors)


def as_mapping(vector, absent):
    """Leave out the missing entries, but for the last, which gives the length."""
    last = len(vector) - 1
    return {i: value for i, value in enumerate(vector) if value != absent or i == last}


@pytest.mark.parametrize(
    "scale", [1, Fraction(1, 7), 0.1, 10**40, 10**700], ids=["1", "1/7", "0.1", "1e40", "1e700"]
)
def test_mappings_are_sparse_vectors(both_twins, scale):
    for rng in seeded(12):
        function, best, absent = rng.choice([(vm.maxcon_all, max, -INF), (vm.mincon_all, min, INF)])
        vectors = [
            [rng.randint(-99, 99) * scale if rng.random() < share else absent for _ in range(size)]
            for share, size in rng.choices([(0.3, 9), (0.1, 30), (0.9, 80)], k=rng.randint(1, 5))
        ]
        exact = [[value if value == absent else Fraction(value) for value in v] for v in vectors]
        length = rng.choice([None, rng.randint(1, 60)])
        result = function([as_mapping(vector, absent) for vector in vectors], length)
        assert result.values == plain_convolution(exact, best, length)
        assert_choices(exact, result, absent)
        vm.check(result.certificate, inputs=vectors)


def test_a_mapping_stays_sparse_in_the_certificate():
    result = vm.maxcon_all([{0: 0, 2: 3}, {10**7: 9, 1: 4, 0: 0}], length=5)
    assert result.values == [0, 4, 3, 7, -INF]
    assert document(result)["version"] == 2
    assert len(result.certificate.to_json()) < 400
    assert document(vm.maxcon_all([[0, 3], [1]]))["version"] == 1


@pytest.mark.parametrize(
    ("mapping", "error", "reason"),
    [
        ({}, vm.InputError, "is empty"),
        ({-1: 0}, vm.InputError, "negative index"),
        ({0.5: 0}, vm.InputError, "an index is an int"),
        ({3: INF}, vm.InputError, r"vectors\[1\]\[3\]"),
        ({3: "x"}, vm.InputError, r"vectors\[1\]\[3\]"),
        ({10**8: 0}, vm.LimitError, "longer than the limit"),
    ],
)
def test_a_bad_mapping(mapping, error, reason):
    with pytest.raises(error, match=reason):
        vm.maxcon_all([[0], mapping])


def test_short_mappings_cannot_ask_for_endless_outputs():
    vectors = [{0: 0, 10**8 - 1: 1}] * 5
    with pytest.raises(vm.LimitError, match="length="):
        vm.maxcon_all(vectors)
    assert vm.maxcon_all(vectors, length=2).values == [0, -INF]
