"""The paper's worked examples, and the places where we correct it."""

import math
from fractions import Fraction

import flint
import mpmath
import pytest

import verified_maxcon as vm
from tests.reference import double_loop, seeded, steps
from verified_maxcon.convolution.product import multiply

# The paper's Example 6.1.
A = [3, 1, 2, 4, 1, 2]
B = [5, 3, 0, 4]
C = [8, 6, 7, 9, 7, 7, 8, 5, 6]


def as_mpf(fraction):
    return mpmath.mpf(fraction.numerator) / fraction.denominator


def power_sum(sums, base):
    return mpmath.fsum(base**value for value in sums)


def true_margin(a, b, t, alpha):
    """Return the least distance of L, or of D if there is an alpha, from rounding differently."""
    t = as_mpf(Fraction(t))
    margins = []
    for k in range(len(a) + len(b) - 1):
        sums = [x + b[k - i] for i, x in enumerate(a) if 0 <= k - i < len(b)]
        if alpha is None:
            logsumexp = mpmath.log(power_sum(sums, t), t)
            margins.append(max(sums) + 1 - logsumexp)
        else:
            base = as_mpf(Fraction(alpha))
            difference = mpmath.log(power_sum(sums, base * t) / power_sum(sums, t), base)
            margins.append(difference - (max(sums) - 1))
    return min(margins)


def already_normalised(rng):
    """Return digits with a least of 0, no common factor and no slope."""
    middle = [rng.randint(0, 9) for _ in range(rng.randint(3, 10))]
    return [0, 1, *middle, 0]


@pytest.mark.parametrize(
    ("keywords", "margin"),
    [
        ({"t": 6}, 0.613147),
        ({"t": 6, "alpha": 2}, 0.868206),
        ({"t": 2, "alpha": Fraction(21, 20)}, 0.311009),
    ],
)
def test_examples_6_1_and_6_3(keywords, margin):
    result = vm.maxcon(A, B, method="difference" if "alpha" in keywords else "lse", **keywords)
    (step,) = steps(result)
    assert result.values == C
    assert step["t"] == str(keywords["t"])
    assert float(step["margin"]) == pytest.approx(margin, abs=1e-6)
    assert step["margin"] in str(result.certificate)


def test_margins_are_tight_lower_bounds(tune):
    tune(patience=1e-6, product_bit=1e-15)  # The planner gives up at once, and products are free.
    for rng in seeded(60):
        a = already_normalised(rng)
        b = already_normalised(rng)
        for method in "auto", "lse", "difference":
            (step,) = steps(vm.maxcon(a, b, method=method))
            if step["floor"] == "0":
                with mpmath.workdps(40):
                    margin = true_margin(a, b, step["t"], step.get("alpha"))
                    assert 0 < margin - mpmath.mpf(step["margin"]) < 2e-9


def test_the_exact_convolution_of_example_6_1():
    product = multiply.multiply_polynomials([6**x for x in A], [6**y for y in B], 4)
    assert product == [1679616, 93312, 281448, 10365414, 334404, 329184, 1687398, 7812, 46656]


@pytest.mark.parametrize("method", ["auto", "lse", "difference", "direct"])
def test_equal_entries_at_every_length(method):
    for n in range(1, 71):
        result = vm.maxcon([0] * n, [0] * n, method=method)
        assert result.values == [0] * (2 * n - 1)
        vm.check(result.certificate)


def test_the_papers_suggested_t_is_refused():
    # For a = b = (0, 0), F is (1, 2, 1). With t = 2 that rounds to a wrong middle output.
    rounded = [math.floor(math.log2(count)) for count in (1, 2, 1)]
    assert rounded == [0, 1, 0]
    for n in range(2, 71):
        with pytest.raises(vm.BoundError, match=rf"t > N.*t = {n + 1} works"):
            vm.maxcon([0] * n, [0] * n, t=n)
        assert vm.maxcon([0] * n, [0] * n, t=n + 1).values == [0] * (2 * n - 1)


@pytest.mark.parametrize(
    ("t", "alpha", "works"), [(3, 2, 4), ("3/2", 2, 4), (0, 2, 4), (-1, 2, 4), (5, "1/2", 8)]
)
def test_algorithm_2_names_a_t_that_works(t, alpha, works):
    with pytest.raises(vm.BoundError, match=rf"\^2 > N - 1.*t = {works} works"):
        vm.maxcon([0] * 10, [0] * 10, t=t, alpha=alpha)
    assert vm.maxcon([0] * 10, [0] * 10, t=works, alpha=alpha).values == [0] * 19


def test_a_ceiling_of_an_exact_integer():
    assert vm.maxcon(range(60), [0], t=6, alpha="1.05").values == list(range(60))


@pytest.mark.parametrize(
    "keywords", [{"t": 4 + Fraction(1, 10**150)}, {"t": 2, "alpha": 1 + Fraction(1, 10**150)}]
)
def test_parameters_at_the_very_edge(keywords):
    a = [0, 0, 0, 0, 2]
    b = [0, 0, 0, 0]
    result = vm.maxcon(a, b, **keywords)
    assert result.values == double_loop(a, b)
    vm.check(result.certificate)


def test_a_wrong_product_is_caught(monkeypatch):
    right = flint.fmpz_poly
    monkeypatch.setattr(flint, "fmpz_poly", lambda coefficients: right(coefficients) + 1)
    with pytest.raises(vm.MaxconError, match="modulo a prime"):
        vm.maxcon(A, B, method="lse")


def test_a_wrong_packed_product_is_caught(monkeypatch):
    class Faulty(int):
        def __mul__(self, other):
            return int(self) * int(other) + 2**70

    monkeypatch.setattr(flint, "fmpz", Faulty)
    with pytest.raises(vm.MaxconError, match="modulo a prime"):
        multiply.multiply_integers(3**90, 5**70, 1)


def test_negative_coefficients_are_never_multiplied():
    with pytest.raises(ValueError, match="non-negative"):
        multiply.multiply_polynomials([2**510 - 1] * 8, [1 - 2**510] * 8, 8)


def test_flints_threads_are_restored():
    before = flint.ctx.threads
    power = 1 << 2 * multiply.THREADED_BITS
    product = multiply.multiply_integers(power + 1, power - 1, threads=2)
    assert product == (1 << 4 * multiply.THREADED_BITS) - 1
    assert flint.ctx.threads == before
