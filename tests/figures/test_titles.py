import math
from fractions import Fraction

import pytest
from matplotlib.mathtext import MathTextParser

from verified_maxcon.figures.titles import vector_title


@pytest.mark.parametrize(
    ("vector", "title"),
    [
        ([3, -math.inf, Fraction(-1, 3)], r"$v = (3, -\infty, -1/3)$"),
        ([0.1, 0.5], r"$v \approx (0.1, 1/2)$"),
        ([10**12, Fraction(1, 10**9)], r"$v = (1 \cdot 10^{12}, 1 \cdot 10^{-9})$"),
        ([12345678], r"$v \approx (1.235 \cdot 10^{7})$"),
        (
            range(1000, 3000),
            r"$v = (1000, 1001, 1002, 1003, 1004, 1005, 1006, \ldots)$, 2,000 entries",
        ),
    ],
)
def test_a_title_is_exact_or_says_that_it_is_not(vector, title):
    assert vector_title(vector) == title
    MathTextParser("path").parse(title)
