import functools
from fractions import Fraction

import pytest

import verified_maxcon as vm
from tests.reference import INF, document, double_loop, random_pair, seeded


@pytest.mark.parametrize("small", [False, True])
def test_against_the_definition(tune, small):
    if small:
        tune()
    kinds = set()
    for rng in seeded(60):
        function, best, absent = rng.choice([(vm.maxcon_all, max, -INF), (vm.mincon_all, min, INF)])
        vectors = [
            random_pair(rng, rng.choice([4, 70]), absent)[0] for _ in range(rng.randint(1, 4))
        ]
        vectors[-1] = [value if value == absent else Fraction(value, 3) for value in vectors[-1]]
        length = rng.choice([None, rng.randint(1, 150)])
        result = function(vectors, length)
        assert (
            result.values
            == functools.reduce(functools.partial(double_loop, best=best), vectors)[:length]
        )
        for k, value in enumerate(result):
            chosen = result.choices(k)
            assert chosen is None if value == absent else (min(chosen) >= 0 and sum(chosen) == k)
            assert (
                value == absent
                or sum(vector[i] for vector, i in zip(vectors, chosen, strict=True)) == value
            )
        vm.check(result.certificate, inputs=vectors)
        kinds |= {proof is None for proof in document(result)["proofs"]}
    assert kinds == {True, False}


def test_a_knapsack():
    rng = next(seeded(1))
    items, table = [(rng.randint(1, 90), rng.randint(1, 999)) for _ in range(120)], [0] * 501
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
