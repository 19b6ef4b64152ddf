from fractions import Fraction

import mpmath
import pytest

import verified_maxcon as vm
from tests.reference import INF, SHAPES, document, seeded

METHODS = ["lse", "ratio", "difference", "pnorm", "cauchy"]
V2 = [1, 2, 3, 4, 5, 6, 7, 7, 7, 7, 7]


@pytest.mark.parametrize("method", METHODS)
def test_against_the_definition(method):
    for rng in seeded(40):
        unit = rng.choice([1, 1, Fraction(1, 6), 10**40])
        v = [value * unit for value in rng.choice(SHAPES)(rng, rng.randint(1, 25))]
        v = [abs(value) for value in v] if method == "pnorm" else v
        result = vm.certify_max([*v, -INF], method=method)
        assert (result.value, result.multiplicity) == (max(v), v.count(max(v)))
        vm.check(result.certificate, inputs=[[*v, -INF]])
        assert document(result)["proofs"][0]["margin"] in str(result.certificate)


@pytest.mark.parametrize("method", ["lse", "ratio", "difference", "cauchy"])
@pytest.mark.parametrize("v", [[0, 10**3000], [1e-300, 1e300]], ids=["integers", "doubles"])
def test_enormous_gaps(method, v):
    result = vm.certify_max(v, method)
    assert (result.value, result.multiplicity) == (v[1], 1)
    vm.check(result.certificate)


@pytest.mark.parametrize(
    ("method", "keywords", "margin"),
    [
        ("lse", {"t": 12}, lambda: 8 - mpmath.log(sum(12**x for x in V2), 12)),
        (
            "ratio",
            {"t": 4},
            lambda: mpmath.mpf(sum(x * 4**x for x in V2)) / sum(4**x for x in V2) - 6,
        ),
        (
            "difference",
            {"t": 4, "alpha": 2},
            lambda: mpmath.log(sum(8**x for x in V2) / sum(4**x for x in V2), 2) - 6,
        ),
        ("pnorm", {"p": 20}, lambda: 8 - mpmath.root(sum(x**20 for x in V2), 20)),
        (
            "cauchy",
            {"radius": "1/44", "nodes": 8},
            lambda: 0.5 - 0.7 * 8 * 2**-8 / (1 - 2**-8) ** 2,
        ),
    ],
)
def test_margins(method, keywords, margin):
    result = vm.certify_max(V2, method, **keywords)
    assert 0 < margin() - float(document(result)["proofs"][0]["margin"]) < 2e-9
    vm.check(result.certificate)


@pytest.mark.parametrize(
    ("method", "keywords"),
    [
        ("lse", {"t": 11}),
        ("ratio", {"t": 3}),
        ("difference", {"t": 3}),
        ("pnorm", {"p": 17}),
        ("cauchy", {"radius": "1/2"}),
        ("cauchy", {"nodes": 2}),
    ],
)
def test_a_parameter_that_proves_nothing(method, keywords):
    with pytest.raises(vm.BoundError, match="works"):
        vm.certify_max(V2, method, **keywords)


@pytest.mark.parametrize(
    ("v", "keywords"),
    [([-INF], {}), ([-1, 2], {"method": "pnorm"}), ([1], {"method": "mean"}), ([1], {"p": 3})],
)
def test_bad_input(v, keywords):
    with pytest.raises(vm.InputError):
        vm.certify_max(v, **keywords)


def test_an_entry_too_long_for_the_p_norm():
    with pytest.raises(vm.LimitError, match="200 digits"):
        vm.certify_max([10**200], "pnorm")


def test_a_trapezoid_sum_outside_its_proven_error_gives_no_result(monkeypatch):
    true_sum = vm.smooth.cauchy
    monkeypatch.setattr(
        vm.smooth, "cauchy", lambda *given, **keywords: true_sum(*given, **keywords) + 1
    )
    with pytest.raises(vm.MaxconError, match="outside its proven error"):
        vm.certify_max(V2, "cauchy")
