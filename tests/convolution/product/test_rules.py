"""The product rule alone, forced and as the planner's choice."""

import numpy as np
import pytest

import verified_maxcon as vm
from tests.convolution.cases import run_cases
from verified_maxcon.convolution.problem import NO_WITNESS, Problem
from verified_maxcon.convolution.product.witnesses import complete_witnesses


@pytest.mark.parametrize(
    ("method", "keywords"), [("lse", {}), ("lse", {"t": "61/2"}), ("difference", {})]
)
def test_the_papers_algorithms(method, keywords):
    assert set(run_cases(120, 30, small_range=True, method=method, **keywords)) == {"product"}


@pytest.mark.parametrize(
    ("t", "alpha"), [(6, "1.05"), ("11/2", 3), (12, "1/2"), (None, "1/7"), (7, 1 + 2**-52)]
)
def test_algorithm_2_with_rational_parameters(t, alpha):
    assert set(run_cases(30, 30, small_range=True, t=t, alpha=alpha)) == {"product"}


def test_the_papers_algorithms_in_pieces(tune):
    tune(product_bits=20_000)
    assert set(run_cases(40, 40, small_range=True, method="lse")) == {"product"}


def test_algorithm_1_with_t_next_to_1():
    assert vm.maxcon([0, 7, 3], [2], t="1.000001").values == [2, 9, 5]


@pytest.mark.parametrize(
    ("product_bits", "cases", "least_products"),
    [(2**29, 150, 120), (3000, 40, 200)],
    ids=["whole", "in pieces"],
)
def test_product_alone(tune, product_bits, cases, least_products):
    # The planner gives up its search at once, and products are free.
    tune(patience=1e-6, product_bit=1e-15, product_bits=product_bits, floor_samples=3)
    used = run_cases(cases, 60, small_range=True)
    assert used["product"] > least_products
    assert not used["bound"]


def test_an_output_that_no_pair_attains_gets_no_witness():
    problem = Problem(np.array([0, 2]), np.array([1, 0]), first=0, count=3, span=3)
    too_high_in_the_middle = np.array([1, 4, 2])
    with pytest.raises(vm.MaxconError, match="disagrees with direct enumeration"):
        complete_witnesses(problem, too_high_in_the_middle, np.full(3, NO_WITNESS))
